//! The answers as files with a row for each node.

use std::path::Path;

use super::description::Description;
use super::margins::Margins;
use super::profile::Profile;
use crate::error::Result;
use crate::graph::Graph;
use crate::run::memory::try_filled;

impl Profile {
    /// Writes a CSV or TSV file with a column of communities for each piece, headed `from..to`.
    ///
    /// # Errors
    /// If the file cannot be written, or `graph` is not the profile's.
    pub fn write(&self, graph: &Graph, path: impl AsRef<Path>) -> Result<()> {
        graph.expect_one_per_node(self.solution.best.membership.len(), "communities")?;
        let pieces = || self.pieces.iter();
        let titles: Vec<_> = pieces()
            .map(|piece| format!("{}..{}", piece.from, piece.to))
            .collect();
        let titles: Vec<_> = titles.iter().map(String::as_str).collect();
        let row = |node: usize| pieces().map(move |piece| piece.membership[node].to_string());
        graph.write_node_table(path.as_ref(), &titles, row)
    }
}

impl Margins {
    /// Writes a CSV or TSV file with the columns `node`, `community`, `anchor`, `lower` and `upper`.
    /// An anchor has the last two empty.
    ///
    /// # Errors
    /// If the file cannot be written, or `graph` is not that of the margins.
    pub fn write(&self, graph: &Graph, path: impl AsRef<Path>) -> Result<()> {
        let membership = &self.solution.best.membership;
        graph.expect_one_per_node(membership.len(), "communities")?;
        let mut margins = try_filled(None, membership.len())?;
        (self.nodes.iter()).for_each(|margin| margins[margin.node as usize] = Some(margin));
        let row = |node: usize| {
            let margin = margins[node];
            let bounds =
                margin.map(|margin| [margin.lower, margin.upper].map(|end| format!("{end:?}")));
            let anchor = graph.name_cell(margin.map_or(node, |margin| margin.anchor as usize));
            [
                [membership[node].to_string(), anchor],
                bounds.unwrap_or_default(),
            ]
            .concat()
        };
        graph.write_node_table(
            path.as_ref(),
            &["community", "anchor", "lower", "upper"],
            row,
        )
    }
}

impl Description {
    /// Writes a CSV or TSV file with the columns `node`, `community`, `confidence`, `second`,
    /// `participation` and `z`.
    ///
    /// # Errors
    /// If the file cannot be written, or `graph` is not that of the description.
    pub fn write(&self, graph: &Graph, path: impl AsRef<Path>) -> Result<()> {
        graph.expect_one_per_node(self.roles.len(), "roles")?;
        let row = |node: usize| {
            let role = &self.roles[node];
            [
                self.score.membership[node].to_string(),
                format!("{:?}", role.confidence),
                role.second.map_or(String::new(), |label| label.to_string()),
                format!("{:?}", role.participation),
                format!("{:?}", role.z),
            ]
        };
        let titles = ["community", "confidence", "second", "participation", "z"];
        graph.write_node_table(path.as_ref(), &titles, row)
    }
}
