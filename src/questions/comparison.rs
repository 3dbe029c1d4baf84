//! What differs between two partitions: the communities that split or join, and the nodes that move.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::run::memory::try_collect;

/// The nodes that a community of one partition shares with a community of the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The community's label in the first partition.
    pub from: u32,
    /// The community's label in the second.
    pub to: u32,
    /// The number of nodes.
    pub size: usize,
    /// The first of them.
    pub first_node: u32,
}

/// What [`compare`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The overlaps that are the largest of one of their two communities, by rising labels.
    pub matches: Vec<Overlap>,
    /// For each community of the first partition that has several matches, those.
    pub splits: Vec<Vec<Overlap>>,
    /// For each community of the second partition that has several matches, those.
    pub joins: Vec<Vec<Overlap>>,
    /// The nodes that are in no match, in rising order.
    pub moved: Vec<u32>,
}

/// Tells how one partition becomes another. Both may have any labels.
///
/// # Errors
/// If they differ in length.
pub fn compare(from: &[u32], to: &[u32]) -> Result<Comparison> {
    if from.len() != to.len() {
        let (first, second) = (from.len(), to.len());
        let message = format!("partitions of {first} and {second} nodes cannot be compared");
        return Err(Error::invalid(message));
    }
    let mut nodes = try_collect((0..from.len()).map(|node| ([from[node], to[node]], node as u32)))?;
    nodes.sort_unstable();
    let overlaps = nodes.chunk_by(|a, b| a.0 == b.0).map(|shared| Overlap {
        from: shared[0].0[0],
        to: shared[0].0[1],
        size: shared.len(),
        first_node: shared[0].1,
    });
    let mut matches = try_collect(overlaps)?;
    let mut largest = [BTreeMap::new(), BTreeMap::new()];
    for &overlap in &matches {
        for (largest, label) in largest.iter_mut().zip([overlap.from, overlap.to]) {
            let best: &mut Overlap = largest.entry(label).or_insert(overlap);
            if (overlap.size, best.first_node) > (best.size, overlap.first_node) {
                *best = overlap;
            }
        }
    }
    matches.retain(|own| largest[0][&own.from] == *own || largest[1][&own.to] == *own);
    let is_moved = |&node: &u32| {
        let labels = (from[node as usize], to[node as usize]);
        (matches.binary_search_by_key(&labels, |own| (own.from, own.to))).is_err()
    };
    Ok(Comparison {
        moved: try_collect((0..from.len() as u32).filter(is_moved))?,
        splits: several(&matches, |overlap| overlap.from)?,
        joins: several(&matches, |overlap| overlap.to)?,
        matches,
    })
}

/// The groups of matches that share a label, each with its largest first.
fn several(matches: &[Overlap], label: fn(&Overlap) -> u32) -> Result<Vec<Vec<Overlap>>> {
    let mut sorted = try_collect(matches.iter().copied())?;
    sorted.sort_unstable_by_key(|own| (label(own), std::cmp::Reverse(own.size), own.first_node));
    let groups = sorted.chunk_by(|a, b| label(a) == label(b));
    try_collect(
        groups
            .filter(|group| group.len() > 1)
            .map(<[Overlap]>::to_vec),
    )
}
