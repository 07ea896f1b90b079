//! Residues and modular powers. Nothing here is constant-time.
//!
//! A modulus is [`factored`] into an [`odd`] number and a power of two ([`twos`]). The odd part takes one [`form`] of residue,
//! which serves both the [`steps`] of a [`Modulus`] and a power. [`method`] chooses how a power is made, and in general it
//! slides [`windows`] over the exponent.

mod batch;
pub(crate) mod digits;
mod factored;
mod factors;
mod form;
mod mclaughlin;
mod method;
mod odd;
mod odd_power;
mod prepared;
mod special;
mod special_shape;
mod steps;
mod trivial;
mod twos;
mod unrolled;
mod windows;
mod word;

pub use prepared::Modulus;
pub use trivial::is_trivial_power;

use crate::error::or_panic;
use crate::limbs::arith::significant;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`pow_mod`](Self::pow_mod), for any base and an exponent of up to `exponent_len` limbs.
    /// It serves any modulus that is no longer than this one, after its leading zeros.
    ///
    /// Most of it is a table of powers. With less the table is shorter, so the call may still succeed.
    #[must_use]
    #[inline]
    pub fn pow_mod_scratch_len(&self, exponent_len: usize, modulus: &[L]) -> usize {
        self.ops().power_size(exponent_len, significant(modulus).len()).unwrap_or(usize::MAX)
    }

    /// **Not constant-time: never give it a private key.** `out = base^exponent mod modulus`.
    ///
    /// `out` has at least the limbs of the modulus after its leading zeros, and is padded with zeros. The base
    /// may have any length, and 0^0 is 1 before it is reduced.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, modulus) = (Arithmetic::new(Dispatcher::new()), [u64::MAX, u64::MAX >> 1]);
    /// let (mut out, mut scratch) = ([0; 2], vec![0; arithmetic.pow_mod_scratch_len(1, &modulus)]);
    /// arithmetic.pow_mod(&mut out, &[2], &[130], &modulus, &mut scratch);
    /// assert_eq!(out, [8, 0]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_pow_mod`](Self::try_pow_mod) returns an error.
    #[inline]
    #[track_caller]
    pub fn pow_mod(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: &[L],
        modulus: &[L],
        scratch: &mut [L],
    ) {
        or_panic(self.try_pow_mod(out, base, exponent, modulus, scratch));
    }

    /// [`pow_mod`](Self::pow_mod), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`], and [`Error::ShortBuffer`] for `out`.
    #[inline]
    pub fn try_pow_mod(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: &[L],
        modulus: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        self.ops().power(out, [base, exponent, modulus], scratch)
    }
}
