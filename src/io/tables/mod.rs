//! Tables to graphs, by one set of rules for files and for data frames.

pub(super) mod cells;
mod column_content;
pub(super) mod column_names;
mod edge_columns;
mod edge_ends;
mod edge_header;
mod edge_list;
mod edge_table;
mod edge_weights;
mod marked_rows;
mod matrix;
mod matrix_layout;
mod matrix_remarks;
mod preamble;
mod separator;
mod shape;
mod splitter;

use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{fault, refusal};
use crate::message::option;
use cells::{Row, TITLE_ROWS, Table};
use column_names::names_both_ends;
use matrix_layout::{Grid, value};
use splitter::Separator;

/// Beyond this many cells for each one that is there, the rows are too uneven for a table.
const MAX_PADDING: usize = 100;

/// `format` is `edgelist`, `matrix` or `auto`.
pub(super) fn read(text: &str, format: &str, draft: &mut Draft) -> Result<()> {
    let mut table = Table::parse(text)?;
    let mut header = draft.options.header;
    let is_marked = marked_rows::unmark_header(&mut table, draft.options)?;
    if is_marked {
        header = "yes";
    }
    marked_rows::drop_comments(&mut table, is_marked)?;
    if table.len() == 0 {
        return Err(refusal("the file has no edges"));
    }
    if !is_marked && (header != "no" || table.row(0).len() < 2) {
        let title = table.drop_title(title_rows(&table))?;
        title.into_iter().for_each(|note| draft.note(note));
    }
    if let Some(line) = table.inner_comment {
        draft.note(format!(
            "comments between the rows were skipped, the first on line {line}"
        ));
    }
    refuse_uneven(&table)?;
    interpret(table, format, header, draft).map(drop)
}

/// Reads an edge list or a matrix. For an edge list, returns the numbers of the ends' columns.
pub(super) fn interpret(
    mut table: Table,
    format: &str,
    header: &str,
    draft: &mut Draft,
) -> Result<Option<[usize; 2]>> {
    let chooses_ends = edge_table::chosen_ends(draft.options) != [None, None];
    let is_list = format == "edgelist" || (format == "auto" && chooses_ends);
    let has_named_rows = !is_list && header != "no" && matrix_remarks::arrange(&mut table, draft)?;
    let grid = Grid::of(&table, header);
    if is_list || !(has_named_rows || format == "matrix" || shape::is_matrix(&table, grid, draft)?)
    {
        let ends = edge_list::read(&table, header, draft)?;
        return Ok(Some(ends.map(|column| table.column_number(column))));
    }
    if header == "auto" && grid.has_header {
        refuse_fractions_as_names(table.row(0))?;
    }
    matrix::read(grid, draft).map(|()| None)
}

/// A symmetric matrix with a slip in its first cell looks as if it had names.
fn refuse_fractions_as_names(first: Row) -> Result<()> {
    let mut values = first.cells().skip(1).map(value);
    if values.clone().flatten().any(|value| value.fract() != 0.0) && values.all(|v| v.is_some()) {
        return Err(fault(
            first.line(),
            format!(
                "these numbers may be names or entries of the matrix; set {} {}",
                option("header").to("yes"),
                option("header").or_to("no")
            ),
        ));
    }
    Ok(())
}

/// Keeps the time of a pass over all rows and columns in proportion to the file.
fn refuse_uneven(table: &Table) -> Result<()> {
    let cells: usize = table.rows(0).map(Row::len).sum();
    match table.rows(0).max_by_key(|row| row.len()) {
        Some(row) if table.width().saturating_mul(table.len()) > MAX_PADDING * cells => {
            let cause = format!(
                "the row has {} cells, far more than the others; if each row is a node and its neighbours, set {}",
                row.len(),
                option("format").to("adjlist")
            );
            Err(fault(row.line(), cause))
        }
        _ => Ok(()),
    }
}

/// A header that names both ends has a title above it, unless the rows there look like edges.
fn title_rows(table: &Table) -> usize {
    let is_header = |(index, row): &(usize, Row)| {
        let fits = table.rows(index + 1).next().is_none_or(|next| {
            table.separator != Separator::Blanks || next.len().abs_diff(row.len()) <= 1
        });
        fits && names_both_ends(row.cells())
    };
    let Some((index, header)) = table.rows(0).take(TITLE_ROWS).enumerate().find(is_header) else {
        return table.title_rows();
    };
    let recurs = |name: &str| {
        table
            .rows(index + 1)
            .any(|row| row.get(0) == name || row.get(1) == name)
    };
    let is_edge = |row: Row| {
        row.len() == header.len() && !row.get(1).is_empty() && row.cells().take(2).any(recurs)
    };
    if table.rows(0).take(index).any(is_edge) {
        0
    } else {
        index
    }
}
