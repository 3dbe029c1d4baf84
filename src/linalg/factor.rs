//! Cholesky factors in either precision, as fast on any BLAS. LAPACK factors the small squares on
//! the diagonal, and the rest is our own products.

use super::block::{Block, Threads, block_column, middle, product};
use super::product::lower_product;
use super::{Matrix, Operand, Real, column_mut, lapack, vectorised};

/// The largest square that goes to LAPACK.
const SQUARE: usize = 32;
/// A division by a triangle of this size is done by substitution, on `STRIP` rows at a time.
const TRIANGLE: usize = 16;
const STRIP: usize = 32;
/// A larger matrix is factored this many columns at a time, so that it can be stopped.
const UNBROKEN: usize = 2048;
const WIDEST_STRIP: usize = 384;

/// Overwrites A with the triangular L of A = L·Lᵀ. `false` if A is not positive definite.
#[must_use]
pub(crate) fn cholesky<T: Real>(matrix: &mut Matrix<T>) -> bool {
    cholesky_unless(matrix, &|| false)
}

/// As [`cholesky`], and `false` too once `stopped` says so.
#[must_use]
pub(crate) fn cholesky_unless<T: Real>(matrix: &mut Matrix<T>, stopped: &dyn Fn() -> bool) -> bool {
    let size = matrix.nrows();
    assert_eq!(matrix.ncols(), size);
    let factored = factor_in_strips(matrix.as_view_mut(), stopped);
    clear_upper(matrix);
    factored
}

/// Sets the entries above the diagonal to zero.
pub(super) fn clear_upper<T: Real>(matrix: &mut Matrix<T>) {
    for index in 0..matrix.ncols() {
        column_mut(matrix, index)[..index].fill(T::ZERO);
    }
}

fn factor_in_strips<T: Real>(mut a: Block<'_, T>, stopped: &dyn Fn() -> bool) -> bool {
    if a.nrows() <= UNBROKEN {
        return factor_block(a);
    }
    !stopped()
        && eliminate(a.as_view_mut(), WIDEST_STRIP)
        && factor_in_strips(a.view_range_mut(WIDEST_STRIP.., WIDEST_STRIP..), stopped)
}

/// [`cholesky`] on a part of a matrix, whose upper triangle stays as it is.
fn factor_block<T: Real>(mut a: Block<'_, T>) -> bool {
    let size = a.nrows();
    if size <= SQUARE {
        return factor_square(a);
    }
    let at = middle(size);
    eliminate(a.as_view_mut(), at) && factor_block(a.view_range_mut(at.., at..))
}

/// Factors the first `at` columns, and takes their part out of the rest.
fn eliminate<T: Real>(mut a: Block<'_, T>, at: usize) -> bool {
    let factored = factor_block(a.view_range_mut(..at, ..at));
    if factored {
        eliminate_below(a, at);
    }
    factored
}

/// The rest of [`eliminate`], once the square of the first `at` rows and columns is factored.
pub(super) fn eliminate_below<T: Real>(mut a: Block<'_, T>, at: usize) {
    let rest = a.nrows() - at;
    let (mut left, mut right) = a.columns_range_pair_mut(..at, at..);
    let (a11, mut a21) = left.rows_range_pair_mut(..at, at..);
    let mut a22 = right.rows_range_mut(at..);
    let threads = Threads::for_work(at * rest * rest / 2);
    divide_block(a21.as_view_mut(), Operand::plain(&a11), threads);
    let l21 = Operand::plain(&a21);
    lower_product(-T::ONE, l21, T::ONE, a22.as_view_mut(), threads);
}

fn factor_square<T: Real>(mut a: Block<'_, T>) -> bool {
    let size = a.nrows();
    let mut entries = [0.0; SQUARE * SQUARE];
    for j in 0..size {
        let pairs = entries[j * size..].iter_mut().zip(block_column(&mut a, j));
        pairs.skip(j).for_each(|(to, from)| *to = from.to_double());
    }
    let entries = &mut entries[..size * size];
    let factored = lapack::cholesky(entries, size, size);
    for j in 0..size {
        let pairs = block_column(&mut a, j).iter_mut().zip(&entries[j * size..]);
        pairs.skip(j).for_each(|(to, &l)| *to = T::from_double(l));
    }
    factored
}

/// B ← B·L⁻ᵀ for a lower triangular L.
pub(crate) fn divide_by_transposed_factor<T: Real>(b: &mut Matrix<T>, factor: &Matrix<T>) {
    assert_eq!(factor.shape(), (b.ncols(), b.ncols()));
    let threads = Threads::for_work(b.len() * b.ncols() / 2);
    divide_block(b.as_view_mut(), Operand::plain(factor), threads);
}

/// [`divide_by_transposed_factor`] on parts of matrices.
pub(super) fn divide_block<T: Real>(mut b: Block<'_, T>, factor: Operand<'_, T>, threads: Threads) {
    let (rows, size) = b.shape();
    if threads.several() {
        let (top, bottom) = b.rows_range_pair_mut(..middle(rows), middle(rows)..);
        threads.both(
            |threads| divide_block(top, factor, threads),
            |threads| divide_block(bottom, factor, threads),
        );
    } else if size > TRIANGLE {
        let at = middle(size);
        let (l11, l21, l22) = factor.split_lower(at);
        let (mut b1, mut b2) = b.columns_range_pair_mut(..at, at..);
        divide_block(b1.as_view_mut(), l11, threads);
        let solved = Operand::plain(&b1);
        product(-T::ONE, solved, l21.transpose(), T::ONE, &mut b2);
        divide_block(b2, l22, threads);
    } else {
        vectorised(
            #[inline(always)]
            || substitute(b, factor),
        );
    }
}

#[inline(always)]
fn substitute<T: Real>(mut b: Block<'_, T>, factor: Operand<'_, T>) {
    let (rows, size) = b.shape();
    // L's rows, with the reciprocal on the diagonal.
    let mut lower = [[T::ZERO; TRIANGLE]; TRIANGLE];
    for (i, row) in lower[..size].iter_mut().enumerate() {
        (0..i).for_each(|j| row[j] = factor.column(j)[i]);
        row[i] = T::from_double(factor.column(i)[i].to_double().recip());
    }
    let mut solved = [[T::ZERO; STRIP]; TRIANGLE];
    for first in (0..rows).step_by(STRIP) {
        let height = STRIP.min(rows - first);
        for (j, strip) in solved[..size].iter_mut().enumerate() {
            strip[..height].copy_from_slice(&block_column(&mut b, j)[first..][..height]);
        }
        for (j, row) in lower[..size].iter().enumerate() {
            let mut strip = solved[j];
            for (earlier, &l) in solved[..j].iter().zip(row) {
                for i in 0..STRIP {
                    strip[i] -= l * earlier[i];
                }
            }
            for i in 0..STRIP {
                solved[j][i] = strip[i] * row[j];
            }
        }
        for (j, strip) in solved[..size].iter().enumerate() {
            block_column(&mut b, j)[first..][..height].copy_from_slice(&strip[..height]);
        }
    }
}
