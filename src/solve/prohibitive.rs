//! A solve of a matrix with prohibitive entries. Which those are depends on the best partition.

use super::answer::Answer;
use super::quick::{QUICK_EFFORT, quick_partition};
use super::stopping_target::StoppingTarget;
use crate::error::Result;
use crate::graph::Graph;
use crate::labels::{renumbered, singletons};
use crate::objective::Objective;
use crate::options::Options;
use crate::run::{Control, Status};

/// The most of the time limit that a first partition may take, where single nodes are not allowed.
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
        let reduced = target.reduced(&objective, control)?;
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
    // The search for a partition that meets the constraints may take all the time.
    let share = match objective.form.limits {
        Some(_) => 1.0,
        None => FIRST_SHARE,
    };
    let control = control.within(share * control.remaining());
    quick_partition(graph, objective, options, start, QUICK_EFFORT, control)
}
