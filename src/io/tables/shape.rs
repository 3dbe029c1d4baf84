//! Tells an edge list from a matrix.

use super::cells::Table;
use super::column_content::Names;
use super::column_names::{is_usual, name_pairs, names_both_ends, names_weight};
use super::edge_table::names_chosen_column;
use super::matrix_layout::{Grid, distinct, is_name, is_sequence, is_zero, value};
use super::preamble::Preamble;
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{counted, refusal};
use crate::options::Options;

/// Edge lists have at most this many columns of numbers without names: ends, weight and times.
const WIDEST_LIST: usize = 5;

/// The readings that remain possible.
#[derive(PartialEq)]
enum Shape {
    List,
    Matrix,
    Either,
}
use Shape::{Either, List, Matrix};

pub(super) fn is_matrix(grid: Grid, draft: &Draft) -> Result<bool> {
    let shape = match by_names(grid, draft.options)? {
        Some(shape) => shape,
        None => as_web(grid, draft.options)?.unwrap_or_else(|| by_numbers(grid, draft.options)),
    };
    if shape != Either {
        return Ok(shape == Matrix);
    }
    draft.offer_each("format", ["edgelist", "matrix"]);
    let (rows, columns) = (counted(grid.row_count(), "row"), grid.column_count());
    Err(refusal(format!(
        "the table is ambiguous: {rows} of {columns} numbers may be an edge list or a matrix"
    )))
}

/// Two long rows with the same names have an edge in each column, as PyTorch's `edge_index` has.
pub(super) fn refuse_transposed(table: &Table) -> Result<()> {
    if !(2..=3).contains(&table.len()) || table.width() <= WIDEST_LIST {
        return Ok(());
    }
    let [sources, targets] = [0, 1].map(|row| table.row(row).cells());
    let names = [Names::of(sources.clone())?, Names::of(targets.clone())?];
    let loops = sources.zip(targets).filter(|(a, b)| a == b).count();
    let shared = names[0].shared(&names[1]).count();
    match shared > 2 && 2 * shared >= names[0].count() && WIDEST_LIST * loops < table.width() {
        true => Err(refusal(
            "each column seems to be an edge; transpose the table, so that each row is one",
        )),
        false => Ok(()),
    }
}

/// What the comments, the header and the options say.
fn by_names(grid: Grid, options: &Options) -> Result<Option<Shape>> {
    let table = grid.table;
    let (rows, columns) = (grid.row_count(), grid.column_count());
    let (preamble, first) = (Preamble::of(table, options), table.row(0));
    if preamble.is_konect
        || names_both_ends(preamble.header.iter().copied())
        || (!preamble.header.is_empty() && rows != columns && !options.is_bipartite())
        || preamble.edge_count.is_some()
        || table.width() < 2
    {
        return Ok(Some(List));
    }
    if grid.has_header && grid.has_row_names && rows >= 2 && grid.names_agree()? {
        return Ok(Some(Matrix));
    }
    let is_list = names_both_ends(first.cells())
        || names_chosen_column(first.cells(), options)
        || options.layer_column().is_some()
        || first
            .cells()
            .any(|cell| cell.len() > 1 && names_weight(cell));
    Ok(is_list.then_some(List))
}

