//! Whether what a certificate states makes sense for a graph: its nodes, objective and partition.

use std::collections::HashMap;

use super::{Certificate, rejected};
use crate::error::Result;
use crate::graph::Graph;
use crate::message::{Note, NoteKind};
use crate::objective::{Kind, Model, Quality, Scheme};
use crate::run::memory::try_filled;

/// For each node of the graph, its position in the certificate.
pub(super) fn match_nodes(graph: &Graph, names: &[String]) -> Result<Vec<u32>> {
    if names.len() != graph.node_count() || names.is_empty() {
        return Err(rejected(format!(
            "the certificate has {} nodes, and the graph has {}",
            names.len(),
            graph.node_count()
        )));
    }
    let mut unmatched = HashMap::new();
    unmatched.try_reserve(names.len())?;
    unmatched.extend(names.iter().map(String::as_str).zip(0..));
    let mut positions = try_filled(0, names.len())?;
    for (node, position) in positions.iter_mut().enumerate() {
        let name = graph.name(node);
        *position = unmatched.remove(&*name).ok_or_else(|| {
            rejected(format!(
                "the graph's node \"{name}\" is not in the certificate"
            ))
        })?;
    }
    Ok(positions)
}

pub(super) fn check_model(graph: &Graph, model: &Model, positions: &[u32]) -> Result<()> {
    let matrix = model.quality == Quality::Matrix;
    let side_count = if model.quality.kind() == Kind::Bipartite {
        positions.len()
    } else {
        0
    };
    let faults = [
        (
            !(0.0..f64::INFINITY).contains(&model.resolution),
            "the resolution is negative or not finite",
        ),
        (
            matrix && graph.is_directed(),
            "a matrix objective needs a graph without directions",
        ),
        (
            model.sides.len() != side_count,
            "a bipartite objective has a side for each node, and no other has any",
        ),
    ];
    if let Some((_, fault)) = faults.iter().find(|fault| fault.0) {
        return Err(rejected(fault));
    }
    if let Some(sides) = graph
        .sides()
        .filter(|_| model.quality.kind() == Kind::Bipartite)
    {
        let differs = |&node: &usize| sides[node] != model.sides[positions[node] as usize];
        if let Some(node) = (0..sides.len()).find(differs) {
            let name = graph.name(node);
            return Err(rejected(format!(
                "the graph has node \"{name}\" on the other side"
            )));
        }
    }
    check_layers(graph, model, positions)
}

/// A certificate states layers exactly if the graph has two or more, and they are the graph's.
fn check_layers(graph: &Graph, model: &Model, positions: &[u32]) -> Result<()> {
    let layers = graph.layers().filter(|layers| layers.names().len() > 1);
    let (stated, layers) = match (&model.layers, layers) {
        (None, None) => return Ok(()),
        (Some(stated), Some(layers)) => (stated, layers),
        (None, Some(_)) => {
            return Err(rejected(
                "the graph is in layers, and the certificate is not",
            ));
        }
        (Some(_), None) => {
            return Err(rejected(
                "the certificate is in layers, and the graph is not",
            ));
        }
    };
    let is_in_place = |(state, &position): (usize, &u32)| {
        let name = |&layer: &u32| stated.names.get(layer as usize);
        stated.of_nodes.get(position as usize).and_then(name)
            == Some(&layers.names()[layers.layer(state)])
    };
    let mut sorted = [&stated.names[..], layers.names()].map(Vec::from_iter);
    sorted.iter_mut().for_each(|names| names.sort_unstable());
    let faults = [
        (
            model.quality == Quality::Matrix,
            "a matrix objective has no layers",
        ),
        (
            !(0.0..f64::INFINITY).contains(&stated.strength),
            "the strength of the coupling is negative or not finite",
        ),
        (
            sorted[0] != sorted[1],
            "the certificate's layers are not the graph's",
        ),
        (
            stated.scheme == Scheme::Temporal && stated.names != layers.names(),
            "the certificate has the layers in another order than the graph",
        ),
        (
            stated.of_nodes.len() != positions.len()
                || !positions.iter().enumerate().all(is_in_place),
            "the certificate has a node in another layer than the graph",
        ),
        (
            (stated.scheme == Scheme::Explicit) == layers.couplings().is_empty(),
            "the coupling must be explicit if the graph has edges between layers, and only then",
        ),
    ];
    (faults.iter().find(|fault| fault.0)).map_or(Ok(()), |fault| Err(rejected(fault.1)))
}

/// How the certificate's objective reads the graph, where its name does not tell.
pub(super) fn notes(graph: &Graph, model: &Model) -> Vec<Note> {
    let notes = [
        (
            model.simple,
            "the certificate ignores weights, directions, repeats and loops",
        ),
        (
            !model.simple && model.ignore_loops,
            "the certificate ignores loops",
        ),
        (
            !model.simple && graph.is_directed() && model.quality.kind() != Kind::Directed,
            "the certificate ignores the graph's directions",
        ),
        (
            model.quality.kind() == Kind::Bipartite && graph.sides().is_none(),
            "the two sides come from the certificate",
        ),
        (
            graph.layers().is_some_and(|layers| layers.filled() > 0),
            "every node is in every layer, also where it has no edge",
        ),
    ];
    let apply = notes.into_iter().filter(|note| note.0);
    let notes = apply.map(|note| Note::new(NoteKind::Objective, note.1));
    let layers = model.layers_note(graph);
    let notes = notes.chain(layers.map(|note| Note::new(NoteKind::Objective, note)));
    notes.chain(model.constraints_note()).collect()
}

/// The number of communities in a partition, which must be within the certificate's cap.
pub(super) fn count_communities(certificate: &Certificate, labels: &[u32]) -> Result<usize> {
    let (cap, node_count) = (
        certificate.max_communities.unwrap_or(u64::MAX),
        certificate.names.len(),
    );
    if labels.len() != node_count || labels.iter().any(|&label| label as usize >= node_count) {
        return Err(rejected(format!(
            "the partition must give each of the {node_count} nodes a community below {node_count}"
        )));
    }
    let mut used = try_filled(false, node_count)?;
    labels.iter().for_each(|&label| used[label as usize] = true);
    let count = used.into_iter().filter(|&used| used).count();
    if count as u64 > cap {
        return Err(rejected(format!(
            "the partition has {count} communities, and the cap is {cap}"
        )));
    }
    Ok(count)
}
