//! The method of a division: its choice, its scratch and its run.

use super::barrett::Barrett;
use super::shifted::{Results, Shifted, with_shifted};
use super::{by_fraction, by_top, short};
use crate::arithmetic::{Need, Ops, at_least, within_reach};
use crate::limbs::arith::{clear, copy_padded, is_less};
use crate::{Error, Kernels, Limb};

/// How a quotient of q limbs by a divisor of n is found. The first row that applies is taken.
///
/// | Method | For |
/// | --- | --- |
/// | Before any plan, by [`Ops::divide_if_tiny`] | A dividend below the divisor; a quotient under 64 bits; n up to 8 words, in registers |
/// | `RowsOnStack` | n from 5 to 8 words, and a dividend of over about 50 |
/// | `ByTop` | 2q < n: the top limbs of both operands, and one product for the rest. Unless q is under 7 words, what is prepared comes first |
/// | `Fraction` | A prepared divisor whose half products are vector base cases |
/// | `PreparedReciprocal` | A divisor that was prepared with a reciprocal, and q from n/4 |
/// | `Rows` | n up to twice `div_recursive`: schoolbook division |
/// | `Reciprocal` | q and n from `div_newton`, or from a quarter of that if the reciprocal serves many blocks |
/// | `Recursive` | Everything else, and where a reciprocal does not fit the limit: half of the quotient at a time |
#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    RowsOnStack,
    /// Leaves out this many low limbs of the divisor.
    ByTop(usize),
    Fraction,
    PreparedReciprocal,
    Rows,
    /// Finds this many limbs of the quotient at a time.
    Reciprocal(usize),
    Recursive,
}

/// A divisor with no leading zeros, and whatever was prepared of it.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a, L> {
    pub(super) limbs: &'a [L],
    pub(super) prepared: Prepared<'a, L>,
}

#[derive(Clone, Copy)]
pub(super) enum Prepared<'a, L> {
    Nothing,
    Fraction(&'a [L]),
    /// With the plan of a reciprocal, and its tables.
    Shifted(Shifted<'a, L>, Option<(&'a Barrett, &'a [L])>),
}

impl<'a, L> Operand<'a, L> {
    #[inline(always)]
    pub(super) fn plain(limbs: &'a [L]) -> Self {
        Self { limbs, prepared: Prepared::Nothing }
    }

    /// The prepared reciprocal, unless the quotient is too short for it, or its products exceed `limit`.
    #[inline(always)]
    fn reciprocal<K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient_len: usize,
        limit: usize,
    ) -> Option<(&'a Barrett, &'a [L])>
    where
        L: Limb,
    {
        let Prepared::Shifted(_, Some((barrett, tables))) = self.prepared else { return None };
        let least = (ops.cutoffs.div_recursive.saturating_mul(3) / 2).max(self.limbs.len() / 4);
        let fits =
            || limit == usize::MAX || barrett.step_need(ops).is_ok_and(|need| need.least <= limit);
        (quotient_len >= least && fits()).then_some((barrett, tables))
    }
}

