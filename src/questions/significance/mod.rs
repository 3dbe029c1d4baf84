//! A p-value against null graphs, which cannot overstate, and the usual estimates beside it.

mod rewiring;
mod sampler;
mod trials;

use super::series::{self, Series, UNTRIED, attach};
use crate::certificate::ShareCallback;
use crate::certificate::format::{Question, SignificanceClaim};
use crate::error::Result;
use crate::graph::Graph;
use crate::options::Options;
use crate::run::Status;
use crate::run::memory::{try_collect, try_filled};
use crate::solution::Solution;
use crate::solve::{
    QUICK_EFFORT, StoppingTarget, prepare, quick_partition, score_start, solve_within,
};
use sampler::Sampler;
use trials::{Sample, Trials};

/// The most of the time left that the observed graph may take. The test needs no proof for it.
const SOLVE_SHARE: f64 = 0.25;
/// From this many edges on a bound takes far longer than a search, so the estimates come first.
const MANY_EDGES: usize = 5000;
/// Values that are closer than this many rounding errors count as equal.
const TIE_ERRORS: f64 = 4.0;

/// Figures from the best partitions that were found for the null graphs. None is proved: the search
/// may fall short of their optima, which makes the observed graph look better than it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NullEstimates {
    /// The number of null graphs that they rest on.
    pub searched: usize,
    /// The mean of their values; NaN with none.
    pub mean: f64,
    /// The sample's standard deviation; NaN with fewer than two.
    pub standard_deviation: f64,
    /// (observed value − mean) / standard deviation; NaN if the values are all equal.
    pub z_score: f64,
    /// About how much longer it would take to decide all null graphs; NaN if none was tried. If
    /// none was decided, it would take longer than this.
    pub seconds_to_finish: f64,
    pub(crate) is_any_decided: bool,
}

/// What [`significance`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Significance {
    /// The observed graph's best partition. Its `seconds` and its certificate are those of the
    /// whole call.
    pub solution: Solution,
    /// `degrees`, `shuffle` or `totals` as in option `null`, or `own` for the caller's graphs.
    pub null_model: &'static str,
    /// For each null graph, the best value found and a bound. Its solve ends once both are on one
    /// side of the observed value. They are infinite if there was no time for it.
    pub nulls: Vec<[f64; 2]>,
    /// How many null graphs are proved to have no partition as good as the observed one. A graph
    /// that was drawn twice counts twice.
    pub below: usize,
    /// How many different graphs are among those.
    pub distinct_below: usize,
    /// (1 + the number of all other null graphs) / (1 + samples). It is valid whatever the status.
    pub p_value: f64,
    /// No further solving could bring `p_value` below this.
    pub least_p_value: f64,
    /// The null graphs' mean and the z-score.
    pub estimates: NullEstimates,
    /// [`Status::Optimal`] if the partition is, and each null graph is decided. Or else why the
    /// work ended.
    pub status: Status,
}

/// Finds the best partition, and tests its value against random graphs. Options `null` and
/// `samples` say which and how many. The time limit is for the whole call.
///
/// # Errors
/// As [`solve`](crate::solve), under constraints, and if the null model does not suit the graph.
pub fn significance(
    graph: &Graph,
    options: &Options,
    progress: Option<ShareCallback<'_>>,
) -> Result<Significance> {
    significance_from(graph, options, None, &[], progress)
}

