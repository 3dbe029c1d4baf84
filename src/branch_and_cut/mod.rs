//! Branch and cut on disjoint blocks of the nodes.
//!
//! ADMM bounds a subproblem in `subproblem.rs`, and the Burer–Monteiro method a large one in
//! `low_rank_root.rs`.

mod blocks;
mod branching;
mod low_rank_root;
mod open;
mod open_leaves;
mod proof_tree;
mod subproblem;
mod tree;
mod warm_start;

pub(crate) use blocks::{Batch, Cover, Earlier};
pub(crate) use low_rank_root::Rest;
pub(crate) use proof_tree::ProofTree;
pub(crate) use tree::{LOW_RANK_ROWS, Rules, Tree};
pub(crate) use warm_start::WarmStart;
