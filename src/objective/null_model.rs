//! The low-rank part of B: any number of null terms, each on its own nodes.

use std::ops::AddAssign;

use super::sum::{Sum, accurate_sum};
use crate::error::Result;
use crate::labels::Members;
use crate::run::memory::{try_collect, try_filled};

/// Adds `coefficient` · (left · rightᵀ + right · leftᵀ)/2 to B. The vectors are not negative, and
/// are stored only at the term's members.
#[derive(Clone, Debug)]
pub(crate) struct NullTerm {
    pub coefficient: f64,
    /// The term couples a node's states, and so does not grow with the resolution.
    pub couples: bool,
    members: Vec<(u32, f64, f64)>,
}

impl NullTerm {
    /// From (node, left, right), by rising node. A node with two zeros is no member.
    pub fn new(coefficient: f64, entries: impl Iterator<Item = (u32, f64, f64)>) -> Result<Self> {
        Ok(Self {
            coefficient,
            couples: false,
            members: try_collect(entries.filter(|entry| entry.1 + entry.2 != 0.0))?,
        })
    }

    /// The term that has `coefficient` between any two of these states, which must be in rising order.
    pub(super) fn coupling(coefficient: f64, states: &[u32]) -> Result<Self> {
        Ok(Self {
            couples: true,
            ..Self::new(coefficient, states.iter().map(|&state| (state, 1.0, 1.0)))?
        })
    }

    /// The same term with other members.
    fn with(&self, members: Vec<(u32, f64, f64)>) -> Self {
        Self { members, ..*self }
    }

    /// Each member as (node, left, right), by rising node.
    pub fn members(&self) -> impl ExactSizeIterator<Item = (usize, f64, f64)> + Clone + '_ {
        (self.members.iter()).map(|&(node, left, right)| (node as usize, left, right))
    }

    /// The sums of the left and of the right vector.
    pub fn totals(&self) -> [f64; 2] {
        [
            accurate_sum(self.members().map(|member| member.1)),
            accurate_sum(self.members().map(|member| member.2)),
        ]
    }

    /// The summed sizes of the term's entries.
    pub fn mass(&self) -> f64 {
        let [left, right] = self.totals();
        self.coefficient.abs() * left * right
    }

    /// Adds what the term gives to the communities of a partition from `first` on. `sums` has zeros
    /// for each of them, before and after.
    pub(super) fn add_value(
        &self,
        labels: &[u32],
        first: usize,
        sums: &mut [[Sum; 2]],
        total: &mut Sum,
    ) {
        let place = |node: usize| (labels[node] as usize).wrapping_sub(first);
        for (node, left, right) in self.members() {
            if let Some(sums) = sums.get_mut(place(node)) {
                sums[0].add(left);
                sums[1].add(right);
            }
        }
        for (node, ..) in self.members() {
            if let Some(sums) = sums.get_mut(place(node)) {
                let [left, right] = std::mem::take(sums).map(f64::from);
                total.add(self.coefficient * (left * right));
            }
        }
    }
}

/// A node's entries in one null term.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Share {
    pub term: u32,
    pub left: f64,
    pub right: f64,
}

/// The null terms, looked up by node.
#[derive(Clone, Debug)]
pub(crate) struct NullModel {
    coefficients: Vec<f64>,
    /// Where each node's shares start; empty if every node has exactly one, as most graphs' do.
    offsets: Vec<usize>,
    shares: Vec<Share>,
}

impl NullModel {
    fn from_parts(coefficients: Vec<f64>, mut offsets: Vec<usize>, shares: Vec<Share>) -> Self {
        if offsets
            .iter()
            .enumerate()
            .all(|(node, &start)| start == node)
        {
            offsets = Vec::new();
        }
        Self {
            coefficients,
            offsets,
            shares,
        }
    }

    pub fn new(node_count: usize, terms: &[NullTerm]) -> Result<Self> {
        let mut offsets = try_filled(0, node_count + 1)?;
        (terms.iter().flat_map(NullTerm::members)).for_each(|member| offsets[member.0] += 1);
        for node in 0..node_count {
            offsets[node + 1] += offsets[node];
        }
        let mut shares = try_filled(Share::default(), offsets[node_count])?;
        for (term, members) in terms.iter().map(NullTerm::members).enumerate().rev() {
            for (node, left, right) in members {
                offsets[node] -= 1;
                let term = term as u32;
                shares[offsets[node]] = Share { term, left, right };
            }
        }
        let coefficients = try_collect(terms.iter().map(|term| term.coefficient))?;
        Ok(Self::from_parts(coefficients, offsets, shares))
    }

    pub fn node_count(&self) -> usize {
        (self.offsets.len().checked_sub(1)).unwrap_or(self.shares.len())
    }

    /// The number of members, over all terms.
    pub fn share_count(&self) -> usize {
        self.shares.len()
    }

