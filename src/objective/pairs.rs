//! The edges as the objective sees them: oriented, with repeats added up.

use std::ops::Range;

use super::model::Model;
use super::quality::{Kind, Quality, Signs};
use super::sum::{cancellation_proof_sum, times_power_of_two};
use crate::error::{Error, Result};
use crate::graph::{Edge, Graph};
use crate::message::option;
use crate::run::memory::try_collect;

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

impl Pair {
    /// What the pair adds to the sparse part of B, with its weight over `divisor`.
    pub fn entry(&self, divisor: f64) -> (u32, u32, f64) {
        let copies = if self.source == self.target { 1.0 } else { 2.0 };
        (self.source, self.target, self.weight / divisor / copies)
    }
}

/// The nodes and the pairs of one layer. A graph without layers is one.
pub(super) struct Layer<'a> {
    pub nodes: Range<usize>,
    pub pairs: &'a [Pair],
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
        if model.quality.is_potts() && !model.simple {
            pairs.total = cancellation_proof_sum(pairs.list.iter().map(|pair| pair.weight));
        }
        let repeats = add_up_repeats(&mut pairs.list, model.simple);
        if model.quality.is_potts() && model.simple {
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
        if loops > 0 && model.quality != Quality::Matrix {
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

    pub fn layers(&self, graph: &Graph) -> Result<Vec<Layer<'_>>> {
        let start = |node: usize| (self.list).partition_point(|pair| (pair.source as usize) < node);
        let layer = |nodes: Range<usize>| Layer {
            pairs: &self.list[start(nodes.start)..start(nodes.end)],
            nodes,
        };
        match graph.layers() {
            Some(all) => try_collect((0..all.names().len()).map(|s| layer(all.states_of_layer(s)))),
            None => Ok(vec![layer(0..graph.node_count())]),
        }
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

    /// Rubinov and Sporns's weighting magnifies the positive weights, so they must not underflow.
    fn check_range(&self, graph: &Graph, model: &Model) -> Result<()> {
        if model.quality.signs() != Signs::RubinovSporns || model.simple {
            return Ok(());
        }
        let is_faint = |layer: &Layer| layer.pairs.iter().all(|pair| pair.weight < LEAST_MAGNIFIED);
        let faint_layers = try_collect(self.layers(graph)?.iter().map(is_faint))?;
        let is_lost = |edge: &&Edge| {
            let layer = graph
                .layers()
                .map_or(0, |all| all.layer(edge.source as usize));
            let scaled = times_power_of_two(edge.weight, -self.exponent);
            edge.weight > 0.0 && scaled < LEAST_MAGNIFIED && faint_layers[layer]
        };
        match model.counted(graph).find(is_lost) {
            Some(Edge { weight, .. }) => Err(Error::invalid(format!(
                "the positive weights, such as {weight:e}, are too small beside the negative ones for rubinov-sporns weighting"
            ))),
            None => Ok(()),
        }
    }

    fn check_weights(&self, graph: &Graph, model: &Model) -> Result<()> {
        if model.quality == Quality::Matrix {
            return match graph.node_count() {
                0 => Err(Error::invalid("the matrix has no rows")),
                _ => Ok(()),
            };
        }
        let negative = model.counted(graph).find(|edge| edge.weight < 0.0);
        let unsigned = !model.quality.allows_negative_weights() && !model.simple;
        if let Some(edge) = negative.filter(|_| unsigned) {
            return Err(Error::invalid(format!(
                "the edge between \"{}\" and \"{}\" has the negative weight {:?}; {} allows that",
                graph.name(edge.source as usize),
                graph.name(edge.target as usize),
                edge.weight,
                option("signed")
            )));
        }
        if model.layers.is_some() && self.list.iter().all(|pair| pair.weight == 0.0) {
            return Err(Error::invalid(
                "no layer has any edge weight, so modularity is undefined; a layer may be empty only beside others that are not",
            ));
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
        let reversed = match model.quality.kind() {
            Kind::Undirected => edge.source > edge.target,
            Kind::Bipartite => model.sides[edge.source as usize],
            Kind::Directed => false,
        };
        list.try_reserve(1)?;
        list.push(if reversed { backward } else { forward });
        if model.quality.kind() == Kind::Directed && edge.two_way && edge.source != edge.target {
            list.try_reserve(1)?;
            list.push(backward);
        }
    }
    Ok(list)
}

/// Sorts the pairs and leaves each once. Returns how many records were repeats.
pub(super) fn add_up_repeats(list: &mut Vec<Pair>, simple: bool) -> usize {
    let ends = |pair: &Pair| u64::from(pair.source) << 32 | u64::from(pair.target);
    list.sort_unstable_by_key(ends);
    for run in list.chunk_by_mut(|a, b| ends(a) == ends(b)) {
        if simple {
            run[0].weight = 1.0;
        } else if run.len() > 1 {
            run[0].weight = cancellation_proof_sum(run.iter().map(|pair| pair.weight));
        }
    }
    let records = list.len();
    list.dedup_by_key(|pair| ends(pair));
    records - list.len()
}
