//! A primal-dual interior-point method with Mehrotra's predictor and corrector.
//!
//! It solves the relaxation with the given cuts alone, so Z_ij ≥ 0 holds only where the cut (1, 1)
//! is among them. Every constraint has rank one, which makes an entry of the Schur complement a
//! product of two short sums. LAPACK makes the factorisations and finds the eigenvalues.

mod constraints;
mod iterate;
mod newton;

use super::cuts::Cut;
use super::problem::Problem;
use crate::error::Result;
use crate::linalg::{Matrix, Panels, by_lapack, column_mut, copy, mirror_lower, outer, zeros};
use crate::run::Control;
use crate::run::memory::try_collect;
use constraints::Constraints;
use iterate::{Iterate, Side};
use newton::Newton;

/// How much of the way to the cones' boundary a step goes.
const STEP_SHARE: f64 = 0.95;
/// Bisections for the corrector's length. The predictor's only sets the target, and gets none.
const BISECTIONS: usize = 2;
/// The start's own gap, as a share of the guess's. A smaller one saves steps, but they may be short.
const START_SHARE: f64 = 0.3;
/// The most n × n matrices that are alive during a step.
const MATRICES: f64 = 13.0;
/// The multiplications of a step outside the Schur complement, over n³.
const DENSE_WORK: f64 = 12.0;

pub(crate) struct Ipm<'a> {
    problem: &'a Problem,
    cuts: Vec<Cut>,
    constraints: Constraints,
    schur: Panels,
    at: Iterate,
    /// A whole step has been taken on the dual side, so its equations hold.
    dual_feasible: bool,
}

impl<'a> Ipm<'a> {
    /// The bytes that it takes for this many rows and cuts.
    pub fn memory(size: usize, cuts: usize) -> f64 {
        8.0 * MATRICES * (size as f64).powi(2) + Panels::bytes(size as f64 + cuts as f64)
    }

    /// The multiplications in one step.
    pub fn work(size: usize, cuts: usize) -> f64 {
        DENSE_WORK * (size as f64).powi(3) + (size as f64 + cuts as f64).powi(3) / 6.0
    }

    /// Starts near a guess at Z, at S and at the cuts' multipliers whose value is about `gap` off.
    /// `None` if the work must stop, or LAPACK fails.
    ///
    /// The start is perfectly centred, and the better the guess, the less it misses the equations.
    pub fn new(
        problem: &'a Problem,
        cuts: Vec<Cut>,
        (z, slack): (&Matrix, &Matrix),
        gap: f64,
        control: Control,
    ) -> Result<Option<Self>> {
        let size = problem.size();
        let constraints = Constraints::new(size, &cuts, problem.cap)?;
        let mut difference: Matrix = copy(z)?;
        difference.add_scalar_mut(-1.0 / problem.cap as f64);
        let excess = constraints.excess(&difference)?;

        // Each complementary pair (w, s) keeps its w − κ·s, and gets the product μ.
        let kappa = difference.norm() / slack.norm().max(problem.matrix.norm());
        let mu = START_SHARE * gap / constraints.count() as f64;
        let primal_part = |difference: f64| {
            let larger = 0.5 * (difference.abs() + (difference.powi(2) + 4.0 * kappa * mu).sqrt());
            if difference > 0.0 {
                larger
            } else {
                kappa * mu / larger
            }
        };
        difference.zip_apply(slack, |w, s| *w -= kappa * s);
        let Some(eigen) = by_lapack::eigenpairs(difference, || control.stopped())? else {
            return Ok(None);
        };
        let differences = excess[size..].iter().zip(&cuts);
        let differences =
            try_collect(differences.map(|(excess, cut)| excess - kappa * cut.multiplier))?;
        let side = |part: &dyn Fn(f64) -> f64| -> Result<Side> {
            let mut factor: Matrix = copy(&eigen.vectors)?;
            for (k, &value) in eigen.values.iter().enumerate() {
                let root = part(value).sqrt();
                column_mut(&mut factor, k)
                    .iter_mut()
                    .for_each(|entry| *entry *= root);
            }
            let mut matrix = zeros(size, size)?;
            outer(1.0, &factor, 0.0, &mut matrix);
            mirror_lower(&mut matrix);
            let vector = try_collect(differences.iter().map(|&difference| part(difference)))?;
            Ok(Side { matrix, vector })
        };
        let mut at = Iterate {
            primal: side(&primal_part)?,
            dual: side(&|difference| mu / primal_part(difference))?,
            diagonal: vec![0.0; size],
        };
        let residual = at.dual_residual(&problem.matrix, &constraints)?;
        at.diagonal = (0..size).map(|i| -residual[(i, i)]).collect();
        let schur = Panels::new(constraints.count(), || control.stopped())?;
        Ok(schur.map(|schur| Self {
            schur,
            problem,
            cuts,
            constraints,
            at,
            dual_feasible: false,
        }))
    }

