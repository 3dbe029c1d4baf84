//! The text of an error or a note, with the options that it names.
//!
//! Each host spells an option in its own way: `--weight none`, `weight=None`, `weights = NA`.
//! [`option`] writes marks into a `String`, so that sentences are put together with `format!`, and
//! [`Message::new`] turns the marks into [`Mention`]s.

use std::fmt;
use std::ops::Range;

/// Unicode keeps these code points for a program's internal use. A mention is
/// `OPEN name [VALUE value] WORDS words CLOSE`.
const OPEN: char = '\u{FDD0}';
const VALUE: char = '\u{FDD1}';
const WORDS: char = '\u{FDD2}';
const CLOSE: char = '\u{FDD3}';
const MARKS: [char; 4] = [OPEN, VALUE, WORDS, CLOSE];
const INDEX: &str = "#index";
const ROW: &str = "#row";

/// The text of an error or a note, with the options that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    text: String,
    mentions: Vec<Mention>,
    /// The mentions, and among them the positions, under the names `INDEX` and `ROW`.
    marks: Vec<Mention>,
}

/// What some words of a message stand for.
pub(crate) enum Subject<'a> {
    Option(&'a Mention),
    Index(&'a str),
    Row(&'a str),
}

/// An option that a [`Message`] names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The option's name, with underscores.
    pub option: String,
    /// The value to give it. It is empty where the user is to choose one, or to turn a switch on,
    /// and `None` where the sentence is about the option as it stands.
    pub value: Option<String>,
    /// The bytes of the text that stand for the option and the value.
    pub place: Range<usize>,
}

/// Something that was decided on the user's behalf.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// One sentence.
    pub message: Message,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// How the input became a graph.
    Reading,
    /// How the objective counts the graph.
    Objective,
    /// The constraints that the partition meets and that the bound assumes.
    Constraints,
}

impl Note {
    pub(crate) fn new(kind: NoteKind, marked: impl AsRef<str>) -> Self {
        let message = Message::new(marked.as_ref());
        Self { kind, message }
    }

    /// The sentences alone.
    pub(crate) fn texts(notes: &[Self]) -> Vec<String> {
        notes.iter().map(|note| note.message.text.clone()).collect()
    }
}

impl Message {
    /// Control characters are escaped here, since messages quote the user's files.
    pub(crate) fn new(marked: &str) -> Self {
        let (mut text, mut marks) = (String::new(), Vec::new());
        let mut rest = marked;
        while let Some((before, after)) = rest.split_once(OPEN) {
            text += &printable(before);
            let Some((head, words, after)) = split_mention(after) else {
                text.extend(OPEN.escape_default());
                rest = after;
                continue;
            };
            let (option, value) = head
                .split_once(VALUE)
                .map_or((head, None), |(option, value)| (option, Some(value)));
            let start = text.len();
            text += &printable(words);
            marks.push(Mention {
                option: option.into(),
                value: value.map(Into::into),
                place: start..text.len(),
            });
            rest = after;
        }
        text += &printable(rest);
        let mut mentions = marks.clone();
        mentions.retain(|mark| ![INDEX, ROW].contains(&mark.option.as_str()));
        Self {
            text,
            mentions,
            marks,
        }
    }

    /// The text, with options by their names in [`Options`](crate::Options).
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The options that the text names, in its order.
    pub fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    /// The text with each option as `spell` writes it.
    pub fn spelled(&self, spell: impl Fn(&Mention) -> String) -> String {
        self.rewritten(|subject, words| match subject {
            Subject::Option(mention) => spell(mention),
            Subject::Index(_) | Subject::Row(_) => words.into(),
        })
    }

    /// The text with its marks, to be part of a longer message.
    pub(crate) fn marked(&self) -> String {
        self.rewritten(|subject, words| match subject {
            Subject::Option(mention) => mark(&mention.option, mention.value.as_deref(), words),
            Subject::Index(index) => mark(INDEX, Some(index), words),
            Subject::Row(row) => mark(ROW, Some(row), words),
        })
    }

