//! Disjoint blocks of the nodes, each with its tree. Together they bound the whole form.

use std::sync::Arc;

use rayon::prelude::*;

use super::low_rank_root::Rest;
use super::tree::{Needs, Rules, Tree};
use super::warm_start::{BlockWarmStart, WarmStart};
use crate::certificate::TreeBounds;
use crate::certificate::format::Block;
use crate::error::Result;
use crate::labels::{members, project, renumber, restrict};
use crate::objective::{Form, accurate_sum, loose_bound};
use crate::run::Control;
use crate::run::memory::{try_collect, try_filled};

/// The trees share this much of the tolerance; the rest is for rounding in their sum.
const SHARED_TOLERANCE: f64 = 0.9;
/// What a batch may cost for each block, so that choosing among many blocks costs little.
const BATCH_COST_PER_BLOCK: f64 = 2e-4;
/// The fewest and the most subproblems for each thread in a batch. The more there are, the less
/// the threads wait for the slowest.
const TURNS_PER_THREAD: [f64; 2] = [2.0, 8.0];
/// Beyond the fewest, a thread's turns may cost this much, and all turns may take this share of the
/// memory that is free.
const LONGEST_BATCH: f64 = 2.0;
const BATCH_MEMORY_SHARE: f64 = 0.25;

pub(crate) struct Cover {
    parts: Vec<Part>,
    /// The bound on everything outside the blocks.
    outside: f64,
    /// What the certificate that it goes on from proves; +∞ without one. Its own proof is no worse.
    inherited: f64,
}

/// The trees of a certificate that the checker has accepted, in a form's nodes and units.
pub(crate) struct Earlier {
    /// Each block's nodes rise.
    pub blocks: Vec<Block>,
    pub bounds: TreeBounds,
    /// The certificate's partition and bound.
    pub labels: Vec<u32>,
    pub bound: f64,
    /// More than the rounding errors in any bound.
    pub doubt: f64,
}

impl Earlier {
    /// The blocks `least`, joined where one of its own holds several. `None` if one of its own holds
    /// only a part of one.
    fn joined(&self, least: &[u32]) -> Result<Option<Vec<u32>>> {
        let mut joined = try_collect(0..least.len() as u32)?;
        let mut sizes = try_filled(0, least.len())?;
        for block in &self.blocks {
            let first = least[block.nodes[0] as usize];
            (block.nodes.iter()).for_each(|&node| joined[least[node as usize] as usize] = first);
        }
        let joined = project(&joined, least)?;
        joined.iter().for_each(|&label| sizes[label as usize] += 1);
        let is_whole = |block: &Block| {
            let label = joined[block.nodes[0] as usize];
            sizes[label as usize] == block.nodes.len()
                && block
                    .nodes
                    .iter()
                    .all(|&node| joined[node as usize] == label)
        };
        Ok(self.blocks.iter().all(is_whole).then_some(joined))
    }
}

struct Part {
    nodes: Vec<u32>,
    tree: Tree,
    spent: f64,
    /// The tree has a partition that the incumbent lacks.
    beats_incumbent: bool,
}

impl Part {
    /// Work goes where the gap is large for what it has cost.
    fn urgency(&self) -> f64 {
        (self.tree.bound() - self.tree.value) / (self.spent + self.tree.turn_cost())
    }
}

impl Cover {
    /// `blocks` labels each node's block, and `labels` is the best partition so far.
    pub fn new(form: &Form, blocks: &[u32], labels: &[u32], rules: Rules) -> Result<Self> {
        let mass = form.mass();
        let part = |nodes: Vec<u32>| {
            let block = form.restrict(&nodes)?;
            let tolerance = rules.tolerance * SHARED_TOLERANCE * (block.mass() / mass).min(1.0);
            let tree = Tree::new(
                block,
                restrict(labels, &nodes)?,
                Rules { tolerance, ..rules },
            )?;
            Ok(Part {
                nodes,
                tree,
                spent: 0.0,
                beats_incumbent: false,
            })
        };
        Ok(Self {
            parts: members(blocks)?
                .into_par_iter()
                .map(part)
                .collect::<Result<_>>()?,
            outside: loose_bound(form, blocks)?,
            inherited: f64::INFINITY,
        })
    }

    /// Goes on from a certificate's trees. None of the blocks `least` may be split. `None` if the
    /// trees cannot lead to a proof.
    pub fn resumed(
        form: &Form,
        least: &[u32],
        earlier: &Earlier,
        rules: Rules,
    ) -> Result<Option<Self>> {
        let Some(blocks) = earlier.joined(least)? else {
            return Ok(None);
        };
        let mut cover = Self::new(form, &blocks, &earlier.labels, rules)?;
        for (block, bounds) in earlier.blocks.iter().zip(&earlier.bounds) {
            if let Some(place) = cover.place_of(&block.nodes)
                && !cover.parts[place]
                    .tree
                    .resume(&block.steps, bounds, earlier.doubt)?
            {
                return Ok(None);
            }
        }
        cover.inherited = earlier.bound;
        Ok(Some(cover))
    }

