//! All sources as one: work goes to the one that expects to gain most for its cost.
//!
//! Costs count work, so that runs repeat. The clock only says how much work the time left holds.

use super::branch_and_cut::BranchAndCutSource;
use super::burer_monteiro::BurerMonteiroSource;
use super::flow::FlowSource;
use super::source::{Counts, Forecast, Instance, Plan, Situation, Source};
use crate::certificate::format::Proof;
use crate::error::Result;
use crate::run::{Control, Status};

/// Before any is observed, a unit of cost is taken to need this many seconds of one thread,
const GUESSED_PACE: f64 = 1.3;
/// and that guess counts as much as observing this cost.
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

pub(crate) struct Portfolio<'a> {
    sources: Vec<Box<dyn Source + 'a>>,
    paces: Vec<Pace>,
    overall: Pace,
    /// The source of the planned step, its cost, and when it was planned.
    step: Option<(usize, f64, f64)>,
}

impl<'a> Portfolio<'a> {
    pub fn new(instance: Instance<'a>, labels: &[u32], control: Control) -> Result<Self> {
        Ok(Self::of(vec![
            Box::new(BranchAndCutSource::new(instance, labels, control)?),
            Box::new(FlowSource::new(instance, labels)?),
            Box::new(BurerMonteiroSource::new(instance)?),
        ]))
    }

    fn of(sources: Vec<Box<dyn Source + 'a>>) -> Self {
        Self {
            paces: vec![Pace::default(); sources.len()],
            overall: Pace::default(),
            step: None,
            sources,
        }
    }

    /// The first of those with the lowest bound.
    fn leader(&self) -> &dyn Source {
        let bounds = self.sources.iter().map(|source| (source.bound(), source));
        let lowest = bounds.min_by(|a, b| a.0.total_cmp(&b.0));
        lowest.expect("there is a source").1.as_ref()
    }

    fn observe_last_step(&mut self, now: f64) {
        if let Some((place, cost, planned)) = self.step.take() {
            for pace in [&mut self.paces[place], &mut self.overall] {
                pace.cost += cost;
                pace.seconds += now - planned;
            }
        }
    }
}

impl Source for Portfolio<'_> {
    fn name(&self) -> &'static str {
        self.leader().name()
    }

    fn bound(&self) -> f64 {
        self.leader().bound()
    }

    fn proof(&self) -> Result<Proof> {
        self.leader().proof()
    }

    fn plan(&mut self, situation: Situation, control: Control) -> Result<Plan> {
        self.observe_last_step(control.elapsed());
        let guess = GUESSED_PACE / rayon::current_num_threads() as f64;
        let (guess, bound) = (self.overall.seconds_per_cost(guess), self.bound());
        let mut ending = Some(Status::MemoryLimit);
        let mut best: Option<(f64, usize, f64, Forecast)> = None;
        for (place, source) in self.sources.iter_mut().enumerate() {
            let budget = control.remaining() / self.paces[place].seconds_per_cost(guess);
            match source.plan(
                Situation {
                    bound,
                    budget,
                    spent: self.overall.cost,
                    ..situation
                },
                control,
            )? {
                Plan::Stalled => return Ok(Plan::Stalled),
                Plan::Idle(status) => ending = ending.and(status),
                Plan::Work(cost, forecast) => {
                    let rate = forecast.rate(bound);
                    if best.is_none_or(|best| rate > best.0) {
                        best = Some((rate, place, cost, forecast));
                    }
                }
            }
        }
        let Some((_, place, cost, forecast)) = best else {
            return Ok(Plan::Idle(ending));
        };
        self.step = Some((place, cost, control.elapsed()));
        Ok(Plan::Work(cost, forecast))
    }

    fn work(&mut self, control: Control) -> Result<()> {
        self.step
            .map_or(Ok(()), |step| self.sources[step.0].work(control))
    }

    fn offer(&mut self, labels: &[u32]) -> Result<()> {
        self.sources
            .iter_mut()
            .try_for_each(|source| source.offer(labels))
    }

    fn take_partition(&mut self, incumbent: &[u32]) -> Result<Option<Vec<u32>>> {
        let mut found = self
            .sources
            .iter_mut()
            .map(|source| source.take_partition(incumbent));
        found.find_map(Result::transpose).transpose()
    }

    fn is_finished(&self) -> bool {
        self.sources.iter().any(|source| source.is_finished())
    }

    fn counts(&self) -> Counts {
        let counts = self.sources.iter().map(|source| source.counts());
        counts.fold(Counts::default(), |total, counts| Counts {
            cuts: total.cuts + counts.cuts,
            open_subproblems: total.open_subproblems + counts.open_subproblems,
            subproblems: total.subproblems + counts.subproblems,
        })
    }
}
