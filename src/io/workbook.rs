//! A sheet of an `.xlsx` workbook, as the text of a CSV file whose lines are the sheet's rows.

use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{DataRef, Reader, SheetType, Xlsx};
use zip::ZipArchive;

use super::draft::Draft;
use super::text::{append, list, push, quote, refusal};
use crate::error::{Error, Result};
use crate::message::option;
use crate::run::memory::try_filled;

/// A workbook may always unpack to this many bytes.
const UNPACKED_ALLOWANCE: u64 = 100_000_000;
/// A large workbook may unpack to this many times its size. Sheets pack by a factor of 5 to 30.
const MAX_PACKING_RATIO: u64 = 50;
/// The XML elements that calamine keeps, with the most bytes that it needs for one.
#[rustfmt::skip]
const KEPT_ELEMENTS: [(&[u8], u64); 10] = [
    (b"si", 96), (b"xf", 2048), (b"font", 512), (b"fill", 512), (b"border", 512), (b"numFmt", 512),
    (b"name", 512), (b"sheet", 512), (b"Relationship", 512), (b"definedName", 512),
];
/// calamine copies texts of these elements into each cell style (`xf`) or each sheet.
const COPIED_ELEMENTS: [&[u8]; 3] = [b"name", b"numFmt", b"Relationship"];
/// Excel allows links of about 2,000 characters, and far shorter fonts and formats.
const LONGEST_COPIED_TAG: usize = 8192;
/// A sheet may always span this many cells.
const FREE_CELLS: usize = 4_000_000;
/// A large sheet may span this many cells for each one that is filled.
const MAX_PADDING: usize = 100;
/// Each sheet is opened to see whether it is filled, and they may all share one large part.
const MOST_SHEETS: usize = 1000;

pub(super) struct Workbook<'a> {
    xlsx: Xlsx<Cursor<&'a [u8]>>,
    /// The most bytes of text that a sheet may give.
    limit: usize,
}

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    let names_part = |window: &[u8]| window == b"xl/workbook.xml";
    bytes.starts_with(b"PK\x03\x04") && bytes.windows(15).rev().any(names_part)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    let cause = quote(&cause.to_string());
    refusal(format!(
        "the workbook is damaged ({cause}); save it again, or save the sheet as CSV"
    ))
}

/// A panic in the parser is a damaged file, and no fault of the host's.
fn guarded<T>(parse: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|_| Err(damaged("the parser failed")))
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let limit = UNPACKED_ALLOWANCE.max(MAX_PACKING_RATIO * bytes.len() as u64);
        guarded(|| {
            // calamine aborts where memory fails, so it starts only if all that it may need is there.
            let needed = parser_memory(bytes, limit)?;
            Vec::<u8>::new().try_reserve_exact(needed.try_into().unwrap_or(usize::MAX))?;
            let xlsx = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
            let limit = limit.try_into().unwrap_or(usize::MAX);
            Ok(Self { xlsx, limit })
        })
    }

    /// The sheet that option `sheet` chooses, or else the only one that is filled.
    pub fn sheet_as_csv(&mut self, draft: &mut Draft) -> Result<String> {
        guarded(|| {
            let name = self.choose(draft)?;
            draft.note(format!("the table is the sheet {}", quote(&name)));
            let text = self.text(&name);
            text.map_err(|error| error.reworded(|cause| format!("sheet {}: {cause}", quote(&name))))
        })
    }

    fn choose(&mut self, draft: &Draft) -> Result<String> {
        let sheets = self.xlsx.sheets_metadata().iter();
        if sheets.len() > MOST_SHEETS {
            let cause = format!("the workbook has more than the limit of {MOST_SHEETS} sheets");
            return Err(refusal(cause));
        }
        let tables = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let names: Vec<_> = tables.map(|sheet| sheet.name.clone()).collect();
        let titles = |names: &[String]| list(names.iter().map(|name| quote(name)));
        let wanted = draft.options.sheet.as_str();
        if wanted != "auto" {
            let numbered = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let is_named = |name: &&String| name.trim().to_lowercase() == wanted.to_lowercase();
            let found = names.iter().find(is_named).or_else(numbered).cloned();
            let (sheet, wanted, names) = (option("sheet").itself(), quote(wanted), titles(&names));
            return found.ok_or_else(|| {
                refusal(format!("{sheet} is {wanted}, but here it can be: {names}"))
            });
        }
        let mut filled = Vec::new();
        for name in names {
            let mut cells = self.xlsx.worksheet_cells_reader(&name).map_err(damaged)?;
            let mut cells = std::iter::from_fn(|| cells.next_cell().transpose());
            let first =
                cells.find(|cell| !matches!(cell, Ok(c) if text_of(c.get_value()).is_empty()));
            if first.transpose().map_err(damaged)?.is_some() {
                filled.push(name);
            }
        }
        if filled.len() > 1 {
            draft.offer_each("sheet", &filled);
            let names = titles(&filled);
            return Err(refusal(format!(
                "the workbook has several filled sheets: {names}"
            )));
        }
        filled
            .pop()
            .ok_or_else(|| refusal("the workbook has no filled sheet"))
    }

    fn text(&mut self, name: &str) -> Result<String> {
        let too_large =
            || refusal("its cells take far more room than the file does; save it as CSV");
        let mut reader = self.xlsx.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut cells, mut contents) = (Vec::new(), String::new());
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let (start, (row, column)) = (contents.len(), cell.get_position());
            append(&mut contents, &text_of(cell.get_value()))?;
            if contents.len() > self.limit {
                return Err(too_large());
            } else if contents.len() > start {
                push(
                    &mut cells,
                    (row as usize, column as usize, start..contents.len()),
                )?;
            }
        }
        cells.sort_unstable_by_key(|cell| (cell.0, cell.1));
        let rows = cells.chunk_by(|a, b| a.0 == b.0);
        let width = cells.iter().map(|cell| cell.1 + 1).max().unwrap_or(0);
        if rows.clone().count().saturating_mul(width) > FREE_CELLS.max(MAX_PADDING * cells.len()) {
            return Err(too_large());
        }
        let (mut text, mut line) = (String::new(), 0);
        for row in rows {
            (line..row[0].0).try_for_each(|_| append(&mut text, "\n"))?;
            line = row[0].0;
            let mut places = try_filled("", width)?;
            for (_, column, place) in row {
                places[*column] = &contents[place.clone()];
            }
            for (column, content) in places.into_iter().enumerate() {
                append(&mut text, if column > 0 { "," } else { "" })?;
                append(&mut text, content)?;
            }
        }
        Ok(text)
    }
}

