//! Operands whose wrapped product is 0, ±1 or another small value. Only these make a carry go all the way around.

use super::Pattern;
use crate::Limb;

/// Pairs of up to `n` limbs, for products modulo β^n - 1 if `is_cyclic`, and otherwise modulo β^n + 1.
pub(super) fn with_small_products<L: Limb>(
    n: usize,
    is_cyclic: bool,
    seed: u64,
) -> Vec<[Vec<L>; 2]> {
    let (ones, small) = (L::max_value(), |value| vec![L::from_low_bits(value)]);
    let with_low = |low: L, mut limbs: Vec<L>| {
        limbs[0] = limbs[0] ^ low;
        limbs
    };
    let power = |place: usize, limb: L| [vec![L::ZERO; place], vec![limb]].concat();
    // β^n less 1, 2 and 3.
    let [first, second, third] =
        [0, 1, 2].map(|less| with_low(L::from_low_bits(less), vec![ones; n]));
    let half = power(n - 1, !(ones >> 1));
    let below_half = [vec![ones; n - 1], vec![ones >> 1]].concat();

    let mut pairs = vec![
        [&first, &first],
        [&second, &second],
        [&second, &third],
        [&half, &first],
        [&half, &third],
        [&half, &half],
    ]
    .into_iter()
    .map(|pair| pair.map(Vec::clone))
    .collect::<Vec<_>>();
    let near_half = [with_low(L::ONE, half.clone()), half, below_half];
    pairs.extend(near_half.map(|limbs| [limbs, small(2)]));
    pairs.extend([[first, small(1)], [second, small(1)], [small(0), third]]);
    if n > 1 {
        pairs.push([power(n / 2, L::ONE), power(n - n / 2, L::ONE)]);
    }
    pairs.extend(factors_of_the_modulus(n, is_cyclic));
    pairs.extend(inverses(n, is_cyclic, seed).into_iter().flatten());
    pairs
}

/// Y^d - 1 has the factor Y - 1, and for an odd d, Y^d + 1 has Y + 1.
fn factors_of_the_modulus<L: Limb>(n: usize, is_cyclic: bool) -> Option<[Vec<L>; 2]> {
    let parts = (2..=n).find(|&d| n.is_multiple_of(d) && (is_cyclic || d % 2 == 1))?;
    let block = n / parts;
    let bit = |is_set: bool| L::from_low_bits(is_set.into());
    Some(if is_cyclic {
        [vec![L::max_value(); block], (0..n).map(|i| bit(i % block == 0)).collect()]
    } else {
        // 1 - Y + Y² - ..., in which each pair of terms is a block of ones.
        let alternating = |i| if i / block % 2 == 1 { L::max_value() } else { bit(i == 0) };
        [(0..=block).map(|i| bit(i % block == 0)).collect(), (0..n).map(alternating).collect()]
    })
}

/// A random operand with its inverse, and with the negative of that. The library only picks these operands: their product
/// still comes from the reference.
fn inverses<L: Limb>(n: usize, is_cyclic: bool, seed: u64) -> Option<[[Vec<L>; 2]; 2]> {
    let plus_one = (0..=n).map(|i| L::from_low_bits((i % n == 0).into()));
    let modulus = if is_cyclic { vec![L::max_value(); n] } else { plus_one.collect() };
    let (a, mut inverse) = (0..64).find_map(|turn| {
        let a = Pattern::Random.limbs(n, seed.wrapping_add(turn));
        crate::inv_mod(&a, &modulus).map(|inverse| (a, inverse))
    })?;
    let mut negative = super::reference::combination(&modulus, -1, &inverse, L::ONE);
    inverse.resize(n, L::ZERO);
    negative.truncate(n);
    Some([[a.clone(), inverse], [a, negative]])
}
