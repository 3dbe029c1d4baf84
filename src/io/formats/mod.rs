//! A reader for each format of graph files.

mod adjacency_list;
mod detect;
mod dimacs;
mod entities;
mod gexf;
mod gml;
mod graphml;
mod matrix_market;
mod metis;
mod multinet;
mod node_link;
mod pajek;
mod sif;
mod ucinet;
mod ucinet_header;
mod unsupported;
mod xml;
mod xml_attributes;

use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::tables::{self, cells::Table};

/// `name` hints at the format.
pub(super) fn read(text: &str, name: &str, draft: &mut Draft) -> Result<()> {
    let format = match draft.options.format {
        "auto" => detect::format(text, name, draft)?,
        format => format,
    };
    if !["auto", "edgelist", "matrix"].contains(&format) {
        draft.refuse_chosen_ends(&format!("a file of the format {format}"))?;
    }
    let outcome = match format {
        "adjlist" => adjacency_list::read(text, draft),
        "dimacs" => dimacs::read(text, draft),
        "dl" => ucinet::read(text, draft),
        "json" => node_link::read(text, draft),
        "sif" => sif::read(text, draft),
        "gml" => gml::read(text, draft),
        "pajek" => pajek::read(text, draft),
        "metis" => metis::read(text, draft),
        "mpx" => multinet::read(text, draft),
        "mtx" => matrix_market::read(text, draft),
        "graphml" => graphml::read(text, draft),
        "gexf" => gexf::read(text, draft),
        table => return tables::read(Table::parse(text)?, table, draft),
    };
    if outcome.is_err() && draft.options.format == "auto" && !detect::has_mark(text) {
        draft.offer(
            "if the file is a list of edges, despite its name",
            &[("format", "edgelist")],
        );
    }
    outcome
}
