//! What both solvers share during a solve: the best bound, the latest iterate and the limits.

use rand::SeedableRng;

use super::point::Point;
use crate::error::Result;
use crate::linalg::copy;
use crate::objective::{Objective, times_power_of_two};
use crate::options::Options;
use crate::run::{Control, Random, Status};
use crate::sdp::certify::{Certified, certify};
use crate::sdp::cuts::Cut;
use crate::sdp::problem::Problem;
use crate::sdp::separation::{Family, separate};
use crate::summary::numbers::{SHOWN_DIGITS, nearest, rounded_up};

/// The share of the tolerance that the solvers aim at. The rest covers the doubt in an estimate.
const AIM: f64 = 0.5;
/// Rounding a certificate to integers may cost this share of the mass, a hundredth of what
/// `optimal` allows.
const PRECISION: f64 = 1e-11;
/// Rounding a certificate may cost at most this share of the gap that is aimed at.
const ROUNDING_OF_TARGET: f64 = 0.01;

pub(super) struct Record<'a> {
    objective: &'a Objective,
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub control: Control<'a>,
    pub random: Random,
    /// The cuts of the relaxation; none for the basic one.
    pub family: Option<Family>,
    /// Σ|B|.
    pub mass: f64,
    /// The gap at which the solve has converged, in the form's units.
    pub target: f64,
    pub iterations: u64,
    pub best: Certified,
    /// The latest iterate, and the largest violation that is known of it.
    pub point: Point,
    pub violation: f64,
}

impl<'a> Record<'a> {
    /// Starts with the bound that needs no multipliers.
    pub fn new(
        objective: &'a Objective,
        problem: &'a Problem,
        options: &'a Options,
        control: Control<'a>,
    ) -> Result<Self> {
        let (size, mass) = (problem.size(), problem.mass());
        let best = certify(problem, &[], None, 0.0)?;
        control.report(f64::NEG_INFINITY, objective.user_bound(best.bound));
        Ok(Self {
            random: Random::seed_from_u64(options.seed),
            family: family(options),
            target: target(objective, options),
            iterations: 0,
            point: Point::cold(size, problem.cap, mass / size as f64)?,
            violation: 0.0,
            objective,
            problem,
            options,
            control,
            mass,
            best,
        })
    }

    /// What rounding a certificate to integers may cost.
    pub fn precision(&self) -> f64 {
        (PRECISION * self.mass).min(ROUNDING_OF_TARGET * self.target)
    }

    /// Why no further iteration may start, if none may.
    pub fn limit(&self) -> Option<Status> {
        let spent = self.iterations >= self.options.max_iterations;
        self.control
            .stop()
            .or(spent.then_some(Status::IterationLimit))
    }

    /// The status of a solver that could not go on.
    pub fn failure(&self) -> Status {
        self.control.stop().unwrap_or(Status::Stalled)
    }

    pub fn offer_bound(&mut self, certified: Certified) {
        if certified.bound < self.best.bound {
            self.control.report(
                f64::NEG_INFINITY,
                self.objective.user_bound(certified.bound),
            );
            self.best = certified;
        }
    }

    /// Makes `method`'s point the latest iterate, and returns the cuts that it was found to violate.
    pub fn offer_point(&mut self, point: Point, method: &str) -> Result<Vec<Cut>> {
        let cap = self.problem.cap;
        let mut found = Vec::new();
        if let Some(family) = self.family {
            found = separate(
                &copy(&point.z)?,
                cap,
                family,
                0,
                &point.cuts,
                &mut self.random,
                self.control,
            )?;
            found.retain(|cut| point.surplus(cut, cap) < 0.0);
        }
        let surpluses = point
            .cuts
            .iter()
            .chain(&found)
            .map(|cut| point.surplus(cut, cap));
        self.violation = -surpluses.fold(point.z.min().min(0.0), f64::min) + 0.0;
        self.point = point;
        self.control.log(|| self.log_line(method));
        Ok(found)
    }

    fn log_line(&self, method: &str) -> String {
        let value = self.problem.matrix.dot(&self.point.z);
        log_row([
            &format!("{:.2}", self.control.elapsed()),
            &self.iterations.to_string(),
            &nearest(self.objective.user_value(value), SHOWN_DIGITS),
            &rounded_up(self.objective.user_bound(self.best.bound), SHOWN_DIGITS),
            &format!("{:.1e}", self.violation),
            &self.point.cuts.len().to_string(),
            method,
        ])
    }

    /// How far the bound is above a feasible point, and so at most above the relaxation's value.
    pub fn gap(&self) -> f64 {
        self.best.bound
            - self
                .point
                .feasible_value(&self.problem.matrix, self.violation)
    }

    /// Whether a gap is small enough. A stop may have cut the search for violated cuts short.
    pub fn converged(&self, gap: f64) -> bool {
        gap <= self.target && (self.family.is_none() || !self.control.stopped())
    }
}

pub(super) fn log_row(
    [seconds, iterations, value, bound, violation, cuts, method]: [&str; 7],
) -> String {
    format!(
        "{seconds:>8} {iterations:>10} {value:>15} {bound:>15} {violation:>10} {cuts:>8}  {method}"
    )
}

/// The gap at which a solve has converged, in the form's units.
pub(super) fn target(objective: &Objective, options: &Options) -> f64 {
    // A caller's matrix may be tiny, and then the tolerance is relative to it.
    let unit = times_power_of_two(1.0, -objective.exponent).min(objective.form.mass().max(1.0));
    AIM * options.tolerance * unit
}

pub(super) fn family(options: &Options) -> Option<Family> {
    match options.relaxation {
        "triangle" => Some(Family::Triangles),
        "cuts" => Some(Family::All),
        _ => None,
    }
}
