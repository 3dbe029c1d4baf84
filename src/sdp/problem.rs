//! One subproblem, with its matrix dense.

use super::sizes::RowSizes;
use crate::error::Result;
use crate::linalg::{Matrix, column, column_mut, zeros};
use crate::objective::{Form, Limits};
use crate::run::memory::try_collect;

/// The roundings between the user's weights and an entry of the dense matrix, with room to spare.
const FORM_ROUNDINGS: f64 = 32.0;

/// Maximise ⟨B, Z⟩ over the partitions with at most `cap` parts that keep some pairs apart.
#[derive(Clone)]
pub(crate) struct Problem {
    /// B, with both triangles.
    pub matrix: Matrix,
    /// The paper's p. It is at most the number of rows.
    pub cap: usize,
    /// Distinct pairs [i, j] with i > j, sorted.
    pub apart: Vec<[u32; 2]>,
    /// The limits on the size of a community, if they can bind.
    pub sizes: Option<RowSizes>,
    /// At least the summed distances of the entries from those of the exact B.
    pub error: f64,
}

impl Problem {
    pub fn new(form: &Form, cap: usize) -> Result<Self> {
        Self::contracted_from(form, cap, form.mass())
    }

    /// For a form that was contracted from one of this `mass`, to which its errors are relative.
    pub fn contracted_from(form: &Form, cap: usize, mass: f64) -> Result<Self> {
        let size = form.node_count();
        let mut matrix = zeros(size, size)?;
        write_dense(form, &mut matrix);
        let mut problem = Self {
            matrix,
            cap: cap.min(size),
            apart: Vec::new(),
            sizes: None,
            error: FORM_ROUNDINGS * f64::EPSILON * mass,
        };
        if let Some(limits) = &form.limits {
            problem.impose(limits)?;
        }
        Ok(problem)
    }

    fn impose(&mut self, limits: &Limits) -> Result<()> {
        if let Some(allowed) = limits.communities {
            self.cap = self.cap.min(allowed.cap);
            if limits.has_least_size() || allowed.most < limits.sizes.iter().sum() {
                self.sizes = Some(RowSizes {
                    sizes: try_collect(limits.sizes.iter().copied())?,
                    least: allowed.least,
                    most: allowed.most,
                });
            }
        }
        self.apart = pairs_apart(constrained_apart(limits)?.into_iter(), self.sizes.as_ref())?;
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.matrix.nrows()
    }

    /// Σ|B_ij|.
    pub fn mass(&self) -> f64 {
        absolute_sum(self.matrix.as_slice())
    }

    /// The problem with each group of rows as one row, and with more pairs of the old rows apart.
    /// `None` if a group holds a pair that must stay apart, or is too large.
    pub fn narrowed(&self, groups: &[u32], apart: &[[u32; 2]]) -> Result<Option<Self>> {
        let count = groups.iter().max().map_or(0, |&group| group as usize + 1);
        let regroup = |pair: &[u32; 2]| {
            let (a, b) = (groups[pair[0] as usize], groups[pair[1] as usize]);
            [a.max(b), a.min(b)]
        };
        let sizes = match self
            .sizes
            .as_ref()
            .map(|sizes| sizes.narrowed(groups, count))
            .transpose()?
        {
            Some(None) => return Ok(None),
            sizes => sizes.flatten(),
        };
        let apart = pairs_apart(self.apart.iter().chain(apart).map(regroup), sizes.as_ref())?;
        if apart.iter().any(|pair| pair[0] == pair[1]) {
            return Ok(None);
        }
        let matrix = group_sums(&self.matrix, groups, count)?;
        // An entry is two sums in a row, each over one group.
        let roundings = 2 * (self.size() - count);
        Ok(Some(Self {
            matrix,
            cap: self.cap.min(count),
            apart,
            sizes,
            error: self.error + roundings as f64 * f64::EPSILON * self.mass(),
        }))
    }
}

/// Overwrites a square matrix with both triangles of B.
pub(crate) fn write_dense(form: &Form, matrix: &mut Matrix) {
    for j in 0..form.node_count() {
        let entries = column_mut(matrix, j);
        for (i, entry) in entries.iter_mut().enumerate() {
            *entry = form.null_entry(i.max(j), i.min(j));
        }
        form.row(j).for_each(|(i, value)| entries[i] += value);
        entries[j] += form.loops[j];
    }
}

/// The pairs that are apart or in two fixed groups, as [i, j] with i > j, distinct and sorted.
pub(super) fn constrained_apart(limits: &Limits) -> Result<Vec<[u32; 2]>> {
    let rows = 0..limits.fixed.len() as u32;
    let fixed = try_collect(rows.filter(|&row| limits.fixed[row as usize]))?;
    let fixed_pairs =
        (fixed.iter().enumerate()).flat_map(|(k, &i)| fixed[..k].iter().map(move |&j| [i, j]));
    pairs_apart(limits.pairs().chain(fixed_pairs), None)
}

/// These pairs and those that are too large to be together, distinct and sorted.
fn pairs_apart(
    pairs: impl Iterator<Item = [u32; 2]>,
    sizes: Option<&RowSizes>,
) -> Result<Vec<[u32; 2]>> {
    let mut pairs =
        try_collect(pairs.chain(sizes.into_iter().flat_map(RowSizes::oversized_pairs)))?;
    pairs.sort_unstable();
    pairs.dedup();
    Ok(pairs)
}

/// The sums of a full matrix over each pair of groups.
pub(super) fn group_sums(matrix: &Matrix, groups: &[u32], count: usize) -> Result<Matrix> {
    let mut sums = zeros(count, count)?;
    let mut partial = vec![0.0; count];
    for (j, &group) in groups.iter().enumerate() {
        partial.fill(0.0);
        for (entry, &other) in column(matrix, j).iter().zip(groups) {
            partial[other as usize] += entry;
        }
        let totals = column_mut(&mut sums, group as usize).iter_mut();
        totals
            .zip(&partial)
            .for_each(|(total, part)| *total += part);
    }
    Ok(sums)
}

pub(super) fn absolute_sum(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).sum()
}
