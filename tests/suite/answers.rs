//! Plateaus, a given number of communities, descriptions, differences and null models for weights.

use modsdp::{
    ErrorKind, Graph, Options, Profile, Status, compare, describe, margins, margins_from, profile,
    profile_at, score, significance, significance_from, solve, words,
};
use rand::RngExt;

use crate::common::{enumerate_optima, options, planted_graph, random, random_graph, shared};
use crate::solve::assert_sound;

fn karate() -> Graph {
    Graph::read("examples_c/karate.txt", &Options::default()).unwrap()
}

fn listed(text: &str, words: &str) -> Graph {
    Graph::from_bytes(
        text.replace(" / ", "\n").as_bytes(),
        "edges.txt",
        &options(words),
    )
    .unwrap()
}

/// Each plateau is its communities, its start and its end, to two digits.
fn assert_plateaus(found: &Profile, expected: &[(usize, f64, f64)]) {
    for (plateau, &(count, from, to)) in found.plateaus.iter().zip(expected) {
        let piece = &found.pieces[plateau.piece];
        let is_near = |a: f64, b: f64| (a / b - 1.0).abs() < 0.02;
        assert_eq!(piece.community_count, count, "{plateau:?}");
        assert!(
            is_near(plateau.from, from) && is_near(plateau.to, to),
            "{plateau:?}"
        );
        assert!(piece.from < plateau.resolution && plateau.resolution < piece.to);
    }
    assert!(found.plateaus.len() >= expected.len() && found.plateaus[0].stands_out);
}

#[test]
fn the_club_s_split_in_two_is_the_first_plateau_of_the_default_range() {
    let found = profile_at(&karate(), &options("--threads 1"), &[], None).unwrap();
    assert_eq!(
        (found.pieces[0].from, found.pieces.last().unwrap().to),
        (0.1, 4.0)
    );
    assert_plateaus(&found, &[(2, 0.26, 0.63), (4, 0.86, 1.27)]);
    assert!(!found.plateaus[1].stands_out);
}

#[test]
fn football_s_conferences_are_its_first_plateau() {
    let Some(path) = shared("networks/football.gml") else {
        return;
    };
    let options = options("--simple --gap inf --threads 1");
    let found = profile(
        &Graph::read(path, &options).unwrap(),
        &options,
        0.1..=8.0,
        None,
    )
    .unwrap();
    assert_plateaus(&found, &[(12, 1.45, 3.9)]);
    // The next two are about equally wide.
    let next = [1, 2].map(|rank| found.pieces[found.plateaus[rank].piece].community_count);
    assert_eq!(next, [2, 15]);
}

#[test]
fn both_levels_of_a_planted_hierarchy_are_plateaus() {
    let random = &mut random(1);
    let pairs = (0..256).flat_map(|i| (0..i).map(move |j| (i, j)));
    let chance = |i: u32, j: u32| {
        [0.9, 0.1, 0.005][usize::from(i / 16 != j / 16) + usize::from(i / 64 != j / 64)]
    };
    let edges = pairs.filter(|&(i, j)| random.random_bool(chance(i, j)));
    let graph = Graph::from_edges(256, edges.map(|(i, j)| (i, j, 1.0)), false).unwrap();
    let found = profile(&graph, &options("--gap inf --threads 1"), 0.05..=8.0, None).unwrap();
    for (plateau, size) in found.plateaus.iter().zip([64, 16]) {
        let planted = Vec::from_iter((0..256).map(|node| node / size));
        assert!(plateau.stands_out && found.pieces[plateau.piece].membership == planted);
    }
}

#[test]
fn a_list_of_resolutions_gets_the_optimum_at_each() {
    for seed in 0..60 {
        let (graph, options) = (random_graph(&mut random(seed), 7), options("--threads 1"));
        let found = profile_at(&graph, &options, &[2.0, 0.3, 1.0, 0.3], None).unwrap();
        assert_eq!((found.status, found.points.len()), (Status::Optimal, 3));
        assert_sound(&graph, &found.solution);
        for point in &found.points {
            let there = options
                .clone()
                .resolution(point.resolution)
                .unwrap()
                .clone();
            let best = *enumerate_optima(&graph, &there).last().unwrap();
            let own = score(&graph, &found.pieces[point.piece].membership, &there).unwrap();
            for value in [own.modularity, point.modularity, point.upper_bound] {
                assert!((value - best).abs() < 2e-9, "seed {seed}: {point:?} {best}");
            }
        }
    }
}

#[test]
fn a_number_of_communities_gets_its_resolution_and_a_proof_there() {
    let graph = karate();
    // The pieces of the club's profile, which are proved elsewhere.
    for (count, from, to) in [
        (1, 0.0, 0.2564),
        (2, 0.2565, 0.629),
        (4, 0.8254, 1.2682),
        (6, 1.541, 1.98),
    ] {
        let words = format!("--communities {count} --threads 1");
        let found = solve(&graph, &options(&words), None, None).unwrap();
        assert_eq!(
            (found.best.community_count, found.max_communities),
            (count, None)
        );
        assert!(
            from < found.best.resolution && found.best.resolution < to,
            "{found:?}"
        );
        assert_eq!(found.status, Status::Optimal);
        assert_eq!(
            assert_sound(&graph, &found).resolution,
            found.best.resolution
        );
    }
    for words in ["--communities 35", "--communities 3 --resolution 2"] {
        let error = solve(&graph, &options(words), None, None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOption);
    }
}

