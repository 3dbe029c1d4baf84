//! The bytes of a file or of standard input, unpacked.

use std::borrow::Cow;
use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::error::{Error, ErrorKind, Result};

/// Room for some hundred million edges.
const MAX_BYTES: u64 = 4_000_000_000;
/// gzip data may always unpack to this much, because a matrix of zeros packs very well.
const UNPACKED_ALLOWANCE: u64 = 256_000_000;
/// Beyond the allowance. Networks pack by a factor of 3 to 30, and bombs by 1,000.
const MAX_PACKING_RATIO: u64 = 100;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The content of a file, unpacked if it is gzip. `-` is standard input.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let (name, taken) = (display_name(path), Cell::new(0));
    read_all(unpacking(open(path)?, &taken), &name)
}

/// A file as it is stored. `-` is standard input.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).map_err(|cause| failure(&display_name(path), cause))?;
    Ok(Box::new(file))
}

/// What messages call the input.
pub(crate) fn display_name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// The extension in lower case, under a `.gz`.
pub(super) fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let extension = Path::new(name.strip_suffix(".gz").unwrap_or(&name)).extension();
    extension.map_or_else(String::new, |extension| extension.to_string_lossy().into())
}

/// The bytes themselves, unless they are gzip.
pub(crate) fn unpack<'a>(bytes: &'a [u8], name: &str) -> Result<Cow<'a, [u8]>> {
    match bytes.starts_with(&GZIP_MAGIC) {
        true => read_all(unpacking(bytes, &Cell::new(0)), name).map(Cow::Owned),
        false => Ok(Cow::Borrowed(bytes)),
    }
}

/// A source's content as a stream, unpacked if it is gzip. `taken` counts the source's own bytes.
pub(crate) fn unpacking<'a>(
    source: impl Read + 'a,
    taken: &'a Cell<u64>,
) -> io::Result<Box<dyn Read + 'a>> {
    let (mut source, mut magic) = (Counted { source, taken }, Vec::new());
    (source.by_ref().take(GZIP_MAGIC.len() as u64)).read_to_end(&mut magic)?;
    let is_packed = magic == GZIP_MAGIC;
    let whole = io::Cursor::new(magic).chain(source);
    Ok(match is_packed {
        true => Box::new(Unpacked {
            decoder: MultiGzDecoder::new(whole),
            given: 0,
            taken,
        }),
        false => Box::new(whole),
    })
}

struct Counted<'a, R> {
    source: R,
    taken: &'a Cell<u64>,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.taken.set(self.taken.get() + count as u64);
        Ok(count)
    }
}

/// Refuses gzip data that is damaged, or that unpacks to far more than a genuine file would.
struct Unpacked<'a, R> {
    decoder: MultiGzDecoder<R>,
    taken: &'a Cell<u64>,
    given: u64,
}

impl<R: Read> Read for Unpacked<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.decoder.read(buffer) {
            Err(cause) if cause.raw_os_error().is_none() => {
                return Err(malformed(format!("the gzip data is damaged: {cause}")));
            }
            outcome => outcome?,
        };
        self.given += count as u64;
        let taken = self.taken.get();
        let limit = UNPACKED_ALLOWANCE.max(taken * MAX_PACKING_RATIO);
        if self.given > limit {
            return Err(malformed(format!(
                "{taken} bytes of gzip data unpack to more than the limit of {limit}; if the file is genuine, unpack it first"
            )));
        }
        Ok(count)
    }
}

fn malformed(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

fn read_all(source: io::Result<impl Read>, name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // `read_to_end` reports a failed allocation as an error.
    let read = source.and_then(|source| source.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| failure(name, cause))? as u64 > MAX_BYTES {
        let message = format!("{name} is larger than the limit of {MAX_BYTES} bytes");
        return Err(Error::new(ErrorKind::Parse, message));
    }
    Ok(bytes)
}

/// The error for an input that could not be read or unpacked.
pub(crate) fn failure(name: &str, cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::OutOfMemory => Error::new(ErrorKind::OutOfMemory, "out of memory"),
        io::ErrorKind::InvalidData => Error::new(ErrorKind::Parse, format!("{name}: {cause}")),
        _ => Error::new(ErrorKind::Io, format!("cannot read {name}: {cause}")),
    }
}
