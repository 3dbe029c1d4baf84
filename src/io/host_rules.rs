//! The rules for files, for what a host holds in objects of its own.

use std::collections::HashMap;

use super::draft::{Direction, Draft};
use super::text::{composed, quote};
use crate::error::{Error, ErrorKind, Result};
use crate::message::{Note, NoteKind, option};
use crate::options::Options;
use crate::run::memory::try_collect;

/// Which of the edges' numeric attributes is the weight. The reader decides on a graph of one edge
/// that has them all.
pub(crate) fn choose_weight(
    names: &[&str],
    options: &Options,
) -> Result<(Option<usize>, Vec<Note>)> {
    let mut draft = Draft::new(options);
    let ranks = try_collect(names.iter().map(|name| draft.weight_rank(name)))?;
    // A host's attributes may differ in letter case alone, and the exact name then wins.
    let candidates = (0..names.len()).filter(|&at| ranks[at].is_some());
    let chosen = candidates.min_by_key(|&at| {
        (
            ranks[at],
            names[at] != options.weight,
            names[at] != "weight",
        )
    });
    for (at, name) in names.iter().enumerate() {
        if chosen.is_some_and(|chosen| chosen != at && ranks[chosen] == ranks[at]) {
            let (name, remedy) = (quote(name), option("weight").named(name));
            draft.note(format!(
                "the edge attribute {name} was ignored; to use it, set {remedy}"
            ));
        } else {
            draft.edge_attribute(name, "2", 0)?;
        }
    }
    let node = draft.nodes.intern_name("")?;
    draft.add_edge(node, node, 1.0, Direction::Unstated)?;
    let graph = draft.finish().map_err(|error| match error.kind() {
        ErrorKind::Parse => Error::invalid(error.message().marked()),
        _ => error,
    })?;
    Ok((chosen, graph.note_details().to_vec()))
}

/// A number for each label. Labels that differ only in how Unicode spells them get the same.
pub(crate) fn number_labels(labels: &[&str]) -> Result<(Vec<u32>, Vec<Note>)> {
    let (mut numbers, mut in_lower_case) = (HashMap::new(), HashMap::new());
    numbers.try_reserve(labels.len())?;
    in_lower_case.try_reserve(labels.len())?;
    let mut alike = None;
    let numbered = try_collect(labels.iter().map(|&label| {
        let next = numbers.len() as u32;
        *numbers.entry(composed(label)).or_insert_with_key(|new| {
            if let Some(earlier) = in_lower_case.insert(new.to_lowercase(), label) {
                alike.get_or_insert([earlier, label].map(quote));
            }
            next
        })
    }))?;
    let note = alike.map(|[one, other]| {
        let text = format!(
            "the labels {one} and {other} differ only in letter case, and were read as two communities"
        );
        Note::new(NoteKind::Reading, text)
    });
    Ok((numbered, note.into_iter().collect()))
}
