//! The entries of a matrix as edges, for every format that holds matrices.

use super::draft::{Direction, Draft};
use super::text::refusal;
use crate::error::Result;
use crate::graph::matrix::Entries;
use crate::message::option;

/// Adds each pair of a symmetric matrix once. Any other matrix is a set of arcs, if the format
/// (`declares_arcs`) or an option says so.
///
/// The options never change the records, so a certificate fits the file however it is read.
pub(super) fn add_square(
    entries: &Entries,
    declares_arcs: bool,
    name: impl Fn(u32) -> String,
    draft: &mut Draft,
) -> Result<()> {
    let Some(asymmetry) = entries.asymmetry() else {
        if let Some(note) = entries.rounding_note() {
            draft.note(note);
        }
        return entries.upper().try_for_each(|(row, column, weight)| {
            draft.add_edge(row, column, weight, mirrored(row, column))
        });
    };
    let options = draft.options;
    let direction = if declares_arcs || options.directed {
        Direction::Directed
    } else if options.undirected || options.simple || options.is_bipartite() {
        Direction::Unstated
    } else {
        draft.offer("to read its entries as arcs", &[("directed", "")]);
        draft.offer("to add opposite entries up", &[("undirected", "")]);
        draft.offer(
            "if its rows and columns are different nodes",
            &[("two_mode", "")],
        );
        return Err(refusal(asymmetry.describe(name)));
    };
    if options.bipartite {
        draft.note(format!(
            "the rows and the columns were read as the same nodes ({} reads them as two sides)",
            option("two_mode")
        ));
    }
    draft.note("the matrix is not symmetric, so each entry is an edge from its row to its column");
    entries
        .all()
        .try_for_each(|(row, column, weight)| draft.add_edge(row, column, weight, direction))
}

/// An entry of a symmetric matrix stands for two arcs, except on the diagonal.
pub(super) fn mirrored(row: u32, column: u32) -> Direction {
    if row == column {
        Direction::Unstated
    } else {
        Direction::Undirected
    }
}

/// For a matrix whose rows are the first `row_count` nodes, and whose columns are the others.
pub(super) fn add_two_mode(entries: &Entries, row_count: usize, draft: &mut Draft) -> Result<()> {
    draft.note("the rows and the columns of the matrix are two sides of nodes");
    draft.nodes.split_sides(row_count)?;
    entries.all().try_for_each(|(row, column, weight)| {
        draft.add_edge(
            row,
            row_count as u32 + column,
            weight,
            Direction::Undirected,
        )
    })
}
