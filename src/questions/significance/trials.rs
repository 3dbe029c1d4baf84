//! The work on the null graphs: a search for the estimates, and solves against the observed value.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::sampler::Sampler;
use crate::certificate::format::NullGraph;
use crate::error::Result;
use crate::graph::Graph;
use crate::labels::singletons;
use crate::objective::{Kind, Objective, Record, accurate_sum, loose_bound};
use crate::options::Options;
use crate::questions::series::{Series, UNTRIED};
use crate::run::memory::try_collect;
use crate::run::{Control, Status, cost};
use crate::solve::{QUICK_EFFORT, StoppingTarget, quick_partition, solve_for_proof};

/// The most of the time left that the estimates may take.
const ESTIMATE_SHARE: f64 = 0.6;
/// With this many null graphs, a standard deviation is known to about 7%.
const MOST_ESTIMATED: usize = 100;
/// The search's effort is lowered until this many null graphs are likely to fit the time.
const LEAST_ESTIMATED: usize = 30;
/// Drawing and presolving a null graph takes about this much effort, and searching one takes this
/// many times as long as the cost model says, since it has no communities.
const SETUP_EFFORT: f64 = 3.0;
const SLOWDOWN: f64 = 2.0;
/// The share of the time left that the first bounds of all null graphs get together.
const CHEAP_SHARE: f64 = 0.3;

#[derive(Clone)]
pub(super) struct Sample {
    pub bounds: [f64; 2],
    pub status: Status,
    /// Whether its first search was finished, so that its value counts for the estimates.
    pub is_searched: bool,
    /// A hash of the graph, if it is proved to have no partition as good.
    pub below: Option<u64>,
    /// Kept only for the certificate.
    pub proved: Option<NullGraph>,
    pub subproblems: u64,
    /// Of the longest try.
    pub seconds: f64,
}

impl Sample {
    pub const UNDRAWN: Self = Self {
        bounds: [f64::NEG_INFINITY, f64::INFINITY],
        status: UNTRIED,
        is_searched: false,
        below: None,
        proved: None,
        subproblems: 0,
        seconds: 0.0,
    };

    fn update(&mut self, later: Self) {
        let [lower, upper] = self.bounds;
        *self = Self {
            bounds: [lower.max(later.bounds[0]), upper.min(later.bounds[1])],
            is_searched: self.is_searched || later.is_searched,
            subproblems: self.subproblems + later.subproblems,
            seconds: self.seconds.max(later.seconds),
            ..later
        };
    }
}

pub(super) struct Trials<'a> {
    pub series: &'a Series<'a>,
    pub objective: &'a Objective,
    pub sampler: &'a Sampler<'a>,
}

/// A null graph that is ready for a search or a solve.
struct Drawn {
    records: Vec<Record>,
    graph: Graph,
    objective: Objective,
    options: Options,
}

