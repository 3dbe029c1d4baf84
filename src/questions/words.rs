//! A profile, margins and a significance in plain words.
//!
//! It is public for the `modsdp` command only, and may change in any release.

use super::margins::{Margin, Margins};
use super::profile::Profile;
use super::significance::Significance;
use crate::graph::Graph;
use crate::message::{Message, NoteKind, printable};
use crate::options::{Options, UNLIMITED};
use crate::run::Status;
use crate::summary::numbers::{count, nearest, rounded_down, rounded_up};
use crate::summary::{Summary, reason};

/// The significant digits of a resolution, and of a loss or a p-value.
const RESOLUTION_DIGITS: usize = 6;
const LOSS_DIGITS: usize = 3;
/// Of a longer profile, only the widest pieces are listed.
const MOST_PIECES_LISTED: usize = 40;
/// The length of the widest piece's bar.
const LONGEST_BAR: f64 = 24.0;
const MOST_MARGINS_LISTED: usize = 5;
/// Without a loss of the user's, firm nodes are counted at this share of the partition's value.
const FIRM_SHARE: f64 = 0.01;

fn field(name: &str, value: impl AsRef<str>) -> String {
    format!("{name:<13}{}", value.as_ref())
}

/// The whole summary of a profile that was found with these options. `spell` writes a note.
pub fn profile(profile: &Profile, options: &Options, spell: fn(&Message) -> String) -> String {
    let pieces = &profile.pieces;
    let [low, high] = [pieces[0].from, pieces[pieces.len() - 1].to];
    let best = &profile.solution.best;
    let cap = Some(options.max_communities).filter(|&cap| cap != UNLIMITED);
    let first = Summary {
        nodes: best.membership.len(),
        edges: best.edge_count,
        objective: best.objective.clone(),
        resolution: 1.0,
        notes: best
            .note_details
            .iter()
            .map(|note| spell(&note.message))
            .collect(),
        constrained: Some(
            (best.note_details.iter()).any(|note| note.kind == NoteKind::Constraints),
        ),
        max_communities: cap.map(|cap| cap as usize),
        ..Summary::default()
    };
    let among = first.among();
    let claim = match profile.shortfall {
        0.0 => "beats that of its piece".into(),
        most => format!(
            "beats that of its piece by more than {}",
            rounded_up(most, LOSS_DIGITS)
        ),
    };
    let status = reason(profile.status.as_str());
    let mut lines = first.problem();
    lines.extend([
        field("resolutions", format!("{low} to {high}")),
        field(
            "status",
            format!("{status}: at every resolution, no partition{among} {claim}"),
        ),
        field("time", format!("{:.2} s", profile.solution.seconds)),
        field("pieces", pieces.len().to_string()),
        format!(
            "{:>5}  {:<11} {:<11} {:>11}  width",
            "", "from", "to", "communities"
        ),
    ]);
    let width = |place: usize| pieces[place].to - pieces[place].from;
    let mut listed: Vec<usize> = (0..pieces.len()).collect();
    listed.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    let widest = width(listed[0]);
    listed.truncate(MOST_PIECES_LISTED);
    listed.sort_unstable();
    for &place in &listed {
        let (piece, bar) = (&pieces[place], LONGEST_BAR * width(place) / widest);
        let [from, to] = [piece.from, piece.to].map(|end| nearest(end, RESOLUTION_DIGITS));
        let (communities, width) = (piece.community_count, nearest(width(place), LOSS_DIGITS));
        let bar = "#".repeat(bar.round() as usize);
        let row = format!("{place:>5}  {from:<11} {to:<11} {communities:>11}  {width:<10} {bar}");
        lines.push(row.trim_end().into());
    }
    if listed.len() < pieces.len() {
        lines.push(format!("       (the {MOST_PIECES_LISTED} widest)"));
    }
    lines.join("\n")
}

/// The lines that follow those on the partition.
pub fn margins(margins: &Margins, graph: &Graph, options: &Options) -> String {
    let within = options.within;
    let mut all = margins.nodes.iter().chain(&margins.joins);
    let proved = match (margins.status, all.any(|margin| margin.lower > within)) {
        (Status::Optimal, false) => "all are proved".into(),
        (Status::Optimal, true) => format!("each is proved, or proved to be above {within}"),
        (status, _) => format!(
            "{}: each has a lower and an upper bound",
            reason(status.as_str())
        ),
    };
    let (nodes, joins) = (
        count(margins.nodes.len(), "node", "nodes"),
        count(margins.joins.len(), "join", "joins"),
    );
    let mut lines = vec![field("margins", format!("{nodes} and {joins}; {proved}"))];
    if let Some(runner_up) = &margins.runner_up {
        let verdict = match (runner_up.lower > 0.0, runner_up.upper <= 0.0) {
            (true, _) => "the optimum is unique",
            (false, true) => "another partition is as good",
            (false, false) => "another partition may be as good",
        };
        lines.push(field(
            "runner-up",
            format!("loses {}: {verdict}", loss(runner_up)),
        ));
    }
    let share = FIRM_SHARE * margins.solution.best.modularity.abs();
    let (limit, shown) = match within.is_finite() {
        true => (within, within.to_string()),
        false => (share, format!("{} (1%)", rounded_down(share, LOSS_DIGITS))),
    };
    let firm = margins.firm(limit).count();
    let stay = format!(
        "{firm} of {nodes} are proved to stay with their anchor in every partition that loses at most {shown}"
    );
    lines.push(field("firm", stay));
    let name = |node: u32| printable(&graph.name(node as usize));
    for (title, list, word) in [
        ("loosest", &margins.nodes, "apart from"),
        ("closest", &margins.joins, "joined with"),
    ] {
        let mut least: Vec<_> = list.iter().collect();
        least.sort_by(|a, b| a.upper.total_cmp(&b.upper));
        for (rank, margin) in least.iter().take(MOST_MARGINS_LISTED).enumerate() {
            let (node, anchor, loss) = (name(margin.node), name(margin.anchor), loss(margin));
            let title = if rank == 0 { title } else { "" };
            lines.push(field(title, format!("{node} {word} {anchor} loses {loss}")));
        }
    }
    lines.join("\n")
}

fn loss(margin: &Margin) -> String {
    let [lower, upper] = [margin.lower, margin.upper].map(|end| nearest(end, LOSS_DIGITS));
    if lower == upper {
        return lower;
    }
    let (lower, upper) = (
        rounded_down(margin.lower, LOSS_DIGITS),
        rounded_up(margin.upper, LOSS_DIGITS),
    );
    format!("{lower} to {upper}")
}

/// The lines that follow those on the partition.
pub fn significance(significance: &Significance) -> String {
    let Significance { nulls, below, .. } = significance;
    let graphs = count(nulls.len(), "graph", "graphs");
    // One step down, so that a fraction such as 1/1000 is not rounded up for being a double.
    let p_value = rounded_up(significance.p_value.next_down(), LOSS_DIGITS);
    let mut lines = vec![
        field(
            "null model",
            format!(
                "{graphs} with the same degrees, of which {below} are proved to have no partition as good"
            ),
        ),
        field("p-value", format!("at most {p_value}")),
    ];
    if significance.status != Status::Optimal && significance.least_p_value < significance.p_value {
        let least = rounded_down(significance.least_p_value.next_up(), LOSS_DIGITS);
        let status = reason(significance.status.as_str());
        let remedy = format!(
            "{status}: it is valid as it is, and further solving could lower it to {least} at best"
        );
        lines.push(field("", remedy));
    }
    lines.join("\n")
}
