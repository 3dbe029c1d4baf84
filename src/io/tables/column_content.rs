//! What the cells of a column say about it, and whether two columns share their names.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};
use std::ops::RangeInclusive;

use super::cells::Table;
use super::matrix_layout::is_missing;
use crate::error::Result;
use crate::io::text::{any_number, composed};
use crate::run::memory::try_collect;

const YEARS: RangeInclusive<u64> = 1800..=2100;
/// From 1979 to 2039.
const UNIX_SECONDS: RangeInclusive<u64> = 300_000_000..=2_200_000_000;
/// Seconds, and their thousandths down to nanoseconds.
const UNIX_UNITS: [u64; 4] = [1, 1_000, 1_000_000, 1_000_000_000];
/// Amounts are often multiples of this, and times seldom.
const ROUND_AMOUNT: u64 = 1_000_000;
/// Fewer rows than this rise in even steps, or stay the same, by chance.
const FEWEST_FOR_A_PATTERN: usize = 3;

/// Two columns share their names if this part of all their names is in both.
const LARGE_OVERLAP: f64 = 0.5;
/// This overlap is enough for words, and where at least [`MANY_NAMES`] numbers are shared.
const SMALL_OVERLAP: f64 = 0.1;
const MANY_NAMES: usize = 12;
/// Two columns with fewer names between them hold flags or grades.
const FEWEST_WORDS: usize = 4;
const FEWEST_NUMBERS: usize = 5;
/// Unrelated columns that should agree in this many rows do so in none once in 400 times.
const TELLING_COINCIDENCES: f64 = 6.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Words,
    WholeNumbers,
    /// Numbers with fractions or signs.
    Quantities,
    Years,
    UnixTimes,
    Dates,
    MostlyEmpty,
}

/// Takes one pass over a column, and no memory.
#[derive(Clone, Copy)]
pub(super) struct Content {
    pub kind: Kind,
    pub is_constant: bool,
    /// Whole numbers that never fall.
    pub is_sorted: bool,
    /// Rises as row numbers (`7, 8, 9` or `e1, e2, e3`) or a clock's ticks (`20, 20, 60`) do.
    pub is_counter: bool,
    pub smallest: u64,
    pub largest: u64,
}

impl Content {
    pub fn of(edges: &Table, column: usize) -> Self {
        let (cells, rows) = (edges.column(column), edges.len());
        let filled = cells.clone().filter(|cell| !is_missing(cell));
        let wholes = filled.clone().map_while(whole);
        let (count, smallest, largest) = wholes.clone().fold((0, u64::MAX, 0), |seen, value| {
            (seen.0 + 1, value.min(seen.1), value.max(seen.2))
        });
        let filled_count = filled.clone().count();
        let within = |range: RangeInclusive<u64>, unit: u64| {
            range.contains(&(smallest / unit)) && range.contains(&(largest / unit))
        };
        let is_unix = |&unit: &u64| {
            within(UNIX_SECONDS, unit) && wholes.clone().any(|n| n / unit % ROUND_AMOUNT != 0)
        };
        let kind = if 2 * filled_count <= rows {
            Kind::MostlyEmpty
        } else if count == filled_count && within(YEARS, 1) {
            Kind::Years
        } else if count == filled_count && UNIX_UNITS.iter().any(is_unix) {
            Kind::UnixTimes
        } else if count == filled_count {
            Kind::WholeNumbers
        } else if filled.clone().all(is_date) {
            Kind::Dates
        } else if 2 * filled.filter(|cell| any_number(cell).is_some()).count() >= rows {
            Kind::Quantities
        } else {
            Kind::Words
        };
        let first = cells.clone().next().unwrap_or("");
        let has_pattern = rows >= FEWEST_FOR_A_PATTERN;
        Self {
            kind,
            is_constant: has_pattern && cells.clone().all(|cell| cell == first),
            is_sorted: count == rows && wholes.is_sorted(),
            is_counter: has_pattern && is_counter(cells),
            smallest,
            largest,
        }
    }

    pub fn is_numeric(self) -> bool {
        !matches!(self.kind, Kind::Words | Kind::Dates | Kind::MostlyEmpty)
    }

    pub fn may_be_names(self) -> bool {
        matches!(self.kind, Kind::Words | Kind::WholeNumbers)
    }

    pub fn is_time(self) -> bool {
        matches!(self.kind, Kind::Years | Kind::UnixTimes | Kind::Dates)
    }
}

fn whole(cell: &str) -> Option<u64> {
    cell.strip_suffix(".0").unwrap_or(cell).parse().ok()
}

