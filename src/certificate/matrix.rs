//! The matrix B off its diagonal, in whole numbers, and the rules that work on all of it.

use std::collections::HashMap;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::format::Merge;
use super::terms::Terms;
use crate::error::Result;

/// From one node to another, with a weight.
pub(super) type Link<Weight> = (u32, u32, Weight);

/// The gains 2·B_ij of putting two nodes together: a sparse part plus any number of terms.
#[derive(Debug)]
pub(super) struct Matrix {
    /// 2·S_ij/`unit` for i ≠ j, in both nodes' rows.
    pub rows: Vec<HashMap<u32, IBig>>,
    /// A positive factor of the whole sparse part. With many layers it is a very long number.
    pub unit: IBig,
    pub terms: Terms,
}

impl Matrix {
    /// Adds `gain` units.
    pub fn add(&mut self, i: u32, j: u32, gain: &IBig) -> Result<()> {
        for (row, column) in [(i, j), (j, i)] {
            let row = &mut self.rows[row as usize];
            row.try_reserve(1)?;
            *row.entry(column).or_default() += gain;
        }
        Ok(())
    }

    /// The sparse part in its units, with each pair once.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &IBig)> {
        self.rows.iter().enumerate().flat_map(|(i, row)| {
            let entries = row.iter().map(move |(&j, gain)| (i, j as usize, gain));
            entries.filter(|&(i, j, _)| j < i)
        })
    }

    /// The gain of all pairs that share a label. Labels are below the number of nodes.
    pub fn gain_within(&self, labels: &[u32]) -> Result<IBig> {
        let inner = self.entries().filter(|&(i, j, _)| labels[i] == labels[j]);
        let sparse = inner.map(|entry| entry.2).sum::<IBig>() * &self.unit;
        Ok(
            sparse + self.terms.on_communities(labels)?.trace(|_| true)
                - self.terms.trace(|_| true),
        )
    }

    /// A bound on the gain of any pairs with different labels.
    pub fn bound_between(&self, labels: &[u32]) -> Result<IBig> {
        let mut total = self.attraction(labels)?;
        for (i, j, gain) in self.entries().filter(|&(i, j, _)| labels[i] != labels[j]) {
            let penalty: IBig = self
                .terms
                .gains(i, j)
                .filter(|gain| *gain < IBig::ZERO)
                .sum();
            total += (gain * &self.unit + penalty).max(IBig::ZERO);
        }
        Ok(total)
    }

    /// What the terms with c > 0 add over the pairs with different labels.
    pub fn attraction(&self, labels: &[u32]) -> Result<IBig> {
        let attracts = |c: &IBig| *c > IBig::ZERO;
        let terms = self.terms.coefficients.iter().zip(self.terms.totals()?);
        let all = terms
            .filter(|term| attracts(term.0))
            .map(|(c, [u, v])| c * u * v);
        Ok(all.sum::<IBig>() - self.terms.on_communities(labels)?.trace(attracts))
    }

    pub fn gain(&self, i: u32, j: u32) -> IBig {
        self.sparse_gain(i, j) + self.terms.gains(i as usize, j as usize).sum::<IBig>()
    }

    pub fn sparse_gain(&self, i: u32, j: u32) -> IBig {
        self.units(i, j) * &self.unit
    }

    fn units(&self, i: u32, j: u32) -> &IBig {
        static ZERO: IBig = IBig::ZERO;
        self.rows[i as usize].get(&j).unwrap_or(&ZERO)
    }

    /// Whether α times the gain of moving i to j's community, plus β times that of the reverse
    /// move, is never negative. A row whose weight is 0 is not scanned.
    pub fn is_safe(&self, merge: &Merge, totals: &[[IBig; 2]]) -> bool {
        let (i, j) = (merge.node, merge.into);
        let [alpha, beta] = merge.weights.map(IBig::from);
        let row = |node: u32, weight: &IBig| {
            let row = (!weight.is_zero()).then(|| self.rows[node as usize].keys());
            row.into_iter().flatten().filter(|&&k| k != i && k != j)
        };
        let unseen = |k: &&u32| alpha.is_zero() || !self.rows[i as usize].contains_key(k);
        let mut risk: IBig = row(i, &alpha)
            .chain(row(j, &beta).filter(unseen))
            .map(|&k| (&alpha * self.units(i, k) - &beta * self.units(j, k)).abs())
            .sum();
        risk *= &self.unit;
        let (terms, ends) = (&self.terms, [i as usize, j as usize]);
        let only_in_j =
            (terms.shares(ends[1]).iter()).filter(|of_j| terms.share(ends[0], of_j.term).is_none());
        for term in terms
            .shares(ends[0])
            .iter()
            .chain(only_in_j)
            .map(|share| share.term)
        {
            let [of_i, of_j] = ends.map(|node| terms.entries(node, term));
            for (x, y) in [(0, 1), (1, 0)] {
                let difference = &alpha * of_i[x] - &beta * of_j[x];
                let others = &totals[term][y] - of_i[y] - of_j[y];
                risk += (&terms.coefficients[term] * difference).abs() * others;
            }
        }
        (alpha + beta) * self.gain(i, j) >= risk
    }

    /// Adds `node`'s row and column to `into`'s, and leaves its own empty.
    pub fn absorb(&mut self, node: u32, into: u32) -> Result<()> {
        for (other, gain) in std::mem::take(&mut self.rows[node as usize]) {
            self.rows[other as usize].remove(&node);
            if other != into {
                self.add(into, other, &gain)?;
            }
        }
        self.terms.absorb(node as usize, into as usize)
    }
}
