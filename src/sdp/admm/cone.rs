//! The projection onto the semidefinite cone.
//!
//! The positive part has low rank and moves little between iterations. So most projections only
//! refine the last eigenvectors, by one Rayleigh–Ritz step on them and their residuals.

use crate::error::Result;
use crate::linalg::{
    Eigen, Matrix, Operand, Real, cholesky, column, column_mut, copy, divide_by_transposed_factor,
    eigen_above, gram, multiply, multiply_symmetric, outer, zeros,
};
use crate::run::Control;

/// With more tracked vectors than this share of the rows, a whole decomposition is faster.
const MOST_TRACKED: f64 = 0.45;
/// The vectors tracked below zero, as a share of the rows. Near an optimum many eigenvalues crowd
/// there, and one that crosses unseen weakens the bound.
const SPARE_SHARE: f64 = 0.07;
const LEAST_SPARE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Accuracy {
    /// A refinement in single precision.
    Coarse,
    /// A refinement in double precision.
    Fine,
    /// A whole eigendecomposition, after which the rest is truly negative.
    Exact,
}

#[derive(Default)]
pub(super) struct Cone {
    /// The eigenvectors of the positive part, and a few beyond it.
    basis: Option<Matrix>,
}

impl Cone {
    /// Writes the positive part of `matrix`. `false` if it was stopped, or the eigenvalues failed.
    pub fn project(
        &mut self,
        matrix: &Matrix,
        positive: &mut Matrix,
        accuracy: Accuracy,
        control: Control,
    ) -> Result<bool> {
        if accuracy != Accuracy::Coarse {
            let eigen = self.decompose(matrix, accuracy, control)?;
            return Ok(eigen
                .map(|eigen| self.keep(eigen, positive))
                .transpose()?
                .is_some());
        }
        let mut single: Matrix<f32> = copy(matrix)?;
        let Some(eigen) = self.decompose(&single, accuracy, control)? else {
            return self.project(matrix, positive, Accuracy::Exact, control);
        };
        self.keep(eigen, &mut single)?;
        let entries = positive.as_mut_slice().iter_mut().zip(single.as_slice());
        entries.for_each(|(to, &from)| *to = from.into());
        Ok(true)
    }

    /// Makes the next projection a whole decomposition.
    pub fn forget(&mut self) {
        self.basis = None;
    }

    fn decompose<T: Real>(
        &self,
        matrix: &Matrix<T>,
        accuracy: Accuracy,
        control: Control,
    ) -> Result<Option<Eigen<T>>> {
        if accuracy != Accuracy::Exact
            && let Some(eigen) = self.refine(matrix)?
        {
            return Ok(Some(eigen));
        }
        eigen_above(
            &mut copy(matrix)?,
            |values| first_tracked(values, matrix.nrows()),
            || control.stopped(),
        )
    }

    fn keep<T: Real>(&mut self, eigen: Eigen<T>, positive: &mut Matrix<T>) -> Result<()> {
        let first = eigen.values.partition_point(|&value| value <= T::ZERO);
        let rank = eigen.values.len() - first;
        let mut factor = zeros::<T>(positive.nrows(), rank)?;
        for (k, value) in eigen.values[first..].iter().enumerate() {
            let root = T::from_double(value.to_double().sqrt());
            let entries = column_mut(&mut factor, k).iter_mut();
            entries
                .zip(column(&eigen.vectors, first + k))
                .for_each(|(to, &from)| *to = root * from);
        }
        outer(T::ONE, &factor, T::ZERO, positive);
        self.basis = Some(copy(&eigen.vectors)?);
        Ok(())
    }

    /// `None` where a whole eigendecomposition is needed, or is no dearer.
    fn refine<T: Real>(&self, matrix: &Matrix<T>) -> Result<Option<Eigen<T>>> {
        let size = matrix.nrows();
        let Some(basis) = self
            .basis
            .as_ref()
            .filter(|basis| basis.ncols() as f64 <= MOST_TRACKED * size as f64)
        else {
            return Ok(None);
        };
        let v: Matrix<T> = copy(basis)?;
        let k = v.ncols();
        let (mut mv, mut vmv) = (zeros(size, k)?, zeros(k, k)?);
        multiply_symmetric(matrix, &v, &mut mv);
        multiply(
            T::ONE,
            Operand::transposed(&v),
            Operand::plain(&mv),
            T::ZERO,
            &mut vmv,
        );
        multiply(
            -T::ONE,
            Operand::plain(&v),
            Operand::plain(&vmv),
            T::ONE,
            &mut mv,
        );
        let Some(r) = new_directions(&v, &mv)? else {
            return Ok(None);
        };
        let extra = r.ncols();
        let (mut mr, mut rmv, mut rmr) =
            (zeros(size, extra)?, zeros(extra, k)?, zeros(extra, extra)?);
        multiply_symmetric(matrix, &r, &mut mr);
        multiply(
            T::ONE,
            Operand::transposed(&r),
            Operand::plain(&mv),
            T::ZERO,
            &mut rmv,
        );
        multiply(
            T::ONE,
            Operand::transposed(&r),
            Operand::plain(&mr),
            T::ZERO,
            &mut rmr,
        );

        let mut small = zeros::<T>(k + extra, k + extra)?;
        small.view_mut((0, 0), (k, k)).copy_from(&vmv);
        small.view_mut((k, 0), (extra, k)).copy_from(&rmv);
        small.view_mut((k, k), (extra, extra)).copy_from(&rmr);
        let Some(ritz) = eigen_above(&mut small, |values| first_tracked(values, size), || false)?
        else {
            return Ok(None);
        };
        let mut both = zeros::<T>(size, k + extra)?;
        let (left, right) = both.as_mut_slice().split_at_mut(v.len());
        left.copy_from_slice(v.as_slice());
        right.copy_from_slice(r.as_slice());
        let mut vectors = zeros(size, ritz.values.len())?;
        multiply(
            T::ONE,
            Operand::plain(&both),
            Operand::plain(&ritz.vectors),
            T::ZERO,
            &mut vectors,
        );
        Ok(Some(Eigen { vectors, ..ritz }))
    }
}

/// Some eigenvectors just below zero are tracked too, so that they are ready when they cross it.
fn first_tracked<T: Real>(values: &[T], size: usize) -> usize {
    let first_positive = values.partition_point(|&value| value <= T::ZERO);
    first_positive.saturating_sub(LEAST_SPARE + (SPARE_SHARE * size as f64) as usize)
}

/// An orthonormal basis of the residuals that is orthogonal to `v`.
fn new_directions<T: Real>(v: &Matrix<T>, residuals: &Matrix<T>) -> Result<Option<Matrix<T>>> {
    let mut r: Matrix<T> = copy(residuals)?;
    let count = r.ncols();
    let (mut overlap, mut products) = (zeros(v.ncols(), count)?, zeros::<T>(count, count)?);
    // The second round repairs what the first one's shift and rounding left.
    for shift in [100.0 * T::EPSILON, 0.0] {
        multiply(
            T::ONE,
            Operand::transposed(v),
            Operand::plain(&r),
            T::ZERO,
            &mut overlap,
        );
        multiply(
            -T::ONE,
            Operand::plain(v),
            Operand::plain(&overlap),
            T::ONE,
            &mut r,
        );
        gram(&r, &mut products);
        (0..count).for_each(|i| products[(i, i)] *= T::from_double(1.0 + shift));
        if !cholesky(&mut products) {
            return Ok(None);
        }
        divide_by_transposed_factor(&mut r, &products);
    }
    Ok(Some(r))
}
