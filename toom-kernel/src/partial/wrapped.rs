//! Products modulo β^len - 1.
//!
//! A cyclic plan, such as the NTT's, has that modulus itself. Otherwise an even length is halved, as β^2h - 1 is
//! (β^h - 1)(β^h + 1): the first factor recurses, and the second is that of a negacyclic one, the FFT's.

use crate::arithmetic::{Arithmetic, Need, Ops, check_scratch, or_panic, within_reach};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::{add_limb, copy_padded, expect_none, sub_limb};
use crate::multiply::extras::{Plan, Request};
use crate::{Error, Kernels, Limb, Multiplier};

/// A half has at least this many limbs.
const MIN_HALF: usize = 16;

enum Method {
    /// The whole product, folded.
    Fold,
    Cyclic(Plan),
    /// With the transform for β^h + 1, if there is one.
    Halve(Option<Plan>),
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The next length from `min` at which [`mul_wrapped`](Self::mul_wrapped) is fast: about twice as
    /// fast as the whole product of two operands of that length, where a transform is used.
    #[must_use]
    pub fn wrapped_len(&self, min: usize) -> usize {
        let transform = |len| self.ops().plan(Request::Wrapped { len, exact: false });
        let cyclic = transform(min).filter(Plan::is_cyclic).map(|whole| whole.wrap());
        let doubled = || transform(min.div_ceil(2)).map(|half| half.wrap().saturating_mul(2));
        let halvable = || {
            let halvings = (min / (2 * MIN_HALF)).checked_ilog2().unwrap_or(0).min(4);
            min.max(1).checked_next_multiple_of(1 << halvings).unwrap_or(min)
        };
        cyclic.or_else(doubled).unwrap_or_else(halvable)
    }