/// A cell as CSV has it, on one line.
fn text_of(value: &DataRef) -> String {
    let words = match value {
        DataRef::Empty => "",
        DataRef::Int(number) => return number.to_string(),
        DataRef::Float(number) => return number.to_string(),
        DataRef::Bool(truth) => return truth.to_string().to_uppercase(),
        DataRef::Error(error) => return format!("\"{error}\""),
        // Excel's calendar ends with the year 9999.
        DataRef::DateTime(time) if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) => {
            return time.as_f64().to_string();
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
            return date.trim_end_matches(" 00:00:00").into();
        }
        DataRef::SharedString(words) => words,
        DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => words,
    };
    let words = words.trim().replace(['\r', '\n', '\0'], " ");
    match words.contains([',', '"', '(', '{']) {
        true => format!("\"{}\"", words.replace('"', "\"\"")),
        false => words,
    }
}

/// A bound on the bytes that calamine takes for this workbook. Refuses one that unpacks to more
/// than `limit`, or that needs much more.
fn parser_memory(bytes: &[u8], limit: u64) -> Result<u64> {
    let too_large = || {
        refusal(format!(
            "the workbook unpacks to more than the limit of {limit} bytes for its size; if it is genuine, save the sheet as CSV"
        ))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut unpacked, mut kept, mut copies, mut longest) = (0, 0, 0, 0);
    let mut part = Vec::new();
    for index in 0..archive.len() {
        part.clear();
        let packed = archive.by_index(index).map_err(damaged)?;
        unpacked += match packed.take(limit + 1 - unpacked).read_to_end(&mut part) {
            Err(cause) if cause.kind() == std::io::ErrorKind::OutOfMemory => {
                return Err(too_large());
            }
            count => count.map_err(damaged)? as u64,
        };
        for start in (0..part.len()).filter(|&at| part[at] == b'<') {
            let tag = &part[start + 1..];
            let name = tag
                .split(|&b| b.is_ascii_whitespace() || b"<>/".contains(&b))
                .next();
            let name = name
                .and_then(|name| name.rsplit(|&b| b == b':').next())
                .unwrap_or(tag);
            kept += (KEPT_ELEMENTS.iter().find(|kept| kept.0 == name)).map_or(0, |kept| kept.1);
            copies += u64::from(name == b"xf" || name == b"sheet");
            if COPIED_ELEMENTS.contains(&name) {
                longest = tag_length(tag).ok_or_else(too_large)?.max(longest);
            }
            if kept + 2 * copies * longest as u64 > 4 * limit {
                return Err(too_large());
            }
        }
        if unpacked > limit {
            return Err(too_large());
        }
    }
    // A text passes through buffers that grow by doubling.
    Ok(8 * unpacked + kept + 2 * copies * longest as u64)
}

/// `None` if it is longer than any genuine one. A value in quotes may hold a `>`.
fn tag_length(tag: &[u8]) -> Option<usize> {
    let mut open = None;
    tag.iter().take(LONGEST_COPIED_TAG).position(|&byte| {
        match open {
            None if matches!(byte, b'"' | b'\'') => open = Some(byte),
            Some(quote) if quote == byte => open = None,
            _ => {}
        }
        byte == b'>' && open.is_none()
    })
}
