//! A large positive definite system, stored and factored in panels of columns.
//!
//! LAPACK factors the square at the top of each panel, and a small system is one panel. Only the
//! lower triangle takes memory, the threads share the panels, and a stop is noticed after each
//! product of two of them.

use rayon::prelude::*;

use super::block::{Threads, product};
use super::by_lapack::panel_width;
use super::factor::divide_block;
use super::product::lower_product;
use super::{Matrix, Operand, add_multiple, column, inner_product, lapack, zeros};
use crate::error::Result;

/// Panel k holds `width` columns from column k · `width` on, without the rows above the first.
pub(crate) struct Panels {
    panels: Vec<Matrix>,
    width: usize,
}

impl Panels {
    /// The memory that a system of this size takes.
    pub fn bytes(size: f64) -> f64 {
        4.0 * size * (size + panel_width(size as usize) as f64)
    }

    /// `None` if `stopped` says so. Clearing gigabytes takes seconds.
    pub fn new(size: usize, stopped: impl Fn() -> bool) -> Result<Option<Self>> {
        let width = panel_width(size);
        let heights = (0..size).step_by(width).map(|first| size - first);
        let panel = |height: usize| (!stopped()).then(|| zeros(height, height.min(width)));
        let panels: Result<Option<_>> = heights.map(|height| panel(height).transpose()).collect();
        Ok(panels?.map(|panels| Self { panels, width }))
    }

    /// Has `fill` write each column from its diagonal entry down, and replaces the matrix by its
    /// Cholesky factor. `false` if it is not positive definite, or if `stopped` says so.
    #[must_use]
    pub fn factor(
        &mut self,
        fill: impl Fn(usize, &mut [f64]) + Sync,
        stopped: impl Fn() -> bool + Sync,
    ) -> bool {
        let width = self.width;
        let filled = self.panels.par_iter_mut().enumerate().all(|(k, panel)| {
            let height = panel.nrows();
            for (offset, column) in panel.as_mut_slice().chunks_mut(height).enumerate() {
                fill(k * width + offset, &mut column[offset..]);
            }
            !stopped() && (k > 0 || factor_panel(panel))
        });
        // The next panel is factored as soon as it is updated, while other threads update the rest.
        filled
            && (1..self.panels.len()).all(|next| {
                let (done, rest) = self.panels.split_at_mut(next);
                let updates = rest.par_iter_mut().with_max_len(1).enumerate();
                updates.all(|(k, panel)| {
                    subtract_product(panel, &done[next - 1]);
                    !stopped() && (k > 0 || factor_panel(panel))
                })
            })
    }

    /// Overwrites the right-hand side with the solution, once the matrix is factored.
    pub fn solve(&self, vector: &mut [f64]) {
        let width = self.width;
        // Each column of L, from its diagonal entry down.
        let below = |j: usize| &column(&self.panels[j / width], j % width)[j % width..];
        let size = self.panels.first().map_or(0, Matrix::nrows);
        assert_eq!(vector.len(), size);
        for j in 0..size {
            vector[j] /= below(j)[0];
            let solved = vector[j];
            add_multiple(&mut vector[j + 1..], -solved, &below(j)[1..]);
        }
        for j in (0..size).rev() {
            vector[j] = (vector[j] - inner_product(&below(j)[1..], &vector[j + 1..])) / below(j)[0];
        }
    }
}

fn factor_panel(panel: &mut Matrix) -> bool {
    let (height, width) = panel.shape();
    let factored = lapack::cholesky(panel.as_mut_slice(), width, height);
    if factored && height > width {
        let (top, below) = panel.rows_range_pair_mut(..width, width..);
        divide_block(below, Operand::plain(&top), Threads::ONE);
    }
    factored
}

/// Takes from a panel what an earlier, factored one accounts for.
fn subtract_product(panel: &mut Matrix, earlier: &Matrix) {
    let (height, width) = panel.shape();
    let (_, rows) = Operand::plain(earlier).split_rows(earlier.nrows() - height);
    let (top_rows, lower_rows) = rows.split_rows(width);
    let (top, mut below) = panel.rows_range_pair_mut(..width, width..);
    lower_product(-1.0, top_rows, 1.0, top, Threads::ONE);
    if lapack::host().has_fast_products {
        lapack::subtract_product(earlier, &mut below);
    } else {
        product(-1.0, lower_rows, top_rows.transpose(), 1.0, &mut below);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Positive definite for a diagonal of 1.
    fn entry(i: usize, j: usize, diagonal: f64) -> f64 {
        if i == j {
            diagonal
        } else {
            0.97f64.powi(i.abs_diff(j) as i32)
        }
    }

    fn factor(size: usize, diagonal: f64, stop: bool) -> Option<Panels> {
        let mut panels = Panels::new(size, || false).unwrap()?;
        let fill = |j: usize, column: &mut [f64]| {
            (j..)
                .zip(column)
                .for_each(|(i, to)| *to = entry(i, j, diagonal));
        };
        panels.factor(fill, || stop).then_some(panels)
    }

    #[test]
    fn solves_systems_of_whole_and_broken_panels() {
        for size in [1, 100, 512, 513, 763] {
            let solution = |j: usize| (j as f64).sin();
            let product = |i| (0..size).map(|j| entry(i, j, 1.0) * solution(j)).sum();
            let mut vector: Vec<f64> = (0..size).map(product).collect();
            factor(size, 1.0, false).unwrap().solve(&mut vector);
            assert!((0..size).all(|j| (vector[j] - solution(j)).abs() < 1e-10));
        }
    }

    #[test]
    fn says_when_it_has_no_factor() {
        assert!(factor(300, 0.9, false).is_none());
        assert!(factor(300, f64::NAN, false).is_none());
        assert!(factor(600, 1.0, true).is_none());
    }
}
