//! Grows trees in the way that has been the faster one. Both ways give the same trees.

use super::buckets::Buckets;
use super::lanes::{LANES, VectorTrees};
use super::network::{Branch, Network};
use crate::error::Result;
use crate::run::Control;

/// The slower way is tried again once the faster one has taken this many times as long in all.
const TIME_PER_TRIAL: f64 = 60.0;
/// The weight of the latest time in the running mean.
const SMOOTHING: f64 = 0.2;

pub(super) struct Grower {
    pub buckets: Buckets,
    lanes: Option<VectorTrees>,
    /// The seconds for a tree, of the buckets and of the lanes. It is 0 before the first.
    paces: [f64; 2],
    since_trial: f64,
}

impl Grower {
    pub fn new(node_count: usize, has_lanes: bool) -> Result<Self> {
        Ok(Self {
            buckets: Buckets::new(node_count)?,
            lanes: has_lanes
                .then(|| VectorTrees::new(node_count))
                .transpose()?,
            paces: [0.0; 2],
            since_trial: 0.0,
        })
    }

    /// Hands over the tree of each list of senders, up to [`LANES`]. `false` if it was stopped.
    pub fn grow(
        &mut self,
        network: &Network,
        trees: &[&[u32]],
        control: Control,
        mut visit: impl FnMut(&[u32], &[Branch]) -> Result<()>,
    ) -> Result<bool> {
        let faster = usize::from(self.paces[1] < self.paces[0]);
        let is_trial = self.since_trial > TIME_PER_TRIAL * self.paces[1 - faster] * LANES as f64;
        let way = faster ^ usize::from(is_trial);
        let started = control.elapsed();
        if let Some(lanes) = self.lanes.as_mut().filter(|_| way == 1) {
            let roots = trees.iter().map(|senders| senders[0]);
            if !lanes.grow(network, roots, control) {
                return Ok(false);
            }
            for (lane, senders) in trees.iter().enumerate() {
                visit(senders, lanes.tree(lane))?;
            }
        } else {
            for senders in trees {
                if control.stopped() {
                    return Ok(false);
                }
                visit(senders, self.buckets.grow(network, &senders[..1])?)?;
            }
        }
        let seconds = control.elapsed() - started;
        let is_fresh = is_trial || self.paces[way] == 0.0;
        let weight = if is_fresh { 1.0 } else { SMOOTHING };
        self.paces[way] += weight * (seconds / trees.len() as f64 - self.paces[way]);
        self.since_trial = if is_trial {
            0.0
        } else {
            self.since_trial + seconds
        };
        Ok(true)
    }
}
