//! Asks every source for an offer, gives the step to one, and keeps the best proof.
//!
//! Costs count work, so that runs repeat. The clock only says how much work the time left holds.

use super::branch_and_cut::BranchAndCutSource;
use super::flow::FlowSource;
use super::instance::Instance;
use super::policy::Candidate;
use super::source::{Counts, Plan, Situation, Source};
use crate::certificate::format::Proof;
use crate::error::Result;
use crate::run::{Control, Status, cost};

/// The guess at the pace counts as much as observing this cost.
const WEIGHT_OF_GUESS: f64 = 1.0;

/// The cost of some steps and the seconds that they took, the partition search's included.
#[derive(Clone, Copy, Default)]
struct Pace {
    cost: f64,
    seconds: f64,
}

impl Pace {
    fn seconds_per_cost(self, guess: f64) -> f64 {
        (self.seconds + WEIGHT_OF_GUESS * guess) / (self.cost + WEIGHT_OF_GUESS)
    }
}

/// What the main loop can do next.
pub(crate) enum Step {
    /// [`Scheduler::work`] has a step of about this cost.
    Work(f64),
    /// No source has work that the time left holds.
    Wait,
    /// A source lacks the memory, and no other has work left.
    OutOfMemory,
    /// The solve ends, for this reason.
    End(Status),
}

pub(crate) struct Scheduler<'a> {
    sources: Vec<Box<dyn Source + 'a>>,
    paces: Vec<Pace>,
    overall: Pace,
    /// The source of the planned step, its cost, and when it was planned.
    step: Option<(usize, f64, f64)>,
}

impl<'a> Scheduler<'a> {
    pub fn new(instance: Instance<'a>, labels: &[u32], control: Control) -> Result<Self> {
        let trees = BranchAndCutSource::new(instance, labels, control)?;
        // Only trees can be merged with the other parts.
        let has_flow = !trees.is_part();
        let mut sources: Vec<Box<dyn Source>> = vec![Box::new(trees)];
        if has_flow {
            sources.push(Box::new(FlowSource::new(instance, labels)?));
        }
        Ok(Self {
            paces: vec![Pace::default(); sources.len()],
            overall: Pace::default(),
            step: None,
            sources,
        })
    }

    /// The first of the sources with the lowest bound.
    fn leader(&self) -> &dyn Source {
        let bounds = self.sources.iter().map(|source| (source.bound(), source));
        let lowest = bounds.min_by(|a, b| a.0.total_cmp(&b.0));
        lowest.expect("there is a source").1.as_ref()
    }

    /// The name in the log of the source that has the best bound.
    pub fn leader_name(&self) -> &'static str {
        self.leader().name()
    }

    /// At least the value of [`Scheduler::proof`].
    pub fn bound(&self) -> f64 {
        self.leader().bound()
    }

    /// The proof of [`Scheduler::bound`], without presolve's merges.
    pub fn proof(&self) -> Result<Proof> {
        self.leader().proof()
    }

    fn observe_last_step(&mut self, now: f64) {
        if let Some((place, cost, planned)) = self.step.take() {
            for pace in [&mut self.paces[place], &mut self.overall] {
                pace.cost += cost;
                pace.seconds += now - planned;
            }
        }
    }

    /// Chooses the next step, given the incumbent and its value.
    pub fn plan(&mut self, labels: &[u32], value: f64, control: Control) -> Result<Step> {
        self.observe_last_step(control.elapsed());
        let guess = cost::GUESSED_PACE / rayon::current_num_threads() as f64;
        let (guess, bound) = (self.overall.seconds_per_cost(guess), self.bound());
        let (mut lacks_time, mut lacks_memory) = (false, false);
        let mut best: Option<(f64, usize, f64)> = None;
        for (place, source) in self.sources.iter_mut().enumerate() {
            let pace = self.paces[place];
            let budget = control.remaining() / pace.seconds_per_cost(guess);
            let situation = Situation {
                labels,
                value,
                budget,
            };
            match source.plan(situation, control)? {
                Plan::Stalled => return Ok(Step::End(Status::Stalled)),
                Plan::PartDone => return Ok(Step::End(Status::PartDone)),
                Plan::OutOfTime => lacks_time = true,
                Plan::OutOfMemory => lacks_memory = true,
                Plan::Converged => {}
                Plan::Work(offer) => {
                    let candidate = Candidate {
                        offer,
                        spent: pace.cost,
                        spent_by_others: self.overall.cost - pace.cost,
                        budget,
                    };
                    let priority = candidate.priority(bound);
                    if best.is_none_or(|best| priority > best.0) {
                        best = Some((priority, place, offer.cost));
                    }
                }
            }
        }
        self.step = best.map(|(_, place, cost)| (place, cost, control.elapsed()));
        let idle = if lacks_memory && !lacks_time {
            Step::OutOfMemory
        } else {
            Step::Wait
        };
        Ok(self.step.map_or(idle, |step| Step::Work(step.1)))
    }

    /// Takes the step that was planned.
    pub fn work(&mut self, control: Control) -> Result<()> {
        self.step
            .map_or(Ok(()), |step| self.sources[step.0].work(control))
    }

    /// Shows the sources a new incumbent.
    pub fn offer(&mut self, labels: &[u32]) -> Result<()> {
        self.sources
            .iter_mut()
            .try_for_each(|source| source.offer(labels))
    }

    /// See [`Source::take_partition`].
    pub fn take_partition(&mut self, incumbent: &[u32]) -> Result<Option<Vec<u32>>> {
        let mut found = self
            .sources
            .iter_mut()
            .map(|source| source.take_partition(incumbent));
        found.find_map(Result::transpose).transpose()
    }

    /// See [`Source::is_finished`].
    pub fn is_finished(&self) -> bool {
        self.sources.iter().any(|source| source.is_finished())
    }

    /// See [`Source::searches_exactly`].
    pub fn searches_exactly(&self) -> bool {
        self.sources.iter().any(|source| source.searches_exactly())
    }

    pub fn counts(&self) -> Counts {
        let counts = self.sources.iter().map(|source| source.counts());
        counts.fold(Counts::default(), |total, counts| Counts {
            cuts: total.cuts + counts.cuts,
            open_subproblems: total.open_subproblems + counts.open_subproblems,
            subproblems: total.subproblems + counts.subproblems,
        })
    }
}