impl Method {
    /// For operands that are not tiny.
    #[inline(always)]
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        a: &[L],
        divisor: Operand<'_, L>,
        limit: usize,
    ) -> Self {
        let (len, quotient_len) = (divisor.limbs.len(), a.len() + 1 - divisor.limbs.len());
        let rest = |buffers: usize| {
            if limit == usize::MAX { limit } else { limit.saturating_sub(buffers) }
        };
        if len <= short::max_len::<L>() {
            Self::RowsOnStack
        } else if let Some(low) = by_top::low_len_in_registers(ops, a, divisor.limbs) {
            Self::ByTop(low)
        } else if matches!(divisor.prepared, Prepared::Fraction(_))
            && by_fraction::beats_rows::<L>(a.len(), len)
        {
            Self::Fraction
        } else if divisor.reciprocal(ops, quotient_len, rest(a.len() + 1)).is_some() {
            Self::PreparedReciprocal
        } else if let Some(low) = by_top::low_len(ops, quotient_len, len) {
            Self::ByTop(low)
        } else if ops.is_schoolbook(len) {
            Self::Rows
        } else {
            Self::for_long_divisor(ops, quotient_len, len, 1, rest(a.len() + 1 + len))
        }
    }

    /// `Reciprocal` or `Recursive`, for `count` divisions by one shifted divisor.
    #[inline]
    pub(super) fn for_long_divisor<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        quotient_len: usize,
        len: usize,
        count: usize,
        limit: usize,
    ) -> Self {
        let (shorter, blocks) = (quotient_len.min(len), quotient_len.saturating_mul(count) / len);
        let times = if blocks >= 5 {
            4
        } else if blocks >= 2 {
            2
        } else {
            1
        };
        if shorter < ops.cutoffs.div_recursive
            || times * shorter < ops.cutoffs.div_newton
            || !Barrett::beats_recursion(ops, len)
        {
            return Self::Recursive;
        }
        let block = Barrett::block_len(quotient_len, len, count);
        let fits = limit == usize::MAX
            || Barrett::bound(ops, len, block).is_ok_and(|need| need.least <= limit);
        if fits { Self::Reciprocal(block) } else { Self::Recursive }
    }

    #[inline(always)]
    pub(super) fn need<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        a_len: usize,
        divisor: Operand<'_, L>,
    ) -> Result<Need, Error> {
        let (len, dividend_len) = (divisor.limbs.len(), a_len + 1);
        Ok(match (self, divisor.prepared) {
            (Self::RowsOnStack, _) => Need::NONE,
            (Self::ByTop(low), _) => {
                let top = ops.division_bound(a_len - low, len - low)?;
                top.max(ops.accumulate_need(dividend_len - len, low)?)
            }
            (Self::Fraction, _) => Need::exactly(by_fraction::need(a_len, len)),
            (Self::Rows, _) => Need::exactly(dividend_len + len),
            (Self::PreparedReciprocal, Prepared::Shifted(_, Some((barrett, _)))) => {
                barrett.step_need(ops)?.plus(dividend_len)
            }
            (Self::Reciprocal(block), _) => {
                Barrett::bound(ops, len, block)?.plus(dividend_len + len)
            }
            (Self::Recursive | Self::PreparedReciprocal, _) => {
                ops.recursive_need(len)?.plus(dividend_len + len)
            }
        })
    }

    #[inline(always)]
    pub(super) fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        results: Results<'_, L>,
        a: &[L],
        divisor: Operand<'_, L>,
        scratch: &mut [L],
    ) {
        let (shifted, reciprocal, scratch) = match (self, divisor.prepared) {
            (Self::RowsOnStack, _) => return ops.by_rows_on_stack(results, a, divisor.limbs),
            (Self::ByTop(low), _) => {
                let top = |results: Results<'_, L>, a: &[L], divisor: &[L], scratch: &mut [L]| {
                    ops.divide(results, a, divisor, scratch);
                };
                return by_top::divide(ops, results, [a, divisor.limbs], low, scratch, top);
            }
            (Self::Fraction, Prepared::Fraction(fraction)) => {
                return ops.divide_by_fraction(results, a, [divisor.limbs, fraction], scratch);
            }
            (_, Prepared::Shifted(shifted, reciprocal)) => (shifted, reciprocal, scratch),
            _ => {
                let (room, scratch) = scratch.split_at_mut(divisor.limbs.len());
                (Shifted::new(ops, room, divisor.limbs), None, scratch)
            }
        };
        with_shifted(ops, results, a, shifted, scratch, |quotient, dividend, scratch| {
            match (self, reciprocal) {
                (Self::PreparedReciprocal, Some((barrett, tables))) => {
                    barrett.divide(ops, quotient, dividend, shifted, tables, scratch)
                }
                (Self::Reciprocal(block), _) => {
                    Barrett::divide_once(ops, block, quotient, dividend, shifted, false, scratch)
                }
                (Self::Recursive, _) => {
                    _ = ops.recursive(quotient, dividend, shifted.limbs, shifted.top, scratch)
                }
                _ => {
                    // A row is saved where the top limb of the quotient is plainly zero.
                    let skip = usize::from(a[a.len() - 1] < divisor.limbs[divisor.limbs.len() - 1]);
                    let (quotient, zero) = quotient.split_at_mut(quotient.len() - skip);
                    clear(zero);
                    let dividend = &mut dividend[..quotient.len() + shifted.limbs.len()];
                    ops.schoolbook(quotient, dividend, shifted.limbs, shifted.top);
                }
            }
        });
    }
}

