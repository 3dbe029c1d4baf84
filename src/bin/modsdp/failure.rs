//! Why the command ends without success.

use modsdp::ErrorKind;

use crate::spelling::with_flags;

pub enum Failure {
    /// Bad input or a failed verification: exit status 1.
    Input(String),
    /// Wrong usage: exit status 2.
    Usage(String),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<modsdp::Error> for Failure {
    fn from(error: modsdp::Error) -> Self {
        let message = with_flags(error.message());
        match error.kind() {
            ErrorKind::InvalidOption => Self::Usage(message),
            _ => Self::Input(message),
        }
    }
}
