//! Runs a pass: grows the trees of a batch side by side, and lets the lengths follow their flow.

use rayon::prelude::*;

use super::grower::Grower;
use super::lanes::{BYTES_PER_NODE, LANES};
use super::lengths::{LENGTH_ONE, Lengths};
use super::network::{Branch, Network};
use crate::error::Result;
use crate::flow::program::{Pass, Program};
use crate::run::Control;
use crate::run::memory::try_collect;

/// The most bytes that the lanes of all threads may take, and the most of the memory.
const MOST_LANE_BYTES: f64 = 6e8;
const LANE_SHARE: f64 = 0.3;
/// A thread gets at least this many trees of a batch.
const LEAST_TREES: usize = 8;

/// Sends the demands along trees. There is one for each thread.
pub(crate) trait Carrier: Send {
    /// Parents come before their children, and the root is the first sender.
    fn carry(&mut self, senders: &[u32], tree: &[Branch]) -> Result<()>;

    /// What it has put on each link during this pass.
    fn flows(&self) -> &[u64];
}

pub(crate) struct Router {
    network: Network,
    lengths: Lengths,
    growers: Vec<Grower>,
}

impl Router {
    /// The links' ends must be nodes.
    pub fn new(program: &Program, threads: usize, bytes: f64) -> Result<Self> {
        let node_count = program.nodes.len();
        let lane_bytes = (BYTES_PER_NODE * node_count * threads) as f64;
        let has_lanes = lane_bytes <= MOST_LANE_BYTES.min(LANE_SHARE * bytes);
        let growers = (0..threads).map(|_| Grower::new(node_count, has_lanes));
        let lengths = Lengths::new(&program.lengths)?;
        let mut network = Network::new(node_count, &program.links)?;
        network.set_lengths(&lengths.coarse);
        Ok(Self {
            growers: growers.collect::<Result<_>>()?,
            network,
            lengths,
        })
    }

    /// The carriers' flows must be 0 by the first batch.
    pub fn begin_pass(&mut self, pass: &Pass) {
        self.lengths.begin_pass(pass.momentum);
        self.network.set_lengths(&self.lengths.coarse);
    }

    /// Routes the next batch of the pass. `false` if it was stopped, after which it is of no use.
    pub fn route(
        &mut self,
        program: &Program,
        pass: &Pass,
        batch: &[&[u32]],
        carriers: &mut [impl Carrier],
        control: Control,
    ) -> Result<bool> {
        assert_eq!(carriers.len(), self.growers.len());
        // Their order changes no flow, and roots that are close share most of the lanes' work.
        let mut batch = try_collect(batch.iter().copied())?;
        batch.sort_unstable_by_key(|senders| senders[0]);
        let parts = batch.par_chunks(batch.len().div_ceil(carriers.len()).max(LEAST_TREES));
        let workers = self.growers.par_iter_mut().zip(&mut *carriers);
        let done = workers.zip(parts).map(|((grower, carrier), part)| {
            for trees in part.chunks(LANES) {
                let carry = |senders: &[u32], tree: &[Branch]| carrier.carry(senders, tree);
                if !grower.grow(&self.network, trees, control, carry)? {
                    return Ok(false);
                }
            }
            Ok(true)
        });
        if done.collect::<Result<Vec<bool>>>()?.contains(&false) {
            return Ok(false);
        }
        let flows: Vec<&[u64]> = carriers.iter().map(Carrier::flows).collect();
        let share = LENGTH_ONE * batch.len() as i64 / pass.tree_count() as i64;
        (self.lengths).follow(&flows, &program.rates, share, pass.step);
        self.network.set_lengths(&self.lengths.coarse);
        Ok(true)
    }

    /// The trees that join each node to the nearest of these roots, with parents first.
    pub fn forest(&mut self, roots: &[u32]) -> Result<&[Branch]> {
        self.growers[0].buckets.grow(&self.network, roots)
    }
}
