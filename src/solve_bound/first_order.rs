//! Runs ADMM on the relaxation, and estimates how far it is from the optimum.

use super::point::Point;
use super::record::Record;
use crate::error::Result;
use crate::linalg::copy;
use crate::run::Status;
use crate::run::memory::try_collect;
use crate::sdp::admm::Admm;
use crate::sdp::problem::Problem;

/// Iterations between two changes of the penalty and the cuts.
const INTERVAL: u64 = 25;
/// The most intervals between two bounds, each of which takes a whole eigendecomposition.
const MOST_INTERVALS: u64 = 2;
/// From this many rows on, an interval takes seconds. The first ones are then short, so that an early
/// stop finds a useful bound.
const SLOW_SIZE: usize = 600;
/// The length of those first intervals.
const SHORT_INTERVAL: u64 = 5;
/// An interval is planned to take at most this share of the time that is left, since it only counts
/// once its bound is certified.
const TIME_SHARE: f64 = 0.7;
/// For each run of this many intervals, bounds come one interval further apart.
const EARLY_INTERVALS: u64 = 4;
/// ADMM has gained once its gap falls to this share.
const GAIN: f64 = 0.9;
/// ADMM has stalled once its iterations grow by this factor, plus [`PATIENCE`], with no gain.
const STALL_FACTOR: u64 = 3;
/// The iterations that ADMM always gets for its next gain.
const PATIENCE: u64 = 3000;
/// The estimate is of first order. This times the squared violation covers the second.
const CURVATURE: f64 = 10.0;

/// The penalty adapts itself for this many iterations, which gives a fair bound sooner than a sweep.
const FIRST_SWEEP: u64 = 100;
/// The iterations of a sweep, which ends at a bound. Sweeps of 200 were unstable over these levels.
const SWEEP_LENGTH: u64 = 300;
/// After each run of this many sweeps they get longer, in case they are too steep to converge.
const EQUAL_SWEEPS: u64 = 6;
/// A sweep falls from this multiple of the natural penalty to the natural one.
const SWEEP_TOP: f64 = 1000.0;
/// The penalty's level where ADMM goes on from the Burer–Monteiro method's iterate.
const RESUMED_LEVEL: f64 = 30.0;

pub(super) struct FirstOrder {
    admm: Admm,
    /// About how far the best bound is above the relaxation's value.
    pub gap: f64,
    /// The seconds per iteration up to the last bound.
    pace: f64,
}

impl FirstOrder {
    pub fn new(record: &Record) -> Result<Self> {
        let problem = Problem {
            matrix: copy(&record.problem.matrix)?,
            apart: Vec::new(),
            sizes: None,
            ..*record.problem
        };
        let admm = match record.iterations {
            0 => Admm::new(problem, None)?,
            _ => {
                let Point { z, slack, cuts } = &record.point;
                Admm::from_iterate(
                    problem,
                    z,
                    slack,
                    try_collect(cuts.iter().cloned())?,
                    RESUMED_LEVEL,
                )?
            }
        };
        Ok(Self {
            admm,
            gap: record.mass,
            pace: 0.0,
        })
    }

    /// Runs to an end.
    pub fn finish(mut self, record: &mut Record) -> Result<Status> {
        Ok(self.run(record, |_, _| false)?.unwrap_or(Status::Stalled))
    }

    /// Runs to an end, or returns `None` once `enough` says so of the gap.
    pub fn run(
        &mut self,
        record: &mut Record,
        enough: impl Fn(&Record, f64) -> bool,
    ) -> Result<Option<Status>> {
        let (mut gap_at_gain, mut last_gain) = (f64::INFINITY, record.iterations);
        loop {
            if let Some(status) = record.limit() {
                return Ok(Some(status));
            }
            let (started, before) = (record.control.elapsed(), record.iterations);
            if !self.iterate(record)? || !self.assess(record)? {
                return Ok(Some(record.failure()));
            }
            self.pace = (record.control.elapsed() - started) / (record.iterations - before) as f64;
            if record.converged(self.gap) {
                return Ok(Some(Status::Converged));
            }
            if enough(record, self.gap) {
                return Ok(None);
            }
            if self.gap < GAIN * gap_at_gain {
                (gap_at_gain, last_gain) = (self.gap, record.iterations);
            } else if record.iterations > STALL_FACTOR * last_gain + PATIENCE {
                return Ok(Some(Status::Stalled));
            }
        }
    }

