//! A random walk on the simple graphs with given degrees.
//!
//! Each move is as likely as its reverse, and a refused move counts as a step. So the walk keeps
//! the uniform distribution, and looks the same backwards.

use std::collections::HashSet;

use rand::RngExt;

use crate::error::Result;
use crate::objective::Kind;
use crate::run::memory::try_collect;
use crate::run::{Control, Random};

/// The steps of a walk for each edge, and at the least. Fewer would cost power, but not validity.
const STEPS_PER_EDGE: usize = 20;
const LEAST_STEPS: usize = 500;
/// Swaps of two arcs cannot turn a directed triangle around, so this share of moves takes three.
const TRIPLE_SHARE: f64 = 0.25;
/// The steps between two looks at the clock.
const STEPS_PER_LOOK: usize = 4096;

/// The graph after a walk from these edges, which are oriented as the objective does, in rising
/// order. `None` if it was stopped.
pub(super) fn walk(
    edges: &[[u32; 2]],
    kind: Kind,
    random: &mut Random,
    control: Control,
) -> Result<Option<Vec<[u32; 2]>>> {
    let undirected = kind == Kind::Undirected;
    let mut edges = try_collect(edges.iter().copied())?;
    if edges.is_empty() {
        return Ok(Some(edges));
    }
    let mut present = HashSet::new();
    // With room to spare, removals never make the table grow.
    present.try_reserve(2 * edges.len() + 2)?;
    present.extend(edges.iter().copied());
    for step in 0..LEAST_STEPS.max(STEPS_PER_EDGE * edges.len()) {
        if step % STEPS_PER_LOOK == 0 && control.stopped() {
            return Ok(None);
        }
        let count = 2 + usize::from(kind == Kind::Directed && random.random_bool(TRIPLE_SHARE));
        let places = [(); 3].map(|()| random.random_range(0..edges.len() as u64) as usize);
        let mut old = places.map(|place| edges[place]);
        if undirected && random.random() {
            old[0].reverse();
        }
        // Each edge takes the target of the next.
        let new = [0, 1, 2].map(|k| match [old[k][0], old[(k + 1) % count][1]] {
            [i, j] if undirected && i > j => [j, i],
            edge => edge,
        });
        // An edge that was drawn twice gives a loop or itself, and so is refused too.
        let is_new = |edge: &[u32; 2]| edge[0] != edge[1] && !present.contains(edge);
        if new[..count].iter().all(is_new) {
            for (&place, &edge) in places.iter().zip(&new[..count]) {
                present.remove(&std::mem::replace(&mut edges[place], edge));
                present.insert(edge);
            }
        }
    }
    edges.sort_unstable();
    Ok(Some(edges))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use rand::SeedableRng;

    use super::*;
    use crate::options::Options;
    use crate::run::supervise;

    const NODES: u32 = 6;
    const DRAWS_PER_GRAPH: usize = 60;

    fn degrees(edges: &[[u32; 2]], kind: Kind) -> [[u32; NODES as usize]; 2] {
        let mut degrees = [[0; NODES as usize]; 2];
        for &[i, j] in edges {
            degrees[0][i as usize] += 1;
            degrees[usize::from(kind != Kind::Undirected)][j as usize] += 1;
        }
        degrees
    }

    fn subsets(pairs: &[[u32; 2]], size: usize) -> Vec<Vec<[u32; 2]>> {
        if size == 0 {
            return vec![Vec::new()];
        }
        let with_last = |last| {
            subsets(&pairs[..last], size - 1)
                .into_iter()
                .map(move |rest| [rest, vec![pairs[last]]].concat())
        };
        (0..pairs.len()).flat_map(with_last).collect()
    }

    /// Compares the walk's ends with all graphs of the same degrees, by Pearson's statistic.
    fn expect_uniform(edges: &[[u32; 2]], kind: Kind, graph_count: usize) {
        let pairs = (0..NODES).flat_map(|i| (0..NODES).map(move |j| [i, j]));
        let pairs: Vec<_> = pairs
            .filter(|&[i, j]| i < j || (i > j && kind == Kind::Directed))
            .collect();
        let mut all = subsets(&pairs, edges.len());
        all.retain(|other| degrees(other, kind) == degrees(edges, kind));
        assert_eq!(all.len(), graph_count);
        let mut counts: BTreeMap<_, _> = all.into_iter().map(|graph| (graph, 0.0)).collect();
        supervise(&Options::default(), None, |control| {
            let random = &mut Random::seed_from_u64(1);
            for _ in 0..DRAWS_PER_GRAPH * graph_count {
                let end = walk(edges, kind, random, control)?.unwrap();
                *counts.get_mut(&end).expect("it has the same degrees") += 1.0;
            }
            Ok(())
        })
        .unwrap();
        let (mean, freedom) = (DRAWS_PER_GRAPH as f64, graph_count as f64 - 1.0);
        let pearson: f64 = counts
            .values()
            .map(|count| (count - mean) * (count - mean) / mean)
            .sum();
        assert!(
            pearson < freedom + 4.0 * (2.0 * freedom).sqrt(),
            "{pearson}"
        );
    }

    #[test]
    fn undirected_graphs_are_drawn_uniformly() {
        // Sixty hexagons, and ten pairs of triangles.
        let hexagon = [[0, 1], [0, 5], [1, 2], [2, 3], [3, 4], [4, 5]];
        expect_uniform(&hexagon, Kind::Undirected, 70);
        let uneven = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [3, 5]];
        expect_uniform(&uneven, Kind::Undirected, 17);
    }

    #[test]
    fn directed_graphs_are_drawn_uniformly() {
        expect_uniform(&[[0, 1], [1, 2], [2, 0]], Kind::Directed, 2);
        // The derangements of five nodes.
        expect_uniform(
            &[[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]],
            Kind::Directed,
            44,
        );
    }

    #[test]
    fn bipartite_graphs_are_drawn_uniformly() {
        expect_uniform(
            &[[0, 3], [0, 4], [1, 3], [1, 5], [2, 4]],
            Kind::Bipartite,
            5,
        );
    }
}
