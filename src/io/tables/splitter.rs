//! Splits text into rows of cells.

use csv_core::Reader;

use crate::error::Result;
use crate::io::text::{append, fault};

/// Bounds the search for the end of a tuple.
const LONGEST_TUPLE: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Separator {
    Byte(u8),
    /// Any run of spaces and tabs.
    #[default]
    Blanks,
}

/// `# text`, `%% text` or a lone mark. `#tag` may be a name.
pub(crate) fn is_comment(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix(['#', '%']);
    rest.is_some_and(|rest| !rest.starts_with(|c: char| !c.is_whitespace() && c != '#' && c != '%'))
}

/// The length of a Python tuple such as `(0, 1)` at the start of `text`, or 0. networkx names the
/// nodes of a grid so.
pub(crate) fn tuple_length(text: &str) -> usize {
    let mut depth = 0;
    let line = text.bytes().take(LONGEST_TUPLE).take_while(|&b| b != b'\n');
    let mut depths = line.map(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth
    });
    let end = depths.position(|depth| depth <= 0).unwrap_or(0);
    let is_tuple = end > 0 && text[..end].contains(", ");
    if is_tuple { end + 1 } else { 0 }
}

pub(super) struct Splitter<'a> {
    pub rest: &'a str,
    pub line: usize,
    separator: Separator,
    csv: Reader,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str, separator: Separator) -> Self {
        Self {
            rest: text,
            line: 1,
            separator,
            csv: Reader::new(),
        }
    }

    pub fn current_line(&self) -> &'a str {
        self.rest.lines().next().unwrap_or("")
    }

    pub fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        self.line += 1;
    }

    /// Appends the next cell to `out`, and says whether its row goes on.
    pub fn cell(&mut self, out: &mut String, ends_in_brace: bool) -> Result<bool> {
        self.skip_padding();
        if self.rest.starts_with('"') && !self.has_stray_quote() {
            self.quoted(out)?;
        } else {
            let (cell, rest) = self.rest.split_at(self.unquoted_length(ends_in_brace));
            append(out, cell.trim())?;
            self.rest = rest;
        }
        let before = self.rest.len();
        self.skip_padding();
        let blanks = self.separator == Separator::Blanks;
        match self.rest.bytes().next() {
            None | Some(b'\n') => {}
            Some(b'#') if blanks && is_comment(self.rest) => {}
            Some(byte) if self.separator == Separator::Byte(byte) => {
                self.rest = &self.rest[1..];
                return Ok(true);
            }
            Some(_) if blanks && self.rest.len() < before => return Ok(true),
            Some(_) => {
                let cause = "text follows a closing quote; inside quotes, write a quote twice";
                return Err(fault(self.line, cause));
            }
        }
        self.skip_line();
        Ok(false)
    }

    /// Databases export tab-separated text without quoting, so `"Two-hybrid" screen` is a cell.
    fn has_stray_quote(&self) -> bool {
        if self.separator != Separator::Byte(b'\t') {
            return false;
        }
        let cell = self.rest[..self.unquoted_length(false)].trim_end();
        cell.matches('"').count().is_multiple_of(2) && !cell.ends_with('"')
    }

    /// Files that were joined have byte-order marks inside.
    fn skip_padding(&mut self) {
        let separator = self.separator;
        self.rest = self.rest.trim_start_matches(|c: char| match c {
            '\n' => false,
            '\t' => separator != Separator::Byte(b'\t'),
            _ => c.is_whitespace() || c == '\u{feff}',
        });
    }

    fn unquoted_length(&self, ends_in_brace: bool) -> usize {
        // networkx ends a row with the edge's attributes as a Python dictionary.
        if self.rest.starts_with("{'") && ends_in_brace {
            return self.current_line().len();
        }
        let ends_cell = |byte: u8| match self.separator {
            Separator::Byte(separator) => byte == separator || byte == b'\n',
            Separator::Blanks => byte.is_ascii_whitespace(),
        };
        let tuple = tuple_length(self.rest);
        let end = self.rest[tuple..].bytes().position(ends_cell);
        end.map_or(self.rest.len(), |end| tuple + end)
    }

    /// The CSV reader forgives a quote that is never closed, so it gets the quoted text alone.
    fn quoted(&mut self, out: &mut String) -> Result<()> {
        let mut length = 0;
        while self.rest[length..].starts_with('"') {
            let inner = self.rest[length + 1..].find('"');
            length += 2 + inner.ok_or_else(|| fault(self.line, "a quote is not closed"))?;
        }
        let (quoted, rest) = self.rest.split_at(length);
        let mut cell = crate::run::memory::try_filled(0, length)?;
        self.csv.reset();
        let (_, _, written) = self.csv.read_field(quoted.as_bytes(), &mut cell);
        self.line += quoted.matches('\n').count();
        self.rest = rest;
        append(out, &String::from_utf8_lossy(&cell[..written]))
    }
}
