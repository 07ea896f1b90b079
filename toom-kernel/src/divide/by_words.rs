//! Division of 32-bit limbs by a few on a 64-bit machine, on copies in words.

use super::{divide_if_plain, short};
use crate::Limb;
use crate::limbs::arith::clear;
use crate::limbs::words::{narrow, widen};

/// The longest divisor of [`divide_short`].
pub(super) const MAX_SHORT_LEN: usize = 2 * short::MAX_LEN;

/// [`divide_if_plain`] on copies, a block of the dividend at a time. The divisor is not the longer.
#[inline(never)]
pub(super) fn divide_short<L: Limb>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) {
    const BLOCK: usize = 24;

    let mut buffers = ([0; short::MAX_LEN], [0; short::MAX_LEN]);
    let (mut window, mut part) = ([0; BLOCK + short::MAX_LEN], [0; BLOCK + 1]);
    let wide = &*widen(&mut buffers.0, divisor);
    let rest = &mut buffers.1[..wide.len()];
    let (quotient, above) = quotient.split_at_mut(a.len() + 1 - divisor.len());

    // The first block takes as many more words as the later ones have of the remainder.
    let mut start = a.len().div_ceil(2).saturating_sub(BLOCK + wide.len()).next_multiple_of(BLOCK);
    let mut len = widen(&mut window, &a[2 * start..]).len();
    let mut end = quotient.len();
    loop {
        divide_if_plain(&mut part[..=len - wide.len()], rest, &window[..len], wide);
        narrow(&mut quotient[2 * start..end], &part);
        if start == 0 {
            break;
        }
        (end, start, len) = (2 * start, start - BLOCK, BLOCK + wide.len());
        widen(&mut window, &a[2 * start..end]);
        window[BLOCK..len].copy_from_slice(rest);
    }
    narrow(&mut remainder[..divisor.len()], rest);
    clear(&mut remainder[divisor.len()..]);
    clear(above);
}
