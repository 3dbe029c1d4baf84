//! Node-link JSON, as networkx, D3, graphology and VOSviewer write it. One node or edge is held
//! at a time.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::io::draft::{Direction, Draft};
use crate::io::text::{append, fault, refusal};

/// The keys at the top that mark other kinds of JSON.
const OTHER_KINDS: [(&str, &str); 4] = [
    ("elements", "Cytoscape.js JSON"),
    ("adjacency", "networkx's adjacency JSON"),
    ("graphs", "the JSON Graph Format"),
    ("children", "a tree in JSON"),
];

/// The keys under which an edge names its source, and those for its target.
const END_KEYS: [[&str; 3]; 2] = [
    ["source", "from", "source_id"],
    ["target", "to", "target_id"],
];
const EDGE_LISTS: [&str; 2] = ["links", "edges"];

/// What the nodes show of how the edges refer to them.
#[derive(Default)]
struct Ids {
    count: u64,
    /// Some `id` or `key` looks like a number.
    has_numbers: bool,
    /// Some node has a number as its id or name, and another as its position.
    are_displaced: bool,
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let text = &*with_quoted_constants(text)?;
    let mut ids = Ids::default();
    let mut add = |node, line| add_node(&node, &mut ids, line, draft);
    let mut source = Source { text, inside: None };
    let mut top = source.for_each(&["nodes"], &mut add)?;
    if top.contains_key("network") && !EDGE_LISTS.iter().any(|&key| top.contains_key(key)) {
        source.inside = Some("network");
        top = source.for_each(&["nodes", "items"], &mut add)?;
        if top.contains_key("items") {
            draft.weight_attributes = ["weight", "strength"];
        }
    }
    if !top.contains_key("links") && !top.contains_key("edges") {
        let kind = OTHER_KINDS.iter().find(|kind| top.contains_key(kind.0));
        return Err(unsupported(kind.map_or("this JSON", |kind| kind.1)));
    }
    if top.contains_key("links") && top.contains_key("edges") {
        return Err(refusal("the JSON has both links and edges; remove one"));
    }
    let kind = top.get("options").and_then(|options| options.get("type"));
    let stated = top.get("directed").and_then(Value::as_bool);
    let stated = stated.or(kind.map(|kind| kind != "undirected"));
    draft.direction = stated.map_or(Direction::Unstated, Direction::stated);
    let by_position = goes_by_position(source, &top, &ids, draft)?;
    let positions = if by_position { ids.count } else { 0 };
    let add = &mut |edge, line| add_edge(&edge, positions, ids.count > 0, line, draft);
    source.for_each(&EDGE_LISTS, add).map(drop)
}

/// D3 and networkx 1 refer to nodes by position, and call the edges `links`.
fn goes_by_position(
    source: Source,
    top: &Map<String, Value>,
    ids: &Ids,
    draft: &mut Draft,
) -> Result<bool> {
    if !ids.are_displaced || (ids.has_numbers && !top.contains_key("links")) {
        return Ok(!ids.has_numbers);
    }
    let (mut fit_ids, mut fit_positions) = (true, true);
    source.for_each(&EDGE_LISTS, &mut |edge, _| {
        for end in END_KEYS.iter().filter_map(|keys| end_of(&edge, keys)) {
            fit_ids &= draft.nodes.has(&text_of(end));
            fit_positions &= end.as_u64().is_some_and(|position| position < ids.count);
        }
        Ok(())
    })?;
    // Only the first versions of networkx write the graph's attributes as a list.
    let by_position = match ids.has_numbers {
        true => top.get("graph").is_some_and(Value::is_array),
        false => top.contains_key("links") || !fit_ids,
    };
    if fit_ids && fit_positions {
        draft.note(match by_position {
            true => "the ends of the edges were read as positions in the list of nodes, though they fit the nodes' own numbers too",
            false => "the ends of the edges were read as the nodes' own numbers, though they fit positions in the list of nodes too",
        });
    }
    Ok(by_position && (fit_positions || !fit_ids))
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. As strings they harm only a weight.
fn with_quoted_constants(text: &str) -> Result<Cow<'_, str>> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return Ok(text.into());
    }
    let (mut quoted, mut done) = (String::new(), 0);
    let (mut in_string, mut escaped) = (false, false);
    for (at, character) in text.char_indices() {
        in_string ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        let starts = |word: &&str| !in_string && at >= done && text[at..].starts_with(word);
        if let Some(word) = ["NaN", "Infinity", "-Infinity"].into_iter().find(starts) {
            let parts = [&text[done..at], "\"", word, "\""];
            parts
                .iter()
                .try_for_each(|part| append(&mut quoted, part))?;
            done = at + word.len();
        }
    }
    append(&mut quoted, &text[done..])?;
    Ok(quoted.into())
}

fn unsupported(kind: &str) -> Error {
    refusal(format!(
        "{kind} is not supported; JSON is read in node-link form, with the lists nodes and links (or edges)"
    ))
}

fn text_of(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), String::from)
}

/// The plain values of a node or an edge, with those that some programs keep one level down.
fn attributes(item: &Value) -> impl Iterator<Item = (&str, String)> {
    let inner = ["attributes", "data", "properties"].into_iter();
    let maps = [item]
        .into_iter()
        .chain(inner.filter_map(|key| item.get(key)));
    let entries = maps.filter_map(Value::as_object).flatten();
    let plain = entries.filter(|(_, value)| !value.is_object() && !value.is_null());
    plain.map(|(name, value)| (name.as_str(), text_of(value)))
}

