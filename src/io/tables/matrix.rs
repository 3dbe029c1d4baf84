//! Adjacency and correlation matrices as tables, with or without the names of rows and columns.

use std::collections::HashSet;

use super::column_content::Names;
use super::column_names::names_total;
use super::matrix_layout::{Grid, distinct, is_missing, is_name, is_sequence, match_names, value};
use super::{ragged, separator};
use crate::error::Result;
use crate::graph::matrix::Entries;
use crate::io::draft::Draft;
use crate::io::matrix_entries::{add_square, add_two_mode};
use crate::io::text::{counted, fault, push, quote, refusal};
use crate::message::option;
use crate::run::memory::try_collect;

const WRITE_ZERO: &str = "write 0 where there is no edge";

pub(super) fn read(grid: Grid, draft: &mut Draft) -> Result<()> {
    draft.refuse_chosen_ends("a matrix")?;
    let (row_count, column_count) = (grid.row_count(), grid.column_count());
    ragged::refuse(grid.table, grid.has_header.into(), draft)?;
    separator::check_decimal_marks(grid.cells(), grid.table.separator)?;
    let (rows, columns) = (grid.row_names()?, grid.column_names()?);
    let header_line = grid.table.row(0).line();
    let is_short = grid.rows().any(|row| row.len() != grid.table.width());
    if grid.has_header && (columns.len() != column_count || is_short) {
        let cause = "the header does not have one name for each column of the matrix";
        return Err(fault(header_line, cause));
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
    let names_rows = !rows.is_empty() && (!numbered[0] || numbered[1]);
    let names = if names_rows { &rows } else { &columns };
    if names.is_empty() {
        (draft.nodes).set_count(row_count, grid.table.len(), header_line)?;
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
    let name = |k: u32| (names.get(k as usize)).map_or_else(|| (k + 1).to_string(), |n| quote(n));
    add_square(&entries(grid, Some(&order), draft)?, false, name, draft)
}

/// Why a matrix with different rows and columns is no network of one mode, and what else it may be.
fn mismatch(grid: Grid, rows: &[&str], columns: &[&str], draft: &Draft) -> Result<String> {
    let words = |names: &[&str]| Names::of(names.iter().copied().filter(|name| is_name(name)));
    let shared = words(rows)?.shared(&words(columns)?).count();
    if 2 * shared < rows.len().min(columns.len()).max(1) {
        draft.offer("if they are two sides", &[("bipartite", "")]);
        if !grid.has_many_zeros() && (rows.is_empty() || !distinct(rows.iter().copied())) {
            draft.offer("if each row is an edge", &[("format", "edgelist")]);
        }
        let (height, width) = (counted(grid.row_count(), "row"), grid.column_count());
        return Ok(match grid.row_count() == width {
            true => "the rows and the columns of the matrix have different names".into(),
            false => format!("the matrix has {height} and {}", counted(width, "column")),
        });
    }
    let mut cause = format!("the rows and columns share {}", counted(shared, "name"));
    for (names, others, side) in [(rows, columns, "row"), (columns, rows, "column")] {
        let others: HashSet<_> = others.iter().collect();
        let lone = names.iter().find(|name| !others.contains(name));
        cause.extend(lone.map(|name| format!(", {} is only a {side}", quote(name))));
    }
    cause += "; make the names of each node agree, and give it one row and one column";
    let gap = grid.cells().find(|c| !c.1.is_empty() && is_missing(c.1));
    cause.extend(gap.map(|gap| format!("; in place of {}, {WRITE_ZERO}", quote(gap.1))));
    Ok(cause)
}

fn read_two_mode(grid: Grid, rows: &[&str], columns: &[&str], draft: &mut Draft) -> Result<()> {
    if !draft.options.is_bipartite() {
        return Err(refusal(mismatch(grid, rows, columns, draft)?));
    }
    let apart =
        !rows.is_empty() && !columns.is_empty() && distinct(rows.iter().chain(columns).copied());
    let (height, width) = (grid.row_count(), grid.column_count());
    for (names, count, prefix) in [(rows, height, "L"), (columns, width, "R")] {
        let prefix = if apart { "" } else { prefix };
        let name = |k: usize| match names.get(k) {
            Some(name) => format!("{prefix}{name}"),
            None => format!("{prefix}{}", k + 1),
        };
        declare((0..count).map(name), draft)?;
    }
    add_two_mode(&entries(grid, None, draft)?, height, draft)
}

fn declare(names: impl Iterator<Item = String>, draft: &mut Draft) -> Result<()> {
    for name in names {
        let (number, quoted) = (draft.nodes.count() + 1, quote(&name));
        if name.is_empty() {
            return Err(refusal(format!("node {number} of the matrix has no name")));
        } else if draft.nodes.intern(&name)? as usize + 1 < number {
            let cause = format!("two nodes of the matrix are named {quoted}");
            return Err(refusal(cause));
        } else if names_total(&name) {
            draft.note(format!("{quoted} was read as a node, not as a total"));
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
                    let (name, number) = (quote(cell), grid.table.column_number(position));
                    let mut cause =
                        format!("{name} in column {number} of the matrix is not a finite number");
                    if on_diagonal && is_infinite() {
                        draft.offer("to skip the diagonal", &[("ignore_loops", "")]);
                    } else if !is_infinite() {
                        cause += &format!("; {WRITE_ZERO}");
                    }
                    return Err(fault(cells.line(), cause));
                }
            }
        }
    }
    let ones = entries.iter().filter(|e| e.0 == e.1 && e.2 == 1.0).count();
    let is_expected = draft.options.ignore_loops || draft.options.objective_matrix;
    if order.is_some() && !is_expected && ones == grid.row_count() {
        let note = "the diagonal of ones counts as loops";
        draft.note(format!("{note} ({} drops it)", option("ignore_loops")));
    }
    Ok(Entries::new(entries))
}
