//! A significance: null graphs that are like the observed one, and have no partition as good.

use std::hash::{DefaultHasher, Hash, Hasher};

use dashu_int::IBig;

use super::{Checked, each};
use crate::certificate::dyadic::{LOWEST_EXPONENT, split};
use crate::certificate::format::{NullGraph, SignificanceClaim};
use crate::certificate::problem::{Problem, oriented};
use crate::certificate::{proved_bound, rejected};
use crate::error::Result;
use crate::graph::Graph;
use crate::objective::{Kind, Model, Quality};
use crate::run::memory::{try_collect, try_filled};

/// Two nodes, and the sum of their records in units of the smallest double.
type Link = ([u32; 2], IBig);

/// What a null model keeps of the observed graph.
#[derive(Default, PartialEq)]
struct Kept {
    /// For each node, out and in. Without directions, all count as out.
    per_node: Vec<[IBig; 2]>,
    /// In rising order.
    weights: Vec<IBig>,
    loops: Vec<Link>,
}

pub(super) fn check(claim: &SignificanceClaim, checked: &Checked) -> Result<Vec<String>> {
    let model = &checked.certificate.model;
    if model.quality == Quality::Matrix || model.layers.is_some() || !model.constraints.is_empty() {
        return Err(rejected(
            "a significance takes no matrix objective, no layers and no constraints",
        ));
    }
    let (samples, below) = (u64::from(claim.samples), claim.below.len() as u64);
    if below > samples {
        return Err(rejected("it lists more null graphs than it has samples"));
    }
    let null_model = claim.null.as_deref().unwrap_or("degrees");
    let likeness = match null_model {
        "degrees" => "with the same degrees",
        "shuffle" => "with the same degrees and weights",
        "totals" if model.quality.kind() == Kind::Bipartite => "with the same totals",
        "own" => "of the user's own",
        _ => return Err(rejected("the objective has no such null model")),
    };
    let observed = read(checked.graph, checked.positions, null_model, model)?.0;
    let mut fingerprints = each(&claim.below, "null graph", |null| {
        check_null(null, null_model, &observed, checked)
    })?;
    fingerprints.sort_unstable();
    fingerprints.dedup();
    let (scope, distinct) = (checked.scope(), fingerprints.len());
    Ok(vec![
        format!(
            "{scope}{below} draws {likeness} ({distinct} distinct) have no partition as good as the certificate's"
        ),
        format!(
            "if they are among {samples} that were drawn fairly, which no checker can tell, then p <= {}/{}",
            1 + samples - below,
            1 + samples
        ),
    ])
}

/// Returns the null graph's fingerprint.
fn check_null(
    null: &NullGraph,
    null_model: &str,
    observed: &Kept,
    checked: &Checked,
) -> Result<u64> {
    let (certificate, node_count) = (checked.certificate, checked.positions.len());
    let mut ends = null.edges.iter().flatten();
    if ends.any(|&end| end as usize >= node_count) {
        return Err(rejected("a node is out of range"));
    }
    let weights = null.weights.as_ref();
    if weights.is_some_and(|weights| weights.len() != null.edges.len()) {
        return Err(rejected("it must have one weight for each edge"));
    }
    let weight = |place: usize| weights.map_or(1.0, |weights| weights[place]);
    let edges = (null.edges.iter().enumerate()).map(|(place, &[i, j])| (i, j, weight(place)));
    let graph = Graph::from_edges(node_count, edges, false)?;
    let (model, positions) = (&certificate.model, try_collect(0..node_count as u32)?);
    let (kept, fingerprint) = read(&graph, &positions, null_model, model)?;
    if kept != *observed {
        return Err(rejected(
            "it has other degrees, weights or totals than the observed graph",
        ));
    }
    let (problem, proof) = (&mut Problem::new(&graph, model, &positions)?, &null.proof.0);
    let (bound, _) = proved_bound(
        problem,
        proof,
        &model.constraints,
        certificate,
        checked.meter,
    )?;
    match checked.value.exceeds(&problem.unscaled(&bound)) {
        true => Ok(fingerprint),
        false => Err(rejected("its bound is not below the partition's value")),
    }
}

/// What the null model keeps of a graph, and a hash that is the same for equal graphs.
fn read(graph: &Graph, positions: &[u32], null_model: &str, model: &Model) -> Result<(Kept, u64)> {
    let mut records = oriented(graph, model, positions)?;
    records.sort_unstable_by_key(|record| (record.0, record.1));
    if model.simple {
        records.dedup_by_key(|record| (record.0, record.1));
    }
    let (mut kept, mut hasher) = (Kept::default(), DefaultHasher::new());
    kept.per_node = try_filled([IBig::ZERO, IBig::ZERO], positions.len())?;
    for same in records.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (i, j, first_weight) = same[0];
        let sum: IBig = same.iter().map(|record| exactly(record.2)).sum();
        (i, j, &sum).hash(&mut hasher);
        let amount = match null_model {
            "degrees" if i == j || same.len() > 1 || first_weight != 1.0 => {
                return Err(rejected("the graph has weights, repeats or loops"));
            }
            "degrees" => IBig::ONE,
            "shuffle" if i == j => {
                kept.loops.try_reserve(1)?;
                kept.loops.push(([i, j], sum));
                continue;
            }
            "shuffle" => {
                kept.weights.try_reserve(1)?;
                kept.weights.push(sum);
                IBig::ONE
            }
            "totals" => sum,
            _ => continue,
        };
        kept.per_node[i as usize][0] += &amount;
        kept.per_node[j as usize][usize::from(model.quality.kind() != Kind::Undirected)] += amount;
    }
    kept.weights.sort_unstable();
    Ok((kept, hasher.finish()))
}

fn exactly(weight: f64) -> IBig {
    let (mantissa, exponent) = split(weight);
    IBig::from(mantissa) << (exponent - LOWEST_EXPONENT) as usize
}
