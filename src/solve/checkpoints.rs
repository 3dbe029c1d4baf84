//! Saves a solve's certificate and partition now and then, so that a killed job loses little.

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::error::Result;
use crate::graph::Graph;
use crate::run::Control;
use crate::solution::Solution;

/// The work between two checkpoints takes at least this many times as long as the first of them.
/// That keeps them below 5% of the time, even as the certificate grows.
const WORK_PER_SAVING: f64 = 25.0;

#[derive(Clone)]
pub(crate) struct Checkpoints {
    pub certificate: Option<PathBuf>,
    pub output: Option<PathBuf>,
    /// The seconds between two of them, and those into the call at which the next is due.
    pub interval: f64,
    pub due: f64,
}

impl Checkpoints {
    /// Replaces the files with the solution that `current` makes. A failure must not end the solve,
    /// so it is only logged, and the files stay as they were until the next attempt.
    pub fn save(
        &mut self,
        graph: &Graph,
        current: impl FnOnce() -> Result<Solution>,
        control: Control,
    ) {
        let started = control.elapsed();
        let outcome = current().and_then(|solution| self.write(graph, &solution, control));
        let now = control.elapsed();
        self.due = now + self.interval.max(WORK_PER_SAVING * (now - started));
        control.log(|| match outcome {
            Ok(()) => format!("{now:>8.2} checkpoint, in {:.3} s", now - started),
            Err(error) => format!("{now:>8.2} no checkpoint: {error}"),
        });
    }

    fn write(&self, graph: &Graph, solution: &Solution, control: Control) -> Result<()> {
        let labels = &solution.best.membership;
        let partition =
            (self.output.as_ref()).map_or(Ok(()), |path| graph.write_partition(path, labels));
        if let Some((path, certificate)) =
            self.certificate.as_ref().zip(solution.certificate.as_ref())
        {
            let watch = &mut |_| match control.stopped() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            };
            certificate.write_with(path, Some(watch))?;
        }
        partition
    }
}
