//! What the questions share: many solves side by side, their share of the time, and the progress.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use crate::certificate::format::{Nested, Question};
use crate::certificate::{Certificate, ShareCallback};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::option;
use crate::options::Options;
use crate::run::memory::try_collect;
use crate::run::{Control, Progress, Status, in_lanes, supervise};
use crate::solution::Solution;

/// A solve may take this many times its even share of the time, since most need far less.
const OVERBOOKING: f64 = 3.0;
/// Less than this would let the clock decide about solves that take only a moment.
const LEAST_SECONDS: f64 = 1.0;
/// A lane is opened only if the memory has this much for each node and edge.
const LANE_BYTES_PER_RECORD: usize = 2000;

pub(super) struct Series<'a> {
    pub graph: &'a Graph,
    pub options: &'a Options,
    pub control: Control<'a>,
    /// The bits of the share of the work that is done. They rise as it does.
    done: &'a AtomicU64,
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

    /// Hands the tasks to the lanes as they come free, until `control` stops. The outcomes are in
    /// the tasks' order, and there is one for each task that was begun.
    pub fn each<Task: Sync, Outcome: Send>(
        &self,
        tasks: &[Task],
        control: Control,
        work: impl Fn(&Task, Control) -> Result<Outcome> + Sync,
    ) -> Result<Vec<Outcome>> {
        let next = AtomicUsize::new(0);
        let lanes = in_lanes(self.lanes(tasks.len()), control, |_, control| {
            let mut outcomes = Vec::new();
            while !control.stopped() {
                let place = next.fetch_add(1, Ordering::Relaxed);
                let Some(task) = tasks.get(place) else { break };
                outcomes.try_reserve(1)?;
                let outcome = work(task, control);
                outcomes.push((
                    place,
                    outcome.inspect_err(|_| next.store(tasks.len(), Ordering::Relaxed))?,
                ));
            }
            Ok(outcomes)
        })?;
        let mut outcomes = try_collect(lanes.into_iter().flatten())?;
        outcomes.sort_unstable_by_key(|outcome| outcome.0);
        try_collect(outcomes.into_iter().map(|outcome| outcome.1))
    }

    /// How a question ended whose solves ended so.
    pub fn ending(&self, statuses: impl Iterator<Item = Status>) -> Status {
        let short = statuses.filter(|&status| !is_answered(status));
        match short.max_by_key(|&status| status != Status::GapReached) {
            None => Status::Optimal,
            Some(Status::GapReached) => Status::GapReached,
            Some(status) => self.control.stop().unwrap_or(status),
        }
    }
}

/// Whether a solve found out all that it was asked.
pub(super) fn is_answered(status: Status) -> bool {
    use Status::{AboveThreshold, BelowThreshold, Optimal};
    matches!(status, Optimal | AboveThreshold | BelowThreshold)
}

/// What a solve that has not begun counts as, so that it is tried like one that ran out of time.
pub(super) const UNTRIED: Status = Status::TimeLimit;

/// A solve's proof, if it has kept one.
pub(super) fn proof_of(solution: &Solution) -> Option<Nested> {
    let certificate = solution.certificate.as_ref()?;
    Some(Nested(Arc::clone(&certificate.proof)))
}

/// Adds the answer to a certificate, if one was kept.
pub(super) fn attach(
    certificate: &mut Option<Certificate>,
    question: impl FnOnce() -> Result<Question>,
) -> Result<()> {
    if let Some(certificate) = certificate {
        certificate.question = Some(Arc::new(question()?));
    }
    Ok(())
}
