//! A bound from the basic relaxation on a thin factor, for dense graphs with weak communities.

use std::sync::Arc;

use rand::SeedableRng;

use super::instance::Instance;
use super::source::{Forecast, Offer, Plan, Situation, Source};
use crate::certificate::format::{Block, Dual, Next, Proof, Step};
use crate::error::Result;
use crate::labels::project;
use crate::objective::loose_bound;
use crate::run::memory::try_collect;
use crate::run::{Control, Random, cost};
use crate::sdp::burer_monteiro::BurerMonteiro;

/// Beyond this many rows, the certificate would take hundreds of megabytes.
const MOST_ROWS: usize = 9000;
/// After this many iterations the Lagrangian's value shows where the bound will end,
const TELLING_ITERATIONS: u64 = 24;
/// and after this many the dual is worth certifying.
const FIRST_CERTIFICATE: u64 = 48;
/// The iterations grow by this factor from one certificate to the next,
const CERTIFICATE_GROWTH: f64 = 2.0;
/// and cost at least this many times what it does.
const ITERATING_PER_CERTIFYING: f64 = 2.0;
/// The last certificate is begun when the time left holds it this many times.
const ROOM: f64 = 1.6;
/// Before it has run, the relaxation is expected to leave this relative gap.
const USUAL_GAP: f64 = 0.01;
/// The work ends once the bound is within this share of the gap from the Lagrangian's value,
const CONVERGED: f64 = 0.01;
/// or after this many iterations.
const MOST_ITERATIONS: u64 = 4000;
/// About the cost of a step, after which the main loop has its turn.
const STEP_COST: f64 = 0.5;

#[derive(Clone, Copy)]
enum Task {
    Iterate(u64),
    Certify,
}

pub(super) struct BurerMonteiroSource<'a> {
    instance: Instance<'a>,
    /// The nodes that are not isolated.
    nodes: Vec<u32>,
    solver: Option<BurerMonteiro>,
    is_over: bool,
    task: Task,
    random: Random,
    /// The bound on the other nodes.
    outside: f64,
    /// The iterations at the last certificate.
    certified_at: u64,
    best: (f64, Arc<Dual>),
}

impl<'a> BurerMonteiroSource<'a> {
    pub fn new(instance: Instance<'a>) -> Result<Self> {
        let form = instance.form;
        let nodes = (0..form.node_count() as u32).filter(|&node| !form.is_isolated(node as usize));
        let nodes = try_collect(nodes)?;
        Ok(Self {
            is_over: !(2..=MOST_ROWS).contains(&nodes.len())
                || BurerMonteiro::memory(nodes.len()) > instance.bytes,
            solver: None,
            task: Task::Certify,
            random: Random::seed_from_u64(instance.rules.seed),
            outside: 0.0,
            certified_at: 0,
            best: (f64::INFINITY, Arc::default()),
            instance,
            nodes,
        })
    }

    fn start(&mut self) -> Result<BurerMonteiro> {
        let form = self.instance.form;
        let block = |node: u32| {
            if form.is_isolated(node as usize) {
                node
            } else {
                self.nodes[0]
            }
        };
        self.outside = loose_bound(
            form,
            &try_collect((0..form.node_count() as u32).map(block))?,
        )?;
        BurerMonteiro::new(
            form.restrict(&self.nodes)?,
            self.instance.rules.cap,
            &mut self.random,
        )
    }

    /// Where the bound is expected to end.
    fn limit(&self, value: f64) -> f64 {
        match &self.solver {
            Some(solver) if solver.iterations() >= TELLING_ITERATIONS => {
                self.outside + solver.estimates().lagrangian
            }
            _ => value + USUAL_GAP * value.abs(),
        }
    }
}

impl Source for BurerMonteiroSource<'_> {
    fn name(&self) -> &'static str {
        "low rank"
    }

    fn bound(&self) -> f64 {
        self.best.0
    }

    fn proof(&self) -> Result<Proof> {
        let steps = vec![Step {
            dual: Some(self.best.1.clone()),
            next: Next::Leaf,
        }];
        let nodes = project(self.instance.names, &self.nodes)?;
        Ok(Proof {
            blocks: vec![Block { nodes, steps }],
            ..Proof::default()
        })
    }

    fn plan(&mut self, situation: Situation, _: Control) -> Result<Plan> {
        let done = self.solver.as_ref().map_or(0, BurerMonteiro::iterations);
        let limit = self.limit(situation.value);
        let has_converged =
            situation.bound - limit < CONVERGED * (situation.bound - situation.value);
        if self.is_over
            || (done >= TELLING_ITERATIONS && has_converged)
            || self.certified_at >= MOST_ITERATIONS
        {
            (self.is_over, self.solver) = (true, None);
            return Ok(Plan::Converged);
        }
        let iteration = cost::single_precision(BurerMonteiro::iteration_work(
            self.instance.form.entry_count(),
            self.nodes.len(),
        ));
        let certificate = cost::single_precision(BurerMonteiro::certificate_work(self.nodes.len()));
        let interval = (ITERATING_PER_CERTIFYING * certificate / iteration) as u64;
        let grown = (CERTIFICATE_GROWTH * self.certified_at as f64) as u64;
        let due = grown
            .max(self.certified_at + interval)
            .max(FIRST_CERTIFICATE);
        let last =
            done.saturating_add(((situation.budget - ROOM * certificate) / iteration) as u64);
        // A certificate that would be the last but one, and close to the last, is left out.
        let due = if last < due + interval { last } else { due };
        if due < FIRST_CERTIFICATE || due <= self.certified_at || situation.budget < certificate {
            return Ok(Plan::OutOfTime);
        }
        let left = due.saturating_sub(done);
        let forecast = Forecast {
            bound: limit,
            cost: left as f64 * iteration + certificate,
        };
        let count = left
            .min((STEP_COST / iteration) as u64 + 1)
            .min(TELLING_ITERATIONS);
        let (task, cost) = match count {
            0 => (Task::Certify, certificate),
            _ => (Task::Iterate(count), count as f64 * iteration),
        };
        self.task = task;
        Ok(Plan::Work(Offer::new(cost, forecast)))
    }

    fn work(&mut self, control: Control) -> Result<()> {
        let solver = match self.solver.take() {
            Some(solver) => solver,
            None => self.start()?,
        };
        let solver = self.solver.insert(solver);
        if let Task::Iterate(count) = self.task {
            return (0..count).try_for_each(|_| solver.iterate(control).map(drop));
        }
        self.certified_at = solver.iterations();
        let slack = solver.dual(&mut self.random, control)?;
        if let Some(slack) = slack.filter(|slack| self.outside + slack.bound < self.best.0)
            && let Some(certified) = solver.certify(slack, false, control)?
        {
            let bound = (self.outside + certified.bound).next_up();
            if bound < self.best.0 {
                self.best = (bound, certified.dual);
            }
        }
        Ok(())
    }
}
