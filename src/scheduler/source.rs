//! What the main loop asks of a source of bounds, and what it tells one.

use std::sync::Arc;

use crate::branch_and_cut::{Rules, WarmStart};
use crate::certificate::format::Proof;
use crate::error::Result;
use crate::objective::Form;
use crate::run::{Control, Status};

/// What is to be bounded.
#[derive(Clone, Copy)]
pub(crate) struct Instance<'a> {
    /// B after presolve. All values and bounds are in its units.
    pub form: &'a Form,
    /// Each node's number in the certificate.
    pub names: &'a [u32],
    /// For each node of the graph, its node in `form`.
    pub groups: &'a [u32],
    pub rules: Rules,
    /// A bound of at most this ends the solve. It may be −∞.
    pub floor: f64,
    pub warm_start: Option<&'a Arc<WarmStart>>,
    /// The memory that is left for bounds.
    pub bytes: f64,
}

/// What a source plans with.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    /// The incumbent, and its value.
    pub labels: &'a [u32],
    pub value: f64,
    /// The best bound of all sources.
    pub bound: f64,
    /// The cost that the time left holds, at the pace observed.
    pub budget: f64,
    /// The cost of all sources' work so far.
    pub spent: f64,
}

/// The bound that a source expects to reach, and the cost of getting there.
#[derive(Clone, Copy)]
pub(crate) struct Forecast {
    pub bound: f64,
    pub cost: f64,
}

impl Forecast {
    /// The gain on `bound` for each unit of cost. What costs nothing goes first.
    pub fn rate(&self, bound: f64) -> f64 {
        match self.cost > 0.0 {
            true => (bound - self.bound) / self.cost,
            false => f64::INFINITY,
        }
    }
}

/// What a source would do next.
#[derive(Clone, Copy)]
pub(crate) enum Plan {
    /// A step of about this cost; see [`crate::branch_and_cut::cost`].
    Work(f64, Forecast),
    /// Nothing for now. With a status, nothing ever, and that is why.
    Idle(Option<Status>),
    /// It cannot go on, and neither can the solve.
    Stalled,
}

/// What the log and the result say about a source's work.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub cuts: usize,
    pub open_subproblems: usize,
    pub subproblems: u64,
}

/// A way to bound every partition, which works in short steps and keeps its best proof.
pub(crate) trait Source: Send {
    /// Its name in the log.
    fn name(&self) -> &'static str;

    /// At least the value of [`Source::proof`]; +∞ before there is one.
    fn bound(&self) -> f64;

    /// The proof of [`Source::bound`], without presolve's merges.
    fn proof(&self) -> Result<Proof>;

    /// It may be asked again and again, while other sources get the work.
    fn plan(&mut self, situation: Situation, control: Control) -> Result<Plan>;

    /// Takes the step that was planned.
    fn work(&mut self, control: Control) -> Result<()>;

    /// Shows it a new incumbent.
    fn offer(&mut self, _labels: &[u32]) -> Result<()> {
        Ok(())
    }

    /// The incumbent with the improvements that the source has come across, if there are any.
    fn take_partition(&mut self, _incumbent: &[u32]) -> Result<Option<Vec<u32>>> {
        Ok(None)
    }

    /// Whether it has bounded all that it set out to, so that its partitions cannot wait.
    fn is_finished(&self) -> bool {
        false
    }

    fn counts(&self) -> Counts {
        Counts::default()
    }
}
