//! The iterate's dual S, and the shift that makes it semidefinite.

use rayon::prelude::*;

use super::{BurerMonteiro, certify, shift};
use crate::error::Result;
use crate::linalg::{Matrix, cholesky_unless, column_mut, copy};
use crate::run::memory::try_collect;
use crate::run::{Control, Random};
use crate::sdp::certify::Certified;

/// A failed factorisation is tried again with this many times the shift, up to so many times.
const SHIFT_GROWTH: f64 = 1.6;
const FACTORISATIONS: usize = 12;
/// Rounding the factor to integers may cost this share of what the shift does.
const ROUNDING_OF_SHIFT: f64 = 0.1;

impl BurerMonteiro {
    /// D^-½·S·D^-½/`scale`, with both triangles. Its least eigenvalue is what S lacks.
    fn relative_slack(&self) -> Result<Matrix<f32>> {
        let mut slack = self.multipliers.whole(&self.point, self.pressure)?;
        let (size, inverse) = (self.weights.len(), self.scale.recip());
        let roots = try_collect(self.weights.iter().map(|weight| weight.sqrt()))?;
        let columns = slack.as_mut_slice().par_chunks_mut(size).enumerate();
        columns.for_each(|(j, entries)| {
            entries
                .iter_mut()
                .zip(&self.weights)
                .for_each(|(p, d)| *p *= -d * self.weights[j]);
            for share in self.form.null().shares(j) {
                let term = &self.form.terms()[share.term as usize];
                let [left, right] =
                    [share.left, share.right].map(|own| 0.5 * term.coefficient * inverse * own);
                for (i, l, r) in term.members() {
                    entries[i] -= (left * r + right * l) as f32;
                }
            }
            self.form
                .row(j)
                .for_each(|(i, value)| entries[i] -= (value * inverse) as f32);
            entries[j] += self.diagonal[j];
            entries
                .iter_mut()
                .zip(&roots)
                .for_each(|(s, root)| *s /= root * roots[j]);
        });
        Ok(slack)
    }

    /// The dual of the latest iteration. `None` if it was stopped.
    pub fn dual(&mut self, random: &mut Random, control: Control) -> Result<Option<Slack>> {
        // The multipliers have moved since y was computed.
        if self.gradient(0.0, control)?.is_none() {
            return Ok(None);
        }
        let matrix = self.relative_slack()?;
        let Some(shift) = shift::needed(&matrix, random, control)? else {
            return Ok(None);
        };
        let bound = self.estimates.dual + (1.0 - 1.0 / self.cap as f64) * self.scale * shift;
        Ok(Some(Slack {
            matrix,
            shift,
            bound,
        }))
    }

    /// A valid bound from [`BurerMonteiro::dual`], with C only if it `keeps_reduced`. `None` if it was
    /// stopped, or no shift would do.
    pub fn certify(
        &self,
        slack: Slack,
        keeps_reduced: bool,
        control: Control,
    ) -> Result<Option<Certified>> {
        let (mut first, mut shift) = (Some(slack.matrix), slack.shift);
        for _ in (0..FACTORISATIONS).take_while(|_| !control.stopped()) {
            let mut factor = first.take().map_or_else(|| self.relative_slack(), Ok)?;
            (0..factor.nrows()).for_each(|i| factor[(i, i)] += shift as f32);
            if cholesky_unless(&mut factor, &|| control.stopped()) {
                let row_scales = try_collect(
                    self.weights
                        .iter()
                        .map(|&d| (self.scale * f64::from(d)).sqrt()),
                )?;
                let precision = ROUNDING_OF_SHIFT * self.scale * shift;
                let request = certify::Request {
                    form: &self.form,
                    cap: self.cap,
                    precision,
                    keeps_reduced,
                };
                return certify::certify(request, factor, &row_scales, control);
            }
            shift *= SHIFT_GROWTH;
        }
        Ok(None)
    }

    /// S in the units of B, with both triangles.
    pub fn slack(&self) -> Result<Matrix> {
        let mut slack: Matrix = copy(&self.relative_slack()?)?;
        let root = |node: usize| f64::from(self.weights[node]).sqrt();
        for j in 0..slack.ncols() {
            let entries = column_mut(&mut slack, j).iter_mut().enumerate();
            entries.for_each(|(i, entry)| *entry *= self.scale * root(i) * root(j));
        }
        Ok(slack)
    }
}

/// A dual that is not certified yet.
pub(crate) struct Slack {
    matrix: Matrix<f32>,
    /// About what its diagonal lacks for it to be semidefinite.
    shift: f64,
    /// About what it would prove.
    pub bound: f64,
}
