//! A profile in words: what is proved, the plateaus, and then the pieces.

use super::{FEW_DIGITS, among, field, fields};
use crate::message::Message;
use crate::questions::profile::{Plateau, Profile};
use crate::summary::numbers::{SHOWN_DIGITS, count, nearest, rounded_up};
use crate::summary::{Summary, reason};

/// The significant digits of a breakpoint.
const RESOLUTION_DIGITS: usize = 6;
const MOST_PLATEAUS_LISTED: usize = 3;
/// Of a longer profile, only the widest pieces are listed.
const MOST_PIECES_LISTED: usize = 20;
/// The length of the widest piece's bar.
const LONGEST_BAR: f64 = 24.0;

/// The whole summary of a profile. `spell` writes a note.
pub fn profile(profile: &Profile, spell: fn(&Message) -> String) -> String {
    let (pieces, best) = (&profile.pieces, &profile.solution.best);
    let [low, high] = [pieces[0].from, pieces[pieces.len() - 1].to];
    let problem = Summary {
        nodes: best.membership.len(),
        edges: best.edge_count,
        objective: best.objective.clone(),
        resolution: 1.0,
        notes: (best.note_details.iter().map(|note| spell(&note.message))).collect(),
        ..Summary::default()
    };
    let mut lines = problem.problem();
    lines.extend([
        field("resolutions", format!("{low} to {high}")),
        field("status", verdict(profile)),
        field("time", format!("{:.2} s", profile.solution.seconds)),
    ]);
    lines.extend(fields("plateaus", plateaus(profile)));
    lines.extend(match profile.points.is_empty() {
        true => piece_table(profile),
        false => point_table(profile),
    });
    lines.join("\n")
}

fn verdict(profile: &Profile) -> String {
    let slack = match profile.shortfall {
        0.0 => String::new(),
        most => format!(" by more than {}", rounded_up(most, FEW_DIGITS)),
    };
    let (status, among) = (reason(profile.status.as_str()), among(&profile.solution));
    let scope = match profile.points.is_empty() {
        true => ": at every resolution",
        false => " at the listed resolutions; between them too",
    };
    format!("{status}{scope}, no partition{among} beats that of its piece{slack}")
}

fn plateaus(profile: &Profile) -> impl Iterator<Item = String> {
    let pieces = &profile.pieces;
    let line = move |plateau: &Plateau| {
        let communities = count(
            pieces[plateau.piece].community_count,
            "community",
            "communities",
        );
        let [from, to] = [plateau.from, plateau.to].map(|end| nearest(end, FEW_DIGITS));
        let below = plateau.from == pieces[0].from && plateau.from > 0.0;
        let below = if below { " or below" } else { "" };
        let above = plateau.to == pieces[pieces.len() - 1].to;
        let above = if above { " or above" } else { "" };
        let piece = plateau.piece;
        format!("{communities} from {from}{below} to {to}{above} (piece {piece})")
    };
    let warning = match profile.plateaus.first() {
        None => Some("none: each piece is one community, or single nodes"),
        Some(_) if !profile.plateaus.iter().any(|plateau| plateau.stands_out) => {
            Some("none stands out: none was seen to span a factor of 2")
        }
        Some(_) => None,
    };
    let listed = profile.plateaus.iter().take(MOST_PLATEAUS_LISTED);
    warning
        .map(String::from)
        .into_iter()
        .chain(listed.map(line))
}

fn point_table(profile: &Profile) -> Vec<String> {
    let row = |[at, piece, communities, modularity, bound, status]: [&str; 6]| {
        format!("{at:>10}  {piece:>5}  {communities:>11}  {modularity:<13} {bound:<13} {status}")
    };
    #[rustfmt::skip]
    let mut lines = vec![row(["resolution", "piece", "communities", "modularity", "upper bound", "status"])];
    lines.extend(profile.points.iter().map(|point| {
        row([
            &point.resolution.to_string(),
            &point.piece.to_string(),
            &profile.pieces[point.piece].community_count.to_string(),
            &nearest(point.modularity, SHOWN_DIGITS),
            &rounded_up(point.upper_bound, SHOWN_DIGITS),
            point.status.as_str(),
        ])
    }));
    lines
}

fn piece_table(profile: &Profile) -> Vec<String> {
    let pieces = &profile.pieces;
    let mut lines = vec![
        field("pieces", pieces.len().to_string()),
        format!(
            "{:>5}  {:<11} {:<11} {:>11}  width",
            "", "from", "to", "communities"
        ),
    ];
    let width = |place: usize| pieces[place].to - pieces[place].from;
    let mut listed: Vec<usize> = (0..pieces.len()).collect();
    listed.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    let widest = width(listed[0]);
    listed.truncate(MOST_PIECES_LISTED);
    listed.sort_unstable();
    for &place in &listed {
        let (piece, bar) = (&pieces[place], LONGEST_BAR * width(place) / widest);
        let [from, to] = [piece.from, piece.to].map(|end| nearest(end, RESOLUTION_DIGITS));
        let (communities, width) = (piece.community_count, nearest(width(place), FEW_DIGITS));
        let bar = "#".repeat(bar.round() as usize);
        let row = format!("{place:>5}  {from:<11} {to:<11} {communities:>11}  {width:<10} {bar}");
        lines.push(row.trim_end().into());
    }
    if listed.len() < pieces.len() {
        lines.push(format!("       (the {MOST_PIECES_LISTED} widest)"));
    }
    lines
}
