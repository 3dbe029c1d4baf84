//! The checker's rules, on certificates that are written here and not by the solver.

use modsdp::{Certificate, ErrorKind, Graph, Options, Result, Verdict, score, verify};
use serde_json::{Value, json};

use crate::common::options;

/// A certificate with one community, no proof and a claim that any proof meets.
pub fn blank(graph: &Graph, options: &Options) -> Value {
    let n = graph.node_count();
    let whole = score(graph, &vec![0; n], options).unwrap();
    let get = |name: &str| options.get(name).unwrap();
    let mut kinds = ["undirected", "directed", "bipartite", "matrix"].into_iter();
    let signs = match whole.objective.starts_with("signed") {
        true => get("signed_weighting"),
        false => "unsigned".into(),
    };
    json!({
        "format": "modsdp-certificate",
        "version": 1,
        "objective": {
            "kind": kinds.find(|kind| whole.objective.contains(kind)),
            "signs": signs,
            "resolution": get("resolution").parse::<f64>().unwrap(),
            "simple": get("simple") == "true",
            "ignore_loops": get("ignore_loops") == "true",
        },
        "max_communities": get("max_communities").parse::<u64>().ok(),
        "modularity": whole.modularity,
        "upper_bound": f64::MAX,
        "nodes": (0..n).map(|node| graph.name(node)).collect::<Vec<_>>(),
        "membership": vec![0; n],
        "merges": [],
        "blocks": [],
    })
}

pub fn check(graph: &Graph, certificate: &Value) -> Result<Verdict> {
    verify(
        graph,
        &Certificate::from_bytes(certificate.to_string().as_bytes())?,
    )
}

fn with(mut certificate: Value, changes: Value) -> Value {
    for (key, value) in changes.as_object().unwrap() {
        certificate[key] = value.clone();
    }
    certificate
}

fn unweighted(node_count: usize, edges: &[(u32, u32)]) -> Graph {
    Graph::from_edges(node_count, edges.iter().map(|&(i, j)| (i, j, 1.0)), false).unwrap()
}

/// B has 1 at (0, 1) and (1, 2), and −1 at (0, 2). The optimum is 2, and the plain bound 4.
fn frustrated_triangle() -> (Graph, Value) {
    let graph = Graph::from_edges(3, [(0, 1, 1.0), (1, 2, 1.0), (0, 2, -1.0)], false).unwrap();
    let certificate = blank(&graph, &options("--objective-matrix"));
    (graph, certificate)
}

fn triangle_tree(steps: Value) -> Result<f64> {
    let (graph, certificate) = frustrated_triangle();
    let blocks = json!({"blocks": [{"nodes": [0, 1, 2], "steps": steps}]});
    Ok(check(&graph, &with(certificate, blocks))?.upper_bound)
}

fn cut(exponent: i32, multiplier: u64, entries: Value) -> Value {
    json!({"dual": {
        "cut_exponent": exponent, "cuts": [[multiplier, entries]],
        "factor_exponent": 0, "factor": [],
    }})
}

fn factor(exponent: i32, columns: Value) -> Value {
    json!({"dual": {"cut_exponent": 0, "cuts": [], "factor_exponent": exponent, "factor": columns}})
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, kind: ErrorKind, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    assert_eq!(error.kind(), kind, "{error}");
}

#[test]
fn a_cut_or_a_column_closes_the_triangle_s_gap() {
    let triangle = json!([[0, 1], [1, -1], [2, 1]]);
    assert_eq!(triangle_tree(json!([{}])).unwrap(), 4.0);
    assert_eq!(
        triangle_tree(json!([cut(-3, 8, triangle.clone())])).unwrap(),
        2.0
    );
    assert_eq!(
        triangle_tree(json!([factor(0, json!([[1, -1, 1]]))])).unwrap(),
        2.0
    );
    // With λ = 1/4 the bound is 3.5, and every value is even.
    assert_eq!(triangle_tree(json!([cut(-2, 1, triangle)])).unwrap(), 2.0);
}

#[test]
fn a_short_column_has_lost_its_leading_zeros() {
    let bound = |column: Value| triangle_tree(json!([factor(0, json!([column]))])).unwrap();
    assert_eq!(bound(json!([2, 1])), bound(json!([0, 2, 1])));
    assert_eq!(bound(json!([0, 2, 1])), 10.0);
}

