//! Certificates to and from files and bytes. The text passes in pieces, and is never held whole.

use std::cell::Cell;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::ops::ControlFlow;
use std::path::Path;

use super::file::LARGEST_RECORD;
use super::format::Certificate;
use super::limits::expect_room;
use super::meter::ShareCallback;
use super::within;
use crate::error::{Error, ErrorKind, Result};
use crate::io::input::{display_name, failure, open, unpacking};
use crate::io::output::{Buffer, write_streamed};

/// The bytes of text between two calls of the callback, and two looks at the free memory.
const PIECE_BYTES: usize = 1 << 15;
/// So much of a file's start is kept, to tell its version if the rest cannot be read.
const HEAD_BYTES: u64 = 1 << 20;
/// About the text of one number and its comma.
const BYTES_PER_NUMBER: usize = 4;

impl Certificate {
    /// Reads a certificate file, which may be gzipped.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, None)
    }

    /// As [`Certificate::read`], with a callback that sees the share done and can stop it.
    pub fn read_with(path: impl AsRef<Path>, mut progress: Option<ShareCallback>) -> Result<Self> {
        let path = path.as_ref();
        // A pipe has no length, and then the share stays at 0.
        let length = path.metadata().ok().map(|file| file.len());
        let length = length.filter(|&length| length > 0).unwrap_or(u64::MAX);
        let see = &mut |taken: u64| report(&mut progress, taken as f64 / length as f64);
        Self::from_source(open(path)?, &display_name(path), see)
    }

    /// Reads a certificate from the content of its file, which may be gzipped.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_source(bytes, "the certificate", &mut |_| Ok(()))
    }

    fn from_source(
        source: impl Read,
        name: &str,
        see: &mut dyn FnMut(u64) -> Result<()>,
    ) -> Result<Self> {
        let (taken, mut head) = (Cell::new(0), Vec::new());
        let mut text = unpacking(source, &taken).map_err(|cause| failure(name, cause))?;
        let read = text.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
        read.map_err(|cause| failure(name, cause))?;
        let head = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&head);
        let (mut text, mut lists) = (head.chain(text), OpenLists::default());
        let mut pieces = Pieces::new(|piece: &mut [u8]| {
            let count = read_piece(&mut text, piece).map_err(|cause| failure(name, cause))?;
            see(taken.get())?;
            expect_room(lists.room_for(&piece[..count]), "reading the certificate")?;
            Ok(count)
        });
        let parsed = Self::from_json(BufReader::with_capacity(PIECE_BYTES, &mut pieces), head);
        match pieces.fault {
            Some(fault) => Err(fault),
            None => parsed.map_err(|error| within(name, error)),
        }
    }

    /// Writes the file, whole or not at all. A name that ends in `.gz` gets it gzipped.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_with(path, None)
    }

    /// As [`Certificate::write`], with a callback that sees about the share done and can stop it.
    pub fn write_with(
        &self,
        path: impl AsRef<Path>,
        mut progress: Option<ShareCallback>,
    ) -> Result<()> {
        let (total, mut written, mut fault) = (self.number_count(), 0, None);
        let outcome = write_streamed(path.as_ref(), BYTES_PER_NUMBER * total, &mut |out| {
            let mut pieces = Pieces::new(|piece: &[u8]| {
                written += piece.iter().filter(|&&byte| byte == b',').count();
                report(&mut progress, written as f64 / total as f64)?;
                Ok(out.write_all(piece))
            });
            let outcome = self.write_json(BufWriter::with_capacity(PIECE_BYTES, &mut pieces));
            fault = pieces.fault;
            outcome
        });
        fault.map_or(outcome, Err)
    }

    /// The content of its file, not gzipped.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (mut buffer, message) = (Buffer::default(), "no memory for the certificate's file");
        let written = self.write_json(&mut buffer);
        written.map_err(|_| Error::new(ErrorKind::OutOfMemory, message))?;
        Ok(buffer.0)
    }
}

fn report(progress: &mut Option<ShareCallback>, share: f64) -> Result<()> {
    match progress.as_mut().map(|see| see(share.min(1.0))) {
        Some(ControlFlow::Break(())) => Err(Error::new(
            ErrorKind::Interrupted,
            "interrupted before the end of the certificate's file",
        )),
        _ => Ok(()),
    }
}

fn read_piece(source: &mut impl Read, piece: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(piece) {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}

/// A stream whose pieces go through a function. It keeps that function's error, which the JSON
/// library would turn into one of its own.
struct Pieces<F> {
    each: F,
    fault: Option<Error>,
}

impl<F> Pieces<F> {
    fn new(each: F) -> Self {
        Self { each, fault: None }
    }

    fn fail(&mut self, fault: Error) -> io::Error {
        self.fault.get_or_insert(fault);
        io::ErrorKind::Other.into()
    }
}

impl<F: FnMut(&mut [u8]) -> Result<usize>> Read for Pieces<F> {
    fn read(&mut self, piece: &mut [u8]) -> io::Result<usize> {
        (self.each)(piece).map_err(|fault| self.fail(fault))
    }
}

impl<F: FnMut(&[u8]) -> Result<io::Result<()>>> Write for Pieces<F> {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        (self.each)(piece).map_err(|fault| self.fail(fault))??;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Follows the nesting of the text ahead of the parser, whose allocations cannot report a failure.
#[derive(Default)]
struct OpenLists {
    /// The bytes that the innermost list, object or string may hold so far, and those around it.
    inner: usize,
    outer: Vec<usize>,
    in_string: bool,
    is_escaped: bool,
}

impl OpenLists {
    /// The most memory that parsing the next piece can ask for: each list in it may double.
    fn room_for(&mut self, piece: &[u8]) -> usize {
        let mut closed = 0;
        for &byte in piece {
            if self.in_string {
                self.inner += 1;
                self.in_string = self.is_escaped || byte != b'"';
                self.is_escaped = !self.is_escaped && byte == b'\\';
                continue;
            }
            match byte {
                b',' => self.inner += size_of::<u64>(),
                b'"' => (self.in_string, self.inner) = (true, self.inner + size_of::<String>()),
                b'[' | b'{' => {
                    let element = match byte {
                        b'{' => LARGEST_RECORD,
                        _ => size_of::<[Vec<u8>; 2]>(),
                    };
                    self.outer.push(std::mem::take(&mut self.inner) + element);
                }
                b']' | b'}' => {
                    closed += std::mem::replace(&mut self.inner, self.outer.pop().unwrap_or(0));
                }
                _ => {}
            }
        }
        // A list of records is copied once more as it is converted.
        4 * (closed + self.inner + self.outer.iter().sum::<usize>())
    }
}
