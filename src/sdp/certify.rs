//! From a solver's dual iterate to a bound that the exact checker will accept.
//!
//! The iterate is rounded to the integers that a certificate holds. The bound is then computed
//! from those integers, and raised by more than all the rounding errors of that computation.

use std::ops::Range;
use std::sync::Arc;

use super::cuts::{Cut, least};
use super::problem::{Problem, absolute_sum};
use crate::certificate::factor_column::FactorColumn;
use crate::certificate::format::Dual;
use crate::error::Result;
use crate::linalg::{Matrix, by_lapack, cholesky, column, column_mut, copy, outer, zeros};
use crate::objective::{Sum, accurate_sum, times_power_of_two};
use crate::run::memory::try_collect;

/// The most bits in a multiplier or an entry of the factor, so that doubles hold them exactly.
const MOST_BITS: i32 = 46;
/// The least bits, which keep a loose request from costing much.
const LEAST_BITS: i32 = 16;
/// Scales outside this range of powers of two would underflow or overflow when squared.
const EXPONENTS: std::ops::RangeInclusive<i32> = -400..=400;

/// A valid bound, with its proof.
pub(crate) struct Certified {
    pub dual: Arc<Dual>,
    /// At least the exact value of the proof.
    pub bound: f64,
    /// The lower triangle of C = B + Σ λ·bbᵀ.
    pub reduced: Matrix,
    /// At least the summed distances of C's entries from the exact ones. `bound` includes it.
    pub error: f64,
}

/// Bounds `problem` with the cuts' multipliers and a nearly semidefinite matrix S, of which the
/// lower triangle is read. Any input gives a valid bound, and a poor one a weak bound.
///
/// Rounding to integers costs about `precision`; a smaller one makes a longer certificate.
pub(crate) fn certify(
    problem: &Problem,
    cuts: &[Cut],
    slack: Option<&Matrix>,
    precision: f64,
) -> Result<Certified> {
    let factor = slack.map(|slack| factorise(slack, cholesky)).transpose()?;
    certify_factor(problem, cuts, factor.flatten(), precision)
}

/// As [`certify`], with LAPACK's factor of S.
pub(crate) fn certify_by_lapack(
    problem: &Problem,
    cuts: &[Cut],
    slack: &Matrix,
    precision: f64,
) -> Result<Certified> {
    let factor = factorise(slack, |matrix| by_lapack::cholesky(matrix, || false))?;
    certify_factor(problem, cuts, factor, precision)
}

fn certify_factor(
    problem: &Problem,
    cuts: &[Cut],
    factor: Option<Matrix>,
    precision: f64,
) -> Result<Certified> {
    let mut draft = Draft {
        reduced: copy(&problem.matrix)?,
        dual: Dual::default(),
        constant: Sum::default(),
        error: problem.error + 4.0 * f64::EPSILON * problem.mass(),
    };
    if let Some(factor) = factor {
        draft.add_factor(factor, problem.cap, precision)?;
    }
    draft.add_cuts(cuts, problem.cap, precision)?;
    let mut bound = draft.constant;
    bound.add(best_case(&draft.reduced, &problem.apart));
    Ok(Certified {
        dual: Arc::new(draft.dual),
        bound: bound.value() + draft.error,
        reduced: draft.reduced,
        error: draft.error,
    })
}

/// tr C + Σ max(0, C_ij) over the pairs that are not held apart.
fn best_case(reduced: &Matrix, apart: &[[u32; 2]]) -> f64 {
    let mut total = Sum::default();
    for j in 0..reduced.ncols() {
        total.add(reduced[(j, j)]);
        let positive = column(reduced, j)[j + 1..].iter().filter(|&&c| c > 0.0);
        positive.for_each(|c| total.add(2.0 * c));
    }
    for &[i, j] in apart {
        total.add(-2.0 * reduced[(i as usize, j as usize)].max(0.0));
    }
    total.value()
}

/// A Cholesky factor of S with its diagonal raised as little as it takes.
fn factorise(slack: &Matrix, cholesky: fn(&mut Matrix) -> bool) -> Result<Option<Matrix>> {
    let size = slack.nrows();
    let mean = (0..size).map(|i| slack[(i, i)].abs()).sum::<f64>() / size as f64;
    if !mean.is_normal() {
        return Ok(None);
    }
    for share in [1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 1e-1] {
        let mut factor: Matrix = copy(slack)?;
        (0..size).for_each(|i| factor[(i, i)] += share * (mean + slack[(i, i)].abs()));
        if cholesky(&mut factor) {
            return Ok(Some(factor));
        }
    }
    Ok(None)
}

/// The power of two to which numbers up to `largest` are rounded, if it should be near `wanted`.
fn unit_exponent(largest: f64, wanted: f64) -> Option<i32> {
    let top = largest.is_normal().then(|| largest.log2().ceil() as i32)?;
    let exponent = (wanted.log2().floor() as i32).clamp(top - MOST_BITS, top - LEAST_BITS);
    EXPONENTS.contains(&exponent).then_some(exponent)
}

struct Draft {
    reduced: Matrix,
    dual: Dual,
    /// −Σ λ·least(σ, p).
    constant: Sum,
    error: f64,
}

