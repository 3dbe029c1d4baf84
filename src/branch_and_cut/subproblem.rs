//! The work on one node of a branch-and-cut tree.

use std::sync::Arc;

use rand::SeedableRng;

use super::branching::{Decision, branching_pair, fixed_pairs, without_choice};
use super::open_leaves::Leaf;
use crate::certificate::format::{Dual, Next};
use crate::error::Result;
use crate::heuristics::{improve, round_by_pivots};
use crate::labels::{coarsen, project, singletons};
use crate::linalg::{Matrix, column};
use crate::objective::Form;
use crate::run::memory::try_collect;
use crate::run::{Control, Random, cost};
use crate::sdp::admm::Admm;
use crate::sdp::burer_monteiro::DenseIterate;
use crate::sdp::certify::{Certified, certify};
use crate::sdp::problem::Problem;
use crate::sdp::separation::Family;

/// The iterations between two rounds of separation.
const ITERATIONS_PER_ROUND: usize = 10;
/// So many of them run beside the separation, where a thread is spare. They take about as long.
const ITERATIONS_BESIDE_SEPARATION: usize = 4;
/// Wider cuts wait for this many rounds of triangles, which are cheaper.
const TRIANGLE_ROUNDS: usize = 1;
/// Before the first branch, each cut serves the whole tree, so cutting goes on for long.
const TRUNK: Pace = Pace {
    rounds_per_turn: 4,
    window: 12,
    kept_gap: 0.85,
};
/// A root that goes on from an earlier one is nearly done, so it is worth looking sooner.
const RESUMED: Pace = Pace {
    rounds_per_turn: 2,
    ..TRUNK
};
const BRANCH: Pace = Pace {
    rounds_per_turn: 3,
    window: 2,
    kept_gap: 0.6,
};
/// Any subproblem branches once ⟨B, Z⟩ is within this share of the gap from the dual value, if
/// it is also [`FLAT`].
const CONVERGED: f64 = 0.3;
const FLAT: Pace = Pace {
    window: 3,
    kept_gap: 0.96,
    ..BRANCH
};
/// A gap below this share of the block's mass takes few branches to close, so cutting has to be
/// faster than [`BRISK`] to be worth more rounds.
const NARROW_GAP: f64 = 4e-4;
const BRISK: Pace = Pace {
    window: 6,
    kept_gap: 0.55,
    ..BRANCH
};
/// Progress is measured to this share of the margin below the cutoff. With whole weights, a
/// relaxation's value is often the cutoff itself, which the bound nears but never passes.
const OVERSHOOT: f64 = 0.2;
/// Rounding a dual to integers may cost this share of the margin that closes a subproblem.
const ROUNDING_OF_MARGIN: f64 = 0.02;
/// Rounding a dual may always cost this share of the gap, which keeps open subproblems' proofs short.
const ROUNDING_OF_GAP: f64 = 1e-3;
/// A bound that is this many times its estimated gap shows that the factorisation failed.
const FAILED_GAP: f64 = 2.0;
/// ADMM's penalty, over its natural one, where it goes on from the Burer–Monteiro method.
const HANDED_LEVEL: f64 = 2.0;
/// About the rounds of separation before a first branch. A certificate does not tell them.
const ROUNDS_OF_TRUNK: usize = 30;
/// The iterate is rounded to a partition after every so many separation rounds.
const ROUNDS_PER_PARTITION: usize = 2;
/// A subproblem's progress is judged over at least one part in this many of its rounds.
const WINDOW_PARTS: usize = 3;

/// The bytes that a subproblem with this many rows takes during a turn.
pub(super) fn peak_memory(rows: usize) -> f64 {
    Admm::memory(rows)
}

/// The bytes that it holds between turns.
pub(super) fn resting_memory(rows: usize) -> f64 {
    Admm::resting_memory(rows)
}

/// How long a subproblem is worked on.
#[derive(Clone, Copy)]
struct Pace {
    rounds_per_turn: usize,
    /// It branches when this many rounds leave more than `kept_gap` of the gap open.
    window: usize,
    kept_gap: f64,
}

/// What all the subproblems of a block share.
pub(super) struct Task<'a> {
    pub form: &'a Form,
    pub mass: f64,
    pub cap: usize,
    pub cuts: bool,
    /// The value of the best partition of the block so far.
    pub incumbent: f64,
    /// A bound within this of the incumbent closes a subproblem.
    pub margin: f64,
    /// A bound of at most this closes a subproblem, whatever the incumbent.
    pub floor: f64,
    /// See [`super::Rules`].
    pub low_rank_rows: usize,
    pub bytes: f64,
    /// There are more threads than subproblems at work.
    pub has_spare_threads: bool,
}

impl Task<'_> {
    fn best_value(&self, report: &Report) -> f64 {
        (report.partition.as_ref()).map_or(self.incumbent, |found| found.1)
    }

    /// A bound of at most this closes a subproblem.
    pub fn cutoff(&self, report: &Report) -> f64 {
        (self.best_value(report) + self.margin).max(self.floor)
    }

    /// Improves a partition of the block, and reports it if it is the best yet.
    pub fn offer(
        &self,
        mut labels: Vec<u32>,
        report: &mut Report,
        random: &mut Random,
        control: Control,
    ) -> Result<()> {
        let value = improve(self.form, self.cap, &mut labels, random, control)?;
        if value > self.best_value(report) {
            report.partition = Some((labels, value));
        }
        Ok(())
    }
}

