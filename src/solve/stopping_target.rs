//! The values at which a solve may stop early, what it goes on from, and where it saves its work.

use std::sync::Arc;

use super::checkpoints::Checkpoints;
use super::presolve::{Reduced, presolve, replayed};
use super::resumption::Resumption;
use crate::branch_and_cut::WarmStart;
use crate::error::Result;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::Control;

/// Values are in the user's units.
pub(crate) struct StoppingTarget {
    /// The solve ends once its bound is below this.
    pub below: f64,
    /// The solve ends once a partition reaches this.
    pub above: f64,
    pub warm_start: Option<Arc<WarmStart>>,
    pub resumption: Option<Resumption>,
    pub checkpoints: Option<Checkpoints>,
}

impl StoppingTarget {
    /// Ends with the partition search's first result.
    pub const ANY_PARTITION: Self = Self {
        below: f64::NEG_INFINITY,
        above: f64::NEG_INFINITY,
        warm_start: None,
        resumption: None,
        checkpoints: None,
    };

    pub fn of(options: &Options) -> Self {
        match options.threshold.is_finite() {
            true => Self::either_side(options.threshold),
            false => Self::to_the_end(None),
        }
    }

    pub fn to_the_end(warm_start: Option<Arc<WarmStart>>) -> Self {
        Self {
            above: f64::INFINITY,
            warm_start,
            ..Self::ANY_PARTITION
        }
    }

    /// Presolve, or the merges of the trees that the solve goes on from.
    pub(super) fn reduced(&self, objective: &Objective, control: Control) -> Result<Reduced> {
        match self
            .resumption
            .as_ref()
            .filter(|earlier| earlier.has_trees())
        {
            Some(earlier) => replayed(objective, &earlier.proof),
            None => presolve(objective, control),
        }
    }

    pub fn either_side(threshold: f64) -> Self {
        Self {
            below: threshold,
            above: threshold,
            ..Self::ANY_PARTITION
        }
    }
}
