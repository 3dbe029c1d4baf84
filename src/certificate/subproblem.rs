//! The bound that one step's dual gives on a block with some pairs decided.

use dashu_int::IBig;
use rayon::prelude::*;

use super::dual::{Cuts, Sizes};
use super::factor::Factor;
use super::format::Dual;
use super::limits::MAX_EXPONENT;
use super::meter::Meter;
use super::problem::Problem;
use super::rejected;
use super::terms::Terms;
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// So many rows go to a thread together, and share each reading of the factor.
const ROWS_PER_TASK: usize = 32;

/// The part of the matrix within one block, whose nodes are numbered from 0.
pub(super) struct Restriction<'a> {
    pub problem: &'a Problem,
    pub node_count: usize,
    /// In the units of the matrix's sparse part.
    pub entries: Vec<(usize, usize, &'a IBig)>,
    pub terms: Terms,
    /// The most communities that a partition may have.
    pub cap: usize,
    /// The pairs that the constraints keep apart.
    pub apart: Vec<[usize; 2]>,
    /// The nodes that hold a fixed group.
    pub fixed: Vec<usize>,
    /// How many of the graph's nodes each node stands for.
    pub sizes: Vec<u32>,
    /// The fewest and the most of those that a community has within the block.
    pub size_limits: [u32; 2],
    pub meter: &'a Meter<'a>,
}

/// How a subproblem's decisions group the block's nodes into rows.
pub(super) struct Rows {
    pub of_node: Vec<usize>,
    pub first_members: Vec<usize>,
    /// The pairs of rows that are held apart, the higher row first, in rising order.
    pub apart: Vec<[usize; 2]>,
    /// The number of fixed groups in each row.
    pub fixed: Vec<u32>,
    pub sizes: Vec<u32>,
    pub max_size: u32,
}

impl Rows {
    pub fn count(&self) -> usize {
        self.first_members.len()
    }

    /// Whether each row may be a community, as far as the pairs apart and the greatest size go.
    pub fn are_allowed(&self) -> bool {
        self.apart.iter().all(|[i, j]| i != j)
            && self.fixed.iter().all(|&count| count <= 1)
            && self.sizes.iter().all(|&size| size <= self.max_size)
    }

    fn held_apart(&self, [i, j]: [usize; 2]) -> bool {
        self.fixed[i] + self.fixed[j] > 1
            || self.sizes[i] + self.sizes[j] > self.max_size
            || self.apart.binary_search(&[i, j]).is_ok()
    }
}

/// C = B + Σ λ·bbᵀ on a subproblem's rows. To keep it whole, all is multiplied by 2^`shift`.
pub(super) struct Subproblem<'a> {
    problem: &'a Problem,
    rows: &'a Rows,
    shift: usize,
    /// For each row, the sparse gains left of the diagonal. A column may come more than once.
    sparse: Vec<Vec<(usize, &'a IBig)>>,
    terms: Terms,
    cuts: Cuts<'a>,
    factor: Factor,
    sizes: Option<Sizes<'a>>,
    meter: &'a Meter<'a>,
    /// What a unit of an entry of the cuts, of the factor and of the sizes adds to a gain.
    cut_gain: IBig,
    factor_gain: IBig,
    size_gain: IBig,
    /// The bound, before it is floored.
    bound: IBig,
}

impl<'a> Subproblem<'a> {
    /// `work` is what the step counts for on the meter.
    pub fn new(block: &'a Restriction, rows: &'a Rows, dual: &'a Dual, work: u64) -> Result<Self> {
        let exponents = [
            dual.cut_exponent,
            dual.factor_exponent,
            dual.sizes.as_ref().map_or(0, |sizes| sizes.exponent),
        ];
        if exponents
            .iter()
            .any(|exponent| exponent.unsigned_abs() > MAX_EXPONENT)
        {
            return Err(rejected(format!("an exponent is beyond ±{MAX_EXPONENT}")));
        }
        let shift = -exponents.into_iter().fold(0, i32::min);
        let [cut_unit, factor_unit, size_unit] =
            exponents.map(|exponent| &block.problem.scale << (exponent + shift) as usize);
        let parts = block.cap.min(rows.count());
        let cuts = Cuts::new(dual, rows.count(), parts)?;
        let factor = Factor::new(&dual.factor, rows.count(), parts)?;
        let sizes = dual
            .sizes
            .as_ref()
            .map(|dual| Sizes::new(dual, &rows.sizes, block.size_limits))
            .transpose()?;

        let mut joined = IBig::ZERO;
        let mut sparse = try_filled(Vec::new(), rows.count())?;
        for &(i, j, gain) in &block.entries {
            let (i, j) = (rows.of_node[i], rows.of_node[j]);
            if i == j {
                joined += gain;
            } else {
                sparse[i.max(j)].try_reserve(1)?;
                sparse[i.max(j)].push((i.min(j), gain));
            }
        }
        let terms =
            (block.terms).grouped(rows.of_node.iter().copied().enumerate(), rows.count())?;
        joined *= &block.problem.matrix.unit;
        joined += terms.trace(|_| true) - block.terms.trace(|_| true);
        let shift = shift as usize;
        let mut subproblem = Self {
            bound: (joined << shift)
                + &cut_unit * &cuts.constant
                + sizes
                    .as_ref()
                    .map_or(IBig::ZERO, |sizes| &size_unit * &sizes.constant)
                + &factor_unit * &factor.constant,
            problem: block.problem,
            rows,
            shift,
            sparse,
            terms,
            cuts,
            factor,
            sizes,
            meter: block.meter,
            cut_gain: cut_unit << 1,
            factor_gain: factor_unit << 1,
            size_gain: -(size_unit << 1usize),
        };
        subproblem.bound += subproblem.positive_gains(work)?;
        Ok(subproblem)
    }

