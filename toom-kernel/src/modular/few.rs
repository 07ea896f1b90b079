//! Powers that take so few products, modulo so few words, that plain division beats preparing anything.

use super::windows::Exponent;
use crate::arithmetic::Ops;
use crate::divide::{divide_if_plain, max_plain_len};
use crate::limbs::arith::{bit_field, clear, significant};
use crate::limbs::operands::Operands;
use crate::multiply::schoolbook::basecase;
use crate::{Kernels, Limb};

/// The longest base. A product is no longer, as plain division takes at most half as many limbs.
const MAX_LEN: usize = 32;

/// The most products for an odd modulus, and for an even one, which has two parts to prepare and to join.
const MAX_PRODUCTS: [u64; 2] = [3, 10];

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Fills `out` if the power is one of those, and returns whether it was. The exponent is not zero, and no
    /// operand has a leading zero.
    #[inline]
    pub(super) fn power_if_few(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        modulus: &[L],
    ) -> bool {
        let (len, bits) = (modulus.len(), exponent.field(0, 16));
        let products = exponent.bits - 1 + u64::from(bits.count_ones());
        // Parted, those zeros need no division.
        let is_half_zeros = len > 2 && modulus[..len / 2].iter().all(L::is_zero);
        if products > 1 + MAX_PRODUCTS[usize::from(bit_field(modulus, 0, 1) == 0 && !is_half_zeros)]
            || base.len() > MAX_LEN
            || !(1..=max_plain_len::<L>()).contains(&len)
        {
            return false;
        }
        let [mut quotient, mut product, mut table] = [[L::ZERO; MAX_LEN]; 3];
        let mut reduce = |out: &mut [L], a: &[L]| {
            let is_plain = divide_if_plain(
                &mut quotient[..(a.len() + 1).saturating_sub(len)],
                out,
                significant(a),
                modulus,
            );
            debug_assert!(is_plain);
        };
        let ((x, above), product) = (out.split_at_mut(len), &mut product[..2 * len]);
        reduce(x, base);
        exponent.raise(x, &mut table[..len], |x, y| {
            basecase(
                self.kernels,
                product,
                y.map_or(Operands::square(x), |y| Operands::product(x, y)),
            );
            reduce(x, product);
        });
        clear(above);
        true
    }
}
