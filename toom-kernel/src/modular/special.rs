//! Moduli m = k·2^n ± c, with k and c of one limb: those of Mersenne, Fermat, Proth and Crandall.
//!
//! Let J be the limbs of 2^n - 1, and C = c·β^J / 2^n. Then k·β^J ≡ ∓C, so for a product H·β^J + L:
//!
//! ```text
//! T = C·H ∓ k·L ≡ ∓k·(H·β^J + L)
//! ```
//!
//! That takes two rows, and no division by k, as residues have the factor ∓1/k. T is below β³·2^(n+1) in magnitude. Its few
//! limbs above bit n are q·k + r, and q·k·2^n ≡ ∓q·c. That leaves it within 2β⁴ of the range from 0 to k·2^n.

use core::array::from_fn;

use super::factors::Factors;
use super::odd::Odd;
use super::special_shape::Special;
use crate::divide::{divide_if_short, word_remainder};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::{
    add_limb, clear, complement, copy_padded, scale, significant, sub_limb, top_bit,
};
use crate::limbs::limb::{pushed_down, pushed_up};
use crate::{Kernels, Limb};

/// The limbs of T above bit n, with its sign.
const TOP: usize = 4;

impl Special {
    /// The residue of `a << shift`. A multiple of m makes its remainder divisible by k.
    pub(super) fn enter<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        out: &mut [L],
        (a, shift): (&[L], u64),
        [room, scratch]: [&mut [L]; 2],
    ) {
        odd.remainder(out, a, shift, scratch);
        if self.k > 1 {
            let factor = u128::from(word_remainder(out, self.k)) * u128::from(self.inverse)
                % u128::from(self.k);
            let (kernels, len, multiple) = (odd.ops.kernels, out.len(), &mut room[..=out.len()]);
            copy_padded(multiple, out);
            multiple[len] =
                kernels.add_mul(&mut multiple[..len], odd.limbs, L::from_low_bits(factor as u64));
            kernels.div_exact(multiple, L::from_low_bits(self.k));
            out.copy_from_slice(&multiple[..len]);
        }
        if self.is_plus {
            odd.negate(out);
        }
    }

    /// The second factor may be a plain number of one limb.
    #[inline(never)]
    pub(super) fn multiply<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        out: &mut [L],
        factors: Factors<'_, L>,
        scratch: &mut [L],
    ) {
        let (product, scratch) = scratch.split_at_mut(2 * out.len());
        let [a, b] = factors.or(out);
        odd.ops.padded_product(product, a, b, scratch);
        let (low, high) =
            product[..2 * odd.plan.len].split_at(self.n.div_ceil(L::BITS.into()) as usize);
        let sum = &mut scratch[..low.len() + TOP + 1];
        self.fold(odd.ops.kernels, sum, [low, high]);
        let is_negative = self.reduce_top(odd.ops.kernels, sum);
        out.copy_from_slice(&sum[..out.len()]);
        if is_negative {
            let _ = odd.ops.kernels.add_assign(out, odd.limbs);
        } else {
            odd.settle(out, !sum[out.len()].is_zero());
        }
    }

    /// Sets `sum` to T, in two's complement.
    #[inline(always)]
    fn fold<L: Limb>(&self, kernels: &impl Kernels<L>, sum: &mut [L], [low, high]: [&[L]; 2]) {
        let ([k, c], bits) =
            ([self.k, self.c].map(L::from_low_bits), self.n.wrapping_neg() as u32 % L::BITS);
        let factor = [c.unsigned_shl(bits), pushed_up(c, bits)];
        let factor = &factor[..2 - usize::from(factor[1].is_zero())];
        let (product, above) = sum.split_at_mut(high.len() + factor.len());
        kernels.mul_basecase(product, high, factor);
        clear(above);
        let (lower, upper) = sum.split_at_mut(low.len());
        match (self.is_plus, self.k) {
            (true, 1) => sub_limb(upper, L::from_low_bits(kernels.sub_assign(lower, low).into())),
            (false, 1) => add_limb(upper, L::from_low_bits(kernels.add_assign(lower, low).into())),
            (true, _) => sub_limb(upper, kernels.sub_mul(lower, low, k)),
            (false, _) => add_limb(upper, kernels.add_mul(lower, low, k)),
        };
    }

    /// Takes the multiples of k·2^n out of T. Returns whether the result is negative.
    #[inline(always)]
    fn reduce_top<L: Limb>(&self, kernels: &impl Kernels<L>, sum: &mut [L]) -> bool {
        let ([k, c], bits) = ([self.k, self.c].map(L::from_low_bits), self.n as u32 % L::BITS);
        let upper = &mut sum[(self.n / u64::from(L::BITS)) as usize..];
        let mut top: [L; TOP] =
            from_fn(|i| upper[i].unsigned_shr(bits) | pushed_down(upper[i + 1], bits));
        // -1 - (q·k + r) is -(q + 1)·k + (k - 1 - r).
        let is_negative = top_bit(&top);
        if is_negative {
            complement(&mut top);
        }
        let (mut quotient, mut rest) = (top, [L::ZERO]);
        if self.k > 1 {
            divide_if_short((&mut quotient, &mut rest), significant(&top), &[k]);
        }
        let rest = if is_negative { k - L::ONE - rest[0] } else { rest[0] };
        upper[0] = upper[0] & !L::max_value().unsigned_shl(bits) | rest.unsigned_shl(bits);
        upper[1] = pushed_up(rest, bits);
        clear(&mut upper[2..]);
        scale(&mut quotient, c, if is_negative { c } else { L::ZERO });
        if self.is_plus == is_negative {
            add_shorter(kernels, sum, &quotient)
        } else {
            sub_shorter(kernels, sum, &quotient)
        }
    }
}
