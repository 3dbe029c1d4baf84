//! A large subproblem, while the Burer–Monteiro method bounds it.
//!
//! It cuts, and fixes pairs by their reduced costs, but never branches. Once it is small or its
//! bound tails off, ADMM takes over its iterate and its cuts.

use rand::SeedableRng;

use super::branching::joined;
use super::open_leaves::Leaf;
use super::subproblem::{Report, Subproblem, Task, peak_memory};
use crate::certificate::format::Next;
use crate::error::Result;
use crate::heuristics::round_by_pivots;
use crate::labels::{coarsen, project, singletons};
use crate::objective::Form;
use crate::run::{Control, Random, cost};
use crate::sdp::burer_monteiro::{Aim, Descent, Proved};
use crate::sdp::problem::Problem;
use crate::sdp::separation::Family;

/// Fixing costs a step in the certificate, so it must remove at least this share of the rows. A
/// few are enough, since each merged row is heavier and can take more pairs in the next step.
const WORTHWHILE_SHARE: f64 = 0.02;
/// ADMM takes over once the later half of the work has left this share of the gap.
const TAILING_OFF: f64 = 0.8;
/// It takes over only if the time left holds this many of its turns.
const LEAST_TURNS: f64 = 50.0;
/// Without ADMM, the work ends once its later half has left this share of the gap.
const CONVERGED: f64 = 0.99;

/// Why a subproblem that is still open should get no more work.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rest {
    /// It has made the last certificate that the time left holds.
    OutOfTime,
    /// Its bound falls no more, and ADMM would not fit in memory.
    OutOfMemory,
    /// Its bound falls no more, and ADMM would not get far in the time left.
    Converged,
}

/// Whether ADMM has the memory and the time to get far on a subproblem with this many rows.
pub(super) fn admm_is_affordable(task: &Task, rows: usize, control: Control) -> bool {
    peak_memory(rows) <= task.bytes && LEAST_TURNS * cost::admm_turn(rows) <= control.remaining()
}

pub(super) struct LowRankRoot {
    descent: Descent,
    /// The block's form, with each group of fixed nodes as one row.
    form: Form,
    /// The row of each node of the block.
    rows: Vec<u32>,
    random: Random,
    rest: Option<Rest>,
    is_for_admm: bool,
}

impl LowRankRoot {
    /// All partitions of the block. The solver starts from the one with these labels. `None` if it
    /// was stopped.
    pub fn new(task: &Task, labels: &[u32], seed: u64, control: Control) -> Result<Option<Self>> {
        let rows = singletons(labels.len())?;
        Self::on(
            task,
            task.form.restrict(&rows)?,
            rows,
            labels,
            seed,
            control,
        )
    }

    /// A leaf of a certificate's tree that has no pair apart. It reports only bounds below `proved`.
    /// The leaf's cuts are of no use without the vectors, which a certificate does not hold.
    pub fn restored(
        task: &Task,
        leaf: &Leaf,
        proved: f64,
        labels: &[u32],
        seed: u64,
        control: Control,
    ) -> Result<Option<Self>> {
        let form = task.form.contract(&leaf.rows, leaf.size)?;
        let (rows, labels) = (leaf.rows.clone(), coarsen(labels, &leaf.rows, leaf.size)?);
        let mut root = Self::on(task, form, rows, &labels, seed, control)?;
        root.iter_mut()
            .for_each(|root| root.descent.aim_below(proved));
        Ok(root)
    }

    /// `labels` are those of the form's nodes.
    fn on(
        task: &Task,
        form: Form,
        rows: Vec<u32>,
        labels: &[u32],
        seed: u64,
        control: Control,
    ) -> Result<Option<Self>> {
        let family = task.cuts.then_some(Family::All);
        let descent = Descent::new(&form, task.cap, labels, family, seed, task.bytes, control)?;
        Ok(descent.map(|descent| Self {
            random: Random::seed_from_u64(seed),
            rest: None,
            is_for_admm: false,
            descent,
            form,
            rows,
        }))
    }

    pub fn descent(&self) -> &Descent {
        &self.descent
    }

    pub fn rest(&self) -> Option<Rest> {
        self.rest
    }

