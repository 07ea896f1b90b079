//! What every operation beyond the whole product has in common.

mod checks;
mod driver;
mod linear;
mod ops;
mod passes;
mod scratch;

use core::marker::PhantomData;

pub(crate) use checks::{at_least, check_scratch, within_reach};
pub(crate) use driver::Digits;
pub(crate) use ops::{Cutoffs, Ops};
pub(crate) use scratch::Need;
pub use scratch::ample_scratch;

use crate::limbs::arith::significant;
use crate::multiply::extras::Extras;
use crate::multiply::multiplier::addressable;
use crate::{Kernels, Limb, Multiplier, Portable, Thresholds};

/// Partial products, division, gcds, roots, radix conversion and modular powers, over any [`Multiplier`].
///
/// Large operands spend their time in that multiplier, and gain from its speed and its threads.
/// Small ones stay in the [`Kernels`]. Each operation comes as three methods:
///
/// | Method | Does |
/// | --- | --- |
/// | `op_scratch_len` | says how much scratch suffices for these lengths; `usize::MAX` if they are refused |
/// | `try_op` | computes the result, or returns an [`Error`](crate::Error) and leaves the outputs untouched |
/// | `op` | the same, but panics with the error |
///
/// [`Multiplier`]'s contract holds for all: operands may be empty, have leading zeros or be the same
/// slice, and outputs and scratch may arrive holding anything. Besides its own errors, each `try_op`
/// has [`Error::ScratchLength`](crate::Error::ScratchLength) and those of [`Multiplier::try_scratch_len`].
///
/// Time follows the significant limbs of the operands and the length of the result: leading zeros cost one
/// pass.
///
/// # Scratch
///
/// With the shipped multipliers, no size falls as an operand grows, so scratch for the longest operands serves all
/// shorter ones. A call refuses scratch only if that is too short for the method that its operands take, and then says
/// how much that needs.
///
/// Over a [`Dispatcher`](crate::Dispatcher) on one thread, for operands of n limbs, it is at most:
///
/// | For | From 250,000 `u64` limbs | Below that, plus 64 KiB |
/// | --- | --- | --- |
/// | Accumulating, low, high and wrapped products | 11n | 26n |
/// | A prepared operand: storage | 9n | 13n |
/// | A product by that | 9n | 22n |
/// | Division of 2n limbs by n | 17n | 24n |
/// | A prepared divisor: storage | 14n | 20n |
/// | A gcd or a Jacobi symbol | 16n | 20n |
/// | An inverse | 19n | 24n |
/// | An extended gcd | 22n | 28n |
/// | A square root with its remainder | 6n | 7n |
/// | Any other root; exact division | 11n | 18n |
/// | An integer to or from digits | 10n | 13n |
/// | A fraction to digits | 11n | 19n |
/// | A modular power, with up to 1 MiB more for its table | 24n | 36n |
///
/// Under the multiplier's [scratch limit](crate::Dispatcher::with_scratch_limit), each operation takes a
/// slower method that keeps within it. With `u32` and `u64` limbs, 10n can always be met, or 14n + 128 for a
/// power, a root and the gcd family. Below that, it takes the method with the least memory, which may exceed the limit. It fails only where the limit refuses one
/// of its products.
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
    cutoffs: Cutoffs,
    limb: PhantomData<L>,
}

