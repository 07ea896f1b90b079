//! Plain powers: the tops of those that a root needs, or whole ones.

use core::mem::swap;

use crate::arithmetic::Ops;
use crate::limbs::arith::significant;
use crate::{Kernels, Limb};

/// The top limbs of a power, with no leading zero.
pub(crate) struct Power<'a, L> {
    pub(crate) limbs: &'a [L],
    /// With the base as a fraction, the limbs of zeros between the point and these.
    pub(super) zeros: u64,
    /// The buffer that does not hold them.
    pub(super) spare: &'a mut [L],
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Raises a `base` with no leading zero to an `exponent` of at least 2. Each product must fit a buffer, and is cut to its
    /// top `max_len` limbs.
    ///
    /// A cut loses under 1/β^(`max_len` - 1) of the value, and the losses of two factors add up. So the power is too small by
    /// under `exponent` times that.
    #[inline]
    pub(crate) fn cut_power<'a>(
        &self,
        base: &[L],
        exponent: u32,
        max_len: usize,
        [mut held, mut spare]: [&'a mut [L]; 2],
        scratch: &mut [L],
    ) -> Power<'a, L> {
        let (mut range, mut zeros) = (0..0, 0);
        for bit in (0..exponent.ilog2()).rev() {
            zeros *= 2;
            for is_square in [true, false].into_iter().take(1 + (exponent >> bit) as usize % 2) {
                let power = if range.is_empty() { base } else { &held[range] };
                let factor = if is_square { power } else { base };
                let product = &mut spare[..power.len() + factor.len()];
                self.product(product, power, factor, scratch);
                let len = significant(product).len();
                zeros += (product.len() - len) as u64;
                range = len.saturating_sub(max_len)..len;
                swap(&mut held, &mut spare);
            }
        }
        Power { limbs: &held[range], zeros, spare }
    }
}
