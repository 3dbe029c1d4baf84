//! Runs the Burer–Monteiro method on a relaxation, until its tolerance or a limit.

use super::record::{family, log_row, target};
use crate::error::Result;
use crate::linalg::{Matrix, Operand, by_lapack, column, multiply, outer, zeros};
use crate::objective::Objective;
use crate::options::Options;
use crate::run::memory::try_collect;
use crate::run::{Control, Status};
use crate::sdp::burer_monteiro::{Aim, Descent};
use crate::sdp::certify::Certified;
use crate::summary::numbers::{SHOWN_DIGITS, nearest, rounded_up};

pub(super) const NAME: &str = "low rank";

/// The method has stalled once the later half of its work has left this share of the gap.
const TAILING_OFF: f64 = 0.9;
/// A partition with more communities than this shares axes among them, to keep its factor small.
const PARTITION_AXES: usize = 128;
/// The n × n matrices of doubles that the result and its making need.
const RESULT_MATRICES: f64 = 3.0;

/// The bytes that it takes, its result included.
pub(super) fn memory(size: usize) -> f64 {
    Descent::memory(size) + result_memory(size)
}

fn result_memory(size: usize) -> f64 {
    8.0 * RESULT_MATRICES * (size as f64).powi(2)
}

pub(super) struct LowRankRun {
    pub descent: Descent,
    pub status: Status,
    /// `None` if it ended before its first certificate.
    pub best: Option<Certified>,
}

/// Starts from the partition with these labels. `None` if it was stopped before it could iterate.
pub(super) fn run(
    objective: &Objective,
    labels: &[u32],
    cap: usize,
    options: &Options,
    control: Control,
) -> Result<Option<LowRankRun>> {
    let (form, target) = (&objective.form, target(objective, options));
    let bytes = control.memory as f64 - result_memory(form.node_count());
    let family = family(options);
    let Some(mut descent) = Descent::new(form, cap, labels, family, options.seed, bytes, control)?
    else {
        return Ok(None);
    };
    let mut best: Option<Certified> = None;
    let status = loop {
        let has_looked = descent.advance(
            descent.relaxation_estimate(),
            options.max_iterations,
            control,
        )?;
        let (estimate, mut ending) = (descent.relaxation_estimate(), None);
        if descent.iterations() >= options.max_iterations {
            ending = Some(Status::IterationLimit);
        } else if descent.is_out_of_time() {
            ending = Some(Status::TimeLimit);
        } else if has_looked && descent.tails_off(estimate, TAILING_OFF) {
            ending = Some(Status::Stalled);
        }
        let aim = Aim {
            cutoff: estimate + target,
            mass: form.mass(),
            fixes_pairs: false,
            keeps_reduced: true,
        };
        let is_due = (ending.is_some() && descent.has_better_dual())
            || descent.is_certificate_due(form, aim)?;
        if is_due && let Some(proved) = descent.certify(form, aim, control)? {
            control.report(
                f64::NEG_INFINITY,
                objective.user_bound(proved.certified.bound),
            );
            best = Some(proved.certified);
        }
        let bound = best.as_ref().map_or(f64::INFINITY, |best| best.bound);
        if has_looked {
            control.log(|| log_line(objective, &descent, bound, control));
        }
        if has_looked && bound <= aim.cutoff {
            break Status::Converged;
        }
        if let Some(status) = control.stop().or(ending) {
            break status;
        }
    };
    Ok((descent.iterations() > 0).then_some(LowRankRun {
        descent,
        status,
        best,
    }))
}

fn log_line(objective: &Objective, descent: &Descent, bound: f64, control: Control) -> String {
    let estimates = descent.estimates();
    log_row([
        &format!("{:.2}", control.elapsed()),
        &descent.iterations().to_string(),
        &nearest(objective.user_value(estimates.primal), SHOWN_DIGITS),
        &rounded_up(objective.user_bound(bound), SHOWN_DIGITS),
        &format!("{:.1e}", estimates.violation),
        &descent.cut_count().to_string(),
        NAME,
    ])
}

/// A feasible factor that follows a partition, for a run that ended before its first iteration.
pub(super) fn partition_factor(labels: &[u32]) -> Result<Matrix> {
    let mut factor = zeros(PARTITION_AXES, labels.len())?;
    for (node, &label) in labels.iter().enumerate() {
        factor[(label as usize % PARTITION_AXES, node)] = 1.0;
    }
    Ok(factor)
}

/// The factor along its principal axes, which LAPACK finds, without those axes that together add at
/// most `tolerance` to any entry of X. Like `factor`, it has a column for each node.
pub(super) fn principal_factor(factor: Matrix, tolerance: f64) -> Result<Matrix> {
    let (rank, size) = factor.shape();
    let mut moments = zeros(rank, rank)?;
    outer(1.0, &factor, 0.0, &mut moments);
    let Some(axes) = by_lapack::eigenpairs(moments, || false)? else {
        return Ok(factor);
    };
    let mut rotated = zeros(rank, size)?;
    multiply(
        1.0,
        Operand::transposed(&axes.vectors),
        Operand::plain(&factor),
        0.0,
        &mut rotated,
    );
    // The axes come by rising eigenvalue.
    let spare_axes = |node: usize| {
        let sums = column(&rotated, node).iter().scan(0.0, |sum, entry| {
            *sum += entry * entry;
            Some(*sum)
        });
        sums.take_while(|&sum| sum <= tolerance).count()
    };
    let dropped = (0..size).map(spare_axes).min().unwrap_or(0);
    let kept = (0..size).flat_map(|node| column(&rotated, node)[dropped..].iter().rev().copied());
    Ok(Matrix::from_vec(rank - dropped, size, try_collect(kept)?))
}
