//! Separation on thousands of rows, where a search may read only a small part of Z.
//!
//! Z is near 0 between most nodes, and such a pair adds nothing to a cut's violation. So each walk
//! keeps to the runs of nodes that are near those it starts from.

use std::ops::Range;

use fearless_simd::dispatch;
use rand::{Rng, RngExt, SeedableRng};
use rayon::prelude::*;

use super::known::Known;
use super::walk::{Found, Reach, Walk};
use super::{Family, Padded, crowds};
use crate::error::Result;
use crate::linalg::{simd_level, vectorised};
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, Random};
use crate::sdp::cuts::Cut;

/// The nodes of a run, which fill a cache line.
const RUN: usize = 16;
/// Two nodes are near if Z has more than this for them.
const NEAR: f32 = 0.12;
/// The centres that share one stream of random numbers, whatever the number of threads.
const CENTRES_PER_TASK: usize = 64;
/// The walks from a node of weight 1, each from that node as a star's centre and one of its leaves.
const STARS: f32 = 2.0;
/// That leaf is the nearest of so many random nodes.
const LEAF_DRAWS: usize = 24;
/// For each node, the walks from a cut in use, which has the largest multiplier of so many draws.
const WARM_WALKS: f32 = 1.5;
const CUT_DRAWS: usize = 3;
/// The most that Σ |b_i| may be, and the moves of a walk from a cut in use.
const WIDEST: usize = 8;
const WARM_STEPS: usize = 8;
/// Every cut softens the others' penalties. So a new one must have this share of the depth that
/// the deepest cuts reach, which number one for so many nodes.
const SHARE_OF_DEEP: f32 = 0.4;
const NODES_PER_DEEP_CUT: usize = 5;

/// Where to look, and for what.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub family: Family,
    pub cap: usize,
    pub in_use: &'a [Cut],
    /// The walks from each node are in proportion to these, which are about 1.
    pub weights: &'a [f32],
    /// The least [`Found::depth`] that is of use.
    pub least_depth: f32,
}

/// Violated cuts that are not in use.
pub(crate) fn separate_nearby(
    z: &Padded,
    wanted: Wanted,
    random: &mut Random,
    control: Control,
) -> Result<Vec<Cut>> {
    let expected = (STARS + WARM_WALKS) as usize * z.size;
    let mut known = Known::new(z.size, wanted.in_use, expected, random)?;
    let near = Near::new(z)?;
    let firsts = (0..z.size).step_by(CENTRES_PER_TASK);
    let tasks = try_collect(firsts.map(|first| (first, random.next_u64())))?;
    let task = |(first, seed): (usize, u64)| match control.stopped() {
        true => Ok(Vec::new()),
        false => walks(
            z,
            wanted,
            &known,
            &near,
            first..z.size.min(first + CENTRES_PER_TASK),
            seed,
        ),
    };
    let found: Vec<Vec<Found>> = tasks.into_par_iter().map(task).collect::<Result<_>>()?;

    let mut depths = try_collect(found.iter().flatten().map(|found| found.depth))?;
    let deep = match z.size / NODES_PER_DEEP_CUT {
        place if place < depths.len() => {
            *depths
                .select_nth_unstable_by(place, |a, b| b.total_cmp(a))
                .1
        }
        _ => 0.0,
    };
    let is_wanted =
        |found: &Found| found.depth >= SHARE_OF_DEEP * deep && known.insert(found.fingerprint);
    let new = found.into_iter().flatten().filter(is_wanted);
    let mut cuts = try_collect(new.map(|found| Cut::new(found.entries)))?;
    if wanted.family == Family::All && wanted.cap < z.size {
        cuts.extend(crowds::search(z, wanted.cap, random));
    }
    Ok(cuts)
}

