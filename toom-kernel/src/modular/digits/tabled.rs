//! One power, whose products are reduced by a table in place of quotients.
//!
//! A round of k digits adds less than k·2^52·m, and later rounds divide that by 2^52 or more. So with at most K
//! digits in a round, a step gives less than x·y/R + (K + 1)·2^52·m. Residues then stay below B = 2(K + 1)·2^52·m, as R
//! is at least 2B. It is even 8B, so the factors may be below 2B.

use core::ops::RangeInclusive;

use super::form::{aligned, gather, room_for, spread};
use super::serial;
use super::tabled_step::ROUND;
use super::vectors::{BITS, MASK, MAX_DIGITS, WIDTH};
use crate::kernels::powers::PowerBackEnd;
use crate::modular::odd::Odd;
use crate::modular::windows::{Exponent, MAX_TINY_EXPONENT_BITS};
use crate::{Kernels, Limb};

/// R is at least m times 2 to this power.
const SPARE_BITS: u64 = 59 + serial::DOUBLING_BITS;

/// Below, quotients cost less than the carries between rounds. Above, Karatsuba and the FFT take fewer multiplications.
pub(super) const MODULUS_BITS: RangeInclusive<u64> = serial::max_bits(6) + 1..=14_000;

/// The shortest exponent for which this beats the serial method, where that serves the modulus too.
const MIN_BITS_OVER_SERIAL: u64 = 48;

const _: () = {
    assert!(16 * (ROUND as u64 + 1) <= 1 << (SPARE_BITS - BITS as u64));
    assert!(*MODULUS_BITS.end() + SPARE_BITS <= MAX_DIGITS as u64 * BITS as u64);
};

#[derive(Clone, Copy)]
pub(in crate::modular) struct Tabled {
    back_end: &'static PowerBackEnd,
    digits: usize,
    /// The words of the modulus, in whole vectors.
    row_len: usize,
}

impl Tabled {
    /// For an odd modulus of `bits`, if the kernels have vectors for that length.
    #[inline]
    pub(super) fn new<L: Limb>(kernels: &impl Kernels<L>, bits: u64) -> Option<Self> {
        let back_end = kernels.powers().0.filter(|_| MODULUS_BITS.contains(&bits))?;
        let [digits, own] =
            [bits + SPARE_BITS, bits].map(|bits| bits.div_ceil(BITS.into()) as usize);
        // R is at least 8B. No operand is known that comes near that bound, so only this check would notice a shorter R.
        assert!(8 * 2 * (ROUND as u128 + 1) <= 1 << (u64::from(BITS) * (digits as u64 - 1) - bits));
        Some(Self { back_end, digits, row_len: own.next_multiple_of(WIDTH) })
    }

    /// The same, if an exponent of `exponent_bits` saves more than filling the rows costs.
    #[inline]
    pub(in crate::modular) fn for_exponent<L: Limb>(
        kernels: &impl Kernels<L>,
        bits: u64,
        exponent_bits: u64,
    ) -> Option<Self> {
        let least = if serial::MODULUS_BITS.contains(&bits) {
            MIN_BITS_OVER_SERIAL
        } else {
            MAX_TINY_EXPONENT_BITS + 1
        };
        Self::new(kernels, bits).filter(|_| exponent_bits >= least)
    }

    /// The limbs that hold a residue.
    #[inline]
    fn limbs<L: Limb>(self) -> usize {
        (self.digits * BITS as usize).div_ceil(L::BITS as usize)
    }

    /// The limbs for the rows, a product, the result in both forms, and a table of `entries`.
    #[inline]
    pub(in crate::modular) fn room<L: Limb>(self, entries: usize) -> usize {
        let residues = (3 + entries) * self.digits.next_multiple_of(WIDTH);
        self.limbs::<L>() + room_for::<L>(ROUND * self.row_len + residues)
    }
}

/// Fills `rows` from the last, each with the one after it over 2^52, modulo m. A row of at most m gives another.
fn fill_rows(rows: &mut [u64], modulus: &[u64], inverse: u64, one: &[u64]) {
    let mut after = one;
    for row in rows.rchunks_mut(modulus.len()) {
        let quotient = after[0].wrapping_mul(inverse) & MASK;
        // The high word of a product by this is what is above a digit.
        let (factor, mut carry) = (quotient << (64 - BITS), 0);
        let mut sums = modulus.iter().zip(after).map(|(&digit, &addend)| {
            let (low, high) = digit.wide_mul_add(factor, 0, 0);
            let sum = (low >> (64 - BITS)) + addend + carry;
            carry = high + (sum >> BITS);
            sum & MASK
        });
        sums.next();
        row.iter_mut().zip(sums).for_each(|(digit, sum)| *digit = sum);
        row[modulus.len() - 1] = carry;
        after = row;
    }
}

impl Tabled {
    /// Fills `out` with the value of the power. `room` is enough for a table of one entry.
    pub(in crate::modular) fn power<L: Limb, K: Kernels<L>>(
        self,
        odd: &Odd<'_, L, K>,
        out: &mut [L],
        (base, exponent): (&[L], Exponent<'_, L>),
        room: &mut [L],
        scratch: &mut [L],
    ) {
        let Self { back_end, digits, row_len } = self;
        let len = digits.next_multiple_of(WIDTH);
        let (limbs, room) = room.split_at_mut(self.limbs::<L>());
        let (rows, rest) = aligned(room).split_at_mut(ROUND * row_len);
        let (columns, rest) = rest.split_at_mut(2 * len);
        let (x, table) = rest.split_at_mut(len);
        spread(x, 1, odd.limbs);
        spread(&mut table[..len], 1, &[L::ONE]);
        fill_rows(rows, &x[..row_len], odd.constants.inverse, table);
        let step =
            |x: &mut [u64], y: Option<&[u64]>| (back_end.tabled)(x, y, rows, digits, columns);
        odd.power_in_digits([x, table], (base, exponent), digits, [out, scratch], step);
        gather(limbs, x, 1);
        odd.remainder(out, limbs, 0, scratch);
    }
}