/// The partitions of a block that agree with some decisions, and the solver that bounds them.
pub(super) struct Subproblem {
    solver: Admm,
    /// The row of each node of the block.
    rows: Vec<u32>,
    random: Random,
    /// The estimate of the bound after each round.
    estimates: Vec<f64>,
    /// The best bound that it has reported.
    proved: f64,
    pace: Pace,
}

/// What one turn of work gave.
#[derive(Default)]
pub(super) struct Report {
    /// A better bound than the subproblem has reported before, and its proof.
    pub proof: Option<(f64, Arc<Dual>)>,
    /// A partition of the block that beats the incumbent, and its value.
    pub partition: Option<(Vec<u32>, f64)>,
    /// What follows, if the work on this subproblem is over.
    pub next: Option<Next>,
    /// For [`Next::Fix`], a bound on the partitions that it rules out.
    pub ruled_out: f64,
    /// A factorisation failed, so the bound is weak.
    pub failed: bool,
}

impl Subproblem {
    /// All partitions of the block. The solver starts from the one with these labels.
    pub fn root(task: &Task, labels: &[u32], seed: u64) -> Result<Self> {
        let solver = Admm::new(Problem::new(task.form, task.cap)?, Some(labels))?;
        Ok(Self::new(solver, seed))
    }

    /// A root that starts where the root of a similar block ended. See [`Admm::resumed`].
    pub fn resumed(&self, task: &Task, back: &[u32], forth: &[u32], seed: u64) -> Result<Self> {
        let problem = Problem::new(task.form, task.cap)?;
        Ok(Self {
            pace: RESUMED,
            ..Self::new(self.solver.resumed(problem, back, forth)?, seed)
        })
    }

    /// Goes on from the Burer–Monteiro method's iterate. `rows` has the row of each node of the block.
    pub fn from_low_rank(
        problem: Problem,
        iterate: DenseIterate,
        rows: Vec<u32>,
        seed: u64,
    ) -> Result<Self> {
        let DenseIterate { z, slack, cuts } = iterate;
        let solver = Admm::from_iterate(problem, &z, &slack, cuts, HANDED_LEVEL)?;
        Ok(Self {
            rows,
            ..Self::new(solver, seed)
        })
    }

    /// A leaf of a certificate's tree. Only a bound below `proved` is worth reporting. `None` if no
    /// partition agrees with it.
    pub fn restored(
        task: &Task,
        leaf: &Leaf,
        proved: f64,
        labels: &[u32],
        seed: u64,
        control: Control,
    ) -> Result<Option<Self>> {
        let form = task.form.contract(&leaf.rows, leaf.size)?;
        let problem = Problem::contracted_from(&form, task.cap, task.mass)?;
        let Some(problem) = problem.narrowed(&singletons(leaf.size)?, &leaf.apart)? else {
            return Ok(None);
        };
        let labels = coarsen(labels, &leaf.rows, leaf.size)?;
        let (pace, rounds) = match leaf.is_below_branch {
            true => (BRANCH, ROUNDS_OF_TRUNK),
            false => (TRUNK, TRUNK.window),
        };
        let solver = match &leaf.dual {
            Some(dual) => Admm::from_dual(problem, dual, &labels, rounds, control)?,
            None => Admm::new(problem, Some(&labels))?,
        };
        Ok(Some(Self {
            rows: try_collect(leaf.rows.iter().copied())?,
            proved,
            pace,
            ..Self::new(solver, seed)
        }))
    }

    fn new(solver: Admm, seed: u64) -> Self {
        Self {
            rows: (0..solver.problem().size() as u32).collect(),
            random: Random::seed_from_u64(seed),
            estimates: Vec::new(),
            proved: f64::INFINITY,
            pace: TRUNK,
            solver,
        }
    }

    /// The child goes on from this one's iterate and cuts. `None` if no partition agrees with it.
    pub fn child(&self, decision: &Decision, seed: u64) -> Result<Option<Self>> {
        let groups = decision.groups(self.size())?.0;
        let Some(solver) = self.solver.narrowed(&groups, &decision.apart)? else {
            return Ok(None);
        };
        Ok(Some(Self {
            rows: project(&groups, &self.rows)?,
            pace: if decision.is_branch {
                BRANCH
            } else {
                self.pace
            },
            ..Self::new(solver, seed)
        }))
    }

    pub fn size(&self) -> usize {
        self.solver.problem().size()
    }

    pub fn cut_count(&self) -> usize {
        self.solver.cuts().len()
    }

