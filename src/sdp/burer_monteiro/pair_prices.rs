//! The prices of Z ≥ 0, in the one pass over the tiles that turns X into the Lagrangian's matrix W.

use rayon::prelude::*;

use super::cut_pool::CutPool;
use super::scaled::Scaled;
use super::triangle::{Triangle, copies, sum_of_tile};
use super::vectors::dot;
use crate::linalg::{TILE, Tile, vectorised};

/// What the pass saw, in the solver's units and off the diagonal.
#[derive(Clone, Copy, Default)]
pub(super) struct PairSums {
    /// ⟨B, X⟩.
    pub inner: f64,
    /// The sum of W.
    pub total: f64,
    /// The least entry of X, or 0.
    pub least: f32,
}

/// Overwrites X with W, and moves `multipliers`, which hold B + N, this `step` towards their prices.
/// The cuts are priced already.
pub(super) fn price_pairs(
    x: &mut Triangle,
    multipliers: &mut Triangle,
    scaled: &Scaled,
    cuts: &CutPool,
    cap: usize,
    penalty: f32,
    step: f32,
) -> PairSums {
    let (lowest, spread) = (-1.0 / (cap - 1) as f32, penalty / scaled.size() as f32);
    let (strengths, _) = scaled.strengths.as_chunks::<TILE>();
    let of_tile = |bands: (usize, usize), w: &mut Tile, multipliers: &mut Tile, b: &Tile| {
        let (rows, columns) = (&strengths[bands.0], &strengths[bands.1]);
        let mut least = [0.0; TILE];
        let inner = vectorised(
            #[inline(always)]
            || {
                let inner = dot(b.entries(), w.entries());
                for (j, strength) in columns.iter().enumerate() {
                    let (w, multipliers, b) = (&mut w.0[j], &mut multipliers.0[j], &b.0[j]);
                    for i in 0..TILE {
                        least[i] = -larger(-least[i], -w[i]);
                        // A pair that repels strongly needs a large multiplier, and soon.
                        let penalty = larger(spread * strength * rows[i], -b[i]);
                        w[i] = larger(multipliers[i] - penalty * (w[i] - lowest), b[i]);
                        let moved = multipliers[i] + step * (w[i] - multipliers[i]);
                        // A multiplier that decayed on would reach the slow subnormal numbers.
                        let is_idle = moved - b[i] <= f32::EPSILON * penalty;
                        multipliers[i] = if is_idle { b[i] } else { moved };
                    }
                }
                inner
            },
        );
        cuts.add_terms(bands, w);
        PairSums {
            inner: copies(bands) * f64::from(inner),
            total: sum_of_tile(bands, w),
            least: least.into_iter().fold(0.0, f32::min),
        }
    };
    let tiles = (x.par_tiles_mut().zip(&mut multipliers.tiles)).zip(&scaled.matrix.tiles);
    let sums = tiles.map(|(((bands, w), multipliers), b)| of_tile(bands, w, multipliers, b));
    // Adding in the tiles' order keeps runs equal.
    let add = |sum: PairSums, part: &PairSums| PairSums {
        inner: sum.inner + part.inner,
        total: sum.total + part.total,
        least: sum.least.min(part.least),
    };
    sums.collect::<Vec<_>>()
        .iter()
        .fold(PairSums::default(), add)
}

/// Unlike `f32::max`, this is one vector instruction.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
