//! A symmetric matrix as the tiles of its lower triangle. Those on the diagonal are whole.
//!
//! A *band* is a run of [`TILE`] nodes. The last one is filled up with nodes whose entries are 0.

use std::ops::Range;

use rayon::prelude::*;

use super::vectors::dot;
use crate::error::Result;
use crate::linalg::{TILE, Tile, vectorised};
use crate::run::memory::{try_collect, try_filled};

pub(super) struct Triangle {
    /// Row after row.
    pub tiles: Vec<Tile>,
    pub bands: usize,
}

/// The nodes of a band, of `size` nodes in all.
pub(super) fn band_nodes(band: usize, size: usize) -> Range<usize> {
    band * TILE..size.min((band + 1) * TILE)
}

/// The number of the tile in these bands, of which the row's is not the lower.
pub(super) fn tile_number(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The bands of the rows and of the columns of a tile.
pub(super) fn tile_bands(number: usize) -> (usize, usize) {
    let row = ((8 * number + 1).isqrt() - 1) / 2;
    (row, number - tile_number(row, 0))
}

/// How often a tile in these bands stands in the whole matrix.
pub(super) fn copies((row, column): (usize, usize)) -> f64 {
    if row == column { 1.0 } else { 2.0 }
}

/// A tile's part in the sum of the whole matrix.
pub(super) fn sum_of_tile(bands: (usize, usize), tile: &Tile) -> f64 {
    let sum = vectorised(
        #[inline(always)]
        || dot(tile.entries(), &[1.0; TILE * TILE]),
    );
    copies(bands) * f64::from(sum)
}

impl Triangle {
    pub fn zeros(size: usize) -> Result<Self> {
        let bands = size.div_ceil(TILE);
        Ok(Self {
            tiles: try_filled(Tile::ZERO, tile_number(bands, 0))?,
            bands,
        })
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            tiles: try_collect(self.tiles.iter().cloned())?,
            bands: self.bands,
        })
    }

    pub fn tile(&self, row: usize, column: usize) -> &Tile {
        &self.tiles[tile_number(row, column)]
    }

    /// Each tile, after the bands of its rows and of its columns.
    pub fn par_tiles_mut(
        &mut self,
    ) -> impl IndexedParallelIterator<Item = ((usize, usize), &mut Tile)> {
        let tiles = self.tiles.par_iter_mut().enumerate();
        tiles.map(|(number, tile)| (tile_bands(number), tile))
    }

    pub fn get(&self, i: usize, j: usize) -> f32 {
        let (i, j) = (i.max(j), i.min(j));
        self.tile(i / TILE, j / TILE).0[j % TILE][i % TILE]
    }

    /// Sets the entry at (i, j) and at (j, i).
    pub fn set(&mut self, i: usize, j: usize, value: f32) {
        for (i, j) in [(i, j), (j, i)]
            .into_iter()
            .filter(|(i, j)| i / TILE >= j / TILE)
        {
            self.tiles[tile_number(i / TILE, j / TILE)].0[j % TILE][i % TILE] = value;
        }
    }

    /// Writes the whole columns of a band, each of this `height`, with `map` applied to each entry.
    /// The height may leave out nodes that only fill up, and `columns` may too.
    pub fn copy_band(
        &self,
        band: usize,
        columns: &mut [f32],
        height: usize,
        map: impl Fn(f32) -> f32,
    ) {
        let mut mirrored = Tile::ZERO;
        for other in 0..self.bands {
            let tile = match other >= band {
                true => self.tile(other, band),
                false => {
                    mirrored.copy_transposed(self.tile(band, other));
                    &mirrored
                }
            };
            for (column, entries) in columns.chunks_mut(height).zip(&tile.0) {
                let targets = column[other * TILE..].iter_mut();
                targets.zip(entries).for_each(|(to, &from)| *to = map(from));
            }
        }
    }
}
