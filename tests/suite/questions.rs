//! Profiles, margins, significance and thresholds, against enumeration and published figures.

use std::ops::ControlFlow;

use modsdp::{
    Certificate, ErrorKind, Graph, Margin, Margins, Options, Profile, Solution, Status, margins,
    profile, score, significance, solve, verify,
};
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::Value;

use crate::certificates_random::{optimum, random_problem};
use crate::common::{Random, options, planted_graph, random, random_graph, shared};
use crate::constraints::{Demands, each_partition};
use crate::solve::assert_sound;

/// What enumeration in floating point may be off by.
const ROUNDING: f64 = 1e-11;

fn with(options: &Options, name: &str, value: impl ToString) -> Options {
    options
        .clone()
        .set(name, &value.to_string())
        .unwrap()
        .clone()
}

/// Any objective, the constant Potts model included. Most graphs are small, to be quick.
fn problem(seed: u64) -> (Graph, Options, Random) {
    let mut random = random(seed);
    let node_count = random.random_range(2..=if seed.is_multiple_of(8) { 9 } else { 7 });
    let (graph, options) = match seed % 5 {
        0 => {
            let words = [
                "--cpm --resolution 0.25",
                "--cpm --directed --resolution 0.3",
            ];
            let words = words.choose(&mut random).unwrap();
            (random_graph(&mut random, node_count), options(words))
        }
        _ => random_problem(&mut random, node_count),
    };
    let options = with(&options, "threads", 1 + u64::from(seed.is_multiple_of(7)));
    (graph, options, random)
}

fn is_matrix(options: &Options) -> bool {
    options.get("objective_matrix").unwrap() == "true"
}

/// Every partition within the cap, with its value.
fn all_partitions(graph: &Graph, options: &Options) -> Vec<(Vec<u32>, f64)> {
    let n = graph.node_count();
    let value = |i: usize, j: usize| {
        let labels: Vec<_> = (0..n).map(|k| if k == i { j } else { k } as u32).collect();
        score(graph, &labels, options).unwrap().modularity
    };
    let alone = value(0, 0);
    let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
    let gains: Vec<_> = pairs.map(|(i, j)| (i, j, value(i, j) - alone)).collect();
    let cap = options.get("max_communities").unwrap().parse();
    let mut all = Vec::new();
    each_partition(&mut Vec::new(), n, cap.unwrap_or(n as u32), &mut |labels| {
        let joined = gains.iter().filter(|gain| labels[gain.0] == labels[gain.1]);
        all.push((
            labels.to_vec(),
            alone + joined.map(|gain| gain.2).sum::<f64>(),
        ));
    });
    all
}

fn highest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, f64::max)
}

fn findings(graph: &Graph, solution: &Solution) -> String {
    assert_sound(graph, solution).findings.join("\n")
}

/// Returns the most by which the profile falls short of the optimum.
fn assert_profile(graph: &Graph, options: &Options, demands: &Demands, found: &Profile) -> f64 {
    let [at_zero, at_one] =
        [0, 1].map(|at| all_partitions(graph, &with(options, "resolution", at)));
    let allowed = at_zero
        .iter()
        .zip(&at_one)
        .filter(|both| demands.are_met_by(&both.0.0));
    let lines: Vec<_> = allowed
        .map(|(zero, one)| (&zero.0, zero.1, zero.1 - one.1))
        .collect();
    let mut shortfall = 0f64;
    for piece in &found.pieces {
        let own = lines
            .iter()
            .find(|line| *line.0 == piece.membership)
            .unwrap();
        assert!(piece.from < piece.to);
        for (end, at) in [piece.from, piece.to].into_iter().enumerate() {
            let (best, value) = (
                highest(lines.iter().map(|line| line.1 - at * line.2)),
                own.1 - at * own.2,
            );
            assert!((piece.modularity[end] - value).abs() < ROUNDING);
            assert!(piece.upper_bound[end] > best - ROUNDING);
            shortfall = shortfall.max(best - value);
        }
    }
    assert!(found.pieces.windows(2).all(|two| two[0].to == two[1].from));
    assert!(shortfall <= found.shortfall + ROUNDING);
    assert!(findings(graph, &found.solution).contains("at every resolution"));
    shortfall
}

