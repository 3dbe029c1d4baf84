//! `solve` under constraints and with prohibitive entries, against enumeration.

use modsdp::{
    ErrorKind, Graph, Options, Solution, Status, dual_bound, round, score, solve, solve_bound,
    solve_range,
};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::certificates::with_forbidden_pair;
use crate::certificates_random::random_problem;
use crate::common::{Random, options, planted_graph, random, random_graph, shared};
use crate::solve::assert_sound;

/// Constraints in the test's own terms.
#[derive(Debug, Default)]
pub struct Demands {
    together: Vec<(u32, u32)>,
    apart: Vec<(u32, u32)>,
    fixed: Vec<(u32, u32)>,
    sizes: (usize, usize),
}

impl Demands {
    pub fn none(n: usize) -> Self {
        Self {
            sizes: (1, n),
            ..Self::default()
        }
    }

    pub fn random(random: &mut Random, n: usize) -> Self {
        let mut pairs = |chance: f64, most: usize, second: usize| -> Vec<(u32, u32)> {
            let count = usize::from(random.random_bool(chance)) * random.random_range(1..=most);
            let pair = |_| {
                (
                    random.random_range(0..n as u32),
                    random.random_range(0..second as u32),
                )
            };
            (0..count).map(pair).collect()
        };
        let (together, mut apart, fixed) = (pairs(0.5, 3, n), pairs(0.6, n, n), pairs(0.3, 4, 3));
        apart.retain(|(i, j)| i != j);
        let least = *[1, 1, 1, 2, 2, 3].choose(random).unwrap();
        let most = [n, least + random.random_range(0..4)][random.random_range(0..2)];
        Self {
            together,
            apart,
            fixed,
            sizes: (least, most),
        }
    }

    pub fn added_to(&self, options: &Options, n: usize) -> Options {
        let mut options = options.clone();
        options
            .keep_together(self.together.clone())
            .keep_apart(self.apart.clone())
            .keep_fixed(self.fixed.clone());
        options.min_size(self.sizes.0 as u64).unwrap();
        if self.sizes.1 != n {
            options.max_size(self.sizes.1 as u64).unwrap();
        }
        options
    }

    pub fn are_met_by(&self, labels: &[u32]) -> bool {
        let joined = |&(i, j): &(u32, u32)| labels[i as usize] == labels[j as usize];
        let size = |label: &u32| labels.iter().filter(|&other| other == label).count();
        self.together.iter().all(joined)
            && !self.apart.iter().any(joined)
            && (self.fixed.iter()).all(|a| {
                self.fixed
                    .iter()
                    .all(|b| joined(&(a.0, b.0)) == (a.1 == b.1))
            })
            && (labels.iter()).all(|label| (self.sizes.0..=self.sizes.1).contains(&size(label)))
    }
}

pub fn each_partition(labels: &mut Vec<u32>, n: usize, cap: u32, visit: &mut impl FnMut(&[u32])) {
    if labels.len() == n {
        return visit(labels);
    }
    for label in 0..cap.min(labels.iter().max().map_or(1, |highest| highest + 2)) {
        labels.push(label);
        each_partition(labels, n, cap, visit);
        labels.pop();
    }
}

/// The best value that the cap and the demands allow.
pub fn optimum(graph: &Graph, options: &Options, demands: &Demands) -> Option<f64> {
    let n = graph.node_count();
    let alone: Vec<u32> = (0..n as u32).collect();
    let value = |labels: &[u32]| score(graph, labels, options).unwrap().modularity;
    let base = value(&alone);
    let gain = |i: usize, j: usize| {
        let mut labels = alone.clone();
        labels[i] = j as u32;
        value(&labels) - base
    };
    let gains: Vec<Vec<f64>> = (0..n)
        .map(|i| (0..i).map(|j| gain(i, j)).collect())
        .collect();
    let cap = options
        .get("max_communities")
        .unwrap()
        .parse()
        .unwrap_or(n as u32);
    let mut best: Option<f64> = None;
    each_partition(&mut Vec::new(), n, cap, &mut |labels| {
        if demands.are_met_by(labels) {
            let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
            let joined = pairs.filter(|&(i, j)| labels[i] == labels[j]);
            let value = base + joined.map(|(i, j)| gains[i][j]).sum::<f64>();
            best = Some(best.map_or(value, |best| best.max(value)));
        }
    });
    best
}

