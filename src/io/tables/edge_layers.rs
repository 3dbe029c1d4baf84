//! Which columns hold the layers: one for the edge, given here twice, or one for each end.

use super::cells::{Ends, Table};
use super::column_content::{Content, Names};
use super::column_names::{Role, name_pairs, names_layer};
use crate::error::Result;

/// A column with more values holds times or ids.
const MOST_LAYERS: usize = 1000;

/// The column with its twin, which has the same layer in each row that is no coupling.
pub(super) fn with_twin(edges: &Table, column: usize) -> Ends {
    let is_layer = |c: usize| names_layer(edges.name(c));
    let paired = name_pairs(edges.names());
    let paired = paired.iter().map(|pair| pair.columns);
    let named = (column + 1..edges.header.len()).filter(|&c| is_layer(column) && is_layer(c));
    let named = paired.chain(named.take(1).map(|twin| [column, twin]));
    let mut pairs = named.filter(|&pair| pair.contains(&column) && edges.agreements(pair) > 0);
    let placed = || by_place(edges).into_iter().find(|p| p.contains(&column));
    pairs.next().or_else(placed).unwrap_or([column; 2])
}

/// The possible layers of Infomap's `layer u layer v` and muxViz's `u layer v layer`, the likelier
/// first. A row joins two nodes of one layer, or else mostly two states of one node.
fn by_place(edges: &Table) -> Vec<Ends> {
    let rows = edges.len();
    if edges.has_names() || edges.width() < 4 {
        return Vec::new();
    }
    let mut pairs = [[0, 2], [1, 3]].map(|pair| (edges.agreements(pair), pair));
    pairs.sort_by_key(|pair| std::cmp::Reverse(pair.0));
    let is_covered = pairs[0].0 + pairs[1].0 >= rows;
    let fits = |&(same, _): &(usize, Ends)| same > 0 && (is_covered || 4 * same > 3 * rows);
    pairs.into_iter().filter(fits).map(|pair| pair.1).collect()
}

/// The layers that a table shows before its ends are known.
pub(super) fn evident(edges: &Table) -> Vec<Ends> {
    let columns = 0..edges.header.len();
    let others =
        (columns.clone()).filter(|&c| !matches!(edges.role(c), Role::Aside | Role::Measure));
    match columns.clone().find(|&c| names_layer(edges.name(c))) {
        Some(column) if others.count() >= 2 => vec![with_twin(edges, column)],
        _ if edges.len() > 2 => by_place(edges),
        _ => Vec::new(),
    }
}

/// A column without a name, in front of the ends, in which a few values recur.
pub(super) fn leading(edges: &Table, ends: Ends) -> Result<Option<Ends>> {
    for column in (0..ends[0].min(ends[1])).filter(|_| !edges.has_names()) {
        let content = Content::of(edges, column);
        let most = MOST_LAYERS.min(edges.len() / 2);
        let is_fit = content.may_be_names() && !content.is_counter;
        if is_fit && (2..=most).contains(&Names::of(edges.column(column))?.count()) {
            return Ok(Some([column; 2]));
        }
    }
    Ok(None)
}
