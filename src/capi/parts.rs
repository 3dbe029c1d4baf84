//! Writes a message as the fields that `modsdp_last_error_parts` describes.

use std::ffi::CString;

use super::pointers::c_string;
use crate::message::{Mention, Message, Note, NoteKind, Subject, printable};
use crate::options::Options;

pub(super) fn of_notes(notes: &[Note]) -> CString {
    let kind = |note: &Note| match note.kind {
        NoteKind::Reading => "reading",
        NoteKind::Objective => "objective",
        NoteKind::Constraints => "constraints",
    };
    let lines: Vec<_> = (notes.iter())
        .map(|note| line(kind(note), &note.message))
        .collect();
    c_string(&lines.join("\n"))
}

pub(super) fn line(kind: &str, message: &Message) -> String {
    let fields = message.rewritten(|subject, words| {
        let (role, subject) = match subject {
            Subject::Option(mention) => ("option", setting(mention)),
            Subject::Index(index) => ("index", index.into()),
            Subject::Row(row) => ("row", row.into()),
        };
        format!("\t{role}\t{subject}\t{words}\t")
    });
    format!("{kind}\t{fields}")
}

fn setting(mention: &Mention) -> String {
    let name = printable(&mention.option);
    let is_switch = (Options::list().iter()).any(|o| o.name() == name && o.kind() == "boolean");
    match mention.value.as_deref() {
        None => name,
        Some("") if is_switch => format!("{name}=true"),
        Some(value) => format!("{name}={}", printable(value)),
    }
}
