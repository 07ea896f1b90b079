//! The form of residue in digits: its choice, its memory, a single step, and a power.
//!
//! A single step converts its factors to digits and its product back, and reduces that fully. A power converts once.

use core::mem::replace;

use super::convert::{aligned, gather, room_for, spread, stored};
use super::tabled_step::ROUND;
use super::vectors::{BITS, MASK, WIDTH};
use super::{serial, tabled};
use crate::kernels::powers::PowerBackEnd;
use crate::limbs::arith::{bit_len, significant};
use crate::modular::factors::Factors;
use crate::modular::odd::Odd;
use crate::modular::windows::{Exponent, MAX_TINY_EXPONENT_BITS, is_two};
use crate::{Kernels, Limb};

#[derive(Clone, Copy, Debug)]
pub(in crate::modular) struct DigitPlan {
    back_end: &'static PowerBackEnd,
    digits: usize,
    /// For the [`tabled`] method, the words of the modulus in whole vectors. Without it, the method is [`serial`].
    row_len: Option<usize>,
}

/// The tabled and the serial plan for an odd modulus of `bits`, where the kernels have vectors and it is in their range.
#[inline(always)]
fn plans<L: Limb>(kernels: &impl Kernels<L>, bits: u64) -> [Option<DigitPlan>; 2] {
    let Some(back_end) = kernels.powers().0 else { return [None; 2] };
    let row_len = Some((bits.div_ceil(BITS.into()) as usize).next_multiple_of(WIDTH));
    [
        tabled::MODULUS_BITS.contains(&bits).then(|| DigitPlan {
            back_end,
            digits: tabled::digits(bits),
            row_len,
        }),
        serial::MODULUS_BITS.contains(&bits).then(|| DigitPlan {
            back_end,
            digits: serial::digits(bits),
            row_len: None,
        }),
    ]
}

/// Whether the kernels have vectors for one power modulo an odd number of `bits`.
#[inline]
pub(in crate::modular) fn serves<L: Limb>(kernels: &impl Kernels<L>, bits: u64) -> bool {
    plans(kernels, bits).iter().any(Option::is_some)
}

/// The greatest `size` of a plan for any odd modulus of up to `bits`, where that size never falls as the modulus grows.
#[inline]
pub(in crate::modular) fn bound<L: Limb>(
    kernels: &impl Kernels<L>,
    bits: u64,
    size: impl Fn(DigitPlan) -> usize,
) -> usize {
    let [tabled, _] = plans(kernels, bits.min(*tabled::MODULUS_BITS.end()));
    let [_, serial] = plans(kernels, bits.min(*serial::MODULUS_BITS.end()));
    [tabled, serial].into_iter().flatten().map(size).max().unwrap_or(0)
}

impl DigitPlan {
    /// The plans whose steps save more than their set-up costs, the better first.
    #[inline(always)]
    pub(in crate::modular) fn for_power<L: Limb>(
        kernels: &impl Kernels<L>,
        bits: u64,
        base: &[L],
        exponent: Exponent<'_, L>,
    ) -> [Option<Self>; 2] {
        /// The shortest exponent for which filling the rows pays, where the serial method serves the modulus too.
        const MIN_BITS_OVER_SERIAL: u64 = 48;

        let [tabled, serial] = plans(kernels, bits);
        let has_enough_steps = || {
            let (steps, least) =
                if is_two(base) { (exponent.head(bits).1, 4) } else { (exponent.bits, 0) };
            steps >= least && steps.saturating_mul(bits.saturating_sub(384)) >= 1536
        };
        let least =
            if serial.is_some() { MIN_BITS_OVER_SERIAL } else { MAX_TINY_EXPONENT_BITS + 1 };
        [tabled.filter(|_| exponent.bits >= least), serial]
            .map(|plan| plan.filter(|_| has_enough_steps()))
    }

    /// The same for single steps.
    pub(in crate::modular) fn for_steps<L: Limb>(
        kernels: &impl Kernels<L>,
        bits: u64,
    ) -> [Option<Self>; 2] {
        /// From here a step saves more than its conversions cost.
        const MIN_BITS: u64 = 1800;

        plans(kernels, bits).map(|plan| plan.filter(|_| bits >= MIN_BITS))
    }

    /// The words of a residue.
    #[inline(always)]
    fn len(&self) -> usize {
        self.digits.next_multiple_of(WIDTH)
    }

    /// The logarithm of R.
    #[inline(always)]
    pub(in crate::modular) fn factor_bits(&self) -> u64 {
        self.digits as u64 * u64::from(BITS)
    }

    /// The words of the rows, or of the modulus.
    #[inline(always)]
    fn stored_len(&self) -> usize {
        self.row_len.map_or(self.len(), |len| ROUND * len)
    }

    #[inline(always)]
    pub(in crate::modular) fn storage_len<L>(&self) -> usize {
        room_for::<L>(self.stored_len())
    }

    /// The words that the tabled method has for a product.
    #[inline(always)]
    fn columns_len(&self) -> usize {
        self.row_len.map_or(0, |_| 2 * self.len())
    }

