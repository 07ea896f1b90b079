//! A regular file, which changes only once the whole result can be written.

use std::fs::{File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::{system, write_all};

pub struct Target {
    path: PathBuf,
    existing: bool,
}

impl Target {
    /// Checks that a file can be made at `path`.
    pub fn new(path: PathBuf) -> io::Result<Self> {
        system::without_signals(|| Draft::beside(&path, false).map(drop))?;
        Ok(Self { path, existing: false })
    }

    /// Checks that the file can be written. Its folder need not be.
    pub fn existing(path: PathBuf) -> io::Result<Self> {
        OpenOptions::new().write(true).open(&path)?;
        Ok(Self { path, existing: true })
    }

    /// Replaces the file in one step, unless something of it would be lost by that.
    pub fn write(self, parts: &[&[u8]]) -> io::Result<()> {
        let old = self.existing.then(|| OpenOptions::new().write(true).open(&self.path).ok());
        let Some(old) = old.flatten() else {
            return Draft::beside(&self.path, false)?.filled(parts)?.publish(&self.path);
        };
        let draft = Draft::beside(&self.path, true).ok();
        if let Some(draft) = draft.filter(|draft| system::make_alike(&draft.file, &old).is_ok()) {
            let draft = draft.filled(parts)?;
            // Writing clears the set-user-ID bit.
            draft.file.set_permissions(old.metadata()?.permissions())?;
            if draft.publish(&self.path).is_ok() {
                return Ok(());
            }
        }
        overwrite(old, parts)
    }
}

/// A file that vanishes unless it is published. Where the system allows, it has no name until then.
struct Draft {
    file: File,
    name: Option<TempPath>,
}

impl Draft {
    /// One that is not private has the permissions of any new file.
    fn beside(path: &Path, is_private: bool) -> io::Result<Self> {
        if let Some(file) = system::create_unnamed(folder_of(path), is_private) {
            return Ok(Self { file, name: None });
        }
        let (file, name) = under_new_name(path, |name| system::create(name, is_private))?;
        Ok(Self { file, name: Some(name) })
    }

    fn filled(mut self, parts: &[&[u8]]) -> io::Result<Self> {
        write_all(&mut self.file, parts)?;
        // Some file systems report a full disk only here.
        self.file.sync_all()?;
        Ok(self)
    }

    fn publish(self, path: &Path) -> io::Result<()> {
        let name = match self.name {
            Some(name) => name,
            None => under_new_name(path, |name| system::link(&self.file, name))?.1,
        };
        Ok(name.persist(path)?)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn under_new_name<T>(
    beside: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let folder = folder_of(beside);
    let made = Builder::new().prefix(".toom-").make_in(folder, create).map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("no file can be made in the folder {}: {error}", folder.display()),
        )
    })?;
    Ok(made.into_parts())
}

/// Writes in place, the end first. A full disk or a limit on size stops that part, which is undone.
fn overwrite(mut file: File, parts: &[&[u8]]) -> io::Result<()> {
    let (old_len, len) =
        (file.metadata()?.len(), parts.iter().map(|part| part.len() as u64).sum::<u64>());
    let mut write = |range: std::ops::Range<u64>| {
        file.seek(SeekFrom::Start(range.start))?;
        let mut start = 0;
        for part in parts {
            let within = |at: u64| at.saturating_sub(start).min(part.len() as u64) as usize;
            file.write_all(&part[within(range.start)..within(range.end)])?;
            start += part.len() as u64;
        }
        Ok(())
    };
    let end = old_len.min(len.saturating_sub(1));
    if let Err(error) = write(end..len) {
        let _ = file.set_len(old_len);
        return Err(error);
    }
    write(0..end)?;
    file.set_len(len)?;
    file.sync_all()
}
