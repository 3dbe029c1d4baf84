//! The multipliers of Z ≥ 0, in tiles of the lower triangle, so that X is never whole.

use std::ops::Range;

use rayon::prelude::*;

use super::vectors::dot;
use crate::error::Result;
use crate::linalg::{
    Matrix, Operand, column, column_mut, mirror_lower, multiply, vectorised, zeros,
};
use crate::run::Control;

/// The side of a tile. It stays in the cache between its three products.
pub(super) const TILE: usize = 192;
/// A multiplier below this is dropped, before it decays into the slow subnormal numbers.
const NEGLIGIBLE: f32 = 1e-12;

/// P = max(0, M − `penalty` · (X − `lowest`)), for the stored multipliers M.
#[derive(Clone, Copy)]
pub(super) struct Pressure {
    pub penalty: f32,
    pub lowest: f32,
}

struct Tile {
    rows: Range<usize>,
    columns: Range<usize>,
    multipliers: Matrix<f32>,
}

/// One thread's tiles, and its sums for each band of nodes.
struct Share {
    tiles: Vec<Tile>,
    pushes: Vec<Matrix<f32>>,
}

pub(super) struct Multipliers(Vec<Share>);

/// The ranges of at most [`TILE`] nodes.
pub(super) fn bands(size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..size)
        .step_by(TILE)
        .map(move |first| first..size.min(first + TILE))
}

impl Multipliers {
    pub fn new(size: usize, rank: usize) -> Result<Self> {
        let count = size.div_ceil(TILE);
        let threads = rayon::current_num_threads().min(count * (count + 1) / 2);
        let share = |thread: usize| {
            let places = bands(size)
                .flat_map(|rows| bands(rows.end).map(move |columns| (rows.clone(), columns)));
            let tile = |(rows, columns): (Range<usize>, Range<usize>)| {
                let multipliers = zeros(rows.len(), columns.len())?;
                Ok(Tile {
                    rows,
                    columns,
                    multipliers,
                })
            };
            Ok(Share {
                tiles: places
                    .skip(thread)
                    .step_by(threads)
                    .map(tile)
                    .collect::<Result<_>>()?,
                pushes: bands(size)
                    .map(|band| zeros(rank, band.len()))
                    .collect::<Result<_>>()?,
            })
        };
        Ok(Self((0..threads).map(share).collect::<Result<_>>()?))
    }

    /// `weighted` · P and dᵀPd. It moves M this `step` towards P. `None` if it was stopped.
    pub fn push(
        &mut self,
        vectors: &Matrix<f32>,
        weighted: &Matrix<f32>,
        weights: &[f32],
        pressure: Pressure,
        step: f32,
        control: Control,
    ) -> Result<Option<(Matrix<f32>, f64)>> {
        let mut pushes = zeros(vectors.nrows(), vectors.ncols())?;
        if pressure.penalty == 0.0 {
            return Ok(Some((pushes, 0.0)));
        }
        let of_share = |share: &mut Share| {
            share.pushes.iter_mut().for_each(|band| band.fill(0.0));
            let mut sum = 0.0;
            for tile in share.tiles.iter_mut().take_while(|_| !control.stopped()) {
                let p = tile.pressed(vectors, pressure)?;
                let is_diagonal = tile.rows == tile.columns;
                sum +=
                    f64::from(tile.follow(&p, step, weights)) * if is_diagonal { 1.0 } else { 2.0 };
                let of = |band: &Range<usize>| Operand::plain(weighted).columns(band.clone());
                let across = &mut share.pushes[tile.columns.start / TILE];
                multiply(1.0, of(&tile.rows), Operand::plain(&p), 1.0, across);
                if !is_diagonal {
                    let down = &mut share.pushes[tile.rows.start / TILE];
                    multiply(1.0, of(&tile.columns), Operand::transposed(&p), 1.0, down);
                }
            }
            Ok(sum)
        };
        let sums: Vec<f64> = self.0.par_iter_mut().map(of_share).collect::<Result<_>>()?;
        for share in &self.0 {
            let totals = pushes.as_mut_slice().chunks_mut(TILE * vectors.nrows());
            for (totals, band) in totals.zip(&share.pushes) {
                totals
                    .iter_mut()
                    .zip(band.as_slice())
                    .for_each(|(total, part)| *total += part);
            }
        }
        Ok((!control.stopped()).then(|| (pushes, sums.iter().sum())))
    }

    /// P, with both triangles.
    pub fn whole(&self, vectors: &Matrix<f32>, pressure: Pressure) -> Result<Matrix<f32>> {
        let mut whole = zeros(vectors.ncols(), vectors.ncols())?;
        for tile in self.0.iter().flat_map(|share| &share.tiles) {
            let p = tile.pressed(vectors, pressure)?;
            for (k, j) in tile.columns.clone().enumerate() {
                column_mut(&mut whole, j)[tile.rows.clone()].copy_from_slice(column(&p, k));
            }
        }
        mirror_lower(&mut whole);
        Ok(whole)
    }
}

impl Tile {
    /// Its part of P.
    fn pressed(&self, vectors: &Matrix<f32>, pressure: Pressure) -> Result<Matrix<f32>> {
        let of = |band: &Range<usize>| Operand::plain(vectors).columns(band.clone());
        let mut p = zeros(self.rows.len(), self.columns.len())?;
        multiply(
            1.0,
            of(&self.rows).transpose(),
            of(&self.columns),
            0.0,
            &mut p,
        );
        vectorised(
            #[inline(always)]
            || {
                for (p, m) in p.as_mut_slice().iter_mut().zip(self.multipliers.as_slice()) {
                    let pressed = m - pressure.penalty * (*p - pressure.lowest);
                    *p = if pressed > 0.0 { pressed } else { 0.0 };
                }
            },
        );
        Ok(p)
    }

    /// Moves its multipliers towards `p`, and returns its part of dᵀPd.
    fn follow(&mut self, p: &Matrix<f32>, step: f32, weights: &[f32]) -> f32 {
        vectorised(
            #[inline(always)]
            || {
                for (m, p) in self.multipliers.as_mut_slice().iter_mut().zip(p.as_slice()) {
                    let moved = *m + step * (p - *m);
                    *m = if moved > NEGLIGIBLE { moved } else { 0.0 };
                }
                let mut sum = 0.0;
                for (k, weight) in weights[self.columns.clone()].iter().enumerate() {
                    sum += weight * dot(column(p, k), &weights[self.rows.clone()]);
                }
                sum
            },
        )
    }
}
