//! A solved relaxation.

use std::ffi::c_char;

use super::certificate::CertificateHandle;
use super::guard::{Code, guard, guard_or};
use super::pointers::{copy_out, create, named, put, required, text};
use super::status::Ending;
use crate::error::Result;
use crate::solve_bound::Bound;

/// A solved relaxation. It never changes, and may outlive its graph.
pub struct BoundHandle {
    pub(super) bound: Bound,
}

fn bound_of(handle: Option<&BoundHandle>) -> Result<&Bound> {
    Ok(&required(handle, "bound")?.bound)
}

/// Frees a bound; NULL does nothing. No other thread may be using it. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_bound_free(bound: Option<Box<BoundHandle>>) {
    drop(bound);
}

/// No partition within the cap on communities has a higher modularity. Thread-safe; NaN for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_bound_upper_bound(bound: Option<&BoundHandle>) -> f64 {
    guard_or(f64::NAN, || Ok(bound_of(bound)?.upper_bound))
}

/// How the solve ended. Thread-safe; MODSDP_STATUS_NONE for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_bound_status(bound: Option<&BoundHandle>) -> Ending {
    guard_or(Ending::None, || Ok(bound_of(bound)?.status.into()))
}

/// The number of nodes, n. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_bound_node_count(bound: Option<&BoundHandle>) -> u64 {
    guard_or(0, || Ok(bound_of(bound)?.node_count() as u64))
}

/// The rank r of the solution matrix X. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_bound_rank(bound: Option<&BoundHandle>) -> u64 {
    guard_or(0, || Ok(bound_of(bound)?.rank() as u64))
}

/// One of a bound's other figures. `name` is one of:
///
///   "max_communities"   p: the cap on communities, or the number of nodes
///   "primal_value"      the relaxation's objective at X, which is no bound
///   "primal_residual"   the largest violation of a constraint by X
///   "dual_residual"     the same for the last dual iterate, before it was repaired
///   "iterations"        the number of iterations
///   "seconds"           the time taken
///
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_bound_number(
    bound: Option<&BoundHandle>,
    name: *const c_char,
    out: *mut f64,
) -> Code {
    guard(|| {
        let bound = bound_of(bound)?;
        let numbers = [
            ("max_communities", bound.max_communities as f64),
            ("primal_value", bound.primal_value),
            ("primal_residual", bound.primal_residual),
            ("dual_residual", bound.dual_residual),
            ("iterations", bound.iterations as f64),
            ("seconds", bound.seconds),
        ];
        unsafe { put(out, || named(&numbers, text(name, "name")?).copied()) }
    })
}

/// Copies the solution matrix X, n x n, into the caller's buffer.
///
/// For a partition, X is 1 within a community and -1 / (p - 1) between two.
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_bound_matrix(
    bound: Option<&BoundHandle>,
    entries: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| unsafe { copy_out(bound_of(bound)?.matrix(), entries, capacity, "entries") })
}

/// Copies the factor F with X = F F', n x r in row-major order, into the caller's buffer.
///
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_bound_factor(
    bound: Option<&BoundHandle>,
    entries: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| unsafe { copy_out(bound_of(bound)?.factor(), entries, capacity, "entries") })
}

/// Copies the dual matrix Y, n x n, into the caller's buffer. See modsdp_dual_bound.
///
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_bound_dual(
    bound: Option<&BoundHandle>,
    entries: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| unsafe { copy_out(bound_of(bound)?.dual(), entries, capacity, "entries") })
}

/// The proof of the bound. That of modsdp_round's result has the rounded partition too.
///
/// Free `*out` with modsdp_certificate_free. Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_bound_certificate(
    bound: Option<&BoundHandle>,
    out: *mut *mut CertificateHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            Ok(CertificateHandle::new(bound_of(bound)?.certificate()))
        })
    })
}
