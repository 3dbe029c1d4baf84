//! A table seen as an edge list: its columns by name, and their cells below the header.

use super::cells::Table;
use super::column_names::{Role, plain, role};
use super::matrix_layout::is_sequence;
use crate::error::Result;
use crate::io::text::{list, quote, refusal};
use crate::message::{Named, option};
use crate::options::Options;

#[derive(Clone, Copy)]
pub(super) struct EdgeTable<'t> {
    pub table: &'t Table<'t>,
    /// A name for each column, or none.
    pub header: &'t [&'t str],
    /// The first row of data.
    pub start: usize,
}

impl<'t> EdgeTable<'t> {
    pub fn row_count(self) -> usize {
        self.table.len() - self.start
    }

    pub fn cells(self, column: usize) -> impl Iterator<Item = &'t str> + Clone {
        self.table.rows(self.start).map(move |row| row.get(column))
    }

    /// Whether the header says more than `V1, V2, V3`.
    pub fn has_names(self) -> bool {
        !is_sequence(self.header.iter().copied().skip_while(|n| n.is_empty()))
    }

    pub fn role(self, column: usize) -> Role {
        self.header.get(column).map_or(Role::Unknown, |n| role(n))
    }

    /// What messages call a column, and what an option takes for it.
    pub fn title(self, column: usize) -> String {
        match self.header.get(column) {
            Some(name) if !name.is_empty() => quote(name),
            _ => self.table.column_number(column).to_string(),
        }
    }

    /// The option with the value that chooses this column.
    pub fn choosing<'n>(self, option: Named<'n>, column: usize) -> Named<'n> {
        match self.header.get(column) {
            Some(name) if !name.is_empty() => option.to_name(name),
            _ => option.to(self.table.column_number(column)),
        }
    }

    pub fn titles(self, columns: &[usize]) -> String {
        list(columns.iter().map(|&column| self.title(column)))
    }

    /// The one of `columns` that an option's value names or numbers.
    pub fn find(self, wanted: &str, columns: &[usize]) -> Option<usize> {
        let named = |is_wanted: &dyn Fn(&str) -> bool| {
            let matches = |&column: &usize| self.header.get(column).is_some_and(|n| is_wanted(n));
            columns.iter().copied().find(matches)
        };
        let numbered = |&column: &usize| wanted.parse() == Ok(self.table.column_number(column));
        named(&|name| name == wanted)
            .or_else(|| columns.iter().copied().find(numbered))
            .or_else(|| named(&|name| is_called(name, wanted)))
    }

    /// As [`Self::find`]. The refusal lists the columns, and then `more`.
    pub fn require(self, name: &str, wanted: &str, columns: &[usize], more: &str) -> Result<usize> {
        self.find(wanted, columns).ok_or_else(|| {
            let choices = self.titles(columns) + more;
            refusal(format!(
                "{} is {}, but here it can be: {}",
                option(name).itself(),
                quote(wanted),
                choices.trim_start_matches(", ")
            ))
        })
    }
}

/// The values of options `source` and `target`, where they are set.
pub(super) fn chosen_ends(options: &Options) -> [Option<&str>; 2] {
    [&options.source, &options.target].map(|end| Some(end.as_str()).filter(|&end| end != "auto"))
}

pub(super) fn names_chosen_end<'c>(
    mut cells: impl Iterator<Item = &'c str>,
    options: &Options,
) -> bool {
    let chosen = chosen_ends(options);
    cells.any(|name| chosen.iter().flatten().any(|end| is_called(name, end)))
}

/// Whether an option's value is this name, but for letter case and punctuation.
fn is_called(name: &str, wanted: &str) -> bool {
    let wanted = plain(wanted);
    wanted.parse::<usize>().is_err() && !wanted.is_empty() && plain(name) == wanted
}
