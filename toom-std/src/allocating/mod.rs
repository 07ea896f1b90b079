//! Operations that allocate their results and their scratch.

pub(crate) mod huge_pages;
mod methods;
pub(crate) mod operations;
pub(crate) mod products;
pub(crate) mod scratch;

use methods::{scratch, zeros};

use crate::{Arithmetic, Divisor, Error, Kernels, Limb, Modulus, Multiplier, Native, Prepared};

/// The operations of an [`Arithmetic`], on any multiplier, with results in new vectors.
///
/// ```
/// use toom_std::{Allocating, Auto};
///
/// let on_threads = Allocating::new(Auto::new().with_threads(4).arithmetic());
/// let number: Vec<u64> = on_threads.from_radix(&[9; 1000], 10)?;
/// let (quotient, remainder) = on_threads.div_rem(&number, &[9])?;
/// assert_eq!((on_threads.to_radix(&quotient, 10)?, remainder), (vec![1; 1000], vec![0]));
/// # Ok::<(), toom_std::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Allocating<L, M, K = Native>(Arithmetic<L, M, K>);

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Allocating<L, M, K> {
    /// Allocates for `arithmetic`.
    #[must_use]
    pub fn new(arithmetic: Arithmetic<L, M, K>) -> Self {
        Self(arithmetic)
    }

    /// [`Arithmetic::add_mul`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn add_mul(&self, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        methods::add_mul(&self.0, acc, a, b)
    }

    /// [`Arithmetic::sub_mul`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn sub_mul(&self, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        methods::sub_mul(&self.0, acc, a, b)
    }

    /// [`Arithmetic::mul_low`] into `len` limbs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn mul_low(&self, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        methods::mul_low(&self.0, a, b, len)
    }

    /// [`Arithmetic::mul_high`] into `len` limbs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn mul_high(&self, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        methods::mul_high(&self.0, a, b, len)
    }

    /// [`Arithmetic::mul_wrapped`] into `len` limbs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn mul_wrapped(&self, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        methods::mul_wrapped(&self.0, a, b, len)
    }

    /// [`Arithmetic::div_rem`], into the least lengths that it takes.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn div_rem(&self, a: &[L], b: &[L]) -> Result<(Vec<L>, Vec<L>), Error> {
        methods::div_rem(&self.0, a, b)
    }

    /// [`Arithmetic::to_radix`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn to_radix(&self, a: &[L], radix: u32) -> Result<Vec<u8>, Error> {
        methods::to_radix(&self.0, a, radix)
    }

    /// [`Arithmetic::fraction_to_radix`], for `count` digits.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn fraction_to_radix(
        &self,
        fraction: &[L],
        radix: u32,
        count: usize,
    ) -> Result<Vec<u8>, Error> {
        methods::fraction_to_radix(&self.0, fraction, radix, count)
    }

    /// [`Arithmetic::from_radix`], with no leading zero limb.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    #[allow(clippy::wrong_self_convention, reason = "it pairs with `to_radix`")]
    pub fn from_radix(&self, digits: &[u8], radix: u32) -> Result<Vec<L>, Error> {
        methods::from_radix(&self.0, digits, radix)
    }

    /// **Not constant-time.** [`Arithmetic::pow_mod`], into the least length that it takes.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn pow_mod(&self, base: &[L], exponent: &[L], modulus: &[L]) -> Result<Vec<L>, Error> {
        methods::pow_mod(&self.0, base, exponent, modulus)
    }

    /// **Not constant-time.** [`Arithmetic::pow_mod_many`], with the results in the order of the jobs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn pow_mod_many(&self, jobs: &[[&[L]; 3]]) -> Result<Vec<Vec<L>>, Error> {
        methods::pow_mod_many(&self.0, jobs)
    }

    /// **Not constant-time.** [`Arithmetic::prepare_modulus`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare_modulus(self, modulus: &[L]) -> Result<Modulus<L, M, K, Vec<L>>, Error> {
        let (storage, need) =
            (zeros(self.0.modulus_len(modulus))?, self.0.prepare_modulus_scratch_len(modulus));
        self.0.try_prepare_modulus(storage, modulus, scratch(need)?.limbs())
    }

    /// [`Arithmetic::prepare`], for [`mul_prepared`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare(
        self,
        operand: &[L],
        other_len: usize,
    ) -> Result<Prepared<L, M, K, Vec<L>>, Error> {
        let storage = zeros(self.0.prepared_len(operand.len(), other_len))?;
        let need = self.0.prepare_scratch_len(operand.len(), other_len);
        self.0.try_prepare(storage, operand, other_len, scratch(need)?.limbs())
    }

    /// [`Arithmetic::prepare_divisor`], for [`div_rem_prepared`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare_divisor(self, divisor: &[L]) -> Result<Divisor<L, M, K, Vec<L>>, Error> {
        let (storage, need) =
            (zeros(self.0.divisor_len(divisor))?, self.0.prepare_divisor_scratch_len(divisor));
        self.0.try_prepare_divisor(storage, divisor, scratch(need)?.limbs())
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
    methods::mul_prepared(prepared, a)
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
    methods::div_rem_prepared(divisor, a)
}

#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
