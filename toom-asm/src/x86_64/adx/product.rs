//! The base-case product. An operand of up to 16 words is unrolled whole, a few factors go by rows, and more are cut
//! into strips.

use bytemuck::cast;

use super::narrow::narrow_strip;
use super::rows::{one_row, rows};
use super::strips::{WIDTH, short_strip, strip, wide_strip};
use super::{Adx, Word};
use crate::arch::mode::{ADD, SET};
use crate::cpuid::{is_zen_1_or_2, is_zen_5_or_later};

/// From this length, strips in registers are faster than a wide one.
const LONG_ROW: usize = 33;

/// From this length for each factor, rows are faster than a strip.
const NARROW_ROW: usize = 16;

/// The most factors for which rows are faster than a strip, at any length.
const MAX_ROWS: usize = 5;

/// The longest row that the next one still finds in the L1 cache.
pub(super) const CACHED_ROW: usize = 1024;

/// The widest strip.
const WIDE: usize = 2 * WIDTH;

pub(super) type Strip = unsafe extern "sysv64" fn(*mut u64, *const u64, *const u64, usize) -> u8;

macro_rules! strips {
    ($($short:literal)*; $($plain:literal)*; $($wide:literal)*) => {
        [$(short_strip::<$short>,)* $(strip::<$plain, SET, false>,)* $(wide_strip::<$wide>),*]
    };
}

/// By width, from 2.
static STRIPS: [Strip; WIDE - 1] = strips!(2 3 4; 5 6 7 8; 9 10 11 12 13 14 15 16);

/// The same where the CPU [favours registers](favours_registers).
static NARROW_STRIPS: [Strip; 4] = [
    narrow_strip::<2, SET, false>,
    narrow_strip::<3, SET, false>,
    narrow_strip::<4, SET, false>,
    narrow_strip::<5, SET, false>,
];

/// Whether strips in registers beat those in memory, and all but the narrowest rows, at any length.
#[inline(always)]
pub(super) fn favours_registers() -> bool {
    is_zen_1_or_2()
}

/// Whether rows that add are as fast as the widest strips, as on a Zen 3.
#[inline(always)]
pub(super) fn favours_rows() -> bool {
    !favours_registers() && !is_zen_5_or_later()
}

/// Whether the rows of a product of these lengths are too long for each to find the previous one's words in the
/// cache.
#[inline(always)]
fn leaves_cache(long: usize, short: usize) -> bool {
    long > CACHED_ROW && (2..=MAX_ROWS).contains(&short)
}

impl Adx {
    /// Whether a product of these lengths is no faster than its rows.
    #[inline(always)]
    pub(super) fn rows_are_as_fast(self, long: usize, short: usize) -> bool {
        long >= NARROW_ROW * short && short <= if favours_registers() { 3 } else { MAX_ROWS }
    }

    /// Whether a triangle of this side is faster by rows than in halves.
    #[inline(always)]
    pub(in crate::arch) fn prefers_long_rows(self, side: usize) -> bool {
        side > NARROW_ROW && favours_rows()
    }

