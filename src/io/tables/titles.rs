//! The rows above a table that are no part of it.

use super::cells::{Row, Table};
use super::column_names::names_both_ends;
use super::splitter::Separator;
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{any_number, fault, quote};

/// How many rows a title may have.
pub(crate) const TITLE_ROWS: usize = 30;

/// Drops the first `count` rows, with a note.
pub(super) fn drop(table: &mut Table, count: usize, draft: &mut Draft) -> Result<()> {
    if count == 0 {
        return Ok(());
    }
    let words = table.row(0).cells().filter(|cell| !cell.is_empty());
    let title = quote(&words.take(20).collect::<Vec<_>>().join(" "));
    let line = table.row(count).line();
    draft.note(format!("the title above line {line} was ignored: {title}"));
    table.retain(|index, _| index >= count)
}

/// A header that names both ends has a title above it, unless the rows there look like edges.
pub(super) fn count(table: &Table) -> Result<usize> {
    let is_header = |(index, row): &(usize, Row)| {
        let fits = table.rows(index + 1).next().is_none_or(|next| {
            table.separator != Separator::Blanks || next.len().abs_diff(row.len()) <= 1
        });
        fits && names_both_ends(row.cells())
    };
    let mut top = table.rows(0).take(TITLE_ROWS);
    if let Some((index, header)) = top.clone().enumerate().find(is_header) {
        let recurs = |name: &str| table.has_end(index + 1, name);
        let is_edge = |row: Row| {
            row.len() == header.len() && !row.get(1).is_empty() && row.cells().take(2).any(recurs)
        };
        return Ok(if top.take(index).any(is_edge) {
            0
        } else {
            index
        });
    }
    let is_unsplit = |row: &Row| {
        let names = row
            .get(0)
            .split([',', ';', ' '])
            .filter(|name| !name.is_empty());
        row.len() == 1 && names.clone().count() == table.width() && names_both_ends(names)
    };
    match top.find(is_unsplit) {
        Some(row) => Err(fault(
            row.line(),
            "the header has another separator than the rows below it; use the same in both",
        )),
        _ => Ok(count_by_shape(table)),
    }
}

/// A lone cell above wider rows, or words above numbers that they do not fit as a header.
fn count_by_shape(table: &Table) -> usize {
    let is_word = |cell: &str| !cell.is_empty() && any_number(cell).is_none();
    let is_text = |row: &Row| row.cells().any(is_word);
    let texts = table.rows(0).take_while(is_text);
    let (count, width) = (texts.clone().count(), table.row(table.len() - 1).len());
    // Several rows of words that fit the table are data.
    if table.separator == Separator::Blanks
        && (1..table.len()).contains(&count)
        && texts.clone().filter(|row| row.len() == width).count() <= 1
        && table.rows(count).all(|row| !is_text(&row))
    {
        let names = table.row(count - 1).len();
        let lacks_corner = names + 1 == width && width > 2 && table.counts_rows(count);
        return count - usize::from(names == width || lacks_corner);
    }
    let is_lone = |row: &Row| row.cells().skip(1).all(str::is_empty);
    texts.take_while(is_lone).count() % table.len()
}