/// Any objective, the constant Potts model included.
pub fn any_problem(random: &mut Random, n: usize) -> (Graph, Options) {
    if random.random_bool(0.8) {
        return random_problem(random, n);
    }
    let words = format!(
        "--cpm --resolution {} --directed {} --max-communities {}",
        [0.0, 0.1, 0.5, 2.0].choose(random).unwrap(),
        random.random_bool(0.3),
        ["2", "3", "inf", "inf"].choose(random).unwrap()
    );
    (random_graph(random, n), options(&words))
}

fn assert_proved(graph: &Graph, solution: &Solution, optimum: f64, allowance: f64, seed: u64) {
    let (found, bound) = (solution.best.modularity, solution.upper_bound);
    assert_eq!(
        solution.status,
        Status::Optimal,
        "seed {seed}: {found} to {bound}, {optimum}"
    );
    assert!(
        (found - optimum).abs() <= allowance,
        "seed {seed}: {found}, not {optimum}"
    );
    assert!(
        (bound - optimum).abs() <= allowance,
        "seed {seed}: bound {bound}, not {optimum}"
    );
    assert!(assert_sound(graph, solution).optimal, "seed {seed}");
}

#[test]
fn every_objective_gets_its_optimum_or_has_no_partition() {
    let (mut conflicts, mut branched) = (0, 0);
    for seed in 0..4000 {
        let random = &mut random(seed);
        let n = random.random_range(2..=9).max(random.random_range(2..=8));
        let (graph, mut free) = any_problem(random, n);
        free.threads(1).unwrap().cuts(seed % 3 > 0);
        let demands = Demands::random(random, n);
        let mut options = demands.added_to(&free, n);
        let outcome = solve(&graph, &options, None, None);
        let Some(optimum) = optimum(&graph, &free, &demands) else {
            assert_eq!(
                outcome.unwrap_err().kind(),
                ErrorKind::Infeasible,
                "seed {seed}"
            );
            conflicts += 1;
            continue;
        };
        let solution = outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let unit = match solution.best.objective.as_str() {
            "matrix" => 2.0 * graph.edges().map(|edge| edge.2.abs()).sum::<f64>(),
            _ => 1.0,
        };
        assert!(demands.are_met_by(&solution.best.membership), "seed {seed}");
        assert_proved(&graph, &solution, optimum, 1.001e-9 * unit, seed);
        branched += u32::from(solution.subproblems >= 3);

        let hurried = solve(&graph, options.time_limit(0.0).unwrap(), None, None).unwrap();
        assert!(demands.are_met_by(&hurried.best.membership), "seed {seed}");
        assert!(
            assert_sound(&graph, &hurried).upper_bound >= optimum - 1e-12 * unit,
            "seed {seed}"
        );
    }
    assert!(
        (500..2500).contains(&conflicts) && branched > 50,
        "{conflicts} {branched}"
    );
}

#[test]
fn a_range_of_caps_keeps_the_constraints() {
    for seed in 0..150 {
        let random = &mut random(seed);
        let (graph, demands) = (random_graph(random, 8), Demands::random(random, 8));
        let best = |cap| {
            optimum(
                &graph,
                &options(&format!("--max-communities {cap}")),
                &demands,
            )
        };
        match solve_range(
            &graph,
            &demands.added_to(&options("--threads 1"), 8),
            3..=5,
            None,
        ) {
            Err(error) => assert_eq!((error.kind(), best(3)), (ErrorKind::Infeasible, None)),
            Ok(solutions) => {
                for (cap, solution) in (3..).zip(&solutions) {
                    assert_proved(&graph, solution, best(cap).unwrap(), 1.001e-9, seed);
                }
            }
        }
    }
}

fn ring(n: u32) -> Graph {
    Graph::from_edges(n as usize, (0..n).map(|i| (i, (i + 1) % n, 1.0)), false).unwrap()
}

