//! Names such as `Ann` and `ann`, or `7` and `7.0`. They are read as two, which is seldom meant.

use std::collections::HashMap;

use super::text::{number, quote};
use crate::error::Result;
use crate::run::memory::try_collect;

/// A note on one such pair among the keys of `names`. `what` is such as "nodes".
pub(super) fn note(names: &HashMap<String, u32>, what: &str) -> Result<Option<String>> {
    let unusual = names
        .keys()
        .filter_map(|name| Some((usual_spelling(name)?, name)));
    let mut unusual = try_collect(unusual)?;
    unusual.sort_unstable();
    let pair = unusual.iter().enumerate().find_map(|(at, (usual, name))| {
        let next = unusual.get(at + 1).filter(|next| next.0 == *usual);
        let other = names.get_key_value(usual).map(|found| found.0);
        Some([*name, other.or(next.map(|next| next.1))?].map(|name| quote(name)))
    });
    Ok(pair.map(|[one, other]| format!("{one} and {other} were read as different {what}")))
}

/// In lower case and with no separator at its end, or a whole number in plain digits. `None` if the
/// name is spelled so.
fn usual_spelling(name: &str) -> Option<String> {
    let is_plain = |c: char| c.is_ascii_digit() || c.is_lowercase();
    if name.chars().all(is_plain) && !name.starts_with('0') {
        return None;
    }
    let bare = name.trim_end_matches([',', ';']);
    let whole = number(bare).filter(|value| value.fract() == 0.0 && value.abs() < 1e15);
    let usual = whole.map_or_else(|| bare.to_lowercase(), |value| value.to_string());
    (usual != name).then_some(usual)
}
