//! Division by a few limbs, with the remainder in registers.

use super::normalize;
use crate::Limb;
use crate::limbs::arith::{clear, is_less, shift_right};
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::limbs::portable::sub_mul;

/// The longest divisor here.
pub(super) const MAX_LEN: usize = 8;

/// Divides if the divisor, which has no leading zero and is not the longer, is short enough. Returns
/// whether it did.
#[inline(always)]
pub(super) fn divide_if_short<L: Limb>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) -> bool {
    type Divide<L> = fn(&mut [L], &mut [L], &[L], &[L]);
    macro_rules! functions {
        ($($n:literal)*) => { &const { [$(divide::<L, $n> as Divide<L>),*] } };
    }
    let functions: &[Divide<L>; MAX_LEN - 1] = functions!(2 3 4 5 6 7 8);
    let function = functions.get(divisor.len().wrapping_sub(2));
    function.map(|divide| divide(quotient, remainder, a, divisor)).is_some()
}

/// The schoolbook method of [`long`](super::long).
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
fn divide<L: Limb, const N: usize>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) {
    let mut shifted = [L::ZERO; N];
    let (shift, top) = normalize(&mut shifted, &divisor[..N]);
    let join =
        |high: L, low: L| high.unsigned_shl(shift) | (low >> 1).unsigned_shr(L::BITS - 1 - shift);
    let limb = |index: usize| a.get(index).copied().unwrap_or(L::ZERO);
    let shifted_limb = |index: usize| join(limb(index), limb(index.wrapping_sub(1)));

    // If the top of the dividend is below the divisor, the first limb of the quotient is zero.
    let len = a.len() - N + usize::from(!is_less(&a[a.len() - N..], &divisor[..N]));
    let mut rest: [L; N] = core::array::from_fn(|k| shifted_limb(len + k));
    let (quotient, above) = quotient.split_at_mut(len);
    for (index, quotient) in quotient.iter_mut().enumerate().rev() {
        let high = rest[N - 1];
        rest = core::array::from_fn(|k| if k == 0 { shifted_limb(index) } else { rest[k - 1] });
        // Where the top two limbs equal the divisor's, the quotient limb is β - 1.
        if N > 2 && [rest[N - 1], high] == top.divisor {
            *quotient = L::max_value();
            sub_mul(&mut rest, &shifted, *quotient);
            continue;
        }
        let (estimate, [second, first]) = top.step([rest[N - 2], rest[N - 1], high]);
        let borrow = sub_mul(&mut rest[..N - 2], &shifted[..N - 2], estimate);
        let (second, borrow) = second.overflowing_sub(&borrow);
        let (first, negative) = sub_with_borrow(first, L::ZERO, borrow);
        (*quotient, rest[N - 2], rest[N - 1]) = (estimate, second, first);
        if negative {
            let mut carry = false;
            for k in 0..N {
                (rest[k], carry) = add_with_carry(rest[k], shifted[k], carry);
            }
            *quotient = estimate - L::ONE;
        }
    }
    shift_right(&mut remainder[..N], &rest, shift);
    clear(above);
    clear(&mut remainder[N..]);
}
