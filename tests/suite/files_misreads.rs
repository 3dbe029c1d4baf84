//! The files in `../shared/misreads`, which invite a wrong reading or a wrong remedy.

use std::collections::HashSet;

use modsdp::Graph;

use crate::common::{expected, options, shared};
use crate::files::{offers, sketch};

enum Right {
    /// Nodes, pairs with an edge, the sum of the weights, and a part of the notes or of the sketch.
    Read(usize, usize, f64, &'static str),
    /// A part of the message, and how many remedies it offers.
    Refused(&'static str, usize),
    /// One of the remedies gives so many nodes and pairs.
    Offered(&'static str, usize, usize),
}
use Right::{Offered, Read, Refused};

#[rustfmt::skip]
fn right(file: &str) -> Right {
    match file {
        "layer_first.edges" => Offered(" --layer none --source 2 --target 3", 13, 13),
        "layer_first_weighted.edges" => Offered(" --layer none --source 2 --target 3", 8, 11),
        "trade_constant_partner.csv" => Offered(" --source Reporter Code --target Partner Code", 7, 6),
        "directed_comment.edges" => Read(6, 7, 15.0, "\"# Directed, weighted\" (option directed"),
        "tuple_nodes.edgelist" => Read(6, 8, 8.0, "(0, 1)-(0, 2)"),
        "matrix_with_totals.csv" => Read(4, 4, 26.0, "the column \"Total\" was ignored"),
        "pmid_column.tsv" => Read(6, 8, 8.0, "ignored: \"Mode\", \"PMID\""),
        "is_directed_column.tsv" => Read(6, 8, 8.0, "ignored: \"is_directed\""),
        "distance_column.csv" => Read(6, 8, 1784.0, "a distance or a cost"),
        "both_ways_with_loops.csv" => Read(4, 5, 8.0, "both ways and counts twice, so loops weigh half"),
        "ragged_tail.edges" => Read(6, 7, 7.0, "columns were ignored: 3, 4"),
        "na_square.csv" => Refused("write 0", 0),
        "na_for_no_edge.txt" => Refused("in place of \"NA\", write 0", 0),
        "one_name_differs.csv" => Refused("\"Dunmore D.C.\" is only a row", 0),
        "lower_triangle.txt" => Refused("ragged triangle", 0),
        "two_rows.txt" => Refused("transpose", 0),
        "trade_numbers_only.csv" => Read(6, 8, 21.92, "from column \"i\" to column \"j\""),
        "neo4j_export_all.csv" => Read(6, 7, 15.0, "were skipped: 6"),
        "vosviewer.json" => Read(4, 3, 8.0, "attribute \"strength\""),
        "comma_header_space_rows.edges" => Read(6, 7, 7.0, "1-2 1-3"),
        "list_named.mtx" => Offered(" --format edgelist", 6, 7),
        "positional_links.json" | "named_by_number.json" => Read(4, 3, 3.0, "too 2-0 2-1 2-3"),
        "nan_attribute.json" => Read(3, 2, 3.0, "0-1:2 1-2"),
        "trailing_comment.adjlist" => Read(5, 3, 3.0, "a-b a-c d-e"),
        "tab_then_spaces.adjlist" => Read(4, 6, 6.0, "1-2 1-3 1-4"),
        "one_tab.adjlist" => Read(5, 5, 5.0, "Dee-Eve"),
        "comma_in_names.adjlist" => Read(3, 2, 2.0, "Oak,J-Elm,A"),
        "quoted_lists.adjlist" | "square_embedded.dl" => Read(3, 2, 2.0, "a-b a-c"),
        "one_tab.sif" => Refused("line 2: \"Bob pp Cy\" has no tab", 1),
        "two_mode_list.dl" => Read(4, 3, 3.0, "L1-R1 L1-R2 L2-R2"),
        other => panic!("{other} has no case"),
    }
}

fn counts(graph: &Graph) -> (usize, usize) {
    let pairs = graph.edges().map(|(i, j, _)| (i.min(j), i.max(j)));
    (graph.node_count(), pairs.collect::<HashSet<_>>().len())
}

#[test]
fn graphs_are_read_right_or_refused_with_the_right_remedy() {
    let is_graph = |row: &Vec<String>| row[0] != "six.txt" && !row[1].starts_with("score");
    for row in expected("misreads.tsv").into_iter().filter(is_graph) {
        let (file, words) = (&row[0], row[1].replace('"', ""));
        let path = shared(&format!("misreads/{file}")).unwrap();
        let read = |more: &str| Graph::read(&path, &options(&format!("{words}{more}")));
        match (right(file), read("")) {
            (Read(nodes, pairs, sum, part), Ok(graph)) => {
                assert_eq!(counts(&graph), (nodes, pairs), "{file}");
                let found: f64 = graph.edges().map(|edge| edge.2).sum();
                assert!((found - sum).abs() < 1e-9, "{file}: {found}");
                let told = format!("{} {}", graph.notes().join(" "), sketch(&graph));
                assert!(told.contains(part), "{file}: {told}");
            }
            (Refused(part, count), Err(error)) => {
                assert!(error.to_string().contains(part), "{error}");
                assert_eq!(offers(&error).len(), count, "{error}");
            }
            (Offered(words, nodes, pairs), Err(error)) => {
                assert!(offers(&error).iter().any(|o| o.0 == words), "{error}");
                assert_eq!(counts(&read(words).unwrap()), (nodes, pairs), "{file}");
            }
            (_, found) => panic!("{file}: {:?}", found.map(|graph| sketch(&graph))),
        }
    }
}

#[test]
fn partitions_and_constraints_lose_no_row() {
    let Some(folder) = shared("misreads") else {
        return;
    };
    let graph = Graph::read(folder.join("ids_and_labels.net"), &options("")).unwrap();
    let membership = graph.read_partition(folder.join("ids_and_labels.clu"));
    let score = modsdp::score(&graph, &membership.unwrap(), &options("")).unwrap();
    assert!((score.modularity - 5.0 / 14.0).abs() < 1e-12);

    let graph = Graph::read(folder.join("six.txt"), &options("")).unwrap();
    let pairs = |file| graph.read_constraints(folder.join(file), &mut options(""));
    for (outcome, cause) in [
        (
            graph.read_fixed(folder.join("fixed_first_row.csv"), &mut options("")),
            "line 1: the graph has no node \"ann\"",
        ),
        (pairs("pairs_first_row.csv"), "line 1: a row is"),
        (pairs("pairs_header_only.csv"), "holds no pair"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
