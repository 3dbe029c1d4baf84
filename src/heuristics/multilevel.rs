//! Move nodes, gather them into groups within their communities, and move the groups.
//!
//! The scheme is that of Traag, Waltman and van Eck's Leiden algorithm (2019), with a cap on the
//! number of communities and with more moves on the way back to the finest level.

use super::kicks::kick_about;
use super::level::Level;
use super::moves::{Communities, Queue};
use super::null_totals::NullTotals;
use super::worker::Worker;
use crate::error::Result;
use crate::labels::{coarsen, project, renumber, singletons};
use crate::run::memory::{try_collect, try_filled};

/// Groups at least double in size on most levels, so only contrived weights get this deep.
const MAX_DEPTH: usize = 32;
/// On graphs without structure cycles go on gaining for long, but very little.
const MAX_CYCLES: usize = 16;
/// By this many sweeps' worth of kicks a small level has given what it can.
const MAX_KICK_SWEEPS: u64 = 30;

/// Repeats the multilevel cycle while it gains.
pub(super) fn descend(
    level: &Level,
    cap: usize,
    labels: &mut [u32],
    worker: &mut Worker,
) -> Result<()> {
    for _ in 0..MAX_CYCLES {
        if cycle(level, cap, labels, 0, worker)? <= level.tolerance {
            break;
        }
    }
    Ok(())
}

/// Brings the labels within the cap, and improves them in one trip to the coarsest level and back,
/// with up to `kick_work` spent on kicks at each level. Returns the gain of that trip.
pub(super) fn cycle(
    level: &Level,
    cap: usize,
    labels: &mut [u32],
    kick_work: u64,
    worker: &mut Worker,
) -> Result<f64> {
    if renumber(labels)? > cap {
        // Communities that form freely merge better than the fragments of a poor start.
        cycle_from(0, level, usize::MAX, labels, 0, worker)?;
        merge_to_cap(level, cap, labels, worker)?;
    }
    cycle_from(0, level, cap, labels, kick_work, worker)
}

fn cycle_from(
    depth: usize,
    level: &Level,
    cap: usize,
    labels: &mut [u32],
    kick_work: u64,
    worker: &mut Worker,
) -> Result<f64> {
    let node_count = level.node_count();
    let gain = move_nodes(level, cap, labels, kick_work, worker)?;
    let community_count = renumber(labels)?;
    if community_count == node_count || depth == MAX_DEPTH || worker.stopped() {
        return Ok(gain);
    }

    let mut groups = gather(level, labels, worker)?;
    let mut group_count = renumber(&mut groups)?;
    if worker.stopped() {
        return Ok(gain);
    }
    if group_count == node_count {
        groups.copy_from_slice(labels);
        group_count = community_count;
    }
    let mut coarse_labels = coarsen(labels, &groups, group_count)?;
    let coarse = level.contract(&groups, group_count, &mut worker.tally)?;
    worker.work += level.size();
    let coarse_gain = cycle_from(
        depth + 1,
        &coarse,
        cap,
        &mut coarse_labels,
        kick_work,
        worker,
    )?;
    if coarse_gain <= level.tolerance {
        return Ok(gain);
    }
    labels.copy_from_slice(&project(&coarse_labels, &groups)?);
    Ok(gain + coarse_gain + move_nodes(level, cap, labels, 0, worker)?)
}

/// Lets all nodes settle, then kicks them about. Returns the gain.
fn move_nodes(
    level: &Level,
    cap: usize,
    labels: &mut [u32],
    kick_work: u64,
    worker: &mut Worker,
) -> Result<f64> {
    if worker.stopped() {
        return Ok(0.0);
    }
    let mut communities = Communities::new(level, cap, labels)?;
    let mut queue = Queue::full(level.node_count(), worker)?;
    let mut gain = communities.settle(&mut queue, worker, |_| ());
    if kick_work > 0 {
        let budget = kick_work.min(MAX_KICK_SWEEPS * level.size());
        gain += kick_about(&mut communities, budget, worker)?;
    }
    Ok(gain)
}

/// Splits each community into groups: a node that is still alone joins its best neighbour's.
fn gather(level: &Level, labels: &[u32], worker: &mut Worker) -> Result<Vec<u32>> {
    let node_count = level.node_count();
    let mut groups = singletons(node_count)?;
    let mut totals = NullTotals::of_singletons(&level.null)?;
    let mut joined = try_filled(false, node_count)?;
    for node in worker.random_order(node_count)? {
        let node = node as usize;
        if joined[node] {
            continue;
        }
        if worker.stopped() {
            break;
        }
        let inner = (level.row(node)).filter(|&(other, _)| labels[other] == labels[node]);
        (worker.tally).extend(inner.map(|(other, weight)| (groups[other], weight)));
        worker.work += 1 + level.neighbours(node).len() as u64;
        let pull = totals.pull(node);
        let mut best = (node, 0.0);
        for (group, links) in worker.tally.entries() {
            let affinity = links + totals.between(&pull, group);
            if affinity > best.1 {
                best = (group as usize, affinity);
            }
        }
        worker.tally.clear();
        if best.0 != node {
            groups[node] = best.0 as u32;
            totals.absorb(node, best.0 as u32);
            joined[best.0] = true;
        }
    }
    Ok(groups)
}

/// Merges communities, the cheapest first, until at most `cap` are left.
fn merge_to_cap(level: &Level, cap: usize, labels: &mut [u32], worker: &mut Worker) -> Result<()> {
    loop {
        let count = renumber(labels)?;
        if count <= cap {
            return Ok(());
        }
        if worker.stopped() {
            labels.iter_mut().for_each(|label| *label %= cap as u32);
            return Ok(());
        }
        let coarse = level.contract(labels, count, &mut worker.tally)?;
        worker.work += level.size();
        let mut merged = singletons(count)?;
        let mut communities = Communities::new(&coarse, cap, &mut merged)?;
        let price = |node| (-communities.best_move(node, worker).gain, node);
        let mut by_loss = try_collect((0..count).map(price))?;
        by_loss.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (_, node) in by_loss {
            if communities.count() > cap && communities.is_alone(node) && !worker.stopped() {
                let target = communities.best_move(node, worker).target;
                communities.relocate(node, target);
            }
        }
        for label in labels.iter_mut() {
            *label = merged[*label as usize];
        }
    }
}
