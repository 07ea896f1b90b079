//! Karatsuba's method: three half-size products instead of four.

use core::marker::PhantomData;

use super::slices;
use crate::kernels::arith::{abs_diff, add_shorter};
use crate::limbs::arith::{add_limb, sub_limb};
use crate::limbs::operands::{Operands, Shape};
use crate::limbs::words::{is_half_word, limbs_of};
use crate::multiply::algorithm::{Algorithm, multiplier_methods};
use crate::multiply::schoolbook::{basecase, basecase_if_fitting};
use crate::parallel::Team;
use crate::{Kernels, Limb, Multiplier, Portable, Thresholds};

/// Below two limbs there is nothing to halve.
const MIN_LEN: usize = 2;

/// Karatsuba's method, recursively, down to the kernels' base case.
///
/// It is small in code and stack, and its scratch has a [bound](Karatsuba::max_scratch_len) known
/// at compile time, which makes it the choice for firmware:
///
/// ```
/// use toom_kernel::{Karatsuba, Multiplier};
///
/// const LEN: usize = 4096 / 32;
/// let mut scratch = [0; Karatsuba::<u32>::max_scratch_len(LEN, LEN)];
/// let mut product = [0; 2 * LEN];
/// Karatsuba::new().mul(&mut product, &[1u32; LEN], &[2; LEN], &mut scratch);
/// assert_eq!(product[LEN - 1], 256);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Karatsuba<L, K = Portable> {
    pub(crate) kernels: K,
    pub(crate) thresholds: Thresholds,
    limb: PhantomData<L>,
}

impl<L: Limb> Karatsuba<L> {
    /// Karatsuba on the portable kernels.
    #[must_use]
    pub const fn new() -> Self {
        Self { kernels: Portable, thresholds: Thresholds::portable::<L>(), limb: PhantomData }
    }

    /// Scratch that is enough for products and squares of operands up to these lengths, with any
    /// kernels and thresholds.
    #[must_use]
    pub const fn max_scratch_len(a_len: usize, b_len: usize) -> usize {
        // Claim: 2n + 2·ceil(log2 n) limbs suffice, where n = min(long, 2·short).
        // Halving takes 2·ceil(n/2) ≤ n + 1 and recurses on at most ceil(n/2), which takes
        // n + 1 more and one step less of the logarithm. Slicing, where n ≥ 2·short - 1, takes
        // `short` and recurses on at most `short`: 3·short ≤ 2n, as short ≥ 2.
        let Shape { long, short, .. } = Shape::product(a_len, b_len);
        let n = if short <= long / 2 { 2 * short } else { long };
        let log = usize::BITS - n.saturating_sub(1).leading_zeros();
        n.saturating_add(log as usize).saturating_mul(2)
    }
}

impl<L: Limb> Default for Karatsuba<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Limb, K: Kernels<L>> Karatsuba<L, K> {
    /// Karatsuba on the given kernels, with their thresholds.
    #[must_use]
    pub fn with_kernels(kernels: K) -> Self {
        let thresholds = kernels.thresholds();
        Self { kernels, thresholds, limb: PhantomData }.with_thresholds(thresholds)
    }

    /// Replaces the thresholds.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds: halvable(thresholds), ..self }
    }

    #[inline(always)]
    pub(crate) fn is_basecase(&self, shape: Shape) -> bool {
        self.recursion().is_basecase(shape)
    }

    #[inline(always)]
    fn recursion(&self) -> Recursion<'_, K> {
        Recursion { kernels: &self.kernels, thresholds: &self.thresholds }
    }
}

/// Karatsuba's method on borrowed kernels, with their thresholds.
pub(crate) fn multiply<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    operands: Operands<'_, L>,
    scratch: &mut [L],
) {
    Recursion { kernels, thresholds: &halvable(kernels.thresholds()) }
        .multiply(out, operands, scratch);
}

#[inline]
fn halvable(mut thresholds: Thresholds) -> Thresholds {
    thresholds.karatsuba = thresholds.karatsuba.max(MIN_LEN);
    thresholds.karatsuba_sqr = thresholds.karatsuba_sqr.max(MIN_LEN);
    thresholds
}

struct Recursion<'a, K> {
    kernels: &'a K,
    thresholds: &'a Thresholds,
}