    /// Keeps one of `count` shares of the open subproblems, counted from 0. They are dealt out back
    /// and forth by falling gap, so that the shares are about equally hard.
    pub fn keep_share(&mut self, share: usize, count: usize) -> Result<()> {
        let gaps = self
            .trees()
            .flat_map(|tree| tree.open_bounds().map(|bound| bound - tree.value));
        let mut order = try_collect(gaps.enumerate())?;
        order.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let mut chosen = try_filled(false, order.len())?;
        for (rank, (place, _)) in order.into_iter().enumerate() {
            let seat = rank % (2 * count);
            chosen[place] = seat.min(2 * count - 1 - seat) == share;
        }
        let mut chosen = chosen.into_iter();
        (self.parts.iter_mut()).for_each(|part| part.tree.keep_only(&mut chosen));
        Ok(())
    }

    /// Leaves all open subproblems to others.
    pub fn keep_none(&mut self) {
        (self.parts.iter_mut()).for_each(|part| part.tree.keep_only(std::iter::empty()));
    }

    fn place_of(&self, nodes: &[u32]) -> Option<usize> {
        let place = (self.parts).binary_search_by_key(&nodes[0], |part| part.nodes[0]);
        place.ok().filter(|&place| self.parts[place].nodes == nodes)
    }

    /// Takes over the work on the blocks that an earlier cover had too.
    pub fn inherit(&mut self, earlier: Self) {
        for part in earlier.parts {
            if let Some(place) = self.place_of(&part.nodes) {
                self.parts[place] = part;
            }
        }
    }

    /// Lets the largest block go on from an earlier solve, if there is one.
    pub fn take_warm_start(
        &mut self,
        warm_start: &Arc<WarmStart>,
        groups: &[u32],
        names: &[u32],
    ) -> Result<()> {
        let largest = self.parts.iter_mut().max_by_key(|part| part.nodes.len());
        if let Some(part) = largest {
            part.tree.warm_start = BlockWarmStart::new(warm_start, &part.nodes, groups, names)?;
        }
        Ok(())
    }

    /// Tells each tree the bound at which it would bring the whole down to `floor`.
    pub fn aim_at(&mut self, floor: f64) {
        let excess = self.bound() - floor;
        (self.parts.iter_mut()).for_each(|part| part.tree.floor = part.tree.bound() - excess);
    }

    fn trees(&self) -> impl Iterator<Item = &Tree> {
        self.parts.iter().map(|part| &part.tree)
    }

    /// At least the value of the proof.
    pub fn bound(&self) -> f64 {
        let terms = || self.trees().map(Tree::bound).chain([self.outside]);
        let error = 4.0 * f64::EPSILON * terms().map(f64::abs).sum::<f64>();
        self.inherited.min(accurate_sum(terms()) + error)
    }

    pub fn is_finished(&self) -> bool {
        self.trees().all(Tree::is_finished)
    }

    pub fn open_count(&self) -> usize {
        self.trees().map(Tree::open_count).sum()
    }

    pub fn cut_count(&self) -> usize {
        self.trees().map(Tree::cut_count).sum()
    }

    pub fn has_stalled(&self) -> bool {
        self.trees().any(Tree::has_stalled)
    }

    /// Why no block should get work, if none should. The cover is not finished.
    pub fn rest(&self) -> Option<Rest> {
        let rests = self.open_trees().map(Tree::rest);
        rests.reduce(|a, b| {
            a.zip(b)
                .map(|(a, b)| if a == b { a } else { Rest::OutOfTime })
        })?
    }

    /// Whether a block is left to the Burer–Monteiro method, which does not branch.
    pub fn has_low_rank_block(&self) -> bool {
        self.trees().any(Tree::is_low_rank)
    }

    fn open_trees(&self) -> impl Iterator<Item = &Tree> {
        self.trees().filter(|tree| !tree.is_finished())
    }

    /// The summed cost that `of` gives each open block's root, and the same with the threads that
    /// stand idle meanwhile.
    fn root_costs(&self, of: fn(&Needs) -> f64) -> [f64; 2] {
        let threads = rayon::current_num_threads() as f64;
        let [total, longest] =
            self.open_trees()
                .map(Tree::needs)
                .fold([0.0, 0.0], |[total, longest], needs| {
                    [
                        total + of(&needs),
                        (of(&needs) * threads / needs.threads).max(longest),
                    ]
                });
        [total, total.max(longest)]
    }

    /// The cost of a first bound on all open blocks, without and with idle threads.
    pub fn first_bound_costs(&self) -> [f64; 2] {
        self.root_costs(|needs| needs.first_bound)
    }

    /// As [`Self::first_bound_costs`], for a good bound.
    pub fn good_bound_costs(&self) -> [f64; 2] {
        self.root_costs(|needs| needs.good_bound)
    }