    /// Makes one iteration. `false` if it cannot, or the work must stop.
    pub fn step(&mut self, control: Control) -> Result<bool> {
        let (at, gap) = (&self.at, self.gap());
        let residual = (!self.dual_feasible)
            .then(|| at.dual_residual(&self.problem.matrix, &self.constraints));
        let residual = residual.transpose()?;
        let Some(newton) = Newton::new(at, residual, &self.constraints, &mut self.schur, control)?
        else {
            return Ok(false);
        };
        let lengths = |direction: &Iterate, share: f64, bisections| -> Result<(f64, f64)> {
            let (primal, dual) = rayon::join(
                || {
                    at.primal
                        .reach(&direction.primal, 1.0 / share, bisections, control)
                },
                || {
                    at.dual
                        .reach(&direction.dual, 1.0 / share, bisections, control)
                },
            );
            Ok((share * primal?, share * dual?))
        };

        let predictor = newton.direction(0.0, None)?;
        let (primal, dual) = lengths(&predictor, 1.0, 0)?;
        let predicted = gap
            + primal * predictor.primal.dot(&at.dual)
            + dual * predictor.dual.dot(&at.primal)
            + primal * dual * predictor.primal.dot(&predictor.dual);
        let centring = (predicted / gap).clamp(0.0, 1.0).powi(3);
        let target = centring * gap / self.constraints.count() as f64;
        let corrector = newton.direction(target, Some(&predictor))?;
        let (primal, dual) = lengths(&corrector, STEP_SHARE, BISECTIONS)?;
        if primal.max(dual) == 0.0 || control.stopped() {
            return Ok(false);
        }

        self.dual_feasible |= dual > 1.0 - 2.0 * f64::EPSILON;
        self.at.primal.advance(&corrector.primal, primal);
        self.at.dual.advance(&corrector.dual, dual);
        let diagonal = self.at.diagonal.iter_mut().zip(&corrector.diagonal);
        diagonal.for_each(|(y, change)| *y += dual * change);
        let multipliers = self.cuts.iter_mut().zip(&self.at.dual.vector);
        multipliers.for_each(|(cut, &multiplier)| cut.multiplier = multiplier);
        Ok(true)
    }

    /// The duality gap, once the equations hold.
    pub fn gap(&self) -> f64 {
        self.at.primal.dot(&self.at.dual)
    }

    /// Z, with both triangles.
    pub fn primal(&self) -> Result<Matrix> {
        let mut z: Matrix = copy(&self.at.primal.matrix)?;
        z.add_scalar_mut(1.0 / self.problem.cap as f64);
        Ok(z)
    }

    /// S, with both triangles.
    pub fn slack(&self) -> &Matrix {
        &self.at.dual.matrix
    }

    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    pub fn into_cuts(self) -> Vec<Cut> {
        self.cuts
    }
}
