//! The odd part of a modulus, m: remainders by it, and the [form](super::form) of residue that needs no more.
//!
//! A short one has Montgomery's form: x is represented by x·β^w, for a width of w limbs. Its reduction is lazy. A product
//! of two numbers below β^w, with a multiple of m below β^w·m, is under β^w·(β^w + m). So one subtraction makes
//! the quotient fit w limbs again; and if a factor was below m, the quotient is below 2m.
//!
//! A long one uses plain remainders, and divides by a prepared reciprocal.

use super::factors::Factors;
use super::special_shape::Special;
use super::twos::Twos;
use crate::arithmetic::Ops;
use crate::divide::{Division, Shifted, TwoLimbs, divide_if_short, max_short_len};
use crate::kernels::arith::sub_shorter;
use crate::limbs::arith::{
    add_limb, bit_field, bit_len, clear, complement, copy_padded, is_less, shift_left, shift_right,
    significant, top_bit,
};
use crate::limbs::limb::{inverse, pushed_up};
use crate::limbs::words::in_whole_words;
use crate::{Kernels, Limb};

#[derive(Clone, Copy, Debug)]
pub(super) struct OddPlan {
    /// The significant limbs.
    pub(super) len: usize,
    /// The limbs of a residue.
    pub(super) width: usize,
    division: Option<Division>,
    pub(super) special: Option<Special>,
}

/// What is prepared beside the storage.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constants<L> {
    /// -1/m modulo 2^64.
    pub(super) inverse: u64,
    shift: u32,
    top: TwoLimbs<L>,
}

impl OddPlan {
    /// For many products if `is_repeated`, or else for a few. A step has `scratch_len` limbs, and the tables of a
    /// reciprocal may take `tables_len`.
    #[inline]
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        special: Option<Special>,
        is_repeated: bool,
        [scratch_len, tables_len]: [usize; 2],
    ) -> Self {
        if len < ops.cutoffs.div_modular {
            return Self { special, ..Self::montgomery::<L>(len) };
        }
        let room = |tables: usize| (tables <= tables_len).then(|| scratch_len - 3 * len);
        let division = match is_repeated {
            _ if special.is_some() => Division::plain(len),
            true => Division::unlimited(ops, len, room),
            false => Division::new(ops, [len, len], 2, room),
        };
        Self { len, width: len, division: Some(division), special }
    }

    /// Its width is whole words, so that the kernels can reduce by those.
    #[inline]
    pub(super) fn montgomery<L: Limb>(len: usize) -> Self {
        Self { len, width: in_whole_words::<L>(len), division: None, special: None }
    }

    #[inline(always)]
    pub(super) fn is_montgomery(&self) -> bool {
        self.division.is_none()
    }

    /// The limbs that the modulus is shifted to fill. Long division needs two.
    #[inline]
    fn divisor_len(&self) -> usize {
        self.width.max(2)
    }

    /// The most limbs of quotient that one division finds.
    #[inline]
    fn quotient_len(&self) -> usize {
        if self.division.is_some() { self.len } else { self.width + 16 }
    }

    #[inline]
    pub(super) fn storage_len(&self) -> usize {
        let tables = self.division.as_ref().map_or(0, Division::tables_len);
        tables.saturating_add(self.width + self.divisor_len())
    }

    /// The scratch of [`Odd::remainder`], but for that of a planned division.
    #[inline]
    pub(super) fn dividend_len(&self) -> usize {
        self.divisor_len() + 2 * self.quotient_len()
    }

    /// Fills `storage` for `modulus` without its `twos`.
    #[inline]
    pub(super) fn prepare<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        storage: &mut [L],
        (modulus, twos): (&[L], Twos),
        scratch: &mut [L],
    ) -> Constants<L> {
        let (limbs, storage) = storage.split_at_mut(self.width);
        let (shifted, tables) = storage.split_at_mut(self.divisor_len());
        twos.odd_part(&mut limbs[..self.len], modulus);
        clear(&mut limbs[self.len..]);
        let divisor @ Shifted { shift, top, .. } = Shifted::new(ops, shifted, &limbs[..self.len]);
        if let Some(division) = &self.division {
            division.fill(ops, tables, divisor, scratch);
        }
        Constants { inverse: inverse(bit_field(limbs, 0, 64)).wrapping_neg(), shift, top }
    }

    #[inline(always)]
    pub(super) fn on<'a, L, K>(
        &'a self,
        ops: &'a Ops<'a, L, K>,
        constants: &'a Constants<L>,
        storage: &'a [L],
    ) -> Odd<'a, L, K> {
        let (limbs, storage) = storage.split_at(self.width);
        let (shifted, tables) = storage.split_at(self.divisor_len());
        Odd { ops, plan: self, constants, limbs, shifted, tables }
    }
}