#[test]
fn a_conflict_is_named() {
    let refusal = |n: u32, options: &Options| {
        let error = solve(&ring(n), options, None, None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Infeasible);
        error
            .to_string()
            .strip_prefix("no partition meets the constraints: ")
            .unwrap()
            .to_string()
    };
    let with = options;
    assert_eq!(
        refusal(
            9,
            with("")
                .keep_together([(1, 2), (3, 2), (3, 4), (4, 5)])
                .keep_apart([(1, 4)])
        ),
        r#""1" and "4" must be apart, but stay together through "2" and "3""#
    );
    assert_eq!(
        refusal(9, with("").keep_apart([(3, 3)])),
        r#""3" must be apart from itself"#
    );
    assert_eq!(
        refusal(9, with("").keep_fixed([(3, 0), (3, 1)])),
        r#""3" is fixed in two communities"#
    );
    assert_eq!(
        refusal(9, with("--max-size 2").keep_fixed([(1, 7), (2, 7), (5, 7)])),
        r#"the 3 nodes "1", "2" and "5" stay together, and option max_size is 2"#
    );
    assert_eq!(
        refusal(13, &with("--min-size 5 --max-size 6")),
        "13 nodes do not split into communities of 5 to 6 nodes"
    );
    // A triangle hides among thousands of pairs that two communities can keep apart.
    let chain = (0..2999).map(|i| (i, i + 1));
    assert_eq!(
        refusal(
            3000,
            with("--max-communities 2")
                .keep_apart(chain)
                .keep_apart([(1500, 1502)])
        ),
        r#"those on "1500", "1501" and "1502" cannot all hold with at most 2 communities"#
    );
    // Pairs cannot fill communities of an odd size.
    let pairs = (0..50).map(|i| (2 * i, 2 * i + 1));
    assert!(
        refusal(100, with("--min-size 5 --max-size 5").keep_together(pairs))
            .ends_with("communities of 5 nodes")
    );
}

#[test]
fn other_calls_refuse_what_they_cannot_honour() {
    let (graph, halves) = (ring(6), [0, 0, 0, 1, 1, 1]);
    let bound = solve_bound(&graph, &options(""), None).unwrap();
    for options in [&options("--max-size 2"), options("").keep_apart([(0, 1)])] {
        let refusals = [
            solve_bound(&graph, options, None).unwrap_err(),
            round(&bound, options, None).unwrap_err(),
            dual_bound(&graph, options, bound.dual()).unwrap_err(),
        ];
        assert!(
            refusals
                .iter()
                .all(|error| error.to_string().contains("cannot honour"))
        );
        let breaches = [
            score(&graph, &halves, options).unwrap_err(),
            solve(&graph, options, Some(&halves), None).unwrap_err(),
        ];
        assert!(
            breaches
                .iter()
                .all(|error| error.to_string().contains("breaks a constraint: \"0\""))
        );
    }
    let unknown = solve(&graph, options("").keep_together([(0, 6)]), None, None).unwrap_err();
    assert!(unknown.to_string().contains("names node 6"));
}

/// Backtracking alone is lost in so many pairs, and the communities show the way.
#[test]
fn a_planted_colouring_is_found() {
    let random = &mut random(1);
    let graph = planted_graph(random, 150, 2.0);
    let pairs = (0..3000).map(|_| (random.random_range(0..600), random.random_range(0..600)));
    let apart: Vec<(u32, u32)> = pairs.filter(|(i, j)| i / 150 != j / 150).collect();
    let mut options = options("--max-communities 4 --gap 0.5 --min-size 150");
    let solution = solve(&graph, options.keep_apart(apart), None, None).unwrap();
    assert!((0..600).all(|node| solution.best.membership[node] == node as u32 / 150));
    assert_sound(&graph, &solution);
}

#[test]
fn limits_on_size_are_proved_on_a_real_network() {
    let Some(path) = shared("networks/dolphins.gml") else {
        return;
    };
    let graph = Graph::read(path, &options("")).unwrap();
    let solution = solve(&graph, &options("--min-size 8 --max-size 18"), None, None).unwrap();
    let demands = Demands {
        sizes: (8, 18),
        ..Demands::default()
    };
    assert!(demands.are_met_by(&solution.best.membership));
    assert!(assert_sound(&graph, &solution).optimal && solution.status == Status::Optimal);
}

