//! The objective in whole numbers, built from the graph's own edge records.

use std::collections::HashMap;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, Gcd, RemEuclid, UnsignedAbs};

use super::couplings::{Couplings, whole};
use super::dyadic::{Fraction, split};
use super::limits::expect_room;
use super::matrix::{Link, Matrix};
use super::rejected;
use super::terms::Terms;
use crate::error::Result;
use crate::graph::{Edge, Graph};
use crate::labels::Members;
use crate::objective::{Kind, Model, Quality, Signs};
use crate::run::memory::{try_collect, try_filled};

/// B times `scale`. A partition's value is `trace` plus the gains of the pairs that it joins.
#[derive(Debug)]
pub(super) struct Problem {
    pub matrix: Matrix,
    pub scale: IBig,
    pub trace: IBig,
    /// Every gain is a multiple of this.
    step: IBig,
    /// The summed sizes of all that makes up B. For a matrix of the caller's it is Σ|B_ij|.
    pub mass: IBig,
    pub edge_count: usize,
    pub layer_count: usize,
    resolution: Fraction,
}

/// The nodes and the links of one layer. A graph without layers is one.
struct Layer<'a> {
    nodes: &'a [u32],
    links: &'a [Link<IBig>],
}

impl Layer<'_> {
    fn of_sign(&self, sign: i8) -> impl Iterator<Item = &Link<IBig>> {
        (self.links.iter()).filter(move |link| link.2.signum() == sign.into())
    }

    fn total(&self, sign: i8) -> IBig {
        self.of_sign(sign).map(|link| &link.2).sum::<IBig>().abs()
    }
}

impl Problem {
    /// `positions` turns the graph's node numbers into the certificate's.
    pub fn new(graph: &Graph, model: &Model, positions: &[u32]) -> Result<Self> {
        Self::at(
            Fraction::from_double(model.resolution),
            graph,
            model,
            positions,
        )
    }

    /// With this resolution instead of the model's.
    pub fn at(
        resolution: Fraction,
        graph: &Graph,
        model: &Model,
        positions: &[u32],
    ) -> Result<Self> {
        let links = oriented(graph, model, positions)?;
        let couplings = Couplings::new(graph, model, positions)?;
        let (mut links, exponent) = add_up(links, &couplings, model, &resolution, positions.len())?;
        let flat = try_filled(0, positions.len())?;
        let stated = model.layers.as_ref();
        let (of_nodes, layer_count) =
            stated.map_or((&flat, 1), |all| (&all.of_nodes, all.names.len()));
        let layer_of = |link: &Link<IBig>| of_nodes[link.0 as usize] as usize;
        links.sort_unstable_by_key(layer_of);
        let members = Members::new(of_nodes, layer_count)?;
        let start = |layer: usize| links.partition_point(|link| layer_of(link) < layer);
        let layers = try_collect((0..layer_count).map(|layer| Layer {
            nodes: members.of(layer),
            links: &links[start(layer)..start(layer + 1)],
        }))?;
        let mut problem = Self {
            matrix: Matrix {
                rows: try_filled(HashMap::new(), positions.len())?,
                unit: IBig::ONE,
                terms: Terms::new(positions.len())?,
            },
            scale: IBig::ONE,
            trace: IBig::ZERO,
            step: IBig::ZERO,
            mass: IBig::ZERO,
            edge_count: links.len(),
            layer_count,
            resolution,
        };
        let coupled = couplings.total(exponent);
        let per_weight = match model.quality {
            Quality::Matrix => problem.add_matrix(&links, exponent)?,
            Quality::Potts { directed } => {
                problem.add_potts(&layers, coupled, exponent, !directed)?
            }
            Quality::Modularity(kind, signs) => {
                problem.add_modularity(&layers, coupled, kind, signs)?
            }
        };
        problem.add_couplings(&couplings, exponent, &per_weight)?;
        let units = gcd(problem.matrix.entries().map(|entry| entry.2));
        problem.step = gcd([&problem.step, &(units * &problem.matrix.unit)]);
        Ok(problem)
    }

