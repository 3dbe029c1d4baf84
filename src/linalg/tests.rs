//! Each routine against its definition, written out in plain loops.

use rand::{RngExt, SeedableRng};

use super::*;
use crate::run::Random;

/// On both sides of each size at which a routine changes its way.
const SIZES: [usize; 12] = [0, 1, 2, 8, 12, 13, 17, 33, 49, 65, 100, 210];

fn random(rows: usize, columns: usize) -> Matrix {
    let mut random = Random::seed_from_u64((1000 * rows + columns) as u64);
    // Single precision holds these exactly.
    Matrix::from_fn(rows, columns, |_, _| {
        random.random_range(-1.0..1.0f32).into()
    })
}

fn times(a: &Matrix, b: &Matrix) -> Matrix {
    let rows = a.transpose();
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| {
        let pairs = column(&rows, i).iter().zip(column(b, j));
        pairs.map(|(a, b)| a * b).sum()
    })
}

/// What must not be read is NaN.
fn lower_only<T: Real>(matrix: &Matrix) -> Matrix<T> {
    let entry = |i, j| if i < j { f64::NAN } else { matrix[(i, j)] };
    Matrix::from_fn(matrix.nrows(), matrix.ncols(), |i, j| {
        T::from_double(entry(i, j))
    })
}

fn cast<T: Real, U: Real>(matrix: &Matrix<T>) -> Matrix<U> {
    copy(matrix).unwrap()
}

/// `roundings` is in units of the largest expected entry. A NaN must meet a NaN.
#[track_caller]
fn assert_near<T: Real>(found: &Matrix<T>, expected: &Matrix, roundings: usize) {
    let largest = expected.iter().fold(0.0, |a: f64, b| a.max(b.abs()));
    assert_eq!(found.shape(), expected.shape());
    for (found, expected) in found.iter().zip(expected) {
        let error = (found.to_double() - expected).abs();
        let both_nan = found.to_double().is_nan() && expected.is_nan();
        let near = error <= roundings as f64 * T::EPSILON * largest;
        assert!(near || both_nan, "{found:?} for {expected}");
    }
}

fn on_one_and_three_threads(test: impl Fn() + Sync) {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build().unwrap().install(&test);
    }
}

fn check_products<T: Real>(size: usize, depth: usize) {
    let (a, square) = (random(size, depth), random(size, size));
    let symmetric = &square + square.transpose();
    let (two, factor) = (T::from_double(2.0), cast::<_, T>(&a));
    let outer_product = times(&a, &a.transpose());

    let mut c = cast(&square);
    let (left, right) = (Operand::plain(&factor), Operand::transposed(&factor));
    multiply(-T::ONE, left, right, two, &mut c);
    assert_near(&c, &(2.0 * &square - &outer_product), 20);

    let mut c = lower_only(&square);
    outer(two, &factor, -T::ONE, &mut c);
    assert_near(&c, &lower_only(&(2.0 * outer_product - square)), 20);

    let mut c = Matrix::repeat(depth, depth, T::from_double(f64::NAN));
    gram(&factor, &mut c);
    assert_near(&c, &lower_only(&times(&a.transpose(), &a)), 20);

    let mut c = Matrix::repeat(size, depth, T::from_double(f64::NAN));
    multiply_symmetric(&lower_only(&symmetric), &factor, &mut c);
    assert_near(&c, &times(&symmetric, &a), 20);
}

#[test]
fn products_match_plain_sums_and_keep_to_their_triangle() {
    on_one_and_three_threads(|| {
        for (size, depth) in SIZES.into_iter().flat_map(|n| [(n, 0), (n, 5), (n, 290)]) {
            check_products::<f32>(size, depth);
            check_products::<f64>(size, depth);
        }
    });
}

fn check_factor<T: Real>(size: usize) {
    let root = random(size, 2 * size);
    let definite = times(&root, &root.transpose());
    let mut factor: Matrix<T> = lower_only(&definite);
    assert!(cholesky(&mut factor));
    let l: Matrix = cast(&factor);
    assert_eq!(l, l.lower_triangle());
    assert_near::<T>(&cast(&times(&l, &l.transpose())), &definite, 20);

    let b = random(size + 7, size);
    let mut quotient = cast(&b);
    divide_by_transposed_factor(&mut quotient, &factor);
    assert_near::<T>(&cast(&times(&cast(&quotient), &l.transpose())), &b, 50);

    for spoiled in [-1.0, f64::NAN].into_iter().filter(|_| size > 0) {
        let mut matrix: Matrix<T> = lower_only(&definite);
        matrix[(size - 1, size - 1)] = T::from_double(spoiled);
        assert!(!cholesky(&mut matrix));
    }
}

#[test]
fn factors_multiply_back() {
    on_one_and_three_threads(|| {
        for size in SIZES.into_iter().chain([410]) {
            check_factor::<f32>(size);
            check_factor::<f64>(size);
        }
    });
}

