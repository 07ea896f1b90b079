//! What the methods of every operation are written on: the kernels, the thresholds, and whole products.

use crate::limbs::arith::clear;
use crate::limbs::operands::{Operands, Shape};
use crate::limbs::words::limbs_of;
use crate::multiply::extras::{Extras, Plan, Request};
use crate::multiply::karatsuba;
use crate::multiply::schoolbook::basecase;
use crate::multiply::toom::{self, Split};
use crate::parallel::Team;
use crate::{Karatsuba, Kernels, Limb, Multiplier, Thresholds};

/// The [`Thresholds`] that these operations use, each clamped to the range in which its method works.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoffs {
    /// The length from which a balanced product is no longer a base case.
    pub(crate) basecase: usize,
    /// The most products of limbs in a base case of any shape.
    area: usize,
    pub(crate) half: usize,
    pub(crate) div_recursive: usize,
    pub(crate) div_newton: usize,
    pub(crate) radix: usize,
    pub(crate) div_modular: usize,
    /// These two are in 64-bit words.
    pub(crate) gcd_lehmer: usize,
    pub(crate) gcd_half: usize,
    /// The multiplier's limit.
    pub(super) scratch_limit: usize,
}

impl Cutoffs {
    #[inline]
    pub(super) fn new<L>(t: Thresholds, scratch_limit: usize) -> Self {
        /// A longer base case is fast only because it halves its operands, which needs similar lengths.
        const MAX_SIDE_BYTES: usize = 1200;

        let basecase = t.karatsuba.clamp(1, 1 << 12);
        Self {
            basecase,
            area: (basecase - 1).min(MAX_SIDE_BYTES / size_of::<L>()).pow(2),
            half: t.half,
            div_recursive: t.div_recursive.min(t.div_newton).max(4),
            div_newton: t.div_newton.max(4),
            radix: t.radix.clamp(1, 1 << 10),
            div_modular: t.div_modular.clamp(2, 1 << 12),
            gcd_lehmer: t.gcd_lehmer / limbs_of::<L>(1),
            gcd_half: (t.gcd_half / limbs_of::<L>(1)).clamp(6, usize::MAX / 8),
            scratch_limit,
        }
    }

    /// Whether a product is no more work than the longest balanced base case, and so goes straight to the kernels.
    #[inline(always)]
    pub(crate) fn is_short(&self, a_len: usize, b_len: usize) -> bool {
        a_len.max(b_len) < self.basecase || a_len.saturating_mul(b_len) <= self.area
    }
}

