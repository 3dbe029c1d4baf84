//! Simulated annealing, which finds much that greedy moves miss where a graph has little structure.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::moves::Communities;
use super::worker::Worker;

/// The first temperature, in units of one link's worth. Higher ones melt all communities.
const HEAT: std::ops::Range<f64> = 0.3..0.8;
/// The share of the first temperature that is lost by the end, when hardly a node moves.
const COOLING: f64 = 0.75;

/// Offers each node a random neighbour's community, `sweeps` times. The result may be worse.
pub(super) fn anneal(communities: &mut Communities, sweeps: u32, worker: &mut Worker) {
    let level = communities.level;
    let first = worker.random.random_range(HEAT) * 2.0 * level.mean_weight();
    for sweep in 0..sweeps {
        let temperature = first * (1.0 - COOLING * f64::from(sweep) / f64::from(sweeps));
        for node in 0..level.node_count() {
            worker.work += 1;
            if worker.stopped() {
                return;
            }
            let Some(&other) = level.neighbours(node).choose(worker.random) else {
                continue;
            };
            let target = communities.labels[other as usize];
            if target == communities.labels[node] {
                continue;
            }
            worker.work += level.neighbours(node).len() as u64;
            let gain = communities.price(node, target);
            if gain >= 0.0 || worker.random.random::<f64>() < (gain / temperature).exp() {
                communities.relocate(node, target);
            }
        }
    }
}
