//! Draws of the paper's rounding: each node goes to the nearest vertex of a random simplex.
//!
//! Several draws are made and scored side by side, one in each lane of the vector registers.

use std::array::from_fn;

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::error::Result;
use crate::linalg::vectorised;
use crate::objective::Form;
use crate::run::Random;
use crate::run::memory::{try_collect, try_filled};

/// The draws that are made side by side.
pub(super) const LANES: usize = 16;

/// One number for each draw. Single precision is ample for picking the largest scalar product.
type Lanes<T = f32> = [T; LANES];

/// The nodes' vectors.
pub(super) struct Vectors {
    rows: Vec<f32>,
    rank: usize,
}

impl Vectors {
    /// From the rows of a row-major factor, which has at least one column.
    pub fn new(factor: &[f64], node_count: usize) -> Result<Self> {
        Ok(Self {
            rows: try_collect(factor.iter().map(|&entry| entry as f32))?,
            rank: factor.len() / node_count,
        })
    }

    /// The bytes that one call of [`Vectors::draw`] takes.
    pub fn memory(&self, cap: usize) -> usize {
        size_of::<Lanes>() * (cap * self.rank + 2 * self.rows.len() / self.rank)
    }

    /// For each node its labels, which are below `cap`. `None` if `stopped` says so.
    pub fn draw(
        &self,
        cap: usize,
        random: &mut Random,
        stopped: impl Fn() -> bool,
    ) -> Result<Option<Vec<Lanes<u32>>>> {
        let Some(simplex) = Simplex::random(cap, self.rank, random, &stopped)? else {
            return Ok(None);
        };
        let node_count = self.rows.len() / self.rank;
        let mut labels = try_filled([0; LANES], node_count)?;
        let mut best = try_filled([f32::NEG_INFINITY; LANES], node_count)?;
        let mut vertex = try_filled([0.0; LANES], self.rank)?;
        for label in 0..cap {
            if stopped() {
                return Ok(None);
            }
            simplex.copy_vertex(label, &mut vertex);
            vectorised(
                #[inline(always)]
                || self.attract(&vertex, label as u32, &mut best, &mut labels),
            );
        }
        Ok(Some(labels))
    }

    /// Gives `label` to the nodes whose product with `vertex` is their best so far.
    #[inline(always)]
    fn attract(&self, vertex: &[Lanes], label: u32, best: &mut [Lanes], labels: &mut [Lanes<u32>]) {
        for ((row, best), labels) in self.rows.chunks_exact(self.rank).zip(best).zip(labels) {
            let mut products = [0.0; LANES];
            for (coordinates, &weight) in vertex.iter().zip(row) {
                for lane in 0..LANES {
                    products[lane] += weight * coordinates[lane];
                }
            }
            let (mut new_best, mut new_labels) = (*best, *labels);
            for lane in 0..LANES {
                let nearer = products[lane] > new_best[lane];
                new_labels[lane] = if nearer { label } else { new_labels[lane] };
                new_best[lane] = if nearer {
                    products[lane]
                } else {
                    new_best[lane]
                };
            }
            (*best, *labels) = (new_best, new_labels);
        }
    }
}

/// A uniformly rotated symmetric simplex, as the nodes' dimensions see it. A common shift or scale
/// is left in, as it changes no winner.
struct Simplex {
    entries: Vec<Lanes>,
    /// From one vertex to the next, and from one coordinate to the next.
    strides: [usize; 2],
}

impl Simplex {
    /// With `count` vertices, seen in `rank` dimensions. `None` if `stopped` says so.
    fn random(
        count: usize,
        rank: usize,
        random: &mut Random,
        stopped: impl Fn() -> bool,
    ) -> Result<Option<Self>> {
        let mut entries = try_filled([0.0; LANES], count * rank)?;
        let mut normal = || from_fn(|_| random.sample::<f32, _>(StandardNormal));
        if count == 2 {
            // Algorithm 2: the vertices are w and −w.
            for k in 0..rank {
                entries[k] = normal();
                entries[rank + k] = entries[k].map(|entry| -entry);
            }
            let strides = [rank, 1];
            return Ok(Some(Self { entries, strides }));
        }
        // In many dimensions, orthonormal vectors less their mean are a symmetric simplex in a
        // uniform subspace. In few, the simplex is the unit vectors of ℝ^count, and the nodes' axes
        // become a uniform orthonormal frame in its plane, which is normal to (1, …, 1).
        let (length, strides) = match count <= rank {
            true => (rank, [rank, 1]),
            false => (count, [1, count]),
        };
        for start in (0..entries.len()).step_by(length) {
            if stopped() {
                return Ok(None);
            }
            let (done, vector) = entries[..start + length].split_at_mut(start);
            vector.fill_with(&mut normal);
            if count > rank {
                subtract_mean(vector);
            }
            vectorised(
                #[inline(always)]
                || orthonormalise(vector, done),
            );
        }
        Ok(Some(Self { entries, strides }))
    }

    fn copy_vertex(&self, index: usize, vertex: &mut [Lanes]) {
        let coordinates = self.entries[index * self.strides[0]..].iter();
        for (to, from) in vertex.iter_mut().zip(coordinates.step_by(self.strides[1])) {
            *to = *from;
        }
    }
}

fn subtract_mean(vector: &mut [Lanes]) {
    let add = |sum: Lanes, entry: &Lanes| from_fn(|lane| sum[lane] + entry[lane]);
    let sum = vector.iter().fold([0.0; LANES], add);
    let mean = sum.map(|sum| sum / vector.len() as f32);
    for entry in vector {
        *entry = from_fn(|lane| entry[lane] - mean[lane]);
    }
}

