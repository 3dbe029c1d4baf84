//! Finds communities in a network and proves how good they are.
//!
//! [`solve`] returns the best partition that it found, and an upper bound on the modularity of every
//! partition. Where the two meet, the partition is optimal. Where time runs out first, the bound
//! still holds, and says how much any other method could gain.
//!
//! ```
//! use modsdp::{Graph, Options, Status};
//!
//! // Two triangles, joined by one edge.
//! let pairs = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)];
//! let graph = Graph::from_edges(6, pairs.map(|(i, j)| (i, j, 1.0)), false)?;
//!
//! let solution = modsdp::solve(&graph, Options::default().time_limit(10.0)?, None, None)?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.best.membership, [0, 0, 0, 1, 1, 1]);
//! assert!((solution.upper_bound - 5.0 / 14.0).abs() < 1e-9);
//!
//! // The proof is checked in exact arithmetic, by code that shares none with the solver.
//! let certificate = solution.certificate.expect("it is kept by default");
//! assert!(modsdp::verify(&graph, &certificate)?.optimal);
//! # Ok::<(), modsdp::Error>(())
//! ```
//!
//! # The method
//!
//! Each objective is a symmetric matrix B. A partition is the matrix Z that is 1 where two nodes
//! share a community and 0 elsewhere, and its value is ⟨B, Z⟩. With at most p communities and J all
//! ones, every such Z is feasible in Hildebrand's semidefinite relaxation
//!
//! ```text
//! max ⟨B, Z⟩   with   diag Z = 1,   Z ≥ 0,   Z − J/p ⪰ 0,
//! ```
//!
//! so any feasible point of its dual bounds every partition. [`solve`] tightens the relaxation with
//! cuts, of which the triangle inequalities are the simplest, and branches on pairs of nodes until
//! the bound meets a partition from local search. Each bound is rounded to integers, which make up a
//! [`Certificate`]. A fault in floating point can therefore weaken a bound, but not make it false.
//!
//! > R. Hildebrand, *Identification of community structure in networks with convex optimization*,
//! > 2008. HAL hal-00286959.
//!
//! # One relaxation
//!
//! The paper's own flow is [`solve_bound`], then [`round`]. [`Options`] has a typed setter for each
//! option, and [`Graph::read`] reads a file as [`Graph::from_bytes`] does here.
//!
//! ```
//! use modsdp::{Graph, Method, Options};
//!
//! let mut options = Options::default();
//! options.max_communities(2)?.method(Method::Ipm);
//! let ring = Graph::from_bytes(b"a b\nb c\nc d\nd e\ne f\nf a\n", "ring.txt", &options)?;
//!
//! let bound = modsdp::solve_bound(&ring, &options, None)?;
//! let rounded = modsdp::round(&bound, &options, None)?;
//! assert_eq!(rounded.best.community_count, 2);
//! assert!(rounded.best.modularity <= bound.upper_bound);
//! # Ok::<(), modsdp::Error>(())
//! ```
//!
//! # Judging, watching and stopping
//!
//! A partition of your own can be the start, and is then scored too. A [`ProgressCallback`] sees both
//! bounds and can stop the solve, and [`Options::log`] hears a line for each step. The library itself
//! never prints.
//!
//! ```
//! use std::ops::ControlFlow;
//! use modsdp::{Graph, Options, Progress};
//!
//! let ring = Graph::from_edges(12, (0..12).map(|i| (i, (i + 1) % 12, 1.0)), false)?;
//! let halves = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1];
//! let mut options = Options::default();
//! options.log(|line| eprintln!("{line}"));
//! let mut is_close = |now: &Progress| match now.upper_bound - now.modularity < 0.01 {
//!     true => ControlFlow::Break(()),
//!     false => ControlFlow::Continue(()),
//! };
//!
//! let solution = modsdp::solve(&ring, &options, Some(&halves), Some(&mut is_close))?;
//! assert!(solution.start_modularity < Some(solution.best.modularity));
//! assert!(solution.upper_bound - solution.best.modularity < 0.01);
//! # Ok::<(), modsdp::Error>(())
//! ```

mod branch_and_cut;
mod capi;
mod certificate;
mod error;
mod flow;
mod graph;
mod heuristics;
mod io;
mod labels;
mod linalg;
mod message;
mod objective;
mod options;
mod questions;
mod run;
mod scheduler;
mod sdp;
mod solution;
mod solve;
mod solve_bound;
#[doc(hidden)]
pub mod summary;

pub use certificate::{Certificate, ShareCallback, Verdict, verify, verify_with};
pub use error::{Error, ErrorKind, Result};
pub use graph::{Graph, Layers};
pub use io::output::check_writable;
pub use message::{Mention, Message, Note, NoteKind};
pub use options::{
    Format, Header, Method, NullModel, OptionInfo, Options, Relaxation, SignedWeighting,
};
#[doc(hidden)]
pub use questions::words;
pub use questions::{
    Community, Comparison, Description, Margin, Margins, NullEstimates, Overlap, Piece, Plateau,
    Profile, ProfilePoint, Role, Significance, compare, describe, margins, margins_from, profile,
    profile_at, significance, significance_from,
};
pub use run::{Progress, ProgressCallback, Status};
pub use solution::{Score, Solution, score};
pub use solve::{Resumable, merge, solve, solve_range, solve_resumable};
pub use solve_bound::{Bound, dual_bound, round, solve_bound};
