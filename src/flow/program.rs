//! Who sends what to whom, and in which order. `docs/certificates.md` defines every field.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// A flow along shortest paths. A unit of it is worth its pass's weight times 2^`exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Paths {
    pub program: Arc<Program>,
    pub passes: Vec<Arc<Pass>>,
    pub weights: Vec<u64>,
    pub exponent: i32,
}

/// The network and the demands. Nodes are numbered by their place in `nodes`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Program {
    pub nodes: Vec<u32>,
    /// In one pass, i may send `sends[i]` · `takes[j]` to j.
    pub sends: Vec<u32>,
    pub takes: Vec<u32>,
    /// Further amounts for single pairs, as (sender, taker, amount).
    pub demands: Vec<(u32, u32, u64)>,
    pub links: Vec<[u32; 2]>,
    /// What turns a link's flow into its load: about the reciprocal of its capacity.
    pub rates: Vec<u64>,
    /// Of each link, at the start.
    pub lengths: Vec<u32>,
}

/// One sending of the demands.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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

/// The demands of single pairs, by sender.
pub(crate) struct Demands(Vec<(u32, u32, u64)>);

impl Demands {
    pub fn new(program: &Program) -> Result<Self> {
        let mut demands = try_collect(program.demands.iter().copied())?;
        demands.sort_unstable();
        Ok(Self(demands))
    }

    /// A sender's takers, with their amounts.
    pub fn of(&self, sender: u32) -> impl Iterator<Item = (usize, u64)> {
        let later = self.0[self.0.partition_point(|demand| demand.0 < sender)..].iter();
        let own = later.take_while(move |demand| demand.0 == sender);
        own.map(|&(_, taker, amount)| (taker as usize, amount))
    }
}
