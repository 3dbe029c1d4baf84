//! Branch and cut on one dense block. Only `subproblem.rs` knows which solver bounds a subproblem.

mod blocks;
mod branching;
pub(crate) mod cost;
mod proof_tree;
mod relay;
mod subproblem;
mod tree;

pub(crate) use blocks::{Batch, Cover};
pub(crate) use relay::Relay;
pub(crate) use tree::{Rules, Tree};
