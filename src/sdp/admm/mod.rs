//! ADMM, as Douglas–Rachford splitting between the semidefinite cone and the polytope.
//!
//! With row scales d and w_ij = d_i·d_j, the whole iterate is one matrix M and the cuts'
//! multipliers. M's positive part P gives Z = P/w + J/p, and the rest gives the dual's
//! semidefinite matrix S = ρ·w·(P − M), where ρ is the penalty.

mod cone;
mod pair;
mod penalty;
mod polytope;
mod resume;
mod size_rows;
#[cfg(test)]
mod tests;

use super::certify::Certified;
use super::cuts::{self, Cut};
use super::problem::{Problem, group_sums};
use super::separation::{Family, capacities, separate};
use super::size_dual::certify_with_sizes;
use crate::error::Result;
use crate::linalg::{Matrix, Real, column, column_mut, mirror_lower, vectorised, zeros};
use crate::run::memory::try_collect;
use crate::run::{Control, Random};
use cone::{Accuracy, Cone};
use pair::into_box;
use polytope::Polytope;

/// Over-relaxation of each step, which must be below 2.
const RELAXATION: f64 = 1.8;
/// A row's scale is its weight to this power.
const SCALING: f64 = 0.25;
/// No row counts as lighter than this share of the mean weight.
const LIGHTEST_ROW: f64 = 1e-3;
/// The most iterations between exact projections.
const REFRESH: usize = 70;
/// Below this residual, single precision would hold the iterate back.
const COARSE_RESIDUAL: f64 = 2e-6;
/// The iterations of [`Admm::settle`].
const SETTLING: usize = 3;

pub(crate) struct Admm {
    problem: Problem,
    cuts: Vec<Cut>,
    /// One for each row, if the problem limits the sizes.
    size_multipliers: Vec<f64>,
    scales: Vec<f64>,
    penalty: f64,
    state: Matrix,
    positive: Matrix,
    /// B + Σ λ·bbᵀ off the diagonal.
    reduced_costs: Matrix,
    /// P above the diagonal and P − M below it, as they were when the penalty was last weighed.
    earlier: Matrix,
    cone: Cone,
    polytope: Polytope,
    /// `positive` is the exact projection of `state`.
    exact: bool,
    since_exact: usize,
    /// The rounds of separation, those of the problems that it was narrowed from included.
    separations: usize,
    iterations: u64,
    /// The root mean square distance between the two projections of the last iteration.
    residual: f64,
    /// The penalty that suits B before anything is known of the solution.
    natural_penalty: f64,
    /// ⟨B, Z⟩ is already low enough, so that only the dual part still has to get there.
    below_target: bool,
}

impl Admm {
    /// The bytes that a solve of this many rows takes at its peak, cuts and certificate included.
    pub fn memory(size: usize) -> f64 {
        let size = size as f64;
        112.0 * size * size + 40_000.0 * size
    }

    /// The part of [`Admm::memory`] that it holds between calls.
    pub fn resting_memory(size: usize) -> f64 {
        let size = size as f64;
        52.0 * size * size + 10_000.0 * size
    }

    /// Starts from the partition with these labels, or from singletons.
    pub fn new(problem: Problem, labels: Option<&[u32]>) -> Result<Self> {
        let mut admm = Self::blank(problem, Vec::new(), &[])?;
        let floor = admm.floor();
        for j in 0..admm.problem.size() {
            for i in j..admm.problem.size() {
                let together = labels.map_or(i == j, |labels| labels[i] == labels[j]);
                admm.state[(i, j)] =
                    admm.scales[i] * admm.scales[j] * (f64::from(together) - floor);
            }
        }
        admm.positive
            .as_mut_slice()
            .copy_from_slice(admm.state.as_slice());
        Ok(admm)
    }

