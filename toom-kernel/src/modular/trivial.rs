//! Powers that need no reduction, and so nothing prepared.

use super::windows::{Exponent, is_two};
use crate::arithmetic::{Ops, check_scratch};
use crate::limbs::arith::{bit_len, clear, copy_padded, is_less, set_bit, significant};
use crate::{Error, Kernels, Limb};

/// Operands with no leading zeros.
#[derive(Clone, Copy)]
pub(super) struct Job<'a, L> {
    pub(super) base: &'a [L],
    pub(super) exponent: Exponent<'a, L>,
    pub(super) modulus: &'a [L],
}

impl<'a, L: Limb> Job<'a, L> {
    #[inline(always)]
    pub(super) fn new([base, exponent, modulus]: [&'a [L]; 3]) -> Self {
        Self {
            base: significant(base),
            exponent: Exponent::new(exponent),
            modulus: significant(modulus),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Trivial {
    Zero,
    /// A power of 2, which is 1 for bit 0.
    Bit(u64),
    Base,
    /// By plain products, with this exponent, in at most this many limbs.
    Whole(u32, usize),
}

impl Trivial {
    #[inline(always)]
    pub(super) fn new<L: Limb>(Job { base, exponent, modulus }: Job<'_, L>) -> Option<Self> {
        let count = if exponent.bits > 32 { u64::MAX } else { exponent.field(0, 32) };
        let (bits, base_bits) = (bit_len(modulus), bit_len(base));
        let is_below = |power_bits: u64| power_bits < bits;
        Some(match (base_bits, count) {
            _ if bits == 1 => Self::Zero,
            (1, _) | (_, 0) => Self::Bit(0),
            (0, _) => Self::Zero,
            _ if is_two(base) && is_below(count.saturating_add(1)) => Self::Bit(count),
            (_, 1)
                if is_below(base_bits) || base.len() == modulus.len() && is_less(base, modulus) =>
            {
                Self::Base
            }
            _ if is_below(base_bits.saturating_mul(count)) => {
                Self::Whole(count as u32, (base_bits * count).div_ceil(L::BITS.into()) as usize + 1)
            }
            _ => return None,
        })
    }

    #[inline(always)]
    pub(super) fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        base: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        match self {
            Self::Zero => clear(out),
            Self::Bit(bit) => set_bit(out, bit),
            Self::Base => copy_padded(out, base),
            Self::Whole(exponent, len) => {
                let need = ops.product_need(len / 2 + 1, len / 2 + 1)?.plus(2 * len);
                // The scratch that a caller was told has 8 lengths of the modulus, over any multiplier.
                check_scratch(scratch, need.best.min(8 * len))?;
                let (buffers, scratch) = scratch.split_at_mut(2 * len);
                copy_padded(
                    out,
                    ops.cut_power(base, exponent, len, buffers.split_at_mut(len).into(), scratch)
                        .limbs,
                );
            }
        }
        Ok(())
    }
}

/// Whether a power needs no reduction. Such a one asks for just the scratch that it takes, which is mostly none.
#[inline]
#[must_use]
pub fn is_trivial_power<L: Limb>(base: &[L], exponent: &[L], modulus: &[L]) -> bool {
    Trivial::new(Job::new([base, exponent, modulus])).is_some()
}
