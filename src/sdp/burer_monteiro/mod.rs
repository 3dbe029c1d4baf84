//! The basic relaxation on a thin factor, X = VᵀV, by an augmented Lagrangian in single precision.
//!
//! With Z = J/p + (1 − 1/p)·X and row weights d, the multiplier of Z_ij ≥ 0 is N_ij = P_ij·d_i·d_j.
//! An iteration takes the gradient G = V·(B + N), and moves each unit vector of V towards its own.
//! With y_i = G_i·V_i, the dual is S = Diag(y) − B − N, which is semidefinite at the optimum.

mod certify;
mod dual;
mod multipliers;
mod shift;
mod vectors;

pub(crate) use dual::Slack;

use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use crate::error::Result;
use crate::linalg::{
    Matrix, Operand, cholesky, column, column_mut, copy, divide_by_transposed_factor, multiply,
    vectorised, zeros,
};
use crate::objective::Form;
use crate::run::memory::try_collect;
use crate::run::{Control, Random};
use multipliers::{Multipliers, Pressure};
use vectors::{add_scaled, dot, normalise};

/// The length of the vectors is this times the root of their number. With much shorter ones, S
/// stays indefinite.
const RANK_FACTOR: f64 = 2.3;
/// It is a multiple of this, which suits the products.
const RANK_GRAIN: usize = 16;
/// What the barrier adds to the bound at first, and the power of the iterations by which it falls.
const FIRST_BARRIER: f32 = 2.0;
const BARRIER_DECAY: f32 = 1.7;
/// The share of the last move that each iteration repeats.
const MOMENTUM: f32 = 0.8;
/// The penalty at the start. It grows by as much again in every so many iterations, up to a limit:
/// a low one settles V, and a high one the multipliers.
const FIRST_PENALTY: f32 = 12.0;
const PENALTY_ITERATIONS: f32 = 50.0;
const HIGHEST_PENALTY: f32 = 400.0;
/// The share of the way to P that the multipliers go in an iteration.
const MULTIPLIER_STEP: f32 = 0.3;
/// The inertia of a vector, besides what the penalty's curvature asks for.
const LEAST_INERTIA: f32 = 1.0;
const POWER_ITERATIONS: usize = 8;
/// No row counts as lighter than this share of the mean weight.
const LIGHTEST_ROW: f64 = 1e-3;

/// Values of the iterate. None of them is a bound.
#[derive(Clone, Copy, Default)]
pub(crate) struct Estimates {
    /// ⟨B, Z⟩, for a Z that may have negative entries.
    pub primal: f64,
    /// The same with the multipliers' terms, which is close to the relaxation's value.
    pub lagrangian: f64,
    /// The same with the barrier's: what S would prove if it were semidefinite.
    dual: f64,
}

pub(crate) struct BurerMonteiro {
    form: Form,
    cap: usize,
    /// The weights d add up to 1, and B is divided by `scale`.
    weights: Vec<f32>,
    scale: f64,
    /// A unit column for each node: V, V before the last move, and where the gradient was taken.
    vectors: Matrix<f32>,
    earlier: Matrix<f32>,
    point: Matrix<f32>,
    multipliers: Multipliers,
    /// y, at `point`.
    diagonal: Vec<f32>,
    /// The gradient of the barrier ε·log det Σ d_i·V_i·V_iᵀ is this times each d_i·V_i. It keeps
    /// V from losing directions, which it could not regain once the multipliers have moved.
    barrier: Matrix<f32>,
    pressure: Pressure,
    estimates: Estimates,
    iterations: u64,
}

impl BurerMonteiro {
    /// The bytes that it takes while it certifies, with an earlier proof still held.
    pub fn memory(size: usize) -> f64 {
        let (size, threads) = (size as f64, rayon::current_num_threads() as f64);
        14.0 * size * size + (6000.0 + 5000.0 * threads) * size
    }

    /// The multiplications of an iteration.
    pub fn iteration_work(entries: usize, size: usize) -> f64 {
        let (rank, size) = (rank(size) as f64, size as f64);
        // The sparse part runs several times slower than the dense products.
        rank * (1.5 * size * size + 8.0 * entries as f64 + 4.0 * rank * size)
    }

    /// What a certificate takes, in the same units.
    pub fn certificate_work(size: usize) -> f64 {
        let size = size as f64;
        0.55 * size.powi(3) + 1500.0 * size * size
    }

