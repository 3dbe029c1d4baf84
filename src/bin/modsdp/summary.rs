//! The result in plain words.

use modsdp::Graph;
use modsdp::summary::Summary;

use crate::report::Report;
use crate::spelling::with_flags;

pub fn single(graph: &Graph, report: &Report) -> String {
    let mut summary = figures(graph, report);
    for (node, &community) in report.membership.iter().enumerate() {
        (summary.membership).add(community, || graph.name(node).to_string());
    }
    let flexibility = report.flexibility(graph);
    summary.flexibility = flexibility
        .map(|(name, share)| (name.clone(), share))
        .collect();
    summary.text("--output and --json give the whole partition")
}

pub fn range<'a>(graph: &Graph, reports: impl Iterator<Item = Report<'a>>) -> String {
    Summary::table(&Vec::from_iter(reports.map(|row| figures(graph, &row))))
}

/// All but what is said about single nodes.
fn figures(graph: &Graph, report: &Report) -> Summary {
    let proved = report.proved.as_ref();
    let figure = |name| Some(report.figures.iter().find(|figure| figure.0 == name)?.1);
    Summary {
        nodes: graph.node_count(),
        edges: report.edge_count,
        objective: report.objective.into(),
        resolution: report.resolution,
        notes: Vec::from_iter(report.notes.iter().map(|note| with_flags(&note.message))),
        constrained: Some(report.is_constrained()),
        modularity: report.modularity,
        communities: report.community_count,
        layers: (graph.layers()).map_or(Vec::new(), |layers| layers.names().to_vec()),
        status: proved.map(|proved| proved.status().into()),
        upper_bound: proved.map(|proved| proved.upper_bound),
        gap: proved.map(|proved| proved.gap),
        exact: proved.is_some_and(|proved| proved.exact),
        max_communities: proved.and_then(|proved| proved.max_communities),
        start_modularity: report.start_modularity,
        seconds: Some(report.seconds),
        subproblems: figure("subproblems"),
        draws: figure("draws"),
        findings: report.findings.to_vec(),
        ..Summary::default()
    }
}
