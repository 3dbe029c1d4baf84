//! Finds out before a long solve whether its results can be saved.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::arguments::Arguments;
use crate::failure::{Failure, Result};

const OUTPUTS: [(&str, &str); 3] = [
    ("OUT", "the edge list"),
    ("output", "the partition"),
    ("certificate", "the certificate"),
];

const INPUTS: [(&str, &str); 8] = [
    ("FILE", "the network"),
    ("PARTITION", "your partition"),
    ("start", START),
    ("constraints", "the constraints"),
    ("fixed", "the fixed nodes"),
    ("null_graphs", "a null graph"),
    ("resume", PROOF),
    ("PROOF", PROOF),
];

const START: &str = "your start";
const PROOF: &str = "a certificate that is read";

pub fn check(arguments: &Arguments) -> Result<()> {
    let mut taken = Vec::new();
    for (name, content) in INPUTS {
        taken.extend(
            arguments
                .paths(name)
                .map(|path| (regular_file(path), content)),
        );
    }
    for (name, content) in OUTPUTS {
        let Some(path) = arguments.path(name) else {
            continue;
        };
        modsdp::check_writable(path)?;
        let file = regular_file(path);
        // A partition and a proof may be improved in place.
        let may_replace = |other| match name {
            "output" => other == START && arguments.command == "solve",
            _ => other == PROOF && name == "certificate",
        };
        let mut others = taken.iter().filter(|(_, other)| !may_replace(*other));
        if let Some((Some(_), other)) = others.find(|(used, _)| *used == file) {
            return Err(Failure::Input(format!(
                "cannot write {}: {content} would replace {other}",
                path.display()
            )));
        }
        taken.push((file, content));
    }
    Ok(())
}

/// Then the summary goes to standard error, so that the file can be piped.
pub fn takes_standard_output(arguments: &Arguments) -> bool {
    let mut paths = OUTPUTS.iter().filter_map(|(name, _)| arguments.path(name));
    paths.any(|path| path == Path::new("-"))
}

/// The path that all names of one file share, even before it exists. `None` for a stream.
fn regular_file(path: &Path) -> Option<PathBuf> {
    // Windows refuses to describe a device, such as `NUL`.
    let is_file = match path.metadata() {
        Ok(found) => found.is_file(),
        Err(cause) => cause.kind() == ErrorKind::NotFound,
    };
    if path == Path::new("-") || !is_file {
        return None;
    }
    path.canonicalize().ok().or_else(|| {
        let absolute = std::path::absolute(path).ok()?;
        let folder = absolute.parent()?.canonicalize().ok()?;
        Some(folder.join(absolute.file_name()?))
    })
}
