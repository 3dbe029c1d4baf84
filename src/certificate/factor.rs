//! The matrix Σ bbᵀ of a dual's factor, a few rows at a time and without its power of two.

use std::ops::Range;

use dashu_int::IBig;
use rayon::prelude::*;

use super::dual::{grow, least};
use super::factor_column::FactorColumn;
use super::limits::INTEGER_LIMIT;
use super::rejected;
use crate::error::Result;
use crate::linalg::vectorised;
use crate::run::memory::{try_collect, try_filled};

/// With a diagonal below this, entries fit 32 bits and sums of products 64, which is far faster.
const NARROW_LIMIT: i128 = 1 << 62;
/// So many rows are gathered from the columns together, which keeps the columns in the cache.
const ROWS_PER_BAND: usize = 64;
/// So many rows share each reading of another row.
const ROWS_PER_PRODUCT: usize = 4;

/// The factor by rows. Columns are ordered by falling length, so a row ends where the lost zeros
/// would begin. The limits on the diagonal rule out overflow, so no build spends time looking for it.
enum FactorRows {
    /// The diagonal is below [`NARROW_LIMIT`].
    Narrow(Vec<Vec<i32>>),
    Wide(Vec<Vec<i64>>),
}

pub(super) struct Factor {
    rows: FactorRows,
    /// Σ (bᵀb − least(σ, p)).
    pub constant: IBig,
}

impl Factor {
    pub fn new(columns: &[FactorColumn], row_count: usize, parts: usize) -> Result<Self> {
        let mut constant = IBig::ZERO;
        let mut diagonal = try_filled(0, row_count)?;
        for (number, column) in columns.iter().enumerate() {
            let fault = |what: &str| Err(rejected(format!("column {number} of the factor {what}")));
            if column.len() > row_count {
                return fault(&format!("is longer than the {row_count} rows"));
            }
            if column
                .iter()
                .any(|entry| entry.unsigned_abs() >= INTEGER_LIMIT)
            {
                return fault("has an entry of size 2^53 or more");
            }
            constant -= least(column.iter().map(i128::from).sum(), parts);
            for (entry, sum) in column.iter().zip(&mut diagonal[row_count - column.len()..]) {
                grow(sum, i128::from(entry).pow(2), "factor")?;
            }
        }
        let mut columns = try_collect(columns.iter())?;
        columns.sort_unstable_by_key(|column| std::cmp::Reverse(column.len()));
        let rows = match diagonal.iter().all(|&sum| sum < NARROW_LIMIT) {
            true => FactorRows::Narrow(by_rows(&columns, row_count, |entry| entry as i32)?),
            false => FactorRows::Wide(by_rows(&columns, row_count, |entry| entry)?),
        };
        constant += diagonal.into_iter().map(IBig::from).sum::<IBig>();
        Ok(Self { rows, constant })
    }

    /// For each of these rows, its entries that lie left of the diagonal.
    pub fn rows(&self, band: Range<usize>) -> Result<Vec<Vec<i128>>> {
        match &self.rows {
            FactorRows::Narrow(rows) => dot_products(
                rows,
                band,
                #[inline(always)]
                |sum: i64, a, b| sum.wrapping_add(i64::from(a).wrapping_mul(b.into())),
            ),
            FactorRows::Wide(rows) => dot_products(rows, band, |sum: i128, a, b| {
                sum.wrapping_add(i128::from(a).wrapping_mul(b.into()))
            }),
        }
    }
}

