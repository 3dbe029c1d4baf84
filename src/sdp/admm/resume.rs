//! A start from the iterate and the cuts of a similar problem, or from a stored dual.

use super::Admm;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::run::Control;
use crate::sdp::cuts::{self, Cut};
use crate::sdp::problem::{Problem, group_sums};
use crate::sdp::stored_dual::StoredDual;

/// The dual part has further to go than the primal one, and a lower penalty moves it faster.
const KEPT_PENALTY: f64 = 0.6;

/// The rounds of separation that cuts from another method count for.
const EARLIER_SEPARATIONS: usize = 5;

/// The iterations that find a Z for a stored dual, and the penalty after them, over the natural one.
const RECOVERY_ITERATIONS: usize = 20;
const RECOVERED_LEVEL: f64 = 2.0;

impl Admm {
    /// Starts from another method's Z, S and cuts, with this multiple of the natural penalty.
    pub fn from_iterate(
        problem: Problem,
        z: &Matrix,
        slack: &Matrix,
        cuts: Vec<Cut>,
        level: f64,
    ) -> Result<Self> {
        let mut admm = Self::blank(problem, cuts::distinct(cuts), &[])?;
        admm.separations = if admm.cuts.is_empty() {
            0
        } else {
            EARLIER_SEPARATIONS
        };
        admm.penalty *= level;
        admm.set_iterate(|i, j| z[(i, j)], slack);
        Ok(admm)
    }

    /// Starts from a dual that has seen so many rounds of separation. A certificate holds no Z, so
    /// that is found again, from the partition with these labels.
    pub fn from_dual(
        problem: Problem,
        dual: &StoredDual,
        labels: &[u32],
        separations: usize,
        control: Control,
    ) -> Result<Self> {
        let cuts = dual.cuts(&problem)?;
        let (on_sizes, slack) = (
            dual.size_multipliers(&problem)?,
            dual.slack(problem.size())?,
        );
        let mut first = Self::blank(problem, cuts.clone(), &on_sizes)?;
        first.set_iterate(|i, j| f64::from(labels[i] == labels[j]), &slack);
        for _ in 0..RECOVERY_ITERATIONS {
            first.iterate(1, control)?;
        }
        let z: Matrix = first.primal()?;
        let mut admm = Self::blank(first.problem, cuts, &on_sizes)?;
        admm.penalty *= RECOVERED_LEVEL;
        admm.separations = separations;
        admm.set_iterate(|i, j| z[(i, j)], &slack);
        Ok(admm)
    }

    /// A solver for `problem`. `back` gives each of its rows one of this solver's, and `forth`
    /// goes the other way. Both matrices stay semidefinite under such maps.
    pub fn resumed(&self, problem: Problem, back: &[u32], forth: &[u32]) -> Result<Self> {
        let size = problem.size();
        let mut next = Self::blank(problem, cuts::contract(&self.cuts, forth), &[])?;
        let primal: Matrix = self.primal()?;
        let slack = group_sums(&self.slack()?, forth, size)?;
        next.penalty = KEPT_PENALTY * self.penalty * next.natural_penalty / self.natural_penalty;
        next.set_iterate(|i, j| primal[(back[i] as usize, back[j] as usize)], &slack);
        Ok(next)
    }

    /// Makes Z and S these, at the current penalty.
    pub(super) fn set_iterate(&mut self, primal: impl Fn(usize, usize) -> f64, slack: &Matrix) {
        let (size, floor) = (self.problem.size(), self.floor());
        for j in 0..size {
            for i in j..size {
                let weight = self.scales[i] * self.scales[j];
                let positive = weight * (primal(i, j) - floor);
                self.positive[(i, j)] = positive;
                self.state[(i, j)] = positive - slack[(i, j)] / (self.penalty * weight);
            }
        }
    }
}
