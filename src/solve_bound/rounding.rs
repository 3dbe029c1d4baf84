//! From a solved relaxation to a partition, with the relaxation's certificate.

use super::solve::Bound;
use crate::certificate::Certificate;
use crate::error::Result;
use crate::heuristics::rounding;
use crate::labels::with_nodes_alone;
use crate::options::Options;
use crate::run::{ProgressCallback, Status, supervise};
use crate::solution::{Score, Solution};
use crate::summary::progress_line;

/// Rounds a relaxation to a partition by the paper's Algorithm 1, or Algorithm 2 for p = 2.
/// The objective and the cap are the bound's.
///
/// The status is `Optimal` if the bound proves it, else why rounding was cut short, else the bound's.
pub fn round(
    bound: &Bound,
    options: &Options,
    progress: Option<ProgressCallback<'_>>,
) -> Result<Solution> {
    options.refuse_constraints()?;
    supervise(options, progress, |control| {
        let (objective, cap) = (&bound.objective, bound.max_communities);
        let form = &objective.form;
        control.report(f64::NEG_INFINITY, bound.upper_bound);
        let report = |value| control.report(objective.user_value(value), bound.upper_bound);
        let mut rounded = rounding::round(form, &bound.factor, cap, options, control, report)?;
        if cap == form.node_count() {
            rounded.labels = with_nodes_alone(&rounded.labels, cap, |node| form.is_isolated(node))?;
        }
        let best = Score::new(objective, &rounded.labels)?;

        let (goal, value) = (
            objective.goal_at(&best.membership),
            form.value(&best.membership),
        );
        let upper = goal.tightened(bound.form_bound, value);
        let upper_bound = objective.user_bound(upper);
        let status = match goal.is_optimal(upper, value) {
            true => Status::Optimal,
            false => rounded.cut_short.unwrap_or(bound.status),
        };
        control.report(best.modularity, upper_bound);
        control.log(|| {
            let line = progress_line(control.elapsed(), best.modularity, upper_bound);
            format!("{line}   draws {}", rounded.draws)
        });
        let certificate = Certificate {
            membership: best.membership.clone(),
            modularity: best.modularity,
            upper_bound,
            ..bound.certificate()
        };
        Ok(Solution {
            best,
            upper_bound,
            max_communities: certificate.max_communities.map(|cap| cap as usize),
            status,
            exact: goal.is_exact(upper, value) && status == Status::Optimal,
            start_modularity: None,
            seconds: control.elapsed(),
            subproblems: 0,
            draws: rounded.draws,
            history: control.take_history(),
            certificate: Some(certificate),
        })
    })
}
