//! Both bounds on each margin, and the solves that bring them together.

use std::sync::Arc;

use super::rivals::{Neighbourhood, moved, moves_between};
use crate::branch_and_cut::WarmStart;
use crate::certificate::format::Nested;
use crate::error::Result;
use crate::objective::{Goal, Objective, times_power_of_two};
use crate::options::Options;
use crate::questions::series::{Series, UNTRIED, is_answered};
use crate::run::memory::try_collect;
use crate::run::{Control, Status};
use crate::solution::Solution;
use crate::solve::{StoppingTarget, solve_for_proof};

/// A margin is a difference of two values, each with its rounding error.
const ROUNDING_ERRORS: f64 = 3.0;
/// More than the relative error of a multiple of the step.
const STEP_ERROR: f64 = 8.0 * f64::EPSILON;
/// More than the relative error of a loss that prohibitive entries make up.
const LOSS_ERROR: f64 = 64.0 * f64::EPSILON;
/// The solves for each lane between two exchanges of the partitions that they found.
const SOLVES_PER_BATCH: usize = 16;
/// A margin is likely to need this many times as long as the best partition did.
const MARGIN_OVER_SOLVE: f64 = 4.0;
/// A longer list of moves serves only the margin that it was found for, to keep the proof short.
const MOST_SHARED_MOVES: usize = 1000;

/// A node and its anchor, or two anchors. Values are in the form's units.
pub(super) struct Entry {
    pub pair: [u32; 2],
    pub is_join: bool,
    /// What the best rival found loses, and its moves.
    loss: f64,
    pub moves: Arc<[[u32; 2]]>,
    /// A bound on all rivals, with its proof unless it is that on all partitions.
    bound: f64,
    pub proof: Option<Nested>,
    status: Status,
}

pub(super) struct Brackets<'a> {
    series: &'a Series<'a>,
    objective: &'a Objective,
    best: &'a Solution,
    value: f64,
    step: f64,
    tolerance: f64,
    /// More than the rounding error of a loss, but for `relative_noise` times the loss itself.
    noise: f64,
    relative_noise: f64,
    /// The nodes in their order, and then the joins.
    pub entries: Vec<Entry>,
    /// Whether every other partition is a rival of some entry.
    pub is_complete: bool,
    pub subproblems: u64,
}

impl<'a> Brackets<'a> {
    /// With the bounds that need no solve.
    pub fn new(series: &'a Series, objective: &'a Objective, best: &'a Solution) -> Result<Self> {
        let (form, labels) = (&objective.form, &best.best.membership);
        let tolerance = objective.tolerance_at(labels);
        // A prohibitive entry adds rounding errors only to the rivals that use it, and so lose it.
        let is_shielded = tolerance < objective.tolerance;
        let usable_share = if is_shielded {
            tolerance / objective.tolerance
        } else {
            1.0
        };
        let goal = Goal::new(objective.step, tolerance, usable_share * form.mass());
        let underflow = (form.entry_count() + labels.len()) as f64 * 0f64.next_up();
        let noise = ROUNDING_ERRORS * (goal.error + underflow);
        let around = Neighbourhood::new(form, labels, best.best.community_count)?;
        let (anchors, cap) = (around.anchors(noise)?, series.options.cap(labels.len()));
        let entry = |pair, loss, moves: &[[u32; 2]]| Entry {
            is_join: moves.is_empty(),
            moves: moves.into(),
            bound: times_power_of_two(best.upper_bound, -objective.exponent),
            proof: None,
            status: UNTRIED,
            pair,
            loss,
        };
        let pairs = (0..)
            .zip(labels)
            .map(|(node, &label)| [node, anchors[label as usize]]);
        let nodes = pairs.filter(|[node, anchor]| node != anchor).map(|pair| {
            let (target, loss) = around.cheapest_move(pair[0] as usize, cap);
            entry(pair, loss, &[[pair[0], target]])
        });
        let joins = around.joins()?.into_iter();
        let joins = joins.map(|([i, j], loss)| entry([anchors[j], anchors[i]], loss, &[]));
        Ok(Self {
            entries: try_collect(nodes.chain(joins))?,
            is_complete: around.pairs_all_communities(),
            value: form.value(labels),
            step: goal.step,
            relative_noise: if is_shielded { LOSS_ERROR } else { 0.0 },
            tolerance,
            subproblems: 0,
            series,
            objective,
            best,
            noise,
        })
    }

    /// The least that a partition under this bound loses, in the user's units.
    fn least_loss(&self, bound: f64) -> f64 {
        -self.rounded_up(bound - self.value)
    }

    /// In the user's units, at least the difference of two values that came out as this.
    fn rounded_up(&self, difference: f64) -> f64 {
        let mut most = difference + self.noise + self.relative_noise * difference.abs();
        if self.step > 0.0 {
            most = (most / self.step).floor() * self.step;
            most += STEP_ERROR * most.abs();
        }
        self.objective.user_bound(most)
    }

    /// Both bounds on an entry's margin, in the user's units. The sums turn −0 into 0.
    pub fn bounds(&self, entry: &Entry) -> [f64; 2] {
        [self.least_loss(entry.bound), self.rounded_up(entry.loss)].map(|bound| bound + 0.0)
    }

