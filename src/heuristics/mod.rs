//! Ways to find good partitions.
//!
//! Labels are always below the number of nodes, and a cap of at least that number means none.

mod annealing;
mod balancing;
mod feasible;
mod gain_table;
mod kicks;
mod level;
mod local_search;
mod memetic;
mod moves;
mod multilevel;
mod null_totals;
mod packing;
mod penalties;
mod pivots;
mod population;
pub(crate) mod rounding;
mod rounding_draw;
#[cfg(test)]
mod tests;
mod tightening;
mod worker;

pub(crate) use feasible::find_feasible;
pub(crate) use local_search::improve;
pub(crate) use memetic::Search;
pub(crate) use packing::Outcome;
pub(crate) use pivots::round_by_pivots;
