//! `solve` on graphs whose optimum is known, and what it promises about its result.

use std::ops::ControlFlow;

use modsdp::{
    Certificate, ErrorKind, Graph, Options, Progress, Solution, Status, Verdict, solve,
    solve_range, verify,
};
use rand::RngExt;

use crate::common::{expected, options, random, shared};

/// The expected values have nine decimals.
const ACCURACY: f64 = 2e-9;

/// The exact checker accepts the certificate, and agrees with all that the solution says.
pub fn assert_sound(graph: &Graph, solution: &Solution) -> Verdict {
    let bytes = solution.certificate.as_ref().unwrap().to_bytes().unwrap();
    let verdict = verify(graph, &Certificate::from_bytes(&bytes).unwrap()).unwrap();
    assert!(verdict.upper_bound <= solution.upper_bound);
    assert_eq!(verdict.membership, solution.best.membership);
    assert!(verdict.optimal || solution.status != Status::Optimal);
    assert!(verdict.exact || !solution.exact);
    verdict
}

pub fn proved(graph: &Graph, options: &Options) -> Solution {
    let solution = solve(graph, options, None, None).unwrap();
    assert_eq!(solution.status, Status::Optimal, "{graph:?} {options:?}");
    assert_sound(graph, &solution);
    solution
}

fn unweighted(node_count: u32, edges: impl IntoIterator<Item = (u32, u32)>) -> Graph {
    let edges = edges.into_iter().map(|(i, j)| (i, j, 1.0));
    Graph::from_edges(node_count as usize, edges, false).unwrap()
}

fn cycle(length: u32, weight: f64) -> Graph {
    let edges = (0..length).map(|i| (i, (i + 1) % length, weight));
    Graph::from_edges(length as usize, edges, false).unwrap()
}

fn path(length: u32) -> Graph {
    unweighted(length, (1..length).map(|i| (i - 1, i)))
}

/// Random edges, which leave a wide gap.
fn hard(node_count: u32) -> Graph {
    let random = &mut random(1);
    let mut node = || random.random_range(0..node_count);
    unweighted(node_count, (0..4 * node_count).map(|_| (node(), node())))
}

fn assert_proves(graph: &Graph, words: &str, optimum: f64) -> Solution {
    let solution = proved(graph, &options(words));
    let modularity = solution.best.modularity;
    assert!(
        (modularity - optimum).abs() <= ACCURACY,
        "{words}: {modularity}, not {optimum}"
    );
    solution
}

#[test]
fn the_known_optima_are_proved_and_the_known_ranges_respected() {
    for row in expected("optima.tsv") {
        let (lower, upper): (f64, f64) = (row[2].parse().unwrap(), row[3].parse().unwrap());
        let graph = Graph::read(shared(&row[0]).unwrap(), &options(&row[1])).unwrap();
        if lower == upper {
            assert_proves(&graph, &format!("{} --time-limit inf", row[1]), lower);
        } else {
            let options = options(&format!("{} --time-limit 1", row[1]));
            let solution = solve(&graph, &options, None, None).unwrap();
            assert!(solution.best.modularity <= upper + ACCURACY, "{row:?}");
            assert!(solution.upper_bound >= lower - ACCURACY, "{row:?}");
            assert_sound(&graph, &solution);
        }
    }
}

#[test]
fn small_edge_lists_get_their_optima() {
    let cases = [
        ("0 0/0 1/1 2/2 3", "", 0.21875),
        ("0 1/0 1/1 2/2 3", "", 0.21875),
        ("a b 3/c d 1", "", 0.375),
        ("0 1 1/1 2 1/2 3 1/4 5 2", "", 0.48),
        ("0 1/2 3/4 5", "--max-communities 2", 4.0 / 9.0),
        ("0 1", "--resolution 3", -1.5),
        ("0 0/0 1/1 0", "--directed", 0.0),
        ("0 1/1 2/2 0/2 3/3 4/4 3", "--directed", 1.0 / 3.0),
        ("0 0", "", 0.0),
    ];
    for (lines, words, optimum) in cases {
        let text = lines.replace('/', "\n");
        let graph = Graph::from_bytes(text.as_bytes(), "edges.txt", &options(words)).unwrap();
        assert_proves(&graph, words, optimum);
    }
}

#[test]
fn weights_that_cancel_or_underflow_give_no_false_bound() {
    for (first, second) in [(1.0, 1e-20), (0.1, 0.7)] {
        let both = -(first + second);
        let edges = [(0, 1, first), (0, 1, second), (0, 0, both), (1, 1, both)];
        proved(
            &Graph::from_edges(2, edges, false).unwrap(),
            &options("--objective-matrix"),
        );
    }
    let words = "--signed --signed-weighting rubinov-sporns";
    let graph = |size: f64| {
        Graph::from_edges(
            4,
            [(0, 1, 1.0 / size), (2, 3, 1.0 / size), (0, 2, -size)],
            false,
        )
        .unwrap()
    };
    assert_proves(&graph(1e100), words, 1.0);
    let error = solve(&graph(1e200), &options(words), None, None).unwrap_err();
    assert!(error.to_string().contains("too small"), "{error}");
}

#[test]
fn ties_and_symmetry_do_not_stall_a_proof() {
    let spokes = |i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)];
    let petersen = unweighted(10, (0..5).flat_map(spokes));
    for seed in 0..10 {
        let words = &format!("--seed {seed}");
        for weight in [0.1, 1e-12, 1e12] {
            assert_proves(&cycle(6, weight), words, 1.0 / 6.0);
        }
        assert!(assert_proves(&petersen, words, 1.0 / 6.0).exact);
        assert_proves(&cycle(9, 1.0), words, 1.0 / 3.0);
    }
}

