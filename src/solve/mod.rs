//! `solve`: presolve, and then the main loop.

mod answer;
mod coarse;
mod constrained;
mod heuristic;
mod main_loop;
mod pieces;
mod presolve;
mod prohibitive;
mod standing;
mod stopping_target;

pub(crate) use stopping_target::StoppingTarget;

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::objective::{Objective, constraints};
use crate::options::Options;
use crate::run::{Control, ProgressCallback, supervise};
use crate::solution::{Score, Solution};
use answer::Answer;
use presolve::presolve;

/// The longest range of caps.
const MOST_CAPS: usize = 10_000;

/// Finds the best partition and proves a bound. It stops at a proof, the gap asked for, the time
/// limit or an interrupt. The answer is never worse than `start`.
///
/// # Errors
/// If the graph does not suit the objective, if `start` is not a partition of its nodes within the
/// cap and the constraints, or if not even the sparse graph fits in memory. Constraints that no
/// partition meets give [`ErrorKind::Infeasible`](crate::ErrorKind::Infeasible).
pub fn solve(
    graph: &Graph,
    options: &Options,
    start: Option<&[u32]>,
    progress: Option<ProgressCallback<'_>>,
) -> Result<Solution> {
    supervise(options, progress, |control| {
        let objective = Objective::constrained(graph, options)?;
        let start_modularity = start
            .map(|start| score_start(graph, &objective, options, start))
            .transpose()?;
        Ok(Solution {
            start_modularity,
            ..solve_within(
                graph,
                objective,
                options,
                start,
                &StoppingTarget::of(options),
                control,
            )?
        })
    })
}

/// A solve within a call that is under way. `objective` is [`Objective::constrained`] of the graph
/// and the options. `start` is only a hint: it may pass the cap or break the constraints.
pub(crate) fn solve_within(
    graph: &Graph,
    objective: Objective,
    options: &Options,
    start: Option<&[u32]>,
    target: &StoppingTarget,
    control: Control,
) -> Result<Solution> {
    let (answer, objective) = if objective.may_have_prohibitive_entries() {
        prohibitive::find(graph, objective, options, start, target, control)?
    } else {
        let reduced = presolve(&objective, control)?;
        (
            Answer::find(graph, &objective, &reduced, options, start, target, control)?,
            objective,
        )
    };
    answer.into_solution(graph, &objective, options, control)
}

fn score_start(
    graph: &Graph,
    objective: &Objective,
    options: &Options,
    start: &[u32],
) -> Result<f64> {
    graph.expect_one_per_node(start.len(), "community labels")?;
    let score = Score::new(objective, start)?;
    let cap = options.cap(graph.node_count());
    if score.community_count > cap {
        return Err(Error::invalid(format!(
            "the starting partition has {} communities, but max_communities is {cap}",
            score.community_count
        )));
    }
    constraints::expect_met(
        graph,
        &objective.model.constraints,
        start,
        "the starting partition",
    )?;
    Ok(score.modularity)
}

/// [`solve`] for each cap on the number of communities in a range, in rising order. The time limit
/// is for the whole call.
///
/// # Errors
/// As [`solve`], and if the range is empty, starts at 0 or has more than 10,000 caps.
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
    let with_cap = |cap: usize| Options {
        max_communities: cap as u64,
        ..options.clone()
    };
    supervise(options, progress, |control| {
        let objective = Objective::constrained(graph, options)?;
        let target = &StoppingTarget::of(options);
        let share = |cap: usize| {
            let left = cap.min(graph.node_count()).saturating_sub(lowest.max(2)) + 1;
            control.within(control.remaining() / left as f64)
        };
        if objective.may_have_prohibitive_entries() {
            // Each cap has entries of its own that it must use, and so a form of its own.
            let solve = |cap| {
                solve_within(
                    graph,
                    objective.clone(),
                    &with_cap(cap),
                    None,
                    target,
                    share(cap),
                )
            };
            let mut solutions = caps.rev().map(solve).collect::<Result<Vec<_>>>()?;
            solutions.reverse();
            return Ok(solutions);
        }
        let reduced = presolve(&objective, control)?;
        // If no partition meets the constraints, the lowest cap shows that before any time is spent.
        constrained::feasible_start(
            graph,
            &objective,
            &reduced,
            &with_cap(lowest),
            None,
            control,
        )?;
        // A bound holds for all lower caps, so they are taken from the top down.
        let mut answers: Vec<Answer> = Vec::new();
        for cap in caps.clone().rev() {
            let higher = answers.last();
            let mut answer = match higher
                .map(|higher| higher.reused(cap))
                .transpose()?
                .flatten()
            {
                Some(answer) => answer,
                None => {
                    let start = higher.map(|higher| higher.labels.as_slice());
                    Answer::find(
                        graph,
                        &objective,
                        &reduced,
                        &with_cap(cap),
                        start,
                        target,
                        share(cap),
                    )?
                }
            };
            higher.inspect(|higher| answer.take_bound(higher));
            answers.push(answer);
        }
        let mut solutions: Vec<Solution> = Vec::new();
        for (cap, mut answer) in caps.zip(answers.into_iter().rev()) {
            if let Some(lower) = solutions.last() {
                answer.take_partition(&objective.form, &lower.best.membership);
            }
            solutions.push(answer.into_solution(graph, &objective, &with_cap(cap), control)?);
        }
        Ok(solutions)
    })
}
