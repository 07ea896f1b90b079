//! Residues of the power of two in a modulus, which take only the low halves of products.

use core::array::from_fn;

use super::windows::Exponent;
use super::word;
use crate::arithmetic::Ops;
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::kernels::by_rows::{square_triangle, triangle};
use crate::limbs::arith::{clear, copy_padded, expect_none, shift_right, significant};
use crate::limbs::limb::{inverse, pushed_down};
use crate::limbs::words::{
    in_whole_words, is_half_word, load, per_word, read_word, store, word_at, write_word,
};
use crate::{Kernels, Limb};

/// Up to this many words in the shorter of the odd part and the power of two, rows combine their results faster than a
/// product by an inverse does.
const MAX_ROWS: usize = 48;

/// 2^`bits`. Its residues are plain, in `len` limbs, which are whole words unless there is one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Twos {
    pub(super) bits: u64,
    pub(super) len: usize,
}

impl Twos {
    pub(super) const NONE: Self = Self { bits: 0, len: 0 };

    /// The largest power of two that divides `modulus`, which is not zero.
    #[inline]
    pub(super) fn of<L: Limb>(modulus: &[L]) -> Self {
        let zeros = modulus.iter().take_while(|limb| limb.is_zero()).count();
        let bits = modulus[zeros].trailing_zeros();
        let len = zeros + usize::from(bits > 0);
        let len = if len > 1 { in_whole_words::<L>(len) } else { len };
        Self { bits: zeros as u64 * u64::from(L::BITS) + u64::from(bits), len }
    }

    /// Fills `out`, which is just long enough, with the odd part of the modulus.
    #[inline]
    pub(super) fn odd_part<L: Limb>(self, out: &mut [L], modulus: &[L]) {
        let (odd, bits) =
            (&modulus[(self.bits / u64::from(L::BITS)) as usize..], self.bits as u32 % L::BITS);
        if bits == 0 {
            return out.copy_from_slice(&odd[..out.len()]);
        }
        shift_right(out, &odd[..out.len()], bits);
        if let (Some(&above), [.., top]) = (odd.get(out.len()), out) {
            *top = *top | pushed_down(above, bits);
        }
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

    /// The limbs of the inverse that [`join`](Self::join) needs of an odd part of `odd_len` limbs. Rows need none.
    #[inline]
    pub(super) fn inverse_len<L: Limb>(self, odd_len: usize) -> usize {
        if self.len.min(odd_len) <= MAX_ROWS * per_word::<u64, L>() { 0 } else { self.len }
    }

    /// `out = a ± b`, or without `a`, `out ±= b`.
    #[inline(never)]
    pub(super) fn combine<L: Limb>(
        self,
        kernels: &impl Kernels<L>,
        out: &mut [L],
        a: Option<&[L]>,
        b: &[L],
        subtract: bool,
    ) {
        a.into_iter().for_each(|a| out.copy_from_slice(a));
        let _ = if subtract { kernels.sub_assign(out, b) } else { kernels.add_assign(out, b) };
        self.settle(out);
    }

    /// `x *= y`, or `x *= x`, modulo β^len.
    #[inline]
    pub(super) fn multiply<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        x: &mut [L],
        y: Option<&[L]>,
        scratch: &mut [L],
    ) {
        let is_done = match const { is_half_word::<L>() } && x.len() > 1 {
            true => multiply_in_registers::<L, u64>(x, y),
            false => multiply_in_registers::<L, L>(x, y),
        };
        if is_done {
            return;
        }
        let (product, scratch) = scratch.split_at_mut(x.len());
        // The table of a small base is mostly zeros.
        let y = y.map(|y| Some(significant(y)).filter(|it| it.len() < y.len() / 2).unwrap_or(y));
        ops.low(product, x, y.unwrap_or(x), scratch);
        x.copy_from_slice(product);
    }

