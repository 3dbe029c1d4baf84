//! Branch and cut on one dense block. Only `subproblem.rs` knows which solver bounds a subproblem.

mod blocks;
mod branching;
mod proof_tree;
mod subproblem;
mod tree;
mod warm_start;

pub(crate) use blocks::{Batch, Cover};
pub(crate) use tree::{Rules, Tree};
pub(crate) use warm_start::WarmStart;
