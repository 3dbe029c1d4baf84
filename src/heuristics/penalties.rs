//! Constraints as the search sees them: penalties on the communities that break them.
//!
//! At full strength one breach costs more than any partition can gain, so a descent never leaves
//! the partitions that meet the constraints. Pairs that are apart need only a negative link.

use crate::error::Result;
use crate::objective::Limits;
use crate::run::memory::{try_collect, try_filled};

/// What a node or a community holds.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    size: u32,
    fixed: u32,
}

impl Load {
    pub fn plus(self, other: Self) -> Self {
        Self {
            size: self.size + other.size,
            fixed: self.fixed + other.fixed,
        }
    }

    pub fn minus(self, other: Self) -> Self {
        Self {
            size: self.size - other.size,
            fixed: self.fixed - other.fixed,
        }
    }
}

pub(super) struct Penalties {
    pub loads: Vec<Load>,
    least_size: u32,
    most_size: u32,
    /// What a breach costs at full strength.
    pub full: f64,
    /// What each node costs that a community has too many or too few.
    pub per_node: f64,
}

impl Penalties {
    /// `None` if there are only pairs.
    pub fn new(limits: &Limits, full: f64) -> Result<Option<Self>> {
        if limits.communities.is_none() && !limits.fixed.contains(&true) {
            return Ok(None);
        }
        let load = |(&size, &fixed): (&u32, &bool)| Load {
            size,
            fixed: fixed.into(),
        };
        Ok(Some(Self {
            loads: try_collect(limits.sizes.iter().zip(&limits.fixed).map(load))?,
            least_size: limits.communities.map_or(0, |sizes| sizes.least),
            most_size: limits.communities.map_or(u32::MAX, |sizes| sizes.most),
            per_node: full,
            full,
        }))
    }

    pub fn limit_sizes(&self) -> bool {
        self.most_size < u32::MAX
    }

    /// The nodes that must leave a community, or join it, before its size is allowed.
    pub fn misfits(&self, load: Load) -> u32 {
        let lacking = self.least_size.saturating_sub(load.size);
        lacking.min(load.size) + load.size.saturating_sub(self.most_size)
    }

    /// Whether a new community may be no way out of a breach.
    pub fn have_least_size(&self) -> bool {
        self.least_size > 1
    }

    pub fn of(&self, load: Load) -> f64 {
        self.per_node * f64::from(self.misfits(load))
            + self.full * f64::from(load.fixed.saturating_sub(1))
    }

    /// What it adds to a community's penalty if the node joins it.
    pub fn of_joining(&self, node: usize, community: Load) -> f64 {
        self.of(community.plus(self.loads[node])) - self.of(community)
    }

    /// The same penalties, with each group as one node.
    pub fn contract(&self, groups: &[u32], group_count: usize) -> Result<Self> {
        let mut loads = try_filled(Load::default(), group_count)?;
        for (&group, &load) in groups.iter().zip(&self.loads) {
            loads[group as usize] = loads[group as usize].plus(load);
        }
        Ok(Self { loads, ..*self })
    }
}
