//! The graph as a set of edges, if it is no more than that.

use super::model::Model;
use super::pairs::oriented;
use super::quality::Quality;
use crate::error::Result;
use crate::graph::Graph;
use crate::run::memory::try_collect;

/// The edges as the objective orients them, in rising order. `None` if it counts a weight other
/// than 1, a repeat or a loop.
pub(crate) fn plain_edges(graph: &Graph, model: &Model) -> Result<Option<Vec<[u32; 2]>>> {
    let records = oriented(graph, model)?;
    let mut edges = try_collect(records.iter().map(|pair| [pair.source, pair.target]))?;
    edges.sort_unstable();
    edges.dedup();
    let is_plain = model.quality != Quality::Matrix
        && edges.len() == records.len()
        && (records.iter()).all(|pair| pair.weight == 1.0 && pair.source != pair.target);
    Ok((is_plain || model.simple).then_some(edges))
}
