//! Data frames to graphs.

use super::draft::{Direction, Draft};
use super::remedies::read_or_advise;
use super::tables::{self, cells::Table};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::{option, row};
use crate::options::Options;

/// A host's table, as text. An empty cell is a missing value.
pub(crate) struct Frame<'a> {
    pub header: &'a [&'a str],
    /// Column after column, each with `row_count` cells.
    pub cells: &'a [&'a str],
    pub row_count: usize,
    pub row_names: Option<&'a [&'a str]>,
}

impl Frame<'_> {
    /// The graph, and for an edge list the columns of its ends, from 0. The nodes of an edge list
    /// start with `nodes`, in this order.
    pub fn read(&self, nodes: &[&str], options: &Options) -> Result<(Graph, Option<[usize; 2]>)> {
        let mut columns = None;
        let mut fill = |draft: &mut Draft| {
            for node in nodes {
                draft.nodes.intern_name(node)?;
            }
            let ends = tables::interpret(self.table()?, draft.options.format, "yes", draft)?;
            if draft.options.directed {
                draft.direction = Direction::Directed;
            }
            match ends {
                None if !nodes.is_empty() => Err(Error::invalid("a matrix names its own nodes")),
                Some(ends) if ends.contains(&0) => Err(Error::invalid(
                    "a table of edges needs two columns for their ends",
                )),
                _ => {
                    columns = ends.map(|ends| ends.map(|end| end - 1));
                    Ok(())
                }
            }
        };
        if !["auto", "edgelist", "matrix"].contains(&options.format) || options.header == "no" {
            return Err(Error::invalid(format!(
                "a data frame has a header, and {} can be edgelist or matrix for it",
                option("format")
            )));
        }
        let graph = read_or_advise(options, |options| Draft::attempt(options, &mut fill));
        Ok((graph.map_err(in_rows)?, columns))
    }

    fn table(&self) -> Result<Table<'static>> {
        let row = |line: usize| {
            let cell = move |column: usize| match line.checked_sub(1) {
                None => self.header[column],
                Some(row) => self.cells[column * self.row_count + row],
            };
            let name = |names: &[_]| line.checked_sub(1).map_or("", |row| names[row]);
            let name = self.row_names.map(name);
            name.into_iter().chain((0..self.header.len()).map(cell))
        };
        let table = Table::from_rows((0..=self.row_count).map(row), self.row_names.is_some())?;
        match table.width() {
            0 | 1 => Err(Error::invalid(
                "a table of edges needs two columns for their ends",
            )),
            _ => Ok(table),
        }
    }
}

/// The readers speak of a file's lines, of which a frame's header is line 0.
fn in_rows(error: Error) -> Error {
    if error.kind() != ErrorKind::Parse {
        return error;
    }
    let message = error.message().marked();
    let cause = message.strip_prefix("line 0: ").unwrap_or(&message);
    let place = cause
        .strip_prefix("line ")
        .and_then(|rest| rest.split_once(':'));
    match place.and_then(|(line, rest)| Some((line.parse::<usize>().ok()?, rest))) {
        Some((line, rest)) => Error::invalid(format!("row {}:{rest}", row(line - 1))),
        None => Error::invalid(cause),
    }
}
