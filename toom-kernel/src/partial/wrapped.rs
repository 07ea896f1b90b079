//! Products modulo β^len - 1.

use crate::arithmetic::{Arithmetic, Need, Ops, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::clear;
use crate::limbs::words::{is_half_word, limbs_of, words_in};
use crate::multiply::extras::{Plan, Request};
use crate::multiply::residues;
use crate::{Error, Kernels, Limb, Multiplier};

/// A half has at least this many limbs.
const fn min_half<L: Limb>() -> usize {
    if is_half_word::<L>() { 32 } else { 16 }
}

/// The most words of a product that is always taken whole and then reduced.
const MAX_TINY: usize = 16;

/// How a wrapped product is made. All but the first reduce the operands to `len` limbs beforehand.
///
/// | Method | For |
/// | --- | --- |
/// | `Unreduced` | A base case whose operands are too short to be worth reducing: the whole product, reduced |
/// | `Cyclic` | A length that the multiplier has a cyclic plan for, as the NTT does |
/// | `Halves` | An even length where much wraps around. β^2h - 1 is (β^h - 1)(β^h + 1): the first factor recurses, and the second takes the FFT's plan, or a whole product |
/// | `Whole` | Everything else: the whole product, reduced |
#[derive(Clone, Copy)]
enum Method {
    Unreduced,
    Cyclic(Plan),
    Halves(Option<Plan>),
    Whole,
}

impl Method {
    #[inline]
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        a_len: usize,
        b_len: usize,
        limit: usize,
    ) -> Self {
        if a_len + b_len <= buffers_len(len, a_len, b_len)
            && ops.is_faster_unreduced(len, a_len, b_len)
        {
            return Self::Unreduced;
        }
        let (limit, basecase) =
            (limit.saturating_sub(copies_len(len, a_len, b_len)), ops.cutoffs.basecase);
        let (a_len, b_len) = (a_len.min(len), b_len.min(len));
        let hardly_wraps = a_len + b_len <= len + (len / 5).min(64);
        if len < basecase.min(2 * min_half::<L>()) || hardly_wraps || a_len.min(b_len) < len / 8 {
            return Self::Whole;
        }
        let transform = |len, own: usize| {
            let fits = |plan: &Plan| plan.scratch_len(false).saturating_add(own) <= limit;
            ops.plan(Request::Wrapped { len, exact: true }).filter(fits)
        };
        // Two transforms of half the length need extra short transforms and passes. They gain only if this many
        // limbs wrap around.
        let least =
            (basecase.saturating_mul(8).min(limbs_of::<L>(170)) + len / 5).min(limbs_of::<L>(600));
        let wraps_enough = a_len + b_len >= len + least;
        // Below this many times the base case, asking for a plan costs more than one could save.
        let times = if wraps_enough { 2 } else { 64 };
        if len / times >= basecase
            && let Some(plan) = transform(len, 0).filter(Plan::is_cyclic)
        {
            return Self::Cyclic(plan);
        }
        if !len.is_multiple_of(2) || len / 2 < min_half::<L>().max(basecase / 3) {
            return Self::Whole;
        }
        if wraps_enough && let Some(plan) = transform(len / 2, len).filter(|plan| !plan.is_cyclic())
        {
            return Self::Halves(Some(plan));
        }
        let is_faster =
            halves_are_shorter(len, a_len, b_len) && !ops.is_transform_faster(len, a_len, b_len);
        if is_faster { Self::Halves(None) } else { Self::Whole }
    }

    /// The need of `Whole` is the public size. It covers the other methods, unless a user's plan takes more.
    #[inline]
    fn need<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        len: usize,
        a_len: usize,
        b_len: usize,
    ) -> Result<Need, Error> {
        within_reach([len, a_len, b_len])?;
        let by_plan = |plan: &Plan| {
            Need::exactly(plan.scratch_len(false)).plus(copies_len(len, a_len, b_len))
        };
        let whole = || {
            Ok(ops
                .product_need(a_len.min(len), b_len.min(len))?
                .plus(buffers_len(len, a_len, b_len)))
        };
        match self {
            Self::Unreduced => Ok(Need::exactly(a_len + b_len)),
            Self::Cyclic(plan) => Ok(by_plan(plan)),
            Self::Halves(Some(plan)) => {
                whole().map(|whole: Need| whole.max(by_plan(plan).plus(len)))
            }
            Self::Halves(None) | Self::Whole => whole(),
        }
    }

    /// Zero may come out as the modulus.
    fn run<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let (kernels, is_square) = (ops.kernels, core::ptr::eq(a, b));
        let len = if matches!(self, Self::Unreduced) { usize::MAX } else { out.len() };
        let (a, scratch) = residues::shortened(kernels, a, len, scratch);
        let (b, scratch) =
            if is_square { (a, scratch) } else { residues::shortened(kernels, b, len, scratch) };
        match self {
            Self::Cyclic(plan) => _ = ops.planner().mul_planned(plan, out, a, b, None, scratch),
            Self::Halves(plan) => {
                let (plus, minus) = out.split_at_mut(len / 2);
                Self::new(ops, len / 2, a.len(), b.len(), scratch.len()).run(
                    ops,
                    minus,
                    [a, b],
                    scratch,
                );
                let (room, scratch) = scratch.split_at_mut(len);
                let is_minus_one = residues::modulo_plus_one(
                    kernels,
                    plus,
                    [a, b],
                    room,
                    |out, x, y| match plan {
                        Some(plan) => ops.planner().mul_planned(plan, out, x, y, None, scratch),
                        None => residues::fold_plus_one(kernels, out, ops.temporary(x, y, scratch)),
                    },
                );
                residues::join_halves(kernels, [plus, minus], is_minus_one);
            }
            _ if a.len() + b.len() <= out.len() => ops.padded_product(out, a, b, scratch),
            _ => residues::fold(kernels, out, ops.temporary(a, b, scratch)),
        }
    }
}

