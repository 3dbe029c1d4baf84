//! Tells the names of a matrix's rows and columns from its entries.

use std::collections::{HashMap, HashSet};

use super::cells::{Row, Table};
use super::column_names::plain;
use crate::error::Result;
use crate::io::text::{any_number, is_one_of, truth};
use crate::run::memory::try_collect;

/// What programs write where they have no number.
const NO_VALUE: [&str; 9] = [
    "", "na", "nan", "n/a", "-", "inf", "-inf", "infinity", "null",
];
/// The stems of the names that R, MATLAB and spreadsheets give to unnamed columns.
const STEMS: [&str; 5] = ["", "v", "x", "var", "column"];

/// What heads the names of a web's rows, which may be numbers.
const CORNERS: [&str; 7] = ["id", "site", "plot", "sample", "plant", "species", "host"];
const MANY_ZEROS: f64 = 0.2;

/// A table seen as a matrix.
#[derive(Clone, Copy)]
pub(super) struct Grid<'t> {
    pub table: &'t Table<'t>,
    pub has_header: bool,
    pub has_row_names: bool,
}

pub(super) fn value(cell: &str) -> Option<f64> {
    any_number(cell).or_else(|| truth(cell).map(f64::from))
}

pub(super) fn is_zero(cell: &str) -> bool {
    !is_name(cell) && value(cell).is_none_or(|value| value == 0.0)
}

pub(super) fn is_missing(cell: &str) -> bool {
    is_one_of(cell, &NO_VALUE)
}

pub(super) fn is_name(cell: &str) -> bool {
    value(cell).is_none() && !is_missing(cell)
}

impl<'t> Grid<'t> {
    /// The table must have a row. `header` is the option.
    pub fn of(table: &'t Table, header: &str) -> Self {
        let width = table.width();
        let names_below = table.rows(1).any(|row| is_name(row.get(0)))
            && table.rows(1).all(|row| !row.get(0).is_empty());
        let has_header = match header {
            "auto" => starts_with_names(table),
            choice => choice == "yes",
        };
        // A web of three plants by four animals has as many rows as columns, with its header.
        let has_row_numbers = || {
            let numbers = table.cells(1, 0);
            distinct(numbers.clone())
                && (is_sequence(numbers)
                    || !table.row(0).cells().skip(1).all(is_name)
                    || is_sequence(table.row(0).cells().skip(1))
                    || plain(table.row(0).get(1)).ends_with(table.row(1).get(0)))
        };
        let has_row_ids = || {
            width > 2
                && is_one_of(&plain(table.row(0).get(0)), &CORNERS)
                && distinct(table.cells(1, 0))
        };
        let has_row_names = match has_header {
            true => {
                has_empty_corner(table)
                    || names_below
                    || has_row_ids()
                    || (table.len() == width && (width < 2 || has_row_numbers()))
            }
            false => names_below || (width == table.len() + 1 && is_sequence(table.cells(0, 0))),
        };
        Self {
            table,
            has_header,
            has_row_names,
        }
    }

    pub fn row_count(self) -> usize {
        self.table.len() - usize::from(self.has_header)
    }

    pub fn column_count(self) -> usize {
        self.table.width() - usize::from(self.has_row_names)
    }

