//! The bound that a proof gives: its merges, its blocks and the pairs between them.

use dashu_int::IBig;
use rayon::prelude::*;

use super::constraints::Remaining;
use super::format::{Block, Merge, Proof};
use super::limits::MAX_BLOCK_NODES;
use super::meter::Meter;
use super::problem::Problem;
use super::subproblem::Restriction;
use super::tree::StepBounds;
use super::{flow, paths, rejected, tree, within};
use crate::error::Result;
use crate::options::Constraints;
use crate::run::memory::{try_collect, try_filled};

/// The bounds of each block's steps.
pub(crate) type TreeBounds = Vec<Vec<StepBounds>>;

/// About the work of [`bound`], in the units of [`Meter`].
pub(super) fn work(proof: &Proof) -> u64 {
    let steps = proof
        .blocks
        .iter()
        .flat_map(|block| (block.steps.iter()).map(|step| tree::work(step, block.nodes.len())));
    (steps.chain(proof.paths.iter().map(flow::work))).fold(0, u64::saturating_add)
}

/// A bound on every partition into at most `cap` communities that meets the constraints, of which
/// there must be one. The constraints and the merges contract the problem.
pub(super) fn bound(
    problem: &mut Problem,
    proof: &Proof,
    constraints: &Constraints,
    cap: usize,
    meter: &Meter,
) -> Result<(IBig, TreeBounds)> {
    let mut free = try_filled(true, problem.matrix.rows.len())?;
    let (remaining, joined) = Remaining::contract(constraints, &mut problem.matrix, &mut free)?;
    let merged = joined + apply_merges(problem, &proof.merges, &remaining, &mut free, meter)?;
    if let Some(paths) = &proof.paths {
        if !proof.blocks.is_empty() {
            return Err(rejected("a proof has both blocks and paths"));
        }
        let gain = paths::bound(problem, paths, &mut free, meter);
        let gain = gain.map_err(|error| within("paths", error))?;
        return Ok((&problem.trace + merged + gain, Vec::new()));
    }
    let places = Places::new(&proof.blocks, &mut free)?;
    let problem = &*problem;
    let between = problem.floor(problem.matrix.bound_between(&places.leaders)?);

    let mut bounds = try_filled(Ok((IBig::ZERO, Vec::new())), proof.blocks.len())?;
    (bounds.par_iter_mut().zip(&proof.blocks)).for_each(|(bound, block)| {
        let restriction = places.restrict(problem, block, &remaining, cap, meter);
        *bound = restriction.and_then(|restriction| tree::bound(&restriction, &block.steps));
    });
    let mut total = &problem.trace + merged + between;
    let mut trees = try_filled(Vec::new(), proof.blocks.len())?;
    for (number, bound) in bounds.into_iter().enumerate() {
        let (bound, steps) = bound.map_err(|error| within(&format!("block {number}"), error))?;
        total += bound;
        trees[number] = steps;
    }
    Ok((total, trees))
}

/// Returns the gain of the pairs that the merges join.
fn apply_merges(
    problem: &mut Problem,
    merges: &[Merge],
    remaining: &Remaining,
    free: &mut [bool],
    meter: &Meter,
) -> Result<IBig> {
    let matrix = &mut problem.matrix;
    let totals = matrix.terms.totals()?;
    let mut gain = IBig::ZERO;
    for (number, merge) in merges.iter().enumerate() {
        meter.advance(0)?;
        let Merge { node, into, .. } = *merge;
        let fault = |what: &str| {
            Err(rejected(format!(
                "merge {number}, of node {node} into node {into}, {what}"
            )))
        };
        if node == into
            || [node, into]
                .iter()
                .any(|&end| free.get(end as usize) != Some(&true))
        {
            return fault("does not name two nodes that are left");
        }
        if merge.weights == [0, 0] {
            return fault("has no weight");
        }
        if !remaining.may_move(node) || (merge.weights[1] > 0 && !remaining.may_move(into)) {
            return fault("moves a node that a constraint holds");
        }
        if !matrix.is_safe(merge, &totals) {
            return fault("is not safe");
        }
        gain += matrix.gain(node, into);
        matrix.absorb(node, into)?;
        free[node as usize] = false;
    }
    Ok(gain)
}

/// Where each node stands among the blocks.
struct Places {
    /// The first node of its block, or itself if it is in none.
    leaders: Vec<u32>,
    /// Its position in its block.
    ranks: Vec<usize>,
}

impl Places {
    fn new(blocks: &[Block], free: &mut [bool]) -> Result<Self> {
        let mut leaders = try_collect(0..free.len() as u32)?;
        let mut ranks = try_filled(0, free.len())?;
        for (number, block) in blocks.iter().enumerate() {
            if !(1..=MAX_BLOCK_NODES).contains(&block.nodes.len()) {
                return Err(rejected(format!(
                    "block {number} must have from 1 to {MAX_BLOCK_NODES} nodes"
                )));
            }
            for (rank, node) in block.nodes.iter().map(|&node| node as usize).enumerate() {
                if !free.get_mut(node).is_some_and(std::mem::take) {
                    return Err(rejected(format!(
                        "block {number} lists node {node}, which is unknown, absorbed or listed already"
                    )));
                }
                (leaders[node], ranks[node]) = (block.nodes[0], rank);
            }
        }
        Ok(Self { leaders, ranks })
    }

    fn restrict<'a>(
        &self,
        problem: &'a Problem,
        block: &Block,
        remaining: &Remaining,
        cap: usize,
        meter: &'a Meter,
    ) -> Result<Restriction<'a>> {
        let node_count = block.nodes.len();
        let members = || block.nodes.iter().map(|&node| node as usize).zip(0..);
        let entries = members().flat_map(|(node, rank)| {
            let row = problem.matrix.rows[node].iter();
            row.filter(|entry| self.leaders[*entry.0 as usize] == block.nodes[0])
                .map(move |(&other, gain)| (rank, self.ranks[other as usize], gain))
        });
        let apart = members().flat_map(|(node, rank)| {
            let others = remaining
                .apart_from(node as u32)
                .map(|other| other as usize);
            others
                .filter(move |&other| other < node && self.leaders[other] == block.nodes[0])
                .map(move |other| [rank, self.ranks[other]])
        });
        let fixed = members().filter(|member| remaining.is_fixed(member.0 as u32));
        let sizes = try_collect(members().map(|member| remaining.sizes[member.0]))?;
        let graph_size = self.leaders.len() as u32;
        let outside = graph_size - sizes.iter().sum::<u32>();
        Ok(Restriction {
            problem,
            node_count,
            entries: try_collect(entries.filter(|&(i, j, _)| j < i))?,
            terms: problem.matrix.terms.grouped(members(), node_count)?,
            cap: cap.min((graph_size / remaining.min_size) as usize),
            apart: try_collect(apart)?,
            fixed: try_collect(fixed.map(|member| member.1))?,
            sizes,
            size_limits: [
                remaining.min_size.saturating_sub(outside),
                remaining.max_size,
            ],
            meter,
        })
    }
}
