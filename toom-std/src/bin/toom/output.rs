//! Where the result goes.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Result, progress};

pub struct Output {
    name: String,
    kind: Kind,
}

enum Kind {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// A regular file, which a complete copy replaces in one step.
    Replace(PathBuf),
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
        let outcome = match self.kind {
            Kind::Stdout => write_all(&mut io::stdout().lock(), parts),
            Kind::Stream(mut stream) => write_all(&mut stream, parts),
            Kind::Replace(path) => replace(&path, parts),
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
    // These name a stream that is already open, even where it leads to a regular file.
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
        .iter()
        .any(|name| path.starts_with(name));
    let target = match OpenOptions::new().append(true).open(path) {
        Ok(file) if is_descriptor || !file.metadata()?.is_file() => return Ok(Kind::Stream(file)),
        // A link stays a link: the file that it names is replaced.
        Ok(_) => fs::canonicalize(path)?,
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
            return Err(ErrorKind::IsADirectory.into());
        }
        Err(_) => match fs::read_link(path) {
            Ok(dangling) => return open(&path.with_file_name(dangling)),
            Err(_) => std::path::absolute(path)?,
        },
    };
    drop(temporary_beside(&target)?);
    Ok(Kind::Replace(target))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // Made by hand, so that it gets the permissions of any new file.
    let create = |name: &Path| File::create_new(name);
    tempfile::Builder::new().prefix(".toom-").make_in(path.parent().unwrap_or(path), create)
}

fn replace(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    let mut copy = temporary_beside(path)?;
    if let Ok(existing) = fs::metadata(path) {
        copy.as_file().set_permissions(existing.permissions())?;
    }
    write_all(copy.as_file_mut(), parts)?;
    // Some file systems report a full disk only here.
    copy.as_file().sync_all()?;
    copy.persist(path)?;
    Ok(())
}

fn write_all(sink: &mut impl Write, parts: &[&[u8]]) -> io::Result<()> {
    parts.iter().try_for_each(|part| sink.write_all(part))?;
    sink.flush()
}