#[test]
fn a_profile_is_the_envelope_of_all_partitions() {
    let (mut exact, mut conflicts) = (0, 0);
    for seed in 0..2000 {
        let (graph, options, mut random) = problem(seed);
        let (low, high) = *[(0.0, 3.0), (0.25, 2.0), (0.1, 1.0), (1.0, 8.0)]
            .choose(&mut random)
            .unwrap();
        let n = graph.node_count();
        let demands = match seed % 6 {
            0 => Demands::random(&mut random, n),
            _ => Demands::none(n),
        };
        let found = match profile(&graph, &demands.added_to(&options, n), low..=high, None) {
            Ok(found) => found,
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                assert!(
                    !all_partitions(&graph, &options)
                        .iter()
                        .any(|one| demands.are_met_by(&one.0))
                );
                conflicts += 1;
                continue;
            }
            Err(error) => {
                assert!(is_matrix(&options), "seed {seed}: {error}");
                continue;
            }
        };
        assert_eq!(found.status, Status::Optimal, "seed {seed}");
        assert_eq!(
            (found.pieces[0].from, found.pieces.last().unwrap().to),
            (low, high)
        );
        assert_profile(&graph, &options, &demands, &found);
        assert!(
            found.shortfall < 1.01e-9,
            "seed {seed}: {}",
            found.shortfall
        );
        exact += u32::from(found.shortfall == 0.0);
    }
    assert!(exact > 500 && conflicts > 50, "{exact} {conflicts}");
}

/// Returns the widest distance between a margin's bounds, of those that may be below `within`.
fn assert_margins(graph: &Graph, options: &Options, found: &Margins, within: f64) -> f64 {
    let (all, best) = (all_partitions(graph, options), &found.solution.best);
    let unit = optimum(graph, options).1 * 1e12;
    let joins = |labels: &[u32], margin: &Margin| {
        labels[margin.node as usize] == labels[margin.anchor as usize]
    };
    let mut widest = 0f64;
    let mut check = |margin: &Margin, is_rival: &dyn Fn(&[u32]) -> bool| {
        let rivals = || all.iter().filter(|one| is_rival(&one.0));
        let truth = best.modularity - highest(rivals().map(|one| one.1));
        assert!(
            margin.lower <= truth + ROUNDING * unit,
            "{margin:?} {truth}"
        );
        let shown = found.rival(margin).unwrap();
        let loss = best.modularity - rivals().find(|one| one.0 == shown).unwrap().1;
        assert!(loss <= margin.upper + ROUNDING * unit, "{margin:?} {loss}");
        if margin.lower <= within {
            widest = widest.max((margin.upper - margin.lower) / unit);
        }
    };
    for margin in found.nodes.iter().chain(&found.joins) {
        check(margin, &|labels| {
            joins(labels, margin) != joins(&best.membership, margin)
        });
    }
    check(found.runner_up.as_ref().unwrap(), &|labels| {
        labels != best.membership
    });
    let count = best.community_count;
    assert_eq!(found.nodes.len(), graph.node_count() - count);
    assert_eq!(found.joins.len(), count * (count - 1) / 2);
    assert_eq!(
        findings(graph, &found.solution).contains("unique"),
        found.is_unique()
    );
    widest
}

#[test]
fn margins_are_those_of_enumeration() {
    let mut ties = 0;
    for seed in 0..2000 {
        let (graph, options, _) = problem(seed);
        let within = [f64::INFINITY, 0.05, f64::INFINITY, 0.0][seed as usize % 4];
        let found = margins(&graph, &with(&options, "within", within), None);
        if options.get("max_communities").unwrap() == "1" {
            assert_eq!(found.unwrap_err().kind(), ErrorKind::InvalidOption);
            continue;
        }
        let found = found.unwrap();
        assert_eq!(found.status, Status::Optimal, "seed {seed}");
        let widest = assert_margins(&graph, &options, &found, within);
        assert!(widest <= 2.01e-9, "seed {seed}: {widest}");
        ties += u32::from(found.runner_up.unwrap().upper == 0.0);
    }
    assert!(ties > 100, "{ties}");
}

