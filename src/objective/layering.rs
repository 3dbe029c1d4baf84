//! Which states of a multilayer network the options ask to couple, and how strongly.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::graph::{Graph, LayerOrder, Layers};
use crate::message::option;
use crate::options::Options;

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
    pub(super) fn choose(layers: &Layers, options: &Options) -> Result<Self> {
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
}
