//! The resolution profile: every optimal partition for a range of resolutions.

mod ceiling;
mod envelope;
mod sweep;

use std::ops::RangeInclusive;

use super::series::{self, Series, UNTRIED, attach};
use crate::certificate::format::{Nested, Point, ProfileClaim, Question};
use crate::certificate::{Certificate, ShareCallback};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::labels::community_count;
use crate::message::option;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::Status;
use crate::run::memory::try_collect;
use crate::solution::{Score, Solution};
use envelope::{Corner, Line};
use sweep::Sweep;

/// A stretch of resolutions, and the best partition found for all of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// The resolution at which it begins. A breakpoint is a fraction, rounded to a double.
    pub from: f64,
    /// The resolution at which it ends, and the next piece begins.
    pub to: f64,
    /// Each node's community, numbered from 0 in the order of first appearance.
    pub membership: Vec<u32>,
    /// The number of communities.
    pub community_count: usize,
    /// The partition's value at `from` and at `to`. It is linear between them.
    pub modularity: [f64; 2],
    /// Bounds on every partition at `from` and at `to`. The line between them is a bound too.
    pub upper_bound: [f64; 2],
}

/// What [`profile`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The first piece's partition, and its bound, at the lowest resolution. Its `seconds` and its
    /// certificate are those of the whole profile.
    pub solution: Solution,
    /// By rising resolution, with no gaps.
    pub pieces: Vec<Piece>,
    /// Nowhere in the range does any partition beat its piece's by more. It is 0 if all are
    /// exactly optimal.
    pub shortfall: f64,
    /// [`Status::Optimal`] if every piece is optimal throughout, or else why the work ended.
    pub status: Status,
}

/// Finds the best partitions for a range of resolutions, and proves a bound on the whole range.
/// The time limit is for the whole call, and option `resolution` is not read.
///
/// # Errors
/// As [`solve`](crate::solve), if the range does not rise, and for a matrix objective.
pub fn profile(
    graph: &Graph,
    options: &Options,
    resolutions: RangeInclusive<f64>,
    progress: Option<ShareCallback<'_>>,
) -> Result<Profile> {
    // The sum turns −0 into 0.
    let (low, high) = (resolutions.start() + 0.0, *resolutions.end());
    options.clone().resolution(low)?.resolution(high)?;
    let refusal = |message: &str| Err(Error::new(ErrorKind::InvalidOption, message));
    if options.objective_matrix {
        return refusal(&format!(
            "{} has no resolution, and so no profile",
            option("objective_matrix").itself()
        ));
    }
    if low >= high {
        return refusal(&format!(
            "a profile's resolutions must rise, but they go from {low} to {high}"
        ));
    }
    series::run(graph, options, progress, |series| {
        let (mut sweep, first) = Sweep::start(series, [low, high])?;
        sweep.explore()?;
        sweep.prove()?;
        finish(sweep, first, series)
    })
}

/// `first` is any solution at the lowest resolution.
fn finish(mut sweep: Sweep, first: Solution, series: &Series) -> Result<Profile> {
    let corners = sweep.envelope.corners();
    let status = |corner| {
        sweep
            .ceiling
            .post_at(corner)
            .map_or(UNTRIED, |post| post.status)
    };
    let status = series.ending(corners.iter().map(status));
    sweep.ceiling.trim(&corners);

    let (mut pieces, mut shortfall) = (Vec::new(), 0f64);
    pieces.try_reserve_exact(corners.len())?;
    for (line, ends) in sweep.envelope.lines.iter().zip(corners.windows(2)) {
        let ends = [ends[0], ends[1]];
        let shortfalls = ends.map(|end| shortfall_at(&end, line, &sweep));
        shortfall = shortfall.max(shortfalls[0]).max(shortfalls[1]);
        let noise = |end: usize| sweep.envelope.noise(ends[end].resolution);
        let modularity = ends.map(|end| line.at(end.resolution));
        pieces.push(Piece {
            from: ends[0].resolution,
            to: ends[1].resolution,
            membership: try_collect(line.labels.iter().copied())?,
            community_count: community_count(&line.labels)?,
            upper_bound: [0, 1].map(|end| modularity[end] + shortfalls[end] + noise(end)),
            modularity,
        });
    }
    let mut solution = at_lowest(first, &pieces[0], &sweep, series)?;
    attach(&mut solution.certificate, || {
        claim(&pieces, shortfall, &sweep)
    })?;
    Ok(Profile {
        solution,
        pieces,
        shortfall,
        status,
    })
}

/// At least what a checker finds the bound to be above a line at one of its corners.
fn shortfall_at(corner: &Corner, line: &Line, sweep: &Sweep) -> f64 {
    let at = corner.resolution;
    if let Some(post) = sweep.ceiling.post_at(corner)
        && corner.doubt == 0.0
        && post.corner.fraction == corner.fraction
        && post.goal.is_exact(post.bound, line.at(at))
    {
        return 0.0;
    }
    // The bound less the line is convex, and so is highest at an end of the stretch in doubt.
    let ([low, high], doubt) = (sweep.range, corner.doubt + 2.0 * f64::EPSILON * at);
    let around = [(at - doubt).max(low), at, (at + doubt).min(high)];
    let excess = around.map(|at| sweep.ceiling.at(at) - line.at(at));
    excess.into_iter().fold(0.0, f64::max) + sweep.envelope.noise(at)
}

fn at_lowest(first: Solution, piece: &Piece, sweep: &Sweep, series: &Series) -> Result<Solution> {
    let post = &sweep.ceiling.posts[0];
    let options = sweep.options_at(piece.from);
    let objective = Objective::constrained(series.graph, &options)?;
    let best = Score::new(&objective, &piece.membership)?;
    let upper_bound = post.bound.max(best.modularity);
    let certify = |proof: &Nested| {
        Certificate::new(
            series.graph,
            &objective,
            &options,
            &best,
            upper_bound,
            proof.0.clone(),
        )
    };
    Ok(Solution {
        certificate: post.proof.as_ref().map(certify).transpose()?,
        status: series.ending([post.status].into_iter()),
        exact: post.goal.is_exact(post.bound, best.modularity),
        seconds: series.control.elapsed(),
        subproblems: sweep.subproblems,
        history: Vec::new(),
        upper_bound,
        best,
        ..first
    })
}

fn claim(pieces: &[Piece], shortfall: f64, sweep: &Sweep) -> Result<Question> {
    let memberships = pieces[1..].iter();
    let memberships = memberships.map(|piece| try_collect(piece.membership.iter().copied()));
    let points = sweep.ceiling.posts[1..].iter().filter_map(|post| {
        Some(Point {
            resolution: post.corner.fraction,
            proof: post.proof.clone()?,
        })
    });
    Ok(Question::Profile(ProfileClaim {
        shortfall,
        memberships: memberships.collect::<Result<_>>()?,
        points: try_collect(points)?,
    }))
}
