//! Matrix products. None calls the host's BLAS, so their speed and their results do not depend on
//! it. Large ones are shared among the threads.

use super::block::{Block, Threads, block_column, middle, product};
use super::{Matrix, Operand, Real};

/// A triangle is halved down to this size, and then treated as a whole square.
const TRIANGLE: usize = 32;
/// A symmetric factor is halved down to this size only, since its square is no extra work.
const SQUARE: usize = 64;

/// C ← α·A·B + β·C.
pub(crate) fn multiply<T: Real>(
    alpha: T,
    a: Operand<'_, T>,
    b: Operand<'_, T>,
    beta: T,
    c: &mut Matrix<T>,
) {
    let threads = Threads::for_work(c.len() * a.width);
    shared_product(alpha, a, b, beta, c.as_view_mut(), threads);
}

fn shared_product<T: Real>(
    alpha: T,
    a: Operand<'_, T>,
    b: Operand<'_, T>,
    beta: T,
    mut c: Block<'_, T>,
    threads: Threads,
) {
    if !threads.several() {
        return product(alpha, a, b, beta, &mut c);
    }
    // Each thread copies all of the factor that is not split, so that should be the smaller one.
    let at = middle(c.nrows().max(c.ncols()));
    let ((a1, a2), (b1, b2), (c1, c2)) = if c.nrows() > c.ncols() {
        (a.split_rows(at), (b, b), c.rows_range_pair_mut(..at, at..))
    } else {
        let halves = c.columns_range_pair_mut(..at, at..);
        ((a, a), b.split_columns(at), halves)
    };
    threads.both(
        |threads| shared_product(alpha, a1, b1, beta, c1, threads),
        |threads| shared_product(alpha, a2, b2, beta, c2, threads),
    );
}

/// C ← A·B for a symmetric A.
pub(crate) fn multiply_symmetric<T: Real>(a: &Matrix<T>, b: &Matrix<T>, c: &mut Matrix<T>) {
    let size = b.nrows();
    assert_eq!((a.shape(), b.shape()), ((size, size), c.shape()));
    let threads = Threads::for_work(c.len() * size);
    let (a, b) = (Operand::plain(a), Operand::plain(b));
    symmetric_product(a, b, c.as_view_mut(), threads);
}

fn symmetric_product<T: Real>(
    a: Operand<'_, T>,
    b: Operand<'_, T>,
    mut c: Block<'_, T>,
    threads: Threads,
) {
    let size = a.height;
    if size <= SQUARE {
        let mut entries = [T::ZERO; SQUARE * SQUARE];
        for j in 0..size {
            for (i, &entry) in a.column(j).iter().enumerate().skip(j) {
                (entries[i + j * size], entries[j + i * size]) = (entry, entry);
            }
        }
        let whole = Block::from_slice(&mut entries, size, size);
        return product(T::ONE, Operand::plain(&whole), b, T::ZERO, &mut c);
    }
    let at = middle(size);
    let ((a11, a21, a22), (b1, b2)) = (a.split_lower(at), b.split_rows(at));
    let (c1, c2) = c.rows_range_pair_mut(..at, at..);
    let half = |diagonal, own, beside, other, mut c: Block<'_, T>, threads| {
        symmetric_product(diagonal, own, c.as_view_mut(), threads);
        shared_product(T::ONE, beside, other, T::ONE, c, threads);
    };
    threads.both(
        |threads| half(a11, b1, a21.transpose(), b2, c1, threads),
        |threads| half(a22, b2, a21, b1, c2, threads),
    );
}

/// The lower triangle of C ← α·A·Aᵀ + β·C.
pub(crate) fn outer<T: Real>(alpha: T, a: &Matrix<T>, beta: T, c: &mut Matrix<T>) {
    let threads = Threads::for_work(c.len() * a.ncols() / 2);
    lower_product(alpha, Operand::plain(a), beta, c.as_view_mut(), threads);
}

/// The lower triangle of C ← Aᵀ·A.
pub(crate) fn gram<T: Real>(a: &Matrix<T>, c: &mut Matrix<T>) {
    let threads = Threads::for_work(c.len() * a.nrows() / 2);
    let a = Operand::transposed(a);
    lower_product(T::ONE, a, T::ZERO, c.as_view_mut(), threads);
}

/// [`outer`] on parts of matrices.
pub(super) fn lower_product<T: Real>(
    alpha: T,
    a: Operand<'_, T>,
    beta: T,
    mut c: Block<'_, T>,
    threads: Threads,
) {
    let size = a.height;
    assert_eq!(c.shape(), (size, size));
    if size <= TRIANGLE {
        let mut entries = [T::ZERO; TRIANGLE * TRIANGLE];
        let mut whole = Block::from_slice(&mut entries, size, size);
        product(alpha, a, a.transpose(), T::ZERO, &mut whole);
        for j in 0..size {
            let (old, new) = (block_column(&mut c, j), block_column(&mut whole, j));
            for (old, &new) in old[j..].iter_mut().zip(&new[j..]) {
                let kept = if beta == T::ZERO { beta } else { beta * *old };
                *old = kept + new;
            }
        }
        return;
    }
    let at = middle(size);
    let (a1, a2) = a.split_rows(at);
    let (mut left, mut right) = c.columns_range_pair_mut(..at, at..);
    let (c11, c21) = left.rows_range_pair_mut(..at, at..);
    let c22 = right.rows_range_mut(at..);
    let triangles = |threads: Threads| {
        threads.both(
            |threads| lower_product(alpha, a1, beta, c11, threads),
            |threads| lower_product(alpha, a2, beta, c22, threads),
        )
    };
    threads.both(triangles, |threads| {
        shared_product(alpha, a2, a1.transpose(), beta, c21, threads)
    });
}

/// Copies the lower triangle to the upper one.
pub(crate) fn mirror_lower<T: Real>(matrix: &mut Matrix<T>) {
    // Tiles keep both the rows and the columns in the cache.
    const TILE: usize = 32;
    let size = matrix.nrows();
    let entries = matrix.as_mut_slice();
    for first in (0..size).step_by(TILE) {
        for i in first..size {
            for j in first..i.min(first + TILE) {
                entries[j + i * size] = entries[i + j * size];
            }
        }
    }
}