impl<K> Recursion<'_, K> {
    #[inline]
    fn is_basecase(&self, shape: Shape) -> bool {
        let Thresholds { karatsuba, karatsuba_sqr, .. } = *self.thresholds;
        shape.short < if shape.square { karatsuba_sqr } else { karatsuba }
    }

    /// Whether the top half of the short operand is so short that halving saves less than it costs.
    #[inline(always)]
    fn saves_too_little<L>(&self, Shape { long, short, .. }: Shape) -> bool {
        /// The most words past the threshold for which the base case may be preferred. The IFMA base case takes no
        /// longer operands.
        const MAX_EXCESS: usize = 16;

        let threshold = self.thresholds.karatsuba;
        long > short
            && short - threshold < (threshold / 2).min(limbs_of::<L>(MAX_EXCESS))
            && 2 * short - long < threshold / 2
    }

    /// The length of the low halves. An even count of `u32` limbs is a fifth faster, so it rounds up if scratch allows.
    #[inline(always)]
    fn half<L: Limb>(&self, shape: Shape, scratch_len: usize) -> usize {
        let half = shape.long.div_ceil(2);
        if !is_half_word::<L>() || half.is_multiple_of(2) || half < 8 {
            return half;
        }
        let need = 2 * (half + 1) + self.plain_need(half + 1, shape.square);
        half + usize::from(need <= scratch_len && shape.product_len() > 3 * (half + 1))
    }

    /// The scratch of a balanced product whose halves are never rounded up. It suffices for any shorter product.
    #[inline(always)]
    fn plain_need(&self, mut len: usize, square: bool) -> usize {
        let mut need = 0;
        while !self.is_basecase(Shape { long: len, short: len, square }) {
            len = len.div_ceil(2);
            need += 2 * len;
        }
        need
    }

    #[inline(always)]
    fn multiply<L: Limb>(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L])
    where
        K: Kernels<L>,
    {
        if self.is_basecase(operands.shape()) {
            basecase(self.kernels, out, operands);
        } else if operands.long.len() == operands.short.len() {
            self.halve(out, operands, scratch);
        } else {
            self.by_shape(out, operands, scratch);
        }
    }

    /// [`multiply`](Self::multiply) for unequal lengths.
    #[inline(never)]
    fn by_shape<L: Limb>(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L])
    where
        K: Kernels<L>,
    {
        let shape = operands.shape();
        let is_thin = shape.short < self.thresholds.karatsuba_unbalanced
            && shape.long - shape.short >= shape.short.div_ceil(4);
        if !self.is_basecase(shape) && !is_thin {
            if slices::is_unbalanced(shape) {
                return self.slice(out, operands, scratch);
            } else if !self.saves_too_little::<L>(shape) {
                return self.halve(out, operands, scratch);
            }
        }
        basecase(self.kernels, out, operands);
    }

    #[inline(never)]
    fn slice<L: Limb>(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L])
    where
        K: Kernels<L>,
    {
        slices::multiply(self.kernels, out, operands, scratch, |out, operands, scratch| {
            self.by_shape(out, operands, scratch);
        });
    }

    /// a·b = a0·b0 + (a0·b0 + a1·b1 - (a0 - a1)(b0 - b1))·x + a1·b1·x², with x = β^half.
    #[inline(never)]
    fn halve<L: Limb>(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L])
    where
        K: Kernels<L>,
    {
        let Operands { long, short, square } = operands;
        let half = self.half::<L>(operands.shape(), scratch.len());
        let ((a0, a1), (b0, b1)) = (long.split_at(half), short.split_at(half));
        let (middle, scratch) = scratch.split_at_mut(2 * half);
        let (low, high) = out.split_at_mut(2 * half);

        // The differences are stored where the low product will go.
        let (a_diff, b_diff) = low.split_at_mut(half);
        let a_negative = abs_diff(self.kernels, a_diff, a0, a1);
        let negative = !square && a_negative != abs_diff(self.kernels, b_diff, b0, b1);
        let b_diff = if square { &*a_diff } else { &*b_diff };
        self.multiply(middle, Operands { long: a_diff, short: b_diff, square }, scratch);
        self.multiply(low, Operands { long: a0, short: b0, square }, scratch);
        self.multiply(high, Operands { long: a1, short: b1, square }, scratch);
        add_middle_term(self.kernels, out, middle, negative);
    }
}

/// Turns `out = [p0 p1 | p2 p3]`, the outer products in halves, into the whole product.
///
/// The middle term is p0 + p2 and p1 + p3, added at p1 and p2: both places need p1 + p2.
/// Carries out of the top cancel, as the product fits.
#[inline(never)]
fn add_middle_term<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    middle: &[L],
    negative: bool,
) {
    let half = middle.len() / 2;
    let (p0, rest) = out.split_at_mut(half);
    let (p1, rest) = rest.split_at_mut(half);
    let (p2, p3) = rest.split_at_mut(half);
    let shared = u64::from(kernels.add_assign(p2, p1));
    let into_p2 = shared + u64::from(kernels.add(p1, p2, p0));
    let into_p3 = shared + u64::from(add_shorter(kernels, p2, p3));

    let (centre, top) = out[half..].split_at_mut(2 * half);
    let (carry, borrow) = if negative {
        (kernels.add_assign(centre, middle), false)
    } else {
        (false, kernels.sub_assign(centre, middle))
    };
    add_limb(top, L::from_low_bits(into_p3 + u64::from(carry)));
    sub_limb(top, L::from_low_bits(borrow.into()));
    add_limb(&mut out[2 * half..], L::from_low_bits(into_p2));
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for Karatsuba<L, K> {
    #[inline]
    fn need(&self, shape: Shape, _: Team<'_>) -> usize {
        if self.is_basecase(shape) {
            0
        } else {
            Karatsuba::<L>::max_scratch_len(shape.long, shape.short)
        }
    }

    #[inline]
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], _: Team<'_>) {
        self.recursion().multiply(out, operands, scratch);
    }

    #[inline(always)]
    fn multiply_if_small(&self, out: &mut [L], operands: Operands<'_, L>) -> bool {
        self.is_basecase(operands.shape()) && basecase_if_fitting(&self.kernels, out, operands)
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Karatsuba<L, K> {
    multiplier_methods!();
}
