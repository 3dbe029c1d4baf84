//! A first partition that meets the constraints, or the news that there is none.

use super::balancing::balanced;
use super::memetic::Search;
use super::packing::{Outcome, Packing};
use crate::error::Result;
use crate::labels::community_count;
use crate::objective::{Form, Limits};
use crate::run::Control;
use crate::run::memory::try_collect;

/// The work of the first try at backtracking, which is made even if there is no time.
const FIRST_WORK: u64 = 1 << 20;
/// Each try gets this many times the effort of the last.
const GROWTH: u64 = 4;

/// Backtracking, which can rule out every partition, takes turns with the search, which the
/// objective often leads to one. It stays undecided only if it is stopped.
pub(crate) fn find_feasible(
    form: &Form,
    limits: &Limits,
    cap: usize,
    start: Option<&[u32]>,
    seed: u64,
    control: Control,
) -> Result<Outcome> {
    let found = |labels: &[u32]| try_collect(labels.iter().copied()).map(Outcome::Found);
    if let Some(start) = start
        && community_count(start)? <= cap
        && limits.allow(start)?
    {
        return found(start);
    }
    let mut packing = Packing::new(limits, cap, control)?;
    let (mut outcome, mut effort) = (packing.search(FIRST_WORK)?, 1u64);
    // Backtracking opens as many communities as it can, which large groups may never fill.
    if matches!(outcome, Outcome::Undecided)
        && let Some(labels) = balanced(limits, cap)?
    {
        return Ok(Outcome::Found(labels));
    }
    let mut search = None;
    while matches!(outcome, Outcome::Undecided) && !control.stopped() {
        let search = match &mut search {
            Some(search) => search,
            None => search.insert(Search::new(form, cap, seed)?),
        };
        search.advance(effort, control)?;
        if limits.allow(search.best().0)? {
            return found(search.best().0);
        }
        effort = effort.saturating_mul(GROWTH);
        outcome = packing.search(FIRST_WORK.saturating_mul(effort))?;
    }
    Ok(outcome)
}
