use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::IBig;
use rand::RngExt;

use super::{partitions, random_cut, seeded, symmetric};
use crate::certificate::format::Dual;
use crate::linalg::Matrix;
use crate::run::Random;
use crate::sdp::certify::{Certified, certify};
use crate::sdp::cuts::least;
use crate::sdp::problem::Problem;

/// Exact numbers count in units of 2^-`POINT`, of which every double is a whole number.
const POINT: i32 = 1075;

fn shifted(integer: impl Into<IBig>, exponent: i32) -> IBig {
    integer.into() << (POINT + exponent) as usize
}

fn exact(value: f64) -> IBig {
    let (exponent, fraction) = (value.abs().to_bits() >> 52, value.to_bits() % (1 << 52));
    let mantissa = IBig::from(fraction + (exponent.min(1) << 52));
    (mantissa << exponent.max(1) as usize) * value.signum() as i32
}

/// C = B + Σ λ·bbᵀ by columns, and the value of the proof, from their definitions.
fn exact_proof(problem: &Problem, dual: &Dual) -> (Vec<IBig>, IBig) {
    let size = problem.size();
    let cuts = dual.cuts().map(|(multiplier, entries)| {
        let mut b = vec![0; size];
        entries
            .iter()
            .for_each(|&(row, entry)| b[row as usize] = entry.into());
        (shifted(multiplier, dual.cut_exponent), b)
    });
    let columns = dual.factor.iter().map(|tail| {
        let b = [
            &vec![0; size - tail.len()][..],
            &tail.iter().collect::<Vec<_>>(),
        ]
        .concat();
        (shifted(1, dual.factor_exponent), b)
    });
    let mut reduced: Vec<_> = problem.matrix.iter().map(|&entry| exact(entry)).collect();
    let mut value = IBig::ZERO;
    for (lambda, b) in cuts.chain(columns) {
        value -= &lambda * least(b.iter().map(|&entry| i128::from(entry)).sum(), problem.cap);
        for (at, entry) in reduced.iter_mut().enumerate() {
            *entry += &lambda * b[at % size] * b[at / size];
        }
    }
    for (at, entry) in reduced.iter().enumerate() {
        let (i, j) = ((at % size) as u32, (at / size) as u32);
        if i == j || (*entry > IBig::ZERO && !problem.apart.contains(&[i.max(j), i.min(j)])) {
            value += entry;
        }
    }
    (reduced, value)
}

/// Entries, multipliers and S each have a scale of their own, so that sums cancel and round.
fn random_case(random: &mut Random, size: usize) -> (Problem, Certified) {
    let mut scale = || 10f64.powi(random.random_range(-6..=6));
    let [of_matrix, of_slack, of_cuts, precision] = [scale(), scale(), scale(), 1e-9 * scale()];
    let problem = Problem {
        sizes: None,
        matrix: of_matrix * symmetric(size, || random.random_range(-1.0..1.0)),
        cap: random.random_range(2..=size),
        apart: [[1, 0], [2, 1]][..random.random_range(0..=2)].to_vec(),
        error: 0.0,
    };
    let rank = random.random_range(1..=size);
    let factor = Matrix::from_fn(size, rank, |_, _| random.random_range(-1.0..1.0));
    let slack = of_slack * &factor * factor.transpose();
    let mut cuts: Vec<_> = (0..size).map(|_| random_cut(random, size)).collect();
    for cut in &mut cuts {
        cut.multiplier = of_cuts * random.random_range(-0.2..1.0);
    }
    let certified = certify(&problem, &cuts, Some(&slack), precision).unwrap();
    (problem, certified)
}

#[test]
fn the_allowance_covers_every_rounding_and_little_more() {
    let needed = AtomicUsize::new(0);
    seeded(200, |random, _| {
        let size = random.random_range(3..=12);
        let (problem, certified) = random_case(random, size);
        let (reduced, value) = exact_proof(&problem, &certified.dual);
        assert!(exact(certified.bound) >= value);
        assert!(exact(certified.bound - 2.0 * certified.error) <= value);
        assert!(certified.error <= 1e-12 * (problem.mass() + certified.reduced.abs().sum()));
        let distance = |(at, entry): (usize, IBig)| {
            let (i, j) = (at % size, at / size);
            let difference = entry - exact(certified.reduced[(i.max(j), i.min(j))]);
            difference.signum() * difference
        };
        let distances: IBig = reduced.into_iter().enumerate().map(distance).sum();
        assert!(distances <= exact(certified.error));
        let too_low = exact(certified.bound - certified.error) < value;
        needed.fetch_add(too_low.into(), Ordering::Relaxed);
    });
    assert!(
        needed.into_inner() > 20,
        "the cases must need the allowance"
    );
}

#[test]
fn any_iterate_bounds_every_partition() {
    let expect_bounded = |problem: &Problem, bound: f64| {
        let is_apart = |z: &Matrix, &[i, j]: &[u32; 2]| z[(i as usize, j as usize)] == 0.0;
        let mut all = partitions(problem.size(), problem.cap);
        all.retain(|z| problem.apart.iter().all(|pair| is_apart(z, pair)));
        assert!(bound.is_finite() && all.iter().all(|z| problem.matrix.dot(z) <= bound));
    };
    seeded(50, |random, _| {
        let (problem, certified) = random_case(random, 5);
        expect_bounded(&problem, certified.bound);
        for fault in [f64::NAN, f64::INFINITY, -1.0, 1e300, 5e-324] {
            let (mut slack, mut cut) = (Matrix::identity(5, 5), random_cut(random, 5));
            (slack[(3, random.random_range(0..=3))], cut.multiplier) = (fault, fault);
            let certified = certify(&problem, &[cut], Some(&slack), 1e-9).unwrap();
            expect_bounded(&problem, certified.bound);
        }
    });
}
