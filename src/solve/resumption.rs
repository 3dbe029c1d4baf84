//! A certificate that a solve goes on from.

use std::sync::Arc;

use super::presolve::Reduced;
use crate::branch_and_cut::Earlier;
use crate::certificate::format::{Block, Proof};
use crate::certificate::{Certificate, StepBounds, TreeBounds, check_steps, unwatched};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::labels::{project, restrict};
use crate::objective::{Objective, times_power_of_two};
use crate::options::Options;
use crate::run::Control;
use crate::run::memory::try_collect;

/// A bound from the checker and one from a solver differ by fewer rounding errors than this.
const DOUBT_IN_ERRORS: f64 = 4.0;

/// What the checker has accepted for this very problem, in the graph's order of nodes and in the
/// user's units.
pub(crate) struct Resumption {
    pub labels: Vec<u32>,
    pub modularity: f64,
    pub proof: Arc<Proof>,
    trees: TreeBounds,
    bound: f64,
}

impl Resumption {
    /// Only an interrupt stops the check, since a solve that ended before it would have a worse bound.
    pub fn checked(
        certificate: &Certificate,
        graph: &Graph,
        objective: &Objective,
        options: &Options,
        control: Control,
    ) -> Result<Self> {
        control.log(|| format!("{:>8.2} checking the certificate", control.elapsed()));
        let checked = || {
            let mut certificate = certificate.in_order_of(graph)?;
            certificate.expect_problem(&objective.model, options.stated_cap(), "this solve")?;
            certificate.model = objective.model.clone();
            let control = control.for_at_least(f64::INFINITY);
            let (verdict, trees) =
                unwatched(control, |meter| check_steps(graph, &certificate, meter))?;
            Ok(Self {
                labels: verdict.membership,
                modularity: verdict.modularity,
                bound: verdict.upper_bound,
                proof: certificate.proof,
                trees,
            })
        };
        checked().map_err(|error: Error| match error.kind() {
            ErrorKind::Rejected => error.reworded(|cause| {
                format!("cannot resume: {cause}; give the graph and the options that it was made with, or start afresh")
            }),
            _ => error,
        })
    }

    /// Its bound on the reduced form, which is one rounding error below that on the original.
    pub fn reduced_bound(&self, objective: &Objective) -> f64 {
        let mut original = times_power_of_two(self.bound, -objective.exponent);
        if objective.user_value(original) < self.bound {
            original = original.next_up();
        }
        let error = objective.goal().error;
        let mut reduced = original - error;
        while reduced + error < original {
            reduced += f64::EPSILON * original.abs().max(error).max(f64::MIN_POSITIVE);
        }
        reduced
    }

    /// Whether it has trees. The solve must then keep to its merges.
    pub fn has_trees(&self) -> bool {
        !self.proof.blocks.is_empty()
    }

    /// Its trees, on the form that its own merges leave.
    pub(super) fn trees(&self, objective: &Objective, reduced: &Reduced) -> Result<Earlier> {
        let exponent = -objective.exponent;
        let scaled = |bounds: &StepBounds| StepBounds {
            own: times_power_of_two(bounds.own, exponent),
            ruled_out: times_power_of_two(bounds.ruled_out, exponent),
        };
        let proof = Proof::clone(&self.proof).scaled(exponent);
        let blocks = proof.blocks.into_iter().map(|block| {
            let nodes = project(&reduced.groups, &block.nodes)?;
            Ok(Block { nodes, ..block })
        });
        let bounds = self
            .trees
            .iter()
            .map(|steps| try_collect(steps.iter().map(scaled)));
        Ok(Earlier {
            blocks: blocks.collect::<Result<_>>()?,
            bounds: bounds.collect::<Result<_>>()?,
            labels: restrict(&self.labels, &reduced.survivors)?,
            bound: self.reduced_bound(objective),
            doubt: DOUBT_IN_ERRORS * objective.goal().error,
        })
    }
}