/// An [`Arithmetic`](crate::Arithmetic) with its multiplier's type erased, so that the methods are compiled once.
pub(crate) struct Ops<'a, L, K> {
    pub(crate) by: &'a dyn Multiplier<L>,
    pub(crate) kernels: &'a K,
    pub(crate) cutoffs: &'a Cutoffs,
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The multiplier's plan for `request`, if it has a valid one.
    #[inline]
    pub(crate) fn plan(&self, request: Request) -> Option<Plan> {
        let extras = self.by.extras().filter(|_| request.shape().short > 0)?;
        extras.plan(request).filter(|plan| plan.answers(request))
    }

    /// What runs a [`plan`](Self::plan).
    #[inline]
    pub(crate) fn planner(&self) -> &dyn Extras<L> {
        self.by.extras().expect("the multiplier has made a plan, and now offers none")
    }

    /// Does an `operation` that takes as long as that many `products` of `len` limbs. If the multiplier starts threads, it does so once for all of them.
    #[inline(always)]
    pub(crate) fn on_team<T>(
        &self,
        len: usize,
        products: usize,
        operation: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        /// No hand-over pays for less, and asking would slow a short operation.
        const MIN_BYTES: usize = 2 << 10;

        if len < MIN_BYTES / size_of::<L>() {
            return operation(self);
        }
        let (mut operation, mut result) = (Some(operation), None);
        let mut once = |by: &dyn Multiplier<L>| {
            if let Some(operation) = operation.take() {
                result = Some(operation(&Ops { by, ..*self }));
            }
        };
        self.by.with_team(len, products, &mut once);
        once(self.by);
        result.expect("an operation panicked, and the multiplier did not pass it on")
    }

    /// [`on_team`](Self::on_team), for a division.
    #[inline(always)]
    pub(crate) fn on_team_to_divide<T>(
        &self,
        quotient_len: usize,
        divisor_len: usize,
        operation: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        let short = quotient_len.min(divisor_len);
        // Otherwise its products are base cases.
        if short < self.cutoffs.div_newton {
            return operation(self);
        }
        self.on_team(divisor_len + short, 3 * (quotient_len / short), operation)
    }

    /// `a * b` at the start of `scratch`.
    #[inline]
    pub(crate) fn temporary<'s>(&self, a: &[L], b: &[L], scratch: &'s mut [L]) -> &'s mut [L] {
        let (product, scratch) = scratch.split_at_mut(a.len() + b.len());
        self.product(product, a, b, scratch);
        product
    }

    /// `out = a * b`, where `out` may be longer.
    #[inline(always)]
    pub(crate) fn padded_product(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let (product, above) = out.split_at_mut(a.len() + b.len());
        self.product(product, a, b, scratch);
        clear(above);
    }

    #[inline(always)]
    pub(crate) fn basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        basecase(self.kernels, out, operands(a, b));
    }

    /// `out = a * b`, **in any amount of scratch**: with less than the multiplier wants, it is slower. So an operation
    /// is right as long as it has room for its own buffers, whatever sizes the multiplier gives.
    #[inline(always)]
    pub(crate) fn product(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        if self.cutoffs.is_short(a.len(), b.len()) {
            self.basecase(out, a, b);
        } else {
            self.long_product(out, a, b, scratch);
        }
    }

    #[inline(never)]
    fn long_product(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let is_done = core::ptr::eq(a, b) && self.by.try_sqr(out, a, scratch).is_ok()
            || self.by.try_mul(out, a, b, scratch).is_ok();
        if !is_done {
            self.low_memory_product(out, operands(a, b), scratch);
        }
    }

    /// Splits the product by Toom-Cook until the multiplier fits. A short one takes Karatsuba instead.
    #[cold]
    fn low_memory_product(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]) {
        /// Up to this short operand, Karatsuba is as fast as one split.
        const MIN_SPLIT: usize = 1 << 9;
        /// Up to this one, it is about as fast as several.
        const MIN_NESTED: usize = 1 << 13;

        let shape = operands.shape();
        let by_karatsuba = |shape: Shape| Karatsuba::<L>::max_scratch_len(shape.long, shape.short);
        let fits = |split: &Split, inner: usize| split.need(inner, Team::SOLO) <= scratch.len();
        let mut splits = (2..=L::MAX_WAYS)
            .filter(|_| shape.short > MIN_SPLIT)
            .map(|ways| Split::new::<L>(ways, shape));
        let finest = splits
            .clone()
            .next_back()
            .filter(|split| shape.short > MIN_NESTED && fits(split, by_karatsuba(split.values)));
        let split = splits.find(|split| {
            split.values.try_scratch_of(self.by).is_ok_and(|inner| fits(split, inner))
        });
        if let Some(split) = split.or(finest) {
            let inner = |out: &mut [L],
                         Operands { long, short, .. }: Operands<'_, L>,
                         scratch: &mut [L]| {
                self.long_product(out, long, short, scratch);
            };
            toom::multiply_in_sequence(
                self.kernels,
                &split,
                out,
                operands,
                scratch,
                Team::SOLO,
                inner,
            );
        } else if by_karatsuba(shape) <= scratch.len() {
            karatsuba::multiply(self.kernels, out, operands, scratch);
        } else {
            basecase(self.kernels, out, operands);
        }
    }
}

#[inline(always)]
fn operands<'a, L: Limb>(a: &'a [L], b: &'a [L]) -> Operands<'a, L> {
    if core::ptr::eq(a, b) { Operands::square(a) } else { Operands::product(a, b) }
}
