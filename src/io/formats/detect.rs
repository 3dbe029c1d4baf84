//! Tells the format from a file's content and name.

use super::{
    adjacency_list, dimacs, gml, matrix_market, metis, multinet, pajek, ucinet, unsupported, xml,
};
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::input::extension;
use crate::io::tables::column_names::name_pairs;
use crate::io::text::{filled_lines, refusal, uncommented_lines};
use crate::options::Options;

/// A value of option `format`; `auto` stands for a table that may be an edge list or a matrix.
pub(super) fn format(text: &str, name: &str, draft: &Draft) -> Result<&'static str> {
    if let Some(format) = by_content(text)? {
        return Ok(format);
    }
    let extension = extension(name);
    unsupported::refuse(text, &extension)?;
    let has_sections = || filled_lines(text).any(|(_, line)| line.starts_with('*'));
    Ok(match extension.as_str() {
        "gml" => "gml",
        "graphml" => "graphml",
        "gexf" => "gexf",
        "net" | "paj" if has_sections() => "pajek",
        "mtx" => "mtx",
        "graph" | "metis" => "metis",
        "sif" if !has_header(text) => "sif",
        "dimacs" | "col" | "clq" => "dimacs",
        "dl" => "dl",
        "json" | "cyjs" | "cx" | "cx2" => "json",
        "adjlist" => "adjlist",
        "mpx" => "mpx",
        "csv" | "tsv" => "auto",
        _ if adjacency_list::has_colons(text) => "adjlist",
        "edges" | "edgelist" | "el" | "ncol" | "net" | "sif" => "edgelist",
        _ => metis_or_table(text, draft)?,
    })
}

/// Whether the content shows a format, so that it does not rest on the file's name.
pub(super) fn has_mark(text: &str) -> bool {
    !matches!(by_content(text), Ok(None)) || adjacency_list::has_colons(text)
}

fn by_content(text: &str) -> Result<Option<&'static str>> {
    let first = text.split_whitespace().next().unwrap_or("");
    let is_json = first.starts_with(['{', '['])
        && text.trim_end().ends_with(['}', ']'])
        && (first.len() == 1 || first.contains('"') || first.starts_with("[["));
    Ok(if matrix_market::has_banner(text) {
        Some("mtx")
    } else if let Some(format) = xml::format(text)? {
        Some(format)
    } else if gml::has_graph(text) {
        Some("gml")
    } else if pajek::has_heading(text) {
        Some("pajek")
    } else if multinet::has_sections(text) {
        Some("mpx")
    } else if is_json {
        Some("json")
    } else if ucinet::has_header(text) {
        Some("dl")
    } else if dimacs::has_problem_line(text) {
        Some("dimacs")
    } else {
        None
    })
}

/// SIF has none, but tables such as those of Pathway Commons go by its name.
fn has_header(text: &str) -> bool {
    let mut lines = filled_lines(text).map(|(_, line)| line.split_whitespace());
    let first: Vec<_> = lines.next().into_iter().flatten().take(3).collect();
    let is_word = |name: &&str| name.len() > 1 && !name.contains(|c: char| c.is_ascii_digit());
    let names_ends = name_pairs(first.iter().copied())
        .iter()
        .any(|pair| pair.columns == [0, 2]);
    names_ends
        && (first.iter().all(is_word) || first[1].to_lowercase().starts_with("interaction"))
        && !lines.flatten().any(|word| first.contains(&word))
}

/// METIS has no mark, but its counts and its symmetry are seldom right by chance.
fn metis_or_table(text: &str, draft: &Draft) -> Result<&'static str> {
    let options = Options::default();
    let mut trial = Draft::new(&options);
    if metis::read(text, &mut trial).is_err() || trial.edge_count() == 0 {
        return Ok("auto");
    }
    let widths = uncommented_lines(text).map(|(_, line)| line.split_whitespace().count());
    let mut widths = widths.filter(|&width| width > 0);
    let first = widths.next();
    if widths.all(|width| Some(width) == first) {
        draft.offer_each("format", ["edgelist", "metis"]);
        return Err(refusal(
            "the file is ambiguous: it is valid as an edge list and as METIS",
        ));
    }
    Ok("metis")
}