    /// Raises `x`. The order of an odd number divides 2^(bits - 1), so only the low bits of the exponent count. A power of an
    /// even number is zero once it has `bits` trailing zeros.
    pub(super) fn raise<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        x: &mut [L],
        mut exponent: Exponent<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) {
        if self.bits < 128 {
            write_word(x, word::low_power(read_word(x), exponent, self.bits as u32));
            return self.settle(x);
        }
        let least_twos = x[0].trailing_zeros();
        if least_twos == 0 {
            exponent = exponent.low(self.bits - 1);
        } else if exponent.clears(least_twos, self.bits) {
            return clear(x);
        }
        if exponent.bits == 0 {
            return write_word(x, 1);
        }
        exponent.raise(x, table, |x, y| Self::multiply(ops, x, y, scratch));
        self.settle(x);
    }

    /// The Chinese remainder theorem: `out` becomes `first`, the remainder by `odd`, plus the multiple of `odd` that makes
    /// its low bits equal to `second`. It destroys `second`.
    pub(super) fn join<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        (first, second): (&[L], &mut [L]),
        (odd, inverse): (&[L], &[L]),
        scratch: &mut [L],
    ) {
        if inverse.is_empty() {
            return self.join_by_rows(ops.kernels, out, (first, second), odd, scratch);
        }
        sub_shorter(ops.kernels, second, &first[..first.len().min(self.len)]);
        Self::multiply(ops, second, Some(inverse), scratch);
        self.settle(second);
        let sum = ops.temporary(odd, second, scratch);
        expect_none(add_shorter(ops.kernels, sum, first));
        copy_padded(out, &sum[..sum.len().min(out.len())]);
    }

    /// The same a word at a time: each row makes the next 64 bits equal to those of `second`.
    fn join_by_rows<L: Limb>(
        self,
        kernels: &impl Kernels<L>,
        out: &mut [L],
        (first, second): (&[L], &[L]),
        odd: &[L],
        scratch: &mut [L],
    ) {
        let (words, per_word) = (self.bits.div_ceil(64) as usize, per_word::<u64, L>());
        let (sum, inverse) =
            (&mut scratch[..words * per_word + odd.len()], inverse(word_at(odd, 0)));
        copy_padded(sum, first);
        for index in 0..words {
            let mask = if index + 1 < words {
                u64::MAX
            } else {
                u64::MAX >> (self.bits.wrapping_neg() % 64)
            };
            let missing = word_at(second, index).wrapping_sub(word_at(sum, index));
            let factor = &mut [L::ZERO; 8][..per_word];
            write_word(factor, (missing.wrapping_mul(inverse) & mask).into());
            // So far the sum is below `odd` times β to the number of limbs that are already right.
            let row = &mut sum[index * per_word..][..odd.len() + per_word];
            expect_none(kernels.accumulate_basecase(row, odd, factor, false));
        }
        copy_padded(out, &sum[..sum.len().min(out.len())]);
    }
}

/// [`Twos::multiply`] in place, if `x` has so few words of `W` that copying the product back would take longer than
/// computing it. Returns whether it has.
#[inline(always)]
fn multiply_in_registers<L: Limb, W: Limb>(x: &mut [L], y: Option<&[L]>) -> bool {
    macro_rules! by_len {
        ($($n:literal)*; and squares of $($m:literal)*) => {
            match (x.len() / per_word::<W, L>(), y) {
                $(($n, Some(y)) => {
                    let (words, mut product) = (|limbs: &[L]| from_fn::<W, $n, _>(|k| load(limbs, k)), [W::ZERO; $n]);
                    triangle::<W, W, $n>(&mut product, &words(x), &words(y));
                    (0..$n).for_each(|k| store(x, k, product[k]));
                })*
                $(($n, None) => square_triangle::<L, W, $n>(x),)*
                $(($m, None) => square_triangle::<L, W, $m>(x),)*
                _ => return false,
            }
        };
    }
    by_len!(1 2 3 4 5 6 7 8 9 10; and squares of 11 12 13 14 15 16);
    true
}
