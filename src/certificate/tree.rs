//! The walk through a block's tree, without recursion.

use dashu_int::IBig;
use rayon::prelude::*;

use super::constraints::first_members;
use super::factor_column::FactorColumn;
use super::format::{Dual, Next, Step};
use super::limits::MAX_DEPTH;
use super::meter::Meter;
use super::subproblem::{Restriction, Rows, Subproblem};
use super::{rejected, within};
use crate::error::Result;
use crate::run::memory::{try_collect, try_filled};

/// So many steps are checked side by side in a block of up to [`SMALL_BLOCK`] nodes. In a larger
/// one, each step's rows keep the threads busy, and its factor takes much memory.
const STEPS_SIDE_BY_SIDE: usize = 64;
const SMALL_BLOCK: usize = 500;

/// A bound on the gain. `None` is −∞, and compares as such.
type Value = Option<IBig>;

/// What a step proves without its subtrees: bounds on the gain within its block, rounded up.
#[derive(Clone, Copy)]
pub(crate) struct StepBounds {
    pub own: f64,
    /// On the partitions that go against its fixed pairs. −∞ if there are none.
    pub ruled_out: f64,
}

/// The decisions from the root down to the current step, as pairs of the block's nodes.
#[derive(Default)]
struct Decisions {
    together: Vec<[usize; 2]>,
    apart: Vec<[usize; 2]>,
}

/// A branch whose second subtree has yet to begin.
struct Branch {
    pair: [usize; 2],
    /// The number of decisions of each kind above it, and the depth of its children.
    inherited: [usize; 2],
    depth: usize,
}

#[derive(Default)]
struct Walk {
    decisions: Decisions,
    unfinished: Vec<Branch>,
    depth: usize,
    has_ended: bool,
}

/// A step's rows, and the pairs of them that it decides.
struct Position {
    rows: Rows,
    together: Vec<[usize; 2]>,
    apart: Vec<[usize; 2]>,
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

/// The bound that a tree proves on the gain within its block, and what each step adds to that.
pub(super) fn bound(block: &Restriction, steps: &[Step]) -> Result<(IBig, Vec<StepBounds>)> {
    let values = step_values(block, steps)?;
    let mut subtrees: Vec<Value> = Vec::new();
    subtrees.try_reserve(steps.len())?;
    for (step, [own, ruled_out]) in steps.iter().zip(&values).rev() {
        let mut subtree = || subtrees.pop().expect("the tree is complete");
        let cases = match step.next {
            Next::Leaf => own.clone(),
            Next::Branch(_) => subtree().max(subtree()),
            Next::Fix { .. } => subtree().max(ruled_out.clone()),
        };
        subtrees.push(cases.min(own.clone()));
    }
    let value = subtrees.pop().flatten();
    let rounded = |value: &Value| {
        let unscaled = value.as_ref().map(|value| block.problem.unscaled(value));
        unscaled.map_or(f64::NEG_INFINITY, |value| value.rounded_up())
    };
    let bounds = values.iter().map(|[own, ruled_out]| StepBounds {
        own: rounded(own),
        ruled_out: rounded(ruled_out),
    });
    let value = value.ok_or_else(|| rejected("the tree leaves no partition"))?;
    Ok((value, try_collect(bounds)?))
}

/// Each step's own bound, and that on the exceptions to its fixed pairs. The tree must be complete.
fn step_values(block: &Restriction, steps: &[Step]) -> Result<Vec<[Value; 2]>> {
    let width = match block.node_count <= SMALL_BLOCK {
        true => STEPS_SIDE_BY_SIDE,
        false => 1,
    };
    let at = |number: usize| move |error| within(&format!("step {number}"), error);
    let (mut walk, mut values) = (Walk::default(), Vec::new());
    values.try_reserve_exact(steps.len())?;
    for batch in steps.chunks(width) {
        let mut positions = Vec::new();
        for (number, step) in (values.len()..).zip(batch) {
            if walk.has_ended {
                let last = number - 1;
                return Err(rejected(format!(
                    "the tree ends at step {last}, but more steps follow"
                )));
            }
            positions.push(walk.pass(block, step).map_err(at(number))?);
        }
        let checks = batch.par_iter().zip(&positions).with_max_len(1);
        let checked: Vec<_> = checks
            .map(|(step, position)| position.values(block, step))
            .collect();
        for outcome in checked {
            values.push(outcome.map_err(at(values.len()))?);
        }
    }
    match walk.has_ended {
        true => Ok(values),
        false => Err(rejected(
            "the steps end before the tree does: a subtree is missing",
        )),
    }
}

impl Walk {
    /// Tells where a step stands, and moves on to the next one in preorder.
    fn pass(&mut self, block: &Restriction, step: &Step) -> Result<Position> {
        let rows = self.decisions.rows(block)?;
        let (together, apart) = match &step.next {
            Next::Leaf => (Vec::new(), Vec::new()),
            Next::Branch(pair) => (ordered(&[*pair], &rows)?, Vec::new()),
            Next::Fix { together, apart } => (ordered(together, &rows)?, ordered(apart, &rows)?),
        };
        let position = Position {
            rows,
            together,
            apart,
        };
        match step.next {
            Next::Leaf => self.climb()?,
            _ => self.descend(&position, matches!(step.next, Next::Branch(_)))?,
        }
        Ok(position)
    }

    fn descend(&mut self, position: &Position, is_branch: bool) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(rejected(format!(
                "the tree is more than {MAX_DEPTH} steps deep"
            )));
        }
        let Decisions { together, apart } = &mut self.decisions;
        let members = |pair: &[usize; 2]| pair.map(|row| position.rows.first_members[row]);
        if is_branch {
            self.unfinished.try_reserve(1)?;
            self.unfinished.push(Branch {
                pair: members(&position.together[0]),
                inherited: [together.len(), apart.len()],
                depth: self.depth,
            });
        }
        for (list, pairs) in [(together, &position.together), (apart, &position.apart)] {
            list.try_reserve(pairs.len())?;
            list.extend(pairs.iter().map(members));
        }
        Ok(())
    }

    /// Goes to the second subtree of the nearest branch that lacks it.
    fn climb(&mut self) -> Result<()> {
        let Some(branch) = self.unfinished.pop() else {
            self.has_ended = true;
            return Ok(());
        };
        self.depth = branch.depth;
        self.decisions.together.truncate(branch.inherited[0]);
        self.decisions.apart.truncate(branch.inherited[1]);
        self.decisions.apart.try_reserve(1)?;
        self.decisions.apart.push(branch.pair);
        Ok(())
    }
}

impl Position {
    fn values(&self, block: &Restriction, step: &Step) -> Result<[Value; 2]> {
        let work = work(step, block.node_count);
        if !self.rows.are_allowed() {
            block.meter.advance(work)?;
            return Ok([None, None]);
        }
        let no_dual = Dual::default();
        let dual = step.dual.as_deref().unwrap_or(&no_dual);
        let subproblem = Subproblem::new(block, &self.rows, dual, work)?;
        let exceptions = match step.next {
            Next::Fix { .. } => subproblem.bound_of_exceptions(&self.together, &self.apart)?,
            _ => None,
        };
        Ok([Some(subproblem.bound()), exceptions])
    }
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
