//! How often each node stays with its community when the search is repeated with other seeds.

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::{RngExt, SeedableRng};

use crate::error::Result;
use crate::objective::Objective;
use crate::options::Options;
use crate::questions::series::Series;
use crate::run::Random;
use crate::run::memory::{try_collect, try_filled};
use crate::solve::quick_partition;

pub(super) const RUNS: usize = 20;
/// One multilevel run each. A longer search would agree with itself where other tools do not.
const EFFORT: u64 = 1;

/// For each node the runs in which it agrees, and the number of runs that there was time for.
pub(super) fn count(
    series: &Series,
    objective: &Objective,
    labels: &[u32],
) -> Result<(Vec<u8>, usize)> {
    let mut counts = try_filled(0, labels.len())?;
    let mut random = Random::seed_from_u64(series.options.seed);
    let (seeds, done) = ([(); RUNS].map(|()| random.random()), AtomicUsize::new(0));
    let runs = series.each(&seeds, series.control, |seed, control| {
        let options = Options {
            seed,
            ..series.options.clone()
        };
        // Under constraints a search needs a start that meets them.
        let start = objective.sets.as_ref().map(|_| labels);
        let found = quick_partition(series.graph, objective, &options, start, EFFORT, control)?;
        series.show(done.fetch_add(1, Ordering::Relaxed) + 1, RUNS);
        (!control.stopped())
            .then(|| agreeing(labels, &found))
            .transpose()
    })?;
    let finished = || runs.iter().filter_map(|run| run.1.as_ref());
    for agrees in finished() {
        (counts.iter_mut().zip(agrees)).for_each(|(count, &agrees)| *count += u8::from(agrees));
    }
    Ok((counts, finished().count()))
}

/// Whether each node is in the run's community that holds most of its own.
fn agreeing(labels: &[u32], run: &[u32]) -> Result<Vec<bool>> {
    let mut both = try_collect(labels.iter().zip(run).map(|(&own, &found)| (own, found)))?;
    both.sort_unstable();
    let mut homes = try_filled((0, 0), labels.len())?;
    for shared in both.chunk_by(|a, b| a == b) {
        let (own, found) = shared[0];
        homes[own as usize] = homes[own as usize].max((shared.len(), found));
    }
    try_collect((labels.iter().zip(run)).map(|(&own, &found)| homes[own as usize].1 == found))
}
