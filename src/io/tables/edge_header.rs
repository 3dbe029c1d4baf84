//! Tells whether the first row of an edge list is a header or an edge, and takes a header off.

use super::cells::{Row, Table};
use super::column_content::{Names, is_date};
use super::column_names::{SEARCHED_COLUMNS, is_usual, name_pairs, names_both_ends, names_weight};
use super::edge_table::names_chosen_column;
use super::matrix_layout::{is_missing, is_name, is_sequence};
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{any_number, fault, is_one_of, quote};
use crate::message::option;
use crate::run::memory::try_collect;

/// Enough to meet the nodes of a first row again, or their like.
const SAMPLED_CELLS: usize = 100_000;
const ROWS_PER_CLASS: usize = 6;
/// With 1 and 2 after them, these head columns more often than they name nodes.
const GENERIC: [&str; 8] = ["v", "x", "node", "id", "vertex", "col", "column", "var"];

/// `choice` is the value of option `header`.
pub(super) fn is_present(table: &Table, choice: &str, draft: &mut Draft) -> Result<bool> {
    let first = table.row(0);
    match choice {
        "auto" if names_both_ends(first.cells()) => return Ok(true),
        "auto" if names_chosen_column(first.cells(), draft.options) => return Ok(true),
        "auto" if table.len() > 1 => {}
        "auto" => return Ok(first.cells().skip(2).any(is_usual)),
        choice => return Ok(choice == "yes"),
    }
    if is_header_by_words(table) {
        return Ok(true);
    }
    let numbered = |end: Option<&str>| {
        (0..table.width())
            .find(|&c| end.and_then(|n| n.parse().ok()) == Some(table.column_number(c)))
    };
    let columns = match draft.options.chosen_ends().map(numbered) {
        [Some(source), Some(target)] => [source, target],
        _ => [0, 1],
    };
    if columns == [0, 1] && is_header_by_shape(table) {
        return Ok(true);
    }
    let ends = columns.map(|column| first.get(column));
    let others = table.rows(1).flat_map(|row| columns.map(|c| row.get(c)));
    let all_words = others.clone().all(|name| any_number(name).is_none());
    // pandas numbers the columns that have no names.
    let counts_columns = first
        .cells()
        .zip(0..)
        .all(|(cell, k)| cell.parse() == Ok(k));
    if all_words && counts_columns {
        return Ok(true);
    }
    let doubt = |cause: &str| {
        draft.offer("if it is no edge", &[("header", "yes")]);
        draft.offer("if it is an edge", &[("header", "no")]);
        Err(fault(first.line(), cause))
    };
    if has_counts(table)? {
        return doubt("this row may be the numbers of nodes and edges");
    }
    let resembles = |name: &str| ends.iter().any(|end| pattern(end).eq(pattern(name)));
    let is_value = |cell: &str| any_number(cell).is_some() || is_date(cell);
    if (0..first.len()).any(|column| !columns.contains(&column) && is_value(first.get(column)))
        || others.clone().any(resembles)
    {
        return Ok(false);
    }
    let stems = ends.map(|end| end.trim_end_matches(['1', '2', '_', ' ']));
    let numbered = stems[0] == stems[1] && ends[0].ends_with('1') && ends[1].ends_with('2');
    let is_generic = numbered && is_one_of(stems[0], &GENERIC);
    if others.clone().all(|name| any_number(name).is_some()) || is_generic {
        return Ok(true);
    }
    let row = format!("{} and {}", quote(ends[0]), quote(ends[1]));
    if Names::of(others)?.count() < 2 * (table.len() - 1) {
        return doubt(&format!(
            "{row} occur nowhere else, so this row may be a header"
        ));
    }
    draft.note(format!(
        "the first row was read as an edge between {row} ({} changes that)",
        option("header")
    ));
    Ok(false)
}

