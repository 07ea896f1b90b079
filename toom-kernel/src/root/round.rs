//! From an estimate of a root to the integer below it.
//!
//! If the fraction of the estimate is further from an integer than its error, it decides, and the root is not exact. Otherwise
//! the power of that integer does.

use core::cmp::Ordering;

use super::root_len;
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, bit_field, significant, sub_limb};
use crate::{Error, Kernels, Limb};

/// An estimate is off by less than this many units of its last guard bit.
pub(super) const MAX_ERROR: u64 = 8;

pub(super) struct Estimate<'a, L> {
    pub(super) limbs: &'a [L],
    /// The bits of its fraction.
    pub(super) point: u64,
    /// How many of those count: from 8 to 63. The root is at least 1, and above degree 2 this is over log2 of the degree + 4.
    pub(super) guard: u32,
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`round`](Self::round) for up to `len` limbs. A power that it tries is below twice the operand.
    #[inline]
    pub(super) fn round_need(&self, len: usize, degree: u32) -> Result<Need, Error> {
        let square = self.product_need(len / 2 + 1, len / 2 + 1)?;
        Ok(match degree {
            2 => square.plus(len + 2),
            _ => square.max(self.product_need(len, root_len(len, degree))?).plus(2 * (len + 2)),
        })
    }

    /// Fills `root`, which is just long enough, and returns whether it is exact.
    #[inline]
    pub(super) fn round(
        &self,
        root: &mut [L],
        Estimate { limbs, point, guard }: Estimate<'_, L>,
        a: &[L],
        degree: u32,
        scratch: &mut [L],
    ) -> bool {
        self.copy_bits(root, limbs, point as i64);
        let fraction = bit_field(limbs, point - u64::from(guard), guard);
        let is_clear = (MAX_ERROR..(1 << guard) - MAX_ERROR).contains(&fraction);
        !is_clear && self.round_by_power(root, fraction >= MAX_ERROR, a, degree, scratch)
    }

    /// Where the true root is close to `root`, or to the next integer.
    #[inline(never)]
    fn round_by_power(
        &self,
        root: &mut [L],
        is_next: bool,
        a: &[L],
        degree: u32,
        scratch: &mut [L],
    ) -> bool {
        let mut compare = |root: &[L]| {
            // A square takes only the second buffer.
            let (first, scratch) = scratch.split_at_mut(if degree == 2 { 0 } else { a.len() + 2 });
            let (second, scratch) = scratch.split_at_mut(a.len() + 2);
            let power = self
                .cut_power(significant(root), degree, usize::MAX, [first, second], scratch)
                .limbs;
            power.len().cmp(&a.len()).then_with(|| power.iter().rev().cmp(a.iter().rev()))
        };
        let overflows = is_next && add_limb(root, L::ONE);
        let order = if overflows { Ordering::Greater } else { compare(root) };
        if order == Ordering::Greater {
            sub_limb(root, L::ONE);
        }
        order == Ordering::Equal
    }
}
