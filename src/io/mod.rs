//! Files to graphs and partitions, and back.

mod draft;
mod encoding;
mod export;
mod formats;
pub(crate) mod frame;
pub(crate) mod host_rules;
pub(crate) mod input;
mod matrix_entries;
mod node_table;
mod nodes;
pub(crate) mod output;
mod partitions;
mod tables;
mod text;

use std::path::Path;

use crate::error::Result;
use crate::graph::Graph;
use crate::options::Options;
use draft::Draft;
use text::in_file;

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
    let read = || {
        let (text, note) = encoding::decode(bytes)?;
        let mut draft = Draft::new(options);
        note.into_iter().for_each(|note| draft.note(note));
        formats::read(&text, name, &mut draft)?;
        draft.finish()
    };
    read().map_err(|error| in_file(name, &error))
}