    /// The text with what `write` makes of each subject and its words.
    pub(crate) fn rewritten(&self, write: impl Fn(Subject, &str) -> String) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for mark in &self.marks {
            let subject = match (mark.option.as_str(), &mark.value) {
                (INDEX, Some(index)) => Subject::Index(index),
                (ROW, Some(row)) => Subject::Row(row),
                _ => Subject::Option(mark),
            };
            text += &self.text[done..mark.place.start];
            text += &write(subject, &self.text[mark.place.clone()]);
            done = mark.place.end;
        }
        text + &self.text[done..]
    }
}

/// Names a position in the caller's arrays, from 0. R and Julia show it from 1.
pub(crate) fn index(index: usize) -> String {
    mark(INDEX, Some(&index.to_string()), &index.to_string())
}

/// Names a row of a host's table, given from 0. It is shown from 1, or by the host's label for it.
pub(crate) fn row(row: usize) -> String {
    mark(ROW, Some(&row.to_string()), &(row + 1).to_string())
}

/// The name with the value, the words, and what follows the mention.
fn split_mention(opened: &str) -> Option<(&str, &str, &str)> {
    let (inside, after) = opened.split_at(opened.find([OPEN, CLOSE])?);
    let (head, words) = inside.split_once(WORDS)?;
    Some((head, words, after.strip_prefix(CLOSE)?))
}

fn mark(option: &str, value: Option<&str>, words: &str) -> String {
    let value = value.map(|value| format!("{VALUE}{}", value.replace(MARKS, "")));
    let (value, words) = (value.unwrap_or_default(), printable(words));
    format!("{OPEN}{option}{value}{WORDS}{words}{CLOSE}")
}

/// Names an option that the user may set: "option weight", which the command shows as
/// "option --weight". The result goes into `format!`.
pub(crate) fn option(name: &str) -> Named<'_> {
    Named {
        lead: "option ",
        name,
        value: Some(String::new()),
        words: name.into(),
    }
}

/// An option in a sentence that is being written.
pub(crate) struct Named<'a> {
    lead: &'static str,
    name: &'a str,
    value: Option<String>,
    words: String,
}

impl Named<'_> {
    /// With a value: "option weight to none", or "weight=none" after [`Self::bare`].
    pub fn to(self, value: impl fmt::Display) -> Self {
        self.with_value(value.to_string(), "")
    }

    /// As [`Self::to`], for a name from the user's data, which stands in quotes.
    pub fn named(self, name: &str) -> Self {
        self.with_value(name.into(), "\"")
    }

    /// For a sentence about the option as it stands, such as "option min_size is 3".
    pub fn itself(self) -> Self {
        Self {
            value: None,
            ..self
        }
    }

    /// Without the word "option", for lists.
    pub fn bare(self) -> Self {
        Self { lead: "", ..self }
    }

    fn with_value(self, value: String, quote: &str) -> Self {
        let link = if self.lead.is_empty() { "=" } else { " to " };
        Self {
            words: format!("{}{link}{quote}{value}{quote}", self.name),
            value: Some(value),
            ..self
        }
    }
}

impl fmt::Display for Named<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mention = mark(self.name, self.value.as_deref(), &self.words);
        write!(f, "{}{mention}", self.lead)
    }
}

/// The text with its control characters written as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || MARKS.contains(&character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mentions_have_their_values_and_places() {
        let weight = || option("weight");
        let (name, none) = (weight().named("é\tb"), weight().bare().to("none"));
        let (size, source) = (option("min_size").itself(), option("source").bare().to(2));
        let marked = format!("\"option gap\"\n: set {name}, {none}; {size} is 3 with {source}");
        let message = Message::new(&marked);
        assert_eq!(
            message.text(),
            r#""option gap"\n: set option weight to "é\tb", weight=none; option min_size is 3 with source=2"#
        );
        assert_eq!(
            message.spelled(|mention| format!("<{} {:?}>", mention.option, mention.value)),
            r#""option gap"\n: set option <weight Some("é\tb")>, <weight Some("none")>; option <min_size None> is 3 with <source Some("2")>"#
        );
        assert_eq!(Message::new(&message.marked()), message);
    }

    #[test]
    fn stray_marks_in_a_name_are_escaped() {
        let message = Message::new(&format!("a{OPEN}b{WORDS} {}{CLOSE}", option("gap")));
        assert_eq!(message.text(), r"a\u{fdd0}b\u{fdd2} option gap\u{fdd3}");
        assert_eq!(message.mentions().len(), 1);
    }
}
