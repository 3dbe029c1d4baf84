//! A point inside the cones, and how far it can move.

use super::constraints::Constraints;
use crate::error::Result;
use crate::linalg::{Matrix, add_multiple, by_lapack, inner_product, zeros};
use crate::run::Control;
use crate::run::memory::try_collect;

/// What a step that leaves the semidefinite cone is shortened by.
const BACKTRACK: f64 = 0.7;
/// A step shorter than this is no progress.
const SHORTEST_STEP: f64 = 1e-4;

/// One side of an iterate or of a direction: W and the cuts' surpluses, or S and their multipliers.
pub(super) struct Side {
    /// Both triangles.
    pub matrix: Matrix,
    pub vector: Vec<f64>,
}

impl Side {
    pub fn dot(&self, other: &Self) -> f64 {
        inner_product(self.matrix.as_slice(), other.matrix.as_slice())
            + inner_product(&self.vector, &other.vector)
    }

    pub fn advance(&mut self, direction: &Self, length: f64) {
        add_multiple(
            self.matrix.as_mut_slice(),
            length,
            direction.matrix.as_slice(),
        );
        add_multiple(&mut self.vector, length, &direction.vector);
    }

    /// A step of at most `limit` that stays in the cones, and 0 if none is found. Each of the
    /// `bisections` costs a Cholesky factor, and halves the doubt about the longest such step.
    pub fn reach(
        &self,
        direction: &Self,
        limit: f64,
        bisections: usize,
        control: Control,
    ) -> Result<f64> {
        let falling = self
            .vector
            .iter()
            .zip(&direction.vector)
            .filter(|pair| *pair.1 < 0.0);
        let limit = falling.fold(limit, |limit, (entry, change)| limit.min(-entry / change));
        let mut trial = zeros(self.matrix.nrows(), self.matrix.ncols())?;
        let mut definite = |length: f64| {
            trial.as_mut_slice().copy_from_slice(self.matrix.as_slice());
            add_multiple(trial.as_mut_slice(), length, direction.matrix.as_slice());
            by_lapack::cholesky(&mut trial, || control.stopped())
        };
        let (mut inside, mut outside) = (limit, None);
        while !definite(inside) {
            (inside, outside) = (BACKTRACK * inside, Some(inside));
            if inside < SHORTEST_STEP {
                return Ok(0.0);
            }
        }
        if let Some(mut outside) = outside {
            for _ in 0..bisections {
                let middle = 0.5 * (inside + outside);
                *(if definite(middle) {
                    &mut inside
                } else {
                    &mut outside
                }) = middle;
            }
        }
        Ok(inside)
    }
}

/// The primal W = Z − J/p and the dual S = Diag(y) − B − Σ λ·bbᵀ, or a change to them.
/// An iterate meets the equations only in the limit.
pub(super) struct Iterate {
    pub primal: Side,
    pub dual: Side,
    /// The multipliers y of the diagonal.
    pub diagonal: Vec<f64>,
}

impl Iterate {
    /// Each constraint's weight in S: y, and then −λ.
    pub fn weights(&self) -> Result<Vec<f64>> {
        let negated = self.dual.vector.iter().map(|multiplier| -multiplier);
        try_collect(self.diagonal.iter().copied().chain(negated))
    }

    /// Diag(y) − B − Σ λ·bbᵀ − S.
    pub fn dual_residual(&self, objective: &Matrix, constraints: &Constraints) -> Result<Matrix> {
        let mut residual: Matrix = zeros(objective.nrows(), objective.ncols())?;
        for subtracted in [objective, &self.dual.matrix] {
            add_multiple(residual.as_mut_slice(), -1.0, subtracted.as_slice());
        }
        constraints.add_to(&mut residual, &self.weights()?);
        Ok(residual)
    }
}
