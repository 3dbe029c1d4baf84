//! The first communities of a partition, each with its first members.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use super::numbers::count;
use crate::message::printable;

/// The summary stays on one screen.
const MOST_COMMUNITIES_LISTED: usize = 12;
const MOST_NAME_CHARACTERS: usize = 76;

/// As much of a partition as a summary shows.
#[derive(Default)]
pub struct Listing {
    /// The lowest labels that have been seen.
    communities: BTreeMap<u32, Community>,
    has_more: bool,
}

#[derive(Default)]
struct Community {
    size: usize,
    names: Vec<String>,
}

impl Listing {
    /// Adds a node. `name` is only called if it may be shown.
    pub fn add(&mut self, label: u32, name: impl FnOnce() -> String) {
        let last = self.communities.last_key_value().map(|(&last, _)| last);
        if self.communities.len() == MOST_COMMUNITIES_LISTED && last < Some(label) {
            self.has_more = true;
            return;
        }
        let community = self.communities.entry(label).or_default();
        community.size += 1;
        if community.names.len() < MOST_NAME_CHARACTERS {
            community.names.push(printable(&name()));
        }
        if self.communities.len() > MOST_COMMUNITIES_LISTED {
            self.communities.pop_last();
            self.has_more = true;
        }
    }

    /// `remedy` tells how to get the rest, if something is left out.
    pub(super) fn lines(&self, remedy: &str) -> Vec<String> {
        let mut shortened = self.has_more;
        let mut lines = Vec::new();
        for (label, community) in &self.communities {
            let size = count(community.size, "node", "nodes");
            let mut names = community.names.join(", ");
            if let Some((end, _)) = names.char_indices().nth(MOST_NAME_CHARACTERS) {
                names.truncate(names[..end].rfind(", ").map_or(end, |comma| comma + 2));
                names += "...";
                shortened = true;
            }
            lines.push(format!("{label:>4}  {:<11}{names}", size + ": "));
        }
        if shortened {
            lines.push(format!("      (shortened; {remedy})"));
        }
        lines
    }
}

/// From an object of names and labels, in its order and with repeated names.
impl<'de> Deserialize<'de> for Listing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Listing {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object with each node's community")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut nodes: A) -> Result<Self, A::Error> {
        while let Some((name, label)) = nodes.next_entry()? {
            self.add(label, || name);
        }
        Ok(self)
    }
}