/// The limbs for the operands that are longer than `len`, once they are reduced.
#[inline(always)]
fn copies_len(len: usize, a_len: usize, b_len: usize) -> usize {
    len * (usize::from(a_len > len) + usize::from(b_len > len))
}

/// The buffers of any method: the reduced operands, and their product or the `2 * len` limbs of `Halves`; or a tiny
/// product of the operands as they are.
#[inline(always)]
fn buffers_len(len: usize, a_len: usize, b_len: usize) -> usize {
    let product = 2 * len.min(a_len + b_len);
    (copies_len(len, a_len, b_len) + product).max((a_len + b_len).min(4 * MAX_TINY))
}

/// Whether the operands are long enough for two products of half of `len` to be faster than their own.
#[inline(always)]
fn halves_are_shorter(len: usize, a_len: usize, b_len: usize) -> bool {
    3 * (a_len.min(len) + b_len.min(len)) / 5 > len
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
            let halvings = (min / (2 * min_half::<L>())).checked_ilog2().unwrap_or(0).min(4);
            min.max(1).checked_next_multiple_of(1 << halvings).unwrap_or(min)
        };
        // The shortest transform may be far too long.
        cyclic.or_else(|| doubled().filter(|&len| len / 3 <= min / 2)).unwrap_or_else(halvable)
    }

    /// The scratch of [`mul_wrapped`](Self::mul_wrapped) for `len` limbs.
    #[must_use]
    #[inline]
    pub fn mul_wrapped_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        let need = (len > 0).then(|| Method::Whole.need(&self.ops(), len, a_len, b_len));
        self.ops().size(len.max(a_len).max(b_len), need.unwrap_or(Err(Error::EmptyModulus)))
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
        if len == 0 {
            return Err(Error::EmptyModulus);
        }
        match self.short(a, b) {
            Some([a, b]) if a.len() + b.len() <= len => {
                let (product, above) = out.split_at_mut(a.len() + b.len());
                ops.basecase(product, a, b);
                clear(above);
                // (β^n - 1)(β^m - 1) is below the modulus.
                return Ok(());
            }
            Some([a, b])
                if a.len() + b.len() <= scratch.len()
                    && (words_in::<L>(a.len() + b.len()) <= MAX_TINY
                        || ops.is_faster_unreduced(len, a.len(), b.len())) =>
            {
                let product = &mut scratch[..a.len() + b.len()];
                ops.basecase(product, a, b);
                residues::fold(ops.kernels, out, product);
            }
            _ => self.planned_wrapped(out, a, b, scratch)?,
        }
        if out.iter().all(|&limb| limb == L::max_value()) {
            out.fill(L::ZERO);
        }
        Ok(())
    }

    #[inline(never)]
    fn planned_wrapped(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (len, ops) = (out.len(), self.ops());
        let plan = |[a, b]: [&[L]; 2], limit| {
            let method = Method::new(&ops, len, a.len(), b.len(), limit);
            (method, method.need(&ops, len, a.len(), b.len()))
        };
        let sized = || self.mul_wrapped_scratch_len(len, a.len(), b.len());
        let (method, operands, scratch) = ops.drive([a, b], scratch, plan, sized)?;
        method.run(&ops, out, operands, scratch);
        Ok(())
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a product is a base case that takes less time than reducing its operands would save.
    #[inline(always)]
    fn is_faster_unreduced(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        // The products of limbs that take as long as reducing: more where the base case is faster, and so longer.
        let reach = 2 * self.cutoffs.basecase;
        let (reducing, thin) = match is_half_word::<L>() {
            true => ((2 * reach).max(192) + len, 8),
            false => (reach.max(64) + len / 2, 4),
        };
        let most = a_len.min(len).saturating_mul(b_len.min(len)).saturating_add(reducing);
        (self.cutoffs.is_short(a_len, b_len)
            || a_len.min(b_len) < self.cutoffs.basecase.min(thin.max(len / 8)))
            && a_len.saturating_mul(b_len) <= most
            && (len < 2 * min_half::<L>() || !halves_are_shorter(len, a_len, b_len))
    }

    /// Whether one whole product by a transform beats halves that have no wrapped plan. Two transforms of half the length
    /// take as long as one, so halves gain only as base cases, or if the operands are full and are halved repeatedly.
    fn is_transform_faster(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let is_repeated = len.is_multiple_of(4) && a_len + b_len >= 2 * len - len / 16;
        let [fixed, other] = if is_repeated { [len / 4; 2] } else { [a_len, b_len] };
        let cuts_a_word = is_half_word::<L>() && !len.is_multiple_of(4);
        (len / 3 >= self.cutoffs.basecase || cuts_a_word)
            && self.plan(Request::Whole { fixed, other }).is_some()
    }
}
