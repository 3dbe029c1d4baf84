//! The matrices Σ λ·bbᵀ of a subproblem's cuts and limits on size, a row at a time.
//!
//! Neither is ever held whole, so memory stays in proportion to the certificate. Both leave out
//! their power of two.

use dashu_int::IBig;

use super::format::{Dual, SizeDual};
use super::limits::{DIAGONAL_LIMIT, INTEGER_LIMIT};
use super::rejected;
use crate::error::Result;
use crate::run::memory::try_filled;

/// The least sum of squares of `parts` whole numbers that add up to `sum`.
pub(super) fn least(sum: i128, parts: usize) -> IBig {
    let (size, parts) = (sum.unsigned_abs(), parts as u128);
    let (quotient, larger) = (size / parts, size % parts);
    let square = |number: u128| IBig::from(number).pow(2);
    larger * square(quotient + 1) + (parts - larger) * square(quotient)
}

/// The greatest sum of squares of whole numbers from 0 to `most` that add up to `sum`.
fn greatest(sum: i128, most: u32) -> IBig {
    let most = i128::from(most);
    (sum / most * most * most + (sum % most).pow(2)).into()
}

/// Adds `term` to a diagonal entry that must stay within its limit.
pub(super) fn grow(diagonal: &mut i128, term: i128, what: &str) -> Result<()> {
    *diagonal += term;
    if *diagonal >= DIAGONAL_LIMIT {
        return Err(rejected(format!(
            "the squares in a row of the {what} reach 2^120"
        )));
    }
    Ok(())
}

/// A cut's entries, and its multiplier times its coefficient in some row.
type Incidence<'a> = (&'a [(u32, i32)], i128);

pub(super) struct Cuts<'a> {
    by_row: Vec<Vec<Incidence<'a>>>,
    /// Σ λ·(bᵀb − limit(σ)).
    pub constant: IBig,
}

impl<'a> Cuts<'a> {
    pub fn new(dual: &'a Dual, rows: usize, parts: usize) -> Result<Self> {
        Self::with_limit(dual.cuts(), rows, |sum| least(sum, parts))
    }

    fn with_limit(
        cuts: impl Iterator<Item = (u64, &'a [(u32, i32)])>,
        rows: usize,
        limit: impl Fn(i128) -> IBig,
    ) -> Result<Self> {
        let mut by_row: Vec<Vec<Incidence>> = try_filled(Vec::new(), rows)?;
        let mut last_cut = try_filled(usize::MAX, rows)?;
        let mut diagonal = try_filled(0, rows)?;
        let mut constant = IBig::ZERO;
        for (number, (multiplier, entries)) in cuts.enumerate() {
            let fault = |what: String| Err(rejected(format!("cut {number} {what}")));
            if multiplier >= INTEGER_LIMIT {
                return fault("has a multiplier of 2^53 or more".into());
            }
            for &(row, coefficient) in entries {
                let row = row as usize;
                if row >= rows {
                    return fault(format!("names row {row}, but there are {rows} rows"));
                }
                if std::mem::replace(&mut last_cut[row], number) == number {
                    return fault(format!("repeats row {row}"));
                }
                let weight = i128::from(multiplier) * i128::from(coefficient);
                grow(&mut diagonal[row], weight * i128::from(coefficient), "cuts")?;
                by_row[row].try_reserve(1)?;
                by_row[row].push((entries, weight));
            }
            let sum = entries.iter().map(|entry| i128::from(entry.1)).sum();
            constant -= multiplier * limit(sum);
        }
        constant += diagonal.into_iter().map(IBig::from).sum::<IBig>();
        Ok(Self { by_row, constant })
    }

    /// The entries of row i that lie left of the diagonal.
    pub fn row(&self, i: usize) -> Vec<i128> {
        let mut row = vec![0; i];
        for &(entries, weight) in &self.by_row[i] {
            for &(j, coefficient) in entries {
                if let Some(entry) = row.get_mut(j as usize) {
                    *entry += weight * i128::from(coefficient);
                }
            }
        }
        row
    }
}

/// The inequalities on the size of each row's community, and the capacity cuts.
pub(super) struct Sizes<'a> {
    multipliers: &'a [i64],
    sizes: &'a [u32],
    cuts: Cuts<'a>,
    /// Σ 2·μ_i·(limit − s_i) + Σ λ·(greatest(σ) − bᵀb).
    pub constant: IBig,
}

impl<'a> Sizes<'a> {
    /// `limits` are the fewest and the most nodes that a community has within the block.
    pub fn new(dual: &'a SizeDual, sizes: &'a [u32], limits: [u32; 2]) -> Result<Self> {
        let multipliers = &dual.multipliers[..];
        if !multipliers.is_empty() && multipliers.len() != sizes.len() {
            return Err(rejected(format!(
                "the sizes have {} multipliers, but there are {} rows",
                multipliers.len(),
                sizes.len()
            )));
        }
        if (multipliers.iter()).any(|multiplier| multiplier.unsigned_abs() >= INTEGER_LIMIT) {
            return Err(rejected("the sizes have a multiplier of size 2^53 or more"));
        }
        let listed = dual
            .cuts
            .iter()
            .map(|(multiplier, entries)| (*multiplier, &entries[..]));
        let cuts = Cuts::with_limit(listed, sizes.len(), |sum| greatest(sum, limits[1]))?;
        let fits =
            |&(row, b): &(u32, i32)| u32::try_from(b).is_ok_and(|b| b <= sizes[row as usize]);
        if !dual.cuts.iter().flat_map(|cut| &cut.1).all(fits) {
            return Err(rejected(
                "a capacity cut has a coefficient below 0 or above its row's size",
            ));
        }
        let terms = multipliers.iter().zip(sizes).map(|(&multiplier, &size)| {
            let limit = limits[usize::from(multiplier > 0)];
            2 * i128::from(multiplier) * (i128::from(limit) - i128::from(size))
        });
        Ok(Self {
            constant: terms.sum::<i128>() - &cuts.constant,
            cuts,
            multipliers,
            sizes,
        })
    }

    /// The entries of row i that lie left of the diagonal: the cuts', plus μ_i·s_j + μ_j·s_i.
    pub fn row(&self, i: usize) -> Vec<i128> {
        let product =
            |a: usize, b: usize| i128::from(self.multipliers[a]) * i128::from(self.sizes[b]);
        let mut row = self.cuts.row(i);
        for (j, entry) in row.iter_mut().enumerate().take(self.multipliers.len()) {
            *entry += product(i, j) + product(j, i);
        }
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn least_is_the_least_sum_of_squares() {
        for sum in -9..=9i128 {
            let splits = (-9..=9).flat_map(|a| (-9..=9).map(move |b| [a, b, sum - a - b]));
            let squares = splits.map(|split| split.iter().map(|x| x * x).sum::<i128>());
            assert_eq!(least(sum, 3), squares.min().unwrap().into());
            assert_eq!(least(sum, 1), (sum * sum).into());
            assert_eq!(least(sum, 9), sum.abs().into());
        }
    }
}
