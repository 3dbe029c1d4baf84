//! Dense linear algebra, and the only calls to BLAS and LAPACK, behind safe functions.
//!
//! Matrices are column-major. Of a symmetric one, only the lower triangle is read or written
//! unless a function says otherwise.
#![allow(unsafe_code)]

#[cfg(test)]
mod benchmark;
mod block;
pub(crate) mod by_lapack;
mod columns;
mod eigen;
mod factor;
mod host;
mod householder;
mod lapack;
mod panels;
mod product;
mod real;
mod rotations;
mod secular;
#[cfg(test)]
mod tests;
mod tile;
mod tridiagonal;
mod unreduced;
mod vector;

pub(crate) use self::lapack::host;
pub(crate) use block::Operand;
pub(crate) use columns::Columns;
pub(crate) use eigen::{Eigen, eigen_above};
pub(crate) use factor::{cholesky, cholesky_unless, divide_by_transposed_factor};
pub(crate) use panels::Panels;
pub(crate) use product::{gram, mirror_lower, multiply, multiply_symmetric, outer};
pub(crate) use real::Real;
pub(crate) use tile::{TILE, Tile};
pub(crate) use vector::{add_multiple, inner_product, simd_level, vectorised};

use crate::error::{Error, ErrorKind, Result};
use crate::run::memory::try_filled;

pub(crate) type Matrix<T = f64> = nalgebra::DMatrix<T>;

/// A matrix of zeros, or an error. It is small enough for LAPACK's 32-bit indices.
pub(crate) fn zeros<T: Real>(rows: usize, columns: usize) -> Result<Matrix<T>> {
    let length = rows.saturating_mul(columns);
    if length > i32::MAX as usize {
        let message = format!("a {rows} by {columns} matrix is too large for LAPACK");
        return Err(Error::new(ErrorKind::OutOfMemory, message));
    }
    Ok(Matrix::from_vec(
        rows,
        columns,
        try_filled(T::ZERO, length)?,
    ))
}

/// A copy, possibly in another precision, or an error.
pub(crate) fn copy<T: Real, U: Real>(matrix: &Matrix<T>) -> Result<Matrix<U>> {
    let mut copied = zeros(matrix.nrows(), matrix.ncols())?;
    for (to, from) in copied.as_mut_slice().iter_mut().zip(matrix.as_slice()) {
        *to = U::from_double(from.to_double());
    }
    Ok(copied)
}

/// One column, as a slice.
pub(crate) fn column<T: Real>(matrix: &Matrix<T>, index: usize) -> &[T] {
    &matrix.as_slice()[index * matrix.nrows()..][..matrix.nrows()]
}

/// One column, as a slice.
pub(crate) fn column_mut<T: Real>(matrix: &mut Matrix<T>, index: usize) -> &mut [T] {
    let rows = matrix.nrows();
    &mut matrix.as_mut_slice()[index * rows..][..rows]
}