#[test]
fn branching_and_fixing_cover_every_case() {
    let fix =
        |together: Value, apart: Value| json!({"fix": {"together": together, "apart": apart}});
    let branch = |i: u32, j: u32| json!({"branch": [i, j]});
    let bound = |steps: Value| triangle_tree(steps).unwrap();
    assert_eq!(bound(json!([branch(0, 1), {}, {}])), 2.0);
    assert_eq!(
        bound(json!([fix(json!([[0, 1], [1, 2]]), json!([])), {}])),
        2.0
    );
    // The subtree is empty, and the bound is that of the partitions that the step turned away.
    assert_eq!(
        bound(json!([fix(json!([[0, 1], [1, 2]]), json!([[0, 2]])), {}])),
        2.0
    );
    // A decision against its reduced cost proves nothing.
    assert_eq!(
        bound(json!([fix(json!([]), json!([[0, 1], [1, 2]])), {}])),
        4.0
    );
}

#[test]
fn joining_a_pair_that_is_held_apart_earns_no_reduced_cost() {
    let graph = Graph::from_edges(3, [(0, 1, 1.0), (1, 2, 5.0), (0, 2, -9.0)], false).unwrap();
    let steps = json!([{"branch": [0, 1]}, {}, {"fix": {"together": [[0, 1]], "apart": []}}, {}]);
    let blocks = json!({"blocks": [{"nodes": [0, 1, 2], "steps": steps}]});
    let certificate = with(blank(&graph, &options("--objective-matrix")), blocks);
    assert_eq!(check(&graph, &certificate).unwrap().upper_bound, 10.0);
}

#[test]
fn a_leaf_merges_unless_the_resolution_is_high() {
    let path = unweighted(4, &[(0, 1), (1, 2), (2, 3)]);
    let proof = json!({"merges": [[0, 1, 1, 0], [3, 2, 1, 0]]});
    let best = json!({"membership": [0, 0, 1, 1], "modularity": 1.0 / 6.0});
    let certificate = with(with(blank(&path, &options("")), proof.clone()), best);
    let verdict = check(&path, &certificate).unwrap();
    assert!(verdict.exact && verdict.optimal);
    assert_eq!(verdict.upper_bound, (1.0f64 / 6.0).next_up());

    let certificate = with(blank(&path, &options("--resolution 4")), proof);
    assert_refused(
        check(&path, &certificate),
        ErrorKind::Rejected,
        "merge 0, of node 0 into node 1, is not safe",
    );
}

#[test]
fn nodes_are_matched_by_name() {
    let mut graph = unweighted(4, &[(0, 1), (1, 2), (2, 3)]);
    graph
        .set_names(["a", "b", "c", "d"].map(String::from).into())
        .unwrap();
    let changes =
        json!({"nodes": ["a", "c", "d", "b"], "membership": [0, 1, 1, 0], "modularity": 1.0 / 6.0});
    let verdict = check(&graph, &with(blank(&graph, &options("")), changes)).unwrap();
    assert_eq!(verdict.membership, [0, 0, 1, 1]);
    assert!(!verdict.optimal && verdict.notes.is_empty());
}

#[test]
fn the_verdict_says_what_the_certificate_ignores() {
    let graph = Graph::from_edges(2, [(0, 1, 2.0), (1, 1, 1.0)], true).unwrap();
    for (words, note) in [
        ("--simple", "weights"),
        ("--ignore-loops", "loops"),
        ("--undirected", "directions"),
    ] {
        let notes = check(&graph, &blank(&graph, &options(words)))
            .unwrap()
            .notes;
        assert!(notes.len() == 1 && notes[0].contains(note), "{notes:?}");
    }
}

#[test]
fn sides_must_fit_the_edges_and_the_graph_s_own() {
    let mut graph = unweighted(4, &[(0, 1), (2, 3)]);
    let mut certificate = blank(&graph, &options("--bipartite"));
    let mut outcome = |graph: &Graph, sides: &[bool]| {
        certificate["objective"]["sides"] = json!(sides);
        check(graph, &certificate)
    };
    let flipped = [false, true, true, false];
    assert_eq!(outcome(&graph, &flipped).unwrap().notes.len(), 1);
    assert_refused(
        outcome(&graph, &[false; 4]),
        ErrorKind::Rejected,
        "within one",
    );
    assert_refused(
        outcome(&graph, &[false]),
        ErrorKind::Rejected,
        "a side for each",
    );
    graph.set_sides(vec![false, true, false, true]).unwrap();
    assert_refused(
        outcome(&graph, &flipped),
        ErrorKind::Rejected,
        "\"2\" on the other side",
    );
}

