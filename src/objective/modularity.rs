//! Modularity as a form: undirected, directed or bipartite, signed or not, in any number of layers.

use super::Model;
use super::coupling::Couplings;
use super::form::Form;
use super::null_model::NullTerm;
use super::pairs::{Layer, Pair};
use super::quality::{Kind, Signs};
use super::sum::{Sum, accurate_sum};
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// Each layer adds its own modularity, times its share of the weight of all edges and couplings.
/// Within a layer, the edges of each sign have a null term.
pub(super) fn form(
    node_count: usize,
    layers: &[Layer],
    couplings: &Couplings,
    model: &Model,
) -> Result<Form> {
    let totals = try_collect(layers.iter().map(|layer| {
        let sizes = |sign: f64| (layer.pairs.iter()).map(move |pair| (sign * pair.weight).max(0.0));
        [1.0, -1.0].map(|sign| accurate_sum(sizes(sign)))
    }))?;
    let sizes = totals
        .iter()
        .map(|[positive, negative]| positive + negative);
    let whole = accurate_sum(sizes.chain([couplings.total]));
    // A positive edge is divided by its layer's number here, and a negative one by `whole`.
    let divisors = try_collect(totals.iter().map(
        |&[positive, negative]| match model.quality.signs() {
            Signs::RubinovSporns if positive > 0.0 => positive / ((positive + negative) / whole),
            _ => whole,
        },
    ))?;

    let (mut terms, kind) = (Vec::new(), model.quality.kind());
    terms.try_reserve(2 * layers.len())?;
    for ((layer, &[total, _]), divisor) in layers.iter().zip(&totals).zip(&divisors) {
        let coefficient = -model.resolution * (total / divisor);
        terms.push(null_term(coefficient, layer, total, kind)?);
    }
    for (layer, &[_, total]) in layers.iter().zip(&totals).filter(|layer| layer.1[1] > 0.0) {
        let coefficient = model.resolution * (total / whole);
        terms.push(null_term(coefficient, layer, -total, kind)?);
    }
    for term in couplings.terms(whole) {
        terms.try_reserve(1)?;
        terms.push(term?);
    }
    let entries = layers.iter().zip(&divisors).flat_map(|(layer, &divisor)| {
        let weighted = layer.pairs.iter().filter(|pair| pair.weight != 0.0);
        weighted.map(move |pair| pair.entry(if pair.weight > 0.0 { divisor } else { whole }))
    });
    Form::from_entries(node_count, entries.chain(couplings.entries(whole)), terms)
}

/// The term of the layer's edges that have the sign of `total`, which is their sum.
fn null_term(coefficient: f64, layer: &Layer, total: f64, kind: Kind) -> Result<NullTerm> {
    let mut out = try_filled(Sum::default(), layer.nodes.len())?;
    let mut into = try_filled(Sum::default(), layer.nodes.len())?;
    let has_the_sign = |pair: &&Pair| total != 0.0 && total.signum() * pair.weight > 0.0;
    for pair in layer.pairs.iter().filter(has_the_sign) {
        let ends = [pair.source, pair.target].map(|end| end as usize - layer.nodes.start);
        let share = pair.weight / total;
        if kind == Kind::Undirected {
            for end in ends {
                out[end].add(share / 2.0);
                into[end].add(share / 2.0);
            }
        } else {
            out[ends[0]].add(share);
            into[ends[1]].add(share);
        }
    }
    let members = layer.nodes.clone().zip(out.iter().zip(&into));
    let members = members.map(|(node, (out, into))| (node as u32, out.value(), into.value()));
    NullTerm::new(coefficient, members)
}
