//! What the scheduler asks of a source of bounds, and what it tells one.

use crate::certificate::format::Proof;
use crate::error::Result;
use crate::run::Control;

/// What a source plans with.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    /// The incumbent, and its value.
    pub labels: &'a [u32],
    pub value: f64,
    /// The cost that the time left holds, at the pace observed.
    pub budget: f64,
}

/// The bound that a source expects to reach, and the cost of getting there.
#[derive(Clone, Copy)]
pub(crate) struct Forecast {
    pub bound: f64,
    pub cost: f64,
}

/// What an exact search needs. Given the time, it closes the gap.
#[derive(Clone, Copy)]
pub(crate) struct ExactCosts {
    /// The cost of bounding everything once.
    pub first_bound: f64,
    /// The cost that is left until a good bound, with the threads that stand idle meanwhile.
    pub good_bound: f64,
}

/// A step that a source is ready to take. Costs are those of [`crate::run::cost`].
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub cost: f64,
    pub forecast: Forecast,
    /// `None` unless the source is an exact search.
    pub exact: Option<ExactCosts>,
}

impl Offer {
    /// The offer of a source that only bounds.
    pub fn new(cost: f64, forecast: Forecast) -> Self {
        Self {
            cost,
            forecast,
            exact: None,
        }
    }
}

/// What a source would do next.
#[derive(Clone, Copy)]
pub(crate) enum Plan {
    Work(Offer),
    /// The time left holds nothing that would be of use.
    OutOfTime,
    /// More work would not lower its bound by much.
    Converged,
    /// It cannot go on within the memory.
    OutOfMemory,
    /// It cannot go on, and neither can the solve.
    Stalled,
    /// It has closed its share of the subproblems, which ends the solve.
    PartDone,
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

    /// Whether its work so far also looks for partitions, by exact solves.
    fn searches_exactly(&self) -> bool {
        false
    }

    fn counts(&self) -> Counts {
        Counts::default()
    }
}
