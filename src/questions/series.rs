//! What the questions share: many solves side by side, their share of the time, and the progress.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};

use crate::certificate::format::{Nested, Proof, Question};
use crate::certificate::{Certificate, ShareCallback};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::option;
use crate::options::Options;
use crate::run::memory::{if_room, try_collect};
use crate::run::{Control, Progress, Status, in_lanes, supervise};
use crate::solve::refuse_lone_options;

/// A solve may take this many times its even share of the time, since most need far less.
const OVERBOOKING: f64 = 3.0;
/// Less than this would let the clock decide about solves that take only a moment.
const LEAST_SECONDS: f64 = 1.0;
/// A lane is opened only if the memory has this much for each node and edge.
const LANE_BYTES_PER_RECORD: usize = 2000;
/// The most of the memory that the proofs of finished solves may hold.
const KEPT_SHARE: f64 = 0.4;

pub(super) struct Series<'a> {
    pub graph: &'a Graph,
    pub options: &'a Options,
    pub control: Control<'a>,
    /// The bits of the share of the work that is done. They rise as it does.
    done: &'a AtomicU64,
    /// The bytes that are kept for the certificate.
    kept: AtomicUsize,
    ran_out_of_memory: AtomicBool,
}

/// Runs a question on a rayon pool. The callback sees the share of the work that is done, or that
/// of the time limit if it is greater.
pub(super) fn run<T: Send>(
    graph: &Graph,
    options: &Options,
    mut progress: Option<ShareCallback<'_>>,
    work: impl FnOnce(&Series) -> Result<T> + Send,
) -> Result<T> {
    if options.threshold.is_finite() {
        let message = format!("{} is for solve alone", option("threshold").itself());
        return Err(Error::new(ErrorKind::InvalidOption, message));
    }
    refuse_lone_options(options)?;
    let done = &AtomicU64::new(0);
    let mut watch = |now: &Progress| {
        let share = f64::from_bits(done.load(Ordering::Relaxed));
        let share = share.max(now.seconds / options.time_limit).min(1.0);
        (progress.as_mut()).map_or(ControlFlow::Continue(()), |see| see(share))
    };
    supervise(options, Some(&mut watch), |control| {
        work(&Series {
            graph,
            options,
            control,
            done,
            kept: AtomicUsize::new(0),
            ran_out_of_memory: AtomicBool::new(false),
        })
    })
}

