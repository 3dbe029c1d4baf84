//! Whether any partition meets the constraints, by backtracking. It is colouring and bin packing
//! at once, so it works within a budget.

use std::collections::{BinaryHeap, HashMap, HashSet};

use crate::error::Result;
use crate::objective::Limits;
use crate::run::Control;
use crate::run::memory::{try_collect, try_filled};

const NOWHERE: u32 = u32::MAX;
/// The most sizes of communities that are remembered from dead ends, all together.
const MOST_REMEMBERED: usize = 1 << 22;
/// The work that may go into making a conflict shorter, and into each try at that.
const SHORTENING_WORK: u64 = 20_000_000;
const TRY_WORK: u64 = 100_000;
/// The work between two looks at the clock. A first try ends before the first look.
const WORK_PER_CLOCK_READING: u64 = 1 << 20;

pub(crate) enum Outcome<Labels = Vec<u32>> {
    Found(Labels),
    /// The constraints on these nodes cannot all hold.
    Conflict(Vec<u32>),
    Undecided,
}

/// Only the nodes that a constraint names are placed one by one. The others fill up at the end.
pub(super) struct Packing<'a> {
    limits: &'a Limits,
    control: Control<'a>,
    node_total: u64,
    least_size: u32,
    most_size: u32,
    fewest_communities: usize,
    most_communities: usize,
    labels: Vec<u32>,
    loads: Vec<u32>,
    /// The nodes that the open communities need: each its load, or the least size.
    claimed: u64,
    work: u64,
}

impl<'a> Packing<'a> {
    /// The number of nodes must suit the sizes and the cap.
    pub fn new(limits: &'a Limits, cap: usize, control: Control<'a>) -> Result<Self> {
        let node_total: u32 = limits.sizes.iter().sum();
        let (least_size, most_size) =
            (limits.communities).map_or((1, node_total), |sizes| (sizes.least, sizes.most));
        let mut loads = Vec::new();
        loads.try_reserve_exact(limits.sizes.len())?;
        Ok(Self {
            node_total: node_total.into(),
            fewest_communities: node_total.div_ceil(most_size) as usize,
            most_communities: cap.min((node_total / least_size) as usize),
            labels: try_filled(NOWHERE, limits.sizes.len())?,
            claimed: 0,
            work: 0,
            limits,
            control,
            least_size,
            most_size,
            loads,
        })
    }

    /// It gives up at the first dead end after `effort` work.
    pub fn search(&mut self, effort: u64) -> Result<Outcome> {
        let limits = self.limits;
        let named = |&node: &usize| limits.sizes[node] > 1 || self.has_rivals(node);
        let nodes = try_collect(
            (0..limits.sizes.len())
                .filter(named)
                .map(|node| node as u32),
        )?;
        let (order, parts) = self.order(&nodes)?;
        let mut conflict = match self.place(&order, effort)? {
            Outcome::Found(()) => return self.fill().map(Outcome::Found),
            Outcome::Conflict(nodes) => Some(nodes),
            Outcome::Undecided => None,
        };
        // Backtracking from a conflict in one part would try all arrangements of those before it.
        for part in parts.windows(2).map(|ends| &order[ends[0]..ends[1]]) {
            if conflict.is_none() {
                conflict = self.conflict(part, effort / parts.len() as u64)?;
            }
        }
        match conflict {
            Some(nodes) => self.shortened(nodes).map(Outcome::Conflict),
            None => Ok(Outcome::Undecided),
        }
    }

    fn has_rivals(&self, node: usize) -> bool {
        self.limits.fixed[node] || self.limits.apart_from(node).len() > 0
    }

    /// Fixed nodes first, then always the node that is apart from most of those before it, and the
    /// large before the small. Also where the parts begin and end that no pair connects.
    fn order(&self, nodes: &[u32]) -> Result<(Vec<u32>, Vec<usize>)> {
        let limits = self.limits;
        let urgency = |node: u32, earlier: usize| {
            let at = node as usize;
            (
                limits.fixed[at],
                earlier,
                limits.apart_from(at).len(),
                limits.sizes[at],
                node,
            )
        };
        let mut earlier = HashMap::new();
        earlier.try_reserve(nodes.len())?;
        earlier.extend(nodes.iter().map(|&node| (node, 0)));
        let mut waiting =
            BinaryHeap::from(try_collect(nodes.iter().map(|&node| urgency(node, 0)))?);
        let (mut order, mut parts) = (Vec::new(), vec![0]);
        order.try_reserve_exact(nodes.len())?;
        while let Some((fixed, count, .., node)) = waiting.pop() {
            if earlier.remove(&node).is_none() {
                continue;
            }
            if !fixed && count == 0 {
                parts.try_reserve(1)?;
                parts.push(order.len());
            }
            order.push(node);
            for other in limits.apart_from(node as usize).map(|other| other as u32) {
                if let Some(count) = earlier.get_mut(&other) {
                    *count += 1;
                    waiting.try_reserve(1)?;
                    waiting.push(urgency(other, *count));
                }
            }
        }
        parts.push(order.len());
        Ok((order, parts))
    }

