//! Sends a proof's demands along its trees again, and adds up the flow.
//!
//! The trees come from the code that the solver used, so each is tested for being a tree of the links.

use std::mem::{replace, take};

use super::meter::Meter;
use super::rejected;
use crate::error::Result;
use crate::flow::trees::{Branch, Carrier, Router};
use crate::flow::{Demands, Paths, Program};
use crate::run::memory::try_filled;

/// About the work of a tree for each link of the network, in the units of [`Meter`].
const WORK_PER_LINK: u64 = 2;

/// Summed over the passes, each times its weight.
pub(super) struct Flow {
    pub on_links: Vec<u128>,
    pub sent: u128,
}

/// What [`replay`] adds to its meter.
pub(super) fn work(paths: &Paths) -> u64 {
    let trees: usize = paths.passes.iter().map(|pass| pass.tree_count()).sum();
    work_of_trees(&paths.program, trees)
}

fn work_of_trees(program: &Program, trees: usize) -> u64 {
    (WORK_PER_LINK * program.links.len() as u64).saturating_mul(trees as u64)
}

/// The paths must be within the format's limits, which rule out overflow.
pub(super) fn replay(paths: &Paths, meter: &Meter) -> Result<Flow> {
    let (program, threads) = (&*paths.program, rayon::current_num_threads());
    let demands = Demands::new(program)?;
    let mut router = Router::new(program, threads, meter.control.memory as f64)?;
    let mut flow = Flow {
        on_links: try_filled(0, program.links.len())?,
        sent: 0,
    };
    for (pass, &weight) in paths.passes.iter().zip(&paths.weights) {
        meter.advance(0)?;
        let copies = pass.copies(program.nodes.len())?;
        let tallies = (0..threads).map(|_| FlowTally::new(program, &demands, &copies));
        let mut tallies = tallies.collect::<Result<Vec<_>>>()?;
        router.begin_pass(pass);
        for batch in pass.trees()?.chunks(pass.batch as usize) {
            // A batch that is cut short has sent less, and the meter then ends the check.
            router.route(program, pass, batch, &mut tallies, meter.control)?;
            meter.advance(work_of_trees(program, batch.len()))?;
        }
        let weighted = |amount: u64| u128::from(weight) * u128::from(amount);
        for tally in tallies {
            flow.sent += weighted(tally.sent);
            for (total, amount) in flow.on_links.iter_mut().zip(tally.flows) {
                *total += weighted(amount);
            }
        }
    }
    Ok(flow)
}

/// What a node and those below it send and take on the current tree.
#[derive(Clone, Copy, Default)]
struct Subtree {
    /// The root's demands of single pairs.
    demanded: u64,
    sends: u32,
    /// 1 more than they take, or 0 for a node that is not on the tree.
    takes_and_one: u32,
}

struct FlowTally<'a> {
    program: &'a Program,
    demands: &'a Demands,
    copies: &'a [u32],
    subtrees: Vec<Subtree>,
    flows: Vec<u64>,
    sent: u64,
}

impl<'a> FlowTally<'a> {
    fn new(program: &'a Program, demands: &'a Demands, copies: &'a [u32]) -> Result<Self> {
        Ok(Self {
            subtrees: try_filled(Subtree::default(), program.nodes.len())?,
            flows: try_filled(0, program.links.len())?,
            sent: 0,
            program,
            demands,
            copies,
        })
    }

    /// Puts the nodes on the tree, and returns what they take in all.
    fn enter(&mut self, root: usize, tree: &[Branch], takes: impl Fn(usize) -> u32) -> Result<u64> {
        let (subtrees, links) = (&mut self.subtrees[..], &self.program.links[..]);
        subtrees[root].takes_and_one = takes(root) + 1;
        let (mut total, mut is_tree) = (u64::from(takes(root)), true);
        for branch in tree {
            let (node, parent) = (branch.node as usize, branch.parent as usize);
            let [a, b] = links[branch.link as usize].map(|end| end as usize);
            is_tree &= (a ^ b == node ^ parent) & ((a == node) | (b == node));
            is_tree &= subtrees[parent].takes_and_one > 0;
            is_tree &= replace(&mut subtrees[node].takes_and_one, takes(node) + 1) == 0;
            total += u64::from(takes(node));
        }
        (is_tree.then_some(total)).ok_or_else(|| rejected("the shortest paths form no tree"))
    }

    /// Sends what one null term demands, and the root's demands of single `pairs`.
    fn send(
        &mut self,
        senders: &[u32],
        tree: &[Branch],
        sends: impl Fn(usize) -> u32,
        takes: impl Fn(usize) -> u32,
        pairs: impl Iterator<Item = (usize, u64)>,
    ) -> Result<()> {
        let root = senders[0] as usize;
        let all_take = self.enter(root, tree, takes)?;
        let mut all_send = 0;
        for &sender in senders {
            let own = &mut self.subtrees[sender as usize];
            if own.takes_and_one > 0 {
                let part = sends(sender as usize) / self.copies[sender as usize];
                own.sends += part;
                all_send += u64::from(part);
                self.sent += u64::from(part) * (all_take - u64::from(own.takes_and_one - 1));
            }
        }
        for (taker, amount) in pairs {
            if self.subtrees[taker].takes_and_one > 0 {
                let part = amount / u64::from(self.copies[root]);
                self.subtrees[taker].demanded += part;
                self.sent += part;
            }
        }
        let (subtrees, flows) = (&mut self.subtrees[..], &mut self.flows[..]);
        for branch in tree.iter().rev() {
            let below = take(&mut subtrees[branch.node as usize]);
            let (sends, takes) = (u64::from(below.sends), u64::from(below.takes_and_one - 1));
            let crossing = sends * (all_take - takes) + (all_send - sends) * takes;
            flows[branch.link as usize] += crossing + below.demanded;
            let parent = &mut subtrees[branch.parent as usize];
            parent.demanded += below.demanded;
            parent.sends += below.sends;
            parent.takes_and_one += below.takes_and_one - 1;
        }
        subtrees[root] = Subtree::default();
        Ok(())
    }
}

impl Carrier for FlowTally<'_> {
    fn carry(&mut self, senders: &[u32], tree: &[Branch]) -> Result<()> {
        let (Program { sends, takes, .. }, demands) = (self.program, self.demands);
        self.send(
            senders,
            tree,
            |node| sends[node],
            |node| takes[node],
            demands.of(senders[0]),
        )?;
        for layer in demands.sending_layers(senders)? {
            let [sends, takes] = [0, 1].map(|side| move |node| demands.in_layer(node, layer)[side]);
            self.send(senders, tree, sends, takes, std::iter::empty())?;
        }
        Ok(())
    }

    fn flows(&self) -> &[u64] {
        &self.flows
    }
}
