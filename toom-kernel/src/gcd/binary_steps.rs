//! Steps of the binary gcd on words, with no branch but the loop's.
//!
//! A step takes two odd numbers to the smaller, and to their difference without its factors of 2. It removes 2.8
//! bits in all. One of Euclid's removes 3.4, but waits for a divide instruction.

use core::hint::{black_box, select_unpredictable as select};

use super::symbol::Sign;
use crate::limbs::limb::inverse;
use crate::limbs::portable::Matrix;

/// The most factors of 2 that the steps of one matrix remove. Before each step, three low bits are then still known,
/// which the Jacobi symbol needs.
const MAX_SHIFT: u32 = 62;

/// Steps that leave both top words at least this large have compared the numbers correctly.
///
/// Each top is off by under 1 at first. A step adds two errors, divides by at least 2 and rounds, so the error grows by
/// under 1, and stays below 63. So tops in the wrong order differ by under 128, and the smaller top never grows again.
pub(super) const MIN_SURE_TOP: u64 = 128;

/// What the steps on words do to the whole numbers: apply `matrix`, and divide by 2^`shift`.
///
/// The sum of each row is at most 2^`shift`: a step adds the two rows, and at least doubles that bound.
pub(super) struct Steps {
    pub(super) matrix: Matrix,
    pub(super) shift: u32,
    /// What became of the top words.
    pub(super) tops: [u64; 2],
}

impl Steps {
    /// Takes steps while the `lows` tell the factors of 2. The `tops` choose the larger number. The second number is odd
    /// and is the denominator of the symbol, both before and after.
    #[inline(always)]
    pub(super) fn new<const JACOBI: bool>(
        tops: [u64; 2],
        lows: [u64; 2],
        sign: &mut Sign,
    ) -> Option<Self> {
        let twos = lows[0].trailing_zeros();
        let mut left = MAX_SHIFT.checked_sub(twos)?;
        let ([mut a, mut b], [mut a_top, mut b_top]) =
            ([lows[0] >> twos, lows[1]], [tops[0] >> twos, tops[1]]);
        // The first column of the matrix, with the sign that it has there. The second follows from the low words.
        let (mut f, mut h, mut new_sign) = (1i64, 0i64, sign.halved(twos, b));
        // Without the hint, the compiler would put these products after the loop, where nothing overlaps them.
        let b_inverse = black_box(inverse(b));
        loop {
            let difference = a.wrapping_sub(b);
            let twos = difference.trailing_zeros();
            let Some(rest) = left.checked_sub(twos) else { break };
            let is_less = a_top < b_top;
            let smaller = select(is_less, a, b);
            if JACOBI {
                new_sign =
                    select(is_less, new_sign.exchanged(a, b), new_sign).halved(twos, smaller);
            }
            (a, b) = (select(is_less, b.wrapping_sub(a), difference) >> twos, smaller);
            (a_top, b_top) = (a_top.abs_diff(b_top) >> twos, a_top.min(b_top));
            (f, h, left) = (select(is_less, h - f, f - h), select(is_less, f, h) << twos, rest);
        }
        let shift = MAX_SHIFT - left;
        let row = |first: i64, low: u64| {
            let second = (low << shift)
                .wrapping_sub((first as u64).wrapping_mul(lows[0]))
                .wrapping_mul(b_inverse);
            [first.unsigned_abs(), (second as i64).unsigned_abs()]
        };
        // After an odd number of exchanges, f is negative. One more puts the rows in the order of their signs.
        let (rows, is_exchanged) = ([row(f, a), row(h, b)], f < 0);
        *sign = select(is_exchanged, new_sign.exchanged(a, b), new_sign);
        Some(Self {
            matrix: select(is_exchanged, [rows[1], rows[0]], rows),
            shift,
            tops: select(is_exchanged, [b_top, a_top], [a_top, b_top]),
        })
    }
}

/// The gcd of two words, of which the second is odd and is the denominator of the symbol.
#[inline(always)]
pub(super) fn word_gcd<const JACOBI: bool>([mut a, mut b]: [u64; 2], sign: &mut Sign) -> u64 {
    let mut difference = a;
    while difference != 0 {
        let twos = difference.trailing_zeros();
        a >>= twos;
        if JACOBI {
            *sign = sign.halved(twos, b);
            *sign = select(a < b, sign.exchanged(a, b), *sign);
        }
        (difference, a, b) = (a ^ b, a.abs_diff(b), a.min(b));
    }
    b
}

/// The gcd of two numbers of two words, of which the second is odd.
#[inline(always)]
pub(super) fn double_word_gcd([mut a, mut b]: [u128; 2]) -> u128 {
    let mut low = a as u64;
    while (a | b) >> 64 != 0 {
        if low == 0 {
            if a == 0 {
                return b;
            }
            (a, low) = (a >> 64, (a >> 64) as u64);
        }
        a >>= low.trailing_zeros() % 64;
        low = (a ^ b) as u64;
        (a, b) = (select(a < b, b, a), select(a < b, a, b));
        a -= b;
    }
    word_gcd::<false>([a as u64, b as u64], &mut Sign::new(false)).into()
}
