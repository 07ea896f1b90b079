//! The digits of one limb.

use super::base::{Base, largest_powers};
use crate::Limb;
use crate::divide::OneLimb;

/// For each radix, the reciprocal of its largest power in `bits`, as [`OneLimb`] has it, and its power of half the digits.
const fn constants(bits: u32) -> [[u64; 2]; 256] {
    let (mut table, powers, mut radix) = ([[0; 2]; 256], largest_powers(bits), 2);
    while radix < 256 {
        let (chunk, power) = powers[radix];
        let shifted = (power as u128) << (bits - 1 - power.ilog2());
        let reciprocal = (u128::MAX >> (128 - 2 * bits)) / shifted - (1 << bits);
        table[radix] = [reciprocal as u64, (radix as u64).pow(chunk as u32 / 2)];
        radix += 1;
    }
    table
}

/// Writes the digits of values below a radix's largest power, by multiplications in place of nearly all divisions.
#[derive(Clone, Copy)]
pub(super) struct ChunkWriter<L> {
    pub(super) base: Base<L>,
    /// That power.
    pub(super) divisor: OneLimb<L>,
    /// The radix to half as many digits.
    half_power: L,
}

impl<L: Limb> ChunkWriter<L> {
    #[inline(always)]
    pub(super) fn new(base: Base<L>) -> Self {
        let [reciprocal, half_power] = match base.radix {
            10 => const { constants(L::BITS)[10] },
            radix => (const { &constants(L::BITS) })[usize::from(radix as u8)],
        }
        .map(L::from_low_bits);
        Self { base, divisor: OneLimb::with_reciprocal(base.power, reciprocal), half_power }
    }

    /// Fills `digits`, which are at most a chunk and which `value` fits, with leading zeros.
    #[inline(always)]
    pub(super) fn write(self, digits: &mut [u8], value: L) {
        if self.base.radix == 10 {
            write_decimal(digits, value.into())
        } else {
            self.write_other(digits, value)
        }
    }

    /// Each product of a fraction and the radix carries a digit out. This fraction is over value / power by at
    /// most 1/β, which is less than one unit of the last digit.
    #[inline(always)]
    fn write_other(self, digits: &mut [u8], value: L) {
        let (small, radix) = (value.into() as u32, self.base.radix);
        match digits {
            [] => return,
            [only] => return *only = small as u8,
            [high, low] if self.base.chunk > 2 => {
                return (*high, *low) = ((small / radix) as u8, (small % radix) as u8);
            }
            _ => {}
        }
        let (radix, skipped) =
            (L::from_low_bits(self.base.radix.into()), self.base.chunk - digits.len());
        let next = |fraction: &mut L| {
            let digit;
            (*fraction, digit) = fraction.wide_mul_add(radix, L::ZERO, L::ZERO);
            digit.into() as u8
        };
        let mut fraction = self.divisor.fraction(value).wrapping_add(&L::ONE);
        if skipped > 0 {
            fraction = fraction.wrapping_mul(&self.base.power_of(skipped));
            return digits.fill_with(|| next(&mut fraction));
        }
        // The halves do not wait for each other.
        let (first, second) = digits.split_at_mut(self.base.chunk / 2);
        let mut later = fraction.wrapping_mul(&self.half_power);
        for (first, second) in first.iter_mut().zip(&mut *second) {
            (*first, *second) = (next(&mut fraction), next(&mut later));
        }
        second[first.len()..].fill_with(|| next(&mut later));
    }
}

#[inline(always)]
fn write_decimal(digits: &mut [u8], mut value: u64) {
    let (singles, eights) = digits.as_rchunks_mut::<8>();
    for eight in eights.iter_mut().rev() {
        let x = (value % 100_000_000) as u32;
        // The fields divide side by side: by 100 below 10,000, and by 10 below 100.
        let fours = u64::from(x / 10_000) | u64::from(x % 10_000) << 32;
        let hundreds = ((fours * 5243) >> 19) & 0x7f_0000_007f;
        let pairs = hundreds | (fours - 100 * hundreds) << 16;
        let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
        (*eight, value) = ((tens | (pairs - 10 * tens) << 8).to_le_bytes(), value / 100_000_000);
    }
    let mut value = value as u32;
    for digit in singles.iter_mut().rev() {
        (*digit, value) = ((value % 10) as u8, value / 10);
    }
}
