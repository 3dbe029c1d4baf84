//! Resumed solves, their parts and `merge`, against enumeration. A solve is cut short by its gap,
//! so that no test depends on the clock.

use std::ops::ControlFlow;

use modsdp::{
    Certificate, ErrorKind, Graph, Options, Progress, Resumable, Solution, Status, merge, solve,
    solve_range, solve_resumable, verify,
};
use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::Value;

use crate::common::{Random, options, planted_graph, random};
use crate::constraints::{Demands, any_problem, optimum};
use crate::layers_definition::Network;
use crate::solve::assert_sound;

fn resume(graph: &Graph, options: &Options, certificate: &Certificate) -> modsdp::Result<Solution> {
    let mut job = Resumable::default();
    job.resume = Some(certificate);
    solve_resumable(graph, options, job, None)
}

fn with(options: &Options, name: &str, value: impl ToString) -> Options {
    let mut options = options.clone();
    options.set(name, &value.to_string()).unwrap();
    options
}

/// Its certificate, as it comes back from a file.
fn saved(solution: &Solution) -> Certificate {
    Certificate::from_bytes(&solution.certificate.as_ref().unwrap().to_bytes().unwrap()).unwrap()
}

fn json(certificate: &Certificate) -> Value {
    serde_json::from_slice(&certificate.to_bytes().unwrap()).unwrap()
}

fn branch_count(certificate: &Certificate) -> usize {
    json(certificate).to_string().matches("\"branch\"").count()
}

/// Resumes, and holds the result to both bounds of the certificate.
fn resumed(graph: &Graph, options: &Options, certificate: &Certificate) -> Solution {
    let (before, claim) = (verify(graph, certificate).unwrap(), json(certificate));
    let solution = resume(graph, options, certificate).unwrap();
    let after = assert_sound(graph, &solution);
    assert!(after.upper_bound <= before.upper_bound && after.modularity >= before.modularity);
    assert!(
        solution.status == Status::Optimal
            || solution.upper_bound <= claim["upper_bound"].as_f64().unwrap()
    );
    solution
}

fn merged(graph: &Graph, parts: &[Certificate]) -> modsdp::Result<(Certificate, modsdp::Verdict)> {
    merge(
        graph,
        parts.iter().cloned().map(Ok),
        &options("--threads 1"),
        None,
    )
}

/// A problem of any objective, with constraints or layers at times, and its optimum.
fn case(random: &mut Random) -> Option<(Graph, Options, f64)> {
    let (graph, options) = match random.random_bool(0.15) {
        true => {
            let network = Network::random(random, 3, 3);
            (network.graph(), network.options())
        }
        false => any_problem(random, 9),
    };
    let n = graph.node_count();
    modsdp::score(&graph, &vec![0; n], &options).ok()?;
    let demands = match random.random_bool(0.3) {
        true => Demands::random(random, n),
        false => Demands::none(n),
    };
    let best = optimum(&graph, &options, &demands)?;
    let options = with(
        &with(&demands.added_to(&options, n), "threads", 1),
        "cuts",
        random.random_bool(0.15),
    );
    Some((graph, options, best))
}

fn assert_optimal(graph: &Graph, solution: &Solution, best: f64, seed: u64) {
    let unit = match solution.best.objective.as_str() {
        "matrix" => 2.0 * graph.edges().map(|edge| edge.2.abs()).sum::<f64>(),
        _ => 1.0,
    };
    assert_eq!(solution.status, Status::Optimal, "seed {seed}");
    assert!(
        (solution.best.modularity - best).abs() <= 2e-9 * unit,
        "seed {seed}"
    );
}

