//! A gcd or a Jacobi symbol where one operand has one word, and a gcd of two words by two. They need no scratch.

use super::binary_steps::{double_word_gcd, word_gcd};
use super::symbol::Sign;
use crate::divide::short_remainder;
use crate::limbs::arith::significant;
use crate::limbs::words::{limbs_of, set_word, word_at};
use crate::{Kernels, Limb};

/// A number that is congruent to `a` modulo `word`, and not much larger.
#[inline(always)]
fn shortened<L: Limb>(kernels: &impl Kernels<L>, a: &[L], word: u64) -> u64 {
    match word_at(a, 0) {
        _ if a.len() > limbs_of::<L>(1) => {
            let ([mut divisor, mut rest], len) = ([[L::ZERO; 8]; 2], limbs_of::<L>(1));
            set_word(&mut divisor, 0, word);
            short_remainder(kernels, &mut rest[..len], a, significant(&divisor[..len]));
            word_at(&rest, 0)
        }
        low if low >> 12 > word => low % word,
        low => low,
    }
}

/// For a `word` that is not zero.
#[inline(always)]
pub(super) fn gcd<L: Limb>(kernels: &impl Kernels<L>, a: &[L], word: u64) -> u64 {
    let (twos, odd) = ((word_at(a, 0) | word).trailing_zeros(), word >> word.trailing_zeros());
    let words = match shortened(kernels, a, odd) {
        a if a != 0 && a < odd >> 12 => [odd % (a >> a.trailing_zeros()), a >> a.trailing_zeros()],
        a => [a, odd],
    };
    word_gcd::<false>(words, &mut Sign::new(false)) << twos
}

/// For numbers that are not zero.
#[inline]
pub(super) fn double_gcd(a: u128, b: u128) -> u128 {
    double_word_gcd([a, b >> b.trailing_zeros()]) << (a | b).trailing_zeros()
}

/// For an odd `n`, where that or `a` has one word. `a` is not zero.
#[inline(always)]
pub(super) fn jacobi<L: Limb>(kernels: &impl Kernels<L>, a: &[L], n: &[L]) -> i8 {
    let (mut sign, lows) = (Sign::new(false), [word_at(a, 0), word_at(n, 0)]);
    let words =
        if n.len() > limbs_of::<L>(1) || a.len() <= limbs_of::<L>(1) && lows[0] < lows[1] >> 12 {
            let twos = lows[0].trailing_zeros();
            let odd = lows[0] >> twos;
            sign = sign.halved(twos, lows[1]).exchanged(odd, lows[1]);
            [shortened(kernels, n, odd), odd]
        } else {
            [shortened(kernels, a, lows[1]), lows[1]]
        };
    let gcd = word_gcd::<true>(words, &mut sign);
    symbol(gcd == 1, sign.is_negative())
}

#[inline(always)]
pub(super) fn symbol(is_coprime: bool, is_negative: bool) -> i8 {
    i8::from(is_coprime) * (1 - 2 * i8::from(is_negative))
}