    /// Iterates for a while, and then certifies and fixes pairs if that is due.
    pub fn work(&mut self, task: &Task, control: Control) -> Result<Report> {
        let mut report = Report::default();
        if !self
            .descent
            .advance(task.cutoff(&report), u64::MAX, control)?
        {
            return Ok(report);
        }
        if let Some(labels) = self
            .descent
            .round_with(|size, row| round_by_pivots(size, row, &mut self.random))?
        {
            task.offer(
                project(&labels, &self.rows)?,
                &mut report,
                &mut self.random,
                control,
            )?;
        }
        let (cutoff, size) = (task.cutoff(&report), self.descent.size());
        let admm_fits = peak_memory(size) <= task.bytes;
        self.is_for_admm = 2 * size < task.low_rank_rows
            || (admm_is_affordable(task, size, control)
                && self.descent.tails_off(cutoff, TAILING_OFF));
        if !self.is_for_admm && self.descent.is_out_of_time() {
            self.rest = Some(Rest::OutOfTime);
        } else if !self.is_for_admm && self.descent.tails_off(cutoff, CONVERGED) {
            self.rest = Some(if admm_fits {
                Rest::Converged
            } else {
                Rest::OutOfMemory
            });
        }
        let aim = Aim {
            cutoff,
            mass: task.mass,
            // A group that is too large would have to be ruled out, which this solver cannot do.
            fixes_pairs: self
                .form
                .limits
                .as_ref()
                .is_none_or(|limits| limits.communities.is_none()),
            keeps_reduced: false,
        };
        let is_last = (self.is_for_admm || self.rest.is_some()) && self.descent.has_better_dual();
        if (is_last || self.descent.is_certificate_due(&self.form, aim)?)
            && let Some(proved) = self.descent.certify(&self.form, aim, control)?
        {
            self.decide(&proved, cutoff, &mut report)?;
            report.proof = Some((proved.certified.bound, proved.certified.dual));
        }
        Ok(report)
    }

    fn decide(&self, proved: &Proved, cutoff: f64, report: &mut Report) -> Result<()> {
        let highest = proved.certified.bound + proved.certified.error;
        let fixed = proved
            .reduced_costs
            .iter()
            .filter(|(_, cost)| highest - 2.0 * cost < cutoff);
        let together: Vec<[u32; 2]> = fixed.clone().map(|fixed| fixed.0).collect();
        let is_worthwhile = together.len() as f64 > WORTHWHILE_SHARE * self.descent.size() as f64;
        if proved.certified.bound <= cutoff {
            report.next = Some(Next::Leaf);
        } else if is_worthwhile && self.groups(&together)?.is_some() {
            report.ruled_out =
                highest - 2.0 * fixed.fold(f64::INFINITY, |least, fixed| least.min(fixed.1));
            report.next = Some(Next::Fix {
                together,
                apart: Vec::new(),
            });
        }
        Ok(())
    }

    /// Each row's group once these pairs are together, and the number of groups. `None` if fewer
    /// than two are left, or one of them breaks a constraint.
    fn groups(&self, together: &[[u32; 2]]) -> Result<Option<(Vec<u32>, usize)>> {
        let (groups, count) = joined(self.descent.size(), together)?;
        Ok((count > 1 && self.form.allows(&groups)?).then_some((groups, count)))
    }

    /// The subproblem that follows a [`Next::Fix`] of this one. `labels` is the incumbent. `None`
    /// if it was stopped.
    pub fn child(
        &mut self,
        together: &[[u32; 2]],
        task: &Task,
        labels: &[u32],
        control: Control,
    ) -> Result<Option<Self>> {
        let (groups, count) = self.groups(together)?.expect("these pairs were allowed");
        let rows = project(&groups, &self.rows)?;
        let form = task.form.contract(&rows, count)?;
        let descent =
            self.descent
                .contracted(&form, &groups, &coarsen(labels, &rows, count)?, control)?;
        Ok(descent.map(|descent| Self {
            descent,
            random: self.random.clone(),
            rest: None,
            is_for_admm: false,
            form,
            rows,
        }))
    }

    /// The same subproblem for ADMM, if it is time for that.
    pub fn handed_over(&self, task: &Task, seed: u64) -> Result<Option<Subproblem>> {
        let Some(iterate) = self
            .is_for_admm
            .then(|| self.descent.dense())
            .transpose()?
            .flatten()
        else {
            return Ok(None);
        };
        let problem = Problem::contracted_from(&self.form, task.cap, task.mass)?;
        Subproblem::from_low_rank(problem, iterate, self.rows.clone(), seed).map(Some)
    }
}
