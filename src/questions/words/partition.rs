//! A partition's description in words, and how it differs from another.

use super::{FEW_DIGITS, field, fields};
use crate::graph::Graph;
use crate::message::printable;
use crate::questions::comparison::{Comparison, Overlap};
use crate::questions::description::Description;
use crate::summary::numbers::{count, nearest};
use crate::summary::reason;

/// The summary stays on one screen.
const MOST_COMMUNITIES_LISTED: usize = 12;
const MOST_LISTED: usize = 5;
/// A node below this confidence leaves its community in about a fifth of the searches or more.
const DOUBTFUL: f64 = 0.8;

/// The lines that follow those on the partition's value.
pub fn description(description: &Description, graph: &Graph) -> String {
    let row = |[label, size, inner, outer, share]: [&str; 5]| {
        format!("{label:>4}  {size:>7}  {inner:>12}  {outer:>12}  {share:>14}")
    };
    let mut lines = vec![row([
        "",
        "nodes",
        "inner weight",
        "outer weight",
        "share of value",
    ])];
    let listed = description.communities.iter().take(MOST_COMMUNITIES_LISTED);
    for (label, community) in listed.enumerate() {
        let share = Some(community.share).filter(|share| share.is_finite());
        lines.push(row([
            &label.to_string(),
            &community.size.to_string(),
            &nearest(community.inner_weight, 6),
            &nearest(community.outer_weight, 6),
            &share.map_or("-".into(), |share| format!("{:.1}%", 100.0 * share)),
        ]));
    }
    if description.communities.len() > MOST_COMMUNITIES_LISTED {
        lines.push(format!("      (the first {MOST_COMMUNITIES_LISTED})"));
    }
    let roles = &description.roles;
    let doubtful = (0..roles.len()).filter(|&node| roles[node].confidence < DOUBTFUL);
    let mut doubtful: Vec<_> = doubtful.collect();
    doubtful.sort_by(|&a, &b| roles[a].confidence.total_cmp(&roles[b].confidence));
    let cut = (description.stop).map_or(String::new(), |status| {
        format!("; {}", reason(status.as_str()))
    });
    let (nodes, runs) = (
        count(roles.len(), "node", "nodes"),
        count(description.runs, "quick search", "quick searches"),
    );
    let estimate = format!(
        "below {DOUBTFUL} for {} of {nodes} (not proved: an estimate from {runs}{cut})",
        doubtful.len()
    );
    lines.push(field("confidence", estimate));
    let sentences = doubtful.iter().take(MOST_LISTED).map(|&node| {
        let (name, own) = (
            printable(&graph.name(node)),
            description.score.membership[node],
        );
        let second =
            (roles[node].second).map_or(String::new(), |label| format!(", next best in {label}"));
        format!(
            "{name} in {own}{second}: {}",
            nearest(roles[node].confidence, FEW_DIGITS)
        )
    });
    lines.extend(fields("least sure", sentences));
    lines.join("\n")
}

/// How the user's partition becomes the best one. Each of the user's communities is told by a node.
pub fn comparison(comparison: &Comparison, graph: &Graph) -> String {
    let name = |node: u32| printable(&graph.name(node as usize));
    let nodes = |overlap: &Overlap| count(overlap.size, "node", "nodes");
    let splits = comparison.splits.iter().map(|parts| {
        let into = parts
            .iter()
            .map(|part| format!("{} ({})", part.to, nodes(part)));
        format!(
            "your community of {} splits into {}",
            name(parts[0].first_node),
            listed(into)
        )
    });
    let joins = comparison.joins.iter().map(|parts| {
        let own = |part: &Overlap| format!("{} ({})", name(part.first_node), nodes(part));
        format!(
            "your communities of {} join in {}",
            listed(parts.iter().map(own)),
            parts[0].to
        )
    });
    let mut lines: Vec<_> = shortened(splits).chain(shortened(joins)).collect();
    if !comparison.moved.is_empty() {
        let moved = count(comparison.moved.len(), "node moves", "nodes move");
        let names = listed(comparison.moved.iter().map(|&node| name(node)));
        lines.push(format!("{moved}: {names}"));
    }
    if lines.is_empty() {
        lines.push("none: it is your partition".into());
    }
    Vec::from_iter(fields("differences", lines.into_iter())).join("\n")
}

fn shortened(items: impl ExactSizeIterator<Item = String>) -> impl Iterator<Item = String> {
    let rest = items.len().saturating_sub(MOST_LISTED);
    (items.take(MOST_LISTED)).chain((rest > 0).then(|| format!("and {rest} more")))
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    Vec::from_iter(shortened(items)).join(", ")
}
