use rand::RngExt;

use super::{partitions, random_cut, seeded, square, symmetric};
use crate::linalg::Matrix;
use crate::sdp::cuts::{Cut, contract, least};

fn least_by_enumeration(sum: i128, parts: usize) -> i128 {
    if parts == 1 {
        return sum * sum;
    }
    let with_first = |first: i128| first * first + least_by_enumeration(sum - first, parts - 1);
    (-10..=10).map(with_first).min().unwrap()
}

#[test]
fn least_is_the_least_sum_of_squares() {
    for cap in 1..=4 {
        for sum in -9..=9 {
            assert_eq!(least(sum, cap) as i128, least_by_enumeration(sum, cap));
        }
    }
    // A factor's column sums to 2^62 at most.
    assert_eq!(least(-(1 << 62) - 1, 2), (1 << 123) + (1 << 62) + 1);
}

#[test]
fn every_partition_meets_every_cut_in_both_its_forms() {
    seeded(100, |random, _| {
        let (cut, cap) = (random_cut(random, 6), random.random_range(1..=6));
        for z in partitions(6, cap) {
            let surplus = square(&cut, 6).dot(&z) - cut.least(cap);
            assert!(surplus >= 0.0, "{cut:?} cuts off {z}");
            let below: f64 = cut.pairs().map(|(i, j, product)| product * z[(i, j)]).sum();
            assert_eq!(2.0 * (below - cut.threshold(cap)), surplus);
        }
    });
}

#[test]
fn contracted_cuts_price_a_matrix_of_groups_as_before() {
    let price = |cuts: &[Cut], z: &Matrix| -> f64 {
        let surplus = |cut: &Cut| square(cut, z.nrows()).dot(z) - cut.least(1);
        cuts.iter().map(|cut| cut.multiplier * surplus(cut)).sum()
    };
    seeded(50, |random, _| {
        let groups: Vec<u32> = (0..7).map(|_| random.random_range(0..3)).collect();
        let mut cuts: Vec<_> = (0..20).map(|_| random_cut(random, 7)).collect();
        for cut in &mut cuts {
            cut.multiplier = random.random_range(1..9).into();
        }
        let mut small = symmetric(3, || random.random_range(0..5).into());
        small.fill_diagonal(1.0);
        let large = Matrix::from_fn(7, 7, |i, j| small[(groups[i] as usize, groups[j] as usize)]);
        assert_eq!(
            price(&contract(&cuts, &groups), &small),
            price(&cuts, &large)
        );
    });
}
