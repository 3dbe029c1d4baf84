//! The decompositions that LAPACK makes: for the interior-point method, for rounding, and for the
//! check of a user's dual. ADMM and the Burer–Monteiro solver have `factor.rs` and `eigen.rs`.
//!
//! A call to LAPACK cannot be stopped and has one thread, so a large matrix goes to it in parts.

use super::factor::{clear_upper, eliminate_below};
use super::householder::Reduction;
use super::{Eigen, Matrix, column, copy, lapack, mirror_lower};
use crate::error::Result;
use crate::run::memory::try_filled;

/// LAPACK gets a matrix of up to this many rows whole. Even the reference library finds its
/// eigenvectors within a second.
const WHOLE: usize = 512;

/// How many columns of a matrix LAPACK factors at once. Half of the most is wide enough for
/// products at full speed, and leaves the threads panels to share.
pub(super) fn panel_width(size: usize) -> usize {
    if size <= WHOLE {
        size.max(1)
    } else {
        WHOLE / 2
    }
}

/// Overwrites A with the triangular L of A = L·Lᵀ. `false` if A is not positive definite, or once
/// `stopped` says so.
#[must_use]
pub(crate) fn cholesky(matrix: &mut Matrix, stopped: impl Fn() -> bool) -> bool {
    assert!(matrix.is_square());
    let size = matrix.nrows();
    for first in (0..size).step_by(panel_width(size)) {
        let width = panel_width(size).min(size - first);
        let corner = &mut matrix.as_mut_slice()[first * size + first..];
        if stopped() || !lapack::cholesky(corner, width, size) {
            return false;
        }
        if first + width < size {
            eliminate_below(matrix.view_range_mut(first.., first..), width);
        }
    }
    clear_upper(matrix);
    true
}

/// Overwrites A with both triangles of its inverse. `false` as for [`cholesky`].
#[must_use]
pub(crate) fn invert(matrix: &mut Matrix, stopped: impl Fn() -> bool) -> bool {
    let inverted = cholesky(matrix, stopped) && lapack::invert_factored(matrix);
    mirror_lower(matrix);
    inverted
}

/// All eigenpairs. `None` if `stopped` says so, if an entry is not finite, or if LAPACK fails.
pub(crate) fn eigenpairs(mut matrix: Matrix, stopped: impl Fn() -> bool) -> Result<Option<Eigen>> {
    if stopped() {
        return Ok(None);
    }
    if matrix.nrows() <= WHOLE {
        let values = lapack::eigenvalues(&mut matrix, true)?;
        let vectors = matrix;
        return Ok(values.map(|values| Eigen { values, vectors }));
    }
    // The two stages that take n³ steps are ours, since they can be stopped.
    let Some(reduction) = Reduction::new(&mut matrix, &stopped)? else {
        return Ok(None);
    };
    let pairs = lapack::tridiagonal_eigenpairs(&reduction.diagonal, &reduction.beside)?;
    let Some((mut values, mut vectors)) = pairs else {
        return Ok(None);
    };
    values
        .iter_mut()
        .for_each(|value| *value *= reduction.scale);
    let done = reduction.transform_back(&mut vectors, &stopped)?;
    Ok(done.then_some(Eigen { values, vectors }))
}

/// The least eigenvalue, from one call on the whole matrix. `None` if an entry is not finite, or if
/// LAPACK fails.
pub(crate) fn least_eigenvalue(matrix: &Matrix) -> Result<Option<f64>> {
    let values = lapack::eigenvalues(&mut copy(matrix)?, false)?;
    Ok(values.map(|values| values[0]))
}

/// The row-major F with the fewest columns that pivoting finds such that no entry of A − F·Fᵀ
/// exceeds `tolerance`, for a semidefinite A.
pub(crate) fn thin_factor(mut matrix: Matrix, tolerance: f64) -> Result<Vec<f64>> {
    let size = matrix.nrows();
    let (rank, pivots) = lapack::pivoted_cholesky(&mut matrix, tolerance)?;
    let mut factor = try_filled(0.0, size * rank)?;
    for k in 0..rank {
        for (&entry, &pivot) in column(&matrix, k).iter().zip(&pivots).skip(k) {
            factor[(pivot as usize - 1) * rank + k] = entry;
        }
    }
    Ok(factor)
}
