//! What writing a file needs from a Unix system.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use nix::fcntl::{AT_FDCWD, AtFlags};
use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use xattr::FileExt;

/// Standard output or error, if that is this file. Opened anew, it would not share their position.
pub fn standard_stream(target: &Metadata) -> Option<File> {
    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_target = |found: Metadata| (found.dev(), found.ino()) == (target.dev(), target.ino());
    streams.into_iter().flatten().map(File::from).find(|file| file.metadata().is_ok_and(is_target))
}

/// A write past `ulimit -f` then fails, and does not end the process.
pub fn report_size_limit_as_error() {
    let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
}

/// Has signals wait until `work` has finished or cleaned up. No other thread may be running.
pub fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    let _ = before.and_then(|mask| mask.thread_set_mask());
    result
}

fn writable(is_private: bool) -> OpenOptions {
    OpenOptions::new().write(true).mode(if is_private { 0o600 } else { 0o666 }).clone()
}

pub fn create(path: &Path, is_private: bool) -> io::Result<File> {
    writable(is_private).create_new(true).open(path)
}

/// A file that not even SIGKILL leaves behind, if it can be [linked](link) later.
pub fn create_unnamed(folder: &Path, is_private: bool) -> Option<File> {
    #[cfg(target_os = "linux")]
    let flags = Some(libc::O_TMPFILE);
    #[cfg(not(target_os = "linux"))]
    let flags = None;
    let file = writable(is_private).custom_flags(flags?).open(folder).ok()?;
    descriptor_path(&file).exists().then_some(file)
}

pub fn link(file: &File, name: &Path) -> io::Result<()> {
    Ok(nix::unistd::linkat(
        AT_FDCWD,
        &descriptor_path(file),
        AT_FDCWD,
        name,
        AtFlags::AT_SYMLINK_FOLLOW,
    )?)
}

fn descriptor_path(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// Gives `copy` the owner, group, extended attributes and permissions of `original`. Fails if anything
/// would be lost, as other hard links would.
pub fn make_alike(copy: &File, original: &File) -> io::Result<()> {
    let metadata = original.metadata()?;
    // Only Linux keeps an ACL among the extended attributes.
    if metadata.nlink() > 1 || !cfg!(target_os = "linux") {
        return Err(ErrorKind::Unsupported.into());
    }
    fchown(copy, Some(metadata.uid()), Some(metadata.gid()))?;
    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Vec::from_iter),
    };
    // The copy may have inherited an ACL from the folder.
    for name in [names(copy)?, names(original)?].concat() {
        match original.get_xattr(&name)? {
            value if value == copy.get_xattr(&name)? => {}
            Some(value) => copy.set_xattr(&name, &value)?,
            None => copy.remove_xattr(&name)?,
        }
    }
    copy.set_permissions(metadata.permissions())
}