#[test]
fn a_chain_of_resumed_solves_gets_the_optimum() {
    let mut from_branches = 0;
    for seed in 0..700 {
        let Some((graph, options, best)) = case(&mut random(seed)) else {
            continue;
        };
        let mut solution = solve(&graph, &with(&options, "gap", 0.3), None, None).unwrap();
        for gap in [0.1, 0.03, 0.01, 0.003, 0.0] {
            let certificate = saved(&solution);
            from_branches +=
                u32::from(solution.status != Status::Optimal && branch_count(&certificate) > 0);
            solution = resumed(&graph, &with(&options, "gap", gap), &certificate);
        }
        assert_optimal(&graph, &solution, best, seed);
        assert_eq!(
            resumed(&graph, &options, &saved(&solution)).subproblems,
            0,
            "seed {seed}"
        );
    }
    assert!(
        from_branches > 50,
        "only {from_branches} trees had branched"
    );
}

#[test]
fn parts_that_are_lost_repeated_or_unfinished_merge_to_the_optimum() {
    let mut shared = 0;
    for seed in 0..700 {
        let random = &mut random(seed);
        let Some((graph, options, best)) = case(random) else {
            continue;
        };
        let first = saved(&solve(&graph, &with(&options, "gap", 0.02), None, None).unwrap());
        let part = |number: u32, options: &Options, base: &Certificate| {
            resumed(&graph, &with(options, "part", format!("{number}/3")), base)
        };
        let whole = [1, 2, 3].map(|number| part(number, &options, &first));
        shared += u32::from(whole.iter().filter(|part| part.subproblems > 0).count() > 1);
        let whole = whole.each_ref().map(saved);
        let (certificate, verdict) = merged(&graph, &whole).unwrap();
        assert_eq!(
            verify(&graph, &certificate).unwrap().upper_bound,
            verdict.upper_bound
        );
        // Under a cap, the components' own trees may leave a gap that only a joint one closes.
        let has_cap = options.get("max_communities").unwrap() != "inf";
        assert!(verdict.optimal || has_cap, "seed {seed}");
        assert_optimal(&graph, &resumed(&graph, &options, &certificate), best, seed);

        let mut some = vec![
            whole[0].clone(),
            whole[0].clone(),
            saved(&part(2, &with(&options, "time_limit", 0), &first)),
            saved(&part(1, &with(&options, "seed", 7), &first)),
            saved(
                &solve(
                    &graph,
                    &with(&with(&options, "gap", 0.01), "seed", 8),
                    None,
                    None,
                )
                .unwrap(),
            ),
        ];
        some.shuffle(random);
        let (certificate, verdict) = merged(&graph, &some).unwrap();
        for one in some.iter().map(|one| verify(&graph, one).unwrap()) {
            assert!(
                verdict.upper_bound <= one.upper_bound && verdict.modularity >= one.modularity,
                "seed {seed}"
            );
        }
        assert_optimal(&graph, &resumed(&graph, &options, &certificate), best, seed);
    }
    assert!(shared > 20, "only {shared} trees were shared out");
}

/// Its relaxation leaves a gap, and without cuts it takes dozens of branches.
fn branching_graph() -> (Graph, Options) {
    let random = &mut random(3);
    let mut node = || random.random_range(0..24);
    let edges = Vec::from_iter((0..60).map(|_| (node(), node(), 1.0)));
    (
        Graph::from_edges(24, edges, false).unwrap(),
        options("--cuts false --threads 1"),
    )
}

fn half_proved() -> (Graph, Options, Certificate) {
    let (graph, options) = branching_graph();
    let solution = solve(&graph, &with(&options, "gap", 0.02), None, None).unwrap();
    assert_eq!(solution.status, Status::GapReached);
    (graph, options, saved(&solution))
}

#[test]
fn resuming_repeats_no_closed_subproblem_and_parts_share_the_rest() {
    let (graph, options, first) = half_proved();
    let [once, rest] = [
        solve(&graph, &options, None, None).unwrap(),
        resumed(&graph, &options, &first),
    ];
    assert!(branch_count(&first) > 3 && rest.subproblems < once.subproblems);
    let parts = ["1/2", "2/2"].map(|part| resumed(&graph, &with(&options, "part", part), &first));
    for part in &parts {
        assert_eq!(part.status, Status::PartDone);
        assert!((1..rest.subproblems).contains(&part.subproblems));
    }
    assert!(!merged(&graph, &[saved(&parts[0])]).unwrap().1.optimal);
    assert!(
        merged(&graph, &parts.each_ref().map(saved))
            .unwrap()
            .1
            .optimal
    );
}