fn by_numbers(grid: Grid, options: &Options) -> Shape {
    let (table, rows, columns) = (grid.table, grid.row_count(), grid.column_count());
    // A slip in a matrix is reported as such, but a column of names makes an edge list.
    let names = |column| (0..rows).filter(move |&row| is_name(grid.cell(row, column)));
    if (rows > WIDEST_LIST && table.width() <= 3)
        || (0..columns.min(WIDEST_LIST)).any(|column| 2 * names(column).count() >= rows)
        || table.rows(1).any(|row| row.len() != table.width()) && table.width() <= WIDEST_LIST
    {
        return List;
    }
    // Nodes are seldom named by fractions, and 0 and 1 alone make no network.
    let ends = || (0..rows).flat_map(|row| [0, 1].map(|column| value(grid.cell(row, column))));
    let has_fractions = ends().any(|end| end.is_none_or(|end| end.fract() != 0.0 || end < 0.0));
    if rows != columns {
        let binary = ends().all(|end| end.is_none_or(|end| end <= 1.0));
        let has_entries = table.width() > 3 && rows > 2 && (has_fractions || binary);
        return if columns > WIDEST_LIST || has_entries {
            Matrix
        } else {
            List
        };
    }
    let (first, is_symmetric) = (table.row(0), grid.asymmetry().is_none());
    let even_diagonal = (0..rows).all(|k| value(grid.cell(k, k)) == value(grid.cell(0, 0)));
    let has_names = grid.has_row_names || (grid.has_header && first.cells().any(is_name));
    let numbered_header = grid.has_header && !has_names;
    let is_even = even_diagonal || is_symmetric;
    match rows {
        _ if rows > WIDEST_LIST || (has_fractions && rows > 2) => Matrix,
        2 if has_names && is_symmetric && even_diagonal && is_zero(grid.cell(0, 0)) => Matrix,
        0..=2 => List,
        3 if numbered_header && !(is_sequence(first.cells()) && is_even) => List,
        3 if !has_names && !options.objective_matrix => Either,
        _ if is_even => Matrix,
        _ if numbered_header && !is_sequence(first.cells()) => List,
        _ => Either,
    }
}

/// For a table of numbers that may be a web of plants by animals, however narrow.
/// `None` leaves the question to the rules for square and wide matrices.
fn as_web(grid: Grid, options: &Options) -> Result<Option<Shape>> {
    let (rows, columns) = (grid.row_count(), grid.column_count());
    if grid.cells().any(|(_, cell)| is_name(cell)) {
        return Ok((grid.has_header && describes_edges(grid)).then_some(List));
    }
    let (row_names, column_names) = (grid.row_names()?, grid.column_names()?);
    let names_rows = row_names.iter().any(|name| is_name(name));
    if names_rows && !distinct(row_names.iter().copied()) {
        return Ok((columns < WIDEST_LIST).then_some(List));
    }
    // In a list, the columns after the ends would be weights.
    let ends = if names_rows { 1 } else { 2 };
    let has_zero_weights = (0..rows).any(|r| (ends..columns).any(|c| is_zero(grid.cell(r, c))));
    let is_sparse = has_zero_weights && grid.has_many_zeros();
    let first = grid.table.row(0);
    let has_names = grid.has_header && !is_sequence(column_names.iter().copied());
    let has_corner = first.len() == grid.table.width() && !first.get(0).is_empty();
    let is_labelled = names_rows && grid.has_header && !has_corner;
    let is_surely_web = (is_labelled && options.is_bipartite()) || is_sparse;
    if has_names && !is_surely_web && describes_edges(grid) {
        return Ok((rows != columns || rows <= WIDEST_LIST).then_some(List));
    }
    let has_counts = is_sparse || (has_zero_weights && has_names && names_rows);
    if !options.is_bipartite() {
        let is_web = is_labelled || (has_names && has_counts);
        return Ok((is_web && rows != columns && columns > 1).then_some(Matrix));
    }
    Ok(match columns {
        _ if rows == columns && !names_rows && !options.two_mode => None,
        _ if is_labelled || has_counts || (names_rows && grid.has_header && columns > 1) => {
            Some(Matrix)
        }
        _ if !has_names || columns <= 2 => None,
        3 if !has_zero_weights => Some(Either),
        _ => Some(Matrix),
    })
}

/// Whether the header has the words of an edge list, rather than names of nodes.
fn describes_edges(grid: Grid) -> bool {
    let first = grid.table.row(0);
    let corner = first.len().saturating_sub(grid.column_count());
    let known = first.cells().skip(corner).filter(|name| is_usual(name));
    // `plant, sp1, sp2` heads a matrix, and `id, node1, node2` a list.
    let pairs_count = !grid.has_row_names
        || !grid.rows().any(|row| is_name(row.get(0)))
        || (corner > 0 && is_usual(first.get(0)));
    let pairs = name_pairs(first.cells());
    let paired = pairs.iter().filter(|pair| pairs_count || !pair.by_mark);
    WIDEST_LIST * (known.count() + 2 * paired.count()) >= grid.column_count().max(1)
}
