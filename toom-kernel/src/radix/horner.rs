//! The shortest digits to limbs, and the first powers of the radix: by Horner's rule, a word at a time.

use bytemuck::cast_slice_mut;

use super::base::Base;
use crate::Limb;
use crate::limbs::arith::scale;
use crate::limbs::words::{is_half_word, load, per_word, store, store_top};

/// A number that is being built in `limbs`, which have room for its final value. They hold its `len` low words, and
/// `top` is the word above those. It is zero only if `len` is.
struct Growing<'a, L, W> {
    limbs: &'a mut [L],
    len: usize,
    top: W,
}

impl<L: Limb, W: Limb> Growing<'_, L, W> {
    /// Multiplies by `factor`, and adds `carry`.
    #[inline(always)]
    fn push(&mut self, factor: W, mut carry: W) {
        let lower = &mut self.limbs[..self.len * per_word::<W, L>()];
        if const { per_word::<W, L>() == 1 } {
            carry = scale(cast_slice_mut(lower), factor, carry);
        } else {
            for word in lower.as_chunks_mut::<2>().0 {
                let low;
                (low, carry) = load::<W, L>(word, 0).wide_mul_add(factor, carry, W::ZERO);
                store(word, 0, low);
            }
        }
        (self.top, carry) = self.top.wide_mul_add(factor, carry, W::ZERO);
        if !carry.is_zero() {
            store(self.limbs, self.len, self.top);
            (self.top, self.len) = (carry, self.len + 1);
        }
    }

    /// Pads the number with zeros, and returns its limbs without those.
    #[inline(always)]
    fn finish(self) -> usize {
        store_top(self.limbs, self.len, self.top);
        self.len * per_word::<W, L>()
            + (W::BITS - self.top.leading_zeros()).div_ceil(L::BITS) as usize
    }
}

impl<L: Limb> Base<L> {
    /// Fills `out`, which the value of `digits` fits. Returns the length of that.
    #[inline(always)]
    pub(super) fn parse(self, out: &mut [L], digits: &[u8]) -> usize {
        if const { is_half_word::<L>() } {
            self.in_words().parse_any(out, digits)
        } else {
            self.parse_any(out, digits)
        }
    }

    /// Fills `out` with radix^`digits` << `shift`, which is below a limb.
    pub(super) fn shifted_power(self, out: &mut [L], digits: usize, shift: u32) {
        if const { is_half_word::<L>() } {
            self.in_words().raise(out, digits, shift);
        } else {
            self.raise(out, digits, shift);
        }
    }
}

impl<W: Limb> Base<W> {
    #[inline(always)]
    fn raise<L: Limb>(self, limbs: &mut [L], digits: usize, shift: u32) {
        let mut power = Growing { limbs, len: 0, top: W::ONE.unsigned_shl(shift) };
        power.push(self.power_of(digits % self.chunk), W::ZERO);
        (0..digits / self.chunk).for_each(|_| power.push(self.power, W::ZERO));
        power.finish();
    }

    #[inline(always)]
    fn parse_any<L: Limb>(self, out: &mut [L], digits: &[u8]) -> usize {
        match self.radix {
            // With a constant radix the loops over a chunk unroll.
            10 => Self::decimal().parse_chunks(out, digits),
            _ => self.parse_chunks(out, digits),
        }
    }

    #[inline(always)]
    fn parse_chunks<L: Limb>(self, limbs: &mut [L], digits: &[u8]) -> usize {
        // Avoids `%` on short inputs.
        let odd = match digits.len().checked_sub(self.chunk) {
            None | Some(0) => digits.len(),
            Some(rest) if rest <= self.chunk => rest,
            Some(rest) => rest % self.chunk,
        };
        let (first, mut rest) = digits.split_at(odd);
        let mut number = Growing { limbs, len: 0, top: self.value(first) };
        while let Some(chunk) = rest.split_off(..self.chunk) {
            number.push(self.power, self.value(chunk));
        }
        number.finish()
    }

    /// The value of at most a chunk of digits.
    #[inline(always)]
    fn value(self, digits: &[u8]) -> W {
        let (radix, mut value) = (u64::from(self.radix), 0);
        let (singles, eights) = digits.as_rchunks::<8>();
        for &digit in singles {
            value = value * radix + u64::from(digit);
        }
        if radix != 10 {
            // Digits are taken four at a time, so that only one product of each four depends on the ones before.
            let (square, pair) =
                (radix * radix, |high, low| u64::from(high) * radix + u64::from(low));
            for &[a, b, c, d] in eights.as_flattened().as_chunks().0 {
                value = value * (square * square) + (pair(a, b) * square + pair(c, d));
            }
            return W::from_low_bits(value);
        }
        for &eight in eights {
            // Neighbours merge into pairs, fours and the eight, each in the place of the first.
            let x = u64::from_le_bytes(eight);
            let x = (x.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let x = (x.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            value = value * 100_000_000 + (x.wrapping_mul(10_000 << 32 | 1) >> 32);
        }
        W::from_low_bits(value)
    }
}