    /// A partition's value, before any merge. Labels are below the number of nodes.
    pub fn value(&self, labels: &[u32]) -> Result<IBig> {
        Ok(&self.trace + self.matrix.gain_within(labels)?)
    }

    /// The most that a sum of gains can be, if it is at most `bound`.
    pub fn floor(&self, bound: IBig) -> IBig {
        if self.step.is_zero() {
            return IBig::ZERO;
        }
        let excess = (&bound).rem_euclid(&self.step);
        bound - excess
    }

    /// 1 − γ/p, floored. It bounds an unsigned, undirected modularity.
    pub fn ceiling(&self, cap: u64) -> IBig {
        let resolution = self.resolution.clone();
        let divisor = resolution.denominator * cap;
        let ceiling = (&self.scale * (&divisor - resolution.numerator)).div_euclid(divisor);
        &self.trace + self.floor(ceiling - &self.trace)
    }

    /// A whole number of this problem, in the user's units.
    pub fn unscaled(&self, value: &IBig) -> Fraction {
        Fraction {
            numerator: value.clone(),
            denominator: self.scale.clone(),
        }
    }

    /// `units` are those of the matrix's sparse part.
    fn add_gain(&mut self, i: u32, j: u32, units: IBig) -> Result<()> {
        let gain = &units * &self.matrix.unit;
        if i == j {
            self.trace += &gain;
        } else {
            self.matrix.add(i, j, &units)?;
        }
        self.mass += gain.abs();
        Ok(())
    }

    /// The links' unit is 2^`exponent`. Like the other objectives, it returns what a coupling of that
    /// weight gains in the sparse part's units, which is an even number.
    fn add_matrix(&mut self, links: &[Link<IBig>], exponent: i32) -> Result<IBig> {
        self.scale <<= (-exponent).max(0) as usize;
        for (i, j, weight) in links {
            let copies = usize::from(i != j);
            self.add_gain(*i, *j, weight << (exponent.max(0) as usize + copies))?;
        }
        Ok(IBig::ZERO)
    }

    /// The constant Potts model adds (inner weight − γ·N²)/m for each community with N nodes in a
    /// layer, with half of γ·N² if there are no directions. m includes the `coupled` weight.
    fn add_potts(
        &mut self,
        layers: &[Layer],
        coupled: IBig,
        exponent: i32,
        undirected: bool,
    ) -> Result<IBig> {
        let links = || layers.iter().flat_map(|layer| layer.links);
        let total: IBig = links().map(|link| &link.2).sum();
        if total <= IBig::ZERO {
            return Err(rejected(
                "the graph's total weight is not positive, so the constant Potts model is undefined",
            ));
        }
        let penalty = (self.resolution).times_power_of_two(-exponent - i32::from(undirected));
        self.scale = (total + coupled) * &penalty.denominator * 2;
        self.matrix.unit = penalty.denominator;
        for (i, j, weight) in links() {
            self.add_gain(*i, *j, weight * 2)?;
        }
        for layer in layers {
            self.add_term(&penalty.numerator * -2, ones(layer.nodes)?, undirected)?;
        }
        Ok(2.into())
    }