    /// `inherited` are multipliers on sizes, each with its row. Those of one row add up.
    fn blank(problem: Problem, cuts: Vec<Cut>, inherited: &[(u32, f64)]) -> Result<Self> {
        let size = problem.size();
        let mut size_multipliers = vec![0.0; problem.sizes.as_ref().map_or(0, |_| size)];
        for &(row, multiplier) in inherited {
            size_multipliers[row as usize] += multiplier;
        }
        let scales = row_scales(&problem.matrix);
        let mut squares = 0.0;
        for j in 0..size {
            squares += (j + 1..size)
                .map(|i| (problem.matrix[(i, j)] / (scales[i] * scales[j])).powi(2))
                .sum::<f64>();
        }
        let natural_penalty = (2.0 * squares).sqrt().max(1e-100) / size as f64;
        let mut reduced_costs = zeros(size, size)?;
        Ok(Self {
            polytope: Polytope::new(
                &problem,
                &cuts,
                &size_multipliers,
                &scales,
                &mut reduced_costs,
            )?,
            penalty: natural_penalty,
            natural_penalty,
            state: zeros(size, size)?,
            positive: zeros(size, size)?,
            earlier: zeros(size, size)?,
            cone: Cone::default(),
            exact: false,
            since_exact: 0,
            separations: 0,
            iterations: 0,
            residual: 1.0,
            below_target: false,
            problem,
            cuts,
            size_multipliers,
            scales,
            reduced_costs,
        })
    }

