//! What every long computation shares: threads, the clock, interrupts, progress and memory.

pub(crate) mod cost;
mod lanes;
pub(crate) mod memory;
mod plan;
mod pool;
mod status;
mod system;
#[cfg(windows)]
mod windows;

pub(crate) use lanes::in_lanes;
pub use status::Status;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::options::Options;

/// The random number generator. Its stream is the same on every platform.
pub(crate) type Random = rand::rngs::Xoshiro256PlusPlus;

/// How often the progress callback runs.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Both bounds at one moment of a solve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Seconds since the call began.
    pub seconds: f64,
    /// The best modularity so far; −∞ before there is a partition.
    pub modularity: f64,
    /// The best upper bound so far; +∞ before there is one.
    pub upper_bound: f64,
}

impl Progress {
    /// A moment before there is any bound.
    pub(crate) fn at(seconds: f64) -> Self {
        Self {
            seconds,
            modularity: f64::NEG_INFINITY,
            upper_bound: f64::INFINITY,
        }
    }
}

/// Runs on the calling thread, at the start and about 20 times a second. `Break` stops the solve.
pub type ProgressCallback<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

struct Shared {
    plan: plan::Plan,
    started: Instant,
    interrupted: AtomicBool,
    history: Mutex<Vec<Progress>>,
    /// The lines that the listener has yet to hear; `None` if nobody listens.
    log: Option<Mutex<Vec<String>>>,
}

/// A worker's view of the limits, and where it reports bounds.
#[derive(Clone, Copy)]
pub(crate) struct Control<'a> {
    shared: &'a Shared,
    deadline: f64,
    is_quiet: bool,
    is_overtime: bool,
    /// The bytes that this work may plan with.
    pub memory: usize,
}

impl Control<'_> {
    /// Why the work must stop now, if it must. Cheap enough to ask every few microseconds.
    pub fn stop(&self) -> Option<Status> {
        if !self.is_overtime && self.shared.interrupted.load(Ordering::Relaxed) {
            Some(Status::Interrupted)
        } else {
            (self.remaining() <= 0.0).then_some(Status::TimeLimit)
        }
    }

    pub fn stopped(&self) -> bool {
        self.stop().is_some()
    }

    pub fn elapsed(&self) -> f64 {
        self.shared.started.elapsed().as_secs_f64()
    }

    pub fn remaining(&self) -> f64 {
        self.deadline - self.elapsed()
    }

    /// The same control, with a deadline at most `seconds` from now.
    pub fn within(&self, seconds: f64) -> Self {
        let deadline = self.deadline.min(self.elapsed() + seconds);
        Self { deadline, ..*self }
    }

    /// The same control, with a deadline at least `seconds` from now.
    pub fn for_at_least(&self, seconds: f64) -> Self {
        let deadline = self.deadline.max(self.elapsed() + seconds);
        Self { deadline, ..*self }
    }

    /// A control that runs for `seconds` from now, even after a stop, to put a result in order.
    pub fn overtime(&self, seconds: f64) -> Self {
        Self {
            deadline: self.elapsed() + seconds,
            is_overtime: true,
            ..*self
        }
    }

    /// Under a limit on address space, sets aside what work on a graph of this size may need.
    pub fn reserve(&self, nodes: usize, edges: usize) {
        self.shared.plan.reserve(nodes, edges);
    }

    /// The same control, for a solve whose bounds and log are not the caller's.
    pub fn quiet(&self) -> Self {
        Self {
            is_quiet: true,
            ..*self
        }
    }

    /// Records bounds in the user's units. One that is no better than the last is ignored.
    pub fn report(&self, modularity: f64, upper_bound: f64) {
        let mut history = lock(&self.shared.history);
        let last = latest(&history);
        if !self.is_quiet && (modularity > last.modularity || upper_bound < last.upper_bound) {
            history.push(Progress {
                seconds: self.elapsed(),
                modularity: modularity.max(last.modularity),
                upper_bound: upper_bound.min(last.upper_bound),
            });
        }
    }

    /// Hands over the bounds reported so far, and starts a new record.
    pub fn take_history(&self) -> Vec<Progress> {
        std::mem::take(&mut lock(&self.shared.history))
    }

    /// Adds a line to the log. `line` is not called unless somebody listens.
    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(queue) = self.shared.log.as_ref().filter(|_| !self.is_quiet) {
            let line = line();
            lock(queue).push(line);
        }
    }
}

/// A worker that panicked leaves these lists whole.
fn lock<T>(list: &Mutex<T>) -> MutexGuard<'_, T> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

fn latest(history: &[Progress]) -> Progress {
    history.last().copied().unwrap_or(Progress::at(0.0))
}

/// Runs `work` on a rayon pool, while the calling thread serves the callback and the log.
pub(crate) fn supervise<T: Send>(
    options: &Options,
    mut progress: Option<ProgressCallback<'_>>,
    work: impl FnOnce(Control<'_>) -> Result<T> + Send,
) -> Result<T> {
    crate::linalg::host().check()?;
    let shared = Shared {
        started: Instant::now(),
        plan: plan::Plan::new(options)?,
        interrupted: AtomicBool::new(false),
        history: Mutex::default(),
        log: options.listener.as_ref().map(|_| Mutex::default()),
    };
    let plan = &shared.plan;
    let _blas = crate::linalg::host().hold();
    let control = Control {
        shared: &shared,
        deadline: options.time_limit,
        is_quiet: false,
        is_overtime: false,
        memory: plan.bytes,
    };
    let flush_log = || {
        if let (Some(listener), Some(queue)) = (&options.listener, &shared.log) {
            let lines = std::mem::take(&mut *lock(queue));
            lines.iter().for_each(|line| listener.hear(line));
        }
    };
    let mut poll = || {
        flush_log();
        let Some(callback) = progress.as_mut() else {
            return;
        };
        let now = Progress {
            seconds: control.elapsed(),
            ..latest(&lock(&shared.history))
        };
        if !shared.interrupted.load(Ordering::Relaxed) && callback(&now).is_break() {
            shared.interrupted.store(true, Ordering::Relaxed);
        }
    };
    control.log(|| {
        let (version, megabytes) = (
            env!("CARGO_PKG_VERSION"),
            plan.bytes as f64 / memory::MEGABYTE,
        );
        let (threads, seconds) = (plan.threads, options.time_limit);
        format!(
            "modsdp {version}: threads {threads}, memory {megabytes:.0} MB, time {seconds:.1} s"
        )
    });
    poll();
    let mut outcome = None;
    let pool = pool::Pool::start(plan.threads)?;
    pool.in_place_scope(|scope| {
        let (running, finished) = mpsc::channel::<()>();
        let outcome = &mut outcome;
        scope.spawn(move |_| {
            *outcome = Some(work(control));
            drop(running);
        });
        while finished.recv_timeout(POLL_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
            poll();
        }
    });
    flush_log();
    outcome.expect("the scope waits for the work, and passes on its panic")
}
