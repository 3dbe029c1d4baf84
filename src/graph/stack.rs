//! A network in layers, from a graph for each layer.

use std::collections::HashMap;

use super::{Edge, Graph};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::run::memory::try_collect;

impl Graph {
    /// As [`Graph::with_layers`], with one graph for each of the layers in `names`. All of a graph's
    /// nodes are in its layer, also those without an edge.
    ///
    /// Nodes are matched by name. Graphs without names must have equally many nodes. If any graph
    /// is directed, so is the result, and an edge of the others counts as two arcs.
    pub fn stack(graphs: &[&Self], names: &[impl AsRef<str>], options: &Options) -> Result<Self> {
        let names = try_collect(names.iter().map(AsRef::as_ref))?;
        check_alike(graphs, &names)?;
        let directed = graphs.iter().any(|graph| graph.directed);
        let mut nodes = Union::default();
        let (mut edges, mut edge_layers, mut states) = (Vec::new(), Vec::new(), Vec::new());
        for (layer, graph) in (0..).zip(graphs) {
            let numbers = nodes.add(graph, names[layer as usize])?;
            states.try_reserve(numbers.len())?;
            states.extend(numbers.iter().map(|&node| [node, layer]));
            edges.try_reserve(graph.edges.len())?;
            edges.extend(graph.edges.iter().map(|edge| Edge {
                source: numbers[edge.source as usize],
                target: numbers[edge.target as usize],
                two_way: edge.two_way || (directed && !graph.directed),
                ..*edge
            }));
            edge_layers.try_reserve(graph.edges.len())?;
            edge_layers.resize(edges.len(), [layer; 2]);
        }
        let mut flat = Self::new(nodes.names.len(), edges, directed)?;
        flat.set_names(nodes.names)?;
        if graphs[0].sides.is_some() {
            flat.set_sides(nodes.sides)?;
        }
        for note in graphs.iter().flat_map(|graph| &graph.note_details) {
            if !flat.note_details.contains(note) {
                flat.add_note(note.message.marked());
            }
        }
        flat.with_layers(&names, &edge_layers, &states, options)
    }
}

fn check_alike(graphs: &[&Graph], names: &[&str]) -> Result<()> {
    if graphs.len() != names.len() || graphs.is_empty() {
        return Err(Error::invalid(format!(
            "a stack needs at least one graph and a name for each, and has {} graphs and {} names",
            graphs.len(),
            names.len()
        )));
    }
    let first = graphs[0];
    for (graph, name) in graphs.iter().zip(names) {
        graph.refuse_layers("layers")?;
        let fault = if graph.names.is_some() != first.names.is_some() {
            "cannot be matched, since only one of them names its nodes; name them in all layers or in none".into()
        } else if graph.names.is_none() && graph.node_count != first.node_count {
            format!(
                "have {} and {} nodes, and no names to match them by; name the nodes, or give all layers one shape",
                first.node_count, graph.node_count
            )
        } else if graph.sides.is_some() != first.sides.is_some() {
            "differ in that only one has two sides; give sides to all layers or to none".into()
        } else {
            continue;
        };
        let first = names[0];
        return Err(Error::invalid(format!(
            "the layers \"{first}\" and \"{name}\" {fault}"
        )));
    }
    Ok(())
}

/// The nodes of all layers, in the order of their first appearance.
#[derive(Default)]
struct Union {
    numbers: HashMap<String, u32>,
    names: Vec<String>,
    sides: Vec<bool>,
}

impl Union {
    /// Returns the number that each of the graph's nodes has in the union.
    fn add(&mut self, graph: &Graph, layer: &str) -> Result<Vec<u32>> {
        self.numbers.try_reserve(graph.node_count)?;
        self.names.try_reserve(graph.node_count)?;
        self.sides.try_reserve(graph.node_count)?;
        let mut numbers = try_collect(0..graph.node_count as u32)?;
        for (node, number) in numbers.iter_mut().enumerate() {
            let (name, side) = (
                graph.name(node),
                graph.sides().is_some_and(|sides| sides[node]),
            );
            *number = *self.numbers.entry(name.to_string()).or_insert_with(|| {
                self.names.push(name.to_string());
                self.sides.push(side);
                self.names.len() as u32 - 1
            });
            if self.sides[*number as usize] != side {
                return Err(Error::invalid(format!(
                    "node \"{name}\" changes sides in layer \"{layer}\"; give the nodes of the two sides different names, or all layers one shape"
                )));
            }
        }
        Ok(numbers)
    }
}
