//! Simulated annealing on a table of gains, for graphs whose whole matrix is small or given.
//!
//! The table holds each node's affinity to each community. A move rewrites two of its rows, and a
//! proposal reads no link at all, so a vector of nodes is tried at once.

use fearless_simd::{dispatch, f32x16, prelude::*, u32x16};
use rand::RngExt;
use rand_distr::Exp1;

use super::level::Level;
use super::null_totals::NullTotals;
use super::worker::Worker;
use crate::error::Result;
use crate::labels::renumber;
use crate::linalg::simd_level;
use crate::run::memory::{try_collect, try_filled};

const LANES: usize = 16;
/// Any graph of at most this many nodes gets a table.
const SMALL: usize = 1000;
/// A larger graph gets a table if at least one pair in this many has a link.
const PAIRS_PER_LINK: usize = 8;
/// The share of the nodes that move for the worse in a sweep, at the start and at the end. The
/// temperature follows these, since the scale of the weights says little about it.
const FIRST_SHARE: std::ops::Range<f32> = 0.02..0.12;
const LAST_SHARE: f32 = 0.004;
/// A loss below this share of the temperature is a move on a plateau.
const LEAST_LOSS: f32 = 0.01;
/// The most that the temperature changes in a sweep.
const ADJUSTMENT: f32 = 0.03;
/// The random losses that are drawn for each node, and then read from random places.
const DRAWS_PER_NODE: usize = 8;
/// The operations on vectors that take as long as a unit of the search's work.
const VECTORS_PER_WORK: usize = 12;

type Lanes = [f32; LANES];

/// B off the diagonal, over its largest entry, with each row filled up to whole vectors.
pub(super) struct Dense {
    width: usize,
    entries: Vec<Lanes>,
}

impl Dense {
    /// `None` if the level is too large for its links, or has constraints.
    pub fn new(level: &Level) -> Result<Option<Self>> {
        let count = level.node_count();
        let fits = count <= SMALL || count * count <= PAIRS_PER_LINK * level.link_count();
        if !fits || level.is_constrained() {
            return Ok(None);
        }
        let mut row = try_filled(0.0, count)?;
        let singletons = NullTotals::of_singletons(&level.null)?;
        let fill = |node: usize, row: &mut [f64]| {
            let pull = singletons.pull(node);
            for (other, entry) in (0..).zip(row.iter_mut()) {
                *entry = singletons.between(&pull, other);
            }
            (level.row(node)).for_each(|(other, weight)| row[other] += weight);
            row[node] = 0.0;
        };
        let mut largest = f64::MIN_POSITIVE;
        for node in 0..count {
            fill(node, &mut row);
            largest = row.iter().fold(largest, |a, entry| a.max(entry.abs()));
        }
        let width = count.div_ceil(LANES);
        let mut entries = try_filled([0.0; LANES], count * width)?;
        for node in 0..count {
            fill(node, &mut row);
            let pairs = entries[node * width..].as_flattened_mut().iter_mut();
            (pairs.zip(&row)).for_each(|(to, from)| *to = (from / largest) as f32);
        }
        Ok(Some(Self { width, entries }))
    }

    /// Anneals a partition that is within the cap, and leaves the best one of the second half.
    pub fn anneal(
        &self,
        cap: usize,
        labels: &mut [u32],
        sweeps: u32,
        worker: &mut Worker,
    ) -> Result<()> {
        let mut table = Table::new(self, cap, labels)?;
        let (nodes, padded) = (labels.len() as f32, self.width * LANES);
        let draws = (0..(DRAWS_PER_NODE + 1) * padded).map(|_| worker.random.sample(Exp1));
        let draws: Vec<f32> = try_collect(draws)?;
        let first_share = worker.random.random_range(FIRST_SHARE);
        let mut temperature = table.first_temperature(first_share)?;
        let mut best = f64::NEG_INFINITY;
        for sweep in 0..sweeps {
            table.keep_vacancy()?;
            let draws = &draws[worker.random.random_range(0..DRAWS_PER_NODE * padded)..];
            let losses = dispatch!(simd_level(), simd => table.sweep(simd, temperature, draws));
            let progress = sweep as f32 / sweeps as f32;
            let wanted = nodes * (first_share + progress * (LAST_SHARE - first_share));
            let excess = (losses as f32 - wanted) / wanted.max(2.0);
            temperature *= 1.0 - ADJUSTMENT * excess.min(1.0);
            if progress >= 0.5 && table.value > best {
                best = table.value;
                labels.copy_from_slice(&table.labels.as_flattened()[..labels.len()]);
            }
            worker.work += 1 + (std::mem::take(&mut table.vectors) / VECTORS_PER_WORK) as u64;
            if worker.stopped() {
                break;
            }
        }
        Ok(())
    }
}

struct Table<'a> {
    dense: &'a Dense,
    node_count: usize,
    cap: usize,
    labels: Vec<[u32; LANES]>,
    sizes: Vec<u32>,
    /// Row c has each node's summed entries with the members of community c.
    affinities: Vec<Lanes>,
    /// The summed gains of all moves.
    value: f64,
    /// The operations on vectors that are not yet counted as work.
    vectors: usize,
}

