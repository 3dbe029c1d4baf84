//! Edge lists: a row for each edge, and columns found by name or by position.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cells::{Row, Table};
use super::column_names::names_both_ends;
use super::edge_columns::{self, Columns};
use super::edge_header;
use super::edge_table::EdgeTable;
use super::matrix_layout::is_sequence;
use super::preamble::Preamble;
use super::splitter::Separator;
use crate::error::{Error, Result};
use crate::io::draft::{Direction, Draft};
use crate::io::export;
use crate::io::text::{any_number, bad_weight, composed, counted, fault, quote};
use crate::message::option;
use crate::run::memory::try_collect;

struct Reader<'a, 'b> {
    draft: &'a mut Draft<'b>,
    columns: Columns,
    two_mode: bool,
    /// The names get an L or an R, since the two columns have some in common.
    prefixed: bool,
    /// The header is that of [`crate::graph::Graph::write_edges`], whose names are guarded.
    exported: bool,
}

/// `choice` is the value of option `header`. Returns the columns of the ends.
pub(super) fn read(table: &Table, choice: &str, draft: &mut Draft) -> Result<[usize; 2]> {
    let preamble = Preamble::of(table, draft.options);
    let described = choice == "auto" && preamble.is_konect;
    let start = usize::from(!described && edge_header::is_present(table, choice, draft)?);
    let mut header = preamble.header;
    if start == 1 {
        header = column_names(table)?;
        if choice == "auto" && !names_both_ends(header.iter().copied()) {
            draft.note(format!("line {} was read as a header", table.row(0).line()));
        }
    }
    if start == 0 && choice == "auto" {
        refuse_mixed_separators(table)?;
    }
    // Only a header, or KONECT's rules, can say what a shorter row leaves out.
    let is_ragged = |row: &Row| row.len() != table.row(0).len();
    if let Some(row) = table
        .rows(0)
        .find(is_ragged)
        .filter(|_| start == 0 && !preamble.is_konect)
    {
        return Err(ragged(table.row(0), row));
    }
    draft.direction = preamble.direction;
    let edges = EdgeTable {
        table,
        header: &header,
        start,
    };
    let columns = edge_columns::assign(edges, preamble.is_konect, draft)?;
    if let Some(column) = columns.weight {
        table.check_decimal_marks(table.rows(start).map(|row| (row.line(), row.get(column))))?;
    }

    let ends = [columns.source, columns.target];
    let exported = header == export::EDGE_HEADER;
    let states_sides = exported && edges.cells(3).any(|kind| export::side(kind).is_some());
    let two_mode = preamble.two_mode || (draft.options.two_mode && !states_sides);
    let asks_for_sides = draft.options.is_bipartite() && !states_sides;
    let prefixed = preamble.two_mode || (asks_for_sides && has_shared_name(edges, ends)?);
    if prefixed {
        draft.note(match two_mode {
            true => "each column numbers its own nodes, so their names start with L and R".into(),
            false => format!(
                "a name that is in both columns was read as one node ({} reads it as two)",
                option("two_mode")
            ),
        });
    }
    let mut reader = Reader {
        draft,
        columns,
        two_mode,
        prefixed: prefixed && two_mode,
        exported,
    };
    for row in table.rows(start) {
        if start == 1 && row.cells().eq(table.row(0).cells()) {
            reader
                .draft
                .note("the header is repeated further down, where it was skipped");
            continue;
        }
        reader.add(row)?;
    }
    if let Some(note) = draft.nodes.note_on_lookalikes()? {
        draft.note(note);
    }
    let found = draft.edge_count();
    if let Some(announced) = preamble.edge_count.filter(|&count| count != found) {
        draft.note(format!(
            "the comments announce {}, but the file has {found}",
            counted(announced, "edge")
        ));
    }
    Ok(ends)
}

fn has_shared_name(edges: EdgeTable, [source, target]: [usize; 2]) -> Result<bool> {
    let mut sources = HashSet::new();
    for name in edges.cells(source) {
        sources.try_reserve(1)?;
        sources.insert(composed(name));
    }
    Ok(edges
        .cells(target)
        .any(|name| sources.contains(&composed(name))))
}

