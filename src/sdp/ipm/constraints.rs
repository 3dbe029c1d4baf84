//! The constraints that the interior-point method carries, each of the form bᵀWb ≥ c or = c.

use crate::error::Result;
use crate::linalg::{Matrix, add_multiple, column, column_mut, inner_product};
use crate::run::memory::try_collect;
use crate::sdp::cuts::Cut;

/// One equality for each diagonal entry of W = Z − J/p, then one inequality for each cut.
pub(super) struct Constraints {
    size: usize,
    /// The vectors b, one after the other, as (row, coefficient).
    entries: Vec<(u32, f64)>,
    starts: Vec<usize>,
    /// The right-hand sides c.
    pub sides: Vec<f64>,
}

impl Constraints {
    pub fn new(size: usize, cuts: &[Cut], cap: usize) -> Result<Self> {
        let units = (0..size as u32).map(|row| (row, 1.0));
        let others = cuts
            .iter()
            .flat_map(Cut::entries)
            .map(|&(row, b)| (row, f64::from(b)));
        let ends = cuts.iter().scan(size, |end, cut| {
            *end += cut.entries().len();
            Some(*end)
        });
        let side = |cut: &Cut| {
            let sum: f64 = cut.entries().iter().map(|entry| f64::from(entry.1)).sum();
            cut.least(cap) - sum * sum / cap as f64
        };
        let diagonal = std::iter::repeat_n(1.0 - 1.0 / cap as f64, size);
        Ok(Self {
            size,
            entries: try_collect(units.chain(others))?,
            starts: try_collect((0..=size).chain(ends))?,
            sides: try_collect(diagonal.chain(cuts.iter().map(side)))?,
        })
    }

    pub fn count(&self) -> usize {
        self.sides.len()
    }

    fn vectors_from(&self, first: usize) -> impl Iterator<Item = &[(u32, f64)]> {
        self.starts[first..]
            .windows(2)
            .map(|range| &self.entries[range[0]..range[1]])
    }

    /// bᵀAb − c for each constraint.
    pub fn excess(&self, matrix: &Matrix) -> Result<Vec<f64>> {
        let form = |b| {
            products(b)
                .map(|(at, product)| product * matrix[at])
                .sum::<f64>()
        };
        try_collect(
            self.vectors_from(0)
                .zip(&self.sides)
                .map(|(b, side)| form(b) - side),
        )
    }

    /// bᵀAᵀBb − c for each constraint, without forming AᵀB.
    pub fn excess_of_product(&self, left: &Matrix, right: &Matrix) -> Result<Vec<f64>> {
        let mut images = [vec![0.0; self.size], vec![0.0; self.size]];
        let form = |(b, side)| {
            apply(left, b, &mut images[0]);
            apply(right, b, &mut images[1]);
            inner_product(&images[0], &images[1]) - side
        };
        try_collect(self.vectors_from(0).zip(&self.sides).map(form))
    }

    /// A ← A − B · Σ weight·bbᵀ.
    pub fn subtract_product(&self, matrix: &mut Matrix, left: &Matrix, weights: &[f64]) {
        let mut image = vec![0.0; self.size];
        for (vector, weight) in self.vectors_from(0).zip(weights) {
            apply(left, vector, &mut image);
            for &(row, b) in vector {
                add_multiple(column_mut(matrix, row as usize), -weight * b, &image);
            }
        }
    }

    /// A ← A + Σ weight·bbᵀ.
    pub fn add_to(&self, matrix: &mut Matrix, weights: &[f64]) {
        for (b, weight) in self.vectors_from(0).zip(weights) {
            products(b).for_each(|(at, product)| matrix[at] += weight * product);
        }
    }

    /// Column l of the Schur complement from its diagonal down: (b_kᵀ·W·b_l)(b_kᵀ·S⁻¹·b_l).
    pub fn schur_column(&self, l: usize, primal: &Matrix, inverse: &Matrix, entries: &mut [f64]) {
        let mut images = vec![[0.0; 2]; self.size];
        for &(row, b) in &self.entries[self.starts[l]..self.starts[l + 1]] {
            let columns = column(primal, row as usize)
                .iter()
                .zip(column(inverse, row as usize));
            for (image, (w, s)) in images.iter_mut().zip(columns) {
                *image = [image[0] + b * w, image[1] + b * s];
            }
        }
        for (entry, vector) in entries.iter_mut().zip(self.vectors_from(l)) {
            let [w, s] = vector.iter().fold([0.0; 2], |sums, &(row, b)| {
                let image = images[row as usize];
                [sums[0] + b * image[0], sums[1] + b * image[1]]
            });
            *entry = w * s;
        }
    }
}

/// Writes Ab.
fn apply(matrix: &Matrix, vector: &[(u32, f64)], image: &mut [f64]) {
    image.fill(0.0);
    for &(row, b) in vector {
        add_multiple(image, b, column(matrix, row as usize));
    }
}

/// The places and the entries of bbᵀ.
fn products(b: &[(u32, f64)]) -> impl Iterator<Item = ((usize, usize), f64)> + '_ {
    b.iter().flat_map(move |&(j, b_j)| {
        b.iter()
            .map(move |&(i, b_i)| ((i as usize, j as usize), b_i * b_j))
    })
}