fn plain_problem(seed: u64) -> (Graph, Options) {
    let random = &mut random(seed);
    let n = random.random_range(4..=8);
    let words = [
        "",
        "--directed",
        "--bipartite",
        "--cpm --resolution 0.5",
        "--max-communities 2 --resolution 0.7",
    ];
    let words = words[seed as usize % words.len()];
    let allowed = |&(i, j): &(u32, u32)| match words {
        "--directed" => i != j,
        "--bipartite" => i < n / 2 && j >= n / 2,
        _ => i < j,
    };
    let pairs = (0..n)
        .flat_map(|i| (0..n).map(move |j| (i, j)))
        .filter(allowed);
    let edges = pairs.filter(|&pair| pair == (0, n - 1) || random.random_bool(0.4));
    let mut graph = Graph::from_edges(n as usize, edges.map(|(i, j)| (i, j, 1.0)), false).unwrap();
    graph
        .set_sides((0..n).map(|node| node >= n / 2).collect())
        .unwrap();
    (
        graph,
        options(&format!("{words} --seed {seed} --threads 1")),
    )
}

#[test]
fn null_graphs_are_counted_as_enumeration_counts_them() {
    const SAMPLES: usize = 4;
    let mut smallest = 0;
    for seed in 0..1000 {
        let (graph, options) = plain_problem(seed);
        let found = significance(&graph, &with(&options, "samples", SAMPLES), None).unwrap();
        let observed = found.solution.best.modularity;
        assert_eq!(found.status, Status::Optimal, "seed {seed}");
        assert!((observed - optimum(&graph, &options).0).abs() < 1e-9);
        let reaching = found
            .nulls
            .iter()
            .filter(|null| null[0] > observed - ROUNDING)
            .count();
        assert_eq!(
            found.p_value,
            (1 + reaching) as f64 / (1 + SAMPLES) as f64,
            "seed {seed}"
        );
        assert!(found.least_p_value == found.p_value || !found.solution.exact);
        assert!(findings(&graph, &found.solution).ends_with(&format!("p <= {}/5", 1 + reaching)));

        let bytes = found.solution.certificate.unwrap().to_bytes().unwrap();
        let file: Value = serde_json::from_slice(&bytes).unwrap();
        let stated = file["question"]["significance"]["below"]
            .as_array()
            .unwrap();
        let below = found.nulls.iter().filter(|null| null[1] < observed);
        assert_eq!(stated.len(), SAMPLES - reaching);
        for (null, bounds) in stated.iter().zip(below) {
            let edges: Vec<(u32, u32)> = serde_json::from_value(null["edges"].clone()).unwrap();
            let n = graph.node_count();
            let mut null =
                Graph::from_edges(n, edges.iter().map(|&(i, j)| (i, j, 1.0)), false).unwrap();
            null.set_sides((0..n).map(|node| node >= n / 2).collect())
                .unwrap();
            let best = optimum(&null, &options).0;
            assert!(
                bounds[0] - ROUNDING < best && best < bounds[1] + ROUNDING,
                "seed {seed}"
            );
        }
        smallest += u32::from(reaching == 0);
    }
    // These graphs follow the null model, so at most a fifth may get p = 1/5.
    assert!((20..200).contains(&smallest), "{smallest}");
}

