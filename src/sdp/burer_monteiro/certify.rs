//! From a large factor in single precision to a bound that the exact checker will accept.
//!
//! It does what `sdp/certify.rs` does, a band of columns at a time and with no dense B.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::certificate::factor_column::FactorColumn;
use crate::certificate::format::Dual;
use crate::error::Result;
use crate::linalg::{Matrix, Operand, column, column_mut, multiply, zeros};
use crate::objective::{Form, Sum, accurate_sum, times_power_of_two};
use crate::run::Control;
use crate::run::memory::try_collect;
use crate::sdp::certify::{Certified, cut_sums, round_cuts};
use crate::sdp::cuts::{Cut, least};

/// The bits in the length of the longest row. With more, the checker's sums would need 128 bits.
const BITS: std::ops::RangeInclusive<i32> = 8..=30;
/// Units outside this range of powers of two would underflow or overflow when squared.
const EXPONENTS: std::ops::RangeInclusive<i32> = -400..=400;
/// More than the roundings between the user's weights and a term of the bound.
const ROUNDINGS: f64 = 48.0;
/// The columns of C that one thread forms at a time.
const BAND: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub form: &'a Form,
    /// The mass of the form that this one was contracted from, to which its errors are relative.
    pub mass: f64,
    pub cap: usize,
    pub cuts: &'a [Cut],
    /// The pairs [i, j] with i > j that are apart, and those whose reduced costs are wanted.
    pub apart: &'a [[u32; 2]],
    pub watched: &'a [[u32; 2]],
    /// About what rounding to integers may cost.
    pub precision: f64,
    pub keeps_reduced: bool,
}

/// A bound with its proof.
pub(crate) struct Proved {
    /// It has C only if that was asked for.
    pub certified: Certified,
    /// Some pairs [i, j] with i > j, each with its C_ij.
    pub reduced_costs: Vec<([u32; 2], f64)>,
}

/// S is the product of the lower triangular `factor` and its transpose, once each row is
/// multiplied by its scale. `None` if it was stopped, or the numbers are out of range.
pub(super) fn certify(
    request: Request,
    mut factor: Matrix<f32>,
    scales: &[f64],
    control: Control,
) -> Result<Option<Proved>> {
    let size = factor.nrows();
    let Some(exponent) = round(&mut factor, scales, request.precision)? else {
        return Ok(None);
    };
    let mut dual = Dual {
        factor_exponent: 2 * exponent,
        ..Dual::default()
    };
    let mut constant = Sum::default();
    let of_cuts = round_cuts(
        request.cuts,
        request.cap,
        request.precision,
        &mut dual,
        &mut constant,
    )?;
    let kept = if request.keeps_reduced { size } else { 0 };
    let mut reduced: Matrix = zeros(kept, kept)?;
    let outputs = reduced.as_mut_slice().chunks_mut(BAND * size).map(Some);
    let outputs = outputs.chain(std::iter::repeat_with(|| None));
    let mut tasks = try_collect(
        bands(size)
            .zip(outputs)
            .map(|task| (task, Ok(Part::default()))),
    )?;
    tasks
        .iter_mut()
        .par_bridge()
        .for_each(|((band, output), part)| {
            if !control.stopped() {
                *part = best_case(
                    request,
                    &dual,
                    &factor,
                    band.clone(),
                    output.as_deref_mut(),
                    control,
                );
            }
        });
    let parts = tasks
        .into_iter()
        .map(|task| task.1)
        .collect::<Result<Vec<_>>>()?;

    let lambda = times_power_of_two(1.0, dual.factor_exponent);
    let (mut of_factor, mut partial_sums) = (Sum::default(), 0.0);
    for k in (0..size).take_while(|_| !control.stopped()) {
        let integers = try_collect(column(&factor, k)[k..].iter().map(|&l| l as i64))?;
        let integers = &integers[integers.iter().take_while(|&&l| l == 0).count()..];
        of_factor.add(lambda * least(integers.iter().sum::<i64>().into(), request.cap) as f64);
        partial_sums += lambda * (integers.iter().map(|l| l.abs()).sum::<i64>() as f64).powi(2);
        if !integers.is_empty() {
            dual.factor.try_reserve(1)?;
            dual.factor.push(FactorColumn::new(integers)?);
        }
    }
    if control.stopped() {
        return Ok(None);
    }
    let magnitude = accurate_sum(parts.iter().map(|part| part.magnitude));
    let error =
        ROUNDINGS * f64::EPSILON * (request.mass + magnitude + of_factor.value() + 2.0 * of_cuts);
    // However the product orders its sums, each entry passes through at most n + 1 roundings.
    let error = error + (size + 8) as f64 * f64::EPSILON * partial_sums;
    parts.iter().for_each(|part| constant.add(part.best));
    Ok(Some(Proved {
        certified: Certified {
            dual: Arc::new(dual),
            bound: constant.value() - of_factor.value() + error,
            reduced,
            error,
        },
        reduced_costs: try_collect(parts.into_iter().flat_map(|part| part.reduced_costs))?,
    }))
}