    /// The limbs for a product, the result and a table of `entries`. The other factor of a step is such an entry.
    #[inline(always)]
    pub(in crate::modular) fn work_len<L>(&self, entries: usize) -> usize {
        room_for::<L>(self.columns_len() + (1 + entries) * self.len())
    }

    /// The limbs for storage and work.
    #[inline(always)]
    pub(in crate::modular) fn room<L>(&self, entries: usize) -> usize {
        self.storage_len::<L>() + self.work_len::<L>(entries)
    }

    /// The columns, the result and the table.
    #[inline(always)]
    fn buffers<'w, L: Limb>(&self, work: &'w mut [L]) -> [&'w mut [u64]; 3] {
        let (columns, rest) = aligned(work).split_at_mut(self.columns_len());
        let (x, table) = rest.split_at_mut(self.len());
        [columns, x, table]
    }

    pub(in crate::modular) fn prepare<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        storage: &mut [L],
        work: &mut [L],
    ) {
        let stored = &mut aligned(storage)[..self.stored_len()];
        let Some(row_len) = self.row_len else { return spread(stored, odd.limbs) };
        let [_, modulus, one] = self.buffers(work);
        spread(modulus, odd.limbs);
        spread(&mut one[..row_len], &[L::ONE]);
        tabled::fill_rows(stored, &modulus[..row_len], odd.constants.inverse, one);
    }

    /// Montgomery's product on digits, which is reduced only as far as its method's bound.
    #[inline(always)]
    fn step<'a, L: Limb>(
        &'a self,
        inverse: u64,
        storage: &'a [L],
        columns: &'a mut [u64],
    ) -> impl FnMut(&mut [u64], Option<&[u64]>) {
        let stored = &stored(storage)[..self.stored_len()];
        move |x, y| match self.row_len {
            Some(_) => (self.back_end.tabled)(x, y, stored, self.digits, columns),
            None => (self.back_end.serial)(x, y, stored, inverse, self.digits),
        }
    }

    /// Fills `out` with the least remainder of `x`. A serial product of factors below m is below 2m, and below R too.
    #[inline(always)]
    fn reduce<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        out: &mut [L],
        x: &[u64],
        scratch: &mut [L],
    ) {
        let (limbs, scratch) = scratch.split_at_mut(
            self.factor_bits().div_ceil(L::BITS.into()).max(out.len() as u64 + 1) as usize,
        );
        gather::<L, 1>(limbs, x);
        if self.row_len.is_none() {
            out.copy_from_slice(&limbs[..out.len()]);
            return odd.settle(out, !limbs[out.len()].is_zero());
        }
        // The quotient has under 59 bits.
        let quotient = &mut [L::ZERO; 10][..8 / size_of::<L>() + 2];
        odd.ops.divide((quotient, out), significant(limbs), &odd.limbs[..odd.plan.len], scratch);
    }

    /// The second factor may be a plain number of one limb.
    #[inline(never)]
    pub(in crate::modular) fn multiply<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        storage: &[L],
        out: &mut [L],
        Factors { first, second }: Factors<'_, L>,
        [work, scratch]: [&mut [L]; 2],
    ) {
        let [columns, x, table] = self.buffers(work);
        let y = &mut table[..x.len()];
        spread(x, first.unwrap_or(out));
        second.into_iter().for_each(|second| spread(y, second));
        self.step(odd.constants.inverse, storage, columns)(x, second.map(|_| &*y));
        self.reduce(odd, out, x, scratch);
    }

    /// Fills `out` with the value of the power. Both methods take factors of twice the bound on their results, so base 2
    /// doubles in place of a product.
    pub(in crate::modular) fn power<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        storage: &[L],
        out: &mut [L],
        (base, exponent): (&[L], Exponent<'_, L>),
        [work, scratch]: [&mut [L]; 2],
    ) {
        let [columns, x, table] = self.buffers(work);
        let mut step = self.step(odd.constants.inverse, storage, columns);
        let head = is_two(base).then(|| exponent.head(bit_len(odd.limbs)));
        // The head is the top bits of the exponent, which become a shift. It is not zero, and the base itself is
        // the first factor of 2.
        odd.remainder(
            out,
            base,
            head.map_or(0, |(head, _)| head - 1) + self.factor_bits(),
            scratch,
        );
        spread(x, out);
        if let Some((_, left)) = head {
            for bit in (0..left).rev() {
                step(x, None);
                if exponent.field(bit, 1) == 1 {
                    double(x);
                }
            }
        } else {
            exponent.raise(x, table, &mut step);
        }
        let one = &mut table[..x.len()];
        spread(one, &[L::ONE]);
        step(x, Some(one));
        self.reduce(odd, out, x, scratch);
    }
}

fn double(digits: &mut [u64]) {
    let mut below = 0;
    for digit in digits {
        *digit = *digit << 1 & MASK | replace(&mut below, *digit) >> (BITS - 1);
    }
    debug_assert!(below >> (BITS - 1) == 0, "a lazy residue outgrew its bound");
}
