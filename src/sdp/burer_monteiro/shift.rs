//! How far a large matrix is from being semidefinite: the least eigenvalue of S·x = λ·Diag(w)·x,
//! by preconditioned conjugate gradients on the Rayleigh quotient.

use rayon::prelude::*;

use super::triangle::{Triangle, tile_bands};
use super::vectors::{add_scaled, dot};
use crate::error::Result;
use crate::linalg::{TILE, Tile, vectorised};
use crate::run::Control;
use crate::run::memory::{try_collect, try_filled};

/// Fewer tiles than this are not worth a thread of their own.
const TILES_PER_TASK: usize = 16;
/// The steps between two tests for an end, and the most of those stretches.
const STRETCH: usize = 25;
const MOST_STRETCHES: usize = 12;
/// The share of its size by which a stretch must lower the value for another to follow.
const SETTLED: f64 = 0.04;

/// S = Diag(`diagonal`) − W, with what scales it. Each vector has one entry for each node.
pub(super) struct Pencil<'a> {
    pub w: &'a Triangle,
    pub diagonal: &'a [f32],
    /// The w of the eigenproblem.
    pub weights: &'a [f32],
    /// About the sizes of S's rows.
    pub strengths: &'a [f32],
}

impl Pencil<'_> {
    fn times(&self, x: &[f32]) -> Result<Vec<f32>> {
        let mut filled_up = try_filled(0.0, self.w.bands * TILE)?;
        filled_up[..x.len()].copy_from_slice(x);
        let product = times(self.w, &filled_up)?;
        try_collect((0..x.len()).map(|i| self.diagonal[i] * x[i] - product[i]))
    }

    fn weighted(&self, x: &[f32], y: &[f32]) -> f64 {
        let terms = x.iter().zip(y).zip(self.weights);
        terms
            .map(|((x, y), weight)| f64::from(x * y * weight))
            .sum()
    }

    /// The least eigenvalue, from above. It moves `x` towards its vector, and ends once a stretch
    /// gains little beside the eigenvalue's size plus `scale`. `None` if it was stopped.
    pub fn least_eigenvalue(
        &self,
        x: &mut [f32],
        scale: f64,
        control: Control,
    ) -> Result<Option<f64>> {
        let mut product = self.times(x)?;
        let (mut direction, mut earlier) = (try_filled(0.0, x.len())?, try_filled(0.0, x.len())?);
        let (mut value, mut before, mut slope) = (f64::INFINITY, f64::INFINITY, f32::INFINITY);
        for step in 1..=MOST_STRETCHES * STRETCH {
            if control.stopped() {
                return Ok(None);
            }
            let inverse = self.weighted(x, x).sqrt().recip() as f32;
            (x.iter_mut().chain(&mut product)).for_each(|entry| *entry *= inverse);
            value = dot(x, &product).into();
            // While the value is positive, it may rest for a while before it finds a lower direction.
            let settled = if value < 0.0 {
                SETTLED * (scale - value)
            } else {
                SETTLED * scale / 5.0
            };
            if step % STRETCH == 0 && std::mem::replace(&mut before, value) - value < settled {
                break;
            }
            let gradient = (0..x.len()).map(|i| product[i] - value as f32 * self.weights[i] * x[i]);
            let gradient = try_collect(gradient)?;
            let descent = try_collect(gradient.iter().zip(self.strengths).map(|(g, s)| -g / s))?;
            // Polak and Ribière's share of the last direction.
            let steepness = -dot(&gradient, &descent);
            let kept = ((steepness + dot(&earlier, &descent)) / slope).max(0.0);
            (direction.iter_mut().zip(&descent)).for_each(|(d, new)| *d = new + kept * *d);
            (earlier, slope) = (gradient, steepness);
            let along = self.weighted(x, &direction) as f32;
            add_scaled(&mut direction, -along, x);
            let (bent, square) = (
                self.times(&direction)?,
                self.weighted(&direction, &direction),
            );
            if !square.is_normal() {
                break;
            }
            // The lower eigenvector of the 2 × 2 problem on x and the direction, by its angle.
            let between = f64::from(dot(&direction, &product)) / square.sqrt();
            let excess = f64::from(dot(&direction, &bent)) / square - value;
            let length = ((0.5 * (-2.0 * between).atan2(excess)).tan() / square.sqrt()) as f32;
            add_scaled(x, length, &direction);
            add_scaled(&mut product, length, &bent);
        }
        Ok(Some(value))
    }
}

/// W·x, from one reading of each tile.
fn times(w: &Triangle, x: &[f32]) -> Result<Vec<f32>> {
    let length = w
        .tiles
        .len()
        .div_ceil(rayon::current_num_threads())
        .max(TILES_PER_TASK);
    let (bands, _) = x.as_chunks::<TILE>();
    let of_share = |(share, tiles): (usize, &[Tile])| {
        let mut sums = try_filled([0.0; TILE], w.bands)?;
        for ((row, column), tile) in (share * length..).map(tile_bands).zip(tiles) {
            vectorised(
                #[inline(always)]
                || {
                    let mut down = sums[row];
                    for (j, entries) in tile.0.iter().enumerate() {
                        add_scaled(&mut down, bands[column][j], entries);
                        sums[column][j] += dot(entries, &bands[row]);
                    }
                    // On the diagonal both give the same sums.
                    sums[row] = down;
                },
            );
        }
        Ok(sums.into_flattened())
    };
    let shares: Vec<Vec<f32>> = w
        .tiles
        .par_chunks(length)
        .enumerate()
        .map(of_share)
        .collect::<Result<_>>()?;
    try_collect((0..x.len()).map(|i| shares.iter().map(|sums| sums[i]).sum()))
}
