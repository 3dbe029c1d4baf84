//! Links with whole lengths, laid out for growing shortest-path trees.

use std::ops::Range;

use rayon::prelude::*;

use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// A tree holds the nodes that are closer than this to its root. It stands for the length 1.
pub(crate) const RADIUS: u8 = u8::MAX;
/// Fewer arcs than this are not worth handing to another thread.
const ARCS_PER_TASK: usize = 1 << 16;

/// Each link is two arcs. A node's arcs are in the order of their links.
pub(crate) struct Network {
    starts: Vec<u32>,
    pub(super) heads: Vec<u32>,
    pub(super) links: Vec<u32>,
    /// Of each arc, from 1 to [`RADIUS`].
    pub(super) lengths: Vec<u8>,
}

/// A node of a tree other than its root, with the first link that ends a shortest path to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Branch {
    pub node: u32,
    pub parent: u32,
    pub link: u32,
    pub distance: u8,
}

impl Network {
    /// There must be fewer than 2³¹ links, and their ends must be nodes.
    pub fn new(node_count: usize, ends: &[[u32; 2]]) -> Result<Self> {
        let mut starts = try_filled(0u32, node_count + 1)?;
        for &end in ends.as_flattened() {
            starts[end as usize + 1] += 1;
        }
        for node in 0..node_count {
            starts[node + 1] += starts[node];
        }
        let mut next = try_collect(starts.iter().copied())?;
        let mut heads = try_filled(0, 2 * ends.len())?;
        let mut links = try_filled(0, 2 * ends.len())?;
        for (link, &[a, b]) in (0..).zip(ends) {
            for (tail, head) in [(a, b), (b, a)] {
                let arc = &mut next[tail as usize];
                (heads[*arc as usize], links[*arc as usize]) = (head, link);
                *arc += 1;
            }
        }
        Ok(Self {
            lengths: try_filled(1, heads.len())?,
            starts,
            heads,
            links,
        })
    }

    #[inline(always)]
    pub(super) fn arcs(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// Takes a length for each link.
    pub fn set_lengths(&mut self, lengths: &[u8]) {
        let links = self.links.par_chunks(ARCS_PER_TASK);
        let tasks = self.lengths.par_chunks_mut(ARCS_PER_TASK).zip(links);
        tasks.for_each(|(of_arcs, links)| {
            for (length, &link) in of_arcs.iter_mut().zip(links) {
                *length = lengths[link as usize];
            }
        });
    }
}
