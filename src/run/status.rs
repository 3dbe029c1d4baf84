//! How a solve ended.

/// How a solve ended. Whatever the status, the bound is valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The bound is within 1e-9 of the modularity (times Σ|B| for a matrix of the caller's).
    Optimal,
    /// The relaxation was solved to the tolerance.
    Converged,
    /// The gap is at most the `gap` option.
    GapReached,
    /// The time ran out.
    TimeLimit,
    /// The progress callback asked to stop.
    Interrupted,
    /// The `max_iterations` option was reached.
    IterationLimit,
    /// Going on would need more memory than is allowed.
    MemoryLimit,
    /// The solver made no more progress, or LAPACK failed.
    Stalled,
    /// A partition reaches the `threshold` option.
    AboveThreshold,
    /// The bound is below the `threshold` option.
    BelowThreshold,
    /// The share of the subproblems that the `part` option names is closed, and others are open.
    PartDone,
}

impl Status {
    /// The word that JSON output and the bindings use.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Converged => "converged",
            Self::GapReached => "gap_reached",
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::IterationLimit => "iteration_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Stalled => "stalled",
            Self::AboveThreshold => "above_threshold",
            Self::BelowThreshold => "below_threshold",
            Self::PartDone => "part_done",
        }
    }
}
