//! The cost model: what each kind of work is expected to take, in seconds on one core.
//!
//! The schedule is made from these figures and not from the clock, so that runs repeat. Only their
//! ratios matter, since the scheduler observes the pace. `scheduler/calibration.rs` measures them.

/// The seconds of one thread that a unit of cost is taken to need, before any is observed.
pub(crate) const GUESSED_PACE: f64 = 1.3;

/// One turn of ADMM on a subproblem with this many rows.
pub(crate) fn admm_turn(rows: usize) -> f64 {
    let n = rows as f64;
    6e-5 * n + 2.5e-6 * n * n + 5e-9 * n * n * n
}

/// Turning ADMM's iterate into a proof, with time to spare.
pub(crate) fn admm_certificate(rows: usize) -> f64 {
    let n = rows as f64;
    3e-7 * n * n + 5e-10 * n * n * n
}

/// One iteration of the Burer–Monteiro method, with so many pairs in its cuts and its share of the
/// separation.
pub(crate) fn low_rank_iteration(rows: usize, rank: usize, cut_pairs: usize) -> f64 {
    let (n, r) = (rows as f64, rank as f64);
    2e-11 * n * r * (1.5 * n + 2.0 * r) + 2e-9 * n * n + 8e-6 * n + 1.2e-8 * cut_pairs as f64 + 1e-4
}

/// Estimating what the Burer–Monteiro method's iterate would prove.
pub(crate) fn low_rank_look(rows: usize) -> f64 {
    2e-8 * (rows as f64).powi(2)
}

/// Turning the Burer–Monteiro method's iterate into a proof.
pub(crate) fn low_rank_certificate(rows: usize) -> f64 {
    let n = rows as f64;
    1.6e-11 * n * n * n + 4e-8 * n * n + 3e-5 * n
}

/// One node of a shortest-path tree, in a network with so many arcs and nodes.
pub(crate) fn tree_node(arcs: usize, nodes: usize) -> f64 {
    3e-8 + 1.6e-9 * arcs as f64 / nodes.max(1) as f64
}

/// So many changes of a link's length.
pub(crate) fn length_changes(count: usize) -> f64 {
    4e-9 * count as f64
}

/// One unit of the partition search's effort, on a form with so many entries and nodes.
pub(crate) fn search_effort(entries: usize, nodes: usize) -> f64 {
    5e-7 * (entries + nodes) as f64 + 1e-5
}