#[test]
fn a_false_statement_is_rejected_with_its_cause() {
    let (graph, certificate) = frustrated_triangle();
    let block = |nodes: Value| json!({"nodes": nodes, "steps": [{}]});
    let mut unsigned = certificate["objective"].clone();
    unsigned["kind"] = json!("undirected");
    let cases = [
        (
            json!({"upper_bound": 4f64.next_down()}),
            "gives the bound 4.0",
        ),
        (
            json!({"modularity": 2.000001}),
            "modularity on this graph is 2.0",
        ),
        (json!({"max_communities": 0}), "the cap is 0"),
        (
            json!({"max_communities": 2, "membership": [0, 1, 2]}),
            "has 3 communities",
        ),
        (json!({"membership": [0, 0, 3]}), "a community below 3"),
        (json!({"membership": [0, 0]}), "each of the 3 nodes"),
        (json!({"nodes": ["0", "1"]}), "has 2 nodes"),
        (json!({"nodes": ["0", "1", "1"]}), "\"2\" is not in"),
        (json!({"objective": unsigned}), "is negative"),
        (json!({"merges": [[0, 2, 0, 0]]}), "no weight"),
        (json!({"merges": [[0, 2, 1, 1]]}), "not safe"),
        (json!({"merges": [[0, 0, 1, 1]]}), "two nodes"),
        (json!({"merges": [[0, 3, 1, 0]]}), "two nodes"),
        (json!({"merges": [[0, 1, 1, 0], [2, 0, 1, 0]]}), "merge 1"),
        (
            json!({"merges": [[0, 1, 1, 0]], "blocks": [block(json!([0]))]}),
            "lists node 0",
        ),
        (
            json!({"blocks": [block(json!([0, 1])), block(json!([1, 2]))]}),
            "block 1 lists node 1",
        ),
        (json!({"blocks": [block(json!([7]))]}), "lists node 7"),
        (json!({"blocks": [block(json!([]))]}), "from 1 to"),
    ];
    for (changes, cause) in cases {
        assert_refused(
            check(&graph, &with(certificate.clone(), changes)),
            ErrorKind::Rejected,
            cause,
        );
    }
}

#[test]
fn a_broken_tree_or_a_huge_number_is_rejected_with_its_cause() {
    let largest = (1u64 << 53) - 1;
    let mut heavy = cut(0, largest, json!([[0, i32::MIN]]));
    heavy["dual"]["cuts"] = json!(vec![heavy["dual"]["cuts"][0].clone(); 5000]);
    let mut endless = vec![json!({"fix": {"together": [], "apart": []}}); 10_001];
    endless.push(json!({}));
    assert_eq!(triangle_tree(json!(endless[1..])).unwrap(), 4.0);
    let cases = [
        (json!([]), "a subtree is missing"),
        (json!([{"branch": [0, 1]}, {}]), "a subtree is missing"),
        (json!([{}, {}]), "more steps follow"),
        (json!([{"branch": [1, 1]}, {}, {}]), "(1, 1) is not a pair"),
        (
            json!([{"branch": [0, 1]}, {"branch": [0, 2]}, {}, {}, {}]),
            "block 0: step 1: (0, 2)",
        ),
        (json!([cut(0, 1, json!([[0, 1], [0, 1]]))]), "repeats row 0"),
        (json!([cut(0, 1, json!([[3, 1]]))]), "names row 3"),
        (json!([cut(0, u64::MAX, json!([[0, 1]]))]), "2^53"),
        (json!([cut(i32::MIN, 1, json!([]))]), "exponent"),
        (json!([heavy]), "cuts reach 2^120"),
        (json!([factor(i32::MAX, json!([]))]), "exponent"),
        (json!([factor(0, json!([[1, 1, 1, 1]]))]), "longer"),
        (json!([factor(0, json!([[i64::MIN]]))]), "2^53"),
        (
            json!([factor(0, json!(vec![[largest]; 20_000]))]),
            "factor reach 2^120",
        ),
        (json!([factor(4096, json!([[1, 1, 1]]))]), "the bound inf"),
        (json!(endless), "10000 steps deep"),
    ];
    for (steps, cause) in cases {
        assert_refused(triangle_tree(steps), ErrorKind::Rejected, cause);
    }
}

