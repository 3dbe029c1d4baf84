//! The multicommodity flow as a source of bounds: how large a pass is, and when to stop.

use super::instance::Instance;
use super::source::{Forecast, Offer, Plan, Situation, Source};
use crate::certificate::format::Proof;
use crate::error::Result;
use crate::flow::{FirstLengths, FlowProblem, GUESSED_REACH, MOST_RUNS, Passes, Paths};
use crate::objective::Form;
use crate::run::memory::try_collect;
use crate::run::{Control, cost};

/// What a link takes: in the network, the runs and their trial, and for each thread.
const BYTES_PER_LINK: f64 = 80.0 + 12.0 * MOST_RUNS as f64;
const BYTES_PER_LINK_AND_THREAD: f64 = 24.0;
/// The proof ends at this many senders in all, which take about 40 MB in a gzipped file.
const MOST_SENDERS: usize = 16_000_000;
/// On a small graph it ends at this many passes.
const MOST_PASSES: usize = 10_000;
/// The first passes say little about where the bound will end.
const FIRST_PASSES: usize = 6;
/// All later work is expected to gain this many times what the last half of the work did.
const LATER_GAIN: f64 = 1.5;
/// The work ends once that is less than this share of the gap.
const CONVERGED: f64 = 0.01;
/// The first pass may cost this much, so that a first bound comes soon.
const FIRST_COST: f64 = 1.0;
/// A later pass may cost this share of all those before it.
const GROWTH: f64 = 1.0;
/// The time left at the start should hold this many passes.
const LEAST_PASSES: f64 = 6.0;
/// Where a tree from every node would cost this much, there is no time to learn the lengths
/// from nothing, and they start from the incumbent.
const HUGE_PASS: f64 = 25.0;
/// A pass is begun only if the time left holds it this many times.
const ROOM: f64 = 1.1;

pub(super) struct FlowSource<'a> {
    instance: Instance<'a>,
    /// The partition that orders the nodes, and that the first lengths may follow.
    labels: Vec<u32>,
    first_lengths: FirstLengths,
    state: State,
    /// The bound and the proof from the links within communities, once all links are in use.
    earlier: Option<(f64, Paths)>,
    /// The cost so far and the bound, each time that one was made.
    history: Vec<(f64, f64)>,
    /// The trees of the next pass.
    tree_count: usize,
}

enum State {
    Waiting,
    Running(Box<Passes>),
    NothingToSend,
    OutOfMemory,
}

impl<'a> FlowSource<'a> {
    pub fn new(instance: Instance<'a>, labels: &[u32]) -> Result<Self> {
        let first_lengths = match guessed_pass(instance.form) > HUGE_PASS {
            true => FirstLengths::following(instance.form, labels)?,
            false => FirstLengths::Even,
        };
        Self::with_first_lengths(instance, labels, first_lengths)
    }

    pub fn with_first_lengths(
        instance: Instance<'a>,
        labels: &[u32],
        first_lengths: FirstLengths,
    ) -> Result<Self> {
        let links = instance.form.entry_count() as f64 / 2.0;
        let threads = rayon::current_num_threads() as f64;
        let fits =
            links * (BYTES_PER_LINK + threads * BYTES_PER_LINK_AND_THREAD) <= instance.rules.bytes;
        Ok(Self {
            labels: try_collect(labels.iter().copied())?,
            first_lengths,
            state: match fits {
                true => State::Waiting,
                false => State::OutOfMemory,
            },
            earlier: None,
            history: Vec::new(),
            tree_count: 0,
            instance,
        })
    }

    fn running_bound(&self) -> f64 {
        match &self.state {
            State::Running(passes) => passes.bound,
            _ => f64::INFINITY,
        }
    }

    /// What the last half of the work gained.
    fn recent_gain(&self, spent: f64) -> f64 {
        let halfway = self.history.iter().rfind(|entry| entry.0 <= spent / 2.0);
        halfway.map_or(f64::INFINITY, |entry| entry.1 - self.running_bound())
    }
}

impl Source for FlowSource<'_> {
    fn name(&self) -> &'static str {
        "paths"
    }

    fn bound(&self) -> f64 {
        let earlier = self.earlier.as_ref();
        earlier
            .map_or(f64::INFINITY, |earlier| earlier.0)
            .min(self.running_bound())
    }

    fn proof(&self) -> Result<Proof> {
        let paths = match &self.state {
            State::Running(passes) if passes.bound == self.bound() => Some(passes.proof()?),
            _ => self.earlier.as_ref().map(|earlier| earlier.1.clone()),
        };
        Ok(Proof {
            paths,
            ..Proof::default()
        })
    }

    fn plan(&mut self, situation: Situation, _: Control) -> Result<Plan> {
        let (form, value) = (self.instance.form, situation.value);
        let cost = FIRST_PASSES as f64 * guessed_pass(form).min(FIRST_COST);
        let start = Plan::Work(Offer::new(0.0, Forecast { bound: value, cost }));
        let passes = match &self.state {
            State::NothingToSend => return Ok(Plan::Converged),
            State::OutOfMemory => return Ok(Plan::OutOfMemory),
            State::Waiting => return Ok(start),
            State::Running(passes) => passes,
        };
        let (spent, gain) = (passes.spent, LATER_GAIN * self.recent_gain(passes.spent));
        let forecast = match passes.count() < FIRST_PASSES {
            true => Forecast {
                bound: value,
                cost: spent.max(FIRST_PASSES as f64 * passes.cost(self.tree_count)),
            },
            false => Forecast {
                bound: value.max(passes.bound - gain),
                cost: 2.0 * spent,
            },
        };
        if !passes.is_under_way() {
            let has_converged =
                passes.count() >= FIRST_PASSES && gain < CONVERGED * (passes.bound - value);
            if has_converged || passes.sender_count > MOST_SENDERS || passes.count() >= MOST_PASSES
            {
                if self.first_lengths != FirstLengths::WithinCommunities {
                    return Ok(Plan::Converged);
                }
                self.earlier = Some((passes.bound, passes.proof()?));
                (self.first_lengths, self.state) = (FirstLengths::AlongPartition, State::Waiting);
                self.history.clear();
                return Ok(start);
            }
            let even_share = (spent + situation.budget) / LEAST_PASSES;
            let tree_count = passes.trees_within(FIRST_COST.max(GROWTH * spent).min(even_share));
            if passes.count() > 0 && ROOM * passes.cost(tree_count) > situation.budget {
                return Ok(Plan::OutOfTime);
            }
            self.tree_count = tree_count;
        }
        Ok(Plan::Work(Offer::new(
            passes.step_cost(self.tree_count),
            forecast,
        )))
    }

    fn work(&mut self, control: Control) -> Result<()> {
        match &mut self.state {
            State::Waiting => {
                let Instance {
                    form, names, rules, ..
                } = self.instance;
                self.state = match FlowProblem::new(form, names, &self.labels, self.first_lengths)?
                {
                    Some(problem) => {
                        State::Running(Box::new(Passes::new(problem, rules.seed, rules.bytes)?))
                    }
                    None => State::NothingToSend,
                };
            }
            State::Running(passes) => {
                if passes.advance(self.tree_count, control)? {
                    self.history.push((passes.spent, passes.bound));
                }
            }
            State::NothingToSend | State::OutOfMemory => {}
        }
        Ok(())
    }
}

/// The cost of a pass with a tree from every node, before any is grown.
fn guessed_pass(form: &Form) -> f64 {
    let nodes = form.node_count() as f64;
    nodes * GUESSED_REACH * nodes * cost::tree_node(form.entry_count(), form.node_count())
}
