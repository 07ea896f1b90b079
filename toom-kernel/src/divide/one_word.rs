//! A quotient of under 64 bits, as nearly all of Euclid's are. It takes one divide instruction, and shifts nothing.
//!
//! The top 64 bits of the divisor are at least 2^63, and the quotient by them alone is less. So that is the true one,
//! or one more. The next 64 bits of both nearly always tell which, and never lower a true one.

use crate::arithmetic::Ops;
use crate::limbs::arith::{bit_field, clear, copy_short};
use crate::limbs::words::{append_word, is_half_word, per_word, read_word, word_at, write_word};
use crate::{Kernels, Limb};

/// The number of bits below the top 64 from which it is cheaper to test the next 64 than to risk adding the divisor
/// back.
const MIN_CHECKED_BITS: u64 = 512;

/// The bits of a number with no leading zero. `bit_len` looks for those, which adds a tenth to such a division.
#[inline(always)]
fn bits<L: Limb>(limbs: &[L]) -> u64 {
    limbs.len() as u64 * u64::from(L::BITS) - u64::from(limbs[limbs.len() - 1].leading_zeros())
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Divides if the quotient has under 64 bits and the divisor has more. Returns whether it did. The operands
    /// have no leading zeros.
    #[inline(always)]
    pub(super) fn divide_if_one_word(
        &self,
        results: (&mut [L], &mut [L]),
        a: &[L],
        divisor: &[L],
    ) -> bool {
        let applies = const { L::BITS == 64 || is_half_word::<L>() }
            && a.len().wrapping_sub(divisor.len()) <= per_word::<u64, L>()
            && divisor.len() > per_word::<u64, L>()
            && (a.len() > divisor.len() || a.last() >= divisor.last())
            && bits(a).wrapping_sub(bits(divisor)) < 63;
        if applies {
            self.by_one_estimate(results, a, divisor);
        }
        applies
    }

    #[inline(never)]
    fn by_one_estimate(&self, (quotient, remainder): (&mut [L], &mut [L]), a: &[L], divisor: &[L]) {
        let (at, low) = (bits(divisor) - 64, divisor.len() - per_word::<u64, L>());
        let top = u128::from(bit_field(a, at + 64, 64)) << 64 | u128::from(bit_field(a, at, 64));
        let first = u128::from(bit_field(divisor, at, 64));
        let mut estimate = (top / first) as u64;
        if at >= MIN_CHECKED_BITS {
            let [next, second] = [a, divisor].map(|it| u128::from(bit_field(it, at - 64, 64)));
            let rest = top - u128::from(estimate) * first;
            estimate -= u64::from(u128::from(estimate) * second > (rest << 64 | next));
        }
        let (remainder, above) = remainder.split_at_mut(divisor.len());
        let (bottom, upper) = remainder.split_at_mut(low);
        // What the lower limbs borrow from the top word.
        let owed = if low <= per_word::<u64, L>() {
            let taken = u128::from(estimate) * u128::from(word_at(&divisor[..low], 0));
            let rest = u128::from(word_at(&a[..low], 0)).wrapping_sub(taken);
            append_word(&mut &mut *bottom, rest as u64);
            ((rest >> (low as u32 * L::BITS)) as u64).wrapping_neg()
        } else if estimate == 1 {
            self.kernels.sub(bottom, &a[..low], &divisor[..low]).into()
        } else {
            copy_short(bottom, &a[..low]);
            if const { L::BITS == 64 } {
                self.kernels.sub_mul(bottom, &divisor[..low], L::from_low_bits(estimate)).into()
            } else {
                let factor = [estimate, estimate >> 32].map(L::from_low_bits);
                append_word(&mut &mut *upper, 0);
                let _ = self.kernels.accumulate_basecase(remainder, &divisor[..low], &factor, true);
                word_at(&remainder[low..], 0).wrapping_neg()
            }
        };
        let taken =
            u128::from(estimate) * u128::from(word_at(&divisor[low..], 0)) + u128::from(owed);
        let (rest, is_negative) = read_word(&a[low..]).overflowing_sub(taken);
        append_word(&mut &mut remainder[low..], rest as u64);
        if is_negative {
            let _ = self.kernels.add_assign(remainder, divisor);
            estimate -= 1;
        }
        write_word(quotient, estimate.into());
        clear(above);
    }
}