#[test]
fn lapacks_factors_and_inverses_multiply_back_whole_and_in_panels() {
    for size in [1, 2, 65, 530] {
        let entry = |i: usize, j: usize| 0.5f64.powf(i.abs_diff(j) as f64 / 16.0);
        let definite = Matrix::from_fn(size, size, entry);
        let (mut l, mut inverse) = (lower_only(&definite), lower_only(&definite));
        assert!(by_lapack::cholesky(&mut l, || false));
        assert_near(&times(&l, &l.transpose()), &definite, 50);
        assert!(by_lapack::invert(&mut inverse, || false));
        let identity = Matrix::identity(size, size);
        assert_near(&times(&inverse, &definite), &identity, 5000);

        assert!(!by_lapack::cholesky(&mut definite.clone(), || true));
        for spoiled in [-1.0, f64::NAN] {
            let mut matrix = definite.clone();
            matrix[(size - 1, size - 1)] = spoiled;
            assert!(!by_lapack::cholesky(&mut matrix, || false));
        }
    }
}

#[test]
fn lapacks_eigenpairs_rebuild_the_matrix_whole_and_in_stages() {
    for matrix in [1, 65, 513].into_iter().flat_map(hard_matrices) {
        let size = matrix.nrows();
        let eigen = by_lapack::eigenpairs(lower_only(&matrix), || false);
        let Eigen { values, vectors } = eigen.unwrap().unwrap();
        assert!(values.is_sorted());
        // Thin products keep the large case quick.
        let probe = random(size, 2);
        let mut along = times(&vectors.transpose(), &probe);
        assert_near(&times(&vectors, &along), &probe, 1000 * size);
        (0..size).for_each(|k| along.row_mut(k).scale_mut(values[k]));
        assert_near(
            &times(&vectors, &along),
            &times(&matrix, &probe),
            1000 * size,
        );
        let least = by_lapack::least_eigenvalue(&lower_only(&matrix)).unwrap();
        assert!((least.unwrap() - values[0]).abs() <= 1e-10 * matrix.amax());
    }
    for size in [20, 513] {
        let fails = |matrix, stop| by_lapack::eigenpairs(matrix, || stop).unwrap().is_none();
        assert!(fails(random(size, size), true));
        assert!(fails(Matrix::repeat(size, size, f64::NAN), false));
    }
}

fn check_eigen<T: Real>(matrix: &Matrix) {
    let size = matrix.nrows();
    let above = |first: usize| {
        let eigen = eigen_above::<T>(&mut lower_only(matrix), |_| first, || false);
        eigen.unwrap().unwrap()
    };
    let (all, roundings) = (above(0), 30 + 4 * size);
    assert!(all.values.is_sorted());
    let v: Matrix = cast(&all.vectors);
    let identity = Matrix::identity(size, size);
    assert_near::<T>(&cast(&times(&v.transpose(), &v)), &identity, roundings);
    let scaled = Matrix::from_fn(size, size, |i, k| v[(i, k)] * all.values[k].to_double());
    assert_near::<T>(&cast(&times(&scaled, &v.transpose())), matrix, roundings);
    for first in [size / 3, size] {
        let some = above(first);
        assert_eq!(some.values, all.values[first..]);
        assert_near(&some.vectors, &v.columns_range(first..).into(), roundings);
    }
}

/// With repeated, nearly repeated and widely graded eigenvalues.
fn hard_matrices(n: usize) -> [Matrix; 9] {
    let (square, thin) = (random(n, n), random(n, 3));
    let symmetric = &square + square.transpose();
    let tridiagonal = |diagonal: &dyn Fn(usize) -> f64, beside: &dyn Fn(usize) -> f64| {
        Matrix::from_fn(n, n, |i, j| match i.abs_diff(j) {
            0 => diagonal(i),
            1 => beside(i.max(j)),
            _ => 0.0,
        })
    };
    let wilkinson = |i: usize| (i % 21).abs_diff(10) as f64;
    [
        Matrix::zeros(n, n),
        Matrix::from_fn(n, n, |i, j| f64::from(i % 3 == j % 3)),
        Matrix::from_fn(n, n, |i, j| symmetric[(i, j)] * 0.7f64.powi((i + j) as i32)),
        Matrix::identity(n, n) + 1e-6 * &symmetric,
        times(&thin, &thin.transpose()) * 1e-25,
        tridiagonal(&|_| 2.0, &|_| -1.0),
        tridiagonal(&wilkinson, &|i| if i % 21 == 0 { 1e-7 } else { 1.0 }),
        &symmetric * 1e30,
        symmetric,
    ]
}

#[test]
fn eigenpairs_are_orthonormal_and_rebuild_the_matrix() {
    on_one_and_three_threads(|| {
        for matrix in SIZES[1..].iter().flat_map(|&size| hard_matrices(size)) {
            check_eigen::<f32>(&matrix);
            check_eigen::<f64>(&matrix);
        }
    });
}

#[test]
fn there_are_no_eigenpairs_after_a_stop_or_of_what_is_not_finite() {
    let fails = |mut matrix: Matrix, stop: bool| {
        let eigen = eigen_above(&mut matrix, |_| 0, || stop);
        eigen.unwrap().is_none()
    };
    assert!(fails(random(20, 20), true));
    assert!(fails(random(0, 0), false));
    for entry in [f64::NAN, f64::NEG_INFINITY] {
        let mut matrix = random(20, 20);
        matrix[(19, 3)] = entry;
        assert!(fails(matrix, false));
    }
}
