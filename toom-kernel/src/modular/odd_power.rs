//! The choice of method for a power modulo an odd number.

use super::digits::{self, Serial, Tabled};
use super::form::Form;
use super::mclaughlin::McLaughlinPlan;
use super::odd::{Odd, longer};
use super::windows::{Exponent, best_width, is_two, products, table_entries};
use super::word;
use crate::arithmetic::Ops;
use crate::limbs::arith::{bit_len, significant};
use crate::limbs::words::{read_word, write_word};
use crate::{Kernels, Limb};

/// The form of residue that a power takes. The first row that applies, and that the table has room for, is taken.
///
/// | Method | For |
/// | --- | --- |
/// | `Registers` | Up to 128 bits: Montgomery's form in registers |
/// | `Tabled` | With IFMA, 2,493 to 14,000 bits: 52-bit digits, reduced by a table of multiples |
/// | `Serial` | With IFMA, 449 to 4,156 bits: 52-bit digits, reduced by quotients |
/// | `McLaughlin` | Where the FFT wraps products, and a long exponent |
/// | `Limbs` | Everything else: Montgomery's form below `div_modular`, and division from there |
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
enum Method {
    Registers,
    Tabled(Tabled),
    Serial(Serial),
    McLaughlin(McLaughlinPlan),
    Limbs,
}

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(
        odd: &Odd<'_, L, K>,
        base: &[L],
        exponent: Exponent<'_, L>,
        table_len: usize,
    ) -> Self {
        /// With a shorter table, the narrow windows cost more than McLaughlin's form saves.
        const MIN_ENTRIES: usize = 4;

        let (kernels, bits) = (odd.ops.kernels, bit_len(odd.limbs));
        let has_steps = || digits::has_enough_steps(base, exponent, bits);
        let tabled = Tabled::for_exponent(kernels, bits, exponent.bits)
            .filter(|it| it.room::<L>(1) <= table_len);
        let serial = Serial::new(kernels, bits).filter(|it| it.room::<L>(1) <= table_len);
        let mclaughlin = || {
            let fits = |plan: &McLaughlinPlan| {
                plan.storage_len().saturating_add(MIN_ENTRIES * odd.plan.width) <= table_len
            };
            McLaughlinPlan::new(odd.ops, odd.plan.len, exponent.bits).filter(fits)
        };
        if size_of_val(odd.limbs) <= 16 {
            Self::Registers
        } else if let Some(plan) = tabled.filter(|_| has_steps()) {
            Self::Tabled(plan)
        } else if let Some(plan) = serial.filter(|_| has_steps()) {
            Self::Serial(plan)
        } else if odd.plan.len >= odd.ops.cutoffs.div_modular
            && let Some(plan) = mclaughlin()
        {
            Self::McLaughlin(plan)
        } else {
            Self::Limbs
        }
    }
}

/// Room for the best table of any method, for up to `len` limbs and an exponent of up to `bits`.
#[inline]
pub(super) fn table_bound<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    len: usize,
    bits: u64,
) -> usize {
    let entries = table_entries(bits);
    let in_digits = digits::room_bound(ops.kernels, len as u64 * u64::from(L::BITS), entries);
    in_digits.max(
        entries.saturating_mul(len).saturating_add(McLaughlinPlan::storage_bound(ops, len, bits)),
    )
}

/// The odd powers of a base that fit a limb.
struct LimbPowers<L> {
    powers: [L; 32],
    width: u32,
}

impl<L: Limb> LimbPowers<L> {
    fn new(base: L) -> Self {
        let (mut powers, square) = ([base; 32], base.checked_mul(&base));
        let above = |power: &L| square?.checked_mul(power);
        let count = (powers.iter_mut().zip(core::iter::successors(Some(base), above)))
            .map(|(entry, power)| *entry = power)
            .count();
        Self { powers, width: count.ilog2() + 1 }
    }

    /// Whether multiplying by these, in linear time, saves more than their narrow windows cost. Costs are counted
    /// in products of limbs.
    fn is_faster(&self, len: usize, bits: u64) -> bool {
        let len = len.min(1 << 10) as u64;
        let by_limb = (bits / u64::from(self.width + 1)).saturating_mul(8 * len + 80);
        by_limb < products(bits, best_width(bits)).saturating_mul(2 * len * len)
    }
}

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// Fills `out` with the value of the power, for an exponent that is not zero. `table` has room for at
    /// least a residue and a limb.
    pub(super) fn power(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) {
        let base = significant(base);
        match Method::new(self, base, exponent, table.len()) {
            Method::Registers => {
                self.remainder(out, base, 0, longer(table, scratch));
                write_word(out, word::any_power(significant(out), exponent, read_word(self.limbs)));
            }
            Method::Tabled(plan) => plan.power(self, out, (base, exponent), table, scratch),
            Method::Serial(plan) => plan.power(self, out, (base, exponent), table, scratch),
            Method::McLaughlin(plan) => {
                let (storage, rest) = table.split_at_mut(plan.storage_len());
                match plan.prepare(self, storage, scratch) {
                    Some(form) => self.power_in(&form, out, (base, exponent), rest, scratch),
                    None => self.power_in(self, out, (base, exponent), table, scratch),
                }
            }
            Method::Limbs => self.power_in(self, out, (base, exponent), table, scratch),
        }
    }

    /// Base 2 doubles in place of a product, and a base of one limb multiplies by its powers that fit a limb.
    fn power_in(
        &self,
        form: &impl Form<L>,
        x: &mut [L],
        (base, exponent): (&[L], Exponent<'_, L>),
        table: &mut [L],
        scratch: &mut [L],
    ) {
        if is_two(base) {
            let (head, left) = exponent.head(bit_len(self.limbs));
            form.enter(x, &[L::ONE], head, table, scratch);
            for bit in (0..left).rev() {
                form.multiply(x, None, scratch);
                if exponent.field(bit, 1) == 1 {
                    self.double(x);
                }
            }
        } else if let &[limb] = base
            && let small = LimbPowers::new(limb)
            && small.is_faster(self.plan.len, exponent.bits)
        {
            let (left, first) = exponent.first_window(small.width);
            form.enter(x, &[small.powers[first]], 0, table, scratch);
            exponent.walk(left, small.width, |index| match index {
                None => form.multiply(x, None, scratch),
                Some(index) => self.scale(x, small.powers[index], table, scratch),
            });
        } else {
            form.enter(x, base, 0, table, scratch);
            exponent.raise(
                x,
                table,
                #[inline(always)]
                |x, y| form.multiply(x, y, scratch),
            );
        }
        form.leave(x, scratch);
    }
}
