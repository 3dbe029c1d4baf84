//! Each source on its own, against enumeration and the exact checker.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::burer_monteiro::BurerMonteiroSource;
use super::flow::FlowSource;
use super::instance::Instance;
use super::source::{Plan, Situation, Source};
use crate::branch_and_cut::Rules;
use crate::certificate::{Certificate, check, unwatched};
use crate::error::Result;
use crate::flow::FirstLengths;
use crate::graph::Graph;
use crate::labels::singletons;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::{Control, Random, supervise};
use crate::solution::Score;

const OBJECTIVES: [&[(&str, &str)]; 8] = [
    &[],
    &[("directed", "true")],
    &[("bipartite", "true")],
    &[("signed", "true")],
    &[("signed_weighting", "rubinov-sporns"), ("directed", "true")],
    &[("objective_matrix", "true")],
    &[("cpm", "true")],
    &[("max_communities", "3")],
];

fn random_case(seed: u64, node_count: u32) -> (Graph, Options) {
    let random = &mut Random::seed_from_u64(seed);
    let mut options = Options::default();
    for (name, value) in OBJECTIVES[seed as usize % OBJECTIVES.len()] {
        options.set(name, value).unwrap();
    }
    if !options.objective_matrix {
        options.resolution = [0.0, 0.3, 1.0, 1.0, 2.5, 1e4][random.random_range(0..6)];
    }
    let signed = options.signed || options.objective_matrix || options.signed_weighting != "gomez";
    let (spread, unit) = [(0.0, 1.0), (1.0, 1e-30), (12.0, 1e40)][random.random_range(0..3)];
    // The Potts model's resolution is in the units of the weights.
    let unit = if options.cpm { 1.0 } else { unit };
    let edge = |number| {
        let [mut a, mut b] = [(); 2].map(|()| random.random_range(0..node_count));
        if options.bipartite {
            (a, b) = (a / 2 * 2, (b % (node_count / 2)) * 2 + 1);
        }
        let sign = if signed && number > 0 && random.random_bool(0.35) {
            -1.0
        } else {
            1.0
        };
        let size = unit * 10f64.powf(spread * random.random::<f64>());
        // The first weight cannot be cancelled.
        (a, b, sign * size * if number == 0 { 1.5 } else { 1.0 })
    };
    let edges: Vec<_> = (0..2 * node_count).map(edge).collect();
    (
        Graph::from_edges(node_count as usize, edges, false).unwrap(),
        options,
    )
}

/// The best value of the partitions that begin with these labels.
fn optimum(objective: &Objective, cap: u32, labels: &mut Vec<u32>) -> f64 {
    if labels.len() == objective.form.node_count() {
        return objective.form.value(labels);
    }
    let fresh = labels.iter().max().map_or(0, |label| label + 1);
    (0..=fresh.min(cap - 1)).fold(f64::NEG_INFINITY, |best, label| {
        labels.push(label);
        let value = optimum(objective, cap, labels);
        labels.pop();
        best.max(value)
    })
}

type Start = for<'a> fn(Instance<'a>) -> Result<Box<dyn Source + 'a>>;

const PATHS: Start = |instance| Ok(Box::new(FlowSource::new(instance, instance.names)?));
const PATHS_WITHIN: Start = |instance| {
    let labels: Vec<u32> = instance.names.iter().map(|node| node / 4).collect();
    let paths = FlowSource::with_first_lengths(instance, &labels, FirstLengths::WithinCommunities)?;
    Ok(Box::new(paths))
};
const LOW_RANK: Start = |instance| Ok(Box::new(BurerMonteiroSource::new(instance)?));

