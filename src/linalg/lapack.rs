//! Every routine that is taken from the host's BLAS and LAPACK.
//!
//! All are in double precision, since the libraries that come with R have no other.
//!
//! Fortran passes the length of each character argument after the visible ones, and the `lapack`
//! crate leaves those lengths out. That is harmless unless a routine reads them, or writes over
//! their places on the stack for a tail call, as some versions of gfortran did. On Debian's four
//! builds the routines here do neither, which tests/blas/lengths.c checks.

use std::ffi::c_char;
use std::sync::OnceLock;

#[cfg(feature = "openblas")]
use openblas_src as _;

use super::block::Block;
use super::host::Host;
use super::{Matrix, zeros};
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

// The crate has no BLAS, and does not give the address of a routine.
#[rustfmt::skip]
unsafe extern "C" {
    fn dgemm_(
        transa: &u8, transb: &u8, m: &i32, n: &i32, k: &i32, alpha: &f64, a: *const f64, lda: &i32,
        b: *const f64, ldb: &i32, beta: &f64, c: *mut f64, ldc: &i32, _: usize, _: usize,
    );
    fn dpotrf_(uplo: *const c_char, n: *const i32, a: *mut f64, lda: *const i32, info: *mut i32);
}

/// A dimension as LAPACK takes it.
fn int(size: usize) -> i32 {
    i32::try_from(size).expect("`zeros` keeps dimensions within 32 bits")
}

/// The library behind these routines.
pub(crate) fn host() -> &'static Host {
    static HOST: OnceLock<Host> = OnceLock::new();
    HOST.get_or_init(|| {
        let (blas, lapack) = (dgemm_ as *const (), dpotrf_ as *const ());
        Host::defining(blas, lapack, has_wide_integers())
    })
}

/// Whether LAPACK's integers have 64 bits, as seen by how much of `info` it clears.
fn has_wide_integers() -> bool {
    // The stride is positive in both widths and both byte orders.
    let (n, stride, mut info) = (0i64, 1i64 << 32 | 1, -1i64);
    let (n, stride) = ((&raw const n).cast(), (&raw const stride).cast());
    // SAFETY: the matrix is empty, and each integer has room for either width.
    unsafe { dpotrf_(c"L".as_ptr(), n, &mut 0.0, stride, (&raw mut info).cast()) };
    info == 0
}

/// C ← C − A·Bᵀ, where A is the last rows of `factor`, and B is the rows that end where A starts.
pub(super) fn subtract_product(factor: &Matrix, c: &mut Block<'_, f64>) {
    let (height, width) = c.shape();
    let b = &factor.as_slice()[factor.nrows() - height - width..];
    let (m, n, k) = (int(height), int(width), int(factor.ncols()));
    let (stride, ldc) = (int(factor.nrows()), int(c.strides().1));
    let (a, b, c) = (b[width..].as_ptr(), b.as_ptr(), c.as_mut_ptr());
    // SAFETY: `b` starts the last n + m rows of the k columns, and C is m × n.
    host().call(|| unsafe {
        dgemm_(
            &b'N', &b'T', &m, &n, &k, &-1.0, a, &stride, b, &stride, &1.0, c, &ldc, 1, 1,
        );
    });
}

/// Overwrites a lower triangle, whose columns start `stride` entries apart, with its Cholesky
/// factor. `false` if it has none.
pub(super) fn cholesky(a: &mut [f64], size: usize, stride: usize) -> bool {
    assert!(size <= stride && size * stride <= a.len() + (stride - size));
    let mut info = 0;
    // SAFETY: the slice holds the last column of A.
    host().call(|| unsafe { lapack::dpotrf(b'L', int(size), a, int(stride.max(1)), &mut info) });
    // OpenBLAS lets a NaN pivot pass.
    info == 0 && (0..size).all(|j| are_finite(&a[j * stride..][j..size]))
}

/// Overwrites the Cholesky factor of A with the lower triangle of A⁻¹.
pub(super) fn invert_factored(a: &mut Matrix) -> bool {
    assert!(a.is_square());
    let (n, mut info) = (int(a.nrows()), 0);
    // SAFETY: A is n × n.
    host().call(|| unsafe { lapack::dpotri(b'L', n, a.as_mut_slice(), n.max(1), &mut info) });
    info == 0
}