    /// Each term's coefficient.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// A node's entries in the terms that it is a member of, by rising term.
    #[inline]
    pub fn shares(&self, node: usize) -> &[Share] {
        match self.offsets.is_empty() {
            true => std::slice::from_ref(&self.shares[node]),
            false => &self.shares[self.offsets[node]..self.offsets[node + 1]],
        }
    }

    /// What a term adds to B between two of its members.
    #[inline]
    pub fn between(&self, a: &Share, b: &Share) -> f64 {
        0.5 * self.coefficients[a.term as usize] * (a.left * b.right + a.right * b.left)
    }

    /// What each term that holds both nodes adds to B at (i, j).
    pub fn parts(&self, i: usize, j: usize) -> impl Iterator<Item = f64> + '_ {
        common(self.shares(i), self.shares(j)).map(|(a, b)| self.between(a, b))
    }

    /// What all terms add to B at (i, j).
    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> f64 {
        match (self.shares(i), self.shares(j)) {
            ([a], [b]) if a.term == b.term => self.between(a, b),
            _ => accurate_sum(self.parts(i, j)),
        }
    }

    /// The same terms on groups of nodes.
    pub fn contract(&self, groups: &[u32], group_count: usize) -> Result<Self> {
        self.contract_with::<Sum>(groups, group_count)
    }

    /// As [`NullModel::contract`], with each sum taken in a `Total`.
    pub fn contract_with<Total>(&self, groups: &[u32], group_count: usize) -> Result<Self>
    where
        Total: Copy + Default + AddAssign<f64> + Into<f64>,
    {
        let coefficients = try_collect(self.coefficients.iter().copied())?;
        if self.offsets.is_empty() && coefficients.len() == 1 {
            let mut sums = try_filled([Total::default(); 2], group_count)?;
            for (share, &group) in self.shares.iter().zip(groups) {
                sums[group as usize][0] += share.left;
                sums[group as usize][1] += share.right;
            }
            let shares = sums.into_iter().map(|[left, right]| Share {
                term: 0,
                left: left.into(),
                right: right.into(),
            });
            return Ok(Self::from_parts(
                coefficients,
                Vec::new(),
                try_collect(shares)?,
            ));
        }
        let members = Members::new(groups, group_count)?;
        let mut sums = try_filled(None::<[Total; 2]>, self.coefficients.len())?;
        let (mut offsets, mut shares) = (try_filled(0, group_count + 1)?, Vec::new());
        shares.try_reserve_exact(
            self.shares
                .len()
                .min(group_count.saturating_mul(sums.len())),
        )?;
        for group in 0..group_count {
            let nodes = members.of(group).iter();
            for share in nodes.flat_map(|&node| self.shares(node as usize)) {
                let [left, right] = sums[share.term as usize].get_or_insert_with(|| {
                    shares.push(*share);
                    Default::default()
                });
                *left += share.left;
                *right += share.right;
            }
            let own = &mut shares[offsets[group]..];
            own.sort_unstable_by_key(|share| share.term);
            for share in own {
                let sum = sums[share.term as usize].take().unwrap_or_default();
                [share.left, share.right] = sum.map(Into::into);
            }
            offsets[group + 1] = shares.len();
        }
        Ok(Self::from_parts(coefficients, offsets, shares))
    }

    /// `terms`, of which this is a contraction, on its nodes.
    pub(super) fn by_term(&self, terms: &[NullTerm]) -> Result<Vec<NullTerm>> {
        let mut terms = try_collect(terms.iter().map(|term| term.with(Vec::new())))?;
        for node in 0..self.node_count() {
            for share in self.shares(node) {
                let members = &mut terms[share.term as usize].members;
                members.try_reserve(1)?;
                members.push((node as u32, share.left, share.right));
            }
        }
        Ok(terms)
    }

    /// Those of its `terms` that hold any of `nodes`, on those alone, numbered by their position.
    pub(super) fn terms_on(&self, terms: &[NullTerm], nodes: &[u32]) -> Result<Vec<NullTerm>> {
        let placed = (0u32..).zip(nodes).flat_map(|(position, &node)| {
            (self.shares(node as usize).iter()).map(move |share| (share, position))
        });
        let mut placed = try_collect(placed)?;
        placed.sort_unstable_by_key(|(share, position)| (share.term, *position));
        let runs = placed.chunk_by(|a, b| a.0.term == b.0.term);
        runs.map(|run| {
            let members = (run.iter()).map(|&(share, node)| (node, share.left, share.right));
            Ok(terms[run[0].0.term as usize].with(try_collect(members)?))
        })
        .collect()
    }
}

/// The shares of two nodes in each term that holds both. The first node's are all read.
pub(crate) fn common<'a>(
    first: &'a [Share],
    second: &'a [Share],
) -> impl Iterator<Item = (&'a Share, &'a Share)> {
    first.iter().filter_map(move |a| {
        let place = second.binary_search_by_key(&a.term, |b| b.term).ok()?;
        Some((a, &second[place]))
    })
}
