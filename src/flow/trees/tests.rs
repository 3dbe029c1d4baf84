//! Both ways of growing a tree, against the definition.

use rand::{RngExt, SeedableRng};

use super::buckets::Buckets;
use super::lanes::{LANES, VectorTrees};
use super::network::{Branch, Network, RADIUS};
use crate::options::Options;
use crate::run::{Random, supervise};

/// By repeated relaxation of all links.
fn defined_tree(node_count: usize, ends: &[[u32; 2]], lengths: &[u8], root: u32) -> Vec<Branch> {
    let arcs = || {
        let links = (0..).zip(ends).zip(lengths);
        links.flat_map(|((link, &[a, b]), &length)| {
            [(a, b), (b, a)].map(|(tail, head)| (link, tail, head, u32::from(length)))
        })
    };
    let mut distances = vec![u32::from(RADIUS); node_count];
    distances[root as usize] = 0;
    let mut earlier = Vec::new();
    while distances != earlier {
        earlier = distances.clone();
        for (_, tail, head, length) in arcs() {
            distances[head as usize] =
                distances[head as usize].min(earlier[tail as usize] + length);
        }
    }
    let branch = |node: u32| {
        let distance = distances[node as usize];
        let (link, parent, ..) = arcs()
            .find(|arc| arc.2 == node && distances[arc.1 as usize] + arc.3 == distance)
            .filter(|_| distance < RADIUS.into())?;
        Some(Branch {
            node,
            parent,
            link,
            distance: distance as u8,
        })
    };
    (0..node_count as u32).filter_map(branch).collect()
}

#[test]
fn lanes_and_buckets_grow_the_tree_of_the_definition() {
    supervise(&Options::default(), None, |control| {
        for seed in 0..24 {
            let random = &mut Random::seed_from_u64(seed);
            // The last node is a hub, whose row does not fit one lane.
            let count: u32 = [2, 9, 40, 300][seed as usize % 4];
            let mut ends: Vec<[u32; 2]> = (0..count - 1).map(|node| [node, count - 1]).collect();
            ends.extend((0..count).map(|_| [(); 2].map(|()| random.random_range(0..count))));
            let longest = [2, 90, RADIUS][seed as usize % 3];
            let lengths: Vec<u8> = ends
                .iter()
                .map(|_| random.random_range(1..=longest))
                .collect();
            let mut network = Network::new(count as usize, &ends)?;
            network.set_lengths(&lengths);

            let roots: Vec<u32> = (0..LANES).map(|_| random.random_range(0..count)).collect();
            let (mut lanes, mut buckets) = (
                VectorTrees::new(count as usize)?,
                Buckets::new(count as usize)?,
            );
            assert!(lanes.grow(&network, roots.iter().copied(), control));
            for (lane, &root) in roots.iter().enumerate().step_by(7) {
                let expected = defined_tree(count as usize, &ends, &lengths, root);
                for tree in [lanes.tree(lane), buckets.grow(&network, &[root])?] {
                    assert!(tree.is_sorted_by_key(|branch| branch.distance));
                    let mut tree = tree.to_vec();
                    tree.sort_by_key(|branch| branch.node);
                    assert_eq!(tree, expected, "seed {seed}");
                }
            }
        }
        Ok(())
    })
    .unwrap();
}
