//! What joins the layers of a multilayer network, after Mucha, Richardson, Macon, Porter and Onnela
//! (Science 328, 2010), and how often a partition goes against it.

use super::layering::{Layering, Scheme};
use super::null_model::NullTerm;
use super::pairs::{Pair, add_up_repeats};
use super::sum::{accurate_sum, times_power_of_two};
use crate::error::{Error, Result};
use crate::graph::Layers;
use crate::message::option;
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};

/// Under categorical coupling, a node with more states gets one term of rank one in place of an
/// entry for each pair, so that memory stays linear. The format of certificates fixes the number.
pub(crate) const MOST_PAIRED_STATES: usize = 64;
/// Beside couplings that are heavier than the heaviest edge by this factor, the edges could underflow.
const HEAVIEST: f64 = 1e100;

impl Scheme {
    /// Calls `each` with every set of states that are all coupled to each other, and their weight.
    fn for_each_clique(
        self,
        layers: &Layers,
        simple: bool,
        mut each: impl FnMut(&[u32], f64) -> Result<()>,
    ) -> Result<()> {
        if self == Self::Explicit {
            let edges = layers.couplings().iter();
            let mut pairs = try_collect(edges.map(|edge| Pair {
                source: edge.source.min(edge.target),
                target: edge.source.max(edge.target),
                weight: edge.weight,
            }))?;
            add_up_repeats(&mut pairs, simple);
            return (pairs.iter()).try_for_each(|p| each(&[p.source, p.target], p.weight));
        }
        let by_node = layers.by_node()?;
        for states in (0..layers.node_names().len()).map(|node| by_node.of(node)) {
            let layer = |state: u32| layers.layer(state as usize);
            let mut adjacent = (states.windows(2)).filter(|two| layer(two[0]) + 1 == layer(two[1]));
            match self {
                Self::Temporal => adjacent.try_for_each(|two| each(two, 1.0))?,
                _ if states.len() > 1 => each(states, 1.0)?,
                _ => {}
            }
        }
        Ok(())
    }
}

/// The couplings as edges, in the units of the scaled weights.
#[derive(Default)]
pub(super) struct Couplings {
    pairs: Vec<Pair>,
    /// The states of each node that has too many to pair, and the weight between two of them.
    crowds: Vec<(Vec<u32>, f64)>,
    /// The summed weight of all coupled pairs.
    pub total: f64,
}

impl Couplings {
    /// The true weights are 2^`exponent` times the scaled ones.
    pub fn new(layers: &Layers, layering: &Layering, simple: bool, exponent: i32) -> Result<Self> {
        let mut couplings = Self::default();
        if layering.strength == 0.0 {
            return Ok(couplings);
        }
        (layering.scheme).for_each_clique(layers, simple, |states, weight| {
            couplings.add(
                states,
                times_power_of_two(weight, -exponent) * layering.strength,
            )
        })?;
        let pair_count = |states: &[u32]| (states.len() * (states.len() - 1) / 2) as f64;
        let crowds = (couplings.crowds.iter()).map(|(states, weight)| weight * pair_count(states));
        couplings.total = accurate_sum(couplings.pairs.iter().map(|p| p.weight).chain(crowds));
        if couplings.total < HEAVIEST {
            return Ok(couplings);
        }
        Err(Error::invalid(format!(
            "the edges' weights vanish beside the couplings; lower {}, which is in the units of the weights",
            option("coupling").itself()
        )))
    }

    fn add(&mut self, states: &[u32], weight: f64) -> Result<()> {
        if states.len() > MOST_PAIRED_STATES {
            self.crowds.try_reserve(1)?;
            (self.crowds).push((try_collect(states.iter().copied())?, weight));
            return Ok(());
        }
        for (earlier, &target) in states.iter().enumerate() {
            self.pairs.try_reserve(earlier)?;
            self.pairs
                .extend(states[..earlier].iter().map(|&source| Pair {
                    source,
                    target,
                    weight,
                }));
        }
        Ok(())
    }

    /// What they add to the sparse part of B, where all edges and couplings weigh `whole`. The
    /// loops cancel the diagonal of [`Couplings::terms`].
    pub fn entries(&self, whole: f64) -> impl Iterator<Item = (u32, u32, f64)> + '_ {
        let loops = self.crowds.iter().flat_map(|(states, weight)| {
            (states.iter()).map(move |&state| (state, state, -weight))
        });
        let pairs = (self.pairs.iter()).map(|pair| (pair.source, pair.target, pair.weight));
        (pairs.chain(loops)).map(move |(i, j, weight)| (i, j, weight / whole / 2.0))
    }

    /// What they add to the low-rank part of B.
    pub fn terms(&self, whole: f64) -> impl Iterator<Item = Result<NullTerm>> + '_ {
        (self.crowds.iter())
            .map(move |(states, weight)| NullTerm::coupling(weight / whole / 2.0, states))
    }
}

impl Layers {
    /// Each node's flexibility under a partition of the states: the share of its couplings across
    /// which it changes community. It is NaN for a node that has none.
    ///
    /// Option `temporal` says which states are coupled. Their strength does not count.
    pub fn flexibility(&self, membership: &[u32], options: &Options) -> Result<Vec<f64>> {
        self.flexibility_under(Scheme::choose(self, options)?, membership)
    }

    pub(crate) fn flexibility_under(&self, scheme: Scheme, labels: &[u32]) -> Result<Vec<f64>> {
        let state_count = self.states_of_layer(self.names().len()).end;
        if labels.len() != state_count {
            return Err(Error::invalid(format!(
                "{} community labels were given for {state_count} state nodes",
                labels.len()
            )));
        }
        // For each node, the couplings that it changes across, and all.
        let mut counts = try_filled([0, 0], self.node_names().len())?;
        let pairs = |count: usize| count * (count - 1) / 2;
        scheme.for_each_clique(self, false, |states, weight| {
            let mut own = try_collect(states.iter().map(|&state| labels[state as usize]))?;
            own.sort_unstable();
            let kept: usize = own.chunk_by(u32::eq).map(|run| pairs(run.len())).sum();
            let [first, second] = [states[0], states[1]].map(|state| self.node(state as usize));
            let nodes = [first]
                .into_iter()
                .chain((second != first).then_some(second));
            for node in nodes.filter(|_| weight > 0.0) {
                counts[node][0] += pairs(states.len()) - kept;
                counts[node][1] += pairs(states.len());
            }
            Ok(())
        })?;
        try_collect((counts.iter()).map(|&[changed, all]| changed as f64 / all as f64))
    }
}
