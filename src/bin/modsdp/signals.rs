//! Signals. The first one stops the work, which is then saved, and a later one ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// A second signal counts only after this long: `timeout` sends two at once.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Signals {
    arrived: Arc<AtomicBool>,
    /// Lets the next signal end the process.
    is_fatal: Arc<AtomicBool>,
    /// A file is being written, whose draft must not be left behind.
    is_writing: Arc<AtomicBool>,
    first_seen: Option<Instant>,
}

impl Signals {
    /// Until this call there is nothing to save, and signals act as they do by default.
    pub fn catch(&self) {
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&self.is_fatal))
                .and_then(|_| flag::register(signal, Arc::clone(&self.arrived)))
                .expect("these signals can be caught");
        }
        // The system repeats these by itself, so they never end the process.
        #[cfg(target_os = "linux")]
        for signal in [libc::SIGHUP, libc::SIGXCPU] {
            if !is_ignored(signal) {
                let _ = flag::register(signal, Arc::clone(&self.arrived));
            }
        }
    }

    /// Whether any signal has come.
    pub fn ask_to_stop(&mut self) -> bool {
        if self.first_seen.is_none() && self.arrived.load(Ordering::Relaxed) {
            self.first_seen = Some(Instant::now());
            let (is_fatal, is_writing) = (Arc::clone(&self.is_fatal), Arc::clone(&self.is_writing));
            // Without this thread the work still stops.
            let _ = thread::Builder::new().spawn(move || {
                thread::sleep(GRACE);
                is_fatal.store(!is_writing.load(Ordering::Relaxed), Ordering::Relaxed);
            });
        }
        self.first_seen.is_some()
    }

    /// Whether a second signal has come while a file is written. The writer then gives up.
    pub fn ask_to_stop_writing(&mut self) -> bool {
        let has_begun = self.is_writing.swap(true, Ordering::Relaxed);
        self.is_fatal.store(false, Ordering::Relaxed);
        let is_late = self.first_seen.is_some_and(|first| first.elapsed() > GRACE);
        self.ask_to_stop() && self.arrived.swap(false, Ordering::Relaxed) && has_begun && is_late
    }
}

/// Whether the process was started with the signal ignored, as `nohup` does.
#[cfg(target_os = "linux")]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read("/proc/self/status").unwrap_or_default();
    let status = String::from_utf8_lossy(&status);
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_none_or(|mask| mask >> (signal - 1) & 1 == 1)
}

/// With a handler, a write beyond `ulimit -f` fails like any other, instead of ending the process.
pub fn survive_the_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(libc::SIGXFSZ, Arc::default());
}
