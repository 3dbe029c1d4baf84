//! The projection onto the box, the cuts and the limits on size, by Hildreth's method.
//!
//! Only the pairs that some cut touches take part; they are gathered into one short array.

use super::pair::{Pair, UNUSED, into_box};
use super::size_rows::SizeRows;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::run::memory::try_filled;
use crate::sdp::cuts::Cut;
use crate::sdp::problem::Problem;

/// Passes over the cuts in one projection. The multipliers carry over, so few are enough.
/// Only the first looks at idle cuts.
const SWEEPS: usize = 2;

#[derive(Clone, Copy)]
struct Term {
    pair: u32,
    coefficient: f32,
}

/// Σ coefficient · Z ≥ threshold.
struct Row {
    end: usize,
    threshold: f64,
    /// The multiplier that closes a unit of violation, over the penalty.
    stiffness: f64,
}

#[derive(Default)]
pub(super) struct Polytope {
    /// The row and the column of each pair, in the order of the matrix.
    places: Vec<[u32; 2]>,
    pairs: Vec<Pair>,
    starts: Vec<f64>,
    terms: Vec<Term>,
    rows: Vec<Row>,
    sizes: Option<SizeRows>,
}

impl Polytope {
    /// Also writes the lower triangle of B + Σ λ·bbᵀ off the diagonal, with −∞ where a pair is apart.
    pub fn new(
        problem: &Problem,
        cuts: &[Cut],
        size_multipliers: &[f64],
        scales: &[f64],
        reduced_costs: &mut Matrix,
    ) -> Result<Self> {
        let size = problem.size();
        reduced_costs
            .as_mut_slice()
            .copy_from_slice(problem.matrix.as_slice());
        let mut numbers = try_filled(UNUSED, size * size)?;
        let mut term_count = 0;
        for cut in cuts {
            cut.pairs().for_each(|(i, j, _)| numbers[i + j * size] = 0);
            term_count += cut.entries().len().pow(2) / 2;
        }
        if problem.sizes.is_some() {
            (0..size).for_each(|j| numbers[j * size..][j + 1..size].fill(0));
        }
        for &[i, j] in &problem.apart {
            numbers[i as usize + j as usize * size] = UNUSED;
            reduced_costs[(i as usize, j as usize)] = f64::NEG_INFINITY;
        }
        let mut polytope = Self::default();
        for j in 0..size {
            polytope.places.try_reserve(size)?;
            polytope.pairs.try_reserve(size)?;
            for (i, number) in numbers[j * size..][..size].iter_mut().enumerate().skip(j) {
                if *number != UNUSED {
                    *number = polytope.pairs.len() as u32;
                    polytope.places.push([i as u32, j as u32]);
                    let mobility = (scales[i] * scales[j]).powi(-2);
                    polytope.pairs.push(Pair {
                        free: 0.0,
                        mobility,
                    });
                }
            }
        }
        polytope.starts = try_filled(0.0, polytope.pairs.len())?;
        polytope.terms.try_reserve_exact(term_count)?;
        polytope.rows.try_reserve_exact(cuts.len())?;
        let entries = reduced_costs.as_mut_slice();
        for cut in cuts {
            let mut mobility = 0.0;
            cut.pairs().for_each(|(i, j, product)| {
                let pair = numbers[i + j * size];
                if pair != UNUSED {
                    mobility += product * product * polytope.pairs[pair as usize].mobility;
                    entries[i + j * size] += cut.multiplier * product;
                    polytope.terms.push(Term {
                        pair,
                        coefficient: product as f32,
                    });
                }
            });
            polytope.rows.push(Row {
                end: polytope.terms.len(),
                threshold: cut.threshold(problem.cap),
                // A cut on pairs that are all apart can still be violated, which ends the branch.
                stiffness: 1.0 / if mobility > 0.0 { mobility } else { 1.0 },
            });
        }
        if let Some(sizes) = &problem.sizes {
            for &[i, j] in &polytope.places {
                let term = |a: u32, b: u32| {
                    size_multipliers[a as usize] * f64::from(sizes.sizes[b as usize])
                };
                entries[i as usize + j as usize * size] -= term(i, j) + term(j, i);
            }
            polytope.sizes = Some(SizeRows::new(sizes.clone(), numbers));
        }
        Ok(polytope)
    }

    /// Σ λ · threshold.
    pub fn offset(&self, cuts: &[Cut], size_multipliers: &[f64]) -> f64 {
        let terms = self.rows.iter().zip(cuts);
        let on_sizes = self
            .sizes
            .as_ref()
            .map_or(0.0, |sizes| sizes.constant(size_multipliers));
        terms
            .map(|(row, cut)| row.threshold * cut.multiplier)
            .sum::<f64>()
            - on_sizes
    }

    /// Moves the multipliers, and `reduced_costs` with them, towards the projection of the point that
    /// has `target(i, j)` + `reduced_costs` · mobility / `penalty` at each pair.
    pub fn project(
        &mut self,
        cuts: &mut [Cut],
        size_multipliers: &mut [f64],
        reduced_costs: &mut Matrix,
        penalty: f64,
        target: impl Fn(usize, usize) -> f64,
    ) {
        let places = || self.places.iter().map(|&[i, j]| (i as usize, j as usize));
        for ((pair, start), (i, j)) in self.pairs.iter_mut().zip(&mut self.starts).zip(places()) {
            pair.free = target(i, j) + reduced_costs[(i, j)] * pair.mobility * penalty.recip();
            *start = pair.free;
        }
        for pass in 0..SWEEPS {
            let chosen = |cut: &Cut| pass == 0 || cut.multiplier > 0.0;
            sweep(
                &self.rows,
                &self.terms,
                &mut self.pairs,
                cuts,
                penalty,
                chosen,
            );
            if let Some(sizes) = &self.sizes {
                sizes.sweep(&mut self.pairs, size_multipliers, penalty);
            }
        }
        for ((pair, start), place) in self.pairs.iter().zip(&self.starts).zip(places()) {
            reduced_costs[place] += (pair.free - start) * penalty / pair.mobility;
        }
    }
}

/// One step of dual ascent for each chosen cut. The box needs none, since it is applied on every read.
fn sweep(
    rows: &[Row],
    terms: &[Term],
    pairs: &mut [Pair],
    cuts: &mut [Cut],
    penalty: f64,
    chosen: impl Fn(&Cut) -> bool,
) {
    let (mut begin, softness) = (0, penalty.recip());
    for (row, cut) in rows.iter().zip(cuts) {
        let terms = &terms[begin..row.end];
        begin = row.end;
        if !chosen(cut) {
            continue;
        }
        let read =
            |term: &Term| f64::from(term.coefficient) * into_box(pairs[term.pair as usize].free);
        // Two sums, so that an addition need not wait for the last.
        let (twos, rest) = terms.as_chunks::<2>();
        let add =
            |sums: [f64; 2], two: &[Term; 2]| [sums[0] + read(&two[0]), sums[1] + read(&two[1])];
        let sums = twos.iter().fold([rest.first().map_or(0.0, read), 0.0], add);
        let violation = row.threshold - (sums[0] + sums[1]);
        let multiplier = (cut.multiplier + penalty * row.stiffness * violation).max(0.0);
        let step = (multiplier - cut.multiplier) * softness;
        if step != 0.0 {
            cut.multiplier = multiplier;
            for term in terms {
                let pair = &mut pairs[term.pair as usize];
                pair.free += step * f64::from(term.coefficient) * pair.mobility;
            }
        }
    }
}
