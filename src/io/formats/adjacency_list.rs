//! Adjacency lists: a node, perhaps a colon, and its neighbours on each line.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::graph::matrix::Entries;
use crate::io::draft::{Direction, Draft};
use crate::io::matrix_entries::add_square;
use crate::io::tables::splitter::{is_comment, tuple_length};
use crate::io::text::{fault, filled_lines, number, push, quote};

const BLANKS: &[char] = &[' ', '\t'];
const MARKS: &[char] = &['\t', ';', ','];
const BLANKS_AND_MARKS: &[char] = &[' ', '\t', ';', ','];
/// What may stand between a node and its neighbours.
const ARROWS: [&str; 3] = ["->", "=>", "--"];

/// Without their comments.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = filled_lines(text).filter(|(_, content)| !content.starts_with(['#', '%']));
    lines.map(|(line, content)| {
        let mut marks = content
            .match_indices('#')
            .map(|mark| content.split_at(mark.0));
        let comment = marks.find(|(before, rest)| before.ends_with(BLANKS) && is_comment(rest));
        (line, comment.map_or(content, |parts| parts.0.trim_end()))
    })
}

/// The node and the rest, of a line such as `a: b c`.
fn split_at_colon(content: &str) -> Option<(&str, &str)> {
    let ends_name = |&at: &usize| {
        content[at + 1..]
            .chars()
            .next()
            .is_none_or(char::is_whitespace)
    };
    let at = content
        .match_indices(':')
        .map(|(at, _)| at)
        .find(ends_name)?;
    let node = content[..at].trim_end();
    (!node.is_empty() && !node.contains(['\t', ',', ';', '"', '{']))
        .then(|| (node, &content[at + 1..]))
}

pub(super) fn has_colons(text: &str) -> bool {
    lines(text).nth(1).is_some() && lines(text).all(|(_, line)| split_at_colon(line).is_some())
}

/// A way to split the lines into names.
#[derive(Clone, Copy)]
struct Reading {
    with_colons: bool,
    separators: &'static [char],
}

impl Reading {
    /// The node, and then its neighbours. Quotes and tuples may hold separators.
    fn names(self, content: &str) -> impl Iterator<Item = &str> + Clone {
        let (head, list) = split_at_colon(content).filter(|_| self.with_colons).unzip();
        let mut rest = list
            .unwrap_or(content)
            .trim()
            .trim_end_matches(',')
            .trim_matches(['[', ']']);
        let listed = std::iter::from_fn(move || {
            rest = Some(rest.trim_start()).filter(|rest| !rest.is_empty())?;
            let whole = quoted_length(rest).unwrap_or_else(|| tuple_length(rest));
            let end = rest[whole..]
                .find(self.separators)
                .map_or(rest.len(), |end| whole + end);
            let name = &rest[..end];
            rest = rest.get(end + 1..).unwrap_or("");
            Some(name.trim_end())
        });
        let names = head
            .into_iter()
            .chain(listed)
            .map(|name| match quoted_length(name) {
                Some(length) if length == name.len() => &name[1..length - 1],
                _ => name,
            });
        names.filter(|name| !name.is_empty() && !ARROWS.contains(name))
    }

    /// The nodes that have a line of their own.
    fn heads(self, text: &str) -> Result<HashSet<&str>> {
        let mut heads = HashSet::new();
        for (_, content) in lines(text) {
            heads.try_reserve(1)?;
            heads.extend(self.names(content).next());
        }
        Ok(heads)
    }

    /// The share of the neighbours that have a line of their own, and the number of such nodes.
    fn coherence(self, text: &str) -> Result<(f64, usize)> {
        let heads = self.heads(text)?;
        let neighbours = lines(text).flat_map(|(_, content)| self.names(content).skip(1));
        let count = |(known, all), name| (known + usize::from(heads.contains(name)), all + 1);
        let (known, all): (usize, usize) = neighbours.fold((0, 0), count);
        Ok((known as f64 / all.max(1) as f64, heads.len()))
    }

    /// Refuses lines such as `a b,2 c,5` or `a b:2 c:5`, where each neighbour carries a number.
    fn refuse_attached_weights(self, text: &str) -> Result<()> {
        fn bare(name: &str) -> Option<&str> {
            let (node, weight) = name.split_once([',', ':'])?;
            number(weight).map(|_| node)
        }
        let mut neighbours = lines(text).flat_map(|(_, content)| self.names(content).skip(1));
        if !neighbours.clone().all(|name| bare(name).is_some()) {
            return Ok(());
        }
        let heads = self.heads(text)?;
        let is_node = |name| !heads.contains(name) && bare(name).is_some_and(|n| heads.contains(n));
        // One pair on a line may as well be two neighbours.
        let second = lines(text).find_map(|(line, words)| Some((line, self.names(words).nth(2)?)));
        match second.filter(|_| neighbours.any(is_node)) {
            Some((line, name)) => Err(unsupported_weight(name, line)),
            None => Ok(()),
        }
    }

