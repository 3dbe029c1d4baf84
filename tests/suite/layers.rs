//! Networks in layers, against the definition and enumeration.

use modsdp::{Certificate, ErrorKind, Graph, Status, margins, profile, score, solve_bound, verify};
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::Value;

use crate::common::{Random, expected, options, random, shared};
use crate::layers_definition::{Network, optimum, value};
use crate::solve::proved;

/// With at most 9 state nodes.
fn small_network(random: &mut Random) -> Network {
    let &(nodes, layers) = [(2, 2), (3, 2), (4, 2), (2, 3), (3, 3), (2, 4)]
        .choose(random)
        .unwrap();
    Network::random(random, nodes, layers)
}

fn assert_close(found: f64, wanted: f64, seed: u64) {
    assert!(
        (found - wanted).abs() < 2e-9,
        "seed {seed}: {found}, not {wanted}"
    );
}

#[test]
fn every_kind_of_layer_and_coupling_gets_its_optimum() {
    for seed in 0..2500 {
        let random = &mut random(seed);
        let network = small_network(random);
        let (graph, mut options) = (network.graph(), network.options());
        let matrix = network.matrix(&graph);
        let cap = *[9, 9, 2, 3].choose(random).unwrap();
        options.max_communities(cap.into()).unwrap();
        let best = optimum(&matrix, |labels| labels.iter().all(|&label| label < cap));
        let solution = proved(&graph, &options);
        assert_close(solution.best.modularity, best, seed);
        assert_close(value(&matrix, &solution.best.membership), best, seed);
        assert!(solution.upper_bound >= best - 1e-13, "seed {seed}");
        if seed % 10 == 0 {
            let bound = solve_bound(&graph, &options, None).unwrap();
            assert!(bound.upper_bound >= best - 1e-13, "seed {seed}");
        }
    }
}

#[test]
fn constraints_margins_and_profiles_equal_enumeration() {
    for seed in 0..120 {
        let mut network = small_network(&mut random(seed));
        let (graph, options) = (network.graph(), network.options());
        let matrix = network.matrix(&graph);

        let fits = |labels: &[u32]| {
            (labels.iter()).all(|a| labels.iter().filter(|&b| a == b).count() <= 2)
        };
        let limited = proved(&graph, options.clone().max_size(2).unwrap());
        assert_close(limited.best.modularity, optimum(&matrix, fits), seed);

        let found = margins(&graph, &options, None).unwrap();
        let best = &found.solution.best;
        for margin in found
            .nodes
            .iter()
            .filter(|margin| margin.node != margin.anchor)
        {
            let [i, j] = [margin.node, margin.anchor].map(|node| node as usize);
            let rival = optimum(&matrix, |labels| labels[i] != labels[j]);
            assert_close(margin.lower, best.modularity - rival, seed);
        }
        verify(&graph, found.solution.certificate.as_ref().unwrap()).unwrap();

        let found = profile(
            &graph,
            options.clone().resolution(1.0).unwrap(),
            0.25..=2.0,
            None,
        )
        .unwrap();
        assert_eq!(found.status, Status::Optimal, "seed {seed}");
        for piece in &found.pieces {
            network.words += &format!(" --resolution {}", (piece.from + piece.to) / 2.0);
            let matrix = network.matrix(&graph);
            assert_close(
                value(&matrix, &piece.membership),
                optimum(&matrix, |_| true),
                seed,
            );
        }
        verify(&graph, found.solution.certificate.as_ref().unwrap()).unwrap();
    }
}

