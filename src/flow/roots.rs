//! The trees of a pass: their roots, their other senders, and their order.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::trees::Router;
use crate::error::Result;
use crate::run::Random;
use crate::run::memory::{try_collect, try_filled};

/// A node that sends more than this many times the mean is the root of several trees, since one
/// heavy tree would throw the lengths off.
const HEAVIEST_TREE: f64 = 2.0;

/// The senders and the sizes of [`super::Pass`].
pub(super) type Trees = (Vec<u32>, Vec<u32>);

/// A tree or more for every node that sends.
pub(super) fn from_every_node(supplies: &[f64], random: &mut Random) -> Result<Trees> {
    let mut roots = try_collect(every_root(supplies))?;
    roots.shuffle(random);
    Ok((roots, Vec::new()))
}

pub(super) fn every_root(supplies: &[f64]) -> impl Iterator<Item = u32> {
    let senders = supplies.iter().filter(|&&supply| supply > 0.0).count();
    let heaviest = HEAVIEST_TREE * supplies.iter().sum::<f64>() / senders as f64;
    let copies = move |(node, supply): (u32, &f64)| {
        std::iter::repeat_n(node, (supply / heaviest).ceil() as usize)
    };
    (0..).zip(supplies).flat_map(copies)
}

/// About `count` roots, drawn by what they send. Every other node sends on its nearest root's tree.
pub(super) fn from_some_nodes(
    supplies: &[f64],
    count: usize,
    router: &mut Router,
    random: &mut Random,
) -> Result<Trees> {
    let per_supply = count as f64 / supplies.iter().sum::<f64>();
    let mut roots = Vec::new();
    roots.try_reserve(count + 2)?;
    // Each node's trees, as a range of `roots`.
    let mut trees = try_filled(0..0, supplies.len())?;
    // One draw spaces all roots evenly, and so gives each community its share.
    let mut due: f64 = random.random();
    for (node, supply) in supplies.iter().enumerate() {
        due += supply * per_supply;
        trees[node] = roots.len()..roots.len() + due as usize;
        roots.resize(trees[node].end, node as u32);
        due = due.fract();
    }
    let mut order = try_collect(0..roots.len() as u32)?;
    order.shuffle(random);
    let mut senders = try_collect(order.iter().copied().zip(roots.iter().copied()))?;
    senders.try_reserve(supplies.len())?;
    roots.dedup();
    for branch in router.forest(&roots)? {
        let nearest = trees[branch.parent as usize].clone();
        if supplies[branch.node as usize] > 0.0 {
            senders.push((order[random.random_range(nearest.clone())], branch.node));
        }
        trees[branch.node as usize] = nearest;
    }
    // The sort is stable, so each root stays first.
    senders.sort_by_key(|sender| sender.0);
    let sizes = senders
        .chunk_by(|a, b| a.0 == b.0)
        .map(|tree| tree.len() as u32);
    Ok((
        try_collect(senders.iter().map(|sender| sender.1))?,
        try_collect(sizes)?,
    ))
}
