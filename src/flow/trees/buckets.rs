//! One shortest-path tree at a time, by Dial's buckets.
//!
//! It is the faster way where trees are deep, or cover little of the network.

use super::network::{Branch, Network, RADIUS};
use crate::error::Result;
use crate::run::memory::try_filled;

const NONE: u32 = u32::MAX;

pub(super) struct Buckets {
    distances: Vec<u8>,
    /// The latest entry at each distance, and a bit for each distance that has one.
    latest: Vec<u32>,
    is_used: [u64; (RADIUS as usize).div_ceil(64)],
    /// A node, and the entry before it in its bucket.
    entries: Vec<[u32; 2]>,
    tree: Vec<Branch>,
}

impl Buckets {
    pub fn new(node_count: usize) -> Result<Self> {
        let mut tree = Vec::new();
        tree.try_reserve_exact(node_count)?;
        Ok(Self {
            distances: try_filled(RADIUS, node_count)?,
            latest: try_filled(NONE, RADIUS as usize)?,
            is_used: [0; _],
            entries: Vec::new(),
            tree,
        })
    }

    /// The nodes within the radius of the nearest root, with parents before their children.
    pub fn grow(&mut self, network: &Network, roots: &[u32]) -> Result<&[Branch]> {
        self.entries.clear();
        self.entries
            .try_reserve(network.heads.len() + roots.len())?;
        self.tree.clear();
        roots.iter().for_each(|&root| self.enter(root, 0));
        for word in 0..self.is_used.len() {
            while self.is_used[word] != 0 {
                let distance = 64 * word + self.is_used[word].trailing_zeros() as usize;
                self.is_used[word] &= self.is_used[word] - 1;
                let mut entry = std::mem::replace(&mut self.latest[distance], NONE);
                while entry != NONE {
                    let [node, earlier] = self.entries[entry as usize];
                    entry = earlier;
                    if self.distances[node as usize] == distance as u8 {
                        self.scan(network, node, distance as u8);
                    }
                }
            }
        }
        for &[node, _] in &self.entries {
            self.distances[node as usize] = RADIUS;
        }
        Ok(&self.tree)
    }

    #[inline(always)]
    fn enter(&mut self, node: u32, distance: u8) {
        self.distances[node as usize] = distance;
        let bucket = distance as usize;
        let earlier = std::mem::replace(&mut self.latest[bucket], self.entries.len() as u32);
        self.entries.push([node, earlier]);
        self.is_used[bucket / 64] |= 1 << (bucket % 64);
    }

    #[inline(always)]
    fn scan(&mut self, network: &Network, node: u32, distance: u8) {
        let arcs = network.arcs(node as usize);
        let row = network.heads[arcs.clone()]
            .iter()
            .zip(&network.lengths[arcs.clone()]);
        let mut first = 0;
        for (place, (&head, &length)) in row.enumerate().rev() {
            let other = self.distances[head as usize];
            first = std::hint::select_unpredictable(
                other.saturating_add(length) == distance,
                place,
                first,
            );
            if distance.saturating_add(length) < other {
                self.enter(head, distance + length);
            }
        }
        if distance > 0 {
            self.tree.push(Branch {
                node,
                parent: network.heads[arcs.start + first],
                link: network.links[arcs.start + first],
                distance,
            });
        }
    }
}
