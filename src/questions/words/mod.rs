//! The answers to the questions in plain words.
//!
//! It is public for the `modsdp` command only, and may change in any release.

mod margins;
mod partition;
mod profile;
mod significance;

pub use margins::margins;
pub use partition::{comparison, description};
pub use profile::profile;
pub use significance::significance;

use crate::message::NoteKind;
use crate::solution::Solution;
use crate::summary::Summary;

/// The significant digits of a loss, a p-value or an estimate.
const FEW_DIGITS: usize = 3;

fn field(name: &str, value: impl AsRef<str>) -> String {
    format!("{name:<13}{}", value.as_ref())
}

/// Lines of which only the first has the name.
fn fields(name: &str, values: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    (values.enumerate()).map(move |(rank, value)| field(if rank == 0 { name } else { "" }, value))
}

/// Which partitions a proof is about, as words to follow "partition".
fn among(solution: &Solution) -> String {
    let mut notes = solution.best.note_details.iter();
    let scope = Summary {
        max_communities: solution.max_communities,
        constrained: Some(notes.any(|note| note.kind == NoteKind::Constraints)),
        ..Summary::default()
    };
    scope.among()
}
