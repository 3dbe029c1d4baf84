//! What a partition must meet, besides the cap on its communities.

use super::field::UNLIMITED;
use crate::message::Note;

/// The constraints that name nodes, as the caller added them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct OnNodes {
    pub(super) together: Vec<[u32; 2]>,
    pub(super) apart: Vec<[u32; 2]>,
    /// [community, node].
    pub(super) fixed: Vec<[u32; 2]>,
    /// How a file of fixed nodes was read.
    pub notes: Vec<Note>,
}

/// Nodes are given by their numbers, which only a graph can check.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constraints {
    pub together: Vec<[u32; 2]>,
    pub apart: Vec<[u32; 2]>,
    /// Each group stays together, and apart from the other groups. None is empty.
    pub fixed: Vec<Vec<u32>>,
    /// The fewest nodes in a community.
    pub min_size: u64,
    /// The most nodes in a community.
    pub max_size: u64,
}

impl Default for Constraints {
    fn default() -> Self {
        Self {
            together: Vec::new(),
            apart: Vec::new(),
            fixed: Vec::new(),
            min_size: 1,
            max_size: UNLIMITED,
        }
    }
}

impl Constraints {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Such as "2 pairs together, communities of 8 to 12 nodes".
    pub fn describe(&self) -> String {
        let count = |count: usize, noun: &str, rest: &str| {
            let plural = if count == 1 { "" } else { "s" };
            (count > 0).then(|| format!("{count} {noun}{plural} {rest}"))
        };
        let fixed = self.fixed.iter().map(Vec::len).sum();
        let groups = count(self.fixed.len(), "group", "").unwrap_or_default();
        let parts = [
            count(self.together.len(), "pair", "together"),
            count(self.apart.len(), "pair", "apart"),
            count(fixed, "node", &format!("fixed in {}", groups.trim_end())),
            self.describe_sizes()
                .map(|sizes| format!("communities {sizes}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Such as "at most 3 communities of 8 to 12 nodes". A cap of `node_count` is none.
    pub fn describe_communities(&self, cap: usize, node_count: usize) -> String {
        let communities = match cap {
            1 => "one community".into(),
            _ if cap < node_count => format!("at most {cap} communities"),
            _ => "communities".into(),
        };
        let words = [Some(communities), self.describe_sizes()];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn describe_sizes(&self) -> Option<String> {
        let sizes = match (self.min_size, self.max_size) {
            (1, UNLIMITED) => return None,
            (1, 1) => return Some("of one node".into()),
            (least, UNLIMITED) => format!("at least {least}"),
            (1, most) => format!("at most {most}"),
            (least, most) if least == most => least.to_string(),
            (least, most) => format!("{least} to {most}"),
        };
        Some(format!("of {sizes} nodes"))
    }

    /// Whether the nodes are too few for two communities.
    pub fn leave_one_community(&self, node_count: usize) -> bool {
        node_count as u64 / self.min_size < 2
    }
}
