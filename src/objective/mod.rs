//! From a graph and options to the matrix B, and the score of a partition.

pub(crate) mod constraints;
mod coupling;
mod form;
mod goal;
mod lattice;
mod layering;
mod limits;
mod links;
mod model;
mod modularity;
mod null_model;
mod pairs;
mod potts;
mod prohibitive;
mod quality;
mod records;
mod sum;

pub(crate) use coupling::MOST_PAIRED_STATES;
pub(crate) use form::Form;
pub(crate) use goal::Goal;
pub(crate) use lattice::gcd;
pub(crate) use layering::{Layering, Scheme};
pub(crate) use limits::Limits;
pub(crate) use links::{attraction, components, links, loose_bound};
pub(crate) use model::Model;
pub(crate) use null_model::{NullModel, NullTerm, Share, common};
pub(crate) use quality::{Kind, Quality, Signs};
pub(crate) use records::{Record, counted_records};
pub(crate) use sum::{Sum, accurate_sum, times_power_of_two};

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::message::{Note, NoteKind};
use crate::options::{Options, UNLIMITED};
use constraints::Sets;
use coupling::Couplings;
use pairs::Pairs;

/// How far apart the bounds of an `optimal` result may be.
const OPTIMALITY_TOLERANCE: f64 = 1e-9;

/// A pair loses twice its entry. This leaves room for every rounding.
const SURE_LOSS: f64 = 1.99;

/// The function that is maximised: ⟨B, Z⟩ with B = `form` · 2^`exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub model: Model,
    pub form: Form,
    /// The nodes that stay together, if the form has limits. Those hold once these are contracted.
    pub sets: Option<Sets>,
    /// Keeps a matrix of the caller's near 1 in size. It is 0 for every modularity.
    pub exponent: i32,
    /// In the form's units, the values of any two partitions differ by a multiple of this.
    /// It is 0 where no useful step is known.
    pub step: f64,
    /// In the form's units, how far apart the bounds of an `optimal` result may be.
    pub tolerance: f64,
    /// The number of distinct edges or arcs that count.
    pub edge_count: usize,
    /// What was decided on the user's behalf, by the reader and here.
    pub notes: Vec<Note>,
}

impl Objective {
    /// For a call that cannot honour constraints, and so refuses them.
    pub fn new(graph: &Graph, options: &Options) -> Result<Self> {
        options.refuse_constraints()?;
        Self::constrained(graph, options)
    }

    pub fn constrained(graph: &Graph, options: &Options) -> Result<Self> {
        Self::build(graph, options, f64::NEG_INFINITY)
    }

    /// Pairs whose entry is below `lowest`, in the user's units, are kept apart instead.
    fn build(graph: &Graph, options: &Options, lowest: f64) -> Result<Self> {
        let mut decided = Vec::new();
        let model = Model::choose(graph, options, &mut decided)?;
        let pairs = Pairs::gather(graph, &model, lowest, &mut decided)?;
        let mut notes = graph.note_details().to_vec();
        notes.extend(
            decided
                .iter()
                .map(|note| Note::new(NoteKind::Objective, note)),
        );
        let node_count = graph.node_count();
        let layers = pairs.layers(graph)?;
        let couplings = match (graph.layers(), &model.layers) {
            (Some(all), Some(layering)) => {
                Couplings::new(all, layering, model.simple, pairs.exponent)?
            }
            _ => Couplings::default(),
        };
        let mut form = match model.quality {
            Quality::Modularity(..) => modularity::form(node_count, &layers, &couplings, &model)?,
            Quality::Potts { .. } => potts::form(node_count, &pairs, &layers, &couplings, &model)?,
            Quality::Matrix => matrix_form(node_count, &pairs)?,
        };
        let (exponent, tolerance) = match model.quality {
            Quality::Matrix => (pairs.exponent, OPTIMALITY_TOLERANCE * form.mass()),
            _ => (0, OPTIMALITY_TOLERANCE),
        };
        if let Some(all) = graph.layers().filter(|_| model.layers.is_some()) {
            form.groupings = vec![all.nodes_of_states()?, all.layers_of_states()?];
        }
        let step = lattice::step(graph, &model, &pairs, &layers, &couplings).unwrap_or(0.0);
        let mut sets = None;
        if !model.constraints.is_empty() || !pairs.left_out.is_empty() {
            constraints::check_nodes(graph, &model.constraints)?;
            let mut limits = constraints::limits(&model.constraints, node_count, &pairs.left_out)?;
            let loss = times_power_of_two(-pairs.highest_left_out, -exponent);
            limits.implied_loss = (!pairs.left_out.is_empty()).then_some(SURE_LOSS * loss);
            form.limits = Some(limits);
            sets = Some(Sets::new(&model.constraints, node_count)?);
            notes.extend_from_slice(&options.on_nodes.notes);
            notes.extend(model.constraints_note());
        }
        Ok(Self {
            model,
            form,
            sets,
            exponent,
            step,
            tolerance,
            edge_count: pairs.list.len() + pairs.left_out.len(),
            notes,
        })
    }

    /// Whether a partition meets the constraints, and joins no pair that was taken out of the form.
    pub fn allows(&self, labels: &[u32]) -> Result<bool> {
        let kept = self
            .sets
            .as_ref()
            .is_none_or(|sets| sets.are_kept_by(labels));
        Ok(kept && self.form.allows(labels)?)
    }

    /// Whether a node may be in any community, at no cost and with no breach of a constraint.
    pub fn is_isolated(&self, node: usize) -> bool {
        self.form.is_isolated(node)
            && self
                .sets
                .as_ref()
                .is_none_or(|sets| !sets.has_company(node))
    }

    /// A bound that needs no proof: 1 − γ/p for an unsigned, undirected modularity of one layer, else +∞.
    pub fn ceiling(&self, options: &Options) -> f64 {
        let plain = self.model.quality == Quality::Modularity(Kind::Undirected, Signs::Unsigned);
        if !plain || self.model.layers.is_some() || options.max_communities == UNLIMITED {
            return f64::INFINITY;
        }
        let share = self.model.resolution / options.max_communities as f64;
        1.0 - share + 4.0 * f64::EPSILON * (1.0 + share)
    }

    /// What a bound must reach to prove a partition optimal.
    pub fn goal(&self) -> Goal {
        Goal::new(self.step, self.tolerance, self.form.mass())
    }

    /// A value in the form's units, in the user's.
    pub fn user_value(&self, value: f64) -> f64 {
        times_power_of_two(value, self.exponent)
    }

    /// As [`Objective::user_value`], but never rounded down.
    pub fn user_bound(&self, bound: f64) -> f64 {
        let scaled = self.user_value(bound);
        if times_power_of_two(scaled, -self.exponent) < bound {
            scaled.next_up()
        } else {
            scaled
        }
    }
}

fn matrix_form(node_count: usize, pairs: &Pairs) -> Result<Form> {
    let entries = (pairs.list.iter()).map(|pair| (pair.source, pair.target, pair.weight));
    let form = Form::from_entries(node_count, entries, Vec::new())?;
    match times_power_of_two(4.0 * form.mass(), pairs.exponent).is_finite() {
        true => Ok(form),
        false => Err(Error::invalid(
            "the entries of the matrix add up to more than a double can hold",
        )),
    }
}