    /// No partition of the subproblem gains more.
    pub fn bound(&self) -> IBig {
        self.problem.floor(&self.bound >> self.shift)
    }

    /// A bound on the partitions that go against at least one of these decisions, if any can.
    /// Pairs have their higher row first.
    pub fn bound_of_exceptions(
        &self,
        together: &[[usize; 2]],
        apart: &[[usize; 2]],
    ) -> Result<Option<IBig>> {
        // Such a pair is not in the bound, so a partition loses nothing by keeping it apart.
        if together.iter().any(|&pair| self.rows.held_apart(pair)) {
            return Ok(Some(self.bound()));
        }
        let open = apart.iter().filter(|&&pair| !self.rows.held_apart(pair));
        let signed = (together.iter().map(|&pair| (pair, 1))).chain(open.map(|&pair| (pair, -1)));
        let mut decisions: Vec<([usize; 2], i8)> = try_collect(signed)?;
        decisions.sort_unstable();
        let mut least = None;
        for run in decisions.chunk_by(|a, b| a.0[0] == b.0[0]) {
            self.meter.advance(0)?;
            let i = run[0].0[0];
            let gains = self.gains(i, &self.factor.rows(i..i + 1)?[0]);
            let losses = run.iter().map(|&([_, j], sign)| sign * &gains[j]);
            least = losses.chain(least).min();
        }
        let bound = |loss: IBig| (&self.bound - loss.max(IBig::ZERO)) >> self.shift;
        Ok(least.map(|loss| self.problem.floor(bound(loss))))
    }

    fn positive_gains(&self, work: u64) -> Result<IBig> {
        let count = self.rows.count() as u128;
        let work_before = |i: usize| (u128::from(work) * (i as u128).pow(2) / count.pow(2)) as u64;
        let of_row = |(i, products): (usize, Vec<i128>)| -> Result<IBig> {
            self.meter.advance(work_before(i + 1) - work_before(i))?;
            let counts =
                |(j, gain): &(usize, IBig)| *gain > IBig::ZERO && !self.rows.held_apart([i, *j]);
            let gains = self.gains(i, &products).into_iter().enumerate();
            Ok(gains.filter(counts).map(|entry| entry.1).sum())
        };
        let of_band = |first: usize| -> Result<IBig> {
            let band = first..self.rows.count().min(first + ROWS_PER_TASK);
            band.clone().zip(self.factor.rows(band)?).map(of_row).sum()
        };
        let firsts = (0..self.rows.count())
            .into_par_iter()
            .step_by(ROWS_PER_TASK);
        firsts.with_max_len(1).map(of_band).sum()
    }

    /// 2·C_ij for j < i, given row i of the factor's products.
    fn gains(&self, i: usize, products: &[i128]) -> Vec<IBig> {
        let dual = self.cuts.row(i).into_iter().zip(products.iter().copied());
        let mut gains: Vec<IBig> = dual
            .map(|(cuts, factor)| cuts * &self.cut_gain + factor * &self.factor_gain)
            .collect();
        for (gain, entry) in gains
            .iter_mut()
            .zip(self.sizes.iter().flat_map(|sizes| sizes.row(i)))
        {
            *gain += entry * &self.size_gain;
        }
        for &(j, gain) in &self.sparse[i] {
            gains[j] += (gain * &self.problem.matrix.unit) << self.shift;
        }
        for own in self.terms.shares(i) {
            let c = &self.terms.coefficients[own.term];
            let [u_i, v_i] = [&own.u, &own.v].map(|entry| (c * entry) << self.shift);
            for (j, gain) in gains.iter_mut().enumerate() {
                if let Some(other) = self.terms.share(j, own.term) {
                    *gain += &u_i * &other.v + &v_i * &other.u;
                }
            }
        }
        gains
    }
}
