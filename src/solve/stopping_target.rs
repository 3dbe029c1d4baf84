//! The values at which a solve may stop early, and its warm start.

use std::sync::Arc;

use crate::branch_and_cut::WarmStart;
use crate::options::Options;

/// Values are in the user's units.
pub(crate) struct StoppingTarget {
    /// The solve ends once its bound is below this.
    pub below: f64,
    /// The solve ends once a partition reaches this.
    pub above: f64,
    pub warm_start: Option<Arc<WarmStart>>,
}

impl StoppingTarget {
    /// Ends with the partition search's first result.
    pub const ANY_PARTITION: Self = Self {
        below: f64::NEG_INFINITY,
        above: f64::NEG_INFINITY,
        warm_start: None,
    };

    pub fn of(options: &Options) -> Self {
        match options.threshold.is_finite() {
            true => Self::either_side(options.threshold),
            false => Self::to_the_end(None),
        }
    }

    pub fn to_the_end(warm_start: Option<Arc<WarmStart>>) -> Self {
        Self {
            below: f64::NEG_INFINITY,
            above: f64::INFINITY,
            warm_start,
        }
    }

    pub fn either_side(threshold: f64) -> Self {
        Self {
            below: threshold,
            above: threshold,
            warm_start: None,
        }
    }
}
