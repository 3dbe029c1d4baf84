//! The pairs that pull their nodes together: the components that they form, and the bound that
//! counts them all as gained.

use super::form::Form;
use super::null_model::NullTerm;
use super::sum::{Sum, accurate_sum};
use crate::error::Result;
use crate::labels::Groups;
use crate::run::memory::try_filled;

/// More than the roundings between the user's weights and a term of [`loose_bound`].
const ROUNDINGS: f64 = 32.0;

/// B_ij without the attracting null terms of a signed graph.
fn repelled(form: &Form, i: usize, j: usize, sparse: f64) -> f64 {
    sparse + accurate_sum(form.null().parts(i, j).filter(|&part| part < 0.0))
}

fn attracting(form: &Form) -> impl Iterator<Item = &NullTerm> {
    form.terms().iter().filter(|term| term.coefficient > 0.0)
}

/// The pairs (i, j, B_ij) that pull their nodes together, but for an attracting null term.
pub(crate) fn links(form: &Form) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
    let entries = form
        .upper_entries()
        .map(|(i, j, value)| (i, j, repelled(form, i, j, value)));
    entries.filter(|entry| entry.2 > 0.0)
}

/// Each node's component. No pair between two components has a positive entry in B.
pub(crate) fn components(form: &Form) -> Result<Vec<u32>> {
    let mut groups = Groups::new(form.node_count())?;
    for (i, j, _) in links(form) {
        groups.join(i, j);
    }
    for term in attracting(form) {
        let involved = term.members().map(|member| member.0);
        involved.reduce(|first, node| {
            groups.join(node, first);
            first
        });
    }
    Ok(groups.numbered()?.0)
}

/// A bound on all of ⟨B, Z⟩ but the rows and columns that the blocks of two or more nodes share.
/// It takes every pair at its best, and is rounded up.
pub(crate) fn loose_bound(form: &Form, blocks: &[u32]) -> Result<f64> {
    let (mut total, mut magnitude) = (Sum::default(), 0.0);
    let mut sizes = try_filled(0u32, blocks.len())?;
    blocks.iter().for_each(|&block| sizes[block as usize] += 1);
    for node in (0..blocks.len()).filter(|&node| sizes[blocks[node] as usize] == 1) {
        total.add(form.loops[node] + form.null_entry(node, node));
        let null: f64 = form.null().parts(node, node).map(f64::abs).sum();
        magnitude += form.loops[node].abs() + null;
    }
    for (i, j, value) in form
        .upper_entries()
        .filter(|entry| blocks[entry.0] != blocks[entry.1])
    {
        total.add(2.0 * repelled(form, i, j, value).max(0.0));
        magnitude += 4.0 * value.abs();
    }
    let (between, all) = attraction_and_mass(form, blocks)?;
    total.add(between);
    magnitude += 2.0 * all;
    Ok(total.value() + ROUNDINGS * f64::EPSILON * magnitude)
}

/// What the attracting null terms add over the pairs in different blocks.
pub(crate) fn attraction(form: &Form, blocks: &[u32]) -> Result<f64> {
    Ok(attraction_and_mass(form, blocks)?.0)
}

/// The [`attraction`], and what its terms add over all pairs.
fn attraction_and_mass(form: &Form, blocks: &[u32]) -> Result<(f64, f64)> {
    let (mut total, mut mass) = (Sum::default(), 0.0);
    let mut sums = try_filled([Sum::default(); 2], blocks.len())?;
    for term in attracting(form) {
        let mut within = Sum::default();
        term.add_value(blocks, 0, &mut sums, &mut within);
        total.add(term.mass());
        total.add(-within.value());
        mass += term.mass();
    }
    Ok((total.value(), mass))
}
