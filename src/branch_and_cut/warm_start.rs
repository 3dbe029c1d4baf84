//! Carries a root's iterate and cuts from one solve to the next, on the same nodes. Any iterate
//! gives a valid bound, so this can only change how soon a good one comes.

use std::sync::{Arc, Mutex, PoisonError};

use super::subproblem::{Subproblem, Task};
use crate::error::Result;
use crate::labels::project;
use crate::run::memory::try_filled;

/// A larger root would hold too much memory between solves.
const MOST_ROWS: usize = 1000;
/// The row of a node that is not in the block.
const OUTSIDE: u32 = u32::MAX;

/// The root that a solve starts from, and the root that it leaves for the next solve.
#[derive(Default)]
pub(crate) struct WarmStart {
    given: Option<Arc<Root>>,
    left: Mutex<Option<Arc<Root>>>,
}

impl WarmStart {
    /// Whether an earlier solve has left something.
    pub fn is_warm(&self) -> bool {
        self.given.is_some()
    }

    /// The warm start for a later solve.
    pub fn onward(&self) -> Arc<Self> {
        let left = self.left.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::new(Self {
            given: left.clone().or_else(|| self.given.clone()),
            left: Mutex::default(),
        })
    }
}

struct Root {
    subproblem: Arc<Subproblem>,
    row_map: Arc<RowMap>,
}

/// How a block's rows stand for the graph's nodes. Presolve makes that differ between solves.
struct RowMap {
    /// Each node's row.
    rows: Vec<u32>,
    /// A node of each row.
    nodes: Vec<u32>,
}

impl RowMap {
    /// For each of its rows, the other's row. `None` unless the other has them all.
    fn rows_in(&self, other: &Self) -> Result<Option<Vec<u32>>> {
        let rows = project(&other.rows, &self.nodes)?;
        Ok((!rows.contains(&OUTSIDE)).then_some(rows))
    }
}

/// A warm start as one block sees it, with the map from the graph's nodes to the block's rows.
pub(crate) struct BlockWarmStart {
    warm_start: Arc<WarmStart>,
    row_map: Arc<RowMap>,
}

impl BlockWarmStart {
    /// `block` lists nodes of the presolved form. `groups` gives each of the graph's nodes its node
    /// there, and `names` goes the other way. `None` if the block is too large.
    pub fn new(
        warm_start: &Arc<WarmStart>,
        block: &[u32],
        groups: &[u32],
        names: &[u32],
    ) -> Result<Option<Self>> {
        if block.len() > MOST_ROWS {
            return Ok(None);
        }
        let mut rows = try_filled(OUTSIDE, names.len())?;
        (0..)
            .zip(block)
            .for_each(|(row, &node)| rows[node as usize] = row);
        let row_map = RowMap {
            rows: project(&rows, groups)?,
            nodes: project(names, block)?,
        };
        Ok(Some(Self {
            warm_start: Arc::clone(warm_start),
            row_map: Arc::new(row_map),
        }))
    }

    /// A root that goes on from the earlier one, if that was on the same nodes.
    pub(super) fn take(&self, task: &Task, seed: u64) -> Result<Option<Subproblem>> {
        let Some(Root {
            subproblem,
            row_map,
        }) = self.warm_start.given.as_deref()
        else {
            return Ok(None);
        };
        let maps = self
            .row_map
            .rows_in(row_map)?
            .zip(row_map.rows_in(&self.row_map)?);
        maps.map(|(back, forth)| subproblem.resumed(task, &back, &forth, seed))
            .transpose()
    }

    pub(super) fn pass(self, subproblem: Arc<Subproblem>) {
        let (row_map, left) = (self.row_map, self.warm_start.left.lock());
        *left.unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(Root {
            subproblem,
            row_map,
        }));
    }
}
