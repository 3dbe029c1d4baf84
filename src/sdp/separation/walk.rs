//! One tabu search: it changes one entry of b at a time, to lower bᵀZb − least(σ, p) most.

use std::ops::{Range, RangeInclusive};

use fearless_simd::prelude::*;
use rand::RngExt;

use super::Padded;
use super::known::Known;
use crate::error::Result;
use crate::linalg::{Columns, Real};
use crate::run::Random;
use crate::sdp::cuts::least;

/// For how many moves a row that has moved stays as it is.
const TENURES: RangeInclusive<usize> = 2..=4;
/// The largest size of an entry.
const LARGEST: i32 = 2;
/// Added to a move's cost to rule it out.
const BARRED: f32 = 1e9;
/// The columns of [`Walk::table`]: b, Z·b, and `BARRED` for the rows that may not move.
const B: usize = 0;
const PRODUCT: usize = 1;
const TABU: usize = 2;

pub(super) struct Found {
    pub entries: Vec<(u32, i32)>,
    pub fingerprint: i64,
    /// The violation over the square of Σ |b_i|, which is about what the cut costs.
    pub depth: f32,
}

/// How far a walk goes, and what it reports.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub steps: usize,
    /// The least Σ |b_i| of a cut, and its least [`Found::depth`].
    pub narrowest: i32,
    pub least_depth: f32,
    /// The entries of the start may not move.
    pub is_pinned: bool,
    /// A cut's depth falls more slowly with its width, since its cost is small beside the products'.
    pub favours_width: bool,
}

pub(super) struct Walk<'a> {
    z: &'a Padded,
    known: &'a Known,
    /// The most that Σ |b_i| may be.
    widest: usize,
    /// least(σ, p) for each |σ|.
    least: Vec<f32>,
    /// The rows that have moved, the start's first, and how. A prefix of these is a vector.
    trail: Vec<(u32, i32)>,
    table: Columns<f32>,
    /// The rows that may move. Each span is made of whole cache lines.
    spans: Vec<Range<usize>>,
}

/// What is known of b.
#[derive(Clone, Copy, Default)]
struct Totals {
    sum: i32,
    /// Σ |b_i|.
    width: i32,
    /// bᵀZb.
    square: f32,
    fingerprint: i64,
}

impl<'a> Walk<'a> {
    pub fn new(z: &'a Padded, cap: usize, widest: usize, known: &'a Known) -> Result<Self> {
        let mut table = Columns::zeros(z.size, 3)?;
        table.column_mut(TABU)[z.size..].fill(BARRED);
        Ok(Self {
            least: (0..=widest + 1)
                .map(|sum| least(sum as i128, cap) as f32)
                .collect(),
            trail: Vec::new(),
            spans: std::iter::once(0..table.height()).collect(),
            table,
            z,
            known,
            widest,
        })
    }

    /// Lets only these rows move from now on. They rise, and hold the rows of each start.
    pub fn keep_to(&mut self, spans: impl Iterator<Item = Range<usize>>) {
        self.spans.clear();
        for span in spans {
            match self.spans.last_mut().filter(|last| last.end == span.start) {
                Some(last) => last.end = span.end,
                None => self.spans.push(span),
            }
        }
    }

