//! What is read off an iterate, against its definition.

use rand::RngExt;

use super::point::Point;
use crate::linalg::{Matrix, mirror_lower};
use crate::run::Random;
use crate::sdp::tests::{random_cut, seeded, square, symmetric};

const SIZE: usize = 7;

fn least_eigenvalue(matrix: &Matrix) -> f64 {
    matrix.symmetric_eigenvalues().min()
}

fn semidefinite(random: &mut Random) -> Matrix {
    let factor: Matrix = Matrix::from_fn(SIZE, 3, |_, _| random.random_range(-1.0..1.0));
    &factor * factor.transpose()
}

/// An iterate with violations, and an objective.
fn random_point(random: &mut Random, cap: usize) -> (Point, Matrix) {
    let mut cuts: Vec<_> = (0..30).map(|_| random_cut(random, SIZE)).collect();
    for cut in &mut cuts {
        cut.multiplier = random.random_range(0.0..0.1);
    }
    let z = semidefinite(random).add_scalar(1.0 / cap as f64);
    let point = Point::new(z, semidefinite(random), cuts, cap);
    (point, symmetric(SIZE, || random.random_range(-1.0..1.0)))
}

#[test]
fn a_point_has_a_unit_diagonal_and_stays_in_the_cone() {
    seeded(30, |random, _| {
        let cap = random.random_range(2..=SIZE);
        let (point, _) = random_point(random, cap);
        assert!(point.z.diagonal().iter().all(|&z| z == 1.0));
        assert!(least_eigenvalue(&point.z.add_scalar(-1.0 / cap as f64)) > -1e-12);
    });
}

#[test]
fn the_feasible_value_is_that_of_a_feasible_point() {
    seeded(30, |random, _| {
        let cap = random.random_range(3..=SIZE);
        let (point, objective) = random_point(random, cap);
        let surpluses = point.cuts.iter().map(|cut| point.surplus(cut, cap));
        let violation = -surpluses.fold(point.z.min(), f64::min);
        assert!(violation > 0.0);
        // The value is linear in the objective, so unit matrices read the point's entries off it.
        let z = Matrix::from_fn(SIZE, SIZE, |i, j| {
            let unit = Matrix::from_fn(SIZE, SIZE, |k, l| f64::from((k, l) == (i, j)));
            point.feasible_value(&unit, violation)
        });
        assert!((objective.dot(&z) - point.feasible_value(&objective, violation)).abs() < 1e-12);
        assert!(z.min() > -1e-12 && z.diagonal().iter().all(|&z| z == 1.0));
        assert!(least_eigenvalue(&z.add_scalar(-1.0 / cap as f64)) > -1e-12);
        for cut in &point.cuts {
            assert!(
                square(cut, SIZE).dot(&z) > cut.least(cap) - 1e-12,
                "{cut:?}"
            );
        }
    });
}

#[test]
fn absorbing_the_implied_limits_keeps_the_dual_value() {
    seeded(30, |random, _| {
        let cap = random.random_range(2..=3);
        let (mut point, objective) = random_point(random, cap);
        // The best case of C = B + S + Σ λ·bbᵀ over the box, less ⟨S, J⟩/p, and C off its diagonal.
        let dual = |point: &Point| {
            let terms = point
                .cuts
                .iter()
                .map(|cut| cut.multiplier * square(cut, SIZE));
            let mut reduced = terms.fold(&objective + &point.slack, |sum, term| sum + term);
            let trace = reduced.trace();
            reduced.fill_diagonal(0.0);
            let gains = reduced.map(|entry| entry.max(0.0)).sum();
            (trace + gains - point.slack.sum() / cap as f64, reduced)
        };
        let (before, truth) = dual(&point);
        let mut reduced = point.reduced(&objective).unwrap();
        point.absorb_implied_limits(&reduced, cap);
        mirror_lower(&mut reduced);
        reduced.fill_diagonal(0.0);
        assert!((reduced - truth).amax() < 1e-12);

        let (after, left) = dual(&point);
        assert!((after - before).abs() < 1e-10);
        assert!(least_eigenvalue(&point.slack) > -1e-12);
        assert!(left.max() < 1e-12 && (cap > 2 || left.min() > -1e-12));
    });
}
