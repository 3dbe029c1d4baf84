//! The factor V of X = VᵀV, with a unit vector for each node, and its two large products.
//!
//! Each band of nodes has its vectors in `depth` tiles, so the rank is a multiple of [`TILE`].

use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::triangle::{Triangle, band_nodes};
use super::vectors::dot;
use crate::error::Result;
use crate::linalg::{TILE, Tile};
use crate::run::memory::try_filled;
use crate::run::{Control, Random};

pub(super) struct Factor {
    /// Band after band. A tile's columns are nodes.
    tiles: Vec<Tile>,
    pub depth: usize,
}

impl Factor {
    pub fn zeros(size: usize, depth: usize) -> Result<Self> {
        Ok(Self {
            tiles: try_filled(Tile::ZERO, size.div_ceil(TILE) * depth)?,
            depth,
        })
    }

    pub fn band(&self, band: usize) -> &[Tile] {
        &self.tiles[band * self.depth..][..self.depth]
    }

    pub fn bands(&self) -> impl ExactSizeIterator<Item = &[Tile]> {
        self.tiles.chunks(self.depth)
    }

    pub fn par_bands_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [Tile]> {
        self.tiles.par_chunks_mut(self.depth).with_max_len(1)
    }

    pub fn vector_mut(&mut self, node: usize) -> impl Iterator<Item = &mut f32> {
        let band = &mut self.tiles[node / TILE * self.depth..][..self.depth];
        band.iter_mut()
            .flat_map(move |tile| &mut tile.0[node % TILE])
    }

    pub fn vector(&self, node: usize) -> impl Iterator<Item = f32> {
        self.band(node / TILE)
            .iter()
            .flat_map(move |tile| tile.0[node % TILE])
    }

    /// X_ij.
    pub fn entry(&self, i: usize, j: usize) -> f32 {
        let tiles = self.band(i / TILE).iter().zip(self.band(j / TILE));
        tiles
            .map(|(a, b)| dot(&a.0[i % TILE], &b.0[j % TILE]))
            .sum()
    }

    /// The same vectors with this depth, plus noise of about this length, and of length 1 again.
    pub fn deepened(
        &self,
        size: usize,
        depth: usize,
        noise: f32,
        random: &mut Random,
    ) -> Result<Self> {
        let mut deeper = Self::zeros(size, depth)?;
        let spread = noise / ((depth * TILE) as f32).sqrt();
        for node in 0..size {
            let own = self.vector(node).chain(std::iter::repeat(0.0));
            for (entry, own) in deeper.vector_mut(node).zip(own) {
                *entry = own + spread * random.sample::<f32, _>(StandardNormal);
            }
        }
        for (band, tiles) in deeper.tiles.chunks_mut(depth).enumerate() {
            (0..band_nodes(band, size).len()).for_each(|node| normalise(tiles, node));
        }
        Ok(deeper)
    }

    /// X = VᵀV. `transposed` is workspace of the same shape.
    pub fn gram(&self, transposed: &mut Self, x: &mut Triangle, control: Control) {
        (transposed.tiles.par_iter_mut().zip(&self.tiles))
            .for_each(|(to, from)| to.copy_transposed(from));
        x.par_tiles_mut().for_each(|((row, column), tile)| {
            tile.clear();
            if !control.stopped() {
                let pairs = transposed.band(row).iter().zip(self.band(column));
                pairs.for_each(|(a, b)| tile.add_product(a, b));
            }
        });
    }

    /// Adds one band of V·W.
    pub fn add_band_of_product(&self, w: &Triangle, band: usize, product: &mut [Tile]) {
        for (other, vectors) in self.bands().enumerate() {
            for (sum, vectors) in product.iter_mut().zip(vectors) {
                match other >= band {
                    true => sum.add_product(vectors, w.tile(other, band)),
                    false => sum.add_product_transposed(vectors, w.tile(band, other)),
                }
            }
        }
    }
}

/// The inner product of one node's vectors in two bands.
#[inline(always)]
pub(super) fn inner(a: &[Tile], b: &[Tile], node: usize) -> f32 {
    let mut sum = 0.0;
    for (a, b) in a.iter().zip(b) {
        sum += dot(&a.0[node], &b.0[node]);
    }
    sum
}

/// Gives one node's vector in a band the length 1, unless it has no direction.
#[inline(always)]
pub(super) fn normalise(band: &mut [Tile], node: usize) {
    let inverse = inner(band, band, node).sqrt().recip();
    if inverse.is_finite() {
        for tile in band {
            tile.0[node].iter_mut().for_each(|entry| *entry *= inverse);
        }
    }
}
