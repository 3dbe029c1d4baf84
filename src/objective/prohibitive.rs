//! Entries of a caller's matrix that are so negative that no good partition can use them.
//!
//! They do not count towards the tolerance. Rounding errors are relative to the largest entries, so
//! `solve` also takes them out of the form, and keeps their pairs apart instead.

use super::quality::Quality;
use super::sum::accurate_sum;
use super::{Goal, OPTIMALITY_TOLERANCE, Objective};
use crate::error::Result;
use crate::graph::Graph;
use crate::options::Options;

/// Keeps an entry that rounding leaves in doubt from counting towards the tolerance.
const SURE_SHARE: f64 = 1.0 - 1e-9;
/// An entry is taken out beyond this multiple of what is at stake, so that its loss alone rules
/// out its pair in every block.
const REMOVAL_FACTOR: f64 = 2.0;
/// In the form's units, a stake below this may have underflowed.
const LEAST_STAKE: f64 = 1e-250;

impl Objective {
    /// The sizes of the positive entries, and of those that the partition joins, off the diagonal.
    fn stake(&self, joins: impl Fn(usize, usize) -> bool) -> f64 {
        let counted = self
            .form
            .upper_entries()
            .filter(|&(i, j, value)| value > 0.0 || joins(i, j));
        2.0 * accurate_sum(counted.map(|entry| entry.2.abs()))
    }

    fn has_entry_below(&self, lowest: f64) -> bool {
        self.form.upper_entries().any(|entry| entry.2 < lowest)
    }

    /// Whether an entry is prohibitive beside some partition.
    pub fn may_have_prohibitive_entries(&self) -> bool {
        self.model.quality == Quality::Matrix
            && self.has_entry_below(-SURE_SHARE * self.stake(|_, _| false))
    }

    /// How far above this partition the bound of an `optimal` result may be.
    pub fn tolerance_at(&self, labels: &[u32]) -> f64 {
        if !self.may_have_prohibitive_entries() {
            return self.tolerance;
        }
        let lowest = -SURE_SHARE * self.stake(|i, j| labels[i] == labels[j]);
        let usable = self.form.upper_entries().filter(|entry| entry.2 >= lowest);
        let sizes = usable
            .map(|entry| 2.0 * entry.2)
            .chain(self.form.loops.iter().copied());
        OPTIMALITY_TOLERANCE * accurate_sum(sizes.map(f64::abs))
    }

    /// What a bound must reach to prove this partition optimal.
    pub fn goal_at(&self, labels: &[u32]) -> Goal {
        Goal::new(self.step, self.tolerance_at(labels), self.form.mass())
    }

    /// The objective without the entries that are far beyond the reach of any partition as good as
    /// this one, and with the tolerance that it sets. The partition must be one that it allows.
    pub fn beside(mut self, labels: &[u32], graph: &Graph, options: &Options) -> Result<Self> {
        loop {
            let stake = self.stake(|i, j| labels[i] == labels[j]);
            let lowest = -REMOVAL_FACTOR * stake.max(LEAST_STAKE);
            let lowest_entry = self.user_value(lowest);
            if !self.has_entry_below(lowest) {
                break;
            }
            let entries = self.form.entry_count();
            self = Self::build(graph, options, lowest_entry)?;
            if self.form.entry_count() == entries {
                break;
            }
        }
        self.tolerance = self.tolerance_at(labels);
        Ok(self)
    }
}
