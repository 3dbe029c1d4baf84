//! Short tabu searches for a small integer vector b with bᵀZb < least(σ, p).

use fearless_simd::dispatch;
use rand::distr::weighted::WeightedIndex;
use rand::{Rng, RngExt, SeedableRng};
use rayon::prelude::*;

use super::known::Known;
use super::walk::{Found, Reach, Walk};
use super::{LEAST_VIOLATION, Padded};
use crate::error::Result;
use crate::linalg::simd_level;
use crate::run::{Control, Random};
use crate::sdp::cuts::Cut;

/// Searches that share one stream of random numbers, whatever the number of threads.
const SEARCHES_PER_TASK: usize = 128;
/// The share of searches that start from a cut in use. Good cuts lie close to each other.
const WARM_SHARE: f64 = 0.95;
/// The most cuts that are returned, for each row. Every cut makes the iterations dearer.
const KEPT_PER_ROW: usize = 8;

/// More searches gain more than longer ones, and triangles have a search of their own.
const REACH: Reach = Reach {
    steps: 12,
    narrowest: 4,
    is_pinned: false,
    least_depth: LEAST_VIOLATION,
    favours_width: false,
};

/// The deepest new cuts that `count` searches find.
pub(super) fn search(
    z: &Padded,
    cap: usize,
    in_use: &[Cut],
    count: usize,
    widest: usize,
    random: &mut Random,
    control: Control,
) -> Result<Vec<Cut>> {
    let seeds: Vec<u64> = (0..count.div_ceil(SEARCHES_PER_TASK))
        .map(|_| random.next_u64())
        .collect();
    let kept = KEPT_PER_ROW * z.size;
    let mut known = Known::new(z.size, in_use, kept, random)?;
    let promise = |cut: &Cut| cut.multiplier.sqrt() * cut.entries().len() as f64;
    let starts = WeightedIndex::new(in_use.iter().map(promise)).ok();
    let task = |seed| {
        let (mut random, mut found) = (Random::seed_from_u64(seed), Vec::new());
        if control.stopped() {
            return Ok(found);
        }
        let mut walk = Walk::new(z, cap, widest, &known)?;
        for _ in 0..SEARCHES_PER_TASK.min(count) {
            let node = [(random.random_range(0..z.size as u32), -1)];
            let start = match &starts {
                Some(starts) if random.random_bool(WARM_SHARE) => {
                    in_use[random.sample(starts)].entries()
                }
                _ => &node,
            };
            found
                .extend(dispatch!(simd_level(), simd => walk.run(simd, start, REACH, &mut random)));
        }
        Ok(found)
    };
    let found: Vec<Vec<Found>> = seeds.into_par_iter().map(task).collect::<Result<_>>()?;
    let mut found: Vec<Found> = found.into_iter().flatten().collect();
    found.sort_unstable_by_key(|found| std::cmp::Reverse(found.depth.to_bits()));
    let new = (found.into_iter()).filter(|found| known.insert(found.fingerprint));
    Ok(new
        .take(kept)
        .map(|found| Cut::new(found.entries))
        .collect())
}
