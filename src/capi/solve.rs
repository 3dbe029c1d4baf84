//! The calls that do the work.

use std::ffi::c_void;
use std::ops::ControlFlow;

use super::bound::BoundHandle;
use super::certificate::CertificateHandle;
use super::columns::add_differences;
use super::graph::{GraphHandle, graph_of, per_node};
use super::guard::{Code, guard};
use super::options::{OptionsHandle, settings, with_progress};
use super::pointers::{Buffer, array_of, create, into_handle, put, required, size};
use super::result::{Answer, ResultHandle};
use crate::certificate::verify_with;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::solve::Resumable;

/// Finds the best partition, and proves an upper bound on every partition.
///
/// It stops at a proof, at option gap or time_limit, or when the progress callback says so. None
/// of these is an error: the result holds the best partition found and a valid bound. With
/// option communities, its numbers "resolution" and "max_communities" tell what was chosen.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; under constraints, INFEASIBLE, and
/// INTERRUPTED if it is stopped before it has a partition that meets them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_solve(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            solve(graph_of(graph)?, options, Resumable::default())
        })
    })
}

/// As modsdp_solve, from the caller's partition, with one community label for each node.
///
/// The result is never worse than `start`, and its number "start_modularity" scores `start`.
/// Its columns tell what differs. A match is the largest overlap of a community of either partition
/// with one of the other, so a community with several matches splits, or is a join:
///
///   "match_start", "match_best"   the two communities' labels, with a row for each match
///   "match_size"                  the number of nodes that they share
///   "moved"                       the nodes that are in no match
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; under constraints, INFEASIBLE, and
/// INTERRUPTED if it is stopped before it has a partition that meets them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_solve_from(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    start: *const u32,
    length: u64,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let graph = graph_of(graph)?;
            let job = Resumable {
                start: Some(per_node(graph, start, length, "start")?),
                ..Resumable::default()
            };
            solve(graph, options, job)
        })
    })
}

pub(super) unsafe fn solve(
    graph: &Graph,
    options: *const OptionsHandle,
    job: Resumable,
) -> Result<ResultHandle> {
    unsafe {
        with_progress(options, |options, progress| {
            let solution = crate::solve::solve_resumable(graph, options, job, progress)?;
            let mut answer = Answer::default();
            add_differences(&mut answer, graph, job.start, &solution)?;
            Ok(ResultHandle::solved(solution).answering(None, answer))
        })
    }
}

/// As modsdp_solve, for each cap on the number of communities from `lowest` to `highest`.
///
/// `results[k]` receives the result for the cap `lowest` + k. The time limit is for the whole call.
///
/// Free each result with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; under constraints, INFEASIBLE, and
/// INTERRUPTED if it is stopped before it has a partition that meets them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_solve_range(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    lowest: u64,
    highest: u64,
    results: *mut *mut ResultHandle,
    capacity: u64,
) -> Code {
    guard(|| unsafe {
        let graph = graph_of(graph)?;
        if lowest == 0 || lowest > highest {
            return Err(Error::invalid(format!(
                "the caps must rise from 1 or more, and go from {lowest} to {highest}"
            )));
        }
        let count = size(highest - lowest + 1);
        let buffer = Buffer::new(results, capacity, count, "results")?;
        with_progress(options, |options, progress| {
            let caps = size(lowest)..=size(highest);
            let solutions = crate::solve::solve_range(graph, options, caps, progress)?;
            assert_eq!(solutions.len(), count, "one solution for each cap");
            buffer.fill(
                solutions
                    .into_iter()
                    .map(ResultHandle::solved)
                    .map(into_handle),
            );
            Ok(())
        })
    })
}

/// Scores any partition. Nodes with equal labels in `membership` share a community.
///
/// The result has the status SCORED, and an upper bound of +infinity.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_score(
    graph: Option<&GraphHandle>,
    options: Option<&OptionsHandle>,
    membership: *const u32,
    length: u64,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let (graph, options) = (graph_of(graph)?, settings(options));
            let membership = per_node(graph, membership, length, "membership")?;
            let score = crate::solution::score(graph, membership, &options)?;
            Ok(ResultHandle::scored(score))
        })
    })
}

/// Solves one semidefinite relaxation, chosen by options relaxation and max_communities.
///
/// The bound comes from a dual-feasible point, so it holds after a time limit or an interrupt too.
///
/// Free `*out` with modsdp_bound_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_solve_bound(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    out: *mut *mut BoundHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            with_progress(options, |options, progress| {
                Ok(BoundHandle {
                    bound: crate::solve_bound::solve_bound(graph_of(graph)?, options, progress)?,
                })
            })
        })
    })
}

/// Rounds a relaxation to a partition. The objective and the cap on communities are the bound's.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_round(
    bound: Option<&BoundHandle>,
    options: *const OptionsHandle,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let handle = required(bound, "bound")?;
            let solution = with_progress(options, |options, progress| {
                crate::solve_bound::round(&handle.bound, options, progress)
            })?;
            Ok(ResultHandle::solved(solution))
        })
    })
}

/// The upper bound that the caller's dual matrix Y proves, by Theorem 4 of Hildebrand (2008).
///
/// `y` is n x n, and `length` must be n * n. With p the cap on communities, Y qualifies if no entry
/// off its diagonal is positive and Y - B (p - 1) / p is positive semidefinite.
///
/// Thread-safe. Errors: REJECTED, with the reason why Y does not qualify; INVALID_INPUT,
/// INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_dual_bound(
    graph: Option<&GraphHandle>,
    options: Option<&OptionsHandle>,
    y: *const f64,
    length: u64,
    out: *mut f64,
) -> Code {
    guard(|| unsafe {
        put(out, || {
            let graph = graph_of(graph)?;
            let y = array_of((graph.node_count() as u64).pow(2), y, length, "y")?;
            crate::solve_bound::dual_bound(graph, &settings(options), y)
        })
    })
}

/// Checks a certificate against a graph in exact arithmetic. The certificate names the objective.
///
/// The result holds the certificate's partition and the bound that was proved. Its status is
/// OPTIMAL or VERIFIED.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: REJECTED, with the cause; INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_verify(
    graph: Option<&GraphHandle>,
    certificate: Option<&CertificateHandle>,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let certificate = &required(certificate, "certificate")?.certificate;
            crate::certificate::verify(graph_of(graph)?, certificate).map(ResultHandle::verified)
        })
    })
}

/// Sees the share of a check that is done, from 0 to 1, and stops it by returning anything but 0.
///
/// It runs on the calling thread, at the start and about 20 times a second. It must return: no
/// longjmp, no exception. It may not change or free the graph or the certificate.
pub type ShareFunction = Option<unsafe extern "C" fn(user_data: *mut c_void, share: f64) -> i32>;

/// As modsdp_verify, with a callback, which may be NULL. Of the options, only threads counts.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: REJECTED, with the cause; INTERRUPTED, INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_verify_with(
    graph: Option<&GraphHandle>,
    certificate: Option<&CertificateHandle>,
    options: *const OptionsHandle,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let certificate = &required(certificate, "certificate")?.certificate;
            let options = settings(options.as_ref());
            let mut see = |share| match on_share.map_or(0, |call| call(user_data, share)) {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            };
            verify_with(graph_of(graph)?, certificate, &options, Some(&mut see))
                .map(ResultHandle::verified)
        })
    })
}
