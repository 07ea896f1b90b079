//! The base-case product: the shorter operand is cut into strips, and each is unrolled.

use bytemuck::cast;

use super::narrow::narrow_strip;
use super::strips::{WIDTH, short_strip, strip, wide_strip};
use super::{Adx, Word};
use crate::arch::mode::{ADD, SET};
use crate::cpuid::is_zen_1_or_2;

/// From this length, strips in registers are faster than a wide one.
const LONG_ROW: usize = 33;

/// From this length for each factor, rows are faster than a strip.
const NARROW_ROW: usize = 16;

pub(super) type Strip = unsafe extern "sysv64" fn(*mut u64, *const u64, *const u64, usize) -> u8;

macro_rules! strips {
    ($($short:literal)*; $($narrow:literal)*; $($plain:literal)*; $($wide:literal)*) => {[
        $(short_strip::<$short>,)*
        $(narrow_strip::<$narrow, SET, false>,)*
        $(strip::<$plain, SET, false>,)*
        $(wide_strip::<$wide>),*
    ]};
}

static FIRST_STRIPS: [Strip; 2 * WIDTH - 1] = strips!(2 3 4; 5; 6 7 8; 9 10 11 12 13 14 15 16);

/// Whether strips in registers beat those in memory, and all but the narrowest rows, at any length.
#[inline(always)]
pub(super) fn favours_registers() -> bool {
    is_zen_1_or_2()
}

#[inline(always)]
fn suits_one_strip(long: usize, short: usize) -> bool {
    match short {
        ..=3 => long < NARROW_ROW * short,
        4..WIDTH => long < NARROW_ROW * short || favours_registers(),
        WIDTH => true,
        _ => long < NARROW_ROW * short && !favours_registers(),
    }
}

impl Adx {
    /// Whether a product of these lengths is no faster than its rows.
    #[inline(always)]
    pub(super) fn suits_rows(self, long: usize, short: usize) -> bool {
        long >= NARROW_ROW * short && short < if favours_registers() { 4 } else { WIDTH }
    }

    /// Multiplies if that takes one row or one short strip. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn multiply_if_one_strip<W: Word>(
        self,
        out: &mut [W],
        a: &[W],
        b: &[W],
    ) -> bool {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let strip = match (short, FIRST_STRIPS.get(short.len().wrapping_sub(2))) {
            (_, Some(strip)) if suits_one_strip(long.len(), short.len()) => strip,
            (&[factor], _) => {
                out[long.len()] =
                    cast(self.row::<W, SET>(&mut out[..long.len()], long, cast(factor)));
                return true;
            }
            _ => return false,
        };
        let (out, factors) = (out.as_mut_ptr().cast(), short.as_ptr().cast());
        // SAFETY: `self` proves the instructions. The strip is as wide as `short`, `long` is no
        // shorter and so not empty, and `out` is as long as both.
        unsafe { strip(out, factors, long.as_ptr().cast(), long.len()) };
        true
    }

    /// The limbs that do not fill a strip come first, and overwrite `out`; the strips add to it.
    pub(in crate::arch) fn mul<W: Word>(self, out: &mut [W], a: &[W], b: &[W]) {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.is_empty() {
            return out.fill(W::zeroed());
        }
        let widest = if long.len() < LONG_ROW && !favours_registers() { 2 * WIDTH } else { WIDTH };
        let first = short.len() - short.len().saturating_sub(widest).next_multiple_of(WIDTH);
        if !self.multiply_if_one_strip(&mut out[..long.len() + first], long, &short[..first]) {
            self.multiply_if_one_strip(&mut out[..=long.len()], long, &short[..1]);
            for (index, &factor) in short[..first].iter().enumerate().skip(1) {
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
}
