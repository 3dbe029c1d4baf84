//! Edge lists: a row for each edge, and columns found by name or by position.

use super::cells::{Row, Table};
use super::column_content::Names;
use super::edge_columns::Columns;
use super::matrix_layout::is_name;
use super::preamble::Preamble;
use super::splitter::Separator;
use super::{edge_header, ragged, separator};
use crate::error::Result;
use crate::io::draft::{Direction, Draft};
use crate::io::export;
use crate::io::text::{any_number, fault, quote};
use crate::message::option;

const NO_EDGE: &str = "is no edge: it needs a source and a target, with spaces, tabs, commas or semicolons between them";

/// `choice` is the value of option `header`. Returns the numbers of the ends' columns.
pub(super) fn read(mut table: Table, choice: &str, draft: &mut Draft) -> Result<[usize; 2]> {
    let preamble = Preamble::of(&table, draft.options);
    let is_described = choice == "auto" && preamble.is_konect;
    if !is_described && edge_header::is_present(&table, choice, draft)? {
        edge_header::take(&mut table, choice, draft)?;
    } else {
        refuse_mixed_separators(&table, choice, draft)?;
        // Without a header, only KONECT's rules or the options can say what a shorter row lacks.
        if !preamble.is_konect && draft.options.chosen_ends().contains(&None) {
            ragged::refuse(&table, 0, draft)?;
        }
        table.header = preamble.header.iter().map(|&name| name.into()).collect();
    }
    let mut columns = Columns::find(&table, preamble.is_konect, draft)?;
    let count = table.drop_rows(|_, row| columns.ends.iter().all(|&c| row.get(c).is_empty()));
    if count > 0 {
        draft.note(format!("rows that name neither end were skipped: {count}"));
    }
    columns.find_weight(&table, preamble.is_konect, draft)?;
    if let Some(column) = columns.weight {
        let weights = table.rows(0).map(|row| (row.line(), row.get(column)));
        separator::check_decimal_marks(weights, table.separator)?;
    }
    let sides = side_prefixes(&table, &columns, preamble.two_mode, draft)?;
    add_rows(&table, &columns, sides, draft)?;
    ragged::refuse_lists(&table, columns.ends, draft)?;
    if let Some(note) = draft.nodes.note_on_lookalikes()? {
        draft.note(note);
    }
    preamble.apply(draft);
    Ok(columns.ends.map(|column| table.column_number(column)))
}

/// Whether the row joins two states of one node, which is then on one side in both columns.
fn is_coupling(row: Row, columns: &Columns) -> bool {
    let differ = |[one, other]: [usize; 2]| row.get(one) != row.get(other);
    columns.layers.is_some_and(differ) && !differ(columns.ends)
}

/// What tells the names of the two sides apart, if the two columns are two sides.
fn side_prefixes(
    edges: &Table,
    columns: &Columns,
    is_konect: bool,
    draft: &mut Draft,
) -> Result<Option<[&'static str; 2]>> {
    let has_side = |kind| export::side(kind).is_some();
    let is_stated = export::is_exported(&edges.header) && edges.column(3).any(has_side);
    if !is_konect && (is_stated || !draft.options.is_bipartite()) {
        return Ok(None);
    }
    let rows = edges.rows(0).filter(|&row| !is_coupling(row, columns));
    let names = |end: usize| Names::of(rows.clone().map(|row| row.get(columns.ends[end])));
    if !is_konect && names(0)?.shared(&names(1)?).next().is_none() {
        return Ok(draft.options.two_mode.then_some(["", ""]));
    } else if is_konect || draft.options.two_mode {
        draft.note("each column numbers its own nodes, so their names start with L and R");
        return Ok(Some(["L", "R"]));
    }
    let note = "a name that is in both columns was read as one node";
    draft.note(format!("{note} ({} reads it as two)", option("two_mode")));
    Ok(None)
}