#[test]
fn the_same_graph_in_another_order_resumes() {
    let (graph, options) = branching_graph();
    let mut lines = Vec::from_iter(graph.edges().map(|(i, j, _)| format!("n{i} n{j}\n")));
    let read = |lines: &[String]| {
        let graph = Graph::from_bytes(lines.concat().as_bytes(), "edges.txt", &options).unwrap();
        let node = |name: &str| {
            (0..graph.node_count())
                .position(|node| graph.name(node) == name)
                .unwrap() as u32
        };
        let mut options = options.clone();
        options
            .keep_together([(node("n1"), node("n2")), (node("n3"), node("n2"))])
            .keep_apart([(node("n4"), node("n1"))]);
        (graph, options)
    };
    let (graph, options) = read(&lines);
    let first = saved(&solve(&graph, &with(&options, "gap", 0.02), None, None).unwrap());
    let expected = resumed(&graph, &options, &first);
    for seed in 0..5 {
        lines.shuffle(&mut random(seed));
        let (graph, options) = read(&lines);
        let solution = resumed(&graph, &options, &first);
        assert_optimal(&graph, &solution, expected.best.modularity, seed);
        assert!(
            merged(&graph, &[first.clone(), saved(&solution)])
                .unwrap()
                .1
                .optimal
        );
    }
}

#[test]
fn a_certificate_for_another_problem_is_refused_with_the_difference() {
    let (graph, plain, first) = half_proved();
    let mut constrained = plain.clone();
    constrained.keep_apart([(0, 1)]);
    let heavier = Graph::from_edges(24, graph.edges().chain([(0, 1, 0.5)]), false).unwrap();
    let larger = Graph::from_edges(25, graph.edges(), false).unwrap();
    for (graph, options, difference) in [
        (
            &graph,
            with(&plain, "resolution", 2),
            "resolution 1, and this solve has option resolution 2",
        ),
        (
            &graph,
            with(&plain, "directed", true),
            "the objective \"directed\"",
        ),
        (&graph, with(&plain, "simple", true), "simple off"),
        (
            &graph,
            with(&plain, "max_communities", 9),
            "max_communities 9",
        ),
        (&graph, with(&plain, "min_size", 2), "at least 2 nodes"),
        (&graph, constrained, "1 pair apart"),
        (&heavier, plain.clone(), "modularity on this graph"),
        (&larger, plain.clone(), "24 nodes, and the graph has 25"),
    ] {
        let error = resume(graph, &options, &first).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Rejected);
        assert!(error.to_string().contains(difference), "{error}");
        let other = saved(&solve(graph, &with(&options, "gap", 1), None, None).unwrap());
        let error = merged(graph, &[other, first.clone()]).unwrap_err();
        assert!(error.to_string().contains("certificate 2"), "{error}");
    }
}

#[test]
fn a_damaged_certificate_gives_an_error_or_the_true_optimum() {
    let (graph, options, first) = half_proved();
    let (best, text) = (
        resumed(&graph, &options, &first).best.modularity,
        first.to_bytes().unwrap(),
    );
    let digits = Vec::from_iter((0..text.len()).filter(|&at| text[at].is_ascii_digit()));
    let branches = Vec::from_iter((0..text.len()).filter(|&at| text[at..].starts_with(b"branch")));
    let (random, mut refused) = (&mut random(0), 0);
    for seed in 0..60 {
        let at = match seed % 3 {
            0 => {
                let branch = branches[random.random_range(0..branches.len())];
                digits[digits.partition_point(|&at| at < branch)]
            }
            1 => digits[random.random_range(0..150)],
            _ => digits[random.random_range(0..digits.len())],
        };
        let mut text = text.clone();
        text[at] = random.random_range(b'1'..=b'9');
        let Ok(damaged) = Certificate::from_bytes(&text) else {
            continue;
        };
        match resume(&graph, &options, &damaged) {
            Ok(solution) => assert_optimal(&graph, &solution, best, seed),
            Err(error) => refused += u32::from(error.kind() == ErrorKind::Rejected),
        }
        if let Ok((certificate, _)) = merged(&graph, &[first.clone(), damaged]) {
            assert!(verify(&graph, &certificate).unwrap().upper_bound >= best - 1e-15);
        }
    }
    assert!(refused > 10, "only {refused} were refused");
}