    /// The best vector that the walk meets, by depth, if it is a new cut.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        start: &[(u32, i32)],
        reach: Reach,
        random: &mut Random,
    ) -> Option<Found> {
        let mut totals = Totals::default();
        let [b, product, tabu] = self.table.several_mut(B);
        for (row, _) in self.trail.drain(..) {
            (b[row as usize], tabu[row as usize]) = (0.0, 0.0);
        }
        (self.spans.iter()).for_each(|span| product[span.clone()].fill(0.0));
        for &(row, b) in start {
            let b = b.clamp(-LARGEST, LARGEST);
            if (totals.width + b.abs()) as usize <= self.widest {
                self.change(simd, row as usize, b, &mut totals);
                self.table.column_mut(TABU)[row as usize] =
                    if reach.is_pinned { BARRED } else { 0.0 };
            }
        }
        let (begun, tenure) = (self.trail.len(), random.random_range(TENURES));
        let (mut depth, mut length, mut fingerprint) = (reach.least_depth, 0, 0);
        for step in 0..reach.steps {
            if step > tenure {
                let (freed, _) = self.trail[begun + step - tenure - 1];
                self.table.column_mut(TABU)[freed as usize] = 0.0;
            }
            let Some((row, change)) = self.best_move(simd, totals) else {
                break;
            };
            self.table.column_mut(TABU)[row] = BARRED;
            self.change(simd, row, change, &mut totals);
            let violation = self.least[totals.sum.unsigned_abs() as usize] - totals.square;
            let square = totals.width.pow(2) as f32;
            let new_depth = violation
                / if reach.favours_width {
                    square * (3.0 / totals.width as f32).sqrt()
                } else {
                    square
                };
            if (new_depth > depth)
                & (totals.width >= reach.narrowest)
                & !self.known.contains(totals.fingerprint)
            {
                (depth, length, fingerprint) = (new_depth, self.trail.len(), totals.fingerprint);
            }
        }
        let entries = self.trail[..length].to_vec();
        (length > 0).then_some(Found {
            entries,
            fingerprint,
            depth,
        })
    }

    /// A row, and whether its entry rises or falls by 1.
    #[inline(always)]
    fn best_move<S: Simd>(&self, simd: S, totals: Totals) -> Option<(usize, i32)> {
        let least = |change: i32| self.least[(totals.sum + change).unsigned_abs() as usize];
        // Half the change in bᵀZb − least(σ, p) is ±(Z·b)_i plus one of these.
        let (up, down) = (
            0.5 * (1.0 + least(0) - least(1)),
            0.5 * (1.0 + least(0) - least(-1)),
        );
        let (product, b) = (self.table.column(PRODUCT), self.table.column(B));
        let tabu = self.table.column(TABU);
        // A cost's lowest bits give way to its row, so that the least cost tells its own place.
        let places = product.len().next_power_of_two() as u32 - 1;
        let lanes = S::f32s::LEN;
        let mut best = f32::splat(simd, BARRED);
        let is_full = totals.width as usize >= self.widest;
        // A full b can only shrink: an entry may rise only if it is below this, and so for −b.
        let limit = if is_full { 0.0 } else { LARGEST as f32 };
        let barred = f32::splat(simd, BARRED);
        for span in &self.spans {
            let mut rows = S::u32s::from_fn(simd, |lane| lane as u32) + span.start as u32;
            let vectors = (product[span.clone()].chunks_exact(lanes))
                .zip(b[span.clone()].chunks_exact(lanes))
                .zip(tabu[span.clone()].chunks_exact(lanes));
            for ((product, b), tabu) in vectors {
                let (product, b) = (f32::load(simd, product), f32::load(simd, b));
                let rising = b.simd_lt(limit).select(product + up, barred);
                let falling = b
                    .simd_gt(-limit)
                    .select(f32::splat(simd, down) - product, barred);
                let cost: S::u32s = (rising.min(falling) + f32::load(simd, tabu)).bitcast();
                best = best.min(((cost & !places) | rows).bitcast::<S::f32s>());
                rows += lanes as u32;
            }
        }
        let cost = best.reduce_min();
        let row = (cost.to_bits() & places) as usize;
        if cost >= BARRED / 2.0 || row >= self.z.size {
            return None;
        }
        let prefers_rising = product[row] + up < down - product[row];
        let rises = (b[row] < limit) & (prefers_rising | (b[row] <= -limit));
        Some((row, 2 * i32::from(rises) - 1))
    }

    #[inline(always)]
    fn change<S: Simd>(&mut self, simd: S, row: usize, change: i32, totals: &mut Totals) {
        let ([b, product], factor) = (self.table.several_mut(B), change as f32);
        let before = b[row] as i32;
        b[row] += factor;
        self.trail.push((row as u32, change));
        totals.sum += change;
        totals.width += (before + change).abs() - before.abs();
        totals.square += factor * (2.0 * product[row] + factor);
        totals.fingerprint = self.known.changed(totals.fingerprint, row, change);
        let (lanes, factor) = (S::f32s::LEN, f32::splat(simd, factor));
        for span in &self.spans {
            let entries = self.z.row(row)[span.clone()].chunks_exact(lanes);
            for (sums, entries) in product[span.clone()].chunks_exact_mut(lanes).zip(entries) {
                (f32::load(simd, entries).mul_add(factor, f32::load(simd, sums))).store_slice(sums);
            }
        }
    }
}
