//! Networks in layers. Their nodes are state nodes: a node in one layer.

use std::collections::HashSet;
use std::ops::Range;

use super::layer_order::{LayerOrder, sort_layers};
use super::{Edge, Graph, check_node_count};
use crate::error::{Error, Result};
use crate::labels::Members;
use crate::message::option;
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};

/// Which node and which layer each state node of a [`Graph`] stands for. The states come layer by
/// layer, and within a layer in the order of their nodes.
#[derive(Clone, Debug)]
pub struct Layers {
    names: Vec<String>,
    node_names: Vec<String>,
    /// Each state's layer and node.
    states: Vec<[u32; 2]>,
    order: LayerOrder,
    /// The edges between layers, from state to state.
    couplings: Vec<Edge>,
    /// The states that only option `fill_layers` added.
    filled: usize,
}

impl Graph {
    /// This graph with its edges in layers. The result has a *state node* named `node@layer` for
    /// each node in each layer that it has an edge in, and for each `[node, layer]` of `states`.
    /// With option `fill_layers`, every node is in every layer.
    ///
    /// `edge_layers` has, for each of [`Graph::edges`], the layers of its source and of its target,
    /// as positions in `names`. An edge whose layers differ is a coupling. If there is any, these
    /// take the place of the couplings between a node's own states.
    ///
    /// The layers are put in numeric or date order if their names have one; see [`Layers::names`].
    ///
    /// ```
    /// use modsdp::{Graph, Options};
    ///
    /// let mut options = Options::default();
    /// options.temporal(true).coupling(0.5)?;
    /// let edges = Graph::from_edges(3, [(0, 1, 1.0), (1, 2, 1.0)], false)?;
    /// let graph = edges.with_layers(&["10", "9"], &[[0, 0], [1, 1]], &[], &options)?;
    /// assert_eq!(graph.name(0), "1@9");
    /// assert_eq!(modsdp::solve(&graph, &options, None, None)?.best.community_count, 1);
    /// # Ok::<(), modsdp::Error>(())
    /// ```
    pub fn with_layers(
        &self,
        names: &[impl AsRef<str>],
        edge_layers: &[[u32; 2]],
        states: &[[u32; 2]],
        options: &Options,
    ) -> Result<Self> {
        let names = try_collect(names.iter().map(AsRef::as_ref))?;
        self.check_layers(&names, edge_layers, states)?;
        let (sorted, order) = sort_layers(&names)?;
        let mut ranks = try_filled(0, names.len())?;
        (0..)
            .zip(&sorted)
            .for_each(|(rank, &layer)| ranks[layer] = rank);
        let ends = |(edge, layers): (&Edge, &[u32; 2])| {
            let [from, to] = layers.map(|layer| ranks[layer as usize]);
            [[from, edge.source], [to, edge.target]]
        };
        let edges = || self.edges.iter().zip(edge_layers);

        let declared = (states.iter()).map(|&[node, layer]| [ranks[layer as usize], node]);
        let mut states = try_collect(edges().flat_map(ends).chain(declared))?;
        states.sort_unstable();
        states.dedup();
        states.shrink_to_fit();
        let named = states.len();
        if options.fill_layers {
            check_node_count(names.len().saturating_mul(self.node_count))?;
            let whole = |layer| (0..self.node_count as u32).map(move |node| [layer, node]);
            states = try_collect((0..names.len() as u32).flat_map(whole))?;
        }

        let placed = |edge: (&Edge, &[u32; 2])| {
            let [source, target] =
                ends(edge).map(|end| states.partition_point(|&s| s < end) as u32);
            Edge {
                source,
                target,
                ..*edge.0
            }
        };
        let crosses = |edge: &(&Edge, &[u32; 2])| edge.1[0] != edge.1[1];
        let within = try_collect(edges().filter(|edge| !crosses(edge)).map(placed))?;
        self.layered(
            within,
            Layers {
                names: try_collect(sorted.iter().map(|&layer| names[layer].to_owned()))?,
                node_names: try_collect((0..self.node_count).map(|node| self.name(node).into()))?,
                couplings: try_collect(edges().filter(crosses).map(placed))?,
                filled: states.len() - named,
                states,
                order,
            },
        )
    }

    /// The layers, if the nodes of this graph are state nodes.
    pub fn layers(&self) -> Option<&Layers> {
        self.layers.as_deref()
    }

    pub(super) fn refuse_layers(&self, what: &str) -> Result<()> {
        match self.layers {
            None => Ok(()),
            Some(_) => Err(Error::invalid(format!(
                "the graph is in layers already, so it takes no {what}; give them to the graph that it was made from"
            ))),
        }
    }