    /// Multiplies by one word, or operands that each fit the registers, and returns whether it did. No other family
    /// is faster on these.
    #[inline(always)]
    pub(in crate::arch) fn multiply_if_plain<W: Word>(
        self,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> bool {
        assert!(
            out.len() == long.len() + short.len(),
            "the output is not as long as both operands"
        );
        if short.len() == 1 && !long.is_empty() {
            // SAFETY: `self` proves the instructions, and the lengths are checked.
            unsafe {
                one_row(
                    out.as_mut_ptr().cast(),
                    short.as_ptr().cast(),
                    long.as_ptr().cast(),
                    long.len(),
                )
            };
            return true;
        }
        // The longer operand is the one to unroll, as that leaves the fewest rows.
        !short.is_empty() && self.run_strip(&STRIPS[..WIDTH - 1], out, long, short)
    }

    /// Multiplies if that takes one call of assembly, and returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn multiply_at_once<W: Word>(
        self,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> bool {
        assert!(
            out.len() == long.len() + short.len(),
            "the output is not as long as both operands"
        );
        if short.is_empty() || long.is_empty() || leaves_cache(long.len(), short.len()) {
            false
        } else if favours_registers() {
            self.multiply_if_one_strip(out, long, short)
        } else if long.len() <= WIDE {
            self.run_strip(&STRIPS, out, long, short)
        } else if short.len() <= MAX_ROWS {
            let (out, factors) = (out.as_mut_ptr().cast(), short.as_ptr().cast());
            // SAFETY: `self` proves the instructions. Neither operand is empty, and `out` is as long as both.
            unsafe { rows(out, factors, long.as_ptr().cast(), long.len(), short.len()) };
            true
        } else {
            self.multiply_if_one_strip(out, long, short)
        }
    }

    /// The same by a strip as wide as `short`. Only a CPU that favours registers comes here with few factors.
    #[inline(always)]
    fn multiply_if_one_strip<W: Word>(self, out: &mut [W], long: &[W], short: &[W]) -> bool {
        let is_narrow = long.len() >= NARROW_ROW * short.len();
        let (strips, is_fastest): (&[Strip], _) = match short.len() {
            width if width <= MAX_ROWS => (&NARROW_STRIPS, width > 3 || !is_narrow),
            width if width <= WIDTH => (&STRIPS, true),
            // Zen 5 multiplies faster than it passes sums through memory.
            _ if long.len() >= LONG_ROW && is_zen_5_or_later() => return false,
            _ => (&STRIPS, !is_narrow && !favours_registers()),
        };
        is_fastest && self.run_strip(strips, out, short, long)
    }

    /// Multiplies if `strips` has one as wide as `factors`. Returns whether it did.
    #[inline(always)]
    fn run_strip<W: Word>(self, strips: &[Strip], out: &mut [W], factors: &[W], a: &[W]) -> bool {
        assert!(out.len() == factors.len() + a.len() && !a.is_empty());
        let Some(strip) = strips.get(factors.len().wrapping_sub(2)) else { return false };
        // SAFETY: `self` proves the instructions. The strip is as wide as `factors`, and the lengths are checked.
        unsafe {
            strip(out.as_mut_ptr().cast(), factors.as_ptr().cast(), a.as_ptr().cast(), a.len())
        };
        true
    }

    /// The limbs that do not fill a strip come first, and overwrite `out`; the strips add to it.
    pub(in crate::arch) fn mul<W: Word>(self, out: &mut [W], a: &[W], b: &[W]) {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.is_empty() {
            return out.fill(W::zeroed());
        }
        let widest = if long.len() < LONG_ROW && !favours_registers() { WIDE } else { WIDTH };
        let first = short.len() - short.len().saturating_sub(widest).next_multiple_of(WIDTH);
        let (low, factors) = (&mut out[..long.len() + first], &short[..first]);
        if leaves_cache(long.len(), first) {
            self.rows_in_blocks(low, long, factors);
        } else if !(self.multiply_if_plain(low, long, factors)
            || self.multiply_at_once(low, long, factors))
        {
            self.multiply_if_plain(&mut out[..=long.len()], long, &short[..1]);
            for (index, &factor) in factors.iter().enumerate().skip(1) {
                out[index + long.len()] =
                    cast(self.row::<W, ADD>(&mut out[index..][..long.len()], long, cast(factor)));
            }
        }
        for (index, factors) in short[first..].as_chunks::<WIDTH>().0.iter().enumerate() {
            let out = &mut out[first + index * WIDTH..][..long.len() + WIDTH];
            // SAFETY: `self` proves the instructions. `factors` has WIDTH words, `out` is as long
            // as it and `long` together, and `long` is no shorter than `short`, so not empty.
            unsafe {
                strip::<WIDTH, ADD, false>(
                    out.as_mut_ptr().cast(),
                    factors.as_ptr().cast(),
                    long.as_ptr().cast(),
                    long.len(),
                );
            }
        }
    }

    /// Multiplies a block of `long` at a time. Each product overwrites the top of the one before, and adds it back.
    #[inline(never)]
    fn rows_in_blocks<W: Word>(self, out: &mut [W], long: &[W], short: &[W]) {
        let top = &mut [W::zeroed(); MAX_ROWS][..short.len()];
        for (index, block) in long.chunks(CACHED_ROW).enumerate() {
            let product = &mut out[index * CACHED_ROW..][..block.len() + short.len()];
            self.mul(product, block, short);
            self.accumulate_row(product, top, cast(1u64), false);
            top.copy_from_slice(&product[block.len()..]);
        }
    }
}
