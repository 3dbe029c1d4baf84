//! A valid bound from an iterate that also has multipliers on the sizes.

use std::sync::Arc;

use super::certify::{Certified, certify};
use super::cuts::Cut;
use super::problem::Problem;
use crate::certificate::format::SizeDual;
use crate::error::Result;
use crate::linalg::{Matrix, copy, mirror_lower};
use crate::objective::{Sum, times_power_of_two};
use crate::run::memory::{try_collect, try_filled};

/// The bits of the multipliers' sum. They are few, so they may be long.
const BITS: i32 = 46;
/// Multipliers outside this range are dropped, since their sums could underflow or overflow.
const SCALES: std::ops::Range<f64> = 1e-200..1e200;
/// More than the roundings in an entry, in the constant, and in adding that to the bound.
const ROUNDINGS: f64 = 8.0;

/// As [`certify`], for a problem that may limit the sizes. Then there is a multiplier for each row,
/// and some of the cuts may be capacity cuts.
pub(crate) fn certify_with_sizes(
    problem: &Problem,
    cuts: &[Cut],
    multipliers: &[f64],
    slack: Option<&Matrix>,
    precision: f64,
) -> Result<Certified> {
    let Some(limits) = &problem.sizes else {
        return certify(problem, cuts, slack, precision);
    };
    let ordinary = try_collect(cuts.iter().filter(|cut| cut.capacity.is_none()).cloned())?;
    let capacity_cuts = cuts.iter().filter(|cut| cut.capacity.is_some());
    let all = multipliers
        .iter()
        .copied()
        .chain(capacity_cuts.clone().map(|cut| cut.multiplier));
    let scale: f64 = all.map(f64::abs).sum();
    if !SCALES.contains(&scale) {
        return certify(problem, &ordinary, slack, precision);
    }
    let exponent = scale.log2().ceil() as i32 - BITS;
    let unit = times_power_of_two(1.0, exponent);
    let in_units = |multiplier: f64| (multiplier / unit).round_ties_even();
    let mut shift = Shift::new(problem.size())?;
    let mut dual = SizeDual {
        exponent,
        ..SizeDual::default()
    };
    for (i, units) in multipliers.iter().map(|&mu| in_units(mu)).enumerate() {
        let others = limits.sizes.iter().enumerate().filter(|other| other.0 != i);
        let entries = others.map(|(j, &size)| (i.max(j), i.min(j), -f64::from(size)));
        shift.add(unit * units, entries, limits.room(i, units));
        dual.multipliers.push(units as i64);
    }
    for cut in capacity_cuts.filter(|cut| in_units(cut.multiplier) > 0.0) {
        let units = in_units(cut.multiplier);
        shift.add(unit * units, cut.pairs(), -cut.threshold(problem.cap));
        dual.cuts.push((units as u64, cut.entries().to_vec()));
    }
    let (shifted, constant) = shift.applied_to(problem)?;
    let mut certified = certify(&shifted, &ordinary, slack, precision)?;
    certified.bound = (certified.bound + constant).next_up();
    Arc::make_mut(&mut certified.dual).sizes = Some(dual);
    Ok(certified)
}

/// What some inequalities add to B, below its diagonal, and to the bound.
struct Shift {
    entries: Vec<Sum>,
    size: usize,
    constant: Sum,
    /// The summed sizes of all terms.
    magnitude: f64,
}

impl Shift {
    fn new(size: usize) -> Result<Self> {
        Ok(Self {
            entries: try_filled(Sum::default(), size * size)?,
            constant: Sum::default(),
            magnitude: 0.0,
            size,
        })
    }

    /// Adds 2·`multiplier`·(`room` + Σ coefficient·Z_ij), from entries (i, j, coefficient).
    fn add(
        &mut self,
        multiplier: f64,
        entries: impl Iterator<Item = (usize, usize, f64)>,
        room: f64,
    ) {
        for (i, j, coefficient) in entries {
            self.entries[i + j * self.size].add(multiplier * coefficient);
            self.magnitude += 2.0 * (multiplier * coefficient).abs();
        }
        self.constant.add(2.0 * multiplier * room);
        self.magnitude += 2.0 * (multiplier * room).abs();
    }

    /// The problem with the shifted matrix, and the constant to add to its bound.
    fn applied_to(&self, problem: &Problem) -> Result<(Problem, f64)> {
        let mut matrix = copy(&problem.matrix)?;
        for j in 0..self.size {
            (j + 1..self.size)
                .for_each(|i| matrix[(i, j)] += self.entries[i + j * self.size].value());
        }
        mirror_lower(&mut matrix);
        let shifted = Problem {
            matrix,
            cap: problem.cap,
            apart: try_collect(problem.apart.iter().copied())?,
            sizes: None,
            error: problem.error + ROUNDINGS * f64::EPSILON * (problem.mass() + self.magnitude),
        };
        Ok((shifted, self.constant.value()))
    }
}
