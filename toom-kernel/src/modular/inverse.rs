//! An inverse modulo β^r + 1, by Lehmer's form of Euclid's algorithm. It takes 4r² products of limbs.
//!
//! Two positive numbers a and b, at first the modulus R and m, lose multiples of each other until they are equal.
//! Their cofactors keep a ≡ -u·m, b ≡ v·m and a·v + b·u = R, so those are never negative, nor above R.

use core::mem::swap;

use crate::limbs::arith::{
    add_limb, bit_field, bit_len, clear, copy_padded, expect_none, is_less, significant, sub_limb,
};
use crate::{Kernels, Limb};

/// The scratch of [`negated_inverse`] for `len` limbs.
pub(super) const fn need(len: usize) -> usize {
    6 * (len + 2)
}

/// Sets `out` to -1/`m` modulo β^`out.len()` + 1, if there is one. `m` is above 1, and no longer than `out`.
pub(super) fn negated_inverse<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    m: &[L],
    scratch: &mut [L],
) -> bool {
    let scratch = &mut scratch[..need(out.len())];
    clear(scratch);
    let mut buffers = scratch.chunks_exact_mut(out.len() + 2);
    let mut pair = || [(); 2].map(|()| buffers.next().expect("there are six"));
    let (mut numbers, mut cofactors, mut spare) = (pair(), pair(), pair());
    (numbers[0][0], numbers[0][out.len()], cofactors[1][0]) = (L::ONE, L::ONE, L::ONE);
    numbers[1][..m.len()].copy_from_slice(m);

    while numbers[0] != numbers[1] {
        if let Some(matrix) = reduce_tops([numbers[0], numbers[1]]) {
            apply(kernels, &mut numbers, &mut spare, matrix, true);
            apply(kernels, &mut cofactors, &mut spare, matrix, false);
        } else {
            let ([a, b], [u, v]) = (&mut numbers, &mut cofactors);
            let ([a, u], [b, v]) = if is_less(a, b) { ([b, v], [a, u]) } else { ([a, u], [b, v]) };
            take_multiple(kernels, [a, u], [significant(b), significant(v)]);
        }
    }
    // u + v = R, and v is 1 only if m is.
    let is_coprime = bit_len(numbers[0]) == 1;
    copy_padded(out, if is_coprime { significant(cofactors[0]) } else { &[] });
    is_coprime
}

/// Two limbs' worth of `limbs`, from bit `at` on.
fn two_limbs<L: Limb>(limbs: &[L], at: u64) -> u128 {
    let limb = |at: u64| u128::from(bit_field(limbs, at, L::BITS));
    limb(at + u64::from(L::BITS)) << L::BITS | limb(at)
}

/// Euclid's steps on the top two limbs, as long as both stay at least β; `None` if there is no such step. In each
/// row of the result are the factors of a number itself, and of the other that is subtracted.
///
/// The inverse matrix has the same entries and no signs, so they are below β² / β. The limbs left out thus take
/// less from a number than its top is worth, and it stays positive.
fn reduce_tops<L: Limb>(numbers: [&[L]; 2]) -> Option<[[L; 2]; 2]> {
    let at = bit_len(numbers[0]).max(bit_len(numbers[1])).saturating_sub(2 * u64::from(L::BITS));
    let (mut tops, base) = (numbers.map(|limbs| two_limbs(limbs, at)), 1 << L::BITS);
    let mut rows = [[1, 0]; 2];
    while tops[0].min(tops[1]) >= base && tops[0].abs_diff(tops[1]) >= base {
        let larger = usize::from(tops[0] < tops[1]);
        let (smaller, [own, other]) = (tops[1 - larger], rows[1 - larger]);
        let quotient = (tops[larger] - base) / smaller;
        tops[larger] -= quotient * smaller;
        rows[larger][0] += quotient as u64 * other;
        rows[larger][1] += quotient as u64 * own;
    }
    (rows != [[1, 0]; 2]).then(|| rows.map(|row| row.map(L::from_low_bits)))
}

