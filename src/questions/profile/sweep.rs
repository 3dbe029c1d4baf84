//! The solves of a profile. The partition search finds the pieces first, so that bounds are proved
//! only at breakpoints that are likely to stay.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::ceiling::{Ceiling, Post};
use crate::branch_and_cut::WarmStart;
use crate::error::Result;
use crate::objective::Objective;
use crate::options::Options;
use crate::questions::series::{Series, UNTRIED};
use crate::run::memory::try_collect;
use crate::run::{Control, Status};
use crate::solution::Solution;
use crate::solve::{
    Corner, Envelope, QUICK_EFFORT, StoppingTarget, quick_partition, solve_for_proof,
    with_resolution,
};

/// The most of the time that the first partition at each end may take.
const END_SHARE: f64 = 0.15;
/// The most of the time that the search for more pieces may take.
const SEARCH_SHARE: f64 = 0.6;
/// A round of that search takes one in this many of the open breakpoints, and at least so many.
const ROUND_PARTS: usize = 4;
const LEAST_ROUND: usize = 8;
/// Rounding errors above this would show in the shortfall, so the exact checker then gives it.
const VISIBLE_NOISE: f64 = 1e-10;
/// A useful bound takes about this many times as long as a first partition.
const PROOF_OVER_SEARCH: f64 = 8.0;

pub(super) struct Sweep<'a> {
    series: &'a Series<'a>,
    pub range: [f64; 2],
    /// The only resolutions to solve at, in rising order. With none, it is the breakpoints.
    pub listed: Vec<f64>,
    /// Where a search or a solve was made, in rising order.
    pub tried: Vec<f64>,
    pub envelope: Envelope,
    pub ceiling: Ceiling,
    pub subproblems: u64,
    /// How long a first partition takes.
    search_seconds: f64,
}

impl<'a> Sweep<'a> {
    /// With a partition and a bound at both ends. It also returns the solution at the lower one.
    /// `unit` is the objective at resolution 1.
    pub fn start(
        series: &'a Series<'a>,
        unit: Objective,
        range: [f64; 2],
        listed: Vec<f64>,
    ) -> Result<(Self, Solution)> {
        let mut sweep = Self {
            envelope: Envelope::new(unit, range)?,
            listed,
            tried: Vec::new(),
            ceiling: Ceiling::default(),
            subproblems: 0,
            search_seconds: 0.0,
            series,
            range,
        };
        let mut solutions = Vec::new();
        for end in sweep.envelope.corners().into_iter().rev() {
            let (began, control) = (series.control.elapsed(), series.part(END_SHARE).quiet());
            let (post, solution) = sweep.solve(end, &StoppingTarget::ANY_PARTITION, control)?;
            sweep.search_seconds = series.control.elapsed() - began;
            sweep.take(post, &solution)?;
            solutions.push(solution);
        }
        Ok((sweep, solutions.swap_remove(1)))
    }

    pub fn needs_exact_arithmetic(&self) -> bool {
        self.envelope.noise(self.range[1]) > VISIBLE_NOISE
    }

    pub fn options_at(&self, resolution: f64) -> Options {
        let options = self.series.options;
        Options {
            keep_certificate: options.keep_certificate || self.needs_exact_arithmetic(),
            ..with_resolution(options, resolution)
        }
    }

    /// The resolutions at which the profile is to be proved.
    pub fn goals(&self) -> Vec<Corner> {
        match self.listed.is_empty() {
            true => self.envelope.corners(),
            false => (self.listed.iter().map(|&at| Corner::near(at, 0.0))).collect(),
        }
    }

    /// Searches at each goal, until that gives no new one. Those farthest from any search come
    /// first, so that the whole range is covered evenly whenever the time runs out.
    pub fn explore(&mut self) -> Result<()> {
        let (graph, control) = (self.series.graph, self.series.part(SEARCH_SHARE));
        while !control.stopped() && !self.series.is_over() {
            let mut open: Vec<_> = self.goals().iter().map(|goal| goal.resolution).collect();
            open.retain(|&at| remoteness(at, &self.tried) > 1.0);
            if open.is_empty() {
                break;
            }
            open.sort_by(|&a, &b| {
                remoteness(b, &self.tried).total_cmp(&remoteness(a, &self.tried))
            });
            open.truncate(LEAST_ROUND.max(open.len() / ROUND_PARTS));
            let found = self.series.each(&open, control, |at, control| {
                let (options, start) = (&self.options_at(at), &self.envelope.best(at).labels);
                let objective = &Objective::constrained(graph, options)?;
                quick_partition(
                    graph,
                    objective,
                    options,
                    Some(start),
                    QUICK_EFFORT,
                    control,
                )
            })?;
            (found.iter()).try_for_each(|(_, labels)| self.envelope.offer(labels))?;
            (found.iter()).for_each(|&(at, _)| self.note_try(at));
            self.log("searched", found.len());
        }
        Ok(())
    }