/// A name for each column.
fn column_names<'t>(table: &'t Table) -> Result<Vec<&'t str>> {
    let first = table.row(0);
    let counts_only = first.cells().all(|cell| any_number(cell).is_some()) && first.get(0) != "0";
    if counts_only {
        return Ok(Vec::new());
    }
    let width = table.width();
    let is_from_r = table.rows(1).all(Row::starts_with_quote)
        || names_both_ends(first.cells())
        || is_sequence(first.cells());
    let lacks_a_cell = first.len() + 1 == width && table.rows(1).all(|row| row.len() == width);
    if lacks_a_cell && is_from_r && table.counts_rows(1) {
        return try_collect([""].into_iter().chain(first.cells()));
    }
    // A separator inside a name pushes a row's last cell past the header.
    let named = (0..width)
        .rfind(|&column| !first.get(column).is_empty())
        .map_or(0, |column| column + 1);
    let is_longer = |row: &Row| row.cells().skip(named.max(2)).any(|cell| !cell.is_empty());
    match table.rows(1).find(is_longer) {
        Some(row) => Err(fault(
            row.line(),
            format!(
                "the row has more cells than the header on line {} has names; a name that holds the separator needs quotes, and a title needs a # before it",
                first.line()
            ),
        )),
        None => try_collect((0..width).map(|column| first.get(column))),
    }
}

/// `a<tab>b 2` is a weighted edge, or an edge to the node `b 2`.
fn refuse_mixed_separators(table: &Table) -> Result<()> {
    let reads_as_weighted = |row: Row| {
        let words = row.cells().flat_map(str::split_whitespace);
        words.clone().count() == 3 && words.last().and_then(any_number).is_some()
    };
    if table.separator == Separator::Byte(b'\t')
        && table.width() == 2
        && table.rows(0).all(reads_as_weighted)
    {
        return Err(fault(
            table.row(0).line(),
            format!(
                "the rows mix tabs and spaces; use one of them between the columns, or set {} if the spaces belong to the names",
                option("header").to("no")
            ),
        ));
    }
    Ok(())
}

fn ragged(first: Row, row: Row) -> Error {
    let cause = format!(
        "the row has {}, but line {} has {}; each row of an edge list is a source, a target and perhaps a weight, and a name that holds the separator needs quotes. If each row is a node and its neighbours, set {}; if it is a node, an interaction and its targets, set {}",
        counted(row.len(), "cell"),
        first.line(),
        first.len(),
        option("format").to("adjlist"),
        option("format").to("sif")
    );
    fault(row.line(), cause)
}

impl Reader<'_, '_> {
    fn add(&mut self, row: Row) -> Result<()> {
        let line = row.line();
        let cell = |column: Option<usize>| column.map_or("", |column| row.get(column));
        let (weight, kind) = (cell(self.columns.weight), cell(self.columns.direction));
        if row.len() <= self.columns.source.max(self.columns.target) {
            return Err(fault(
                line,
                format!(
                    "{} is no edge: it needs a source and a target, with spaces, tabs, commas or semicolons between them",
                    quote(row.get(0))
                ),
            ));
        }
        let source = self.node(row, self.columns.source, false)?;
        if self.exported && export::is_node_row(kind) && row.get(0) == row.get(1) {
            return export::side(kind)
                .map_or(Ok(()), |side| self.draft.nodes.set_side(source, side));
        }
        let target = self.node(row, self.columns.target, true)?;
        for (name, value) in dictionary(cell(self.columns.dictionary)) {
            self.draft.edge_attribute(name, value, line)?;
        }
        let weight = match self.columns.weight {
            Some(_) => any_number(weight).ok_or_else(|| bad_weight(weight, line))?,
            None => 1.0,
        };
        self.draft
            .add_edge(source, target, weight, Direction::from_word(kind, line)?)
    }

    fn node(&mut self, row: Row, column: usize, is_target: bool) -> Result<u32> {
        let cell = row.get(column);
        if cell.is_empty() {
            let end = if is_target { "target" } else { "source" };
            return Err(fault(row.line(), format!("the edge has no {end}")));
        }
        if cell == "NA" {
            self.draft
                .note("NA was read as the name of a node, not as a missing value");
        }
        let name = match (self.prefixed, self.exported) {
            (true, _) => Cow::Owned(format!("{}{cell}", if is_target { 'R' } else { 'L' })),
            (_, true) => Cow::Borrowed(export::unguarded(cell)),
            _ => Cow::Borrowed(cell),
        };
        let nodes = &mut self.draft.nodes;
        let node = match self.exported {
            true => nodes.intern(&name)?,
            false => nodes.intern_name(&name)?,
        };
        if self.two_mode {
            self.draft.nodes.set_side(node, is_target)?;
        }
        Ok(node)
    }
}

/// The items of a Python dictionary such as `{'weight': np.float64(2.0), 'tags': ['a', 'b']}`.
fn dictionary(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    let inner = cell
        .strip_prefix('{')
        .and_then(|cell| cell.strip_suffix('}'))
        .unwrap_or("");
    let (mut depth, mut quote, mut escaped) = (0i64, None, false);
    let items = inner.split(move |character| {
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
        let wrapped = value
            .strip_prefix("np.")
            .and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
        Some((
            name.trim().trim_matches(['\'', '"']),
            wrapped.unwrap_or(value).trim_matches('\''),
        ))
    })
}
