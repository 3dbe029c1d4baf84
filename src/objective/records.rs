//! The edge records as the objective counts them.

use super::model::Model;
use super::pairs::oriented;
use crate::error::Result;
use crate::graph::Graph;
use crate::run::memory::try_collect;

/// Two nodes and a weight.
pub(crate) type Record = ([u32; 2], f64);

/// The records as the objective orients them, in rising order. Repeats stay, unless it is simple.
pub(crate) fn counted_records(graph: &Graph, model: &Model) -> Result<Vec<Record>> {
    let pairs = oriented(graph, model)?.into_iter();
    let weight = |given| if model.simple { 1.0 } else { given };
    let mut records = try_collect(pairs.map(|at| ([at.source, at.target], weight(at.weight))))?;
    records.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    if model.simple {
        records.dedup();
    }
    Ok(records)
}