#[test]
fn a_threshold_is_decided_as_enumeration_decides_it() {
    let mut early = [0, 0];
    for seed in 0..2000 {
        let (graph, options, mut random) = problem(seed);
        let (best, rounding) = optimum(&graph, &options);
        let offset = *[-0.1, -1e-4, 0.0, 1e-4, 0.01, 0.1]
            .choose(&mut random)
            .unwrap();
        let threshold = best + offset * rounding * 1e12;
        let options = with(
            &with(&options, "threshold", threshold),
            "cuts",
            seed % 3 > 0,
        );
        let solution = solve(&graph, &options, None, None).unwrap();
        assert_sound(&graph, &solution);
        assert!(solution.upper_bound >= best - rounding, "seed {seed}");
        match solution.status {
            Status::AboveThreshold => assert!(solution.best.modularity >= threshold),
            Status::BelowThreshold => assert!(solution.upper_bound < threshold),
            status => assert_eq!(status, Status::Optimal, "seed {seed}"),
        }
        early[0] += u32::from(solution.status == Status::AboveThreshold);
        early[1] += u32::from(solution.status == Status::BelowThreshold);
    }
    assert!(early.iter().all(|&count| count > 30), "{early:?}");
}

#[test]
fn a_threshold_prunes_the_tree() {
    let graph = planted_graph(&mut random(1), 8, 10.0);
    let options = options("--cuts false --threads 1");
    let whole = solve(&graph, &options, None, None).unwrap();
    let threshold = whole.best.modularity + 0.01;
    let pruned = solve(&graph, &with(&options, "threshold", threshold), None, None).unwrap();
    assert_eq!(pruned.status, Status::BelowThreshold);
    assert!(pruned.subproblems > 1 && 2 * pruned.subproblems < whole.subproblems);
    assert_sound(&graph, &pruned);
}

#[test]
fn with_no_time_every_figure_has_both_bounds() {
    for seed in 0..300 {
        let (graph, options, _) = problem(seed);
        let hurried = with(&options, "time_limit", [0.0, 3e-4, 1e-3][seed as usize % 3]);
        if !is_matrix(&options) {
            let found = profile(&graph, &hurried, 0.1..=3.0, None).unwrap();
            assert_profile(&graph, &options, &Demands::none(graph.node_count()), &found);
        }
        if options.get("max_communities").unwrap() != "1" {
            assert_margins(
                &graph,
                &options,
                &margins(&graph, &hurried, None).unwrap(),
                0.0,
            );
        }
    }
}

#[test]
fn an_interrupt_leaves_a_valid_answer_on_a_large_graph() {
    let graph = planted_graph(&mut random(1), 400, 6.0);
    let options = options("--time-limit inf");
    let stop = || {
        let mut calls = 0;
        move |share: f64| {
            assert!((0.0..=1.0).contains(&share));
            calls += 1;
            if calls > 4 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        }
    };
    let found = profile(&graph, &options, 0.5..=2.0, Some(&mut stop())).unwrap();
    assert!(found.status == Status::Interrupted && found.shortfall > 0.0);
    assert!(findings(&graph, &found.solution).contains("is within"));
    let found = margins(&graph, &options, Some(&mut stop())).unwrap();
    assert!(found.status == Status::Interrupted && !found.is_unique());
    assert!(
        found
            .nodes
            .iter()
            .all(|margin| margin.lower < 0.0 && margin.lower < margin.upper)
    );
    assert!(findings(&graph, &found.solution).contains("0 are positive"));
    let found = significance(&graph, &options, Some(&mut stop())).unwrap();
    assert_eq!(
        (found.status, found.p_value, found.least_p_value),
        (Status::Interrupted, 1.0, 0.001)
    );
    assert!(findings(&graph, &found.solution).ends_with("p <= 1000/1000"));
}

#[test]
fn many_communities_leave_the_runner_up_to_the_partition_s_own_bound() {
    let pairs = (0..250).map(|pair| (2 * pair, 2 * pair + 1, 1.0));
    let graph = Graph::from_edges(500, pairs, false).unwrap();
    let found = margins(&graph, &options("--time-limit 0.2"), None).unwrap();
    assert!(found.joins.is_empty() && !found.is_unique());
    assert!(!findings(&graph, &found.solution).contains("unique"));
}

