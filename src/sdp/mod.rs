//! The semidefinite relaxation of one dense block, its cuts, and its solvers.
//!
//! It is: maximise ⟨B, Z⟩ with diag Z = 1, Z ≥ 0, Z − J/p ⪰ 0 and bᵀZb ≥ least(σ, p) for each cut b.

pub(crate) mod admm;
pub(crate) mod burer_monteiro;
pub(crate) mod certify;
pub(crate) mod cuts;
pub(crate) mod ipm;
pub(crate) mod problem;
pub(crate) mod separation;
pub(crate) mod size_dual;
mod sizes;
pub(crate) mod stored_dual;
#[cfg(test)]
pub(crate) mod tests;
