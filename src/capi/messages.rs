//! Errors and notes in parts, for hosts that spell options in their own way.

use std::ffi::c_char;
use std::ptr::null;

use super::graph::GraphHandle;
use super::guard::{LAST_ERROR, guard_or};
use super::pointers::required;
use super::result::ResultHandle;

/// The calling thread's latest failure in parts, so that a host can write options and positions in
/// its own way; "" if there was none.
///
/// It is one line of fields, separated by tabs, which no field holds. The first is the kind: for an
/// error, its code's number. The second is text. Then come four fields for each thing that the
/// message names: its role, its subject, the words for it, and the text up to the next. The texts
/// and the words together are modsdp_last_error. Keep the words of a role that you do not know.
///
///   "option"   the subject is name=value for a value to give, which is true to turn a switch on;
///              name= where the user is to choose one; and name for the option as it stands
///   "index"    the subject is a position in the caller's arrays, from 0
///   "row"      the subject is a row of the caller's table, from 0
///
/// The library owns the string, which lasts until this thread fails again or ends.
/// Thread-safe; never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_last_error_parts() -> *const c_char {
    LAST_ERROR
        .try_with(|last| last.borrow().parts.as_ptr())
        .unwrap_or(c"".as_ptr())
}

/// modsdp_graph_notes in parts: a line for each note, as in modsdp_last_error_parts. Its kind is
/// one of these, and more may be added:
///
///   "reading"       how the input became a graph
///   "objective"     how the objective counts the graph
///   "constraints"   the constraints that the partition meets and that the bound assumes
///
/// The graph owns the string. Thread-safe; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_note_parts(graph: Option<&GraphHandle>) -> *const c_char {
    guard_or(null(), || Ok(required(graph, "graph")?.note_parts.as_ptr()))
}

/// modsdp_result_notes in parts, as in modsdp_graph_note_parts.
///
/// The result owns the string. Thread-safe; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_result_note_parts(result: Option<&ResultHandle>) -> *const c_char {
    guard_or(null(), || {
        Ok(required(result, "result")?.note_parts.as_ptr())
    })
}
