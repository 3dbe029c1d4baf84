//! The multicommodity flow bound: the dual of the triangle relaxation, with no dense matrix.
//!
//! If two nodes are apart, so are the ends of some link on every path between them. So what a pair
//! pays for being together can be sent along paths, and charged to links that would gain.

mod mixture;
mod passes;
mod problem;
mod program;
mod roots;
mod sender;
pub(crate) mod trees;

pub(crate) use mixture::MOST_RUNS;
pub(crate) use passes::{GUESSED_REACH, Passes};
pub(crate) use problem::{FirstLengths, FlowProblem};
pub(crate) use program::{Demands, Pass, Paths, Program};
