//! A partition within the limits on size, by Graham's rule for scheduling: the largest group of
//! nodes first, each into the smallest community that takes it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::error::Result;
use crate::objective::Limits;
use crate::run::memory::{try_collect, try_filled};

/// A node whose rivals are in this many of the smallest communities ends the try.
const MOST_PASSED_OVER: usize = 1000;

enum Try {
    Fits(Vec<u32>),
    TooFewCommunities,
    TooManyCommunities,
}

/// Bisects on the number of communities. `None` proves nothing.
pub(super) fn balanced(limits: &Limits, cap: usize) -> Result<Option<Vec<u32>>> {
    let Some(sizes) = limits.communities else {
        return Ok(None);
    };
    let total: u32 = limits.sizes.iter().sum();
    let mut order = try_collect(0..limits.sizes.len())?;
    order.sort_unstable_by_key(|&node| {
        let rivals = limits.apart_from(node).len();
        Reverse((limits.fixed[node], limits.sizes[node], rivals, node))
    });
    let mut fewest = total.div_ceil(sizes.most) as usize;
    let mut most = cap.min((total / sizes.least) as usize);
    while fewest <= most {
        let count = fewest.midpoint(most);
        match distribute(limits, &order, count, [sizes.least, sizes.most])? {
            Try::Fits(labels) => return Ok(limits.allow(&labels)?.then_some(labels)),
            Try::TooFewCommunities => fewest = count + 1,
            Try::TooManyCommunities => most = count - 1,
        }
    }
    Ok(None)
}

fn distribute(limits: &Limits, order: &[usize], count: usize, sizes: [u32; 2]) -> Result<Try> {
    let empty = (0..count as u32).map(|label| Reverse((0, label)));
    let mut smallest = BinaryHeap::from(try_collect(empty)?);
    let (mut labels, mut passed) = (try_filled(u32::MAX, order.len())?, Vec::new());
    for &node in order {
        let (load, label) = loop {
            let Some(Reverse((load, label))) = smallest.pop() else {
                return Ok(Try::TooFewCommunities);
            };
            let is_barred = limits.fixed[node] && load > 0;
            let is_full = load + limits.sizes[node] > sizes[1];
            if is_barred || is_full || passed.len() == MOST_PASSED_OVER {
                return Ok(Try::TooFewCommunities);
            }
            if limits.apart_from(node).all(|other| labels[other] != label) {
                break (load, label);
            }
            passed.push(Reverse((load, label)));
        };
        labels[node] = label;
        smallest.push(Reverse((load + limits.sizes[node], label)));
        smallest.extend(passed.drain(..));
    }
    let is_short = |&Reverse((load, _)): &Reverse<(u32, u32)>| 0 < load && load < sizes[0];
    Ok(match smallest.iter().any(is_short) {
        true => Try::TooManyCommunities,
        false => Try::Fits(labels),
    })
}
