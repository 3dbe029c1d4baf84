//! The Burer–Monteiro method in `bound`, against the dense methods and on awkward graphs.

use std::sync::mpsc;

use modsdp::{Bound, Graph, Status, dual_bound, round, solve_bound, verify};
use rand::RngExt;

use crate::common::{expected, modularity_matrix, options, planted_graph, random, shared};

type Edges = Vec<(u32, u32, f64)>;

/// Each has more nodes than a tile.
fn awkward_graphs() -> Vec<(&'static str, Graph)> {
    const NODES: u32 = 110;
    let random = &mut random(5);
    let pairs = || (0..NODES).flat_map(|i| (0..i).map(move |j| (i, j)));
    let those = |keep: &dyn Fn(u32, u32) -> bool| -> Edges {
        (pairs().filter(|&(i, j)| keep(i, j)))
            .map(|(i, j)| (i, j, 1.0))
            .collect()
    };
    let grid = those(&|i, j| i == j + 10 || (i == j + 1 && i % 10 > 0));
    let spread = grid
        .iter()
        .map(|&(i, j, _)| (i, j, 10f64.powf(random.random_range(-6.0..6.0))));
    let graphs = [
        ("spread weights", spread.collect()),
        ("star", those(&|_, j| j == 0)),
        ("clique", those(&|_, _| true)),
        ("cliques", those(&|i, j| i / 5 == j / 5)),
        (
            "hubs",
            those(&|i, j| i == j + 1 || (j < 3 && i % (j + 1) == 0)),
        ),
        ("grid", grid),
    ];
    let graph = |edges: Edges| Graph::from_edges(NODES as usize, edges, false).unwrap();
    graphs.map(|(name, edges)| (name, graph(edges))).into()
}

fn checked(graph: &Graph, options: &modsdp::Options) -> Bound {
    let bound = solve_bound(graph, options, None).unwrap();
    assert!(verify(graph, &bound.certificate()).unwrap().upper_bound <= bound.upper_bound);
    bound
}

#[test]
fn it_neither_diverges_nor_stays_above_the_basic_relaxation() {
    for (name, graph) in awkward_graphs() {
        for cap in [3, 110] {
            let basic =
                format!("--max-communities {cap} --method admm --tolerance 1e-3 --time-limit inf");
            let basic = solve_bound(&graph, &options(&basic), None)
                .unwrap()
                .upper_bound;
            let words = format!("--max-communities {cap} --method lowrank --relaxation cuts");
            let mut options = options(&format!("{words} --max-iterations 200 --time-limit inf"));
            let (sender, lines) = mpsc::channel();
            options.log(move |line| sender.send(line.to_string()).unwrap());
            let bound = checked(&graph, &options).upper_bound;
            assert!(
                bound < basic + 0.005,
                "{name}, cap {cap}: {bound} for {basic}"
            );
            let risings = lines
                .try_iter()
                .filter(|line| line.contains("has risen"))
                .count();
            assert!(risings <= 1, "{name}, cap {cap}: {risings}");
        }
    }
}

#[test]
fn it_reaches_the_papers_values_with_and_without_triangles() {
    for row in expected("paper.tsv")
        .iter()
        .filter(|row| row[0].contains("karate"))
    {
        let words = format!(
            "--max-communities {} --relaxation {} --simple",
            row[1], row[2]
        );
        let options = options(&format!(
            "{words} --method lowrank --tolerance 1e-3 --time-limit inf"
        ));
        let graph = Graph::read(shared(&row[0]).unwrap(), &options).unwrap();
        let bound = checked(&graph, &options);
        let excess = bound.upper_bound - row[3].parse::<f64>().unwrap();
        assert_eq!(bound.status, Status::Converged, "{words}");
        assert!((-1e-6..1e-3).contains(&excess), "{words}: {excess}");
    }
}

/// With no iteration there is no certificate, and the matrices are made when they are asked for.
#[test]
fn its_matrices_agree_with_its_figures_wherever_it_stops() {
    let graph = planted_graph(&mut random(2), 30, 4.0);
    let (size, objective) = (graph.node_count(), modularity_matrix(&graph));
    for iterations in [0, 3, 150] {
        let options = options(&format!(
            "--method lowrank --max-communities 4 --max-iterations {iterations} --time-limit inf"
        ));
        let bound = checked(&graph, &options);
        let rows: Vec<&[f64]> = bound.factor().chunks(bound.rank()).collect();
        let mut value = 0.0;
        for (place, x) in bound.matrix().iter().enumerate() {
            let pairs = rows[place / size].iter().zip(rows[place % size]);
            assert!((pairs.map(|(a, b)| a * b).sum::<f64>() - x).abs() <= 1e-5);
            value += objective[place] * (1.0 + 3.0 * x) / 4.0;
        }
        assert!((value - bound.primal_value).abs() < 1e-5, "{iterations}");
        let from_dual = dual_bound(&graph, &options, bound.dual()).unwrap();
        assert!(from_dual <= bound.upper_bound + 1e-6, "{iterations}");
        assert_eq!(
            round(&bound, &options, None).unwrap().best.community_count,
            4
        );
    }
}
