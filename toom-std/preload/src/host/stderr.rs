//! Lines on standard error, for as long as that is the file that it was at load.
//!
//! A copy of the descriptor would not do: it would keep a daemon's parent waiting for the end of a pipe.

use std::fmt;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::mem::{ManuallyDrop, zeroed};
use std::os::fd::FromRawFd;
use std::os::unix::fs::MetadataExt;
use std::ptr::null_mut;
use std::time::SystemTime;

use toom_std::backend::{Cached, HeldSignals, NoCancellation};

/// A device, an inode, and its time of birth, since the number of a deleted one is soon used again.
type Identity = (u64, u64, Option<SystemTime>);

static AT_LOAD: Cached<Option<Identity>> = Cached::new();

fn file() -> ManuallyDrop<File> {
    // SAFETY: the descriptor is never closed through this, and a call fails if it is not open.
    ManuallyDrop::new(unsafe { File::from_raw_fd(libc::STDERR_FILENO) })
}

fn identity() -> Option<Identity> {
    file().metadata().ok().map(|file| (file.dev(), file.ino(), file.created().ok()))
}

pub fn remember() {
    AT_LOAD.offer(identity());
}

/// Writes one line, cut to fit. Unlike `eprintln!` it takes no lock, which a `fork` could leave held.
pub fn say(message: fmt::Arguments<'_>) {
    let (_writing, _held) = (NoCancellation::begin(), HeldSignals::all());
    if identity().is_none_or(|now| AT_LOAD.get().is_some_and(|&then| then != Some(now))) {
        return;
    }
    let mut line = [b'\n'; 500];
    let mut room = &mut line[..499];
    let _ = write!(room, "toom: {message}");
    let len = 500 - room.len();
    match file().write(&line[..len]).map_err(|error| error.kind()) {
        Err(ErrorKind::BrokenPipe) => discard(libc::SIGPIPE),
        Err(ErrorKind::FileTooLarge) => discard(libc::SIGXFSZ),
        _ => {}
    }
}

/// Takes back the signal that a failed write has raised, which would end the host.
fn discard(signal: i32) {
    // SAFETY: all zeros are an empty set and no time, and the calls write only to the set.
    unsafe {
        let mut set = zeroed();
        libc::sigaddset(&mut set, signal);
        libc::sigtimedwait(&set, null_mut(), &zeroed());
    }
}
