//! Division by a few words, with the remainder in registers. A word is a limb, or a pair that the machine
//! takes as one.

use core::array::from_fn;
use core::hint::select_unpredictable;
use core::mem::replace;

use super::words::{OneLimb, TwoLimbs};
use crate::Limb;
use crate::limbs::arith::{is_less, shift_right};
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::limbs::portable::sub_mul;
use crate::limbs::words::{is_half_word, load, load_top, per_word, store, store_top, words_in};

const MAX_WORDS: usize = 8;

/// The longest divisor here.
#[inline(always)]
pub(crate) const fn max_len<L: Limb>() -> usize {
    if is_half_word::<L>() { 2 * MAX_WORDS } else { MAX_WORDS }
}

/// Whether such a divisor is faster by rows. They take longer to start, but each overlaps the next.
#[inline(always)]
pub(super) fn is_faster_by_rows<L: Limb>(a_len: usize, divisor_len: usize) -> bool {
    let [a, divisor] = [a_len, divisor_len].map(words_in::<L>);
    (5..=MAX_WORDS).contains(&divisor) && a >= 8 * (13 - divisor)
}

/// Divides if the divisor has at most 8 words, and returns whether it did. The divisor has no leading zero, and is no
/// longer than `a`.
#[inline(always)]
pub(super) fn divide_in_registers<L: Limb>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) -> bool {
    if const { is_half_word::<L>() } {
        divide_in_words::<L, u64>(quotient, remainder, a, divisor)
    } else {
        divide_in_words::<L, L>(quotient, remainder, a, divisor)
    }
}

#[inline(always)]
fn divide_in_words<L: Limb, W: Limb>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) -> bool {
    type Divide<L> = fn(&mut [L], &mut [L], &[L], &[L]);
    macro_rules! functions {
        ($($n:literal)*) => { &const { [$(divide::<L, W, $n> as Divide<L>),*] } };
    }
    let words = divisor.len().div_ceil(per_word::<W, L>());
    if words == 1 {
        by_one_word(quotient, remainder, a, OneLimb::new(load_top::<W, L>(divisor, 0)));
        return true;
    }
    let functions: &[Divide<L>; MAX_WORDS - 1] = functions!(2 3 4 5 6 7 8);
    let function = functions.get(words.wrapping_sub(2));
    function.map(|divide| divide(quotient, remainder, a, divisor)).is_some()
}

#[inline(always)]
pub(super) fn by_one_word<L: Limb, W: Limb>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: OneLimb<W>,
) {
    store_top(remainder, 0, divisor.divide(quotient, a));
}

/// The top `N` words.
#[inline(always)]
fn top_words<L: Limb, W: Limb, const N: usize>(limbs: &[L]) -> [W; N] {
    let (lower, top) = limbs.split_at((N - 1) * per_word::<W, L>());
    from_fn(|k| if k < N - 1 { load(lower, k) } else { load_top(top, 0) })
}

/// The schoolbook method of [`long`](super::long).
fn divide<L: Limb, W: Limb, const N: usize>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) {
    let mut index = a.len().div_ceil(per_word::<W, L>()) - N;
    let (lower, upper) = a.split_at(index * per_word::<W, L>());
    let [upper, divisor] = [top_words::<L, W, N>(upper), top_words(divisor)];
    // Multiplying by 2^bits gives both parts of a shifted word. On AMD's CPUs that is faster than a double shift.
    let bits = divisor[N - 1].leading_zeros();
    let shift = |word: W| word.wide_mul_add(W::ONE.unsigned_shl(bits), W::ZERO, W::ZERO);
    let shift_all = |words: [W; N], mut spill: W| {
        let shifted = from_fn(|k| {
            let (low, high) = shift(words[k]);
            low | replace(&mut spill, high)
        });
        (shifted, spill)
    };
    let shifted: [W; N] = if bits == 0 { divisor } else { shift_all(divisor, W::ZERO).0 };
    let top = TwoLimbs::new(shifted[N - 2], shifted[N - 1]);
    let below = |index: usize| shift(index.checked_sub(1).map_or(W::ZERO, |k| load(lower, k)));
    let (mut next, spill) = below(index);
    let (mut rest, first);
    if bits == 0 {
        // The first word of the quotient is then a bit.
        let mut difference = upper;
        let is_less = sub_wrapping(&mut difference, &divisor);
        rest = from_fn(|k| select_unpredictable(is_less, upper[k], difference[k]));
        first = W::from_low_bits((!is_less).into());
    } else {
        let high;
        (rest, high) = shift_all(upper, spill);
        first =
            if is_less(&upper, &divisor) { W::ZERO } else { step(&mut rest, high, &shifted, top) };
    }
    store_top(quotient, index, first);
    while index > 0 {
        index -= 1;
        let ((low, spill), high) = (below(index), rest[N - 1]);
        let incoming = replace(&mut next, low) | spill;
        rest = from_fn(|k| if k == 0 { incoming } else { rest[k - 1] });
        store(quotient, index, step(&mut rest, high, &shifted, top));
    }
    let mut words = rest;
    if bits > 0 {
        shift_right(&mut words, &rest, bits);
    }
    let (lower, upper) = remainder.split_at_mut((N - 1) * per_word::<W, L>());
    (0..N - 1).for_each(|k| store(lower, k, words[k]));
    store_top(upper, 0, words[N - 1]);
}

/// Takes the largest multiple of `divisor` from `rest` and the limb above it, and returns its factor.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
fn step<L: Limb, const N: usize>(
    rest: &mut [L; N],
    high: L,
    divisor: &[L; N],
    top: TwoLimbs<L>,
) -> L {
    // Where the top two limbs equal the divisor's, the quotient limb is β - 1.
    if N > 2 && high == top.divisor[1] && rest[N - 1] == top.divisor[0] {
        // -(β - 1)·divisor = divisor - β·divisor.
        add_wrapping(rest, divisor);
        sub_wrapping(rest, &from_fn(|k| k.checked_sub(1).map_or(L::ZERO, |k| divisor[k])));
        return L::max_value();
    }
    let (estimate, [second, first]) = top.step([rest[N - 2], rest[N - 1], high]);
    let borrow = sub_mul(&mut rest[..N - 2], &divisor[..N - 2], estimate);
    let (second, borrow) = second.overflowing_sub(&borrow);
    let (first, negative) = sub_with_borrow(first, L::ZERO, borrow);
    (rest[N - 2], rest[N - 1]) = (second, first);
    if negative {
        add_wrapping(rest, divisor);
        return estimate - L::ONE;
    }
    estimate
}

#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
fn add_wrapping<L: Limb, const N: usize>(rest: &mut [L; N], divisor: &[L; N]) {
    let mut carry = false;
    for k in 0..N {
        (rest[k], carry) = add_with_carry(rest[k], divisor[k], carry);
    }
}

/// Returns the borrow.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
fn sub_wrapping<L: Limb, const N: usize>(rest: &mut [L; N], divisor: &[L; N]) -> bool {
    let mut borrow = false;
    for k in 0..N {
        (rest[k], borrow) = sub_with_borrow(rest[k], divisor[k], borrow);
    }
    borrow
}
