//! One thread's sending of the demands along trees.

use std::mem::take;
use std::sync::Arc;

use super::program::{Demands, Program};
use super::trees::{Branch, Carrier};
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// What a node and those below it send and take, in the low and the high half, and what the
/// root's single pairs demand of them.
type Subtree = [u64; 2];
const HALF: u32 = 32;
/// Growing a tree takes about as long as sending so many layers' demands along it.
const SWEEPS_PER_TREE: u64 = 4;

pub(super) struct Sender {
    program: Arc<Program>,
    demands: Arc<Demands>,
    copies: Arc<Vec<u32>>,
    subtrees: Vec<Subtree>,
    flows: Vec<u64>,
    pub sent: u64,
    /// The nodes on all the trees of this pass. A tree counts for more if it carries several layers.
    pub branches: u64,
}

impl Sender {
    pub fn new(program: &Arc<Program>, demands: &Arc<Demands>) -> Result<Self> {
        Ok(Self {
            subtrees: try_filled(Subtree::default(), program.nodes.len())?,
            flows: try_filled(0, program.links.len())?,
            program: program.clone(),
            demands: demands.clone(),
            copies: Arc::default(),
            sent: 0,
            branches: 0,
        })
    }

    /// `copies` says how often each node sends in this pass.
    pub fn begin_pass(&mut self, copies: &Arc<Vec<u32>>) {
        self.copies = copies.clone();
        self.flows.fill(0);
        (self.sent, self.branches) = (0, 0);
    }

    /// Sends what one null term demands, and the root's demands of single `pairs`. A sender or a
    /// taker that is not on the tree is left out, and cleared at the end.
    fn send(
        &mut self,
        senders: &[u32],
        tree: &[Branch],
        sends: impl Fn(usize) -> u32,
        takes: impl Fn(usize) -> u32,
        pairs: &[(usize, u64)],
    ) {
        let (root, subtrees) = (senders[0] as usize, &mut self.subtrees[..]);
        let part = |node: usize| u64::from(sends(node) / self.copies[node]);
        for &(taker, amount) in pairs {
            subtrees[taker][1] += amount / u64::from(self.copies[root]);
        }
        for &sender in senders {
            subtrees[sender as usize][0] += part(sender as usize);
        }
        // The totals matter only where something is sent from below a link.
        let (mut all_send, mut all_take, mut to_self) = (part(root), 0, 0);
        if senders.len() > 1 {
            all_send = 0;
            for node in tree.iter().map(|branch| branch.node as usize).chain([root]) {
                all_send += subtrees[node][0];
                all_take += u64::from(takes(node));
                to_self += subtrees[node][0] * u64::from(takes(node));
            }
            self.sent += all_send * all_take - to_self;
        }
        for branch in tree.iter().rev() {
            let [both, demanded] = take(&mut subtrees[branch.node as usize]);
            let both = both + (u64::from(takes(branch.node as usize)) << HALF);
            let (send, take) = (u64::from(both as u32), both >> HALF);
            let crossing =
                (send.wrapping_mul(all_take.wrapping_sub(take))) + (all_send - send) * take;
            self.flows[branch.link as usize] += crossing + demanded;
            let parent = &mut subtrees[branch.parent as usize];
            *parent = [parent[0] + both, parent[1] + demanded];
        }
        let [both, demanded] = subtrees[root];
        self.sent += demanded
            + if senders.len() > 1 {
                0
            } else {
                all_send * (both >> HALF)
            };
        let takers = pairs.iter().map(|demand| demand.0);
        for node in takers.chain(senders.iter().map(|&sender| sender as usize)) {
            subtrees[node] = Subtree::default();
        }
    }
}

impl Carrier for Sender {
    fn carry(&mut self, senders: &[u32], tree: &[Branch]) -> Result<()> {
        let (program, demands) = (self.program.clone(), self.demands.clone());
        let pairs = try_collect(demands.of(senders[0]))?;
        let Program { sends, takes, .. } = &*program;
        if program.layers.is_none() || !pairs.is_empty() {
            self.send(
                senders,
                tree,
                |node| sends[node],
                |node| takes[node],
                &pairs,
            );
        }
        let layers = demands.sending_layers(senders)?;
        for &layer in &layers {
            let [sends, takes] = [0, 1].map(|side| {
                let demands = &*demands;
                move |node| demands.in_layer(node, layer)[side]
            });
            self.send(senders, tree, sends, takes, &[]);
        }
        let sweeps = layers.len().saturating_sub(1) as u64;
        self.branches += (tree.len() as u64 + 1) * (SWEEPS_PER_TREE + sweeps) / SWEEPS_PER_TREE;
        Ok(())
    }

    fn flows(&self) -> &[u64] {
        &self.flows
    }
}
