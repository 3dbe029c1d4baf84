//! How a call ended, as a number.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use super::guard::guard_or;
use crate::error::Error;
use crate::run::Status;

/// How a solve ended. Whatever the status, the bound is valid. The numbers are permanent, and more
/// may be added.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// The handle was NULL.
    None = 0,
    /// The bound is within 1e-9 of the modularity (times the sum of |B| for a caller's matrix).
    Optimal = 1,
    /// The relaxation was solved to the tolerance.
    Converged = 2,
    /// The gap is at most option gap.
    GapReached = 3,
    /// The time ran out.
    TimeLimit = 4,
    /// The progress callback asked to stop.
    Interrupted = 5,
    /// Option max_iterations was reached.
    IterationLimit = 6,
    /// Going on would need more memory than is allowed.
    MemoryLimit = 7,
    /// The solver made no more progress, or LAPACK failed.
    Stalled = 8,
    /// From modsdp_score, which proves no bound.
    Scored = 9,
    /// From modsdp_verify: the bound holds, and leaves a gap.
    Verified = 10,
    /// A partition reaches option threshold.
    AboveThreshold = 11,
    /// The bound is below option threshold.
    BelowThreshold = 12,
    /// The share of the subproblems that option part names is closed, and others are open.
    PartDone = 13,
}

/// In the order of the numbers.
const NAMES: [&CStr; 14] = [
    c"none",
    c"optimal",
    c"converged",
    c"gap_reached",
    c"time_limit",
    c"interrupted",
    c"iteration_limit",
    c"memory_limit",
    c"stalled",
    c"scored",
    c"verified",
    c"above_threshold",
    c"below_threshold",
    c"part_done",
];

impl From<Status> for Ending {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal => Self::Optimal,
            Status::Converged => Self::Converged,
            Status::GapReached => Self::GapReached,
            Status::TimeLimit => Self::TimeLimit,
            Status::Interrupted => Self::Interrupted,
            Status::IterationLimit => Self::IterationLimit,
            Status::MemoryLimit => Self::MemoryLimit,
            Status::Stalled => Self::Stalled,
            Status::AboveThreshold => Self::AboveThreshold,
            Status::BelowThreshold => Self::BelowThreshold,
            Status::PartDone => Self::PartDone,
        }
    }
}

/// The word for a status, such as "optimal" or "time_limit".
///
/// The string is static. Thread-safe; NULL if there is no such status.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_status_name(status: i32) -> *const c_char {
    guard_or(null(), || {
        let name = usize::try_from(status).ok().and_then(|k| NAMES.get(k));
        let missing = || Error::invalid(format!("there is no status {status}"));
        Ok(name.ok_or_else(missing)?.as_ptr())
    })
}
