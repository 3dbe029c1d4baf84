//! What all readers need: lines, numbers, errors and growth that can fail.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::{Error, ErrorKind, Result};

/// The deepest nesting of GML lists and XML elements. Real files stay below 30.
pub(super) const MAX_DEPTH: usize = 256;
/// How much of a value a message quotes.
const QUOTED_CHARACTERS: usize = 80;
/// How many names a message lists.
pub(super) const LISTED_NAMES: usize = 8;

/// An error about the file as a whole.
pub(super) fn refusal(cause: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Parse, cause)
}

pub(super) fn fault(line: usize, cause: impl AsRef<str>) -> Error {
    refusal(format!("line {line}: {}", cause.as_ref()))
}

pub(super) fn in_file(name: &str, error: &Error) -> Error {
    error.reworded(|cause| format!("{name}: {cause}"))
}

pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

pub(super) fn list(mut items: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<_> = items.by_ref().take(LISTED_NAMES).collect();
    shown.extend(items.next().map(|_| "...".into()));
    shown.join(", ")
}

/// "1 edge", "1,162 edges".
pub(super) fn counted(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    for end in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(end, ',');
    }
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// One spelling for a letter with an accent, which Unicode can write as one character or as two.
pub(super) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect()
    }
}

/// The trimmed lines that are no `%` comments, with their numbers.
pub(super) fn uncommented_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.starts_with('%'))
}

/// The trimmed lines that are not empty, with their numbers.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty())
}

/// A finite number with a decimal point. One that is too small for a double is not taken for 0.
pub(super) fn number(text: &str) -> Option<f64> {
    let value: f64 = match text.strip_prefix('\u{2212}') {
        Some(size) => -size.parse::<f64>().ok()?,
        None => text.parse().ok()?,
    };
    let mut mantissa = text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    let underflows = value == 0.0 && mantissa.any(|byte| matches!(byte, b'1'..=b'9'));
    (value.is_finite() && !underflows).then_some(value)
}

/// As [`number`], with a decimal point or comma.
pub(super) fn any_number(text: &str) -> Option<f64> {
    number(text).or_else(|| {
        text.contains(',')
            .then(|| number(&text.replacen(',', ".", 1)))?
    })
}

pub(super) fn bad_weight(text: &str, line: usize) -> Error {
    let is_mark = |c: char| c.is_whitespace() || matches!(c, ',' | '.' | '\'');
    let is_grouped = text.split(is_mark).skip(1).any(|group| group.len() == 3)
        && text.replace(is_mark, "").parse::<i64>().is_ok();
    let cause = match text {
        "" => "the weight is missing".into(),
        _ if is_grouped => format!(
            "the weight {} needs a decimal point and no thousands separators",
            quote(text)
        ),
        _ => format!(
            "the weight {} is not a finite number that a double can hold",
            quote(text)
        ),
    };
    fault(line, cause)
}

pub(super) fn whole_number(word: Option<&str>, what: &str, line: usize) -> Result<usize> {
    let word = word.ok_or_else(|| fault(line, format!("{what} is missing")))?;
    word.parse().map_err(|_| {
        let digits = word.bytes().all(|byte| byte.is_ascii_digit());
        let cause = if digits {
            "too large"
        } else {
            "not a whole number from 0 up"
        };
        fault(line, format!("{what} is {}, which is {cause}", quote(word)))
    })
}

/// The index of a node that the file numbers from 1 to `count`.
pub(super) fn node_index(word: Option<&str>, count: usize, line: usize) -> Result<u32> {
    match whole_number(word, "a node number", line)? {
        node if (1..=count).contains(&node) => Ok((node - 1) as u32),
        node => Err(fault(
            line,
            format!("there is no node {node}: the nodes are numbered from 1 to {count}"),
        )),
    }
}

pub(super) fn truth(word: &str) -> Option<bool> {
    let yes = is_one_of(word, &["1", "1.0", "true"]);
    (yes || is_one_of(word, &["0", "0.0", "false"])).then_some(yes)
}

pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

pub(super) fn append(text: &mut String, more: &str) -> Result<()> {
    text.try_reserve(more.len())?;
    text.push_str(more);
    Ok(())
}

pub(super) fn owned(text: &str) -> Result<String> {
    let mut copy = String::new();
    append(&mut copy, text)?;
    Ok(copy)
}
