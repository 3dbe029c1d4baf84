//! The two projections against their definitions.

use rand::RngExt;

use super::cone::{Accuracy, Cone};
use super::polytope::Polytope;
use crate::linalg::{Matrix, mirror_lower};
use crate::run::{Control, Random};
use crate::sdp::problem::Problem;
use crate::sdp::tests::{partitions, random_cut, seeded, square, symmetric};

/// An orthogonal matrix that is about `distance` from the identity.
fn rotation(size: usize, distance: f64, random: &mut Random) -> Matrix {
    let noise = Matrix::from_fn(size, size, |_, _| random.random_range(-1.0..1.0));
    (Matrix::identity(size, size) + distance * noise).qr().q()
}

/// A matrix with these eigenvectors and eigenvalues, and its positive part.
fn composed(vectors: &Matrix, values: &[f64]) -> [Matrix; 2] {
    [f64::NEG_INFINITY, 0.0].map(|floor| {
        let scaled = |i, k| vectors[(i, k)] * f64::max(values[k], floor);
        Matrix::from_fn(values.len(), values.len(), scaled) * vectors.transpose()
    })
}

fn spectrum(size: usize, rank: usize, random: &mut Random) -> Vec<f64> {
    let sign = |k| if k < rank { 1.0 } else { -1.0 };
    (0..size)
        .map(|k| sign(k) * random.random_range(0.5..2.0))
        .collect()
}

fn miss(cone: &mut Cone, [matrix, truth]: &[Matrix; 2], accuracy: Accuracy, run: Control) -> f64 {
    let mut positive = Matrix::repeat(matrix.nrows(), matrix.nrows(), 7.0);
    assert!(cone.project(matrix, &mut positive, accuracy, run).unwrap());
    mirror_lower(&mut positive);
    (positive - truth).norm()
}

#[test]
fn the_cone_keeps_the_positive_eigenvalues() {
    seeded(60, |random, control| {
        let size = random.random_range(1..=24);
        let values = spectrum(size, random.random_range(0..=size), random);
        let case = composed(&rotation(size, 10.0, random), &values);
        assert!(miss(&mut Cone::default(), &case, Accuracy::Exact, control) < 1e-12);
        assert!(miss(&mut Cone::default(), &case, Accuracy::Coarse, control) < 1e-4);
    });
}

#[test]
fn refinements_follow_a_matrix_that_has_moved() {
    seeded(6, |random, control| {
        let (vectors, values) = (rotation(60, 10.0, random), spectrum(60, 5, random));
        let moved = composed(&(rotation(60, 0.003, random) * &vectors), &values);
        let case = composed(&vectors, &values);
        for (accuracy, floor) in [(Accuracy::Fine, 1e-9), (Accuracy::Coarse, 1e-4)] {
            let mut cone = Cone::default();
            miss(&mut cone, &case, Accuracy::Exact, control);
            let misses = [(); 20].map(|()| miss(&mut cone, &moved, accuracy, control));
            assert!(misses[0] > floor, "it was no refinement");
            assert!(misses[0] < 0.3 * (&case[1] - &moved[1]).norm());
            assert!(misses[19] < floor, "{misses:?}");
        }
    });
}

#[test]
fn the_polytope_converges_to_the_nearest_point() {
    const SIZE: usize = 6;
    const SLACK: f64 = 1e-7;
    seeded(40, |random, _| {
        let (cap, penalty) = (random.random_range(2..=SIZE), random.random_range(0.5..4.0));
        let problem = Problem {
            sizes: None,
            matrix: symmetric(SIZE, || random.random_range(-1.0..1.0)),
            cap,
            apart: [[3, 1]][..random.random_range(0..=1)].to_vec(),
            error: 0.0,
        };
        let scales = [(); SIZE].map(|()| random.random_range(0.7..1.4));
        let weights = Matrix::from_fn(SIZE, SIZE, |i, j| f64::powi(scales[i] * scales[j], 2));
        let target = symmetric(SIZE, || random.random_range(-0.5..1.5));
        let mut cuts: Vec<_> = (0..60).map(|_| random_cut(random, SIZE)).collect();
        let mut costs = Matrix::zeros(SIZE, SIZE);
        let mut polytope = Polytope::new(&problem, &cuts, &[], &scales, &mut costs).unwrap();
        for _ in 0..3000 {
            polytope.project(&mut cuts, &mut [], &mut costs, penalty, |i, j| {
                target[(i, j)]
            });
        }
        mirror_lower(&mut costs);
        let point = |costs: &Matrix| &target + costs.component_div(&weights) / penalty;
        let mut z = point(&costs).map(|z| z.clamp(0.0, 1.0));
        z.fill_diagonal(1.0);

        // It is feasible, and only the cuts that bind have a multiplier.
        for cut in &cuts {
            let surplus = square(cut, SIZE).dot(&z) - cut.least(cap);
            assert!(surplus > -SLACK && cut.multiplier >= 0.0 && cut.multiplier * surplus < SLACK);
        }
        assert!(problem.apart.is_empty() || z[(3, 1)] == 0.0);
        // The multipliers account for the whole move.
        let terms = cuts.iter().map(|cut| cut.multiplier * square(cut, SIZE));
        let mut unexplained = terms.fold(&costs - &problem.matrix, |rest, term| rest - term);
        unexplained.fill_diagonal(0.0);
        assert!(
            unexplained
                .iter()
                .all(|&rest| rest.abs() < SLACK || rest == f64::NEG_INFINITY)
        );
        // No step towards a partition comes nearer.
        let pull = (point(&problem.matrix) - &z).component_mul(&weights);
        for partition in partitions(SIZE, cap) {
            let is_allowed = problem.apart.is_empty() || partition[(3, 1)] == 0.0;
            assert!(!is_allowed || pull.dot(&(partition - &z)) < SLACK);
        }
    });
}
