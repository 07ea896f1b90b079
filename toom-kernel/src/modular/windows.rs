//! Sliding windows over an exponent, for any kind of residue.

use crate::Limb;
use crate::limbs::arith::{bit_field, bit_len};

/// Wider windows save under 1% each.
const MAX_WIDTH: u32 = 8;

/// Up to this many bits, the width is chosen by counting the steps for the actual exponent, as an average is too
/// rough.
const MAX_COUNTED_BITS: u64 = 24;

/// The longest exponent for which a whole reciprocal, or a table of multiples, costs more than it saves.
pub(super) const MAX_TINY_EXPONENT_BITS: u64 = 3;

/// Whether the base is 2, whose powers start as a shift, and whose products are doublings.
#[inline(always)]
pub(super) fn is_two<L: Limb>(base: &[L]) -> bool {
    base == [L::ONE + L::ONE]
}

/// The low `bits` of `limbs`. The top one of those is set.
#[derive(Clone, Copy)]
pub(super) struct Exponent<'a, L> {
    limbs: &'a [L],
    pub(super) bits: u64,
}

/// The products that windows of `width` take on average, with those of their table.
pub(super) fn products(bits: u64, width: u32) -> u64 {
    bits / u64::from(width + 1) + if width > 1 { 1 << (width - 1) } else { 0 }
}

/// The best width for random bits. One bit more doubles the table, and saves 1/((w + 1)(w + 2)) of a product for each bit of the exponent.
#[inline]
pub(super) fn best_width(bits: u64) -> u32 {
    let is_enough = |&w: &u32| bits <= u64::from(((w + 1) * (w + 2)) << (w - 1).max(1));
    (1..MAX_WIDTH).find(is_enough).unwrap_or(MAX_WIDTH)
}

/// The residues in the table for an exponent of up to `bits`.
#[inline]
pub(super) fn table_entries(bits: u64) -> usize {
    1 << (best_width(bits) - 1)
}

/// The bits of a window of `width`, down to its lowest one; and its index.
#[inline(always)]
fn trim_window(value: u64, width: u32) -> (u32, usize) {
    let zeros = value.trailing_zeros();
    (width - zeros, (value >> zeros >> 1) as usize)
}

impl<'a, L: Limb> Exponent<'a, L> {
    #[inline]
    pub(super) fn new(limbs: &'a [L]) -> Self {
        Self { limbs, bits: bit_len(limbs) }
    }

    /// Modulo 2^`bits`.
    pub(super) fn low(self, bits: u64) -> Self {
        let mut bits = bits.min(self.bits);
        while bits > 0 && self.field(bits - 1, 1) == 0 {
            bits -= 1;
        }
        Self { bits, ..self }
    }

    #[inline(always)]
    pub(super) fn field(self, at: u64, count: u32) -> u64 {
        bit_field(self.limbs, at, count)
    }

    /// Whether this power of a number with `twos` trailing zero bits is a multiple of 2^`bits`. `bits` is not zero.
    #[inline(always)]
    pub(super) fn clears(self, twos: u32, bits: u64) -> bool {
        twos > 0 && (self.bits > 64 || self.field(0, 64).saturating_mul(twos.into()) >= bits)
    }

    /// The largest value of the top bits that is at most `most`, and the number of bits below them. `most` is not zero.
    #[inline]
    pub(super) fn head(self, most: u64) -> (u64, u64) {
        let top = |count: u64| {
            let left = self.bits.saturating_sub(count);
            (self.field(left, 64) & u64::MAX.unbounded_shr((64 - (self.bits - left)) as u32), left)
        };
        let count = u64::from(most.ilog2());
        Some(top(count + 1)).filter(|&(head, _)| head <= most).unwrap_or_else(|| top(count))
    }

    /// The width for a table of at most `entries`. A sparse exponent, such as 65,537, needs none.
    #[inline]
    pub(super) fn width(self, entries: usize) -> u32 {
        if self.bits <= MAX_COUNTED_BITS {
            return self.counted_width(entries);
        }
        let width = best_width(self.bits).min(entries.ilog2() + 1);
        let (mut ones, most) = (0, products(self.bits, width));
        let is_dense = self.limbs.iter().any(|limb| {
            ones += u64::from(limb.count_ones());
            ones > most + 1
        });
        if is_dense { width } else { 1 }
    }

