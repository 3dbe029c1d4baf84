//! What solving, rounding, scoring and verifying return.

use std::ffi::{CString, c_char};
use std::ptr::null;

use super::certificate::CertificateHandle;
use super::guard::{Code, guard, guard_or};
use super::pointers::{Buffer, c_string, copy_out, create, named, put, required, text};
use super::status::Ending;
use crate::certificate::{Certificate, Verdict};
use crate::error::Error;
use crate::message::option;
use crate::run::{Progress, Status};
use crate::solution::{Score, Solution};

/// A partition, its modularity, and an upper bound on every partition. It never changes.
pub struct ResultHandle {
    objective: CString,
    notes: CString,
    pub(super) note_parts: CString,
    membership: Vec<u32>,
    community_count: usize,
    edge_count: usize,
    modularity: f64,
    upper_bound: f64,
    status: Ending,
    gap: f64,
    exact: bool,
    resolution: f64,
    max_communities: f64,
    start_modularity: f64,
    seconds: f64,
    subproblems: u64,
    draws: u64,
    history: Vec<Progress>,
    certificate: Option<Certificate>,
    pub(super) answer: Answer,
}

/// What a result says about a question besides its partition.
#[derive(Default)]
pub(super) struct Answer {
    pub findings: CString,
    pub numbers: Vec<(&'static str, f64)>,
    pub columns: Vec<(&'static str, Vec<f64>)>,
}

impl ResultHandle {
    pub(super) fn scored(score: Score) -> Self {
        Self {
            objective: c_string(&score.objective),
            notes: c_string(&score.notes.join("\n")),
            note_parts: super::parts::of_notes(&score.note_details),
            membership: score.membership,
            community_count: score.community_count,
            edge_count: score.edge_count,
            modularity: score.modularity,
            upper_bound: f64::INFINITY,
            status: Ending::Scored,
            gap: f64::INFINITY,
            exact: false,
            resolution: score.resolution,
            max_communities: f64::INFINITY,
            start_modularity: f64::NAN,
            seconds: f64::NAN,
            subproblems: 0,
            draws: 0,
            history: Vec::new(),
            certificate: None,
            answer: Answer::default(),
        }
    }

    pub(super) fn solved(solution: Solution) -> Self {
        Self {
            gap: solution.gap(),
            upper_bound: solution.upper_bound,
            status: solution.status.into(),
            exact: solution.exact,
            max_communities: solution.max_communities.map_or(f64::INFINITY, |p| p as f64),
            start_modularity: solution.start_modularity.unwrap_or(f64::NAN),
            seconds: solution.seconds,
            subproblems: solution.subproblems,
            draws: solution.draws,
            history: solution.history,
            certificate: solution.certificate,
            ..Self::scored(solution.best)
        }
    }

    pub(super) fn answering(self, status: Option<Status>, answer: Answer) -> Self {
        Self {
            status: status.map_or(self.status, Ending::from),
            answer,
            ..self
        }
    }

    pub(super) fn verified(verdict: Verdict) -> Self {
        let gap = verdict.gap();
        let status = match verdict.optimal {
            true => Ending::Optimal,
            false => Ending::Verified,
        };
        let score = Score {
            objective: verdict.objective,
            resolution: verdict.resolution,
            edge_count: verdict.edge_count,
            membership: verdict.membership,
            community_count: verdict.community_count,
            modularity: verdict.modularity,
            notes: verdict.notes,
            note_details: verdict.note_details,
        };
        Self {
            upper_bound: verdict.upper_bound,
            status,
            gap,
            exact: verdict.exact,
            answer: Answer {
                findings: c_string(&verdict.findings.join("\n")),
                ..Answer::default()
            },
            max_communities: verdict.max_communities.map_or(f64::INFINITY, |p| p as f64),
            ..Self::scored(score)
        }
    }

    pub(super) fn with_certificate(self, certificate: Certificate) -> Self {
        Self {
            certificate: Some(certificate),
            ..self
        }
    }

    fn numbers(&self) -> Vec<(&'static str, f64)> {
        let common = [
            ("gap", self.gap),
            ("exact", self.exact.into()),
            ("edges", self.edge_count as f64),
            ("resolution", self.resolution),
            ("max_communities", self.max_communities),
            ("start_modularity", self.start_modularity),
            ("seconds", self.seconds),
            ("subproblems", self.subproblems as f64),
            ("draws", self.draws as f64),
        ];
        [&common[..], &self.answer.numbers].concat()
    }
}

fn read<T>(result: Option<&ResultHandle>, fallback: T, get: fn(&ResultHandle) -> T) -> T {
    guard_or(fallback, || required(result, "result").map(get))
}

/// Frees a result; NULL does nothing. No other thread may be using it. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_free(result: Option<Box<ResultHandle>>) {
    drop(result);
}

/// The partition's modularity. Thread-safe; NaN for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_modularity(result: Option<&ResultHandle>) -> f64 {
    read(result, f64::NAN, |result| result.modularity)
}

