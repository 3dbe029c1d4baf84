//! The cuts in the augmented Lagrangian: their penalties, their prices and their terms by tile.
//!
//! A cut reads Σ c·Z_ij ≥ h. Its price is max(0, λ + ρ·(h − Σ c·Z_ij)), and it adds price·c to the
//! Lagrangian's matrix at (i, j). A pair that is apart is the cut −Z_ij ≥ 0.

use rayon::prelude::*;

use super::triangle::{Triangle, tile_number};
use crate::error::Result;
use crate::linalg::{TILE, Tile};
use crate::run::memory::{try_collect, try_filled};
use crate::sdp::cuts::Cut;

/// A cut's penalty is this over the mean crowding of its nodes, which is their cuts' load over
/// their strength. So the penalties give every node about the same curvature, whatever its weight.
const PENALTY: f32 = 4.0;
/// The load that a node counts as having before it has any cut.
const LEAST_LOAD: f32 = 4.0;
/// A multiplier below this share of its penalty is not worth keeping.
const IDLE: f32 = 1e-3;
/// Fewer cuts than this are not worth a thread of their own.
const LEAST_SHARE: usize = 2000;

#[derive(Clone, Copy, Default)]
struct Term {
    /// The cut's place in its share.
    cut: u32,
    /// The pair's place in its tile.
    place: u16,
    coefficient: i16,
}

#[derive(Clone, Copy)]
struct Row {
    /// h, and h less what J/p gives to the left side.
    threshold: f32,
    needed: f32,
    penalty: f32,
    multiplier: f32,
}

/// The cuts that one thread prices.
struct Share {
    rows: Vec<Row>,
    prices: Vec<f32>,
    /// By tile, and where each tile's terms end.
    terms: Vec<Term>,
    ends: Vec<u32>,
}

/// What pricing saw.
pub(super) struct CutSums {
    /// Σ price·h.
    pub constant: f64,
    pub violation: f32,
}

pub(super) struct CutPool {
    /// The pairs that are apart come first. The multipliers are those of the last change.
    cuts: Vec<Cut>,
    apart_count: usize,
    cap: usize,
    shares: Vec<Share>,
    /// How stiffly the penalties hold each node, over its strength.
    pub curvature: Vec<f32>,
}

impl CutPool {
    pub fn new(
        apart: impl Iterator<Item = [u32; 2]>,
        cap: usize,
        strengths: &[f32],
    ) -> Result<Self> {
        let cuts = try_collect(apart.map(|[i, j]| Cut::new([(i, 1), (j, -1)])))?;
        let mut pool = Self {
            apart_count: cuts.len(),
            curvature: try_filled(0.0, strengths.len())?,
            shares: Vec::new(),
            cuts,
            cap,
        };
        pool.add(Vec::new(), strengths)?;
        Ok(pool)
    }