    /// The width that takes the fewest steps for these very bits.
    fn counted_width(self, entries: usize) -> u32 {
        let all = self.field(0, MAX_COUNTED_BITS as u32) & ((1 << self.bits) - 1);
        let steps = |width: u32| {
            let (mut left, mut windows) = (all, 0);
            while let Some(top) = left.checked_ilog2() {
                (left, windows) =
                    (left & ((1 << (top + 1).saturating_sub(width)) - 1), windows + 1);
            }
            products(0, width) + self.first_window(width).0 + windows
        };
        // Single bits take a square for each but the first, and count a window for each one.
        let ones = u64::from(all.count_ones());
        let mut best = ((self.bits + ones).saturating_sub(1), 1);
        for (width, least_ones) in [(2, 4), (3, 8)] {
            if ones >= least_ones && entries >= 1 << (width - 1) {
                best = best.min((steps(width), width));
            }
        }
        best.1
    }

    /// The bits below the top window, and its index. The exponent is not zero.
    #[inline(always)]
    pub(super) fn first_window(self, width: u32) -> (u64, usize) {
        let width = self.bits.min(width.into());
        let (count, index) = trim_window(self.field(self.bits - width, width as u32), width as u32);
        (self.bits - u64::from(count), index)
    }

    /// The steps for the low `left` bits. Each is a square, or a product by base^(2i + 1) for its index i.
    #[inline(always)]
    pub(super) fn walk(self, mut left: u64, width: u32, mut step: impl FnMut(Option<usize>)) {
        while left > 0 {
            let reach = left.min(64);
            let mut ahead = self.field(left - reach, reach as u32) << (64 - reach);
            // No window starts so low that it would need bits beyond these.
            let end = if left > 64 { left - 64 + u64::from(MAX_WIDTH) } else { 0 };
            while left > end {
                let zeros = u64::from(ahead.leading_zeros()).min(left - end) as u32;
                let next = (u64::from(zeros) < left - end)
                    .then(|| trim_window(ahead << zeros >> (64 - width), width));
                let squares = zeros + next.map_or(0, |(count, _)| count);
                (0..squares).for_each(|_| step(None));
                next.into_iter().for_each(|(_, index)| step(Some(index)));
                (ahead, left) = (ahead.unbounded_shl(squares), left - u64::from(squares));
            }
        }
    }

    /// Raises `x`, where `multiply` squares it if given no factor. `table` has room for at least one residue.
    #[inline(always)]
    pub(super) fn raise<T: Copy>(
        self,
        x: &mut [T],
        table: &mut [T],
        mut multiply: impl FnMut(&mut [T], Option<&[T]>),
    ) {
        let len = x.len();
        // For two words and a few bits, choosing a width takes as long as the product that it might save.
        let is_brief = self.bits <= 10 && size_of_val(x) <= 16;
        let width = if is_brief { 1 } else { self.width(table.len() / len) };
        table[..len].copy_from_slice(x);
        if width > 1 {
            multiply(x, None);
        }
        for index in 1..1 << (width - 1) {
            table.copy_within((index - 1) * len..index * len, index * len);
            multiply(&mut table[index * len..][..len], Some(x));
        }
        let (entry, mut left) = (|index: usize| &table[index * len..][..len], self.bits - 1);
        if width > 1 {
            let first;
            (left, first) = self.first_window(width);
            x.copy_from_slice(entry(first));
        }
        self.walk(
            left,
            width,
            #[inline(always)]
            |index| multiply(x, index.map(entry)),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::{Exponent, MAX_WIDTH};

    /// The steps are followed on exponents: a square doubles one, and a product adds to it.
    #[test]
    fn windows_add_up_to_the_exponent_across_a_word() {
        let patterns =
            [u128::MAX, 1 << 127, 1 << 127 | 1, u128::MAX / 3 * 2, u128::MAX / 511, !(1 << 70)];
        for (pattern, shift) in patterns.into_iter().flat_map(|it| (0..118).map(move |n| (it, n))) {
            let value = pattern >> shift;
            let limbs = value.to_le_bytes();
            for width in 1..=MAX_WIDTH {
                let (left, first) = Exponent::new(&limbs).first_window(width);
                let mut reached = 2 * first as u128 + 1;
                Exponent::new(&limbs).walk(left, width, |index| match index {
                    None => reached *= 2,
                    Some(index) => {
                        assert!(index < 1 << (width - 1));
                        reached += 2 * index as u128 + 1;
                    }
                });
                assert_eq!(reached, value, "width {width}");
            }
        }
    }
}
