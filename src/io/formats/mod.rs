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
use crate::io::tables;
use crate::message::option;

/// `name` hints at the format.
pub(super) fn read(text: &str, name: &str, draft: &mut Draft) -> Result<()> {
    let format = match draft.options.format {
        "auto" => detect::format(text, name)?,
        format => format,
    };
    if !["auto", "edgelist", "matrix"].contains(&format) {
        draft.refuse_chosen_ends(&format!("a file of the format {format}"))?;
    }
    match format {
        "adjlist" => adjacency_list::read(text, draft),
        "dimacs" => dimacs::read(text, draft),
        "dl" => ucinet::read(text, draft),
        "json" => node_link::read(text, draft),
        "sif" => sif::read(text, draft),
        "gml" => gml::read(text, draft),
        "pajek" => pajek::read(text, draft),
        "metis" => metis::read(text, draft).map_err(|error| {
            error.reworded(|cause| {
                format!(
                    "{cause}; if the file is not METIS, set {}",
                    option("format")
                )
            })
        }),
        "mtx" => matrix_market::read(text, draft),
        "graphml" => graphml::read(text, draft),
        "gexf" => gexf::read(text, draft),
        table => tables::read(text, table, draft),
    }
}
