//! Answers about lengths: `usize::MAX` wherever the call would be refused.

use std::panic::{AssertUnwindSafe, catch_unwind};

use toom_std::Limb;
use toom_std::backend::{Operations, on_threads};

use crate::buffers::can_exist;

/// The length of `T`s that `answer` gives, if the arguments are accepted and such a buffer can exist.
pub(crate) fn length_of<T>(is_accepted: bool, answer: impl FnOnce() -> usize) -> usize {
    let len = is_accepted.then(|| catch_unwind(AssertUnwindSafe(answer)).ok()).flatten();
    len.filter(|&len| can_exist::<T>(len)).unwrap_or(usize::MAX)
}

/// The same for the scratch of an operation on up to `threads` threads.
pub(crate) fn scratch_len<L: Limb>(
    is_accepted: bool,
    threads: usize,
    answer: impl FnOnce(&Operations<L>) -> usize,
) -> usize {
    length_of::<L>(is_accepted, || answer(&on_threads(threads)))
}
