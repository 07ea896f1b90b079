//! Powers modulo a few words without a plan, which would be a third of their set-up. Each function fills `out` if the
//! power suits it and there is room, and returns whether it did. The exponent is not zero, and no operand has a leading zero.

use super::odd::OddPlan;
use super::twos::{MAX_ROWS, Twos};
use super::windows::Exponent;
use super::word;
use crate::arithmetic::Ops;
use crate::limbs::arith::{bit_len, copy_padded};
use crate::limbs::words::{in_whole_words, limbs_of, read_word, write_word};
use crate::{Kernels, Limb};

/// Longer exponents repay a plan, which leaves more room for their table.
const MAX_PARTED_BITS: u64 = 64;

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// For an odd modulus in the base case.
    pub(super) fn power_if_short(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        modulus: &[L],
        scratch: &mut [L],
    ) -> bool {
        let plan = OddPlan::montgomery::<L>(modulus.len());
        if plan.len >= self.limits.div_modular || !self.limits.is_short(plan.width, plan.width) {
            return false;
        }
        let own_len = plan.storage_len() + plan.width + plan.window_len();
        let Some((own, table)) =
            scratch.split_at_mut_checked(own_len).filter(|(_, table)| table.len() > plan.width)
        else {
            return false;
        };
        let (storage, own) = own.split_at_mut(plan.storage_len());
        let (power, scratch) = own.split_at_mut(plan.width);
        let constants = plan.prepare(self, storage, (modulus, Twos::NONE), scratch);
        plan.on(self, &constants, storage).power(power, base, exponent, table, scratch);
        copy_padded(out, &power[..plan.len]);
        true
    }

    /// For an even modulus, whose odd part is then a modulus of its own.
    pub(super) fn power_if_parted(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        modulus: &[L],
        scratch: &mut [L],
    ) -> bool {
        if exponent.bits > MAX_PARTED_BITS || modulus.len() > limbs_of::<L>(MAX_ROWS) {
            return false;
        }
        let twos = Twos::of(modulus);
        let odd_len = (bit_len(modulus) - twos.bits).div_ceil(L::BITS.into()) as usize;
        // Rows are faster in whole words.
        let len = in_whole_words::<L>(odd_len);
        let fits = |&need: &usize| need.saturating_add(2 * (len + twos.len)) <= scratch.len();
        let Some(need) = twos.need(self, len).ok().filter(fits) else { return false };
        let (odd, scratch) = scratch.split_at_mut(len);
        let (first, scratch) = scratch.split_at_mut(len);
        odd[len - 1] = L::ZERO;
        twos.odd_part(&mut odd[..odd_len], modulus);
        if self.trimmed_power(first, base, exponent, &odd[..odd_len], scratch).is_err() {
            return false;
        }
        let (second, scratch) = scratch.split_at_mut(twos.len);
        let (scratch, table) = scratch.split_at_mut(need);
        if twos.bits < 128 {
            write_word(second, word::low_power(read_word(base), exponent, twos.bits as u32));
        } else {
            twos.enter(second, base);
            twos.raise(self, second, exponent, table, scratch);
        }
        twos.join(self, out, (first, second), (odd, &[]), scratch);
        true
    }
}
