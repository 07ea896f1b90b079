//! The high limbs of a product, exactly.
//!
//! The top limbs of the operands give an estimate with two guard limbs below the wanted ones. What it leaves out is
//! under two units of the upper guard limb, so the estimate is exact unless that limb is about to carry. Random operands
//! almost never come that close; where they do, the whole product decides.

use crate::arithmetic::{Arithmetic, Need, Ops, within_reach};
use crate::error::or_panic;
use crate::kernels::by_rows::GUARD;
use crate::limbs::arith::{clear, copy_padded, copy_short, significant};
use crate::limbs::words::is_half_word;
use crate::{Error, Kernels, Limb, Multiplier};

/// How the high limbs are estimated.
///
/// | Method | For |
/// | --- | --- |
/// | `Triangle` | Tops of similar length below `half`: the kernels take half of their partial products |
/// | `Tops` | Operands that are longer than the result: the whole product of their tops |
/// | `Whole` | Everything else, and all tiny products: no estimate |
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Triangle,
    Tops,
    Whole,
}

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        a_len: usize,
        b_len: usize,
    ) -> Self {
        let (a_top, b_top) = (a_len.min(len + GUARD), b_len.min(len + GUARD));
        if is_tiny::<L>(len, a_len, b_len) {
            Self::Whole
        } else if ops.saves_half(len + GUARD, a_top, b_top)
            && 2 * a_top.max(b_top) < 3 * a_top.min(b_top)
        {
            Self::Triangle
        } else if a_top + b_top + (a_len + b_len) / 32 < a_len + b_len {
            Self::Tops
        } else {
            Self::Whole
        }
    }

    /// Writes the estimate, and returns whether it is exact. Otherwise `out` may hold anything.
    #[inline(always)]
    fn estimate<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) -> bool {
        let len = out.len() + GUARD;
        let (a_top, b_top) = (top(a, len), top(b, len));
        if self == Self::Triangle && ops.kernels.high_basecase(out, a_top, b_top, scratch) {
            return true;
        }
        if self == Self::Whole || a_top.len() + b_top.len() == a.len() + b.len() {
            return false;
        }
        let estimate = top(ops.temporary(a_top, b_top, scratch), len);
        copy_short(out, &estimate[GUARD..]);
        estimate[GUARD - 1] != L::max_value()
    }

    #[inline(always)]
    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        if out.len() == a.len() + b.len() {
            ops.product(out, a, b, scratch);
        } else if !out.is_empty() && !self.estimate(ops, out, [a, b], scratch) {
            ops.copy(out, top(ops.temporary(a, b, scratch), out.len()));
        }
    }
}

/// Whether a product is so short, or so little of it is below the top `len` limbs, that an estimate saves nothing.
#[inline(always)]
fn is_tiny<L: Limb>(len: usize, a_len: usize, b_len: usize) -> bool {
    let (sum, product) = if is_half_word::<L>() { (48, 256) } else { (24, 64) };
    let dropped = (a_len + b_len).saturating_sub(len);
    a_len + b_len <= sum && a_len * b_len <= product
        || dropped <= sum / 2 && a_len.min(b_len) <= sum / 3
        || a_len.max(b_len) <= (len + GUARD + 1).min(sum / 2)
}

#[inline(always)]
fn top<L>(limbs: &[L], len: usize) -> &[L] {
    &limbs[limbs.len().saturating_sub(len)..]
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`mul_high`](Self::mul_high) for `len` limbs: the product and its scratch.
    #[must_use]
    #[inline]
    pub fn mul_high_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        let need = within_reach([len]).and_then(|()| self.ops().high_need(a_len, b_len));
        self.ops().size(len.max(a_len).max(b_len), need)
    }

    /// The top `out.len()` of the `a.len() + b.len()` limbs of `a * b`, exactly.
    ///
    /// Where the limbs below them might carry, which random ones almost never do, it takes the time of
    /// the whole product more.
    ///
    /// # Panics
    ///
    /// Where [`try_mul_high`](Self::try_mul_high) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_high(out, a, b, scratch));
    }

    /// [`mul_high`](Self::mul_high), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::OutputLength`] if `out` is longer than the product.
    #[inline]
    pub fn try_mul_high(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        if out.len() > a.len() + b.len() {
            return Err(Error::OutputLength { expected: a.len() + b.len(), actual: out.len() });
        }
        let (dropped, ops) = (a.len() + b.len() - out.len(), self.ops());
        match self.short(a, b) {
            Some([a, b]) if a.len() + b.len() <= scratch.len() => {
                let (out, zeros) = out.split_at_mut((a.len() + b.len()).saturating_sub(dropped));
                if !out.is_empty() {
                    Method::new(&ops, out.len(), a.len(), b.len()).run(&ops, out, [a, b], scratch);
                }
                clear(zeros);
                Ok(())
            }
            _ if ops.high_from_tops(out, a, b, scratch) => Ok(()),
            _ => self.planned_high(out, a, b, scratch),
        }
    }

    #[inline(never)]
    fn planned_high(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (ops, len, dropped) = (self.ops(), out.len(), a.len() + b.len() - out.len());
        // Leading zeros of the operands are leading zeros of the result.
        let len_of = |[a, b]: [&[L]; 2]| (a.len() + b.len()).saturating_sub(dropped);
        let choose = |it @ [a, b]: [&[L]; 2]| Method::new(&ops, len_of(it), a.len(), b.len());
        // Every method may end in the whole product.
        let plan = |it @ [a, b]: [&[L]; 2], _| (choose(it), ops.high_need(a.len(), b.len()));
        let sized = || self.mul_high_scratch_len(len, a.len(), b.len());
        let (method, operands, scratch) = ops.drive([a, b], scratch, plan, sized)?;
        let (out, zeros) = out.split_at_mut(len_of(operands));
        method.run(&ops, out, operands, scratch);
        clear(zeros);
        Ok(())
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Finds a result that is much shorter than the operands from their tops alone, since even sizing the whole product may
    /// take longer. Returns whether that was exact and had the scratch, and touches `out` only if so.
    #[inline]
    fn high_from_tops(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        let (dropped, [a, b]) = (a.len() + b.len() - out.len(), [significant(a), significant(b)]);
        let len = (a.len() + b.len()).saturating_sub(dropped);
        let (a_top, b_top) = (a.len().min(len + GUARD), b.len().min(len + GUARD));
        let fits = || {
            self.temporary_need(a_top, b_top).is_ok_and(|need| need.plus(len).best <= scratch.len())
        };
        if len > 0 && (2 * (a_top + b_top) > a.len() + b.len() || !fits()) {
            return false;
        }
        let (found, scratch) = scratch.split_at_mut(len);
        let is_exact = len == 0
            || Method::new(self, len, a.len(), b.len()).estimate(self, found, [a, b], scratch);
        if is_exact {
            copy_padded(out, found);
        }
        is_exact
    }

    /// The scratch of [`high`](Self::high) for up to these lengths.
    #[inline]
    pub(crate) fn high_need(&self, a_len: usize, b_len: usize) -> Result<Need, Error> {
        within_reach([a_len, b_len])?;
        self.temporary_need(a_len, b_len)
    }

    /// The top `out.len()` limbs of `a * b`.
    #[inline]
    pub(crate) fn high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        Method::new(self, out.len(), a.len(), b.len()).run(self, out, [a, b], scratch);
    }
}
