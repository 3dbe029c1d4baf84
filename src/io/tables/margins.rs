//! What stands around the entries of a table: totals, and columns of remarks.

use std::collections::HashSet;

use super::cells::{Row, Table};
use super::column_names::names_total;
use super::matrix_layout::{distinct, is_name, value};
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{list, quote};
use crate::run::memory::try_collect;

/// A total may differ by this share from the sum of entries that were rounded.
const ROUNDING: f64 = 0.005;
/// So many sums of several entries are not right by chance.
const TELLING_SUMS: usize = 4;
const IS_TOTAL: &str = "was ignored, since it sums up the others";

/// Whether a row or a column with this label sums up the others. `sums` has each of its cells,
/// with the cells that it would add.
fn is_total<'c>(
    label: &str,
    sums: impl Iterator<Item = (&'c str, impl Iterator<Item = &'c str>)>,
) -> bool {
    let is_named = names_total(label);
    let (mut right, mut telling, mut wrong) = (0, 0, 0);
    let sums = sums.take_while(|_| is_name(label));
    for (total, cells) in sums.filter_map(|(total, cells)| Some((value(total)?, cells))) {
        let terms = cells.filter_map(value).filter(|&term| term != 0.0);
        let (count, sum) = terms.fold((0, 0.0), |seen, term| (seen.0 + 1, seen.1 + term));
        match (sum - total).abs() <= ROUNDING * total.abs() {
            true => (right, telling) = (right + 1, telling + usize::from(count > 1)),
            false if is_named => wrong += 1,
            false => return false,
        }
    }
    right > wrong && telling >= if is_named { 1 } else { TELLING_SUMS }
}

pub(super) fn drop_total_row(table: &mut Table, draft: &mut Draft) -> Result<()> {
    let last = table.len() - 1;
    let row = table.row(last);
    let label = row.cells().find(|cell| !cell.is_empty()).unwrap_or("");
    let sums = |start| {
        let (table, count) = (&*table, last.saturating_sub(start));
        (0..row.len()).map(move |c| (row.get(c), table.cells(start, c).take(count)))
    };
    if is_total(label, sums(0)) || is_total(label, sums(1)) {
        draft.note(format!("the row {} {IS_TOTAL}", quote(label)));
        table.retain(|index, _| index < last)?;
    }
    Ok(())
}

fn drop_total_column(table: &mut Table, draft: &mut Draft) -> Result<()> {
    let last = table.width().saturating_sub(1);
    let label = table.row(0).get(last);
    let sums =
        |start| (table.rows(1)).map(move |r| (r.get(last), r.cells().take(last).skip(start)));
    // In a list, a total may be the weight.
    let has_ends = |row: Row| row.cells().skip(1).any(is_name);
    if (is_total(label, sums(0)) || is_total(label, sums(1))) && !table.rows(1).any(has_ends) {
        draft.note(format!("the column {} {IS_TOTAL}", quote(label)));
        table.select(0..last)?;
    }
    Ok(())
}

/// Drops a column of totals, and says whether one column names the rows as the header names some
/// columns of numbers. If so, it is moved to the front, and columns without any number are dropped.
pub(super) fn arrange(table: &mut Table, draft: &mut Draft) -> Result<bool> {
    drop_total_column(table, draft)?;
    let width = table.width();
    if !(3..=width).contains(&table.len()) || table.rows(0).any(|row| row.len() != width) {
        return Ok(false);
    }
    let header = table.row(0);
    let cells = |column| table.cells(1, column);
    let mut numeric = HashSet::new();
    numeric.try_reserve(width)?;
    let columns = header.cells().zip(0..);
    numeric.extend(columns.filter(|c| !cells(c.1).any(is_name)).map(|c| c.0));
    let names_rows = |&column: &usize| {
        cells(column).all(|name| is_name(name) && numeric.contains(name)) && distinct(cells(column))
    };
    let Some(names) = (0..width).find(names_rows) else {
        return Ok(false);
    };
    let is_remark = |&column: &usize| {
        column != names
            && !cells(column).any(|cell| value(cell).is_some())
            && !cells(names).any(|name| name == header.get(column))
    };
    let remarks = (0..width).filter(is_remark);
    let ignored = list(remarks.map(|column| quote(header.get(column))));
    if !ignored.is_empty() {
        draft.note(format!("columns were ignored: {ignored}"));
    }
    let entries = (0..width).filter(|column| *column != names && !is_remark(column));
    let columns = try_collect([names].into_iter().chain(entries))?;
    table.select(columns.into_iter())?;
    Ok(true)
}
