//! Where the result goes.

mod file;
#[cfg(not(unix))]
mod other;
#[cfg(unix)]
mod unix;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use file::Target;
#[cfg(not(unix))]
use other as system;
#[cfg(unix)]
use unix as system;

use crate::{Result, progress};

pub struct Output {
    name: String,
    kind: Kind,
}

enum Kind {
    Stdout,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(File),
    File(Target),
}

impl Output {
    /// Fails now if it can, so that a long computation is not lost.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self { name: "standard output".into(), kind: Kind::Stdout });
        };
        let name = path.display().to_string();
        let kind = open(path).map_err(|error| format!("cannot write {name}: {error}"))?;
        Ok(Self { name, kind })
    }

    pub fn write(self, parts: &[&[u8]]) -> Result<()> {
        progress::clear();
        system::report_size_limit_as_error();
        let outcome = match self.kind {
            Kind::Stdout => write_all(&mut io::stdout().lock(), parts),
            Kind::Stream(mut stream) => write_all(&mut stream, parts),
            Kind::File(target) => system::without_signals(|| target.write(parts)),
        };
        match outcome {
            // A reader that has seen enough is no error.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(format!("cannot write {}: {error}", self.name))
            }
            _ => Ok(()),
        }
    }
}

fn open(path: &Path) -> io::Result<Kind> {
    let append = || OpenOptions::new().append(true).open(path).map(Kind::Stream);
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
            return Err(ErrorKind::IsADirectory.into());
        }
        Err(_) => None,
    };
    match (existing, follow_links(path)?) {
        (Some(metadata), None) => {
            system::standard_stream(&metadata).map_or_else(append, |file| Ok(Kind::Stream(file)))
        }
        (None, None) => append(),
        (Some(metadata), _) if !metadata.is_file() => append(),
        (Some(_), Some(target)) => Target::existing(target).map(Kind::File),
        (None, Some(target)) => Target::new(target).map(Kind::File),
    }
}

/// The name that `path` leads to, so that a link stays a link. `None` if it leads to a descriptor that
/// is already open, even one of a regular file.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    // The system has refused a loop of links already.
    loop {
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        let lists_descriptors = |folder: &Path| {
            folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
        };
        match (folder, fs::read_link(&path)) {
            (Some(folder), _) if lists_descriptors(&folder) => return Ok(None),
            (Some(folder), Ok(next)) => path = folder.join(next),
            _ => return Ok(Some(path)),
        }
    }
}

fn write_all(sink: &mut impl Write, parts: &[&[u8]]) -> io::Result<()> {
    parts.iter().try_for_each(|part| sink.write_all(part))?;
    sink.flush()
}