impl Trials<'_> {
    /// Gives the first null graphs a quick partition, and the bound that needs no solver.
    pub fn estimate(&self, samples: &mut [Sample]) -> Result<()> {
        let (form, control) = (&self.objective.form, self.series.part(ESTIMATE_SHARE));
        let count = samples.len().min(LEAST_ESTIMATED);
        let each = control.remaining() * self.series.lanes(count) as f64 / count as f64;
        let unit = cost::GUESSED_PACE * cost::search_effort(form.entry_count(), form.node_count());
        let effort = (((each / unit - SETUP_EFFORT) / SLOWDOWN) as u64).clamp(1, QUICK_EFFORT);
        let places = try_collect(0..samples.len().min(MOST_ESTIMATED))?;
        self.each(samples, &places, control, |drawn, control| {
            let (graph, objective) = (&drawn.graph, &drawn.objective);
            let labels = quick_partition(graph, objective, &drawn.options, None, effort, control)?;
            let bound = loose_bound(&objective.form, &singletons(labels.len())?)?;
            Ok(Sample {
                bounds: [
                    objective.form.value(&labels),
                    bound + objective.goal().error,
                ],
                is_searched: !control.stopped(),
                ..Sample::UNDRAWN
            })
        })
    }

    /// As [`Trials::decide`], after a short solve of each null graph if there is time for that.
    pub fn decide_cheapest_first(&self, samples: &mut [Sample], threshold: f64) -> Result<()> {
        let (series, places) = (self.series, try_collect(0..samples.len())?);
        let lanes = series.lanes(places.len()) as f64;
        let seconds = CHEAP_SHARE * series.control.remaining() * lanes / places.len() as f64;
        if samples.iter().all(|sample| sample.seconds < seconds) {
            self.each(samples, &places, series.control, |drawn, control| {
                self.solve(drawn, threshold, control.within(seconds))
            })?;
        }
        // One null graph that is decided tells how long the others will take.
        self.decide(samples, threshold, 0.8 * series.control.remaining())
    }

    /// Goes through the open samples, and again with more time for those that ran out of it. Each
    /// is likely to `need` about so many seconds.
    pub fn decide(&self, samples: &mut [Sample], threshold: f64, mut need: f64) -> Result<()> {
        let (series, total) = (self.series, samples.len());
        while !series.is_over() {
            let open = try_collect((0..total).filter(|&place| samples[place].status == UNTRIED))?;
            if open.is_empty() {
                break;
            }
            let left = AtomicUsize::new(open.len());
            self.each(samples, &open, series.control, |drawn, control| {
                let left = left.fetch_sub(1, Ordering::Relaxed);
                series.show(total - left, total);
                self.solve(
                    drawn,
                    threshold,
                    control.within(series.allowance(left, need)),
                )
            })?;
            need *= 2.0;
        }
        Ok(())
    }

    /// Draws the null graphs at these places, side by side, and takes in what `work` finds.
    fn each(
        &self,
        samples: &mut [Sample],
        places: &[usize],
        control: Control,
        work: impl Fn(Drawn, Control) -> Result<Sample> + Sync,
    ) -> Result<()> {
        let tried = self.series.each(places, control, |place, control| {
            let began = control.elapsed();
            let drawn = self.draw(place, control);
            let named = |cause: &str| format!("null graph {}: {cause}", place + 1);
            let Some(drawn) = drawn.map_err(|error| error.reworded(named))? else {
                return Ok(Sample::UNDRAWN);
            };
            let sample = work(drawn, control)?;
            Ok(Sample {
                seconds: control.elapsed() - began,
                ..sample
            })
        })?;
        let (now, count) = (control.elapsed(), tried.len());
        control.log(|| format!("{now:>8.2} null graphs tried: {count}"));
        (tried.into_iter()).for_each(|(place, sample)| samples[place].update(sample));
        Ok(())
    }

    fn draw(&self, place: usize, control: Control) -> Result<Option<Drawn>> {
        let Some(records) = self.sampler.draw(place, control)? else {
            return Ok(None);
        };
        let (model, node_count) = (&self.objective.model, self.series.graph.node_count());
        let edges = records.iter().map(|&([i, j], weight)| (i, j, weight));
        let kind = model.quality.kind();
        let mut graph = Graph::from_edges(node_count, edges, kind == Kind::Directed)?;
        if kind == Kind::Bipartite {
            graph.set_sides(try_collect(model.sides.iter().copied())?)?;
        }
        let options = Options {
            gap: 0.0,
            ..self.series.options.clone()
        };
        Ok(Some(Drawn {
            objective: Objective::new(&graph, &options)?,
            records,
            graph,
            options,
        }))
    }

    fn solve(&self, drawn: Drawn, threshold: f64, control: Control) -> Result<Sample> {
        let (graph, options, records) = (&drawn.graph, &drawn.options, &drawn.records);
        let target = &StoppingTarget::either_side(threshold);
        let (solution, proof) =
            solve_for_proof(graph, &drawn.objective, options, None, target, control)?;
        let is_below = solution.upper_bound < threshold;
        let mut proved = None;
        if let Some(proof) = self.series.keep_proof(proof.filter(|_| is_below)) {
            let has_weights = records.iter().any(|record| record.1 != 1.0);
            let weights = has_weights.then(|| try_collect(records.iter().map(|record| record.1)));
            self.series
                .keep((1 + usize::from(has_weights)) * size_of::<f64>() * records.len());
            proved = Some(NullGraph {
                edges: try_collect(records.iter().map(|record| record.0))?,
                weights: weights.transpose()?,
                proof,
            });
        }
        Ok(Sample {
            bounds: [solution.best.modularity, solution.upper_bound],
            status: match solution.status {
                Status::Interrupted => UNTRIED,
                status => status,
            },
            is_searched: !self.series.control.stopped(),
            below: is_below.then(|| fingerprint(records)),
            subproblems: solution.subproblems,
            seconds: 0.0,
            proved,
        })
    }
}

/// A hash that equal graphs share. The records are in rising order.
fn fingerprint(records: &[Record]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for same in records.chunk_by(|a, b| a.0 == b.0) {
        let weight = accurate_sum(same.iter().map(|record| record.1));
        (same[0].0, weight.to_bits()).hash(&mut hasher);
    }
    hasher.finish()
}
