//! Infomap's `.clu` and `.tree`, whose columns are named in a comment.

use super::index::Index;
use crate::error::Result;
use crate::graph::{FileIds, Graph};
use crate::io::tables::cells::Row;
use crate::io::text::{filled_lines, node_index, refusal};

/// The columns of a file. A tree has a path in place of a module, and names its nodes.
#[derive(Clone, Copy)]
pub(super) struct Output {
    module: usize,
    id: usize,
    name: Option<usize>,
    layer: Option<usize>,
}

impl Output {
    pub fn of(text: &str, graph: &Graph) -> Result<Option<Self>> {
        let comments = filled_lines(text).map_while(|(_, line)| line.strip_prefix('#'));
        let words = comments.last().unwrap_or("").split_whitespace();
        let words: Vec<_> = words.take(6).map(|w| w.trim_end_matches(':')).collect();
        let has_layers = graph.layers().is_some();
        let (module, id, name, layer) = match words[..] {
            ["node_id" | "node", "module" | "cluster", "flow"] => (1, 0, None, None),
            ["path", "flow", "name", "node_id" | "node", ..] => (0, 3, Some(2), None),
            ["state_id", "module", "flow", "node_id", "layer_id"] if has_layers => {
                (1, 3, None, Some(4))
            }
            ["path", "flow", "name", "state_id", "node_id", "layer_id"] if has_layers => {
                (0, 4, Some(2), Some(5))
            }
            ["state_id", "module", ..] | ["path", "flow", "name", "state_id", ..] => {
                return Err(refusal(
                    "Infomap's partition of state nodes is not supported unless it and the graph have layers, since its modules overlap",
                ));
            }
            _ => return Ok(None),
        };
        Ok(Some(Self {
            module,
            id,
            name,
            layer,
        }))
    }

    /// The part of the file that lists the nodes. An `.ftree` goes on with links.
    pub fn nodes_part(text: &str) -> &str {
        text.split("\n*").next().unwrap_or(text)
    }

    /// A row's nodes, and their module at the top level.
    pub fn entry<'t>(self, row: Row<'t>, index: &Index) -> Result<(Vec<u32>, &'t str)> {
        let (graph, id) = (index.graph, row.get(self.id));
        let names = graph.layers().map(|layers| layers.node_names());
        let name_of = |node: u32| match names {
            Some(names) => names[node as usize].as_str().into(),
            None => graph.name(node as usize),
        };
        let label = self
            .name
            .map(|column| row.get(column))
            .filter(|name| index.has(name));
        // Infomap knows a Pajek file's nodes by their ids, where the graph has their labels.
        let name = match &graph.file_ids {
            FileIds::Positions => {
                let count = names.map_or(graph.node_count(), <[_]>::len);
                name_of(node_index(Some(id), count, row.line())?)
            }
            FileIds::Other(nodes) if nodes.contains_key(id) => name_of(nodes[id]),
            _ => label.unwrap_or(id).into(),
        };
        let nodes = index.nodes(&name, self.layer.map(|column| row.get(column)), row.line())?;
        Ok((nodes, row.get(self.module).split(':').next().unwrap_or("")))
    }
}
