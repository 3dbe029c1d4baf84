//! Constraints by node name: pairs together or apart, and a partition of some of the nodes.

use std::path::Path;

use super::index::Index;
use super::layout::Layout;
use super::{clu, is_missing, renumber};
use crate::error::Result;
use crate::graph::Graph;
use crate::io::host_rules::number_labels;
use crate::io::tables::cells::{Row, Table};
use crate::io::text::{fault, in_file, is_one_of, push, quote, refusal};
use crate::io::{encoding, input};
use crate::message::Note;
use crate::options::Options;
use crate::run::memory::try_collect;

type Pairs = Vec<(u32, u32)>;

impl Graph {
    /// Adds the pairs in a file to `options`. Its rows are: node, node, and `together` or `apart`.
    /// For a graph in layers, such a row holds in each layer that has both nodes, and a row may
    /// also be: node, layer, node, layer, and the word.
    pub fn read_constraints(&self, path: impl AsRef<Path>, options: &mut Options) -> Result<()> {
        let [together, apart] = parse_file(path.as_ref(), |text| pairs(text, &Index::of(self)?))?;
        options.keep_together(together).keep_apart(apart);
        Ok(())
    }

    /// Fixes the nodes in a file, as [`Options::keep_fixed`] does, in place of any fixed before. It
    /// is a file for [`Graph::read_partition`] that may leave out nodes, or their communities.
    pub fn read_fixed(&self, path: impl AsRef<Path>, options: &mut Options) -> Result<()> {
        let (fixed, notes) = parse_file(path.as_ref(), |text| self.fixed_nodes(text))?;
        options.free_fixed().keep_fixed(fixed).on_nodes.notes = notes;
        Ok(())
    }

    fn fixed_nodes(&self, text: &str) -> Result<(Pairs, Vec<Note>)> {
        if clu::is_pajek(text) {
            let classes = try_collect(clu::read(text, self)?.iter().map(i64::to_string))?;
            let labels = renumber(&try_collect(classes.iter().map(String::as_str))?)?;
            return Ok((try_collect((0..).zip(labels))?, Vec::new()));
        }
        let (index, mut table) = (Index::of(self)?, Table::parse(text)?);
        let layout = Layout::find(&mut table, &index, true)?;
        let (mut nodes, mut labels) = (Vec::new(), Vec::new());
        for row in table.rows(layout.has_header.into()) {
            let (listed, label) = layout.entry(row, &index)?;
            for node in listed.into_iter().filter(|_| !is_missing(label)) {
                push(&mut nodes, node)?;
                push(&mut labels, label)?;
            }
        }
        if nodes.is_empty() {
            return Err(refusal("the file fixes no node; a row is: node, community"));
        }
        let fixed = try_collect(nodes.into_iter().zip(renumber(&labels)?))?;
        Ok((fixed, number_labels(&labels)?.1))
    }
}

fn parse_file<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let bytes = input::read_bytes(path)?;
    let parsed = encoding::decode(&bytes).and_then(|(text, _)| parse(&text));
    parsed.map_err(|error| in_file(&input::display_name(path), &error))
}

/// The pairs that are together, and those that are apart.
fn pairs(text: &str, index: &Index) -> Result<[Pairs; 2]> {
    let relation = |cell: &str| {
        ["together", "apart"]
            .iter()
            .position(|&word| is_one_of(cell.trim(), &[word]))
    };
    let shape = match index.graph.layers() {
        None => "a row is: node, node, and together or apart",
        Some(_) => "a row is: node, node (or node, layer, node, layer), and together or apart",
    };
    let table = Table::parse(text)?;
    let is_comment = |row: &Row| row.is_marked() && index.find(row.get(0)).is_none();
    let mut rows = table.rows(0).filter(|row| !is_comment(row)).peekable();
    // A header has nothing of a constraint, so that no misspelt one is taken for it.
    rows.next_if(|row| {
        let mut words = row
            .cells()
            .flat_map(|cell| cell.split([',', ';', '\t', ' ', '|']).chain([cell]));
        words.all(|word| index.find(word).is_none() && relation(word).is_none())
    });
    let mut pairs = [Vec::new(), Vec::new()];
    for row in rows {
        let (line, word) = (row.line(), row.cells().last().unwrap_or(""));
        let ends = match row.len() {
            3 => [(row.get(0), None), (row.get(1), None)],
            5 if index.graph.layers().is_some() => {
                [0, 2].map(|c| (row.get(c), Some(row.get(c + 1))))
            }
            _ => return Err(fault(line, shape)),
        };
        let unknown = || fault(line, format!("{shape}, not {}", quote(word)));
        let list = &mut pairs[relation(word).ok_or_else(unknown)?];
        let listed = list.len();
        let [ones, others] = ends.map(|(name, layer)| index.nodes(name, layer, line));
        let is_layerwise = ends
            .iter()
            .all(|end| end.1.is_none() && index.spans_layers(end.0));
        let layer = |state: u32| index.graph.layers().map(|l| l.layer(state as usize));
        let (ones, others) = (ones?, others?);
        for &one in &ones {
            let mut others = others
                .iter()
                .filter(|&&other| !is_layerwise || layer(one) == layer(other));
            others.try_for_each(|&other| push(list, (one, other)))?;
        }
        if list.len() == listed {
            return Err(fault(line, format!("no layer has both nodes; {shape}")));
        }
    }
    match pairs.iter().all(Vec::is_empty) {
        true => Err(refusal(format!("the file holds no pair; {shape}"))),
        false => Ok(pairs),
    }
}
