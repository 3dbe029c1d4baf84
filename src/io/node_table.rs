//! Tables with a row for each node.

use std::path::Path;

use super::export::cell;
use super::input::extension;
use super::output::write_text;
use super::text::{append, is_one_of};
use crate::error::{Error, Result};
use crate::graph::Graph;

impl Graph {
    /// Writes the column `node`, for state nodes `layer`, and these others, whole or not at all. It has tabs for `.tsv`,
    /// `.tab` and `.txt`, and is CSV otherwise.
    pub(crate) fn write_node_table<Row: IntoIterator<Item = String>>(
        &self,
        path: &Path,
        columns: &[&str],
        row: impl Fn(usize) -> Row,
    ) -> Result<()> {
        let extension = extension(&path.to_string_lossy());
        if extension == "clu" {
            return Err(Error::invalid(format!(
                "cannot write {}: a .clu file holds one partition and no more; name a .csv or .tsv file",
                path.display()
            )));
        }
        let has_tabs = is_one_of(&extension, &["tsv", "tab", "txt"]);
        let separator = if has_tabs { "\t" } else { "," };
        let keys = &["node", "layer"][..1 + usize::from(self.layers().is_some())];
        let mut text = [keys, columns].concat().join(separator) + "\n";
        for node in 0..self.node_count() {
            let (name, layer) = self.node_and_layer(node);
            append(&mut text, &cell(&name))?;
            for value in layer
                .map(|layer| cell(layer).into())
                .into_iter()
                .chain(row(node))
            {
                append(&mut text, separator)?;
                append(&mut text, &value)?;
            }
            append(&mut text, "\n")?;
        }
        write_text(path, &text)
    }

    /// A node's name, as a cell of such a table.
    pub(crate) fn name_cell(&self, node: usize) -> String {
        cell(&self.name(node)).into_owned()
    }
}
