//! Which inequalities the interior-point method carries.

use super::record::Record;
use crate::error::Result;
use crate::linalg::column;
use crate::run::memory::try_collect;
use crate::sdp::cuts::{Cut, distinct};

/// An entry of Z is off by about this times the root of the relative gap.
const DOUBT: f64 = 0.5;
/// A wider margin would take in most pairs.
const WIDEST_MARGIN: f64 = 0.02;
/// An inequality that is carried already stays until its surplus is this many margins.
const RELUCTANCE: f64 = 3.0;

/// The inequalities whose surplus is so small that they may bind at the optimum.
pub(super) struct WorkingSet {
    margin: f64,
    /// The bound when inequalities were last dropped. It must fall before more are, so no set recurs.
    bound_at_drop: f64,
}

impl WorkingSet {
    /// For an iterate whose value is about `gap` off.
    pub fn new(record: &Record, gap: f64) -> Self {
        Self {
            margin: (DOUBT * (gap / record.mass).sqrt()).min(WIDEST_MARGIN),
            bound_at_drop: record.best.bound,
        }
    }

    /// The pairs (i, j) at which the latest Z is near 0. For p = 2, Z − J/2 ⪰ 0 keeps Z ≥ 0.
    fn near_pairs<'a>(&self, record: &'a Record) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let (z, margin) = (&record.point.z, self.margin);
        let columns = if record.problem.cap > 2 { z.ncols() } else { 0 };
        (0..columns).flat_map(move |j| {
            let below = column(z, j).iter().enumerate().skip(j + 1);
            below
                .filter(move |entry| *entry.1 < margin)
                .map(move |(i, _)| (i, j))
        })
    }

    /// About how many inequalities the latest iterate calls for.
    pub fn count(&self, record: &Record) -> usize {
        self.near_pairs(record).count() + record.point.cuts.len()
    }

    /// The first inequalities, with the multipliers that the latest iterate implies. The iterate's
    /// S takes over those of ADMM's inequalities that are not needed here.
    pub fn seed(&self, record: &mut Record) -> Result<Vec<Cut>> {
        let reduced = record.point.reduced(&record.problem.matrix)?;
        record
            .point
            .absorb_implied_limits(&reduced, record.problem.cap);
        let pairs = self.near_pairs(record).map(|(i, j)| {
            let mut cut = pair(i, j);
            cut.multiplier = (-reduced[(i, j)]).max(0.0);
            cut
        });
        Ok(distinct(try_collect(
            record.point.cuts.iter().cloned().chain(pairs),
        )?))
    }

    /// The inequalities for the latest iterate, from those `carried` so far and those it violates.
    pub fn renew(
        &mut self,
        record: &Record,
        mut carried: Vec<Cut>,
        violated: Vec<Cut>,
    ) -> Result<Vec<Cut>> {
        let (point, cap) = (&record.point, record.problem.cap);
        if record.best.bound < self.bound_at_drop - record.target {
            self.bound_at_drop = record.best.bound;
            carried.retain(|cut| point.surplus(cut, cap) < RELUCTANCE * self.margin);
        }
        let pairs = self.near_pairs(record).map(|(i, j)| pair(i, j));
        Ok(distinct(try_collect(
            carried.into_iter().chain(violated).chain(pairs),
        )?))
    }
}

/// The cut that says Z_ij ≥ 0.
fn pair(i: usize, j: usize) -> Cut {
    Cut::new([(i as u32, 1), (j as u32, 1)])
}

/// Whether the cut says Z_ij ≥ 0.
pub(super) fn is_pair(cut: &Cut) -> bool {
    matches!(cut.entries(), [(_, 1), (_, 1)])
}
