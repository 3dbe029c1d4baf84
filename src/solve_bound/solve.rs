//! Solves one relaxation, and states the result in the paper's terms.

use std::sync::Arc;

use super::deferred::Deferred;
use super::dual;
use super::low_rank::principal_factor;
use super::methods::{self, Primal, Solved};
use crate::certificate::format::{Block, Certificate, Next, Proof, Step};
use crate::error::Result;
use crate::graph::Graph;
use crate::labels::singletons;
use crate::linalg::{by_lapack, copy, inner_product, mirror_lower};
use crate::objective::{Objective, links, loose_bound};
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, ProgressCallback, Status, supervise};
use crate::sdp::problem::write_dense;
use crate::solution::Score;

/// How far an entry of FFᵀ may be from X's. Smaller directions are what the solvers leave behind.
const RANK_TOLERANCE: f64 = 1e-5;

/// A solved relaxation. Its matrices are in the paper's terms, and in row-major order.
#[derive(Debug)]
#[non_exhaustive]
pub struct Bound {
    /// No partition within the cap on communities has a higher modularity.
    pub upper_bound: f64,
    /// How the solve ended.
    pub status: Status,
    /// The paper's p: the cap on communities, or the number of nodes.
    pub max_communities: usize,
    /// The relaxation's objective at the solution matrix. It is no bound.
    pub primal_value: f64,
    /// The largest violation of a constraint by the solution matrix.
    pub primal_residual: f64,
    /// The largest violation of a dual constraint by the last iterate, before it was repaired.
    pub dual_residual: f64,
    /// The number of iterations, of all methods together.
    pub iterations: u64,
    /// The time taken.
    pub seconds: f64,
    matrix: Deferred,
    pub(super) factor: Vec<f64>,
    dual: Deferred,
    pub(super) objective: Objective,
    /// `upper_bound` in the form's units.
    pub(super) form_bound: f64,
    certificate: Certificate,
}

impl Bound {
    /// The number of nodes, n.
    pub fn node_count(&self) -> usize {
        self.objective.form.node_count()
    }

    /// The solution matrix X, n × n.
    pub fn matrix(&self) -> &[f64] {
        self.matrix.get(self.node_count(), |mut matrix| {
            let rows = || self.factor.chunks(self.rank().max(1)).enumerate();
            for (j, own) in rows() {
                rows()
                    .skip(j)
                    .for_each(|(i, other)| matrix[(i, j)] = inner_product(own, other));
            }
            mirror_lower(&mut matrix);
            matrix.fill_diagonal(1.0);
            matrix
        })
    }

    /// The rank r of X.
    pub fn rank(&self) -> usize {
        self.factor.len() / self.node_count()
    }

    /// The factor F, n × r, with each entry of FFᵀ within 1e-5 of X's.
    pub fn factor(&self) -> &[f64] {
        &self.factor
    }

    /// The dual matrix Y of Theorem 4, n × n, which [`dual_bound`] accepts. It gives `upper_bound`
    /// for the basic relaxation, and a weaker bound for the others. For p = 1 it is zero.
    pub fn dual(&self) -> &[f64] {
        // With no multipliers, C is B itself.
        self.dual.get(self.node_count(), |mut reduced| {
            write_dense(&self.objective.form, &mut reduced);
            dual::paper_matrix(&self.objective, reduced, self.max_communities).0
        })
    }

    /// The proof of the bound. Its partition is the single community.
    pub fn certificate(&self) -> Certificate {
        self.certificate.clone()
    }
}

/// Solves one relaxation. However it ends, the bound is valid and has a certificate.
///
/// # Errors
/// If the graph does not suit the objective, or its dense matrices do not fit in memory.
pub fn solve_bound(
    graph: &Graph,
    options: &Options,
    progress: Option<ProgressCallback<'_>>,
) -> Result<Bound> {
    supervise(options, progress, |control| solve(graph, options, control))
}

fn solve(graph: &Graph, options: &Options, control: Control) -> Result<Bound> {
    let objective = Objective::new(graph, options)?;
    let size = graph.node_count();
    control.reserve(size, graph.records().len());
    let cap = options.cap(size);
    let Solved {
        status,
        best,
        primal,
        primal_value,
        violation,
        iterations,
    } = methods::solve(&objective, cap, options, control)?;

    let form = &objective.form;
    let (form_bound, blocks, dual, dual_residual) = match best {
        Some(best) => {
            let (dual, residual) = dual::paper_matrix(&objective, best.reduced, cap);
            let leaf = Step {
                dual: Some(best.dual),
                next: Next::Leaf,
            };
            let block = Block {
                nodes: try_collect(0..size as u32)?,
                steps: vec![leaf],
            };
            (best.bound, vec![block], Deferred::ready(dual), residual)
        }
        None => {
            let bound = loose_bound(form, &singletons(size)?)?;
            let largest = links(form).fold(0.0, |largest, link| link.2.max(largest));
            let residual = objective.user_value((1.0 - 1.0 / cap as f64) * largest);
            (bound, Vec::new(), Deferred::reserved(size)?, residual)
        }
    };
    let upper_bound = objective.user_bound(form_bound);
    let primal_value = objective.user_value(primal_value);
    // X = (pZ − J)/(p − 1), and all ones for p = 1.
    let stretch = if cap > 1 {
        cap as f64 / (cap - 1) as f64
    } else {
        0.0
    };
    let (matrix, factor) = match primal {
        Primal::Whole(mut matrix) => {
            matrix.apply(|z| *z = 1.0 - stretch * (1.0 - *z));
            let factor = by_lapack::thin_factor(copy(&matrix)?, RANK_TOLERANCE)?;
            (Deferred::ready(matrix), factor)
        }
        Primal::Factor(factor) => (
            Deferred::reserved(size)?,
            principal_factor(factor, RANK_TOLERANCE)?.data.into(),
        ),
    };

    let proof = Proof {
        blocks,
        ..Proof::default()
    };
    let whole = Score::new(&objective, &try_filled(0, size)?)?;
    let proof = Arc::new(proof.scaled(objective.exponent));
    let certificate = Certificate::new(graph, &objective, options, &whole, upper_bound, proof)?;
    Ok(Bound {
        upper_bound,
        status,
        max_communities: cap,
        primal_value,
        primal_residual: stretch * violation,
        dual_residual,
        iterations,
        seconds: control.elapsed(),
        matrix,
        factor,
        dual,
        objective,
        form_bound,
        certificate,
    })
}
