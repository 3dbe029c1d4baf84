//! Where a solve stands: both bounds, what is reported of them, and whether they end it.

use super::stopping_target::StoppingTarget;
use crate::objective::{Goal, Objective};
use crate::options::Options;
use crate::run::{Control, Status};
use crate::scheduler::{Counts, Scheduler};
use crate::summary::numbers::{SHOWN_DIGITS, nearest, rounded_up};

/// A step that moves neither bound gets a line in the log only after this many seconds.
const QUIET_SECONDS: f64 = 1.0;

/// Values are in the form's units.
pub(super) struct Standing<'a> {
    objective: &'a Objective,
    options: &'a Options,
    control: Control<'a>,
    goal: Goal,
    value: f64,
    /// The best bound on the reduced form.
    reduced_bound: f64,
    /// The same from the certificate that the solve goes on from; +∞ without one.
    earlier_bound: f64,
    last_line: Option<f64>,
}

impl<'a> Standing<'a> {
    pub fn new(
        objective: &'a Objective,
        options: &'a Options,
        target: &StoppingTarget,
        control: Control<'a>,
    ) -> Self {
        let earlier = target.resumption.as_ref();
        Self {
            goal: objective.goal(),
            value: f64::NEG_INFINITY,
            reduced_bound: objective.ceiling(options),
            earlier_bound: earlier
                .map_or(f64::INFINITY, |earlier| earlier.reduced_bound(objective)),
            last_line: None,
            objective,
            options,
            control,
        }
    }

    /// The bound that the sources prove.
    pub fn own_bound(&self) -> f64 {
        self.on_original(self.reduced_bound)
    }

    fn bound(&self) -> f64 {
        self.on_original(self.reduced_bound.min(self.earlier_bound))
    }

    /// A bound on the original form. Merges can cancel entries, and then the rounding that they
    /// have seen is large compared with what is left.
    fn on_original(&self, reduced_bound: f64) -> f64 {
        self.goal
            .tightened(reduced_bound + self.goal.error, self.value)
    }

    /// Takes in the incumbent's value and the best bound, and reports them.
    pub fn update(&mut self, value: f64, scheduler: &Scheduler) {
        let bound = scheduler.bound();
        let mover = match (bound < self.reduced_bound, value > self.value) {
            (true, _) => scheduler.leader_name(),
            (false, true) => "partition search",
            (false, false) => "",
        };
        (self.value, self.reduced_bound) = (value, bound.min(self.reduced_bound));
        let lower = self.objective.user_value(value);
        let upper = self.objective.user_bound(self.bound());
        self.control.report(lower, upper);

        let now = self.control.elapsed();
        if self.last_line.is_none() {
            self.control.log(header);
        }
        if !mover.is_empty() || self.last_line.is_none_or(|last| now > last + QUIET_SECONDS) {
            self.control
                .log(|| line(now, lower, upper, mover, scheduler.counts()));
            self.last_line = Some(now);
        }
    }

    /// Why the solve ends here, if it does.
    pub fn ending(&self, target: &StoppingTarget) -> Option<Status> {
        let (bound, gap) = (self.bound(), self.options.gap);
        if self.goal.is_optimal(bound, self.value) {
            Some(Status::Optimal)
        } else if self.objective.user_value(self.value - self.goal.error) >= target.above {
            Some(Status::AboveThreshold)
        } else if self.objective.user_bound(bound) < target.below {
            Some(Status::BelowThreshold)
        } else if gap > 0.0 && bound - self.value <= gap * self.value.abs() {
            Some(Status::GapReached)
        } else {
            self.control.stop()
        }
    }
}

fn header() -> String {
    format!(
        "{:>8} {:>15} {:>15} {:>10} {:>8} {:>7}  moved by",
        "seconds", "modularity", "upper bound", "gap", "cuts", "open"
    )
}

fn line(seconds: f64, lower: f64, upper: f64, mover: &str, counts: Counts) -> String {
    let gap = match 100.0 * (upper - lower).max(0.0) / lower.abs() {
        percent if percent < 1e4 => format!("{percent:.4}%"),
        _ => "large".into(),
    };
    let (lower, upper) = (
        nearest(lower, SHOWN_DIGITS),
        rounded_up(upper, SHOWN_DIGITS),
    );
    let (cuts, open) = (counts.cuts, counts.open_subproblems);
    let line =
        format!("{seconds:>8.2} {lower:>15} {upper:>15} {gap:>10} {cuts:>8} {open:>7}  {mover}");
    line.trim_end().into()
}
