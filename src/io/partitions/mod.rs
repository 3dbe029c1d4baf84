//! Partitions by node name, as CSV or TSV, and by position, as Pajek's `.clu`.

mod clu;
mod index;
mod infomap;
mod layout;
mod node_constraints;

use std::collections::HashMap;
use std::path::Path;

use crate::error::Result;
use crate::graph::Graph;
use crate::io::input::extension;
use crate::io::tables::cells::{Row, Table};
use crate::io::text::{
    any_number, composed, counted, fault, in_file, is_one_of, list, quote, refusal,
};
use crate::io::{encoding, input, output};
use crate::run::memory::{try_collect, try_filled};
use index::Index;
use layout::Layout;

impl Graph {
    /// Reads a partition of this graph: CSV or TSV by node name, Pajek's `.clu`, or Infomap's.
    /// For a graph in layers, a row names a node and a layer, or a node for all its layers.
    ///
    /// Communities that are whole numbers below the number of nodes keep them. Otherwise they are
    /// numbered from 0, in the order of their first nodes.
    pub fn read_partition(&self, path: impl AsRef<Path>) -> Result<Vec<u32>> {
        let path = path.as_ref();
        let bytes = input::read_bytes(path)?;
        let read = || {
            let (text, _) = encoding::decode(&bytes)?;
            if !clu::is_pajek(&text) {
                return self.read_by_name(&text);
            }
            let classes = try_collect(clu::read(&text, self)?.iter().map(i64::to_string))?;
            renumber(&try_collect(classes.iter().map(String::as_str))?)
        };
        read().map_err(|error| in_file(&input::display_name(path), &error))
    }

    /// Writes a partition of this graph, whole or not at all, in the format that the name suggests:
    /// Pajek's for `.clu`, tabs for `.tsv`, `.tab` and `.txt`, and CSV otherwise. A graph in layers
    /// has the columns node, layer and community.
    pub fn write_partition(&self, path: impl AsRef<Path>, membership: &[u32]) -> Result<()> {
        self.expect_one_per_node(membership.len(), "communities")?;
        let path = path.as_ref();
        let extension = extension(&path.to_string_lossy());
        if extension == "clu" {
            return output::write_text(path, &clu::write(self, membership)?);
        }
        self.write_node_table(path, &["community"], |node| [membership[node].to_string()])
    }

    fn read_by_name(&self, text: &str) -> Result<Vec<u32>> {
        let index = Index::of(self)?;
        if let Some(output) = infomap::Output::of(text, self)? {
            let table = Table::parse(infomap::Output::nodes_part(text))?;
            return self.gather(table.rows(0), |row| output.entry(row, &index));
        }
        let mut table = Table::parse(text)?;
        let layout = Layout::find(&mut table, &index, false)?;
        let rows = table.rows(layout.has_header.into());
        let membership = self.gather(rows, |row| layout.entry(row, &index))?;
        refuse_lone_word(&table, &layout)?;
        Ok(membership)
    }

    /// `entry` gives a row's nodes and their community. Each node needs one row.
    fn gather<'t>(
        &self,
        rows: impl Iterator<Item = Row<'t>>,
        entry: impl Fn(Row<'t>) -> Result<(Vec<u32>, &'t str)>,
    ) -> Result<Vec<u32>> {
        let mut found = try_filled(None, self.node_count())?;
        for row in rows {
            let (nodes, label) = entry(row)?;
            for node in nodes.into_iter().map(|node| node as usize) {
                let cause = match found[node].replace((row.line(), label)) {
                    _ if is_missing(label) => "has no community".into(),
                    Some((earlier, _)) => format!("is listed twice, first on line {earlier}"),
                    None => continue,
                };
                let name = quote(&self.name(node));
                return Err(fault(row.line(), format!("node {name} {cause}")));
            }
        }
        let missing = (0..found.len()).filter(|&node| found[node].is_none());
        if let count @ 1.. = missing.clone().count() {
            let names = list(missing.map(|node| quote(&self.name(node))));
            return Err(refusal(format!(
                "the partition is missing {}: {names}",
                counted(count, "node")
            )));
        }
        renumber(&try_collect(found.iter().flatten().map(|entry| entry.1))?)
    }
}

/// What programs write for no value, and a spreadsheet's errors, such as `#REF!`.
fn is_missing(label: &str) -> bool {
    let words = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"];
    is_one_of(label, &words) || label.starts_with('#') && label.ends_with(['!', '?'])
}

/// One word among numbered communities is a slip more often than a community of one node.
fn refuse_lone_word(table: &Table, layout: &Layout) -> Result<()> {
    let rows = table.rows(layout.has_header.into());
    let mut words = (rows.clone()).filter(|row| any_number(row.get(layout.community)).is_none());
    match (words.next(), words.next()) {
        (Some(row), None) if rows.count() > 2 => Err(fault(
            row.line(),
            format!(
                "the community {} is the only one that is no number",
                quote(row.get(layout.community))
            ),
        )),
        _ => Ok(()),
    }
}

fn renumber(labels: &[&str]) -> Result<Vec<u32>> {
    // `1` and `1.0` are one community, but `1.1` and `1.10` are two.
    let whole = |label: &str| {
        let (digits, fraction) = label.split_once(['.', ',']).unwrap_or((label, ""));
        digits
            .trim()
            .parse::<i64>()
            .ok()
            .filter(|_| fraction.bytes().all(|digit| digit == b'0'))
    };
    let kept = try_collect(labels.iter().map_while(|label| {
        u32::try_from(whole(label)?)
            .ok()
            .filter(|&number| (number as usize) < labels.len())
    }))?;
    if kept.len() == labels.len() {
        return Ok(kept);
    }
    let mut numbers = HashMap::new();
    numbers.try_reserve(labels.len())?;
    try_collect(labels.iter().map(|label| {
        let next = numbers.len() as u32;
        *numbers
            .entry(whole(label).ok_or_else(|| composed(label.trim())))
            .or_insert(next)
    }))
}
