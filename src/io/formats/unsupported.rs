//! Text formats that are not read, and must not pass for edge lists.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::io::text::{filled_lines, is_one_of, refusal};
use crate::message::option;
use crate::run::memory::try_collect;

/// A format's name, its extensions, and how its files start, in lower case.
#[rustfmt::skip]
const FORMATS: [(&str, &[&str], &[&str]); 15] = [
    ("Graphviz's DOT", &["dot", "gv"], &[]),
    ("GUESS's GDF", &["gdf"], &["nodedef>", "edgedef>"]),
    ("LGL", &["lgl"], &[]),
    ("the Trivial Graph Format (TGF)", &["tgf"], &[]),
    ("LEDA's format", &["gw", "lgr", "leda"], &["leda.graph"]),
    ("Tulip's TLP", &["tlp"], &["(tlp"]),
    ("NetDraw's VNA", &["vna"], &["*node data", "*node properties", "*tie data"]),
    ("Network Workbench's NWB", &["nwb"], &["*nodes"]),
    ("graph6", &["g6", "s6", "d6"], &[">>graph6<<", ">>sparse6<<", ">>digraph6<<"]),
    ("the Harwell-Boeing format", &["hb", "rb", "rua", "rsa", "psa"], &[]),
    ("hMETIS's hypergraph format", &["hgr"], &[]),
    ("Cytoscape's NNF", &["nnf"], &[]),
    ("RDF", &["nt", "nq", "ttl", "n3"], &["@prefix ", "@base "]),
    ("SteinLib's STP", &["stp"], &["33d32945 ", "section graph"]),
    ("a pointer of Git LFS, whose data were not fetched,", &[], &["version https://git-lfs"]),
];

pub(super) fn refuse(text: &str, extension: &str) -> Result<()> {
    let is_comment = |line: &str| line.starts_with(['#', '%']) || line.starts_with("//");
    let first = filled_lines(text).find(|(_, line)| !is_comment(line));
    let first = first.unwrap_or_default().1;
    let starts_with = |start: &&str| {
        first
            .get(..start.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(start))
    };
    let extension = match extension {
        _ if is_dot(text, first) => "dot",
        _ if is_tgf(text)? => "tgf",
        _ if is_lgl(text)? => "lgl",
        other => other,
    };
    let known = FORMATS.iter().find(|(_, extensions, starts)| {
        extensions.contains(&extension) || starts.iter().any(starts_with)
    });
    known.map_or(Ok(()), |format| Err(by_name(format.0)))
}

fn by_name(name: &str) -> Error {
    refusal(format!(
        "{name} is not supported; save the graph as an edge list or as GraphML, or set {} if the file is something else",
        option("format")
    ))
}

fn is_dot(text: &str, first: &str) -> bool {
    let keyword = first.split([' ', '\t', '{']).next().unwrap_or("");
    (is_one_of(keyword, &["graph", "digraph", "strict"]) || first.starts_with("/*"))
        && text.trim_end().ends_with('}')
        && !first.contains("{'")
        && !first.ends_with("{}")
}

fn first_word(line: &str) -> &str {
    line.split_whitespace().next().unwrap_or("")
}

/// Nodes with their labels, a lone `#`, and edges between those nodes.
fn is_tgf(text: &str) -> Result<bool> {
    let lines = filled_lines(text).map(|(_, line)| line);
    let Some(mark) = lines.clone().position(|line| line.starts_with('#')) else {
        return Ok(false);
    };
    let (nodes, mut edges) = (lines.clone().take(mark), lines.skip(mark));
    if edges.next() != Some("#") || edges.clone().next().is_none() {
        return Ok(false);
    }
    let mut ids = HashSet::new();
    ids.try_reserve(mark)?;
    ids.extend(nodes.map(first_word));
    let joins_nodes = |line: &str| line.split_whitespace().take(2).all(|end| ids.contains(end));
    Ok(ids.len() == mark && edges.all(joins_nodes))
}

/// `# node` above each list of neighbours, which may have weights.
fn is_lgl(text: &str) -> Result<bool> {
    let mut lines = filled_lines(text).map(|(_, line)| line);
    let is_short = |line: &str| line.split_whitespace().nth(2).is_none();
    let starts_so = lines
        .clone()
        .next()
        .is_some_and(|line| line.starts_with("# "));
    if !starts_so || !lines.clone().all(is_short) {
        return Ok(false);
    }
    let mut heads = try_collect(lines.clone().filter_map(|line| line.strip_prefix("# ")))?;
    heads.sort_unstable();
    Ok(heads.len() > 1 && lines.any(|line| heads.binary_search(&first_word(line)).is_ok()))
}
