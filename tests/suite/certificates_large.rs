//! Certificates of sizes at which a quadratic step in the checker would never finish.

use std::ops::ControlFlow;

use modsdp::{Certificate, ErrorKind, Graph, verify_with};
use rand::RngExt;
use serde_json::{Value, json};

use crate::certificates::{blank, check};
use crate::common::{options, random};

#[test]
fn a_hub_absorbs_a_hundred_thousand_leaves() {
    let leaves = 1..=100_000;
    let star =
        Graph::from_edges(100_001, leaves.clone().map(|leaf| (0, leaf, 1.0)), false).unwrap();
    let mut certificate = blank(&star, &options(""));
    certificate["merges"] = leaves.map(|leaf| json!([leaf, 0, 1, 0])).collect();
    let verdict = check(&star, &certificate).unwrap();
    assert!(verdict.exact && verdict.upper_bound == 0.0);
}

/// The negative layer's null term rewards every pair, with or without an edge.
#[test]
fn thousands_of_blocks_are_checked_without_visiting_the_pairs_between_them() {
    let count = 20_000;
    let triangles = (0..count).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]);
    let edges = triangles
        .clone()
        .flat_map(|[a, b, c]| [(a, b, 2.0), (b, c, 2.0), (a, c, -1.0)]);
    let graph = Graph::from_edges(3 * count as usize, edges, false).unwrap();
    let mut certificate = blank(&graph, &options("--signed"));
    certificate["blocks"] = triangles
        .map(|nodes| json!({"nodes": nodes, "steps": [{}]}))
        .collect();
    // Positive edges are 4/5 of the weight, and the reward is 1/5 in all.
    let bound = check(&graph, &certificate).unwrap().upper_bound;
    assert!((bound - 1.0).abs() < 1e-3, "{bound}");
}

/// The whole check would take hours.
#[test]
fn a_long_check_shows_its_share_and_can_be_stopped() {
    let n = 3000;
    let path = Graph::from_edges(n as usize, (1..n).map(|i| (i - 1, i, 1.0)), false).unwrap();
    let mut certificate = blank(&path, &options(""));
    let mut steps = vec![json!({"fix": {"together": [], "apart": []}}); 9000];
    steps.push(json!({}));
    certificate["blocks"] = json!([{"nodes": (0..n).collect::<Value>(), "steps": steps}]);
    let certificate = Certificate::from_bytes(certificate.to_string().as_bytes()).unwrap();
    let mut shares = Vec::new();
    let mut see = |share: f64| {
        shares.push(share);
        shares.dedup();
        match shares.len() {
            4 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    };
    let outcome = verify_with(
        &path,
        &certificate,
        &options("--time-limit 0"),
        Some(&mut see),
    );
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Interrupted);
    assert!(
        shares.is_sorted() && shares[0] == 0.0 && shares[3] < 0.1,
        "{shares:?}"
    );
}

/// With B = −LLᵀ, the factor L cancels every entry. Each column sums to 1, so the bound is −n.
#[test]
fn a_triangular_factor_cancels_its_matrix_to_the_last_bit() {
    let random = &mut random(1);
    let n = 150;
    let mut column = |k: usize| -> Vec<i64> {
        let mut entries: Vec<i64> = (k + 1..n)
            .map(|_| random.random_range(-1 << 20..1 << 20))
            .collect();
        entries.push(1 - entries.iter().sum::<i64>());
        entries
    };
    let columns: Vec<Vec<i64>> = (0..n).map(&mut column).collect();
    let entry = |i: usize, j: usize| -> i64 {
        (0..=j).map(|k| columns[k][i - k] * columns[k][j - k]).sum()
    };
    let pairs = (0..n).flat_map(|i| (0..=i).map(move |j| (i, j)));
    // Each entry comes as two repeats, since one double could not hold it.
    let edges = pairs.flat_map(|(i, j)| {
        let low = entry(i, j) % (1 << 30);
        [low, entry(i, j) - low].map(|part| (i as u32, j as u32, -part as f64))
    });
    let graph = Graph::from_edges(n, edges, false).unwrap();
    let mut certificate = blank(&graph, &options("--objective-matrix"));
    let dual = json!({"cut_exponent": 0, "cuts": [], "factor_exponent": 0, "factor": columns});
    let nodes: Value = (0..n).collect();
    certificate["blocks"] = json!([{"nodes": nodes, "steps": [{"dual": dual}]}]);
    let verdict = check(&graph, &certificate).unwrap();
    assert!(verdict.exact && verdict.upper_bound == -(n as f64));
}

#[test]
fn writing_and_reading_show_their_progress_and_can_be_stopped() {
    let graph = Graph::from_edges(200_000, [(0, 1, 1.0)], false).unwrap();
    let bytes = serde_json::to_vec(&blank(&graph, &options(""))).unwrap();
    let certificate = Certificate::from_bytes(&bytes).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for path in ["proof.json", "proof.json.gz"].map(|name| folder.path().join(name)) {
        let halfway = &mut |share| match share < 0.5 {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        let stopped = certificate.write_with(&path, Some(halfway)).unwrap_err();
        assert_eq!(stopped.kind(), ErrorKind::Interrupted);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);

        let mut shares = Vec::new();
        let record = &mut |share| {
            shares.push(share);
            ControlFlow::Continue(())
        };
        certificate.write_with(&path, Some(record)).unwrap();
        assert!(shares.is_sorted() && shares[0] < 0.1 && shares[shares.len() - 1] > 0.9);
        let stopped = Certificate::read_with(&path, Some(halfway)).unwrap_err();
        assert_eq!(stopped.kind(), ErrorKind::Interrupted);
        let read = Certificate::read(&path).unwrap();
        assert!(read.to_bytes().unwrap() == certificate.to_bytes().unwrap());
        std::fs::remove_file(path).unwrap();
    }
}
