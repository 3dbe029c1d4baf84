//! How far a large matrix is from being semidefinite.

use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::multipliers::TILE;
use super::vectors::{add_scaled, dot, normalise};
use crate::error::Result;
use crate::linalg::{Matrix, column, eigen_above, vectorised, zeros};
use crate::run::memory::try_collect;
use crate::run::{Control, Random};

/// Lanczos's method runs in stretches of this many steps,
const STRETCH: usize = 30;
const MOST_STRETCHES: usize = 10;
/// until one moves the eigenvalue by less than this share.
const SETTLED: f64 = 0.04;
/// It approaches the eigenvalue from above, so the shift is this many times its size,
const SAFETY: f64 = 1.08;
/// plus this, which single precision needs.
const LEAST_SHIFT: f64 = 1e-5;

/// About what the diagonal needs for the matrix to have a factor. `None` if it was stopped.
pub(super) fn needed(
    matrix: &Matrix<f32>,
    random: &mut Random,
    control: Control,
) -> Result<Option<f64>> {
    let size = matrix.nrows();
    let mut vector: Vec<f32> = try_collect((0..size).map(|_| random.sample(StandardNormal)))?;
    normalise(&mut vector);
    let mut earlier = try_collect((0..size).map(|_| 0.0))?;
    let (mut diagonal, mut beside, mut least) = (Vec::new(), vec![0.0], f64::INFINITY);
    for _ in 0..MOST_STRETCHES {
        for _ in 0..STRETCH {
            if control.stopped() {
                return Ok(None);
            }
            let last = beside[beside.len() - 1];
            let entries = earlier.par_iter_mut().enumerate().with_min_len(TILE);
            entries.for_each(|(i, entry): (usize, &mut f32)| {
                let product = vectorised(
                    #[inline(always)]
                    || dot(column(matrix, i), &vector),
                );
                *entry = product - last * *entry;
            });
            let own = dot(&earlier, &vector);
            add_scaled(&mut earlier, -own, &vector);
            diagonal.push(own);
            beside.push(dot(&earlier, &earlier).sqrt());
            normalise(&mut earlier);
            std::mem::swap(&mut earlier, &mut vector);
        }
        let before = std::mem::replace(&mut least, least_eigenvalue(&diagonal, &beside[1..])?);
        if before - least < SETTLED * (least.abs() + LEAST_SHIFT) {
            break;
        }
    }
    Ok(Some(SAFETY * (-least).max(0.0) + LEAST_SHIFT))
}

/// Of a tridiagonal matrix. It is 0 if that fails, and the factorisations then find the shift.
fn least_eigenvalue(diagonal: &[f32], beside: &[f32]) -> Result<f64> {
    let size = diagonal.len();
    let mut matrix: Matrix = zeros(size, size)?;
    (0..size).for_each(|i| matrix[(i, i)] = diagonal[i].into());
    (1..size).for_each(|i| matrix[(i, i - 1)] = beside[i - 1].into());
    let mut least = 0.0;
    let note_least = |values: &[f64]| {
        least = values[0];
        values.len() - 1
    };
    eigen_above(&mut matrix, note_least, || false)?;
    Ok(least)
}
