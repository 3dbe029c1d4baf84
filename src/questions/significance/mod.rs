//! A p-value against graphs with the same degrees.
//!
//! The null graphs are drawn as Besag and Clifford propose: one walk leads from the observed graph
//! to a hub, and one from the hub to each null graph. Under the null model the observed graph is
//! then just one more of them, however short the walks are.

mod rewiring;

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::{RngExt, SeedableRng};

use super::series::{self, Series, UNTRIED, attach, proof_of};
use crate::certificate::ShareCallback;
use crate::certificate::format::{NullGraph, Question, SignificanceClaim};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::message::option;
use crate::objective::{Kind, Objective, Quality, plain_edges};
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, Random, Status};
use crate::solution::Solution;
use crate::solve::{StoppingTarget, solve_within};

/// The most of the time that the observed graph may take. The test needs no proof for it.
const SOLVE_SHARE: f64 = 0.25;
/// Values that are closer than this many rounding errors count as equal.
const TIE_ERRORS: f64 = 4.0;

/// What [`significance`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Significance {
    /// The observed graph's best partition. Its `seconds` and its certificate are those of the
    /// whole call.
    pub solution: Solution,
    /// For each null graph, the best value found and a bound. Its solve ends once both are on one
    /// side of the observed value. They are infinite if there was no time for it.
    pub nulls: Vec<[f64; 2]>,
    /// How many null graphs are proved to have no partition as good as the observed one.
    pub below: usize,
    /// (1 + the number of all other null graphs) / (1 + samples). It is valid whatever the status.
    pub p_value: f64,
    /// No further solving could bring `p_value` below this.
    pub least_p_value: f64,
    /// [`Status::Optimal`] if the partition is, and each null graph is decided. Or else why the
    /// work ended.
    pub status: Status,
}

/// Finds the best partition, and tests its value against as many graphs with the same degrees as
/// option `samples` says. The time limit is for the whole call.
///
/// # Errors
/// As [`solve`](crate::solve), under constraints, and for a graph with weights, repeats or loops.
pub fn significance(
    graph: &Graph,
    options: &Options,
    progress: Option<ShareCallback<'_>>,
) -> Result<Significance> {
    series::run(graph, options, progress, |series| {
        if graph.layers().is_some() {
            return Err(Error::invalid(format!(
                "significance has no null model for a network in layers; test each layer on its own, or solve null networks of your own with {}",
                option("threshold")
            )));
        }
        let objective = Objective::new(graph, options)?;
        let edges = plain_edges(graph, &objective.model)?.ok_or_else(|| refusal(&objective))?;
        let (target, control) = (StoppingTarget::to_the_end(None), series.part(SOLVE_SHARE));
        let observed = solve_within(graph, objective.clone(), options, None, &target, control)?;
        let tie = TIE_ERRORS * objective.goal().error;
        let mut samples = try_filled(Sample::UNDRAWN, options.samples as usize)?;
        let random = &mut Random::seed_from_u64(options.seed);
        if let Some(hub) = rewiring::walk(
            &edges,
            objective.model.quality.kind(),
            random,
            series.control,
        )? {
            let test = Test {
                seeds: try_collect(samples.iter().map(|_| random.random()))?,
                threshold: observed.best.modularity - tie,
                objective: &objective,
                series,
                hub,
            };
            test.decide(&mut samples, observed.seconds)?;
        }
        finish(observed, samples, tie, series)
    })
}

fn refusal(objective: &Objective) -> Error {
    let remedy = match objective.model.quality {
        quality if quality == Quality::Matrix || quality.kind() == Kind::Directed => String::new(),
        _ => format!("{} ignores them; or ", option("simple")),
    };
    Error::invalid(format!(
        "significance has no null model for a graph with weights, repeated edges or loops, nor for a matrix objective; {remedy}solve null graphs of your own with {}",
        option("threshold")
    ))
}

#[derive(Clone)]
struct Sample {
    bounds: [f64; 2],
    status: Status,
    is_below: bool,
    /// Kept only for the certificate.
    proved: Option<NullGraph>,
    subproblems: u64,
}

impl Sample {
    const UNDRAWN: Self = Self {
        bounds: [f64::NEG_INFINITY, f64::INFINITY],
        status: UNTRIED,
        is_below: false,
        proved: None,
        subproblems: 0,
    };
}

