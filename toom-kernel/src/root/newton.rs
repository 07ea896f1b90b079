//! Roots of a degree k from 3, by Newton's method.
//!
//! The root is scaled to a fraction r from 1/2 to 1, and the operand to a = r^k. A step adds δ = (a - x^k) / (k·x^(k-1)) to an
//! estimate x. If k·|δ| is at most 1/8, then x + δ is above r by under 2k·δ². Each step checks the size of its δ, so its
//! result does not rest on the steps before.
//!
//! Powers are cut to one limb more than the step's result, so a high degree adds only a product for each of its bits. In
//! units of the last limb, that cut changes δ by under 2, cutting a by under 2, and cutting the divisor by under 2. The
//! quotient's own error makes that under 16.

use super::power::Power;
use super::round::Estimate;
use super::{root_len, seed};
use crate::arithmetic::{Need, Ops};
use crate::divide::{MAX_QUOTIENT_ERROR, Shifted};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::{bit_field, bit_len, clear, complement, set_bit, significant, top_bit};
use crate::limbs::words::write_word;
use crate::{Error, Kernels, Limb};

/// What a step is asked for: an error below 2^-`accuracy`.
#[derive(Clone, Copy)]
struct Step {
    accuracy: u64,
    /// log2 of the degree, rounded up.
    degree_bits: u32,
}

impl Step {
    /// The step that gives a root of `bits`, with its [guard bits](Self::guard).
    #[inline(always)]
    fn last(bits: u64, degree: u32) -> Self {
        let step = Self { accuracy: bits, degree_bits: (degree - 1).ilog2() + 1 };
        Self { accuracy: bits + u64::from(step.guard()), ..step }
    }

    /// One root in 2^11·k is then so close to an integer that it takes a whole power, which is k times as long as the root.
    #[inline(always)]
    fn guard(self) -> u32 {
        15 + self.degree_bits
    }

    /// The limbs of its result. 16 units of the last are half of the error that is allowed.
    #[inline(always)]
    fn len<L: Limb>(self) -> usize {
        const { assert!(MAX_QUOTIENT_ERROR + 6 < 16) };
        (self.accuracy + 5).div_ceil(L::BITS.into()) as usize
    }

    /// If δ has this many zeros after the point, 2k·δ² is the other half.
    #[inline(always)]
    fn least_zeros(self) -> u64 {
        (self.accuracy + u64::from(self.degree_bits) + 2).div_ceil(2)
    }

    /// One bit more allows for the errors of δ, and one for judging it by the lengths of dividend and divisor.
    #[inline(always)]
    fn before(self) -> Self {
        Self { accuracy: self.least_zeros() + 2, ..self }
    }

    /// The most limbs of δ.
    #[inline(always)]
    fn change_len<L: Limb>(self) -> usize {
        self.len::<L>() - (self.least_zeros() / u64::from(L::BITS)) as usize
    }
}

/// The operand, whose root has `bits` before the point.
#[derive(Clone, Copy)]
struct Radicand<'a, L> {
    limbs: &'a [L],
    degree: u32,
    bits: u64,
}

