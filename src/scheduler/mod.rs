//! The sources of upper bounds for `solve`, and the choice between them.

mod branch_and_cut;
#[cfg(test)]
mod calibration;
mod dispatch;
mod flow;
mod instance;
mod policy;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use dispatch::{Scheduler, Step};
pub(crate) use instance::Instance;
pub(crate) use source::Counts;
