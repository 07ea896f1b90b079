//! The environment variables.

use std::ffi::CStr;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::host::stderr::say;

#[derive(Clone, Copy)]
pub struct Settings {
    pub threads: usize,
    /// The size from which every function is taken over, in place of its own.
    pub min_limbs: Option<usize>,
    pub report: bool,
}

/// The settings, which are read once. One word holds them, so that no lock is needed.
#[inline]
pub fn get() -> Settings {
    static PACKED: AtomicU64 = AtomicU64::new(0);

    let mut packed = PACKED.load(Relaxed);
    if packed == 0 {
        packed = read();
        PACKED.store(packed, Relaxed);
    }
    let min_limbs = Some((packed >> 32) as usize).filter(|&limbs| limbs > 0);
    Settings { threads: usize::from(packed as u16), min_limbs, report: packed >> 16 & 1 == 1 }
}

#[cold]
fn read() -> u64 {
    let threads = number(c"TOOM_THREADS", 1..=1024).unwrap_or(1);
    let report = number(c"TOOM_REPORT", 0..=1).unwrap_or(0);
    threads | report << 16 | number(c"TOOM_MIN_LIMBS", 1..=1_000_000_000).unwrap_or(0) << 32
}

/// A value that makes no sense is reported and ignored.
fn number(name: &CStr, range: RangeInclusive<u64>) -> Option<u64> {
    // SAFETY: the name is a C string, and so is the result unless it is null.
    let value = unsafe { libc::getenv(name.as_ptr()).as_ref().map(|first| CStr::from_ptr(first)) };
    let value = value.filter(|value| !value.is_empty())?;
    let number = value.to_str().ok().and_then(|text| text.trim().parse().ok());
    let number = number.filter(|number| range.contains(number));
    if number.is_none() {
        let (name, first, last) = (name.to_string_lossy(), range.start(), range.end());
        say(format_args!(
            "{name} must be a whole number from {first} to {last}, so {value:?} is ignored"
        ));
    }
    number
}
