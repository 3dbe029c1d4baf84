//! An open subproblem between its turns, from the time that it is made until it has a solver.

use std::sync::Arc;

use super::branching::Decision;
use super::low_rank_root::LowRankRoot;
use super::open_leaves::Leaf;
use super::subproblem::{Report, Subproblem, Task, resting_memory};
use crate::error::Result;
use crate::run::Control;

pub(super) struct Open {
    /// Its node in the proof's tree.
    pub node: usize,
    pub depth: usize,
    pub bound: f64,
    pub state: State,
}

pub(super) enum State {
    Root,
    /// A leaf of a certificate's tree, and the bound that a new dual of its own has to be below.
    Stored(Box<Leaf>, f64),
    LowRank(Box<LowRankRoot>),
    /// The child of a large subproblem that has fixed these pairs together.
    AfterLowRank(Box<LowRankRoot>, Vec<[u32; 2]>),
    Waiting(Arc<Subproblem>, Decision),
    Running(Box<Subproblem>),
}

impl Open {
    pub fn cut_count(&self) -> usize {
        match &self.state {
            State::Waiting(parent, _) => parent.cut_count(),
            State::Running(subproblem) => subproblem.cut_count(),
            State::LowRank(root) | State::AfterLowRank(root, _) => root.descent().cut_count(),
            State::Root | State::Stored(..) => 0,
        }
    }

    /// The bytes that it holds, besides the `proof_bytes` of its tree.
    pub fn memory(&self, proof_bytes: f64) -> f64 {
        match &self.state {
            State::Root => 0.0,
            State::Stored(leaf, _) => {
                (2 * size_of_val(&leaf.rows[..]) + size_of_val(&leaf.apart[..])) as f64
            }
            State::Waiting(parent, _) => {
                resting_memory(parent.size()) / Arc::strong_count(parent) as f64
            }
            State::Running(subproblem) => resting_memory(subproblem.size()),
            // Its estimate has room for its proofs.
            State::LowRank(root) | State::AfterLowRank(root, _) => {
                (root.descent().peak_memory() - proof_bytes).max(0.0)
            }
        }
    }

    /// One turn. `labels` is the incumbent. `None` if the subproblem holds no partition.
    pub fn work(
        &mut self,
        task: &Task,
        labels: &[u32],
        seed: u64,
        control: Control,
    ) -> Result<Option<Report>> {
        let seed = seed.wrapping_add(self.node as u64);
        let subproblem = match &mut self.state {
            State::Running(subproblem) => return subproblem.work(task, control).map(Some),
            _ if control.stopped() => return Ok(Some(Report::default())),
            State::Root => Some(Subproblem::root(task, labels, seed)?),
            State::Stored(leaf, proved) => {
                Subproblem::restored(task, leaf, *proved, labels, seed, control)?
            }
            State::LowRank(root) => match root.handed_over(task, seed)? {
                None => return root.work(task, control).map(Some),
                subproblem => subproblem,
            },
            State::AfterLowRank(parent, together) => {
                if let Some(child) = parent.child(together, task, labels, control)? {
                    self.state = State::LowRank(Box::new(child));
                }
                return self.work(task, labels, seed, control);
            }
            State::Waiting(parent, decision) => parent.child(decision, seed)?,
        };
        let Some(subproblem) = subproblem else {
            return Ok(None);
        };
        self.state = State::Running(Box::new(subproblem));
        self.work(task, labels, seed, control)
    }
}
