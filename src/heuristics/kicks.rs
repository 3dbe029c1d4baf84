//! Iterated local search: disturb one spot, let the nodes around it settle, and undo a loss.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::moves::{Communities, Queue};
use super::worker::Worker;
use crate::error::Result;
use crate::run::Random;
use crate::run::memory::try_collect;

/// The shares of kicks that scatter a patch and that split it off. The rest hand it to a
/// neighbour, which only a node on a border can do, so they need more tries.
const SCATTER_SHARE: f64 = 0.3;
const SPLIT_SHARE: f64 = 0.2;

/// Kicks the partition until `budget` work is spent, and returns the gain.
pub(super) fn kick_about(
    communities: &mut Communities,
    budget: u64,
    worker: &mut Worker,
) -> Result<f64> {
    let node_count = communities.level.node_count();
    let mut accepted = try_collect(communities.labels.iter().copied())?;
    let mut patch = Queue::empty(node_count)?;
    let mut waiting = Queue::empty(node_count)?;
    let mut moved = Queue::empty(node_count)?;
    let mut total = 0.0;
    let end = worker.work + budget;
    while worker.work < end && !worker.stopped() {
        let mut gain = kick(communities, &mut patch, &mut moved, worker);
        // The surroundings go first, or the kicked nodes would simply step back.
        for node in moved.iter() {
            communities.wake_neighbours(node, &mut waiting);
        }
        // Under a full cap, a node with no link to the patch may want to trade places with it.
        if communities.vacancy().is_none() {
            waiting.push(worker.random.random_range(0..node_count));
        }
        moved.iter().for_each(|node| waiting.push(node));
        gain += communities.settle(&mut waiting, worker, |node| moved.push(node));
        while let Some(node) = moved.pop() {
            if gain >= 0.0 {
                accepted[node] = communities.labels[node];
            } else {
                communities.relocate(node, accepted[node]);
            }
        }
        total += gain.max(0.0);
    }
    Ok(total)
}

/// Takes a connected patch of any size out of a community, and returns the change in value. So a
/// kick may shift a border, or split, merge or dissolve a community.
fn kick(
    communities: &mut Communities,
    patch: &mut Queue,
    moved: &mut Queue,
    worker: &mut Worker,
) -> f64 {
    let level = communities.level;
    let centre = worker.random.random_range(0..level.node_count());
    let home = communities.labels[centre];
    worker.work += 1;
    let target = choose_target(communities, centre, worker.random);
    if target == Some(home) {
        return 0.0;
    }
    // Each order of magnitude is equally likely, and the factor leaves a chance for the whole.
    let size = (2.0 * communities.size(home) as f64).powf(worker.random.random()) as usize;

    let mut gain = 0.0;
    patch.push(centre);
    for _ in 0..size {
        let Some(node) = patch.pop() else { break };
        let target = target.unwrap_or_else(|| communities.best_move(node, worker).target);
        if target == home {
            continue;
        }
        gain += communities.price(node, target);
        communities.relocate(node, target);
        moved.push(node);
        worker.work += 1 + level.neighbours(node).len() as u64;
        for &other in level.neighbours(node) {
            if communities.labels[other as usize] == home {
                patch.push(other as usize);
            }
        }
    }
    while patch.pop().is_some() {}
    gain
}

/// Where a patch goes. `None` scatters it, each node to its best other community.
fn choose_target(communities: &Communities, centre: usize, random: &mut Random) -> Option<u32> {
    let (level, labels) = (communities.level, &communities.labels);
    let kind: f64 = random.random();
    if kind < SCATTER_SHARE {
        None
    } else if kind < SCATTER_SHARE + SPLIT_SHARE {
        (communities.vacancy()).or_else(|| labels.choose(random).copied())
    } else {
        let neighbour = level.neighbours(centre).choose(random);
        Some(labels[neighbour.map_or(centre, |&other| other as usize)])
    }
}
