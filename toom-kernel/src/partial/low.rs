//! The low limbs of a product.

use crate::arithmetic::{Arithmetic, Need, Ops, within_reach};
use crate::error::or_panic;
use crate::kernels::by_rows::{MAX_CORNER, MAX_TRIANGLE, padded_triangle};
use crate::limbs::arith::copy_short;
use crate::limbs::words::words_in;
use crate::{Error, Kernels, Limb, Multiplier};

/// How the low limbs are found, from operands that are cut to their number. Before any plan, up to four words are unrolled
/// in place, and a base case goes straight to its method.
///
/// | Method | For |
/// | --- | --- |
/// | `Whole` | A product that fits the result |
/// | `Triangle` | Similar lengths below `half`, where nearly half of the partial products can be left out |
/// | `Cut` | Everything else: the whole product in the scratch, and a copy of its low limbs |
#[derive(Clone, Copy)]
enum Method {
    Whole,
    Triangle,
    Cut,
}

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        a_len: usize,
        b_len: usize,
    ) -> Self {
        if a_len + b_len <= len {
            return Self::Whole;
        }
        let (short, long, basecase) = (a_len.min(b_len), a_len.max(b_len), ops.cutoffs.basecase);
        let is_triangle = if words_in::<L>(short) <= MAX_TRIANGLE {
            // Short rows are slow, and only whole triangles are unrolled.
            short == len && ops.saves_half(len, a_len, b_len)
        } else if short == len && words_in::<L>(len) <= MAX_CORNER && len < 2 * basecase {
            // These are halved down to unrolled triangles, which are fast on any kernels.
            true
        } else {
            // The excess of the longer operand takes the base case, where a whole product may have a faster method.
            let excess = if 2 * short < 3 * basecase { short } else { short / 2 };
            ops.saves_half(len, a_len, b_len) && long < short + excess
        };
        if is_triangle { Self::Triangle } else { Self::Cut }
    }

    #[inline(always)]
    fn need<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        a_len: usize,
        b_len: usize,
    ) -> Result<Need, Error> {
        match self {
            Self::Whole => ops.product_need(a_len, b_len),
            Self::Triangle => Ok(Need::NONE),
            Self::Cut => ops.temporary_need(a_len, b_len),
        }
    }

    #[inline(always)]
    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        match self {
            Self::Whole => ops.padded_product(out, a, b, scratch),
            Self::Triangle => ops.kernels.low_basecase(out, a, b),
            Self::Cut => copy_short(out, &ops.temporary(a, b, scratch)[..out.len()]),
        }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`mul_low`](Self::mul_low) for `len` limbs: the product and its scratch.
    #[must_use]
    #[inline]
    pub fn mul_low_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        self.ops().size(len, self.ops().low_need(len, a_len, b_len))
    }

    /// `out = a * b` modulo β^`out.len()`, for any length.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut low) = (Arithmetic::new(Dispatcher::new()), [0; 2]);
    /// let mut scratch = vec![0; arithmetic.mul_low_scratch_len(2, 2, 2)];
    /// arithmetic.mul_low(&mut low, &[1u64, 2], &[3, 4], &mut scratch);
    /// assert_eq!(low, [3, 10]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_mul_low`](Self::try_mul_low) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_low(out, a, b, scratch));
    }

    /// [`mul_low`](Self::mul_low), reporting failure.
    ///
    /// # Errors
    ///
    /// Those that [all operations](Arithmetic) have.
    #[inline]
    pub fn try_mul_low(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let len = out.len();
        let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
        match words_in::<L>(len) {
            1 => padded_triangle::<L, 1>(out, a, b),
            2 => padded_triangle::<L, 2>(out, a, b),
            3 => padded_triangle::<L, 3>(out, a, b),
            4 => padded_triangle::<L, 4>(out, a, b),
            _ => match self.short(a, b) {
                Some([a, b]) if a.len() + b.len() <= scratch.len() => {
                    Method::new(&self.ops(), len, a.len(), b.len()).run(
                        &self.ops(),
                        out,
                        [a, b],
                        scratch,
                    );
                }
                _ => return self.planned_low(out, a, b, scratch),
            },
        }
        Ok(())
    }

    #[inline(never)]
    fn planned_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let (len, ops) = (out.len(), self.ops());
        let plan = |[a, b]: [&[L]; 2], _| {
            let method = Method::new(&ops, len, a.len(), b.len());
            (method, method.need(&ops, a.len(), b.len()))
        };
        let sized = || self.mul_low_scratch_len(len, a.len(), b.len());
        let (method, operands, scratch) = ops.drive([a, b], scratch, plan, sized)?;
        method.run(&ops, out, operands, scratch);
        Ok(())
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether the base case for `len` limbs of a product, which neither operand exceeds, beats the whole of it. That
    /// takes operands below `half`, and about as many limbs left out as the shorter has.
    #[inline(always)]
    pub(super) fn saves_half(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let short = a_len.min(b_len);
        short < self.cutoffs.half
            && a_len + b_len >= len
            && 8 * (a_len + b_len - len) + 8 > 7 * short
    }

    /// The scratch of [`low`](Self::low) for up to these lengths.
    #[inline]
    pub(crate) fn low_need(&self, len: usize, a_len: usize, b_len: usize) -> Result<Need, Error> {
        let (a_len, b_len) = (a_len.min(len), b_len.min(len));
        within_reach([a_len, b_len])?;
        Method::Cut.need(self, a_len, b_len)
    }

    /// `out = a * b` modulo β^`out.len()`.
    #[inline]
    pub(crate) fn low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
        Method::new(self, out.len(), a.len(), b.len()).run(self, out, [a, b], scratch);
    }
}
