//! Limits on the size of a community: least ≤ Σ_j s_j·Z_ij ≤ most, for each row i of size s_i.
//!
//! A row has one multiplier μ for both. It is positive where the upper limit binds, and negative
//! where the lower one does. It adds −μ·s_j to each C_ij, and 2·μ·(limit − s_i) to the bound.

use crate::error::Result;
use crate::run::memory::try_filled;

#[derive(Clone)]
pub(crate) struct RowSizes {
    pub sizes: Vec<u32>,
    pub least: u32,
    pub most: u32,
}

impl RowSizes {
    /// How many other nodes the limit that this multiplier is on gives to a row's community.
    pub fn room(&self, row: usize, multiplier: f64) -> f64 {
        let limit = if multiplier > 0.0 {
            self.most
        } else {
            self.least
        };
        f64::from(limit) - f64::from(self.sizes[row])
    }

    /// The pairs [i, j] with i > j that are too large to share a community.
    pub fn oversized_pairs(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        let count = self.sizes.len() as u32;
        let pairs = (0..count).flat_map(|i| (0..i).map(move |j| [i, j]));
        pairs.filter(|&[i, j]| self.sizes[i as usize] + self.sizes[j as usize] > self.most)
    }

    /// With each group of rows as one row. `None` if one is too large.
    pub fn narrowed(&self, groups: &[u32], count: usize) -> Result<Option<Self>> {
        let mut sizes = try_filled(0, count)?;
        for (&group, &size) in groups.iter().zip(&self.sizes) {
            sizes[group as usize] += size;
        }
        let fits = sizes.iter().all(|&size| size <= self.most);
        Ok(fits.then_some(Self { sizes, ..*self }))
    }
}
