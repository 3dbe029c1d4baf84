//! Improves one partition of a form.

use super::level::Level;
use super::multilevel::descend;
use super::tightening::tighten;
use super::worker::Worker;
use crate::error::Result;
use crate::labels::renumber;
use crate::objective::Form;
use crate::run::{Control, Random};

/// Multilevel local search from the given labels. Returns the value of the result, which is within
/// the cap and never worse than a start that was. The value is −∞ if it breaks a constraint.
pub(crate) fn improve(
    form: &Form,
    cap: usize,
    labels: &mut [u32],
    random: &mut Random,
    control: Control,
) -> Result<f64> {
    let level = Level::new(form)?;
    let mut worker = Worker::new(labels.len(), random, control)?;
    if level.limits_sizes() && !form.allows(labels)? {
        tighten(&level, cap, labels, None, &mut worker)?;
    }
    descend(&level, cap, labels, &mut worker)?;
    renumber(labels)?;
    Ok(match form.allows(labels)? {
        true => form.value(labels),
        false => f64::NEG_INFINITY,
    })
}