    pub fn rows(self) -> impl Iterator<Item = Row<'t>> + Clone {
        self.table.rows(self.has_header.into())
    }

    pub fn cell(self, row: usize, column: usize) -> &'t str {
        let row = self.table.row(row + usize::from(self.has_header));
        row.get(column + usize::from(self.has_row_names))
    }

    pub fn cells(self) -> impl Iterator<Item = (usize, &'t str)> + Clone {
        let entries = move |row: Row<'t>| row.cells().skip(self.has_row_names.into());
        (self.rows()).flat_map(move |row| entries(row).map(move |cell| (row.line(), cell)))
    }

    /// Whether its share of zeros and gaps is one that an edge list seldom has.
    pub fn has_many_zeros(self) -> bool {
        let zeros = self.cells().filter(|(_, cell)| is_zero(cell)).count();
        zeros as f64 >= MANY_ZEROS * (self.row_count() * self.column_count()) as f64
    }

    /// For a square grid, the first place whose entry differs from its mirror image.
    pub fn asymmetry(self) -> Option<(usize, usize)> {
        let size = self.row_count();
        let mut pairs = (0..size).flat_map(|row| (row + 1..size).map(move |column| (row, column)));
        pairs.find(|&(row, column)| value(self.cell(row, column)) != value(self.cell(column, row)))
    }

    pub fn row_names(self) -> Result<Vec<&'t str>> {
        let names = self.table.cells(self.has_header.into(), 0);
        try_collect(names.filter(|_| self.has_row_names))
    }

    pub fn column_names(self) -> Result<Vec<&'t str>> {
        let header = self.table.row(0);
        let corner = header.len().saturating_sub(self.column_count());
        try_collect(header.cells().skip(corner).filter(|_| self.has_header))
    }

    /// Whether the rows and the columns have the same names, in any order.
    pub fn names_agree(self) -> Result<bool> {
        let (rows, columns) = (self.row_names()?, self.column_names()?);
        Ok(!rows.is_empty() && match_names(&rows, &columns)?.is_some())
    }
}

fn has_empty_corner(table: &Table) -> bool {
    let first = table.row(0);
    let is_empty = first.len() + 1 == table.width() || first.get(0).is_empty();
    table.len() > 1 && is_empty && first.cells().skip(1).all(|cell| !cell.is_empty())
}

fn starts_with_names(table: &Table) -> bool {
    let (first, width) = (table.row(0), table.width());
    let names = first.cells().skip(1);
    if 2 * names.clone().filter(|cell| is_name(cell)).count() >= names.clone().count().max(1) {
        return true;
    }
    // Numbers may be names too. They differ from each other, which a row's entries seldom do.
    if !distinct(names.clone()) {
        return false;
    }
    let diagonal = || (1..table.len()).map(|k| table.row(k).get(k));
    let mirrors_rows =
        table.len() == width && (1..width).all(|k| first.get(k) == table.row(k).get(0));
    let below_empty_corner = has_empty_corner(table)
        && (first.len() < width
            || diagonal().any(|cell| !cell.is_empty())
            || mirrors_rows && is_sequence(names.clone()));
    let counts_columns =
        width > 3 && is_sequence(names) && diagonal().all(|cell| cell == table.row(1).get(1));
    let is_extra_row = table.len() == width + 1
        && distinct(first.cells())
        && first.cells().all(|cell| cell.parse::<u64>().is_ok());
    below_empty_corner
        || is_extra_row
        || (mirrors_rows && (is_name(first.get(0)) || counts_columns))
}

pub(super) fn distinct<'c>(mut cells: impl Iterator<Item = &'c str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| seen.try_reserve(1).is_ok() && seen.insert(cell))
}

/// `0, 1, 2`, `1, 2, 3` or `V1, V2, V3`: positions, not names.
pub(super) fn is_sequence<'c>(names: impl Iterator<Item = &'c str> + Clone) -> bool {
    let counts = |stem: &str, start: usize| {
        let number = |name: &str| plain(name).strip_prefix(stem)?.parse::<usize>().ok();
        let mut names = names.clone().zip(start..);
        names.all(|(name, k)| number(name) == Some(k) && !name.contains(['.', ',', '-']))
    };
    STEMS.iter().any(|stem| counts(stem, 0) || counts(stem, 1))
}

/// The row of each column. R changes a column `1 a` to `X1.a`.
pub(super) fn match_names(rows: &[&str], columns: &[&str]) -> Result<Option<Vec<u32>>> {
    let mut positions = HashMap::new();
    positions.try_reserve(rows.len())?;
    positions.extend(rows.iter().copied().zip(0u32..));
    let found = try_collect(columns.iter().map_while(|name| positions.remove(name)))?;
    if rows.len() != columns.len() || found.len() == rows.len() {
        return Ok((rows.len() == columns.len()).then_some(found));
    }
    let alike = |(row, column): (&&str, &&str)| {
        let (row, column) = (plain(row), plain(column));
        row == column || column.strip_prefix('x') == Some(&row)
    };
    let are_alike = rows.iter().zip(columns).all(alike);
    (are_alike.then(|| try_collect(0..rows.len() as u32))).transpose()
}
