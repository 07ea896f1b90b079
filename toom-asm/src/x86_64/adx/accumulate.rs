//! A product that is added to a number or taken from it, with no temporary.

use bytemuck::cast;

use super::narrow::narrow_strip;
use super::product::{CACHED_ROW, Strip, favours_registers, favours_rows};
use super::strips::{WIDTH, strip};
use super::{Adx, Word};
use crate::arch::mode::{ADD, SUB};

macro_rules! strips {
    ($kind:ident; $($width:literal)*) => { [$([$kind::<$width, ADD, true>, $kind::<$width, SUB, true>]),*] };
}

/// By width, from 2.
static STRIPS: [[Strip; 2]; WIDTH - 1] = strips!(strip; 2 3 4 5 6 7 8);

/// The same where the CPU [favours registers](favours_registers).
static NARROW_STRIPS: [[Strip; 2]; 4] = strips!(narrow_strip; 2 3 4 5);

/// `acc ±= word`, returning the carry.
#[inline(always)]
fn ripple<W: Word>(acc: &mut [W], mut word: u64, subtract: bool) -> bool {
    for acc in acc {
        let before: u64 = cast(*acc);
        let (after, carry) =
            if subtract { before.overflowing_sub(word) } else { before.overflowing_add(word) };
        (*acc, word) = (cast(after), carry.into());
        if !carry {
            break;
        }
    }
    word != 0
}

impl Adx {
    /// `acc ±= long * short`, returning the carry. `acc` is as long as both.
    #[inline(always)]
    pub(in crate::arch) fn accumulate<W: Word>(
        self,
        acc: &mut [W],
        long: &[W],
        short: &[W],
        subtract: bool,
    ) -> bool {
        match short.len() {
            2..=WIDTH if !self.prefers_rows(long.len(), short.len(), subtract) => {
                self.accumulate_strip(acc, long, short, subtract)
            }
            1 => self.accumulate_row(acc, long, short[0], subtract),
            _ => self.accumulate_parts(acc, long, short, subtract),
        }
    }

    /// Whether one wide strip and a sum are faster than two strips that accumulate.
    #[inline(always)]
    pub(in crate::arch) fn prefers_product(self, long: usize, short: usize) -> bool {
        short > WIDTH && long <= 2 * WIDTH && !favours_registers()
    }

    /// Whether a strip and rows that add, with two passes, are faster than two narrow strips that subtract. A Zen 3
    /// gains a tenth.
    #[inline(always)]
    pub(in crate::arch) fn prefers_complement(self, long: usize, short: usize) -> bool {
        (WIDTH + 1..WIDTH + 4).contains(&short) && self.rows_are_as_fast(long, 4) && favours_rows()
    }

    /// On two chains, a row that subtracts takes up to 1.5 times as long as one that adds, while a strip takes
    /// hardly longer.
    #[inline(always)]
    fn prefers_rows(self, long: usize, short: usize, subtract: bool) -> bool {
        (!subtract || short <= 2 || favours_registers()) && self.rows_are_as_fast(long, short)
    }

    #[inline(never)]
    fn accumulate_parts<W: Word>(
        self,
        acc: &mut [W],
        long: &[W],
        short: &[W],
        subtract: bool,
    ) -> bool {
        assert!(
            acc.len() == long.len() + short.len(),
            "the output is not as long as both operands"
        );
        // The sum is under twice the range of `acc`, so at most one part overflows it.
        let (mut done, mut overflows) = (0, false);
        if long.len() > CACHED_ROW {
            for (index, block) in long.chunks(CACHED_ROW).enumerate() {
                let (low, high) = acc[index * CACHED_ROW..].split_at_mut(block.len() + short.len());
                let carry = self.accumulate_parts(low, block, short, subtract);
                overflows |= ripple(high, carry.into(), subtract);
            }
            return overflows;
        }
        while done < short.len() {
            let left = short.len() - done;
            if left == 1 || self.prefers_rows(long.len(), left, subtract) {
                overflows |= self.accumulate_row(&mut acc[done..], long, short[done], subtract);
                done += 1;
                continue;
            }
            // Two strips share what is left, where the second would be narrow and rows are no better.
            let shares = (WIDTH + 1..2 * WIDTH).contains(&left)
                && !self.prefers_rows(long.len(), left / 2, subtract);
            let width = if shares { left / 2 } else { left.min(WIDTH) };
            let (low, high) = acc[done..].split_at_mut(long.len() + width);
            let carry = self.accumulate_strip(low, long, &short[done..][..width], subtract);
            overflows |= ripple(high, carry.into(), subtract);
            done += width;
        }
        overflows
    }

    #[inline(always)]
    pub(super) fn accumulate_row<W: Word>(
        self,
        acc: &mut [W],
        long: &[W],
        factor: W,
        subtract: bool,
    ) -> bool {
        let (low, high) = acc.split_at_mut(long.len());
        let carry = match subtract {
            true => self.row::<W, SUB>(low, long, cast(factor)),
            false => self.row::<W, ADD>(low, long, cast(factor)),
        };
        ripple(high, carry, subtract)
    }

    #[inline(always)]
    fn accumulate_strip<W: Word>(
        self,
        acc: &mut [W],
        long: &[W],
        short: &[W],
        subtract: bool,
    ) -> bool {
        assert!(
            acc.len() == long.len() + short.len() && !long.is_empty(),
            "the output is not as long as both operands"
        );
        let narrow = NARROW_STRIPS.get(short.len() - 2).filter(|_| favours_registers());
        let strip = narrow.unwrap_or(&STRIPS[short.len() - 2])[usize::from(subtract)];
        let (acc, factors) = (acc.as_mut_ptr().cast(), short.as_ptr().cast());
        // SAFETY: `self` proves the instructions. The strip is as wide as `short`, `long` is not empty,
        // and `acc` is as long as both.
        unsafe { strip(acc, factors, long.as_ptr().cast(), long.len()) != 0 }
    }
}
