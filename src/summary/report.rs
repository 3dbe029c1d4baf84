//! A result in plain words.

use serde::Deserialize;

use super::WIDEST_GAP_SHOWN;
use super::flexibility::{self, Flexibility};
use super::listing::Listing;
use super::numbers::{SHOWN_DIGITS, count, nearest, percent, rounded_up};
use crate::message::printable;

/// Results that were stored without the key `constrained` have a note that starts with this instead.
const STORED_CONSTRAINTS_NOTE: &str = "only partitions that meet the constraints count";

/// What a summary tells. The fields are the keys of the command's JSON.
#[derive(Default, Deserialize)]
pub struct Summary {
    pub nodes: usize,
    pub edges: usize,
    pub objective: String,
    pub resolution: f64,
    #[serde(default)]
    pub notes: Vec<String>,
    /// Whether only partitions that meet constraints count.
    pub constrained: Option<bool>,
    pub modularity: f64,
    pub communities: usize,
    #[serde(default)]
    pub membership: Listing,
    /// Empty without layers, as `flexibility` is.
    #[serde(default)]
    pub layers: Vec<String>,
    #[serde(default)]
    pub flexibility: Flexibility,
    /// A score has none, and nothing of what follows.
    pub status: Option<String>,
    /// `None` is infinite, here and in `gap`.
    pub upper_bound: Option<f64>,
    pub gap: Option<f64>,
    #[serde(default)]
    pub exact: bool,
    pub max_communities: Option<usize>,
    pub start_modularity: Option<f64>,
    pub seconds: Option<f64>,
    /// A verification has neither these nor `draws`.
    pub subproblems: Option<f64>,
    pub draws: Option<f64>,
    /// What a verification proved about a question.
    #[serde(default)]
    pub findings: Vec<String>,
}

impl Summary {
    /// `remedy` tells how to get a partition that is too long to show.
    pub fn text(&self, remedy: &str) -> String {
        let mut lines = self.problem();
        let mut field = |name: &str, value: String| lines.push(format!("{name:<13}{value}"));
        field("modularity", self.shown(self.modularity));
        if let Some(status) = &self.status {
            field("upper bound", rounded_up(self.bound(), SHOWN_DIGITS));
            field("status", self.verdict(status));
            if let Some(start) = self.start_modularity {
                field("your start", self.judgement(start));
            }
            if let Some(seconds) = self.seconds {
                field("time", format!("{seconds:.2} s"));
            }
        }
        field("communities", self.communities.to_string());
        if let Some(line) = flexibility::describe(&self.flexibility) {
            field("flexibility", line);
        }
        (self.findings.iter()).for_each(|finding| field("proved", printable(finding)));
        if self.was_solved() {
            lines.extend(self.membership.lines(remedy));
        }
        lines.join("\n")
    }

    /// A row for each cap of a range.
    pub fn table(results: &[Self]) -> String {
        let row = |[cap, found, modularity, bound, gap, status]: [&str; 6]| {
            format!("{cap:>7}  {found:>11}  {modularity:<13} {bound:<13} {gap:<9} {status}")
        };
        let mut lines = results.first().map_or(Vec::new(), Self::problem);
        #[rustfmt::skip]
        lines.push(row(["at most", "communities", "modularity", "upper bound", "gap", "status"]));
        for result in results {
            lines.push(row([
                &result.max_communities.unwrap_or(result.nodes).to_string(),
                &result.communities.to_string(),
                &result.shown(result.modularity),
                &rounded_up(result.bound(), SHOWN_DIGITS),
                &match result.gap() < WIDEST_GAP_SHOWN {
                    true => percent(result.gap()),
                    false => "large".into(),
                },
                &printable(result.status.as_deref().unwrap_or_default()),
            ]));
        }
        lines.join("\n")
    }

