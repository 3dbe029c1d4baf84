//! The nodes of a graph that is being read: their ids, labels and sides.

use std::collections::{HashMap, HashSet};

use super::lookalikes;
use super::text::{composed, fault, is_one_of, owned, push, quote, truth};
use crate::error::Result;
use crate::graph::{FileIds, Graph, MAX_NODES};
use crate::run::memory::{try_collect, try_filled};

/// A header may claim this many nodes more than its file has bytes. So a short file cannot take
/// much memory.
const UNLISTED_NODES: usize = 1_000_000;
/// Keeps the table of numeric ids in proportion to the nodes.
const NUMBERS_PER_NODE: usize = 8;

#[derive(Default)]
pub(super) struct Nodes {
    count: usize,
    /// Empty if the file numbers its nodes from 1.
    ids: HashMap<String, u32>,
    /// The nodes whose ids are small numbers, which this finds with far fewer cache misses.
    by_number: Vec<Option<u32>>,
    labels: HashMap<u32, String>,
    declared: HashSet<u32>,
    /// Nodes that an edge named before their declaration, with its line.
    awaited: Vec<(u32, usize)>,
    sides: HashMap<u32, bool>,
    /// The sides come from an attribute that may mean something else.
    sides_are_guessed: bool,
}

/// Whether [`Nodes::attribute`] takes up this attribute.
pub(super) fn is_used(attribute: &str) -> bool {
    is_one_of(attribute, &["label", "name", "bipartite", "type"])
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn has(&self, id: &str) -> bool {
        self.ids.contains_key(id)
    }

    /// Whether a name such as `b,c` is mostly made of the names of other nodes.
    pub fn are_listed_in(&self, name: &str) -> bool {
        let parts = name.split([' ', ',', ';', '|']).filter(|p| !p.is_empty());
        let count = parts.clone().count();
        count > 1 && 2 * parts.filter(|part| self.has(part)).count() > count
    }

    /// For formats that number their nodes from 1.
    pub fn set_count(&mut self, count: usize, file_length: usize, line: usize) -> Result<()> {
        let limit = MAX_NODES.min(file_length + UNLISTED_NODES);
        if count > limit {
            return Err(fault(
                line,
                format!("{count} nodes are more than the limit of {limit} for a file of this size"),
            ));
        }
        self.count = count;
        Ok(())
    }

    /// The node with this id, which is added if it is new.
    pub fn intern(&mut self, id: &str) -> Result<u32> {
        let is_small = |&number: &usize| number / NUMBERS_PER_NODE <= self.count;
        let is_plain = !id.starts_with(['0', '+']);
        let Some(number) = id.parse().ok().filter(|n| is_plain && is_small(n)) else {
            return self.intern_text(id);
        };
        if let Some(&Some(node)) = self.by_number.get(number) {
            return Ok(node);
        }
        let node = self.intern_text(id)?;
        let missing = (number + 1).saturating_sub(self.by_number.len());
        self.by_number.try_reserve(missing)?;
        self.by_number.extend(std::iter::repeat_n(None, missing));
        self.by_number[number] = Some(node);
        Ok(node)
    }

    /// As [`Self::intern`], but either spelling of an accent is one node, named by the first.
    pub fn intern_name(&mut self, name: &str) -> Result<u32> {
        let (known, id) = (self.count, composed(name));
        let node = self.intern(&id)?;
        if self.count > known && id != name {
            self.set_label(node, name)?;
        }
        Ok(node)
    }

    fn intern_text(&mut self, id: &str) -> Result<u32> {
        if let Some(&node) = self.ids.get(id) {
            return Ok(node);
        }
        let node = self.count as u32;
        self.ids.try_reserve(1)?;
        self.ids.insert(owned(id)?, node);
        self.count += 1;
        Ok(node)
    }

    pub fn declare(&mut self, id: &str, line: usize) -> Result<u32> {
        let node = self.intern(id)?;
        self.declared.try_reserve(1)?;
        if !self.declared.insert(node) {
            return Err(fault(line, format!("two nodes have the id {}", quote(id))));
        }
        Ok(node)
    }

    /// An end of an edge, which must be declared somewhere in the file.
    pub fn refer(&mut self, id: &str, line: usize) -> Result<u32> {
        let known = self.count;
        let node = self.intern(id)?;
        if self.count > known {
            push(&mut self.awaited, (node, line))?;
        }
        Ok(node)
    }

    /// An empty label is none.
    pub fn set_label(&mut self, node: u32, label: &str) -> Result<()> {
        if !label.is_empty() {
            self.labels.try_reserve(1)?;
            self.labels.insert(node, owned(label)?);
        }
        Ok(())
    }

    pub fn set_side(&mut self, node: u32, side: bool) -> Result<()> {
        self.sides.try_reserve(1)?;
        self.sides.insert(node, side);
        Ok(())
    }

    /// Puts the first `count` nodes on one side, and the rest on the other.
    pub fn split_sides(&mut self, count: usize) -> Result<()> {
        (self.sides.len()..self.count)
            .try_for_each(|node| self.set_side(node as u32, node >= count))
    }

    /// Puts the nodes whose ids are numbers from `lowest` up on the second side.
    pub fn split_sides_at_id(&mut self, lowest: usize) -> Result<()> {
        if self.ids.is_empty() {
            return self.split_sides(lowest.saturating_sub(1));
        }
        self.sides.try_reserve(self.count)?;
        let side = |id: &String| id.parse().is_ok_and(|id: usize| id >= lowest);
        (self.sides).extend(self.ids.iter().map(|(id, &node)| (node, side(id))));
        Ok(())
    }

    /// Takes up the attributes in which Gephi, igraph and networkx keep names and sides.
    pub fn attribute(&mut self, node: u32, name: &str, value: &str) -> Result<()> {
        let value = value.trim();
        let is = |word| name.eq_ignore_ascii_case(word);
        if is("label") || (is("name") && !self.labels.contains_key(&node)) {
            self.set_label(node, value)?;
        } else if let (true, Some(side)) = (is_one_of(name, &["bipartite", "type"]), truth(value)) {
            self.sides_are_guessed |= is("type");
            self.set_side(node, side)?;
        }
        Ok(())
    }

    pub fn note_on_lookalikes(&self) -> Result<Option<String>> {
        lookalikes::note(&self.ids, "nodes")
    }

    /// Gives the graph its names and sides.
    pub fn describe(mut self, graph: &mut Graph) -> Result<()> {
        let mut names = try_filled(String::new(), self.count)?;
        if self.ids.is_empty() {
            graph.file_ids = FileIds::Positions;
            for (number, name) in (1u32..).zip(&mut names) {
                *name = owned(&number.to_string())?;
            }
        }
        if self.labels.is_empty() {
            self.ids
                .drain()
                .for_each(|(id, node)| names[node as usize] = id);
        } else if !self.ids.is_empty() {
            for (id, &node) in &self.ids {
                names[node as usize] = owned(id)?;
            }
            graph.file_ids = FileIds::Other(std::mem::take(&mut self.ids));
        }
        if let Some(&(node, line)) = self.awaited.iter().find(|a| !self.declared.contains(&a.0)) {
            let id = quote(&names[node as usize]);
            return Err(fault(
                line,
                format!("the edge names the node {id}, which the file does not declare"),
            ));
        }
        match self.repeated_label(&names)? {
            Some(label) => graph.add_note(format!(
                "the nodes are named by their ids, because two have the label {label}"
            )),
            None => self
                .labels
                .drain()
                .for_each(|(node, label)| names[node as usize] = label),
        }
        graph.set_names(names)?;

        if !self.sides.is_empty() && self.sides.len() == self.count {
            let sides = try_collect((0..self.count as u32).map(|node| self.sides[&node]))?;
            let crosses = |(source, target, _)| sides[source as usize] != sides[target as usize];
            if !self.sides_are_guessed || graph.edges().all(crosses) {
                graph.set_sides(sides)?;
            }
        }
        Ok(())
    }

    fn repeated_label(&self, ids: &[String]) -> Result<Option<String>> {
        if self.labels.is_empty() {
            return Ok(None);
        }
        let mut seen = HashSet::new();
        seen.try_reserve(ids.len())?;
        let mut names = (0..)
            .zip(ids)
            .map(|(node, id)| self.labels.get(&node).unwrap_or(id));
        Ok(names
            .find(|&name| !seen.insert(name))
            .map(|name| quote(name)))
    }
}