/// What the walks for these centres find.
fn walks(
    z: &Padded,
    wanted: Wanted,
    known: &Known,
    near: &Near,
    centres: Range<usize>,
    seed: u64,
) -> Result<Vec<Found>> {
    let (random, mut found) = (&mut Random::seed_from_u64(seed), Vec::new());
    let widest = if wanted.family == Family::All {
        WIDEST
    } else {
        3
    };
    let from_star = Reach {
        steps: widest - 2,
        narrowest: 3,
        least_depth: wanted.least_depth,
        is_pinned: true,
        favours_width: true,
    };
    let from_cut = Reach {
        steps: WARM_STEPS,
        is_pinned: false,
        ..from_star
    };
    let mut walk = Walk::new(z, wanted.cap, widest, known)?;
    let mut run = |runs: &[usize], start: &[(u32, i32)], reach: Reach, random: &mut Random| {
        walk.keep_to(runs.iter().map(|run| run * RUN..(run + 1) * RUN));
        found.extend(dispatch!(simd_level(), simd => walk.run(simd, start, reach, random)));
    };
    let rounded = |mean: f32, random: &mut Random| (mean + random.random::<f32>()) as usize;
    let everywhere = try_collect(0..z.size.div_ceil(RUN))?;
    for centre in centres {
        let runs = near.runs([centre].into_iter());
        for _ in 0..rounded(STARS * wanted.weights[centre], random) {
            if let Some(leaf) = draw_leaf(z, centre, &runs, random) {
                run(
                    &runs,
                    &[(centre as u32, -1), (leaf as u32, 1)],
                    from_star,
                    random,
                );
            }
        }
        // Under a low cap, a few nodes that are far apart violate a cut too.
        if wanted.cap < widest {
            run(
                &everywhere,
                &[(centre as u32, 1)],
                Reach {
                    steps: widest - 1,
                    ..from_star
                },
                random,
            );
        }
        if wanted.family == Family::All && !wanted.in_use.is_empty() {
            for _ in 0..rounded(WARM_WALKS, random) {
                let drawn = (0..CUT_DRAWS)
                    .map(|_| &wanted.in_use[random.random_range(0..wanted.in_use.len())]);
                let cut = drawn.max_by(|a, b| a.multiplier.total_cmp(&b.multiplier));
                let start = cut.map_or(&[][..], Cut::entries);
                run(
                    &near.runs(start.iter().map(|entry| entry.0 as usize)),
                    start,
                    from_cut,
                    random,
                );
            }
        }
    }
    Ok(found)
}

/// A node that is near the centre.
fn draw_leaf(z: &Padded, centre: usize, runs: &[usize], random: &mut Random) -> Option<usize> {
    let row = z.row(centre);
    let drawn = (0..LEAF_DRAWS).map(|_| {
        let place = random.random_range(0..runs.len() * RUN);
        runs[place / RUN] * RUN + place % RUN
    });
    let near = drawn.filter(|&node| node != centre && row[node] > NEAR);
    near.max_by(|&a, &b| row[a].total_cmp(&row[b]))
}

/// For each node, a bit for each run that holds a node near it.
struct Near {
    masks: Vec<u64>,
    words: usize,
}

impl Near {
    fn new(z: &Padded) -> Result<Self> {
        let words = z.size.div_ceil(64 * RUN);
        let mut masks = try_filled(0, words * z.size)?;
        masks
            .par_chunks_mut(words)
            .enumerate()
            .for_each(|(node, mask)| {
                vectorised(
                    #[inline(always)]
                    || {
                        for (run, entries) in z.row(node).as_chunks::<RUN>().0.iter().enumerate() {
                            let is_near = entries
                                .iter()
                                .fold(false, |any, &entry| any | (entry > NEAR));
                            mask[run / 64] |= u64::from(is_near) << (run % 64);
                        }
                    },
                );
            });
        Ok(Self { masks, words })
    }

    /// The runs that are near any of these nodes, in rising order.
    fn runs(&self, nodes: impl Iterator<Item = usize> + Clone) -> Vec<usize> {
        let mut runs = Vec::new();
        for word in 0..self.words {
            let mut bits =
                (nodes.clone()).fold(0, |bits, node| bits | self.masks[node * self.words + word]);
            while bits != 0 {
                runs.push(64 * word + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
        runs
    }
}
