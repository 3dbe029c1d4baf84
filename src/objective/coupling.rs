//! What joins the layers of a multilayer network, after Mucha, Richardson, Macon, Porter and Onnela
//! (Science 328, 2010), and how often a partition goes against it.

use serde::{Deserialize, Serialize};

use super::null_model::NullTerm;
use super::pairs::{Pair, add_up_repeats};
use super::sum::{accurate_sum, times_power_of_two};
use crate::error::{Error, Result};
use crate::graph::{Graph, LayerOrder, Layers};
use crate::message::option;
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};

/// Under categorical coupling, a node with more states gets one term of rank one in place of an
/// entry for each pair, so that memory stays linear. The format of certificates fixes the number.
pub(crate) const MOST_PAIRED_STATES: usize = 64;
/// Beside couplings that are heavier than the heaviest edge by this factor, the edges could underflow.
const HEAVIEST: f64 = 1e100;

/// Which pairs of state nodes are coupled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scheme {
    /// All the states of a node.
    Categorical,
    /// A node's states in adjacent layers.
    Temporal,
    /// Those that the graph has an edge between.
    Explicit,
}

/// The part of a model that is about layers, of which there are at least two.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Layering {
    pub names: Vec<String>,
    /// Each state's layer.
    pub of_nodes: Vec<u32>,
    pub scheme: Scheme,
    /// ω.
    pub strength: f64,
}

impl Layering {
    pub(super) fn choose(graph: &Graph, options: &Options) -> Result<Option<Self>> {
        let Some(layers) = graph.layers() else {
            let set = [
                (options.coupling != 1.0, "coupling"),
                (options.temporal, "temporal"),
                (options.fill_layers, "fill_layers"),
            ];
            return match set.into_iter().find(|option| option.0) {
                None => Ok(None),
                Some((_, name)) => Err(Error::invalid(format!(
                    "{} is for a network in layers, and this graph has none; {} names the column that holds them",
                    option(name).itself(),
                    option("layer")
                ))),
            };
        };
        if options.objective_matrix {
            return Err(Error::invalid(format!(
                "{} takes one matrix, and this graph is in layers",
                option("objective_matrix").itself()
            )));
        }
        if options.fill_layers && !layers.is_full() {
            return Err(Error::invalid(format!(
                "{} applies where the graph is read or made, and this one was made without it",
                option("fill_layers").itself()
            )));
        }
        let scheme = Scheme::choose(layers, options)?;
        let of_nodes = layers.layers_of_states()?;
        Ok((layers.names().len() > 1).then(|| Self {
            names: layers.names().to_vec(),
            strength: options.coupling,
            of_nodes,
            scheme,
        }))
    }

    /// The sentence that every result and every verdict carries.
    pub fn describe(&self, order: LayerOrder) -> String {
        let (names, strength) = (&self.names, self.strength);
        let count = names.len();
        match self.scheme {
            Scheme::Categorical => {
                format!("each node is coupled across all {count} layers, with strength {strength}")
            }
            Scheme::Explicit => format!(
                "the {count} layers are coupled by the edges between them, with strength {strength} times their weights"
            ),
            Scheme::Temporal => format!(
                "each node is coupled between adjacent layers, with strength {strength}; the {count} layers go {}, from \"{}\" to \"{}\"",
                match order {
                    LayerOrder::Numeric => "in numeric order",
                    LayerOrder::Dates => "in date order",
                    LayerOrder::Given | LayerOrder::Doubtful => "in the order given",
                },
                names[0],
                names[count - 1]
            ),
        }
    }
}

impl Scheme {
    fn choose(layers: &Layers, options: &Options) -> Result<Self> {
        let temporal = option("temporal").itself();
        match (layers.couplings().is_empty(), options.temporal) {
            (true, false) => Ok(Self::Categorical),
            (true, true) if layers.order() == LayerOrder::Doubtful => Err(Error::invalid(format!(
                "{temporal} needs the order of the layers, and dates such as \"{}\" may begin with the day or with the month; write them as year-month-day",
                layers.names()[0]
            ))),
            (true, true) => Ok(Self::Temporal),
            (false, false) => Ok(Self::Explicit),
            (false, true) => Err(Error::invalid(format!(
                "this graph has its own couplings, as edges between layers; leave out {temporal}, or those edges"
            ))),
        }
    }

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
