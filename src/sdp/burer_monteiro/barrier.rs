//! The barrier ε·log det Σ s_i·V_i·V_iᵀ. It keeps V from losing directions, which it could not
//! regain once the multipliers have moved, and so keeps the dual nearly semidefinite.

use rayon::prelude::*;

use super::factor::Factor;
use super::triangle::Triangle;
use super::vectors::{dot, normalise};
use crate::error::Result;
use crate::linalg::{
    Matrix, TILE, Tile, cholesky, column, divide_by_transposed_factor, mirror_lower, outer, zeros,
};

/// No eigenvalue of H is above this, so that the inertia covers the barrier's curvature.
const STIFFEST: f32 = 1.5;
const POWER_ITERATIONS: usize = 8;

pub(super) struct Barrier {
    /// H, in whole tiles. The barrier's gradient at a node is s_i·H·V_i.
    matrix: Factor,
    /// The largest eigenvalue of the mean of s_i·V_i·V_iᵀ.
    pub crowding: f32,
}

impl Barrier {
    pub fn new(depth: usize) -> Result<Self> {
        Ok(Self {
            matrix: Factor::zeros(depth * TILE, depth)?,
            crowding: 1.0,
        })
    }

    /// Takes H at `point`. The barrier adds about `weight` times the strengths' sum to the bound.
    /// The strengths have mean 1.
    pub fn update(&mut self, point: &Factor, strengths: &[f32], weight: f32) -> Result<()> {
        let rank = point.depth * TILE;
        let mut moments = moments(point, strengths)?;
        let mut vector: Vec<f32> = (0..rank).map(|k| moments[(k, k)]).collect();
        for _ in 0..POWER_ITERATIONS {
            normalise(&mut vector);
            vector = (0..rank)
                .map(|k| dot(column(&moments, k), &vector))
                .collect();
        }
        self.crowding = dot(&vector, &vector).sqrt();

        let each = weight / rank as f32;
        (0..rank).for_each(|k| moments[(k, k)] += (each / STIFFEST).max(f32::EPSILON));
        if cholesky(&mut moments) {
            let mut root = zeros(rank, rank)?;
            root.fill_diagonal(1.0);
            divide_by_transposed_factor(&mut root, &moments);
            outer(each, &root, 0.0, &mut moments);
            mirror_lower(&mut moments);
            for k in 0..rank {
                let entries = self.matrix.vector_mut(k).zip(column(&moments, k));
                entries.for_each(|(to, from)| *to = *from);
            }
        }
        Ok(())
    }

    /// Adds H·V for one band of V.
    pub fn add_push(&self, band: &[Tile], pushes: &mut [Tile]) {
        for (columns, vectors) in self.matrix.bands().zip(band) {
            for (sum, part) in pushes.iter_mut().zip(columns) {
                sum.add_product(part, vectors);
            }
        }
    }
}

/// The mean of s_i·V_i·V_iᵀ, with both triangles.
fn moments(point: &Factor, strengths: &[f32]) -> Result<Matrix<f32>> {
    let rank = point.depth * TILE;
    let mut tiles = Triangle::zeros(rank)?;
    tiles
        .par_tiles_mut()
        .with_max_len(1)
        .for_each(|((row, column), sum)| {
            let mut weighted = Tile::ZERO;
            for (band, strengths) in point.bands().zip(strengths.chunks(TILE)) {
                for ((to, from), strength) in weighted.0.iter_mut().zip(&band[row].0).zip(strengths)
                {
                    *to = from.map(|entry| entry * strength);
                }
                sum.add_product_transposed(&weighted, &band[column]);
            }
        });
    let (mut moments, share) = (zeros(rank, rank)?, strengths.iter().sum::<f32>().recip());
    for (band, columns) in moments.as_mut_slice().chunks_mut(TILE * rank).enumerate() {
        tiles.copy_band(band, columns, rank, |sum| share * sum);
    }
    Ok(moments)
}
