//! Which cuts are known already, by fingerprints that follow a change of one entry at no cost.
//!
//! A collision only hides a cut, and for one round, since each has its own keys.

use rand::Rng;

use crate::error::Result;
use crate::run::Random;
use crate::run::memory::{try_collect, try_filled};
use crate::sdp::cuts::Cut;

/// A new cut is taken for a known one about once in 64 times this.
const WORDS_PER_CUT: usize = 2;

pub(super) struct Known {
    /// A vector's fingerprint is its product with these.
    keys: Vec<i64>,
    bits: Vec<u64>,
}

impl Known {
    /// Knows these cuts on `size` rows, and has room for `more`.
    pub fn new(size: usize, cuts: &[Cut], more: usize, random: &mut Random) -> Result<Self> {
        let words = (WORDS_PER_CUT * (cuts.len() + more)).next_power_of_two();
        let mut known = Self {
            keys: try_collect((0..size).map(|_| random.next_u64() as i64))?,
            bits: try_filled(0, words)?,
        };
        for cut in cuts {
            let add = |sum, &(row, b): &(u32, i32)| known.changed(sum, row as usize, b);
            known.insert(cut.entries().iter().fold(0, add));
        }
        Ok(known)
    }

    /// The fingerprint after a change of one entry.
    #[inline(always)]
    pub fn changed(&self, fingerprint: i64, row: usize, change: i32) -> i64 {
        fingerprint.wrapping_add(self.keys[row].wrapping_mul(change.into()))
    }

    /// A fingerprint's place in the table, which b and −b share.
    #[inline(always)]
    fn place(&self, fingerprint: i64) -> (usize, u64) {
        let hash = fingerprint.unsigned_abs();
        (
            (hash / 64) as usize & (self.bits.len() - 1),
            1 << (hash % 64),
        )
    }

    #[inline(always)]
    pub fn contains(&self, fingerprint: i64) -> bool {
        let (word, bit) = self.place(fingerprint);
        self.bits[word] & bit != 0
    }

    /// `true` if it is new.
    pub fn insert(&mut self, fingerprint: i64) -> bool {
        let (is_new, (word, bit)) = (!self.contains(fingerprint), self.place(fingerprint));
        self.bits[word] |= bit;
        is_new
    }
}
