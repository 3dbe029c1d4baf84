//! The roles of Guimerà and Amaral (Nature 433, 2005), from each node's strength to each community.

use crate::error::Result;
use crate::objective::{Record, accurate_sum};
use crate::run::memory::{try_collect, try_filled};

/// A standard deviation below this share of the mean is rounding, and the strengths are equal.
const LEAST_SPREAD: f64 = 1e-12;

/// Only positive weights count, and a loop counts once.
pub(super) struct Strengths {
    inner: Vec<f64>,
    total: Vec<f64>,
    pub participation: Vec<f64>,
}

impl Strengths {
    /// The records are in rising order.
    pub fn new(records: Vec<Record>, labels: &[u32]) -> Result<Self> {
        // Only ratios matter, and these neither overflow nor underflow when they are squared.
        let unit = (records.iter()).fold(f64::MIN_POSITIVE, |most, record| most.max(record.1));
        let pairs = records.chunk_by(|a, b| a.0 == b.0);
        let pairs =
            pairs.map(|same| (same[0].0, accurate_sum(same.iter().map(|one| one.1 / unit))));
        let ends = pairs
            .filter(|pair| pair.1 > 0.0)
            .flat_map(|([i, j], weight)| {
                let both = [[i, j], [j, i]].into_iter().take(1 + usize::from(i != j));
                both.map(move |[node, other]| ([node, labels[other as usize]], weight))
            });
        let mut ends = try_collect(ends)?;
        ends.sort_unstable_by_key(|end| end.0);
        let zeros = || try_filled(0.0, labels.len());
        let (mut inner, mut total, mut participation) = (zeros()?, zeros()?, zeros()?);
        for own in ends.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let (node, sum) = (own[0].0[0] as usize, |ends: &[Record]| {
                accurate_sum(ends.iter().map(|end| end.1))
            });
            (total[node], participation[node]) = (sum(own), 1.0);
            for to_one in own.chunk_by(|a, b| a.0 == b.0) {
                participation[node] -= (sum(to_one) / total[node]).powi(2);
                if to_one[0].0[1] == labels[node] {
                    inner[node] = sum(to_one);
                }
            }
        }
        Ok(Self {
            inner,
            total,
            participation,
        })
    }

    /// It is 1 for a node with no strength, which nothing draws away.
    pub fn inner_share(&self, node: usize) -> f64 {
        (self.inner[node] / self.total[node]).min(1.0)
    }

    /// The conventions are the Brain Connectivity Toolbox's, and with `sides` those of R's bipartite.
    pub fn z_scores(&self, labels: &[u32], count: usize, sides: &[bool]) -> Result<Vec<f64>> {
        let group =
            |node: usize| 2 * labels[node] as usize + usize::from(sides.get(node) == Some(&true));
        let sum_by_group = |term: &dyn Fn(usize) -> f64| -> Result<Vec<f64>> {
            let mut sums = try_filled(0.0, 2 * count)?;
            (0..labels.len()).for_each(|node| sums[group(node)] += term(node));
            Ok(sums)
        };
        let (sizes, totals) = (
            sum_by_group(&|_| 1.0)?,
            sum_by_group(&|node| self.inner[node])?,
        );
        let mean = |node| totals[group(node)] / sizes[group(node)];
        let squares = sum_by_group(&|node| (self.inner[node] - mean(node)).powi(2))?;
        let lost_freedom = if sides.is_empty() { 0.0 } else { 1.0 };
        try_collect((0..labels.len()).map(|node| {
            let spread = (squares[group(node)] / (sizes[group(node)] - lost_freedom)).sqrt();
            match spread > LEAST_SPREAD * mean(node) {
                true => (self.inner[node] - mean(node)) / spread,
                false => 0.0,
            }
        }))
    }
}
