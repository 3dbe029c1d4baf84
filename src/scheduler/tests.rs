//! Each source on its own, against enumeration and the exact checker.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::branch_and_cut::BranchAndCutSource;
use super::flow::FlowSource;
use super::instance::Instance;
use super::source::{Plan, Situation, Source};
use crate::branch_and_cut::Rules;
use crate::certificate::format::{Block, Next, Proof};
use crate::certificate::{Certificate, check, unwatched};
use crate::error::Result;
use crate::flow::FirstLengths;
use crate::graph::Graph;
use crate::labels::{renumbered, singletons};
use crate::objective::Objective;
use crate::options::Options;
use crate::run::{Control, Random, Status, supervise};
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
        return match objective.allows(labels).unwrap() {
            true => objective.form.value(labels),
            false => f64::NEG_INFINITY,
        };
    }
    let fresh = labels.iter().max().map_or(0, |label| label + 1);
    (0..=fresh.min(cap - 1)).fold(f64::NEG_INFINITY, |best, label| {
        labels.push(label);
        let value = optimum(objective, cap, labels);
        labels.pop();
        best.max(value)
    })
}

type Start = for<'a> fn(Instance<'a>, &[u32], Control) -> Result<Box<dyn Source + 'a>>;

const PATHS: Start = |instance, _, _| Ok(Box::new(FlowSource::new(instance, instance.names)?));
const PATHS_WITHIN: Start = |instance, _, _| {
    let labels: Vec<u32> = instance.names.iter().map(|node| node / 4).collect();
    let paths = FlowSource::with_first_lengths(instance, &labels, FirstLengths::WithinCommunities)?;
    Ok(Box::new(paths))
};
/// Every root begins with the Burer–Monteiro method, under the rules below.
const LOW_RANK: Start = |instance, labels, control| {
    Ok(Box::new(BranchAndCutSource::new(
        instance, labels, control,
    )?))
};

/// The bound after some steps with this budget, in the form's units, which the checker has accepted.
fn checked_bound(
    start: Start,
    case: &(Graph, Options),
    steps: usize,
    budget: f64,
    control: Control,
) -> Result<f64> {
    let together = vec![0; case.0.node_count()];
    Ok(checked_run(start, case, &together, steps, budget, control)?.0)
}

/// Runs a source from this incumbent, and also gives the bound's proof if there is one.
fn checked_run(
    start: Start,
    case: &(Graph, Options),
    labels: &[u32],
    steps: usize,
    budget: f64,
    control: Control,
) -> Result<(f64, Arc<Proof>)> {
    let (graph, options) = case;
    let objective = Objective::constrained(graph, options)?;
    let names = singletons(graph.node_count())?;
    let mut source = start(
        Instance {
            form: &objective.form,
            names: &names,
            groups: &names,
            floor: f64::NEG_INFINITY,
            warm_start: None,
            earlier: None,
            part: options.part,
            rules: Rules {
                cap: options.cap(names.len()),
                cuts: true,
                keep_proof: true,
                seed: 1,
                step: 0.0,
                tolerance: 1e-9 * objective.form.mass(),
                low_rank_rows: 2,
                bytes: 1e9,
            },
        },
        labels,
        control,
    )?;
    for _ in 0..steps {
        let situation = Situation {
            labels,
            value: objective.form.value(labels),
            budget,
        };
        if let Plan::Work(..) = source.plan(situation, control)? {
            source.work(control)?;
        }
    }
    let proof = Arc::new(source.proof()?.scaled(objective.exponent));
    if source.bound() < f64::INFINITY {
        let (score, bound) = (
            Score::new(&objective, labels)?,
            objective.user_bound(source.bound()),
        );
        let bytes = Certificate::new(graph, &objective, options, &score, bound, proof.clone())?
            .to_bytes()?;
        let certificate = Certificate::from_bytes(&bytes)?;
        unwatched(control, |meter| check(graph, &certificate, meter))?;
    }
    Ok((source.bound(), proof))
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
fn the_low_rank_method_bounds_every_partition() {
    let [bounded, close] = hold_against_enumeration(LOW_RANK, 2);
    assert!(bounded > 0.95 && close > 0.9, "{bounded} {close}");
}

fn on_threads(threads: u64, work: impl FnOnce(Control) -> Result<()> + Send) {
    let options = Options {
        threads,
        time_limit: f64::INFINITY,
        ..Options::default()
    };
    supervise(&options, None, work).unwrap();
}

/// A bound below the optimum without the constraints shows that they were used.
#[test]
fn the_low_rank_method_uses_layers_and_pairs_that_are_apart() {
    on_threads(1, |control| {
        let (mut close, mut below_free) = (0, 0);
        for seed in 0..160 {
            let (mut graph, mut options) =
                random_case(8 * seed + seed % 4, if seed % 3 == 0 { 4 } else { 7 });
            if seed % 3 == 0 {
                let layers: Vec<[u32; 2]> = (0..8).map(|edge| [edge % 2; 2]).collect();
                graph = graph.with_layers(&["a", "b"], &layers, &[], &options)?;
            }
            let (count, free) = (graph.node_count() as u32, Objective::new(&graph, &options)?);
            options.keep_apart((1..count).step_by(2).map(|node| (node - 1, node)));
            let objective = Objective::constrained(&graph, &options)?;
            let alone = singletons(count as usize)?;
            let bound = checked_run(
                LOW_RANK,
                &(graph, options),
                &alone,
                3,
                f64::INFINITY,
                control,
            )?
            .0;
            let best = optimum(&objective, count, &mut Vec::new());
            assert!(bound >= best, "seed {seed}: {bound} < {best}");
            close += u32::from(bound < best + 0.05 * objective.form.mass());
            below_free += u32::from(bound < optimum(&free, count, &mut Vec::new()));
        }
        assert!(close > 140 && below_free > 30, "{close} {below_free}");
        Ok(())
    });
}

/// The run goes through fixing and contraction, and ends in ADMM's hands or at a leaf of its own.
#[test]
fn a_low_rank_root_goes_on_to_the_optimum_that_admm_proves() {
    on_threads(2, |control| {
        let mut fixed_first = 0;
        for seed in 0..2 * OBJECTIVES.len() as u64 {
            let case = random_case(seed, 30);
            let best = crate::solve::solve(&case.0, &case.1, None, None)?;
            assert_eq!(best.status, Status::Optimal);
            let labels = renumbered(&best.best.membership)?.0;
            let (bound, proof) =
                checked_run(LOW_RANK, &case, &labels, 200, f64::INFINITY, control)?;
            let form = Objective::new(&case.0, &case.1)?.form;
            let gap = (bound - form.value(&labels)) / form.mass();
            assert!((0.0..1e-8).contains(&gap), "seed {seed}: {gap}");
            let fixes = |block: &Block| matches!(block.steps[0].next, Next::Fix { .. });
            fixed_first += u32::from(proof.blocks.iter().any(fixes));
        }
        assert!(fixed_first >= 6, "{fixed_first}");
        Ok(())
    });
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
                checked_bound(LOW_RANK, &case, 2, f64::INFINITY, control)?,
            ];
            assert!(bounds[2].is_finite() && (bounds[1].is_finite() || case.1.resolution == 0.0));
            assert!(case.1.max_communities == 3 || bounds.iter().all(|&bound| bound >= alone));
        }
        Ok(())
    });
    outcome.unwrap();
}
