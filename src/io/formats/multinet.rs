//! multinet's `.mpx`: sections of layers, actors, attributes and edges, with commas between cells.

use std::collections::HashMap;

use crate::error::Result;
use crate::io::draft::{Direction, Draft};
use crate::io::tables::cells::{Row, Table};
use crate::io::tables::splitter::Separator;
use crate::io::text::{fault, filled_lines, is_one_of, push, quote};

#[rustfmt::skip]
const SECTIONS: [&str; 11] = [
    "version", "type", "layers", "actors", "vertices", "nodes", "edges", "actor attributes",
    "node attributes", "vertex attributes", "edge attributes",
];

struct Reader<'t, 'a, 'b> {
    draft: &'a mut Draft<'b>,
    /// The type `multilayer` gives each end of an edge a layer, and `multiplex` the edge.
    has_two_layers: bool,
    /// By the layers of the two ends, in either order.
    directions: HashMap<[&'t str; 2], Direction>,
    /// The names of the edges' attributes, by their layers. Those of all layers are under `None`.
    attributes: HashMap<Option<[&'t str; 2]>, Vec<&'t str>>,
    /// The row that first lists each edge, by the nodes and the layers of its ends.
    listed: HashMap<[(u32, &'t str); 2], Row<'t>>,
}

/// The section that a line starts, and the words after its name.
fn heading(line: &str) -> Option<(&'static str, &str)> {
    let name = line.strip_prefix('#')?.split("--").next()?.trim_end();
    match name
        .split_once(' ')
        .filter(|w| is_one_of(w.0, &["type", "version"]))
    {
        Some((name, rest)) => Some((heading_of(name)?, rest.trim())),
        None => Some((heading_of(name)?, "")),
    }
}

fn heading_of(name: &str) -> Option<&'static str> {
    (SECTIONS.into_iter()).find(|section| section.eq_ignore_ascii_case(name))
}

/// A lone `#edges` or `#nodes` above a table may be a comment, so only multinet's own words count.
pub(super) fn has_sections(text: &str) -> bool {
    let mut lines = filled_lines(text).filter(|(_, line)| !line.starts_with("--"));
    let first = lines.next().and_then(|(_, line)| heading(line));
    first.is_some_and(|(section, _)| !["edges", "nodes", "vertices"].contains(&section))
        && lines.any(|(_, line)| line.eq_ignore_ascii_case("#edges"))
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let table = Table::split(text, Separator::Byte(b','))?;
    if let Some(line) = table.inner_comment {
        let cause = "in multinet's files, a comment starts with --, and no space follows a #";
        return Err(fault(line, cause));
    }
    let mut reader = Reader {
        draft,
        has_two_layers: false,
        directions: HashMap::new(),
        attributes: HashMap::new(),
        listed: HashMap::new(),
    };
    // The edges come last, since any other section may say how to read them.
    for takes_edges in [false, true] {
        let mut section = "edges";
        for row in table.rows(0).filter(|row| !row.get(0).starts_with("--")) {
            if row.is_marked() && row.len() == 1 {
                let unknown = || {
                    fault(
                        row.line(),
                        format!("{} is no section of multinet's", quote(row.get(0))),
                    )
                };
                let (name, argument) = heading(row.get(0)).ok_or_else(unknown)?;
                reader.has_two_layers |= argument.eq_ignore_ascii_case("multilayer");
                section = name;
            } else if takes_edges == (section == "edges") {
                reader.add(section, row)?;
            }
        }
    }
    Ok(())
}

fn in_order(mut layers: [&str; 2]) -> [&str; 2] {
    layers.sort_unstable();
    layers
}

impl<'t> Reader<'t, '_, '_> {
    fn add(&mut self, section: &str, row: Row<'t>) -> Result<()> {
        let (first, line) = (row.get(0), row.line());
        match section {
            "type" => self.has_two_layers |= first.eq_ignore_ascii_case("multilayer"),
            "layers" => {
                let is_pair = !is_one_of(row.get(1), &["directed", "undirected", ""]);
                let layers = in_order([first, row.get(is_pair.into())]);
                let direction = Direction::from_word(row.get(1 + usize::from(is_pair)), line)?;
                self.draft.layers.intern(first, line)?;
                self.directions.try_reserve(1)?;
                self.directions.insert(layers, direction);
            }
            "actors" => drop(self.node(row, 0)?),
            "vertices" | "nodes" => {
                let node = self.node(row, 0)?;
                let layer = self.draft.layers.intern(row.get(1), line)?;
                push(&mut self.draft.layers.states, [node, layer])?;
            }
            "edge attributes" => {
                let name = row.len().saturating_sub(2);
                let layers = (name > 0).then(|| in_order([first, row.get(name - 1)]));
                self.attributes.try_reserve(1)?;
                push(self.attributes.entry(layers).or_default(), row.get(name))?;
            }
            "edges" => self.edge(row)?,
            _ => {}
        }
        Ok(())
    }

    fn node(&mut self, row: Row, column: usize) -> Result<u32> {
        match row.get(column) {
            "" => Err(fault(row.line(), "the name of an actor is missing")),
            name => self.draft.nodes.intern_name(name),
        }
    }

    fn edge(&mut self, row: Row<'t>) -> Result<()> {
        let (target, layers, shape) = match self.has_two_layers {
            true => (2, [1, 3], "actor, layer, actor, layer"),
            false => (1, [2, 2], "actor, actor, layer"),
        };
        let (line, values) = (row.line(), move |row: Row<'t>| {
            row.cells().skip(layers[1] + 1)
        });
        if row.len() <= layers[1] {
            return Err(fault(line, format!("an edge is: {shape}")));
        }
        let (source, target) = (self.node(row, 0)?, self.node(row, target)?);
        let layers = layers.map(|column| row.get(column));
        let stated = self.directions.get(&in_order(layers)).copied();
        let direction = stated.unwrap_or_default().or(Direction::Undirected);
        let mut ends = [(source, layers[0]), (target, layers[1])];
        if direction == Direction::Undirected {
            ends.sort_unstable();
        }
        self.listed.try_reserve(1)?;
        if let Some(earlier) = self.listed.insert(ends, row) {
            if !values(earlier).eq(values(row)) {
                let cause = format!("line {} has this edge with other values", earlier.line());
                return Err(fault(line, cause));
            }
            (self.draft).note("an edge that a layer lists twice counts once, as in multinet");
            return Ok(());
        }
        let keys = [Some(in_order(layers)), None];
        let mut names = keys
            .iter()
            .filter_map(|key| self.attributes.get(key))
            .flatten();
        for value in values(row) {
            match names.next() {
                Some(name) => self.draft.edge_attribute(name, value, line)?,
                None if value.is_empty() => {}
                None => {
                    (self.draft).note("values that #EDGE ATTRIBUTES does not name were ignored")
                }
            }
        }
        self.draft.layers.enter(layers, line)?;
        self.draft.add_edge(source, target, 1.0, direction)
    }
}
