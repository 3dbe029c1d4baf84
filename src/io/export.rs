//! A graph as a CSV edge list, and names as cells that a spreadsheet leaves alone.

use std::borrow::Cow;
use std::path::Path;

use super::draft::Draft;
use super::output::write_text;
use super::text::{append, is_one_of, number, push};
use crate::error::Result;
use crate::graph::Graph;

/// The last two are there only for a graph in layers.
#[rustfmt::skip]
const EDGE_HEADER: [&str; 6] = ["Source", "Target", "Weight", "Type", "SourceLayer", "TargetLayer"];
/// The types of a row that only declares a node: without a side, and on either side.
const NODE_TYPES: [&str; 3] = ["Node", "LeftNode", "RightNode"];
/// The type of a row that only declares a layer. Its ends are any node.
const LAYER_TYPE: &str = "Layer";

impl Graph {
    /// Writes the graph as CSV with the columns Source, Target, Weight and Type, whole or not at
    /// all. [`Graph::read`] gives back the same nodes, sides and edge records.
    ///
    /// Where the edges alone do not give the nodes in order, each node comes first as a loop of
    /// weight 0 and of the type `Node`, `LeftNode` or `RightNode`.
    ///
    /// A graph in layers has the further columns SourceLayer and TargetLayer. Its nodes come first,
    /// without a layer; then its state nodes, as such rows with their layer; then its edges and
    /// its couplings. A layer without any state node is a row of the type `Layer`.
    pub fn write_edges(&self, path: impl AsRef<Path>) -> Result<()> {
        let layers = self.layers();
        let mut text = EDGE_HEADER[..if layers.is_some() { 6 } else { 4 }].join(",") + "\n";
        // Each end is a node, and perhaps its layer.
        let mut add_row = |ends: [(Cow<str>, Option<&str>); 2], weight: f64, kind: &str| {
            let [source, target] = [&ends[0].0, &ends[1].0].map(|name| cell(name));
            let weight = format!("{weight:?}");
            let weight = weight.strip_suffix(".0").unwrap_or(&weight);
            let mut row = format!("{source},{target},{weight},{kind}");
            for (_, layer) in ends.iter().filter(|_| layers.is_some()) {
                row += &format!(",{}", layer.map(cell).unwrap_or_default());
            }
            append(&mut text, &(row + "\n"))
        };
        let end = |node: usize| self.node_and_layer(node);
        let node_type =
            |node: usize| NODE_TYPES[self.sides().map_or(0, |s| 1 + usize::from(s[node]))];
        if let Some(layers) = layers {
            let by_node = layers.by_node()?;
            for &state in (0..layers.node_names().len()).filter_map(|n| by_node.of(n).first()) {
                let node = || (end(state as usize).0, None);
                add_row([node(), node()], 0.0, node_type(state as usize))?;
            }
            for (layer, name) in layers.names().iter().enumerate() {
                let states = layers.states_of_layer(layer);
                if states.is_empty() && self.node_count() > 0 {
                    let place = || (end(0).0, Some(name.as_str()));
                    add_row([place(), place()], 0.0, LAYER_TYPE)?;
                }
                for state in states {
                    add_row([end(state), end(state)], 0.0, node_type(state))?;
                }
            }
        } else if self.sides().is_some() || !self.edges_give_the_nodes() {
            for node in 0..self.node_count() {
                add_row([end(node), end(node)], 0.0, node_type(node))?;
            }
        }
        let couplings = layers.map_or(&[][..], |layers| layers.couplings());
        for edge in self.records().iter().chain(couplings) {
            let kind = match (edge.two_way, self.is_directed()) {
                (true, _) => "Undirected",
                (false, true) => "Directed",
                (false, false) => "",
            };
            add_row(
                [edge.source, edge.target].map(|node| end(node as usize)),
                edge.weight,
                kind,
            )?;
        }
        write_text(path.as_ref(), &text)
    }

    /// A node's name; for a state node, that of its node, with that of its layer.
    pub(super) fn node_and_layer(&self, node: usize) -> (Cow<'_, str>, Option<&str>) {
        let Some(layers) = self.layers() else {
            return (self.name(node), None);
        };
        let name = layers.node_names()[layers.node(node)].as_str();
        (name.into(), Some(&layers.names()[layers.layer(node)]))
    }

    fn edges_give_the_nodes(&self) -> bool {
        let mut ends = self
            .edges()
            .flat_map(|(source, target, _)| [source, target]);
        let seen = ends.try_fold(0, |seen, node| (node <= seen).then(|| seen.max(node + 1)));
        seen == Some(self.node_count() as u32)
    }
}

pub(super) fn is_exported(header: &[String]) -> bool {
    header == EDGE_HEADER || header == &EDGE_HEADER[..4]
}

/// Whether a row of this type declares something, and is no edge.
pub(super) fn is_node_row(kind: &str) -> bool {
    is_one_of(kind, &NODE_TYPES) || kind == LAYER_TYPE
}

/// Takes up what a row of [`is_node_row`] declares. `layer` is its cell in SourceLayer.
pub(super) fn declare(node: u32, kind: &str, layer: &str, draft: &mut Draft) -> Result<()> {
    if !layer.is_empty() {
        let layer = draft.layers.intern(layer, 0)?;
        if kind != LAYER_TYPE {
            push(&mut draft.layers.states, [node, layer])?;
        }
    }
    side(kind).map_or(Ok(()), |side| draft.nodes.set_side(node, side))
}

/// The name in a cell, which is guarded if the file was exported.
pub(super) fn name_in(cell: &str, is_exported: bool) -> &str {
    if is_exported { unguarded(cell) } else { cell }
}

pub(super) fn side(kind: &str) -> Option<bool> {
    NODE_TYPES[1..]
        .iter()
        .position(|known| known.eq_ignore_ascii_case(kind))
        .map(|side| side == 1)
}

/// Whether a spreadsheet would run the name, once any apostrophes before it are gone. An empty
/// name is guarded too, so that its cell is not empty.
fn needs_guard(name: &str) -> bool {
    let bare = name.trim_start_matches('\'');
    let is_formula = bare.trim_start().starts_with(['=', '+', '-', '@']) && number(bare).is_none();
    is_formula || bare.is_empty()
}

/// The name as a cell of a CSV or TSV file.
pub(super) fn cell(name: &str) -> Cow<'_, str> {
    let guarded: Cow<str> = if needs_guard(name) {
        format!("'{name}").into()
    } else {
        name.into()
    };
    let is_plain =
        |c: char| !(c.is_whitespace() || c.is_control() || "\",;#%{\u{feff}".contains(c));
    if guarded.chars().all(is_plain) {
        return guarded;
    }
    format!("\"{}\"", guarded.replace('"', "\"\"")).into()
}

/// The name that [`cell`] guarded.
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|name| needs_guard(name))
        .unwrap_or(cell)
}