    /// The cuts but for the pairs that are apart, as of the last [`CutPool::drop_idle`].
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts[self.apart_count..]
    }

    /// Each of [`CutPool::cuts`], with its multiplier.
    pub fn with_multipliers(&self) -> impl Iterator<Item = (&Cut, f32)> {
        let multipliers = self
            .shares
            .iter()
            .flat_map(|share| &share.rows)
            .map(|row| row.multiplier);
        self.cuts.iter().zip(multipliers).skip(self.apart_count)
    }

    pub fn term_count(&self) -> usize {
        self.shares.iter().map(|share| share.terms.len()).sum()
    }

    /// Drops the cuts that have no price and next to no multiplier. [`CutPool::add`] must follow.
    pub fn drop_idle(&mut self) {
        let mut rows = self
            .shares
            .iter()
            .flat_map(|share| share.rows.iter().zip(&share.prices))
            .enumerate();
        self.cuts.retain_mut(|cut| {
            rows.next().is_some_and(|(place, (row, &price))| {
                cut.multiplier = row.multiplier.into();
                place < self.apart_count || price > 0.0 || row.multiplier > IDLE * row.penalty
            })
        });
    }

    /// Adds cuts, and sets the penalties anew.
    pub fn add(&mut self, found: Vec<Cut>, strengths: &[f32]) -> Result<()> {
        self.cuts.try_reserve(found.len())?;
        self.cuts.extend(found);
        let length = self
            .cuts
            .len()
            .div_ceil(rayon::current_num_threads())
            .max(LEAST_SHARE);
        let mut crowding = per_node(&self.cuts, length, strengths.len(), |_, cut, sums| {
            let load = load(cut);
            for &(row, b) in cut.entries() {
                sums[row as usize] += load * (b * b) as f32;
            }
        })?;
        for (crowding, strength) in crowding.iter_mut().zip(strengths) {
            *crowding = (*crowding + LEAST_LOAD) / strength;
        }
        let penalty = |cut: &Cut| {
            let each = cut.entries().iter().map(|&(row, _)| crowding[row as usize]);
            PENALTY * cut.entries().len() as f32 / each.sum::<f32>()
        };
        let tile_count = tile_number(strengths.len().div_ceil(TILE), 0);
        self.shares.clear();
        let chunks = self.cuts.par_chunks(length).enumerate();
        let shares = chunks.map(|(share, cuts)| {
            let apart_count = self.apart_count.saturating_sub(share * length);
            let row = |(place, cut): (usize, &Cut)| {
                let threshold = if place < apart_count {
                    0.0
                } else {
                    cut.threshold(self.cap)
                };
                let together: f64 = cut.pairs().map(|pair| pair.2).sum();
                Row {
                    threshold: threshold as f32,
                    needed: (threshold - together / self.cap as f64) as f32,
                    penalty: penalty(cut),
                    multiplier: cut.multiplier as f32,
                }
            };
            Share::new(
                cuts,
                try_collect(cuts.iter().enumerate().map(row))?,
                tile_count,
            )
        });
        self.shares = shares.collect::<Result<_>>()?;
        self.curvature = per_node(&self.cuts, length, strengths.len(), |place, cut, sums| {
            let stiffness = self.shares[place / length].rows[place % length].penalty * load(cut);
            let (width, sum) = (
                width(cut),
                cut.entries().iter().map(|entry| entry.1).sum::<i32>(),
            );
            for &(row, b) in cut.entries() {
                // A node is pulled by those with the other sign, as a star's centre is by its leaves.
                let opposite = (width - (b.signum() * sum) as f32) / 2.0;
                sums[row as usize] += stiffness * (b * b) as f32 * (opposite / 2.0).max(1.0);
            }
        })?;
        for (curvature, strength) in self.curvature.iter_mut().zip(strengths) {
            *curvature /= strength;
        }
        Ok(())
    }

    /// Prices the cuts at X, and moves the multipliers this `step` towards the prices.
    pub fn price(&mut self, x: &Triangle, step: f32) -> CutSums {
        let stretch = 1.0 - 1.0 / self.cap as f32;
        let of_share = |share: &mut Share| {
            let mut sums = std::mem::take(&mut share.prices);
            sums.fill(0.0);
            for (number, tile) in x.tiles.iter().enumerate() {
                for term in share.terms_in(number) {
                    sums[term.cut as usize] +=
                        f32::from(term.coefficient) * tile.entries()[term.place as usize];
                }
            }
            let (mut constant, mut worst) = (0.0, 0.0);
            for (row, price) in share.rows.iter_mut().zip(&mut sums) {
                let violation = row.needed - stretch * *price;
                worst = violation.max(worst);
                *price = (row.multiplier + row.penalty * violation).max(0.0);
                row.multiplier += step * (*price - row.multiplier);
                // A multiplier that decayed on would reach the slow subnormal numbers.
                if row.multiplier < f32::EPSILON * row.penalty {
                    row.multiplier = 0.0;
                }
                constant += f64::from(*price * row.threshold);
            }
            share.prices = sums;
            (constant, worst)
        };
        let sums: Vec<(f64, f32)> = self.shares.par_iter_mut().map(of_share).collect();
        CutSums {
            constant: sums.iter().map(|sums| sums.0).sum(),
            violation: sums.iter().fold(0.0, |worst, sums| sums.1.max(worst)),
        }
    }

    /// Makes the multipliers the prices, and returns Σ price·h.
    pub fn price_at_multipliers(&mut self) -> f64 {
        let mut constant = 0.0;
        for share in &mut self.shares {
            for (row, price) in share.rows.iter().zip(&mut share.prices) {
                *price = row.multiplier;
                constant += f64::from(*price * row.threshold);
            }
        }
        constant
    }

    /// Adds the priced terms to a tile of the Lagrangian's matrix.
    pub fn add_terms(&self, (row, column): (usize, usize), tile: &mut Tile) {
        let entries = tile.entries_mut();
        for share in &self.shares {
            for term in share.terms_in(tile_number(row, column)) {
                entries[term.place as usize] +=
                    f32::from(term.coefficient) * share.prices[term.cut as usize];
            }
        }
        if row == column {
            for j in 0..TILE {
                (j + 1..TILE).for_each(|i| tile.0[i][j] = tile.0[j][i]);
            }
        }
    }
}

/// Σ |b_i|.
fn width(cut: &Cut) -> f32 {
    cut.entries().iter().map(|entry| entry.1.abs()).sum::<i32>() as f32
}

/// How many triangles a cut counts for at each of its nodes.
fn load(cut: &Cut) -> f32 {
    width(cut) / 3.0
}

/// Sums over the cuts for each node, in runs of `length` cuts side by side.
fn per_node(
    cuts: &[Cut],
    length: usize,
    size: usize,
    add: impl Fn(usize, &Cut, &mut [f32]) + Sync,
) -> Result<Vec<f32>> {
    let of_run = |(run, cuts): (usize, &[Cut])| {
        let mut sums = try_filled(0.0, size)?;
        (run * length..)
            .zip(cuts)
            .for_each(|(place, cut)| add(place, cut, &mut sums));
        Ok(sums)
    };
    let runs: Vec<Vec<f32>> = cuts
        .par_chunks(length)
        .enumerate()
        .map(of_run)
        .collect::<Result<_>>()?;
    try_collect((0..size).map(|node| runs.iter().map(|sums| sums[node]).sum()))
}

impl Share {
    fn new(cuts: &[Cut], rows: Vec<Row>, tile_count: usize) -> Result<Self> {
        let tile = |i: usize, j: usize| tile_number(i / TILE, j / TILE);
        let mut ends = try_filled(0u32, tile_count)?;
        for cut in cuts {
            cut.pairs().for_each(|(i, j, _)| ends[tile(i, j)] += 1);
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut terms = try_filled(Term::default(), total as usize)?;
        for (number, cut) in (0..).zip(cuts) {
            cut.pairs().for_each(|(i, j, product)| {
                let end = &mut ends[tile(i, j)];
                terms[*end as usize] = Term {
                    cut: number,
                    place: (j % TILE * TILE + i % TILE) as u16,
                    coefficient: product as i16,
                };
                *end += 1;
            });
        }
        Ok(Self {
            prices: try_filled(0.0, rows.len())?,
            rows,
            terms,
            ends,
        })
    }

    fn terms_in(&self, tile: usize) -> &[Term] {
        let start = tile.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.terms[start as usize..self.ends[tile] as usize]
    }
}
