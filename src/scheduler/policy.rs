//! Which offer gets the next step. Sources only say what their work would cost and gain.

use super::source::Offer;

/// If an exact search can bound everything once for less than this, nothing is tried before it.
pub(super) const PROMPT_COST: f64 = 0.3;
/// While the time left holds a good bound from an exact search, the other sources get at most this
/// share of the work, since only that search can end the solve.
const OTHERS_SHARE: f64 = 0.15;

/// An offer, with what the scheduler knows of its source.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub offer: Offer,
    /// The cost of the source's work so far, and of all other sources' work.
    pub spent: f64,
    pub spent_by_others: f64,
    /// The cost that the time left holds, at the source's pace.
    pub budget: f64,
}

impl Candidate {
    /// The highest goes first. `bound` is the best of all sources.
    pub fn priority(&self, bound: f64) -> f64 {
        let Offer { forecast, .. } = self.offer;
        match self.is_exact_and_due() || forecast.cost <= 0.0 {
            true => f64::INFINITY,
            false => (bound - forecast.bound) / forecast.cost,
        }
    }

    fn is_exact_and_due(&self) -> bool {
        self.offer.exact.is_some_and(|exact| {
            let is_overdue =
                self.spent_by_others > OTHERS_SHARE * self.spent.max(exact.first_bound);
            exact.first_bound <= PROMPT_COST || (is_overdue && exact.good_bound <= self.budget)
        })
    }
}
