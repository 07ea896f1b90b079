//! Unwind tables for naked functions, by which profilers and debuggers find their callers.

/// The lines as they are where the object format takes DWARF's directives, and nothing elsewhere.
#[cfg(not(any(windows, target_os = "uefi", target_os = "cygwin")))]
macro_rules! cfi {
    ($($line:literal),*) => { concat!($($line, "\n"),*) };
}

#[cfg(any(windows, target_os = "uefi", target_os = "cygwin"))]
macro_rules! cfi {
    ($($line:literal),*) => {
        ""
    };
}

pub(crate) use cfi;