#[test]
fn what_a_question_cannot_answer_is_refused() {
    let weighted = Graph::from_edges(3, [(0, 1, 2.0), (1, 2, 1.0)], false).unwrap();
    let repeated = Graph::from_edges(3, [(0, 1, 1.0), (1, 0, 1.0), (1, 2, 1.0)], false).unwrap();
    let looped = Graph::from_edges(3, [(0, 1, 1.0), (2, 2, 1.0)], false).unwrap();
    for graph in [&weighted, &repeated, &looped] {
        let error = significance(graph, &options("--null degrees"), None).unwrap_err();
        assert!(error.to_string().contains("option null") && !error.to_string().contains("simple"));
        let simple = significance(graph, &options("--simple --samples 3"), None).unwrap();
        assert_sound(graph, &simple.solution);
    }
    for words in ["--max-size 2", "--threshold 0.1"] {
        let options = options(&format!("--simple {words}"));
        assert_eq!(
            margins(&weighted, &options, None).unwrap_err().kind(),
            ErrorKind::InvalidOption
        );
        assert_eq!(
            significance(&weighted, &options, None).unwrap_err().kind(),
            ErrorKind::InvalidOption
        );
    }
    for (low, high) in [(1.0, 1.0), (2.0, 1.0), (-1.0, 1.0), (0.0, f64::NAN)] {
        let error = profile(&weighted, &Options::default(), low..=high, None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOption);
    }
}

#[test]
fn karate_has_its_known_breakpoints_and_margins() {
    let graph = Graph::read("examples_c/karate.txt", &Options::default()).unwrap();
    let found = profile(&graph, &Options::default(), 0.25..=2.0, None).unwrap();
    let fractions = [
        (10, 39),
        (39, 62),
        (52, 63),
        (104, 121),
        (52, 41),
        (208, 135),
        (104, 55),
        (208, 105),
    ];
    let proved = findings(&graph, &found.solution);
    for (piece, (p, q)) in found.pieces.iter().zip(fractions) {
        assert_eq!(piece.to, f64::from(p) / f64::from(q));
        assert!(proved.contains(&format!(" to {p}/{q},")));
    }
    let counts: Vec<_> = found
        .pieces
        .iter()
        .map(|piece| piece.community_count)
        .collect();
    assert_eq!(
        (counts, found.shortfall),
        (vec![1, 2, 3, 4, 4, 5, 6, 6, 7], 0.0)
    );
    assert_known_margins(&graph, 0.000986, 90);
}

fn assert_known_margins(graph: &Graph, least: f64, firm_percent: usize) {
    let found = margins(graph, &options("--simple"), None).unwrap();
    assert!(found.status == Status::Optimal && found.is_unique());
    assert!((-highest(found.nodes.iter().map(|margin| -margin.lower)) - least).abs() < 5e-7);
    let firm = found.firm(0.01 * found.solution.best.modularity).count();
    assert_eq!(
        (100.0 * firm as f64 / found.nodes.len() as f64).round() as usize,
        firm_percent
    );
    assert_sound(graph, &found.solution);
}

#[test]
fn les_miserables_has_its_known_pieces_and_margins() {
    let Some(path) = shared("networks/lesmis.gml") else {
        return;
    };
    let graph = Graph::read(path, &Options::default()).unwrap();
    let found = profile(&graph, &options("--simple"), 0.25..=2.0, None).unwrap();
    assert_eq!((found.pieces.len(), found.shortfall), (11, 0.0));
    assert_sound(&graph, &found.solution);
    assert_known_margins(&graph, 0.000248, 49);
}

#[test]
fn stored_certificates_of_each_question_still_verify() {
    let graph = Graph::read("tests/fixtures/questions.txt", &Options::default()).unwrap();
    for (name, finding) in [
        ("profile", "exactly optimal"),
        ("margins", "is unique"),
        ("significance", "p <= "),
    ] {
        let certificate =
            Certificate::read(format!("tests/fixtures/version-2-{name}.json")).unwrap();
        assert!(
            verify(&graph, &certificate)
                .unwrap()
                .findings
                .concat()
                .contains(finding)
        );
    }
}
