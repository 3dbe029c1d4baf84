//! Theorem 4: between the paper's matrix Y and the solvers' S = p/(p − 1) · Y − B.

use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::linalg::{Matrix, by_lapack, mirror_lower, zeros};
use crate::message::index;
use crate::objective::{Objective, times_power_of_two};
use crate::options::Options;
use crate::run::memory::require;
use crate::run::supervise;
use crate::sdp::certify::certify_by_lapack;
use crate::sdp::problem::Problem;

/// By this share of the largest entry, Y may miss a condition. The bound pays for what it misses.
const LENIENCE: f64 = 1e-8;
/// The most n × n matrices that are alive while a Y is checked.
const MATRICES: f64 = 7.0;

/// Y in the user's units from the lower triangle of a certificate's C = B + S, and the largest
/// entry that had to be moved to the diagonal. The move keeps both S ⪰ 0 and the bound.
pub(super) fn paper_matrix(
    objective: &Objective,
    mut reduced: Matrix,
    cap: usize,
) -> (Matrix, f64) {
    let size = reduced.nrows();
    let (mut moved, mut largest) = (vec![0.0; size], 0f64);
    for j in 0..size {
        for i in j + 1..size {
            let excess = reduced[(i, j)].max(0.0);
            reduced[(i, j)] -= excess;
            moved[i] += excess;
            moved[j] += excess;
            largest = largest.max(excess);
        }
        reduced[(j, j)] += moved[j];
    }
    mirror_lower(&mut reduced);
    let scale = |entry: f64| objective.user_value((1.0 - 1.0 / cap as f64) * entry);
    reduced.apply(|entry| *entry = scale(*entry));
    (reduced, scale(largest))
}

/// Theorem 4's bound for the caller's n × n matrix Y, with rounding errors allowed for:
/// (p · tr Y − 1ᵀY1)/(p − 1) + 1ᵀB1/p. The last term is 0 in the paper.
///
/// # Errors
/// [`ErrorKind::Rejected`], with the reason, unless Y is symmetric, has no positive entry off the
/// diagonal, and makes Y − (p − 1)/p · B semidefinite, all to within 1e-8 of the largest entry.
pub fn dual_bound(graph: &Graph, options: &Options, y: &[f64]) -> Result<f64> {
    supervise(options, None, |control| {
        let objective = Objective::new(graph, options)?;
        let size = graph.node_count();
        let cap = options.cap(size);
        if Some(y.len()) != size.checked_mul(size) {
            let count = y.len();
            return Err(Error::invalid(format!(
                "Y has {count} entries, but must be {size} by {size}"
            )));
        }
        if cap < 2 {
            return Err(Error::invalid(
                "Theorem 4 needs at least 2 nodes, and max_communities of at least 2",
            ));
        }
        require(
            8.0 * MATRICES * y.len() as f64,
            control.memory,
            "checking Y",
        )?;
        let problem = Problem::new(&objective.form, cap)?;
        let slack = qualified_slack(&objective, &problem, y)?;
        let certified = certify_by_lapack(&problem, &[], &slack, f64::EPSILON * problem.mass())?;
        Ok(objective.user_bound(certified.bound))
    })
}

/// The lower triangle of S, with its diagonal raised by what it lacks to be semidefinite.
fn qualified_slack(objective: &Objective, problem: &Problem, y: &[f64]) -> Result<Matrix> {
    let size = problem.size();
    let share = 1.0 - 1.0 / problem.cap as f64;
    let scaled = |entry: f64| times_power_of_two(entry, -objective.exponent) / share;
    let reject = |reason: String| Err(Error::new(ErrorKind::Rejected, reason));
    let show =
        |i: usize, j: usize| format!("Y[{}, {}] = {:e}", index(i), index(j), y[i * size + j]);
    if let Some(at) = y.iter().position(|&entry| !scaled(entry).is_finite()) {
        let entry = show(at / size, at % size);
        return Err(Error::invalid(format!(
            "{entry} is not finite, or is too large"
        )));
    }
    let larger = |largest: f64, &entry: &f64| largest.max(scaled(entry).abs());
    let lenience = LENIENCE * y.iter().fold(problem.matrix.amax(), larger);

    let mut slack = zeros(size, size)?;
    for i in 0..size {
        for j in i..size {
            let entry = scaled(y[i * size + j]);
            if (entry - scaled(y[j * size + i])).abs() > lenience {
                return reject(format!(
                    "Y is not symmetric: {}, but {}",
                    show(i, j),
                    show(j, i)
                ));
            }
            if i != j && entry > lenience {
                return reject(format!("{} is positive, and off the diagonal", show(i, j)));
            }
            slack[(j, i)] = entry - problem.matrix[(j, i)];
        }
    }
    // A wrong eigenvalue can only refuse Y or weaken the bound, which comes from a certificate.
    let Some(least) = by_lapack::least_eigenvalue(&slack)? else {
        return reject("LAPACK found no eigenvalues for Y - (p - 1)/p B".into());
    };
    if least < -lenience {
        let least = objective.user_value(share * least);
        return reject(format!(
            "Y - (p - 1)/p B is not positive semidefinite: it has the eigenvalue {least:e}"
        ));
    }
    (0..size).for_each(|i| slack[(i, i)] -= least.min(0.0));
    Ok(slack)
}
