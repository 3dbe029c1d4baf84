//! The result in plain words.

use modsdp::Graph;
use modsdp::summary::{Listing, Summary};

use crate::report::Report;
use crate::spelling::with_flags;

pub fn single(graph: &Graph, report: &Report) -> String {
    summary(graph, report).text("--output and --json give the whole partition")
}

pub fn range(graph: &Graph, reports: &[Report]) -> String {
    let rows: Vec<_> = reports.iter().map(|row| summary(graph, row)).collect();
    Summary::table(&rows)
}

fn summary(graph: &Graph, report: &Report) -> Summary {
    let mut membership = Listing::default();
    for (node, &community) in report.membership.iter().enumerate() {
        membership.add(community, || graph.name(node).to_string());
    }
    let proved = report.proved.as_ref();
    let figure = |name| Some(report.figures.iter().find(|figure| figure.0 == name)?.1);
    Summary {
        nodes: graph.node_count(),
        edges: report.edge_count,
        objective: report.objective.clone(),
        resolution: report.resolution,
        notes: report
            .notes
            .iter()
            .map(|note| with_flags(&note.message))
            .collect(),
        constrained: Some(report.is_constrained()),
        modularity: report.modularity,
        communities: report.community_count,
        membership,
        layers: graph
            .layers()
            .map_or(Vec::new(), |layers| layers.names().to_vec()),
        flexibility: (report.flexibility(graph))
            .map(|(name, share)| (name.clone(), share))
            .collect(),
        status: proved.map(|proved| proved.status().into()),
        upper_bound: proved.map(|proved| proved.upper_bound),
        gap: proved.map(|proved| proved.gap),
        exact: proved.is_some_and(|proved| proved.exact),
        max_communities: proved.and_then(|proved| proved.max_communities),
        start_modularity: report.start_modularity,
        seconds: Some(report.seconds),
        subproblems: figure("subproblems"),
        draws: figure("draws"),
        findings: report.findings.clone(),
    }
}

/// The text with its control characters written as escapes, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    escape_controls(text, |control| control.escape_default().to_string())
}

pub fn escape_controls(text: &str, escape: fn(char) -> String) -> String {
    text.chars().fold(String::new(), |mut shown, character| {
        match character.is_control() {
            true => shown += &escape(character),
            false => shown.push(character),
        }
        shown
    })
}
