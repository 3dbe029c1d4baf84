//! Runs the low-rank method on the basic relaxation, and estimates how far it is from the optimum.

use rand::SeedableRng;

use super::record::{log_row, target};
use crate::error::Result;
use crate::labels::singletons;
use crate::linalg::{Matrix, column_mut, copy, gram, mirror_lower, zeros};
use crate::objective::Objective;
use crate::options::Options;
use crate::run::{Control, Random, Status};
use crate::sdp::burer_monteiro::{BurerMonteiro, Estimates, Slack};
use crate::sdp::certify::{Certified, certify};
use crate::sdp::problem::Problem;
use crate::summary::numbers::{SHOWN_DIGITS, nearest, rounded_up};

pub(super) const NAME: &str = "low rank";

/// The dual is looked at after at least this many iterations, and this share of all so far.
const LEAST_INTERVAL: u64 = 40;
const INTERVAL_SHARE: f64 = 0.2;
/// It is certified each time that the iterations have grown by this factor,
const CERTIFICATE_GROWTH: u64 = 3;
/// and when the time left holds a certificate only this many times.
const ROOM: f64 = 2.0;
/// The method has stalled when its gap has not fallen to this share,
const GAIN: f64 = 0.9;
/// in this many looks.
const PATIENCE: usize = 4;
/// The n × n matrices of doubles in the result and its making.
const RESULT_MATRICES: f64 = 3.0;

/// The bytes that it takes, its result included.
pub(super) fn memory(size: usize) -> f64 {
    BurerMonteiro::memory(size) + 8.0 * RESULT_MATRICES * (size as f64).powi(2)
}

pub(super) struct Thin<'a> {
    objective: &'a Objective,
    options: &'a Options,
    control: Control<'a>,
    cap: usize,
    pub solver: BurerMonteiro,
    random: Random,
    best: Option<Certified>,
    /// The iterations at the last certificate.
    certified_at: u64,
}

impl<'a> Thin<'a> {
    pub fn new(
        objective: &'a Objective,
        cap: usize,
        options: &'a Options,
        control: Control<'a>,
    ) -> Result<Self> {
        let mut random = Random::seed_from_u64(options.seed);
        let form = objective
            .form
            .restrict(&singletons(objective.form.node_count())?)?;
        Ok(Self {
            solver: BurerMonteiro::new(form, cap, &mut random)?,
            best: None,
            certified_at: 0,
            objective,
            options,
            control,
            cap,
            random,
        })
    }

    pub fn run(&mut self) -> Result<Status> {
        let target = target(self.objective, self.options);
        let (mut gap_at_gain, mut looks_since) = (f64::INFINITY, 0);
        loop {
            let limit = self.iterate()?;
            let Some(slack) = self.solver.dual(&mut self.random, self.control)? else {
                return Ok(self.control.stop().unwrap_or(Status::Stalled));
            };
            let gap = self.gap(slack.bound.min(self.bound()));
            looks_since += 1;
            if gap < GAIN * gap_at_gain {
                (gap_at_gain, looks_since) = (gap, 0);
            }
            let ending = limit.or((looks_since >= PATIENCE).then_some(Status::Stalled));
            let is_due = self.solver.iterations() >= CERTIFICATE_GROWTH * self.certified_at;
            if is_due || gap <= target || ending.is_some() {
                self.certify(slack)?;
            }
            self.control.log(|| self.log_line());
            if self.gap(self.bound()) <= target {
                return Ok(Status::Converged);
            }
            if let Some(status) = self.control.stop().or(ending) {
                return Ok(status);
            }
        }
    }

    /// Iterates up to the next look at the dual. With a status, that look is the last.
    fn iterate(&mut self) -> Result<Option<Status>> {
        let (done, form) = (self.solver.iterations(), &self.objective.form);
        let size = form.node_count();
        let per_certificate = BurerMonteiro::certificate_work(size)
            / BurerMonteiro::iteration_work(form.entry_count(), size);
        let started = self.control.elapsed();
        for count in 1..=LEAST_INTERVAL.max((INTERVAL_SHARE * done as f64) as u64) {
            if self.solver.iterations() >= self.options.max_iterations {
                return Ok(Some(Status::IterationLimit));
            }
            self.solver.iterate(self.control)?;
            let pace = (self.control.elapsed() - started) / count as f64;
            // The first iterations are too few to tell the pace by.
            if self.control.stopped()
                || (count > 2 && self.control.remaining() < ROOM * per_certificate * pace)
            {
                return Ok(Some(Status::TimeLimit));
            }
        }
        Ok(None)
    }

    fn log_line(&self) -> String {
        let value = self.objective.user_value(self.solver.estimates().primal);
        log_row([
            &format!("{:.2}", self.control.elapsed()),
            &self.solver.iterations().to_string(),
            &nearest(value, SHOWN_DIGITS),
            &rounded_up(self.objective.user_bound(self.bound()), SHOWN_DIGITS),
            "",
            "0",
            NAME,
        ])
    }

    fn bound(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.bound)
    }

    /// About how far a bound is above the relaxation's value. The Lagrangian's value is off by
    /// about what the multipliers' terms still add to it.
    fn gap(&self, bound: f64) -> f64 {
        let Estimates {
            primal, lagrangian, ..
        } = self.solver.estimates();
        (bound - lagrangian).abs() + (primal - lagrangian).abs()
    }

    fn certify(&mut self, slack: Slack) -> Result<()> {
        self.certified_at = self.solver.iterations();
        if slack.bound < self.bound()
            && let Some(certified) = self.solver.certify(slack, true, self.control)?
            && certified.bound < self.bound()
        {
            let bound = self.objective.user_bound(certified.bound);
            self.control.report(f64::NEG_INFINITY, bound);
            self.best = Some(certified);
        }
        Ok(())
    }

    /// The best bound, or the one that needs no multipliers.
    pub fn take_best(&mut self) -> Result<Certified> {
        match self.best.take() {
            Some(best) => Ok(best),
            None => certify(
                &Problem::new(&self.objective.form, self.cap)?,
                &[],
                None,
                0.0,
            ),
        }
    }

    /// Z, with both triangles.
    pub fn primal(&self) -> Result<Matrix> {
        let mut factor: Matrix = copy(self.solver.factor())?;
        let size = factor.ncols();
        for node in 0..size {
            let vector = column_mut(&mut factor, node);
            let length = vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            vector.iter_mut().for_each(|entry| *entry /= length);
        }
        let mut z = zeros(size, size)?;
        gram(&factor, &mut z);
        mirror_lower(&mut z);
        let floor = 1.0 / self.cap as f64;
        z.apply(|x| *x = floor + (1.0 - floor) * *x);
        z.fill_diagonal(1.0);
        Ok(z)
    }
}
