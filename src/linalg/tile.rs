//! Square tiles in single precision, and their product.
//!
//! A matrix that is kept in tiles needs no packing before a product, and each tile stays in the
//! cache while other work is done on it.

use fearless_simd::{dispatch, prelude::*};

use super::{Real, simd_level};

/// The side of a tile. Every kernel's shape divides it, and three tiles fit in a core's own cache.
pub(crate) const TILE: usize = 96;

/// The entries by column: `tile.0[j][i]` is in row i and column j.
#[derive(Clone)]
#[repr(align(64))]
pub(crate) struct Tile(pub [[f32; TILE]; TILE]);

impl Tile {
    pub const ZERO: Self = Self([[0.0; TILE]; TILE]);

    pub fn entries(&self) -> &[f32] {
        self.0.as_flattened()
    }

    pub fn entries_mut(&mut self) -> &mut [f32] {
        self.0.as_flattened_mut()
    }

    pub fn clear(&mut self) {
        self.entries_mut().fill(0.0);
    }

    pub fn copy_transposed(&mut self, other: &Self) {
        for (j, column) in self.0.iter_mut().enumerate() {
            for (entry, row) in column.iter_mut().zip(&other.0) {
                *entry = row[j];
            }
        }
    }

    /// Adds A·B.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        dispatch!(simd_level(), simd => product::<_, false>(simd, self, a, b));
    }

    /// Adds A·Bᵀ.
    pub fn add_product_transposed(&mut self, a: &Self, b: &Self) {
        dispatch!(simd_level(), simd => product::<_, true>(simd, self, a, b));
    }
}

/// Takes as many columns at once as the registers hold: AVX-512 has 32 of them, and AVX2 has 16.
#[inline(always)]
fn product<S: Simd, const TRANSPOSED: bool>(simd: S, c: &mut Tile, a: &Tile, b: &Tile) {
    match S::f32s::LEN {
        16 => product_in_blocks::<S, TRANSPOSED, 3, 8>(simd, c, a, b),
        _ => product_in_blocks::<S, TRANSPOSED, 2, 6>(simd, c, a, b),
    }
}

/// Each block of C is `VECTORS` vectors high and `COLUMNS` wide, and stays in registers.
#[inline(always)]
fn product_in_blocks<
    S: Simd,
    const TRANSPOSED: bool,
    const VECTORS: usize,
    const COLUMNS: usize,
>(
    simd: S,
    c: &mut Tile,
    a: &Tile,
    b: &Tile,
) {
    let lanes = S::f32s::LEN;
    for row in (0..TILE / (VECTORS * lanes)).map(|block| block * VECTORS * lanes) {
        for first in (0..TILE / COLUMNS).map(|block| block * COLUMNS) {
            let mut sums = [[f32::splat(simd, 0.0); VECTORS]; COLUMNS];
            for k in 0..TILE {
                let mut left = [f32::splat(simd, 0.0); VECTORS];
                for (v, left) in left.iter_mut().enumerate() {
                    *left = f32::load(simd, &a.0[k][row + v * lanes..]);
                }
                for (j, sums) in sums.iter_mut().enumerate() {
                    let right = if TRANSPOSED {
                        b.0[k][first + j]
                    } else {
                        b.0[first + j][k]
                    };
                    let right = f32::splat(simd, right);
                    for (sum, left) in sums.iter_mut().zip(left) {
                        *sum = left.mul_add(right, *sum);
                    }
                }
            }
            for (j, sums) in sums.into_iter().enumerate() {
                for (v, sum) in sums.into_iter().enumerate() {
                    let entries = &mut c.0[first + j][row + v * lanes..][..lanes];
                    (f32::load(simd, entries) + sum).store_slice(entries);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Small whole numbers make every order of summing exact.
    #[test]
    fn both_products_are_the_plain_sums() {
        let tile = |seed: usize| {
            let entry = |i: usize, j: usize| ((i * i * seed + j * 7 + i * j) % 11) as f32 - 5.0;
            Box::new(Tile(std::array::from_fn(|j| {
                std::array::from_fn(|i| entry(i, j))
            })))
        };
        let (a, b, start) = (tile(1), tile(2), tile(3));
        let (mut plain, mut transposed, mut b_transposed) = (tile(3), tile(3), tile(4));
        b_transposed.copy_transposed(&b);
        plain.add_product(&a, &b);
        transposed.add_product_transposed(&a, &b_transposed);
        for (i, j) in (0..TILE).flat_map(|i| (0..TILE).map(move |j| (i, j))) {
            let sum: f32 = (0..TILE).map(|k| a.0[k][i] * b.0[j][k]).sum();
            assert_eq!(
                [plain.0[j][i], transposed.0[j][i]],
                [start.0[j][i] + sum; 2]
            );
        }
    }
}
