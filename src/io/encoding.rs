//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::text::{fault, refusal};
use crate::error::Result;

/// How much of the start of a file is searched for signs of its encoding.
const SAMPLE_BYTES: usize = 512;
/// In Windows-1252 text, far fewer than one in this many bytes beyond ASCII form UTF-8 by chance.
const BYTES_PER_CHANCE_MATCH: usize = 20;

const BINARY_FORMATS: [(&[u8], &str); 15] = [
    (
        b"PK\x03\x04",
        "a zip archive; unpack it, or if it is a spreadsheet, save the sheet as CSV",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "an .xls workbook, or one with a password; save the sheet as CSV",
    ),
    (b"BZh91AY", "packed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "packed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"),
    (
        b"MATLAB 5.0 MAT",
        "a MAT-file; save the matrix with writematrix",
    ),
    (b"\x93NUMPY", "a NumPy array; save it with savetxt"),
    (b"PAR1\x15", "a Parquet table; save it as CSV"),
    (b"ARROW1\0", "an Arrow table; save it as CSV"),
    (b"\x89HDF", "HDF5; save the graph as an edge list"),
    (
        b"SQLite format 3\0",
        "an SQLite database; save the table as CSV",
    ),
    (
        b"\x80\x04\x95",
        "a Python pickle; load it, and pass the graph to modsdp",
    ),
    (
        b"X\n\0\0\0",
        "an R object; load it with readRDS, and pass it to modsdp",
    ),
    (
        b"RDX3\nX",
        "an R workspace; load it, and pass the graph to modsdp",
    ),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
];

/// The text, with lines that end in `\n` or `\r\n`, and a note if its encoding was guessed.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>)> {
    if let Some((_, what)) = BINARY_FORMATS.iter().find(|f| bytes.starts_with(f.0)) {
        return Err(refusal(format!("the file is {what}")));
    }
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mut note = None;
    let mut text = match (
        marked.or_else(|| unmarked_utf16(sample)),
        str::from_utf8(bytes),
    ) {
        (Some(encoding), _) if encoding != UTF_8 => convert(bytes, encoding)?,
        // DOS programs end a file with Ctrl-Z.
        (_, Ok(text)) => Cow::Borrowed(text.trim_end_matches('\x1a')),
        (Some(_), Err(_)) => convert(bytes, UTF_8)?,
        (None, Err(_)) => match declared_in_xml(sample) {
            Some(declared) => convert(bytes, declared)?,
            None if is_partly_utf8(bytes) => convert(bytes, UTF_8)?,
            None => {
                note = Some("the file is not UTF-8, so it was read as Windows-1252");
                convert(bytes, WINDOWS_1252)?
            }
        },
    };
    if text.contains('\0') {
        return Err(refusal("the file is not text: it holds NUL bytes"));
    }
    if text.contains('\r') && !text.trim_end().contains('\n') {
        let mut converted = String::new();
        converted.try_reserve_exact(text.len())?;
        converted.extend(text.chars().map(|c| if c == '\r' { '\n' } else { c }));
        text = Cow::Owned(converted);
    }
    Ok((text, note))
}

/// In UTF-16, every other byte of a digit or a separator is zero.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros = |start| {
        sample
            .iter()
            .skip(start)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    (even.abs_diff(odd) > sample.len() / 8).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Reading such a file as Windows-1252 would spell one name in two ways.
fn is_partly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid * BYTES_PER_CHANCE_MATCH >= invalid
}

fn declared_in_xml(sample: &[u8]) -> Option<&'static Encoding> {
    match quick_xml::Reader::from_reader(sample).read_event().ok()? {
        quick_xml::events::Event::Decl(declaration) => {
            let encoding = Encoding::for_label(&declaration.encoding()?.ok()?)?;
            (encoding != UTF_8 && encoding.is_ascii_compatible()).then_some(encoding)
        }
        _ => None,
    }
}

fn convert(bytes: &[u8], encoding: &'static Encoding) -> Result<Cow<'static, str>> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let longest = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::new();
    text.try_reserve_exact(longest.unwrap_or(usize::MAX))?;
    match decoder
        .decode_to_string_without_replacement(bytes, &mut text, true)
        .0
    {
        DecoderResult::InputEmpty => Ok(Cow::Owned(text)),
        _ => {
            let line = text.matches('\n').count() + 1;
            Err(fault(
                line,
                format!(
                    "the text is not valid {}; save the whole file as UTF-8",
                    encoding.name()
                ),
            ))
        }
    }
}
