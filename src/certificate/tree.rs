//! The walk through a block's tree, without recursion.

use dashu_int::IBig;

use super::constraints::first_members;
use super::factor_column::FactorColumn;
use super::format::{Dual, Next, Step};
use super::limits::MAX_DEPTH;
use super::meter::Meter;
use super::subproblem::{Restriction, Rows, Subproblem};
use super::{rejected, within};
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// A bound on the gain. `None` is −∞, and compares as such.
type Value = Option<IBig>;

/// The decisions from the root down to the current step, as pairs of the block's nodes.
#[derive(Default)]
struct Decisions {
    together: Vec<[usize; 2]>,
    apart: Vec<[usize; 2]>,
}

/// A step whose subtrees are being read.
struct Ancestor {
    own: Value,
    /// The highest bound of the cases that are done.
    cases: Value,
    /// The pair of a branch, until its second subtree begins.
    still_to_part: Option<[usize; 2]>,
    /// The number of decisions of each kind above the step.
    inherited: [usize; 2],
}

/// About the work of a step in a block of this many nodes. A factor tells how many rows are left.
pub(super) fn work(step: &Step, node_count: usize) -> u64 {
    let factor = step.dual.as_ref().map_or(&[][..], |dual| &dual.factor);
    let rows = factor
        .iter()
        .map(FactorColumn::len)
        .max()
        .unwrap_or(node_count) as u64;
    let products = factor.iter().map(|column| (column.len() as u64).pow(2) / 2);
    products.fold(
        Meter::LONG_OPERATION.saturating_mul(rows * rows),
        u64::saturating_add,
    )
}

/// The bound that a tree proves on the gain within its block.
pub(super) fn bound(block: &Restriction, steps: &[Step]) -> Result<IBig> {
    let mut decisions = Decisions::default();
    let mut ancestors: Vec<Ancestor> = Vec::new();
    'steps: for (number, step) in steps.iter().enumerate() {
        let entered = enter(block, step, &mut decisions);
        let entered = entered.map_err(|error| within(&format!("step {number}"), error))?;
        if !matches!(step.next, Next::Leaf) {
            if ancestors.len() == MAX_DEPTH {
                return Err(rejected(format!(
                    "the tree is more than {MAX_DEPTH} steps deep"
                )));
            }
            ancestors.push(entered);
            continue;
        }
        let mut value = entered.own;
        while let Some(mut ancestor) = ancestors.pop() {
            ancestor.cases = ancestor.cases.max(value);
            decisions.together.truncate(ancestor.inherited[0]);
            decisions.apart.truncate(ancestor.inherited[1]);
            if let Some(pair) = ancestor.still_to_part.take() {
                decisions.apart.try_reserve(1)?;
                decisions.apart.push(pair);
                ancestors.push(ancestor);
                continue 'steps;
            }
            value = ancestor.own.min(ancestor.cases);
        }
        if number + 1 < steps.len() {
            return Err(rejected(format!(
                "the tree ends at step {number}, but more steps follow"
            )));
        }
        return value.ok_or_else(|| rejected("the tree leaves no partition"));
    }
    Err(rejected(
        "the steps end before the tree does: a subtree is missing",
    ))
}

/// Bounds a step's subproblem, and adds the decisions of its first subtree.
fn enter(block: &Restriction, step: &Step, decisions: &mut Decisions) -> Result<Ancestor> {
    let rows = decisions.rows(block)?;
    let (together, apart) = match &step.next {
        Next::Leaf => (Vec::new(), Vec::new()),
        Next::Branch(pair) => (ordered(&[*pair], &rows)?, Vec::new()),
        Next::Fix { together, apart } => (ordered(together, &rows)?, ordered(apart, &rows)?),
    };
    let members = |pair: &[usize; 2]| pair.map(|row| rows.first_members[row]);
    let mut entered = Ancestor {
        own: None,
        cases: None,
        still_to_part: matches!(step.next, Next::Branch(_)).then(|| members(&together[0])),
        inherited: [decisions.together.len(), decisions.apart.len()],
    };
    let work = work(step, block.node_count);
    if rows.are_allowed() {
        let no_dual = Dual::default();
        let subproblem =
            Subproblem::new(block, &rows, step.dual.as_deref().unwrap_or(&no_dual), work)?;
        entered.own = Some(subproblem.bound());
        if matches!(step.next, Next::Fix { .. }) {
            entered.cases = subproblem.bound_of_exceptions(&together, &apart)?;
        }
    } else {
        block.meter.advance(work)?;
    }
    for (list, pairs) in [
        (&mut decisions.together, together),
        (&mut decisions.apart, apart),
    ] {
        list.try_reserve(pairs.len())?;
        list.extend(pairs.iter().map(members));
    }
    Ok(entered)
}

/// Pairs of distinct rows, each with its higher row first.
fn ordered(pairs: &[[u32; 2]], rows: &Rows) -> Result<Vec<[usize; 2]>> {
    let count = rows.count();
    if let Some([i, j]) = pairs
        .iter()
        .find(|[i, j]| i == j || *i.max(j) as usize >= count)
    {
        return Err(rejected(format!(
            "({i}, {j}) is not a pair of two of the {count} rows"
        )));
    }
    try_collect(
        pairs
            .iter()
            .map(|&[i, j]| [i.max(j) as usize, i.min(j) as usize]),
    )
}

impl Decisions {
    fn rows(&self, block: &Restriction) -> Result<Rows> {
        let node_count = block.node_count;
        let firsts = first_members(node_count, self.together.iter().copied())?;
        let first_members = try_collect((0..node_count).filter(|&node| firsts[node] == node))?;
        let mut of_node = try_filled(0, node_count)?;
        for (row, &node) in first_members.iter().enumerate() {
            of_node[node] = row;
        }
        let mut sizes = try_filled(0, first_members.len())?;
        for node in 0..node_count {
            of_node[node] = of_node[firsts[node]];
            sizes[of_node[node]] += block.sizes[node];
        }
        let mut fixed = try_filled(0, first_members.len())?;
        (block.fixed.iter()).for_each(|&node| fixed[of_node[node]] += 1);
        let pairs = self.apart.iter().chain(&block.apart);
        let pairs = pairs.map(|pair| pair.map(|node| of_node[node]));
        let mut apart = try_collect(pairs.map(|[i, j]| [i.max(j), i.min(j)]))?;
        apart.sort_unstable();
        Ok(Rows {
            of_node,
            first_members,
            apart,
            fixed,
            sizes,
            max_size: block.size_limits[1],
        })
    }
}
