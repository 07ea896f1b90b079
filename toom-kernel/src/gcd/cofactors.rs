//! The extended gcd and the modular inverse. The reduction follows one cofactor, and a division gives the other.

use super::method::{Goal, Outcome};
use super::{are_equal, max_gcd_len};
use crate::arithmetic::{Need, Ops, at_least, within_reach};
use crate::error::or_panic;
use crate::kernels::arith::{abs_diff, add_shorter, sub_shorter};
use crate::limbs::arith::{clear, copy_padded, expect_none, is_less, significant};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`inv_mod`](Self::inv_mod).
    #[must_use]
    pub fn inv_mod_scratch_len(&self, a_len: usize, modulus_len: usize) -> usize {
        let need = self.ops().inverse_need(a_len, modulus_len);
        self.ops().gcd_size(a_len.max(modulus_len), need)
    }

    /// **Not constant-time: never give it a private key.**
    ///
    /// Writes the inverse of `a` modulo `modulus` to `out`, or returns `false` and leaves that untouched if they share a
    /// factor. `a` may have any length. `out` has at least the significant limbs of the modulus, and is padded with zeros.
    /// The inverse is below the modulus, so modulo 1 it is 0.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut out) = (Arithmetic::new(Dispatcher::new()), [0u64]);
    /// let mut scratch = vec![0; arithmetic.inv_mod_scratch_len(1, 1)];
    /// assert!(arithmetic.inv_mod(&mut out, &[3], &[10], &mut scratch));
    /// assert_eq!(out, [7]);
    /// assert!(!arithmetic.inv_mod(&mut out, &[4], &[10], &mut scratch));
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_inv_mod`](Self::try_inv_mod) returns an error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn inv_mod(&self, out: &mut [L], a: &[L], modulus: &[L], scratch: &mut [L]) -> bool {
        or_panic(self.try_inv_mod(out, a, modulus, scratch))
    }

    /// **Not constant-time.** [`inv_mod`](Self::inv_mod), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`], and [`Error::ShortBuffer`] for `out`.
    #[inline]
    pub fn try_inv_mod(
        &self,
        out: &mut [L],
        a: &[L],
        modulus: &[L],
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        let sized = || self.inv_mod_scratch_len(a.len(), modulus.len());
        let (ops, a, modulus) = (self.ops(), significant(a), significant(modulus));
        if modulus.is_empty() {
            return Err(Error::ZeroModulus);
        }
        at_least("inverse", out, modulus.len())?;
        if modulus == [L::ONE] {
            clear(out);
            return Ok(true);
        } else if a.is_empty() || are_equal(a, modulus) {
            return Ok(false);
        }
        let scratch =
            ops.gcd_scratch([a, modulus], |a, b| ops.inverse_need(a, b), scratch, &sized)?;
        Ok(ops.on_gcd_team([a, modulus], |ops| ops.inverse(out, a, modulus, scratch)))
    }

    /// The scratch of [`gcd_ext`](Self::gcd_ext).
    #[must_use]
    pub fn gcd_ext_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.ops().gcd_size(a_len.max(b_len), self.ops().gcd_ext_need(a_len, b_len, true))
    }

    /// **Not constant-time: never give it a private key.**
    ///
    /// Writes the gcd, and cofactors x and y. It returns `false` if gcd = x·a - y·b, and `true` if gcd = y·b - x·a.
    /// Leaving out `y` saves a product and a division.
    ///
    /// x is the smallest that there is, as in GMP: 0 if b divides a, 1 with `false` if b is zero or twice the gcd, and
    /// otherwise below b / 2·gcd. For two zeros, all three results are zero.
    ///
    /// `gcd` is as for [`gcd`](Self::gcd). `x` has at least the significant limbs of `b`, and `y` those of `a`; each has
    /// at least one. All are padded with zeros.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, [mut gcd, mut x, mut y]) = (Arithmetic::new(Dispatcher::new()), [[0u64]; 3]);
    /// let mut scratch = vec![0; arithmetic.gcd_ext_scratch_len(1, 1)];
    /// assert!(arithmetic.gcd_ext(&mut gcd, &mut x, Some(&mut y), &[240], &[46], &mut scratch));
    /// assert_eq!((gcd, x, y), ([2], [9], [47])); // 2 = 47·46 - 9·240
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_gcd_ext`](Self::try_gcd_ext) returns an error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn gcd_ext(
        &self,
        gcd: &mut [L],
        x: &mut [L],
        y: Option<&mut [L]>,
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> bool {
        or_panic(self.try_gcd_ext(gcd, x, y, a, b, scratch))
    }

    /// **Not constant-time.** [`gcd_ext`](Self::gcd_ext), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] for any result.
    #[inline]
    pub fn try_gcd_ext(
        &self,
        gcd: &mut [L],
        x: &mut [L],
        y: Option<&mut [L]>,
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        let sized = || self.gcd_ext_scratch_len(a.len(), b.len());
        let (ops, a, b) = (self.ops(), significant(a), significant(b));
        at_least("gcd", gcd, max_gcd_len(a, b))?;
        at_least("x", x, b.len().max(1))?;
        y.as_deref().map_or(Ok(()), |y| at_least("y", y, a.len().max(1)))?;
        if b.is_empty() {
            copy_padded(gcd, a);
            copy_padded(x, &[L::from_low_bits((!a.is_empty()).into())]);
            y.into_iter().for_each(clear);
            return Ok(false);
        } else if a.is_empty() || are_equal(a, b) {
            return Ok(by_divisor([gcd, x, y.unwrap_or(&mut [L::ZERO])], b));
        }
        let has_y = y.is_some();
        let scratch =
            ops.gcd_scratch([a, b], |a, b| ops.gcd_ext_need(a, b, has_y), scratch, &sized)?;
        Ok(ops.on_gcd_team([a, b], |ops| match is_far_shorter(a.len(), b.len()) {
            true => ops.cofactors_of_short(gcd, x, y, [a, b], scratch),
            false => ops.cofactors(gcd, x, y, [a, b], scratch),
        }))
    }
}

/// Writes the gcd, x and y where `b` divides a, and returns their sign: gcd = 1·b - 0·a.
fn by_divisor<L: Limb>([gcd, x, y]: [&mut [L]; 3], b: &[L]) -> bool {
    copy_padded(gcd, b);
    clear(x);
    copy_padded(y, &[L::ONE]);
    true
}

/// Whether to take b modulo a first. Otherwise every step would update cofactors that are as long as b.
#[inline(always)]
fn is_far_shorter(a_len: usize, b_len: usize) -> bool {
    a_len <= b_len / 4
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`inverse`](Self::inverse). It works in the least.
    #[inline]
    pub(crate) fn inverse_need(&self, a_len: usize, modulus_len: usize) -> Result<Need, Error> {
        let short = a_len.min(modulus_len / 4);
        let of_short = self.short_need(short, modulus_len)?.plus(2 * short + modulus_len);
        Ok(self.cofactors_need(a_len, modulus_len, false)?.max(of_short))
    }

    /// [`Arithmetic::inv_mod`], for operands with no leading zeros. They differ, `a` is not 0, and the modulus is not 1.
    pub(crate) fn inverse(&self, out: &mut [L], a: &[L], modulus: &[L], scratch: &mut [L]) -> bool {
        if is_far_shorter(a.len(), modulus.len()) {
            return self.inverse_of_short(out, (a, false), modulus, scratch);
        }
        // A small negative number comes as the modulus less a little.
        let low = modulus.len() / 4;
        if a.len() == modulus.len() && low > 0 && are_equal(&a[low..], &modulus[low..]) {
            let (difference, scratch) = scratch.split_at_mut(low);
            let is_negative = abs_diff(self.kernels, difference, &a[..low], &modulus[..low]);
            return self.inverse_of_short(
                out,
                (significant(difference), is_negative),
                modulus,
                scratch,
            );
        }
        let Outcome { gcd, is_negative, cofactor: [x, modulus] } =
            self.with_cofactor([a, modulus], scratch);
        if gcd == [L::ONE] {
            expect_none(self.kernels.sub_assign(modulus, x));
            copy_padded(out, significant(if is_negative { modulus } else { x }));
        }
        gcd == [L::ONE]
    }

    /// The scratch of [`gcd_and_cofactor`](Self::gcd_and_cofactor).
    pub(crate) fn cofactor_need(&self, len: usize) -> Result<Need, Error> {
        self.cofactors_need(len, len, false)
    }

    /// For an `a` that is below the modulus and not zero: their gcd, and x with x·a ≡ gcd, or with `true` ≡ -gcd. Both are in
    /// the scratch, so they may replace the operands.
    pub(crate) fn gcd_and_cofactor<'s>(
        &self,
        a: &[L],
        modulus: &[L],
        scratch: &'s mut [L],
    ) -> (&'s [L], &'s [L], bool) {
        let Outcome { gcd, is_negative, cofactor: [x, _] } =
            self.with_cofactor([a, modulus], scratch);
        (gcd, significant(x), is_negative)
    }

    /// The inverse of `a`, which is far shorter than the modulus, or of its negative.
    fn inverse_of_short(
        &self,
        out: &mut [L],
        (a, is_negated): (&[L], bool),
        modulus: &[L],
        scratch: &mut [L],
    ) -> bool {
        let (gcd, scratch) = scratch.split_at_mut(a.len());
        let (x, scratch) = scratch.split_at_mut(modulus.len());
        let is_negative =
            self.cofactors_of_short(gcd, x, None, [a, modulus], scratch) != is_negated;
        let exists = significant(gcd) == [L::ONE];
        if exists {
            copy_padded(out, if is_negative { modulus } else { x });
            expect_none(is_negative && sub_shorter(self.kernels, out, x));
        }
        exists
    }

    /// One copy of the reduction serves both operations.
    #[inline(never)]
    fn with_cofactor<'s>(&self, operands: [&[L]; 2], scratch: &'s mut [L]) -> Outcome<'s, L> {
        self.reduce(Goal::Cofactor, operands, scratch)
    }

    #[inline]
    fn gcd_ext_need(&self, a_len: usize, b_len: usize, has_y: bool) -> Result<Need, Error> {
        Ok(self
            .cofactors_need(a_len, b_len, has_y)?
            .max(self.short_need(a_len.min(b_len / 4), b_len)?))
    }

    /// The scratch of [`cofactors_of_short`](Self::cofactors_of_short).
    fn short_need(&self, a_len: usize, b_len: usize) -> Result<Need, Error> {
        within_reach([b_len])?;
        let steps = self.division_bound(b_len, a_len)?.max(self.temporary_need(b_len, a_len)?);
        Ok(steps.max(self.cofactors_need(a_len, a_len, true)?).plus(b_len + 1 + a_len))
    }

    /// [`cofactors`](Self::cofactors) for an `a` that is far shorter. With b = q·a + r, y·r - x·a is y·b - (x + y·q)·a.
    fn cofactors_of_short(
        &self,
        gcd: &mut [L],
        x: &mut [L],
        y: Option<&mut [L]>,
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) -> bool {
        let (quotient, scratch) = scratch.split_at_mut(b.len() + 1 - a.len());
        let (remainder, scratch) = scratch.split_at_mut(a.len());
        let (own, scratch) = scratch.split_at_mut(a.len());
        let y = y.unwrap_or(own);
        self.divide((quotient, remainder), b, a, scratch);
        let is_y_negative = match significant(remainder) {
            [] => by_divisor([gcd, y, x], a),
            remainder => self.cofactors(gcd, y, Some(x), [remainder, a], scratch),
        };
        let product = self.temporary(significant(y), quotient, scratch);
        expect_none(add_shorter(self.kernels, x, significant(product)));
        !is_y_negative
    }

    /// The scratch of [`cofactors`](Self::cofactors).
    fn cofactors_need(&self, a_len: usize, b_len: usize, has_y: bool) -> Result<Need, Error> {
        let first = self.gcd_need(Goal::Cofactor, a_len, b_len)?;
        if !has_y {
            return Ok(first);
        }
        // x·a ± gcd, its product, and then its quotient and remainder.
        let len = a_len + b_len + 1;
        let division = self.division_bound(len, b_len)?.plus(len + 1);
        Ok(first.max(self.product_need(a_len, b_len)?.max(division).plus(len)))
    }

    /// [`Arithmetic::gcd_ext`], for operands that are not zero and have no leading zeros.
    fn cofactors(
        &self,
        gcd: &mut [L],
        x: &mut [L],
        y: Option<&mut [L]>,
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) -> bool {
        let outcome = self.with_cofactor([a, b], scratch);
        copy_padded(gcd, outcome.gcd);
        // The cofactor is fixed modulo b / gcd, so one of each sign is below that. The negative one is taken only if it
        // is the smaller, or zero.
        let [found, other] = outcome.cofactor;
        expect_none(self.kernels.sub_assign(other, found));
        let [positive, negative] =
            if outcome.is_negative { [other, found] } else { [found, other] };
        let is_negative = is_less(negative, positive);
        let smaller = significant(if is_negative { negative } else { positive });
        copy_padded(x, smaller);
        let is_negative = is_negative || smaller.is_empty();
        if let Some(y) = y {
            self.second_cofactor(
                y,
                [significant(gcd), significant(x)],
                is_negative,
                [a, b],
                scratch,
            );
        }
        is_negative
    }

    /// y = (x·a ∓ gcd) / b.
    fn second_cofactor(
        &self,
        y: &mut [L],
        [gcd, x]: [&[L]; 2],
        is_negative: bool,
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let (multiple, scratch) = scratch.split_at_mut((a.len() + x.len()).max(b.len()) + 1);
        self.padded_product(multiple, a, x, scratch);
        let combine = if is_negative { add_shorter } else { sub_shorter };
        expect_none(combine(self.kernels, multiple, gcd));
        let (quotient, scratch) = scratch.split_at_mut(multiple.len() + 1 - b.len());
        let (remainder, scratch) = scratch.split_at_mut(b.len());
        self.divide((quotient, remainder), significant(multiple), b, scratch);
        copy_padded(y, significant(quotient));
    }
}
