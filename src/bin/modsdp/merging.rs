//! The files of `merge`.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use modsdp::{Certificate, ErrorKind, Graph, Options, Verdict};

use crate::arguments::Arguments;
use crate::failure::{Failure, Result};
use crate::spelling::with_flags;
use crate::watch::Watch;

/// The parts that exist, and those that do not. A job that was lost leaves no file.
pub fn parts(arguments: &Arguments) -> Result<(Vec<&Path>, Vec<&Path>)> {
    let is_there =
        |path: &&Path| *path == Path::new("-") || !matches!(path.try_exists(), Ok(false));
    let (parts, missing): (Vec<_>, Vec<_>) = arguments.paths("PROOF").partition(is_there);
    match missing.first().filter(|_| parts.is_empty()) {
        Some(path) => Err(Failure::Input(format!(
            "there is no certificate to merge: {} does not exist",
            path.display()
        ))),
        None => Ok((parts, missing)),
    }
}

/// Reads the parts after the `first` one by one, and names the file of one that is refused.
pub fn merge(
    graph: &Graph,
    first: Certificate,
    parts: &[&Path],
    options: &Options,
    watch: &mut Watch,
) -> Result<(Certificate, Verdict)> {
    let latest = AtomicUsize::new(0);
    let others = parts.iter().enumerate().skip(1).map(|(place, path)| {
        latest.store(place, Ordering::Relaxed);
        Certificate::read(path)
    });
    let progress = &mut |share| watch.see_share("merged", share);
    let certificates = [Ok(first)].into_iter().chain(others);
    modsdp::merge(graph, certificates, options, Some(progress)).map_err(|error| {
        let (cause, path) = (
            with_flags(error.message()),
            parts[latest.load(Ordering::Relaxed)],
        );
        match error.kind() {
            ErrorKind::Rejected => Failure::Input(format!("{}: {cause}", path.display())),
            ErrorKind::Parse => Failure::Input(format!("{cause}; leave it out")),
            _ => error.into(),
        }
    })
}
