//! A certificate's dual as a solver's start: the way back from `certify.rs`.

use std::sync::Arc;

use super::cuts::{self, Cut};
use super::problem::Problem;
use crate::certificate::format::Dual;
use crate::error::Result;
use crate::labels::{project, singletons};
use crate::linalg::{Matrix, column_mut, outer, zeros};
use crate::objective::times_power_of_two;
use crate::run::memory::try_collect;

/// A dual that the checker has accepted, for a subproblem of the one that it was made for.
pub(crate) struct StoredDual {
    dual: Arc<Dual>,
    /// The subproblem's row for each of the dual's.
    rows: Vec<u32>,
}

impl StoredDual {
    pub fn new(dual: Arc<Dual>, size: usize) -> Result<Self> {
        let rows = singletons(size)?;
        Ok(Self { dual, rows })
    }

    /// With each group of rows as one row.
    pub fn contracted(&self, groups: &[u32]) -> Result<Self> {
        Ok(Self {
            dual: Arc::clone(&self.dual),
            rows: project(groups, &self.rows)?,
        })
    }

    /// Its cuts, with their multipliers.
    pub(super) fn cuts(&self, problem: &Problem) -> Result<Vec<Cut>> {
        let capacity = problem.sizes.as_ref().map(|sizes| sizes.most);
        let priced = |mut cut: Cut, units: u64, exponent: i32| {
            cut.multiplier = times_power_of_two(units as f64, exponent);
            Some(cut).filter(|cut| cut.multiplier.is_finite())
        };
        let ordinary = self.dual.cuts().filter_map(|(units, entries)| {
            priced(
                Cut::new(entries.iter().copied()),
                units,
                self.dual.cut_exponent,
            )
        });
        let on_sizes = self
            .dual
            .sizes
            .iter()
            .zip(capacity)
            .flat_map(|(sizes, capacity)| {
                sizes.cuts.iter().filter_map(move |(units, entries)| {
                    priced(
                        Cut::on_capacity(entries.iter().copied(), capacity),
                        *units,
                        sizes.exponent,
                    )
                })
            });
        Ok(cuts::contract(
            &try_collect(ordinary.chain(on_sizes))?,
            &self.rows,
        ))
    }

    /// Its multipliers on sizes, each with its row, if the problem limits those.
    pub(super) fn size_multipliers(&self, problem: &Problem) -> Result<Vec<(u32, f64)>> {
        let sizes = self.dual.sizes.iter().filter(|_| problem.sizes.is_some());
        try_collect(sizes.flat_map(|sizes| {
            let value = |&units: &i64| times_power_of_two(units as f64, sizes.exponent);
            self.rows
                .iter()
                .copied()
                .zip(sizes.multipliers.iter().map(value))
        }))
    }

    /// The lower triangle of S, on a subproblem of `size` rows.
    pub(super) fn slack(&self, size: usize) -> Result<Matrix> {
        let mut factor: Matrix = zeros(size, self.dual.factor.len())?;
        for (k, entries) in self.dual.factor.iter().enumerate() {
            let (sums, rows) = (
                column_mut(&mut factor, k),
                &self.rows[self.rows.len() - entries.len()..],
            );
            (rows.iter().zip(entries.iter()))
                .for_each(|(&row, entry)| sums[row as usize] += entry as f64);
        }
        let mut slack = zeros(size, size)?;
        outer(
            times_power_of_two(1.0, self.dual.factor_exponent),
            &factor,
            0.0,
            &mut slack,
        );
        Ok(slack)
    }
}