fn add_node(item: &Value, ids: &mut Ids, line: usize, draft: &mut Draft) -> Result<()> {
    let id = match item.is_object() {
        true => ["id", "key"].iter().find_map(|key| item.get(key)),
        false => Some(item),
    };
    let name = id.or(item.get("name")).map(text_of);
    let (position, number) = (ids.count, name.as_ref().and_then(|n| n.parse::<u64>().ok()));
    let is_numeric = id.is_some() && number.is_some();
    ids.count += 1;
    ids.has_numbers |= is_numeric;
    ids.are_displaced |= number.is_some_and(|number| number != position);
    let takes_label = is_numeric || name.is_none();
    let name = name.unwrap_or_else(|| position.to_string());
    let node = draft.nodes.declare(&name, line)?;
    let is_wanted = |key: &str| takes_label || !["label", "name"].contains(&key);
    for (key, value) in attributes(item).filter(|(key, _)| is_wanted(key)) {
        draft.nodes.attribute(node, key, &value)?;
    }
    Ok(())
}

fn end_of<'v>(edge: &'v Value, keys: &[&str]) -> Option<&'v Value> {
    let value = keys.iter().find_map(|key| edge.get(key));
    let value = value.filter(|value| !value.is_null())?;
    Some(value.get("id").unwrap_or(value))
}

/// A number below `positions` is a node's place in the list.
fn add_edge(
    item: &Value,
    positions: u64,
    has_nodes: bool,
    line: usize,
    draft: &mut Draft,
) -> Result<()> {
    let mut end = |keys: [&str; 3]| {
        let missing = || fault(line, format!("the edge has no {}", keys[0]));
        let value = end_of(item, &keys).ok_or_else(missing)?;
        match value.as_u64().filter(|&position| position < positions) {
            Some(position) => Ok(position as u32),
            None if has_nodes => draft.nodes.refer(&text_of(value), line),
            None => draft.nodes.intern(&text_of(value)),
        }
    };
    let (source, target) = (end(END_KEYS[0])?, end(END_KEYS[1])?);
    let is_structure = |key| END_KEYS.as_flattened().contains(&key) || key == "key" || key == "id";
    for (key, value) in attributes(item).filter(|(key, _)| !is_structure(*key)) {
        draft.edge_attribute(key, &value, line)?;
    }
    let direction = match item.get("undirected").and_then(Value::as_bool) {
        Some(true) => Direction::Undirected,
        _ => Direction::Unstated,
    };
    draft.add_edge(source, target, 1.0, direction)
}

type Visit<'a> = &'a mut dyn FnMut(Value, usize) -> Result<()>;

/// The object that holds the lists: the whole text, or the value of one of its keys.
#[derive(Clone, Copy)]
struct Source<'t> {
    text: &'t str,
    inside: Option<&'static str>,
}

impl Source<'_> {
    /// Visits each item of the lists under `keys`, with the line on which it ends.
    /// Returns the object's keys, with the values of those that describe the graph.
    fn for_each(self, keys: &[&str], visit: Visit) -> Result<Map<String, Value>> {
        if !self.text.trim_start().starts_with('{') {
            return Err(unsupported("JSON that is no object"));
        }
        let line = Cell::new(1);
        let bytes = LineCounter(self.text.as_bytes(), &line);
        let mut parser = serde_json::Deserializer::from_reader(bytes);
        let mut items = Items {
            visit,
            line: &line,
            failure: None,
        };
        let top = Top(keys, &mut items, self.inside).deserialize(&mut parser);
        top.and_then(|top| parser.end().map(|()| top))
            .map_err(|cause| {
                let malformed = || refusal(format!("the JSON is malformed: {cause}"));
                items.failure.unwrap_or_else(malformed)
            })
    }
}

/// The parser takes a byte at a time, so this knows the line that it has reached.
struct LineCounter<'a>(&'a [u8], &'a Cell<usize>);

impl Read for LineCounter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        let breaks = buffer[..count].iter().filter(|&&byte| byte == b'\n');
        self.1.set(self.1.get() + breaks.count());
        Ok(count)
    }
}

struct Items<'a, 'v> {
    visit: Visit<'v>,
    line: &'a Cell<usize>,
    failure: Option<Error>,
}

/// The keys of the lists, their visitor, and the key under which their object stands, if any.
struct Top<'t, 'a, 'v>(&'t [&'t str], &'t mut Items<'a, 'v>, Option<&'t str>);

type Parsed<T, E> = std::result::Result<T, E>;

impl<'de> DeserializeSeed<'de> for Top<'_, '_, '_> {
    type Value = Map<String, Value>;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Parsed<Self::Value, D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Top<'_, '_, '_> {
    type Value = Map<String, Value>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Parsed<Self::Value, A::Error> {
        let (mut top, mut inner) = (Map::new(), None);
        while let Some(key) = map.next_key::<String>()? {
            let mut value = Value::Null;
            if self.2 == Some(&key) {
                inner = Some(map.next_value_seed(Top(self.0, &mut *self.1, None))?);
            } else if self.2.is_none() && self.0.contains(&key.as_str()) {
                map.next_value_seed(&mut *self.1)?;
            } else if ["directed", "options", "graph"].contains(&key.as_str()) {
                value = map.next_value()?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
            if top.insert(key, value).is_some() {
                return Err(de::Error::custom("a key is repeated"));
            }
        }
        Ok(inner.unwrap_or(top))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Items<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Parsed<(), D::Error> {
        parser.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for &mut Items<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of nodes or edges")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Parsed<(), A::Error> {
        while let Some(item) = list.next_element()? {
            if let Err(failure) = (self.visit)(item, self.line.get()) {
                self.failure = Some(failure);
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