    pub(crate) fn problem(&self) -> Vec<String> {
        let nodes = match self.layers.len() {
            0 => count(self.nodes, "node", "nodes"),
            layers => format!(
                "{} in {}",
                count(self.nodes, "state node", "state nodes"),
                count(layers, "layer", "layers")
            ),
        };
        let edges = count(self.edges, "edge", "edges");
        let mut objective = printable(&self.objective);
        if self.resolution != 1.0 {
            objective += &format!(", resolution {}", self.resolution);
        }
        let mut lines = vec![
            format!("network      {nodes}, {edges}"),
            format!("objective    {objective}"),
        ];
        let notes = self.notes.iter().map(|note| printable(note));
        lines.extend(notes.map(|note| format!("note         {note}")));
        lines
    }

    /// Which partitions count, as words to follow "partition".
    pub(crate) fn among(&self) -> String {
        let mut among = self.max_communities.map_or(String::new(), |cap| {
            format!(" with at most {}", count(cap, "community", "communities"))
        });
        let stored = || (self.notes.iter()).any(|note| note.starts_with(STORED_CONSTRAINTS_NOTE));
        if self.constrained.unwrap_or_else(stored) {
            among += " under the constraints";
        }
        among
    }

    fn verdict(&self, status: &str) -> String {
        let among = self.among();
        let claim = if self.exact {
            format!("no partition{among} has a higher modularity")
        } else if self.is_optimal() {
            let scale = if self.is_matrix() {
                " of the sum of the usable |B|"
            } else {
                ""
            };
            format!("no partition{among} has a higher modularity, to within 1e-9{scale}")
        } else if self.modularity > 0.0 && self.gap() < 1.0 {
            format!("within {} of the best possible{among}", percent(self.gap()))
        } else {
            let gain = self.most_gain(self.modularity);
            format!("no partition{among} is better by more than {gain}")
        };
        let reason = match status {
            "optimal" if !self.was_solved() => "verified optimal",
            _ => reason(status),
        };
        format!("{}: {claim}", printable(reason))
    }

    fn judgement(&self, start: f64) -> String {
        let found = self.modularity - start;
        let comparison = match (found > 0.0, self.is_optimal()) {
            (false, true) => "it is optimal".into(),
            (true, true) => format!("the optimum is {} higher", nearest(found, 3)),
            (false, false) => format!(
                "none better was found, and none gains more than {}",
                self.most_gain(start)
            ),
            (true, false) => format!(
                "this one gains {}, and none gains more than {}",
                nearest(found, 3),
                self.most_gain(start)
            ),
        };
        format!("{}: {comparison}", self.shown(start))
    }

    /// A modularity of 0, such as that of one community, can come out as 1e-17.
    fn shown(&self, modularity: f64) -> String {
        let is_noise = !self.is_matrix() && modularity.abs() < f64::EPSILON;
        nearest(if is_noise { 0.0 } else { modularity }, SHOWN_DIGITS)
    }

    fn most_gain(&self, modularity: f64) -> String {
        rounded_up((self.bound() - modularity).next_up(), 3)
    }

    fn bound(&self) -> f64 {
        self.upper_bound.unwrap_or(f64::INFINITY)
    }

    fn gap(&self) -> f64 {
        self.gap.unwrap_or(f64::INFINITY)
    }

    fn is_optimal(&self) -> bool {
        self.status.as_deref() == Some("optimal")
    }

    fn was_solved(&self) -> bool {
        self.subproblems.or(self.draws).is_some()
    }

    /// A matrix of the caller's has any scale, where a modularity is at most 1.
    fn is_matrix(&self) -> bool {
        self.objective == "matrix"
    }
}

/// A status in words.
pub(crate) fn reason(status: &str) -> &str {
    match status {
        "gap_reached" => "gap reached",
        "above_threshold" => "the optimum is at least the threshold",
        "below_threshold" => "the optimum is below the threshold",
        "part_done" => "this part is done",
        "time_limit" => "time limit reached",
        "iteration_limit" => "iteration limit reached",
        "memory_limit" => "memory limit reached",
        _ => status,
    }
}