    /// The scratch of [`mul_wrapped`](Self::mul_wrapped) for `len` limbs.
    #[must_use]
    #[inline]
    pub fn mul_wrapped_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        self.size(len.max(a_len).max(b_len), move |ops| ops.wrapped_need(len, a_len, b_len))
    }

    /// `out = a * b` modulo β^`out.len()` - 1, and below that modulus. Operands may have any length.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut out) = (Arithmetic::new(Dispatcher::new()), [0]);
    /// let mut scratch = vec![0; arithmetic.mul_wrapped_scratch_len(1, 1, 1)];
    /// arithmetic.mul_wrapped(&mut out, &[200u8], &[200], &mut scratch);
    /// assert_eq!(u32::from(out[0]), 200 * 200 % 255);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_mul_wrapped`](Self::try_mul_wrapped) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_wrapped(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_wrapped(out, a, b, scratch));
    }

    /// [`mul_wrapped`](Self::mul_wrapped), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyModulus`] if `out` is empty.
    #[inline]
    pub fn try_mul_wrapped(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (len, ops) = (out.len(), self.ops());
        if (1..2 * MIN_HALF).contains(&len) && a.len().max(b.len()) <= len && self.is_short(len) {
            check_scratch(scratch, a.len() + b.len())?;
            ops.fold(out, ops.temporary(a, b, scratch));
        } else {
            self.long_wrapped(out, a, b, scratch)?;
        }
        if out.iter().all(|&limb| limb == L::max_value()) {
            out.fill(L::ZERO);
        }
        Ok(())
    }

    #[inline(never)]
    fn long_wrapped(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let len = out.len();
        self.run(
            len.max(a.len()).max(b.len()),
            scratch,
            move |ops| ops.wrapped_need(len, a.len(), b.len()),
            move |ops, scratch| ops.wrapped(out, a, b, scratch),
        )
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// For operands of at most `len` limbs.
    fn method(&self, len: usize, a_len: usize, b_len: usize) -> Method {
        let transform = |len| self.plan(Request::Wrapped { len, exact: true });
        let is_short = len < self.limits.basecase.min(2 * MIN_HALF);
        if is_short || a_len + b_len <= len || a_len.min(b_len) < len / 8 {
            return Method::Fold;
        }
        if let Some(cyclic) = transform(len).filter(Plan::is_cyclic) {
            return Method::Cyclic(cyclic);
        }
        let can_halve = len.is_multiple_of(2) && len / 2 >= MIN_HALF.max(self.limits.basecase / 4);
        match can_halve.then(|| transform(len / 2).filter(|half| !half.is_cyclic())) {
            Some(half) if half.is_some() || 2 * (a_len + b_len) > 3 * len => Method::Halve(half),
            _ => Method::Fold,
        }
    }

    fn wrapped_need(&self, len: usize, a_len: usize, b_len: usize) -> Need {
        within_reach([len])?;
        if len == 0 {
            return Err(Error::EmptyModulus);
        }
        let folded = len * (usize::from(a_len > len) + usize::from(b_len > len));
        let (a_len, b_len, half) = (a_len.min(len), b_len.min(len), len / 2);
        let need = match self.method(len, a_len, b_len) {
            Method::Fold => self.temporary_need(a_len, b_len)?,
            Method::Cyclic(transform) => transform.scratch_len(false),
            Method::Halve(transform) => {
                let plus = self
                    .temporary_need(half, half)?
                    .max(transform.map_or(0, |t| t.scratch_len(false)));
                self.wrapped_need(half, a_len, b_len)?.max(plus.saturating_add(2 * half))
            }
        };
        Ok(need.saturating_add(folded))
    }

    /// Zero may come out as the modulus.
    fn wrapped(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let is_square = core::ptr::eq(a, b);
        let (a, scratch) = self.shortened(a, out.len(), scratch);
        let (b, scratch) =
            if is_square { (a, scratch) } else { self.shortened(b, out.len(), scratch) };
        match self.method(out.len(), a.len(), b.len()) {
            Method::Fold => self.fold(out, self.temporary(a, b, scratch)),
            Method::Cyclic(transform) => {
                self.planner().mul_planned(&transform, out, a, b, None, scratch);
            }
            Method::Halve(transform) => {
                let (plus, minus) = out.split_at_mut(out.len() / 2);
                self.wrapped(minus, a, b, scratch);
                let is_minus_one = self.modulo_plus_one(plus, a, b, transform, scratch);
                self.join_halves(out, is_minus_one);
            }
        }
    }

    /// `a`, or if it is longer than `len`, its remainder at the start of `scratch`; and the rest.
    fn shortened<'s>(
        &self,
        a: &'s [L],
        len: usize,
        scratch: &'s mut [L],
    ) -> (&'s [L], &'s mut [L]) {
        if a.len() <= len {
            return (a, scratch);
        }
        let (folded, rest) = scratch.split_at_mut(len);
        self.fold(folded, a);
        (folded, rest)
    }

    /// `out = a` modulo β^`out.len()` - 1.
    #[inline]
    fn fold(&self, out: &mut [L], a: &[L]) {
        let (first, rest) = a.split_at(a.len().min(out.len()));
        copy_padded(out, first);
        for part in rest.chunks(out.len()) {
            let carry = add_shorter(self.kernels, out, part);
            add_limb(out, L::from_low_bits(carry.into()));
        }
    }

    /// `out = a`, of up to twice the length, modulo β^`out.len()` + 1. Returns whether that is -1.
    fn fold_plus_one(&self, out: &mut [L], a: &[L]) -> bool {
        let (low, high) = a.split_at(a.len().min(out.len()));
        let borrow = if high.len() == out.len() {
            self.kernels.sub(out, low, high)
        } else {
            copy_padded(out, low);
            sub_shorter(self.kernels, out, high)
        };
        add_limb(out, L::from_low_bits(borrow.into()))
    }

    /// `out = a * b` modulo β^`out.len()` + 1. Returns whether that is -1, which leaves `out` zero.
    fn modulo_plus_one(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        transform: Option<Plan>,
        scratch: &mut [L],
    ) -> bool {
        let (is_square, len) = (core::ptr::eq(a, b), out.len());
        let (factors, scratch) = scratch.split_at_mut(2 * len);
        let (x, y) = factors.split_at_mut(len);
        let x_is_minus_one = self.fold_plus_one(x, a);
        let y_is_minus_one = if is_square { x_is_minus_one } else { self.fold_plus_one(y, b) };
        if x_is_minus_one || y_is_minus_one {
            out.fill(L::ZERO);
            out[0] = L::from_low_bits((x_is_minus_one && y_is_minus_one).into());
            let borrow =
                !is_square && self.kernels.sub_assign(out, if x_is_minus_one { y } else { x });
            return add_limb(out, L::from_low_bits(borrow.into()));
        }
        let y = if is_square { &*x } else { &*y };
        match transform {
            Some(transform) => self.planner().mul_planned(&transform, out, x, y, None, scratch),
            None => self.fold_plus_one(out, self.temporary(x, y, scratch)),
        }
    }

    /// From the remainders p and m modulo β^h + 1 and β^h - 1, in that order, to p + y·(β^h + 1),
    /// where y is (m - p)/2 modulo β^h - 1.
    fn join_halves(&self, out: &mut [L], p_is_minus_one: bool) {
        let (p, y) = out.split_at_mut(out.len() / 2);
        let mut borrow = self.kernels.sub_assign(y, p) || p_is_minus_one;
        while borrow {
            borrow = sub_limb(y, L::ONE);
        }
        let lowest_bit = y[0].unsigned_shl(L::BITS - 1);
        self.kernels.shr(y, 1);
        y[y.len() - 1] = y[y.len() - 1] | lowest_bit;
        let carry = self.kernels.add_assign(p, y) || p_is_minus_one;
        // y is all ones only if m is and p is zero, and then nothing is carried.
        expect_none(add_limb(y, L::from_low_bits(carry.into())));
    }
}

#[cfg(test)]
mod tests {
    use crate::{Arithmetic, Schoolbook};

    /// Zero modulo β - 1 comes in both of its forms.
    #[test]
    fn every_pair_of_remainders_is_joined() {
        let arithmetic = Arithmetic::new(Schoolbook::<u8>::new());
        for (plus, minus) in (0..=256u16).flat_map(|plus| (0..=255).map(move |minus| (plus, minus)))
        {
            let mut out = [plus as u8, minus];
            arithmetic.ops().join_halves(&mut out, plus == 256);
            let joined = u16::from_le_bytes(out);
            assert_eq!((joined % 257, joined % 255), (plus, u16::from(minus) % 255));
        }
    }
}
