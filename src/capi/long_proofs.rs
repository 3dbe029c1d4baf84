//! Resuming, checkpoints and merging.

use std::ffi::c_char;
use std::ops::ControlFlow;

use super::certificate::CertificateHandle;
use super::graph::{GraphHandle, graph_of, per_node};
use super::guard::{Code, guard};
use super::options::{OptionsHandle, with_progress};
use super::pointers::{array, create, file_path, required};
use super::result::ResultHandle;
use super::solve::solve;
use crate::run::Progress;
use crate::solve::Resumable;

/// As modsdp_solve_from, for a proof that may outlast its job. `start`, `resume` and both paths
/// may each be NULL.
///
/// It checks `resume` and goes on from it, so that neither bound is worse than that certificate's.
/// The check runs to its end, and takes at most half of option time_limit from the search. With
/// option part it works on one share of the open subproblems; modsdp_merge joins the parts.
///
/// With option checkpoint it replaces the files at `certificate_path` and `output_path` now and
/// then, each whole or not at all. The caller saves the final result.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: REJECTED, if `resume` is damaged or for another problem; INTERRUPTED, if its check is
/// stopped; INVALID_INPUT, INVALID_OPTION, IO_ERROR, OUT_OF_MEMORY; under constraints, INFEASIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_solve_resumable(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    start: *const u32,
    length: u64,
    resume: Option<&CertificateHandle>,
    certificate_path: *const c_char,
    output_path: *const c_char,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let graph = graph_of(graph)?;
            let path = |path: *const c_char| (!path.is_null()).then(|| file_path(path)).transpose();
            let job = Resumable {
                start: (!start.is_null())
                    .then(|| per_node(graph, start, length, "start"))
                    .transpose()?,
                resume: resume.map(|handle| &handle.certificate),
                certificate: path(certificate_path)?,
                output: path(output_path)?,
            };
            solve(graph, options, job)
        })
    })
}

/// Joins `count` certificates of one problem, such as those of a solve's parts, into one.
///
/// It has the best of their partitions, and for each subproblem the best of their proofs. What none
/// of them closes stays open. The result is as from modsdp_verify, and modsdp_result_certificate
/// gives the certificate. Of the options, it reads threads and the progress callback, which
/// sees no bounds and can stop the call. It refuses constraints, since the certificates state them.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: REJECTED, with the certificate's place counted from 1, and the cause; INTERRUPTED,
/// INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_merge(
    graph: Option<&GraphHandle>,
    certificates: *const *const CertificateHandle,
    count: u64,
    options: *const OptionsHandle,
    out: *mut *mut ResultHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let graph = graph_of(graph)?;
            let handles = array(certificates, count, "certificates")?.iter();
            let handles = handles.map(|handle| required(handle.as_ref(), "certificates"));
            let handles = handles.collect::<crate::error::Result<Vec<_>>>()?;
            let certificates = handles
                .into_iter()
                .map(|handle| Ok(handle.certificate.clone()));
            let (certificate, verdict) = with_progress(options, |options, mut progress| {
                let started = std::time::Instant::now();
                let see = &mut |_| {
                    let now = Progress::at(started.elapsed().as_secs_f64());
                    (progress.as_mut()).map_or(ControlFlow::Continue(()), |see| see(&now))
                };
                crate::solve::merge(graph, certificates, options, Some(see))
            })?;
            Ok(ResultHandle::verified(verdict).with_certificate(certificate))
        })
    })
}