/// Combines the `pair` by the rows of `matrix`, with differences or with sums.
fn apply<'a, L: Limb>(
    kernels: &impl Kernels<L>,
    pair: &mut [&'a mut [L]; 2],
    spare: &mut [&'a mut [L]; 2],
    matrix: [[L; 2]; 2],
    subtract: bool,
) {
    let len = significant(pair[0]).len().max(significant(pair[1]).len());
    for (index, [own, other]) in matrix.into_iter().enumerate() {
        let (result, above) = spare[index].split_at_mut(len + 1);
        kernels.mul_basecase(result, &pair[index][..len], &[own]);
        let other_number = &pair[1 - index][..len];
        let carry = kernels.accumulate_basecase(result, other_number, &[other], subtract);
        clear(above);
        add_limb(above, L::from_low_bits(carry.into()));
    }
    swap(pair, spare);
}

/// Takes a multiple of `b` that is below it from `a`, which is the larger, and adds that of `v` to `u`. This
/// serves where the quotient is too long for [`reduce_tops`], or the numbers are too close or too short.
fn take_multiple<L: Limb>(kernels: &impl Kernels<L>, [a, u]: [&mut [L]; 2], [b, v]: [&[L]; 2]) {
    let bits = u64::from(L::BITS);
    // The most limbs by which b can move up and keep fewer bits, if it has fewer.
    let place = ((bit_len(a) - bit_len(b)).saturating_sub(1) / bits) as usize;
    let (a, u) = (&mut a[place..], &mut u[place..]);
    let at = bit_len(a).saturating_sub(2 * bits);
    let estimate = two_limbs(a, at) / two_limbs(b, at).saturating_add(1);
    let factor = L::from_low_bits(estimate.clamp(1, L::max_value().into().into()) as u64);
    let ((a, a_above), (u, u_above)) = (a.split_at_mut(b.len()), u.split_at_mut(v.len()));
    expect_none(sub_limb(a_above, kernels.sub_mul(a, b, factor)));
    expect_none(add_limb(u_above, kernels.add_mul(u, v, factor)));
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec;

    use num_bigint::BigUint;

    use super::*;
    use crate::Portable;

    fn check<L: Limb>(m: &[L], len: usize) {
        let value = |limbs: &[L]| {
            limbs
                .iter()
                .rev()
                .fold(BigUint::ZERO, |high, &limb| high << L::BITS | BigUint::from(limb.into()))
        };
        let modulus = (BigUint::from(1u8) << (len * L::BITS as usize)) + 1u8;
        let (mut out, mut scratch) = (vec![L::ONE; len], vec![L::max_value(); need(len)]);
        let found = negated_inverse(&Portable, &mut out, m, &mut scratch).then(|| value(&out));
        assert_eq!(found, value(m).modinv(&modulus).map(|inverse| &modulus - inverse), "{m:?}");
    }

    /// 2^24 + 1 has the factors 97, 257 and 673.
    #[test]
    fn short_numbers_have_their_inverses_or_none() {
        for m in (2..3000u32).chain((3000..1 << 24).step_by(2039)).chain((1 << 24) - 300..1 << 24) {
            check(&m.to_le_bytes()[..3], 3);
        }
    }

    /// Runs of ones and of zeros make long quotients, and tops that are equal.
    #[test]
    fn long_numbers_have_their_inverses_or_none() {
        let mut state = 1u64;
        for round in 0..3000 {
            let m = [(); 9].map(|()| {
                state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
                let limbs = [state.rotate_left(29), 0, u64::MAX, 1];
                limbs[(state >> 40) as usize % (1 + round % 4)]
            });
            let (m, len) = (&m[..1 + round % 9], 9 + round % 5);
            if bit_len(m) > 1 {
                check(m, len);
                check(bytemuck::cast_slice::<_, u8>(m), 8 * len);
            }
        }
    }
}
