//! Cytoscape's SIF: a source, a type of interaction and any number of targets on each line.

use std::collections::HashSet;

use crate::error::Result;
use crate::io::draft::{Direction, Draft};
use crate::io::text::{fault, filled_lines, quote};

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    // With a tab anywhere in the file, spaces belong to the names.
    let has_tabs = filled_lines(text).any(|(_, content)| content.contains('\t'));
    let is_separator = |c: char| c == '\t' || (c == ' ' && !has_tabs);
    let (mut seen, mut spaced) = (HashSet::new(), None);
    for (line, content) in filled_lines(text) {
        let mut cells = (content.split(is_separator).map(str::trim)).filter(|c| !c.is_empty());
        let source = draft.nodes.intern_name(cells.next().unwrap_or(""))?;
        let Some(interaction) = cells.next() else {
            if content.split(' ').nth(2).is_some() {
                spaced.get_or_insert((line, content));
            }
            continue;
        };
        if cells.clone().next().is_none() {
            let cause = format!("the interaction {} has no target", quote(interaction));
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
    if let Some((line, content)) = spaced {
        let (second, content) = (content.split_whitespace().nth(1), quote(content));
        if seen.iter().any(|edge| Some(edge.1) == second) {
            let cause =
                format!("{content} has no tab, though other lines do; use tabs in all or in none");
            return Err(fault(line, cause));
        }
        draft.note(format!(
            "lines without a tab were read as lone nodes, such as {content} on line {line}"
        ));
    }
    draft.note("the file was read as SIF: the edges run from column 1 to column 3 and beyond, and each type of interaction counts 1");
    Ok(())
}
