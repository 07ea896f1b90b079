//! The forms of residue for an odd modulus m: their choice, their set-up and their steps.
//!
//! In every form, the residue of x is x·F mod m for some factor F, in the width of an [`Odd`]. So sums, halves and products by
//! a plain number are the same for all. A form has only its own product, which divides by F, and its own way in.

use super::digits::DigitPlan;
use super::factors::Factors;
use super::mclaughlin::McLaughlin;
use super::odd::{Odd, OddPlan, longer};
use super::special_shape::Special;
use super::windows::Exponent;
use super::word;
use crate::arithmetic::Ops;
use crate::limbs::arith::copy_padded;
use crate::{Kernels, Limb};

/// The first row that applies, and that there is room for, is taken.
///
/// | Form | For | F |
/// | --- | --- | --- |
/// | `Registers` | Up to 128 bits | β^width |
/// | `Special` | k·2^n ± c, from 8 words, or 16 with IFMA: reduced in linear time | ∓1/k |
/// | `Digits` | With IFMA, up to 14,000 bits, from 449 for a power and from 1,800 for single steps: products in d digits of 52 bits | 2^(52d) |
/// | `McLaughlin` | Where the FFT wraps products, and there are enough steps | β^r + 1 |
/// | `Limbs` | Everything else: Montgomery's reduction below `div_modular`, and division from there | β^width, or 1 |
#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
pub(super) enum Form {
    Registers,
    Special(Special),
    Digits(DigitPlan),
    McLaughlin(McLaughlin),
    Limbs,
}

/// What a form is chosen for.
#[derive(Clone, Copy)]
pub(super) enum Use<'a, L> {
    /// One power of this base.
    Power(&'a [L], Exponent<'a, L>),
    /// The steps of a [`Modulus`](crate::Modulus).
    Steps,
}

impl Form {
    /// For a modulus of `bits`. `room` is for the form's storage and the table of a power.
    #[inline(always)]
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        odd: &OddPlan,
        bits: u64,
        purpose: Use<'_, L>,
        room: usize,
    ) -> Self {
        /// With a shorter table, the narrow windows cost more than McLaughlin's form saves.
        const MIN_ENTRIES: usize = 4;
        /// The steps that a modulus is taken to be prepared for.
        const STEPS: u64 = 1024;

        let (digits, steps) = match purpose {
            Use::Power(base, exponent) => {
                (DigitPlan::for_power(ops.kernels, bits, base, exponent), exponent.bits)
            }
            Use::Steps => (DigitPlan::for_steps(ops.kernels, bits), STEPS),
        };
        let mclaughlin = || {
            let fits = |plan: &McLaughlin| {
                plan.storage_len().saturating_add(MIN_ENTRIES * odd.width) <= room
            };
            McLaughlin::new(ops, odd.len, steps).filter(fits)
        };
        if odd.width * size_of::<L>() <= 16 {
            Self::Registers
        } else if let Some(special) = odd.special {
            Self::Special(special)
        } else if let Some(plan) =
            digits.into_iter().flatten().find(|plan| plan.room::<L>(1) <= room)
        {
            Self::Digits(plan)
        } else if odd.len >= ops.cutoffs.div_modular
            && let Some(plan) = mclaughlin()
        {
            Self::McLaughlin(plan)
        } else {
            Self::Limbs
        }
    }

    /// Whether a product may exceed m. It then fits the width, and is below 2m if a factor was below m.
    #[inline(always)]
    pub(super) fn is_lazy(&self, odd: &OddPlan) -> bool {
        matches!(self, Self::Registers | Self::Limbs) && odd.is_montgomery()
    }

    #[inline(always)]
    pub(super) fn storage_len<L: Limb>(&self) -> usize {
        match self {
            Self::Digits(plan) => plan.storage_len::<L>(),
            Self::McLaughlin(plan) => plan.storage_len(),
            _ => 0,
        }
    }

    /// The limbs that it works in, beside the scratch of the odd part's own steps.
    #[inline(always)]
    pub(super) fn work_len<L: Limb>(&self) -> usize {
        if let Self::Digits(plan) = self { plan.work_len::<L>(1) } else { 0 }
    }

    /// Fills `storage`. Where that shows that the form does not serve this modulus, it becomes `Limbs`.
    #[inline(always)]
    pub(super) fn prepare<L: Limb, K: Kernels<L>>(
        &mut self,
        odd: &Odd<'_, L, K>,
        storage: &mut [L],
        [work, scratch]: [&mut [L]; 2],
    ) {
        match self {
            Self::Digits(plan) => plan.prepare(odd, storage, work),
            Self::McLaughlin(plan) if !plan.prepare(odd, storage, scratch) => *self = Self::Limbs,
            _ => {}
        }
    }
}

/// An odd modulus with its prepared form.
///
/// Each step takes `[work, scratch]`. The first has [`Form::work_len`], and for entering at least a residue and a limb.
pub(super) struct Residues<'a, L, K> {
    pub(super) odd: &'a Odd<'a, L, K>,
    pub(super) form: &'a Form,
    pub(super) storage: &'a [L],
}

impl<L: Limb, K: Kernels<L>> Residues<'_, L, K> {
    #[inline(always)]
    pub(super) fn is_lazy(&self) -> bool {
        self.form.is_lazy(self.odd.plan)
    }

    /// The residue of `a << shift`, below m.
    #[inline]
    pub(super) fn enter(&self, out: &mut [L], a: &[L], shift: u64, [work, scratch]: [&mut [L]; 2]) {
        let bits = match self.form {
            Form::Special(special) => {
                return special.enter(self.odd, out, (a, shift), [work, scratch]);
            }
            Form::McLaughlin(plan) => {
                return plan.enter(self.odd, out, (a, shift), [work, scratch]);
            }
            Form::Digits(plan) => plan.factor_bits(),
            _ if self.is_lazy() => out.len() as u64 * u64::from(L::BITS),
            _ => 0,
        };
        self.odd.remainder(out, a, shift + bits, longer(work, scratch));
    }

    #[inline(always)]
    pub(super) fn multiply(
        &self,
        out: &mut [L],
        factors: Factors<'_, L>,
        [work, scratch]: [&mut [L]; 2],
    ) {
        match self.form {
            Form::Registers if self.is_lazy() && size_of_val(out).is_multiple_of(8) => {
                word::multiply(out, factors, self.odd.limbs, self.odd.constants.inverse)
            }
            Form::Registers | Form::Limbs => self.odd.multiply(out, factors, scratch),
            Form::Special(special) => special.multiply(self.odd, out, factors, scratch),
            Form::Digits(plan) => {
                plan.multiply(self.odd, self.storage, out, factors, [work, scratch])
            }
            Form::McLaughlin(plan) => plan.multiply(self.odd, self.storage, out, factors, scratch),
        }
    }

    /// From a residue to its value.
    #[inline]
    pub(super) fn leave(&self, x: &mut [L], [work, scratch]: [&mut [L]; 2]) {
        if self.is_lazy() {
            let padded = &mut scratch[..2 * x.len()];
            copy_padded(padded, x);
            self.odd.ops.kernels.reduce_basecase(
                x,
                padded,
                self.odd.limbs,
                self.odd.constants.inverse,
            );
            self.odd.settle(x, false);
        } else if !matches!(self.form, Form::Registers | Form::Limbs) {
            self.multiply(x, Factors::in_place(Some(&[L::ONE])), [work, scratch]);
        }
    }
}