    /// What any partition at all loses at least, which is not above 0.
    pub fn floor(&self) -> f64 {
        self.least_loss(times_power_of_two(
            self.best.upper_bound,
            -self.objective.exponent,
        )) + 0.0
    }

    pub fn status(&self, entry: &Entry) -> Status {
        let meet = entry.bound - (self.value - entry.loss) <= self.tolerance;
        match meet || self.least_loss(entry.bound) > self.series.options.within {
            true => Status::Optimal,
            false => entry.status,
        }
    }

    /// Solves for the margins that are open, the least first. It ends early with a better partition
    /// than the best one, if it meets one.
    pub fn tighten(&mut self, warm_start: &WarmStart) -> Result<Option<Vec<u32>>> {
        let nearest = self.entries.iter().min_by(|a, b| a.loss.total_cmp(&b.loss));
        if let Some(entry) = nearest.filter(|entry| self.is_gain(entry.loss)) {
            return moved(&self.best.best.membership, entry.pair, &entry.moves).map(Some);
        }
        let (series, mut need) = (self.series, MARGIN_OVER_SOLVE * self.best.seconds);
        while !series.is_over() {
            let is_open = |&place: &usize| self.status(&self.entries[place]) == UNTRIED;
            let mut open = try_collect((0..self.entries.len()).filter(is_open))?;
            if open.is_empty() {
                break;
            }
            let loss = |place: usize| self.entries[place].loss;
            open.sort_unstable_by(|&a, &b| loss(a).total_cmp(&loss(b)).then(a.cmp(&b)));
            let (mut left, total) = (open.len(), self.entries.len());
            for batch in open.chunks(SOLVES_PER_BATCH * series.lanes(left)) {
                let seconds = series.allowance(left, need);
                let solved = series.each(batch, series.control, |place, control| {
                    self.solve(&self.entries[place], warm_start, control.within(seconds))
                })?;
                let mut better = None;
                for (place, (solution, proof)) in solved
                    .into_iter()
                    .filter_map(|(place, s)| Some((place, s?)))
                {
                    if self.take(place, &solution, proof)? {
                        better.get_or_insert(solution.best.membership);
                    }
                }
                if better.is_some() || series.is_over() {
                    return Ok(better);
                }
                left -= batch.len();
                series.show(total - left, total + 1);
                let now = series.control.elapsed();
                series
                    .control
                    .log(|| format!("{now:>8.2} margins left: {left}"));
            }
            need *= 2.0;
        }
        Ok(None)
    }

    /// `None` if a partition that was found for another margin has settled this one.
    fn solve(
        &self,
        entry: &Entry,
        warm_start: &WarmStart,
        control: Control,
    ) -> Result<Option<(Solution, Option<Nested>)>> {
        if is_answered(self.status(entry)) {
            return Ok(None);
        }
        let Series { graph, options, .. } = *self.series;
        let options = Options {
            gap: 0.0,
            ..options.clone().with_pair(entry.pair, entry.is_join)
        };
        let target = StoppingTarget {
            below: self.objective.user_value(self.value - 2.0 * self.noise) - options.within,
            ..StoppingTarget::to_the_end(Some(warm_start.onward()))
        };
        let start = moved(&self.best.best.membership, entry.pair, &entry.moves)?;
        let objective = Objective::constrained(graph, &options)?;
        let (solution, proof) =
            solve_for_proof(graph, &objective, &options, Some(&start), &target, control)?;
        Ok(Some((solution, self.series.keep_proof(proof))))
    }

    fn is_gain(&self, loss: f64) -> bool {
        -loss > self.tolerance.max(self.noise)
    }

    /// `true` if the solution's partition beats the best one.
    fn take(
        &mut self,
        place: usize,
        solution: &Solution,
        mut proof: Option<Nested>,
    ) -> Result<bool> {
        self.subproblems += solution.subproblems;
        let entry = &mut self.entries[place];
        entry.status = match solution.status {
            Status::Interrupted => UNTRIED,
            status => status,
        };
        let bound = times_power_of_two(solution.upper_bound, -self.objective.exponent);
        if bound < entry.bound {
            entry.bound = bound;
            std::mem::swap(&mut entry.proof, &mut proof);
        }
        self.series.drop_proof(proof);
        let (labels, rival) = (&self.best.best.membership, &solution.best.membership);
        let loss = self.value - self.objective.form.value(rival);
        let moves: Arc<[_]> = moves_between(labels, rival)?.into();
        for (other, entry) in self.entries.iter_mut().enumerate() {
            let [i, j] = entry.pair.map(|node| rival[node as usize]);
            let serves = other == place || moves.len() <= MOST_SHARED_MOVES;
            if serves && (i == j) == entry.is_join && loss < entry.loss - self.noise {
                (entry.loss, entry.moves) = (loss, Arc::clone(&moves));
            }
        }
        Ok(self.is_gain(loss))
    }
}

impl Drop for Brackets<'_> {
    fn drop(&mut self) {
        (self.entries.drain(..)).for_each(|entry| self.series.drop_proof(entry.proof));
    }
}
