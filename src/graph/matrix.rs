//! Graphs from dense and compressed matrices.

use super::{Edge, Graph, check_node_count};
use crate::error::{Error, Result};
use crate::message::{index, option};
use crate::run::memory::try_collect;

/// Mirrored entries may differ by this share of the largest entry. That covers the inverse of a
/// correlation matrix, also after it was printed with 15 digits.
const DOUBLE_TOLERANCE: f64 = 1e-11;
/// Mirrored entries may differ by this share of the largest if all are of single precision.
const SINGLE_TOLERANCE: f64 = 2e-6;

/// A row, a column and a value.
pub(crate) type Entry = (u32, u32, f64);

/// The entries of a square matrix that are not zero, in row-major order. Repeats add up.
pub(crate) struct Entries(Vec<Entry>);

/// An entry that differs from its mirror image.
pub(crate) struct Asymmetry {
    entry: Entry,
    mirrored: f64,
}

impl Asymmetry {
    pub fn describe(&self, name: impl Fn(u32) -> String) -> String {
        let (row, column, value) = (name(self.entry.0), name(self.entry.1), self.entry.2);
        format!(
            "the matrix is not symmetric: entry ({row}, {column}) is {value:?}, but entry ({column}, {row}) is {:?}",
            self.mirrored
        )
    }
}

impl Entries {
    pub fn new(mut entries: Vec<Entry>) -> Self {
        entries.retain(|entry| entry.2 != 0.0);
        entries.sort_unstable_by(|a, b| place(a).cmp(&place(b)).then(a.2.total_cmp(&b.2)));
        Self(entries)
    }

    pub fn all(&self) -> impl Iterator<Item = Entry> + '_ {
        self.0.iter().copied()
    }

    /// The diagonal and what is above it.
    pub fn upper(&self) -> impl Iterator<Item = Entry> + '_ {
        self.all().filter(|(row, column, _)| row <= column)
    }

    /// The first entry that differs from its mirror image by more than rounding.
    pub fn asymmetry(&self) -> Option<Asymmetry> {
        let is_single = |(.., value): Entry| f64::from(value as f32) == value;
        let tolerance = match self.all().all(is_single) {
            true => SINGLE_TOLERANCE,
            false => DOUBLE_TOLERANCE,
        };
        let largest = self.all().fold(0.0, |most, entry| entry.2.abs().max(most));
        self.first_difference(|value, mirrored| {
            let (difference, size) = ((value - mirrored).abs(), value.abs().min(mirrored.abs()));
            // A huge entry, such as one that forbids a pair, must not hide a true difference.
            let most = tolerance
                .max(tolerance.sqrt() * size)
                .min(tolerance * largest);
            let are_counts = value.fract() == 0.0 && mirrored.fract() == 0.0;
            difference
                <= if are_counts {
                    4.0 * f64::EPSILON * size
                } else {
                    most
                }
        })
    }

    /// For a matrix without an [`Entries::asymmetry`]: a note if it is not exactly symmetric.
    pub fn rounding_note(&self) -> Option<&'static str> {
        let note = "the matrix is symmetric only up to rounding, so its upper triangle was used";
        self.first_difference(|_, _| false).map(|_| note)
    }

    fn first_difference(&self, is_close: impl Fn(f64, f64) -> bool) -> Option<Asymmetry> {
        let sum = |run: &[Entry]| run.iter().fold(0.0, |sum, entry| sum + entry.2);
        self.0
            .chunk_by(|a, b| place(a) == place(b))
            .find_map(|run| {
                let (row, column) = place(&run[0]);
                let later = &self.0[self.0.partition_point(|entry| place(entry) < (column, row))..];
                let length = later
                    .iter()
                    .take_while(|entry| place(entry) == (column, row))
                    .count();
                let (value, mirrored) = (sum(run), sum(&later[..length]));
                (value != mirrored && !is_close(value, mirrored)).then_some(Asymmetry {
                    entry: (row, column, value),
                    mirrored,
                })
            })
    }
}

