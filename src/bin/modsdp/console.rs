//! Text on standard output and standard error.

use std::io::{self, BufWriter, Write};

use crate::failure::{Failure, Result};

/// Prints what `content` writes, and ends the line.
pub fn print(
    stream: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let mut stream = BufWriter::new(stream);
    let printed = content(&mut stream).and_then(|()| writeln!(stream));
    match printed.and_then(|()| stream.flush()) {
        // A reader that has closed the pipe, as `head` does, has all that it wants.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Input(format!("cannot print the result: {cause}")))
        }
        _ => Ok(()),
    }
}

/// A line on standard error. There is nowhere to report a failure of that.
pub fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// The text with its control characters written as escapes, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    escape_controls(text, |control| control.escape_default().to_string())
}

pub fn escape_controls(text: &str, escape: fn(char) -> String) -> String {
    text.chars().fold(String::new(), |mut shown, character| {
        match character.is_control() {
            true => shown += &escape(character),
            false => shown.push(character),
        }
        shown
    })
}
