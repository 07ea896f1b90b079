//! The gcd, its cofactors, the modular inverse and the Jacobi symbol. Nothing here is constant-time.
//!
//! All four reduce two numbers by each other until one is zero. [`method`] chooses how. Every method gathers steps in a
//! 2 by 2 matrix, and applies that to the numbers; and with no signs, to their cofactors.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`binary_steps`], [`binary`] | the binary gcd, for short numbers: steps on words, and their passes |
//! | [`lehmer`], [`euclid`] | Euclid's algorithm, likewise |
//! | [`half`] | the half-gcd, for long numbers |
//! | [`symbol`] | the Jacobi symbol through those steps |
//! | [`cofactors`] | the extended gcd and the inverse |
//!
//! For operands a and b, let x and y be the current numbers, and u and v their cofactors. Then x ≡ u·a and y ≡ -v·a
//! modulo b, and x·v + y·u = b. So no cofactor exceeds b, and that of a number that has reached zero is b / gcd.

mod binary;
mod binary_steps;
mod cofactors;
mod euclid;
mod half;
mod lehmer;
mod method;
mod pair;
mod symbol;
mod word;

use method::{Goal, common_twos};

use crate::arithmetic::{Need, Ops, at_least};
use crate::error::or_panic;
use crate::limbs::arith::{clear, copy_padded, significant};
use crate::limbs::words::{limbs_of, read_word, word_at, write_word};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`gcd`](Self::gcd) and of [`jacobi`](Self::jacobi).
    #[must_use]
    pub fn gcd_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.ops().gcd_size(a_len.max(b_len), self.ops().gcd_need(Goal::Gcd, a_len, b_len))
    }

    /// Writes the greatest common divisor to `out`, padded with zeros, and returns its length without those.
    ///
    /// `out` has at least the significant limbs of the shorter operand, or of the other if one is zero. The gcd of 0
    /// and 0 is 0.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut out) = (Arithmetic::new(Dispatcher::new()), [0u32; 3]);
    /// let mut scratch = vec![0; arithmetic.gcd_scratch_len(3, 3)];
    /// assert_eq!(arithmetic.gcd(&mut out, &[12, 0, 12], &[18, 0, 18], &mut scratch), 3);
    /// assert_eq!(out, [6, 0, 6]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_gcd`](Self::try_gcd) returns an error.
    #[inline]
    #[track_caller]
    pub fn gcd(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> usize {
        or_panic(self.try_gcd(out, a, b, scratch))
    }

    /// [`gcd`](Self::gcd), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] for `out`.
    #[inline]
    pub fn try_gcd(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<usize, Error> {
        let sized = || self.gcd_scratch_len(a.len(), b.len());
        let (a, b) = (significant(a), significant(b));
        at_least("gcd", out, max_gcd_len(a, b))?;
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.is_empty() || are_equal(a, b) {
            copy_padded(out, long);
        } else if short.len() <= limbs_of::<L>(1) {
            write_word(out, word::gcd(self.ops().kernels, long, word_at(short, 0)).into());
        } else if long.len() <= limbs_of::<L>(2) {
            write_word(out, word::double_gcd(read_word(a), read_word(b)));
        } else {
            self.ops().gcd(out, [a, b], scratch, &sized)?;
        }
        Ok(significant(out).len())
    }

    /// The Jacobi symbol (`a`/`n`), for an odd `n`: 0 if they share a factor, and otherwise 1 or -1. For a prime `n`, it
    /// is 1 if `a` is a square modulo that. Its scratch is [`gcd_scratch_len`](Self::gcd_scratch_len).
    ///
    /// # Panics
    ///
    /// Where [`try_jacobi`](Self::try_jacobi) returns an error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn jacobi(&self, a: &[L], n: &[L], scratch: &mut [L]) -> i8 {
        or_panic(self.try_jacobi(a, n, scratch))
    }

    /// [`jacobi`](Self::jacobi), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::EvenModulus`].
    #[inline]
    pub fn try_jacobi(&self, a: &[L], n: &[L], scratch: &mut [L]) -> Result<i8, Error> {
        let sized = || self.gcd_scratch_len(a.len(), n.len());
        let (a, n) = (significant(a), significant(n));
        if word_at(n, 0).is_multiple_of(2) {
            return Err(Error::EvenModulus);
        }
        // A limb of zeros is an even power of two, and so a square.
        match &a[zero_limbs(a)..] {
            [] => Ok((n == [L::ONE]).into()),
            a if a.len().min(n.len()) <= limbs_of::<L>(1) => {
                Ok(word::jacobi(self.ops().kernels, a, n))
            }
            a if are_equal(a, n) => Ok(0),
            a => self.ops().jacobi([a, n], scratch, &sized),
        }
    }
}

