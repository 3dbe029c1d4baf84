//! While the command works: the live progress line, and the signals that stop it.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use modsdp::Progress;
use modsdp::summary::progress_line;

use crate::signals::Signals;

/// A quick solve shows no line, and a slow one can be read.
const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

pub struct Watch {
    pub signals: Signals,
    started: Instant,
    /// `None` if there is no line.
    next_draw: Option<Instant>,
    width: usize,
}

impl Watch {
    /// A log takes the place of the line.
    pub fn new(logged: bool) -> Self {
        let started = Instant::now();
        let terminal = io::stderr().is_terminal();
        Self {
            signals: Signals::default(),
            next_draw: (terminal && !logged).then_some(started + REDRAW_INTERVAL),
            width: 0,
            started,
        }
    }

    pub fn see(&mut self, now: &Progress) -> ControlFlow<()> {
        self.show(|seconds| progress_line(seconds, now.modularity, now.upper_bound));
        stop_if(self.signals.ask_to_stop())
    }

    pub fn see_share(&mut self, verb: &str, share: f64) -> ControlFlow<()> {
        self.show_share(verb, share);
        stop_if(self.signals.ask_to_stop())
    }

    /// The signal that stopped the work does not stop this.
    pub fn see_writing(&mut self, share: f64) -> ControlFlow<()> {
        self.show_share("certificate written", share);
        stop_if(self.signals.ask_to_stop_writing())
    }

    /// Takes the line away, so that other text can follow.
    pub fn clear(&mut self) {
        if self.width > 0 {
            self.draw("");
            self.width = 0;
        }
        self.next_draw = self.next_draw.map(|_| Instant::now() + REDRAW_INTERVAL);
    }

    fn show_share(&mut self, verb: &str, share: f64) {
        self.show(|seconds| format!("{seconds:5.1} s   {verb} {:.0}%", (100.0 * share).floor()));
    }

    fn show(&mut self, line: impl FnOnce(f64) -> String) {
        if self.next_draw.is_some_and(|due| due <= Instant::now()) {
            self.next_draw = Some(Instant::now() + REDRAW_INTERVAL);
            self.draw(&line(self.started.elapsed().as_secs_f64()));
        }
    }

    fn draw(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let padded = format!("\r{line:0$}\r", self.width);
        let _ = io::stderr().write_all(padded.as_bytes());
    }
}

fn stop_if(is_asked: bool) -> ControlFlow<()> {
    match is_asked {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.clear();
    }
}
