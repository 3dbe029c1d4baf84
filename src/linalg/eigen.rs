//! The symmetric eigendecomposition.
//!
//! It has the three stages of LAPACK's `syevd`, but stands on our own products, notices a stop, and
//! computes only the wanted vectors, in either precision. benches/eigen.sh times the two.

use super::householder::Reduction;
use super::rotations::Rotated;
use super::tridiagonal::{Spectrum, decompose};
use super::{Matrix, Real};
use crate::error::Result;
use crate::run::memory::try_collect;

/// If a column has at most this many bytes, rotating Q itself is faster than dividing.
const SHORT_COLUMN: usize = 448;

/// Eigenvalues in rising order, with a vector for each.
#[derive(Clone)]
pub(crate) struct Eigen<T: Real = f64> {
    pub values: Vec<T>,
    pub vectors: Matrix<T>,
}

/// The eigenpairs from the position that `first_wanted` picks among all the rising eigenvalues.
///
/// The matrix is destroyed. `None` if `stopped` says so, or if an entry is not finite.
pub(crate) fn eigen_above<T: Real>(
    matrix: &mut Matrix<T>,
    first_wanted: impl FnOnce(&[T]) -> usize,
    stopped: impl Fn() -> bool,
) -> Result<Option<Eigen<T>>> {
    assert!(matrix.is_square());
    let is_small = matrix.nrows() * size_of::<T>() <= SHORT_COLUMN;
    let Some(mut reduction) = Reduction::new(matrix, &stopped)? else {
        return Ok(None);
    };
    let spectrum = if is_small {
        let q = reduction.product_of_reflections()?;
        Rotated::new(&reduction.diagonal, &reduction.beside, q).map(Spectrum::Small)
    } else {
        decompose::<T>(&mut reduction.diagonal, &reduction.beside)?
    };
    let Some(spectrum) = spectrum else {
        return Ok(None);
    };
    if stopped() {
        return Ok(None);
    }
    let unscaled = |value: f64| T::from_double(value * reduction.scale);
    let mut values = try_collect(spectrum.values().map(unscaled))?;
    let first = first_wanted(&values).min(values.len());
    values.drain(..first);
    let mut vectors = spectrum.vectors_from(first)?;
    let done = is_small || reduction.transform_back(&mut vectors, &stopped)?;
    Ok(done.then_some(Eigen { values, vectors }))
}
