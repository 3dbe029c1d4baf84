//! The subproblems that a tree from a certificate leaves open.

use std::sync::Arc;

use super::branching::Decision;
use super::proof_tree::ProofTree;
use crate::certificate::format::Next;
use crate::error::Result;
use crate::labels::{project, singletons};
use crate::run::memory::try_collect;
use crate::sdp::stored_dual::StoredDual;

/// A subproblem, as the decisions above it define it.
pub(super) struct Leaf {
    /// The row of each node of the block.
    pub rows: Vec<u32>,
    pub size: usize,
    /// The pairs of rows that the decisions keep apart.
    pub apart: Vec<[u32; 2]>,
    /// The dual that proves most about it: its own, or an ancestor's.
    pub dual: Option<StoredDual>,
    /// The lowest bound on the way down to it.
    pub bound: f64,
    /// Its node in the tree, and the steps above that.
    pub node: usize,
    pub depth: usize,
    pub is_below_branch: bool,
}

pub(super) struct OpenLeaves {
    pub leaves: Vec<Leaf>,
    /// The highest bound on all other partitions.
    pub closed: f64,
}

/// The leaves with a bound above `cutoff`, in a block of `size` nodes. `None` if fixed pairs rule
/// out a partition that may be above it, as after a solve with a threshold: no leaf holds that.
pub(super) fn open_leaves(
    tree: &ProofTree,
    size: usize,
    cutoff: f64,
) -> Result<Option<OpenLeaves>> {
    let (proved, mut leaves, mut closed) = (tree.proved()?, Vec::new(), f64::NEG_INFINITY);
    let mut pending = vec![Leaf {
        rows: singletons(size)?,
        apart: Vec::new(),
        dual: None,
        bound: f64::INFINITY,
        node: 0,
        depth: 0,
        is_below_branch: false,
        size,
    }];
    while let Some(mut leaf) = pending.pop() {
        let node = tree.node(leaf.node);
        if proved[leaf.node] <= cutoff {
            closed = closed.max(proved[leaf.node]);
            continue;
        }
        if node.own < leaf.bound {
            leaf.bound = node.own;
            if let Some(dual) = &node.step.dual {
                leaf.dual = Some(StoredDual::new(Arc::clone(dual), leaf.size)?);
            }
        }
        match node.step.next {
            Next::Fix { .. } if node.ruled_out > cutoff => return Ok(None),
            Next::Fix { .. } => closed = closed.max(node.ruled_out),
            Next::Branch(_) => {}
            Next::Leaf => {
                leaves.try_reserve(1)?;
                leaves.push(leaf);
                continue;
            }
        }
        pending.try_reserve(2)?;
        for (decision, child) in Decision::following(&node.step.next)
            .iter()
            .zip(node.children())
        {
            pending.push(leaf.child(decision, child)?);
        }
    }
    Ok(Some(OpenLeaves { leaves, closed }))
}

impl Leaf {
    fn child(&self, decision: &Decision, node: usize) -> Result<Self> {
        let (groups, size) = decision.groups(self.size)?;
        let apart = self.apart.iter().chain(&decision.apart);
        let dual = self.dual.as_ref().map(|dual| dual.contracted(&groups));
        Ok(Self {
            rows: project(&groups, &self.rows)?,
            apart: try_collect(apart.map(|pair| pair.map(|row| groups[row as usize])))?,
            dual: dual.transpose()?,
            bound: self.bound,
            depth: self.depth + 1,
            is_below_branch: self.is_below_branch || decision.is_branch,
            size,
            node,
        })
    }
}
