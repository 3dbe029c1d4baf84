//! Good partitions that differ from each other, and when to start afresh.

use super::level::Level;
use crate::error::Result;
use crate::labels::renumber;
use crate::run::memory::try_filled;

/// A small population gives good results early. Each one after it is twice as large.
const FIRST_CAPACITY: usize = 6;
const MAX_CAPACITY: usize = 48;
/// A population has converged after this many children for each member without a new leader.
const PATIENCE: usize = 4;

pub(super) struct Member {
    pub labels: Vec<u32>,
    pub value: f64,
    /// A bit for each link, set if it runs between communities.
    cut: Vec<u64>,
}

impl Member {
    pub fn new(level: &Level, mut labels: Vec<u32>) -> Result<Self> {
        renumber(&mut labels)?;
        let value = level.value(&labels)?;
        let mut cut = try_filled(0, level.link_count().div_ceil(64))?;
        let mut place = 0;
        for (node, &label) in labels.iter().enumerate() {
            for &other in level.neighbours(node) {
                cut[place / 64] |= u64::from(labels[other as usize] != label) << (place % 64);
                place += 1;
            }
        }
        Ok(Self { labels, value, cut })
    }

    fn distance(&self, other: &Self) -> usize {
        let words = self.cut.iter().zip(&other.cut);
        words.map(|(a, b)| (a ^ b).count_ones() as usize).sum()
    }
}

pub(super) struct Population {
    pub members: Vec<Member>,
    capacity: usize,
    /// Values that are this close count as equal.
    tolerance: f64,
    children_without_gain: usize,
}

impl Population {
    pub fn new(tolerance: f64) -> Self {
        Self {
            members: Vec::new(),
            capacity: FIRST_CAPACITY,
            tolerance,
            children_without_gain: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.members.len() >= self.capacity
    }

    pub fn has_converged(&self) -> bool {
        self.children_without_gain > PATIENCE * self.capacity
    }

    /// Whether this value is clearly above every member's.
    pub fn is_beaten_by(&self, value: f64) -> bool {
        let beaten = |member: &Member| value > member.value + self.tolerance;
        self.members.iter().all(beaten)
    }

    /// A child replaces the closest member that is no better, which keeps the others diverse.
    pub fn admit(&mut self, child: Member) {
        self.children_without_gain += 1;
        if !self.is_full() || self.is_beaten_by(child.value) {
            self.children_without_gain = 0;
        }
        if !self.is_full() {
            self.members.push(child);
            return;
        }
        let closest = (self.members.iter_mut())
            .filter(|member| member.value <= child.value + self.tolerance)
            .min_by_key(|member| member.distance(&child));
        if let Some(member) = closest {
            *member = child;
        }
    }

    pub fn start_afresh(&mut self) {
        self.members.clear();
        self.capacity = MAX_CAPACITY.min(2 * self.capacity);
        self.children_without_gain = 0;
    }
}
