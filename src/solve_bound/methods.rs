//! Chooses between the low-rank method and the dense ones, or hands the first over to the others.

use super::point::Point;
use super::record::{Record, family, log_row};
use super::solvers;
use super::thin::{self, Thin};
use crate::error::{Error, ErrorKind, Result};
use crate::linalg::{Matrix, column};
use crate::objective::{Form, Objective};
use crate::options::Options;
use crate::run::memory::require;
use crate::run::{Control, Status};
use crate::sdp::certify::Certified;
use crate::sdp::problem::Problem;

/// From this many nodes on, `auto` begins with the low-rank method.
const THIN_SIZE: usize = 600;

/// Values are in the form's units.
pub(super) struct Solved {
    pub status: Status,
    pub best: Certified,
    pub z: Matrix,
    pub primal_value: f64,
    /// The largest violation that is known of Z.
    pub violation: f64,
    pub iterations: u64,
}

pub(super) fn solve(
    objective: &Objective,
    cap: usize,
    options: &Options,
    control: Control,
) -> Result<Solved> {
    let size = objective.form.node_count();
    let work = format!(
        "the relaxation of {size} nodes by method {}",
        options.method
    );
    #[rustfmt::skip]
        let columns = ["seconds", "iterations", "primal value", "upper bound", "violation", "cuts", "method"];
    control.log(|| log_row(columns));
    let dense_memory = solvers::least_memory(size, cap, options);
    if !begins_thin(objective, cap, options)? {
        require(dense_memory, control.memory, &work)?;
        return dense(objective, cap, options, control, |_| Ok(()));
    }
    require(thin::memory(size), control.memory, &work)?;
    let mut thin = Thin::new(objective, cap, options, control)?;
    let mut status = thin.run()?;
    let (best, z, iterations) = (thin.take_best()?, thin.primal()?, thin.solver.iterations());
    if status == Status::Stalled && options.method == "auto" {
        if dense_memory <= control.memory as f64 {
            return dense(objective, cap, options, control, move |record| {
                record.iterations = iterations;
                record.offer_bound(best);
                record
                    .offer_point(
                        Point::new(z, thin.solver.slack()?, Vec::new(), cap),
                        thin::NAME,
                    )
                    .map(drop)
            });
        }
        status = Status::MemoryLimit;
    }
    Ok(Solved {
        primal_value: value(&objective.form, &z),
        violation: (-z.min()).max(0.0),
        status,
        best,
        z,
        iterations,
    })
}

fn begins_thin(objective: &Objective, cap: usize, options: &Options) -> Result<bool> {
    let is_asked = options.method == "lowrank";
    if is_asked && family(options).is_some() {
        let message = format!(
            "method lowrank solves only the basic relaxation; use method auto for relaxation {}",
            options.relaxation
        );
        return Err(Error::new(ErrorKind::InvalidOption, message));
    }
    let is_large = objective.form.node_count() >= THIN_SIZE;
    let suits = options.method == "auto" && family(options).is_none() && is_large;
    Ok((is_asked || suits) && cap > 1 && objective.form.mass() > 0.0)
}

/// ADMM and the interior-point method, from what `start` puts in the record.
fn dense(
    objective: &Objective,
    cap: usize,
    options: &Options,
    control: Control,
    start: impl FnOnce(&mut Record) -> Result<()>,
) -> Result<Solved> {
    let problem = Problem::new(&objective.form, cap)?;
    let mut record = Record::new(objective, &problem, options, control)?;
    start(&mut record)?;
    Ok(Solved {
        status: solvers::solve(&mut record)?,
        primal_value: problem.matrix.dot(&record.point.z),
        best: record.best,
        z: record.point.z,
        violation: record.violation,
        iterations: record.iterations,
    })
}

/// ⟨B, Z⟩.
fn value(form: &Form, z: &Matrix) -> f64 {
    let of_column = |j: usize| {
        let entries = column(z, j);
        let null: f64 = (entries.iter().enumerate())
            .map(|(i, z)| z * form.null_entry(i, j))
            .sum();
        null + form.loops[j]
            + form
                .row(j)
                .map(|(i, value)| value * entries[i])
                .sum::<f64>()
    };
    (0..z.ncols()).map(of_column).sum()
}