struct Test<'a> {
    series: &'a Series<'a>,
    objective: &'a Objective,
    hub: Vec<[u32; 2]>,
    /// One for each sample, so that a second try meets the same graph.
    seeds: Vec<u64>,
    threshold: f64,
}

impl Test<'_> {
    /// Goes through the samples, and again with more time for those that ran out of it.
    fn decide(&self, samples: &mut [Sample], mut need: f64) -> Result<()> {
        let (series, total) = (self.series, samples.len());
        while !series.control.stopped() {
            let open = try_collect((0..total).filter(|&place| samples[place].status == UNTRIED))?;
            if open.is_empty() {
                break;
            }
            need *= 2.0;
            let left = AtomicUsize::new(open.len());
            let tried = series.each(&open, series.control, |&place, control| {
                let left = left.fetch_sub(1, Ordering::Relaxed);
                series.show(total - left, total);
                self.solve(self.seeds[place], series.allowance(left, need), control)
            })?;
            let (now, count) = (series.control.elapsed(), tried.len());
            series
                .control
                .log(|| format!("{now:>8.2} null graphs tried: {count}"));
            for (&place, mut sample) in open.iter().zip(tried) {
                let [lower, upper] = samples[place].bounds;
                sample.bounds = [lower.max(sample.bounds[0]), upper.min(sample.bounds[1])];
                samples[place] = sample;
            }
        }
        Ok(())
    }

    fn solve(&self, seed: u64, seconds: f64, control: Control) -> Result<Sample> {
        let (model, random) = (&self.objective.model, &mut Random::seed_from_u64(seed));
        let Some(edges) = rewiring::walk(&self.hub, model.quality.kind(), random, control)? else {
            return Ok(Sample::UNDRAWN);
        };
        let (node_count, directed) = (
            self.series.graph.node_count(),
            model.quality.kind() == Kind::Directed,
        );
        let mut graph = Graph::from_edges(
            node_count,
            edges.iter().map(|&[i, j]| (i, j, 1.0)),
            directed,
        )?;
        if model.quality.kind() == Kind::Bipartite {
            graph.set_sides(try_collect(model.sides.iter().copied())?)?;
        }
        let options = Options {
            gap: 0.0,
            ..self.series.options.clone()
        };
        let (objective, target) = (
            Objective::new(&graph, &options)?,
            StoppingTarget::either_side(self.threshold),
        );
        let solution = solve_within(
            &graph,
            objective,
            &options,
            None,
            &target,
            control.within(seconds),
        )?;
        let is_below = solution.upper_bound < self.threshold;
        let proof = proof_of(&solution).filter(|_| is_below);
        Ok(Sample {
            bounds: [solution.best.modularity, solution.upper_bound],
            status: solution.status,
            proved: proof.map(|proof| NullGraph { edges, proof }),
            subproblems: solution.subproblems,
            is_below,
        })
    }
}

fn finish(
    mut solution: Solution,
    samples: Vec<Sample>,
    tie: f64,
    series: &Series,
) -> Result<Significance> {
    let p_value = |count: usize| (1 + count) as f64 / (1 + samples.len()) as f64;
    let below = samples.iter().filter(|sample| sample.is_below).count();
    let reach =
        |sample: &&Sample| !sample.is_below && sample.bounds[0] >= solution.upper_bound - tie;
    let least_p_value = p_value(samples.iter().filter(reach).count());
    let (p_value, count) = (p_value(samples.len() - below), samples.len() as u32);
    let status = series.ending(
        samples
            .iter()
            .map(|sample| sample.status)
            .chain([solution.status]),
    );
    let nulls = try_collect(samples.iter().map(|sample| sample.bounds))?;
    solution.subproblems += samples.iter().map(|sample| sample.subproblems).sum::<u64>();
    solution.seconds = series.control.elapsed();
    attach(&mut solution.certificate, || {
        Ok(Question::Significance(SignificanceClaim {
            samples: count,
            below: try_collect(samples.into_iter().filter_map(|sample| sample.proved))?,
        }))
    })?;
    Ok(Significance {
        solution,
        nulls,
        below,
        p_value,
        least_p_value,
        status,
    })
}
