//! The constant Potts model, on the scale that igraph's Leiden algorithm reports.

use super::form::Form;
use super::model::{Kind, Model};
use super::null_model::NullTerm;
use super::pairs::Pairs;
use super::sum::times_power_of_two;
use crate::error::{Error, Result};
use crate::message::option;

/// The solvers square B's entries, and single precision must still hold those.
const GREATEST_MASS: f64 = 1e15;

/// Each community of N nodes adds (inner weight − γ·N²)/m, with half of γ·N² if undirected.
pub(super) fn form(node_count: usize, pairs: &Pairs, model: &Model) -> Result<Form> {
    if pairs.total <= 0.0 {
        return Err(Error::invalid(format!(
            "the constant Potts model is divided by the total edge weight, which is not positive; {} takes any matrix",
            option("objective_matrix")
        )));
    }
    let halves = if model.kind == Kind::Undirected {
        2.0
    } else {
        1.0
    };
    let term = NullTerm::new(
        -times_power_of_two(model.resolution, -pairs.exponent) / halves / pairs.total,
        (0..node_count as u32).map(|node| (node, 1.0, 1.0)),
    )?;
    let entries = pairs.list.iter().map(|pair| {
        let copies = if pair.source == pair.target { 1.0 } else { 2.0 };
        (pair.source, pair.target, pair.weight / pairs.total / copies)
    });
    let form = Form::from_entries(node_count, entries, vec![term])?;
    if form.mass() < GREATEST_MASS {
        return Ok(form);
    }
    Err(Error::invalid(format!(
        "the total edge weight is too small for the constant Potts model, whose {} is in the units of the weights",
        option("resolution").itself()
    )))
}
