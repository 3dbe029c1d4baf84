//! The null terms' vectors summed over each community, which price a move.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::error::Result;
use crate::objective::{NullModel, Share};
use crate::run::memory::try_filled;

/// A table of labels by terms is used while it has at most this many cells for each node and share.
const CELLS_PER_SHARE: usize = 2;

/// For each label and term, the sums of the left and the right entries of the label's nodes.
pub(super) struct NullTotals<'a> {
    null: &'a NullModel,
    term_count: usize,
    /// Empty if `map` holds the sums.
    table: Vec<[f64; 2]>,
    /// The sums of at least one node, each with its number of nodes.
    map: HashMap<usize, ([f64; 2], u32), BuildHasherDefault<CellHasher>>,
}

impl<'a> NullTotals<'a> {
    /// All are zero. Labels are below the number of nodes.
    pub fn new(null: &'a NullModel) -> Result<Self> {
        let term_count = null.coefficients().len();
        let cells = null.node_count().saturating_mul(term_count);
        let (mut table, mut map) = (Vec::new(), HashMap::default());
        if cells <= CELLS_PER_SHARE * (null.node_count() + null.share_count()) {
            table = try_filled([0.0; 2], cells)?;
        } else {
            // A map that is at most half full never allocates again.
            map.try_reserve(2 * null.share_count() + 2)?;
        }
        Ok(Self {
            null,
            term_count,
            table,
            map,
        })
    }

    /// Moves a node that is alone under its own number, which is not read again, to a label.
    #[inline]
    pub fn absorb(&mut self, node: usize, label: u32) {
        // Only the map has to stay within its room.
        if self.table.is_empty() {
            self.subtract(node, node as u32, true);
        }
        self.add(node, label);
    }

    /// With each node under its own number as its label.
    pub fn of_singletons(null: &'a NullModel) -> Result<Self> {
        let mut totals = Self::new(null)?;
        (0..null.node_count()).for_each(|node| totals.add(node, node as u32));
        Ok(totals)
    }

    #[inline]
    fn cell(&self, label: u32, share: &Share) -> usize {
        label as usize * self.term_count + share.term as usize
    }

    #[inline]
    fn get(&self, label: u32, share: &Share) -> [f64; 2] {
        let cell = self.cell(label, share);
        match self.table.get(cell) {
            Some(&sums) => sums,
            None => self.look_up(cell),
        }
    }

    #[inline(never)]
    fn look_up(&self, cell: usize) -> [f64; 2] {
        self.map.get(&cell).map_or([0.0; 2], |entry| entry.0)
    }

    #[inline]
    pub fn add(&mut self, node: usize, label: u32) {
        for share in self.null.shares(node) {
            let cell = self.cell(label, share);
            let sums = self.table.get_mut(cell).unwrap_or_else(|| {
                let (sums, count) = self.map.entry(cell).or_default();
                *count += 1;
                sums
            });
            *sums = [sums[0] + share.left, sums[1] + share.right];
        }
    }

    /// Takes a node out of its community. After the last one, no rounding error is left behind.
    #[inline]
    pub fn subtract(&mut self, node: usize, label: u32, is_last: bool) {
        for share in self.null.shares(node) {
            let cell = self.cell(label, share);
            let less = |sums: [f64; 2]| [sums[0] - share.left, sums[1] - share.right];
            if let Some(sums) = self.table.get_mut(cell) {
                *sums = if is_last { [0.0; 2] } else { less(*sums) };
            } else if let Some((sums, count @ 2..)) = self.map.get_mut(&cell) {
                (*sums, *count) = (less(*sums), *count - 1);
            } else {
                self.map.remove(&cell);
            }
        }
    }

    /// The node's side of its products with totals.
    #[inline]
    pub fn pull(&self, node: usize) -> Pull<'a> {
        Pull::new(self.null, node)
    }

    /// What the null terms put between a node and the members of a community.
    #[inline]
    pub fn between(&self, pull: &Pull, label: u32) -> f64 {
        pull.dot(|share| self.get(label, share))
    }

    /// Half of what the null terms add to the value if a node goes from one community to another.
    #[inline]
    pub fn of_move(&self, node: usize, home: u32, target: u32) -> f64 {
        self.pull(node).dot(|share| {
            let (to, from) = (self.get(target, share), self.get(home, share));
            [to[0] - from[0] + share.left, to[1] - from[1] + share.right]
        })
    }
}

/// A node's shares, ready to be multiplied with the totals of many communities.
pub(super) struct Pull<'a> {
    coefficients: &'a [f64],
    shares: &'a [Share],
    /// The first share's factors. Most nodes have no other.
    first: [f64; 2],
}

impl<'a> Pull<'a> {
    #[inline]
    pub fn new(null: &'a NullModel, node: usize) -> Self {
        let (coefficients, shares) = (null.coefficients(), null.shares(node));
        Self {
            first: (shares.first()).map_or([0.0; 2], |share| factors(coefficients, share)),
            coefficients,
            shares,
        }
    }

    /// What the null terms put on the node's diagonal.
    #[inline]
    pub fn on_itself(&self) -> f64 {
        self.dot(|share| [share.left, share.right])
    }

    /// The shares beyond the first, each of which is more work in a product.
    #[inline]
    pub fn further_shares(&self) -> u64 {
        self.shares.len().saturating_sub(1) as u64
    }

    #[inline(always)]
    fn dot(&self, other: impl Fn(&Share) -> [f64; 2]) -> f64 {
        let Some((first, further)) = self.shares.split_first() else {
            return 0.0;
        };
        let times = |a: [f64; 2], b: [f64; 2]| [a[0] * b[0], a[1] * b[1]];
        let mut sums = times(self.first, other(first));
        for share in further {
            let products = times(factors(self.coefficients, share), other(share));
            sums = [sums[0] + products[0], sums[1] + products[1]];
        }
        sums[0] + sums[1]
    }
}

/// What multiplies another node's left and right entry in the share's term.
#[inline]
fn factors(coefficients: &[f64], share: &Share) -> [f64; 2] {
    let half = 0.5 * coefficients[share.term as usize];
    [half * share.right, half * share.left]
}

/// Fibonacci hashing. The standard hasher would take longer than the rest of a move.
#[derive(Default)]
struct CellHasher(u64);

impl Hasher for CellHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, cell: usize) {
        let product = (self.0 ^ cell as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ (product >> 32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