impl<L: Limb, M: Multiplier<L>> Arithmetic<L, M> {
    /// Over `multiplier`, **on the portable kernels**, whichever kernels the multiplier has.
    ///
    /// On x86 those are up to 1.8 times slower. For full speed, follow this with
    /// [`with_kernels`](Self::with_kernels) and `toom_asm::Native::detect()`, or call `toom_std::arithmetic` instead.
    #[must_use]
    #[inline]
    pub fn new(multiplier: M) -> Self {
        let limit = multiplier.extras().map_or(usize::MAX, Extras::scratch_limit);
        let cutoffs = Cutoffs::new::<L>(Thresholds::portable::<L>(), limit);
        Self { multiplier, kernels: Portable, cutoffs, limb: PhantomData }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// On the given kernels, with their thresholds.
    #[must_use]
    #[inline]
    pub fn with_kernels<N: Kernels<L>>(self, kernels: N) -> Arithmetic<L, M, N> {
        let cutoffs = Cutoffs::new::<L>(kernels.thresholds(), self.cutoffs.scratch_limit);
        Arithmetic { multiplier: self.multiplier, kernels, cutoffs, limb: PhantomData }
    }

    /// Replaces the thresholds of these operations. The multiplier keeps its own.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { cutoffs: Cutoffs::new::<L>(thresholds, self.cutoffs.scratch_limit), ..self }
    }

    /// The multiplier, for whole products.
    pub fn multiplier(&self) -> &M {
        &self.multiplier
    }

    /// Scratch that is enough for every operation whose operands and results have at most `len` limbs, so that
    /// one arena serves all. It never falls as `len` grows. Digits count as the limbs
    /// that [`max_limbs`](crate::max_limbs) gives for them, and what is prepared has storage of its own.
    ///
    /// It covers the multiplier's whole products too, if that states a bound or its scratch grows steadily.
    /// With n for `len`, it is the sum of:
    ///
    /// - the multiplier's [bound](Extras::scratch_bound) for n + 2 limbs plus 12n, or 16n if that is more;
    /// - 64n, but at most 1 MiB, for the table of a power;
    /// - 128 limbs.
    ///
    /// Under a scratch limit, it is at most the greater of that limit and 14n + 128. With limbs of under 32 bits, it is at least
    /// 14n limbs and 512 bytes. For a batch of powers, n is the
    /// length of all moduli together.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let arithmetic = Arithmetic::new(Dispatcher::new());
    /// let arena = arithmetic.max_scratch_len(1000);
    /// assert!(arithmetic.div_rem_scratch_len(1000, &[1u64; 500]) <= arena);
    /// assert!(arithmetic.to_radix_scratch_len(999, 10) <= arena);
    /// ```
    #[must_use]
    pub fn max_scratch_len(&self, len: usize) -> usize {
        let most =
            self.ops().power_budget(len, usize::MAX).max(scratch::least_for_powers::<L>(len));
        within_reach([len]).and_then(|()| addressable::<L>(most)).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub(crate) fn ops(&self) -> Ops<'_, L, K> {
        Ops { by: &self.multiplier, kernels: &self.kernels, cutoffs: &self.cutoffs }
    }

    /// The operands without their leading zeros, if their product is a base case.
    #[inline(always)]
    pub(crate) fn short<'a>(&self, a: &'a [L], b: &'a [L]) -> Option<[&'a [L]; 2]> {
        // Up to two limbs, looking for zeros costs more than multiplying them.
        if a.len().max(b.len()) < self.cutoffs.basecase.min(3) {
            return Some([a, b]);
        }
        let (a, b) = (significant(a), significant(b));
        self.cutoffs.is_short(a.len(), b.len()).then_some([a, b])
    }
}

/// The same value, with its multiplier's type erased and on other kernels, for code that is not generic
/// over either.
pub trait Rebind<'a, N> {
    /// The type of that.
    type Rebound;

    /// It keeps the thresholds and whatever was prepared.
    fn rebind(&'a self, kernels: N) -> Self::Rebound;
}

impl<'a, L: Limb, M: Multiplier<L>, K, N> Rebind<'a, N> for Arithmetic<L, M, K> {
    type Rebound = Arithmetic<L, &'a dyn Multiplier<L>, N>;

    #[inline]
    fn rebind(&'a self, kernels: N) -> Self::Rebound {
        Arithmetic {
            multiplier: &self.multiplier,
            kernels,
            cutoffs: self.cutoffs,
            limb: PhantomData,
        }
    }
}