    /// The cap is at least 2.
    pub fn new(form: Form, cap: usize, random: &mut Random) -> Result<Self> {
        let size = form.node_count();
        let (weights, scale) = row_weights(&form)?;
        let mut vectors: Matrix<f32> = zeros(rank(size), size)?;
        vectors.apply(|entry| *entry = random.sample(StandardNormal));
        (0..size).for_each(|node| normalise(column_mut(&mut vectors, node)));
        let cap = cap.min(size).max(2);
        Ok(Self {
            multipliers: Multipliers::new(size, vectors.nrows())?,
            diagonal: try_collect((0..size).map(|_| 0.0))?,
            pressure: Pressure {
                penalty: 0.0,
                lowest: -1.0 / (cap - 1) as f32,
            },
            barrier: zeros(vectors.nrows(), vectors.nrows())?,
            earlier: copy(&vectors)?,
            point: copy(&vectors)?,
            estimates: Estimates::default(),
            iterations: 0,
            form,
            cap,
            weights,
            scale,
            vectors,
        })
    }

    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn estimates(&self) -> Estimates {
        self.estimates
    }

    /// X's factor, with a column for each node.
    pub fn factor(&self) -> &Matrix<f32> {
        &self.point
    }

    /// `false` if it was stopped.
    pub fn iterate(&mut self, control: Control) -> Result<bool> {
        let rank = self.vectors.nrows();
        let moves = self.vectors.iter().zip(&self.earlier);
        for (point, (now, earlier)) in self.point.iter_mut().zip(moves) {
            *point = now + MOMENTUM * (now - earlier);
        }
        self.point
            .as_mut_slice()
            .chunks_mut(rank)
            .for_each(normalise);
        // For p = 2, unit vectors meet the constraints by themselves.
        let growth = f32::from(self.cap > 2) * (1.0 + self.iterations as f32 / PENALTY_ITERATIONS);
        self.pressure.penalty = (FIRST_PENALTY * growth).min(HIGHEST_PENALTY);
        let inertia = self.weigh_directions()?;
        let Some(mut gradient) = self.gradient(MULTIPLIER_STEP, control)? else {
            return Ok(false);
        };
        let columns = gradient
            .as_mut_slice()
            .chunks_mut(rank)
            .zip(self.point.as_slice().chunks(rank));
        for ((moved, point), weight) in columns.zip(&self.weights) {
            moved
                .iter_mut()
                .zip(point)
                .for_each(|(g, w)| *g += inertia * weight * w);
            normalise(moved);
        }
        self.earlier = std::mem::replace(&mut self.vectors, gradient);
        self.iterations += 1;
        Ok(true)
    }

    /// G at `point`, which also gives y and the estimates. `None` if it was stopped.
    fn gradient(&mut self, step: f32, control: Control) -> Result<Option<Matrix<f32>>> {
        let weighted = self.weighted()?;
        let Some((pushes, multiplier_sum)) = (self.multipliers).push(
            &self.point,
            &weighted,
            &self.weights,
            self.pressure,
            step,
            control,
        )?
        else {
            return Ok(None);
        };
        let mut gradient = self.times_objective()?;
        let (mut of_objective, mut of_multipliers) = (0.0, 0.0);
        for (node, &weight) in self.weights.iter().enumerate() {
            let (own, point, push) = (
                column_mut(&mut gradient, node),
                column(&self.point, node),
                column(&pushes, node),
            );
            let (gain, price) = (dot(own, point), weight * dot(push, point));
            own.iter_mut()
                .zip(push)
                .for_each(|(g, push)| *g += weight * push);
            of_objective += f64::from(gain);
            of_multipliers += f64::from(price);
        }
        multiply(
            1.0,
            Operand::plain(&self.barrier),
            Operand::plain(&weighted),
            1.0,
            &mut gradient,
        );
        for (node, y) in self.diagonal.iter_mut().enumerate() {
            *y = dot(column(&gradient, node), column(&self.point, node));
        }
        let diagonal_sum: f64 = self.diagonal.iter().map(|&y| f64::from(y)).sum();
        let of_barrier = diagonal_sum - of_objective - of_multipliers;
        let floor = 1.0 / self.cap as f64;
        let loops: f64 = self.form.loops.iter().sum();
        let together = self
            .form
            .value(&try_collect(self.weights.iter().map(|_| 0))?);
        let primal = floor * together + (1.0 - floor) * (loops + self.scale * of_objective);
        let price = self.scale * (floor * multiplier_sum + (1.0 - floor) * of_multipliers);
        self.estimates = Estimates {
            primal,
            lagrangian: primal + price,
            dual: primal + price + self.scale * (1.0 - floor) * of_barrier,
        };
        Ok(Some(gradient))
    }

