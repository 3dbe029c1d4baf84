//! From a large factor in single precision to a bound that the exact checker will accept.
//!
//! It does what `sdp/certify.rs` does, a tile at a time and with no dense B. The factor's
//! integers are short enough for doubles to multiply them without any rounding.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::multipliers::{TILE, bands};
use crate::certificate::factor_column::FactorColumn;
use crate::certificate::format::Dual;
use crate::error::Result;
use crate::linalg::{Matrix, Operand, column, column_mut, multiply, zeros};
use crate::objective::{Form, Sum, accurate_sum, times_power_of_two};
use crate::run::Control;
use crate::run::memory::try_collect;
use crate::sdp::certify::Certified;
use crate::sdp::cuts::least;

/// The bits in the length of the longest row. Singles hold its entries, and doubles all products.
const BITS: std::ops::RangeInclusive<i32> = 12..=23;
/// Units outside this range of powers of two would underflow or overflow when squared.
const EXPONENTS: std::ops::RangeInclusive<i32> = -400..=400;
/// More than the roundings between the user's weights and a term of the bound.
const ROUNDINGS: f64 = 48.0;

#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub form: &'a Form,
    pub cap: usize,
    /// About what rounding to integers may cost.
    pub precision: f64,
    pub keeps_reduced: bool,
}

/// S is the product of the lower triangular `factor` and its transpose, once each row is
/// multiplied by its scale. `None` if it was stopped, or the numbers are out of range.
pub(super) fn certify(
    request: Request,
    mut factor: Matrix<f32>,
    scales: &[f64],
    control: Control,
) -> Result<Option<Certified>> {
    let (form, size) = (request.form, factor.nrows());
    let Some(exponent) = round(&mut factor, scales, request.precision)? else {
        return Ok(None);
    };
    let lambda = times_power_of_two(1.0, 2 * exponent);
    let kept = if request.keeps_reduced { size } else { 0 };
    let mut reduced: Matrix = zeros(kept, kept)?;
    let outputs = reduced.as_mut_slice().chunks_mut(TILE * size).map(Some);
    let outputs = outputs.chain(std::iter::repeat_with(|| None));
    let mut tasks = try_collect(bands(size).zip(outputs).map(|task| (task, Ok([0.0; 2]))))?;
    tasks
        .iter_mut()
        .par_bridge()
        .for_each(|((band, output), sums)| {
            *sums = best_case(
                form,
                &factor,
                lambda,
                band.clone(),
                output.as_deref_mut(),
                control,
            );
        });
    let sums = tasks
        .into_iter()
        .map(|task| task.1)
        .collect::<Result<Vec<_>>>()?;
    if control.stopped() {
        return Ok(None);
    }

    let mut dual = Dual {
        factor_exponent: 2 * exponent,
        ..Dual::default()
    };
    let mut constant = Sum::default();
    for k in 0..size {
        let integers = column(&factor, k)[k..].iter().map(|&l| l as i64);
        let mut integers = try_collect(integers)?;
        integers.drain(..integers.iter().take_while(|&&l| l == 0).count());
        constant.add(lambda * least(integers.iter().sum::<i64>().into(), request.cap) as f64);
        if !integers.is_empty() {
            dual.factor.push(FactorColumn::new(&integers)?);
        }
    }
    let [best, magnitude] = [0, 1].map(|k| accurate_sum(sums.iter().map(|sums| sums[k])));
    let error = ROUNDINGS * f64::EPSILON * (form.mass() + magnitude + constant.value());
    Ok(Some(Certified {
        dual: Arc::new(dual),
        bound: best - constant.value() + error,
        reduced,
        error,
    }))
}

/// Makes the factor whole, and returns the power of two that is its unit.
fn round(factor: &mut Matrix<f32>, scales: &[f64], precision: f64) -> Result<Option<i32>> {
    let size = factor.nrows();
    let mut squares = try_collect(scales.iter().map(|_| 0.0))?;
    for k in 0..size {
        let entries = column(factor, k)
            .iter()
            .zip(scales)
            .zip(&mut squares)
            .skip(k);
        entries.for_each(|((&l, scale), sum)| *sum += (f64::from(l) * scale).powi(2));
    }
    let lengths: f64 = squares.iter().map(|square| square.sqrt()).sum();
    if !lengths.is_normal() {
        return Ok(None);
    }
    let top = squares
        .iter()
        .fold(0.0, |a: f64, b| a.max(b.sqrt()))
        .log2()
        .ceil() as i32;
    // Entries that are off by a unit move each C_ij by a fraction of unit · ‖row of L‖.
    let wanted = 16.0 * precision / (lengths * size as f64);
    let exponent = (wanted.log2().floor() as i32).clamp(top - BITS.end(), top - BITS.start());
    let units = times_power_of_two(1.0, -exponent.clamp(*EXPONENTS.start(), *EXPONENTS.end()));
    let columns = factor.as_mut_slice().par_chunks_mut(size).enumerate();
    columns.for_each(|(k, entries)| {
        for (l, scale) in entries.iter_mut().zip(scales).skip(k) {
            *l = (f64::from(*l) * scale * units).round_ties_even() as f32;
        }
    });
    Ok(EXPONENTS.contains(&exponent).then_some(exponent))
}

/// For these columns of C = B + λ·LLᵀ: their part of tr C + Σ max(0, C_ij), and of Σ |λ·LLᵀ|.
fn best_case(
    form: &Form,
    factor: &Matrix<f32>,
    lambda: f64,
    band: Range<usize>,
    mut output: Option<&mut [f64]>,
    control: Control,
) -> Result<[f64; 2]> {
    let size = factor.nrows();
    let part = |rows: &Range<usize>, columns: Range<usize>| -> Result<Matrix> {
        let mut part = zeros(rows.len(), columns.len())?;
        for (k, j) in columns.enumerate() {
            let entries = column_mut(&mut part, k)
                .iter_mut()
                .zip(&column(factor, j)[rows.clone()]);
            entries.for_each(|(to, &from)| *to = from.into());
        }
        Ok(part)
    };
    let below = band.start..size;
    let mut products: Matrix = zeros(below.len(), band.len())?;
    for inner in bands(band.end).take_while(|_| !control.stopped()) {
        let (left, right) = (part(&below, inner.clone())?, part(&band, inner)?);
        multiply(
            1.0,
            Operand::plain(&left),
            Operand::transposed(&right),
            1.0,
            &mut products,
        );
    }
    let (mut best, mut magnitude) = (Sum::default(), 0.0);
    for (k, j) in band.enumerate() {
        let entries = &mut column_mut(&mut products, k)[k..];
        for (i, entry) in (j..).zip(entries.iter_mut()) {
            magnitude += 2.0 * lambda * entry.abs();
            *entry = lambda * *entry + form.null_entry(i, j);
        }
        let later = form.row(j).filter(|entry| entry.0 > j);
        later.for_each(|(i, value)| entries[i - j] += value);
        entries[0] += form.loops[j];
        best.add(entries[0]);
        entries[1..]
            .iter()
            .for_each(|entry| best.add(2.0 * entry.max(0.0)));
        if let Some(output) = &mut output {
            output[k * size + j..(k + 1) * size].copy_from_slice(entries);
        }
    }
    Ok([best.value(), magnitude])
}
