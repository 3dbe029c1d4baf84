//! The sources of upper bounds for `solve`.

mod blocks;
mod low_rank;
mod paths;
mod portfolio;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use portfolio::Portfolio;
pub(crate) use source::{Counts, Instance, Plan, Situation, Source};
