//! The start of a solve under constraints: a partition that meets them, or why there is none.

use super::presolve::Reduced;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::heuristics::{Outcome, find_feasible};
use crate::labels::restrict;
use crate::message::option;
use crate::objective::{Objective, constraints};
use crate::options::Options;
use crate::run::memory::try_collect;
use crate::run::{Control, Status};

/// A partition of the reduced form that meets its limits, if it has any. It is `start` if that does.
pub(super) fn feasible_start(
    graph: &Graph,
    objective: &Objective,
    reduced: &Reduced,
    options: &Options,
    start: Option<&[u32]>,
    control: Control,
) -> Result<Option<Vec<u32>>> {
    let (Some(limits), Some(sets)) = (&reduced.form.limits, &objective.sets) else {
        return Ok(None);
    };
    let (stated, cap) = (
        &objective.model.constraints,
        options.cap(graph.node_count()),
    );
    constraints::refuse_plain_conflicts(graph, stated, sets, cap)?;
    // A node that a constraint holds is never absorbed, so the survivors keep them all.
    let start = start
        .map(|start| restrict(start, &reduced.survivors))
        .transpose()?;
    match find_feasible(
        &reduced.form,
        limits,
        cap,
        start.as_deref(),
        options.seed,
        control,
    )? {
        Outcome::Found(labels) => Ok(Some(labels)),
        Outcome::Conflict(nodes) => {
            let nodes = try_collect(nodes.iter().map(|&node| reduced.survivors[node as usize]))?;
            Err(constraints::infeasible(format!(
                "those on {} cannot all hold with {}",
                constraints::names(graph, &nodes),
                stated.describe_communities(cap, graph.node_count())
            )))
        }
        Outcome::Undecided => {
            let (cause, remedy) = match control.stop() {
                Some(Status::TimeLimit) => (
                    "the time ran out",
                    format!("raise {}, or start from one", option("time_limit")),
                ),
                _ => (
                    "the solve was interrupted",
                    "one to start from would help".into(),
                ),
            };
            let message = format!(
                "{cause} before a partition that meets the constraints was found or ruled out; {remedy}"
            );
            Err(Error::new(ErrorKind::Interrupted, message))
        }
    }
}
