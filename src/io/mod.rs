//! Files to graphs and partitions, and back.

mod draft;
mod encoding;
mod export;
mod formats;
pub(crate) mod frame;
pub(crate) mod host_rules;
pub(crate) mod input;
mod layers;
mod lookalikes;
mod matrix_entries;
mod node_table;
mod nodes;
pub(crate) mod output;
mod partitions;
mod remedies;
mod tables;
mod text;
mod workbook;

use std::path::Path;

use crate::error::Result;
use crate::graph::Graph;
use crate::message::option;
use crate::options::Options;
use draft::Draft;
use remedies::read_or_advise;
use tables::{cells::Table, splitter::Separator};
use text::{in_file, refusal};
use workbook::Workbook;

impl Graph {
    /// Reads a graph file; `-` is standard input.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        read_graph(
            &input::read_bytes(path)?,
            &input::display_name(path),
            options,
        )
    }

    /// Reads a graph from the content of a file. `name` hints at the format, and appears in errors.
    pub fn from_bytes(bytes: &[u8], name: &str, options: &Options) -> Result<Self> {
        read_graph(&input::unpack(bytes, name)?, name, options)
    }
}

fn read_graph(bytes: &[u8], name: &str, options: &Options) -> Result<Graph> {
    let graph = match workbook::is_workbook(bytes) {
        true => read_sheet(bytes, options),
        false => read_text(bytes, name, options),
    };
    graph.map_err(|error| in_file(name, &error))
}

fn read_text(bytes: &[u8], name: &str, options: &Options) -> Result<Graph> {
    let (text, note) = encoding::decode(bytes)?;
    if options.sheet != "auto" {
        let sheet = option("sheet").itself();
        return Err(refusal(format!(
            "{sheet} is for an .xlsx workbook, but this is text"
        )));
    }
    read_or_advise(options, |options| {
        Draft::attempt(options, |draft| {
            note.into_iter().for_each(|note| draft.note(note));
            formats::read(&text, name, draft)
        })
    })
}

fn read_sheet(bytes: &[u8], options: &Options) -> Result<Graph> {
    let mut workbook = Workbook::open(bytes)?;
    read_or_advise(options, |options| {
        Draft::attempt(options, |draft| {
            let text = workbook.sheet_as_csv(draft)?;
            match options.format {
                "auto" | "edgelist" | "matrix" => {
                    let table = Table::split(&text, Separator::Byte(b','))?;
                    tables::read(table, options.format, draft)
                }
                _ => Err(refusal(format!(
                    "a sheet is a table, and {} can be edgelist or matrix for it",
                    option("format")
                ))),
            }
        })
    })
}
