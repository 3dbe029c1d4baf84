//! The keys of `--json`.

use modsdp::summary::numbers::{ALL_DIGITS, rounded_up};
use modsdp::{
    Comparison, Description, Graph, Layers, Margin, Margins, Overlap, Profile, Significance,
};

use crate::json_writer::Object;
use crate::report::{Report, number};

pub fn single(object: &mut Object, graph: &Graph, report: &Report) {
    problem(object, graph, report);
    object.add("resolution", report.resolution);
    notes(object, report);
    if !report.findings.is_empty() {
        object.add("findings", report.findings);
    }
    object.add("modularity", report.modularity);
    if let Some(proved) = &report.proved {
        object.add_digits("upper_bound", &rounded_up(proved.upper_bound, ALL_DIGITS));
        object.add("gap", proved.gap);
        object.add("status", proved.status());
        object.add("exact", proved.exact);
        object.add("max_communities", proved.max_communities);
    }
    if let Some(modularity) = report.start_modularity {
        object.add("start_modularity", modularity);
    }
    for &(name, value) in &report.figures {
        object.add_digits(name, &value.to_string());
    }
    object.add("seconds", report.seconds);
    object.add("communities", report.community_count);
    membership(object, graph, report.membership);
    if let Some(layers) = graph.layers() {
        states(object, layers, report.membership);
        object.add_object("flexibility", |object| {
            (report.flexibility(graph)).for_each(|(name, share)| object.add(name, share));
        });
    }
}

pub fn range<'a>(
    object: &mut Object,
    graph: &Graph,
    reports: impl Iterator<Item = Report<'a>>,
    seconds: f64,
) {
    let mut reports = reports.peekable();
    if let Some(first) = reports.peek() {
        problem(object, graph, first);
        object.add("resolution", first.resolution);
    }
    object.add("seconds", seconds);
    object.add_objects("results", reports, |object, report| {
        single(object, graph, &report)
    });
}

fn problem(object: &mut Object, graph: &Graph, report: &Report) {
    object.add("nodes", graph.node_count());
    object.add("edges", report.edge_count);
    object.add("objective", report.objective);
    if let Some(layers) = graph.layers() {
        object.add("layers", layers.names());
        object.add("coupling", number(report.options, "coupling"));
    }
}

fn notes(object: &mut Object, report: &Report) {
    object.add("notes", report.note_texts());
    object.add("constrained", report.is_constrained());
}

fn membership(object: &mut Object, graph: &Graph, labels: &[u32]) {
    object.add_object("membership", |object| {
        for (node, community) in labels.iter().enumerate() {
            object.add(&graph.name(node), community);
        }
    });
}

/// The table of node, layer and community, with an object for each row.
fn states(object: &mut Object, layers: &Layers, labels: &[u32]) {
    object.add_objects(
        "states",
        labels.iter().enumerate(),
        |row, (state, community)| {
            row.add("node", &layers.node_names()[layers.node(state)]);
            row.add("layer", &layers.names()[layers.layer(state)]);
            row.add("community", community);
        },
    );
}

pub fn differences(object: &mut Object, graph: &Graph, comparison: &Comparison) {
    let name = |node: u32| graph.name(node as usize);
    let parts = |object: &mut Object, parts: &Vec<Overlap>| {
        object.add_objects("parts", parts, |object, part| {
            object.add("community", part.to);
            object.add("size", part.size);
            object.add("first_node", name(part.first_node));
        });
    };
    object.add_object("differences", |object| {
        object.add_objects("splits", &comparison.splits, parts);
        object.add_objects("joins", &comparison.joins, parts);
        object.add_values("moved", comparison.moved.iter().map(|&node| name(node)));
    });
}

