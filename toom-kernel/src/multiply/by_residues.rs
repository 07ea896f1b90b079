//! A product from its remainders, each by an FFT of at most half the length.
//!
//! β^2h - 1 is (β^h + 1)(β^(h/2) + 1)···(β^k + 1)(β^k - 1), and all but the last factor are the FFT's own
//! modulus. These transforms take as long together as a single one would, but need half of its memory, and serve products
//! twice as long. A product that is a little longer than 2h limbs is completed from its low ones.

use super::{planned, residues};
use crate::kernels::arith::sub_shorter;
use crate::limbs::arith::expect_none;
use crate::limbs::operands::{Operands, Shape};
use crate::transform::fft;
use crate::transform::request::Step;
use crate::{Kernels, Limb};

/// The last remainder needs a whole product, which costs twice as much as a wrapped one. After this many halvings,
/// that is a small part of the time.
const HALVINGS: usize = 4;

/// What makes the shorter whole products.
type Inner<'a, L> = &'a dyn Fn(&mut [L], Operands<'_, L>, &mut [L]);

#[derive(Clone, Copy, Debug)]
pub(super) struct ByResidues {
    /// The plan for β^h + 1.
    first: fft::Plan,
}

impl ByResidues {
    /// The fastest way with at most `limit` limbs of scratch, and that scratch, given that of shorter products.
    pub(super) fn within<L: Limb>(
        profile: fft::Profile,
        shape: Shape,
        limit: usize,
        inner: impl Fn(Shape) -> usize,
    ) -> Option<(Self, usize)> {
        let plans = fft::Plan::near_half(profile, shape.bytes::<L>()).into_iter().flatten();
        plans
            .filter(|plan| shape.long <= 2 * plan.wrap::<L>() && plan.scratch_len::<L>() <= limit)
            .map(|first| Self { first })
            // Two halvings make the last product much shorter than this one, so the recursion ends.
            .filter(|way| way.later().count() >= 2)
            .map(|way| (way, way.need::<L>(shape, &inner)))
            .find(|&(_, need)| need <= limit)
    }

    /// Scratch that suffices for one FFT or for remainders, and never falls as an operand grows. Remainders take more
    /// than one FFT only where their first transform is the longest, and then hold up to half of the product beside it.
    #[inline]
    pub(super) fn scratch_bound<L: Limb>(profile: fft::Profile, shape: Shape) -> usize {
        let most = fft::MAX_BYTES / size_of::<L>();
        let held = if shape.short >= most / 4 { shape.long.min(most) } else { 0 };
        fft::Plan::scratch_bound::<L>(profile, shape) + held
    }

    fn need<L: Limb>(&self, shape: Shape, inner: impl Fn(Shape) -> usize) -> usize {
        let half = self.first.wrap::<L>();
        let first = if shape.long > half { half } else { 0 };
        let with_product = |len: usize| {
            let (long, short) = (shape.long.min(len), shape.short.min(len));
            inner(Shape { long, short, ..shape }).saturating_add(2 * len)
        };
        let (mut most, mut held) = (first + self.first.scratch_len::<L>(), half);
        let mut len = half;
        for plan in self.later() {
            // Each level holds both factors, modulo its own length.
            (held, len) = (held + 2 * len, len / 2);
            most = most.max(held + 2 * len + plan.scratch_len::<L>());
        }
        let excess = shape.product_len().saturating_sub(2 * half);
        most.max(with_product(len).saturating_add(held + 2 * len)).max(with_product(excess))
    }

    /// The plans for β^(h/2) + 1 and so on.
    fn later(&self) -> impl Iterator<Item = fft::Plan> {
        core::iter::successors(self.first.halved(), |plan| plan.halved()).take(HALVINGS)
    }

    pub(super) fn multiply<L: Limb>(
        &self,
        kernels: &impl Kernels<L>,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        threads: fft::Threads<'_>,
        inner: Inner<'_, L>,
    ) {
        let half = self.first.wrap::<L>();
        // The first transform nearly fills the scratch. So the reduced factors go in the output. If the factors
        // need no reducing, the result goes there instead.
        let is_minus_one;
        if operands.long.len() > half {
            let (first, scratch) = scratch.split_at_mut(half);
            is_minus_one = plus_one(kernels, &self.first, first, operands, [out, scratch], threads);
            out[..half].copy_from_slice(first);
        } else {
            is_minus_one = plus_one(
                kernels,
                &self.first,
                &mut out[..half],
                operands,
                [&mut [], scratch],
                threads,
            );
        }
        let ((plus, above), (spare, rest)) = (out.split_at_mut(half), scratch.split_at_mut(half));
        let is_cut = above.len() < half;
        let minus = if is_cut { &mut *spare } else { &mut above[..half] };
        minus_one(kernels, self.later(), minus, operands, rest, threads, inner);
        residues::join_halves(kernels, [plus, minus], is_minus_one);
        if is_cut {
            return above.copy_from_slice(&spare[..above.len()]);
        }
        let (remainder, top) = out.split_at_mut(2 * half);
        if top.is_empty() {
            return;
        }
        // The product P is r + q·(β^2h - 1), and q fits the top. So q is r - P modulo that length.
        let low = |limbs: &'_ [L]| limbs.len().min(top.len());
        let (long, short) =
            (&operands.long[..low(operands.long)], &operands.short[..low(operands.short)]);
        let (product, rest) = scratch.split_at_mut(long.len() + short.len());
        inner(product, Operands { long, short, ..operands }, rest);
        let quotient = &mut product[..top.len()];
        let _ = kernels.sub(top, &remainder[..top.len()], quotient);
        quotient.copy_from_slice(top);
        expect_none(sub_shorter(kernels, out, quotient));
    }
}

/// The product modulo β^`out.len()` + 1, as [`residues::modulo_plus_one`] gives it from that `room`.
fn plus_one<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &fft::Plan,
    out: &mut [L],
    Operands { long, short, .. }: Operands<'_, L>,
    [room, scratch]: [&mut [L]; 2],
    threads: fft::Threads<'_>,
) -> bool {
    let mut multiply = |out: &mut [L], other: &[L], fixed: &[L]| {
        planned::run_fft(
            kernels,
            plan,
            Step::Multiply { out, other, fixed, spectrum: None },
            scratch,
            threads,
        )
    };
    if long.len() <= out.len() {
        multiply(out, long, short)
    } else {
        residues::modulo_plus_one(kernels, out, [long, short], room, multiply)
    }
}

/// The product modulo β^`out.len()` - 1. It is zero if an operand is, and may be the modulus otherwise.
fn minus_one<L: Limb>(
    kernels: &impl Kernels<L>,
    mut plans: impl Iterator<Item = fft::Plan>,
    out: &mut [L],
    Operands { long, short, square }: Operands<'_, L>,
    scratch: &mut [L],
    threads: fft::Threads<'_>,
    inner: Inner<'_, L>,
) {
    let len = out.len();
    let (long, scratch) = residues::shortened(kernels, long, len, scratch);
    let (short, scratch) =
        if square { (long, scratch) } else { residues::shortened(kernels, short, len, scratch) };
    let operands = Operands { long, short, square };
    let Some(plan) = plans.next() else {
        let (product, scratch) = scratch.split_at_mut(long.len() + short.len());
        inner(product, operands, scratch);
        return residues::fold(kernels, out, product);
    };
    let (plus, minus) = out.split_at_mut(len / 2);
    let is_minus_one =
        plus_one(kernels, &plan, plus, operands, scratch.split_at_mut(len).into(), threads);
    minus_one(kernels, plans, minus, operands, scratch, threads, inner);
    residues::join_halves(kernels, [plus, minus], is_minus_one);
}
