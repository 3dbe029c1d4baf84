//! The record of a branch-and-cut search, from which its part of the certificate is made.

use std::ops::Range;
use std::sync::Arc;

use crate::certificate::StepBounds;
use crate::certificate::factor_column::FactorColumn;
use crate::certificate::format::{Dual, Next, Step};
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// What a capacity cut takes besides its entries.
const BYTES_PER_CUT: usize = 32;

#[derive(Default)]
pub(crate) struct ProofTree {
    /// A parent comes before its children.
    nodes: Vec<Node>,
    dual_bytes: usize,
    /// A dual gives way only to bounds that are lower by more than this. In a tree from a
    /// certificate, that keeps rounding errors from making the exact value worse.
    pub doubt: f64,
}

#[derive(Clone)]
pub(super) struct Node {
    pub step: Step,
    /// What the step's own dual proves.
    pub own: f64,
    /// The bound on the partitions that the step's fixed pairs rule out.
    pub ruled_out: f64,
    first_child: usize,
}

impl Node {
    pub fn children(&self) -> Range<usize> {
        self.first_child..self.first_child + self.step.next.child_count()
    }
}

impl ProofTree {
    /// The tree with these steps in preorder. `None` unless they form one. A step that `bounds` has
    /// nothing for proves nothing.
    pub fn of(
        steps: &[Step],
        mut bounds: impl Iterator<Item = StepBounds>,
    ) -> Result<Option<Self>> {
        let mut tree = Self::default();
        tree.reserve(1)?;
        let mut pending = vec![tree.add()];
        for step in steps {
            let Some(node) = pending.pop() else {
                return Ok(None);
            };
            let known = bounds.next();
            let [own, ruled_out] =
                known.map_or([f64::INFINITY; 2], |known| [known.own, known.ruled_out]);
            tree.set(node, step, own, ruled_out)?;
            pending.try_reserve(2)?;
            pending.extend(tree.nodes[node].children().rev());
        }
        Ok(pending.is_empty().then_some(tree))
    }

    /// Puts a step in a node's place, with new leaves for its children.
    fn set(&mut self, node: usize, step: &Step, own: f64, ruled_out: f64) -> Result<()> {
        self.reserve(2)?;
        self.set_next(node, step.next.clone(), ruled_out);
        (0..step.next.child_count()).for_each(|_| _ = self.add());
        self.replace_dual(node, own, step.dual.clone());
        Ok(())
    }

    /// The root is node 0.
    pub(super) fn node(&self, node: usize) -> &Node {
        &self.nodes[node]
    }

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
        self.replace_dual(node, bound, Some(dual)).is_none()
    }

    fn replace_dual(
        &mut self,
        node: usize,
        bound: f64,
        dual: Option<Arc<Dual>>,
    ) -> Option<Arc<Dual>> {
        let node = &mut self.nodes[node];
        node.own = bound;
        self.dual_bytes += dual.as_deref().map_or(0, dual_bytes);
        let earlier = std::mem::replace(&mut node.step.dual, dual);
        self.dual_bytes -= earlier.as_deref().map_or(0, dual_bytes);
        earlier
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

    /// What each node's subtree proves. An infinite one rests on an ancestor.
    pub fn proved(&self) -> Result<Vec<f64>> {
        let mut proved = try_collect(self.nodes.iter().map(|node| node.own))?;
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let children = node.children().map(|child| proved[child]).reduce(f64::max);
            let cases = match node.step.next {
                Next::Fix { .. } => children.map(|child| child.max(node.ruled_out)),
                _ => children,
            };
            proved[index] = cases.map_or(node.own, |cases| cases.min(node.own));
        }
        Ok(proved)
    }

    /// The steps in preorder, without the duals that prove nothing any more.
    pub fn preorder(&self) -> Result<Vec<Step>> {
        let proved = self.proved()?;
        self.steps_without(|node| {
            let is_outdone = |child: usize| proved[child] + self.doubt <= node.own;
            matches!(node.step.next, Next::Branch(_)) && node.children().all(is_outdone)
        })
    }

    /// The steps in preorder, with all their duals.
    pub fn steps(&self) -> Result<Vec<Step>> {
        self.steps_without(|_| false)
    }

    fn steps_without(&self, loses_dual: impl Fn(&Node) -> bool) -> Result<Vec<Step>> {
        let (mut steps, mut pending) = (Vec::new(), vec![0]);
        steps.try_reserve_exact(self.nodes.len())?;
        while let Some(node) = pending.pop().map(|index| &self.nodes[index]) {
            let mut step = node.step.clone();
            step.dual.take_if(|_| loses_dual(node));
            pending.extend(node.children().rev());
            steps.push(step);
        }
        Ok(steps)
    }

    /// The pairs of nodes, its own and the other's, that stand for the same subproblem. A parent
    /// comes before its children.
    fn matches(&self, other: &Self) -> Result<Vec<[usize; 2]>> {
        let (mut matches, mut done) = (vec![[0, 0]], 0);
        while let Some(&[own, theirs]) = matches.get(done) {
            let (own, theirs) = (&self.nodes[own], &other.nodes[theirs]);
            if own.step.next == theirs.step.next {
                matches.try_reserve(2)?;
                matches.extend(
                    own.children()
                        .zip(theirs.children())
                        .map(<[usize; 2]>::from),
                );
            }
            done += 1;
        }
        Ok(matches)
    }

    /// Cuts off the subtrees that `known` has too, so that nobody checks them again.
    pub fn cut_off(&mut self, known: &Self) -> Result<()> {
        let mut is_known = try_filled(false, self.nodes.len())?;
        for &[own, theirs] in self.matches(known)?.iter().rev() {
            let node = &self.nodes[own];
            is_known[own] = node.children().all(|child| is_known[child])
                && node.step == known.nodes[theirs].step;
            if is_known[own] {
                self.set(own, &Step::default(), f64::INFINITY, f64::INFINITY)?;
            }
        }
        Ok(())
    }

    /// Takes from another tree on the same block whatever proves more, or has branched further.
    pub fn graft(&mut self, other: &Self) -> Result<()> {
        let (own_proved, their_proved) = (self.proved()?, other.proved()?);
        for [own, theirs] in self.matches(other)? {
            let (node, rival) = (&self.nodes[own], &other.nodes[theirs]);
            if node.step.next != rival.step.next {
                let is_further =
                    node.step.next == Next::Leaf && their_proved[theirs] <= own_proved[own];
                if is_further || their_proved[theirs] < own_proved[own] {
                    self.copy_subtree(own, other, theirs)?;
                }
            } else if rival.own < node.own && rival.ruled_out <= node.ruled_out {
                self.nodes[own].ruled_out = rival.ruled_out;
                self.replace_dual(own, rival.own, rival.step.dual.clone());
            }
        }
        Ok(())
    }

    fn copy_subtree(&mut self, to: usize, other: &Self, from: usize) -> Result<()> {
        let mut pending = vec![(to, from)];
        while let Some((to, from)) = pending.pop() {
            let source = &other.nodes[from];
            self.set(to, &source.step, source.own, source.ruled_out)?;
            pending.try_reserve(2)?;
            pending.extend(self.nodes[to].children().zip(source.children()));
        }
        Ok(())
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