/// As [`significance`], with a start as in [`solve`](crate::solve), and against `null_graphs` if
/// there are any. Those have the graph's nodes, by name or else by position. The p-value is valid
/// if they are exchangeable with the graph under the null hypothesis.
///
/// # Errors
/// As [`significance`], and if a null graph has other nodes or does not suit the objective.
pub fn significance_from(
    graph: &Graph,
    options: &Options,
    start: Option<&[u32]>,
    null_graphs: &[&Graph],
    progress: Option<ShareCallback<'_>>,
) -> Result<Significance> {
    options.refuse_constraints()?;
    series::run(graph, options, progress, |series| {
        let objective = prepare(graph, options, series.control)?;
        let scored = start.map(|start| score_start(graph, &objective, options, start));
        let start_modularity = scored.transpose()?;
        let mut sampler = Sampler::choose(graph, &objective.model, options, null_graphs)?;
        let mut samples = try_filled(Sample::UNDRAWN, sampler.count)?;
        let is_large = graph.records().len() >= MANY_EDGES;
        let control = series.part(SOLVE_SHARE);
        let first = is_large
            .then(|| quick_partition(graph, &objective, options, start, QUICK_EFFORT, control));
        let first = first.transpose()?;
        series.if_room(sampler.prepare(series.control))?;
        let trials = Trials {
            objective: &objective,
            sampler: &sampler,
            series,
        };
        if is_large {
            series.if_room(trials.estimate(&mut samples))?;
        }
        let (target, control) = (&StoppingTarget::to_the_end(None), series.part(SOLVE_SHARE));
        let (began, first) = (control.elapsed(), first.as_deref().or(start));
        let observed = Solution {
            start_modularity,
            ..solve_within(graph, &objective, options, first, target, control)?
        };
        let tie = TIE_ERRORS * objective.goal().error;
        let threshold = observed.best.modularity - tie;
        series.if_room(match is_large {
            true => trials.decide_cheapest_first(&mut samples, threshold),
            false => trials.decide(&mut samples, threshold, 2.0 * (observed.seconds - began)),
        })?;
        finish(observed, samples, sampler.name(), tie, series)
    })
}

fn finish(
    mut solution: Solution,
    samples: Vec<Sample>,
    null_model: &'static str,
    tie: f64,
    series: &Series,
) -> Result<Significance> {
    let p_value = |count: usize| (1 + count) as f64 / (1 + samples.len()) as f64;
    let mut fingerprints = try_collect(samples.iter().filter_map(|sample| sample.below))?;
    let below = fingerprints.len();
    fingerprints.sort_unstable();
    fingerprints.dedup();
    let reach =
        |sample: &&Sample| sample.below.is_none() && sample.bounds[0] >= solution.upper_bound - tie;
    let least_p_value = p_value(samples.iter().filter(reach).count());
    let (p_value, count) = (p_value(samples.len() - below), samples.len() as u32);
    let statuses = samples.iter().map(|sample| sample.status);
    let status = series.ending(statuses.chain([solution.status]));
    let nulls = try_collect(samples.iter().map(|sample| sample.bounds))?;
    let estimates = estimates(solution.best.modularity, &samples, tie, series);
    solution.subproblems += samples.iter().map(|sample| sample.subproblems).sum::<u64>();
    solution.seconds = series.control.elapsed();
    attach(&mut solution.certificate, || {
        Ok(Question::Significance(SignificanceClaim {
            samples: count,
            null: Some(null_model.into()),
            seed: (null_model != sampler::OWN).then_some(series.options.seed),
            below: try_collect(samples.into_iter().filter_map(|sample| sample.proved))?,
        }))
    })?;
    Ok(Significance {
        distinct_below: fingerprints.len(),
        solution,
        null_model,
        nulls,
        below,
        p_value,
        least_p_value,
        estimates,
        status,
    })
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

fn estimates(observed: f64, samples: &[Sample], tie: f64, series: &Series) -> NullEstimates {
    let values = || (samples.iter().filter(|one| one.is_searched)).map(|one| one.bounds[0]);
    let (searched, centre) = (values().count(), mean(values()));
    let variance = mean(values().map(|value| (value - centre).powi(2)));
    let standard_deviation = (variance * searched as f64 / (searched as f64 - 1.0)).sqrt();

    let (is_open, all) = (|one: &&Sample| one.status == UNTRIED, || samples.iter());
    let open = all().filter(is_open).count();
    let each = match open < samples.len() {
        true => mean(all().filter(|one| !is_open(one)).map(|one| one.seconds)),
        false => (all()
            .map(|one| one.seconds)
            .filter(|&seconds| seconds > 0.0))
        .fold(f64::NAN, f64::max),
    };
    NullEstimates {
        z_score: match standard_deviation > tie {
            true => (observed - centre) / standard_deviation,
            false => f64::NAN,
        },
        seconds_to_finish: each * open as f64 / series.lanes(open) as f64,
        is_any_decided: open < samples.len(),
        mean: centre,
        searched,
        standard_deviation,
    }
}
