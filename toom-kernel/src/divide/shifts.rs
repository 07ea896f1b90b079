//! The shifts before and after a division. On many cores, those of long operands would be a twentieth of its time.

use crate::arithmetic::Ops;
use crate::limbs::arith::{shift_left, shift_right};
use crate::{Kernels, Limb};

/// The limbs that a thread takes at a time.
const PART: usize = 1 << 14;

/// A shift takes about this many times less than a transform of as many limbs.
const WEIGHT: usize = 8;

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// [`shift_left`], on the multiplier's threads if that pays.
    #[inline(always)]
    pub(super) fn shift_left(&self, out: &mut [L], a: &[L], bits: u32) -> L {
        if a.len() <= PART {
            return shift_left(out, a, bits);
        }
        let spill =
            |below: &[L]| shift_left(&mut [L::ZERO], &below[below.len().saturating_sub(1)..], bits);
        self.in_parts(out, &|start, out| {
            shift_left(out, &a[start..][..out.len()], bits);
            out[0] = out[0] | spill(&a[..start]);
        });
        spill(a)
    }

    /// The same for [`shift_right`].
    #[inline(always)]
    pub(super) fn shift_right(&self, out: &mut [L], a: &[L], bits: u32) {
        if a.len() <= PART {
            return shift_right(out, a, bits);
        }
        self.in_parts(out, &|start, out| {
            let (own, above) = a[start..].split_at(out.len());
            shift_right(out, own, bits);
            if let ([.., top], &[above, ..]) = (out, above) {
                *top = *top | (above << 1).unsigned_shl(L::BITS - 1 - bits);
            }
        });
    }

    /// Has `fill` write each part of `out`, given its start.
    #[cold]
    fn in_parts(&self, out: &mut [L], fill: &(dyn Fn(usize, &mut [L]) + Sync)) {
        let Some(lent) = self.by.extras().and_then(|extras| extras.threads(out.len())) else {
            return fill(0, out);
        };
        let team = lent.team.for_bytes(size_of_val(out) / WEIGHT);
        team.for_each(out.chunks_mut(PART).enumerate(), |(index, part)| fill(index * PART, part));
    }
}