/// A node with more than 64 states is coupled by a term of rank one.
#[test]
fn many_layers_keep_the_definition() {
    for seed in 0..8 {
        let random = &mut random(seed);
        let mut network = Network::random(random, 3, 66);
        network.ties.retain(|tie| tie.0[1] == tie.1[1]);
        network.words += " --fill-layers --coupling 0.25 --gap 0.02";
        network.words = network.words.replace("--temporal", "");
        let (graph, options) = (network.graph(), network.options());
        let matrix = network.matrix(&graph);
        let labels: Vec<u32> = (0..198).map(|_| random.random_range(0..3)).collect();
        let scored = score(&graph, &labels, &options).unwrap();
        assert_close(scored.modularity, value(&matrix, &labels), seed);

        let solution = modsdp::solve(&graph, &options, None, None).unwrap();
        let verdict = verify(&graph, solution.certificate.as_ref().unwrap()).unwrap();
        assert_close(
            verdict.modularity,
            value(&matrix, &solution.best.membership),
            seed,
        );
        for nodes in [[0, 0, 0], [0, 0, 1], [0, 1, 0], [0, 1, 1], [0, 1, 2]] {
            assert!(
                value(&matrix, &nodes.repeat(66)) <= verdict.modularity + 1e-12,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn one_layer_gives_the_ordinary_objective() {
    for seed in 0..200 {
        let network = Network::random(&mut random(seed), 7, 1);
        let graph = network.graph();
        let mut flat = Graph::from_edges(graph.node_count(), graph.edges(), false).unwrap();
        let layers = graph.layers().unwrap();
        let sides = (0..graph.node_count()).map(|state| layers.node(state) % 2 == 1);
        flat.set_sides(sides.collect()).unwrap();
        let mut plain = network.options();
        plain
            .temporal(false)
            .fill_layers(false)
            .coupling(1.0)
            .unwrap();
        let (layered, ordinary) = (proved(&graph, &network.options()), proved(&flat, &plain));
        assert_eq!(layered.best.modularity, ordinary.best.modularity);
        assert_eq!(layered.best.objective, ordinary.best.objective);
        let file = layered.certificate.unwrap().to_bytes().unwrap();
        assert!(serde_json::from_slice::<Value>(&file).unwrap()["version"].as_u64() < Some(3));
    }
}

/// Changes one number, word, truth value or list.
fn mutate(value: &mut Value, random: &mut Random) {
    match value {
        Value::Object(fields) => {
            let at = random.random_range(0..fields.len().max(1));
            fields
                .values_mut()
                .nth(at)
                .into_iter()
                .for_each(|field| mutate(field, random));
        }
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => {
            let [a, b] = [(); 2].map(|()| random.random_range(0..items.len()));
            match random.random_range(0..6) {
                0 => items.swap(a, b),
                1 => drop(items.remove(a)),
                _ => mutate(&mut items[a], random),
            }
        }
        Value::Number(number) => {
            *value = match number.as_i64() {
                Some(whole) => [whole + 1, whole - 1, whole * 2, 0]
                    .choose(random)
                    .copied()
                    .into(),
                None => (number.as_f64().unwrap() * [0.0, 0.5, 0.99, 2.0].choose(random).unwrap())
                    .into(),
            }
        }
        Value::String(_) => {
            *value = ["categorical", "temporal", "explicit", "0", "1"]
                .choose(random)
                .copied()
                .into()
        }
        Value::Bool(truth) => *truth = !*truth,
        Value::Null => {}
    }
}

#[test]
fn mutated_certificates_get_no_false_statement_through() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..300 {
        let random = &mut random(seed);
        let mut network = small_network(random);
        let graph = network.graph();
        let certificate = proved(&graph, &network.options()).certificate.unwrap();
        let file: Value = serde_json::from_slice(&certificate.to_bytes().unwrap()).unwrap();
        let words = network.words.replace("--temporal", "");
        for _ in 0..20 {
            let mut file = file.clone();
            let parts = [
                "/objective/layers",
                "/objective/layers",
                "/blocks",
                "/merges",
                "/membership",
            ];
            mutate(
                file.pointer_mut(parts.choose(random).unwrap()).unwrap(),
                random,
            );
            // Any claim passes, so that what counts is the bound that the checker derives.
            file["upper_bound"] = 1e9.into();
            let layers = &file["objective"]["layers"];
            let temporal = if layers["coupling"] == "temporal" {
                "--temporal"
            } else {
                ""
            };
            network.words = format!("{words} {temporal} --coupling {}", layers["strength"]);
            let matrix = network.matrix(&graph);
            let labels: Vec<u32> =
                serde_json::from_value(file["membership"].clone()).unwrap_or_default();
            file["modularity"] = value(&matrix, &labels).into();
            let read = Certificate::from_bytes(file.to_string().as_bytes());
            match read.and_then(|certificate| verify(&graph, &certificate)) {
                Ok(verdict) => {
                    assert!(
                        verdict.upper_bound >= optimum(&matrix, |_| true) - 1e-13,
                        "seed {seed}"
                    );
                    accepted += 1;
                }
                Err(_) => rejected += 1,
            }
        }
    }
    assert!(
        accepted > 600 && rejected > 600,
        "{accepted} and {rejected}"
    );
}

fn path_in_layers(names: &[&str], layers: &[[u32; 2]], weight: f64) -> modsdp::Result<Graph> {
    let flat = Graph::from_edges(3, [(0, 1, weight), (1, 2, weight), (0, 1, weight)], false)?;
    flat.with_layers(names, layers, &[], &options(""))
}

#[test]
fn flexibility_is_the_share_of_couplings_with_a_change() {
    let graph = path_in_layers(&["10", "9", "8"], &[[0, 0], [1, 1], [2, 2]], 1.0).unwrap();
    let names: Vec<_> = (0..6).map(|state| graph.name(state)).collect();
    assert_eq!(names, ["0@8", "1@8", "1@9", "2@9", "0@10", "1@10"]);
    let (layers, labels) = (graph.layers().unwrap(), [0, 0, 0, 0, 1, 1]);
    let shares = |words| {
        format!(
            "{:.3?}",
            layers.flexibility(&labels, &options(words)).unwrap()
        )
    };
    assert_eq!(shares(""), "[1.000, 0.667, NaN]");
    assert_eq!(shares("--temporal"), "[NaN, 0.500, NaN]");
    let notes = score(&graph, &labels, &options("--temporal"))
        .unwrap()
        .notes;
    assert!(
        notes[0].ends_with("in numeric order, from \"8\" to \"10\""),
        "{notes:?}"
    );
}

#[test]
fn bad_layers_are_refused_with_their_cause() {
    let (within, across) = ([[0, 0], [1, 1], [1, 1]], [[0, 0], [1, 1], [0, 1]]);
    let dates = ["03/03/2020", "01/02/2020", "02/01/2020"];
    let flat = Graph::from_edges(2, [(0, 1, 1.0)], false);
    #[rustfmt::skip]
    let cases = [
        (path_in_layers(&["a", "b"], &across, -1.0), "--signed", "coupling between \"0@a\" and \"1@b\" has the negative"),
        (path_in_layers(&["a", "a"], &within, 1.0), "", "two layers are named \"a\""),
        (path_in_layers(&["a"], &within, 1.0), "", "edge 1 names layer 1"),
        (path_in_layers(&["a", "b"], &within[..2], 1.0), "", "given for 2 edges"),
        (path_in_layers(&["a", "b"], &within, 0.0), "", "no layer has any edge weight"),
        (path_in_layers(&["a", "b"], &within, 1e-200), "", "vanish beside the couplings"),
        (path_in_layers(&["a", "b"], &across, 1.0), "--temporal", "its own couplings"),
        (path_in_layers(&["a", "b"], &within, 1.0), "--fill-layers", "made without it"),
        (path_in_layers(&["a", "b"], &within, 1.0), "--objective-matrix", "takes one matrix"),
        (path_in_layers(&dates, &within, 1.0), "--temporal", "year-month-day"),
        (flat, "--coupling 2", "this graph has none"),
    ];
    for (graph, words, cause) in cases {
        let error = graph.and_then(|graph| modsdp::solve(&graph, &options(words), None, None));
        let error = error.unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
    }
    assert!(options("").coupling(-1.0).is_err());
    let graph = path_in_layers(&["a", "b"], &within, 1.0).unwrap();
    let error = modsdp::significance(&graph, &options(""), None).unwrap_err();
    assert!(error.to_string().contains("network in layers"), "{error}");
}

/// Those with more states take long, and are only read. `benches/layers.py` solves them.
#[test]
fn real_networks_get_their_known_optima() {
    let mut rows = expected("multilayer.tsv");
    if let Some(aucs) = rows.first().cloned() {
        rows.push(
            [
                vec!["multilayer/aucs.mpx".into(), String::new()],
                aucs[2..].to_vec(),
            ]
            .concat(),
        );
    }
    for row in rows {
        let [states, lower, upper] = [2, 3, 4].map(|column| row[column].parse::<f64>().unwrap());
        let options = options(&format!("{} --threads 1 --time-limit inf", row[1]));
        let graph = Graph::read(shared(&row[0]).unwrap(), &options).unwrap();
        assert_eq!(graph.node_count() as f64, states, "{row:?}");
        if states < 400.0 {
            let found = proved(&graph, &options).best.modularity;
            assert!(
                (lower - 2e-9..upper + 2e-9).contains(&found),
                "{row:?}: {found}"
            );
        }
    }
}