#[test]
fn regular_shapes_get_the_optima_of_their_formulas() {
    let complete = unweighted(60, (0..60).flat_map(|i| (0..i).map(move |j| (i, j))));
    assert_proves(&complete, "", 0.0);
    assert_proves(&complete, "--resolution 100", -100.0 / 60.0);
    assert_proves(&unweighted(500, (1..500).map(|leaf| (0, leaf))), "", 0.0);
    assert_proves(&path(3000), "--resolution 0", 1.0);
    // A cycle of k² nodes is best cut into k arcs of k nodes.
    assert_proves(&cycle(64, 1.0), "", 1.0 - 2.0 / 8.0);
    let grid = (0..36).flat_map(|i| [(i, i + 1), (i, i + 6)]);
    let grid = grid.filter(|&(i, j)| j < 36 && (j - i == 6 || j % 6 > 0));
    // Four squares of nine nodes have 12 of the 60 edges each.
    assert_proves(&unweighted(36, grid), "", 48.0 / 60.0 - 0.25);
}

#[test]
fn a_cap_on_many_equal_components_is_proved() {
    let pairs = |count| unweighted(2 * count, (0..count).map(|i| (2 * i, 2 * i + 1)));
    // Five communities of 5, 5, 5, 4 and 4 pairs.
    assert_proves(&pairs(23), "--max-communities 5", 1.0 - 107.0 / 529.0);
    assert_proves(&pairs(9000), "--max-communities 3", 1.0 - 1.0 / 3.0);
}

#[test]
fn communities_are_numbered_in_order_and_isolated_nodes_stand_alone() {
    let graph = unweighted(7, [(6, 1), (2, 4)]);
    let membership = |words| proved(&graph, &options(words)).best.membership;
    assert_eq!(membership(""), [0, 1, 2, 3, 2, 4, 1]);
    assert_eq!(membership("--max-communities 2").iter().max(), Some(&1));
}

#[test]
fn the_same_seed_and_threads_give_the_same_result() {
    let graph = hard(45);
    for words in ["--threads 1 --seed 5", "--threads 3 --seed 5"] {
        let [first, second] = [(); 2].map(|()| proved(&graph, &options(words)));
        let bytes = |solution: Solution| solution.certificate.unwrap().to_bytes().unwrap();
        assert!(bytes(first) == bytes(second));
    }
}

#[test]
fn a_solve_stops_at_the_gap_asked_for() {
    let graph = hard(120);
    let solution = solve(&graph, &options("--gap 0.2 --time-limit inf"), None, None).unwrap();
    assert_eq!(solution.status, Status::GapReached);
    assert!(0.0 < solution.gap() && solution.gap() <= 0.2);
    assert_sound(&graph, &solution);
}

#[test]
fn an_interrupt_leaves_both_bounds_and_a_history_that_closes_in() {
    let graph = hard(150);
    let mut watch = |now: &Progress| match now.upper_bound < 1.3 * now.modularity {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let solution = solve(&graph, &options("--time-limit inf"), None, Some(&mut watch)).unwrap();
    assert_eq!(solution.status, Status::Interrupted);
    assert!(solution.gap() < 0.3 && solution.history.len() > 2);
    for pair in solution.history.windows(2) {
        assert!(
            pair[0].modularity <= pair[1].modularity && pair[0].upper_bound >= pair[1].upper_bound
        );
    }
    assert_sound(&graph, &solution);
}

#[test]
fn little_memory_gives_a_weaker_bound_and_says_so() {
    let graph = path(600);
    let solution = solve(
        &graph,
        &options("--memory-limit 15 --time-limit inf"),
        None,
        None,
    )
    .unwrap();
    assert_eq!(solution.status, Status::MemoryLimit);
    assert!(0.0 < solution.gap() && solution.gap() < 0.1);
    assert_sound(&graph, &solution);
}

#[test]
fn a_path_of_forty_thousand_nodes_gets_a_partition_and_a_bound() {
    let graph = path(40_000);
    let mut watch = |now: &Progress| match now.modularity > 0.98 && now.upper_bound < 1.0 {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    // The time limit only keeps a failure from hanging.
    let solution = solve(&graph, &options("--time-limit 300"), None, Some(&mut watch)).unwrap();
    let arcs: Vec<u32> = (0..40_000).map(|node| node / 200).collect();
    let known = modsdp::score(&graph, &arcs, &Options::default())
        .unwrap()
        .modularity;
    assert!(solution.best.modularity > 0.98 && (known..1.0).contains(&solution.upper_bound));
    assert_sound(&graph, &solution);
}

#[test]
fn a_start_beyond_the_cap_and_a_senseless_range_are_refused() {
    let graph = path(4);
    let error = solve(
        &graph,
        &options("--max-communities 2"),
        Some(&[0, 1, 2, 2]),
        None,
    )
    .unwrap_err();
    assert!(error.to_string().contains("3 communities"), "{error}");
    for (lowest, highest) in [(0, 2), (3, 2), (1, usize::MAX)] {
        let error = solve_range(&graph, &Options::default(), lowest..=highest, None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn caps_with_no_time_share_a_partition_and_a_bound() {
    let graph = hard(300);
    let stop = &mut |_: &Progress| ControlFlow::Break(());
    let solutions = solve_range(&graph, &options("--threads 1"), 2..=400, Some(stop)).unwrap();
    assert_eq!(solutions.len(), 399);
    for (cap, solution) in (2..).zip(&solutions).step_by(19) {
        assert_eq!(solution.status, Status::Interrupted);
        assert_eq!(solution.max_communities, Some(cap));
        assert_eq!(assert_sound(&graph, solution).max_communities, Some(cap));
    }
}
