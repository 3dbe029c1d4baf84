//! The links' lengths, which grow under more flow than a link can carry, and shrink under less.

use rayon::prelude::*;

use super::network::RADIUS;
use crate::error::Result;
use crate::run::memory::try_collect;

/// The greatest length, and the load of a full link.
pub(crate) const LENGTH_ONE: i64 = 1 << LENGTH_BITS;
const LENGTH_BITS: u32 = 24;
/// The 1 of a step and of a momentum.
pub(crate) const FRACTION_ONE: i64 = 1 << FRACTION_BITS;
const FRACTION_BITS: u32 = 16;
/// A load is a flow times a rate, less this many bits.
pub(crate) const RATE_BITS: u32 = 52;
/// No load counts as higher than this.
const HIGHEST_LOAD: u128 = 1 << 40;
/// Fewer links than this are not worth handing to another thread.
const LINKS_PER_TASK: usize = 1 << 14;

#[derive(Clone, Copy)]
struct Link {
    length: i32,
    /// The length at the end of the pass before the last.
    earlier: i32,
    /// The flow of this pass that the length has followed.
    flow: u64,
}

pub(super) struct Lengths {
    links: Vec<Link>,
    /// The same lengths as trees see them, from 1 to [`RADIUS`].
    pub coarse: Vec<u8>,
}

impl Lengths {
    pub fn new(lengths: &[u32]) -> Result<Self> {
        let lengths = lengths.iter().map(|&length| clamped(length.into()));
        let link = |length| Link {
            length,
            earlier: length,
            flow: 0,
        };
        Ok(Self {
            links: try_collect(lengths.clone().map(link))?,
            coarse: try_collect(lengths.map(coarse))?,
        })
    }

    /// Repeats a share of the last pass's change.
    pub fn begin_pass(&mut self, momentum: u16) {
        for (link, seen) in self.links.iter_mut().zip(&mut self.coarse) {
            let change = i64::from(link.length - link.earlier);
            (link.earlier, link.flow) = (link.length, 0);
            link.shift(change, momentum);
            *seen = coarse(link.length);
        }
    }

    /// `flows` add up to all the flow of this pass, and `share` is the batch's fair load.
    pub fn follow(&mut self, flows: &[&[u64]], rates: &[u64], share: i64, step: u16) {
        let links = self.links.par_chunks_mut(LINKS_PER_TASK);
        let tasks = links.zip(self.coarse.par_chunks_mut(LINKS_PER_TASK));
        tasks.enumerate().for_each(|(task, (links, seen))| {
            let numbers = task * LINKS_PER_TASK..;
            for ((link, seen), number) in links.iter_mut().zip(seen).zip(numbers) {
                let flow: u64 = flows.iter().map(|flows| flows[number]).sum();
                let added = flow - std::mem::replace(&mut link.flow, flow);
                let load = (u128::from(added) * u128::from(rates[number])) >> RATE_BITS;
                link.shift(load.min(HIGHEST_LOAD) as i64 - share, step);
                *seen = coarse(link.length);
            }
        });
    }
}

impl Link {
    fn shift(&mut self, change: i64, fraction: u16) {
        let change = (change * i64::from(fraction)) >> FRACTION_BITS;
        self.length = clamped(i64::from(self.length) + change);
    }
}

fn clamped(length: i64) -> i32 {
    length.clamp(0, LENGTH_ONE) as i32
}

fn coarse(length: i32) -> u8 {
    1 + ((i64::from(RADIUS - 1) * i64::from(length)) >> LENGTH_BITS) as u8
}
