//! The `modsdp` command, a thin client of the library.

mod answer;
mod arguments;
mod commands;
mod console;
mod destination;
mod failure;
mod grammar;
mod json;
mod json_writer;
mod merging;
mod report;
mod signals;
mod spelling;
mod summary;
mod watch;

use std::process::ExitCode;

use failure::Failure;

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    restart_without_blas_threads_if_limited();
    signals::survive_the_file_size_limit();
    let (status, message) = match commands::run(&arguments::parse()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    console::remark(&format!("error: {}", console::printable(&message)));
    ExitCode::from(status)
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
