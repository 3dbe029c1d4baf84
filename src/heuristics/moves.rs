//! A partition of one level, and moves of single nodes.

use std::collections::VecDeque;

use rand::RngExt;

use super::level::Level;
use super::null_totals::NullTotals;
use super::penalties::Load;
use super::worker::Worker;
use crate::error::Result;
use crate::labels::singletons;
use crate::run::memory::try_filled;

/// The most communities that a node tries without a link to them. It keeps a sweep linear.
const UNLINKED_CANDIDATES: usize = 48;

/// Where a node would best go, if it had to leave its community.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub target: u32,
    /// The change in value; −∞ if there is nowhere to go.
    pub gain: f64,
}

/// A partition with the totals that price a move.
pub(super) struct Communities<'a> {
    pub level: &'a Level,
    pub labels: &'a mut [u32],
    cap: usize,
    totals: NullTotals<'a>,
    sizes: Vec<u32>,
    /// Empty unless the level has penalties.
    loads: Vec<Load>,
    /// The nodes that the communities have too many or too few.
    misfits: u32,
    /// All labels, with the `count` that are in use first.
    roster: Vec<u32>,
    /// Where each label is in `roster`.
    places: Vec<u32>,
    count: usize,
}

impl<'a> Communities<'a> {
    pub fn new(level: &'a Level, cap: usize, labels: &'a mut [u32]) -> Result<Self> {
        let node_count = level.node_count();
        let mut communities = Self {
            level,
            labels,
            cap: cap.min(node_count),
            totals: NullTotals::new(&level.null)?,
            sizes: try_filled(0, node_count)?,
            loads: try_filled(
                Load::default(),
                level.penalties.as_ref().map_or(0, |_| node_count),
            )?,
            misfits: 0,
            roster: singletons(node_count)?,
            places: singletons(node_count)?,
            count: 0,
        };
        for node in 0..node_count {
            communities.enter(node, communities.labels[node]);
        }
        Ok(communities)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn size(&self, label: u32) -> usize {
        self.sizes[label as usize] as usize
    }

    pub fn is_alone(&self, node: usize) -> bool {
        self.sizes[self.labels[node] as usize] == 1
    }

    /// Whether every community has a size that is allowed.
    pub fn all_fit(&self) -> bool {
        self.misfits == 0
    }

    /// What the node adds, or would add, to the penalty of a community.
    #[inline]
    fn penalty(&self, node: usize, label: u32) -> f64 {
        let Some(penalties) = &self.level.penalties else {
            return 0.0;
        };
        let load = self.loads[label as usize];
        match label == self.labels[node] {
            true => penalties.of_joining(node, load.minus(penalties.loads[node])),
            false => penalties.of_joining(node, load),
        }
    }

    fn change_load(&mut self, node: usize, label: u32, change: fn(Load, Load) -> Load) {
        if let Some(penalties) = &self.level.penalties {
            let load = &mut self.loads[label as usize];
            self.misfits -= penalties.misfits(*load);
            *load = change(*load, penalties.loads[node]);
            self.misfits += penalties.misfits(*load);
        }
    }

    /// A label that is not in use, if the cap allows one more.
    pub fn vacancy(&self) -> Option<u32> {
        (self.count < self.cap).then(|| self.roster[self.count])
    }

    pub fn best_move(&self, node: usize, worker: &mut Worker) -> Move {
        let (level, home) = (self.level, self.labels[node]);
        let tally = &mut worker.tally;
        tally.extend((level.row(node)).map(|(other, weight)| (self.labels[other], weight)));
        worker.work += 1 + level.neighbours(node).len() as u64;

        let pull = self.totals.pull(node);
        worker.work += pull.further_shares() * tally.len() as u64;
        let affinity = |label: u32, links: f64| {
            links + self.totals.between(&pull, label) - 0.5 * self.penalty(node, label)
        };
        let keep_better = |best: (u32, f64), (label, links): (u32, f64)| {
            let offer = affinity(label, links);
            if offer > best.1 && label != home {
                (label, offer)
            } else {
                best
            }
        };
        let staying = affinity(home, tally.get(home)) - pull.on_itself();
        let mut best = match self.vacancy() {
            Some(label) if !self.is_alone(node) => (label, 0.0 - 0.5 * self.penalty(node, label)),
            _ => (home, f64::NEG_INFINITY),
        };
        best = tally.entries().fold(best, keep_better);
        // Without attraction, a community with no link offers at most 0, as an empty one does.
        let lacks_nodes =
            !self.all_fit() && (level.penalties.as_ref()).is_some_and(|all| all.have_least_size());
        if level.attracts || lacks_nodes || (best.1 < 0.0 && self.count >= self.cap) {
            let tried = self.count.min(UNLINKED_CANDIDATES);
            let first = worker.random.random_range(0..self.count);
            let (before, after) = self.roster[..self.count].split_at(first);
            let labels = after.iter().chain(before).take(tried);
            best = (labels.map(|&label| (label, tally.get(label)))).fold(best, keep_better);
            worker.work += tried as u64;
        }
        tally.clear();
        Move {
            target: best.0,
            gain: 2.0 * (best.1 - staying),
        }
    }

    /// The change in value if a node went to another community.
    pub fn price(&self, node: usize, target: u32) -> f64 {
        let (level, home) = (self.level, self.labels[node]);
        let change = |(other, weight): (usize, f64)| {
            let label = self.labels[other];
            weight * f64::from(i8::from(label == target) - i8::from(label == home))
        };
        let links: f64 = level.row(node).map(change).sum();
        let penalty = self.penalty(node, target) - self.penalty(node, home);
        2.0 * (links + self.totals.of_move(node, home, target)) - penalty
    }

    pub fn relocate(&mut self, node: usize, target: u32) {
        let home = self.labels[node];
        self.sizes[home as usize] -= 1;
        self.change_load(node, home, Load::minus);
        let is_last = self.sizes[home as usize] == 0;
        self.totals.subtract(node, home, is_last);
        if is_last {
            self.count -= 1;
            self.place_at_border(home);
        }
        self.enter(node, target);
    }

    /// Moves the waiting nodes while that gains, and returns the gain.
    pub fn settle(
        &mut self,
        queue: &mut Queue,
        worker: &mut Worker,
        mut on_move: impl FnMut(usize),
    ) -> f64 {
        let mut total = 0.0;
        while !worker.stopped()
            && let Some(node) = queue.pop()
        {
            let Move { target, gain } = self.best_move(node, worker);
            if gain > self.level.tolerance {
                self.relocate(node, target);
                self.wake_neighbours(node, queue);
                on_move(node);
                total += gain;
            }
        }
        total
    }

    /// Queues the neighbours that may want to move now that `node` has.
    pub fn wake_neighbours(&self, node: usize, queue: &mut Queue) {
        for (other, weight) in self.level.row(node) {
            if self.labels[other] != self.labels[node] || weight < 0.0 || !self.all_fit() {
                queue.push(other);
            }
        }
    }

    fn enter(&mut self, node: usize, label: u32) {
        if self.sizes[label as usize] == 0 {
            self.place_at_border(label);
            self.count += 1;
        }
        self.labels[node] = label;
        self.sizes[label as usize] += 1;
        self.change_load(node, label, Load::plus);
        self.totals.add(node, label);
    }

    /// Puts a label right after those that are in use.
    fn place_at_border(&mut self, label: u32) {
        let (place, displaced) = (self.places[label as usize], self.roster[self.count]);
        self.roster.swap(place as usize, self.count);
        self.places.swap(label as usize, displaced as usize);
    }
}

/// Nodes that wait for a turn, each at most once.
pub(super) struct Queue {
    nodes: VecDeque<u32>,
    waiting: Vec<bool>,
}

impl Queue {
    pub fn empty(node_count: usize) -> Result<Self> {
        let mut nodes = VecDeque::new();
        nodes.try_reserve_exact(node_count)?;
        let waiting = try_filled(false, node_count)?;
        Ok(Self { nodes, waiting })
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.iter().map(|&node| node as usize)
    }

    /// All nodes, in random order.
    pub fn full(node_count: usize, worker: &mut Worker) -> Result<Self> {
        Ok(Self {
            nodes: worker.random_order(node_count)?.into(),
            waiting: try_filled(true, node_count)?,
        })
    }

    pub fn push(&mut self, node: usize) {
        if !std::mem::replace(&mut self.waiting[node], true) {
            self.nodes.push_back(node as u32);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let node = self.nodes.pop_front()? as usize;
        self.waiting[node] = false;
        Some(node)
    }
}
