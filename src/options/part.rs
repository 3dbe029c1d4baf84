//! The value of option `part`.

use std::fmt;

/// More shares than this are of no use to any cluster.
pub(super) const MOST_PARTS: usize = 1_000_000;

/// One of `count` shares, counted from 0. Users count from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Part {
    pub index: usize,
    pub count: usize,
}

impl Part {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// From text such as `"3/16"`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (number, count) = text.split_once('/')?;
        let index = number.trim().parse::<usize>().ok()?.checked_sub(1)?;
        let count = count.trim().parse().ok()?;
        (index < count && count <= MOST_PARTS).then_some(Self { index, count })
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index + 1, self.count)
    }
}