/// `2020-03-01`, `1/3/2020`, `01.03.2020` or `12:30`, and whatever follows.
pub(super) fn is_date(cell: &str) -> bool {
    let start = cell.split([' ', 'T']).next().unwrap_or("");
    let is_made_of = |mark: char, counts: RangeInclusive<usize>| {
        let mut parts = start.split(mark);
        counts.contains(&parts.clone().count())
            && parts.all(|part| part.len() <= 4 && part.parse::<u16>().is_ok())
    };
    let has_year = || start.split(['-', '.']).any(|part| part.len() == 4);
    is_made_of('/', 3..=3)
        || is_made_of(':', 2..=3)
        || (is_made_of('-', 3..=3) || is_made_of('.', 3..=3)) && has_year()
}

fn is_counter<'c>(mut cells: impl Iterator<Item = &'c str>) -> bool {
    let first = cells.next().unwrap_or("");
    let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let count = |cell: &str| cell.strip_prefix(stem)?.parse::<u64>().ok();
    let Some(mut last) = count(first) else {
        return false;
    };
    let (mut tick, mut repeats) = (0, false);
    for cell in cells {
        let Some(step) = count(cell).and_then(|next| next.checked_sub(last)) else {
            return false;
        };
        (last, tick, repeats) = (last + step, gcd(tick, step), repeats || step == 0);
    }
    !repeats || (tick > 1 && stem.is_empty())
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The names in a column, as sorted hashes with their numbers of rows.
pub(super) struct Names(Vec<(u64, usize)>);

impl Names {
    pub fn of<'c>(cells: impl Iterator<Item = &'c str>) -> Result<Self> {
        let hash = |cell: &str| {
            let mut hasher = DefaultHasher::new();
            hasher.write(composed(cell).as_bytes());
            hasher.finish()
        };
        let filled = cells.filter(|cell| !is_missing(cell));
        let mut hashes = try_collect(filled.map(hash))?;
        hashes.sort_unstable();
        try_collect(hashes.chunk_by(u64::eq).map(|run| (run[0], run.len()))).map(Self)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// For each name in both columns, the product of its numbers of rows.
    pub fn shared<'n>(&'n self, other: &'n Self) -> impl Iterator<Item = f64> + 'n {
        let mut others = other.0.iter().peekable();
        self.0.iter().filter_map(move |&(hash, rows)| {
            while others.next_if(|other| other.0 < hash).is_some() {}
            let other = others.next_if(|other| other.0 == hash)?;
            Some(rows as f64 * other.1 as f64)
        })
    }
}

/// How surely two columns name the same nodes.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Sharing {
    None,
    /// As [`Self::Possible`], but most names are in one column only.
    Faint,
    /// Small numbers, which a weight may have in common with an end.
    Possible,
    Certain,
}

/// Unrelated columns agree in some rows by chance, whereas the ends of edges seldom do.
pub(super) fn sharing(edges: &Table, sides: [(usize, Content, &Names); 2]) -> Sharing {
    let [(source, content, names), (target, other_content, others)] = sides;
    let (shared, products) = (names.shared(others)).fold((0, 0.0), |sum, p| (sum.0 + 1, sum.1 + p));
    let all = names.count() + others.count() - shared;
    let are_words = !content.is_numeric() && !other_content.is_numeric();
    let (fewest, overlap) = match are_words {
        true => (FEWEST_WORDS, SMALL_OVERLAP),
        false if shared >= MANY_NAMES => (FEWEST_NUMBERS, SMALL_OVERLAP),
        false => (FEWEST_NUMBERS, LARGE_OVERLAP),
    };
    if shared == 0 || all < fewest.min(edges.len()) || (shared as f64) < overlap * all as f64 {
        return Sharing::None;
    }
    let loops = edges.agreements([source, target]);
    let by_chance = products / edges.len() as f64;
    let avoids_loops = loops as f64 <= by_chance / 2.0;
    let is_far_from_zero = |content: Content| content.smallest > content.largest / 2;
    let are_ids = are_words || (is_far_from_zero(content) && is_far_from_zero(other_content));
    let surely_avoids_loops = by_chance >= TELLING_COINCIDENCES && loops as f64 <= by_chance / 8.0;
    if 2 * loops > edges.len() {
        Sharing::None
    } else if surely_avoids_loops || (are_ids && (avoids_loops || all >= MANY_NAMES)) {
        Sharing::Certain
    } else if avoids_loops && !are_ids && (shared as f64) < LARGE_OVERLAP * all as f64 {
        Sharing::Faint
    } else if avoids_loops || are_ids {
        Sharing::Possible
    } else {
        Sharing::None
    }
}

/// Whether each node in `ends` always has the same value in `others`: its class, or another name.
pub(super) fn describes(edges: &Table, others: [usize; 2], ends: [usize; 2]) -> Result<bool> {
    let mut values = HashMap::new();
    for row in edges.rows(0) {
        for (end, other) in ends.into_iter().zip(others) {
            values.try_reserve(1)?;
            if *values.entry(row.get(end)).or_insert(row.get(other)) != row.get(other) {
                return Ok(false);
            }
        }
    }
    // Where no node comes twice, anything would pass.
    Ok(2 * values.len() <= 3 * edges.len())
}
