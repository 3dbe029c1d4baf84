//! A significance: graphs with the observed degrees that have no partition as good as the observed.

use super::{Checked, each};
use crate::certificate::format::{NullGraph, SignificanceClaim};
use crate::certificate::problem::{Problem, oriented};
use crate::certificate::{proved_bound, rejected};
use crate::error::Result;
use crate::graph::Graph;
use crate::objective::{Kind, Quality};
use crate::run::memory::{try_collect, try_filled};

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
    let observed = degrees(checked.graph, checked.positions, checked)?;
    each(&claim.below, "null graph", |null| {
        check_null(null, &observed, checked)
    })?;
    Ok(vec![
        format!(
            "{below} graphs with the same degrees have no partition as good as the certificate's"
        ),
        format!(
            "if they are among {samples} graphs that were drawn fairly, which no checker can tell, then p <= {}/{}",
            1 + samples - below,
            1 + samples
        ),
    ])
}

fn check_null(null: &NullGraph, observed: &[[u32; 2]], checked: &Checked) -> Result<()> {
    let (certificate, node_count) = (checked.certificate, observed.len());
    let mut ends = null.edges.iter().flatten();
    if ends.any(|&end| end as usize >= node_count) {
        return Err(rejected("a node is out of range"));
    }
    let edges = null.edges.iter().map(|&[i, j]| (i, j, 1.0));
    let graph = Graph::from_edges(node_count, edges, false)?;
    let positions = try_collect(0..node_count as u32)?;
    if degrees(&graph, &positions, checked)? != observed {
        return Err(rejected("it has other degrees than the observed graph"));
    }
    let model = &certificate.model;
    let (problem, proof) = (&mut Problem::new(&graph, model, &positions)?, &null.proof.0);
    let bound = proved_bound(
        problem,
        proof,
        &model.constraints,
        certificate,
        checked.meter,
    )?;
    match checked.value.exceeds(&problem.unscaled(&bound)) {
        true => Ok(()),
        false => Err(rejected("its bound is not below the partition's value")),
    }
}

/// Each node's edges out and in. Without directions, all count as out.
fn degrees(graph: &Graph, positions: &[u32], checked: &Checked) -> Result<Vec<[u32; 2]>> {
    let model = &checked.certificate.model;
    let mut links = oriented(graph, model, positions)?;
    let records = links.len();
    links.sort_unstable_by_key(|link| (link.0, link.1));
    links.dedup_by_key(|link| (link.0, link.1));
    let is_plain = links.iter().all(|&(i, j, weight)| i != j && weight == 1.0);
    if !is_plain || (links.len() < records && !model.simple) {
        return Err(rejected("the graph has weights, repeats or loops"));
    }
    let mut degrees = try_filled([0, 0], positions.len())?;
    for (i, j, _) in links {
        degrees[i as usize][0] += 1;
        degrees[j as usize][usize::from(model.quality.kind() != Kind::Undirected)] += 1;
    }
    Ok(degrees)
}
