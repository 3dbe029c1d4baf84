//! The couplings between layers, in whole numbers.

use dashu_int::IBig;

use super::dyadic::split;
use super::matrix::Link;
use crate::error::Result;
use crate::graph::Graph;
use crate::objective::{MOST_PAIRED_STATES, Model, Scheme};
use crate::run::memory::try_collect;

/// An odd number or zero, and a power of two that multiplies it.
pub(super) type Dyadic = (i128, i32);

/// The coupled pairs of nodes, by their positions in the certificate.
#[derive(Default)]
pub(super) struct Couplings {
    /// A pair may come more than once.
    pub pairs: Vec<Link<Dyadic>>,
    /// The states of each node that has too many to pair. Any two are coupled by `strength`.
    pub crowds: Vec<Vec<u32>>,
    pub strength: Dyadic,
}

impl Couplings {
    /// The model's layers must be the graph's.
    pub fn new(graph: &Graph, model: &Model, positions: &[u32]) -> Result<Self> {
        let mut couplings = Self::default();
        let coupled = model.layers.as_ref().filter(|stated| stated.strength > 0.0);
        let (Some(stated), Some(layers)) = (coupled, graph.layers()) else {
            return Ok(couplings);
        };
        let (odd, power) = split(stated.strength);
        let strength = (i128::from(odd), power);
        couplings.strength = strength;
        if stated.scheme == Scheme::Explicit {
            couplings.pairs = try_collect(layers.couplings().iter().map(|edge| {
                let [i, j] = [edge.source, edge.target].map(|end| positions[end as usize]);
                let (odd, power) = split(if model.simple { 1.0 } else { edge.weight });
                let weight = (strength.0 * i128::from(odd), strength.1 + power);
                (i.min(j), i.max(j), weight)
            }))?;
            if model.simple {
                couplings.pairs.sort_unstable();
                couplings.pairs.dedup();
            }
            return Ok(couplings);
        }
        let states = (positions.iter().enumerate())
            .map(|(state, &position)| (layers.node(state), layers.layer(state), position));
        let mut states = try_collect(states)?;
        states.sort_unstable();
        for own in states.chunk_by(|a, b| a.0 == b.0) {
            let is_temporal = stated.scheme == Scheme::Temporal;
            if !is_temporal && own.len() > MOST_PAIRED_STATES {
                couplings.crowds.try_reserve(1)?;
                (couplings.crowds).push(try_collect(own.iter().map(|state| state.2))?);
                continue;
            }
            for (place, first) in own.iter().enumerate() {
                let later = own[place + 1..].iter();
                for second in later.take_while(|second| !is_temporal || second.1 == first.1 + 1) {
                    couplings.pairs.try_reserve(1)?;
                    couplings.pairs.push((first.2, second.2, strength));
                }
            }
        }
        Ok(couplings)
    }

    /// The powers of two of all weights but zeros.
    pub fn powers(&self) -> impl Iterator<Item = i32> + Clone {
        let of_crowds = self.crowds.first().map(|_| self.strength);
        let weights = self.pairs.iter().map(|pair| pair.2).chain(of_crowds);
        weights
            .filter(|weight| weight.0 != 0)
            .map(|weight| weight.1)
    }

    /// The summed weight of all coupled pairs, in units of 2^`exponent`.
    pub fn total(&self, exponent: i32) -> IBig {
        let crowded = |states: &Vec<u32>| states.len() * (states.len() - 1) / 2;
        let crowds =
            (self.crowds.iter()).map(|states| whole(self.strength, exponent) * crowded(states));
        let pairs = self.pairs.iter().map(|pair| whole(pair.2, exponent));
        pairs.chain(crowds).sum()
    }
}

/// A number in units of 2^`exponent`, which must divide it.
pub(super) fn whole((odd, power): Dyadic, exponent: i32) -> IBig {
    match odd {
        0 => IBig::ZERO,
        _ => IBig::from(odd) << (power - exponent) as usize,
    }
}