#[test]
fn a_number_that_no_resolution_gives_becomes_the_cap() {
    // A clique goes from one community to single nodes at once, and components never join.
    let clique = "a b / a c / a d / b c / b d / c d";
    for (edges, count) in [(clique, 2), ("a b / c d / e f", 2)] {
        let graph = listed(edges, "");
        let found = solve(
            &graph,
            &options(&format!("--communities {count}")),
            None,
            None,
        )
        .unwrap();
        assert_eq!(
            (found.best.community_count, found.max_communities),
            (count, Some(count))
        );
        assert!(found.best.notes.concat().contains("that number is the cap"));
        assert!(assert_sound(&graph, &found).optimal);
    }
}

#[test]
fn every_number_of_communities_is_met() {
    for seed in 0..150 {
        let (graph, count) = (random_graph(&mut random(seed), 7), 1 + seed as usize % 6);
        let cpm = if seed % 4 == 0 { "--cpm" } else { "" };
        let words = format!("--communities {count} --threads 1 {cpm}");
        let found = solve(&graph, &options(&words), None, None).unwrap();
        assert_eq!(found.best.community_count, count, "seed {seed}");
        assert!(assert_sound(&graph, &found).optimal, "seed {seed}");
    }
}

#[test]
fn communities_add_up_and_a_misplaced_node_has_the_least_confidence() {
    let graph = planted_graph(&mut random(1), 20, 1.0);
    let mut labels = Vec::from_iter((0..graph.node_count() as u32).map(|node| node / 20));
    labels[5] = 2;
    let found = describe(&graph, &labels, &options("--threads 1"), None).unwrap();
    assert_eq!(
        (found.runs, found.stop, found.roles[5].second),
        (20, None, Some(0))
    );
    for (node, role) in found.roles.iter().enumerate() {
        assert!((0.0..=1.0).contains(&role.confidence));
        assert_eq!(role.confidence < 0.5, node == 5);
    }
    let sum = |part: fn(&modsdp::Community) -> f64| found.communities.iter().map(part).sum::<f64>();
    let weight = sum(|one| one.inner_weight + one.outer_weight / 2.0);
    assert_eq!(weight, graph.edges().len() as f64);
    assert!((sum(|one| one.modularity) - found.score.modularity).abs() < 1e-12);
    assert!((sum(|one| one.share) - 1.0).abs() < 1e-12);
}

#[test]
fn splits_joins_and_moves_are_told_apart() {
    let from = [7, 7, 7, 7, 7, 1, 1, 1, 2, 2, 3, 3, 3];
    let to = [0, 0, 0, 1, 1, 2, 2, 2, 2, 2, 3, 3, 0];
    let found = compare(&from, &to).unwrap();
    let brief = |groups: &[Vec<modsdp::Overlap>]| {
        Vec::from_iter(
            groups
                .concat()
                .iter()
                .map(|part| (part.from, part.to, part.size)),
        )
    };
    assert_eq!(brief(&found.splits), [(7, 0, 3), (7, 1, 2)]);
    assert_eq!(brief(&found.joins), [(1, 2, 3), (2, 2, 2)]);
    assert_eq!(found.moved, [12]);
    assert!(compare(&from, &to[1..]).is_err());
}

#[test]
fn null_graphs_with_weights_are_decided_as_enumeration_decides_them() {
    let web = "a x 9 / a y 1 / b x 4 / b z 1 / c y 5 / c z 3";
    let sparse = "a b 3 / b c 2.5 / c a 3 / c d 0.1 / d e 2 / e f 4 / f d 1 / a a 1 / e f 0.2";
    for (edges, words, model) in [(web, "--bipartite", "totals"), (sparse, "", "shuffle")] {
        let graph = listed(edges, "");
        let options = options(&format!("{words} --samples 40 --threads 1"));
        let found = significance(&graph, &options, None).unwrap();
        assert_eq!((found.null_model, found.status), (model, Status::Optimal));
        let finding = &assert_sound(&graph, &found.solution).findings[0];
        assert!(finding.starts_with(&format!("{} draws", found.below)) && found.below > 20);
        assert!(finding.contains(&format!("({} distinct)", found.distinct_below)));
        let mean = found.nulls.iter().map(|null| null[0]).sum::<f64>() / 40.0;
        let (estimates, observed) = (&found.estimates, found.solution.best.modularity);
        assert!((estimates.mean - mean).abs() < 1e-12 && estimates.searched == 40);
        assert!((mean + estimates.z_score * estimates.standard_deviation - observed).abs() < 1e-12);
    }
}

