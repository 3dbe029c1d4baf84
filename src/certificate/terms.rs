//! The low-rank part of B, in whole numbers.

use dashu_int::IBig;

use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// A node's entries in the vectors of one term.
#[derive(Clone, Debug)]
pub(super) struct Share {
    pub term: usize,
    pub u: IBig,
    pub v: IBig,
}

/// Each term adds c·(uvᵀ + vuᵀ)/2 to B, where u and v are not negative.
#[derive(Debug)]
pub(super) struct Terms {
    /// Each term's c. The first ones are those of the layers' positive edges, in the layers' order.
    pub coefficients: Vec<IBig>,
    /// For each node, by rising term. A term that is missing has zeros there.
    shares: Vec<Vec<Share>>,
}

impl Terms {
    pub fn new(node_count: usize) -> Result<Self> {
        Ok(Self {
            coefficients: Vec::new(),
            shares: try_filled(Vec::new(), node_count)?,
        })
    }

    /// Adds a term, from (node, u, v).
    pub fn push(&mut self, c: IBig, members: Vec<(u32, IBig, IBig)>) -> Result<()> {
        let term = self.coefficients.len();
        self.coefficients.try_reserve(1)?;
        self.coefficients.push(c);
        let mut members = members.into_iter();
        members.try_for_each(|(node, u, v)| self.add(node as usize, &Share { term, u, v }))
    }

    pub fn shares(&self, node: usize) -> &[Share] {
        &self.shares[node]
    }

    pub fn share(&self, node: usize, term: usize) -> Option<&Share> {
        let place = self.place(node, term).ok()?;
        Some(&self.shares[node][place])
    }

    /// A node's u and v in a term.
    pub fn entries(&self, node: usize, term: usize) -> [&IBig; 2] {
        static ZERO: IBig = IBig::ZERO;
        (self.share(node, term)).map_or([&ZERO; 2], |share| [&share.u, &share.v])
    }

    fn place(&self, node: usize, term: usize) -> std::result::Result<usize, usize> {
        self.shares[node].binary_search_by_key(&term, |share| share.term)
    }

    pub fn add(&mut self, node: usize, share: &Share) -> Result<()> {
        let (place, shares) = (self.place(node, share.term), &mut self.shares[node]);
        match place {
            Ok(place) => {
                shares[place].u += &share.u;
                shares[place].v += &share.v;
            }
            Err(place) => {
                // Most nodes have one share, for which the usual growth would reserve four.
                shares.try_reserve_exact(usize::from(shares.is_empty()))?;
                shares.try_reserve(1)?;
                shares.insert(place, share.clone());
            }
        }
        Ok(())
    }

    /// Takes away a share that was added.
    pub fn subtract(&mut self, node: usize, share: &Share) {
        if let Ok(place) = self.place(node, share.term) {
            self.shares[node][place].u -= &share.u;
            self.shares[node][place].v -= &share.v;
        }
    }

    /// Adds `node`'s shares to `into`'s, and leaves it none.
    pub fn absorb(&mut self, node: usize, into: usize) -> Result<()> {
        let moved = std::mem::take(&mut self.shares[node]);
        moved.iter().try_for_each(|share| self.add(into, share))
    }

    /// What each term that holds both nodes adds to the gain 2·B_ij.
    pub fn gains(&self, i: usize, j: usize) -> impl Iterator<Item = IBig> {
        self.shares[i].iter().filter_map(move |a| {
            let b = self.share(j, a.term)?;
            Some(&self.coefficients[a.term] * (&a.u * &b.v + &a.v * &b.u))
        })
    }

    /// What the terms whose c is `counted` add to the trace of B.
    pub fn trace(&self, counted: impl Fn(&IBig) -> bool) -> IBig {
        let shares = self.shares.iter().flatten();
        let weighted = shares.map(|share| (&self.coefficients[share.term], share));
        (weighted.filter(|entry| counted(entry.0)))
            .map(|(c, share)| c * (&share.u * &share.v))
            .sum()
    }

    /// The sums of u and of v for each term. Merges do not change them.
    pub fn totals(&self) -> Result<Vec<[IBig; 2]>> {
        let mut totals = try_filled([IBig::ZERO; 2], self.coefficients.len())?;
        for share in self.shares.iter().flatten() {
            totals[share.term][0] += &share.u;
            totals[share.term][1] += &share.v;
        }
        Ok(totals)
    }

    /// The terms on `count` groups, from (node, group) pairs. Those that hold none of the nodes are
    /// left out, and the others numbered anew.
    pub fn grouped(
        &self,
        members: impl Iterator<Item = (usize, usize)>,
        count: usize,
    ) -> Result<Self> {
        let placed =
            members.flat_map(|(node, group)| self.shares[node].iter().map(move |s| (s, group)));
        let mut placed = try_collect(placed)?;
        placed.sort_unstable_by_key(|entry| entry.0.term);
        let mut grouped = Self::new(count)?;
        for run in placed.chunk_by(|a, b| a.0.term == b.0.term) {
            let members = (run.iter())
                .map(|(share, group)| (*group as u32, share.u.clone(), share.v.clone()));
            grouped.push(
                self.coefficients[run[0].0.term].clone(),
                try_collect(members)?,
            )?;
        }
        Ok(grouped)
    }

    /// The terms on the communities, with the same numbers. Labels are below the number of nodes.
    pub fn on_communities(&self, labels: &[u32]) -> Result<Self> {
        let mut sums = Self::new(labels.len())?;
        sums.coefficients = try_collect(self.coefficients.iter().cloned())?;
        for (shares, &label) in self.shares.iter().zip(labels) {
            (shares.iter()).try_for_each(|share| sums.add(label as usize, share))?;
        }
        Ok(sums)
    }
}
