//! The problem that the sources of bounds and the partition search are given.

use std::sync::Arc;

use crate::branch_and_cut::{Earlier, Rules, WarmStart};
use crate::objective::Form;
use crate::options::Part;

/// What is to be bounded.
#[derive(Clone, Copy)]
pub(crate) struct Instance<'a> {
    /// B after presolve. All values and bounds are in its units.
    pub form: &'a Form,
    /// Each node's number in the certificate.
    pub names: &'a [u32],
    /// For each node of the graph, its node in `form`.
    pub groups: &'a [u32],
    pub rules: Rules,
    /// A bound of at most this ends the solve. It may be −∞.
    pub floor: f64,
    pub warm_start: Option<&'a Arc<WarmStart>>,
    /// The trees to go on from, and the share of their open subproblems to work on.
    pub earlier: Option<&'a Earlier>,
    pub part: Part,
}