    /// Bounds the goals, and the breakpoints of the better partitions that turn up.
    pub fn prove(&mut self) -> Result<()> {
        let (series, mut need) = (self.series, PROOF_OVER_SEARCH * self.search_seconds);
        while !series.is_over() {
            let mut open = self.goals();
            let total = open.len();
            open.retain(|corner| {
                self.ceiling
                    .post_at(corner)
                    .is_none_or(|post| post.status == UNTRIED)
            });
            if open.is_empty() {
                break;
            }
            let done = AtomicUsize::new(total - open.len());
            let lanes = series.lanes(open.len());
            // Chords between a few good bounds beat many poor ones.
            let affordable = series.control.remaining() * lanes as f64 / need;
            let count = (affordable as usize).max(2).max(self.listed.len());
            let open = spread(&open, count)?;
            let outcomes = series.in_lanes(lanes, series.control, |lane, control| {
                // Each solve goes on from the cuts and the iterate of the one before it.
                let (mut warm_start, mut outcomes) = (Arc::new(WarmStart::default()), Vec::new());
                for (place, &corner) in open.iter().enumerate().skip(lane).step_by(lanes) {
                    if series.is_over() {
                        break;
                    }
                    let turns = (open.len() - place).div_ceil(lanes) as f64;
                    let even = control.remaining() / turns;
                    let seconds = series.allowance(open.len() - place, 0.0);
                    let seconds = if even < 2.0 * need { even } else { seconds };
                    let target = StoppingTarget::to_the_end(Some(Arc::clone(&warm_start)));
                    outcomes.try_reserve(1)?;
                    outcomes.extend(series.if_room(self.solve(
                        corner,
                        &target,
                        control.within(seconds),
                    ))?);
                    warm_start = warm_start.onward();
                    series.show(done.fetch_add(1, Ordering::Relaxed) + 1, total + 1);
                }
                Ok(outcomes)
            })?;
            for (post, solution) in outcomes {
                need *= if post.status == UNTRIED {
                    1.0 + 1.0 / open.len() as f64
                } else {
                    1.0
                };
                self.take(post, &solution)?;
            }
            self.log("bounded", open.len());
        }
        Ok(())
    }

    fn solve(
        &self,
        corner: Corner,
        target: &StoppingTarget,
        control: Control,
    ) -> Result<(Post, Solution)> {
        let (graph, at) = (self.series.graph, corner.resolution);
        let options = self.options_at(at);
        let mut objective = Objective::constrained(graph, &options)?;
        // The proof is checked at the fraction, which the form misses by one more rounding.
        objective.step = corner.step.unwrap_or(objective.step);
        let goal = objective.goal();
        let start = (!self.envelope.lines.is_empty()).then(|| &self.envelope.best(at).labels[..]);
        let (solution, proof) =
            solve_for_proof(graph, &objective, &options, start, target, control)?;
        let post = Post {
            bound: solution.upper_bound,
            status: match solution.status {
                Status::AboveThreshold | Status::Interrupted => UNTRIED,
                status => status,
            },
            proof: self.series.keep_proof(proof),
            corner,
            goal,
        };
        Ok((post, solution))
    }

    fn take(&mut self, post: Post, solution: &Solution) -> Result<()> {
        self.subproblems += solution.subproblems;
        self.note_try(post.corner.resolution);
        self.series.drop_proof(self.ceiling.add(post));
        self.envelope.offer(&solution.best.membership)
    }

    fn note_try(&mut self, resolution: f64) {
        let place = self.tried.partition_point(|&other| other < resolution);
        self.tried.insert(place, resolution);
    }

    fn log(&self, verb: &str, count: usize) {
        let (control, pieces) = (self.series.control, self.envelope.lines.len());
        let seconds = control.elapsed();
        control.log(|| format!("{seconds:>8.2} {verb} {count} resolutions, {pieces} pieces"));
    }
}

/// The factor between a resolution and the nearest of some others, which are in rising order.
fn remoteness(at: f64, others: &[f64]) -> f64 {
    let after = others.partition_point(|&other| other < at);
    let near = &others[after.saturating_sub(1)..others.len().min(after + 1)];
    let factor = |&other: &f64| match other == at {
        true => 1.0,
        false => (at / other).max(other / at).max(1f64.next_up()),
    };
    near.iter().map(factor).fold(f64::INFINITY, f64::min)
}

/// At most `count` of the corners, at even distances in the list, with the first and the last.
fn spread(corners: &[Corner], count: usize) -> Result<Vec<Corner>> {
    let count = count.min(corners.len());
    try_collect((0..count).map(|rank| corners[rank * (corners.len() - 1) / (count - 1).max(1)]))
}