    /// Where lines have several separators, each may be part of the names.
    fn choose(text: &str, draft: &mut Draft) -> Result<Self> {
        let with_colons = lines(text).all(|(_, line)| split_at_colon(line).is_some());
        let with = |separators| Self {
            with_colons,
            separators,
        };
        let blanks = with(BLANKS);
        blanks.refuse_attached_weights(text)?;
        let count = |reading: Self, content| reading.names(content).count();
        let splits = |other: &Self| lines(text).any(|l| count(*other, l.1) > count(with(&[]), l.1));
        let has_spaced_head = |(_, line)| split_at_colon(line).is_some_and(|p| p.0.contains(' '));
        let is_spaced = with_colons && lines(text).any(has_spaced_head);
        let marked = [&['\t'][..], &[';'], &[',']]
            .map(with)
            .into_iter()
            .find(splits);
        let Some(marked) = marked.or(is_spaced.then_some(with(&[',']))) else {
            return Ok(blanks);
        };
        let names = lines(text)
            .flat_map(|(line, content)| marked.names(content).map(move |name| (line, name)));
        let mut joined = names
            .filter(|(_, name)| name.contains(BLANKS_AND_MARKS) && tuple_length(name) == 0)
            .peekable();
        if joined.peek().is_none() {
            return Ok(marked);
        }
        let (by_marks, by_blanks) = (marked.coherence(text)?, blanks.coherence(text)?);
        // One separator may follow the node, and another part its neighbours: `a<tab>b,c`.
        for mixed in [MARKS, BLANKS_AND_MARKS].map(with) {
            let (share, heads) = mixed.coherence(text)?;
            if heads >= by_marks.1.max(by_blanks.1) && share > by_marks.0.max(by_blanks.0) {
                draft.note("the lines mix separators, and each was read as the end of a name");
                return Ok(mixed);
            }
        }
        let Some((line, name)) = joined.find(|(_, name)| name.contains(' ')) else {
            return Ok(marked);
        };
        let are_numbers = name.split_whitespace().all(|word| number(word).is_some());
        let blanks_fit = by_blanks.1 >= by_marks.1 && (by_blanks.0 > by_marks.0 || are_numbers);
        let has_one_tab = |(_, content)| count(marked, content) <= 2;
        let is_node_set_off = marked.separators == ['\t'] && lines(text).all(has_one_tab);
        if !blanks_fit {
            draft.note(format!(
                "spaces were read as part of the names, as in {}",
                quote(name)
            ));
            Ok(marked)
        } else if by_marks.0 == 0.0 || is_node_set_off {
            draft.note("spaces and tabs were read as the separators between the names");
            Ok(blanks)
        } else {
            let cause = format!(
                "{} may be one name or several; use one separator throughout, and put quotes around a name that holds it",
                quote(name)
            );
            Err(fault(line, cause))
        }
    }
}

/// The length of a name in quotes at the start of `text`, with its quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let mark = text
        .chars()
        .next()
        .filter(|mark| matches!(mark, '"' | '\''))?;
    let length = text[1..].find(mark)? + 2;
    (!text[length..].starts_with(char::is_alphanumeric)).then_some(length)
}

fn unsupported_weight(name: &str, line: usize) -> Error {
    let cause = format!(
        "{} seems to hold a weight, and adjacency lists with weights are not supported; save the graph as an edge list",
        quote(name)
    );
    fault(line, cause)
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let reading = Reading::choose(text, draft)?;
    let (mut arcs, mut names) = (Vec::new(), Vec::new());
    for (line, content) in lines(text) {
        let mut source = None;
        for name in reading.names(content) {
            let has_dictionary = name.starts_with('{') || name.contains(" {'");
            if has_dictionary || number(name).is_some_and(|value| value.fract() != 0.0) {
                return Err(unsupported_weight(name, line));
            }
            let node = draft.nodes.intern_name(name)?;
            if node as usize == names.len() {
                push(&mut names, name)?;
            }
            match source {
                None => source = Some(node),
                Some(source) => push(&mut arcs, (source, node, 1.0))?,
            }
        }
    }
    let mut pairs = HashSet::new();
    pairs.try_reserve(arcs.len())?;
    pairs.extend(arcs.iter().map(|arc| (arc.0, arc.1)));
    draft.note("each line was read as a node and its neighbours");
    // networkx lists each edge at one of its ends only, and most others at both.
    if pairs
        .iter()
        .any(|&(i, j)| i != j && pairs.contains(&(j, i)))
    {
        let name = |node: u32| quote(names[node as usize]);
        return add_square(&Entries::new(arcs), false, name, draft);
    }
    let mut arcs = arcs.into_iter();
    arcs.try_for_each(|(i, j, weight)| draft.add_edge(i, j, weight, Direction::Unstated))
}
