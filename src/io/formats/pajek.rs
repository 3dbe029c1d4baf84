//! Pajek `.net` and `.paj`, and Infomap's dialect. Only the first network is read; its relations
//! and times are merged.

use super::entities::unescape;
use crate::error::Result;
use crate::graph::MAX_NODES;
use crate::graph::matrix::Entries;
use crate::io::draft::{Direction, Draft};
use crate::io::matrix_entries::{add_square, add_two_mode};
use crate::io::tables::titles::TITLE_ROWS;
use crate::io::text::{
    fault, filled_lines, is_one_of, node_index, number, push, quote, refusal, whole_number,
};

/// The sections of a project that describe no network. Each has a `*Vertices` of its own.
const OTHER_DATA: [&str; 5] = ["partition", "vector", "permutation", "cluster", "hierarchy"];
/// The sections with which a file of Infomap's may start. All but the last are read.
#[rustfmt::skip]
const INFOMAP_SECTIONS: [&str; 9] = [
    "links", "edges", "arcs", "bipartite", "multilayer", "multiplex", "intra", "inter", "states",
];
/// The drawing parameters that may stand where an edge's weight would.
const DRAWING_PARAMETERS: [&str; 20] = [
    "w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2",
    "a1", "a2", "k1", "k2",
];

struct Reader<'a, 'b> {
    draft: &'a mut Draft<'b>,
    file_length: usize,
    /// Without it, the highest node number is the count.
    declared_count: Option<usize>,
    first_mode: Option<usize>,
    /// The lowest id on the second side, from Infomap's `*Bipartite`.
    second_mode: Option<usize>,
    /// Infomap's nodes have any whole numbers as ids, and need no `*Vertices`.
    has_free_ids: bool,
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    filled_lines(text).filter(|(_, content)| !content.starts_with(['%', '#']))
}

pub(super) fn has_heading(text: &str) -> bool {
    let mut headings = lines(text)
        .take(TITLE_ROWS)
        .filter_map(|(_, line)| line.strip_prefix('*'));
    headings.any(|heading| {
        let keyword = heading.split_whitespace().next().unwrap_or("");
        is_one_of(keyword, &["vertices", "network"]) || is_one_of(keyword, &INFOMAP_SECTIONS)
    })
}

/// Whether the vertices are all listed, but not under the numbers from 1 to their count.
fn lists_free_ids(text: &str) -> bool {
    let is_vertices = |line: &str| {
        line.get(..9)
            .is_some_and(|w| w.eq_ignore_ascii_case("*vertices"))
    };
    let mut lines = lines(text)
        .map(|(_, line)| line)
        .skip_while(|line| !is_vertices(line));
    let number = |line: &str, place| line.split_whitespace().nth(place)?.parse::<usize>().ok();
    let Some(count) = lines.next().and_then(|heading| number(heading, 1)) else {
        return false;
    };
    let mut ids = lines
        .take_while(|line| !line.starts_with('*'))
        .map(|line| number(line, 0));
    ids.clone().count() == count && ids.any(|id| id.is_some_and(|id| id == 0 || id > count))
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader {
        draft,
        file_length: text.len(),
        declared_count: None,
        first_mode: None,
        second_mode: None,
        has_free_ids: lists_free_ids(text),
    };
    let mut lines = lines(text).peekable();
    let (mut has_vertices, mut in_other_data) = (false, false);
    while let Some((line, content)) = lines.next() {
        let Some(heading) = content.strip_prefix('*') else {
            if !has_vertices {
                reader.draft.note("the text above *Vertices was ignored");
            }
            continue;
        };
        let mut words = heading.split_whitespace();
        let keyword = words.next().unwrap_or("").to_ascii_lowercase();
        let body = std::iter::from_fn(|| lines.next_if(|(_, content)| !content.starts_with('*')));
        match keyword.as_str() {
            "network" if has_vertices => {
                reader
                    .draft
                    .note("the file holds several networks; the first was read");
                break;
            }
            "network" => in_other_data = false,
            other if OTHER_DATA.contains(&other) => in_other_data = true,
            "vertices" if in_other_data => body.for_each(drop),
            "vertices" if has_vertices => {
                return Err(fault(line, "the network has a second *Vertices"));
            }
            "vertices" => {
                has_vertices = true;
                reader.counts(words, line)?;
                reader.vertices(body)?;
            }
            other if !has_vertices && !INFOMAP_SECTIONS.contains(&other) => {
                return Err(fault(
                    line,
                    format!("{} comes before *Vertices", quote(content)),
                ));
            }
            _ => {
                reader.has_free_ids |= !has_vertices;
                has_vertices = true;
                let argument = words.next();
                if argument.is_some_and(|word| word.starts_with(':')) {
                    reader.draft.note(MERGED_RELATIONS);
                }
                if keyword == "bipartite" {
                    reader.second_mode = Some(whole_number(
                        argument,
                        "the first node of the second side",
                        line,
                    )?);
                }
                reader.links(&keyword, body, line)?;
            }
        }
    }
    if let Some(lowest) = reader.second_mode {
        reader.draft.nodes.split_sides_at_id(lowest)?;
    }
    has_vertices
        .then_some(())
        .ok_or_else(|| refusal("a Pajek network needs a line *Vertices"))
}

