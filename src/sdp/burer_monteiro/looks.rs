//! The record of what the iterate would have proved, and what its trend says.
//!
//! A *look* estimates the dual's value, at the cost of a few iterations. That estimate lies above the
//! relaxation's value by what the barrier adds and what the shift adds.

use crate::error::Result;

/// The iterations between two looks are at least this many, and this share of all so far.
pub(super) const LEAST_INTERVAL: u64 = 20;
const INTERVAL_SHARE: f64 = 0.05;
/// No trend is read from fewer looks than this.
const PATIENCE: usize = 5;
/// A look that rises to a gap of this many times the least so far shows that the iteration diverges.
const DIVERGING: f64 = 2.0;
/// The rank is too low if the shift keeps this share of its size for [`PATIENCE`] looks.
const KEPT_SHIFT: f64 = 0.75;
/// A shift below this share of the gap is not worth more rank.
const TELLING_SHARE: f64 = 0.04;

/// Values are in the form's units.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub iterations: u64,
    pub bound: f64,
    pub lagrangian: f64,
    pub of_shift: f64,
}

/// What the latest look says is wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trouble {
    Diverges,
    LacksRank,
}

#[derive(Default)]
pub(super) struct Looks {
    all: Vec<Look>,
    /// The looks before the last remedy, which say nothing of how it works.
    before_remedy: usize,
}

fn least_bound(looks: &[Look]) -> f64 {
    (looks.iter()).fold(f64::INFINITY, |least, look| least.min(look.bound))
}

impl Looks {
    pub fn push(&mut self, look: Look) -> Result<()> {
        self.all.try_reserve(1)?;
        self.all.push(look);
        Ok(())
    }

    /// The iterations at which the next look is due.
    pub fn next_due(&self) -> u64 {
        let last = self.all.last().map_or(0, |look| look.iterations);
        last + LEAST_INTERVAL.max((INTERVAL_SHARE * last as f64) as u64)
    }

    /// Those in the first half of the iterations.
    pub fn earlier_half(&self) -> &[Look] {
        let half = self.all.last().map_or(0, |look| look.iterations / 2);
        &self.all[..self.all.partition_point(|look| look.iterations <= half)]
    }

    /// Whether the later half has left more than `kept` of the gap above `cutoff`.
    pub fn tail_off(&self, cutoff: f64, kept: f64) -> bool {
        let (earlier, all) = (least_bound(self.earlier_half()), least_bound(&self.all));
        // An estimate below the cutoff for so long is one that no certificate could match.
        self.earlier_half().len() >= PATIENCE
            && (all - cutoff >= kept * (earlier - cutoff) || earlier <= cutoff)
    }

    /// The trouble, if there is any. The caller is expected to remedy it.
    pub fn diagnose(&mut self, cutoff: f64) -> Option<Trouble> {
        let (latest, least) = (self.all.last()?, least_bound(&self.all));
        let gap = least - cutoff.min(latest.lagrangian);
        let earlier = self.all[self.before_remedy..].iter().nth_back(PATIENCE);
        let is_stuck =
            earlier.is_some_and(|earlier| latest.of_shift > KEPT_SHIFT * earlier.of_shift);
        let rises = (self.all.iter().nth_back(1)).is_some_and(|last| latest.bound > last.bound);
        let is_far = latest.bound - least > (DIVERGING - 1.0) * gap;
        let trouble = if !latest.bound.is_finite() || (rises && is_far) {
            Trouble::Diverges
        } else if is_stuck && latest.of_shift > TELLING_SHARE * gap {
            Trouble::LacksRank
        } else {
            return None;
        };
        self.before_remedy = self.all.len();
        Some(trouble)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The diagnosis after each look, for bounds that are 1 plus these shifts.
    fn diagnoses(shifts: &[f64]) -> (Looks, Vec<Option<Trouble>>) {
        let mut looks = Looks::default();
        let after = |&of_shift: &f64| {
            let (iterations, bound) = (looks.next_due(), 1.0 + of_shift);
            looks
                .push(Look {
                    iterations,
                    bound,
                    lagrangian: 1.0,
                    of_shift,
                })
                .unwrap();
            looks.diagnose(1.0)
        };
        let found = shifts.iter().map(after).collect();
        (looks, found)
    }

    #[test]
    fn a_falling_shift_is_no_trouble() {
        let (looks, found) = diagnoses(&std::array::from_fn::<_, 12, _>(|k| 0.8f64.powi(k as i32)));
        assert!(found.iter().all(Option::is_none) && !looks.tail_off(1.0, 0.8));
    }

    #[test]
    fn a_shift_that_stays_asks_for_rank_once_in_a_while() {
        let (looks, found) = diagnoses(&[0.1; 12]);
        let asked: Vec<usize> = (0..12)
            .filter(|&k| found[k] == Some(Trouble::LacksRank))
            .collect();
        assert!(asked == [5, 11] && looks.tail_off(1.0, 0.99));
    }

    #[test]
    fn a_rising_or_broken_estimate_is_divergence() {
        for last in [0.3, f64::NAN, f64::INFINITY] {
            assert_eq!(
                diagnoses(&[0.2, 0.1, last]).1,
                [None, None, Some(Trouble::Diverges)]
            );
        }
    }
}