impl<'a> Table<'a> {
    fn new(dense: &'a Dense, cap: usize, labels: &mut [u32]) -> Result<Self> {
        let count = renumber(labels)?;
        let mut table = Self {
            dense,
            node_count: labels.len(),
            cap: cap.min(labels.len()),
            labels: try_filled([0; LANES], dense.width)?,
            sizes: try_filled(0, count)?,
            affinities: try_filled([0.0; LANES], count * dense.width)?,
            value: 0.0,
            vectors: 0,
        };
        for (node, &label) in labels.iter().enumerate() {
            table.enter(node, label);
        }
        Ok(table)
    }

    /// The loss that this share of the nodes' best moves stay within, among those that lose.
    fn first_temperature(&mut self, share: f32) -> Result<f32> {
        self.keep_vacancy()?;
        let gains = (0..self.dense.width).flat_map(
            |block| dispatch!(simd_level(), simd => self.best_moves(simd, block).0.to_array()),
        );
        let losses = gains.take(self.node_count).map(|gain| -gain);
        let mut losses = try_collect(losses.filter(|&loss| loss > 0.0 && loss.is_finite()))?;
        losses.sort_unstable_by(f32::total_cmp);
        let place = (share * losses.len() as f32) as usize;
        Ok(losses.get(place).copied().unwrap_or(0.0))
    }

    /// Keeps one empty row if the cap allows it, and no more, since every row costs time.
    fn keep_vacancy(&mut self) -> Result<()> {
        let width = self.dense.width;
        while let Some(empty) = self.sizes.iter().position(|&size| size == 0) {
            let last = self.sizes.len() - 1;
            if empty == last {
                return Ok(());
            }
            self.sizes.swap_remove(empty);
            self.affinities.copy_within(last * width.., empty * width);
            self.affinities.truncate(last * width);
            let labels = self.labels.as_flattened_mut()[..self.node_count].iter_mut();
            labels.for_each(|label| {
                *label = if *label == last as u32 {
                    empty as u32
                } else {
                    *label
                }
            });
        }
        if self.sizes.len() < self.cap {
            self.sizes.try_reserve(1)?;
            self.sizes.push(0);
            self.affinities.try_reserve(width)?;
            (self.affinities).resize(self.sizes.len() * width, [0.0; LANES]);
        }
        Ok(())
    }

    /// Gives each node its best move if that loses less than its draw times the temperature.
    /// Returns the number of moves that lost.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, temperature: f32, draws: &[f32]) -> usize {
        let mut losses = 0;
        for (block, draws) in (0..self.dense.width).zip(draws.as_chunks::<LANES>().0) {
            let lanes = LANES.min(self.node_count - block * LANES);
            let mut untried = (1 << lanes) - 1;
            let allowed = f32x16::load_array_ref(simd, draws) * -temperature;
            loop {
                let (gains, targets) = self.best_moves(simd, block);
                self.vectors += 2 * self.sizes.len() + LANES;
                let taken = gains.simd_gt(allowed).to_bitmask();
                if taken & untried == 0 {
                    break;
                }
                let lane = (taken & untried).trailing_zeros() as usize;
                untried &= !1 << lane;
                self.relocate(block * LANES + lane, targets[lane]);
                self.value += f64::from(gains[lane]);
                losses += usize::from(gains[lane] < -LEAST_LOSS * temperature);
            }
        }
        losses
    }

    /// For each node of a block, half the gain of its best move, and where that leads.
    #[inline(always)]
    fn best_moves<S: Simd>(&self, simd: S, block: usize) -> (f32x16<S>, u32x16<S>) {
        let homes = u32x16::load_array(simd, self.labels[block]);
        let none = f32x16::splat(simd, f32::NEG_INFINITY);
        let (mut staying, mut best, mut targets) = (f32x16::splat(simd, 0.0), none, homes);
        for label in 0..self.sizes.len() {
            let offers = &self.affinities[label * self.dense.width + block];
            let (offers, label) = (
                f32x16::load_array_ref(simd, offers),
                u32x16::splat(simd, label as u32),
            );
            let is_home = homes.simd_eq(label);
            staying = is_home.select(offers, staying);
            let offers = is_home.select(none, offers);
            targets = offers.simd_gt(best).select(label, targets);
            best = best.max(offers);
        }
        (best - staying, targets)
    }

    #[inline(always)]
    fn relocate(&mut self, node: usize, target: u32) {
        let home = self.labels.as_flattened()[node];
        self.sizes[home as usize] -= 1;
        self.add_row(node, home, -1.0);
        self.enter(node, target);
    }

    #[inline(always)]
    fn enter(&mut self, node: usize, label: u32) {
        self.labels.as_flattened_mut()[node] = label;
        self.sizes[label as usize] += 1;
        self.add_row(node, label, 1.0);
    }

    #[inline(always)]
    fn add_row(&mut self, node: usize, label: u32, sign: f32) {
        let width = self.dense.width;
        let sums = self.affinities[label as usize * width..][..width].as_flattened_mut();
        let row = self.dense.entries[node * width..][..width].as_flattened();
        (sums.iter_mut().zip(row)).for_each(|(sum, entry)| *sum += sign * entry);
        self.vectors += width;
    }
}
