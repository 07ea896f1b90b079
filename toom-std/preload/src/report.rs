//! The line that `TOOM_REPORT` asks for.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use toom_std::Native;

use crate::functions::{ALL, Function};
use crate::{loader, settings};

static CALLS_TAKEN: [AtomicUsize; ALL.len()] = [const { AtomicUsize::new(0) }; ALL.len()];

#[inline(always)]
pub fn count(function: Function) {
    if settings::get().report {
        CALLS_TAKEN[function as usize].fetch_add(1, Relaxed);
    }
}

pub struct Report;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !loader::has_been_called() {
            return f.write_str("loaded, but no call reached it: took over 0 calls");
        }
        let counts = ALL.map(|function| (function, CALLS_TAKEN[function as usize].load(Relaxed)));
        let (kernels, threads) = (Native::detect(), settings::get().threads);
        let total: usize = counts.iter().map(|(_, count)| count).sum();
        let versions = loader::Versions;
        write!(
            f,
            "active (GMP {versions}, {kernels:?}, threads {threads}): took over {total} calls"
        )?;
        let mut taken = counts.into_iter().filter(|&(_, count)| count > 0);
        taken.try_for_each(|(function, count)| write!(f, ", {} {count}", function.name()))
    }
}
