//! The functions of `unix.rs` for other systems, where an existing file is always written in place.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

pub fn standard_stream(_: &Metadata) -> Option<File> {
    None
}

pub fn report_size_limit_as_error() {}

pub fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn create(path: &Path, _: bool) -> io::Result<File> {
    File::create_new(path)
}

pub fn create_unnamed(_: &Path, _: bool) -> Option<File> {
    None
}

pub fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

pub fn make_alike(_: &File, _: &File) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