/// `first` is the report on the lowest resolution.
pub fn profile(object: &mut Object, graph: &Graph, profile: &Profile, first: &Report) {
    let partition = |object: &mut Object, piece: usize| {
        object.add("communities", profile.pieces[piece].community_count);
        membership(object, graph, &profile.pieces[piece].membership);
    };
    problem(object, graph, first);
    notes(object, first);
    object.add("status", profile.status.as_str());
    object.add("exact", profile.shortfall == 0.0);
    object.add("shortfall", profile.shortfall);
    object.add("max_communities", profile.solution.max_communities);
    object.add("seconds", first.seconds);
    object.add_objects("plateaus", &profile.plateaus, |object, plateau| {
        object.add("from", plateau.from);
        object.add("to", plateau.to);
        object.add("resolution", plateau.resolution);
        object.add("stands_out", plateau.stands_out);
        object.add("piece", plateau.piece);
        partition(object, plateau.piece);
    });
    if !profile.points.is_empty() {
        object.add_objects("points", &profile.points, |object, point| {
            object.add("resolution", point.resolution);
            object.add("modularity", point.modularity);
            object.add("upper_bound", point.upper_bound);
            object.add("status", point.status.as_str());
            object.add("piece", point.piece);
            partition(object, point.piece);
        });
    }
    object.add_objects(
        "pieces",
        profile.pieces.iter().enumerate(),
        |object, (place, piece)| {
            object.add("from", piece.from);
            object.add("to", piece.to);
            object.add("modularity", piece.modularity);
            object.add("upper_bound", piece.upper_bound);
            partition(object, place);
        },
    );
}

pub fn margins(object: &mut Object, graph: &Graph, margins: &Margins, within: f64) {
    let name = |node: u32| graph.name(node as usize);
    let bounds = |object: &mut Object, margin: &Margin| {
        object.add("anchor", name(margin.anchor));
        object.add("lower", margin.lower);
        object.add("upper", margin.upper);
        object.add_object("moves", |moves| {
            (margin.moves().iter())
                .for_each(|&[node, community]| moves.add(&name(node), community));
        });
    };
    let with_node = |object: &mut Object, margin: &Margin| {
        object.add("node", name(margin.node));
        bounds(object, margin);
    };
    object.add_object("margins", |nodes| {
        for margin in &margins.nodes {
            nodes.add_object(&name(margin.node), |object| bounds(object, margin));
        }
    });
    object.add_objects("joins", &margins.joins, with_node);
    match &margins.runner_up {
        Some(margin) => object.add_object("runner_up", |object| with_node(object, margin)),
        None => object.add("runner_up", ()),
    }
    object.add("unique", margins.is_unique());
    if within.is_finite() {
        object.add("within", within);
        object.add_values("firm", margins.firm(within).map(name));
    }
}

pub fn significance(object: &mut Object, test: &Significance) {
    object.add("null", test.null_model);
    object.add("samples", test.nulls.len());
    object.add("below", test.below);
    object.add("distinct_below", test.distinct_below);
    object.add("p_value", test.p_value);
    object.add("least_p_value", test.least_p_value);
    object.add_object("estimates", |object| {
        object.add("searched", test.estimates.searched);
        object.add("mean", test.estimates.mean);
        object.add("standard_deviation", test.estimates.standard_deviation);
        object.add("z_score", test.estimates.z_score);
        object.add("seconds_to_finish", test.estimates.seconds_to_finish);
    });
    object.add_values("nulls", &test.nulls);
}

pub fn description(object: &mut Object, graph: &Graph, description: &Description) {
    object.add("runs", description.runs);
    object.add_objects(
        "community_table",
        &description.communities,
        |object, community| {
            object.add("size", community.size);
            object.add("inner_weight", community.inner_weight);
            object.add("outer_weight", community.outer_weight);
            object.add("modularity", community.modularity);
            object.add("share", community.share);
        },
    );
    object.add_object("roles", |nodes| {
        for (node, role) in description.roles.iter().enumerate() {
            nodes.add_object(&graph.name(node), |object| {
                object.add("confidence", role.confidence);
                object.add("second", role.second);
                object.add("participation", role.participation);
                object.add("z", role.z);
            });
        }
    });
}