/// No partition within the cap on communities has a higher modularity. Thread-safe; NaN for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_upper_bound(result: Option<&ResultHandle>) -> f64 {
    read(result, f64::NAN, |result| result.upper_bound)
}

/// How the call ended. Thread-safe; MODSDP_STATUS_NONE for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_status(result: Option<&ResultHandle>) -> Ending {
    read(result, Ending::None, |result| result.status)
}

/// The number of nodes. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_node_count(result: Option<&ResultHandle>) -> u64 {
    read(result, 0, |result| result.membership.len() as u64)
}

/// The number of communities in the partition. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_community_count(result: Option<&ResultHandle>) -> u64 {
    read(result, 0, |result| result.community_count as u64)
}

/// Copies each node's community into the caller's buffer.
///
/// Communities are numbered from 0, in the order of their first nodes.
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_result_membership(
    result: Option<&ResultHandle>,
    membership: *mut u32,
    capacity: u64,
) -> Code {
    guard(|| {
        let labels = &required(result, "result")?.membership;
        unsafe { copy_out(labels, membership, capacity, "membership") }
    })
}

/// The objective's name: "undirected", "directed", "bipartite", "matrix", "cpm" or "directed cpm".
///
/// A signed one has "signed " in front, and " (rubinov-sporns)" behind if it uses that weighting.
/// With two or more layers, "multilayer " comes first.
/// The result owns the string. Thread-safe; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_objective(result: Option<&ResultHandle>) -> *const c_char {
    read(result, null(), |result| result.objective.as_ptr())
}

/// What was decided on the user's behalf, a sentence on each line; "" if nothing.
///
/// The result owns the string. Thread-safe; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_notes(result: Option<&ResultHandle>) -> *const c_char {
    read(result, null(), |result| result.notes.as_ptr())
}

/// For a profile, margins, a significance or a description, the answer in plain words; with a
/// start, what differs from it. For the verification of an answer, what it proves, a sentence on
/// each line. Otherwise "". The layout may change.
///
/// The result owns the string. Thread-safe; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_findings(result: Option<&ResultHandle>) -> *const c_char {
    read(result, null(), |result| result.answer.findings.as_ptr())
}

/// One of a result's other figures. `name` is one of:
///
///   "gap"                (upper_bound - modularity) / |modularity|; 0 if optimal
///   "exact"              1 if the partition is optimal exactly, and not just to within 1e-9
///   "edges"              the number of distinct edges or arcs that the objective counts
///   "resolution"         the objective's resolution, which option communities may have chosen
///   "max_communities"    the cap on communities; +infinity if none
///   "start_modularity"   the modularity of the start, if the call had one; else NaN
///   "seconds"            the time that solving or rounding took; else NaN
///   "subproblems"        the number of subproblems that branch and cut bounded
///   "draws"              the number of random draws that rounding made
///
/// A profile, margins and a significance have those that their calls list, and "partition_status":
/// the status that the result's partition and bound would have on their own.
///
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_result_number(
    result: Option<&ResultHandle>,
    name: *const c_char,
    out: *mut f64,
) -> Code {
    guard(|| unsafe {
        let numbers = required(result, "result")?.numbers();
        put(out, || named(&numbers, text(name, "name")?).copied())
    })
}

/// The number of moments at which a bound moved. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_history_length(result: Option<&ResultHandle>) -> u64 {
    read(result, 0, |result| result.history.len() as u64)
}

/// Copies those moments into three buffers of the caller's, each with room for `capacity` entries.
///
/// The values are those that a progress callback sees. Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_result_history(
    result: Option<&ResultHandle>,
    seconds: *mut f64,
    modularity: *mut f64,
    upper_bound: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| {
        let history = &required(result, "result")?.history;
        let buffer = |start, name| unsafe { Buffer::new(start, capacity, history.len(), name) };
        let seconds = buffer(seconds, "seconds")?;
        let modularity = buffer(modularity, "modularity")?;
        let upper_bound = buffer(upper_bound, "upper_bound")?;
        seconds.fill(history.iter().map(|moment| moment.seconds));
        modularity.fill(history.iter().map(|moment| moment.modularity));
        upper_bound.fill(history.iter().map(|moment| moment.upper_bound));
        Ok(())
    })
}

/// The proof of the bound of a result from solving, rounding or merging. It may outlive the result.
///
/// Free `*out` with modsdp_certificate_free. Thread-safe. Errors: INVALID_INPUT, also if the result
/// has no certificate because option keep_certificate was off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_result_certificate(
    result: Option<&ResultHandle>,
    out: *mut *mut CertificateHandle,
) -> Code {
    let missing = || {
        Error::invalid(format!(
            "the result has no certificate: only solving with {} gives one, if there is memory for it",
            option("keep_certificate")
        ))
    };
    guard(|| unsafe {
        create(out, || {
            let certificate = required(result, "result")?.certificate.clone();
            let certificate = certificate.ok_or_else(missing)?;
            Ok(CertificateHandle::new(certificate))
        })
    })
}