/// The limbs of any degree.
#[inline(always)]
const fn degree_len<L>() -> usize {
    size_of::<u32>().div_ceil(size_of::<L>())
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`root_by_newton`](Self::root_by_newton) for up to `len` limbs.
    #[inline]
    pub(super) fn newton_need(&self, len: usize, degree: u32) -> Result<Need, Error> {
        let own = Step::last(root_len(len, degree) as u64 * u64::from(L::BITS), degree).len::<L>();
        // δ has at most half of the limbs of the result, and two more.
        let divisor = own / 2 + 3 + degree_len::<L>();
        let division = self.shifted_bound(2 * divisor, divisor)?.plus(5 * divisor);
        let step = self.product_need(own + 1, own + 1)?.max(division).plus(6 * (own + 1));
        Ok(step.max(self.round_need(len, degree)?).plus(own))
    }

    /// Fills `root`, which is just long enough, and returns whether it is exact. The degree is below the bits of `a`.
    pub(super) fn root_by_newton(
        &self,
        root: &mut [L],
        a: &[L],
        degree: u32,
        scratch: &mut [L],
    ) -> bool {
        let bits = bit_len(a).div_ceil(degree.into());
        let step = Step::last(bits, degree);
        let (x, scratch) = scratch.split_at_mut(step.len::<L>());
        self.estimate_root(x, Radicand { limbs: a, degree, bits }, step, scratch);
        let point = x.len() as u64 * u64::from(L::BITS) - bits;
        self.round(root, Estimate { limbs: x, point, guard: step.guard() }, a, degree, scratch)
    }

    /// Fills `x`, which has the length of the step.
    fn estimate_root(&self, x: &mut [L], a: Radicand<'_, L>, step: Step, scratch: &mut [L]) {
        if step.accuracy <= seed::ACCURACY {
            let bits = bit_len(a.limbs);
            let top = bit_field(a.limbs, bits.saturating_sub(64), 64) << 64u64.saturating_sub(bits);
            let twos = bits - 1 - (a.bits - 1) * u64::from(a.degree);
            return write_word(
                x,
                (seed::seed(top, twos as u32, a.degree) >> (64 - 8 * size_of_val(x))).into(),
            );
        }
        let (new, known) = x.split_at_mut(x.len() - step.before().len::<L>());
        self.estimate_root(known, a, step.before(), scratch);
        clear(new);
        let (change, scratch) = scratch.split_at_mut(step.change_len::<L>());
        // The root is from 1/2 to 1, so keeping within those only lessens the error.
        if self.find_change(change, known, a, step, scratch) {
            sub_shorter(self.kernels, x, change);
            if !top_bit(x) {
                set_bit(x, x.len() as u64 * u64::from(L::BITS) - 1);
            }
        } else if add_shorter(self.kernels, x, change) {
            x.fill(L::max_value());
        }
    }

    /// Sets `change` to the magnitude of δ, in units of the step's last limb. Returns whether δ is negative.
    #[inline(always)]
    fn find_change(
        &self,
        change: &mut [L],
        x: &[L],
        a: Radicand<'_, L>,
        step: Step,
        scratch: &mut [L],
    ) -> bool {
        let (len, bits_of) = (step.len::<L>(), |limbs: usize| limbs as i64 * i64::from(L::BITS));
        let (buffers, scratch) = scratch.split_at_mut(4 * (len + 1));
        let Power { limbs: power, zeros, spare } = self.cut_power(
            x,
            a.degree - 1,
            len + 1,
            buffers.split_at_mut(2 * (len + 1)).into(),
            scratch,
        );

        // a - x^k, in units of the last limb of that product.
        let product = &mut spare[..power.len() + x.len()];
        self.product(product, power, x, scratch);
        let (difference, scratch) = scratch.split_at_mut(product.len() + 1);
        let at = (a.bits * u64::from(a.degree) - zeros * u64::from(L::BITS)) as i64
            - bits_of(product.len());
        self.copy_bits(difference, a.limbs, at);
        let is_whole = bit_len(a.limbs) as i64 - at <= bits_of(difference.len());
        let is_negative = sub_shorter(self.kernels, difference, product);
        if is_negative {
            complement(difference);
        }

        let (dropped, top) = power.split_at(power.len().saturating_sub(change.len() + 1));
        let degree = &mut [L::ZERO; 4][..degree_len::<L>()];
        write_word(degree, a.degree.into());
        let multiple = significant(self.temporary(top, degree, spare));
        let (room, scratch) = scratch.split_at_mut(multiple.len());
        let divisor = Shifted::new(self, room, multiple);
        let (dividend, scratch) = scratch.split_at_mut(change.len() + multiple.len());
        let at = bits_of(dropped.len() + x.len()) - bits_of(len) - i64::from(divisor.shift);
        let change_bits = bit_len(difference) as i64 - at - (bits_of(multiple.len()) - 1);
        assert!(
            is_whole && change_bits <= bits_of(len) - step.least_zeros() as i64,
            "a root's step is too long"
        );
        self.copy_bits(dividend, difference, at);
        self.estimate_quotient(change, dividend, divisor, scratch);
        is_negative
    }
}