#[test]
fn own_null_graphs_are_matched_by_name_and_a_start_is_scored() {
    let graph = listed("a b 2 / b c 2 / c a 2 / c d 1 / d e 2 / e f 2 / f d 2", "");
    let star = listed("f a 1 / f b 1 / f c 3", "");
    let (options, start) = (options("--threads 1"), [0, 0, 1, 1, 1, 1]);
    let found = significance_from(
        &graph,
        &options,
        Some(&start),
        &[&star, &graph, &star],
        None,
    )
    .unwrap();
    assert_eq!(
        (found.below, found.distinct_below, found.p_value),
        (2, 1, 0.5)
    );
    assert!(assert_sound(&graph, &found.solution).findings[0].contains("user's own"));
    let value = Some(score(&graph, &start, &options).unwrap().modularity);
    assert_eq!(found.solution.start_modularity, value);
    let from_start = margins_from(&graph, &options, Some(&start), None).unwrap();
    assert_eq!(from_start.solution.start_modularity, value);

    let error = significance_from(&graph, &options, None, &[&listed("x y", "")], None).unwrap_err();
    assert!(error.to_string().starts_with("null graph 1 has 2 nodes"));
}

#[test]
fn a_null_graph_without_names_goes_by_position() {
    // The names are numbers, but not the positions: the sides are 0, 1 and 2, 3 by name.
    let graph = listed("0 2 / 1 3 / 0 3", "");
    let options = options("--bipartite --threads 1");
    let test = |count, edges: &[(u32, u32, f64)]| {
        let null = Graph::from_edges(count, edges.iter().copied(), false).unwrap();
        significance_from(&graph, &options, None, &[&null], None)
    };
    let complete = [(0, 1, 1.0), (0, 3, 1.0), (2, 1, 1.0), (2, 3, 1.0)];
    assert_eq!(test(4, &complete).unwrap().below, 1);
    let error = test(2, &complete[..1]).unwrap_err().to_string();
    assert!(error.starts_with("null graph 1 has 2 nodes"), "{error}");
}

#[test]
fn a_graph_that_is_drawn_again_is_one_distinct_graph() {
    let graph = listed("a b / b c / c a / d e / e f / f d", "");
    let found = significance(&graph, &options("--samples 600 --seed 7 --threads 1"), None).unwrap();
    // There are sixty hexagons on six nodes.
    assert!(found.below > 400 && found.distinct_below == 60);
    assert!(assert_sound(&graph, &found.solution).findings[0].contains("(60 distinct)"));
    let bytes = found.solution.certificate.unwrap().to_bytes().unwrap();
    assert!(String::from_utf8(bytes).unwrap().contains("\"seed\":7"));
}

#[test]
fn a_prohibitive_entry_leaves_the_margins_sharp() {
    for entry in ["-1e9", "-1e18", "-1e300"] {
        let graph = listed(&format!("a b 1 / b c 2 / a c {entry}"), "--format edgelist");
        let options = options("--objective-matrix");
        let found = margins(&graph, &options, None).unwrap();
        let runner_up = found.runner_up.as_ref().unwrap();
        assert!(
            runner_up.lower > 2.0 - 1e-8 && runner_up.upper < 2.0 + 1e-8,
            "{runner_up:?}"
        );
        assert!(words::margins(&found, &graph, &options).contains("the optimum is unique"));
        assert!(
            assert_sound(&graph, &found.solution)
                .findings
                .concat()
                .contains("unique")
        );
    }
}

#[test]
fn a_profile_of_huge_values_has_the_shortfall_that_the_checker_finds() {
    let graph = listed("a b 3e-12 / b c 1e-12 / c d 2e-12", "");
    let found = profile(&graph, &options("--cpm"), 0.0..=1.0, None).unwrap();
    assert!(
        found.status == Status::Optimal && found.shortfall < 1e-9,
        "{}",
        found.shortfall
    );
    assert_sound(&graph, &found.solution);
    let bare = profile(
        &graph,
        &options("--cpm --keep-certificate no"),
        0.0..=1.0,
        None,
    )
    .unwrap();
    assert!(bare.shortfall == found.shortfall && bare.solution.certificate.is_none());
}

#[test]
fn no_rival_beats_the_partition_even_with_no_time() {
    let graph = planted_graph(&mut random(2), 30, 6.0);
    let found = margins(&graph, &options("--time-limit 0 --threads 1"), None).unwrap();
    assert!(
        found
            .nodes
            .iter()
            .chain(&found.joins)
            .all(|margin| margin.upper > -1e-9)
    );
    assert_sound(&graph, &found.solution);
}

#[test]
fn the_memory_limit_covers_the_proofs_that_a_question_keeps() {
    let pairs = (0..1000).map(|pair| (2 * pair, 2 * pair + 1, 1.0));
    let graph = Graph::from_edges(2000, pairs, false).unwrap();
    let options = options("--memory-limit 2 --time-limit inf --threads 1");
    let found = margins(&graph, &options, None).unwrap();
    assert_eq!(
        (found.status, found.solution.status),
        (Status::MemoryLimit, Status::Optimal)
    );
    assert!(found.firm(0.0).count() > 0);
    assert!(
        found
            .solution
            .certificate
            .unwrap()
            .to_bytes()
            .unwrap()
            .len()
            < 2_000_000
    );
}
