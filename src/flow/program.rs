//! Who sends what to whom, and in which order. `docs/certificates.md` defines every field.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};

use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// A flow along shortest paths. A unit of it is worth its pass's weight times 2^`exponent`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Paths {
    pub program: Arc<Program>,
    pub passes: Vec<Arc<Pass>>,
    pub weights: Vec<u64>,
    pub exponent: i32,
}

/// The network and the demands. Nodes are numbered by their place in `nodes`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Program {
    pub nodes: Vec<u32>,
    /// In one pass, i may send `sends[i]` · `takes[j]` to j.
    pub sends: Vec<u32>,
    pub takes: Vec<u32>,
    /// In a network of layers, the same for each layer's null term, as (node, sends, takes).
    #[serde(
        default,
        deserialize_with = "stated",
        skip_serializing_if = "Option::is_none"
    )]
    pub layers: Option<Vec<Vec<(u32, u32, u32)>>>,
    /// Further amounts for single pairs, as (sender, taker, amount).
    pub demands: Vec<(u32, u32, u64)>,
    pub links: Vec<[u32; 2]>,
    /// What turns a link's flow into its load: about the reciprocal of its capacity.
    pub rates: Vec<u64>,
    /// Of each link, at the start.
    pub lengths: Vec<u32>,
}

/// Reads a field that may be left out, but may not be `null`.
fn stated<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> std::result::Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}

/// One sending of the demands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pass {
    pub momentum: u16,
    pub step: u16,
    /// The trees between two changes of the lengths.
    pub batch: u32,
    /// The senders of one tree after another. Each tree's first is its root.
    pub senders: Vec<u32>,
    /// The number of senders on each tree. Empty if each has one.
    pub sizes: Vec<u32>,
}

impl Pass {
    pub fn tree_count(&self) -> usize {
        match self.sizes.len() {
            0 => self.senders.len(),
            count => count,
        }
    }

    /// The senders of each tree.
    pub fn trees(&self) -> Result<Vec<&[u32]>> {
        let mut rest = &self.senders[..];
        let size = |tree: usize| self.sizes.get(tree).map_or(1, |&size| size as usize);
        try_collect((0..self.tree_count()).map_while(|tree| rest.split_off(..size(tree))))
    }

    /// How often each node is a sender.
    pub fn copies(&self, node_count: usize) -> Result<Vec<u32>> {
        let mut copies = try_filled(0, node_count)?;
        for &sender in &self.senders {
            copies[sender as usize] += 1;
        }
        Ok(copies)
    }
}

/// The demands of single pairs and of the layers, by node.
pub(crate) struct Demands {
    pairs: Vec<(u32, u32, u64)>,
    /// Where each node's entries start in `shares`.
    starts: Vec<usize>,
    shares: Vec<LayerShare>,
}

/// What a node sends and takes in one layer.
#[derive(Clone, Copy)]
pub(crate) struct LayerShare {
    pub layer: u32,
    pub sends: u32,
    pub takes: u32,
}

impl Demands {
    /// The layers must name nodes of the program.
    pub fn new(program: &Program) -> Result<Self> {
        let mut pairs = try_collect(program.demands.iter().copied())?;
        pairs.sort_unstable();
        let layers = (0..).zip(program.layers.iter().flatten());
        let mut shares = try_collect(layers.flat_map(|(layer, members)| {
            (members.iter()).map(move |&(node, sends, takes)| {
                (
                    node,
                    LayerShare {
                        layer,
                        sends,
                        takes,
                    },
                )
            })
        }))?;
        shares.sort_unstable_by_key(|(node, share)| (*node, share.layer));
        let start = |node: usize| shares.partition_point(|share| (share.0 as usize) < node);
        Ok(Self {
            starts: try_collect((0..=program.nodes.len()).map(start))?,
            shares: try_collect(shares.iter().map(|share| share.1))?,
            pairs,
        })
    }

    /// A sender's takers, with their amounts.
    pub fn of(&self, sender: u32) -> impl Iterator<Item = (usize, u64)> {
        let later = self.pairs[self.pairs.partition_point(|demand| demand.0 < sender)..].iter();
        let own = later.take_while(move |demand| demand.0 == sender);
        own.map(|&(_, taker, amount)| (taker as usize, amount))
    }

    /// A node's shares, by rising layer.
    #[inline]
    pub fn in_layers(&self, node: usize) -> &[LayerShare] {
        &self.shares[self.starts[node]..self.starts[node + 1]]
    }

    /// What a node sends and takes in one layer.
    #[inline]
    pub fn in_layer(&self, node: usize, layer: u32) -> [u32; 2] {
        let shares = self.in_layers(node);
        let place = shares.binary_search_by_key(&layer, |share| share.layer);
        place.map_or([0; 2], |place| [shares[place].sends, shares[place].takes])
    }

    /// The layers in which any of these nodes sends, each once.
    pub fn sending_layers(&self, senders: &[u32]) -> Result<Vec<u32>> {
        let shares = senders
            .iter()
            .flat_map(|&node| self.in_layers(node as usize));
        let mut layers = try_collect(
            shares
                .filter(|share| share.sends > 0)
                .map(|share| share.layer),
        )?;
        layers.sort_unstable();
        layers.dedup();
        Ok(layers)
    }
}
