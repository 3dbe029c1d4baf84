//! Runs ADMM and the interior-point method, alone or one after the other.

use super::first_order::FirstOrder;
use super::interior::interior_point;
use super::record::{Record, family};
use super::working_set::WorkingSet;
use crate::error::Result;
use crate::linalg::{Matrix, zeros};
use crate::options::Options;
use crate::run::Status;
use crate::sdp::admm::Admm;
use crate::sdp::certify::certify;
use crate::sdp::ipm::Ipm;

/// The n × n matrices that the problem, the record and a certificate in the making take.
const RECORD_MATRICES: f64 = 10.0;
/// At least about one pair in this many is at Z_ij = 0, unless p = 2.
const PAIRS_PER_ACTIVE_PAIR: usize = 10;

/// ADMM's iterate is a good seed for the interior-point method once its relative gap is this small.
const SEED_GAP: f64 = 1e-4;
/// The method `ipm` takes the seed as it is after this many iterations.
const SEED_ITERATIONS: u64 = 500;
/// An ADMM iteration takes as long as this many of a Cholesky factor's multiplications, over n².
const ADMM_WORK: f64 = 200.0;
/// The interior-point method takes about this many steps from a seed.
const IPM_STEPS: f64 = 8.0;
/// The interior-point method takes about this many steps with cuts, of which it finds more as it goes.
const IPM_STEPS_WITH_CUTS: f64 = 40.0;

/// The bytes without which the chosen method cannot run.
pub(super) fn least_memory(size: usize, cap: usize, options: &Options) -> f64 {
    let pairs = match cap > 2 {
        true => size.saturating_mul(size) / 2 / PAIRS_PER_ACTIVE_PAIR,
        false => 0,
    };
    let solver = match options.method {
        _ if needs_no_seed(cap, options) => Ipm::memory(size, 0),
        "ipm" => Ipm::memory(size, pairs).max(Admm::memory(size)),
        _ => Admm::memory(size),
    };
    record_memory(size) + solver
}

fn record_memory(size: usize) -> f64 {
    8.0 * RECORD_MATRICES * (size as f64).powi(2)
}

/// Whether the interior-point method runs, and has no inequalities to find.
fn needs_no_seed(cap: usize, options: &Options) -> bool {
    cap == 2 && family(options).is_none() && options.method != "admm"
}

/// Solves the relaxation into `record`, and says how that ended.
pub(super) fn solve(record: &mut Record) -> Result<Status> {
    let (size, cap) = (record.problem.size(), record.problem.cap);
    let spare = record.control.memory as f64 - record_memory(size);
    match record.options.method {
        _ if cap == 1 => single_community(record),
        _ if record.mass == 0.0 => Ok(Status::Converged),
        _ if needs_no_seed(cap, record.options) => interior_point(record, record.mass, spare),
        "ipm" => seeded_interior_point(record, spare),
        "admm" => FirstOrder::new(record)?.finish(record),
        _ => chain(record, spare - Admm::memory(size)),
    }
}

/// For p = 1, an S of equal entries that leaves none of B + S negative proves ⟨B, J⟩.
fn single_community(record: &mut Record) -> Result<Status> {
    let problem = record.problem;
    let mut slack: Matrix = zeros(problem.size(), problem.size())?;
    slack.fill((-problem.matrix.min()).max(0.0));
    record.offer_bound(certify(problem, &[], Some(&slack), record.precision())?);
    Ok(match record.gap() <= record.target {
        true => Status::Converged,
        false => Status::Stalled,
    })
}

fn seeded_interior_point(record: &mut Record, memory: f64) -> Result<Status> {
    let seeded = |record: &Record, gap| {
        gap <= SEED_GAP * record.mass || record.iterations >= SEED_ITERATIONS
    };
    let mut first_order = FirstOrder::new(record)?;
    let ending = first_order.run(record, seeded)?;
    let gap = first_order.gap;
    drop(first_order);
    match ending {
        // ADMM only estimates its gap, and this method proves it.
        None | Some(Status::Converged | Status::Stalled) => interior_point(record, gap, memory),
        Some(status) => Ok(status),
    }
}

/// ADMM often ends soon, but may crawl. So it gets the time that the interior-point method would
/// take to finish, and takes over again if that fails.
fn chain(record: &mut Record, memory: f64) -> Result<Status> {
    let size = record.problem.size();
    let steps = record.family.map_or(IPM_STEPS, |_| IPM_STEPS_WITH_CUTS);
    let outstayed = |record: &Record, gap| {
        let spent = ADMM_WORK * (size as f64).powi(2) * record.iterations as f64;
        let count = WorkingSet::new(record, gap).count(record);
        let close = gap <= SEED_GAP * record.mass || record.iterations >= SEED_ITERATIONS;
        close && spent >= steps * Ipm::work(size, count) && Ipm::memory(size, count) <= memory
    };
    let mut first_order = FirstOrder::new(record)?;
    let ending = first_order.run(record, outstayed)?;
    if let Some(status) = ending.filter(|&status| status != Status::Stalled) {
        return Ok(status);
    }
    match interior_point(record, first_order.gap, memory)? {
        Status::MemoryLimit | Status::Stalled => {
            ending.map_or_else(|| first_order.finish(record), Ok)
        }
        status => Ok(status),
    }
}
