//! The polytope's limits on the size of each row's community.

use super::pair::{Pair, UNUSED, into_box};
use crate::sdp::sizes::RowSizes;

/// A step is doubled at most this often. The safe one is far too short, since it counts on all
/// pairs to move, and most stay at an end of the box.
const MOST_DOUBLINGS: usize = 5;

pub(super) struct SizeRows {
    limits: RowSizes,
    /// The number of each pair among the polytope's, as a symmetric matrix.
    numbers: Vec<u32>,
}

impl SizeRows {
    /// `numbers` has the lower triangle.
    pub fn new(limits: RowSizes, mut numbers: Vec<u32>) -> Self {
        let size = limits.sizes.len();
        for j in 0..size {
            (j + 1..size).for_each(|i| numbers[j + i * size] = numbers[i + j * size]);
        }
        Self { limits, numbers }
    }

    /// Σ μ·(limit − s).
    pub fn constant(&self, multipliers: &[f64]) -> f64 {
        let terms = multipliers.iter().enumerate();
        terms.map(|(row, &mu)| mu * self.limits.room(row, mu)).sum()
    }

    /// One step of dual ascent for each row, which never passes the best multiplier.
    pub fn sweep(&self, pairs: &mut [Pair], multipliers: &mut [f64], penalty: f64) {
        let size = multipliers.len();
        // For each partner of a row: its size, its entry of Z, and how a unit of μ lowers that.
        let mut partners: Vec<[f64; 3]> = Vec::with_capacity(size);
        for (row, multiplier) in multipliers.iter_mut().enumerate() {
            let numbers = self.numbers[row * size..][..size]
                .iter()
                .zip(&self.limits.sizes);
            let numbers = numbers.filter(|entry| *entry.0 != UNUSED);
            partners.clear();
            partners.extend(numbers.clone().map(|(&number, &size)| {
                let (pair, size) = (pairs[number as usize], f64::from(size));
                [size, pair.free, size * pair.mobility / penalty]
            }));
            let step = self.step(row, *multiplier, &partners, penalty);
            if step != 0.0 {
                *multiplier += step;
                for ((&number, _), [_, _, rate]) in numbers.zip(&partners) {
                    pairs[number as usize].free -= step * rate;
                }
            }
        }
    }

    fn step(&self, row: usize, multiplier: f64, partners: &[[f64; 3]], penalty: f64) -> f64 {
        let filled = |step: f64| -> f64 {
            let terms = partners
                .iter()
                .map(|[size, free, rate]| size * into_box(free - step * rate));
            terms.sum()
        };
        let now = filled(0.0);
        // At zero, the multiplier sets out towards whichever limit is broken.
        let side = match multiplier {
            0.0 if now > self.limits.room(row, 1.0) => 1.0,
            0.0 if now < self.limits.room(row, -1.0) => -1.0,
            0.0 => return 0.0,
            _ => multiplier.signum(),
        };
        let room = self.limits.room(row, side);
        let slope: f64 = partners.iter().map(|[size, _, rate]| size * rate).sum();
        // A row that is apart from all others can still be too small, which ends the branch.
        let mut step = (now - room) * if slope > 0.0 { slope.recip() } else { penalty };
        for _ in 0..MOST_DOUBLINGS {
            if (filled(2.0 * step) - room) * step <= 0.0 {
                break;
            }
            step *= 2.0;
        }
        if (multiplier + step) * side > 0.0 {
            step
        } else {
            -multiplier
        }
    }
}