#[test]
fn a_prohibitive_entry_leaves_the_optimum_sharp() {
    for forbidden in [-1e3, -1e9, -1e14, -1e18, -1e300] {
        let graph = with_forbidden_pair(forbidden);
        let solution = solve(&graph, &options("--objective-matrix"), None, None).unwrap();
        assert_proved(&graph, &solution, 6.0, 1e-12, 0);
        assert!(solution.exact);
        let bound = solve_bound(&graph, &options("--objective-matrix"), None).unwrap();
        let rounded = round(&bound, &options(""), None).unwrap();
        assert!(rounded.status != Status::Optimal || rounded.upper_bound < 6.0 + 1e-7);
    }
}

/// Under a cap or a constraint, the best partition may have to use some of the huge entries.
#[test]
fn only_the_entries_that_the_optimum_uses_widen_the_tolerance() {
    for seed in 0..1500 {
        let random = &mut random(seed);
        let n = random.random_range(3..=8);
        let share_of_positive = *[0.0, 0.5, 0.8].choose(random).unwrap();
        let ordinary = random_graph(random, n);
        let edges = ordinary
            .edges()
            .filter(|edge| edge.0 != edge.1)
            .map(|(i, j, weight)| {
                let factor = match random.random_bool(0.25) {
                    true => -*[1e3, 1e7, 1e14, 1e18, 1e280].choose(random).unwrap(),
                    false if random.random_bool(share_of_positive) => 1.0,
                    false => -1.0,
                };
                (i, j, factor * weight)
            });
        let graph = Graph::from_edges(n, edges, false).unwrap();
        let cap = ["2", "3", "inf"].choose(random).unwrap();
        let free = options(&format!(
            "--objective-matrix --threads 1 --max-communities {cap}"
        ));
        let demands = match seed % 3 {
            0 => Demands::random(random, n),
            _ => Demands {
                sizes: (1, n),
                ..Demands::default()
            },
        };
        if let Some(optimum) = optimum(&graph, &free, &demands) {
            let solution = solve(&graph, &demands.added_to(&free, n), None, None).unwrap();
            assert_proved(
                &graph,
                &solution,
                optimum,
                1e-7 * (100.0 + optimum.abs()),
                seed,
            );
        }
    }
}

#[test]
fn a_high_resolution_ends_as_optimal() {
    for seed in 0..100 {
        let random = &mut random(seed);
        let plain = random_graph(random, 8);
        // Light edges keep some communities of several nodes.
        let edges = plain
            .edges()
            .map(|(i, j, weight)| (i, j, weight * if i.min(j) < 2 { 1.0 } else { 1e-7 }));
        let graph = Graph::from_edges(8, edges, false).unwrap();
        let resolution = [2e5, 345_678.9, 1e6].choose(random).unwrap();
        let mut options = options(&format!("--threads 1 --resolution {resolution}"));
        let solution = solve(&graph, &options, None, None).unwrap();
        let best = optimum(
            &graph,
            &options,
            &Demands {
                sizes: (1, 8),
                ..Demands::default()
            },
        );
        assert_proved(&graph, &solution, best.unwrap(), 1e-8, seed);
        let unkept = solve(&graph, options.keep_certificate(false), None, None).unwrap();
        assert_eq!(unkept.status, Status::Optimal, "seed {seed}");
    }
}

#[test]
fn groups_that_must_fill_their_communities_are_packed_with_no_time() {
    for (group, sizes) in [(2, [3, 5]), (3, [7, 11]), (2, [5, 6])] {
        let mut options = options("--time-limit 0 --threads 1");
        options.min_size(sizes[0]).unwrap();
        options.max_size(sizes[1]).unwrap();
        let followers = (0..3600).filter(|node| node % group > 0);
        options.keep_together(followers.map(|node| (node - 1, node)));
        let solution = solve(&ring(3600), &options, None, None).unwrap();
        assert_sound(&ring(3600), &solution);
    }
}
