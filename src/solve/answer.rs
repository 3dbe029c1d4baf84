//! The answer for one cap, in the graph's own nodes.

use std::sync::Arc;

use rand::SeedableRng;

use super::constrained::feasible_start;
use super::main_loop::{self, Found};
use super::presolve::Reduced;
use super::stopping_target::StoppingTarget;
use crate::certificate::format::{Certificate, Proof};
use crate::certificate::{check, unwatched};
use crate::error::Result;
use crate::graph::Graph;
use crate::heuristics::improve;
use crate::labels::{coarsen, community_count, project, renumbered, singletons, with_nodes_alone};
use crate::objective::{Form, Objective, loose_bound};
use crate::options::{Options, UNLIMITED};
use crate::run::memory::{if_room, try_collect, try_filled};
use crate::run::{Control, Progress, Random, Status};
use crate::solution::{Score, Solution};

/// Values are in the form's units.
#[derive(Clone)]
pub(super) struct Answer {
    pub labels: Vec<u32>,
    value: f64,
    bound: f64,
    pub proof: Arc<Proof>,
    /// Why the work on it ended.
    pub status: Status,
    subproblems: u64,
    seconds: f64,
    history: Vec<Progress>,
}

impl Answer {
    /// `start` may have more communities than the cap, and may break the constraints.
    pub fn find(
        graph: &Graph,
        objective: &Objective,
        reduced: &Reduced,
        options: &Options,
        start: Option<&[u32]>,
        target: &StoppingTarget,
        control: Control,
    ) -> Result<Self> {
        let form = &objective.form;
        let cap = options.cap(form.node_count());
        let feasible = feasible_start(graph, objective, reduced, options, start, control)?;
        if has_one_partition(objective, cap) {
            return Self::single_community(objective, control);
        }
        let start = match start {
            Some(start) if feasible.is_some() => {
                let (start, count) = renumbered(start)?;
                (count <= cap && objective.allows(&start)?).then_some(start)
            }
            Some(start) => Some(improved(form, cap, start, options.seed, control)?),
            None => None,
        };
        let reduce = |start: &Vec<u32>| -> Result<_> {
            Ok(renumbered(&coarsen(start, &reduced.groups, reduced.form.node_count())?)?.0)
        };
        let reduced_start = match feasible {
            Some(labels) => Some(labels),
            None => start.as_ref().map(reduce).transpose()?,
        };
        let answer = |found| -> Result<Self> {
            let mut answer = Self::of(found, objective, reduced, control)?;
            start
                .iter()
                .for_each(|start| answer.take_partition(form, start));
            Ok(answer)
        };
        let mut checkpoints = target.checkpoints.clone();
        let mut save = |found: &dyn Fn() -> Result<Found>| {
            if let Some(checkpoints) = checkpoints
                .as_mut()
                .filter(|next| next.due <= control.elapsed())
            {
                let current = || {
                    answer(found()?)?
                        .keeping_earlier(objective, target)
                        .into_solution(graph, objective, options, control)
                };
                checkpoints.save(graph, current, control);
            }
        };
        let start = reduced_start.as_deref();
        let found = main_loop::run(
            objective, reduced, options, start, target, &mut save, control,
        )?;
        Ok(answer(found)?.with_history(control))
    }

    fn of(
        found: Found,
        objective: &Objective,
        reduced: &Reduced,
        control: Control,
    ) -> Result<Self> {
        let labels = project(&found.labels, &reduced.groups)?;
        if found.bound == f64::INFINITY {
            return Self::without_proof(objective, labels, found.status, control);
        }
        let proof = Proof {
            merges: try_collect(reduced.merges.iter().copied())?,
            ..found.proof
        };
        Ok(Self {
            value: objective.form.value(&labels),
            bound: found.bound,
            proof: Arc::new(proof.scaled(objective.exponent)),
            status: found.status,
            subproblems: found.subproblems,
            seconds: control.elapsed(),
            history: Vec::new(),
            labels,
        })
    }

    fn with_history(self, control: Control) -> Self {
        let history = control.take_history();
        Self { history, ..self }
    }

    /// With the proof of the certificate that the solve went on from, unless its own is as good.
    pub fn keeping_earlier(mut self, objective: &Objective, target: &StoppingTarget) -> Self {
        if let Some(earlier) = &target.resumption {
            let goal = objective.goal();
            let bound = goal.tightened(earlier.reduced_bound(objective) + goal.error, self.value);
            if bound < self.bound {
                (self.bound, self.proof) = (bound, Arc::clone(&earlier.proof));
            }
        }
        self
    }

    /// The start or one community, for a solve that is stopped before its search. `None` if neither
    /// is allowed.
    pub fn at_once(
        objective: &Objective,
        options: &Options,
        start: Option<&[u32]>,
        status: Status,
        control: Control,
    ) -> Result<Option<Self>> {
        let node_count = objective.form.node_count();
        let (labels, count) = match start {
            Some(start) => renumbered(start)?,
            None => (try_filled(0, node_count)?, 1),
        };
        (count <= options.cap(node_count) && objective.allows(&labels)?)
            .then(|| {
                Ok(Self::without_proof(objective, labels, status, control)?.with_history(control))
            })
            .transpose()
    }

