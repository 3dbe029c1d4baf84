//! The edges as the objective sees them: oriented, with repeats added up.

use super::model::{Kind, Model, Signs};
use super::sum::{cancellation_proof_sum, times_power_of_two};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::message::option;

/// Weights are scaled down only as far as needed before repeats are added, so that little
/// underflows: sums of 2^60 weights stay finite.
const HIGHEST_SAFE_EXPONENT: i32 = 960;
/// A scaled weight of this size keeps all its digits, with room for those of smaller ones.
const LEAST_MAGNIFIED: f64 = 1e-270;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub source: u32,
    pub target: u32,
    pub weight: f64,
}

/// Distinct pairs, whose true weights are `weight` · 2^`exponent`. The largest is near 1.
pub(super) struct Pairs {
    pub list: Vec<Pair>,
    pub exponent: i32,
    /// The sum of the weights, however much cancels. Only the constant Potts model has it.
    pub total: f64,
    /// The pairs that were left out as prohibitive.
    pub left_out: Vec<[u32; 2]>,
    /// The highest of their weights, in the user's units.
    pub highest_left_out: f64,
}

impl Pairs {
    /// Pairs of two nodes whose true weight is below `lowest` are left out.
    pub fn gather(
        graph: &Graph,
        model: &Model,
        lowest: f64,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut pairs = Self {
            list: oriented(graph, model)?,
            exponent: 0,
            total: 0.0,
            left_out: Vec::new(),
            highest_left_out: f64::NEG_INFINITY,
        };
        if !model.simple && pairs.top_exponent() > HIGHEST_SAFE_EXPONENT {
            pairs.scale_down(pairs.top_exponent() - HIGHEST_SAFE_EXPONENT);
        }
        if model.cpm && !model.simple {
            pairs.total = cancellation_proof_sum(pairs.list.iter().map(|pair| pair.weight));
        }
        let repeats = pairs.add_up_repeats(model.simple);
        if model.cpm && model.simple {
            pairs.total = pairs.list.len() as f64;
        }
        let loops = pairs
            .list
            .iter()
            .filter(|pair| pair.source == pair.target && pair.weight != 0.0)
            .count();
        if model.simple {
            notes.push("weights, directions, repeats and loops were ignored".into());
        } else if repeats > 0 {
            notes.push(format!("repeated edges were added up: {repeats}"));
        }
        if loops > 0 && model.kind != Kind::Matrix {
            notes.push(format!(
                "loops were counted: {loops} ({} drops them)",
                option("ignore_loops")
            ));
        }
        pairs.check_weights(graph, model)?;
        pairs.leave_out_below(lowest)?;
        pairs.scale_down(pairs.top_exponent());
        pairs.check_range(graph, model)?;
        Ok(pairs)
    }

    fn leave_out_below(&mut self, lowest: f64) -> Result<()> {
        let true_weight = |pair: &Pair| times_power_of_two(pair.weight, self.exponent);
        let is_out = |pair: &mut Pair| pair.source != pair.target && true_weight(pair) < lowest;
        if lowest == f64::NEG_INFINITY {
            return Ok(());
        }
        for pair in self.list.extract_if(.., is_out) {
            self.left_out.try_reserve(1)?;
            self.left_out.push([pair.source, pair.target]);
            self.highest_left_out = self.highest_left_out.max(true_weight(&pair));
        }
        Ok(())
    }

    fn top_exponent(&self) -> i32 {
        let largest = self
            .list
            .iter()
            .map(|pair| pair.weight.abs())
            .fold(0.0, f64::max);
        if largest > 0.0 {
            largest.log2().floor() as i32
        } else {
            0
        }
    }

    fn scale_down(&mut self, exponent: i32) {
        self.exponent += exponent;
        self.total = times_power_of_two(self.total, -exponent);
        if exponent != 0 {
            self.list
                .iter_mut()
                .for_each(|pair| pair.weight = times_power_of_two(pair.weight, -exponent));
        }
    }

    /// Returns how many records were repeats.
    fn add_up_repeats(&mut self, simple: bool) -> usize {
        let ends = |pair: &Pair| u64::from(pair.source) << 32 | u64::from(pair.target);
        self.list.sort_unstable_by_key(ends);
        for run in self.list.chunk_by_mut(|a, b| ends(a) == ends(b)) {
            if simple {
                run[0].weight = 1.0;
            } else if run.len() > 1 {
                run[0].weight = cancellation_proof_sum(run.iter().map(|pair| pair.weight));
            }
        }
        let records = self.list.len();
        self.list.dedup_by_key(|pair| ends(pair));
        records - self.list.len()
    }

    /// Rubinov and Sporns's weighting magnifies the positive weights, so they must not underflow.
    fn check_range(&self, graph: &Graph, model: &Model) -> Result<()> {
        let magnified = model.signs == Signs::RubinovSporns && !model.simple;
        let faint = |weight: f64| times_power_of_two(weight, -self.exponent) < LEAST_MAGNIFIED;
        let mut weights = model.counted(graph).map(|edge| edge.weight);
        match weights.find(|&weight| magnified && weight > 0.0 && faint(weight)) {
            Some(weight) if self.list.iter().all(|pair| pair.weight < LEAST_MAGNIFIED) => {
                Err(Error::invalid(format!(
                    "the positive weights, such as {weight:e}, are too small beside the negative ones for rubinov-sporns weighting"
                )))
            }
            _ => Ok(()),
        }
    }

    fn check_weights(&self, graph: &Graph, model: &Model) -> Result<()> {
        if model.kind == Kind::Matrix {
            return match graph.node_count() {
                0 => Err(Error::invalid("the matrix has no rows")),
                _ => Ok(()),
            };
        }
        let negative = model.counted(graph).find(|edge| edge.weight < 0.0);
        let unsigned = model.signs == Signs::Unsigned && !model.simple && !model.cpm;
        if let Some(edge) = negative.filter(|_| unsigned) {
            return Err(Error::invalid(format!(
                "the edge between \"{}\" and \"{}\" has the negative weight {:?}; {} allows that",
                graph.name(edge.source as usize),
                graph.name(edge.target as usize),
                edge.weight,
                option("signed")
            )));
        }
        if self.list.is_empty() {
            return Err(Error::invalid(
                "the graph has no edges, so modularity is undefined",
            ));
        }
        if self.list.iter().all(|pair| pair.weight == 0.0) {
            return Err(Error::invalid(
                "the graph's total edge weight is zero, so modularity is undefined",
            ));
        }
        Ok(())
    }
}

pub(super) fn oriented(graph: &Graph, model: &Model) -> Result<Vec<Pair>> {
    let mut list = Vec::new();
    list.try_reserve(graph.records().len())?;
    for edge in model.counted(graph) {
        let forward = Pair {
            source: edge.source,
            target: edge.target,
            weight: edge.weight,
        };
        let backward = Pair {
            source: edge.target,
            target: edge.source,
            ..forward
        };
        let reversed = match model.kind {
            Kind::Undirected | Kind::Matrix => edge.source > edge.target,
            Kind::Bipartite => model.sides[edge.source as usize],
            Kind::Directed => false,
        };
        list.try_reserve(1)?;
        list.push(if reversed { backward } else { forward });
        if model.kind == Kind::Directed && edge.two_way && edge.source != edge.target {
            list.try_reserve(1)?;
            list.push(backward);
        }
    }
    Ok(list)
}
