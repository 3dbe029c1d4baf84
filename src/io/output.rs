//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::error::{Error, ErrorKind, Result};
use crate::message::printable;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

enum Destination {
    StandardOutput,
    /// A device, a pipe or an open descriptor: it cannot be replaced, only written to.
    Stream,
    /// A regular file, which need not exist yet, with links to it resolved.
    File(PathBuf),
}

/// Fails if a partition, an edge list or a certificate could not be written to `path`.
/// It leaves the path as it is, so call it before a long solve.
pub fn check_writable(path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    let probe = || match destination(path)? {
        Destination::File(target) => fs::remove_file(create_beside(&target)?.1),
        // Opening a pipe would wait for its reader, and closing it would end the reader's input.
        Destination::Stream if fs::metadata(path)?.permissions().readonly() => {
            Err(io::ErrorKind::PermissionDenied.into())
        }
        _ => Ok(()),
    };
    probe().map_err(|cause| failure(path, &cause))
}

/// Replaces the file in one step. A link keeps pointing at it. `-` is standard output.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || match destination(path)? {
        Destination::StandardOutput => match send(io::stdout().lock(), bytes) {
            // A reader that has closed the pipe, as `head` does, has all that it wants.
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome,
        },
        Destination::Stream => send(OpenOptions::new().append(true).open(path)?, bytes),
        Destination::File(target) => replace(&target, bytes),
    };
    write().map_err(|cause| failure(path, &cause))
}

/// As [`write_atomically`], and packed if the name ends in `.gz`.
pub(crate) fn write_text(path: &Path, text: &str) -> Result<()> {
    if !path
        .extension()
        .is_some_and(|e| e.eq_ignore_ascii_case("gz"))
    {
        return write_atomically(path, text.as_bytes());
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    let packed = encoder
        .write_all(text.as_bytes())
        .and_then(|()| encoder.finish());
    write_atomically(path, &packed.map_err(|cause| failure(path, &cause))?)
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    let message = format!("cannot write {}: {cause}", path.display());
    Error::new(ErrorKind::Io, message)
}

fn destination(path: &Path) -> io::Result<Destination> {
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

fn send(mut stream: impl Write + IsTerminal, bytes: &[u8]) -> io::Result<()> {
    if stream.is_terminal() {
        for line in String::from_utf8_lossy(bytes).lines() {
            let cells: Vec<_> = line.split('\t').map(printable).collect();
            writeln!(stream, "{}", cells.join("\t"))?;
        }
    } else {
        stream.write_all(bytes)?;
    }
    stream.flush()
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let (mut file, draft) = create_beside(target)?;
    let mut finish = || {
        if let Ok(old) = fs::metadata(target) {
            // Some file systems have no permissions to set.
            file.set_permissions(old.permissions()).ok();
        }
        file.write_all(bytes)?;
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
