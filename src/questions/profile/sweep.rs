//! The solves of a profile. The partition search finds the pieces first, so that bounds are proved
//! only at breakpoints that are likely to stay.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::ceiling::{Ceiling, Post};
use super::envelope::{Corner, Envelope};
use crate::branch_and_cut::WarmStart;
use crate::error::Result;
use crate::objective::Objective;
use crate::options::Options;
use crate::questions::series::{Series, UNTRIED, proof_of};
use crate::run::memory::try_collect;
use crate::run::{Control, Status, in_lanes};
use crate::solution::Solution;
use crate::solve::{StoppingTarget, solve_within};

/// The most of the time that the first partition at each end may take.
const END_SHARE: f64 = 0.15;
/// The most of the time that the search for more pieces may take.
const SEARCH_SHARE: f64 = 0.4;
/// A useful bound takes about this many times as long as a first partition.
const PROOF_OVER_SEARCH: f64 = 8.0;

pub(super) struct Sweep<'a> {
    series: &'a Series<'a>,
    pub range: [f64; 2],
    pub envelope: Envelope,
    pub ceiling: Ceiling,
    pub subproblems: u64,
    /// How long a first partition takes.
    search_seconds: f64,
}

impl<'a> Sweep<'a> {
    /// With a partition and a bound at both ends. It also returns the solution at the lower one.
    pub fn start(series: &'a Series<'a>, range: [f64; 2]) -> Result<(Self, Solution)> {
        let unit = with_resolution(series.options, 1.0);
        let mut sweep = Self {
            envelope: Envelope::new(Objective::constrained(series.graph, &unit)?, range)?,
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

    pub fn options_at(&self, resolution: f64) -> Options {
        with_resolution(self.series.options, resolution)
    }

    /// Searches at each breakpoint, until that gives no new one.
    pub fn explore(&mut self) -> Result<()> {
        let control = self.series.part(SEARCH_SHARE);
        let mut searched = self.range.to_vec();
        while !control.stopped() {
            let mut corners = self.envelope.corners();
            corners.retain(|corner| !searched.contains(&corner.resolution));
            if corners.is_empty() {
                break;
            }
            searched.extend(corners.iter().map(|corner| corner.resolution));
            let found = self.series.each(&corners, control, |&corner, control| {
                Ok(self
                    .solve(corner, &StoppingTarget::ANY_PARTITION, control)?
                    .1
                    .best)
            })?;
            (found.iter()).try_for_each(|best| self.envelope.offer(&best.membership))?;
            self.log("searched", found.len());
        }
        Ok(())
    }

    /// Bounds the corners, and those of the better partitions that turn up.
    pub fn prove(&mut self) -> Result<()> {
        let (series, mut need) = (self.series, PROOF_OVER_SEARCH * self.search_seconds);
        while !series.control.stopped() {
            let mut open = self.envelope.corners();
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
            let open = spread(&open, (affordable as usize).max(2))?;
            let outcomes = in_lanes(lanes, series.control, |lane, control| {
                // Each solve goes on from the cuts and the iterate of the one before it.
                let (mut warm_start, mut outcomes) = (Arc::new(WarmStart::default()), Vec::new());
                for (place, &corner) in open.iter().enumerate().skip(lane).step_by(lanes) {
                    if control.stopped() {
                        break;
                    }
                    let turns = (open.len() - place).div_ceil(lanes) as f64;
                    let even = control.remaining() / turns;
                    let seconds = series.allowance(open.len() - place, 0.0);
                    let seconds = if even < 2.0 * need { even } else { seconds };
                    let target = StoppingTarget::to_the_end(Some(Arc::clone(&warm_start)));
                    outcomes.try_reserve(1)?;
                    outcomes.push(self.solve(corner, &target, control.within(seconds))?);
                    warm_start = warm_start.onward();
                    series.show(done.fetch_add(1, Ordering::Relaxed) + 1, total + 1);
                }
                Ok(outcomes)
            })?;
            for (post, solution) in outcomes.into_iter().flatten() {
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
        let solution = solve_within(graph, objective, &options, start, target, control)?;
        let post = Post {
            bound: solution.upper_bound,
            status: match solution.status {
                Status::AboveThreshold | Status::Interrupted => UNTRIED,
                status => status,
            },
            proof: proof_of(&solution),
            corner,
            goal,
        };
        Ok((post, solution))
    }

    fn take(&mut self, post: Post, solution: &Solution) -> Result<()> {
        self.subproblems += solution.subproblems;
        self.ceiling.add(post);
        self.envelope.offer(&solution.best.membership)
    }

    fn log(&self, verb: &str, count: usize) {
        let (control, pieces) = (self.series.control, self.envelope.lines.len());
        let seconds = control.elapsed();
        control.log(|| format!("{seconds:>8.2} {verb} {count} resolutions, {pieces} pieces"));
    }
}

fn with_resolution(options: &Options, resolution: f64) -> Options {
    Options {
        resolution,
        ..options.clone()
    }
}

/// At most `count` of the corners, at even distances in the list, with the first and the last.
fn spread(corners: &[Corner], count: usize) -> Result<Vec<Corner>> {
    let count = count.min(corners.len());
    try_collect((0..count).map(|rank| corners[rank * (corners.len() - 1) / (count - 1).max(1)]))
}
