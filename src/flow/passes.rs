//! Runs one pass after another, in short steps, and keeps the best mixture of their flows.

use std::sync::Arc;

use rand::SeedableRng;

use super::mixture::{Runs, WEIGHT_BITS};
use super::problem::FlowProblem;
use super::program::{Demands, Pass, Paths, Program};
use super::roots::{every_root, from_every_node, from_some_nodes};
use super::sender::Sender;
use super::trees::{Carrier, FRACTION_ONE, LANES, Router};
use crate::error::Result;
use crate::objective::times_power_of_two;
use crate::run::memory::try_collect;
use crate::run::{Control, Random, cost};

/// How far a link's length moves in the first pass, for each unit of relative overload.
const FIRST_STEP: f64 = 0.55;
/// How fast the step of the lengths falls with the passes.
const STEP_DECAY: f64 = 0.5;
/// The share of a pass's change in the lengths that the next one begins by repeating.
const MOMENTUM: f64 = 0.5;
/// The lengths change about this often in a pass. With fewer batches the trees crowd the same
/// links, and with more the roots of a batch are too far apart to share their work.
const BATCHES: f64 = 48.0;
/// A pass with few trees takes small steps, and needs fewer batches, down to this many.
const LEAST_BATCHES: f64 = 6.0;
/// A pass takes a tree from every node once it can afford this share of them.
const NEARLY_ALL: f64 = 0.6;
/// The fewest trees that a pass is planned with.
const LEAST_TREES: usize = 64;
/// About the cost of a step, after which the main loop has its turn.
const STEP_COST: f64 = 0.5;
/// Before the first pass, a tree is taken to hold this share of the nodes.
pub(crate) const GUESSED_REACH: f64 = 0.15;

pub(crate) struct Passes {
    program: Arc<Program>,
    problem: FlowProblem,
    router: Router,
    senders: Vec<Sender>,
    random: Random,
    done: Vec<Arc<Pass>>,
    /// The pass that is under way, and the trees of it that are routed.
    current: Option<(Arc<Pass>, usize)>,
    runs: Runs,
    /// The passes so far, of which those with few trees count for less.
    age: f64,
    /// The trees of a pass with one from every node.
    all_trees: usize,
    /// The mean number of nodes on the latest trees.
    reach: f64,
    weights: Vec<u64>,
    pub bound: f64,
    pub spent: f64,
    pub sender_count: usize,
}

impl Passes {
    pub fn new(mut problem: FlowProblem, seed: u64, bytes: f64) -> Result<Self> {
        let program = Arc::new(std::mem::take(&mut problem.program));
        let (demands, threads) = (
            Arc::new(Demands::new(&program)?),
            rayon::current_num_threads(),
        );
        let senders = (0..threads).map(|_| Sender::new(&program, &demands));
        Ok(Self {
            router: Router::new(&program, threads, bytes)?,
            senders: senders.collect::<Result<_>>()?,
            random: Random::seed_from_u64(seed),
            done: Vec::new(),
            current: None,
            runs: Runs::default(),
            age: 0.0,
            all_trees: every_root(&problem.supplies).count(),
            reach: GUESSED_REACH * program.nodes.len() as f64,
            weights: Vec::new(),
            bound: f64::INFINITY,
            spent: 0.0,
            sender_count: 0,
            program,
            problem,
        })
    }

    pub fn count(&self) -> usize {
        self.done.len()
    }

    pub fn is_under_way(&self) -> bool {
        self.current.is_some()
    }

    fn tree_cost(&self) -> f64 {
        self.reach * cost::tree_node(2 * self.program.links.len(), self.program.nodes.len())
    }

    /// The cost of a pass with so many trees.
    pub fn cost(&self, trees: usize) -> f64 {
        let batches = trees.div_ceil(self.batch(trees));
        trees as f64 * self.tree_cost() + cost::length_changes(batches * self.program.links.len())
    }

    /// The cost of the next call of [`Passes::advance`].
    pub fn step_cost(&self, trees: usize) -> f64 {
        let left = trees
            - self
                .current
                .as_ref()
                .map_or(0, |current| current.1.min(trees));
        self.cost(trees) * self.trees_per_step(trees).min(left) as f64 / trees.max(1) as f64
    }

    /// The trees of a pass that may cost about so much.
    pub fn trees_within(&self, cost: f64) -> usize {
        let affordable = ((cost / self.tree_cost()) as usize).max(LEAST_TREES);
        match affordable as f64 >= NEARLY_ALL * self.all_trees as f64 {
            true => self.all_trees,
            false => affordable,
        }
    }

