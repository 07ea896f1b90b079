//! Reciprocals by Newton's method.
//!
//! For a divisor D of k limbs whose top bit is set, the reciprocal X has k + 1 limbs, of which the top
//! one is 1, and D·X < β^2k ≤ D·(X + 2). The step and its bound are those of R. Brent and
//! P. Zimmermann, *Modern Computer Arithmetic*, section 3.4.1.

use super::words::TwoLimbs;
use crate::arithmetic::{Need, Ops};
use crate::kernels::arith::add_shorter;
use crate::limbs::arith::{expect_none, sub_limb, top_bit};
use crate::partial::FixedPlan;
use crate::{Error, Kernels, Limb};

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The limbs that a step adds to a reciprocal, unless long division is faster.
    fn new_limbs(&self, len: usize) -> Option<usize> {
        (len >= self.cutoffs.div_recursive).then_some((len - 1) / 2)
    }

    fn plan_error(&self, len: usize, known: usize) -> FixedPlan {
        self.plan_wrapped(len, known + 1, len + 1, 1)
    }

    /// The scratch of [`reciprocal`](Self::reciprocal) for up to `len` limbs, which its last step decides. That holds the
    /// error, of 3/2 `len`, beside a low product of `len` by half as many, or a wrapped one.
    pub(super) fn reciprocal_need(&self, len: usize) -> Result<Need, Error> {
        let wrapped = self.transform_bound(len + 2).saturating_mul(2).saturating_add(3 * len + 8);
        Ok(self.product_need(len, len / 2 + 2)?.plus(4 * len + 8).or_faster(wrapped))
    }

    /// With the whole divisor as a fraction t, sets `out` to 1/t, less under two units and more than none. That takes
    /// one product, where Newton's method takes about two.
    ///
    /// `of_square` is 1/t² to within 10 units of its last limb, and has one limb before the point. It is longer than
    /// `out`, and the divisor is no shorter. With a limb more than `out`, cutting it loses 1 unit, cutting t up to 4,
    /// and rounding 1.
    pub(super) fn reciprocal_from_square(
        &self,
        out: &mut [L],
        divisor: &[L],
        of_square: &[L],
        scratch: &mut [L],
    ) {
        const ERROR: u64 = 17;

        let (product, scratch) = scratch.split_at_mut(out.len() + 1);
        let tops =
            [&of_square[of_square.len() - product.len()..], &divisor[divisor.len() - out.len()..]];
        self.high(product, tops[0], tops[1], scratch);
        expect_none(sub_limb(product, L::from_low_bits(ERROR)));
        self.copy(out, &product[1..]);
    }

    /// For a divisor of at least two limbs.
    pub(super) fn reciprocal(
        &self,
        out: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
        scratch: &mut [L],
    ) {
        let len = divisor.len();
        let Some(new) = self.new_limbs(len) else {
            let ones = &mut scratch[..2 * len];
            ones.fill(L::max_value());
            out[len] =
                L::from_low_bits(self.schoolbook(&mut out[..len], ones, divisor, top).into());
            return;
        };
        let (known, (low, estimate)) = (len - new, out.split_at_mut(new));
        self.reciprocal(estimate, &divisor[new..], top, scratch);

        // The error, β^(len + known) - divisor·estimate, is within ±2β^len. It is made positive. It is
        // never zero: both factors would be powers of two, so the estimate would be β^known or 2β^known, and
        // the divisor β^len, or β^len / 2 against the bound on the estimate.
        let (error, scratch) = scratch.split_at_mut(len + known + 1);
        self.clear(error);
        error[len + known] = L::ONE;
        self.residue(
            error,
            len + 1,
            self.plan_error(len, known).with(divisor, &[]),
            estimate,
            scratch,
        );
        let error = &mut error[..=len];
        while top_bit(error) {
            expect_none(sub_limb(estimate, L::ONE));
            self.add_or_sub(error, divisor, false);
        }

        let (correction, scratch) = scratch.split_at_mut(new + 2);
        self.high(correction, &error[new..], estimate, scratch);
        self.copy(low, &correction[..new]);
        expect_none(add_shorter(self.kernels, estimate, &correction[new..]));
    }
}