/// The most limbs of the gcd of two numbers with no leading zeros.
#[inline(always)]
pub fn max_gcd_len<L>(a: &[L], b: &[L]) -> usize {
    if a.is_empty() || b.is_empty() { a.len() + b.len() } else { a.len().min(b.len()) }
}

/// Most operands differ in their lowest limbs, which saves the call that compares them.
#[inline(always)]
fn are_equal<L: Limb>(a: &[L], b: &[L]) -> bool {
    a.first() == b.first() && bytemuck::cast_slice::<L, u8>(a) == bytemuck::cast_slice::<L, u8>(b)
}

/// The limbs of zeros at the bottom of `a`.
#[inline(always)]
fn zero_limbs<L: Limb>(a: &[L]) -> usize {
    a.iter().take_while(|limb| limb.is_zero()).count()
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// What an operation on at most `len` limbs tells its caller. It has the budget of a power.
    #[inline]
    fn gcd_size(&self, len: usize, need: Result<Need, Error>) -> usize {
        need.map_or(usize::MAX, |need| need.within(self.power_budget(len, need.best)))
    }

    /// [`checked`](Self::checked), for operands with no leading zeros.
    #[inline(always)]
    fn gcd_scratch<'s>(
        &self,
        [a, b]: [&[L]; 2],
        need: impl Fn(usize, usize) -> Result<Need, Error>,
        scratch: &'s mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<&'s mut [L], Error> {
        self.checked(a.len().max(b.len()), || need(a.len(), b.len()), scratch, sized)
    }

    /// [`on_team`](Self::on_team) for the gcd family, whose longest products have half the length of the shorter operand.
    #[inline(always)]
    pub(crate) fn on_gcd_team<T>(
        &self,
        [a, b]: [&[L]; 2],
        operation: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        self.on_team(a.len().min(b.len()) / 2, 32, operation)
    }

    /// For operands that are not zero.
    fn gcd(
        &self,
        out: &mut [L],
        [a, b]: [&[L]; 2],
        scratch: &mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<(), Error> {
        // The operand with fewer zero limbs has under a limb of twos left, so the other needs to keep only one of its own.
        let zeros = [a, b].map(zero_limbs);
        let common = zeros[0].min(zeros[1]);
        let [a, b] = [(a, zeros[0]), (b, zeros[1])]
            .map(|(it, zeros)| &it[zeros.saturating_sub(1).max(common)..]);
        let scratch =
            self.gcd_scratch([a, b], |a, b| self.gcd_need(Goal::Gcd, a, b), scratch, sized)?;
        let gcd = self.on_gcd_team([a, b], |ops| ops.reduce(Goal::Gcd, [a, b], scratch).gcd);
        let (low, high) = out.split_at_mut(common);
        clear(low);
        copy_padded(high, gcd);
        if common_twos(a, b) > 0 {
            let len = high.len().min(gcd.len() + 1);
            self.kernels.shl(&mut high[..len], common_twos(a, b));
        }
        Ok(())
    }

    fn jacobi(
        &self,
        [a, n]: [&[L]; 2],
        scratch: &mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<i8, Error> {
        let scratch =
            self.gcd_scratch([a, n], |a, b| self.gcd_need(Goal::Symbol, a, b), scratch, sized)?;
        let outcome = self.on_gcd_team([a, n], |ops| ops.reduce(Goal::Symbol, [a, n], scratch));
        Ok(word::symbol(outcome.gcd == [L::ONE], outcome.is_negative))
    }
}
