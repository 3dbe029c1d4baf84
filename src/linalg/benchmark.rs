//! Times our eigensolver beside LAPACK's on one thread. benches/eigen.sh runs it.

// The LAPACK that the packages carry lacks these routines.
#![cfg(feature = "openblas")]

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};

use super::{Matrix, Real, copy, eigen_above, host};
use crate::run::Random;

/// Each solver is repeated for this long, and its best time counts.
const PATIENCE: Duration = Duration::from_millis(300);

/// The best time in milliseconds, and the number of positive eigenvalues that `solver` found.
fn time<T: Real>(matrix: &Matrix, mut solver: impl FnMut(&mut Matrix<T>) -> usize) -> (f64, usize) {
    let (started, mut best, mut count) = (Instant::now(), Duration::MAX, 0);
    while started.elapsed() < PATIENCE {
        let mut copied = copy(matrix).unwrap();
        let start = Instant::now();
        count = black_box(solver(&mut copied));
        best = best.min(start.elapsed());
    }
    (1e3 * best.as_secs_f64(), count)
}

/// Prints a row of the table. ADMM needs the positive part, which `syevr` too can compute alone.
macro_rules! row {
    ($matrix:expr, $real:ty, $syevd:ident, $syevr:ident) => {{
        let (size, n) = ($matrix.nrows(), $matrix.nrows() as i32);
        let (mut values, mut z) = (vec![0.0; size], vec![0.0; size * size]);
        let mut work = vec![0.0; 2 * size * size + 200 * size];
        let (mut integers, mut supports) = (vec![0; 10 * size], vec![0; 2 * size]);
        let (length, count, mut info) = (work.len() as i32, integers.len() as i32, 0);
        let ours = time::<$real>($matrix, |a| {
            let first_positive = |values: &[$real]| values.partition_point(|&value| value <= 0.0);
            let eigen = eigen_above(a, first_positive, || false);
            eigen.unwrap().unwrap().values.len()
        });
        // SAFETY: A and Z are n × n, and the other arrays are as long as LAPACK asks.
        #[rustfmt::skip]
        let (all, some) = unsafe {(
            time::<$real>($matrix, |a| {
                lapack::$syevd(
                    b'V', b'L', n, a.as_mut_slice(), n, &mut values, &mut work, length,
                    &mut integers, count, &mut info,
                );
                values.iter().filter(|&&value| value > 0.0).count()
            }),
            time::<$real>($matrix, |a| {
                let mut found = 0;
                lapack::$syevr(
                    b'V', b'V', b'L', n, a.as_mut_slice(), n, 0.0, 1e6, 0, 0, 0.0, &mut found,
                    &mut values, &mut z, n, &mut supports, &mut work, length, &mut integers, count,
                    &mut info,
                );
                found as usize
            }),
        )};
        assert_eq!((info, all.1, some.1), (0, ours.1, ours.1));
        let (precision, positive) = (stringify!($real), ours.1);
        let (ours, all, some) = (ours.0, all.0, some.0);
        let ratio = all.min(some) / ours;
        println!(
            "| {size} | {positive} | {precision} | {ours:.2} | {all:.2} | {some:.2} | {ratio:.1} |"
        );
    }};
}

#[test]
#[ignore = "a benchmark"]
fn eigensolvers() {
    let sizes = std::env::var("MODSDP_ROWS").unwrap_or("60 125 250 500 1000".into());
    let _one_thread = host().hold();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    println!("\n| rows | positive | precision | ours, ms | syevd, ms | syevr, ms | speed-up |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    pool.unwrap().install(|| {
        host().prepare_thread();
        for size in sizes.split_whitespace().map(|size| size.parse().unwrap()) {
            let mut random = Random::seed_from_u64(0);
            let square = Matrix::from_fn(size, size, |_, _| random.random_range(-1.0..1.0));
            // By the semicircle law, this leaves about a fifth of the eigenvalues positive.
            let shift = Matrix::identity(size, size) * (2.0 * size as f64 / 3.0).sqrt();
            let matrix = &square + square.transpose() - shift;
            row!(&matrix, f64, dsyevd, dsyevr);
            row!(&matrix, f32, ssyevd, ssyevr);
        }
    });
}
