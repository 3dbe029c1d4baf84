//! Branch and cut on one block, in turns, so that it can be paused at any time.

use std::sync::Arc;

use rayon::prelude::*;

use super::branching::Decision;
use super::low_rank_root::{LowRankRoot, Rest, admm_is_affordable};
use super::open::{Open, State};
use super::open_leaves::{OpenLeaves, open_leaves};
use super::proof_tree::ProofTree;
use super::subproblem::{Report, Task, peak_memory, resting_memory};
use super::warm_start::BlockWarmStart;
use crate::certificate::StepBounds;
use crate::certificate::format::{Next, Step};
use crate::error::Result;
use crate::labels::singletons;
use crate::objective::{Form, Goal, Limits, loose_bound};
use crate::run::memory::try_collect;
use crate::run::{Control, cost};
use crate::sdp::burer_monteiro::Descent;

/// Branching gets around one failed factorisation, but not around more in a row than this.
const MOST_FAILURES: usize = 20;

/// From this many rows on, the Burer–Monteiro method is the faster start.
pub(crate) const LOW_RANK_ROWS: usize = 600;
/// Only ADMM can use limits on size, so under those it takes roots of this many times the rows.
const UNDER_SIZE_LIMITS: usize = 3;
/// Beyond this many rows, a certificate would take gigabytes.
const MOST_LOW_RANK_ROWS: usize = 20_000;
/// The turns after which ADMM is expected to have a good bound.
const TELLING_TURNS: f64 = 3.0;
/// The threads that one turn of ADMM keeps busy.
const THREADS_PER_TURN: f64 = 1.5;

/// What a tree's root is expected to need.
pub(super) struct Needs {
    /// The costs of the first bound and of a good one.
    pub first_bound: f64,
    pub good_bound: f64,
    /// The threads that this work keeps busy.
    pub threads: f64,
    /// The bytes between turns, and during one.
    pub resting: f64,
    pub peak: f64,
}

/// What a tree is asked to do.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub cap: usize,
    pub cuts: bool,
    pub keep_proof: bool,
    pub seed: u64,
    /// The values of partitions differ by multiples of this, or it is 0.
    pub step: f64,
    /// A bound within this of a partition is close enough.
    pub tolerance: f64,
    /// A root of at least this many rows begins with the Burer–Monteiro method.
    pub low_rank_rows: usize,
    /// The memory that is left for bounds.
    pub bytes: f64,
}

pub(crate) struct Tree {
    form: Form,
    mass: f64,
    rules: Rules,
    goal: Goal,
    /// The best partition of the block so far.
    pub labels: Vec<u32>,
    pub value: f64,
    /// The bound that needs no proof but the block's entries.
    loose: f64,
    proof: ProofTree,
    open: Vec<Open>,
    /// The rows of the largest subproblem that it began with: the root, or a certificate's leaf.
    first_rows: usize,
    /// It began with leaves that only ADMM can take, since they are several or have pairs apart.
    is_branched: bool,
    /// It goes on from a certificate's tree.
    is_resumed: bool,
    /// The highest bound on the partitions that no open subproblem holds.
    closed: f64,
    /// The turns in a row in which a factorisation failed.
    failures: usize,
    /// The number of subproblems that were bounded.
    pub subproblems: u64,
    /// A bound of at most this is good enough, however far above the best partition it is.
    pub floor: f64,
    /// Starts the root from an earlier one, and hands it on.
    pub warm_start: Option<BlockWarmStart>,
}

impl Tree {
    /// `labels` is a partition within the cap and the form's limits.
    pub fn new(form: Form, labels: Vec<u32>, rules: Rules) -> Result<Self> {
        let loose = loose_bound(&form, &singletons(labels.len())?)?;
        let mass = form.mass();
        let mut tree = Self {
            value: form.value(&labels),
            proof: ProofTree::default(),
            open: Vec::new(),
            first_rows: labels.len(),
            is_branched: false,
            is_resumed: false,
            closed: f64::NEG_INFINITY,
            failures: 0,
            goal: Goal::new(rules.step, rules.tolerance, mass),
            subproblems: 0,
            floor: f64::NEG_INFINITY,
            warm_start: None,
            form,
            mass,
            rules,
            labels,
            loose,
        };
        tree.closed = tree.implied_bound();
        tree.reserve(1)?;
        tree.add(0, loose, State::Root);
        tree.prune();
        Ok(tree)
    }

