//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::error::{Error, ErrorKind, Result};
use crate::message::printable;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// The bytes that are gathered for each write.
const BUFFER_BYTES: usize = 1 << 15;

/// From this size on gzip works at its fastest level, which packs a little less.
const LARGE_FILE_BYTES: usize = 10_000_000;

/// Writes the content of a file.
type Content<'a> = &'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

enum Destination {
    StandardOutput,
    /// A device, a pipe or an open descriptor: it cannot be replaced, only written to.
    Stream,
    /// A regular file, which need not exist yet, with links to it resolved.
    File(PathBuf),
}

/// Fails if a partition, an edge list or a certificate could not be written to `path`, as on a
/// disk that is full. It leaves the path as it is, so call it before a long solve.
pub fn check_writable(path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    let probe = || match destination(path)? {
        Destination::File(target) => {
            // A full disk still takes an empty file.
            let (mut file, draft) = create_beside(&target)?;
            let written = file.write_all(b"\n").and_then(|()| file.sync_all());
            drop(file);
            fs::remove_file(draft).and(written)
        }
        Destination::Stream if is_windows_device(path) => Ok(()),
        // Opening a pipe would wait for its reader, and closing it would end the reader's input.
        Destination::Stream if fs::metadata(path)?.permissions().readonly() => {
            Err(io::ErrorKind::PermissionDenied.into())
        }
        _ => Ok(()),
    };
    probe().map_err(|cause| failure(path, &cause))
}

/// As [`check_writable`], for a file that is written again and again, which a stream cannot be.
pub(crate) fn check_replaceable(path: &Path) -> Result<()> {
    match destination(path) {
        Ok(Destination::StandardOutput | Destination::Stream) => {
            let cause = "a checkpoint replaces a file, and this is a stream; name a file";
            Err(failure(path, &io::Error::other(cause)))
        }
        _ => check_writable(path),
    }
}

/// Writes a text with [`write_streamed`].
pub(crate) fn write_text(path: &Path, text: &str) -> Result<()> {
    write_streamed(path, text.len(), &mut |out| out.write_all(text.as_bytes()))
}

/// Writes content of about `size` bytes as it is produced, and then replaces the file in one step.
/// A link keeps pointing at it. A name that ends in `.gz` gets it packed, and `-` is standard output.
pub(crate) fn write_streamed(path: &Path, size: usize, content: Content) -> Result<()> {
    let is_packed = (path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    let level = match size < LARGE_FILE_BYTES {
        true => Compression::default(),
        false => Compression::fast(),
    };
    let content = &mut |out: &mut dyn Write| {
        if !is_packed {
            return content(out);
        }
        let mut encoder = GzEncoder::new(out, level);
        content(&mut encoder)?;
        encoder.finish().map(drop)
    };
    let mut write = || match destination(path)? {
        Destination::StandardOutput => match send(io::stdout().lock(), content) {
            // A reader that has closed the pipe, as `head` does, has all that it wants.
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome,
        },
        Destination::Stream => send(OpenOptions::new().append(true).open(path)?, content),
        Destination::File(target) => replace(&target, content),
    };
    write().map_err(|cause| failure(path, &cause))
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    let message = format!("cannot write {}: {cause}", path.display());
    match cause.kind() {
        io::ErrorKind::OutOfMemory => Error::new(ErrorKind::OutOfMemory, message),
        _ => Error::new(ErrorKind::Io, message),
    }
}

/// Bytes in memory, where a failed allocation is an error.
#[derive(Default)]
pub(crate) struct Buffer(pub Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn destination(path: &Path) -> io::Result<Destination> {
    if is_windows_device(path) {
        return Ok(Destination::Stream);
    }
    let mut target = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        if ["-", "/dev/stdout", "/dev/fd/1"]
            .map(Path::new)
            .contains(&&*target)
        {
            return Ok(Destination::StandardOutput);
        }
        // These lead to whatever the shell redirected to, which must not be replaced.
        if target.starts_with("/dev/fd") || target.starts_with("/proc/self/fd") {
            return Ok(Destination::Stream);
        }
        let ends_in_separator = target.to_string_lossy().ends_with(std::path::is_separator);
        match fs::symlink_metadata(&target) {
            Ok(found) if found.is_symlink() => {
                target = target.with_file_name(fs::read_link(&target)?)
            }
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Destination::Stream),
            Ok(_) => {
                // A rename would get round the file's write protection.
                OpenOptions::new().append(true).open(&target)?;
                return Ok(Destination::File(target));
            }
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
            Err(cause) if ends_in_separator || target.file_name().is_none() => return Err(cause),
            Err(_) => return Ok(Destination::File(target)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Such as `NUL` or `\\.\pipe\name`. Windows gives no metadata for them, so only the name tells.
fn is_windows_device(path: &Path) -> bool {
    let absolute = std::path::absolute(path).unwrap_or_default();
    let Some(Component::Prefix(prefix)) = absolute.components().next() else {
        return false;
    };
    // `\\.\C:\name` is an ordinary file.
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

fn send(stream: impl Write + IsTerminal, content: Content) -> io::Result<()> {
    let is_terminal = stream.is_terminal();
    let mut stream = BufWriter::with_capacity(BUFFER_BYTES, stream);
    if is_terminal {
        let mut bytes = Buffer::default();
        content(&mut bytes)?;
        for line in String::from_utf8_lossy(&bytes.0).lines() {
            let cells: Vec<_> = line.split('\t').map(printable).collect();
            writeln!(stream, "{}", cells.join("\t"))?;
        }
    } else {
        content(&mut stream)?;
    }
    stream.flush()
}

fn replace(target: &Path, content: Content) -> io::Result<()> {
    let (mut file, draft) = create_beside(target)?;
    let mut finish = || {
        if let Ok(old) = fs::metadata(target) {
            // Some file systems have no permissions to set.
            file.set_permissions(old.permissions()).ok();
        }
        content(&mut file)?;
        file.sync_all()?;
        fs::rename(&draft, target)
    };
    finish().inspect_err(|_| drop(fs::remove_file(&draft)))
}

fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    loop {
        let serial = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = target.with_file_name(format!(".modsdp-{}-{serial}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|file| (file, draft)),
        }
    }
}
