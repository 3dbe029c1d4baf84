//! An iterate of either solver, and what it says about the relaxation's value.

use crate::error::Result;
use crate::linalg::{Matrix, column, column_mut, copy, zeros};
use crate::sdp::cuts::Cut;

/// The entries of the centre off its diagonal. The centre is the mean of all partitions in two,
/// and it meets every inequality with this much to spare.
const CENTRE: f64 = 0.5;

/// Both matrices have both triangles.
pub(super) struct Point {
    /// Its diagonal is 1 and Z − J/p is semidefinite, but it may violate inequalities.
    pub z: Matrix,
    pub slack: Matrix,
    /// With their multipliers. Those of Z_ij ≥ 0 are left out, since S implies them.
    pub cuts: Vec<Cut>,
}

impl Point {
    /// The paper's X = I, and S = `slack` · I.
    pub fn cold(size: usize, cap: usize, slack: f64) -> Result<Self> {
        let mut point = Self {
            z: zeros(size, size)?,
            slack: zeros(size, size)?,
            cuts: Vec::new(),
        };
        point.z.fill(1.0 / cap as f64);
        point.z.fill_diagonal(1.0);
        point.slack.fill_diagonal(slack);
        Ok(point)
    }

    /// Scales the rows and columns of the semidefinite Z − J/p so that Z's diagonal is 1.
    pub fn new(mut z: Matrix, slack: Matrix, cuts: Vec<Cut>, cap: usize) -> Self {
        let floor = 1.0 / cap as f64;
        let scale = |entry: f64| match entry - floor {
            length if length > 1e-6 => ((1.0 - floor) / length).sqrt(),
            _ => 0.0,
        };
        let scales: Vec<f64> = (0..z.nrows()).map(|i| scale(z[(i, i)])).collect();
        for (j, scale) in scales.iter().enumerate() {
            let entries = column_mut(&mut z, j);
            for (entry, other) in entries.iter_mut().zip(&scales) {
                *entry = floor + (*entry - floor) * (scale * other);
            }
            entries[j] = 1.0;
        }
        Self { z, slack, cuts }
    }

    /// The lower triangle of C = B + S + Σ λ·bbᵀ, off the diagonal. A negative entry is the
    /// multiplier of Z_ij ≥ 0, and a positive one that of Z_ij ≤ 1.
    pub fn reduced(&self, objective: &Matrix) -> Result<Matrix> {
        let mut reduced: Matrix = copy(objective)?;
        reduced += &self.slack;
        for cut in &self.cuts {
            cut.pairs()
                .for_each(|(i, j, product)| reduced[(i, j)] += cut.multiplier * product);
        }
        Ok(reduced)
    }

    /// Moves into S the multipliers of the limits that Z − J/p ⪰ 0 implies, which are Z_ij ≤ 1 and
    /// for p = 2 also Z_ij ≥ 0. ADMM uses these limits, and the interior-point method does not.
    pub fn absorb_implied_limits(&mut self, reduced: &Matrix, cap: usize) {
        for j in 0..reduced.ncols() {
            let below = column(reduced, j).iter().enumerate().skip(j + 1);
            for (i, entry) in below.filter(|pair| cap == 2 || *pair.1 > 0.0) {
                self.slack[(i, i)] += entry.abs();
                self.slack[(j, j)] += entry.abs();
                self.slack[(i, j)] -= entry;
                self.slack[(j, i)] -= entry;
            }
        }
    }

    /// By how much Z meets the cut, in the units of its entries. It is negative if Z violates it.
    pub fn surplus(&self, cut: &Cut, cap: usize) -> f64 {
        let sum: f64 = cut
            .pairs()
            .map(|(i, j, product)| product * self.z[(i, j)])
            .sum();
        sum - cut.threshold(cap)
    }

    /// The value of a feasible point: Z, moved towards the centre until its largest violation is gone.
    pub fn feasible_value(&self, objective: &Matrix, violation: f64) -> f64 {
        let value = objective.dot(&self.z);
        let centre = CENTRE * objective.sum() + (1.0 - CENTRE) * objective.trace();
        value + (centre - value) * violation / (violation + CENTRE)
    }

    /// What Z's violations of Z ≥ 0 and of its cuts add to its value, at the multipliers' prices
    /// plus `surcharge`. At the optimal prices that is no less than what they truly add.
    pub fn price_of_violations(&self, reduced: &Matrix, cap: usize, surcharge: f64) -> f64 {
        let of_cut = |cut: &Cut| (cut.multiplier + surcharge) * (-self.surplus(cut, cap)).max(0.0);
        let of_column = |j: usize| {
            let pairs = column(reduced, j)
                .iter()
                .zip(column(&self.z, j))
                .skip(j + 1);
            pairs
                .map(|(c, z)| ((-c).max(0.0) + surcharge) * (-z).max(0.0))
                .sum::<f64>()
        };
        2.0 * (self
            .cuts
            .iter()
            .map(of_cut)
            .chain((0..self.z.ncols()).map(of_column)))
        .sum::<f64>()
    }
}
