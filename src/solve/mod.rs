//! `solve`: presolve, and then the main loop.

mod answer;
mod checkpoints;
mod coarse;
mod communities;
mod constrained;
mod envelope;
mod heuristic;
mod main_loop;
mod merge;
mod pieces;
mod presolve;
mod prohibitive;
mod quick;
mod range;
mod resumable;
mod resumption;
mod standing;
mod stopping_target;

pub(crate) use envelope::{Corner, Envelope, Line, typical_resolution, with_resolution};
pub use merge::merge;
pub(crate) use quick::{QUICK_EFFORT, quick_partition};
pub use range::solve_range;
pub use resumable::Resumable;
pub(crate) use resumable::refuse_lone_options;
pub(crate) use stopping_target::StoppingTarget;

use std::borrow::Cow;
use std::sync::Arc;

use crate::certificate::format::Proof;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::objective::{Objective, constraints};
use crate::options::Options;
use crate::run::{Control, ProgressCallback, supervise};
use crate::solution::{Score, Solution};
use answer::Answer;
use resumption::Resumption;

/// On a graph with this many edges each phase before the main loop takes a noticeable time.
const MANY_EDGES: usize = 200_000;
/// However long the check of a certificate takes, the search keeps this share of the time limit.
const LEAST_SEARCH_SHARE: f64 = 0.5;

/// Finds the best partition and proves a bound. It stops at a proof, the gap asked for, the time
/// limit or an interrupt. The answer is never worse than `start`.
///
/// With option `communities` it first looks for the resolution at which the best partition has that
/// many, and [`Score::resolution`] tells it. `start` is then only a candidate.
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
    let job = Resumable {
        start,
        ..Resumable::default()
    };
    solve_resumable(graph, options, job, progress)
}

/// As [`solve`], for a proof that may outlast its job: it can go on from a certificate, work on a
/// share of it (option `part`), and save checkpoints (option `checkpoint`).
///
/// Neither bound is worse than the certificate's. Its check runs to the end, and takes at most half
/// of the time limit from the search.
///
/// # Errors
/// As [`solve`]; [`ErrorKind::Rejected`](crate::ErrorKind::Rejected) if the certificate is damaged,
/// or is for another graph, objective, cap or constraints; and
/// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) if the callback stops its check.
pub fn solve_resumable(
    graph: &Graph,
    options: &Options,
    job: Resumable<'_>,
    progress: Option<ProgressCallback<'_>>,
) -> Result<Solution> {
    let options = &*job.settled(options)?;
    supervise(options, progress, |mut control| {
        if options.communities > 0 {
            return communities::solve(graph, options, job.start, control);
        }
        let objective = prepare(graph, options, control)?;
        let start_modularity = (job.start)
            .map(|start| score_start(graph, &objective, options, start))
            .transpose()?;
        let mut target = StoppingTarget::of(options);
        if let Some(certificate) = job.resume {
            target.resumption = Some(Resumption::checked(
                certificate,
                graph,
                &objective,
                options,
                control,
            )?);
            control = control.for_at_least(LEAST_SEARCH_SHARE * options.time_limit);
        }
        target.checkpoints = job.checkpoints(options, control);
        let start = match &target.resumption {
            Some(earlier) if start_modularity <= Some(earlier.modularity) => {
                Some(&earlier.labels[..])
            }
            _ => job.start,
        };
        Ok(Solution {
            start_modularity,
            ..solve_within(graph, &objective, options, start, &target, control)?
        })
    })
}

/// The first phase of a call: it reserves memory for the graph, and builds the objective.
pub(crate) fn prepare(graph: &Graph, options: &Options, control: Control) -> Result<Objective> {
    control.reserve(graph.node_count(), graph.records().len());
    announce("building the objective", graph, control);
    Objective::constrained(graph, options)
}

fn is_large(graph: &Graph) -> bool {
    graph.records().len() >= MANY_EDGES
}

fn announce(phase: &str, graph: &Graph, control: Control) {
    if is_large(graph) {
        control.log(|| format!("{:>8.2} {phase}", control.elapsed()));
    }
}

/// A solve within a call that is under way. `objective` is [`Objective::constrained`] of the graph
/// and the options. `start` is only a hint: it may pass the cap or break the constraints.
pub(crate) fn solve_within(
    graph: &Graph,
    objective: &Objective,
    options: &Options,
    start: Option<&[u32]>,
    target: &StoppingTarget,
    control: Control,
) -> Result<Solution> {
    let (answer, objective) = answer(graph, objective, options, start, target, control)?;
    answer
        .keeping_earlier(&objective, target)
        .into_solution(graph, &objective, options, control)
}

/// As [`solve_within`], for a proof that becomes part of another solve's certificate. The proof is
/// there if the options ask for certificates, and the solution has none.
pub(crate) fn solve_for_proof(
    graph: &Graph,
    objective: &Objective,
    options: &Options,
    start: Option<&[u32]>,
    target: &StoppingTarget,
    control: Control,
) -> Result<(Solution, Option<Arc<Proof>>)> {
    let (answer, objective) = answer(graph, objective, options, start, target, control)?;
    let proof = options.keep_certificate.then(|| Arc::clone(&answer.proof));
    let bare = Options {
        keep_certificate: false,
        ..options.clone()
    };
    Ok((
        answer.into_solution(graph, &objective, &bare, control)?,
        proof,
    ))
}

/// The answer, and the objective that it is in the units of.
fn answer<'a>(
    graph: &Graph,
    objective: &'a Objective,
    options: &Options,
    start: Option<&[u32]>,
    target: &StoppingTarget,
    control: Control,
) -> Result<(Answer, Cow<'a, Objective>)> {
    if objective.may_have_prohibitive_entries() {
        let own = Objective::constrained(graph, options)?;
        let (answer, own) = prohibitive::find(graph, own, options, start, target, control)?;
        return Ok((answer, Cow::Owned(own)));
    }
    let give_up = || match control.stop().filter(|_| is_large(graph)) {
        Some(status) => Answer::at_once(objective, options, start, status, control),
        None => Ok(None),
    };
    if let Some(answer) = give_up()? {
        return Ok((answer, Cow::Borrowed(objective)));
    }
    announce("presolve", graph, control);
    let reduced = target.reduced(objective, control)?;
    if let Some(answer) = give_up()? {
        return Ok((answer, Cow::Borrowed(objective)));
    }
    announce("the search for a first partition", graph, control);
    let answer = Answer::find(graph, objective, &reduced, options, start, target, control)?;
    Ok((answer, Cow::Borrowed(objective)))
}

/// The value of the caller's start, which must be within the cap and meet the constraints.
pub(crate) fn score_start(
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
