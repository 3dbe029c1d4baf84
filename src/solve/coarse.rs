//! The paper's closing idea: coarsen to a few hundred nodes, solve that, and refine.
//!
//! It gives partitions only. A bound on the coarse graph is no bound on the original, and never
//! leaves this file.

use super::pieces::pieces;
use crate::branch_and_cut::{Rules, Tree};
use crate::error::Result;
use crate::labels::{coarsen, community_count, members, renumbered, restrict};
use crate::objective::Form;
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, cost};

/// The most nodes in the coarse graph.
const COARSE_NODES: usize = 200;
/// The most turns of branch and cut. Most coarse graphs are solved in fewer.
const COARSE_TURNS: usize = 12;
/// The graph must be this many times the coarse one, and the time left this many times its cost.
const LEAST_RATIO: usize = 4;
/// A piece's limit, over the mean size that would give [`COARSE_NODES`] pieces. Pieces are on
/// average about half as large as their limit.
const PIECE_LIMIT: usize = 3;

pub(super) fn is_worthwhile(form: &Form, control: Control) -> bool {
    let cost = COARSE_TURNS as f64 * cost::admm_turn(COARSE_NODES);
    form.node_count() > LEAST_RATIO * COARSE_NODES
        && LEAST_RATIO as f64 * cost < control.remaining()
}

/// The best way to regroup the largest pieces of the communities, if it is a new one.
pub(super) fn regrouped(
    form: &Form,
    labels: &[u32],
    rules: Rules,
    control: Control,
) -> Result<Option<Vec<u32>>> {
    let limit = (PIECE_LIMIT * labels.len()).div_ceil(COARSE_NODES);
    let pieces = pieces(form, labels, limit)?;
    let count = community_count(&pieces)?;
    let mut largest = members(&pieces)?;
    largest.sort_by_key(|nodes| std::cmp::Reverse(nodes.len()));
    let mut chosen = try_collect(
        largest
            .iter()
            .take(COARSE_NODES)
            .map(|nodes| pieces[nodes[0] as usize]),
    )?;
    chosen.sort_unstable();

    let coarse = form.contract(&pieces, count)?.restrict(&chosen)?;
    let start = restrict(&coarsen(labels, &pieces, count)?, &chosen)?;
    // A piece may span two communities, and with them a pair that is apart.
    if !coarse.allows(&start)? {
        return Ok(None);
    }
    let mut tree = Tree::new(
        coarse,
        start,
        Rules {
            keep_proof: false,
            ..rules
        },
    )?;
    let before = tree.value;
    for _ in 0..COARSE_TURNS {
        tree.advance(rayon::current_num_threads(), false, control)?;
    }
    if tree.value <= before {
        return Ok(None);
    }
    let mut moved = try_filled(None, count)?;
    for (&piece, &label) in chosen.iter().zip(&tree.labels) {
        moved[piece as usize] = Some(labels.len() as u32 + label);
    }
    let relabel = |(&piece, &label): (&u32, &u32)| moved[piece as usize].unwrap_or(label);
    Ok(Some(
        renumbered(&try_collect(pieces.iter().zip(labels).map(relabel))?)?.0,
    ))
}