#[inline(always)]
pub(super) fn check_results<L>(
    quotient: &[L],
    remainder: &[L],
    a: &[L],
    divisor_len: usize,
) -> Result<(), Error> {
    if divisor_len == 0 {
        return Err(Error::DivisionByZero);
    }
    at_least("quotient", quotient, (a.len() + 1).saturating_sub(divisor_len))?;
    at_least("remainder", remainder, divisor_len)
}

/// Divides in registers if the divisor is longer than `a` or has at most 8 words, and returns whether it did. The
/// divisor has no leading zeros.
#[inline(always)]
pub(crate) fn divide_if_short<L: Limb>(
    (quotient, remainder): Results<'_, L>,
    a: &[L],
    divisor: &[L],
) -> bool {
    if a.len() < divisor.len() || a.len() == divisor.len() && is_less(a, divisor) {
        copy_padded(remainder, a);
        clear(quotient);
        return true;
    }
    short::divide_in_registers(quotient, remainder, a, divisor)
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Divides if that takes less time than a plan would, and returns whether it did. The divisor has no leading zeros.
    #[inline(always)]
    pub(super) fn divide_if_tiny(
        &self,
        (quotient, remainder): Results<'_, L>,
        a: &[L],
        divisor: &[L],
    ) -> bool {
        self.divide_if_one_word((quotient, remainder), a, divisor)
            || !short::is_faster_by_rows::<L>(a.len(), divisor.len())
                && divide_if_short((quotient, remainder), a, divisor)
    }

    /// A caller's division that is not tiny, where `sized` is the scratch that the caller was told.
    #[inline(never)]
    pub(super) fn plan_and_divide(
        &self,
        results: Results<'_, L>,
        a: &[L],
        divisor: Operand<'_, L>,
        scratch: &mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<(), Error> {
        let plan = |a: &[L], limit| {
            let method = Method::new(self, a, divisor, limit);
            (method, method.need(self, a.len(), divisor))
        };
        let (method, a, scratch) = self.drive(a, scratch, plan, sized)?;
        let len = divisor.limbs.len();
        self.on_team_to_divide(a.len().saturating_sub(len), len, |ops| {
            method.run(ops, results, a, divisor, scratch)
        });
        Ok(())
    }

    /// Divides within `scratch`, which has at least the least of [`division_bound`](Self::division_bound). Neither
    /// operand has leading zeros.
    pub(crate) fn divide(
        &self,
        (quotient, remainder): Results<'_, L>,
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) {
        if !self.divide_if_tiny((quotient, remainder), a, divisor) {
            let divisor = Operand::plain(divisor);
            Method::new(self, a, divisor, scratch.len()).run(
                self,
                (quotient, remainder),
                a,
                divisor,
                scratch,
            );
        }
    }

    /// Scratch for every division of up to `a_len` limbs by up to `len`.
    #[inline]
    pub(crate) fn division_bound(&self, a_len: usize, len: usize) -> Result<Need, Error> {
        within_reach([a_len])?;
        let len = len.min(a_len);
        if len <= short::max_len::<L>() {
            return Ok(Need::NONE);
        }
        Ok(self.shifted_bound(a_len + 1, len)?.plus(a_len + 1 + len))
    }

    /// The same, beside the shifted divisor and a dividend of up to `dividend_len` limbs.
    pub(crate) fn shifted_bound(&self, dividend_len: usize, len: usize) -> Result<Need, Error> {
        let recursive = self.recursive_need(len)?;
        if len < self.cutoffs.div_newton / 4 {
            return Ok(recursive);
        }
        // A divisor of over two thirds of the dividend is divided by `ByTop`.
        let (block, len) =
            (Barrett::max_block_len(dividend_len, len), len.min(dividend_len - dividend_len / 3));
        Ok(recursive.or_faster(Barrett::bound(self, len, block)?.best))
    }
}