    /// Each column of `point` times its weight.
    fn weighted(&self) -> Result<Matrix<f32>> {
        let mut weighted: Matrix<f32> = copy(&self.point)?;
        for (node, weight) in self.weights.iter().enumerate() {
            column_mut(&mut weighted, node)
                .iter_mut()
                .for_each(|entry| *entry *= weight);
        }
        Ok(weighted)
    }

    /// `point` · B/`scale`, without the sparse part's diagonal.
    fn times_objective(&self) -> Result<Matrix<f32>> {
        let (rank, size) = self.point.shape();
        let mut halves = Vec::new();
        for term in self.form.terms() {
            let [mut left_sum, mut right_sum] = [vec![0.0; rank], vec![0.0; rank]];
            for (node, left, right) in term.members() {
                add_scaled(&mut left_sum, left as f32, column(&self.point, node));
                add_scaled(&mut right_sum, right as f32, column(&self.point, node));
            }
            halves.push((0.5 * term.coefficient / self.scale, left_sum, right_sum));
        }
        let (mut product, inverse) = (zeros::<f32>(rank, size)?, self.scale.recip());
        let columns = product.as_mut_slice().par_chunks_mut(rank).enumerate();
        columns
            .with_min_len(multipliers::TILE)
            .for_each(|(node, product)| {
                vectorised(
                    #[inline(always)]
                    || {
                        for (other, value) in self.form.row(node) {
                            add_scaled(
                                product,
                                (value * inverse) as f32,
                                column(&self.point, other),
                            );
                        }
                        for share in self.form.null().shares(node) {
                            let (coefficient, left_sum, right_sum) = &halves[share.term as usize];
                            add_scaled(product, (coefficient * share.left) as f32, right_sum);
                            add_scaled(product, (coefficient * share.right) as f32, left_sum);
                        }
                    },
                );
            });
        Ok(product)
    }

    /// Takes Σ d_i·V_i·V_iᵀ at `point`, and from it the inertia and the barrier's gradient.
    fn weigh_directions(&mut self) -> Result<f32> {
        let (weighted, rank) = (self.weighted()?, self.point.nrows());
        let mut moments: Matrix<f32> = zeros(rank, rank)?;
        multiply(
            1.0,
            Operand::plain(&weighted),
            Operand::transposed(&self.point),
            0.0,
            &mut moments,
        );
        // The penalty's curvature is proportional to the top eigenvalue.
        let mut vector: Vec<f32> = (0..rank).map(|k| moments[(k, k)]).collect();
        for _ in 0..POWER_ITERATIONS {
            normalise(&mut vector);
            vector = (0..rank)
                .map(|k| dot(column(&moments, k), &vector))
                .collect();
        }
        let inertia = LEAST_INERTIA + self.pressure.penalty * dot(&vector, &vector).sqrt();

        let barrier =
            FIRST_BARRIER / (1.0 + self.iterations as f32).powf(BARRIER_DECAY) / rank as f32;
        // This much on the diagonal keeps the barrier's curvature within the inertia.
        (0..rank).for_each(|k| moments[(k, k)] += (2.0 * barrier / inertia).max(f32::EPSILON));
        if cholesky(&mut moments) {
            let mut root = Matrix::identity(rank, rank);
            divide_by_transposed_factor(&mut root, &moments);
            multiply(
                barrier,
                Operand::plain(&root),
                Operand::transposed(&root),
                0.0,
                &mut self.barrier,
            );
        }
        Ok(inertia)
    }
}

fn rank(size: usize) -> usize {
    ((RANK_FACTOR * (size as f64).sqrt()) as usize).next_multiple_of(RANK_GRAIN)
}

/// Each row's share of B's size, and half of that size. For a modularity these are the shares of
/// the strength, and 1.
fn row_weights(form: &Form) -> Result<(Vec<f32>, f64)> {
    let size = form.node_count();
    let mut weights: Vec<f64> =
        try_collect((0..size).map(|i| form.row(i).map(|entry| entry.1.abs()).sum()))?;
    for term in form.terms() {
        let [left_total, right_total] = term.totals();
        for (i, left, right) in term.members() {
            weights[i] += 0.5 * term.coefficient.abs() * (left * right_total + right * left_total);
        }
    }
    let least = (LIGHTEST_ROW * weights.iter().sum::<f64>() / size as f64).max(f64::MIN_POSITIVE);
    let total: f64 = weights.iter().map(|weight| weight.max(least)).sum();
    let shares = weights
        .iter()
        .map(|weight| (weight.max(least) / total) as f32);
    Ok((try_collect(shares)?, total / 2.0))
}
