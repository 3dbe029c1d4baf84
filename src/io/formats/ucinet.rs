//! UCINET's DL: full and half matrices, edge lists and node lists, of one mode or two.

use std::collections::{HashMap, HashSet};
use std::iter::Peekable;
use std::ops::Range;

use super::ucinet_header::{DataFormat, Header, Word, words};
use crate::error::Result;
use crate::graph::matrix::{Entries, Entry};
use crate::io::draft::Draft;
use crate::io::matrix_entries::{add_square, add_two_mode, mirrored};
use crate::io::text::{fault, node_index, number, push, quote, refusal};

/// The nodes of the rows or of the columns. DL ignores the letter case of labels.
#[derive(Default)]
struct Mode<'t> {
    size: usize,
    labels: Vec<&'t str>,
    positions: HashMap<String, u32>,
}

struct Reader<'t> {
    header: Header<'t>,
    /// With one mode, the columns use the rows' too.
    modes: [Mode<'t>; 2],
    entries: Vec<Entry>,
}

pub(super) fn has_header(text: &str) -> bool {
    let mut words = words(text).map(|word| word.1.to_ascii_lowercase());
    words.next().is_some_and(|word| word == "dl")
        && words.any(|word| word == "data:" || word == ":")
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let mut words = words(text);
    let mut header = Header::read(&mut words)?;
    if header.matrices != 1 {
        return Err(refusal(format!(
            "the DL file holds {} matrices, which are different networks; save the one that you want on its own",
            header.matrices
        )));
    }
    let [rows, columns] = header.sizes;
    let is_half = matches!(header.layout, DataFormat::UpperHalf | DataFormat::LowerHalf);
    let is_list = matches!(header.layout, DataFormat::EdgeList | DataFormat::NodeList);
    // UCINET also writes NR and NC for a square matrix with the same labels on both sides.
    let may_be_square = rows == columns && !is_list && !draft.options.two_mode;
    let is_square =
        |[rows, columns]: [&Vec<&str>; 2]| may_be_square && !rows.is_empty() && rows == columns;
    header.two_mode =
        (header.two_mode && !is_square(header.labels.each_ref())) || draft.options.two_mode;
    if header.two_mode && is_half {
        return Err(refusal("half a matrix cannot have two modes"));
    }
    let count = |two_mode: bool| rows.saturating_add(if two_mode { columns } else { 0 });
    draft
        .nodes
        .set_count(count(header.two_mode), text.len(), 1)?;
    let mut reader = Reader::new(header)?;
    match is_list {
        true => reader.lists(words.peekable())?,
        false => reader.matrix(words)?,
    }
    // Embedded labels are known only now.
    if is_square(reader.modes.each_ref().map(|mode| &mode.labels)) {
        (reader.header.two_mode, reader.modes[1]) = (false, Mode::default());
        draft.nodes.set_count(count(false), text.len(), 1)?;
    }
    reader.label_nodes(draft)?;
    let entries = Entries::new(reader.entries);
    if reader.header.two_mode {
        add_two_mode(&entries, rows, draft)
    } else if is_half {
        (entries.all()).try_for_each(|(i, j, weight)| draft.add_edge(i, j, weight, mirrored(i, j)))
    } else {
        if is_list && entries.asymmetry().is_some() {
            draft.note("in DL, a pair i j is an arc from i to j");
        }
        add_square(&entries, true, |node| (node + 1).to_string(), draft)
    }
}

impl<'t> Mode<'t> {
    fn position(&mut self, (line, label): Word<'t>) -> Result<u32> {
        let next = self.labels.len() as u32;
        self.positions.try_reserve(1)?;
        let position = *self.positions.entry(label.to_uppercase()).or_insert(next);
        if position as usize == self.size {
            let cause = format!(
                "{} is one label more than the {} that the header announces",
                quote(label),
                self.size
            );
            return Err(fault(line, cause));
        }
        if position == next {
            push(&mut self.labels, label)?;
        }
        Ok(position)
    }
}