    fn fullness(&self, trees: usize) -> f64 {
        trees as f64 / self.all_trees.max(1) as f64
    }

    /// Whole sets of lanes for all threads, where the pass has enough trees for that.
    fn batch(&self, trees: usize) -> usize {
        let batches = (BATCHES * self.fullness(trees).sqrt()).max(LEAST_BATCHES);
        let wanted = ((trees as f64 / batches) as usize).max(1);
        let all_lanes = LANES * self.senders.len();
        match 2 * wanted > all_lanes {
            true => (wanted + all_lanes / 2) / all_lanes * all_lanes,
            false => wanted,
        }
    }

    fn trees_per_step(&self, trees: usize) -> usize {
        let share = (STEP_COST / self.cost(trees)).min(1.0);
        ((share * trees as f64) as usize)
            .max(1)
            .next_multiple_of(self.batch(trees))
    }

    /// Goes on with a pass, or begins one of about so many trees. `true` if it made a new bound.
    pub fn advance(&mut self, trees: usize, control: Control) -> Result<bool> {
        let (pass, first) = match self.current.take() {
            Some(current) => current,
            None => (self.begin(trees)?, 0),
        };
        let all = pass.trees()?;
        let count = self
            .trees_per_step(all.len())
            .next_multiple_of(pass.batch as usize);
        let last = all.len().min(first + count);
        for batch in all[first..last].chunks(pass.batch as usize) {
            if !(self.router).route(&self.program, &pass, batch, &mut self.senders, control)? {
                return Ok(false);
            }
        }
        let branches: u64 = self.senders.iter().map(|sender| sender.branches).sum();
        self.reach = (branches as f64 / last.max(1) as f64).max(1.0);
        if last < all.len() {
            self.current = Some((pass.clone(), last));
            return Ok(false);
        }
        self.spent += self.cost(all.len());
        self.finish(pass.clone(), control)
    }

    fn begin(&mut self, trees: usize) -> Result<Arc<Pass>> {
        let (supplies, random) = (&self.problem.supplies, &mut self.random);
        let (senders, sizes) = match trees < self.all_trees {
            true => from_some_nodes(supplies, trees, &mut self.router, random)?,
            false => from_every_node(supplies, random)?,
        };
        // Fewer trees give noisier loads, which must move the lengths less.
        let fullness = self.fullness(trees);
        let step = FIRST_STEP * fullness / (1.0 + STEP_DECAY * self.age);
        self.age += fullness;
        let fraction = |value: f64| (value * FRACTION_ONE as f64).ceil() as u16;
        let pass = Pass {
            momentum: fraction(MOMENTUM),
            step: fraction(step),
            batch: self.batch(trees) as u32,
            senders,
            sizes,
        };
        let copies = Arc::new(pass.copies(supplies.len())?);
        self.senders
            .iter_mut()
            .for_each(|sender| sender.begin_pass(&copies));
        self.router.begin_pass(&pass);
        Ok(Arc::new(pass))
    }

    fn finish(&mut self, pass: Arc<Pass>, control: Control) -> Result<bool> {
        self.done.try_reserve(1)?;
        let flows: Vec<&[u64]> = self.senders.iter().map(Carrier::flows).collect();
        let sent = self.senders.iter().map(|sender| sender.sent).sum();
        let ends_run = self.runs.add(&flows, sent)?;
        self.sender_count += pass.senders.len();
        // A long pass may be the last that the time allows.
        let is_due = ends_run || self.cost(pass.tree_count()) > STEP_COST;
        self.done.push(pass);
        if is_due {
            let mixture = self
                .runs
                .mix(&self.problem.capacities, || control.stopped())?;
            let gain = times_power_of_two(mixture.gain, self.problem.exponent);
            let bound = (self.problem.idle_bound - gain).next_up();
            if bound < self.bound {
                (self.bound, self.weights) = (bound, mixture.weights);
            }
        }
        Ok(is_due)
    }

    pub fn proof(&self) -> Result<Paths> {
        let counted = self
            .weights
            .iter()
            .rposition(|&weight| weight > 0)
            .map_or(0, |last| last + 1);
        Ok(Paths {
            program: self.program.clone(),
            passes: try_collect(self.done[..counted].iter().cloned())?,
            weights: try_collect(self.weights[..counted].iter().copied())?,
            exponent: self.problem.exponent - WEIGHT_BITS,
        })
    }
}