/// `columns` are ordered by falling length.
fn by_rows<Entry: Copy + Default + Send>(
    columns: &[&FactorColumn],
    row_count: usize,
    convert: impl Fn(i64) -> Entry + Sync,
) -> Result<Vec<Vec<Entry>>> {
    let mut rows = try_filled(Vec::new(), row_count)?;
    let bands = rows.par_chunks_mut(ROWS_PER_BAND).enumerate();
    bands.try_for_each(|(band, rows)| -> Result<()> {
        let remaining = |offset: usize| row_count - band * ROWS_PER_BAND - offset;
        for (offset, row) in rows.iter_mut().enumerate() {
            let length = columns.partition_point(|column| column.len() >= remaining(offset));
            *row = try_filled(Entry::default(), length)?;
        }
        for (k, column) in columns.iter().enumerate() {
            for (offset, row) in rows.iter_mut().enumerate().filter(|row| k < row.1.len()) {
                row[k] = convert(column.get(column.len() - remaining(offset)));
            }
        }
        Ok(())
    })?;
    Ok(rows)
}

/// Each row of the band times each row above it. No row is longer than a later one.
fn dot_products<Entry: Copy, Sum: Copy + Default + Into<i128>>(
    rows: &[Vec<Entry>],
    band: Range<usize>,
    add_product: impl Fn(Sum, Entry, Entry) -> Sum,
) -> Result<Vec<Vec<i128>>> {
    let products = band.clone().map(|i| try_filled(0, i));
    let mut products = products.collect::<Result<Vec<_>>>()?;
    for (j, above) in rows[..band.end].iter().enumerate() {
        for first in (band.start.max(j + 1)..band.end).step_by(ROWS_PER_PRODUCT) {
            let group: [&[Entry]; ROWS_PER_PRODUCT] =
                std::array::from_fn(|k| &rows[(first + k).min(band.end - 1)][..]);
            let sums = vectorised(
                #[inline(always)]
                || {
                    let [a, b, c, d] = group;
                    let entries = above.iter().zip(a).zip(b).zip(c).zip(d);
                    let mut sums = [Sum::default(); ROWS_PER_PRODUCT];
                    for ((((&x, &a), &b), &c), &d) in entries {
                        sums[0] = add_product(sums[0], x, a);
                        sums[1] = add_product(sums[1], x, b);
                        sums[2] = add_product(sums[2], x, c);
                        sums[3] = add_product(sums[3], x, d);
                    }
                    sums
                },
            );
            for (row, sum) in products[first - band.start..].iter_mut().zip(sums) {
                row[j] = sum.into();
            }
        }
    }
    Ok(products)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn factor(columns: &[Vec<i64>], row_count: usize) -> Factor {
        let columns = columns.iter().map(|entries| FactorColumn::new(entries));
        Factor::new(&columns.collect::<Result<Vec<_>>>().unwrap(), row_count, 3).unwrap()
    }

    #[test]
    fn products_are_exact_on_both_sides_of_the_narrow_limit() {
        for size in [(1 << 31) - 1, 1 << 31, 1 << 32, (1 << 53) - 1] {
            for count in [1, 2, 5] {
                let mut columns = vec![vec![7]];
                columns.extend(vec![vec![size, -size, 1]; count]);
                let rows = factor(&columns, 3).rows(1..3).unwrap();
                let (size, count) = (i128::from(size), count as i128);
                assert_eq!(rows[0], [-count * size * size]);
                assert_eq!(rows[1], [count * size, -count * size]);
            }
        }
    }

    #[test]
    fn any_band_of_a_ragged_factor_has_the_plain_products() {
        const ROWS: usize = 75;
        let entry = |i: usize, k: usize| ((i * 31 + k * k * 17) % 70_001) as i64 - 35_000;
        let first_row = |k: usize| k * 13 % ROWS;
        let columns: Vec<Vec<i64>> = (0..90)
            .map(|k| (first_row(k)..ROWS).map(|i| entry(i, k)).collect())
            .collect();
        let factor = factor(&columns, ROWS);
        for band in [0..ROWS, 5..6, 61..71] {
            for (i, row) in band.clone().zip(factor.rows(band).unwrap()) {
                let plain = |j: usize| {
                    let shared = (0..columns.len()).filter(|&k| first_row(k) <= j);
                    shared.map(|k| i128::from(entry(i, k) * entry(j, k))).sum()
                };
                assert_eq!(row, (0..i).map(plain).collect::<Vec<i128>>());
            }
        }
    }
}