impl Series<'_> {
    pub fn show(&self, done: usize, total: usize) {
        let share = done as f64 / total.max(1) as f64;
        self.done.fetch_max(share.to_bits(), Ordering::Relaxed);
    }

    /// The control, for at most this share of the time that is left.
    pub fn part(&self, share: f64) -> Control<'_> {
        self.control.within(share * self.control.remaining())
    }

    /// How many of so many solves run side by side.
    pub fn lanes(&self, solves: usize) -> usize {
        let records = self.graph.node_count() + self.graph.records().len();
        let affordable = self.control.memory / (LANE_BYTES_PER_RECORD * records.max(1));
        let lanes = rayon::current_num_threads().min(affordable);
        lanes.min(solves).max(1)
    }

    /// The seconds for the next of so many solves, which are likely to `need` about so long.
    pub fn allowance(&self, solves: usize, need: f64) -> f64 {
        let even = self.control.remaining() * self.lanes(solves) as f64 / solves.max(1) as f64;
        (OVERBOOKING * even).max(need).max(LEAST_SECONDS)
    }

    /// Counts memory that is held until the end of the call.
    pub fn keep(&self, bytes: usize) {
        self.kept.fetch_add(bytes, Ordering::Relaxed);
    }

    /// A solve's proof as a part of the certificate, counted against the memory limit.
    pub fn keep_proof(&self, proof: Option<Arc<Proof>>) -> Option<Nested> {
        proof.inspect(|proof| self.keep(proof.bytes())).map(Nested)
    }

    /// Undoes [`Series::keep_proof`].
    pub fn drop_proof(&self, proof: Option<Nested>) {
        let bytes = proof.map_or(0, |proof| proof.0.bytes());
        self.kept.fetch_sub(bytes, Ordering::Relaxed);
    }

    fn is_full(&self) -> bool {
        self.kept.load(Ordering::Relaxed) as f64 > KEPT_SHARE * self.control.memory as f64
            || self.ran_out_of_memory.load(Ordering::Relaxed)
    }

    /// Whether no further solve may begin, for lack of time or memory or after an interrupt.
    pub fn is_over(&self) -> bool {
        self.stop().is_some()
    }

    /// Turns a lack of memory into the end of the series, which keeps what it has.
    pub fn if_room<T>(&self, outcome: Result<T>) -> Result<Option<T>> {
        let outcome = if_room(outcome)?;
        (self.ran_out_of_memory).fetch_or(outcome.is_none(), Ordering::Relaxed);
        Ok(outcome)
    }

    /// Runs `work` in so many lanes, which share the memory that the kept proofs leave.
    pub fn in_lanes<T: Send>(
        &self,
        count: usize,
        mut control: Control,
        work: impl Fn(usize, Control) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        control.memory = (control.memory).saturating_sub(self.kept.load(Ordering::Relaxed));
        let lanes = self.if_room(in_lanes(count, control, work))?;
        try_collect(lanes.into_iter().flatten().flatten())
    }

    /// Hands the tasks to the lanes as they come free, until `control` stops or the series is over.
    /// Returns the tasks that were done, in their order, each with its outcome.
    pub fn each<Task: Copy + Sync, Outcome: Send>(
        &self,
        tasks: &[Task],
        control: Control,
        work: impl Fn(Task, Control) -> Result<Outcome> + Sync,
    ) -> Result<Vec<(Task, Outcome)>> {
        let next = AtomicUsize::new(0);
        let mut outcomes = self.in_lanes(self.lanes(tasks.len()), control, |_, control| {
            let mut outcomes = Vec::new();
            while !control.stopped() && !self.is_over() {
                let place = next.fetch_add(1, Ordering::Relaxed);
                let Some(&task) = tasks.get(place) else { break };
                let room = outcomes.try_reserve(1).map_err(Error::from);
                let outcome = self.if_room(room.and_then(|()| work(task, control)));
                let outcome =
                    outcome.inspect_err(|_| next.store(tasks.len(), Ordering::Relaxed))?;
                outcomes.extend(outcome.map(|outcome| (place, outcome)));
            }
            Ok(outcomes)
        })?;
        outcomes.sort_unstable_by_key(|outcome| outcome.0);
        try_collect((outcomes.into_iter()).map(|(place, outcome)| (tasks[place], outcome)))
    }

    /// How a question ended whose solves ended so.
    pub fn ending(&self, statuses: impl Iterator<Item = Status>) -> Status {
        let short = statuses.filter(|&status| !is_answered(status));
        match short.max_by_key(|&status| status != Status::GapReached) {
            None => Status::Optimal,
            Some(Status::GapReached) => Status::GapReached,
            Some(status) => self.stop().unwrap_or(status),
        }
    }

    /// Why the series is over, if it is.
    pub fn stop(&self) -> Option<Status> {
        (self.control.stop()).or(self.is_full().then_some(Status::MemoryLimit))
    }
}

/// Whether a solve found out all that it was asked.
pub(super) fn is_answered(status: Status) -> bool {
    use Status::{AboveThreshold, BelowThreshold, Optimal};
    matches!(status, Optimal | AboveThreshold | BelowThreshold)
}

/// What a solve that has not begun counts as, so that it is tried like one that ran out of time.
pub(super) const UNTRIED: Status = Status::TimeLimit;

/// Adds the answer to a certificate, if one was kept. Without memory for that, there is none.
pub(super) fn attach(
    certificate: &mut Option<Certificate>,
    question: impl FnOnce() -> Result<Question>,
) -> Result<()> {
    if let Some(own) = certificate.take() {
        *certificate = if_room(question())?.map(|question| Certificate {
            question: Some(Arc::new(question)),
            ..own
        });
    }
    Ok(())
}
