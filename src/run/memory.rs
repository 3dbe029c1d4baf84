//! Allocations that can fail without an abort.

use std::collections::TryReserveError;

use crate::error::{Error, ErrorKind, Result};
use crate::message::option;

pub(super) const MEGABYTE: f64 = 1e6;

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::new(ErrorKind::OutOfMemory, "out of memory")
    }
}

/// Refuses work that needs more than `allowed` bytes, and says how much it needs.
pub(crate) fn require(needed: f64, allowed: usize, work: &str) -> Result<()> {
    if needed <= allowed as f64 {
        return Ok(());
    }
    let message = format!(
        "{work} would need about {:.0} MB of memory, and {:.0} MB may be used ({})",
        (needed / MEGABYTE).ceil(),
        allowed as f64 / MEGABYTE,
        option("memory_limit")
    );
    Err(Error::new(ErrorKind::OutOfMemory, message))
}

/// `vec![value; length]`, or an error.
pub(crate) fn try_filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(length)?;
    items.resize(length, value);
    Ok(items)
}

/// `items.collect()`, or an error.
pub(crate) fn try_collect<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut collected = Vec::new();
    collected.try_reserve_exact(items.size_hint().0)?;
    for item in items {
        collected.try_reserve(1)?;
        collected.push(item);
    }
    Ok(collected)
}

/// `None` in place of a lack of memory, for work that a result can do without.
pub(crate) fn if_room<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::OutOfMemory => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// `text.to_string()`, or an error.
pub(crate) fn try_string(text: &str) -> Result<String> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len())?;
    copy.push_str(text);
    Ok(copy)
}
