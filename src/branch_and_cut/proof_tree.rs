//! The record of a branch-and-cut search, from which its part of the certificate is made.

use std::sync::Arc;

use crate::certificate::factor_column::FactorColumn;
use crate::certificate::format::{Dual, Next, Step};
use crate::error::Result;
use crate::run::memory::try_collect;

/// What a capacity cut takes besides its entries.
const BYTES_PER_CUT: usize = 32;

#[derive(Default)]
pub(super) struct ProofTree {
    /// A parent comes before its children.
    nodes: Vec<Node>,
    dual_bytes: usize,
}

struct Node {
    step: Step,
    /// What the step's own dual proves.
    own: f64,
    /// The bound on the partitions that the step's fixed pairs rule out.
    ruled_out: f64,
    first_child: usize,
}

impl ProofTree {
    /// Makes sure that so many nodes can be added, so that no step is left without its children.
    pub fn reserve(&mut self, count: usize) -> Result<()> {
        Ok(self.nodes.try_reserve(count)?)
    }

    /// Adds a leaf that proves nothing yet, and returns its number.
    pub fn add(&mut self) -> usize {
        self.nodes.push(Node {
            step: Step::default(),
            own: f64::INFINITY,
            ruled_out: f64::INFINITY,
            first_child: 0,
        });
        self.nodes.len() - 1
    }

    /// Gives a node a dual that proves `bound`. `true` if it is its first.
    pub fn set_dual(&mut self, node: usize, bound: f64, dual: Arc<Dual>) -> bool {
        let node = &mut self.nodes[node];
        node.own = bound;
        self.dual_bytes += dual_bytes(&dual);
        let earlier = node.step.dual.replace(dual);
        self.dual_bytes -= earlier.as_deref().map_or(0, dual_bytes);
        earlier.is_none()
    }

    /// Records that no partition agrees with a node's decisions.
    pub fn set_empty(&mut self, node: usize) {
        self.nodes[node].own = f64::NEG_INFINITY;
    }

    /// Records what follows a node. Its children are the next to be added.
    pub fn set_next(&mut self, node: usize, next: Next, ruled_out: f64) {
        let first_child = self.nodes.len();
        let node = &mut self.nodes[node];
        (node.step.next, node.ruled_out, node.first_child) = (next, ruled_out, first_child);
    }

    pub fn memory(&self) -> f64 {
        (self.dual_bytes + self.nodes.len() * size_of::<Node>()) as f64
    }

    /// The steps in preorder, without the duals that prove nothing any more.
    pub fn preorder(&self) -> Result<Vec<Step>> {
        // What each subtree proves; an infinite one rests on an ancestor.
        let mut proved = try_collect(self.nodes.iter().map(|node| node.own))?;
        let mut steps = try_collect(self.nodes.iter().map(|node| node.step.clone()))?;
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let Next::Branch(_) = node.step.next {
                let children = proved[node.first_child].max(proved[node.first_child + 1]);
                if children <= node.own {
                    (proved[index], steps[index].dual) = (children, None);
                }
            } else if let Next::Fix { .. } = node.step.next {
                proved[index] = node.own.min(proved[node.first_child].max(node.ruled_out));
            }
        }
        let (mut preorder, mut pending) = (Vec::new(), vec![0]);
        preorder.try_reserve_exact(steps.len())?;
        while let Some(index) = pending.pop() {
            let first = self.nodes[index].first_child;
            match steps[index].next {
                Next::Leaf => {}
                Next::Branch(_) => pending.extend([first + 1, first]),
                Next::Fix { .. } => pending.push(first),
            }
            preorder.push(std::mem::take(&mut steps[index]));
        }
        Ok(preorder)
    }
}

fn dual_bytes(dual: &Dual) -> usize {
    let factor: usize = dual.factor.iter().map(FactorColumn::bytes).sum();
    let on_sizes = dual.sizes.iter().map(|sizes| {
        let cuts = sizes
            .cuts
            .iter()
            .map(|cut| size_of_val(&cut.1[..]) + BYTES_PER_CUT);
        size_of_val(&sizes.multipliers[..]) + cuts.sum::<usize>()
    });
    // Lists that grew by doubling are up to half empty.
    factor
        + on_sizes.sum::<usize>()
        + 2 * (size_of_val(&dual.multipliers[..]) + size_of_val(&dual.cut_entries[..]))
}