/// `a<tab>b 2` is a weighted edge, or an edge to the node `b 2`.
fn refuse_mixed_separators(table: &Table, choice: &str, draft: &Draft) -> Result<()> {
    let reads_as_weighted = |row: Row| {
        let words = row.cells().flat_map(str::split_whitespace);
        words.clone().count() == 3 && words.last().and_then(any_number).is_some()
    };
    let has_one_tab = table.separator == Separator::Byte(b'\t') && table.width() == 2;
    if choice == "auto" && has_one_tab && table.rows(0).all(reads_as_weighted) {
        draft.offer("if the spaces belong to the names", &[("header", "no")]);
        let cause = "the rows mix tabs and spaces; use one of them between the columns";
        return Err(fault(table.row(0).line(), cause));
    }
    Ok(())
}

fn add_rows(
    edges: &Table,
    columns: &Columns,
    sides: Option<[&str; 2]>,
    draft: &mut Draft,
) -> Result<()> {
    // `Graph::write_edges` guards names, and declares nodes in rows of their own.
    let is_exported = export::is_exported(&edges.header);
    for row in edges.rows(0) {
        let (line, cell) = (row.line(), |c: Option<usize>| c.map_or("", |c| row.get(c)));
        let name = |column| export::name_in(row.get(column), is_exported);
        let (weight, kind) = (cell(columns.weight), cell(columns.direction));
        let mut node = |end: usize| {
            let (name, side) = (name(columns.ends[end]), ["source", "target"][end]);
            let prefix = sides.map_or("", |prefixes| prefixes[end]);
            if row.len() < 2 {
                return Err(fault(line, format!("{} {NO_EDGE}", quote(row.get(0)))));
            } else if row.get(columns.ends[end]).is_empty() {
                let cause = format!("the edge has no {side}; fill it in, or drop the row");
                return Err(fault(line, cause));
            } else if !prefix.is_empty() && is_coupling(row, columns) {
                let cause = "a coupling needs names that are on one side only";
                return Err(fault(line, cause));
            } else if name == "NA" {
                draft.note("NA was read as the name of a node, not as a missing value");
            }
            let node = match prefix {
                "" if is_exported => draft.nodes.intern(name)?,
                "" => draft.nodes.intern_name(name)?,
                _ => draft.nodes.intern_name(&format!("{prefix}{name}"))?,
            };
            if sides.is_some() && !is_coupling(row, columns) {
                draft.nodes.set_side(node, end == 1)?;
            }
            Ok(node)
        };
        let (source, target) = (node(0)?, node(1)?);
        if is_exported && export::is_node_row(kind) && row.get(0) == row.get(1) {
            export::declare(source, kind, name(4), draft)?;
            continue;
        } else if let Some(layers) = columns.layers {
            draft.layers.enter(layers.map(name), line)?;
        }
        for (name, value) in dictionary(cell(columns.dictionary)) {
            draft.edge_attribute(name, value, line)?;
        }
        let Some(weight) = columns.weight.map_or(Some(1.0), |_| any_number(weight)) else {
            if let Some(column) = columns.weight.filter(|&c| edges.column(c).all(is_name)) {
                draft.offer("if it is a layer", &[("layer", edges.key(column))]);
            }
            return Err(draft.bad_weight(weight, line));
        };
        draft.add_edge(source, target, weight, Direction::from_word(kind, line)?)?;
    }
    Ok(())
}

/// The items of a Python dictionary such as `{'weight': np.float64(2.0), 'tags': ['a', 'b']}`.
fn dictionary(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    let inner = cell.strip_prefix('{').and_then(|c| c.strip_suffix('}'));
    let (mut depth, mut quote, mut escaped) = (0i64, None, false);
    let items = inner.unwrap_or("").split(move |character| {
        match (quote, character) {
            (Some(open), _) if character == open && !escaped => quote = None,
            (None, '\'' | '"') => quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        escaped = character == '\\' && !escaped;
        character == ',' && depth == 0 && quote.is_none()
    });
    items.filter_map(|item| {
        let (name, value) = item.split_once(':')?;
        let value = value.trim();
        let call = value.strip_prefix("np.").and_then(|c| c.split_once('('));
        let value = call.map_or(value, |call| call.1.trim_end_matches(')'));
        let name = name.trim().trim_matches(['\'', '"']);
        Some((name, value.trim_matches('\'')))
    })
}
