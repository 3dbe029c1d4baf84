//! Anchors, and partitions that differ little from the best one, as lists of moves.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::objective::{Form, NullModel, Sum, common};
use crate::run::memory::{try_collect, try_filled};

/// Up to this many communities, every two get a margin. Beyond it, only those with an edge between.
const MOST_COMMUNITIES_PAIRED: usize = 200;

/// A partition on the form, with what moves within it need.
pub(crate) struct Neighbourhood<'a> {
    form: &'a Form,
    labels: &'a [u32],
    count: usize,
    /// The null terms on the communities.
    totals: NullModel,
}

impl<'a> Neighbourhood<'a> {
    /// The labels are below `count`.
    pub fn new(form: &'a Form, labels: &'a [u32], count: usize) -> Result<Self> {
        Ok(Self {
            totals: form.null().contract(labels, count)?,
            form,
            labels,
            count,
        })
    }

    /// The sum of B between a node and the other members of its own community, of each one that it
    /// has an edge to, and of one more.
    fn pulls(&self, node: usize) -> BTreeMap<u32, f64> {
        let own = self.labels[node];
        let next = (own + 1) % self.count as u32;
        let mut sums = BTreeMap::from([(own, Sum::default()), (next, Sum::default())]);
        for (other, value) in self.form.row(node) {
            sums.entry(self.labels[other]).or_default().add(value);
        }
        let pull = |(label, mut sum): (u32, Sum)| {
            let null = self.form.null();
            for (share, total) in common(null.shares(node), self.totals.shares(label as usize)) {
                sum.add(null.between(share, total));
            }
            if label == own {
                sum.add(-self.form.null_entry(node, node));
            }
            (label, sum.value())
        };
        sums.into_iter().map(pull).collect()
    }

    /// In each community, the first member whose pull is within `noise` of the strongest.
    pub fn anchors(&self, noise: f64) -> Result<Vec<u32>> {
        let mut anchors = try_filled((0, f64::NEG_INFINITY), self.count)?;
        for (node, &label) in self.labels.iter().enumerate() {
            let (pull, anchor) = (self.pulls(node)[&label], &mut anchors[label as usize]);
            if pull > anchor.1 + noise {
                *anchor = (node as u32, pull);
            }
        }
        try_collect(anchors.into_iter().map(|anchor| anchor.0))
    }

    /// The community that a node loses least by moving to, and that loss. `cap` is at least 2.
    pub fn cheapest_move(&self, node: usize, cap: usize) -> (u32, f64) {
        let mut pulls = self.pulls(node);
        let own = pulls.remove(&self.labels[node]).unwrap_or_default();
        let alone = (self.count < cap).then_some((self.count as u32, 0.0));
        let targets = pulls.into_iter().chain(alone);
        let best = targets.max_by(|a, b| a.1.total_cmp(&b.1));
        let (target, pull) = best.expect("a full cap of 2 or more leaves another community");
        (target, 2.0 * (own - pull))
    }

    /// Of the other communities that a node has an edge to, the one that it loses least by joining.
    pub fn second_best(&self, node: usize) -> Option<u32> {
        let (mut pulls, own) = (self.pulls(node), self.labels[node]);
        let next = (own + 1) % self.count as u32;
        if self
            .form
            .row(node)
            .all(|(other, _)| self.labels[other] != next)
        {
            pulls.remove(&next);
        }
        pulls.remove(&own);
        Some(pulls.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0)
    }

    pub fn pairs_all_communities(&self) -> bool {
        self.count <= MOST_COMMUNITIES_PAIRED
    }

    /// Pairs of communities, each with what joining them loses.
    pub fn joins(&self) -> Result<Vec<([usize; 2], f64)>> {
        let coarse = self.form.contract(self.labels, self.count)?;
        let loss = |(i, j, sparse): (usize, usize, f64)| {
            ([i, j], -2.0 * (sparse + coarse.null_entry(i, j)))
        };
        if !self.pairs_all_communities() {
            return try_collect(coarse.upper_entries().map(loss));
        }
        let sparse = |i, j| {
            coarse
                .row(i)
                .find(|entry| entry.0 == j)
                .map_or(0.0, |entry| entry.1)
        };
        let pairs = (0..self.count).flat_map(|i| (i + 1..self.count).map(move |j| (i, j)));
        try_collect(pairs.map(|(i, j)| loss((i, j, sparse(i, j)))))
    }
}

/// Few moves, each a node and its new community, that turn one partition into another.
pub(super) fn moves_between(from: &[u32], to: &[u32]) -> Result<Vec<[u32; 2]>> {
    let mut both = try_collect(to.iter().zip(from))?;
    both.sort_unstable();
    let mut overlaps = try_collect(both.chunk_by(|a, b| a == b))?;
    overlaps.sort_unstable_by_key(|nodes| (std::cmp::Reverse(nodes.len()), nodes[0]));
    // Each new community takes the label of the old one that it shares most with, or a free one.
    let (mut names, mut taken) = (try_filled(None, to.len())?, try_filled(false, to.len())?);
    for (&new, &old) in overlaps.iter().map(|nodes| nodes[0]) {
        if names[new as usize].is_none() && !std::mem::replace(&mut taken[old as usize], true) {
            names[new as usize] = Some(old);
        }
    }
    let mut free = (0..to.len() as u32).filter(|&label| !taken[label as usize]);
    let named = (0..).zip(to).filter_map(|(node, &new)| {
        let name = &mut names[new as usize];
        *name = name.or_else(|| free.next());
        Some([node, (*name)?])
    });
    try_collect(named.filter(|&[node, label]| from[node as usize] != label))
}

/// The partition after some moves. With none, the pair's communities are joined.
pub(super) fn moved(labels: &[u32], pair: [u32; 2], moves: &[[u32; 2]]) -> Result<Vec<u32>> {
    let [joining, joined] = pair.map(|node| labels[node as usize]);
    let joins = |label: u32| moves.is_empty() && label == joining;
    let mut labels = try_collect(
        labels
            .iter()
            .map(|&label| if joins(label) { joined } else { label }),
    )?;
    (moves.iter()).for_each(|&[node, label]| labels[node as usize] = label);
    Ok(labels)
}
