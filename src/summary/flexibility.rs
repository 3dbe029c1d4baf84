//! How often the nodes of a network in layers change community, in one line.

use std::collections::BTreeMap;

use super::numbers::count;
use crate::message::printable;

const MOST_NODES_NAMED: usize = 3;

/// Each node's flexibility, by name. A node without couplings has none.
pub type Flexibility = BTreeMap<String, Option<f64>>;

/// `None` if no node has a coupling.
pub(super) fn describe(flexibility: &Flexibility) -> Option<String> {
    let shares = flexibility
        .iter()
        .filter_map(|(name, share)| Some((name, (*share)?)));
    let coupled = Some(shares.clone().count()).filter(|&coupled| coupled > 0)?;
    let mut changing = Vec::from_iter(shares.filter(|node| node.1 > 0.0));
    if changing.is_empty() {
        return Some("0: no node changes community".into());
    }
    changing.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mean = changing.iter().map(|node| node.1).sum::<f64>() / coupled as f64;
    let named = changing.iter().take(MOST_NODES_NAMED);
    let named =
        Vec::from_iter(named.map(|(name, share)| format!("{} ({share:.2})", printable(name))));
    Some(format!(
        "{mean:.3} on average; above 0 for {} of {}, and highest for {}",
        changing.len(),
        count(coupled, "coupled node", "coupled nodes"),
        named.join(", ")
    ))
}