    /// With the bound that the checker gives an empty proof: the sum of all that pairs can gain.
    fn without_proof(
        objective: &Objective,
        labels: Vec<u32>,
        status: Status,
        control: Control,
    ) -> Result<Self> {
        let form = &objective.form;
        Ok(Self {
            value: form.value(&labels),
            bound: loose_bound(form, &singletons(labels.len())?)? + objective.goal().error,
            proof: Arc::default(),
            subproblems: 0,
            seconds: control.elapsed(),
            history: Vec::new(),
            labels,
            status,
        })
    }

    /// There is no other partition, so the checker asks for no proof.
    fn single_community(objective: &Objective, control: Control) -> Result<Self> {
        let form = &objective.form;
        let labels = try_filled(0, form.node_count())?;
        let value = form.value(&labels);
        Ok(Self {
            bound: value + objective.goal().error,
            proof: Arc::default(),
            status: Status::Optimal,
            subproblems: 0,
            seconds: control.elapsed(),
            history: Vec::new(),
            labels,
            value,
        })
    }

    /// The same answer for a lower cap, if it needs no work there. One that is not settled gets
    /// more at the last cap that it fits, whose bound is the tightest.
    pub fn reused(&self, cap: usize, is_last: bool) -> Result<Option<Self>> {
        let count = community_count(&self.labels)?;
        let holds = match self.status {
            Status::Optimal | Status::GapReached => count <= cap,
            _ => count < cap && !is_last,
        };
        Ok(holds.then(|| Self {
            subproblems: 0,
            ..self.clone()
        }))
    }

    /// Takes a partition within the cap, if it is better.
    fn take_partition(&mut self, form: &Form, labels: &[u32]) {
        let value = form.value(labels);
        if value > self.value {
            self.labels.copy_from_slice(labels);
            self.value = value;
        }
    }

    /// Takes the bound for a higher cap, if it is better.
    pub fn take_bound(&mut self, higher: &Self) {
        if higher.bound < self.bound {
            (self.bound, self.proof) = (higher.bound, higher.proof.clone());
        }
    }

    pub fn into_solution(
        mut self,
        graph: &Graph,
        objective: &Objective,
        options: &Options,
        control: Control,
    ) -> Result<Solution> {
        let cap = options.cap(graph.node_count());
        let goal = objective.goal_at(&self.labels);
        // Isolated nodes change no value.
        let labels = with_nodes_alone(&self.labels, cap, |node| objective.is_isolated(node))?;
        let mut best = Score::new(objective, &labels)?;
        let mut upper_bound = objective.user_bound(self.bound).max(best.modularity);
        let mut status = match self.status {
            _ if goal.is_optimal(self.bound, self.value) => Status::Optimal,
            Status::Optimal => Status::Stalled,
            other => other,
        };
        let mut exact = status == Status::Optimal
            && (has_one_partition(objective, cap) || goal.is_exact(self.bound, self.value));
        let certify = |best: &Score, bound| {
            Certificate::new(graph, objective, options, best, bound, self.proof.clone())
        };
        // Where B is far larger than the tolerance, only exact arithmetic can see the gap close.
        if status == Status::Stalled && goal.is_beyond_rounding() {
            let certificate = certify(&best, upper_bound)?;
            let verdict = unwatched(control, |meter| check(graph, &certificate, meter));
            if let Some(verdict) = verdict.ok().filter(|verdict| verdict.optimal) {
                (best.modularity, upper_bound) = (verdict.modularity, verdict.upper_bound);
                (status, exact) = (Status::Optimal, verdict.exact);
            }
        }
        // A certificate that does not fit must not cost the partition.
        let certificate = match options.keep_certificate {
            true => if_room(certify(&best, upper_bound))?,
            false => None,
        };
        // The search adds up a partition's value in another order, so its last digits may differ.
        for moment in &mut self.history {
            moment.modularity = moment.modularity.min(best.modularity);
            moment.upper_bound = moment.upper_bound.max(upper_bound);
        }
        self.history.push(Progress {
            seconds: self.seconds,
            modularity: best.modularity,
            upper_bound,
        });
        Ok(Solution {
            exact,
            max_communities: (options.max_communities != UNLIMITED)
                .then_some(options.max_communities as usize),
            start_modularity: None,
            seconds: self.seconds,
            subproblems: self.subproblems,
            draws: 0,
            history: self.history,
            best,
            upper_bound,
            status,
            certificate,
        })
    }
}

fn has_one_partition(objective: &Objective, cap: usize) -> bool {
    cap == 1 || (objective.model.constraints).leave_one_community(objective.form.node_count())
}

/// Within the cap, and no worse than a start that was.
fn improved(
    form: &Form,
    cap: usize,
    start: &[u32],
    seed: u64,
    control: Control,
) -> Result<Vec<u32>> {
    let (start, count) = renumbered(start)?;
    let mut labels = try_collect(start.iter().copied())?;
    let value = improve(
        form,
        cap,
        &mut labels,
        &mut Random::seed_from_u64(seed),
        control,
    )?;
    Ok(if count <= cap && value < form.value(&start) {
        start
    } else {
        labels
    })
}
