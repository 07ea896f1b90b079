//! Powers that take so few products, modulo so few words, that plain division beats preparing anything.

use super::odd_power::is_two;
use super::twos::Twos;
use super::windows::Exponent;
use crate::arithmetic::Ops;
use crate::limbs::arith::{bit_len, clear, set_bit, significant};
use crate::{Kernels, Limb};

/// Beyond these, the divisions outweigh any set-up; and vectors are faster.
const MAX_BYTES: usize = 160;

/// A modulus that is mostly zeros repays its parting sooner, as those need no division.
#[inline(always)]
fn most_products<L: Limb>(modulus: &[L], bits: u64) -> u64 {
    let twos = Twos::of(modulus).bits;
    3 - u64::from(2 * twos >= bits) - u64::from(4 * twos >= 3 * bits)
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Fills `out` if the power is one of those, and there is room. Returns whether it did. The exponent is not zero,
    /// and no operand has a leading zero.
    #[inline]
    pub(super) fn power_if_few(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        modulus: &[L],
        scratch: &mut [L],
    ) -> bool {
        let (len, longest) = (modulus.len(), base.len().max(2 * modulus.len() + 1));
        if !(1..=MAX_BYTES / size_of::<L>()).contains(&len) || !self.divides_without_plan(len) {
            return false;
        }
        let bits = bit_len(modulus);
        let head = (is_two(base) && bits > 2).then(|| exponent.head(bits - 2));
        let ones = u64::from(exponent.field(0, 16).count_ones());
        let products = head.map_or((exponent.bits + ones).saturating_sub(2), |(_, left)| left);
        if products > most_products(modulus, bits) || scratch.len() < 2 * longest + 3 * len + 3 {
            return false;
        }
        let (product, scratch) = scratch.split_at_mut(2 * len + 1);
        let (table, scratch) = scratch.split_at_mut(len);
        let (quotient, scratch) = scratch.split_at_mut(longest + 1 - len);
        let mut reduce = |out: &mut [L], a: &[L]| {
            let (a, quotient_len) = (significant(a), (a.len() + 1).saturating_sub(len));
            self.divide_without_plan((&mut quotient[..quotient_len], out), a, modulus, scratch);
        };
        let (x, above) = out.split_at_mut(len);
        clear(above);
        if let Some((head, left)) = head {
            set_bit(x, head);
            for bit in (0..left).rev() {
                product[2 * len] = L::ZERO;
                self.basecase(&mut product[..2 * len], x, x);
                self.kernels.shl(product, exponent.field(bit, 1) as u32);
                reduce(x, product);
            }
        } else {
            reduce(x, base);
            exponent.raise(x, table, |x, y| {
                self.basecase(&mut product[..2 * len], x, y.unwrap_or(x));
                reduce(x, &product[..2 * len]);
            });
        }
        true
    }
}
