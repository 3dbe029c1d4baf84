//! The paper's flow: one relaxation of the whole graph, then its rounding.

mod deferred;
mod dual;
mod first_order;
mod interior;
mod low_rank;
mod methods;
mod point;
mod record;
mod rounding;
mod solve;
mod solvers;
#[cfg(test)]
mod tests;
mod working_set;

pub use dual::dual_bound;
pub use rounding::round;
pub use solve::{Bound, solve_bound};
