//! Capacity cuts: a set of more nodes than a community can hold cannot be nearly all together.

use crate::linalg::{Matrix, column};
use crate::sdp::cuts::{Cut, greatest};
use crate::sdp::sizes::RowSizes;

/// The most rows in a set. A larger one makes the iterations dearer and gains little.
const LARGEST_SET: usize = 64;
/// A set grows to this many times the greatest size.
const MOST_COMMUNITIES: u32 = 3;
/// A violation below this many pairs is not worth a wide cut.
const LEAST_VIOLATION: f64 = 0.02;

/// Grows a set from each row by the row that is most with it, and returns each one's most violated
/// beginning. `z` has both triangles. The result may repeat cuts.
pub(crate) fn violated(z: &Matrix<f32>, limits: &RowSizes) -> Vec<Cut> {
    (0..z.nrows())
        .filter_map(|start| grow(z, limits, start))
        .collect()
}

fn grow(z: &Matrix<f32>, limits: &RowSizes, start: usize) -> Option<Cut> {
    // Z·b, but −∞ for the members.
    let mut product = vec![0.0; z.nrows()];
    let (mut members, mut square, mut sum, mut next) = (Vec::new(), 0.0, 0, start);
    let (mut best_depth, mut best_count) = (0.0, None);
    while members.len() < z.nrows().min(LARGEST_SET) && sum < MOST_COMMUNITIES * limits.most {
        let size = limits.sizes[next];
        members.push((next as u32, size as i32));
        square += f64::from(size) * (2.0 * product[next] + f64::from(size));
        sum += size;
        for (total, &z) in product.iter_mut().zip(column(z, next)) {
            *total += f64::from(size) * f64::from(z.clamp(0.0, 1.0));
        }
        product[next] = f64::NEG_INFINITY;
        let violation = (square - greatest(sum.into(), limits.most)) / 2.0;
        if violation > LEAST_VIOLATION && violation / f64::from(sum) > best_depth {
            (best_depth, best_count) = (violation / f64::from(sum), Some(members.len()));
        }
        next = (0..z.nrows()).max_by(|&a, &b| product[a].total_cmp(&product[b]))?;
    }
    members.truncate(best_count?);
    Some(Cut::on_capacity(members, limits.most))
}
