//! A solve of a matrix with prohibitive entries. Which those are depends on the best partition.

use super::answer::Answer;
use super::constrained::feasible_start;
use super::presolve::presolve;
use super::stopping_target::StoppingTarget;
use crate::error::Result;
use crate::graph::Graph;
use crate::heuristics::Search;
use crate::labels::{project, renumbered, singletons};
use crate::objective::Objective;
use crate::options::Options;
use crate::run::{Control, Status};

/// The search's effort for a first partition, where single nodes are not allowed.
const FIRST_EFFORT: u64 = 6;
/// The most of the time limit that this may take.
const FIRST_SHARE: f64 = 0.25;

/// The answer, and the objective that it is in the units of.
pub(super) fn find(
    graph: &Graph,
    mut objective: Objective,
    options: &Options,
    start: Option<&[u32]>,
    target: &StoppingTarget,
    control: Control,
) -> Result<(Answer, Objective)> {
    let mut best = first_partition(graph, &objective, options, start, control)?;
    if let Some((start, count)) = start.map(renumbered).transpose()?
        && count <= options.cap(start.len())
        && objective.allows(&start)?
        && objective.form.value(&start) > objective.form.value(&best)
    {
        best = start;
    }
    loop {
        objective = objective.beside(&best, graph, options)?;
        let reduced = presolve(&objective, control)?;
        let answer = Answer::find(
            graph,
            &objective,
            &reduced,
            options,
            Some(&best),
            target,
            control,
        )?;
        let is_settled = matches!(answer.status, Status::Optimal | Status::Stalled);
        if !is_settled || objective.tolerance_at(&answer.labels) >= objective.tolerance {
            return Ok((answer, objective));
        }
        best = answer.labels;
    }
}

fn first_partition(
    graph: &Graph,
    objective: &Objective,
    options: &Options,
    start: Option<&[u32]>,
    control: Control,
) -> Result<Vec<u32>> {
    let (alone, cap) = (
        singletons(graph.node_count())?,
        options.cap(graph.node_count()),
    );
    if cap == alone.len() && objective.allows(&alone)? {
        return Ok(alone);
    }
    let reduced = presolve(objective, control)?;
    let mut search = Search::new(&reduced.form, cap, options.seed)?;
    if let Some(labels) = feasible_start(graph, objective, &reduced, options, start, control)? {
        search.offer(&labels, control)?;
    }
    search.advance(
        FIRST_EFFORT,
        control.within(FIRST_SHARE * control.remaining()),
    )?;
    project(search.best().0, &reduced.groups)
}
