//! Tells what separates the cells of a table, and the digits of its numbers.

use super::column_names::names_both_ends;
use super::splitter::{Separator, is_comment, tuple_length};
use crate::error::Result;
use crate::io::text::{any_number, fault, number, quote};

/// Enough lines to outweigh any title.
const SAMPLE_LINES: usize = 200;
/// Commas come last, since they also occur in names and in numbers.
const CANDIDATES: [u8; 3] = [b'\t', b';', b','];

pub(super) fn choose(text: &str) -> Separator {
    let lines = text.lines().filter(|line| !is_comment(line));
    let filled = lines.filter(|line| !line.trim_matches(is_padding).is_empty());
    let sample: Vec<_> = filled.take(SAMPLE_LINES).map(outside_quotes).collect();
    let in_header = |&byte: &u8| {
        let mut split = sample.iter().filter(|line| line.contains(byte as char));
        let is_shared =
            split.clone().count() > 1 || sample.last().is_some_and(|l| l.contains(byte as char));
        is_shared && split.any(|line| names_both_ends(line.split(byte as char)))
    };
    let prevails = |&byte: &u8| {
        let splits = |line: &String| {
            line.trim_matches(|c| c == byte as char || c == ' ')
                .contains(byte as char)
        };
        let count = sample.iter().filter(|line| splits(line)).count();
        // A title may be half of a tiny file.
        let majority = 2 * count > sample.len()
            || (2 * count == sample.len() && sample.last().is_some_and(splits));
        majority && !blanks_fit_better(byte, &sample)
    };
    let found = CANDIDATES
        .into_iter()
        .filter(|&byte| byte != b'\t' || !blanks_fit_better(byte, &sample))
        .find(in_header);
    found
        .or_else(|| CANDIDATES.into_iter().find(prevails))
        .map_or(Separator::Blanks, Separator::Byte)
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';')
}

/// The line without its dictionary, and with quoted text and tuples made one word.
fn outside_quotes(line: &str) -> String {
    let line = line.trim_end();
    let dictionary = line.find("{'").filter(|_| line.ends_with('}'));
    let (mut quoted, mut tuple_end) = (false, 0);
    let mask = |(at, character)| {
        quoted ^= character == '"';
        tuple_end = tuple_end.max(at + tuple_length(&line[at..]));
        let is_inside = (quoted || at < tuple_end) && is_padding(character);
        (character != '"').then_some(if is_inside { '_' } else { character })
    };
    let characters = line[..dictionary.unwrap_or(line.len())].char_indices();
    characters.filter_map(mask).collect()
}

fn blanks_fit_better(separator: u8, sample: &[String]) -> bool {
    let word_count = |line: &str| line.split_whitespace().take_while(|&w| w != "#").count();
    let lines = sample.iter().map(String::as_str);
    let mut from_first = lines.skip_while(|l| !l.contains(separator as char));
    let [first, last] = [sample.first(), sample.last()].map(|l| l.map_or("", String::as_str));
    match separator {
        // Tabs and spaces are mixed, or runs of tabs align the columns.
        b'\t' => {
            let (cells, words) = (|line: &str| line.split('\t').count(), word_count(last));
            let two_numbers = |cell: &str| {
                cell.trim().contains(' ') && cell.split_whitespace().all(|w| number(w).is_some())
            };
            // A first line without tabs is no title if it has the words of the mixed lines below.
            let starts_so = cells(first) == 1 && word_count(first) == words && cells(last) < words;
            from_first.clone().all(|line| word_count(line) == words)
                && (starts_so
                    || from_first.clone().any(|line| cells(line) != cells(last))
                    || from_first.all(|line| line.split('\t').any(two_numbers)))
        }
        // Every comma is a decimal one, as in `a b 0,5`.
        b',' => from_first.all(|line| {
            let mut with_comma = line.split_whitespace().filter(|word| word.contains(','));
            word_count(line) >= 3
                && with_comma.all(|word| !word.ends_with(',') && any_number(word).is_some())
        }),
        _ => false,
    }
}

/// Refuses numbers, given with their lines, whose commas may separate thousands or stand beside
/// decimal points.
pub(super) fn check_decimal_marks<'c>(
    mut numbers: impl Iterator<Item = (usize, &'c str)> + Clone,
    separator: Separator,
) -> Result<()> {
    let has = |mark, cell: &str| cell.contains::<char>(mark) && any_number(cell).is_some();
    let mut commas = numbers.clone().filter(|(_, cell)| has(',', cell));
    let Some((line, cell)) = commas.clone().next().map(|c| (c.0, quote(c.1))) else {
        return Ok(());
    };
    let may_be_thousands = |(_, cell): (usize, &str)| {
        let digits = cell.trim_start_matches(['-', '+']);
        let (whole, fraction) = digits.split_once(',').unwrap_or_default();
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3
    };
    let cause = if let Some((other, point)) = numbers.find(|(_, cell)| has('.', cell)) {
        let point = quote(point);
        format!("{cell} has a comma, but {point} on line {other} has a point")
    } else if separator != Separator::Byte(b';') && commas.all(may_be_thousands) {
        format!("the comma in {cell} may mark decimals or thousands")
    } else {
        return Ok(());
    };
    let remedy = "write the numbers with decimal points and without thousands separators";
    Err(fault(line, format!("{cause}; {remedy}")))
}