/// Takes the first row off the table. It names the columns, unless it only holds counts.
pub(super) fn take(table: &mut Table, choice: &str, draft: &mut Draft) -> Result<()> {
    let (first, line) = (table.row(0), table.row(0).line());
    let names_ends = names_both_ends(first.cells());
    if choice == "auto" && !names_ends {
        draft.note(format!("line {line} was read as a header"));
    }
    if first.cells().all(|cell| any_number(cell).is_some()) && first.get(0) != "0" {
        table.drop_rows(|index, _| index == 0);
        return Ok(());
    }
    let is_quoted = table.rows(1).all(Row::starts_with_quote);
    let is_from_r = (is_quoted || names_ends || is_sequence(first.cells())) && table.counts_rows(1);
    let lacks_corner = is_from_r && table.rows(1).all(|row| row.len() == first.len() + 1);
    let corner = usize::from(lacks_corner && table.len() > 1);
    let name = |column: usize| column.checked_sub(corner).map_or("", |c| first.get(c));
    let names = try_collect((0..table.width()).map(|column| name(column).to_string()))?;
    // A separator inside a name pushes a row's last cell past the header.
    let last = names.iter().rposition(|name| !name.is_empty()).unwrap_or(0);
    let is_longer = |row: &Row| row.cells().skip(last.max(1) + 1).any(|c| !c.is_empty());
    if let Some(row) = table.rows(1).find(is_longer) {
        let cause = format!(
            "the row has more cells than the header on line {line} has names; each column needs a name, a name that holds the separator needs quotes, and a title needs a # before it"
        );
        return Err(fault(row.line(), cause));
    }
    if table.drop_rows(|index, row| index == 0 || row.cells().eq(&names)) > 1 {
        draft.note("the header is repeated further down, where it was skipped");
    }
    table.header = names;
    Ok(())
}

/// A row of words that are in no other row, and that head numbers or are usual in headers.
fn is_header_by_words(table: &Table) -> bool {
    let first = table.row(0);
    let names = first.cells().take(SEARCHED_COLUMNS);
    if !names.clone().all(|cell| is_name(cell) && !is_date(cell)) {
        return false;
    }
    let below = table.rows(1).filter(|row| !row.cells().eq(first.cells()));
    let heads_values = |column| {
        let mut cells = below.clone().map(|row| row.get(column));
        cells.clone().any(|cell| !is_missing(cell)) && cells.all(|c| !is_name(c) || is_date(c))
    };
    // Where a few values fill a column, the first row of data would have one of them.
    let heads_classes = |column| {
        let cells = below.clone().take(SAMPLED_CELLS).map(|row| row.get(column));
        let rows = cells.clone().count();
        Names::of(cells).is_ok_and(|classes| classes.count() * ROWS_PER_CLASS <= rows)
    };
    let columns = || names.clone().zip(0..);
    if columns().any(|(name, column)| is_usual(name) && heads_values(column)) {
        return true;
    }
    let is_like_a_name = |cell: &str| names.clone().any(|name| pattern(name).eq(pattern(cell)));
    let cells = (below.clone()).flat_map(|row| row.cells().take(SEARCHED_COLUMNS));
    let pairs = name_pairs(names.clone());
    let has_signs = columns().any(|(_, column)| heads_values(column))
        || (first.len() > 2 && columns().any(|(name, c)| is_usual(name) || heads_classes(c)))
        || (pairs.iter()).any(|pair| !is_one_of(first.get(pair.columns[0]), &["a", "x"]));
    has_signs && !cells.take(SAMPLED_CELLS).any(is_like_a_name)
}

/// R and pandas leave the column of row names unnamed, and a weight is no word.
fn is_header_by_shape(table: &Table) -> bool {
    let (first, second) = (table.row(0), table.row(1));
    let is_word = |cell: &str| cell.starts_with(char::is_alphabetic) && is_name(cell);
    let names_numbers =
        |column| is_word(first.get(column)) && any_number(second.get(column)).is_some();
    // A name with a space, or a slip in the first weight, must not pass for a header.
    let is_edge = first.cells().take(2).any(|cell| table.has_end(1, cell))
        || first.cells().take(2).all(|cell| any_number(cell).is_some());
    let lacks_corner = first.len() + 1 == second.len() && first.len() >= 2 && table.counts_rows(1);
    first.get(0).is_empty()
        || lacks_corner && !first.cells().any(|cell| any_number(cell).is_some())
        || (2..first.len())
            .any(|column| names_numbers(column) && (names_weight(first.get(column)) || !is_edge))
}

/// What names of one series share: `n7` and `n12`, or `a` and `b`.
fn pattern(name: &str) -> impl Iterator<Item = char> {
    let single_letter = name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
    let name = if single_letter { "?" } else { name };
    name.chars().filter(|c| !c.is_ascii_digit())
}

/// Many programs start an edge list with its numbers of nodes and edges.
fn has_counts(table: &Table) -> Result<bool> {
    let first = table.row(0);
    let count = |column| first.get(column).parse::<usize>().ok();
    // Matrix Market without its banner gives the number of nodes twice.
    let edge_column = 1 + usize::from(first.len() == 3 && count(0) == count(1));
    let (Some(nodes), Some(edges)) = (count(0), count(edge_column)) else {
        return Ok(false);
    };
    let names = table.cells(1, 0).chain(table.cells(1, 1));
    let is_node = |name: &str| name.parse().is_ok_and(|node: usize| node <= nodes);
    let fits = edges == table.len() - 1 && edges > nodes && names.clone().all(is_node);
    Ok(fits && Names::of(names)?.count() <= nodes)
}
