//! A table seen as an edge list, once its header is taken off: its columns by name.

use super::cells::{Ends, Table};
use super::column_names::{Role, plain, role};
use super::matrix_layout::is_sequence;
use crate::error::Result;
use crate::io::text::{any_number, is_one_of, list, quote, refusal};
use crate::message::option;
use crate::options::Options;

impl Table<'_> {
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.cells(0, column)
    }

    /// The number of rows with the same value in both columns.
    pub(super) fn agreements(&self, [one, other]: Ends) -> usize {
        let rows = self.rows(0);
        rows.filter(|row| row.get(one) == row.get(other)).count()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.header.iter().map(String::as_str)
    }

    /// Empty if the column has none.
    pub(super) fn name(&self, column: usize) -> &str {
        self.header.get(column).map_or("", String::as_str)
    }

    /// Whether the header says more than `V1, V2, V3`.
    pub(super) fn has_names(&self) -> bool {
        !is_sequence(self.names().skip_while(|name| name.is_empty()))
    }

    pub(super) fn role(&self, column: usize) -> Role {
        match self.name(column) {
            // Above numbers it is a p-value, but above words it may stand for plants or people.
            "p" | "P" if self.column(column).all(|cell| any_number(cell).is_none()) => {
                Role::Unknown
            }
            _ => self.header.get(column).map_or(Role::Unknown, |n| role(n)),
        }
    }

    /// What messages call these columns.
    pub(super) fn titles(&self, columns: &[usize]) -> String {
        list(columns.iter().map(|&column| match self.name(column) {
            "" => self.column_number(column).to_string(),
            name => quote(name),
        }))
    }

    /// The value with which an option chooses this column.
    pub(super) fn key(&self, column: usize) -> String {
        let name = self.name(column).trim();
        let is_taken = name.parse::<usize>().is_ok() || is_one_of(name, &["", "auto", "none"]);
        match is_taken || self.names().position(|other| other == name) != Some(column) {
            true => self.column_number(column).to_string(),
            false => name.into(),
        }
    }

    /// The options that choose these ends.
    pub(super) fn choosing(&self, [source, target]: Ends) -> Vec<(&'static str, String)> {
        vec![("source", self.key(source)), ("target", self.key(target))]
    }

    /// The one of `columns` that option `name` names or numbers with the value `wanted`.
    pub(super) fn find(&self, name: &str, wanted: &str, columns: &[usize]) -> Result<usize> {
        let find = |fits: &dyn Fn(usize) -> bool| columns.iter().copied().find(|&c| fits(c));
        let found = find(&|column| self.name(column) == wanted)
            .or_else(|| find(&|column| wanted.parse() == Ok(self.column_number(column))))
            .or_else(|| find(&|column| is_called(self.name(column), wanted)));
        found.ok_or_else(|| {
            let is_end = ["source", "target"].contains(&name);
            let choices = self.titles(columns) + if is_end { "" } else { ", none" };
            let choices = choices.trim_start_matches(", ");
            let (name, wanted) = (option(name).itself(), quote(wanted));
            refusal(format!("{name} is {wanted}, but here it can be: {choices}"))
        })
    }
}

/// Whether an option names one of these cells as a column.
pub(super) fn names_chosen_column<'c>(
    mut cells: impl Iterator<Item = &'c str>,
    options: &Options,
) -> bool {
    let chosen = options.chosen_columns().into_iter().flatten();
    cells.any(|name| chosen.clone().any(|wanted| is_called(name, wanted)))
}

/// Whether an option's value is this name, but for letter case and punctuation.
fn is_called(name: &str, wanted: &str) -> bool {
    let wanted = plain(wanted);
    wanted.parse::<usize>().is_err() && !wanted.is_empty() && plain(name) == wanted
}