fn place(entry: &Entry) -> (u32, u32) {
    (entry.0, entry.1)
}

impl Graph {
    /// A graph from an n × n matrix in row-major order, whose entry (i, j) weighs the edge from i
    /// to j. A diagonal entry is a loop. Unless `directed`, the matrix must be symmetric.
    pub fn from_dense(node_count: usize, entries: &[f64], directed: bool) -> Result<Self> {
        check_node_count(node_count)?;
        if node_count.checked_mul(node_count) != Some(entries.len()) {
            return Err(Error::invalid(format!(
                "{} entries were given for a matrix of {node_count} rows and columns",
                entries.len()
            )));
        }
        let filled = entries
            .iter()
            .enumerate()
            .filter(|(_, value)| **value != 0.0);
        let entries =
            filled.map(|(at, &value)| ((at / node_count) as u32, (at % node_count) as u32, value));
        Self::from_entries(node_count, try_collect(entries)?, directed)
    }

    /// As [`Graph::from_dense`], from compressed sparse rows: row i has the columns
    /// `columns[offsets[i]..offsets[i + 1]]`. Without `weights` every entry is 1.
    pub fn from_compressed(
        offsets: &[u64],
        columns: &[u32],
        weights: Option<&[f64]>,
        directed: bool,
    ) -> Result<Self> {
        check_offsets(offsets, columns.len())?;
        let node_count = offsets.len() - 1;
        check_node_count(node_count)?;
        if let Some(weights) = weights.filter(|weights| weights.len() != columns.len()) {
            return Err(Error::invalid(format!(
                "{} weights were given for {} entries",
                weights.len(),
                columns.len()
            )));
        }
        let entries = (0..).zip(offsets.windows(2)).flat_map(|(row, range)| {
            (range[0] as usize..range[1] as usize)
                .map(move |at| (row, columns[at], weights.map_or(1.0, |w| w[at])))
        });
        Self::from_entries(node_count, try_collect(entries)?, directed)
    }

    fn from_entries(node_count: usize, entries: Vec<Entry>, directed: bool) -> Result<Self> {
        for &(row, column, value) in &entries {
            if column as usize >= node_count {
                return Err(Error::invalid(format!(
                    "row {row} names column {column}, but the matrix has {node_count} columns, numbered from 0"
                )));
            }
            if !value.is_finite() {
                return Err(Error::invalid(format!(
                    "entry ({}, {}), numbered from {}, is {value}, which is not finite",
                    index(row as usize),
                    index(column as usize),
                    index(0)
                )));
            }
        }
        let entries = Entries::new(entries);
        if directed {
            return Self::from_edges(node_count, entries.all(), true);
        }
        if let Some(asymmetry) = entries.asymmetry() {
            let cause = asymmetry.describe(|node| index(node as usize));
            return Err(Error::invalid(format!(
                "{cause}, numbered from {}; if its entries are arcs, set {}",
                index(0),
                option("directed")
            )));
        }
        let edges = entries.upper().map(|(source, target, weight)| Edge {
            source,
            target,
            weight,
            two_way: source != target,
        });
        let mut graph = Self::new(node_count, try_collect(edges)?, false)?;
        if let Some(note) = entries.rounding_note() {
            graph.add_note(note);
        }
        Ok(graph)
    }
}

fn check_offsets(offsets: &[u64], entry_count: usize) -> Result<()> {
    if offsets.first() != Some(&0) || offsets.last() != Some(&(entry_count as u64)) {
        return Err(Error::invalid(format!(
            "the offsets must start at 0 and end at the number of entries, which is {entry_count}"
        )));
    }
    match offsets.windows(2).position(|range| range[0] > range[1]) {
        Some(row) => Err(Error::invalid(format!("the offsets fall at row {row}"))),
        None => Ok(()),
    }
}
