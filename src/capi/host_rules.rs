//! The rules for files, for what a host holds in objects of its own.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use super::guard::{Code, guard};
use super::options::{OptionsHandle, settings};
use super::parts;
use super::pointers::{Buffer, size};
use super::table::texts;
use crate::error::Result;
use crate::io::host_rules::{choose_weight, number_labels};
use crate::message::Note;

thread_local! {
    static LAST_NOTES: RefCell<CString> = RefCell::default();
}

/// Runs `decide`, and hands its notes to C.
unsafe fn with_notes(
    notes: *mut *const c_char,
    decide: impl FnOnce() -> Result<Vec<Note>>,
) -> Code {
    guard(|| {
        let out = unsafe { Buffer::new(notes, 1, 1, "notes") }?;
        LAST_NOTES.set(parts::of_notes(&decide()?));
        out.fill([LAST_NOTES.with_borrow(|notes| notes.as_ptr())]);
        Ok(())
    })
}

/// Chooses the weights among the numeric attributes of a graph's edges, as for a GraphML file.
/// List one that is called layer whatever it holds, for the note that its layers add up.
///
/// `*chosen` receives a position in `names`, or -1 for no weights. `*notes` receives what to tell
/// the user, as in modsdp_graph_note_parts. The library owns that string, which lasts until this
/// thread calls this or modsdp_number_labels again, or ends.
///
/// Thread-safe. Errors: INVALID_INPUT, also if option weight names none of them; OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_choose_weight(
    names: *const *const c_char,
    count: u64,
    options: Option<&OptionsHandle>,
    chosen: *mut i32,
    notes: *mut *const c_char,
) -> Code {
    unsafe {
        with_notes(notes, || {
            let chosen = Buffer::new(chosen, 1, 1, "chosen")?;
            let names = texts(names, count, "names")?;
            let (position, notes) = choose_weight(&names, &settings(options))?;
            chosen.fill([position.map_or(-1, |position| position as i32)]);
            Ok(notes)
        })
    }
}

/// Gives the labels of communities numbers, which are equal where a file's labels would be.
///
/// `labels` has `count` UTF-8 strings, and `numbers` room for as many entries. `*notes` is as in
/// modsdp_choose_weight. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_number_labels(
    labels: *const *const c_char,
    count: u64,
    numbers: *mut u32,
    notes: *mut *const c_char,
) -> Code {
    unsafe {
        with_notes(notes, || {
            let labels = texts(labels, count, "labels")?;
            let numbers = Buffer::new(numbers, count, size(count), "numbers")?;
            let (found, notes) = number_labels(&labels)?;
            numbers.fill(found);
            Ok(notes)
        })
    }
}
