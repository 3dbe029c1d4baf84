//! A column of a dual's factor, held in as few bytes as its entries allow.

use std::fmt;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::Result;
use crate::run::memory::try_collect;

/// A factor can have 200 million entries, and nearly all of them are small.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FactorColumn {
    /// The first entries, up to the last one that needs more than 16 bits.
    head: Box<[i64]>,
    tail: Box<[i16]>,
}

impl FactorColumn {
    pub fn new(entries: &[i64]) -> Result<Self> {
        let is_long = |&entry: &i64| i16::try_from(entry).is_err();
        let (head, tail) = entries.split_at(entries.iter().rposition(is_long).map_or(0, |k| k + 1));
        Ok(Self {
            head: try_collect(head.iter().copied())?.into(),
            tail: try_collect(tail.iter().map(|&entry| entry as i16))?.into(),
        })
    }

    pub fn len(&self) -> usize {
        self.head.len() + self.tail.len()
    }

    pub fn get(&self, index: usize) -> i64 {
        match self.head.get(index) {
            Some(&entry) => entry,
            None => self.tail[index - self.head.len()].into(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = i64> + '_ {
        (self.head.iter().copied()).chain(self.tail.iter().map(|&entry| entry.into()))
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.head) + size_of_val(&*self.tail)
    }
}

impl Serialize for FactorColumn {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for FactorColumn {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_seq(Entries)
    }
}

/// Reads a column with allocations that can fail.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = FactorColumn;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(
        self,
        mut sequence: A,
    ) -> std::result::Result<FactorColumn, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = sequence.next_element()? {
            entries.try_reserve(1).map_err(A::Error::custom)?;
            entries.push(entry);
        }
        FactorColumn::new(&entries).map_err(A::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_and_short_entries_come_back_in_any_order() {
        for entries in [
            vec![],
            vec![1, -32768],
            vec![3, 32768, -7],
            vec![0, i64::MIN],
        ] {
            let text = serde_json::to_string(&FactorColumn::new(&entries).unwrap()).unwrap();
            assert_eq!(text, serde_json::to_string(&entries).unwrap());
            let column: FactorColumn = serde_json::from_str(&text).unwrap();
            let by_index: Vec<i64> = (0..column.len()).map(|index| column.get(index)).collect();
            assert_eq!(by_index, entries);
        }
    }
}
