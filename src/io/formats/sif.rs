//! Cytoscape's SIF: a source, a type of interaction and any number of targets on each line.

use std::collections::HashSet;

use crate::error::Result;
use crate::io::draft::{Direction, Draft};
use crate::io::text::{fault, filled_lines, quote};
use crate::message::option;

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    // With a tab anywhere in the file, spaces belong to the names.
    let has_tabs = filled_lines(text).any(|(_, content)| content.contains('\t'));
    let is_separator = |c: char| c == '\t' || (c == ' ' && !has_tabs);
    let mut seen = HashSet::new();
    for (line, content) in filled_lines(text) {
        let mut cells = (content.split(is_separator).map(str::trim)).filter(|c| !c.is_empty());
        let source = draft.nodes.intern_name(cells.next().unwrap_or(""))?;
        let Some(interaction) = cells.next() else {
            continue;
        };
        if cells.clone().next().is_none() {
            let cause = format!(
                "the interaction {} has no target; if the file is a plain list of edges, set {}",
                quote(interaction),
                option("format").to("edgelist")
            );
            return Err(fault(line, cause));
        }
        for target in cells {
            let target = draft.nodes.intern_name(target)?;
            seen.try_reserve(1)?;
            if seen.insert((source, interaction, target)) {
                draft.add_edge(source, target, 1.0, Direction::Unstated)?;
            } else {
                draft.note("an interaction that is listed twice counts once");
            }
        }
    }
    draft.note("the file was read as SIF: the edges run from column 1 to column 3 and beyond, and each type of interaction counts 1");
    Ok(())
}
