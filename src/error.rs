//! The one error type.

use std::fmt;

use crate::message::Message;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is out of range, or the graph does not suit the objective.
    InvalidInput,
    /// An option's name or value is not allowed.
    InvalidOption,
    /// A file could not be opened, read or written.
    Io,
    /// A file's content is malformed or ambiguous.
    Parse,
    /// The work needs more memory than is available or allowed.
    OutOfMemory,
    /// A certificate or a dual matrix does not prove what it claims.
    Rejected,
    /// The callback or the time limit stopped a call before it had any result.
    Interrupted,
    /// No partition meets the constraints.
    Infeasible,
}

/// A failure, with a message that names its cause and place.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The message names its options with [`option`](crate::message::option).
    pub(crate) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        let message = Message::new(message.as_ref());
        Self { kind, message }
    }

    pub(crate) fn invalid(message: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    /// The error with more words around its own. Formatting the error itself loses its mentions.
    pub(crate) fn reworded(&self, reword: impl FnOnce(&str) -> String) -> Self {
        Self::new(self.kind, reword(&self.message.marked()))
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The text, with the options that it names.
    pub fn message(&self) -> &Message {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message.text())
    }
}

impl std::error::Error for Error {}
