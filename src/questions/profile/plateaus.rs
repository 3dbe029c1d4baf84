//! Plateaus: runs of pieces whose partitions are nearly equal, ranked by their width on a log scale.

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::Piece;
use crate::error::Result;
use crate::labels::{overlap, restrict, singletons};
use crate::run::Random;
use crate::run::memory::{try_collect, try_filled};

/// Two pieces are nearly equal from this adjusted Rand index on.
const LEAST_AGREEMENT: f64 = 0.95;
/// A plateau stands out if its ends differ by this factor. Narrower ones arise by chance.
const OUTSTANDING_FACTOR: f64 = 2.0;
const MOST_PLATEAUS: usize = 10;
/// Where pieces² × nodes would pass this, partitions are compared on a sample of the nodes.
const MOST_WORK: usize = 200_000_000;
const LEAST_SAMPLE: usize = 2000;

/// A stretch of resolutions over which the best partitions found are nearly the same. It is advice,
/// and no part of the proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plateau {
    /// The resolution at which it begins. At an end of the profile it may go on beyond it.
    pub from: f64,
    /// The resolution at which it ends.
    pub to: f64,
    /// The place in [`Profile::pieces`](crate::Profile::pieces) of the piece that stands for it. The
    /// others have an adjusted Rand index of at least 0.95 with that one.
    pub piece: usize,
    /// The middle of that piece, on a log scale.
    pub resolution: f64,
    /// Whether the resolutions that were tried in it span a factor of 2 or more.
    pub stands_out: bool,
}

/// Takes the widest run around any piece, removes it, and repeats. `tried` has the resolutions that
/// were searched or solved at, without which a piece is wide only for lack of rivals.
pub(super) fn find(pieces: &[Piece], tried: &[f64]) -> Result<Vec<Plateau>> {
    let (runs, mut plateaus) = (runs(pieces)?, Vec::new());
    // A log scale has no room for 0, so a piece that begins there counts from half its end.
    let start = |place: usize| match pieces[place].from {
        0.0 => pieces[place].to / 2.0,
        from => from,
    };
    let factor = |[first, last]: [usize; 2]| pieces[last].to / start(first);
    let is_trivial = |piece: &Piece| [1, piece.membership.len()].contains(&piece.community_count);
    let mut is_free = try_collect(pieces.iter().map(|piece| !is_trivial(piece)))?;
    while plateaus.len() < MOST_PLATEAUS {
        let free_run = |place: usize| {
            let [first, last] = runs[place];
            let before = (first..place).rev().take_while(|&other| is_free[other]);
            let after = (place + 1..=last).take_while(|&other| is_free[other]);
            (place, [place - before.count(), place + after.count()])
        };
        let widths = |&(place, run): &(usize, _)| (factor(run), factor([place; 2]));
        let candidates = (0..pieces.len()).filter(|&place| is_free[place]);
        let widest =
            candidates
                .map(free_run)
                .reduce(|best, next| match widths(&next) > widths(&best) {
                    true => next,
                    false => best,
                });
        let Some((piece, [first, last])) = widest else {
            break;
        };
        is_free[first..=last].fill(false);
        let inside =
            (tried.iter()).filter(|&at| (pieces[first].from..=pieces[last].to).contains(at));
        let seen = || inside.clone().map(|at| at.max(start(first)));
        let span = seen().fold(0.0, f64::max) / seen().fold(f64::INFINITY, f64::min);
        plateaus.push(Plateau {
            from: pieces[first].from,
            to: pieces[last].to,
            resolution: start(piece).sqrt() * pieces[piece].to.sqrt(),
            stands_out: span >= OUTSTANDING_FACTOR,
            piece,
        });
    }
    Ok(plateaus)
}

/// For each piece, the first and the last of the neighbours that are nearly equal to it.
fn runs(pieces: &[Piece]) -> Result<Vec<[usize; 2]>> {
    let mut nodes = singletons(pieces[0].membership.len())?;
    let sample = LEAST_SAMPLE.max(MOST_WORK / pieces.len().pow(2));
    if sample < nodes.len() {
        nodes.shuffle(&mut Random::seed_from_u64(0));
        nodes.truncate(sample);
    }
    let sampled = pieces
        .iter()
        .map(|piece| restrict(&piece.membership, &nodes));
    let sampled = sampled.collect::<Result<Vec<_>>>()?;
    let mut runs = try_collect((0..pieces.len()).map(|place| [place; 2]))?;
    for (own, [first, last]) in sampled.iter().zip(&mut runs) {
        let agrees = |other: usize| -> Result<bool> {
            Ok(adjusted_rand_index(own, &sampled[other])? >= LEAST_AGREEMENT)
        };
        while *first > 0 && agrees(*first - 1)? {
            *first -= 1;
        }
        while *last + 1 < pieces.len() && agrees(*last + 1)? {
            *last += 1;
        }
    }
    Ok(runs)
}

/// Hubert and Arabie's index (1985): 1 for equal partitions, and about 0 for unrelated ones.
fn adjusted_rand_index(first: &[u32], second: &[u32]) -> Result<f64> {
    let joined_pairs = |labels: &[u32]| -> Result<f64> {
        let (mut sizes, mut pairs) = (try_filled(0u32, labels.len())?, 0u64);
        for &label in labels {
            pairs += u64::from(sizes[label as usize]);
            sizes[label as usize] += 1;
        }
        Ok(pairs as f64)
    };
    let (a, b) = (joined_pairs(first)?, joined_pairs(second)?);
    let (both, nodes) = (
        joined_pairs(&overlap(first, second)?.0)?,
        first.len() as f64,
    );
    let by_chance = a * b / (nodes * (nodes - 1.0) / 2.0);
    Ok((both - by_chance) / (a.midpoint(b) - by_chance))
}
