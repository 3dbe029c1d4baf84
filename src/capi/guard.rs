//! Turns errors and panics into a code and a message for the calling thread.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::pointers::c_string;
use crate::error::{ErrorKind, Result};
use crate::message::Message;

/// What a call that can fail returns. The numbers are permanent, and more may be added.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Code {
    /// Success.
    Ok = 0,
    /// A pointer is NULL, a buffer is too short, a value is out of range, or the graph does not
    /// suit the objective.
    InvalidInput = 1,
    /// An option's name or value is not allowed.
    InvalidOption = 2,
    /// A file could not be opened, read or written.
    IoError = 3,
    /// A file's content is malformed or ambiguous.
    ParseError = 4,
    /// The work needs more memory than is available or allowed.
    OutOfMemory = 5,
    /// A certificate or a dual matrix does not prove what it claims.
    Rejected = 6,
    /// A bug in modsdp. The call had no effect, and the handles can still be used.
    InternalError = 7,
    /// The callback or the time limit stopped a call before it had any result.
    Interrupted = 8,
    /// No partition meets the constraints.
    Infeasible = 9,
}

#[derive(Default)]
pub(super) struct LastError {
    text: CString,
    pub parts: CString,
}

thread_local! {
    pub(super) static LAST_ERROR: RefCell<LastError> = RefCell::default();
}

static CALLS_IN_PROGRESS: AtomicUsize = AtomicUsize::new(0);

/// The cause of the calling thread's latest failure, in UTF-8; "" if there was none.
///
/// The library owns the string, which lasts until this thread fails again or ends.
/// Thread-safe; never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_last_error() -> *const c_char {
    LAST_ERROR
        .try_with(|last| last.borrow().text.as_ptr())
        .unwrap_or(c"".as_ptr())
}

/// The body of an export that returns a code.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> Code {
    attempt(body).err().unwrap_or(Code::Ok)
}

/// The body of an export that returns a value, or `fallback` on failure.
pub(super) fn guard_or<T>(fallback: T, body: impl FnOnce() -> Result<T>) -> T {
    attempt(body).unwrap_or(fallback)
}

fn attempt<T>(body: impl FnOnce() -> Result<T>) -> std::result::Result<T, Code> {
    CALLS_IN_PROGRESS.fetch_add(1, Ordering::Relaxed);
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        silence_panics();
        body()
    }));
    CALLS_IN_PROGRESS.fetch_sub(1, Ordering::Relaxed);
    let (code, message) = match outcome {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => (code_of(error.kind()), error.message().clone()),
        Err(payload) => (
            Code::InternalError,
            Message::new(&describe_panic(payload.as_ref())),
        ),
    };
    let text = c_string(message.text());
    let parts = c_string(&super::parts::line(&(code as i32).to_string(), &message));
    // A thread that is ending has no place for a message; the code still tells.
    let _ = LAST_ERROR.try_with(|last| last.replace(LastError { text, parts }));
    Err(code)
}

/// Rust prints a panic before it can be caught. A host that shares our runtime keeps its own hook
/// for the panics that happen outside our calls.
fn silence_panics() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CALLS_IN_PROGRESS.load(Ordering::Relaxed) == 0 {
                previous(info);
            }
        }));
    });
}

fn describe_panic(payload: &(dyn Any + Send)) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let cause = formatted.or(payload.downcast_ref::<&str>().copied());
    format!("internal error in modsdp: {}", cause.unwrap_or("no cause"))
}

fn code_of(kind: ErrorKind) -> Code {
    match kind {
        ErrorKind::InvalidInput => Code::InvalidInput,
        ErrorKind::InvalidOption => Code::InvalidOption,
        ErrorKind::Io => Code::IoError,
        ErrorKind::Parse => Code::ParseError,
        ErrorKind::OutOfMemory => Code::OutOfMemory,
        ErrorKind::Rejected => Code::Rejected,
        ErrorKind::Interrupted => Code::Interrupted,
        ErrorKind::Infeasible => Code::Infeasible,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_a_worker_becomes_a_code_and_a_message() {
        let options = crate::Options::default();
        let code = guard(|| crate::run::supervise(&options, None, |_| panic!("row {}", 7)));
        assert_eq!(code, Code::InternalError);
        let message = LAST_ERROR.with_borrow(|last| last.text.clone());
        assert_eq!(message.as_c_str(), c"internal error in modsdp: row 7");
    }
}
