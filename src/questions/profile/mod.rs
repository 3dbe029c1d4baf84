//! The resolution profile: every optimal partition for a range of resolutions.

mod ceiling;
mod plateaus;
mod sweep;

pub use plateaus::Plateau;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::series::{self, Series, UNTRIED, attach};
use crate::certificate::format::{Nested, Point, ProfileClaim, Question};
use crate::certificate::{Certificate, Meter, ShareCallback, exact_shortfall, unwatched};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::option;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::Status;
use crate::run::memory::{if_room, try_collect};
use crate::solution::{Score, Solution};
use crate::solve::{Corner, Line, prepare, typical_resolution, with_resolution};
use crate::summary::numbers::nearest;
use sweep::Sweep;

/// The default range, as multiples of the typical resolution. The greatest allowed is 1e6.
const DEFAULT_RANGE: [f64; 2] = [0.1, 4.0];
const HIGHEST_TYPICAL: f64 = 2e5;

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

/// One of the resolutions that [`profile_at`] was given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProfilePoint {
    /// The resolution.
    pub resolution: f64,
    /// The place in [`Profile::pieces`] of the best partition found for it.
    pub piece: usize,
    /// That partition's value there.
    pub modularity: f64,
    /// A bound on every partition there.
    pub upper_bound: f64,
    /// How the work on it ended.
    pub status: Status,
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
    /// The ten widest runs of nearly equal pieces at most, the widest first.
    pub plateaus: Vec<Plateau>,
    /// One for each resolution of a list, in rising order; none for a range.
    pub points: Vec<ProfilePoint>,
    /// Nowhere in the range does any partition beat its piece's by more. It is 0 if all are
    /// exactly optimal.
    pub shortfall: f64,
    /// [`Status::Optimal`] if every piece is optimal throughout, or for a list at each of its
    /// resolutions. Or else why the work ended.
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
    if low >= high {
        return Err(refusal(format!(
            "a profile's resolutions must rise, but they go from {low} to {high}"
        )));
    }
    sweep(graph, options, Some([low, high]), Vec::new(), progress)
}

/// As [`profile`], with solves at these resolutions only. The pieces come from their partitions,
/// so others may be missing between them, and the shortfall says how much that can matter.
///
/// With no resolutions it is the whole profile from 0.1 to 4. For the constant Potts model, those
/// are multiples of the mean weight of a pair of nodes.
///
/// # Errors
/// As [`profile`], and for a list of just one resolution.
pub fn profile_at(
    graph: &Graph,
    options: &Options,
    resolutions: &[f64],
    progress: Option<ShareCallback<'_>>,
) -> Result<Profile> {
    let mut listed = try_collect(resolutions.iter().map(|at| at + 0.0))?;
    (listed.iter()).try_for_each(|&at| options.clone().resolution(at).map(drop))?;
    listed.sort_by(f64::total_cmp);
    listed.dedup();
    let range = match listed[..] {
        [] => None,
        [low, .., high] => Some([low, high]),
        [_] => {
            return Err(refusal(
                "a profile takes two resolutions or more; solve takes one",
            ));
        }
    };
    sweep(graph, options, range, listed, progress)
}

fn refusal(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::InvalidOption, message)
}

fn sweep(
    graph: &Graph,
    options: &Options,
    range: Option<[f64; 2]>,
    listed: Vec<f64>,
    progress: Option<ShareCallback<'_>>,
) -> Result<Profile> {
    if options.objective_matrix {
        let matrix = option("objective_matrix").itself();
        return Err(refusal(format!(
            "{matrix} has no resolution, and so no profile"
        )));
    }
    series::run(graph, options, progress, |series| {
        let unit = prepare(graph, &with_resolution(options, 1.0), series.control)?;
        let typical = typical_resolution(&unit)?.min(HIGHEST_TYPICAL);
        let short = |end: f64| nearest(end * typical, 1).parse().unwrap_or(end);
        let range = range.unwrap_or(DEFAULT_RANGE.map(short));
        let (mut sweep, first) = Sweep::start(series, unit, range, listed)?;
        series.if_room(sweep.explore().and_then(|()| sweep.prove()))?;
        finish(sweep, first, series)
    })
}

/// `first` is any solution at the lowest resolution.
fn finish(mut sweep: Sweep, first: Solution, series: &Series) -> Result<Profile> {
    let corners = sweep.envelope.corners();
    let status = series.ending(sweep.goals().iter().map(|goal| status_at(goal, &sweep)));
    if sweep.listed.is_empty() {
        sweep.ceiling.trim(&corners);
    }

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
            community_count: line.community_count,
            upper_bound: [0, 1].map(|end| modularity[end] + shortfalls[end] + noise(end)),
            modularity,
        });
    }
    let mut solution = at_lowest(first, &pieces[0], &sweep, series)?;
    attach(&mut solution.certificate, || {
        claim(&pieces, shortfall, &sweep)
    })?;
    if sweep.needs_exact_arithmetic() {
        shortfall = sharpened(&mut solution, series).unwrap_or(shortfall);
        solution
            .certificate
            .take_if(|_| !series.options.keep_certificate);
    }
    let points = (sweep.listed.iter()).map(|&at| point(at, &pieces, &sweep, series));
    Ok(Profile {
        points: try_collect(points)?,
        plateaus: plateaus::find(&pieces, &sweep.tried)?,
        solution,
        pieces,
        shortfall,
        status,
    })
}

fn status_at(goal: &Corner, sweep: &Sweep) -> Status {
    (sweep.ceiling.post_at(goal)).map_or(UNTRIED, |post| post.status)
}

/// The shortfall as the checker finds it, which the certificate then claims. `None` after a stop.
fn sharpened(solution: &mut Solution, series: &Series) -> Option<f64> {
    let certificate = solution.certificate.as_mut()?;
    let exact = |meter: &Meter| exact_shortfall(series.graph, certificate, meter);
    let shortfall = unwatched(series.control, exact).ok()?;
    if let Question::Profile(claim) = Arc::get_mut(certificate.question.as_mut()?)? {
        claim.shortfall = shortfall;
    }
    Some(shortfall)
}

fn point(resolution: f64, pieces: &[Piece], sweep: &Sweep, series: &Series) -> ProfilePoint {
    let piece = (pieces.partition_point(|piece| piece.to < resolution)).min(pieces.len() - 1);
    let modularity = sweep.envelope.lines[piece].at(resolution);
    let status = status_at(&Corner::near(resolution, 0.0), sweep);
    ProfilePoint {
        upper_bound: sweep.ceiling.at(resolution).max(modularity)
            + sweep.envelope.noise(resolution),
        status: series.ending([status].into_iter()),
        resolution,
        piece,
        modularity,
    }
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
        certificate: if_room(post.proof.as_ref().map(certify).transpose())?.flatten(),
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