    /// A layer's edges of one sign, of total size m, add ±(inner weight − γ·K_out·K_in/m)/divisor for
    /// each community. Without directions, K_out and K_in are both half the strength.
    fn add_modularity(
        &mut self,
        layers: &[Layer],
        coupled: IBig,
        kind: Kind,
        signs: Signs,
    ) -> Result<IBig> {
        let totals = try_collect(layers.iter().map(|layer| [layer.total(1), layer.total(-1)]))?;
        if totals.iter().flatten().all(IBig::is_zero) {
            return Err(rejected(
                "the graph has no weight, so modularity is undefined",
            ));
        }
        let whole = coupled + totals.iter().flatten().sum::<IBig>();
        // Under Rubinov and Sporns's weighting, a layer's positive edges weigh as much as all of them.
        let is_magnified = |sign: i8| sign == 1 && signs == Signs::RubinovSporns;
        let magnified = totals
            .iter()
            .map(|total| &total[0])
            .filter(|_| is_magnified(1));
        let per_weight = lcm(magnified) * 2;
        let undirected = kind == Kind::Undirected;
        let resolution = self.resolution.clone();
        let null_divisor = &resolution.denominator * if undirected { 4 } else { 1 };
        self.matrix.unit = lcm(totals.iter().flatten()) * &null_divisor;
        self.scale = whole * &per_weight * &self.matrix.unit;

        let mut strengths = try_filled([IBig::ZERO; 2], self.matrix.rows.len())?;
        for (side, sign) in [1, -1].into_iter().enumerate() {
            for (layer, totals) in layers.iter().zip(&totals) {
                let total = &totals[side];
                if total.is_zero() {
                    self.add_term(IBig::ZERO, Vec::new(), undirected)?;
                    continue;
                }
                let per_weight: IBig = match is_magnified(sign) {
                    true => &per_weight / total * (&totals[0] + &totals[1]),
                    false => IBig::clone(&per_weight),
                };
                for (i, j, weight) in layer.of_sign(sign) {
                    self.add_gain(*i, *j, weight * &per_weight)?;
                    for (from, to) in [(*i, *j), (*j, *i)]
                        .into_iter()
                        .take(1 + usize::from(undirected))
                    {
                        strengths[from as usize][0] += weight.abs();
                        strengths[to as usize][1] += weight.abs();
                    }
                }
                let members = layer.nodes.iter().filter_map(|&node| {
                    let [u, v] = std::mem::take(&mut strengths[node as usize]);
                    (!u.is_zero() || !v.is_zero()).then_some((node, u, v))
                });
                let share = &self.matrix.unit / (&null_divisor * total);
                let c = -sign * &resolution.numerator * per_weight * share;
                self.add_term(c, try_collect(members)?, undirected)?;
            }
        }
        Ok(per_weight)
    }

    /// A coupled pair gains as an edge does. A crowd's term would add to the trace, which loops undo.
    fn add_couplings(
        &mut self,
        couplings: &Couplings,
        exponent: i32,
        per_weight: &IBig,
    ) -> Result<()> {
        for &(i, j, weight) in &couplings.pairs {
            self.add_gain(i, j, whole(weight, exponent) * per_weight)?;
        }
        for states in &couplings.crowds {
            let entry: IBig = whole(couplings.strength, exponent) * per_weight / 2;
            (states.iter()).try_for_each(|&state| self.add_gain(state, state, -&entry))?;
            self.add_term(entry * &self.matrix.unit, ones(states)?, true)?;
        }
        Ok(())
    }

    fn add_term(
        &mut self,
        c: IBig,
        members: Vec<(u32, IBig, IBig)>,
        undirected: bool,
    ) -> Result<()> {
        let (u, v) = (members.iter().map(|m| &m.1), members.iter().map(|m| &m.2));
        let step = (&c * gcd(u.clone()) * gcd(v.clone())) << usize::from(undirected);
        self.step = gcd([&self.step, &step]);
        self.mass += (&c).abs() * u.sum::<IBig>() * v.sum::<IBig>();
        self.trace += &c * members.iter().map(|(_, u, v)| u * v).sum::<IBig>();
        self.matrix.terms.push(c, members)
    }

    /// For a matrix of the caller's, Σ|B_ij| without the entries that are prohibitive beside this
    /// partition: more negative than all the positive entries and its own negative ones together.
    pub fn usable_mass(&self, labels: &[u32]) -> IBig {
        let entries = || self.matrix.entries();
        let at_stake =
            entries().filter(|&(i, j, gain)| *gain > IBig::ZERO || labels[i] == labels[j]);
        // A gain is twice an entry.
        let lowest = -(at_stake.map(|entry| entry.2.abs()).sum::<IBig>() << 1usize);
        let prohibitive = entries()
            .map(|entry| entry.2)
            .filter(|&gain| *gain < lowest);
        &self.mass + prohibitive.sum::<IBig>()
    }
}

fn ones(nodes: &[u32]) -> Result<Vec<(u32, IBig, IBig)>> {
    try_collect(nodes.iter().map(|&node| (node, IBig::ONE, IBig::ONE)))
}