/// A step of Gram and Schmidt's method, which turns Gaussian vectors into a uniform frame.
#[inline(always)]
fn orthonormalise(vector: &mut [Lanes], done: &[Lanes]) {
    for earlier in done.chunks_exact(vector.len()) {
        let shares = dot(earlier, vector);
        for (entry, earlier) in vector.iter_mut().zip(earlier) {
            for lane in 0..LANES {
                entry[lane] -= shares[lane] * earlier[lane];
            }
        }
    }
    let scales = dot(vector, vector).map(|square| square.sqrt().max(f32::MIN_POSITIVE).recip());
    for entry in vector {
        for lane in 0..LANES {
            entry[lane] *= scales[lane];
        }
    }
}

#[inline(always)]
fn dot(a: &[Lanes], b: &[Lanes]) -> Lanes {
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums
}

/// Scores draws from the sparse form, faster and a little less accurately than the form does.
pub(super) struct Scorer<'a> {
    form: &'a Form,
    /// The entries above the diagonal, doubled.
    edges: Vec<(u32, u32, f64)>,
    loops: f64,
    cap: usize,
}

impl<'a> Scorer<'a> {
    pub fn new(form: &'a Form, cap: usize) -> Result<Self> {
        let doubled = |(i, j, value)| (i as u32, j as u32, 2.0 * value);
        Ok(Self {
            form,
            edges: try_collect(form.upper_entries().map(doubled))?,
            loops: form.loops.iter().sum(),
            cap,
        })
    }

    pub fn values(&self, labels: &[Lanes<u32>]) -> Result<Lanes<f64>> {
        let mut values = vectorised(
            #[inline(always)]
            || self.inner_weights(labels),
        );
        let mut totals = try_filled([[0.0; 2]; LANES], self.cap)?;
        for term in self.form.terms() {
            for (node, left, right) in term.members() {
                for (lane, &label) in labels[node].iter().enumerate() {
                    let total = &mut totals[label as usize][lane];
                    *total = [total[0] + left, total[1] + right];
                }
            }
            for totals in totals
                .iter_mut()
                .map(|totals| std::mem::replace(totals, [[0.0; 2]; LANES]))
            {
                for (value, [left, right]) in values.iter_mut().zip(totals) {
                    *value += term.coefficient * left * right;
                }
            }
        }
        Ok(values)
    }

    #[inline(always)]
    fn inner_weights(&self, labels: &[Lanes<u32>]) -> Lanes<f64> {
        let mut sums = [self.loops; LANES];
        for &(i, j, value) in &self.edges {
            let (a, b) = (&labels[i as usize], &labels[j as usize]);
            for lane in 0..LANES {
                // A mask, since a branch here is a coin toss.
                let mask = u64::from(a[lane] == b[lane]).wrapping_neg();
                sums[lane] += f64::from_bits(value.to_bits() & mask);
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    /// How often the `count` vertices of a perfect solution all get different labels.
    fn share_of_faithful_draws(count: usize) -> f64 {
        // Helmert's basis of the plane normal to (1, …, 1).
        let coordinate = |vertex: usize, k: usize| {
            let entry = match vertex == k + 1 {
                true => -(vertex as f64),
                false => f64::from(vertex <= k),
            };
            entry / (((k + 1) * (k + 2)) as f64).sqrt()
        };
        let row = |vertex| (0..count - 1).map(move |k| coordinate(vertex, k));
        let factor: Vec<_> = (0..count).flat_map(row).collect();
        let vectors = Vectors::new(&factor, count).unwrap();
        let random = &mut Random::seed_from_u64(1);
        let faithful = |_| {
            let labels = vectors.draw(count, random, || false).unwrap().unwrap();
            let used = |lane: usize| labels.iter().fold(0u32, |set, node| set | 1 << node[lane]);
            (0..LANES)
                .filter(|&lane| used(lane).count_ones() == count as u32)
                .count()
        };
        (0..1000).map(faithful).sum::<usize>() as f64 / (1000 * LANES) as f64
    }

    #[test]
    fn rotations_keep_a_simplex_apart_as_often_as_uniform_ones_do() {
        for (count, expected) in [(2, 1.0), (3, 1.0), (4, 0.70), (5, 0.48), (7, 0.17)] {
            let share = share_of_faithful_draws(count);
            assert!((share - expected).abs() < 0.02, "{count} vertices: {share}");
        }
    }

    #[test]
    fn a_simplex_in_more_dimensions_is_symmetric_and_has_no_favoured_direction() {
        let (count, rank, rounds) = (4, 20, 250);
        let random = &mut Random::seed_from_u64(2);
        let mut means = vec![0.0; count * rank];
        for _ in 0..rounds {
            let simplex = Simplex::random(count, rank, random, || false)
                .unwrap()
                .unwrap();
            for (k, a) in simplex.entries.chunks(rank).enumerate() {
                for (l, b) in simplex.entries.chunks(rank).enumerate() {
                    assert!(
                        dot(a, b)
                            .iter()
                            .all(|product| (product - f32::from(k == l)).abs() < 1e-5)
                    );
                }
            }
            for (mean, entry) in means.iter_mut().zip(simplex.entries) {
                *mean += entry.iter().sum::<f32>() / (rounds * LANES) as f32;
            }
        }
        assert!(means.iter().all(|mean| mean.abs() < 0.02));
    }
}