impl<'t> Reader<'t> {
    fn new(header: Header<'t>) -> Result<Self> {
        let mut modes = header.sizes.map(|size| Mode {
            size,
            ..Mode::default()
        });
        for (side, labels) in header.labels.iter().enumerate() {
            let mode = &mut modes[if header.two_mode { side } else { 0 }];
            for (place, &label) in (0..).zip(labels) {
                if mode.position((1, label))? != place {
                    return Err(refusal(format!(
                        "the label {} is repeated or out of order",
                        quote(label)
                    )));
                }
            }
        }
        Ok(Self {
            header,
            modes,
            entries: Vec::new(),
        })
    }

    /// `side` is 0 for a row and 1 for a column.
    fn node(&mut self, side: usize, word: Word<'t>) -> Result<u32> {
        let mode = &mut self.modes[if self.header.two_mode { side } else { 0 }];
        match self.header.embedded[side] {
            true => mode.position(word),
            false => node_index(Some(word.1), mode.size, word.0),
        }
    }

    fn lists(&mut self, mut words: Peekable<impl Iterator<Item = Word<'t>>>) -> Result<()> {
        // `!` ends a matrix.
        while let Some(first) = words.next().filter(|word| word.1 != "!") {
            let source = self.node(0, first)?;
            let mut rest = std::iter::from_fn(|| words.next_if(|word| word.0 == first.0));
            while let Some(word) = rest.next() {
                let target = self.node(1, word)?;
                let mut weight = 1.0;
                if self.header.layout == DataFormat::EdgeList {
                    weight = rest.next().map_or(Ok(1.0), value)?;
                    if rest.next().is_some() {
                        return Err(fault(
                            first.0,
                            "an edge has two nodes and at most one weight",
                        ));
                    }
                }
                push(&mut self.entries, (source, target, weight))?;
            }
        }
        refuse_more(words.next())
    }

    /// The columns for which a row has entries, perhaps with the diagonal among them.
    fn columns_of(&self, row: usize) -> Range<usize> {
        match self.header.layout {
            DataFormat::UpperHalf => row..self.header.sizes[1],
            DataFormat::LowerHalf => 0..row + 1,
            _ => 0..self.header.sizes[1],
        }
    }

    fn matrix(&mut self, mut words: impl Iterator<Item = Word<'t>>) -> Result<()> {
        let [rows, columns] = self.header.sizes;
        let short = || {
            refusal(format!(
                "the data end before the matrix of {rows} by {columns} does"
            ))
        };
        let mut next = || words.next().ok_or_else(short);
        let mut column_nodes = Vec::new();
        for _ in 0..if self.header.embedded[1] { columns } else { 0 } {
            push(&mut column_nodes, self.node(1, next()?)?)?;
        }
        for row in 0..rows {
            let source = match self.header.embedded[0] {
                true => self.node(0, next()?)?,
                false => row as u32,
            };
            let lacks_diagonal = self.header.lacks_diagonal;
            for column in self
                .columns_of(row)
                .filter(|&c| c != row || !lacks_diagonal)
            {
                let target = column_nodes.get(column).map_or(column as u32, |&node| node);
                let weight = value(next()?)?;
                if weight != 0.0 {
                    push(&mut self.entries, (source, target, weight))?;
                }
            }
        }
        refuse_more(words.find(|word| word.1 != "!"))
    }

    fn label_nodes(&self, draft: &mut Draft) -> Result<()> {
        let [rows, columns] = &self.modes;
        let mut names = HashSet::<&str>::new();
        names.try_reserve(rows.labels.len())?;
        names.extend(&rows.labels);
        let is_apart = !columns.labels.iter().any(|label| names.contains(*label));
        for (mode, first, prefix) in [(rows, 0, "L"), (columns, rows.size as u32, "R")] {
            let prefix = if is_apart { "" } else { prefix };
            for (node, label) in (first..).zip(&mode.labels) {
                draft.nodes.set_label(node, &format!("{prefix}{label}"))?;
            }
        }
        Ok(())
    }
}

fn value((line, word): Word) -> Result<f64> {
    number(word).ok_or_else(|| fault(line, format!("{} is not a finite number", quote(word))))
}

fn refuse_more(word: Option<Word>) -> Result<()> {
    match word {
        Some((line, _)) => Err(fault(
            line,
            "there are more data than the DL header announces",
        )),
        None => Ok(()),
    }
}
