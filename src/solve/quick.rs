//! A good partition with no bound, for work that needs many of them.

use super::constrained::feasible_start;
use super::presolve::presolve;
use crate::error::Result;
use crate::graph::Graph;
use crate::heuristics::Search;
use crate::labels::{coarsen, project, renumbered, with_nodes_alone};
use crate::objective::Objective;
use crate::options::Options;
use crate::run::Control;

/// The search's effort for a partition like the first one of a solve.
pub(crate) const QUICK_EFFORT: u64 = 6;

/// Searches with this effort, in units of about one multilevel run, from `start` if there is one.
/// The result is within the cap and meets the constraints, which `start` need not.
pub(crate) fn quick_partition(
    graph: &Graph,
    objective: &Objective,
    options: &Options,
    start: Option<&[u32]>,
    effort: u64,
    control: Control,
) -> Result<Vec<u32>> {
    let (reduced, cap) = (
        presolve(objective, control)?,
        options.cap(graph.node_count()),
    );
    let mut search = Search::new(&reduced.form, cap, options.seed)?;
    if let Some(labels) = feasible_start(graph, objective, &reduced, options, start, control)? {
        search.offer(&labels, control)?;
    } else if let Some(start) = start {
        let coarse = coarsen(start, &reduced.groups, reduced.form.node_count())?;
        search.offer(&renumbered(&coarse)?.0, control)?;
    }
    search.advance(effort, control)?;
    let labels = project(search.best().0, &reduced.groups)?;
    let labels = with_nodes_alone(&labels, cap, |node| objective.is_isolated(node))?;
    Ok(renumbered(&labels)?.0)
}