const MERGED_RELATIONS: &str = "all relations of the network were read as one";

impl Reader<'_, '_> {
    fn counts<'t>(&mut self, words: impl Iterator<Item = &'t str>, line: usize) -> Result<()> {
        let mut words = words.take_while(|word| !word.starts_with('%'));
        let Some(word) = words.next() else {
            self.draft
                .note("*Vertices has no count, so the highest node number was taken");
            return Ok(());
        };
        let count = whole_number(Some(word), "the number of vertices", line)?;
        self.declared_count = Some(count);
        if self.has_free_ids {
            return Ok(());
        }
        self.draft.nodes.set_count(count, self.file_length, line)?;
        if let Some(word) = words.next() {
            let first_mode = whole_number(Some(word), "the size of the first mode", line)?;
            if first_mode > count {
                self.draft.note("the second number after *Vertices is above the first, so it was taken for the number of edges");
            } else if first_mode > 0 {
                self.first_mode = Some(first_mode);
                self.draft.nodes.split_sides(first_mode)?;
            }
        }
        Ok(())
    }

    fn node(&mut self, word: Option<&str>, line: usize) -> Result<u32> {
        if self.has_free_ids {
            let id = whole_number(word, "a node number", line)?;
            let node = self.draft.nodes.intern(&id.to_string())?;
            return match self
                .declared_count
                .is_some_and(|count| node as usize >= count)
            {
                true => Err(fault(line, format!("*Vertices lists no node {id}"))),
                false => Ok(node),
            };
        }
        let node = node_index(word, self.declared_count.unwrap_or(MAX_NODES), line)?;
        if node as usize >= self.draft.nodes.count() {
            self.draft
                .nodes
                .set_count(node as usize + 1, self.file_length, line)?;
        }
        Ok(node)
    }

    fn vertices<'t>(&mut self, body: impl Iterator<Item = (usize, &'t str)>) -> Result<()> {
        let mut listed = std::collections::HashSet::new();
        for (line, content) in body {
            let (word, rest) = content
                .split_once(char::is_whitespace)
                .unwrap_or((content, ""));
            let node = self.node(Some(word), line)?;
            listed.try_reserve(1)?;
            if !listed.insert(node) {
                return Err(fault(line, format!("vertex {} is listed twice", node + 1)));
            }
            let label = label(rest.trim_start())
                .ok_or_else(|| fault(line, "the label's quote is not closed"))?;
            self.draft.nodes.set_label(node, &unescape(label))?;
        }
        Ok(())
    }

    fn links<'t>(
        &mut self,
        keyword: &str,
        mut body: impl Iterator<Item = (usize, &'t str)>,
        line: usize,
    ) -> Result<()> {
        let direction = Direction::stated(keyword.starts_with("arcs"));
        match keyword {
            "arcs" | "edges" => {
                body.try_for_each(|(line, content)| self.edge(content, direction, line))
            }
            "links" | "bipartite" => {
                body.try_for_each(|(line, content)| self.edge(content, Direction::Unstated, line))
            }
            "arcslist" | "edgeslist" => {
                body.try_for_each(|(line, content)| self.neighbours(content, direction, line))
            }
            // The places of the source, its layer, the target and its layer.
            "intra" => self.layered(body, [1, 0, 2, 0]),
            "inter" => self.layered(body, [1, 0, 1, 2]),
            "multilayer" | "multiplex" => self.layered(body, [1, 0, 3, 2]),
            "matrix" => self.matrix(body, line),
            _ => Err(fault(
                line,
                format!(
                    "the section {} is not supported",
                    quote(&format!("*{keyword}"))
                ),
            )),
        }
    }

    fn edge(&mut self, content: &str, direction: Direction, line: usize) -> Result<()> {
        let mut words = content.split_whitespace().peekable();
        if words.next_if(|word| word.ends_with(':')).is_some() {
            self.draft.note(MERGED_RELATIONS);
        }
        let source = self.node(words.next(), line)?;
        let target = self.node(words.next(), line)?;
        if words.clone().take(2).any(|word| word.starts_with('[')) {
            self.draft.note("the times of the edges were ignored");
        }
        let is_weight = |word: &&str| {
            !word.starts_with(['[', '%', '#']) && !is_one_of(word, &DRAWING_PARAMETERS)
        };
        let weight = self
            .draft
            .weight(words.next().filter(is_weight).unwrap_or("1"), line)?;
        self.draft.add_edge(source, target, weight, direction)
    }

    /// Infomap's links between state nodes. The weight follows the words at `places`.
    fn layered<'t>(
        &mut self,
        body: impl Iterator<Item = (usize, &'t str)>,
        places: [usize; 4],
    ) -> Result<()> {
        let length = 1 + places[2].max(places[3]);
        for (line, content) in body {
            let words = content
                .split_whitespace()
                .take_while(|word| !word.starts_with(['#', '%']));
            if words.clone().nth(length + 1).is_some() {
                let cause =
                    format!("a link of this section has {length} numbers and perhaps a weight");
                return Err(fault(line, cause));
            }
            let [source, from, target, to] = places.map(|place| words.clone().nth(place));
            let layer = |word| whole_number(word, "a layer's number", line).map(|n| n.to_string());
            self.draft
                .layers
                .enter([&layer(from)?, &layer(to)?], line)?;
            let (source, target) = (self.node(source, line)?, self.node(target, line)?);
            let weight = self
                .draft
                .weight(words.clone().nth(length).unwrap_or("1"), line)?;
            self.draft
                .add_edge(source, target, weight, Direction::Unstated)?;
        }
        Ok(())
    }

    fn neighbours(&mut self, content: &str, direction: Direction, line: usize) -> Result<()> {
        let mut words = content.split_whitespace();
        let source = self.node(words.next(), line)?;
        words.try_for_each(|word| {
            let target = self.node(Some(word), line)?;
            self.draft.add_edge(source, target, 1.0, direction)
        })
    }

    /// A row may run over several lines.
    fn matrix<'t>(
        &mut self,
        body: impl Iterator<Item = (usize, &'t str)>,
        heading: usize,
    ) -> Result<()> {
        let count = self.draft.nodes.count();
        let (rows, columns) = self
            .first_mode
            .map_or((count, count), |first| (first, count - first));
        let mut entries = Vec::new();
        let mut found = 0;
        for (line, content) in body {
            for word in content.split_whitespace() {
                let value = number(word).ok_or_else(|| {
                    fault(line, format!("{} is not a finite number", quote(word)))
                })?;
                if value != 0.0 && columns > 0 {
                    push(
                        &mut entries,
                        ((found / columns) as u32, (found % columns) as u32, value),
                    )?;
                }
                found += 1;
            }
        }
        if rows.checked_mul(columns) != Some(found) {
            return Err(fault(
                heading,
                format!(
                    "the matrix needs {rows} rows of {columns} numbers, but has {found} numbers"
                ),
            ));
        }
        let entries = Entries::new(entries);
        match self.first_mode {
            Some(_) => add_two_mode(&entries, rows, self.draft),
            None => add_square(&entries, true, |node| (node + 1).to_string(), self.draft),
        }
    }
}

/// The first word, or what stands in quotes. A quote inside a word does not close the label.
fn label(text: &str) -> Option<&str> {
    let Some(quoted) = text.strip_prefix('"') else {
        return Some(text.split_whitespace().next().unwrap_or(""));
    };
    let closes = |&end: &usize| {
        quoted[end + 1..]
            .chars()
            .next()
            .is_none_or(char::is_whitespace)
    };
    let end = quoted.match_indices('"').map(|(end, _)| end).find(closes)?;
    Some(&quoted[..end])
}
