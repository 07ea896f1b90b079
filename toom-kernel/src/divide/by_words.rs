//! Long division of 32-bit limbs on a 64-bit machine, a word of the quotient at a time.

use super::words::TwoLimbs;
use super::{divide_if_plain, short};
use crate::arithmetic::Ops;
use crate::limbs::arith::{clear, expect_none, sub_limb};
use crate::limbs::words::{narrow, widen, word};
use crate::{Kernels, Limb};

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

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// [`schoolbook`](Self::schoolbook) for an even quotient and a divisor of at least four limbs, where the top
    /// of the window is below that.
    pub(super) fn schoolbook_by_words(&self, quotient: &mut [L], window: &mut [L], divisor: &[L]) {
        let (lower, upper) = divisor.split_at(divisor.len() - 4);
        let words = |limbs: &[L]| [word(&limbs[..2]), word(&limbs[2..4])];
        let [second, first] = words(upper);
        let top = TwoLimbs::new(second, first);
        // The top two words of the remainder stay in registers.
        let mut high = words(&window[quotient.len() + lower.len()..]);
        for (index, pair) in quotient.as_chunks_mut::<2>().0.iter_mut().enumerate().rev() {
            let row = &mut window[2 * index..][..divisor.len() + 2];
            if high == top.divisor {
                narrow(&mut row[lower.len() + 2..], &high);
                *pair = [L::max_value(); 2];
                expect_none(self.kernels.accumulate_basecase(row, divisor, pair, true));
                high = words(&row[lower.len()..]);
                continue;
            }
            let estimate;
            (estimate, high) = top.step([word(&row[lower.len()..][..2]), high[0], high[1]]);
            narrow(pair, &[estimate]);
            // The product with the lower limbs borrows a word, from the second of those.
            narrow(&mut row[lower.len()..][..2], &[high[0]]);
            let borrow =
                self.kernels.accumulate_basecase(&mut row[..lower.len() + 2], lower, pair, true);
            let (first, negative) = high[1].overflowing_sub(borrow.into());
            high = [word(&row[lower.len()..][..2]), first];
            if negative {
                sub_limb(pair, L::ONE);
                narrow(&mut row[lower.len()..divisor.len()], &high);
                let _ = self.kernels.add_assign(&mut row[..divisor.len()], divisor);
                high = words(&row[lower.len()..]);
            }
        }
        narrow(&mut window[lower.len()..divisor.len()], &high);
    }
}
