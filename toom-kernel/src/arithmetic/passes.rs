//! Copies, shifts and sums of long numbers, shared among the multiplier's threads. Left to one thread of many, they
//! would take a third of the time of a division. Each does what the function of its name does on slices.

use super::ops::Ops;
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::{carry_on, clear, copy_short, shift_left, shift_right};
use crate::limbs::limb::{pushed_down, pushed_up};
use crate::parallel::Team;
use crate::{Kernels, Limb};

/// The fewest limbs that a thread takes at a time.
const PART: usize = 1 << 14;

/// The most parts of one pass. Each has a carry on the stack.
const MAX_PARTS: usize = 64;

/// A transform takes about this many times as long as a pass over as many limbs.
const WEIGHT: usize = 8;

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    #[inline(always)]
    pub(crate) fn copy(&self, out: &mut [L], a: &[L]) {
        if a.len() <= PART {
            return copy_short(out, a);
        }
        self.in_parts(out, &|start, out| out.copy_from_slice(&a[start..][..out.len()]));
    }

    #[inline(always)]
    pub(crate) fn clear(&self, out: &mut [L]) {
        if out.len() <= PART {
            return clear(out);
        }
        self.in_parts(out, &|_, out| clear(out));
    }

    #[inline(always)]
    pub(crate) fn copy_padded(&self, out: &mut [L], a: &[L]) {
        let (out, zeros) = out.split_at_mut(a.len());
        self.copy(out, a);
        self.clear(zeros);
    }

    #[inline(always)]
    pub(crate) fn shift_left(&self, out: &mut [L], a: &[L], bits: u32) -> L {
        if a.len() <= PART {
            return shift_left(out, a, bits);
        }
        let spill = |below: &[L]| below.last().map_or(L::ZERO, |&top| pushed_up(top, bits));
        self.in_parts(out, &|start, out| {
            shift_left(out, &a[start..][..out.len()], bits);
            out[0] = out[0] | spill(&a[..start]);
        });
        spill(a)
    }

    #[inline(always)]
    pub(crate) fn shift_right(&self, out: &mut [L], a: &[L], bits: u32) {
        if a.len() <= PART {
            return shift_right(out, a, bits);
        }
        self.in_parts(out, &|start, out| {
            let (own, above) = a[start..].split_at(out.len());
            shift_right(out, own, bits);
            if let ([.., top], &[above, ..]) = (out, above) {
                *top = *top | pushed_down(above, bits);
            }
        });
    }

    /// Fills `out` with the bits of `a` from bit `at` on. Zeros follow `a`, and come before it.
    #[inline]
    pub(crate) fn copy_bits(&self, mut out: &mut [L], a: &[L], at: i64) {
        let (index, bits) = (at >> L::BITS.ilog2(), at as u32 % L::BITS);
        let pushed_from = |limb: Option<&L>| limb.map_or(L::ZERO, |&limb| pushed_down(limb, bits));
        if index < 0 {
            let zeros;
            (zeros, out) = out.split_at_mut(index.unsigned_abs().min(out.len() as u64) as usize);
            clear(zeros);
            if let Some(last) = usize::try_from(!index).ok().and_then(|last| zeros.get_mut(last)) {
                *last = pushed_from(a.first());
            }
        }
        let a = &a[index.clamp(0, a.len() as i64) as usize..];
        let (out, zeros) = out.split_at_mut(out.len().min(a.len()));
        self.shift_right(out, &a[..out.len()], bits);
        let above = pushed_from(a.get(out.len()));
        if let [.., top] = out {
            *top = *top | above;
        }
        clear(zeros);
    }

    /// `acc ±= a`, which is no longer, wrapping around.
    #[inline(always)]
    pub(crate) fn add_or_sub(&self, acc: &mut [L], a: &[L], subtract: bool) {
        if a.len() > PART {
            self.add_or_sub_in_parts(acc, a, subtract);
        } else if subtract {
            sub_shorter(self.kernels, acc, a);
        } else {
            add_shorter(self.kernels, acc, a);
        }
    }

    #[cold]
    fn add_or_sub_in_parts(&self, acc: &mut [L], a: &[L], subtract: bool) {
        let (team, part_len) = self.plan_parts(a.len());
        let (kernels, mut carries) = (self.kernels, [false; MAX_PARTS]);
        let parts = acc[..a.len()].chunks_mut(part_len).zip(a.chunks(part_len));
        team.for_each(parts.zip(&mut carries), |((acc, a), carry)| {
            *carry = if subtract { kernels.sub_assign(acc, a) } else { kernels.add_assign(acc, a) };
        });
        for (index, _) in carries.into_iter().enumerate().filter(|&(_, carry)| carry) {
            carry_on(&mut acc[a.len().min((index + 1) * part_len)..], subtract);
        }
    }

    /// Has `fill` write each part of `out`, given its start.
    #[cold]
    fn in_parts(&self, out: &mut [L], fill: &(dyn Fn(usize, &mut [L]) + Sync)) {
        let (team, part_len) = self.plan_parts(out.len());
        let parts = out.chunks_mut(part_len).enumerate();
        team.for_each(parts, |(index, part)| fill(index * part_len, part));
    }

    /// The threads for a pass over `len` limbs, and the limbs of a part.
    fn plan_parts(&self, len: usize) -> (Team<'_>, usize) {
        let lent = self.by.extras().and_then(|extras| extras.threads(len));
        let team =
            lent.map_or(Team::SOLO, |lent| lent.team).for_bytes(len / WEIGHT * size_of::<L>());
        (team, if team.threads() == 1 { len } else { len.div_ceil(MAX_PARTS).max(PART) })
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use super::{MAX_PARTS, PART};
    use crate::kernels::arith::{add_shorter, sub_shorter};
    use crate::{Arithmetic, Dispatcher, Executor, Portable};

    struct Eager;

    impl Executor for Eager {
        fn threads(&self) -> usize {
            4
        }

        fn run(&self, _workers: usize, worker: &(dyn Fn() + Sync)) {
            worker();
        }

        fn grain(&self) -> usize {
            1
        }
    }

    #[test]
    fn carries_cross_any_number_of_parts() {
        let arithmetic = Arithmetic::new(Dispatcher::new().with_executor(Eager));
        let ops = arithmetic.ops();
        for len in [PART + 1, 3 * PART, MAX_PARTS * PART + 1] {
            assert!(ops.plan_parts(len).1 < len);
            let shapes: [fn(usize) -> u32; 4] = [
                |_| 0,
                |_| u32::MAX,
                |at| (at == 0).into(),
                |at| (at as u32).wrapping_mul(0x9e37_79b9),
            ];
            let numbers = shapes.map(|limb| (0..=len).map(limb).collect::<Vec<_>>());
            for (acc, a) in
                numbers.iter().flat_map(|acc| numbers.iter().map(move |a| (acc, &a[..len])))
            {
                let [mut sum, mut difference, mut found] = [(); 3].map(|()| acc.clone());
                add_shorter(&Portable, &mut sum, a);
                ops.add_or_sub(&mut found, a, false);
                assert!(found == sum);
                sub_shorter(&Portable, &mut difference, a);
                ops.copy(&mut found, acc);
                ops.add_or_sub(&mut found, a, true);
                assert!(found == difference);
            }
        }
    }
}