    /// Goes on from a certificate's tree, in place of the root. `bounds` are the checker's, in the
    /// form's units, and `doubt` covers the rounding errors of a bound. `false` if it cannot.
    pub fn resume(&mut self, steps: &[Step], bounds: &[StepBounds], doubt: f64) -> Result<bool> {
        let preamble = self.preamble()?;
        let skipped = usize::from(preamble.is_some());
        if preamble.is_some_and(|preamble| steps.first() != Some(&preamble)) {
            return Ok(false);
        }
        let trace = self.form.value(&singletons(self.labels.len())?) + self.goal.error;
        let valued = bounds[skipped..].iter().map(|gains| StepBounds {
            own: (trace + gains.own).next_up(),
            ruled_out: (trace + gains.ruled_out).next_up(),
        });
        let Some(mut proof) = ProofTree::of(&steps[skipped..], valued)? else {
            return Ok(false);
        };
        let Some(OpenLeaves { leaves, closed }) =
            open_leaves(&proof, self.labels.len(), self.cutoff())?
        else {
            return Ok(false);
        };
        proof.doubt = doubt;
        self.first_rows = leaves.iter().map(|leaf| leaf.size).max().unwrap_or(0);
        self.is_branched = leaves.len() > 1 || leaves.iter().any(|leaf| !leaf.apart.is_empty());
        self.open = try_collect(leaves.into_iter().map(|leaf| {
            let proved = proof.node(leaf.node).own - doubt;
            Open {
                node: leaf.node,
                depth: leaf.depth,
                bound: leaf.bound,
                state: State::Stored(Box::new(leaf), proved),
            }
        }))?;
        self.closed = closed.max(self.implied_bound());
        (self.proof, self.is_resumed) = (proof, true);
        Ok(true)
    }

    /// The bounds of the open subproblems.
    pub fn open_bounds(&self) -> impl Iterator<Item = f64> {
        self.open.iter().map(|open| open.bound)
    }

    /// Leaves the open subproblems that are not `chosen` to others. Their bounds stay in its own.
    pub fn keep_only(&mut self, mut chosen: impl Iterator<Item = bool>) {
        for open in self.open.extract_if(.., |_| chosen.next() != Some(true)) {
            self.closed = self.closed.max(open.bound);
        }
    }

    /// Makes sure that so many subproblems can be added.
    fn reserve(&mut self, count: usize) -> Result<()> {
        self.open.try_reserve(count)?;
        self.proof.reserve(count)
    }

    fn add(&mut self, depth: usize, bound: f64, state: State) {
        self.open.push(Open {
            node: self.proof.add(),
            depth,
            bound,
            state,
        });
    }

    /// Takes a partition of the block that is within the cap and the limits, if it is better. Returns its value.
    pub fn offer(&mut self, labels: Vec<u32>) -> f64 {
        let value = self.form.value(&labels);
        if value > self.value {
            (self.labels, self.value) = (labels, value);
            self.prune();
        }
        value
    }

    /// A bound of at most this closes a subproblem.
    fn cutoff(&self) -> f64 {
        (self.value + self.goal.margin()).max(self.floor)
    }

    fn prune(&mut self) {
        let cutoff = self.cutoff();
        for open in self.open.extract_if(.., |open| open.bound <= cutoff) {
            self.closed = self.closed.max(open.bound);
        }
    }

    fn raw_bound(&self) -> f64 {
        self.open
            .iter()
            .fold(self.closed, |a, open| a.max(open.bound))
    }

