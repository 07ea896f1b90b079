//! One product, with the digits of a residue side by side in vectors.
//!
//! The step is the almost-Montgomery product of S. Gueron and V. Krasnov, *Accelerating Big Integer Arithmetic
//! Using Intel IFMA Extensions*:
//!
//! ```text
//! for each digit y[i]:
//!     q = (sum[0] + x[0]·y[i]) · inverse mod 2^52
//!     sum = (sum + x·y[i] + m·q) / 2^52
//! ```
//!
//! Each q waits for the one before. So the two lowest columns are summed in scalar registers, from the third column of a
//! vector that does not yet have m·q: the slow trip through the vectors then has three rounds of time.
//!
//! In a square, a digit skips the vectors of x below its own, and takes those above it twice.

use core::array::from_fn;
use core::mem::replace;
use core::ops::RangeInclusive;

use bytemuck::{cast_slice, cast_slice_mut};

use super::convert::digits_for;
use super::vectors::{BITS, Digits, MASK, MAX_DIGITS, WIDTH, carry};
use crate::Limb;

const MAX_VECTORS: usize = 10;

/// From this many vectors, a round takes longer than a chain of four products in one.
const MIN_CHAINED: usize = 7;

/// The further bits to spare for two factors that are doubled.
pub(super) const DOUBLING_BITS: u64 = 2;

/// The moduli that it serves. Below, unrolled scalar code is as fast. Above, registers run out.
pub(super) const MODULUS_BITS: RangeInclusive<u64> = 449..=max_bits(MAX_VECTORS);

/// The longest modulus whose residues fit `vectors`.
pub(super) const fn max_bits(vectors: usize) -> u64 {
    (vectors * WIDTH) as u64 * BITS as u64 - 2 - DOUBLING_BITS
}

const _: () = assert!(MAX_VECTORS * WIDTH <= MAX_DIGITS);

/// The digits for a modulus of `bits`.
pub(super) const fn digits(bits: u64) -> usize {
    digits_for(bits + DOUBLING_BITS)
}

/// See `PowerBackEnd::serial`.
#[inline(always)]
pub fn serial_step<V: Digits>(
    lanes: V,
    x: &mut [u64],
    y: Option<&[u64]>,
    modulus: &[u64],
    inverse: u64,
    digits: usize,
) {
    macro_rules! unrolled {
        ($($vectors:literal)*) => {
            match x.len() / WIDTH {
                $($vectors => lanes.vectorize(
                    #[inline(always)]
                    move || step::<V, $vectors>(lanes, x, y, modulus, inverse, digits),
                ),)*
                _ => unreachable!("no plan has this many digits"),
            }
        };
    }
    unrolled!(2 3 4 5 6 7 8 9 10);
}

/// What one round hands to the next.
struct Rounds<V: Digits, const N: usize> {
    sum: [V::Vector; N],
    /// The first two columns of `sum`, as the scalar registers have them.
    lowest: [u64; 2],
    /// What the column below that carried, which `sum` lacks.
    carried: u64,
    /// The last quotient, whose high halves are still to come.
    q: V::Vector,
}

impl<V: Digits, const N: usize> Rounds<V, N> {
    /// A round for each of `digits`, with the vectors of `a` from `start` on. `a_first` is what those have in the first
    /// two columns.
    #[inline(always)]
    fn run(
        &mut self,
        v: V,
        (a, start, a_first): (&[V::Vector; N], usize, [u64; 2]),
        digits: &[u64],
        (modulus, inverse): (&[u64], u64),
    ) {
        let (m, Self { sum, lowest, carried, q }) = (&cast_slice(modulus)[..N], self);
        // With one factor moved to the top of a word, the halves of a product are those of digits.
        let spare = 64 - BITS;
        let halves = |moved: u64, digit: u64| {
            let (low, high) = moved.wide_mul_add(digit, 0, 0);
            [low >> spare, high]
        };
        let ([a0, a1], inverse, zero) =
            (a_first.map(|it| it << spare), inverse << spare, v.splat(0));
        let mut b = zero;
        for &digit in digits {
            let by_digit = [halves(a0, digit), halves(a1, digit)];
            let column = lowest[0] + by_digit[0][0];
            let quotient = column.wrapping_mul(inverse);
            let before = replace(&mut b, v.splat(digit));
            for k in 0..N {
                let is_chained = N >= MIN_CHAINED;
                let mut more = if is_chained { sum[k] } else { zero };
                if k >= start {
                    more = v.add_low(v.add_high(more, a[k], before), a[k], b);
                }
                more = v.add_high(more, m[k], *q);
                sum[k] = if is_chained { more } else { v.plus(sum[k], more) };
            }
            *carried = (column + MASK) >> BITS;
            let by_quotient: [_; 3] = from_fn(|j| halves(quotient, modulus[j]));
            *lowest = [
                lowest[1]
                    + by_digit[0][1]
                    + by_digit[1][0]
                    + *carried
                    + by_quotient[0][1]
                    + by_quotient[1][0],
                v.third(sum[0]) + by_digit[1][1] + by_quotient[1][1] + by_quotient[2][0],
            ];
            *q = v.splat(quotient >> spare);
            for k in 0..N {
                sum[k] = v.add_low(sum[k], m[k], *q);
            }
            for k in 0..N {
                sum[k] = v.shift_out(sum[k], if k + 1 < N { sum[k + 1] } else { zero });
            }
        }
        for k in start..N {
            sum[k] = v.plus(sum[k], v.add_high(zero, a[k], b));
        }
    }
}

#[inline(always)]
fn step<V: Digits, const N: usize>(
    v: V,
    x: &mut [u64],
    y: Option<&[u64]>,
    modulus: &[u64],
    inverse: u64,
    digits: usize,
) {
    let (a, zero) = (cast_slice(x).first_chunk::<N>().expect("it has N vectors"), v.splat(0));
    let mut rounds = Rounds::<V, N> { sum: [zero; N], lowest: [0; 2], carried: 0, q: zero };
    if let Some(y) = y {
        rounds.run(v, (a, 0, [x[0], x[1]]), &y[..digits], (modulus, inverse));
    } else {
        unroll!(i in 0..N {
            // The vector itself, and twice the number above it, which fits as x is below R/4. Products ignore the
            // bit that a digit passes on.
            let (mut factors, mut below) = (*a, zero);
            for k in i + 1..N {
                let top_bits = v.shr(a[k], BITS - 1);
                factors[k] = v.plus(v.plus(a[k], a[k]), v.shift_in(top_bits, below));
                below = top_bits;
            }
            let own = &x[i * WIDTH..if i + 1 < N { (i + 1) * WIDTH } else { digits }];
            let first = if i == 0 { [x[0], x[1]] } else { [0; 2] };
            rounds.run(v, (&factors, i, first), own, (modulus, inverse));
        });
    }
    let (m, Rounds { mut sum, carried, q, .. }) = (&cast_slice(modulus)[..N], rounds);
    for k in 0..N {
        sum[k] = v.plus(sum[k], v.add_high(zero, m[k], q));
    }
    sum[0] = v.plus(sum[0], v.shift_in(zero, v.splat(carried)));
    let excess = carry(v, &mut sum);
    debug_assert!(v.disjoint(excess, excess), "a lazy residue outgrew its bound");
    cast_slice_mut(x)[..N].copy_from_slice(&sum);
}