    fn check_layers(&self, names: &[&str], edges: &[[u32; 2]], states: &[[u32; 2]]) -> Result<()> {
        self.refuse_layers("layers")?;
        if edges.len() != self.edges.len() {
            return Err(Error::invalid(format!(
                "layers were given for {} edges, but the graph has {}",
                edges.len(),
                self.edges.len()
            )));
        }
        let mut seen = HashSet::new();
        seen.try_reserve(names.len())?;
        if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
            return Err(Error::invalid(format!("two layers are named \"{name}\"")));
        }
        let out_of_range = |place: String, what: &str, number: u32, count: usize| {
            Err(Error::invalid(format!(
                "{place} names {what} {number}, but there are {count} {what}s, numbered from 0"
            )))
        };
        for (position, &[from, to]) in edges.iter().enumerate() {
            if from.max(to) as usize >= names.len() {
                return out_of_range(
                    format!("edge {position}"),
                    "layer",
                    from.max(to),
                    names.len(),
                );
            }
        }
        for (position, &[node, layer]) in states.iter().enumerate() {
            if layer as usize >= names.len() {
                return out_of_range(format!("state {position}"), "layer", layer, names.len());
            }
            if node as usize >= self.node_count {
                return out_of_range(format!("state {position}"), "node", node, self.node_count);
            }
        }
        Ok(())
    }

    /// The graph on the states, with this one's sides and notes.
    fn layered(&self, edges: Vec<Edge>, layers: Layers) -> Result<Self> {
        let states = 0..layers.states.len();
        let mut graph = Self::new(states.len(), edges, self.directed)?;
        let name = |state: usize| {
            let node = &layers.node_names[layers.node(state)];
            format!("{node}@{}", layers.names[layers.layer(state)])
        };
        if let Some(edge) = layers.couplings.iter().find(|edge| edge.weight < 0.0) {
            return Err(Error::invalid(format!(
                "the coupling between \"{}\" and \"{}\" has the negative weight {:?}; an edge between layers needs a weight of at least 0",
                name(edge.source as usize),
                name(edge.target as usize),
                edge.weight
            )));
        }
        (graph.set_names(try_collect(states.clone().map(name))?)).map_err(|error| {
            error.reworded(|cause| format!("{cause} as node@layer; rename a layer with @ in it"))
        })?;
        if let Some(sides) = &self.sides {
            graph.set_sides(try_collect(states.map(|state| sides[layers.node(state)]))?)?;
        }
        graph.notes.clone_from(&self.notes);
        graph.note_details.clone_from(&self.note_details);
        let by_node = layers.by_node()?;
        let absent = (0..self.node_count).filter(|&node| by_node.of(node).is_empty());
        if let count @ 1.. = absent.count() {
            graph.add_note(format!(
                "nodes that are in no layer were left out: {count} ({} keeps them)",
                option("fill_layers")
            ));
        }
        graph.layers = Some(Box::new(layers));
        Ok(graph)
    }
}

impl Layers {
    /// The layers' names, in the order that temporal coupling follows. That is numeric order if the
    /// names are numbers or differ only in one, date order if they are dates, and else as given.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The names of the nodes, which keep the numbers that they had without layers.
    pub fn node_names(&self) -> &[String] {
        &self.node_names
    }

    /// A state's layer, as a position in [`Layers::names`].
    ///
    /// # Panics
    /// If there is no such state.
    pub fn layer(&self, state: usize) -> usize {
        self.states[state][0] as usize
    }

    /// A state's node, as a position in [`Layers::node_names`].
    ///
    /// # Panics
    /// If there is no such state.
    pub fn node(&self, state: usize) -> usize {
        self.states[state][1] as usize
    }

    /// The state of a node in a layer, if it has one.
    pub fn state(&self, node: usize, layer: usize) -> Option<usize> {
        let wanted = [u32::try_from(layer).ok()?, u32::try_from(node).ok()?];
        self.states.binary_search(&wanted).ok()
    }

    pub(crate) fn states_of_layer(&self, layer: usize) -> Range<usize> {
        let start = |layer: usize| (self.states).partition_point(|s| (s[0] as usize) < layer);
        start(layer)..start(layer + 1)
    }

    /// Each state's layer.
    pub(crate) fn layers_of_states(&self) -> Result<Vec<u32>> {
        try_collect(self.states.iter().map(|state| state[0]))
    }

    /// Each state's node.
    pub(crate) fn nodes_of_states(&self) -> Result<Vec<u32>> {
        try_collect(self.states.iter().map(|state| state[1]))
    }

    /// The states of each node, by rising layer.
    pub(crate) fn by_node(&self) -> Result<Members> {
        Members::new(&self.nodes_of_states()?, self.node_names.len())
    }

    /// The edges between layers, as they were given. [`Graph::edges`] has those within layers.
    pub(crate) fn couplings(&self) -> &[Edge] {
        &self.couplings
    }

    pub(crate) fn order(&self) -> LayerOrder {
        self.order
    }

    /// Whether every node is in every layer.
    pub(crate) fn is_full(&self) -> bool {
        self.states.len() == self.names.len() * self.node_names.len()
    }

    /// The number of states that only option `fill_layers` added.
    pub(crate) fn filled(&self) -> usize {
        self.filled
    }
}