    /// The bytes that it takes while so many threads work on the roots.
    pub fn peak_memory(&self, threads: usize) -> f64 {
        let needs = || self.open_trees().map(Tree::needs);
        let resting: f64 = needs().map(|needs| needs.resting).sum();
        let working = || needs().map(|needs| needs.peak - needs.resting);
        resting
            + working()
                .sum::<f64>()
                .min(working().fold(0.0, f64::max) * threads as f64)
    }

    /// The bytes that it holds between batches.
    pub fn memory(&self) -> f64 {
        self.trees().map(Tree::memory).sum()
    }

    /// The subproblems that a batch has room for, with so many bytes free.
    fn slots(&self, free_bytes: f64) -> usize {
        let ([fewest, most], threads) = (TURNS_PER_THREAD, rayon::current_num_threads());
        let affordable = self.open_trees().map(|tree| {
            let in_memory = BATCH_MEMORY_SHARE * free_bytes / tree.needs().resting;
            (LONGEST_BATCH / tree.turn_cost()).min(in_memory / threads as f64)
        });
        let useful = if threads > 1 { most } else { fewest };
        threads * affordable.fold(useful, f64::min).max(fewest) as usize
    }

    /// Chooses the blocks and the number of subproblems in each for the next batch.
    pub fn plan_batch(&self, free_bytes: f64) -> Result<Batch> {
        let open = self
            .parts
            .iter()
            .enumerate()
            .filter(|(_, part)| !part.tree.is_finished() && part.tree.rest().is_none());
        let mut order = try_collect(open.map(|(place, part)| (part.urgency(), place)))?;
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let least_cost = BATCH_COST_PER_BLOCK * self.parts.len() as f64;
        let slots = self.slots(free_bytes);
        let mut batch = Batch {
            width: slots.div_ceil(order.len().max(1)),
            places: Vec::new(),
            cost: 0.0,
        };
        let mut longest: f64 = 0.0;
        for (_, place) in order {
            let tree = &self.parts[place].tree;
            batch.places.try_reserve(1)?;
            batch.places.push(place);
            batch.cost += tree.turn_cost() * tree.open_count().min(batch.width) as f64;
            longest = longest.max(tree.turn_cost());
            if batch.cost >= least_cost.max(longest * slots as f64) {
                break;
            }
        }
        batch.places.sort_unstable();
        Ok(batch)
    }

    /// Returns the number of subproblems that were bounded for the first time.
    pub fn advance(&mut self, batch: &Batch, tight: bool, control: Control) -> Result<u64> {
        let parts = self.parts.iter_mut().enumerate();
        let chosen = parts.filter(|(place, _)| batch.places.binary_search(place).is_ok());
        let mut chosen = try_collect(chosen.map(|(_, part)| part))?;
        chosen.sort_by_key(|part| std::cmp::Reverse(part.nodes.len()));
        // The bridge hands out the parts in order, so the longest turns start first.
        let counts = chosen.into_iter().par_bridge().map(|part| {
            let (value, subproblems) = (part.tree.value, part.tree.subproblems);
            part.spent += part.tree.turn_cost();
            part.tree.advance(batch.width, tight, control)?;
            part.beats_incumbent |= part.tree.value > value;
            Ok(part.tree.subproblems - subproblems)
        });
        counts.sum()
    }

    /// Shows the trees a better partition of all the nodes.
    pub fn offer(&mut self, labels: &[u32]) -> Result<()> {
        for part in &mut self.parts {
            let value = part.tree.offer(restrict(labels, &part.nodes)?);
            part.beats_incumbent = value < part.tree.value;
        }
        Ok(())
    }

    /// `labels`, with the partitions that the incumbent lacks in their places.
    pub fn take_partitions(&mut self, labels: &[u32]) -> Result<Option<Vec<u32>>> {
        if !self.parts.iter().any(|part| part.beats_incumbent) {
            return Ok(None);
        }
        let mut labels = try_collect(labels.iter().copied())?;
        let fresh = labels.len() as u32;
        for part in self.parts.iter_mut().filter(|part| part.beats_incumbent) {
            part.beats_incumbent = false;
            for (&node, &label) in part.nodes.iter().zip(&part.tree.labels) {
                labels[node as usize] = fresh + part.nodes[label as usize];
            }
        }
        renumber(&mut labels)?;
        Ok(Some(labels))
    }

    /// The proof's blocks. `names` gives each node's number in the certificate.
    pub fn proof(&self, names: &[u32]) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        for part in &self.parts {
            if let Some(steps) = part.tree.steps()? {
                let nodes = project(names, &part.nodes)?;
                blocks.try_reserve(1)?;
                blocks.push(Block { nodes, steps });
            }
        }
        Ok(blocks)
    }
}

/// The work of one batch.
pub(crate) struct Batch {
    places: Vec<usize>,
    width: usize,
    /// See [`crate::run::cost`].
    pub cost: f64,
}
