//! Newton's equations for the central path, in Helmberg, Kojima and Monteiro's symmetrisation.

use super::constraints::Constraints;
use super::iterate::{Iterate, Side};
use crate::error::Result;
use crate::linalg::{Matrix, Operand, Panels, add_multiple, by_lapack, copy, multiply, zeros};
use crate::run::Control;
use crate::run::memory::try_collect;

/// Shares by which the Schur complement's diagonal is raised until it has a factor. Near a
/// degenerate optimum, rounding errors make it indefinite.
const RAISES: [f64; 4] = [1e-15, 1e-13, 1e-11, 1e-8];

/// The equations at one iterate, factored.
pub(super) struct Newton<'a> {
    at: &'a Iterate,
    constraints: &'a Constraints,
    schur: &'a Panels,
    /// S⁻¹.
    inverse: Matrix,
    /// `None` once the dual's equations hold. ΔS is then sparse, which halves the dense products.
    dual_residual: Option<Matrix>,
    /// −W times that residual.
    drift: Matrix,
    control: Control<'a>,
}

impl<'a> Newton<'a> {
    /// `None` if a factorisation fails or the work must stop.
    pub fn new(
        at: &'a Iterate,
        dual_residual: Option<Matrix>,
        constraints: &'a Constraints,
        schur: &'a mut Panels,
        control: Control<'a>,
    ) -> Result<Option<Self>> {
        let mut inverse = copy(&at.dual.matrix)?;
        let factored = by_lapack::invert(&mut inverse, || control.stopped())
            && RAISES.iter().any(|raise| {
                let fill = |l: usize, entries: &mut [f64]| {
                    constraints.schur_column(l, &at.primal.matrix, &inverse, entries);
                    entries[0] *= 1.0 + raise;
                    if let Some(cut) = l.checked_sub(at.diagonal.len()) {
                        entries[0] += at.primal.vector[cut] / at.dual.vector[cut];
                    }
                };
                !control.stopped() && schur.factor(fill, || control.stopped())
            });
        if !factored {
            return Ok(None);
        }
        let mut drift = zeros(inverse.nrows(), inverse.ncols())?;
        if let Some(residual) = &dual_residual {
            add_product(&mut drift, -1.0, &at.primal.matrix, residual, control);
        }
        Ok(Some(Self {
            at,
            constraints,
            schur,
            inverse,
            dual_residual,
            drift,
            control,
        }))
    }

    /// The direction to the point where W·S = `target` · I, with the second-order terms of a
    /// predictor if there is one. It means nothing once the work must stop.
    pub fn direction(&self, target: f64, predictor: Option<&Iterate>) -> Result<Iterate> {
        let Iterate { primal, dual, .. } = self.at;
        let size = primal.matrix.nrows();
        // The equations are (W + ΔW)·S = aim − W · Σ weight·bbᵀ, and the like for the surpluses.
        let mut aim: Matrix = copy(&self.drift)?;
        (0..size).for_each(|i| aim[(i, i)] += target);
        let mut surpluses = try_collect(dual.vector.iter().map(|multiplier| target / multiplier))?;
        if let Some(guess) = predictor {
            self.subtract_second_order(&mut aim, guess)?;
            for (k, surplus) in surpluses.iter_mut().enumerate() {
                *surplus -= guess.primal.vector[k] * guess.dual.vector[k] / dual.vector[k];
            }
        }

        let mut weights = self
            .constraints
            .excess_of_product(&transposed(&aim)?, &self.inverse)?;
        add_multiple(&mut weights[size..], -1.0, &surpluses);
        self.schur.solve(&mut weights);

        let mut dual_change = match &self.dual_residual {
            Some(residual) => copy(residual)?,
            None => zeros(size, size)?,
        };
        self.constraints.add_to(&mut dual_change, &weights);
        self.constraints
            .subtract_product(&mut aim, &primal.matrix, &weights);
        let mut primal_change = zeros(size, size)?;
        add_product(&mut primal_change, 1.0, &aim, &self.inverse, self.control);
        symmetrise(&mut primal_change);
        add_multiple(primal_change.as_mut_slice(), -1.0, primal.matrix.as_slice());
        let multipliers = try_collect(weights.drain(size..).map(|weight| -weight))?;
        for (k, surplus) in surpluses.iter_mut().enumerate() {
            *surplus -= primal.vector[k] * (1.0 + multipliers[k] / dual.vector[k]);
        }
        Ok(Iterate {
            primal: Side {
                matrix: primal_change,
                vector: surpluses,
            },
            dual: Side {
                matrix: dual_change,
                vector: multipliers,
            },
            diagonal: weights,
        })
    }

    /// Subtracts the predictor's ΔW·ΔS.
    fn subtract_second_order(&self, aim: &mut Matrix, predictor: &Iterate) -> Result<()> {
        let primal_change = &predictor.primal.matrix;
        if self.dual_residual.is_some() {
            add_product(
                aim,
                -1.0,
                primal_change,
                &predictor.dual.matrix,
                self.control,
            );
        } else {
            self.constraints
                .subtract_product(aim, primal_change, &predictor.weights()?);
        }
        Ok(())
    }
}

fn add_product(sum: &mut Matrix, sign: f64, left: &Matrix, right: &Matrix, control: Control) {
    if !control.stopped() {
        multiply(sign, Operand::plain(left), Operand::plain(right), 1.0, sum);
    }
}

fn transposed(matrix: &Matrix) -> Result<Matrix> {
    let mut transposed: Matrix = copy(matrix)?;
    for_each_pair(&mut transposed, |below, above| (above, below));
    Ok(transposed)
}

fn symmetrise(matrix: &mut Matrix) {
    for_each_pair(matrix, |below, above| {
        (0.5 * (below + above), 0.5 * (below + above))
    });
}

/// Replaces each entry below the diagonal and its mirror image.
fn for_each_pair(matrix: &mut Matrix, replace: impl Fn(f64, f64) -> (f64, f64)) {
    let size = matrix.nrows();
    let entries = matrix.as_mut_slice();
    for j in 0..size {
        for i in j + 1..size {
            let (below, above) = (i + j * size, j + i * size);
            (entries[below], entries[above]) = replace(entries[below], entries[above]);
        }
    }
}