    /// Iterates up to the next bound. `false` if it was stopped or failed.
    fn iterate(&mut self, record: &mut Record) -> Result<bool> {
        let (admm, control) = (&mut self.admm, record.control);
        let planned = match record.problem.size() >= SLOW_SIZE && admm.iterations() < INTERVAL {
            true => SHORT_INTERVAL,
            false => {
                INTERVAL
                    * (admm.iterations() / (EARLY_INTERVALS * INTERVAL)).clamp(1, MOST_INTERVALS)
            }
        };
        let affordable = (TIME_SHARE * control.remaining() / self.pace) as u64;
        let allowed = record.options.max_iterations - record.iterations;
        let mut left = planned.min(affordable.max(1)).min(allowed);
        while left > 0 {
            if let Some(family) = record.family.filter(|_| admm.iterations() >= INTERVAL) {
                admm.separate(family, &mut record.random, control)?;
            }
            if let Some(level) = swept_level(admm.iterations()).filter(|_| record.family.is_none())
            {
                admm.set_penalty_level(level);
            }
            let (before, count) = (admm.iterations(), left.min(INTERVAL));
            let done = admm.iterate(count as usize, control)?;
            record.iterations += admm.iterations() - before;
            if !done {
                return Ok(false);
            }
            left -= count;
        }
        Ok(true)
    }

    /// Records the iterate and its bound, and estimates the gap. `false` if it was stopped or failed.
    fn assess(&mut self, record: &mut Record) -> Result<bool> {
        let (admm, problem) = (&mut self.admm, record.problem);
        let Some(certified) = admm.certify(record.precision(), record.control)? else {
            return Ok(false);
        };
        let in_use = admm.cuts().iter().filter(|cut| cut.multiplier > 0.0);
        let point = Point::new(
            admm.primal()?,
            admm.slack()?,
            try_collect(in_use.cloned())?,
            problem.cap,
        );
        // A multiplier may still be off by about a typical entry of B.
        let surcharge = record.mass / (problem.size() as f64).powi(2);
        let price = point.price_of_violations(&certified.reduced, problem.cap, surcharge);
        record.offer_bound(certified);
        let found = record.offer_point(point, "admm")?;
        let unpriced = found
            .iter()
            .map(|cut| -record.point.surplus(cut, problem.cap));
        let price = price + 2.0 * surcharge * unpriced.sum::<f64>();

        let estimate = problem.matrix.dot(&record.point.z) - price;
        let doubt = CURVATURE * record.violation.powi(2) * record.mass;
        self.gap = (record.best.bound - estimate)
            .abs()
            .max(doubt)
            .min(record.gap());
        Ok(true)
    }
}

/// The penalty's level at an iteration, once the sweeps have begun.
///
/// Without cuts, no one penalty serves: a high one settles Z, and a low one settles the bound.
/// Sweeping it from high to low again and again takes under half the iterations that adapting it does.
fn swept_level(iteration: u64) -> Option<f64> {
    let mut position = iteration.checked_sub(FIRST_SWEEP)?;
    let mut length = SWEEP_LENGTH;
    while position >= EQUAL_SWEEPS * length {
        position -= EQUAL_SWEEPS * length;
        length += SWEEP_LENGTH;
    }
    Some(SWEEP_TOP.powf(1.0 - (position % length) as f64 / length as f64))
}
