//! What every operation beyond the whole product has in common.

use core::marker::PhantomData;

use crate::multiply::Operands;
use crate::multiply::multiplier::addressable;
use crate::multiply::schoolbook::basecase;
use crate::{Error, Kernels, Limb, Multiplier, Portable, Thresholds};

/// Partial products, division and radix conversion, over any [`Multiplier`].
///
/// Large operands spend their time in that multiplier, and gain from its speed and its threads.
/// Small ones stay in the [`Kernels`]. Each operation comes as three methods:
///
/// | Method | Does |
/// | --- | --- |
/// | `op_scratch_len` | says how much scratch suffices for these very lengths; `usize::MAX` if they are refused |
/// | `try_op` | computes the result, or returns an [`Error`] and leaves the outputs untouched |
/// | `op` | the same, but panics with the error |
///
/// [`Multiplier`]'s contract holds for all: operands may be empty, have leading zeros or be the same
/// slice, and outputs and scratch may arrive holding anything. Besides its own errors, each `try_op`
/// has [`Error::ScratchLength`] and those of [`Multiplier::try_scratch_len`].
///
/// # Scratch
///
/// Over a [`Dispatcher`](crate::Dispatcher) on one thread, for operands of n limbs, it is at most:
///
/// | For | From 200,000 `u64` limbs | Below, with 64 KiB more |
/// | --- | --- | --- |
/// | Accumulating, low, high and wrapped products | 11n | 26n |
/// | A prepared operand: storage, and scratch | 9n each | 13n each |
/// | Division of 2n limbs by n | 17n | 24n |
/// | A prepared divisor: storage | 14n | 20n |
/// | An integer to or from digits | 10n | 13n |
/// | A fraction to digits | 10n | 19n |
///
/// # Example
///
/// ```
/// use toom_kernel::{Arithmetic, Dispatcher};
///
/// let arithmetic = Arithmetic::new(Dispatcher::new());
/// let (a, b) = ([7u64, 0, 1], [2, 1]);
/// let (mut quotient, mut remainder) = ([0; 2], [0; 2]);
/// let mut scratch = vec![0; arithmetic.div_rem_scratch_len(a.len(), &b)];
/// arithmetic.div_rem(&mut quotient, &mut remainder, &a, &b, &mut scratch);
/// assert_eq!((quotient, remainder), ([u64::MAX - 1, 0], [11, 0]));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Arithmetic<L, M, K = Portable> {
    multiplier: M,
    kernels: K,
    limits: Limits,
    limb: PhantomData<L>,
}

/// The part of [`Thresholds`] that these operations use, each raised to what its method needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) basecase: usize,
    pub(crate) half: usize,
    pub(crate) div_recursive: usize,
    pub(crate) div_newton: usize,
    pub(crate) radix: usize,
}

impl Limits {
    #[inline]
    fn new(t: Thresholds) -> Self {
        Self {
            basecase: t.karatsuba.clamp(1, 1 << 12),
            half: t.half,
            div_recursive: t.div_recursive.min(t.div_newton).max(4),
            div_newton: t.div_newton.max(4),
            radix: t.radix.clamp(1, 1 << 10),
        }
    }
}

impl<L: Limb, M: Multiplier<L>> Arithmetic<L, M> {
    /// Over `multiplier`, on the portable kernels.
    #[must_use]
    #[inline]
    pub fn new(multiplier: M) -> Self {
        Self {
            multiplier,
            kernels: Portable,
            limits: Limits::new(Thresholds::portable::<L>()),
            limb: PhantomData,
        }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// On the given kernels, with their thresholds.
    #[must_use]
    #[inline]
    pub fn with_kernels<N: Kernels<L>>(self, kernels: N) -> Arithmetic<L, M, N> {
        let limits = Limits::new(kernels.thresholds());
        Arithmetic { multiplier: self.multiplier, kernels, limits, limb: PhantomData }
    }

    /// Replaces the thresholds of these operations. The multiplier keeps its own.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { limits: Limits::new(thresholds), ..self }
    }

    /// The multiplier, for whole products.
    pub fn multiplier(&self) -> &M {
        &self.multiplier
    }

    #[inline(always)]
    pub(crate) fn ops(&self) -> Ops<'_, L, K> {
        Ops { by: &self.multiplier, kernels: &self.kernels, limits: &self.limits }
    }
}

/// An [`Arithmetic`] with its multiplier's type erased, so that the algorithms are compiled once.
pub(crate) struct Ops<'a, L, K> {
    pub(crate) by: &'a dyn Multiplier<L>,
    pub(crate) kernels: &'a K,
    pub(crate) limits: &'a Limits,
}

/// The limbs of scratch, or why the multiplier refuses.
pub(crate) type Need = Result<usize, Error>;

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of a product, and room for that product before it.
    #[inline]
    pub(crate) fn temporary_need(&self, a_len: usize, b_len: usize) -> Need {
        if a_len.max(b_len) < self.limits.basecase {
            return Ok(a_len + b_len);
        }
        Ok(self.by.try_scratch_len(a_len, b_len)?.saturating_add(a_len + b_len))
    }

    /// `a * b` at the start of `scratch`.
    #[inline]
    pub(crate) fn temporary<'s>(&self, a: &[L], b: &[L], scratch: &'s mut [L]) -> &'s mut [L] {
        let (product, scratch) = scratch.split_at_mut(a.len() + b.len());
        if a.len().max(b.len()) < self.limits.basecase {
            basecase(
                self.kernels,
                product,
                if core::ptr::eq(a, b) { Operands::square(a) } else { Operands::product(a, b) },
            );
        } else if !core::ptr::eq(a, b) || self.by.try_sqr(product, a, scratch).is_err() {
            self.by.mul(product, a, b, scratch);
        }
        product
    }
}

/// Refuses lengths at which sums of a few of them could overflow. No memory holds their scratch.
#[inline(always)]
pub(crate) fn within_reach<const N: usize>(lens: [usize; N]) -> Result<(), Error> {
    let most = (usize::MAX as u64 / 16).min(1 << 48);
    if lens.into_iter().all(|len| len as u64 <= most) { Ok(()) } else { Err(Error::TooLarge) }
}

#[inline(always)]
pub(crate) fn check_scratch<L>(scratch: &[L], need: Need) -> Result<(), Error> {
    let needed = addressable::<L>(need?)?;
    if scratch.len() < needed {
        Err(Error::ScratchLength { needed, actual: scratch.len() })
    } else {
        Ok(())
    }
}

#[inline(always)]
pub(crate) fn at_least<T>(name: &'static str, buffer: &[T], needed: usize) -> Result<(), Error> {
    if buffer.len() < needed {
        Err(Error::ShortBuffer { name, needed, actual: buffer.len() })
    } else {
        Ok(())
    }
}

#[inline(always)]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => crate::multiply::refuse(error),
    }
}
