//! Many shortest-path trees at once, one in each vector lane, by sweeps of Bellman and Ford.
//!
//! It is the faster way where trees are shallow and cover much of the network.

use super::network::{Branch, Network, RADIUS};
use crate::error::Result;
use crate::linalg::vectorised;
use crate::run::Control;
use crate::run::memory::try_filled;

/// The trees that grow together. Their distances to one node fill a cache line.
pub(crate) const LANES: usize = 64;
/// What the lanes take if every tree holds every node.
pub(super) const BYTES_PER_NODE: usize = (LANES + 1) * (1 + size_of::<Branch>());
/// A lane holds a place among this many arcs, and one more value for none.
const ARCS_AT_ONCE: usize = u8::MAX as usize;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Distances([u8; LANES]);

const UNREACHED: Distances = Distances([RADIUS; LANES]);

pub(super) struct VectorTrees {
    distances: Vec<Distances>,
    /// The nodes whose distances have fallen since their arcs were last scanned.
    is_active: Vec<bool>,
    trees: Vec<Vec<Branch>>,
    sorted: Vec<Branch>,
}

impl VectorTrees {
    pub fn new(node_count: usize) -> Result<Self> {
        let mut trees = vec![Vec::new(); LANES];
        for tree in &mut trees {
            tree.try_reserve_exact(node_count)?;
        }
        Ok(Self {
            distances: try_filled(UNREACHED, node_count)?,
            is_active: try_filled(false, node_count)?,
            sorted: try_filled(Branch::default(), node_count)?,
            trees,
        })
    }

    /// Grows the trees of up to [`LANES`] roots. `false` if it was stopped.
    pub fn grow(
        &mut self,
        network: &Network,
        roots: impl Iterator<Item = u32>,
        control: Control,
    ) -> bool {
        self.distances.fill(UNREACHED);
        for (lane, root) in roots.enumerate() {
            self.distances[root as usize].0[lane] = 0;
            self.is_active[root as usize] = true;
        }
        let mut backward = false;
        while self.is_active.contains(&true) {
            if control.stopped() {
                return false;
            }
            vectorised(
                #[inline(always)]
                || self.sweep(network, backward),
            );
            backward = !backward;
        }
        self.trees.iter_mut().for_each(Vec::clear);
        vectorised(
            #[inline(always)]
            || self.find_parents(network),
        );
        true
    }

    #[inline(always)]
    fn sweep(&mut self, network: &Network, backward: bool) {
        let count = self.distances.len();
        let (distances, is_active) = (&mut self.distances[..count], &mut self.is_active[..count]);
        for place in 0..count {
            let node = if backward { count - 1 - place } else { place };
            if !std::mem::take(&mut is_active[node]) {
                continue;
            }
            let (own, arcs) = (distances[node].0, network.arcs(node));
            for (&head, &length) in network.heads[arcs.clone()]
                .iter()
                .zip(&network.lengths[arcs])
            {
                let old = distances[head as usize].0;
                let (mut new, mut fell) = (old, false);
                for lane in 0..LANES {
                    let through = own[lane].saturating_add(length);
                    new[lane] = old[lane].min(through);
                    fell |= through < old[lane];
                }
                distances[head as usize].0 = new;
                is_active[head as usize] |= fell;
            }
        }
    }

    #[inline(always)]
    fn find_parents(&mut self, network: &Network) {
        for (node, Distances(own)) in self.distances.iter().enumerate() {
            if own
                .iter()
                .fold(RADIUS, |least, &distance| least.min(distance))
                == RADIUS
            {
                continue;
            }
            let mut wanted = mask(own.map(|distance| (distance > 0) & (distance < RADIUS)));
            let mut arcs = network.arcs(node);
            while wanted != 0 {
                let part = arcs.start..arcs.end.min(arcs.start + ARCS_AT_ONCE);
                arcs.start = part.end;
                let (heads, links) = (&network.heads[part.clone()], &network.links[part.clone()]);
                let mut first = [u8::MAX; LANES];
                for (place, (&head, &length)) in
                    heads.iter().zip(&network.lengths[part]).enumerate()
                {
                    let other = self.distances[head as usize].0;
                    for lane in 0..LANES {
                        let is_slack = other[lane].saturating_add(length) != own[lane];
                        first[lane] =
                            first[lane].min(place as u8 | u8::from(is_slack).wrapping_neg());
                    }
                }
                let mut found = wanted & mask(first.map(|place| place < u8::MAX));
                wanted &= !found;
                while found != 0 {
                    let lane = found.trailing_zeros() as usize;
                    found &= found - 1;
                    self.trees[lane].push(Branch {
                        node: node as u32,
                        parent: heads[first[lane] as usize],
                        link: links[first[lane] as usize],
                        distance: own[lane],
                    });
                }
            }
        }
    }

    /// The tree in one lane, with parents before their children.
    pub fn tree(&mut self, lane: usize) -> &[Branch] {
        let tree = &mut self.trees[lane];
        let mut places = [0u32; RADIUS as usize];
        for branch in tree.iter() {
            places[branch.distance as usize] += 1;
        }
        let mut total = 0;
        for place in &mut places {
            total += std::mem::replace(place, total);
        }
        for branch in tree.iter() {
            let place = &mut places[branch.distance as usize];
            self.sorted[*place as usize] = *branch;
            *place += 1;
        }
        &self.sorted[..tree.len()]
    }
}

/// A bit for each lane. One product gathers the lowest bits of eight bytes.
#[inline(always)]
fn mask(flags: [bool; LANES]) -> u64 {
    let bytes = flags.map(u8::from);
    let mut mask = 0;
    for (place, &word) in bytes.as_chunks::<8>().0.iter().enumerate() {
        mask |= u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * place);
    }
    mask
}