/// The least common multiple of the numbers that are not 0.
fn lcm<'a>(numbers: impl Iterator<Item = &'a IBig>) -> IBig {
    let nonzero = numbers.filter(|number| !number.is_zero());
    nonzero.fold(IBig::ONE, |all, number| number / gcd([&all, number]) * all)
}

/// The greatest common divisor; 0 if all the numbers are.
fn gcd<'a>(numbers: impl IntoIterator<Item = &'a IBig>) -> IBig {
    let nonzero = numbers.into_iter().filter(|number| !number.is_zero());
    nonzero.fold(IBig::ZERO, |divisor, number| divisor.gcd(number).into())
}

/// The records that count, each in the direction that the objective gives it.
pub(super) fn oriented(graph: &Graph, model: &Model, positions: &[u32]) -> Result<Vec<Link<f64>>> {
    let fault = |edge: &Edge, what: &str| {
        let [source, target] = [edge.source, edge.target].map(|end| graph.name(end as usize));
        rejected(format!(
            "the edge between \"{source}\" and \"{target}\" {what}"
        ))
    };
    let signed = model.quality.allows_negative_weights();
    let mut links = Vec::new();
    for edge in graph.records() {
        let [i, j] = [edge.source, edge.target].map(|end| positions[end as usize]);
        if i == j && (model.simple || model.ignore_loops) {
            continue;
        }
        let weight = if model.simple { 1.0 } else { edge.weight };
        if weight < 0.0 && !signed {
            return Err(fault(edge, "is negative, but the objective is not signed"));
        }
        let forward = match model.quality.kind() {
            Kind::Undirected => i < j,
            Kind::Directed => true,
            Kind::Bipartite if model.sides[i as usize] == model.sides[j as usize] => {
                return Err(fault(edge, "lies within one of the certificate's sides"));
            }
            Kind::Bipartite => model.sides[j as usize],
        };
        links.try_reserve(2)?;
        links.push(if forward {
            (i, j, weight)
        } else {
            (j, i, weight)
        });
        if model.quality.kind() == Kind::Directed && edge.two_way && i != j {
            links.push((j, i, weight));
        }
    }
    Ok(links)
}

/// Adds up repeats. The true weights are the whole numbers returned, times 2^exponent.
fn add_up(
    mut links: Vec<Link<f64>>,
    couplings: &Couplings,
    model: &Model,
    resolution: &Fraction,
    node_count: usize,
) -> Result<(Vec<Link<IBig>>, i32)> {
    let weights = links
        .iter()
        .map(|link| link.2)
        .filter(|&weight| weight != 0.0);
    let exponents = weights
        .map(|weight| split(weight).1)
        .chain(couplings.powers());
    let lowest = exponents.clone().min().unwrap_or(0);
    let highest = exponents.max().unwrap_or(0);
    let resolution_bits = (&resolution.denominator).unsigned_abs().bit_len() as i32;
    let spread = match model.quality {
        Quality::Matrix => highest - lowest.min(0),
        Quality::Potts { .. } => highest - lowest + lowest.abs() + resolution_bits,
        Quality::Modularity(..) => highest - lowest + resolution_bits,
    };
    // A link has three numbers and a node eight. None is longer than four total weights, and the
    // tables that hold them are up to half empty.
    let layer_count = model.layers.as_ref().map_or(1, |layers| layers.names.len());
    let mut number_bytes = 96 + spread as usize / 2;
    if model.quality.signs() == Signs::RubinovSporns {
        // Each layer's total then divides every entry.
        number_bytes += (layer_count - 1) * (8 + spread as usize / 8);
    }
    let numbers = 3 * (links.len() + couplings.pairs.len()) + 8 * node_count;
    expect_room(numbers.saturating_mul(number_bytes), "the exact objective")?;

    let whole = |link: &Link<f64>| {
        let (odd, power) = split(link.2);
        whole((odd.into(), power), lowest)
    };
    links.sort_unstable_by_key(|link| (link.0, link.1));
    let runs = links.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    let sums = runs.map(|run| {
        let counted = if model.simple { &run[..1] } else { run };
        (run[0].0, run[0].1, counted.iter().map(whole).sum())
    });
    Ok((try_collect(sums)?, lowest))
}