    /// 1/p.
    fn floor(&self) -> f64 {
        1.0 / self.problem.cap as f64
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn separation_rounds(&self) -> usize {
        self.separations
    }

    /// Says whether ⟨B, Z⟩ is low enough already, so that only the dual part has to get there.
    pub fn set_below_target(&mut self, below: bool) {
        self.below_target = below;
    }

    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// Makes `count` iterations and then weighs the penalty. `false` if it was stopped or failed.
    pub fn iterate(&mut self, count: usize, control: Control) -> Result<bool> {
        for step in 0..count {
            if control.stopped() {
                return Ok(false);
            }
            if step + penalty::WINDOW == count {
                self.remember();
            }
            self.project_onto_polytope();
            let accuracy = if self.since_exact >= REFRESH {
                Accuracy::Exact
            } else if self.residual > COARSE_RESIDUAL {
                Accuracy::Coarse
            } else {
                Accuracy::Fine
            };
            if !self.project_onto_cone(accuracy, control)? {
                return Ok(false);
            }
            self.iterations += 1;
        }
        if count >= penalty::WINDOW {
            self.weigh_penalty();
        }
        Ok(true)
    }

    /// Makes a few iterations from a whole decomposition. A refinement can miss eigenvalues just
    /// above zero, and those would weaken the next certificate. `false` if it was stopped or failed.
    pub fn settle(&mut self, control: Control) -> Result<bool> {
        self.cone.forget();
        self.iterate(SETTLING, control)
    }

    /// Projects the reflection 2P − M, and moves M by the difference between the two projections.
    fn project_onto_polytope(&mut self) {
        let (size, floor, softness) = (self.problem.size(), self.floor(), self.penalty.recip());
        let inverses: Vec<f64> = self.scales.iter().map(|scale| scale.recip()).collect();
        let (state, positive) = (self.state.as_slice(), self.positive.as_slice());
        let reflection = |i: usize, j: usize| {
            floor + (2.0 * positive[i + j * size] - state[i + j * size]) * inverses[i] * inverses[j]
        };
        self.polytope.project(
            &mut self.cuts,
            &mut self.size_multipliers,
            &mut self.reduced_costs,
            self.penalty,
            reflection,
        );

        let mut squares = vec![0.0; size];
        for j in 0..size {
            let (scale, inverse) = (self.scales[j], inverses[j]);
            self.state[(j, j)] +=
                RELAXATION * (scale * scale * (1.0 - floor) - self.positive[(j, j)]);
            let state = &mut column_mut(&mut self.state, j)[j + 1..];
            let length = state.len();
            let positive = &column(&self.positive, j)[j + 1..][..length];
            let reduced_costs = &column(&self.reduced_costs, j)[j + 1..][..length];
            let (scales, inverses) = (
                &self.scales[j + 1..][..length],
                &inverses[j + 1..][..length],
            );
            let squares = &mut squares[..length];
            vectorised(
                #[inline(always)]
                || {
                    for i in 0..length {
                        let inverse = inverse * inverses[i];
                        let pulled =
                            2.0 * positive[i] - state[i] + reduced_costs[i] * softness * inverse;
                        let entry = into_box(floor + pulled * inverse);
                        let difference = scale * scales[i] * (entry - floor) - positive[i];
                        state[i] += RELAXATION * difference;
                        squares[i] += difference * difference;
                    }
                },
            );
        }
        self.residual = (2.0 * squares.iter().sum::<f64>()).sqrt() / size as f64;
        self.exact = false;
    }

    fn project_onto_cone(&mut self, accuracy: Accuracy, control: Control) -> Result<bool> {
        let done = self
            .cone
            .project(&self.state, &mut self.positive, accuracy, control)?;
        self.exact = done && accuracy == Accuracy::Exact;
        self.since_exact = if self.exact { 0 } else { self.since_exact + 1 };
        Ok(done)
    }

    /// Drops the cuts that are not in use, and adds violated ones.
    pub fn separate(
        &mut self,
        family: Family,
        random: &mut Random,
        control: Control,
    ) -> Result<()> {
        self.cuts.retain(|cut| cut.multiplier > 0.0);
        let (z, cap) = (self.primal()?, self.problem.cap);
        let found = separate(
            &z,
            cap,
            family,
            self.separations,
            &self.cuts,
            random,
            control,
        )?;
        self.add_cuts(found, &z)
    }

    /// As [`Admm::separate`], while another thread makes `count` iterations. The cuts come that much
    /// later, which costs less than the idle thread would. `false` if the iterations were stopped
    /// or failed.
    pub fn separate_while_iterating(
        &mut self,
        count: usize,
        family: Family,
        random: &mut Random,
        control: Control,
    ) -> Result<bool> {
        let in_use = try_collect(self.cuts.iter().filter(|cut| cut.multiplier > 0.0).cloned())?;
        let (z, cap, round) = (self.primal()?, self.problem.cap, self.separations);
        let (done, found) = rayon::join(
            || self.iterate(count, control),
            || separate(&z, cap, family, round, &in_use, random, control),
        );
        let found = found?;
        self.cuts.retain(|cut| cut.multiplier > 0.0);
        self.add_cuts(found, &z)?;
        done
    }

    /// Adds the cuts that were found for `z`, and the capacity cuts that it violates.
    fn add_cuts(&mut self, mut found: Vec<Cut>, z: &Matrix<f32>) -> Result<()> {
        if let Some(limits) = &self.problem.sizes {
            found.extend(capacities::violated(z, limits));
        }
        self.separations += 1;
        self.cuts.try_reserve(found.len())?;
        self.cuts.extend(found);
        self.cuts = cuts::distinct(std::mem::take(&mut self.cuts));
        self.polytope = Polytope::new(
            &self.problem,
            &self.cuts,
            &self.size_multipliers,
            &self.scales,
            &mut self.reduced_costs,
        )?;
        Ok(())
    }

    /// Z, with both triangles. Z − J/p is semidefinite, and the other constraints nearly hold.
    pub fn primal<T: Real>(&self) -> Result<Matrix<T>> {
        let floor = self.floor();
        self.symmetric(|i, j, weight| floor + self.positive[(i, j)] / weight)
    }

    /// S, with both triangles. It is semidefinite after [`Admm::certify`], and nearly so before.
    pub fn slack(&self) -> Result<Matrix> {
        self.symmetric(|i, j, weight| {
            self.penalty * weight * (self.positive[(i, j)] - self.state[(i, j)])
        })
    }

    fn symmetric<T: Real>(&self, entry: impl Fn(usize, usize, f64) -> f64) -> Result<Matrix<T>> {
        let mut matrix = zeros(self.problem.size(), self.problem.size())?;
        for (j, scale) in self.scales.iter().enumerate() {
            for (i, to) in column_mut(&mut matrix, j).iter_mut().enumerate().skip(j) {
                *to = T::from_double(entry(i, j, scale * self.scales[i]));
            }
        }
        mirror_lower(&mut matrix);
        Ok(matrix)
    }

    /// ⟨B, Z⟩, and about what [`Admm::certify`] would give. Neither is a bound.
    pub fn estimates(&self) -> (f64, f64) {
        let (size, floor) = (self.problem.size(), self.floor());
        let (mut primal, mut dual) = (
            0.0,
            -2.0 * self.polytope.offset(&self.cuts, &self.size_multipliers),
        );
        for (j, scale) in self.scales.iter().enumerate() {
            let (positive, state) = (column(&self.positive, j), column(&self.state, j));
            let (matrix, reduced_costs) = (
                column(&self.problem.matrix, j),
                column(&self.reduced_costs, j),
            );
            let slack = |i: usize| self.penalty * scale * self.scales[i] * (positive[i] - state[i]);
            let value = |i: usize| matrix[i] * (floor + positive[i] / (scale * self.scales[i]));
            let bound = |i: usize| (reduced_costs[i] + slack(i)).max(0.0) - floor * slack(i);
            primal += matrix[j] + 2.0 * (j + 1..size).map(value).sum::<f64>();
            dual +=
                matrix[j] + (1.0 - floor) * slack(j) + 2.0 * (j + 1..size).map(bound).sum::<f64>();
        }
        (primal, dual)
    }

    /// A valid bound from the iterate. `None` if it was stopped, or the eigenvalues failed.
    pub fn certify(&mut self, precision: f64, control: Control) -> Result<Option<Certified>> {
        if !self.exact && !self.project_onto_cone(Accuracy::Exact, control)? {
            return Ok(None);
        }
        certify_with_sizes(
            &self.problem,
            &self.cuts,
            &self.size_multipliers,
            Some(&self.slack()?),
            precision,
        )
        .map(Some)
    }

    /// A solver for [`Problem::narrowed`] that goes on from this iterate.
    pub fn narrowed(&self, groups: &[u32], apart: &[[u32; 2]]) -> Result<Option<Self>> {
        let Some(problem) = self.problem.narrowed(groups, apart)? else {
            return Ok(None);
        };
        let size = problem.size();
        let inherited: Vec<_> = groups
            .iter()
            .copied()
            .zip(self.size_multipliers.iter().copied())
            .collect();
        let mut child = Self::blank(problem, cuts::contract(&self.cuts, groups), &inherited)?;
        let mut members = vec![0.0; size];
        groups
            .iter()
            .for_each(|&group| members[group as usize] += 1.0);
        let primal: Matrix = group_sums(&self.primal()?, groups, size)?;
        let slack = group_sums(&self.slack()?, groups, size)?;
        child.penalty = self.penalty * child.natural_penalty / self.natural_penalty;
        child.separations = self.separations;
        child.set_iterate(|i, j| primal[(i, j)] / (members[i] * members[j]), &slack);
        Ok(Some(child))
    }
}

/// Heavy rows weigh more in the projections. The scales' squares have mean 1.
fn row_scales(matrix: &Matrix) -> Vec<f64> {
    let size = matrix.nrows();
    let weight = |j: usize| super::problem::absolute_sum(column(matrix, j)) - matrix[(j, j)].abs();
    let weights: Vec<f64> = (0..size).map(weight).collect();
    let mean = (weights.iter().sum::<f64>() / size as f64).max(f64::MIN_POSITIVE);
    let scales: Vec<f64> = weights
        .iter()
        .map(|w| (w / mean).max(LIGHTEST_ROW).powf(SCALING))
        .collect();
    let norm = (scales.iter().map(|d| d * d).sum::<f64>() / size as f64).sqrt();
    scales.iter().map(|d| d / norm).collect()
}
