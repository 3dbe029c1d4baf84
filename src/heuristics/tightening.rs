//! The way into limits on size. Nodes can hardly move where the limits bind, so the search begins
//! with a mild penalty and raises it until the communities fit.

use std::ops::Range;

use rand::RngExt;

use super::annealing::anneal;
use super::level::Level;
use super::moves::Communities;
use super::multilevel::cycle;
use super::worker::Worker;
use crate::error::Result;
use crate::labels::singletons;

/// The first penalty for each node too many or too few, in units of one link's worth.
const FIRST_PENALTY: Range<f64> = 0.3..1.5;
const GROWTH: f64 = 1.6;
/// By then the penalty is dozens of links' worth, and the full one does the rest.
const MOST_STAGES: usize = 10;

/// Moves the labels towards the sizes that the level allows, with `sweeps` of annealing on the way.
/// The result may be worse than the start, or still break a limit.
pub(super) fn tighten(
    level: &Level,
    cap: usize,
    labels: &mut [u32],
    sweeps: Option<u32>,
    worker: &mut Worker,
) -> Result<()> {
    let mut mild = level.contract(&singletons(labels.len())?, labels.len(), &mut worker.tally)?;
    let mut penalty = worker.random.random_range(FIRST_PENALTY) * 2.0 * level.mean_weight();
    for stage in 0..MOST_STAGES {
        mild.set_size_penalty(penalty);
        cycle(&mild, cap, labels, 0, worker)?;
        let mut communities = Communities::new(&mild, cap, labels)?;
        match sweeps {
            Some(sweeps) if stage == 0 => anneal(&mut communities, sweeps, worker),
            _ if communities.all_fit() => break,
            _ => penalty *= GROWTH,
        }
    }
    Ok(())
}
