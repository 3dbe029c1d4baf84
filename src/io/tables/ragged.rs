//! Rows of different lengths: a slip, a triangle, lists of neighbours, or edges with tags.

use super::cells::{Ends, Row, Table};
use super::column_content::Names;
use super::matrix_layout::{distinct, is_name};
use super::splitter::Separator;
use super::{edge_ends, edge_layers};
use crate::error::Result;
use crate::io::text::{counted, fault, quote, refusal};
use crate::io::{draft::Draft, export};

/// Beyond this many cells for each one that is there, the rows are too uneven for a table.
const MAX_PADDING: usize = 100;
const IF_NEIGHBOURS: &str = "if each row is a node and its neighbours";

/// Keeps the time of a pass over all rows and columns in proportion to the file.
pub(super) fn refuse_sparse(table: &Table, draft: &Draft) -> Result<()> {
    let cells: usize = table.rows(0).map(Row::len).sum();
    match table.width().saturating_mul(table.len()) > MAX_PADDING * cells {
        true => refuse(table, 0, draft),
        false => Ok(()),
    }
}

/// Passes if the rows from `start` on have one length.
pub(super) fn refuse(table: &Table, start: usize, draft: &Draft) -> Result<()> {
    let rows = table.rows(start);
    let mut pairs = rows.clone().zip(rows.clone().skip(1));
    let Some((above, row)) = pairs.clone().find(|(a, b)| a.len() != b.len()) else {
        return Ok(());
    };
    let heads = Names::of(table.cells(start, 0))?;
    let seconds = Names::of(table.cells(start, 1))?;
    let is_word = is_name(row.get(0));
    let lists_nodes = |r: Row| distinct(r.cells()) && r.cells().all(|c| is_name(c) == is_word);
    let step = row.len() as isize - above.len() as isize;
    if heads.count() == table.len() - start && rows.clone().all(lists_nodes) {
        draft.offer(IF_NEIGHBOURS, &[("format", "adjlist")]);
    } else if table.len() > 3 && pairs.all(|(a, b)| b.len() as isize - a.len() as isize == step) {
        let cause = "the rows form a ragged triangle; for half of a matrix, write the full square";
        return Err(refusal(cause));
    }
    let shortest = rows.clone().map(Row::len).min().unwrap_or(0);
    let is_mostly_in = |some: &Names, others| 2 * some.shared(others).count() >= some.count();
    let has_types = 2 * seconds.count() <= table.len() && !is_mostly_in(&seconds, &heads);
    if has_types && matches!(table.separator, Separator::Blanks | Separator::Byte(b'\t')) {
        let premise = "if each row is a node, an interaction and its targets";
        draft.offer(premise, &[("format", "sif")]);
    }
    let fronts = Names::of(rows.clone().flat_map(|row| row.cells().take(shortest)))?;
    let tails = Names::of(rows.flat_map(|row| row.cells().skip(shortest)))?;
    if shortest >= 2 && !is_mostly_in(&tails, &fronts) {
        let filled: Vec<_> = (0..shortest).collect();
        for ends in edge_ends::possible(table, &filled, shortest > 3, draft.options)? {
            let mut settings = table.choosing(ends);
            draft.offer("if each row is one edge", &settings);
            if let Some([column, _]) = edge_layers::leading(table, ends)? {
                settings.push(("layer", table.key(column)));
                draft.offer("if it is one edge in a layer", &settings);
            }
        }
    }
    let (cells, line, others) = (counted(row.len(), "cell"), above.line(), above.len());
    let cause = format!(
        "the row has {cells}, but line {line} has {others}; fill in any cell that is missing, and put quotes around a name that holds the separator"
    );
    Err(fault(row.line(), cause))
}

/// Refuses a row for each node where a quarter of the targets list several of the draft's nodes.
pub(super) fn refuse_lists(table: &Table, [from, to]: Ends, draft: &Draft) -> Result<()> {
    let mut lists = (table.rows(0)).filter(|row| draft.nodes.are_listed_in(row.get(to)));
    let is_open = draft.options.format == "auto" && !export::is_exported(&table.header);
    let enough = (is_open && distinct(table.column(from))).then(|| (table.len() / 4).max(1));
    let Some(row) = enough.and_then(|count| lists.nth(count)) else {
        return Ok(());
    };
    if table.header.is_empty() && table.width() == 2 && table.separator != Separator::Byte(b',') {
        draft.offer(IF_NEIGHBOURS, &[("format", "adjlist")]);
    }
    draft.offer("if it is one name", &[("format", "edgelist")]);
    let cause = " seems to list several nodes; give each edge a row";
    Err(fault(row.line(), quote(row.get(to)) + cause))
}
