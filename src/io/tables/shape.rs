//! Tells an edge list from a matrix.

use super::cells::Table;
use super::column_names::{is_usual, name_pairs, names_both_ends, names_weight};
use super::matrix_layout::{Grid, distinct, is_name, is_sequence, value};
use super::preamble::Preamble;
use crate::error::{Error, Result};
use crate::io::draft::Draft;
use crate::io::text::{counted, refusal};
use crate::message::option;
use crate::options::Options;

/// Edge lists have at most this many columns of numbers without names: ends, weight and times.
const WIDEST_LIST: usize = 5;
/// A matrix of counts has at least this share of zeros more often than an edge list has.
const MANY_ZEROS: f64 = 0.2;

pub(super) fn is_matrix(table: &Table, grid: Grid, draft: &Draft) -> Result<bool> {
    let (rows, columns) = (grid.row_count(), grid.column_count());
    let preamble = Preamble::of(table, draft.options);
    let first = table.row(0);
    if preamble.is_konect
        || names_both_ends(preamble.header.iter().copied())
        || (!preamble.header.is_empty() && rows != columns && !draft.options.is_bipartite())
        || preamble.edge_count.is_some()
        || table.width() < 2
    {
        return Ok(false);
    }
    if grid.has_header && grid.has_row_names && rows >= 2 && grid.names_agree()? {
        return Ok(true);
    }
    let is_weight = |cell: &str| cell.len() > 1 && names_weight(cell);
    if names_both_ends(first.cells()) || first.cells().any(is_weight) {
        return Ok(false);
    }
    if let Some(answer) = is_two_mode_matrix(grid, draft.options)? {
        return Ok(answer);
    }
    if rows > WIDEST_LIST && table.width() <= 3 {
        return Ok(false);
    }
    // A slip in a matrix is reported as such, but a column of names makes an edge list.
    let column_of_names = |column| {
        2 * (0..rows)
            .filter(|&row| is_name(grid.cell(row, column)))
            .count()
            >= rows
    };
    if (0..columns.min(WIDEST_LIST)).any(column_of_names)
        || table.rows(1).any(|row| row.len() != table.width()) && table.width() <= WIDEST_LIST
    {
        return Ok(false);
    }
    // Nodes are seldom named by fractions, and 0 and 1 alone make no network.
    let ends = || (0..rows).flat_map(|row| [0, 1].map(|column| value(grid.cell(row, column))));
    let has_fractions = ends().any(|end| end.is_none_or(|end| end.fract() != 0.0 || end < 0.0));
    if rows != columns {
        let binary = ends().all(|end| end.is_none_or(|end| end <= 1.0));
        return Ok(
            columns > WIDEST_LIST || (table.width() > 3 && rows > 2 && (has_fractions || binary))
        );
    }
    let entry = |row, column| value(grid.cell(row, column));
    let asymmetry = grid.asymmetry();
    let even_diagonal = (0..rows).all(|k| entry(k, k) == entry(0, 0));
    let has_names = grid.has_row_names || (grid.has_header && first.cells().any(is_name));
    let numbered_header = grid.has_header && !has_names;
    match rows {
        _ if rows > WIDEST_LIST || (has_fractions && rows > 2) => Ok(true),
        0..=2 => Ok(has_names
            && (0..rows).all(|k| entry(k, k) == Some(0.0))
            && asymmetry.is_none()
            && rows == 2),
        3 if numbered_header
            && !(is_sequence(first.cells()) && (even_diagonal || asymmetry.is_none())) =>
        {
            Ok(false)
        }
        3 if !has_names && !draft.options.objective_matrix => {
            Err(ambiguous(grid, asymmetry, draft))
        }
        _ if even_diagonal || asymmetry.is_none() => Ok(true),
        _ if numbered_header && !is_sequence(first.cells()) => Ok(false),
        _ => Err(ambiguous(grid, asymmetry, draft)),
    }
}

/// For a table of numbers that may be a web of plants by animals, however narrow.
/// `None` leaves the question to the rules for square and wide matrices.
fn is_two_mode_matrix(grid: Grid, options: &Options) -> Result<Option<bool>> {
    let (rows, columns) = (grid.row_count(), grid.column_count());
    if grid.cells().any(|(_, cell)| is_name(cell)) {
        return Ok((grid.has_header && describes_edges(grid)).then_some(false));
    }
    let (row_names, column_names) = (grid.row_names()?, grid.column_names()?);
    let names_rows = row_names.iter().any(|name| is_name(name));
    if names_rows && !distinct(row_names.iter().copied()) {
        return Ok(Some(false).filter(|_| columns < WIDEST_LIST));
    }
    let is_zero = |cell: &str| value(cell).is_none_or(|value| value == 0.0);
    let zeros = grid.cells().filter(|(_, cell)| is_zero(cell)).count();
    let has_many_zeros = zeros as f64 >= MANY_ZEROS * (rows * columns) as f64;
    // In a list, the columns after the ends would be weights.
    let ends = if names_rows { 1 } else { 2 };
    let has_zero_weights = (0..rows).any(|r| (ends..columns).any(|c| is_zero(grid.cell(r, c))));
    let first = grid.table.row(0);
    let has_names = grid.has_header && !is_sequence(column_names.iter().copied());
    let has_corner =
        grid.has_header && first.len() == grid.table.width() && !first.get(0).is_empty();
    let is_labelled = names_rows && grid.has_header && !has_corner;
    let is_surely_web =
        (is_labelled && options.is_bipartite()) || (has_many_zeros && has_zero_weights);
    if has_names && !is_surely_web && describes_edges(grid) {
        return Ok(Some(false).filter(|_| rows != columns || rows <= WIDEST_LIST));
    }
    let looks_like_counts = has_zero_weights && (has_many_zeros || (has_names && names_rows));
    if !options.is_bipartite() {
        let is_web = is_labelled || (has_names && looks_like_counts);
        return Ok((is_web && rows != columns && columns > 1).then_some(true));
    }
    if rows == columns && !names_rows && !options.two_mode {
        return Ok(None);
    }
    if is_labelled || looks_like_counts || (names_rows && grid.has_header && columns > 1) {
        return Ok(Some(true));
    }
    match columns {
        _ if !has_names => Ok(None),
        0..=2 => Ok(None),
        3 if !has_zero_weights => Err(refusal(format!(
            "the three columns may be the ends and the weights of edges, or one side of a matrix; set {} {}",
            option("format").to("edgelist"),
            option("format").or_to("matrix")
        ))),
        _ => Ok(Some(true)),
    }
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

fn ambiguous(grid: Grid, asymmetry: Option<(usize, usize)>, draft: &Draft) -> Error {
    let size = grid.row_count();
    let mut cause = format!(
        "the table is ambiguous: {} of {size} numbers may be an edge list or a matrix; set {} {}",
        counted(size, "row"),
        option("format").to("edgelist"),
        option("format").or_to("matrix")
    );
    if let Some((row, column)) = asymmetry.filter(|_| !draft.options.directed) {
        let (value, mirrored) = (grid.cell(row, column), grid.cell(column, row));
        let (row, column) = (row + 1, column + 1);
        cause += &format!(
            ". As a matrix it is not symmetric and needs {}: entry ({row}, {column}) is {value}, but entry ({column}, {row}) is {mirrored}",
            option("directed")
        );
    }
    refusal(cause)
}
