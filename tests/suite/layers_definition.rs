//! Seeded networks in layers, and Mucha's matrix for them, straight from its definition.

use std::collections::BTreeMap;

use modsdp::{Graph, Options};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::common::{Random, options};

/// From a node in a layer to a node in a layer, with a weight.
pub type Tie = ([u32; 2], [u32; 2], f64);

/// Layers are named by their numbers. Even nodes are on one side, and odd ones on the other.
pub struct Network {
    pub node_count: u32,
    pub layer_count: u32,
    pub ties: Vec<Tie>,
    /// Command-line words.
    pub words: String,
}

const QUALITIES: [&str; 11] = [
    "",
    "",
    "--simple",
    "--directed",
    "--bipartite",
    "--signed",
    "--signed --directed",
    "--signed --bipartite",
    "--signed-weighting rubinov-sporns",
    "--cpm",
    "--cpm --directed",
];

impl Network {
    /// Of any kind, with any coupling.
    pub fn random(random: &mut Random, node_count: u32, layer_count: u32) -> Self {
        let quality = *QUALITIES.choose(random).unwrap();
        let coupling = ["", "--temporal", "explicit"].choose(random).unwrap();
        let weights: &[f64] = match random.random_range(0..3) {
            _ if quality.contains("signed") => &[1.0, 2.0, -1.0, 0.3, -2.5],
            0 => &[1.0],
            1 => &[1.0, 2.0, 6.0],
            _ => &[0.1, 0.7, 2.3, 0.0],
        };
        let mut ties = vec![([0, 0], [1, 0], 3.0)];
        let mut state = |layer: u32| [random.random_range(0..node_count), layer];
        let mut ends: Vec<_> = (0..node_count * layer_count * 3 / 2)
            .map(|tie| [state(tie % layer_count), state(tie % layer_count)])
            .collect();
        ends.retain(|[from, to]| !quality.contains("bipartite") || (from[0] + to[0]) % 2 == 1);
        if *coupling == "explicit" {
            ends.extend(
                (0..node_count * layer_count)
                    .map(|tie| [tie, tie + 1 + tie % 2].map(|layer| state(layer % layer_count))),
            );
            ends.retain(|[from, to]| {
                !quality.contains("bipartite") || from[1] != to[1] || (from[0] + to[0]) % 2 == 1
            });
        }
        for [from, to] in ends {
            let weight = *weights.choose(random).unwrap();
            if random.random_bool(0.7) {
                ties.push((
                    from,
                    to,
                    if from[1] == to[1] {
                        weight
                    } else {
                        weight.abs()
                    },
                ));
            }
        }
        let words = format!(
            "{quality} {} {} --coupling {} --resolution {} --threads 1",
            coupling.replace("explicit", ""),
            ["", "--fill-layers"].choose(random).unwrap(),
            [1.0, 1.0, 0.0, 0.25, 0.3, 20.0].choose(random).unwrap(),
            [1.0, 1.0, 0.5, 1.7].choose(random).unwrap(),
        );
        Self {
            node_count,
            layer_count,
            ties,
            words,
        }
    }

    pub fn options(&self) -> Options {
        options(&self.words)
    }

    pub fn graph(&self) -> Graph {
        let edges = self
            .ties
            .iter()
            .map(|&(from, to, weight)| (from[0], to[0], weight));
        let mut flat = Graph::from_edges(self.node_count as usize, edges, false).unwrap();
        if self.has("bipartite") {
            let sides = (0..self.node_count).map(|node| node % 2 == 1);
            flat.set_sides(sides.collect()).unwrap();
        }
        let names: Vec<_> = (0..self.layer_count)
            .map(|layer| layer.to_string())
            .collect();
        let layers: Vec<_> = self.ties.iter().map(|tie| [tie.0[1], tie.1[1]]).collect();
        flat.with_layers(&names, &layers, &[], &self.options())
            .unwrap()
    }

