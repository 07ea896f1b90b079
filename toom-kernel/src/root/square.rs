//! Square roots, by P. Zimmermann's *Karatsuba Square Root*, 1999.
//!
//! The operand is shifted to twice the limbs of its root, with one of its top two bits set. Let s be the root of its top, with
//! the remainder r. The next 2l limbs are a·B + b, where B is β^l and s has l limbs or more. Then a step is:
//!
//! ```text
//! (q, u) = (r·B + a) divided by 2s
//! s = s·B + q,  r = u·B + b - q²
//! if r < 0:  s -= 1,  r += 2s + 1
//! ```
//!
//! s has its top bit set, so the dividend is halved instead, and every step divides by a top of the same number.

use super::round::{Estimate, MAX_ERROR};
use super::word;
use crate::arithmetic::{Need, Ops};
use crate::divide::{MAX_QUOTIENT_ERROR, Shifted, TwoLimbs};
use crate::kernels::arith::sub_shorter;
use crate::limbs::arith::{add_limb, expect_none, significant, sub_limb, top_bit};
use crate::limbs::words::{in_whole_words, write_word};
use crate::{Error, Kernels, Limb};

/// Half of the even shift that makes `a` twice as long as its root, with one of the top two bits set.
#[inline(always)]
fn root_shift<L: Limb>(a: &[L]) -> u32 {
    (a[a.len() - 1].leading_zeros() + a.len() as u32 % 2 * L::BITS) / 2
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`square_root`](Self::square_root) for up to `len` limbs.
    #[inline]
    pub(super) fn square_root_need(&self, len: usize) -> Result<Need, Error> {
        if len <= word::max_len::<L>() {
            return Ok(Need::NONE);
        }
        let half = len / 4 + 3;
        Ok(self.shifted_bound(2 * half, half)?.max(self.product_need(half, half)?).plus(len + 1))
    }

    /// The same for [`square_root_by_estimate`](Self::square_root_by_estimate).
    #[inline]
    pub(super) fn square_estimate_need(&self, len: usize) -> Result<Need, Error> {
        Ok(self.square_root_need(len)?.max(self.round_need(len, 2)?).plus(len / 2 + 2))
    }

    /// Fills `root`, which is just long enough, and any `remainder`. Returns whether that is zero.
    #[inline]
    pub(super) fn square_root(
        &self,
        root: &mut [L],
        remainder: Option<&mut [L]>,
        a: &[L],
        scratch: &mut [L],
    ) -> bool {
        if a.len() <= word::max_len::<L>() {
            let (found, rest) = word::square_root(a);
            write_word(root, found);
            remainder.into_iter().for_each(|out| word::write_remainder(out, rest));
            return rest == (0, false);
        }
        let (len, shift) = (root.len(), root_shift(a));
        let (rest, scratch) = scratch.split_at_mut(2 * len);
        self.copy_bits(rest, a, -2 * i64::from(shift));
        self.root_of_shifted(root, rest, scratch);
        let is_exact = significant(&rest[..=len]).is_empty();
        if let Some(remainder) = remainder {
            // With t for the bits that the root drops, its square is less by 2st - t². The shift then drops t² too.
            let dropped = root[0] & !L::max_value().unsigned_shl(shift);
            if shift > 0 {
                let carry = self.kernels.add_mul(&mut rest[..len], root, dropped << 1);
                rest[len] = rest[len] + carry;
            }
            self.copy_bits(remainder, &rest[..=len], 2 * i64::from(shift));
        }
        if shift > 0 {
            self.kernels.shr(root, shift);
        }
        is_exact
    }

    /// The same with no remainder, for a root of five limbs or more.
    ///
    /// The last step estimates q with a limb of fraction. It starts from more than half of the root, so that leaving out q²
    /// costs about one unit of that limb.
    pub(super) fn square_root_by_estimate(
        &self,
        root: &mut [L],
        a: &[L],
        scratch: &mut [L],
    ) -> bool {
        const { assert!(MAX_QUOTIENT_ERROR + 3 <= MAX_ERROR) };

        let (len, shift) = (root.len(), root_shift(a));
        let (estimate, scratch) = scratch.split_at_mut(len + 1);
        let (rest, spare) = scratch.split_at_mut(2 * len);
        self.copy_bits(rest, a, -2 * i64::from(shift));
        let new = len - in_whole_words::<L>(len / 2 + 1);
        let (quotient, known) = estimate.split_at_mut(new + 1);
        let top = self.root_of_shifted(known, &mut rest[2 * new..], spare);
        let dividend = &mut rest[new - 1..=new + len];
        self.kernels.shr(dividend, 1);
        self.estimate_quotient(quotient, dividend, Shifted { limbs: known, shift: 0, top }, spare);
        let point = L::BITS + shift;
        self.round(
            root,
            Estimate { limbs: estimate, point: point.into(), guard: point.min(63) },
            a,
            2,
            scratch,
        )
    }

    /// Takes the root of `rest`, and leaves the remainder in its low limbs, one more than the root has. Returns the top of the
    /// root, as a divisor.
    fn root_of_shifted(&self, root: &mut [L], rest: &mut [L], scratch: &mut [L]) -> TwoLimbs<L> {
        let len = root.len();
        if 2 * len <= word::max_len::<L>() {
            let (found, remainder) = word::square_root(rest);
            write_word(root, found);
            word::write_remainder(&mut rest[..=len], remainder);
            return TwoLimbs::new(root[len - 2], root[len - 1]);
        }
        let new = len - in_whole_words::<L>(len.div_ceil(2));
        let (quotient, known) = root.split_at_mut(new);
        let top = self.root_of_shifted(known, &mut rest[2 * new..], scratch);

        let (dividend, lowest_bit) = (new..len + new, rest[new] & L::ONE);
        self.kernels.shr(&mut rest[new..=dividend.end], 1);
        let overflows = self.reduce_top(&mut rest[dividend.clone()], known);
        self.divide_shifted(
            quotient,
            &mut rest[dividend],
            Shifted { limbs: known, shift: 0, top },
            scratch,
        );
        let (remainder, square) = rest.split_at_mut(len);
        let mut above = i64::from(top_bit(remainder));
        self.kernels.shl(&mut remainder[new..], 1);
        remainder[new] = remainder[new] | lowest_bit;
        let add_twice =
            |acc: &mut [L], a: &[L]| self.kernels.add_mul(acc, a, L::ONE + L::ONE).into() as i64;
        // q is B, and the root is below (s + 1)·B.
        if overflows {
            quotient.fill(L::max_value());
            above += add_twice(&mut remainder[new..], known);
        }

        let square = &mut square[..2 * new];
        self.product(square, quotient, quotient, scratch);
        above -= i64::from(sub_shorter(self.kernels, remainder, square));
        if above < 0 {
            expect_none(sub_limb(root, L::ONE));
            above += add_twice(remainder, root) + i64::from(add_limb(remainder, L::ONE));
        }
        rest[len] = L::from_low_bits(above as u64);
        top
    }
}
