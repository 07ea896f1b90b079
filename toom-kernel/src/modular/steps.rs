//! The steps on the residues of a [`Modulus`]. Each leaves both parts of its result fully reduced.

use core::ops::Deref;

use super::factors::Factors;
use super::form::Residues;
use super::odd::montgomery_product;
use super::prepared::Modulus;
use super::twos::Twos;
use super::unrolled::{Words, by_words};
use super::windows::Exponent;
use super::word;
use crate::arithmetic::{at_least, check_scratch};
use crate::error::{or_panic, refuse};
use crate::limbs::arith::{
    add_limb, bit_len, clear, complement, copy_padded, is_less, significant,
};
use crate::limbs::limb::pushed_down;
use crate::{Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Modulus<L, M, K, S> {
    /// Whether the steps accept `limbs`: they have the length of a residue, and not too large a value.
    #[inline(always)]
    #[must_use]
    pub fn is_residue(&self, limbs: &[L]) -> bool {
        let odd = self.odd_limbs();
        limbs.len() == self.residue_len() && is_less(&limbs[..odd.len()], odd)
    }

    /// Refuses what cannot be a residue, since division might never end on a first part that is too large. Returns where the
    /// second part starts.
    #[inline(always)]
    #[track_caller]
    fn check(&self, out: &[L], Factors { first, second }: Factors<'_, L>) -> usize {
        let is_accepted = out.len() == self.residue_len()
            && self.is_residue(first.unwrap_or(out))
            && second.is_none_or(|it| self.is_residue(it));
        if !is_accepted {
            refuse(Error::Residue);
        }
        self.layout.plan.odd.width
    }

    /// The form's work, and the scratch of the plan.
    #[inline(always)]
    fn buffers<'s>(&self, scratch: &'s mut [L]) -> [&'s mut [L]; 2] {
        scratch.split_at_mut(self.layout.work_len).into()
    }

    /// Sets `out` to the residue of `a`, which may have any length.
    #[track_caller]
    pub fn to_residue(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        if out.len() != self.residue_len() {
            refuse(Error::Residue);
        }
        or_panic(check_scratch(scratch, self.scratch_len()));
        self.enter(out, a, scratch);
    }

    fn enter(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        let (first, second) = out.split_at_mut(self.layout.plan.odd.width);
        self.with(|_, residues| residues.enter(first, a, 0, self.buffers(scratch)));
        self.layout.plan.twos.enter(second, a);
    }

    /// Sets `out`, which has at least [`remainder_len`](Self::remainder_len) limbs, to the value of `residue`.
    #[allow(clippy::wrong_self_convention, reason = "it pairs with `to_residue`")]
    #[track_caller]
    pub fn from_residue(&self, out: &mut [L], residue: &[L], scratch: &mut [L]) {
        self.check(residue, Factors::in_place(None));
        or_panic(
            at_least("output", out, self.remainder_len())
                .and(check_scratch(scratch, self.scratch_len())),
        );
        self.leave(out, residue, scratch);
    }

    fn leave(&self, out: &mut [L], residue: &[L], scratch: &mut [L]) {
        let (parts, scratch) = scratch.split_at_mut(residue.len());
        parts.copy_from_slice(residue);
        self.with(|modulus, residues| {
            residues.leave(&mut parts[..self.layout.plan.odd.width], self.buffers(scratch));
            modulus.join(out, parts, scratch);
        });
    }

    /// `out = a + b`.
    #[inline]
    #[track_caller]
    pub fn add(&self, out: &mut [L], a: &[L], b: &[L]) {
        self.combine::<false>(out, Some(a), b);
    }

    /// `acc += b`.
    #[inline]
    #[track_caller]
    pub fn add_assign(&self, acc: &mut [L], b: &[L]) {
        self.combine::<false>(acc, None, b);
    }

    /// `out = a - b`.
    #[inline]
    #[track_caller]
    pub fn sub(&self, out: &mut [L], a: &[L], b: &[L]) {
        self.combine::<true>(out, Some(a), b);
    }

    /// `acc -= b`.
    #[inline]
    #[track_caller]
    pub fn sub_assign(&self, acc: &mut [L], b: &[L]) {
        self.combine::<true>(acc, None, b);
    }

    #[inline]
    #[track_caller]
    fn combine<const SUBTRACT: bool>(&self, out: &mut [L], a: Option<&[L]>, b: &[L]) {
        let operands = Factors { first: a, second: Some(b) };
        by_words!(
            self.layout.words,
            self.odd_limbs(),
            |modulus| modulus.combine::<L, SUBTRACT>(out, operands),
            self.combine_any::<SUBTRACT>(out, a, b)
        )
    }

    #[inline(never)]
    #[track_caller]
    fn combine_any<const SUBTRACT: bool>(&self, out: &mut [L], a: Option<&[L]>, b: &[L]) {
        let (kernels, odd) = (self.arithmetic.ops().kernels, self.odd_limbs());
        let width = self.check(out, Factors { first: a, second: Some(b) });
        let (out, second) = out.split_at_mut(width);
        if !second.is_empty() {
            self.layout.plan.twos.combine(
                kernels,
                second,
                a.map(|a| &a[width..]),
                &b[width..],
                SUBTRACT,
            );
        }
        let (a, b) = (a.map(|a| &a[..width]), &b[..width]);
        if SUBTRACT {
            let borrow =
                if let Some(a) = a { kernels.sub(out, a, b) } else { kernels.sub_assign(out, b) };
            let _ = borrow && kernels.add_assign(out, odd);
        } else {
            let carry =
                if let Some(a) = a { kernels.add(out, a, b) } else { kernels.add_assign(out, b) };
            let _ = (carry || !is_less(out, odd)) && kernels.sub_assign(out, odd);
        }
    }

    /// `acc = -acc`.
    #[track_caller]
    pub fn neg_assign(&self, acc: &mut [L]) {
        let (first, second) = acc.split_at_mut(self.check(acc, Factors::in_place(None)));
        self.with(|modulus, _| modulus.odd.negate(first));
        complement(second);
        add_limb(second, L::ONE);
        self.layout.plan.twos.settle(second);
    }

    /// `acc += acc`.
    #[track_caller]
    pub fn double_assign(&self, acc: &mut [L]) {
        let (first, second) = acc.split_at_mut(self.check(acc, Factors::in_place(None)));
        self.with(|modulus, _| modulus.odd.double(first, false));
        let _ = self.arithmetic.shl(second, 1);
        self.layout.plan.twos.settle(second);
    }

    /// `acc /= 2`. It panics with [`Error::NoInverse`] if the modulus is even.
    #[track_caller]
    pub fn halve_assign(&self, acc: &mut [L]) {
        let (width, kernels) =
            (self.check(acc, Factors::in_place(None)), self.arithmetic.ops().kernels);
        if !self.is_odd() {
            refuse(Error::NoInverse);
        }
        let carry = acc[0].trailing_zeros() == 0 && kernels.add_assign(acc, self.odd_limbs());
        kernels.shr(acc, 1);
        acc[width - 1] = acc[width - 1] | pushed_down(L::from_low_bits(carry.into()), 1);
    }

    /// `out = a * b`.
    #[inline]
    #[track_caller]
    pub fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        self.multiply(out, Factors { first: Some(a), second: Some(b) }, scratch);
    }

    /// `acc *= b`.
    #[inline]
    #[track_caller]
    pub fn mul_assign(&self, acc: &mut [L], b: &[L], scratch: &mut [L]) {
        self.multiply(acc, Factors::in_place(Some(b)), scratch);
    }

    /// `out = a * a`.
    #[inline]
    #[track_caller]
    pub fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        self.multiply(out, Factors { first: Some(a), second: None }, scratch);
    }

    /// `acc *= acc`.
    #[inline]
    #[track_caller]
    pub fn sqr_assign(&self, acc: &mut [L], scratch: &mut [L]) {
        self.multiply(acc, Factors::in_place(None), scratch);
    }

    #[inline(always)]
    #[track_caller]
    fn multiply(&self, out: &mut [L], factors: Factors<'_, L>, scratch: &mut [L]) {
        or_panic(check_scratch(scratch, self.scratch_len()));
        by_words!(
            self.layout.words,
            self.odd_limbs(),
            |modulus| {
                modulus.check(out, factors);
                if matches!(size_of_val(out), 8 | 16) {
                    return word::multiply(out, factors, self.odd_limbs(), self.constants.inverse);
                }
                self.multiply_lazily(out, factors, scratch);
                modulus.settle(out, Words::read(out), false);
            },
            self.multiply_any(out, factors, scratch)
        )
    }

    #[inline(never)]
    fn multiply_lazily(&self, out: &mut [L], factors: Factors<'_, L>, scratch: &mut [L]) {
        montgomery_product(
            &self.arithmetic.ops(),
            out,
            factors,
            (self.odd_limbs(), self.constants.inverse),
            scratch,
        );
    }

    #[inline(never)]
    #[track_caller]
    fn multiply_any(&self, out: &mut [L], factors: Factors<'_, L>, scratch: &mut [L]) {
        let width = self.check(out, factors);
        let ((first, second), [odd, twos]) = (out.split_at_mut(width), factors.split_at(width));
        if !second.is_empty() {
            twos.first.into_iter().for_each(|a| second.copy_from_slice(a));
            Twos::multiply(&self.arithmetic.ops(), second, twos.second, scratch);
            self.layout.plan.twos.settle(second);
        }
        self.with(
            #[inline(always)]
            |_, residues| {
                residues.multiply(first, odd, self.buffers(scratch));
                if residues.is_lazy() {
                    residues.odd.settle(first, false);
                }
            },
        );
    }

    /// `acc *= factor`, which is a plain number. It takes linear time.
    #[track_caller]
    pub fn mul_limb_assign(&self, acc: &mut [L], factor: L, scratch: &mut [L]) {
        let (first, second) = acc.split_at_mut(self.check(acc, Factors::in_place(None)));
        or_panic(check_scratch(scratch, self.scratch_len()));
        let [room, scratch] = self.buffers(scratch);
        self.with(|modulus, _| modulus.odd.scale(first, factor, room, scratch));
        let _ = self.arithmetic.mul_limb(second, factor);
        self.layout.plan.twos.settle(second);
    }

    /// Raises `acc` to a power, which is a plain number. That of zero gives 1.
    #[track_caller]
    pub fn pow_assign(&self, acc: &mut [L], exponent: &[L], scratch: &mut [L]) {
        self.check(acc, Factors::in_place(None));
        or_panic(check_scratch(scratch, self.least_pow_scratch_len()));
        let exponent = Exponent::new(exponent);
        if exponent.bits == 1 {
            return;
        }
        // The value shows whether the base is small, which makes its products cheap.
        let (values, scratch) = scratch.split_at_mut(2 * self.remainder_len());
        let (base, power) = values.split_at_mut(self.remainder_len());
        self.leave(base, acc, scratch);
        if exponent.bits == 0 || bit_len(base) > 1 {
            let job = (significant(base), exponent);
            self.arithmetic.ops().on_power_team(self.remainder_len(), exponent, |ops| {
                self.with_ops(ops, |modulus, residues| {
                    // With no stored tables to reuse, the power picks its own form, which may be too slow for single steps.
                    let Residues { form, storage, .. } = *residues;
                    let prepared = (!storage.is_empty()).then_some((form, storage));
                    modulus.power(power, job, prepared, scratch)
                })
            });
            self.enter(acc, power, scratch);
        }
    }

    /// Sets `gcd` to the greatest common divisor of `a` and the modulus, and returns whether that is 1. If so, `out` is the inverse
    /// of `a`. Otherwise it is zero, and `gcd` is a factor of the modulus: all of it, if `a` is zero.
    ///
    /// `gcd` is a plain number, in at least [`remainder_len`](Self::remainder_len) limbs. The scratch is
    /// [`inv_scratch_len`](Self::inv_scratch_len).
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, scratch) = (Arithmetic::new(Dispatcher::new()), &mut [0u64; 200]);
    /// let modulus = arithmetic.prepare_modulus(vec![0; arithmetic.modulus_len(&[91])], &[91], scratch);
    /// let [mut a, mut inverse, mut gcd] = [[0]; 3];
    /// modulus.to_residue(&mut a, &[14], scratch);
    /// assert!(!modulus.inv(&mut inverse, &mut gcd, &a, scratch) && gcd == [7]);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn inv(&self, out: &mut [L], gcd: &mut [L], a: &[L], scratch: &mut [L]) -> bool {
        self.check(out, Factors { first: Some(a), second: None });
        or_panic(
            at_least("gcd", gcd, self.remainder_len())
                .and(check_scratch(scratch, self.inv_scratch_len())),
        );
        // The outputs hold the operands of the gcd, so that it has all of the scratch.
        let ops = self.arithmetic.ops();
        self.leave(out, a, scratch);
        ops.copy_bits(gcd, self.odd_limbs(), -(self.layout.plan.twos.bits as i64));
        if significant(out).is_empty() {
            return significant(gcd) == [L::ONE];
        }
        let operands @ [a, modulus] = [significant(out), significant(gcd)];
        let (found, x, is_negative) =
            ops.on_gcd_team(operands, |ops| ops.gcd_and_cofactor(a, modulus, scratch));
        if found != [L::ONE] {
            copy_padded(gcd, found);
            clear(out);
            return false;
        }
        copy_padded(gcd, x);
        self.enter(out, significant(gcd), scratch);
        copy_padded(gcd, &[L::ONE]);
        if is_negative {
            self.neg_assign(out);
        }
        true
    }
}
