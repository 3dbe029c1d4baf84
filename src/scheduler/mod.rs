//! The sources of upper bounds for `solve`.

mod branch_and_cut;
mod burer_monteiro;
mod flow;
mod portfolio;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use portfolio::Portfolio;
pub(crate) use source::{Counts, Instance, Plan, Situation, Source};