#[test]
fn proofs_of_other_calls_resume_and_keep_their_bounds() {
    let (graph, options) = branching_graph();
    let best = solve(&graph, &options, None, None).unwrap().best.modularity;
    let bound = modsdp::solve_bound(&graph, &options, None).unwrap();
    let below = with(&with(&options, "threshold", best * 1.01), "cuts", true);
    for solution in [
        modsdp::round(&bound, &options, None).unwrap(),
        solve(&graph, &below, None, None).unwrap(),
        solve(&graph, &with(&options, "time_limit", 0), None, None).unwrap(),
    ] {
        resumed(&graph, &with(&options, "time_limit", 0), &saved(&solution));
        assert_optimal(
            &graph,
            &resumed(&graph, &options, &saved(&solution)),
            best,
            0,
        );
    }
}

#[test]
fn a_low_rank_proof_goes_on_to_a_lower_bound() {
    let graph = planted_graph(&mut random(1), 160, 5.0);
    let first = solve(&graph, &options("--gap 0.05 --time-limit inf"), None, None).unwrap();
    assert_eq!(first.status, Status::GapReached);
    let aim = format!("--gap {} --time-limit 100", first.gap() / 2.0);
    assert!(resumed(&graph, &options(&aim), &saved(&first)).gap() <= first.gap() / 2.0);
}

#[test]
fn checkpoints_verify_and_a_lost_folder_ends_no_solve() {
    let graph = planted_graph(&mut random(1), 40, 11.0);
    let folder = tempfile::tempdir().unwrap();
    let [certificate, output] =
        ["proof.json", "partition.csv"].map(|name| folder.path().join(name));
    let mut job = Resumable::default();
    (job.certificate, job.output) = (Some(certificate.as_path()), Some(output.as_path()));
    let (mut bounds, mut looks_since) = (Vec::new(), 0);
    let mut look = |_: &Progress| {
        if bounds.len() == 2 {
            let _ = std::fs::remove_dir_all(folder.path());
            looks_since += 1;
        } else if certificate.exists() {
            let verdict = verify(&graph, &Certificate::read(&certificate).unwrap()).unwrap();
            assert_eq!(graph.read_partition(&output).unwrap().len(), 160);
            bounds.push(verdict.upper_bound);
            bounds.dedup();
        }
        if looks_since > 10 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let options = options("--checkpoint 0 --keep-certificate false --time-limit inf");
    let solution = solve_resumable(&graph, &options, job, Some(&mut look)).unwrap();
    assert_eq!(solution.status, Status::Interrupted);
    assert!(solution.upper_bound <= bounds[1] + 1e-9 && bounds[1] < bounds[0]);
}

#[test]
fn options_that_would_do_nothing_are_refused() {
    let (graph, _, first) = half_proved();
    for (words, cause) in [("--part 1/2", "resume"), ("--checkpoint 5", "needs a file")] {
        let error = solve(&graph, &options(words), None, None).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        let error = solve_range(&graph, &options(words), 2..=3, None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOption);
    }
    let error = resume(&graph, &options("--communities 3"), &first).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);
    for part in ["0/2", "3/2", "1", "1/0", "a/b"] {
        assert!(Options::default().part(part).is_err(), "{part}");
    }
    assert_eq!(
        merged(&graph, &[]).unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
}
