//! Margins in words.

use super::{FEW_DIGITS, among, field, fields};
use crate::graph::Graph;
use crate::message::printable;
use crate::options::Options;
use crate::questions::margins::{Margin, Margins};
use crate::run::Status;
use crate::summary::numbers::{count, nearest, rounded_down, rounded_up};
use crate::summary::reason;

const MOST_MARGINS_LISTED: usize = 5;
/// Without a loss of the user's, firm nodes are counted at this share of the partition's value.
const FIRM_SHARE: f64 = 0.01;
/// Bounds that are closer than this differ by rounding alone.
const UNSPOKEN_WIDTH: f64 = 1e-12;

/// The lines that follow those on the partition.
pub fn margins(margins: &Margins, graph: &Graph, options: &Options) -> String {
    let (within, among) = (options.within, among(&margins.solution));
    if margins.runner_up.is_none() && margins.status != Status::Optimal {
        return field(
            "margins",
            format!("none: {}", reason(margins.status.as_str())),
        );
    }
    let nodes = count(margins.nodes.len(), "node", "nodes");
    let joins = count(margins.joins.len(), "join", "joins");
    let verdict = verdict(margins, within);
    let mut lines = vec![field("margins", format!("{nodes} and {joins}; {verdict}"))];
    if let Some(runner_up) = &margins.runner_up {
        let verdict = match (runner_up.lower > 0.0, runner_up.upper <= 0.0) {
            (true, _) => format!("the optimum{among} is unique"),
            (false, true) => format!("another partition{among} is as good"),
            (false, false) => format!("another partition{among} may be as good"),
        };
        lines.push(field(
            "runner-up",
            format!("loses {}: {verdict}", loss(runner_up)),
        ));
    }
    let share = FIRM_SHARE * margins.solution.best.modularity.abs();
    let (limit, shown) = match within.is_finite() {
        true => (within, within.to_string()),
        false => (share, format!("{} (1%)", rounded_down(share, FEW_DIGITS))),
    };
    let firm = margins.firm(limit).count();
    let stay = format!(
        "{firm} of {nodes} are proved to stay with their anchor in every partition{among} that loses at most {shown}"
    );
    lines.push(field("firm", stay));
    if firm == 0 && margins.solution.status != Status::Optimal {
        let advice =
            "the gap is too wide to prove any firm; describe estimates each node's confidence";
        lines.push(field("", advice));
    }
    let name = |node: u32| printable(&graph.name(node as usize));
    for (title, list, word) in [
        ("loosest", &margins.nodes, "apart from"),
        ("closest", &margins.joins, "joined with"),
    ] {
        let sentences = least(list).into_iter().map(|margin| {
            let (node, anchor, loss) = (name(margin.node), name(margin.anchor), loss(margin));
            format!("{node} {word} {anchor} loses {loss}")
        });
        lines.extend(fields(title, sentences));
    }
    lines.join("\n")
}

/// It rests on the bounds themselves, which are what the certificate claims.
fn verdict(margins: &Margins, within: f64) -> String {
    if margins.status != Status::Optimal {
        let reason = reason(margins.status.as_str());
        return format!("{reason}: each has a lower and an upper bound");
    }
    let all = || margins.nodes.iter().chain(&margins.joins);
    let widths = all().filter(|margin| margin.lower <= within);
    let widest = widths.fold(0f64, |widest, margin| {
        widest.max(margin.upper - margin.lower)
    });
    let precision = match widest > UNSPOKEN_WIDTH {
        true => format!(" to within {}", rounded_up(widest, 1)),
        false => String::new(),
    };
    match all().any(|margin| margin.lower > within) {
        true => format!("each is proved{precision}, or proved to be above {within}"),
        false => format!("all are proved{precision}"),
    }
}

/// The few with the lowest upper bounds, found with no copy of a list that may be long.
fn least(margins: &[Margin]) -> Vec<&Margin> {
    let mut least: Vec<&Margin> = Vec::new();
    for margin in margins {
        least.insert(
            least.partition_point(|other| other.upper <= margin.upper),
            margin,
        );
        least.truncate(MOST_MARGINS_LISTED);
    }
    least
}

fn loss(margin: &Margin) -> String {
    let [lower, upper] = [margin.lower, margin.upper].map(|end| nearest(end, FEW_DIGITS));
    if lower == upper {
        return lower;
    }
    let (lower, upper) = (
        rounded_down(margin.lower, FEW_DIGITS),
        rounded_up(margin.upper, FEW_DIGITS),
    );
    format!("{lower} to {upper}")
}
