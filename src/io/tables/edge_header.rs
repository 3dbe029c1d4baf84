//! Tells whether the first row of an edge list is a header or an edge.

use std::collections::HashSet;

use super::cells::{Row, Table};
use super::column_content::is_date;
use super::column_names::{SEARCHED_COLUMNS, is_usual, name_pairs, names_both_ends, names_weight};
use super::edge_table::{chosen_ends, names_chosen_end};
use super::matrix_layout::{is_missing, is_name};
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{any_number, fault, is_one_of, quote};
use crate::message::option;

/// Enough to meet the nodes of a first row again, or their like.
const SAMPLED_CELLS: usize = 100_000;
const ROWS_PER_CLASS: usize = 6;

fn settle() -> String {
    format!(
        "set {} to skip it, {} if it is an edge",
        option("header").to("yes"),
        option("header").or_to("no")
    )
}

/// `choice` is the value of option `header`.
pub(super) fn is_present(table: &Table, choice: &str, draft: &mut Draft) -> Result<bool> {
    let first = table.row(0);
    match choice {
        "auto" if names_both_ends(first.cells()) => return Ok(true),
        "auto" if names_chosen_end(first.cells(), draft.options) => return Ok(true),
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
    let columns = match chosen_ends(draft.options).map(numbered) {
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
    if all_words
        && first
            .cells()
            .zip(0..)
            .all(|(cell, column)| cell.parse() == Ok(column))
    {
        return Ok(true);
    }
    refuse_counts(table)?;
    let resembles = |name: &str| ends.iter().any(|end| pattern(end).eq(pattern(name)));
    let is_value = |cell: &str| any_number(cell).is_some() || is_date(cell);
    if (0..first.len()).any(|column| !columns.contains(&column) && is_value(first.get(column)))
        || others.clone().any(resembles)
    {
        return Ok(false);
    }
    let is_generic = |name: &str| {
        is_one_of(
            name,
            &["v", "x", "node", "id", "vertex", "col", "column", "var"],
        )
    };
    let stems = ends.map(|end| end.trim_end_matches(['1', '2', '_', ' ']));
    let numbered = stems[0] == stems[1] && ends[0].ends_with('1') && ends[1].ends_with('2');
    if others.clone().all(|name| any_number(name).is_some()) || (numbered && is_generic(stems[0])) {
        return Ok(true);
    }
    let row = format!("{} and {}", quote(ends[0]), quote(ends[1]));
    if distinct(others)? < 2 * (table.len() - 1) {
        return Err(fault(
            first.line(),
            format!(
                "{row} occur nowhere else, so this row may be a header; {}",
                settle()
            ),
        ));
    }
    draft.note(format!(
        "the first row was read as an edge between {row} ({} changes that)",
        option("header")
    ));
    Ok(false)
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
        distinct(cells).is_ok_and(|classes| classes * ROWS_PER_CLASS <= rows)
    };
    let columns = names.clone().zip(0..);
    if columns
        .clone()
        .any(|(name, c)| is_usual(name) && heads_values(c))
    {
        return true;
    }
    let is_like_a_name = |cell: &str| names.clone().any(|name| pattern(name).eq(pattern(cell)));
    let cells = below
        .clone()
        .flat_map(|row| row.cells().take(SEARCHED_COLUMNS));
    let has_signs = columns.clone().any(|(_, column)| heads_values(column))
        || (first.len() > 2
            && columns
                .clone()
                .any(|(name, c)| is_usual(name) || heads_classes(c)))
        || name_pairs(names.clone())
            .iter()
            .any(|pair| !is_one_of(first.get(pair.columns[0]), &["a", "x"]));
    has_signs && !cells.take(SAMPLED_CELLS).any(is_like_a_name)
}

/// R and pandas leave the column of row names unnamed, and a weight is no word.
fn is_header_by_shape(table: &Table) -> bool {
    let (first, second) = (table.row(0), table.row(1));
    let is_word = |cell: &str| {
        cell.starts_with(char::is_alphabetic)
            && !is_one_of(
                cell,
                &["na", "nan", "inf", "infinity", "null", "none", "n/a"],
            )
    };
    let names_numbers =
        |column| is_word(first.get(column)) && any_number(second.get(column)).is_some();
    let recurs = |cell: &str| {
        table
            .rows(1)
            .any(|row| row.get(0) == cell || row.get(1) == cell)
    };
    // A name with a space, or a slip in the first weight, must not pass for a header.
    let is_edge = first.cells().take(2).any(recurs)
        || first.cells().take(2).all(|cell| any_number(cell).is_some());
    let lacks_corner = first.len() + 1 == second.len() && first.len() >= 2 && table.counts_rows(1);
    first.get(0).is_empty()
        || lacks_corner && !first.cells().any(|cell| any_number(cell).is_some())
        || (2..first.len())
            .any(|column| names_numbers(column) && (names_weight(first.get(column)) || !is_edge))
        || first.len() > 2
            && names_weight(first.get(0))
            && table.rows(1).all(|row| any_number(row.get(0)).is_some())
}

/// What names of one series share: `n7` and `n12`, or `a` and `b`.
fn pattern(name: &str) -> impl Iterator<Item = char> {
    let single_letter = name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
    let name = if single_letter { "?" } else { name };
    name.chars().filter(|c| !c.is_ascii_digit())
}

/// Many programs start an edge list with its numbers of nodes and edges.
fn refuse_counts(table: &Table) -> Result<()> {
    let first = table.row(0);
    let count = |column| first.get(column).parse::<usize>().ok();
    // Matrix Market without its banner gives the number of nodes twice.
    let edge_column = if first.len() == 3 && count(0) == count(1) {
        2
    } else {
        1
    };
    let (Some(nodes), Some(edges)) = (count(0), count(edge_column)) else {
        return Ok(());
    };
    let names = table.rows(1).flat_map(|row: Row| [row.get(0), row.get(1)]);
    let is_node = |name: &str| name.parse().is_ok_and(|node: usize| node <= nodes);
    if edges == table.len() - 1
        && edges > nodes
        && names.clone().all(is_node)
        && distinct(names)? <= nodes
    {
        return Err(fault(
            first.line(),
            format!(
                "this row may be the numbers of nodes and edges; {}",
                settle()
            ),
        ));
    }
    Ok(())
}

fn distinct<'c>(names: impl Iterator<Item = &'c str>) -> Result<usize> {
    let mut seen = HashSet::new();
    for name in names {
        seen.try_reserve(1)?;
        seen.insert(name);
    }
    Ok(seen.len())
}