/// Cholesky's method with pivoting, until no pivot exceeds `tolerance`. It returns the number of
/// columns that it made, and the row of A that each row of the factor belongs to, counted from 1.
pub(super) fn pivoted_cholesky(a: &mut Matrix, tolerance: f64) -> Result<(usize, Vec<i32>)> {
    assert!(a.is_square());
    let size = a.nrows();
    let (mut pivots, mut work) = (try_filled(0, size)?, try_filled(0.0, 2 * size)?);
    let (n, a, mut rank, mut info) = (int(size), a.as_mut_slice(), 0, 0);
    // SAFETY: A is n × n, with n pivots and 2n numbers of work. A positive `info` only says
    // that the rank is below n.
    #[rustfmt::skip]
    host().call(|| unsafe {
        lapack::dpstrf(b'L', n, a, n.max(1), &mut pivots, &mut rank, tolerance, &mut work, &mut info);
    });
    Ok((rank as usize, pivots))
}

/// The rising eigenvalues of A, which is overwritten: with its eigenvectors, if they are wanted.
/// `None` if A is empty or not finite, or if LAPACK fails.
pub(super) fn eigenvalues(a: &mut Matrix, with_vectors: bool) -> Result<Option<Vec<f64>>> {
    assert!(a.is_square());
    let (size, a) = (a.nrows(), a.as_mut_slice());
    if size == 0 || !(0..size).all(|j| are_finite(&a[j * size..][j..size])) {
        return Ok(None);
    }
    let (job, n) = (if with_vectors { b'V' } else { b'N' }, int(size));
    let mut values = try_filled(0.0, size)?;
    // SAFETY: A is n × n, with n values.
    #[rustfmt::skip]
    let done = with_workspace(|work, length, integers, count, info| unsafe {
        lapack::dsyevd(job, b'L', n, a, n, &mut values, work, length, integers, count, info);
    })?;
    Ok((done && are_finite(&values)).then_some(values))
}

/// The rising eigenvalues and the eigenvectors of a finite tridiagonal matrix, in a time that
/// nearly always grows only with n². `None` if LAPACK fails.
pub(super) fn tridiagonal_eigenpairs(
    diagonal: &[f64],
    beside: &[f64],
) -> Result<Option<(Vec<f64>, Matrix)>> {
    let (size, n) = (diagonal.len(), int(diagonal.len()));
    assert_eq!(beside.len() + 1, size);
    let padded = |entries: &[f64]| try_collect(entries.iter().copied().chain([0.0]));
    let (mut d, mut e) = (padded(diagonal)?, padded(beside)?);
    let (mut values, mut vectors) = (try_filled(0.0, size)?, zeros(size, size)?);
    let (z, mut supports) = (vectors.as_mut_slice(), try_filled(0, 2 * size)?);
    // SAFETY: D, E and the values have n entries, the supports 2n, and Z is n × n.
    #[rustfmt::skip]
    let mut done = with_workspace(|work, length, integers, count, info| unsafe {
        lapack::dstemr(
            b'V', b'A', n, &mut d, &mut e, 0.0, 0.0, 0, 0, &mut 0, &mut values, z, n, &[n],
            &mut supports, &mut 0, work, length, integers, count, info,
        );
    })?;
    if !(done && are_finite(z)) {
        // That method can fail on tight clusters. Divide and conquer is slower, and does not.
        values.copy_from_slice(diagonal);
        e[..size - 1].copy_from_slice(beside);
        // SAFETY: as above.
        #[rustfmt::skip]
        let divided = with_workspace(|work, length, integers, count, info| unsafe {
            lapack::dstedc(b'I', n, &mut values, &mut e, z, n, work, length, integers, count, info);
        });
        done = divided?;
    }
    Ok((done && are_finite(&values)).then_some((values, vectors)))
}

/// Asks a routine how much workspace it needs, and then runs it with that. `false` if it fails.
/// It gets the real workspace and its length, the integer one and its length, and `info`.
fn with_workspace(
    mut routine: impl FnMut(&mut [f64], i32, &mut [i32], i32, &mut i32),
) -> Result<bool> {
    let (mut length, mut count, mut info) = ([0.0], [0], 0);
    host().call(|| routine(&mut length, -1, &mut count, -1, &mut info));
    let (length, count) = (length[0] as i32, count[0]);
    if info != 0 || length < 1 || count < 1 {
        return Ok(false);
    }
    let mut work = try_filled(0.0, length as usize)?;
    let mut integers = try_filled(0, count as usize)?;
    host().call(|| routine(&mut work, length, &mut integers, count, &mut info));
    Ok(info == 0)
}

fn are_finite(entries: &[f64]) -> bool {
    entries.iter().all(|entry| entry.is_finite())
}
