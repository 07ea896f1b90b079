//! Results that go to memory outside the cache. A load cannot be served from a masked store, and so waits until
//! the lines of every store before it have come, one after another.

use crate::Limb;

const LINE: usize = 64;

/// With a longer dividend, the wait is a negligible part of the time.
const MAX_LEN: usize = 200;

/// Asks for the lines of a short division's results, before they are made. A host that takes its numbers from a
/// stack, as PARI does, puts the next product and its results below the quotient, so those come too.
#[inline(always)]
pub fn fetch_results(quotient: *const Limb, remainder: *const Limb, [a_len, len]: [usize; 2]) {
    if len <= a_len && a_len <= MAX_LEN {
        fetch(remainder, len);
        fetch(quotient.wrapping_sub(2 * a_len), 3 * a_len + 1 - len);
    }
}

#[inline(always)]
fn fetch(start: *const Limb, len: usize) {
    for at in (0..len * size_of::<Limb>() + LINE - 1).step_by(LINE) {
        fetch_line(start.wrapping_byte_add(at));
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn fetch_line(address: *const Limb) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    // SAFETY: every x86_64 CPU has the instruction, which faults at no address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) };
}

#[cfg(not(target_arch = "x86_64"))]
fn fetch_line(_: *const Limb) {}
