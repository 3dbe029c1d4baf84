//! The `modsdp` command, a thin client of the library.

mod arguments;
mod commands;
mod destination;
mod json;
mod questions;
mod report;
mod spelling;
mod summary;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use modsdp::ErrorKind;

/// Why the command ends without success.
enum Failure {
    /// Bad input or a failed verification: exit status 1.
    Input(String),
    /// Wrong usage: exit status 2.
    Usage(String),
}

type Result<T> = std::result::Result<T, Failure>;

impl From<modsdp::Error> for Failure {
    fn from(error: modsdp::Error) -> Self {
        let message = spelling::with_flags(error.message());
        match error.kind() {
            ErrorKind::InvalidOption => Self::Usage(message),
            _ => Self::Input(message),
        }
    }
}

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    restart_without_blas_threads_if_limited();
    let (status, message) = match commands::run(&arguments::parse()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    let message = summary::printable(&message);
    // There is nowhere to report a failure of standard error.
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(status)
}

/// A reader that has closed the pipe, as `head` does, has all that it wants.
fn print(mut stream: impl Write, text: &str) -> Result<()> {
    match writeln!(stream, "{text}").and_then(|()| stream.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Input(format!("cannot print the result: {cause}")))
        }
        _ => Ok(()),
    }
}

/// As it loads, OpenBLAS starts threads that we never use. Each maps 128 MB, and under `ulimit -v`
/// one that cannot tries for ever and keeps the process from ending. Only its environment stops it.
#[cfg(target_os = "linux")]
fn restart_without_blas_threads_if_limited() {
    use std::os::unix::process::CommandExt;
    const THREADS: &str = "OPENBLAS_NUM_THREADS";
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let limited = limits.lines().any(|line| {
        let of_memory = line.starts_with("Max address space") || line.starts_with("Max data size");
        of_memory && line.split_whitespace().nth(3) != Some("unlimited")
    });
    if limited
        && std::env::var_os(THREADS).is_none_or(|threads| threads != "1")
        && let Ok(program) = std::env::current_exe()
    {
        let mut command = std::process::Command::new(program);
        // It returns only on failure, and then this process does the work.
        let _ = command
            .args(std::env::args_os().skip(1))
            .env(THREADS, "1")
            .exec();
    }
}