/// A prepared odd modulus. Its residues, and the outputs here, have its width.
pub(super) struct Odd<'a, L, K> {
    pub(super) ops: &'a Ops<'a, L, K>,
    pub(super) plan: &'a OddPlan,
    pub(super) constants: &'a Constants<L>,
    pub(super) limbs: &'a [L],
    shifted: &'a [L],
    tables: &'a [L],
}

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// `out = (a << shift) mod m`, a block of `a` at a time, so that scratch does not depend on its length.
    pub(super) fn remainder(&self, out: &mut [L], a: &[L], shift: u64, scratch: &mut [L]) {
        if self.plan.len <= max_short_len::<L>() && self.remainder_if_short(out, a, shift, scratch)
        {
            return;
        }
        let (len, block) = (self.shifted.len(), self.plan.quotient_len());
        let (dividend, scratch) = scratch.split_at_mut(len + block);
        let spare = len - self.plan.len;
        let shift = shift + spare as u64 * u64::from(L::BITS) + u64::from(self.constants.shift);
        let (zeros, bits) =
            ((shift / u64::from(L::BITS)) as usize, (shift % u64::from(L::BITS)) as u32);
        let read = |limbs: &mut [L], start: usize| {
            let limb = |index: usize| a.get(index.wrapping_sub(zeros)).copied().unwrap_or(L::ZERO);
            let mut below = limb(start.wrapping_sub(1));
            for (out, index) in limbs.iter_mut().zip(start..) {
                let spill = pushed_up(core::mem::replace(&mut below, limb(index)), bits);
                *out = below.unsigned_shl(bits) | spill;
            }
        };
        let mut left = ((bit_len(a) + shift).div_ceil(L::BITS.into()) as usize).saturating_sub(len);
        if self.plan.division.is_none() {
            left = in_whole_words::<L>(left);
        }
        read(&mut dividend[..len], left);
        self.ops.reduce_top(&mut dividend[..len], self.shifted);
        while left > 0 {
            let count = left.min(block);
            left -= count;
            dividend.copy_within(..len, count);
            read(&mut dividend[..count], left);
            self.divide(dividend, count, scratch);
        }
        let (out, above) = out.split_at_mut(self.plan.len);
        shift_right(out, &dividend[spare..len], self.constants.shift);
        clear(above);
    }

    /// The same by plain division, if dividend and quotient fit `scratch`. Returns whether it did.
    #[inline(always)]
    fn remainder_if_short(&self, out: &mut [L], a: &[L], shift: u64, scratch: &mut [L]) -> bool {
        let (zeros, bits) = ((shift / u64::from(L::BITS)) as usize, shift as u32 % L::BITS);
        let Some((dividend, quotient)) = scratch.split_at_mut_checked(zeros + a.len() + 1) else {
            return false;
        };
        let Some(quotient) = quotient.get_mut(..(dividend.len() + 1).saturating_sub(self.plan.len))
        else {
            return false;
        };
        let (low, high) = dividend.split_at_mut(zeros);
        clear(low);
        if bits == 0 {
            copy_padded(high, a);
        } else {
            high[a.len()] = shift_left(&mut high[..a.len()], a, bits);
        }
        divide_if_short((quotient, out), significant(dividend), &self.limbs[..self.plan.len])
    }

    /// Divides the start of `dividend`, which has `count` limbs below a remainder.
    fn divide(&self, dividend: &mut [L], count: usize, scratch: &mut [L]) {
        let (quotient, scratch) = scratch.split_at_mut(self.plan.quotient_len());
        let (top, len) = (self.constants.top, self.shifted.len() + count);
        match &self.plan.division {
            Some(division) if count >= self.ops.cutoffs.div_recursive.min(quotient.len()) => {
                clear(&mut dividend[len..]);
                let divisor = Shifted { limbs: self.shifted, shift: self.constants.shift, top };
                division.divide(self.ops, quotient, dividend, divisor, self.tables, scratch);
            }
            _ => {
                _ = self.ops.schoolbook(
                    &mut quotient[..count],
                    &mut dividend[..len],
                    self.shifted,
                    top,
                )
            }
        }
    }

    /// `x *= factor`, where the factor is a plain number. `room` has a limb more than `x`.
    pub(super) fn scale(&self, x: &mut [L], factor: L, room: &mut [L], scratch: &mut [L]) {
        let product = &mut room[..=x.len()];
        self.ops.kernels.mul_basecase(product, x, &[factor]);
        let (product, modulus) = (significant(product), &self.limbs[..self.plan.len]);
        // The modulus is at most two limbs shorter.
        self.ops.divide((&mut [L::ZERO; 3], x), product, modulus, scratch);
    }

    /// `x *= 2`. If a lazy residue overflows its width, the shifted modulus is subtracted. That is at least β^w / 2, so two
    /// subtractions are enough.
    #[inline(always)]
    pub(super) fn double(&self, x: &mut [L], is_lazy: bool) {
        let mut carry = top_bit(x);
        self.ops.kernels.shl(x, 1);
        if !is_lazy {
            return self.settle(x, carry);
        }
        while carry {
            carry = !sub_shorter(self.ops.kernels, x, self.shifted);
        }
    }

    /// The product is below m², so when shifted it fits, and its top is below the shifted modulus.
    #[inline(never)]
    fn multiply_and_divide(&self, out: &mut [L], factors: Factors<'_, L>, scratch: &mut [L]) {
        let ((product, scratch), [a, b]) = (scratch.split_at_mut(2 * out.len()), factors.or(out));
        self.ops.product(product, a, b, scratch);
        if self.constants.shift > 0 {
            self.ops.kernels.shl(product, self.constants.shift);
        }
        self.divide(product, out.len(), scratch);
        shift_right(out, &product[..out.len()], self.constants.shift);
    }

    /// Brings `x`, which with its `carry` is below 2m, below m.
    #[inline(always)]
    pub(super) fn settle(&self, x: &mut [L], carry: bool) {
        if carry || !is_less(x, self.limbs) {
            let _ = self.ops.kernels.sub_assign(x, self.limbs);
        }
        debug_assert!(is_less(x, self.limbs), "a lazy residue outgrew its bound");
    }

    /// `x = -x`, for an `x` below m.
    pub(super) fn negate(&self, x: &mut [L]) {
        if !significant(x).is_empty() {
            complement(x);
            add_limb(x, L::ONE);
            let _ = self.ops.kernels.add_assign(x, self.limbs);
        }
    }

    /// In Montgomery's form, the result fits its width but may exceed m.
    #[inline(always)]
    pub(super) fn multiply(&self, out: &mut [L], factors: Factors<'_, L>, scratch: &mut [L]) {
        if self.plan.is_montgomery() {
            return montgomery_product(
                self.ops,
                out,
                factors,
                (self.limbs, self.constants.inverse),
                scratch,
            );
        }
        self.multiply_and_divide(out, factors, scratch);
    }
}

/// The lazy product in Montgomery's form. `inverse` is as in [`Constants`].
#[inline(always)]
pub(super) fn montgomery_product<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    out: &mut [L],
    factors: Factors<'_, L>,
    (modulus, inverse): (&[L], u64),
    scratch: &mut [L],
) {
    let ((product, scratch), [a, b]) = (scratch.split_at_mut(2 * out.len()), factors.or(out));
    ops.product(product, a, b, scratch);
    ops.kernels.reduce_basecase(out, product, modulus, inverse);
}

/// The longer of two buffers. With more scratch, the [remainder](Odd::remainder) of a long number takes a single division.
#[inline(always)]
pub(super) fn longer<'a, L>(first: &'a mut [L], second: &'a mut [L]) -> &'a mut [L] {
    if first.len() > second.len() { first } else { second }
}
