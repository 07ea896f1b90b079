//! `acc ±= a * b`.

use crate::arithmetic::{Arithmetic, Need, Ops, at_least, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::carry_on;
use crate::multiply::extras::Request;
use crate::{Error, Kernels, Limb, Multiplier};

/// How a product is accumulated.
///
/// | Method | For |
/// | --- | --- |
/// | `BaseCase` | A shorter operand below `karatsuba`: the kernels add as they multiply |
/// | `Product` | A longer one, or one that the multiplier would transform: a product, then a sum |
#[derive(Clone, Copy)]
enum Method {
    BaseCase,
    Product,
}

impl Method {
    #[inline]
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        a_len: usize,
        b_len: usize,
        limit: usize,
    ) -> Self {
        let (short, long) = (a_len.min(b_len), a_len.max(b_len));
        let is_transformed = || {
            Self::may_be_transformed(ops, short, long)
                && ops.plan(Request::Whole { fixed: short, other: long }).is_some()
                && ops.temporary_need(a_len, b_len).is_ok_and(|need| need.best <= limit)
        };
        if short >= ops.cutoffs.basecase || is_transformed() {
            Self::Product
        } else {
            Self::BaseCase
        }
    }

    /// Whether a transform might beat the base case. This saves asking for a plan.
    #[inline(always)]
    fn may_be_transformed<L, K>(ops: &Ops<'_, L, K>, short: usize, long: usize) -> bool {
        (short >= 64 || short >= 16 && long >= 8 * 16) && !ops.cutoffs.is_short(long, short)
    }

    #[inline]
    fn need<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        a_len: usize,
        b_len: usize,
    ) -> Result<Need, Error> {
        match self {
            Self::BaseCase => Ok(Need::NONE),
            Self::Product => {
                within_reach([a_len, b_len]).and_then(|()| ops.temporary_need(a_len, b_len))
            }
        }
    }

    #[inline(always)]
    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        acc: &mut [L],
        [a, b]: [&[L]; 2],
        subtract: bool,
        scratch: &mut [L],
    ) -> bool {
        let (low, high) = acc.split_at_mut(a.len() + b.len());
        let carry = match self {
            Self::BaseCase => ops.kernels.accumulate_basecase(low, a, b, subtract),
            Self::Product if subtract => ops.kernels.sub_assign(low, ops.temporary(a, b, scratch)),
            Self::Product => ops.kernels.add_assign(low, ops.temporary(a, b, scratch)),
        };
        carry && carry_on(high, subtract)
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`add_mul`](Self::add_mul) and of [`sub_mul`](Self::sub_mul): the product and its
    /// scratch, or none where the base case is the faster.
    #[must_use]
    #[inline]
    pub fn add_mul_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.ops().size(a_len.saturating_add(b_len), self.ops().accumulate_need(a_len, b_len))
    }

    /// `acc += a * b`, returning the carry. `acc` is at least as long as both operands.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let mut acc = [100u32, 0];
    /// assert!(!Arithmetic::new(Dispatcher::new()).add_mul(&mut acc, &[6], &[7], &mut []));
    /// assert_eq!(acc, [142, 0]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_add_mul`](Self::try_add_mul) returns an error.
    #[inline]
    #[track_caller]
    #[must_use]
    pub fn add_mul(&self, acc: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        or_panic(self.try_add_mul(acc, a, b, scratch))
    }

    /// [`add_mul`](Self::add_mul), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] if `acc` is shorter than the product.
    #[inline]
    pub fn try_add_mul(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        self.checked_accumulate(acc, a, b, false, scratch)
    }

    /// `acc -= a * b`, returning the borrow. `acc` is at least as long as both operands.
    ///
    /// # Panics
    ///
    /// Where [`try_sub_mul`](Self::try_sub_mul) returns an error.
    #[inline]
    #[track_caller]
    #[must_use]
    pub fn sub_mul(&self, acc: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        or_panic(self.try_sub_mul(acc, a, b, scratch))
    }

    /// [`sub_mul`](Self::sub_mul), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] if `acc` is shorter than the product.
    #[inline]
    pub fn try_sub_mul(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        self.checked_accumulate(acc, a, b, true, scratch)
    }

    #[inline(always)]
    fn checked_accumulate(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        subtract: bool,
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        at_least("accumulator", acc, a.len() + b.len())?;
        if let Some([a, b]) = self.short(a, b) {
            return Ok(Method::BaseCase.run(&self.ops(), acc, [a, b], subtract, &mut []));
        }
        self.long_accumulate(acc, a, b, subtract, scratch)
    }

    #[inline(never)]
    fn long_accumulate(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        subtract: bool,
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        let ops = self.ops();
        let plan = |[a, b]: [&[L]; 2], limit| {
            let method = Method::new(&ops, a.len(), b.len(), limit);
            (method, method.need(&ops, a.len(), b.len()))
        };
        let sized = || self.add_mul_scratch_len(a.len(), b.len());
        let (method, operands, scratch) = ops.drive([a, b], scratch, plan, sized)?;
        Ok(method.run(&ops, acc, operands, subtract, scratch))
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`accumulate`](Self::accumulate) for operands of up to these lengths.
    #[inline]
    pub(crate) fn accumulate_need(&self, a_len: usize, b_len: usize) -> Result<Need, Error> {
        let (short, long) = (a_len.min(b_len), a_len.max(b_len));
        let product = || Method::Product.need(self, a_len, b_len);
        if short >= self.cutoffs.basecase {
            return product();
        }
        // A multiplier that takes no scratch here has no transform for these lengths.
        let is_optional = Method::may_be_transformed(self, short, long);
        let best = is_optional.then(product).and_then(Result::ok).map_or(0, |need| need.best);
        Ok(Need::NONE.or_faster(if best > a_len.saturating_add(b_len) { best } else { 0 }))
    }

    /// `acc ±= a * b`, returning the carry.
    #[inline]
    pub(crate) fn accumulate(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        subtract: bool,
        scratch: &mut [L],
    ) -> bool {
        Method::new(self, a.len(), b.len(), scratch.len()).run(self, acc, [a, b], subtract, scratch)
    }
}
