//! The step of the vectors: each goes towards its gradient, with inertia and with momentum.

use rayon::prelude::*;

use super::barrier::Barrier;
use super::factor::{Factor, inner, normalise};
use super::triangle::{Triangle, band_nodes};
use super::vectors::{add_scaled, dot};
use crate::error::Result;
use crate::linalg::{TILE, Tile, vectorised};
use crate::run::memory::try_filled;
use crate::run::{Control, Random};

/// The share of the last move that each iteration repeats.
const MOMENTUM: f32 = 0.7;
/// A vector swings if a move takes back this share of the last one.
const SWING: f32 = 0.5;
/// A swing below this could be the rounding of a unit vector.
const SMALLEST_SWING: f32 = 1e-10;
/// The factors on a node's damping in an iteration with a swing and without one, and its limit.
const DAMPING_GROWTH: f32 = 1.15;
const DAMPING_DECAY: f32 = 0.98;
const MOST_DAMPING: f32 = 1e3;

/// What is kept of each node from one iteration to the next.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// y, and the barrier's part of it.
    pub diagonal: f32,
    pub of_barrier: f32,
    /// y, averaged as the multipliers are.
    pub mean_diagonal: f32,
    /// The square of the gradient's part across the vector, over the strength, averaged likewise.
    pub unrest: f32,
    /// The factor on its inertia. It grows while the vector swings back and forth.
    pub damping: f32,
}

pub(super) struct Motion {
    /// V, and V with its momentum added, where the gradient is taken.
    vectors: Factor,
    pub point: Factor,
    /// The gradient, and workspace between two of those.
    pub spare: Factor,
    pub nodes: Vec<Node>,
}

impl Motion {
    /// `start` gives the vectors' directions, which get noise of this length.
    pub fn new(
        start: &Factor,
        size: usize,
        depth: usize,
        noise: f32,
        random: &mut Random,
    ) -> Result<Self> {
        let vectors = start.deepened(size, depth, noise, random)?;
        let node = Node {
            diagonal: 0.0,
            of_barrier: 0.0,
            mean_diagonal: 0.0,
            unrest: 0.0,
            damping: 1.0,
        };
        Ok(Self {
            point: vectors.deepened(size, depth, 0.0, random)?,
            spare: Factor::zeros(size, depth)?,
            nodes: try_filled(node, size)?,
            vectors,
        })
    }

    /// Takes the gradient at `point` and y with it, and moves the running means this `step`.
    pub fn take_gradient(
        &mut self,
        w: &Triangle,
        barrier: &Barrier,
        strengths: &[f32],
        step: f32,
        control: Control,
    ) {
        let bands = self
            .spare
            .par_bands_mut()
            .zip(self.nodes.par_chunks_mut(TILE))
            .enumerate();
        bands.for_each(|(band, (gradient, nodes))| {
            if control.stopped() {
                return;
            }
            let (point, strengths) = (self.point.band(band), &strengths[band * TILE..][..TILE]);
            gradient.iter_mut().for_each(Tile::clear);
            barrier.add_push(point, gradient);
            vectorised(
                #[inline(always)]
                || {
                    for (k, node) in nodes.iter_mut().enumerate() {
                        for tile in gradient.iter_mut() {
                            tile.0[k]
                                .iter_mut()
                                .for_each(|entry| *entry *= strengths[k]);
                        }
                        node.of_barrier = inner(gradient, point, k);
                    }
                },
            );
            self.point.add_band_of_product(w, band, gradient);
            vectorised(
                #[inline(always)]
                || {
                    for (k, node) in nodes.iter_mut().enumerate() {
                        node.diagonal = inner(gradient, point, k);
                        node.mean_diagonal += step * (node.diagonal - node.mean_diagonal);
                        let mut across = [0.0; TILE];
                        for (gradient, point) in gradient.iter().zip(point) {
                            for (i, across) in across.iter_mut().enumerate() {
                                *across +=
                                    (gradient.0[k][i] - node.diagonal * point.0[k][i]).powi(2);
                            }
                        }
                        node.unrest += step * (sum(&across) / strengths[k].powi(2) - node.unrest);
                    }
                },
            );
        });
    }

    /// Moves the vectors. `inertia` gives each node's.
    pub fn advance(&mut self, strengths: &[f32], inertia: impl Fn(usize) -> f32 + Sync) {
        let size = self.nodes.len();
        let bands = (self.spare.par_bands_mut().zip(self.vectors.par_bands_mut()))
            .zip(self.point.par_bands_mut())
            .zip(self.nodes.par_chunks_mut(TILE));
        bands
            .enumerate()
            .for_each(|(band, (((moved, vectors), point), nodes))| {
                vectorised(
                    #[inline(always)]
                    || {
                        for (k, (node, place)) in
                            nodes.iter_mut().zip(band_nodes(band, size)).enumerate()
                        {
                            let hold = node.damping * inertia(place) * strengths[place];
                            for (moved, point) in moved.iter_mut().zip(point.iter()) {
                                add_scaled(&mut moved.0[k], hold, &point.0[k]);
                            }
                            normalise(moved, k);
                            let [mut agreement, mut square] = [[0.0; TILE]; 2];
                            for ((moved, vectors), point) in
                                moved.iter().zip(vectors.iter_mut()).zip(point.iter_mut())
                            {
                                for i in 0..TILE {
                                    let (new, old) = (moved.0[k][i], vectors.0[k][i]);
                                    let carried = point.0[k][i] - old;
                                    agreement[i] += (new - old) * carried;
                                    square[i] += carried * carried;
                                    point.0[k][i] = new + MOMENTUM * (new - old);
                                    vectors.0[k][i] = new;
                                }
                            }
                            normalise(point, k);
                            let swings =
                                MOMENTUM * sum(&agreement) < -SWING * sum(&square) - SMALLEST_SWING;
                            node.damping = match swings {
                                true => (node.damping * DAMPING_GROWTH).min(MOST_DAMPING),
                                false => (node.damping * DAMPING_DECAY).max(1.0),
                            };
                        }
                    },
                );
            });
    }
}

#[inline(always)]
fn sum(entries: &[f32; TILE]) -> f32 {
    dot(entries, &[1.0; TILE])
}
