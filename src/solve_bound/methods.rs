//! Chooses between the Burer–Monteiro method and the dense ones, or hands the first over to the others.

use super::low_rank::{self, LowRankRun};
use super::point::Point;
use super::record::{Record, log_row};
use super::solvers;
use crate::error::Result;
use crate::heuristics::Search;
use crate::linalg::{Matrix, add_multiple, column, inner_product};
use crate::objective::{Form, Objective};
use crate::options::Options;
use crate::run::memory::{require, try_filled};
use crate::run::{Control, Status};
use crate::sdp::certify::Certified;
use crate::sdp::problem::Problem;

/// From this many nodes on, `auto` begins with the Burer–Monteiro method.
const LOW_RANK_SIZE: usize = 600;

/// A relaxation's solution.
pub(super) enum Primal {
    /// Z, with both triangles.
    Whole(Matrix),
    /// A factor of X, with a column for each node.
    Factor(Matrix),
}

/// Values are in the form's units.
pub(super) struct Solved {
    pub status: Status,
    /// `None` if it ended before any multipliers were certified.
    pub best: Option<Certified>,
    pub primal: Primal,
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
    if !begins_low_rank(objective, cap, options) {
        require(dense_memory, control.memory, &work)?;
        return dense(objective, cap, options, control, |_| Ok(()));
    }
    require(low_rank::memory(size), control.memory, &work)?;
    let mut search = Search::new(&objective.form, cap, options.seed)?;
    search.advance(1, control)?;
    let solved = |factor: Matrix, status| -> Result<Solved> {
        Ok(Solved {
            primal_value: value(&objective.form, &factor, cap)?,
            primal: Primal::Factor(factor),
            best: None,
            violation: 0.0,
            iterations: 0,
            status,
        })
    };
    let run = match control.stopped() {
        true => None,
        false => low_rank::run(objective, search.best().0, cap, options, control)?,
    };
    let Some(LowRankRun {
        descent,
        mut status,
        best,
    }) = run
    else {
        let status = control.stop().unwrap_or(Status::IterationLimit);
        return solved(low_rank::partition_factor(search.best().0)?, status);
    };
    let iterations = descent.iterations();
    if status == Status::Stalled && options.method == "auto" {
        if dense_memory <= control.memory as f64
            && let Some(iterate) = descent.dense()?
        {
            drop(descent);
            return dense(objective, cap, options, control, move |record| {
                record.iterations = iterations;
                best.into_iter().for_each(|best| record.offer_bound(best));
                let point = Point::new(iterate.z, iterate.slack, iterate.cuts, cap);
                record.offer_point(point, low_rank::NAME).map(drop)
            });
        }
        status = Status::MemoryLimit;
    }
    Ok(Solved {
        violation: descent.estimates().violation,
        best,
        iterations,
        ..solved(descent.factor()?, status)?
    })
}

fn begins_low_rank(objective: &Objective, cap: usize, options: &Options) -> bool {
    let suits = options.method == "auto" && objective.form.node_count() >= LOW_RANK_SIZE;
    (options.method == "lowrank" || suits) && cap > 1 && objective.form.mass() > 0.0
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
        best: Some(record.best),
        primal: Primal::Whole(record.point.z),
        violation: record.violation,
        iterations: record.iterations,
    })
}

/// ⟨B, Z⟩, for the X that has this factor.
fn value(form: &Form, factor: &Matrix, cap: usize) -> Result<f64> {
    let entry = |i: usize, j: usize| inner_product(column(factor, i), column(factor, j));
    let sparse: f64 = form
        .upper_entries()
        .map(|(i, j, value)| 2.0 * value * entry(i, j))
        .sum();
    let mut inner = sparse + form.loops.iter().sum::<f64>();
    for term in form.terms() {
        let [mut lefts, mut rights] = [(); 2].map(|()| vec![0.0; factor.nrows()]);
        for (node, left, right) in term.members() {
            add_multiple(&mut lefts, left, column(factor, node));
            add_multiple(&mut rights, right, column(factor, node));
        }
        inner += term.coefficient * inner_product(&lefts, &rights);
    }
    let floor = 1.0 / cap as f64;
    Ok(floor * form.value(&try_filled(0, form.node_count())?) + (1.0 - floor) * inner)
}
