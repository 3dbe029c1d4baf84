use rand::RngExt;

use super::{partitions, seeded, square, symmetric};
use crate::linalg::Matrix;
use crate::run::{Control, Random};
use crate::sdp::cuts::Cut;
use crate::sdp::separation::{Family, separate};

/// Above the rounding of single precision.
const CLEAR: f64 = 1e-5;

fn found(z: &Matrix, cap: usize, family: Family, random: &mut Random, run: Control) -> Vec<Cut> {
    separate(&z.map(|z| z as f32), cap, family, 0, &[], random, run).unwrap()
}

fn violation(cut: &Cut, z: &Matrix, cap: usize) -> f64 {
    cut.least(cap) - square(cut, z.nrows()).dot(z)
}

fn worst(cuts: &[Cut], z: &Matrix, cap: usize) -> f64 {
    let violations = cuts.iter().map(|cut| violation(cut, z, cap));
    violations.fold(0.0, f64::max)
}

fn fractional(size: usize, random: &mut Random) -> Matrix {
    let mut z = symmetric(size, || random.random::<f32>().into());
    z.fill_diagonal(1.0);
    z
}

#[test]
fn the_most_violated_triangle_is_found() {
    seeded(24, |random, control| {
        // The sizes lie on both sides of a whole vector.
        let (size, cap) = (random.random_range(3..=19), random.random_range(2..=3));
        let z = fractional(size as usize, random);
        let triples =
            (0..size).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k])));
        let signs = [[1, 1, 1], [-1, 1, 1], [1, -1, 1], [1, 1, -1]];
        let with_signs = |rows: [u32; 3]| signs.map(|b| Cut::new(rows.into_iter().zip(b)));
        let all: Vec<_> = triples.flat_map(with_signs).collect();
        let cuts = found(&z, cap, Family::Triangles, random, control);
        assert!((worst(&cuts, &z, cap) - worst(&all, &z, cap)).abs() < CLEAR);
        assert!(cuts.iter().all(|cut| cut.entries().len() == 3));
    });
}

#[test]
fn every_separated_cut_is_violated_and_keeps_every_partition() {
    seeded(20, |random, control| {
        let (z, cap) = (fractional(7, random), random.random_range(2..=7));
        let cuts = found(&z, cap, Family::All, random, control);
        assert!(cuts.iter().any(|cut| cut.entries().len() > 3));
        assert!(cuts.iter().all(|cut| violation(cut, &z, cap) > 0.0));
        for partition in partitions(7, cap) {
            assert_eq!(worst(&cuts, &partition, cap), 0.0);
        }
    });
}

#[test]
fn a_mean_of_partitions_has_no_cut() {
    seeded(20, |random, control| {
        let cap = random.random_range(2..=7);
        let all = partitions(7, cap);
        let mut draw = || &all[random.random_range(0..all.len())];
        let z = (draw() + draw() + draw() + draw()) / 4.0;
        assert!(found(&z, cap, Family::All, random, control).is_empty());
    });
}

#[test]
fn wide_cuts_find_what_no_triangle_sees() {
    // A hub that is half with each of four nodes which are apart, and five nodes in three parts.
    let star = Matrix::from_fn(5, 5, |i, j| match (i == j, i.min(j)) {
        (true, _) => 1.0,
        (false, 0) => 0.5,
        _ => 0.0,
    });
    seeded(5, |random, control| {
        for (z, cap) in [(&star, 5), (&Matrix::identity(5, 5), 3)] {
            assert!(found(z, cap, Family::Triangles, random, control).is_empty());
            assert!(worst(&found(z, cap, Family::All, random, control), z, cap) >= 1.0);
        }
    });
}
