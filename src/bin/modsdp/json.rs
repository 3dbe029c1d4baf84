//! The output of `--json`.

use std::fmt::Write;

use modsdp::summary::numbers::{ALL_DIGITS, rounded_up};
use modsdp::{Graph, Layers};
use serde::Serialize;

use crate::report::Report;

pub fn single(graph: &Graph, report: &Report) -> String {
    object(graph, report).finish()
}

pub fn object(graph: &Graph, report: &Report) -> Object {
    let mut object = problem(graph, report);
    object.add("notes", &report.note_texts());
    object.add("constrained", report.is_constrained());
    if !report.findings.is_empty() {
        object.add("findings", &report.findings);
    }
    add_result(&mut object, graph, report);
    object
}

pub fn range(graph: &Graph, reports: &[Report], seconds: f64) -> String {
    let mut object = problem(graph, &reports[0]);
    object.add("seconds", seconds);
    let results: Vec<_> = reports.iter().map(|report| single(graph, report)).collect();
    object.add_json("results", &format!("[{}]", results.join(", ")));
    object.finish()
}

fn problem(graph: &Graph, report: &Report) -> Object {
    let mut object = Object::default();
    object.add("nodes", graph.node_count());
    object.add("edges", report.edge_count);
    object.add("objective", &report.objective);
    object.add("resolution", report.resolution);
    if let Some(layers) = graph.layers() {
        object.add("layers", layers.names());
        object.add(
            "coupling",
            crate::report::number(&report.options, "coupling"),
        );
    }
    object
}

fn add_result(object: &mut Object, graph: &Graph, report: &Report) {
    object.add("modularity", report.modularity);
    if let Some(proved) = &report.proved {
        object.add_number("upper_bound", rounded_up(proved.upper_bound, ALL_DIGITS));
        object.add("gap", proved.gap);
        object.add("status", proved.status());
        object.add("exact", proved.exact);
        object.add("max_communities", proved.max_communities);
    }
    if let Some(modularity) = report.start_modularity {
        object.add("start_modularity", modularity);
    }
    for &(name, value) in &report.figures {
        object.add_number(name, value.to_string());
    }
    object.add("seconds", report.seconds);
    object.add("communities", report.community_count);
    object.add_json("membership", &membership(graph, &report.membership));
    if let Some(layers) = graph.layers() {
        add_states(object, layers, &report.membership);
        let mut flexibility = Object::default();
        (report.flexibility(graph)).for_each(|(name, share)| flexibility.add(name, share));
        object.add_json("flexibility", &flexibility.finish());
    }
}

/// The table of node, layer and community, with an object for each row.
fn add_states(object: &mut Object, layers: &Layers, labels: &[u32]) {
    #[derive(Serialize)]
    struct State<'a> {
        node: &'a str,
        layer: &'a str,
        community: u32,
    }
    let rows = labels.iter().enumerate().map(|(state, &community)| State {
        node: &layers.node_names()[layers.node(state)],
        layer: &layers.names()[layers.layer(state)],
        community,
    });
    object.add("states", Vec::from_iter(rows));
}

pub fn membership(graph: &Graph, labels: &[u32]) -> String {
    let mut membership = Object::default();
    for (node, community) in labels.iter().enumerate() {
        membership.add(&graph.name(node), community);
    }
    membership.finish()
}

/// An object whose keys keep their order, and whose numbers can be written digit by digit.
#[derive(Default)]
pub struct Object(String);

impl Object {
    pub fn add(&mut self, key: &str, value: impl Serialize) {
        self.add_json(key, &to_json(value));
    }

    fn add_number(&mut self, key: &str, digits: String) {
        let finite = !digits.ends_with("inf") && digits != "NaN";
        self.add_json(key, if finite { &digits } else { "null" });
    }

    pub fn add_json(&mut self, key: &str, json: &str) {
        let separator = if self.0.is_empty() { "" } else { ", " };
        write!(self.0, "{separator}{}: {json}", to_json(key)).expect("a string takes any text");
    }

    pub fn finish(self) -> String {
        format!("{{{}}}", self.0)
    }
}

/// JSON lets DEL and the C1 controls through, and a terminal would obey them.
fn to_json(value: impl Serialize) -> String {
    let json = serde_json::to_string(&value).expect("text and numbers serialise");
    crate::summary::escape_controls(&json, |control| format!("\\u{:04x}", u32::from(control)))
}
