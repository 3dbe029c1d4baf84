//! Tables to graphs, by one set of rules for files, sheets and data frames.
//!
//! A table raises a few questions: its shape, its header, and the columns of the ends, the layers
//! and the weights. Each has its possible readings, and one is taken only if the others are clearly
//! out. Otherwise the table is refused, and each reading is offered through [`Draft::offer`].

pub(super) mod cells;
mod column_content;
pub(super) mod column_names;
mod edge_columns;
mod edge_ends;
mod edge_header;
mod edge_layers;
mod edge_list;
mod edge_table;
mod edge_weights;
mod margins;
mod marked_rows;
mod matrix;
mod matrix_layout;
mod preamble;
mod ragged;
mod separator;
mod shape;
pub(super) mod splitter;
pub(super) mod titles;

use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{fault, refusal};
use cells::Table;
use matrix_layout::{Grid, value};

/// Reads the table of a file or a sheet. `format` is `edgelist`, `matrix` or `auto`.
pub(super) fn read(mut table: Table, format: &str, draft: &mut Draft) -> Result<()> {
    let is_marked = marked_rows::unmark_header(&mut table, draft)?;
    marked_rows::drop_comments(&mut table, is_marked, draft)?;
    if table.len() == 0 {
        return Err(refusal("the file has no edges"));
    }
    if !is_marked && (draft.options.header != "no" || table.row(0).len() < 2) {
        let count = titles::count(&table)?;
        titles::drop(&mut table, count, draft)?;
    }
    ragged::refuse_sparse(&table, draft)?;
    let header = if is_marked {
        "yes"
    } else {
        draft.options.header
    };
    interpret(table, format, header, draft).map(drop)
}

/// Reads an edge list or a matrix. For an edge list, returns the numbers of the ends' columns.
pub(super) fn interpret(
    mut table: Table,
    format: &str,
    header: &str,
    draft: &mut Draft,
) -> Result<Option<[usize; 2]>> {
    let options = draft.options;
    let chooses_columns = options.chosen_ends() != [None, None];
    if !chooses_columns && format != "matrix" && !options.is_bipartite() {
        shape::refuse_transposed(&table)?;
    }
    margins::drop_total_row(&mut table, draft)?;
    let is_list = format == "edgelist" || (format == "auto" && chooses_columns);
    let has_named_rows = !is_list && header != "no" && margins::arrange(&mut table, draft)?;
    let grid = Grid::of(&table, header);
    if is_list || !(has_named_rows || format == "matrix" || shape::is_matrix(grid, draft)?) {
        return edge_list::read(table, header, draft).map(Some);
    }
    // A symmetric matrix with a slip in its first cell looks as if it had names.
    let mut names = table.row(0).cells().skip(1).map(value);
    let has_fractions = names.clone().flatten().any(|name| name.fract() != 0.0);
    if header == "auto" && grid.has_header && has_fractions && names.all(|name| name.is_some()) {
        draft.offer_each("header", ["yes", "no"]);
        let cause = "these numbers may be names or entries of the matrix";
        return Err(fault(table.row(0).line(), cause));
    }
    matrix::read(grid, draft).map(|()| None)
}