    /// Iterates, separates and rounds for a while, and then decides how to go on.
    pub fn work(&mut self, task: &Task, control: Control) -> Result<Report> {
        let mut report = Report::default();
        if let Some(certified) = without_choice(self.solver.problem(), task.mass)? {
            task.offer(self.rows.clone(), &mut report, &mut self.random, control)?;
            report.proof = Some((certified.bound, certified.dual));
            report.next = Some(Next::Leaf);
            return Ok(report);
        }
        // The rounds end in time to certify them.
        let early = control.within(control.remaining() - cost::admm_certificate(self.size()));
        let before = self.solver.iterations();
        for _ in 0..self.pace.rounds_per_turn {
            let done = self.separation_round(task, &mut report, early)?;
            report.failed = !done && !early.stopped();
            if !done || self.estimates.last() <= Some(&task.cutoff(&report)) {
                break;
            }
        }
        self.solver.settle(early)?;
        if control.stopped() || (early.stopped() && self.solver.iterations() == before) {
            return Ok(report);
        }
        let cutoff = task.cutoff(&report);
        let gap = self.solver.estimates().1 - cutoff;
        let precision = (ROUNDING_OF_MARGIN * task.margin).max(ROUNDING_OF_GAP * gap.abs());
        let certified = match self.solver.certify(precision, control)? {
            Some(certified) => certified,
            None if control.stopped() => return Ok(report),
            None => certify(self.solver.problem(), &[], None, precision)?,
        };
        // Without its factor, a dual is far weaker than was estimated.
        report.failed |= certified.dual.factor.is_empty()
            && certified.bound - cutoff > FAILED_GAP * gap.max(task.margin);
        self.decide(task, &certified, cutoff, &mut report, early)?;
        if certified.bound < self.proved {
            self.proved = certified.bound;
            report.proof = Some((certified.bound, certified.dual));
        }
        Ok(report)
    }

    /// `false` if it was stopped, or a factorisation failed.
    fn separation_round(
        &mut self,
        task: &Task,
        report: &mut Report,
        control: Control,
    ) -> Result<bool> {
        let mut iterations = ITERATIONS_PER_ROUND;
        if task.cuts && self.solver.iterations() > 0 {
            let family = match self.solver.separation_rounds() < TRIANGLE_ROUNDS {
                true => Family::Triangles,
                false => Family::All,
            };
            if task.has_spare_threads {
                let (count, random) = (ITERATIONS_BESIDE_SEPARATION, &mut self.random);
                if !self
                    .solver
                    .separate_while_iterating(count, family, random, control)?
                {
                    return Ok(false);
                }
                iterations -= count;
            } else {
                self.solver.separate(family, &mut self.random, control)?;
            }
        }
        if !self.solver.iterate(iterations, control)? {
            return Ok(false);
        }
        let (primal, dual) = self.solver.estimates();
        self.estimates.push(dual);
        self.solver.set_below_target(primal < task.cutoff(report));
        if dual > task.cutoff(report) && self.estimates.len().is_multiple_of(ROUNDS_PER_PARTITION) {
            let z = self.solver.primal()?;
            let labels = round_by_pivots(z.nrows(), &|row| column(&z, row), &mut self.random);
            task.offer(
                project(&labels, &self.rows)?,
                report,
                &mut self.random,
                control,
            )?;
        }
        Ok(true)
    }

    fn decide(
        &self,
        task: &Task,
        certified: &Certified,
        cutoff: f64,
        report: &mut Report,
        control: Control,
    ) -> Result<()> {
        // Fixed pairs rest on the dual that they come from, so it must be the one that is kept.
        if certified.bound.min(self.proved) <= cutoff {
            report.next = Some(Next::Leaf);
        } else if certified.bound < self.proved
            && let Some((decision, ruled_out)) =
                fixed_pairs(self.solver.problem(), certified, cutoff)?
        {
            report.ruled_out = ruled_out;
            report.next = Some(Next::Fix {
                together: decision.together,
                apart: decision.apart,
            });
        } else if !control.stopped() && (report.failed || self.tails_off(task, cutoff)) {
            let z: Matrix<f32> = self.solver.primal()?;
            report.next = branching_pair(self.solver.problem(), &z).map(Next::Branch);
        }
        Ok(())
    }

    /// Whether the last rounds closed too little of the gap to be worth more of them.
    fn tails_off(&self, task: &Task, cutoff: f64) -> bool {
        let (count, cutoff) = (self.estimates.len(), cutoff - OVERSHOOT * task.margin);
        let gap = |rounds: &[f64]| rounds.iter().fold(f64::INFINITY, |a, &b| a.min(b)) - cutoff;
        let slow = |window: usize, kept_gap: f64| {
            let before = || gap(&self.estimates[..count - window]);
            count >= 2 * window && (gap(&self.estimates) > kept_gap * before() || before() <= 0.0)
        };
        let (primal, dual) = self.solver.estimates();
        let converged = (dual - primal).abs() < CONVERGED * (dual - cutoff);
        let is_narrow = gap(&self.estimates) < NARROW_GAP * task.mass;
        let is_slower_than =
            |pace: Pace| slow(pace.window.max(count / WINDOW_PARTS), pace.kept_gap);
        is_slower_than(self.pace)
            || (is_narrow && is_slower_than(BRISK))
            || (converged && slow(FLAT.window, FLAT.kept_gap))
    }
}
