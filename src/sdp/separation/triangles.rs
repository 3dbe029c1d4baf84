//! The most violated triangle inequality of each pair.

use fearless_simd::{dispatch, prelude::*};
use rayon::prelude::*;

use super::{LEAST_VIOLATION, Padded};
use crate::linalg::{Real, simd_level};
use crate::run::Control;
use crate::sdp::cuts::Cut;

/// Rows that one task takes, so that small matrices stay on one thread.
const ROWS_PER_TASK: usize = 48;
/// A row offers this many times its share, so that no node's pairs crowd out all the others.
const QUOTA: usize = 4;

#[derive(Clone, Copy)]
struct Candidate {
    violation: f32,
    ends: [u32; 2],
    /// The middle node's coefficient: −1 in Z_ij + Z_jk − Z_ik ≤ 1, and 1 in Z_ij + Z_jk + Z_ik ≥ 1.
    middle: i32,
}

/// At most `count` cuts.
pub(super) fn most_violated(z: &Padded, cap: usize, count: usize, control: Control) -> Vec<Cut> {
    let rows = (0..z.size).into_par_iter().with_min_len(ROWS_PER_TASK);
    let quota = (QUOTA * count).div_ceil(z.size);
    let of_row = |i| {
        let mut found = Vec::new();
        if !control.stopped() {
            dispatch!(simd_level(), simd => scan_row(simd, z, i, cap == 2, &mut found));
        }
        keep_worst(&mut found, quota);
        found
    };
    let mut found: Vec<Candidate> = rows.flat_map_iter(of_row).collect();
    keep_worst(&mut found, count);
    found.iter().map(|candidate| candidate.cut(z)).collect()
}

fn keep_worst(found: &mut Vec<Candidate>, count: usize) {
    if found.len() > count {
        found.select_nth_unstable_by(count, |a, b| b.violation.total_cmp(&a.violation));
        found.truncate(count);
    }
}

/// Row i has the half of its pairs that follow it in a circle, so all rows have as many.
#[inline(always)]
fn scan_row<S: Simd>(simd: S, z: &Padded, i: usize, two_parts: bool, found: &mut Vec<Candidate>) {
    for k in (i + 1..=i + z.size / 2).map(|k| if k < z.size { k } else { k - z.size }) {
        let mut offer = |violation: f32, middle: i32| {
            if violation > LEAST_VIOLATION {
                found.push(Candidate {
                    violation,
                    ends: [i as u32, k as u32],
                    middle,
                });
            }
        };
        offer(
            largest_sum(simd, z.row(i), z.row(k)) - 1.0 - z.get(i, k),
            -1,
        );
        if two_parts {
            let sums = entries(z, i, k).map(|(_, sum)| sum);
            offer(1.0 - z.get(i, k) - sums.fold(2.0, f32::min), 1);
        }
    }
}

#[inline(always)]
fn largest_sum<S: Simd>(simd: S, a: &[f32], b: &[f32]) -> f32 {
    let (lanes, mut best) = (S::f32s::LEN, [f32::splat(simd, 0.0); 2]);
    for (a, b) in a.chunks_exact(lanes).zip(b.chunks_exact(lanes)) {
        best = [
            best[1],
            best[0].max(f32::load(simd, a) + f32::load(simd, b)),
        ];
    }
    best[0].max(best[1]).reduce_max()
}

/// The first j with the largest a_j + b_j.
#[inline(always)]
fn place_of_largest_sum<S: Simd>(simd: S, a: &[f32], b: &[f32]) -> usize {
    let (lanes, largest) = (S::f32s::LEN, largest_sum(simd, a, b));
    for at in (0..a.len()).step_by(lanes) {
        let sums = f32::load(simd, &a[at..]) + f32::load(simd, &b[at..]);
        let matches = sums.simd_eq(f32::splat(simd, largest)).to_bitmask();
        if matches != 0 {
            return at + matches.trailing_zeros() as usize;
        }
    }
    0
}

/// (j, Z_ij + Z_jk) for each j.
#[inline(always)]
fn entries(z: &Padded, i: usize, k: usize) -> impl Iterator<Item = (u32, f32)> {
    let pairs = z.row(i)[..z.size].iter().zip(z.row(k));
    (0..).zip(pairs.map(|(a, b)| a + b))
}

impl Candidate {
    fn cut(&self, z: &Padded) -> Cut {
        let [i, k] = self.ends;
        let middle = if self.middle < 0 {
            let (a, b) = (z.row(i as usize), z.row(k as usize));
            dispatch!(simd_level(), simd => place_of_largest_sum(simd, a, b)) as u32
        } else {
            let sums = entries(z, i as usize, k as usize);
            sums.min_by(|a, b| a.1.total_cmp(&b.1))
                .map_or(0, |least| least.0)
        };
        Cut::new([(i, 1), (middle, self.middle), (k, 1)])
    }
}
