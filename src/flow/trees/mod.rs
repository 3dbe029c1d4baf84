//! Shortest-path trees on links whose lengths follow their load.
//!
//! The solver and the checker both grow their trees here, so that they get the same ones. No proof
//! rests on this folder: any trees give a valid bound, and the checker tests that they are trees.

mod buckets;
mod grower;
mod lanes;
mod lengths;
mod network;
mod router;
#[cfg(test)]
mod tests;

pub(crate) use lanes::LANES;
pub(crate) use lengths::{FRACTION_ONE, LENGTH_ONE, RATE_BITS};
pub(crate) use network::Branch;
pub(crate) use router::{Carrier, Router};