impl Draft {
    fn add_factor(&mut self, mut factor: Matrix, cap: usize, precision: f64) -> Result<()> {
        let size = factor.nrows();
        let largest = factor
            .as_slice()
            .iter()
            .fold(0.0, |a: f64, b| a.max(b.abs()));
        // Entries that are off by a unit move each C_ij by a fraction of unit · ‖row of L‖.
        let norm = factor.as_slice().iter().map(|l| l * l).sum::<f64>().sqrt();
        let wanted = 4.0 * precision / (norm * (size as f64).powf(1.5));
        let Some(exponent) = unit_exponent(largest, wanted).filter(|_| norm.is_finite()) else {
            return Ok(());
        };
        let (scale, lambda) = (
            times_power_of_two(1.0, -exponent),
            times_power_of_two(1.0, 2 * exponent),
        );
        let mut weight = 0.0;
        for k in 0..size {
            let entries = &mut column_mut(&mut factor, k)[k..];
            entries
                .iter_mut()
                .for_each(|l| *l = (*l * scale).round_ties_even());
            let integers = entries.iter().map(|&l| l as i64).skip_while(|&l| l == 0);
            let integers = try_collect(integers)?;
            let sum = integers.iter().map(|&l| i128::from(l)).sum();
            // `least` squares the sum, which is at most 2^46 · n and so below 2^62.
            self.constant.add(-lambda * least(sum, cap) as f64);
            weight += lambda * absolute_sum(entries).powi(2);
            if !integers.is_empty() {
                self.dual.factor.push(FactorColumn::new(&integers)?);
            }
        }
        self.dual.factor_exponent = 2 * exponent;
        outer(lambda, &factor, 1.0, &mut self.reduced);
        // The product is not the host's, and so can be trusted. However it orders the sums,
        // each entry passes through at most n + 1 roundings.
        let partial_sums = weight + absolute_sum(self.reduced.as_slice()) * 2.0;
        self.error += (size + 8) as f64 * f64::EPSILON * partial_sums;
        Ok(())
    }

    fn add_cuts(&mut self, cuts: &[Cut], cap: usize, precision: f64) -> Result<()> {
        let total = round_cuts(cuts, cap, precision, &mut self.dual, &mut self.constant)?;
        if total == 0.0 {
            return Ok(());
        }
        let sums = cut_sums(&self.dual, &(0..self.reduced.ncols()), self.reduced.nrows())?;
        let unit = times_power_of_two(1.0, self.dual.cut_exponent);
        let entries = self.reduced.as_mut_slice().iter_mut();
        entries
            .zip(sums.as_slice())
            .for_each(|(c, units)| *c += unit * units);
        self.error += 8.0 * f64::EPSILON * (total + absolute_sum(self.reduced.as_slice()));
        Ok(())
    }
}

/// Puts the cuts into `dual` with whole multipliers, and adds −Σ λ·least(σ, p) to `constant`. It
/// returns Σ λ·(Σ |b_i|)². Counted in units that is below 2^53, so all sums of their terms are exact.
pub(super) fn round_cuts(
    cuts: &[Cut],
    cap: usize,
    precision: f64,
    dual: &mut Dual,
    constant: &mut Sum,
) -> Result<f64> {
    let active = || {
        cuts.iter()
            .filter(|cut| cut.multiplier.is_finite() && cut.multiplier > 0.0)
    };
    let weight = |cut: &Cut| {
        let sizes = cut.entries().iter().map(|entry| f64::from(entry.1).abs());
        sizes.sum::<f64>().powi(2)
    };
    let largest = active().fold(0.0, |a: f64, cut| a.max(cut.multiplier));
    let wanted = 4.0 * precision / active().map(weight).sum::<f64>();
    let total = accurate_sum(active().map(|cut| cut.multiplier * weight(cut)));
    let Some(exponent) = unit_exponent(total, wanted.min(largest / 1024.0)) else {
        return Ok(0.0);
    };
    let unit = times_power_of_two(1.0, exponent);
    for cut in active() {
        let units = (cut.multiplier / unit).round_ties_even();
        if units == 0.0 {
            continue;
        }
        constant.add(-unit * units * cut.least(cap));
        dual.cut_entries.try_reserve(cut.entries().len())?;
        dual.cut_ends.try_reserve(1)?;
        dual.multipliers.try_reserve(1)?;
        dual.cut_entries.extend(cut.entries());
        dual.cut_ends.push(dual.cut_entries.len() as u32);
        dual.multipliers.push(units as u64);
    }
    dual.cut_exponent = exponent;
    Ok(total)
}

/// Some columns of the lower triangle of Σ λ·bbᵀ over a dual's cuts, from their first row on. The
/// entries are in the cuts' unit, and so are exact.
pub(super) fn cut_sums(dual: &Dual, band: &Range<usize>, size: usize) -> Result<Matrix> {
    let mut sums: Matrix = zeros(size - band.start, band.len())?;
    for (units, entries) in dual.cuts() {
        let within = entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| band.contains(&(entry.0 as usize)));
        for (k, &(j, b_j)) in within {
            for &(i, b_i) in &entries[k..] {
                let place = (i as usize - band.start, j as usize - band.start);
                sums[place] += units as f64 * f64::from(b_i) * f64::from(b_j);
            }
        }
    }
    Ok(sums)
}
