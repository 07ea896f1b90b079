//! Prepared operands, divisors and moduli, in new vectors.

use super::operations::{Allocating, division_results};
use super::scratch::{with_scratch, with_scratch_of, zeros_unless_refused};
#[cfg(debug_host)]
use crate::Native;
use crate::compiled::compiled;
use crate::{Divisor, Error, Kernels, Limb, Modulus, Multiplier, Prepared, try_zeroed};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Allocating<L, M, K> {
    /// **Not constant-time.** [`Arithmetic::prepare_modulus`](crate::Arithmetic::prepare_modulus).
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare_modulus(self, modulus: &[L]) -> Result<Modulus<L, M, K, Vec<L>>, Error> {
        let (storage, need) = (
            zeros_unless_refused(self.0.modulus_len(modulus))?,
            self.0.prepare_modulus_scratch_len(modulus),
        );
        with_scratch_of(need, |scratch| self.0.try_prepare_modulus(storage, modulus, scratch))
    }

    /// [`Arithmetic::prepare`](crate::Arithmetic::prepare), for [`mul_prepared`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare(
        self,
        operand: &[L],
        other_len: usize,
    ) -> Result<Prepared<L, M, K, Vec<L>>, Error> {
        let storage = zeros_unless_refused(self.0.prepared_len(operand.len(), other_len))?;
        let need = self.0.prepare_scratch_len(operand.len(), other_len);
        with_scratch_of(need, |scratch| self.0.try_prepare(storage, operand, other_len, scratch))
    }

    /// [`Arithmetic::prepare_divisor`](crate::Arithmetic::prepare_divisor), for [`div_rem_prepared`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare_divisor(self, divisor: &[L]) -> Result<Divisor<L, M, K, Vec<L>>, Error> {
        let (storage, need) = (
            zeros_unless_refused(self.0.divisor_len(divisor))?,
            self.0.prepare_divisor_scratch_len(divisor),
        );
        with_scratch_of(need, |scratch| self.0.try_prepare_divisor(storage, divisor, scratch))
    }
}

/// [`Prepared::mul`] into a new vector.
///
/// ```
/// use toom_std::{Allocating, Auto, mul, mul_prepared};
///
/// let (a, b) = (vec![3u64; 2000], vec![5; 2000]);
/// let prepared = Allocating::new(Auto::new().arithmetic()).prepare(&b, a.len())?;
/// assert_eq!(mul_prepared(&a, &prepared)?, mul(&a, &b));
/// # Ok::<(), toom_std::Error>(())
/// ```
///
/// # Errors
///
/// Those of its `try_` form, and [`Error::OutOfMemory`].
pub fn mul_prepared<L: Limb>(
    a: &[L],
    prepared: &Prepared<L, impl Multiplier<L>, impl Kernels<L>, Vec<L>>,
) -> Result<Vec<L>, Error> {
    product(prepared, a)
}

/// [`Divisor::div_rem`] into new vectors.
///
/// # Errors
///
/// Those of its `try_` form, and [`Error::OutOfMemory`].
pub fn div_rem_prepared<L: Limb>(
    a: &[L],
    divisor: &Divisor<L, impl Multiplier<L>, impl Kernels<L>, Vec<L>>,
) -> Result<(Vec<L>, Vec<L>), Error> {
    division(divisor, a)
}

compiled! {
    fn product<L, M, K>(
        prepared: &Prepared<L, M, K, Vec<L>> as Prepared<L, &dyn Multiplier<L>, Native, &[L]>,
        a: &[L],
    ) -> Result<Vec<L>, Error> {
        let mut out = try_zeroed(a.len() + prepared.limbs().len())?;
        with_scratch(|scratch| prepared.try_mul(&mut out, a, scratch)).map(|()| out)
    }

    fn division<L, M, K>(
        divisor: &Divisor<L, M, K, Vec<L>> as Divisor<L, &dyn Multiplier<L>, Native, &[L]>,
        a: &[L],
    ) -> Result<(Vec<L>, Vec<L>), Error> {
        let (mut quotient, mut remainder) = division_results(a, divisor.remainder_len())?;
        with_scratch(|scratch| divisor.try_div_rem(&mut quotient, &mut remainder, a, scratch))?;
        Ok((quotient, remainder))
    }
}