    /// Places these nodes alone. On success they stay in place.
    fn place(&mut self, order: &[u32], effort: u64) -> Result<Outcome<()>> {
        // From here on only the loads matter, so a dead end can be recognised.
        let unrivalled = (order.iter())
            .rposition(|&node| self.has_rivals(node as usize))
            .map_or(0, |last| last + 1);
        let (mut dead_ends, mut remembered) = (HashSet::new(), 0);
        let mut tried = try_filled(0, order.len() + 1)?;
        let (mut depth, mut deepest) = (0, 0);
        let (end, mut next_reading) = (
            self.work.saturating_add(effort),
            self.work + WORK_PER_CLOCK_READING,
        );
        while depth < order.len() {
            let known = tried[depth] == 0
                && !dead_ends.is_empty()
                && dead_ends.contains(&self.state(depth)?);
            if !known && self.enter_next(order[depth] as usize, depth, &mut tried[depth]) {
                depth += 1;
                tried[depth] = 0;
                deepest = deepest.max(depth);
                continue;
            }
            if depth == 0 {
                return try_collect(order[..=deepest].iter().copied()).map(Outcome::Conflict);
            }
            if depth >= unrivalled && remembered < MOST_REMEMBERED {
                remembered += self.loads.len() + 1;
                dead_ends.try_reserve(1)?;
                dead_ends.insert(self.state(depth)?);
            }
            let reads_clock = self.work > next_reading;
            if self.work > end || (reads_clock && self.control.stopped()) {
                self.clear(&order[..depth]);
                return Ok(Outcome::Undecided);
            }
            if reads_clock {
                next_reading = self.work + WORK_PER_CLOCK_READING;
            }
            depth -= 1;
            self.leave(order[depth] as usize);
        }
        Ok(Outcome::Found(()))
    }

    fn state(&mut self, depth: usize) -> Result<(usize, Vec<u32>)> {
        self.work += self.loads.len() as u64;
        let mut loads = try_collect(self.loads.iter().copied())?;
        loads.sort_unstable();
        Ok((depth, loads))
    }

    /// Puts a node into the next community that takes it: a new one first, and then each open one,
    /// from a start that moves on with the depth, so that they fill evenly.
    fn enter_next(&mut self, node: usize, depth: usize, tried: &mut usize) -> bool {
        let open = self.loads.len();
        let choices = if self.limits.fixed[node] { 1 } else { open + 1 };
        while *tried < choices {
            let label = if *tried == 0 {
                open
            } else {
                (depth + *tried) % open
            };
            *tried += 1;
            if self.enter(node, label) {
                return true;
            }
        }
        false
    }

    fn enter(&mut self, node: usize, label: usize) -> bool {
        let mut rivals = self.limits.apart_from(node);
        self.work += 1 + rivals.len() as u64;
        let before = self.loads.get(label).copied().unwrap_or(0);
        let (after, open) = (
            before + self.limits.sizes[node],
            self.loads.len().max(label + 1),
        );
        let claimed = self.claimed + self.claim(after) - self.claim(before);
        let unopened = self.fewest_communities.saturating_sub(open) as u64;
        let fits = after <= self.most_size
            && open <= self.most_communities
            && claimed + unopened * u64::from(self.least_size) <= self.node_total
            && rivals.all(|other| self.labels[other] as usize != label);
        if fits {
            self.loads.resize(open, 0);
            (self.loads[label], self.labels[node], self.claimed) = (after, label as u32, claimed);
        }
        fits
    }

    fn claim(&self, load: u32) -> u64 {
        if load == 0 {
            0
        } else {
            load.max(self.least_size).into()
        }
    }

    /// Takes out the node that was placed last.
    fn leave(&mut self, node: usize) {
        let label = std::mem::replace(&mut self.labels[node], NOWHERE) as usize;
        let (before, after) = (
            self.loads[label],
            self.loads[label] - self.limits.sizes[node],
        );
        self.claimed -= self.claim(before) - self.claim(after);
        self.loads[label] = after;
        if after == 0 {
            self.loads.pop();
        }
    }

    fn clear(&mut self, placed: &[u32]) {
        placed
            .iter()
            .rev()
            .for_each(|&node| self.leave(node as usize));
    }

    /// The conflict among these nodes alone, if one shows within `effort`.
    fn conflict(&mut self, order: &[u32], effort: u64) -> Result<Option<Vec<u32>>> {
        match self.place(order, effort)? {
            Outcome::Conflict(nodes) => return Ok(Some(nodes)),
            Outcome::Found(()) => self.clear(order),
            Outcome::Undecided => {}
        }
        Ok(None)
    }

    /// Drops ever shorter runs of nodes from a conflict, wherever it stays one.
    fn shortened(&mut self, mut nodes: Vec<u32>) -> Result<Vec<u32>> {
        let end = self.work + SHORTENING_WORK;
        let mut run = nodes.len();
        while run > 1 {
            run = run.div_ceil(2);
            let mut start = 0;
            while start < nodes.len() && self.work < end && !self.control.stopped() {
                let dropped = &nodes[start..nodes.len().min(start + run)];
                let kept = nodes[..start].iter().chain(&nodes[start + dropped.len()..]);
                let kept = try_collect(kept.copied())?;
                self.work += kept.len() as u64;
                match self.conflict(&self.order(&kept)?.0, TRY_WORK)? {
                    Some(_) => nodes = kept,
                    None => start += run,
                }
            }
        }
        nodes.sort_unstable();
        Ok(nodes)
    }

    /// Brings each community up to the least size with the other nodes, and then to the greatest.
    fn fill(&mut self) -> Result<Vec<u32>> {
        self.loads
            .resize(self.loads.len().max(self.fewest_communities), 0);
        let mut labels = try_collect(self.labels.iter().copied())?;
        let mut unplaced = labels.iter_mut().filter(|label| **label == NOWHERE);
        for size in [self.least_size, self.most_size] {
            for (community, load) in (0..).zip(&mut self.loads) {
                for label in unplaced.by_ref().take(size.saturating_sub(*load) as usize) {
                    (*label, *load) = (community, *load + 1);
                }
            }
        }
        Ok(labels)
    }
}