fn bands(size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..size)
        .step_by(BAND)
        .map(move |first| first..size.min(first + BAND))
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

/// What some columns of C = B + λ·LLᵀ + Σ λ·bbᵀ give.
#[derive(Default)]
struct Part {
    /// Their part of tr C + Σ max(0, C_ij) over the open pairs, and of Σ |λ·LLᵀ|.
    best: f64,
    magnitude: f64,
    reduced_costs: Vec<([u32; 2], f64)>,
}

fn best_case(
    request: Request,
    dual: &Dual,
    factor: &Matrix<f32>,
    band: Range<usize>,
    output: Option<&mut [f64]>,
    control: Control,
) -> Result<Part> {
    let (form, size, first) = (request.form, factor.nrows(), band.start);
    let (mut reduced, cuts) = (
        products(factor, &band, control)?,
        cut_sums(dual, &band, size)?,
    );
    let [lambda, unit] =
        [dual.factor_exponent, dual.cut_exponent].map(|power| times_power_of_two(1.0, power));
    let mut magnitude = 0.0;
    for (k, j) in band.clone().enumerate() {
        let entries = &mut column_mut(&mut reduced, k)[k..];
        for ((i, entry), units) in (j..).zip(entries.iter_mut()).zip(&column(&cuts, k)[k..]) {
            magnitude += 2.0 * lambda * entry.abs();
            *entry = lambda * *entry + form.null_entry(i, j) + unit * units;
        }
        let later = form.row(j).filter(|entry| entry.0 > j);
        later.for_each(|(i, value)| entries[i - j] += value);
        entries[0] += form.loops[j];
    }
    for (k, entries) in output
        .into_iter()
        .flat_map(|output| output.chunks_mut(size))
        .enumerate()
    {
        entries[first + k..].copy_from_slice(&column(&reduced, k)[k..]);
    }
    let is_within = |pair: &&[u32; 2]| band.contains(&(pair[1] as usize));
    let place = |&[i, j]: &[u32; 2]| (i as usize - first, j as usize - first);
    let watched = request.watched.iter().filter(is_within);
    let reduced_costs = try_collect(watched.map(|pair| (*pair, reduced[place(pair)])))?;
    (request.apart.iter().filter(is_within)).for_each(|pair| reduced[place(pair)] = 0.0);
    let mut best = Sum::default();
    for k in 0..band.len() {
        let entries = &column(&reduced, k)[k..];
        best.add(entries[0]);
        (entries[1..].iter().filter(|&&entry| entry > 0.0)).for_each(|entry| best.add(2.0 * entry));
    }
    Ok(Part {
        best: best.value(),
        magnitude,
        reduced_costs,
    })
}

/// These columns of LLᵀ, from their first row on.
fn products(factor: &Matrix<f32>, band: &Range<usize>, control: Control) -> Result<Matrix> {
    let below = band.start..factor.nrows();
    let mut products: Matrix = zeros(below.len(), band.len())?;
    let mut part: Matrix = zeros(below.len(), BAND.min(band.end))?;
    for inner in bands(band.end).take_while(|_| !control.stopped()) {
        for (k, j) in inner.clone().enumerate() {
            let entries = column_mut(&mut part, k)
                .iter_mut()
                .zip(&column(factor, j)[below.clone()]);
            entries.for_each(|(to, &from)| *to = from.into());
        }
        let left = Operand::plain(&part).columns(0..inner.len());
        multiply(
            1.0,
            left,
            left.rows(0..band.len()).transpose(),
            1.0,
            &mut products,
        );
    }
    Ok(products)
}
