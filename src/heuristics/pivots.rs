//! Rounding by pivots: a random node takes the free nodes that Z puts close to it.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::run::Random;

/// Each draw takes from this range the entry of Z above which a node joins a pivot.
const CLOSENESS: std::ops::Range<f32> = 0.35..0.65;

/// One draw from a Z of this size, given its rows. It may have any number of communities.
pub(crate) fn round_by_pivots<'z>(
    size: usize,
    row: &dyn Fn(usize) -> &'z [f32],
    random: &mut Random,
) -> Vec<u32> {
    const FREE: u32 = u32::MAX;
    let threshold = random.random_range(CLOSENESS);
    let mut order: Vec<usize> = (0..size).collect();
    order.shuffle(random);
    let mut labels = vec![FREE; size];
    for pivot in order {
        if labels[pivot] == FREE {
            labels[pivot] = pivot as u32;
            let taken = labels.iter_mut().zip(row(pivot));
            let taken =
                taken.filter(|(label, closeness)| **label == FREE && **closeness > threshold);
            taken.for_each(|(label, _)| *label = pivot as u32);
        }
    }
    labels
}