#[test]
fn a_malformed_file_is_refused_with_its_cause() {
    let (_, certificate) = frustrated_triangle();
    let changed = |changes: Value| with(certificate.clone(), changes).to_string();
    let both = json!({"branch": [0, 1], "fix": {"together": [], "apart": []}});
    let unconstrained = json!({"together": [], "apart": [], "fixed": []});
    let cases = [
        (changed(json!({"version": 4, "more": 1})), "has version 4"),
        (changed(json!({"format": "other"})), "not a certificate"),
        (changed(json!({"more": 1})), "unknown field `more`"),
        (
            changed(json!({"constraints": unconstrained})),
            "version 1 has no field `constraints`",
        ),
        (
            changed(json!({"blocks": [[[0], [{}]]]})),
            "expected an object",
        ),
        (changed(json!({"merges": [[0, 1, -1, 2]]})), "`-1`"),
        (
            changed(json!({"blocks": [{"nodes": [0], "steps": [both]}]})),
            "both",
        ),
        (
            changed(json!({"modularity": "X"})).replace("\"X\"", &"9".repeat(100_000)),
            "out of range",
        ),
        (format!("{{\"format\":{}", "[".repeat(100_000)), "line 1"),
        (format!("{{\"more\":{}", "[".repeat(100_000)), "line 1"),
    ];
    for (text, cause) in cases {
        assert_refused(
            Certificate::from_bytes(text.as_bytes()),
            ErrorKind::Parse,
            cause,
        );
    }
    let text = certificate.to_string();
    for length in 0..text.len() {
        assert_refused(
            Certificate::from_bytes(&text.as_bytes()[..length]),
            ErrorKind::Parse,
            "EOF",
        );
    }
}

/// A matrix whose optimum is 6. With no proof, its bound is 10.
pub fn with_forbidden_pair(entry: f64) -> Graph {
    let edges = [
        (0, 1, entry),
        (0, 2, 2.0),
        (1, 2, 2.0),
        (0, 3, -1.0),
        (1, 3, 1.0),
        (2, 3, -2.0),
    ];
    Graph::from_edges(4, edges, false).unwrap()
}

#[test]
fn a_prohibitive_entry_widens_no_tolerance() {
    for forbidden in [-1e14, -1e18, -1e300] {
        let graph = with_forbidden_pair(forbidden);
        let certificate = blank(&graph, &options("--objective-matrix"));
        let stating = |modularity: f64| {
            let claims = json!({"membership": [0, 1, 0, 1], "modularity": modularity});
            check(&graph, &with(certificate.clone(), claims))
        };
        let verdict = stating(6.0).unwrap();
        assert_eq!((verdict.upper_bound, verdict.optimal), (10.0, false));
        assert_refused(stating(7.0), ErrorKind::Rejected, "not the stated 7");
    }
}

#[test]
fn a_stored_certificate_of_version_1_proves_the_same_bound() {
    assert_kept(
        include_bytes!("../fixtures/version-1.txt"),
        include_bytes!("../fixtures/version-1.json"),
    );
}

#[test]
fn a_stored_certificate_of_version_2_proves_the_same_bound() {
    assert_kept(
        include_bytes!("../fixtures/version-2.txt"),
        include_bytes!("../fixtures/version-2.json"),
    );
}

/// The file has each part of its version. It must keep its meaning, and its spelling when written.
fn assert_kept(edges: &[u8], stored: &[u8]) {
    let graph = Graph::from_bytes(edges, "edges.txt", &options("")).unwrap();
    let claim = serde_json::from_slice::<Value>(stored).unwrap()["upper_bound"].as_f64();
    let folder = tempfile::tempdir().unwrap();
    for name in ["proof.json", "proof.json.gz"] {
        let path = folder.path().join(name);
        Certificate::from_bytes(stored)
            .unwrap()
            .write(&path)
            .unwrap();
        let bytes = std::fs::read(&path).unwrap();
        assert_eq!(bytes == stored, name == "proof.json");
        for certificate in [Certificate::read(&path), Certificate::from_bytes(&bytes)] {
            let verdict = verify(&graph, &certificate.unwrap()).unwrap();
            assert_eq!(Some(verdict.upper_bound), claim);
        }
        std::fs::write(&path, &bytes[..bytes.len() - 9]).unwrap();
        assert_refused(Certificate::read(&path), ErrorKind::Parse, name);
    }
}