    /// At least the value of the proof.
    pub fn bound(&self) -> f64 {
        self.goal.tightened(self.raw_bound(), self.value)
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    pub fn has_stalled(&self) -> bool {
        self.failures > MOST_FAILURES
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    /// The cuts of the subproblem that is or was last at work.
    pub fn cut_count(&self) -> usize {
        self.open.last().map_or(0, Open::cut_count)
    }

    /// What a turn of the latest subproblem costs.
    pub fn turn_cost(&self) -> f64 {
        cost::admm_turn(match self.open.last().map(|open| &open.state) {
            Some(State::LowRank(root) | State::AfterLowRank(root, _)) => {
                return root.descent().step_cost();
            }
            Some(State::Root | State::Stored(..)) if self.starts_low_rank() => {
                return Descent::expected_costs(self.first_rows)[0];
            }
            Some(State::Waiting(parent, decision)) => parent.size() - decision.together.len(),
            Some(State::Running(subproblem)) => subproblem.size(),
            Some(State::Stored(leaf, _)) => leaf.size,
            Some(State::Root) | None => self.first_rows,
        })
    }

    /// A root that hands its iterate on to the next solve has to be ADMM's.
    fn starts_low_rank(&self) -> bool {
        let limits_sizes =
            (self.form.limits.as_ref()).is_some_and(|limits| limits.communities.is_some());
        let least = self.rules.low_rank_rows * if limits_sizes { UNDER_SIZE_LIMITS } else { 1 };
        self.warm_start.is_none()
            && !self.is_branched
            && (least..=MOST_LOW_RANK_ROWS).contains(&self.first_rows)
    }

    pub(super) fn needs(&self) -> Needs {
        let rows = self.first_rows;
        if self.starts_low_rank() {
            let ([_, first_bound, good_bound], peak) =
                (Descent::expected_costs(rows), Descent::memory(rows));
            return Needs {
                first_bound,
                good_bound,
                threads: f64::INFINITY,
                resting: peak,
                peak,
            };
        }
        Needs {
            first_bound: cost::admm_turn(rows),
            good_bound: TELLING_TURNS * cost::admm_turn(rows),
            threads: THREADS_PER_TURN,
            resting: resting_memory(rows),
            peak: peak_memory(rows),
        }
    }

    /// Whether the Burer–Monteiro method has the work, so that there are no branches yet.
    pub fn is_low_rank(&self) -> bool {
        matches!(
            self.open[..],
            [Open {
                state: State::LowRank(_) | State::AfterLowRank(..),
                ..
            }]
        )
    }

    /// Why its open subproblem should get no more work, if it should not.
    pub fn rest(&self) -> Option<Rest> {
        match &self.open[..] {
            [
                Open {
                    state: State::LowRank(root),
                    ..
                },
            ] => root.rest(),
            _ => None,
        }
    }

    /// The bytes that it holds between turns.
    pub fn memory(&self) -> f64 {
        let proof_bytes = self.proof.memory();
        proof_bytes
            + self
                .open
                .iter()
                .map(|open| open.memory(proof_bytes))
                .sum::<f64>()
    }

    /// One turn for each of the `width` most urgent subproblems, side by side: those with the
    /// highest bounds, or the deepest ones if memory is `tight`.
    pub fn advance(&mut self, width: usize, tight: bool, control: Control) -> Result<()> {
        let depth = |open: &Open| if tight { open.depth } else { 0 };
        self.open
            .sort_by(|a, b| depth(a).cmp(&depth(b)).then(a.bound.total_cmp(&b.bound)));
        let first = self.open.len().saturating_sub(width);
        let task = Task {
            form: &self.form,
            mass: self.mass,
            cap: self.rules.cap,
            cuts: self.rules.cuts,
            incumbent: self.value,
            margin: self.goal.margin(),
            floor: self.floor,
            low_rank_rows: self.rules.low_rank_rows,
            bytes: self.rules.bytes,
            has_spare_threads: self.open.len() < width.min(rayon::current_num_threads()),
        };
        if let (Some(warm_start), [open]) = (&self.warm_start, &mut self.open[..])
            && matches!(open.state, State::Root)
            && let Some(root) = warm_start.take(&task, self.rules.seed)?
        {
            open.state = State::Running(Box::new(root));
        }
        let (labels, seed) = (&self.labels, self.rules.seed);
        let starts_low_rank = self.starts_low_rank();
        if let [open] = &mut self.open[..]
            && starts_low_rank
            && !control.stopped()
        {
            let root = match &open.state {
                State::Root => LowRankRoot::new(&task, labels, seed, control)?,
                // Only ADMM can start from a dual.
                State::Stored(leaf, proved)
                    if leaf.dual.is_none() || !admm_is_affordable(&task, leaf.size, control) =>
                {
                    LowRankRoot::restored(&task, leaf, *proved, labels, seed, control)?
                }
                _ => None,
            };
            if let Some(root) = root {
                open.state = State::LowRank(Box::new(root));
            }
        }
        let turns = self.open[first..].par_iter_mut().with_max_len(1);
        let reports: Vec<_> = turns
            .map(|open| open.work(&task, labels, seed, control))
            .collect::<Result<_>>()?;
        self.reserve(2 * width)?;
        for (open, report) in self.open.split_off(first).into_iter().zip(reports) {
            match report {
                Some(report) => self.record(open, report),
                None => self.proof.set_empty(open.node),
            }
        }
        self.prune();
        Ok(())
    }

    fn record(&mut self, mut open: Open, report: Report) {
        if let Some((labels, value)) = report.partition.filter(|found| found.1 > self.value) {
            (self.labels, self.value) = (labels, value);
        }
        self.failures = if report.failed { self.failures + 1 } else { 0 };
        if let Some((bound, dual)) = report.proof {
            let dual = Some(dual).filter(|_| self.rules.keep_proof);
            let is_first = self
                .proof
                .set_dual(open.node, bound, dual.unwrap_or_default());
            self.subproblems += u64::from(is_first);
            open.bound = open.bound.min(bound);
        }
        match report.next {
            Some(next) => self.replace_by_children(open, next, report.ruled_out),
            None => self.open.push(open),
        }
    }

    fn replace_by_children(&mut self, open: Open, next: Next, ruled_out: f64) {
        self.closed = self.closed.max(match next {
            Next::Leaf => open.bound,
            Next::Fix { .. } => ruled_out,
            Next::Branch(_) => f64::NEG_INFINITY,
        });
        let mut decisions = Decision::following(&next);
        self.proof.set_next(open.node, next, ruled_out);
        match open.state {
            State::Running(subproblem) => {
                let parent = Arc::from(subproblem);
                if let Some(warm_start) = self.warm_start.take() {
                    warm_start.pass(Arc::clone(&parent));
                }
                for decision in decisions {
                    let state = State::Waiting(Arc::clone(&parent), decision);
                    self.add(open.depth + 1, open.bound, state);
                }
            }
            State::LowRank(parent) => {
                if let Some(fix) = decisions.pop() {
                    self.add(
                        open.depth + 1,
                        open.bound,
                        State::AfterLowRank(parent, fix.together),
                    );
                }
            }
            _ => unreachable!("only a running subproblem decides what follows it"),
        }
    }

    /// The proof. `None` if the block's entries alone prove as much.
    pub fn steps(&self) -> Result<Option<Vec<Step>>> {
        if self.raw_bound() >= self.loose && !self.is_resumed {
            return Ok(None);
        }
        let mut steps = self.proof.preorder()?;
        steps.try_reserve(1)?;
        steps.splice(..0, self.preamble()?);
        Ok(Some(steps))
    }

    /// The step before the root that parts the pairs with prohibitive entries, if there are any.
    fn preamble(&self) -> Result<Option<Step>> {
        let Some((limits, _)) = implied(&self.form) else {
            return Ok(None);
        };
        // With no dual, a pair's reduced cost is its own prohibitive entry.
        let (together, apart) = (Vec::new(), try_collect(limits.pairs())?);
        let next = Next::Fix { together, apart };
        Ok(Some(Step { dual: None, next }))
    }

    /// The bound on the partitions that the preamble rules out.
    fn implied_bound(&self) -> f64 {
        self.loose - implied(&self.form).map_or(f64::INFINITY, |implied| implied.1)
    }
}

/// The limits, if some of their pairs may be apart only for their entries, and the loss of joining one.
fn implied(form: &Form) -> Option<(&Limits, f64)> {
    let limits = form
        .limits
        .as_ref()
        .filter(|limits| limits.pairs().next().is_some())?;
    Some((limits, limits.implied_loss?))
}
