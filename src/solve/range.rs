//! `solve` for each cap of a range. A bound holds for all lower caps, so they are taken from the
//! top down, and a partition holds for all higher ones.

use std::ops::RangeInclusive;

use super::answer::Answer;
use super::constrained::feasible_start;
use super::presolve::presolve;
use super::stopping_target::StoppingTarget;
use super::{prepare, refuse_lone_options, solve_within};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::memory::{require, try_collect};
use crate::run::{Control, ProgressCallback, Status, supervise};
use crate::solution::{Score, Solution};

/// The longest range of caps.
const MOST_CAPS: usize = 10_000;
/// The highest cap gets at least one part in this many of the time, since it serves many others.
const TOP_PARTS: usize = 4;

/// [`solve`](crate::solve) for each cap on the number of communities in a range, in rising order.
/// The time limit is for the whole call. A cap that it leaves no time for has the partition of a
/// lower cap and the bound of a higher one.
///
/// # Errors
/// As [`solve`](crate::solve), and if the range is empty, starts at 0 or has more than 10,000 caps.
pub fn solve_range(
    graph: &Graph,
    options: &Options,
    caps: RangeInclusive<usize>,
    progress: Option<ProgressCallback<'_>>,
) -> Result<Vec<Solution>> {
    let (lowest, highest) = (*caps.start(), *caps.end());
    if lowest == 0 || highest < lowest || highest - lowest >= MOST_CAPS {
        return Err(Error::invalid(format!(
            "cannot solve for {lowest} to {highest} communities: a range rises from at least 1, and has at most {MOST_CAPS} values"
        )));
    }
    refuse_lone_options(options)?;
    supervise(options, progress, |control| {
        let copies = (highest - lowest + 1) * (1 + usize::from(options.keep_certificate));
        let bytes = (copies * graph.node_count() * size_of::<u32>()) as f64;
        require(bytes, control.memory, "a partition for each cap")?;
        let range = Range {
            objective: &prepare(graph, options, control)?,
            target: StoppingTarget::of(options),
            graph,
            options,
            lowest,
            highest,
            control,
        };
        let solved = match range.objective.may_have_prohibitive_entries() {
            true => range.one_by_one()?,
            false => range.sharing_work()?,
        };
        range.filled(solved)
    })
}

struct Range<'a> {
    graph: &'a Graph,
    objective: &'a Objective,
    options: &'a Options,
    target: StoppingTarget,
    lowest: usize,
    highest: usize,
    control: Control<'a>,
}

impl Range<'_> {
    fn with_cap(&self, cap: usize) -> Options {
        Options {
            max_communities: cap as u64,
            ..self.options.clone()
        }
    }

    /// From the top down. After a stop only the ends are left, which the others are filled from.
    fn caps(&self) -> impl Iterator<Item = usize> {
        let is_end = |cap| cap == self.lowest || cap == self.highest;
        let caps = (self.lowest..=self.highest).rev();
        caps.filter(move |&cap| is_end(cap) || !self.control.stopped())
    }

    fn share(&self, cap: usize) -> Control<'_> {
        let mut left = (cap.min(self.graph.node_count())).saturating_sub(self.lowest.max(2)) + 1;
        if cap == self.highest {
            left = left.min(TOP_PARTS);
        }
        (self.control).within(self.control.remaining() / left as f64)
    }

    /// Each cap has entries of its own that it must use, and so a form of its own.
    fn one_by_one(&self) -> Result<Vec<Solution>> {
        let solve = |cap| {
            let (objective, options) = (self.objective, &self.with_cap(cap));
            let (graph, control) = (self.graph, self.share(cap));
            solve_within(graph, objective, options, None, &self.target, control)
        };
        self.caps().map(solve).collect()
    }

    fn sharing_work(&self) -> Result<Vec<Solution>> {
        let Self {
            graph,
            objective,
            control,
            ..
        } = *self;
        let reduced = &presolve(objective, control)?;
        // If no partition meets the constraints, the lowest cap shows that before any time is spent.
        let lowest = &self.with_cap(self.lowest);
        feasible_start(graph, objective, reduced, lowest, None, control)?;
        let (mut solutions, mut higher) = (Vec::new(), None::<Answer>);
        for cap in self.caps() {
            let options = &self.with_cap(cap);
            let reused = (higher.as_ref()).map(|higher| higher.reused(cap, cap == self.lowest));
            let mut answer = match reused.transpose()?.flatten() {
                Some(answer) => answer,
                None => {
                    let start = higher.as_ref().map(|higher| higher.labels.as_slice());
                    let (target, control) = (&self.target, self.share(cap));
                    Answer::find(graph, objective, reduced, options, start, target, control)?
                }
            };
            higher.inspect(|higher| answer.take_bound(higher));
            higher = Some(answer.clone());
            solutions.push(answer.into_solution(graph, objective, options, control)?);
        }
        Ok(solutions)
    }

    /// A solution for each cap, in rising order, from those for some caps in falling order.
    fn filled(&self, mut solved: Vec<Solution>) -> Result<Vec<Solution>> {
        let mut all: Vec<Solution> = Vec::new();
        all.try_reserve_exact(self.highest - self.lowest + 1)?;
        for cap in self.lowest..=self.highest {
            let mut solution =
                match solved.pop_if(|next| next.max_communities.unwrap_or(usize::MAX) == cap) {
                    Some(solution) => solution,
                    None => under_cap(&solved[solved.len() - 1], cap)?,
                };
            if let Some(lower) = all.last() {
                if solution.best.community_count > cap {
                    solution.status = self.control.stop().unwrap_or(Status::TimeLimit);
                    solution.exact = false;
                    solution.history.clear();
                    solution.take_partition(copy(&lower.best)?);
                } else if lower.best.modularity > solution.best.modularity {
                    solution.take_partition(copy(&lower.best)?);
                }
            }
            all.push(solution);
        }
        Ok(all)
    }
}

fn copy(score: &Score) -> Result<Score> {
    Ok(Score {
        membership: try_collect(score.membership.iter().copied())?,
        objective: score.objective.clone(),
        notes: score.notes.clone(),
        note_details: score.note_details.clone(),
        ..*score
    })
}

/// A higher cap's solution, restated for this one. Its partition may pass it.
fn under_cap(higher: &Solution, cap: usize) -> Result<Solution> {
    let mut certificate = higher.certificate.clone();
    if let Some(certificate) = &mut certificate {
        certificate.max_communities = Some(cap as u64);
    }
    Ok(Solution {
        best: copy(&higher.best)?,
        max_communities: Some(cap),
        subproblems: 0,
        history: higher.history.last().copied().into_iter().collect(),
        certificate,
        ..*higher
    })
}
