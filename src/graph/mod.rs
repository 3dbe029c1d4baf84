//! Nodes, names and weighted edges, kept as the user gave them.

mod layer_order;
mod layers;
pub(crate) mod matrix;
mod stack;

pub(crate) use layer_order::LayerOrder;
pub use layers::Layers;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::error::{Error, Result};
use crate::message::{Note, NoteKind};

/// The most nodes that a graph may have.
pub(crate) const MAX_NODES: usize = 100_000_000;

/// One edge record. Repeats stay separate, so that the checker can add them exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub source: u32,
    pub target: u32,
    pub weight: f64,
    /// The input called this edge undirected, so the directed objective reads it as two arcs.
    pub two_way: bool,
}

/// How a graph's file refers to its nodes, as the partitions that other programs make of it do.
#[derive(Clone, Debug)]
pub(crate) enum FileIds {
    Names,
    /// By numbers from 1, whatever their names are.
    Positions,
    Other(HashMap<String, u32>),
}

/// A network: nodes numbered from 0, with optional names, and weighted edges.
#[derive(Clone, Debug)]
pub struct Graph {
    node_count: usize,
    edges: Vec<Edge>,
    directed: bool,
    names: Option<Vec<String>>,
    sides: Option<Vec<bool>>,
    notes: Vec<String>,
    note_details: Vec<Note>,
    pub(crate) file_ids: FileIds,
    layers: Option<Box<Layers>>,
}

impl Graph {
    /// A graph from `(source, target, weight)` triples. Repeated edges add up.
    ///
    /// `directed` makes the directed objective the default for this graph.
    pub fn from_edges(
        node_count: usize,
        edges: impl IntoIterator<Item = (u32, u32, f64)>,
        directed: bool,
    ) -> Result<Self> {
        let edges = edges.into_iter().map(|(source, target, weight)| Edge {
            source,
            target,
            weight,
            two_way: false,
        });
        Self::new(
            node_count,
            crate::run::memory::try_collect(edges)?,
            directed,
        )
    }

    pub(crate) fn new(node_count: usize, edges: Vec<Edge>, directed: bool) -> Result<Self> {
        check_node_count(node_count)?;
        for (position, edge) in edges.iter().enumerate() {
            let highest = edge.source.max(edge.target);
            if highest as usize >= node_count {
                return Err(Error::invalid(format!(
                    "edge {position} names node {highest}, but the graph has {node_count} nodes, numbered from 0"
                )));
            }
            if !edge.weight.is_finite() {
                return Err(Error::invalid(format!(
                    "edge {position} (from node {} to node {}) has weight {}, which is not finite",
                    edge.source, edge.target, edge.weight
                )));
            }
        }
        Ok(Self {
            node_count,
            edges,
            directed,
            names: None,
            sides: None,
            notes: Vec::new(),
            note_details: Vec::new(),
            file_ids: FileIds::Names,
            layers: None,
        })
    }

    /// Names the nodes: one distinct name for each.
    pub fn set_names(&mut self, names: Vec<String>) -> Result<()> {
        self.refuse_layers("names")?;
        self.expect_one_per_node(names.len(), "names")?;
        let mut seen = HashSet::new();
        seen.try_reserve(names.len())?;
        if let Some(name) = names.iter().find(|name| !seen.insert(name.as_str())) {
            return Err(Error::invalid(format!("two nodes are named \"{name}\"")));
        }
        self.names = Some(names);
        Ok(())
    }

    /// Says on which side each node is, for the bipartite objective.
    pub fn set_sides(&mut self, sides: Vec<bool>) -> Result<()> {
        self.expect_one_per_node(sides.len(), "sides")?;
        self.sides = Some(sides);
        Ok(())
    }

    /// The number of nodes; in [layers](Graph::with_layers), of state nodes.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The `(source, target, weight)` records as they were given, repeats included.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (u32, u32, f64)> + '_ {
        self.edges.iter().map(|e| (e.source, e.target, e.weight))
    }

    /// Whether the input declared directions.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// A node's name; without names, its number.
    ///
    /// # Panics
    /// If there is no such node.
    pub fn name(&self, node: usize) -> Cow<'_, str> {
        assert!(node < self.node_count, "no node {node}");
        match &self.names {
            Some(names) => Cow::Borrowed(&names[node]),
            None => Cow::Owned(node.to_string()),
        }
    }

    /// What the reader decided on the user's behalf, a sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The notes, each with its kind and the options that it names.
    pub fn note_details(&self) -> &[Note] {
        &self.note_details
    }

    pub(crate) fn has_names(&self) -> bool {
        self.names.is_some()
    }

    pub(crate) fn records(&self) -> &[Edge] {
        &self.edges
    }

    pub(crate) fn sides(&self) -> Option<&[bool]> {
        self.sides.as_deref()
    }

    pub(crate) fn add_note(&mut self, note: impl AsRef<str>) {
        let note = Note::new(NoteKind::Reading, note);
        self.notes.push(note.message.text().into());
        self.note_details.push(note);
    }

    pub(crate) fn expect_one_per_node(&self, count: usize, what: &str) -> Result<()> {
        if count == self.node_count {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "{count} {what} were given for {} nodes",
            self.node_count
        )))
    }
}

pub(crate) fn check_node_count(node_count: usize) -> Result<()> {
    if node_count <= MAX_NODES {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{node_count} nodes are more than the limit of {MAX_NODES}"
    )))
}
