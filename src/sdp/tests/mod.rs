//! The relaxation's pieces against enumeration and exact arithmetic.

mod certify;
mod cuts;
mod separation;

use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};

use super::cuts::Cut;
use crate::linalg::Matrix;
use crate::options::Options;
use crate::run::{Control, Random, supervise};

/// Runs `test` once for each seed.
pub(crate) fn seeded(seeds: u64, test: impl Fn(&mut Random, Control) + Sync) {
    let mut options = Options::default();
    (options.threads, options.time_limit) = (1, f64::INFINITY);
    let work = |control: Control| {
        (0..seeds).for_each(|seed| test(&mut Random::seed_from_u64(seed), control));
        Ok(())
    };
    supervise(&options, None, work).unwrap();
}

/// The matrix Z of each partition with at most `cap` parts.
pub(crate) fn partitions(size: usize, cap: usize) -> Vec<Matrix> {
    let mut all = vec![vec![0]];
    for _ in 1..size {
        let extend = |labels: Vec<usize>| {
            let choices = (labels.iter().max().unwrap() + 2).min(cap);
            (0..choices).map(move |label| [&labels[..], &[label]].concat())
        };
        all = all.into_iter().flat_map(extend).collect();
    }
    let together = |of: &Vec<usize>| Matrix::from_fn(size, size, |i, j| (of[i] == of[j]).into());
    all.iter().map(together).collect()
}

pub(crate) fn symmetric(size: usize, mut entry: impl FnMut() -> f64) -> Matrix {
    let square = Matrix::from_fn(size, size, |_, _| entry());
    Matrix::from_fn(size, size, |i, j| square[(i.max(j), i.min(j))])
}

/// Two to five entries of ±1 or ±2.
pub(crate) fn random_cut(random: &mut Random, size: usize) -> Cut {
    let width = random.random_range(2..=size.min(5));
    let rows = sample(random, size, width).into_iter();
    Cut::new(rows.map(|row| (row as u32, [-2, -1, -1, 1, 1, 2][random.random_range(0..6)])))
}

/// bbᵀ.
pub(crate) fn square(cut: &Cut, size: usize) -> Matrix {
    let mut b: Matrix = Matrix::zeros(size, 1);
    for &(row, coefficient) in cut.entries() {
        b[row as usize] = coefficient.into();
    }
    &b * b.transpose()
}
