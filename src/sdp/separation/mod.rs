//! Finds cuts that a matrix Z violates.

pub(super) mod capacities;
mod crowds;
mod known;
mod nearby;
mod tabu;
mod triangles;
mod walk;

pub(crate) use nearby::{Wanted, separate_nearby};

use rayon::prelude::*;

use super::cuts::Cut;
use crate::error::Result;
use crate::linalg::{Columns, Matrix, column, vectorised};
use crate::run::{Control, Random};

/// A smaller violation could be single precision's rounding.
const LEAST_VIOLATION: f32 = 1e-6;
/// The most triangles in a round, for each row.
const TRIANGLES_PER_ROW: usize = 10;
/// Tabu searches for each row. Easy problems are solved in a few cheap rounds, while hard ones
/// gain most from more and wider cuts.
const SEARCHES: Schedule = Schedule {
    first: 3.0,
    growth: 0.7,
    most: 24.0,
};
/// The most that Σ |b_i| may be. A cut's cost grows with its square.
const WIDTH: Schedule = Schedule {
    first: 7.0,
    growth: 0.1,
    most: 9.0,
};

/// A number that grows with each round.
struct Schedule {
    first: f64,
    growth: f64,
    most: f64,
}

impl Schedule {
    fn at(&self, round: usize) -> f64 {
        (self.first + self.growth * round as f64).min(self.most)
    }
}

/// Which cuts are looked for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    /// The triangle inequalities, and for p = 2 that some two of any three nodes are together.
    Triangles,
    /// Those, and wider vectors with entries from −2 to 2.
    All,
}

/// Violated cuts. `z` has both triangles, and `round` counts the earlier calls. The search for wide
/// cuts starts mostly from those `in_use`. The result may repeat cuts.
pub(crate) fn separate(
    z: &Matrix<f32>,
    cap: usize,
    family: Family,
    round: usize,
    in_use: &[Cut],
    random: &mut Random,
    control: Control,
) -> Result<Vec<Cut>> {
    let size = z.nrows();
    let z = Padded::new(z)?;
    let mut cuts = triangles::most_violated(&z, cap, TRIANGLES_PER_ROW * size, control);
    if family == Family::All {
        let (count, widest) = (SEARCHES.at(round) * size as f64, WIDTH.at(round));
        cuts.extend(tabu::search(
            &z,
            cap,
            in_use,
            count as usize,
            widest as usize,
            random,
            control,
        )?);
        if cap < size {
            cuts.extend(crowds::search(&z, cap, random));
        }
    }
    Ok(cuts)
}

/// Z within its box and with a unit diagonal, laid out for vector code.
pub(crate) struct Padded {
    size: usize,
    entries: Columns<f32>,
}

impl Padded {
    pub fn zeros(size: usize) -> Result<Self> {
        Ok(Self {
            size,
            entries: Columns::zeros(size, size)?,
        })
    }

    fn new(z: &Matrix<f32>) -> Result<Self> {
        let mut padded = Self::zeros(z.nrows())?;
        padded.fill(z.nrows(), |_, rows, height| {
            for (i, row) in rows.chunks_mut(height).enumerate() {
                row[..z.nrows()].copy_from_slice(column(z, i));
            }
        });
        Ok(padded)
    }

    /// Lets `write` fill each band of so many rows, given its number and the length of a row.
    pub fn fill(&mut self, band: usize, write: impl Fn(usize, &mut [f32], usize) + Sync) {
        let (size, height) = (self.size, self.entries.height());
        let bands = self.entries.span_mut(0, size).par_chunks_mut(band * height);
        bands.enumerate().for_each(|(number, rows)| {
            write(number, rows, height);
            for (i, row) in (number * band..).zip(rows.chunks_mut(height)) {
                vectorised(
                    #[inline(always)]
                    || {
                        row.iter_mut()
                            .for_each(|entry| *entry = entry.clamp(0.0, 1.0))
                    },
                );
                row[size..].fill(0.0);
                row[i] = 1.0;
            }
        });
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f32] {
        self.entries.column(i)
    }

    #[inline(always)]
    fn get(&self, i: usize, j: usize) -> f32 {
        self.row(i)[j]
    }
}
