//! What a solve is for, where that is less than the optimum or more than one solve.

use std::sync::Arc;

use crate::branch_and_cut::Relay;
use crate::options::Options;

/// Values are in the user's units.
pub(crate) struct Errand {
    /// The solve ends once its bound is below this,
    pub below: f64,
    /// or once a partition reaches this.
    pub above: f64,
    pub relay: Option<Arc<Relay>>,
}

impl Errand {
    /// Ends with the partition search's first result.
    pub const ANY_PARTITION: Self = Self {
        below: f64::NEG_INFINITY,
        above: f64::NEG_INFINITY,
        relay: None,
    };

    pub fn of(options: &Options) -> Self {
        match options.threshold.is_finite() {
            true => Self::either_side(options.threshold),
            false => Self::to_the_end(None),
        }
    }

    pub fn to_the_end(relay: Option<Arc<Relay>>) -> Self {
        Self {
            below: f64::NEG_INFINITY,
            above: f64::INFINITY,
            relay,
        }
    }

    pub fn either_side(threshold: f64) -> Self {
        Self {
            below: threshold,
            above: threshold,
            relay: None,
        }
    }
}
