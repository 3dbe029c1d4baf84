//! Which pairs to decide: by their reduced costs, or by branching.

use crate::certificate::format::Next;
use crate::error::Result;
use crate::labels::Groups;
use crate::linalg::{Matrix, column};
use crate::sdp::certify::Certified;
use crate::sdp::cuts::Cut;
use crate::sdp::problem::Problem;
use crate::sdp::size_dual::certify_with_sizes;

/// Fixing costs a step in the certificate, so it must remove at least this share of the rows.
const WORTHWHILE_SHARE: f64 = 0.1;
/// A row that Z puts closer than this to another goes wherever that one goes.
const FOLLOWS: f32 = 0.97;
/// Joining a pair lowers the bound more than parting it, so the children are even above one half.
const EVEN_SPLIT: f64 = 0.65;
/// Among pairs that Z has settled, the weights alone choose.
const LEAST_DOUBT: f64 = 1e-6;

/// Pairs of a subproblem's rows, to be decided in a child.
#[derive(Default)]
pub(super) struct Decision {
    pub together: Vec<[u32; 2]>,
    pub apart: Vec<[u32; 2]>,
    /// Another child decides otherwise.
    pub is_branch: bool,
}

impl Decision {
    /// One for each child of a step.
    pub fn following(next: &Next) -> Vec<Self> {
        let decision = |together: &[[u32; 2]], apart: &[[u32; 2]], is_branch| Self {
            together: together.to_vec(),
            apart: apart.to_vec(),
            is_branch,
        };
        match next {
            Next::Leaf => Vec::new(),
            Next::Branch(pair) => {
                vec![decision(&[*pair], &[], true), decision(&[], &[*pair], true)]
            }
            Next::Fix { together, apart } => vec![decision(together, apart, false)],
        }
    }

    /// The child's row for each of the parent's `size` rows, and the number of the child's.
    pub fn groups(&self, size: usize) -> Result<(Vec<u32>, usize)> {
        joined(size, &self.together)
    }
}

/// Each row's group once these pairs are together, and the number of groups.
pub(super) fn joined(size: usize, together: &[[u32; 2]]) -> Result<(Vec<u32>, usize)> {
    let mut groups = Groups::new(size)?;
    for &[i, j] in together {
        groups.join(i as usize, j as usize);
    }
    groups.numbered()
}

fn open_pairs(problem: &Problem) -> impl Iterator<Item = (usize, usize)> + '_ {
    let pairs = (0..problem.size()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let mut apart = problem.apart.iter().peekable();
    pairs.filter(move |&(i, j)| apart.next_if_eq(&&[i as u32, j as u32]).is_none())
}

/// The bound of a subproblem in which all pairs are apart, and so at most one partition is left.
/// If that is not allowed, the bound sinks below every value of a block of this `mass`.
pub(super) fn without_choice(problem: &Problem, mass: f64) -> Result<Option<Certified>> {
    if open_pairs(problem).next().is_some() {
        return Ok(None);
    }
    // With more rows than communities, the cut that some two are together sinks the bound.
    let crowded = (problem.size() > problem.cap).then(|| {
        let mut cut = Cut::new((0..problem.size() as u32).map(|row| (row, 1)));
        cut.multiplier = 2.0 * mass;
        cut
    });
    // So does the limit on a row that is too small.
    let lacking = problem.sizes.iter().flat_map(|limits| {
        (limits.sizes.iter()).map(|&size| {
            if size < limits.least {
                -2.0 * mass
            } else {
                0.0
            }
        })
    });
    let lacking: Vec<f64> = lacking.collect();
    certify_with_sizes(problem, crowded.as_slice(), &lacking, None, problem.error).map(Some)
}

/// The pairs that every partition above `cutoff` decides one way, if there are enough of them,
/// and a bound on the partitions that decide one otherwise.
pub(super) fn fixed_pairs(
    problem: &Problem,
    certified: &Certified,
    cutoff: f64,
) -> Result<Option<(Decision, f64)>> {
    let needed = certified.bound + certified.error - cutoff;
    let mut groups = Groups::new(problem.size())?;
    let (mut decision, mut least_loss) = (Decision::default(), f64::INFINITY);
    for (i, j) in open_pairs(problem) {
        let gain = 2.0 * certified.reduced[(i, j)];
        if gain > needed && groups.join(i, j) {
            decision.together.push([i as u32, j as u32]);
        } else if -gain > needed && problem.matrix[(i, j)] > 0.0 {
            // The other pairs are many, and need no help to stay apart.
            decision.apart.push([i as u32, j as u32]);
        } else {
            continue;
        }
        least_loss = least_loss.min(gain.abs());
    }
    let worthwhile = decision.together.len() as f64 > WORTHWHILE_SHARE * problem.size() as f64;
    Ok(worthwhile.then_some((decision, certified.bound + certified.error - least_loss)))
}

/// An undecided pair that Z leaves in doubt, between rows on which much weight hangs.
pub(super) fn branching_pair(problem: &Problem, z: &Matrix<f32>) -> Option<[u32; 2]> {
    let size = problem.size();
    let own = |i: usize| {
        let entries = column(&problem.matrix, i).iter().enumerate();
        entries
            .filter(|entry| entry.0 != i)
            .map(|entry| entry.1.abs())
            .sum::<f64>()
    };
    let own: Vec<f64> = (0..size).map(own).collect();
    let hanging = |i: usize| {
        let rows = column(z, i).iter().zip(&own).enumerate();
        let followers = rows.filter(|&(j, (&z, _))| j == i || z > FOLLOWS);
        followers.map(|(_, (_, weight))| weight).sum::<f64>()
    };
    let weights: Vec<f64> = (0..size).map(hanging).collect();
    let score = |&(i, j): &(usize, usize)| {
        let z = f64::from(z[(i, j)]);
        let doubt = (z / EVEN_SPLIT).min((1.0 - z) / (1.0 - EVEN_SPLIT));
        doubt.max(LEAST_DOUBT) / (weights[i].recip() + weights[j].recip())
    };
    let best = open_pairs(problem).max_by(|a, b| score(a).total_cmp(&score(b)));
    best.map(|(i, j)| [i as u32, j as u32])
}
