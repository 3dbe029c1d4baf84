//! The nodes of a graph by name, and in a graph with layers their states.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::error::Result;
use crate::graph::{Graph, Layers};
use crate::io::export::unguarded;
use crate::io::text::{composed, fault, quote};
use crate::labels::Members;

#[derive(Default)]
struct ByName<'g>(HashMap<Cow<'g, str>, usize>);

impl<'g> ByName<'g> {
    fn of(names: impl ExactSizeIterator<Item = Cow<'g, str>> + Clone) -> Result<Self> {
        let mut found = HashMap::new();
        found.try_reserve(names.len())?;
        found.extend(names.clone().zip(0..));
        // Either spelling of an accent finds a name, unless both are names.
        for (name, position) in names.zip(0..) {
            if let Cow::Owned(name) = composed(&name) {
                found.try_reserve(1)?;
                found.entry(name.into()).or_insert(position);
            }
        }
        Ok(Self(found))
    }

    fn find(&self, cell: &str) -> Option<usize> {
        let spellings = [unguarded(cell), cell, &composed(cell.trim())];
        spellings.iter().find_map(|&name| self.0.get(name).copied())
    }
}

pub(super) struct Index<'g> {
    pub graph: &'g Graph,
    /// The graph's own nodes, which in layers are named `node@layer`.
    states: ByName<'g>,
    /// These two are empty without layers.
    nodes: ByName<'g>,
    layers: ByName<'g>,
    by_node: Option<Members>,
}

impl<'g> Index<'g> {
    pub fn of(graph: &'g Graph) -> Result<Self> {
        let by_name = |names: fn(&'g Layers) -> &'g [String]| {
            let names = graph.layers().map_or(&[][..], names);
            ByName::of(names.iter().map(Cow::from))
        };
        Ok(Self {
            graph,
            states: ByName::of((0..graph.node_count()).map(|node| graph.name(node)))?,
            nodes: by_name(Layers::node_names)?,
            layers: by_name(Layers::names)?,
            by_node: graph.layers().map(Layers::by_node).transpose()?,
        })
    }

    /// The number of the node or the state with this name.
    pub fn find(&self, cell: &str) -> Option<usize> {
        self.nodes.find(cell).or_else(|| self.states.find(cell))
    }

    pub fn has(&self, cell: &str) -> bool {
        self.find(cell).is_some()
    }

    pub fn has_layer(&self, cell: &str) -> bool {
        self.layers.find(cell).is_some()
    }

    /// Whether the name is that of a node in all its layers.
    pub fn spans_layers(&self, cell: &str) -> bool {
        self.nodes.find(cell).is_some()
    }

    /// The nodes of the graph that a name stands for: in layers, its state in `layer`, or else all.
    pub fn nodes(&self, name: &str, layer: Option<&str>, line: usize) -> Result<Vec<u32>> {
        let lacks =
            |what: &str, name| fault(line, format!("the graph has no {what} {}", quote(name)));
        let (Some(node), Some(by_node), Some(layers)) =
            (self.nodes.find(name), &self.by_node, self.graph.layers())
        else {
            let state = self.states.find(name).ok_or_else(|| lacks("node", name))?;
            return Ok(vec![state as u32]);
        };
        let Some(layer) = layer else {
            return Ok(by_node.of(node).to_vec());
        };
        let position = self
            .layers
            .find(layer)
            .ok_or_else(|| lacks("layer", layer))?;
        let absent = || {
            fault(
                line,
                format!("node {} is not in layer {}", quote(name), quote(layer)),
            )
        };
        Ok(vec![layers.state(node, position).ok_or_else(absent)? as u32])
    }
}
