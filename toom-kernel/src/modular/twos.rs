//! Residues of the power of two in a modulus, which take only the low halves of products.

use super::windows::Exponent;
use super::word::write_word;
use crate::arithmetic::{Need, Ops};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::kernels::by_rows::triangle;
use crate::limbs::arith::{bit_field, clear, copy_padded, expect_none};
use crate::limbs::limb::inverse;
use crate::limbs::words::in_whole_words;
use crate::{Kernels, Limb};

/// 2^`bits`. Its residues are plain, in `len` limbs, which are whole words unless there is one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Twos {
    pub(super) bits: u64,
    pub(super) len: usize,
}

impl Twos {
    /// The factor of a modulus that is not zero.
    #[inline]
    pub(super) fn of<L: Limb>(modulus: &[L]) -> Self {
        let zeros = modulus.iter().take_while(|limb| limb.is_zero()).count();
        let bits = modulus[zeros].trailing_zeros();
        let len = zeros + usize::from(bits > 0);
        let len = if len > 1 { in_whole_words::<L>(len) } else { len };
        Self { bits: zeros as u64 * u64::from(L::BITS) + u64::from(bits), len }
    }

    /// Clears what is above the bits.
    #[inline]
    pub(super) fn settle<L: Limb>(self, x: &mut [L]) {
        if let [top, above @ ..] = &mut x[(self.bits / u64::from(L::BITS)) as usize..] {
            *top = *top & !L::max_value().unsigned_shl(self.bits as u32 % L::BITS);
            clear(above);
        }
    }

    pub(super) fn enter<L: Limb>(self, out: &mut [L], a: &[L]) {
        copy_padded(out, &a[..a.len().min(self.len)]);
        self.settle(out);
    }

    /// The scratch of everything here, beside an odd part of `odd_len` limbs.
    pub(super) fn need<L: Limb, K: Kernels<L>>(self, ops: &Ops<'_, L, K>, odd_len: usize) -> Need {
        let longest = odd_len.max(self.len);
        if ops.limits.is_short(longest, longest) {
            // No product takes scratch, and a low one at most the whole of itself.
            return Ok(3 * self.len + odd_len);
        }
        let (mut len, mut most) = (self.len, ops.low_need(self.len, self.len, self.len)?);
        if let Some(low) = Self::low_half(ops, len) {
            most = most.max(2 * low + ops.low_need(len - low, len - low, len - low)?);
        }
        while len > 1 {
            let (known, new) = (len.div_ceil(2), len / 2);
            most = most.max(ops.low_need(len, odd_len, known)?).max(ops.low_need(new, new, new)?);
            len = known;
        }
        Ok(most.saturating_add(self.len).max(ops.temporary_need(odd_len, self.len)?))
    }

    /// The h for which a square is best taken as a² + 2ab·β^h, which is half the work of a triangle.
    #[inline]
    fn low_half<L: Limb, K: Kernels<L>>(ops: &Ops<'_, L, K>, len: usize) -> Option<usize> {
        let low = in_whole_words::<L>(len.div_ceil(2));
        (len > 10 && ops.limits.is_short(low, low)).then_some(low)
    }

    /// `x *= y`, or `x *= x`, modulo β^len.
    #[inline]
    pub(super) fn multiply<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        x: &mut [L],
        y: Option<&[L]>,
        scratch: &mut [L],
    ) {
        // The shortest would wait longer for a copy of their product than for that itself.
        macro_rules! in_registers {
            ($($n:literal)*) => {$(
                if let Ok(a) = <[L; $n]>::try_from(&*x) {
                    return triangle::<L, $n>(x, &a, y.unwrap_or(&a));
                }
            )*};
        }
        in_registers!(1 2 3 4 5 6);
        if let (None, Some(low)) = (y, Self::low_half(ops, x.len())) {
            let (low, high) = x.split_at(low);
            let (square, scratch) = scratch.split_at_mut(2 * low.len());
            let (cross, scratch) = scratch.split_at_mut(high.len());
            ops.product(square, low, low, &mut []);
            ops.low(cross, &low[..high.len()], high, scratch);
            let (low, high) = x.split_at_mut(low.len());
            let _ = ops.kernels.add(high, cross, cross);
            let _ = ops.kernels.add_assign(high, &square[low.len()..][..high.len()]);
            return low.copy_from_slice(&square[..low.len()]);
        }
        let (product, scratch) = scratch.split_at_mut(x.len());
        ops.low(product, x, y.unwrap_or(x), scratch);
        x.copy_from_slice(product);
    }

    /// Raises `x`. The order of an odd number divides 2^(bits - 1), and an even one reaches zero by the power `bits`.
    pub(super) fn raise<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        x: &mut [L],
        mut exponent: Exponent<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) {
        if x[0].trailing_zeros() == 0 {
            exponent = exponent.low(self.bits - 1);
        } else if exponent.bits > 64 || exponent.field(0, 64) >= self.bits {
            return clear(x);
        }
        if exponent.bits == 0 {
            return write_word(x, 1);
        }
        exponent.raise(x, table, |x, y| Self::multiply(ops, x, y, scratch));
        self.settle(x);
    }

    /// `out = 1 / odd` modulo β^`out.len()`. Where odd·x = 1 + e·β^k, the next limbs are those of -x·e.
    pub(super) fn invert<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        odd: &[L],
        scratch: &mut [L],
    ) {
        if size_of_val(out) <= 8 {
            return write_word(out, inverse(bit_field(odd, 0, 64)).into());
        }
        let (error, (known, new)) = (out.len(), out.split_at_mut(out.len().div_ceil(2)));
        Self::invert(ops, known, odd, scratch);
        let (error, scratch) = scratch.split_at_mut(error);
        ops.low(error, odd, known, scratch);
        ops.low(new, &known[..new.len()], &error[known.len()..], scratch);
        error[..new.len()].copy_from_slice(new);
        clear(new);
        let _ = ops.kernels.sub_assign(new, &error[..new.len()]);
    }

    /// The number below the whole modulus with these remainders: the first, plus the multiple of `odd` that
    /// makes up the second, which it destroys.
    pub(super) fn join<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        (first, second): (&[L], &mut [L]),
        (odd, inverse): (&[L], &[L]),
        scratch: &mut [L],
    ) {
        sub_shorter(ops.kernels, second, &first[..first.len().min(self.len)]);
        Self::multiply(ops, second, Some(inverse), scratch);
        self.settle(second);
        let sum = ops.temporary(odd, second, scratch);
        expect_none(add_shorter(ops.kernels, sum, first));
        copy_padded(out, &sum[..sum.len().min(out.len())]);
    }
}