/// The bound after some steps with this budget, in the form's units, which the checker has accepted.
fn checked_bound(
    start: Start,
    case: &(Graph, Options),
    steps: usize,
    budget: f64,
    control: Control,
) -> Result<f64> {
    let (graph, options) = case;
    let objective = Objective::new(graph, options)?;
    let names = singletons(graph.node_count())?;
    let mut source = start(Instance {
        form: &objective.form,
        names: &names,
        groups: &names,
        floor: f64::NEG_INFINITY,
        warm_start: None,
        rules: Rules {
            cap: options.cap(names.len()),
            cuts: true,
            keep_proof: true,
            seed: 1,
            step: 0.0,
            tolerance: 0.0,
        },
        bytes: 1e9,
    })?;
    let together = vec![0; names.len()];
    for _ in 0..steps {
        let situation = Situation {
            labels: &together,
            value: objective.form.value(&together),
            bound: f64::INFINITY,
            budget,
        };
        if let Plan::Work(..) = source.plan(situation, control)? {
            source.work(control)?;
        }
    }
    if source.bound() < f64::INFINITY {
        let (score, bound) = (
            Score::new(&objective, &together)?,
            objective.user_bound(source.bound()),
        );
        let proof = Arc::new(source.proof()?.scaled(objective.exponent));
        let bytes =
            Certificate::new(graph, &objective, options, &score, bound, proof)?.to_bytes()?;
        let certificate = Certificate::from_bytes(&bytes)?;
        unwatched(control, |meter| check(graph, &certificate, meter))?;
    }
    Ok(source.bound())
}

/// Returns the shares of the cases that had a bound, and that had one within 5% of B's mass.
fn hold_against_enumeration(start: Start, steps: usize) -> [f64; 2] {
    const CASES: u64 = 2400;
    let options = Options {
        threads: 1,
        time_limit: f64::INFINITY,
        ..Options::default()
    };
    let counts = supervise(&options, None, |control| {
        let mut counts = [0; 2];
        for seed in 0..CASES {
            let case = random_case(seed, 3 + (seed / 8 % 5) as u32);
            let Ok(objective) = Objective::new(&case.0, &case.1) else {
                continue;
            };
            let bound = checked_bound(start, &case, steps, f64::INFINITY, control);
            let bound = bound.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            let best = optimum(
                &objective,
                case.1.cap(case.0.node_count()) as u32,
                &mut Vec::new(),
            );
            assert!(bound >= best, "seed {seed}: {bound} < {best}");
            counts[0] += u32::from(bound.is_finite());
            counts[1] += u32::from(bound < best + 0.05 * objective.form.mass());
        }
        Ok(counts)
    });
    counts.unwrap().map(|count| f64::from(count) / CASES as f64)
}

#[test]
fn paths_bound_every_partition() {
    // At resolution 0, or with only loops, there is nothing to send.
    let [bounded, close] = hold_against_enumeration(PATHS, 12);
    assert!(bounded > 0.75 && close > 0.6, "{bounded} {close}");
}

/// The longer runs go on with all links, and the shorter ones end near the change.
#[test]
fn paths_that_begin_within_communities_bound_every_partition() {
    let [_, early] = hold_against_enumeration(PATHS_WITHIN, 9);
    let [bounded, late] = hold_against_enumeration(PATHS_WITHIN, 40);
    assert!(
        bounded > 0.75 && late > early + 0.05,
        "{bounded} {early} {late}"
    );
}

#[test]
fn the_thin_factor_bounds_every_partition() {
    let [bounded, close] = hold_against_enumeration(LOW_RANK, 3);
    assert!(bounded > 0.95 && close > 0.9, "{bounded} {close}");
}

/// With little time, paths put several senders on a tree. Above a tile, the factor has several.
#[test]
fn larger_graphs_get_bounds_that_the_checker_accepts() {
    let options = Options {
        threads: 3,
        time_limit: f64::INFINITY,
        ..Options::default()
    };
    let outcome = supervise(&options, None, |control| {
        for seed in 0..2 * OBJECTIVES.len() as u64 {
            let case = random_case(seed, 420);
            let objective = Objective::new(&case.0, &case.1)?;
            let alone = objective.form.value(&singletons(420)?);
            let bounds = [
                checked_bound(PATHS, &case, 5, f64::INFINITY, control)?,
                checked_bound(PATHS, &case, 5, 1e-3, control)?,
                checked_bound(LOW_RANK, &case, 3, f64::INFINITY, control)?,
            ];
            assert!(bounds[2].is_finite() && (bounds[1].is_finite() || case.1.resolution == 0.0));
            assert!(case.1.max_communities == 3 || bounds.iter().all(|&bound| bound >= alone));
        }
        Ok(())
    });
    outcome.unwrap();
}
