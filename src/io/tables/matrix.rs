//! Adjacency and correlation matrices as tables, with or without the names of rows and columns.

use super::matrix_layout::{Grid, distinct, is_name, is_sequence, match_names, value};
use crate::error::Result;
use crate::graph::matrix::Entries;
use crate::io::draft::Draft;
use crate::io::matrix_entries::{add_square, add_two_mode};
use crate::io::text::{counted, fault, push, quote, refusal};
use crate::message::option;
use crate::run::memory::try_collect;

pub(super) fn read(grid: Grid, draft: &mut Draft) -> Result<()> {
    draft.refuse_chosen_ends("a matrix")?;
    let (row_count, column_count) = (grid.row_count(), grid.column_count());
    if let Some(row) = grid.rows().find(|row| row.len() != grid.table.width()) {
        let (cells, width) = (counted(row.len(), "cell"), grid.table.width());
        return Err(fault(
            row.line(),
            format!(
                "this row of the matrix has {cells}, but the longest has {width}; if each row is a node and its neighbours, set {}",
                option("format").to("adjlist")
            ),
        ));
    }
    grid.table.check_decimal_marks(grid.cells())?;
    let (rows, columns) = (grid.row_names()?, grid.column_names()?);
    let header_line = grid.table.row(0).line();
    if grid.has_header && columns.len() != column_count {
        return Err(fault(
            header_line,
            format!(
                "the header names {}, but the matrix has {column_count}",
                counted(columns.len(), "column")
            ),
        ));
    }
    let numbered = [&rows, &columns].map(|names| is_sequence(names.iter().copied()));
    // Rows that are numbered may be the columns' nodes, or a side of their own.
    let is_web = || {
        let differ = !rows.is_empty() && !columns.is_empty() && numbered != [true; 2];
        differ && draft.options.bipartite && grid.asymmetry().is_some()
    };
    let order = match match_names(&rows, &columns)?.filter(|order| !order.is_empty()) {
        None if row_count == column_count && numbered.contains(&true) && !is_web() => {
            Some(try_collect(0..row_count as u32)?)
        }
        order => order,
    };
    let Some(order) = order.filter(|_| !draft.options.two_mode) else {
        return read_two_mode(grid, &rows, &columns, draft);
    };
    let names = if rows.is_empty() || (numbered[0] && !numbered[1]) {
        &columns
    } else {
        &rows
    };
    if names.is_empty() {
        draft
            .nodes
            .set_count(row_count, grid.table.len(), header_line)?;
    }
    declare(names.iter().map(|name| name.to_string()), draft)?;
    let named = match (grid.has_header, grid.has_row_names) {
        (true, true) => "named rows and columns",
        (true, false) => "named columns",
        (false, true) => "named rows",
        (false, false) => "nodes numbered from 1",
    };
    draft.note(format!(
        "the table was read as a {row_count} by {row_count} matrix with {named}"
    ));
    let name = |node: u32| {
        names
            .get(node as usize)
            .map_or_else(|| (node + 1).to_string(), |name| quote(name))
    };
    add_square(&entries(grid, Some(&order), draft)?, false, name, draft)
}

fn read_two_mode(grid: Grid, rows: &[&str], columns: &[&str], draft: &mut Draft) -> Result<()> {
    let (row_count, column_count) = (grid.row_count(), grid.column_count());
    if !draft.options.is_bipartite() {
        let differing = rows.iter().zip(columns).find(|(row, column)| row != column);
        let cause = match differing.filter(|_| row_count == column_count) {
            Some((row, column)) => format!(
                "the rows and the columns of the matrix have different names, such as {} and {}",
                quote(row),
                quote(column)
            ),
            None => format!(
                "the matrix has {} and {}",
                counted(row_count, "row"),
                counted(column_count, "column")
            ),
        };
        return Err(refusal(format!(
            "{cause}; if they are two sides, set {}, and if this is an edge list, set {}",
            option("bipartite"),
            option("format").to("edgelist")
        )));
    }
    let apart =
        !rows.is_empty() && !columns.is_empty() && distinct(rows.iter().chain(columns).copied());
    for (names, count, prefix) in [(rows, row_count, "L"), (columns, column_count, "R")] {
        let prefix = if apart { "" } else { prefix };
        let name = |k: usize| {
            names.get(k).map_or_else(
                || format!("{prefix}{}", k + 1),
                |name| format!("{prefix}{name}"),
            )
        };
        declare((0..count).map(name), draft)?;
    }
    add_two_mode(&entries(grid, None, draft)?, row_count, draft)
}

fn declare(names: impl Iterator<Item = String>, draft: &mut Draft) -> Result<()> {
    for name in names {
        let known = draft.nodes.count();
        if name.is_empty() {
            return Err(refusal(format!(
                "node {} of the matrix has no name",
                known + 1
            )));
        }
        if (draft.nodes.intern(&name)? as usize) < known {
            return Err(refusal(format!(
                "two nodes of the matrix are named {}",
                quote(&name)
            )));
        }
    }
    Ok(())
}

/// `order` gives each column's node, if the matrix is square.
fn entries(grid: Grid, order: Option<&[u32]>, draft: &mut Draft) -> Result<Entries> {
    let mut entries = Vec::new();
    for (row, cells) in (0u32..).zip(grid.rows()) {
        for (position, cell) in cells.cells().enumerate().skip(grid.has_row_names.into()) {
            let column = position - usize::from(grid.has_row_names);
            let column = order.map_or(column as u32, |order| order[column]);
            let on_diagonal = order.is_some() && row == column;
            let loops_count = !draft.options.ignore_loops && !draft.options.simple;
            let is_infinite = || cell.to_ascii_lowercase().ends_with("inf");
            match value(cell) {
                Some(0.0) => {}
                Some(value) => push(&mut entries, (row, column, value))?,
                None if cell.is_empty() => draft.note("empty cells were read as 0"),
                None if on_diagonal && !is_name(cell) && !(is_infinite() && loops_count) => {
                    draft.note("cells on the diagonal that hold no number were read as 0");
                }
                None => {
                    let hint = if on_diagonal && is_infinite() {
                        format!("; {} skips the diagonal", option("ignore_loops"))
                    } else {
                        String::new()
                    };
                    return Err(fault(
                        cells.line(),
                        format!(
                            "{} in column {} of the matrix is not a finite number{hint}",
                            quote(cell),
                            position + 1
                        ),
                    ));
                }
            }
        }
    }
    if order.is_some()
        && !draft.options.ignore_loops
        && !draft.options.objective_matrix
        && entries
            .iter()
            .filter(|entry| entry.0 == entry.1 && entry.2 == 1.0)
            .count()
            == grid.row_count()
    {
        draft.note(format!(
            "the diagonal of ones counts as loops ({} drops it)",
            option("ignore_loops")
        ));
    }
    Ok(Entries::new(entries))
}
