//! The main loop: improve the partition, give work to a source of bounds, keep the best proof, stop.

use super::heuristic::Heuristic;
use super::presolve::Reduced;
use super::standing::Standing;
use super::stopping_target::StoppingTarget;
use crate::branch_and_cut::{LOW_RANK_ROWS, Rules};
use crate::certificate::format::Proof;
use crate::error::{ErrorKind, Result};
use crate::objective::{Objective, times_power_of_two};
use crate::options::Options;
use crate::run::memory::{if_room, require, try_collect};
use crate::run::{Control, Status};
use crate::scheduler::{Instance, Scheduler, Step};

/// What the forms and the search take for each node and each entry of the form.
const BYTES_PER_ENTRY: f64 = 150.0;
/// That estimate is generous, so only a limit below this share of it is sure to be passed.
const SURE_SHARE: f64 = 0.25;

/// What a solve found, on the reduced form.
pub(super) struct Found {
    pub labels: Vec<u32>,
    /// Infinite if the memory ran out before there was a proof to keep.
    pub bound: f64,
    /// Without presolve's merges.
    pub proof: Proof,
    pub status: Status,
    pub subproblems: u64,
}

/// Sees the solve before each step, and may ask for what it would end with.
pub(super) type Observer<'a> = &'a mut dyn FnMut(&dyn Fn() -> Result<Found>);

pub(super) fn run(
    objective: &Objective,
    reduced: &Reduced,
    options: &Options,
    start: Option<&[u32]>,
    target: &StoppingTarget,
    observer: Observer,
    control: Control,
) -> Result<Found> {
    let resumption = target
        .resumption
        .as_ref()
        .filter(|earlier| earlier.has_trees());
    let earlier = resumption
        .map(|earlier| earlier.trees(objective, reduced))
        .transpose()?;
    let instance = Instance {
        earlier: earlier.as_ref(),
        ..instance(objective, reduced, options, target, control)?
    };
    let mut heuristic = Heuristic::start(instance, start, control)?;
    let standing = Standing::new(objective, options, target, control);
    let proved = if_room(prove(
        instance,
        &mut heuristic,
        standing,
        target,
        observer,
        control,
    ))?;
    match proved {
        Some(found) => Ok(found),
        None => Ok(Found {
            labels: try_collect(heuristic.labels().iter().copied())?,
            bound: f64::INFINITY,
            proof: Proof::default(),
            status: Status::MemoryLimit,
            subproblems: 0,
        }),
    }
}

/// The loop itself. The partition stays with `heuristic`, so that no failure here loses it.
fn prove(
    instance: Instance,
    heuristic: &mut Heuristic,
    mut standing: Standing,
    target: &StoppingTarget,
    observer: Observer,
    control: Control,
) -> Result<Found> {
    let mut scheduler = Scheduler::new(instance, heuristic.labels(), control)?;
    let status = loop {
        heuristic.share_incumbent(&mut scheduler, control)?;
        standing.update(heuristic.value(), &scheduler);
        if let Some(status) = standing.ending(target) {
            break status;
        }
        observer(&|| found(heuristic, &scheduler, &standing, Status::Interrupted));
        match step(heuristic, &mut scheduler, control) {
            Ok(None) => {}
            Ok(Some(status)) => break status,
            Err(error) if error.kind() == ErrorKind::OutOfMemory => break Status::MemoryLimit,
            Err(error) => return Err(error),
        }
    };
    heuristic.take_from(&mut scheduler, control)?;
    standing.update(heuristic.value(), &scheduler);
    found(heuristic, &scheduler, &standing, status)
}

fn found(
    heuristic: &Heuristic,
    scheduler: &Scheduler,
    standing: &Standing,
    status: Status,
) -> Result<Found> {
    Ok(Found {
        labels: try_collect(heuristic.labels().iter().copied())?,
        bound: standing.own_bound(),
        proof: scheduler.proof()?,
        subproblems: scheduler.counts().subproblems,
        status,
    })
}

/// Returns a status if nothing more can be done.
fn step(
    heuristic: &mut Heuristic,
    scheduler: &mut Scheduler,
    control: Control,
) -> Result<Option<Status>> {
    match scheduler.plan(heuristic.labels(), heuristic.value(), control)? {
        Step::Work(cost) => heuristic.search_beside(scheduler, cost, control)?,
        Step::OutOfMemory if heuristic.is_stale() => return Ok(Some(Status::MemoryLimit)),
        Step::OutOfMemory | Step::Wait => heuristic.search_alone(control)?,
        Step::End(status) => return Ok(Some(status)),
    }
    Ok(None)
}

fn instance<'a>(
    objective: &Objective,
    reduced: &'a Reduced,
    options: &Options,
    target: &'a StoppingTarget,
    control: Control,
) -> Result<Instance<'a>> {
    let form = &objective.form;
    let sparse_bytes = BYTES_PER_ENTRY * (form.node_count() + form.entry_count()) as f64;
    require(
        SURE_SHARE * sparse_bytes,
        control.memory,
        "the sparse graph",
    )?;
    Ok(Instance {
        form: &reduced.form,
        names: &reduced.survivors,
        groups: &reduced.groups,
        // One error goes from the reduced form to the original, and one makes the bound strict.
        floor: times_power_of_two(target.below, -objective.exponent) - 2.0 * objective.goal().error,
        warm_start: target.warm_start.as_ref(),
        earlier: None,
        part: options.part,
        rules: Rules {
            cap: options.cap(form.node_count()),
            cuts: options.cuts,
            // The exact checker has the last word where rounding errors leave a gap.
            keep_proof: options.keep_certificate || objective.goal().is_beyond_rounding(),
            seed: options.seed,
            step: objective.goal().step,
            tolerance: objective.tolerance,
            low_rank_rows: LOW_RANK_ROWS,
            bytes: control.memory as f64 - sparse_bytes,
        },
    })
}
