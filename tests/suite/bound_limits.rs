//! The relaxation and its rounding under a time limit, an interrupt and a memory limit.

use std::ops::ControlFlow;

use modsdp::{ErrorKind, Graph, Progress, Status, round, score, solve_bound, verify};

use crate::common::{options, planted_graph, random};

/// A graph that takes seconds to solve, and a modularity that it reaches with four communities.
fn slow_case(group_size: u32) -> (Graph, f64) {
    let graph = planted_graph(&mut random(1), group_size, 9.0);
    let groups: Vec<u32> = (0..4 * group_size).map(|node| node / group_size).collect();
    let reached = score(&graph, &groups, &options("")).unwrap().modularity;
    (graph, reached)
}

#[test]
fn a_limit_on_time_or_work_leaves_a_certified_bound() {
    use Status::{Converged, IterationLimit, TimeLimit};
    let (graph, reached) = slow_case(100);
    // A short time falls in the middle of a step, unless the machine is fast enough to finish.
    let limits: [(usize, &str, &[Status]); 6] = [
        (4, "--time-limit 0", &[TimeLimit]),
        (2, "--time-limit 0", &[TimeLimit]),
        (4, "--max-iterations 2 --time-limit inf", &[IterationLimit]),
        (2, "--max-iterations 1 --time-limit inf", &[IterationLimit]),
        (4, "--time-limit 0.1", &[TimeLimit, Converged]),
        (2, "--time-limit 0.02", &[TimeLimit, Converged]),
    ];
    for method in ["auto", "ipm", "admm"] {
        for (cap, limit, statuses) in limits {
            let words = format!("--method {method} --max-communities {cap} {limit}");
            let bound = solve_bound(&graph, &options(&words), None).unwrap();
            assert!(
                statuses.contains(&bound.status),
                "{words}: {:?}",
                bound.status
            );
            assert!(cap < 4 || bound.upper_bound >= reached, "{words}");
            assert!(verify(&graph, &bound.certificate()).unwrap().upper_bound <= bound.upper_bound);
        }
    }
}

#[test]
fn an_interrupt_keeps_the_best_bound_that_the_callback_saw() {
    let (graph, reached) = slow_case(100);
    for words in ["--method admm", "--method ipm", "--relaxation cuts"] {
        let mut seen = f64::INFINITY;
        let mut stop_once_useful = |progress: &Progress| {
            assert!(progress.upper_bound <= seen);
            seen = progress.upper_bound;
            if seen < 0.5 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let bound = solve_bound(&graph, &options(words), Some(&mut stop_once_useful)).unwrap();
        assert_eq!(bound.status, Status::Interrupted, "{words}");
        assert!((reached..=seen).contains(&bound.upper_bound), "{words}");
    }
}

#[test]
fn endless_rounding_ends_at_a_stop_with_a_certified_partition() {
    let (graph, _) = slow_case(25);
    let bound = solve_bound(&graph, &options("--max-iterations 50"), None).unwrap();
    let timed = |seconds| {
        round(
            &bound,
            &options(&format!("--min-draws inf --time-limit {seconds}")),
            None,
        )
    };
    let mut stop_at_a_partition = |progress: &Progress| match progress.modularity > 0.0 {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let interrupted = round(
        &bound,
        &options("--min-draws inf"),
        Some(&mut stop_at_a_partition),
    );
    assert!(interrupted.as_ref().unwrap().best.modularity > 0.0);
    for (solution, status) in [
        (timed(0.0), Status::TimeLimit),
        (timed(0.1), Status::TimeLimit),
        (interrupted, Status::Interrupted),
    ] {
        let solution = solution.unwrap();
        assert_eq!(solution.status, status);
        let verdict = verify(&graph, &solution.certificate.unwrap()).unwrap();
        assert!((verdict.modularity - solution.best.modularity).abs() < 1e-12);
    }
}

#[test]
fn a_graph_that_is_too_large_is_refused_with_the_memory_that_it_needs() {
    let path =
        |size: u32| Graph::from_edges(size as usize, (1..size).map(|i| (i - 1, i, 1.0)), false);
    for (size, words) in [
        (300_000, ""),
        (1000, "--memory-limit 20"),
        (1000, "--memory-limit 500 --method ipm"),
    ] {
        let error = solve_bound(&path(size).unwrap(), &options(words), None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
        let message = error.to_string();
        assert!(
            message.contains(&format!("{size} nodes")) && message.contains("would need about"),
            "{message}"
        );
    }
}

#[test]
fn where_the_working_set_does_not_fit_auto_goes_on_and_ipm_says_so() {
    let graph = planted_graph(&mut random(1), 32, 6.0);
    let solve = |method| {
        let words = format!("--max-communities 4 --memory-limit 9 --method {method}");
        solve_bound(&graph, &options(&words), None).unwrap()
    };
    let (auto, ipm) = (solve("auto"), solve("ipm"));
    assert_eq!(
        (auto.status, ipm.status),
        (Status::Converged, Status::MemoryLimit)
    );
    assert!((-1e-6..0.01).contains(&(ipm.upper_bound - auto.upper_bound)));
}
