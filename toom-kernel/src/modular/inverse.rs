//! An inverse modulo β^r + 1, by Lehmer's form of Euclid's algorithm. It takes 4r² products of limbs.
//!
//! Two positive numbers a and b, at first the modulus R and m, lose multiples of each other until they are equal.
//! Their cofactors keep a ≡ -u·m, b ≡ v·m and a·v + b·u = R, so those are never negative, nor above R.

use core::array::from_fn;
use core::mem::swap;

use crate::limbs::arith::{
    add_limb, bit_field, bit_len, clear, copy_padded, expect_none, is_less, significant, sub_limb,
};
use crate::{Kernels, Limb};

/// Two numbers that are combined with each other.
type Pair<'a, L> = [&'a mut [L]; 2];

/// The limbs of the factors in a matrix that gathers many steps. A base case applies such a matrix faster than rows
/// would apply each step.
fn gathered_len(len: usize) -> usize {
    if len < 384 { 1 } else { (len / 24).min(32) }
}

/// The scratch of [`negated_inverse`] for `len` limbs.
pub(super) fn need(len: usize) -> usize {
    6 * (len + 1 + gathered_len(len)) + 8 * (2 * gathered_len(len) + 1)
}

/// `N` pairs of zeros, that share `room` equally.
fn pairs<L: Limb, const N: usize>(room: &mut [L]) -> [Pair<'_, L>; N] {
    clear(room);
    let mut buffers = room.chunks_exact_mut(room.len() / (2 * N));
    from_fn(|_| from_fn(|_| buffers.next().expect("there are as many")))
}

/// Sets `out` to -1/`m` modulo β^`out.len()` + 1, if there is one. `m` is above 1, and no longer than `out`.
pub(super) fn negated_inverse<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    m: &[L],
    scratch: &mut [L],
) -> bool {
    let half = gathered_len(out.len());
    let (whole, tops) = scratch[..need(out.len())].split_at_mut(6 * (out.len() + 1 + half));
    let [mut numbers, mut cofactors, mut spare] = pairs(whole);
    (numbers[0][0], numbers[0][out.len()], cofactors[1][0]) = (L::ONE, L::ONE, L::ONE);
    numbers[1][..m.len()].copy_from_slice(m);

    while numbers[0] != numbers[1] {
        let both = [&*numbers[0], &*numbers[1]];
        let mut step = None;
        let matrix = gather_steps(kernels, both, half, tops).or_else(|| {
            step = reduce_tops(both);
            step.as_ref().map(as_slices)
        });
        if let Some(matrix) = matrix {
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
        // The high limbs give a quotient that leaves at least β, as 1 does, with no long division.
        let [upper, lower] = [tops[larger], smaller].map(|top| (top >> L::BITS) as u64);
        let quotient = ((upper - 1) / (lower + 1)).max(1);
        tops[larger] -= u128::from(quotient) * smaller;
        rows[larger][0] += quotient * other;
        rows[larger][1] += quotient * own;
    }
    (rows != [[1, 0]; 2]).then(|| rows.map(|row| row.map(L::from_low_bits)))
}

/// [`reduce_tops`] for the top 2·`half` limbs, with β^`half` for β. After each step, both numbers are still at
/// least the weight of the lowest bit that was read.
fn gather_steps<'a, L: Limb>(
    kernels: &impl Kernels<L>,
    numbers: [&[L]; 2],
    half: usize,
    room: &'a mut [L],
) -> Option<[[&'a [L]; 2]; 2]> {
    let len = significant(numbers[0]).len().max(significant(numbers[1]).len());
    let start = len.checked_sub(2 * half).filter(|_| half > 1)?;
    // The factors of the first number in both results, and those of the second.
    let [mut tops, mut of_first, mut of_second, mut spare] = pairs(room);
    (0..2).for_each(|index| copy_padded(tops[index], &numbers[index][start..len]));
    (of_first[0][0], of_second[1][0]) = (L::ONE, L::ONE);
    let mut has_steps = false;
    while tops.iter().any(|top| significant(top).len() > half + 2)
        && let Some(step) = reduce_tops([tops[0], tops[1]])
    {
        apply(kernels, &mut tops, &mut spare, as_slices(&step), true);
        apply(kernels, &mut of_first, &mut spare, as_slices(&step), false);
        apply(kernels, &mut of_second, &mut spare, as_slices(&step), false);
        has_steps = true;
    }
    let [[a, b], [c, d]] = [of_first, of_second].map(|pair| pair.map(|factor| &factor[..half]));
    has_steps.then_some([[a, c], [d, b]])
}

fn as_slices<L>(matrix: &[[L; 2]; 2]) -> [[&[L]; 2]; 2] {
    matrix.each_ref().map(|row| row.each_ref().map(core::slice::from_ref))
}

/// Combines the `pair` by the rows of `matrix`, whose factors have one length, with differences or with sums.
fn apply<'a, L: Limb>(
    kernels: &impl Kernels<L>,
    pair: &mut Pair<'a, L>,
    spare: &mut Pair<'a, L>,
    matrix: [[&[L]; 2]; 2],
    subtract: bool,
) {
    let len = significant(pair[0]).len().max(significant(pair[1]).len());
    for (index, [own, other]) in matrix.into_iter().enumerate() {
        let (result, above) = spare[index].split_at_mut(len + own.len());
        kernels.mul_basecase(result, &pair[index][..len], own);
        let other_number = &pair[1 - index][..len];
        let carry = kernels.accumulate_basecase(result, other_number, other, subtract);
        clear(above);
        add_limb(above, L::from_low_bits(carry.into()));
    }
    swap(pair, spare);
}

/// Takes a multiple of `b` that is below it from `a`, which is the larger, and adds that of `v` to `u`. This
/// serves where the quotient is too long for [`reduce_tops`], or the numbers are too close or too short.
fn take_multiple<L: Limb>(kernels: &impl Kernels<L>, [a, u]: [&mut [L]; 2], [b, v]: [&[L]; 2]) {
    let bits = u64::from(L::BITS);
    // The most limbs by which b can be shifted up and still have fewer bits than a.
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
    fn patterned<const N: usize>(state: &mut u64, kinds: usize) -> [u64; N] {
        [(); N].map(|()| {
            *state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            [state.rotate_left(29), 0, u64::MAX, 1][(*state >> 40) as usize % kinds]
        })
    }

    #[test]
    fn long_numbers_have_their_inverses_or_none() {
        let mut state = 1;
        for round in 0..3000 {
            let m: [_; 9] = patterned(&mut state, 1 + round % 4);
            let (m, len) = (&m[..1 + round % 9], 9 + round % 5);
            if bit_len(m) > 1 {
                check(m, len);
                check(bytemuck::cast_slice::<_, u8>(m), 8 * len);
            }
        }
    }

    #[test]
    fn gathered_steps_find_the_same() {
        let mut state = 1;
        for round in 0..40 {
            let m: [_; 48] = patterned(&mut state, 1 + round % 4);
            let (m, len) = (&bytemuck::cast_slice::<_, u8>(&m)[round..], 384 + 10 * (round % 3));
            assert!(gathered_len(len) > 1);
            check(m, len);
        }
        check(&patterned::<380>(&mut state, 1), 384);
    }
}
