//! Cuts with only ones in b, for a low cap: many nodes cannot all be apart, nor spread evenly.

use rand::RngExt;

use super::{LEAST_VIOLATION, Padded};
use crate::run::Random;
use crate::sdp::cuts::{Cut, least};

/// The sets that are grown in a round, each from a random node.
const SETS: usize = 8;
/// The most nodes in a set. A larger one makes the iterations dearer and gains little.
const LARGEST_SET: usize = 64;

/// Grows sets by the node that is least with them, and returns each one's most violated beginning.
pub(super) fn search(z: &Padded, cap: usize, random: &mut Random) -> Vec<Cut> {
    let starts = (0..SETS).map(|_| random.random_range(0..z.size));
    starts.filter_map(|start| grow(z, cap, start)).collect()
}

fn grow(z: &Padded, cap: usize, start: usize) -> Option<Cut> {
    // Z·b, but infinite for the members.
    let mut product = vec![0.0; z.size];
    let (mut members, mut square, mut next) = (Vec::new(), 0.0, start);
    let (mut best_depth, mut best_count) = (LEAST_VIOLATION, None);
    for count in 1..=z.size.min(LARGEST_SET) {
        members.push((next as u32, 1));
        square += 2.0 * product[next] + 1.0;
        let row = z.row(next);
        product.iter_mut().zip(row).for_each(|(sum, z)| *sum += z);
        product[next] = f32::INFINITY;
        let depth = (least(count as i128, cap) as f32 - square) / count as f32;
        if depth > best_depth {
            (best_depth, best_count) = (depth, Some(count));
        }
        next = (0..z.size).min_by(|&a, &b| product[a].total_cmp(&product[b]))?;
    }
    members.truncate(best_count?);
    Some(Cut::new(members))
}
