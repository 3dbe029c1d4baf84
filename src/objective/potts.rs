//! The constant Potts model, on the scale that igraph's Leiden algorithm reports.

use super::coupling::Couplings;
use super::form::Form;
use super::model::Model;
use super::null_model::NullTerm;
use super::pairs::{Layer, Pairs};
use super::quality::Kind;
use super::sum::times_power_of_two;
use crate::error::{Error, Result};
use crate::message::option;

/// The solvers square B's entries, and single precision must still hold those.
const GREATEST_MASS: f64 = 1e15;

/// Each community of N nodes adds (inner weight − γ·N²)/m, with half of γ·N² if undirected. In
/// layers, N is counted in each on its own, and m includes the couplings.
pub(super) fn form(
    node_count: usize,
    pairs: &Pairs,
    layers: &[Layer],
    couplings: &Couplings,
    model: &Model,
) -> Result<Form> {
    if pairs.total <= 0.0 {
        return Err(Error::invalid(format!(
            "the constant Potts model is divided by the total edge weight, which is not positive; {} takes any matrix",
            option("objective_matrix")
        )));
    }
    let halves = if model.quality.kind() == Kind::Undirected {
        2.0
    } else {
        1.0
    };
    let whole = pairs.total + couplings.total;
    let coefficient = -times_power_of_two(model.resolution, -pairs.exponent) / halves / whole;
    let ones = |layer: &Layer| layer.nodes.clone().map(|node| (node as u32, 1.0, 1.0));
    let terms = layers
        .iter()
        .map(|layer| NullTerm::new(coefficient, ones(layer)));
    let terms = terms.chain(couplings.terms(whole)).collect::<Result<_>>()?;
    let entries = pairs.list.iter().map(|pair| pair.entry(whole));
    let form = Form::from_entries(node_count, entries.chain(couplings.entries(whole)), terms)?;
    if form.mass() < GREATEST_MASS {
        return Ok(form);
    }
    Err(Error::invalid(format!(
        "the total edge weight is too small for the constant Potts model, whose {} is in the units of the weights",
        option("resolution").itself()
    )))
}