    fn has(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    fn number(&self, name: &str) -> f64 {
        self.options().get(name).unwrap().parse().unwrap()
    }

    /// A matrix whose sum within communities is the value, in the order of the graph's states.
    pub fn matrix(&self, graph: &Graph) -> Vec<Vec<f64>> {
        let states: Vec<[u32; 2]> = (0..graph.node_count())
            .map(|state| {
                let name = graph.name(state);
                let (node, layer) = name.split_once('@').unwrap();
                [node, layer].map(|number| number.parse().unwrap())
            })
            .collect();
        let (arcs, mut couplings) = self.arcs_and_couplings(&states);
        if couplings.is_empty() {
            for (i, j) in (0..states.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let is_near = !self.has("temporal") || states[i][1].abs_diff(states[j][1]) == 1;
                if states[i][0] == states[j][0] && is_near {
                    couplings.insert([i, j], 1.0);
                }
            }
        }
        let (mut matrix, mut whole) = (vec![vec![0.0; states.len()]; states.len()], 0.0);
        for ([i, j], weight) in couplings {
            matrix[i][j] += self.number("coupling") * weight;
            whole += self.number("coupling") * weight;
        }
        for layer in 0..self.layer_count {
            let members: Vec<_> = (0..states.len())
                .filter(|&i| states[i][1] == layer)
                .collect();
            let own = arcs.iter().filter(|arc| states[arc.0[0]][1] == layer);
            let own: Vec<_> = own.map(|(&ends, &weight)| (ends, weight)).collect();
            whole += self.add_layer(&mut matrix, &members, &own);
        }
        matrix
            .iter_mut()
            .flatten()
            .for_each(|entry| *entry /= whole);
        matrix
    }

    /// An edge without a direction is half an arc each way.
    fn arcs_and_couplings(&self, states: &[[u32; 2]]) -> (Weights, Weights) {
        let (mut edges, mut couplings) = (Weights::new(), Weights::new());
        for &(from, to, weight) in &self.ties {
            let ends = [from, to].map(|end| states.iter().position(|&state| state == end).unwrap());
            let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            let sum = match from[1] == to[1] {
                false => couplings.entry([high, low]),
                true if self.has("simple") && low == high => continue,
                true if self.has("bipartite") && from[0] % 2 == 1 => {
                    edges.entry([ends[1], ends[0]])
                }
                true if self.is_sided() => edges.entry(ends),
                true => edges.entry([low, high]),
            }
            .or_default();
            *sum = if self.has("simple") {
                1.0
            } else {
                *sum + weight
            };
        }
        if self.is_sided() {
            return (edges, couplings);
        }
        let mut arcs = Weights::new();
        for ([i, j], weight) in edges {
            *arcs.entry([i, j]).or_default() += weight / 2.0;
            *arcs.entry([j, i]).or_default() += weight / 2.0;
        }
        (arcs, couplings)
    }

    fn is_sided(&self) -> bool {
        self.has("directed") || self.has("bipartite")
    }

    /// Adds the layer's weight times its own matrix, and returns that weight.
    fn add_layer(
        &self,
        matrix: &mut [Vec<f64>],
        members: &[usize],
        arcs: &[([usize; 2], f64)],
    ) -> f64 {
        let pairs = || {
            members
                .iter()
                .flat_map(|&i| members.iter().map(move |&j| (i, j)))
        };
        let resolution = self.number("resolution");
        if self.has("cpm") {
            let cost = if self.is_sided() {
                resolution
            } else {
                resolution / 2.0
            };
            pairs().for_each(|(i, j)| matrix[i][j] -= cost);
            arcs.iter()
                .for_each(|&([i, j], weight)| matrix[i][j] += weight);
            return arcs.iter().map(|arc| arc.1).sum();
        }
        let size: f64 = arcs.iter().map(|arc| arc.1.abs()).sum();
        for sign in [1.0, -1.0] {
            let own = || arcs.iter().filter(|arc| sign * arc.1 > 0.0);
            let total: f64 = own().map(|arc| arc.1).sum();
            let is_magnified = sign > 0.0 && self.has("rubinov");
            let factor = if is_magnified { size / total } else { 1.0 };
            let strength = |node, end: usize| -> f64 {
                own()
                    .filter(|arc| arc.0[end] == node)
                    .map(|arc| arc.1)
                    .sum()
            };
            own().for_each(|&([i, j], weight)| matrix[i][j] += factor * weight);
            for (i, j) in pairs().filter(|_| total != 0.0) {
                matrix[i][j] -= factor * resolution * strength(i, 0) * strength(j, 1) / total;
            }
        }
        size
    }
}

type Weights = BTreeMap<[usize; 2], f64>;

pub fn value(matrix: &[Vec<f64>], labels: &[u32]) -> f64 {
    let pairs = (0..labels.len()).flat_map(|i| (0..labels.len()).map(move |j| (i, j)));
    (pairs.filter(|&(i, j)| labels[i] == labels[j]))
        .map(|(i, j)| matrix[i][j])
        .sum()
}

/// Calls `visit` with every partition and its value.
pub fn each_partition(matrix: &[Vec<f64>], visit: &mut impl FnMut(&[u32], f64)) {
    fn extend(
        matrix: &[Vec<f64>],
        labels: &mut Vec<u32>,
        value: f64,
        visit: &mut impl FnMut(&[u32], f64),
    ) {
        let i = labels.len();
        if i == matrix.len() {
            return visit(labels, value);
        }
        for label in 0..=labels.iter().max().map_or(0, |last| last + 1) {
            let others = (0..i).filter(|&j| labels[j] == label);
            let gain: f64 = others.map(|j| matrix[i][j] + matrix[j][i]).sum();
            labels.push(label);
            extend(matrix, labels, value + matrix[i][i] + gain, visit);
            labels.pop();
        }
    }
    extend(matrix, &mut Vec::new(), 0.0, visit);
}

/// The best value among the partitions that are `allowed`.
pub fn optimum(matrix: &[Vec<f64>], allowed: impl Fn(&[u32]) -> bool) -> f64 {
    let mut best = f64::NEG_INFINITY;
    each_partition(matrix, &mut |labels, value| {
        if value > best && allowed(labels) {
            best = value;
        }
    });
    best
}
