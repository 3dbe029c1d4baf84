//! Runs the interior-point method on a working set of inequalities, which grows until none is violated.

use super::point::Point;
use super::record::Record;
use super::working_set::{WorkingSet, is_pair};
use crate::error::Result;
use crate::linalg::copy;
use crate::run::Status;
use crate::run::memory::try_collect;
use crate::sdp::certify::certify_by_lapack;
use crate::sdp::cuts::Cut;
use crate::sdp::ipm::Ipm;

/// The method is stuck after this many steps in a row that did not narrow its gap by a tenth.
const PATIENCE: u32 = 4;
/// It then starts again with this many times the gap, which is further from the cones' boundary.
const RETREAT: f64 = 30.0;
/// After this many retreats it has stalled.
const MOST_RETREATS: u32 = 4;
/// Once its own gap is this share of the target, rounding errors are all that is left.
const EXHAUSTED: f64 = 1e-3;
/// It takes in more inequalities once its own gap is this share of what the missing ones cost.
const RESTART_SHARE: f64 = 0.1;

/// Why the steps on one working set ended.
enum Ending {
    Final(Status),
    /// The iterate violates inequalities outside the set: these cuts, or some Z_ij ≥ 0.
    Violated(Vec<Cut>),
    Stuck,
}

/// From the latest iterate, whose value is about `gap` off, in at most `memory` bytes.
pub(super) fn interior_point(record: &mut Record, gap: f64, memory: f64) -> Result<Status> {
    let problem = record.problem;
    let fits = |count| Ipm::memory(problem.size(), count) <= memory;
    let mut gap = gap.max(record.target);
    let mut working_set = WorkingSet::new(record, gap);
    if !fits(working_set.count(record)) {
        return Ok(Status::MemoryLimit);
    }
    let mut cuts = working_set.seed(record)?;
    let mut retreats = 0;
    loop {
        if let Some(status) = record.limit() {
            return Ok(status);
        }
        if !fits(cuts.len()) {
            return Ok(Status::MemoryLimit);
        }
        let guess = (&record.point.z, &record.point.slack);
        let Some(mut ipm) = Ipm::new(problem, cuts, guess, gap, record.control)? else {
            return Ok(record.failure());
        };
        let mut violated = Vec::new();
        match follow_path(&mut ipm, record)? {
            Ending::Final(status) => return Ok(status),
            Ending::Stuck if retreats == MOST_RETREATS => return Ok(record.failure()),
            Ending::Stuck => (gap, retreats) = (RETREAT * ipm.gap().max(gap), retreats + 1),
            Ending::Violated(found) => {
                (gap, violated) = (RESTART_SHARE * record.violation * record.mass, found);
            }
        }
        cuts = working_set.renew(record, ipm.into_cuts(), violated)?;
    }
}

fn follow_path(ipm: &mut Ipm, record: &mut Record) -> Result<Ending> {
    let problem = record.problem;
    let (mut gap_at_gain, mut idle) = (f64::INFINITY, 0);
    while idle < PATIENCE {
        if let Some(status) = record.limit() {
            return Ok(Ending::Final(status));
        }
        if !ipm.step(record.control)? {
            break;
        }
        record.iterations += 1;
        let cuts = try_collect(ipm.cuts().iter().filter(|cut| !is_pair(cut)).cloned())?;
        record.offer_bound(certify_by_lapack(
            problem,
            &cuts,
            ipm.slack(),
            record.precision(),
        )?);
        let point = Point::new(ipm.primal()?, copy(ipm.slack())?, cuts, problem.cap);
        let surpluses = ipm.cuts().iter().map(|cut| point.surplus(cut, problem.cap));
        let own_violation = -surpluses.fold(0.0, f64::min);
        let found = record.offer_point(point, "ipm")?;
        if record.converged(record.gap()) {
            return Ok(Ending::Final(Status::Converged));
        }
        let missing = record.violation * record.mass;
        if record.violation > 2.0 * own_violation && ipm.gap() < RESTART_SHARE * missing {
            return Ok(Ending::Violated(found));
        }
        if ipm.gap() < 0.9 * gap_at_gain && ipm.gap() > EXHAUSTED * record.target {
            (gap_at_gain, idle) = (ipm.gap(), 0);
        } else {
            idle += 1;
        }
    }
    Ok(Ending::Stuck)
}
