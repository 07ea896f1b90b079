//! What every operation beyond the whole product has in common.

mod lean;
mod passes;

use core::marker::PhantomData;

pub(crate) use lean::Diet;

use crate::limbs::arith::{clear, significant};
use crate::limbs::operands::Operands;
use crate::multiply::extras::{Extras, Plan, Request};
use crate::multiply::multiplier::addressable;
use crate::multiply::schoolbook::basecase;
use crate::{Error, Kernels, Limb, Multiplier, Portable, Thresholds};

/// Partial products, division, radix conversion and modular powers, over any [`Multiplier`].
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
/// Time follows the significant limbs of the operands and the length of the result: leading zeros cost one
/// pass. Scratch is sized by lengths alone, so such operands may get by with less.
///
/// # Scratch
///
/// Over a [`Dispatcher`](crate::Dispatcher) on one thread, for operands of n limbs, it is at most:
///
/// | For | From 200,000 `u64` limbs | Below, with 64 KiB more |
/// | --- | --- | --- |
/// | Accumulating, low, high and wrapped products | 11n | 26n |
/// | A prepared operand: storage | 9n | 13n |
/// | A product by that | 9n | 22n |
/// | Division of 2n limbs by n | 17n | 24n |
/// | A prepared divisor: storage | 14n | 20n |
/// | An integer to or from digits | 10n | 13n |
/// | A fraction to digits | 10n | 19n |
/// | A modular power, with up to 1 MiB more for its table | 24n | 36n |
///
/// Under the multiplier's [scratch limit](crate::Dispatcher::with_scratch_limit), each operation takes a
/// slower method that keeps within it. With `u32` and `u64` limbs, 10n can always be met, or 14n for a power. Where no method fits,
/// it takes the leanest; it fails only where the limit refuses one of its products.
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
    /// The most products of limbs for which no plan is made, whatever the shape.
    area: usize,
    pub(crate) half: usize,
    pub(crate) div_recursive: usize,
    pub(crate) div_newton: usize,
    pub(crate) radix: usize,
    pub(crate) radix_blocks: usize,
    pub(crate) div_modular: usize,
    /// The multiplier's limit.
    scratch: usize,
    /// Whether the operation is short of scratch, and so should not use what was prepared.
    pub(crate) is_lean: bool,
}

impl Limits {
    #[inline]
    fn new<L>(t: Thresholds, scratch: usize) -> Self {
        /// A longer base case owes its reach to halving, which a lopsided one cannot use.
        const MAX_SIDE_BYTES: usize = 1200;

        let basecase = t.karatsuba.clamp(1, 1 << 12);
        Self {
            basecase,
            area: (basecase - 1).min(MAX_SIDE_BYTES / size_of::<L>()).pow(2),
            half: t.half,
            div_recursive: t.div_recursive.min(t.div_newton).max(4),
            div_newton: t.div_newton.max(4),
            radix: t.radix.clamp(1, 1 << 10),
            radix_blocks: t.radix_blocks.clamp(1, 1 << 12),
            div_modular: t.div_modular.clamp(2, 1 << 12),
            scratch,
            is_lean: false,
        }
    }

    /// Whether a product is no more work than the longest balanced base case, and so not worth a plan.
    #[inline(always)]
    pub(crate) fn is_short(&self, a_len: usize, b_len: usize) -> bool {
        a_len.max(b_len) < self.basecase || a_len.saturating_mul(b_len) <= self.area
    }
}

impl<L: Limb, M: Multiplier<L>> Arithmetic<L, M> {
    /// Over `multiplier`, on the portable kernels.
    #[must_use]
    #[inline]
    pub fn new(multiplier: M) -> Self {
        let limit = multiplier.extras().map_or(usize::MAX, Extras::scratch_limit);
        let limits = Limits::new::<L>(Thresholds::portable::<L>(), limit);
        Self { multiplier, kernels: Portable, limits, limb: PhantomData }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// On the given kernels, with their thresholds.
    #[must_use]
    #[inline]
    pub fn with_kernels<N: Kernels<L>>(self, kernels: N) -> Arithmetic<L, M, N> {
        let limits = Limits::new::<L>(kernels.thresholds(), self.limits.scratch);
        Arithmetic { multiplier: self.multiplier, kernels, limits, limb: PhantomData }
    }

    /// Replaces the thresholds of these operations. The multiplier keeps its own.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { limits: Limits::new::<L>(thresholds, self.limits.scratch), ..self }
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
    /// It is 12 `len` more than the multiplier's [bound](Extras::scratch_bound), or 16 `len` if that is more; and
    /// 128 limbs; and for the table of a power 64 `len`, up to 1 MiB. Under a scratch limit, it is at most the
    /// greater of that limit and 14 `len` + 128. For a batch of powers, `len` is that of all moduli together.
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
        let most = self.ops().power_budget(len, usize::MAX).max(always_enough_for_powers(len));
        within_reach([len]).and_then(|()| addressable::<L>(most)).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub(crate) fn ops(&self) -> Ops<'_, L, K> {
        Ops { by: &self.multiplier, kernels: &self.kernels, limits: &self.limits }
    }

    /// The scratch of an operation on at most `len` limbs, which takes `need` by each method.
    #[inline(always)]
    pub(crate) fn size(&self, len: usize, need: impl Fn(&Ops<'_, L, K>) -> Need) -> usize {
        match need(&self.ops()) {
            Ok(usual) if self.surely_fits(len, usual) => usual,
            Ok(usual) => self.ops().diet(len, usual, &need).1,
            Err(_) => usize::MAX,
        }
    }

    /// Checks `scratch` against [`size`](Self::size), and has `work` use the same method.
    ///
    /// An operation that stays in the base case has one method, and would feel this. So each is an inlined
    /// function for that, and one apart for the rest.
    #[inline(always)]
    pub(crate) fn run<T>(
        &self,
        len: usize,
        scratch: &mut [L],
        need: impl Fn(&Ops<'_, L, K>) -> Need + Copy,
        work: impl FnOnce(&Ops<'_, L, K>, &mut [L]) -> T,
    ) -> Result<T, Error> {
        let usual = need(&self.ops())?;
        let (diet, need) = if self.surely_fits(len, usual) {
            (None, usual)
        } else {
            self.ops().diet(len, usual, &{ need })
        };
        check_scratch(scratch, need)?;
        Ok(self.ops().on_diet(diet, |ops| work(ops, scratch)))
    }

    /// The operands, if their product stays in the base case once any long run of leading zeros is dropped.
    #[inline(always)]
    pub(crate) fn short<'a>(&self, a: &'a [L], b: &'a [L]) -> Option<[&'a [L]; 2]> {
        // The shortest would lose more to the test than zeros can cost them.
        if a.len().max(b.len()) < self.limits.basecase.min(3) {
            return Some([a, b]);
        }
        let (a, b) = (significant(a), significant(b));
        self.limits.is_short(a.len(), b.len()).then_some([a, b])
    }

    /// Whether an operation on `len` limbs may take `need`.
    pub(crate) fn allows(&self, len: usize, need: usize) -> bool {
        self.surely_fits(len, need) || need <= self.ops().budget(len, need)
    }

    #[inline(always)]
    fn surely_fits(&self, len: usize, need: usize) -> bool {
        need <= self.limits.scratch && need <= always_enough(len)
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
        Arithmetic { multiplier: &self.multiplier, kernels, limits: self.limits, limb: PhantomData }
    }
}

/// Has `operation` work on the operands without their leading zeros. Scratch is not monotone, so while that is
/// refused, which touches nothing, they get their zeros back, a quarter of their length at a time.
#[inline(always)]
pub(crate) fn unpadded<L: Limb, T>(
    [a, b]: [&[L]; 2],
    mut operation: impl FnMut(&[L], &[L]) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut operands = [significant(a), significant(b)];
    loop {
        let outcome = operation(operands[0], operands[1]);
        if outcome.is_ok() || operands.map(<[L]>::len) == [a.len(), b.len()] {
            return outcome;
        }
        let longer = |it: &[L], most: usize| most.min(it.len() + it.len() / 4 + 1);
        operands = [&a[..longer(operands[0], a.len())], &b[..longer(operands[1], b.len())]];
    }
}

/// The leanest method of every operation is within this, over any multiplier.
///
/// A product takes its own length, and [`lean`] keeps its scratch to 3 times that. So a partial product takes
/// 8 `len`. A fraction to digits, which takes the most, has 3.4 `len` of its own and a product of 1.5 `len`.
#[inline(always)]
fn always_enough(len: usize) -> usize {
    len.saturating_mul(10).saturating_add(64)
}

/// The leanest power is within this. It has the modulus twice, the base, the result twice, and a product
/// with 3 times its length of scratch.
fn always_enough_for_powers(len: usize) -> usize {
    len.saturating_mul(14).saturating_add(128)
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
    /// The most that an operation on `len` limbs may take, or a part of that which is at least `wanted`.
    fn budget(&self, len: usize, wanted: usize) -> usize {
        let with_own =
            |products: usize| products.saturating_add(len.saturating_mul(6).saturating_add(64));
        let sampled = || {
            // The lengths 4 to 7 times a power of two, so that those for a longer `len` include these.
            let grid = |len: usize| len.checked_next_multiple_of(1 << (len.max(4).ilog2() - 2));
            let below =
                |&len: &usize| len.checked_sub(1).map(|len| len & !0 << (len.max(4).ilog2() - 2));
            let mut most = 0;
            for len in core::iter::successors(grid(len), below) {
                most = most.max(self.by.scratch_len(len, len)).max(self.by.sqr_scratch_len(len));
                if with_own(most) >= wanted {
                    break;
                }
            }
            most
        };
        let products = self.by.extras().and_then(|extras| extras.scratch_bound(len));
        with_own(products.unwrap_or_else(sampled)).max(always_enough(len)).min(self.limits.scratch)
    }

    /// The same for a power, which keeps its modulus and a table beside the scratch of its steps.
    #[inline]
    pub(crate) fn power_budget(&self, len: usize, wanted: usize) -> usize {
        let table = len.saturating_mul(64).min((1 << 20) / size_of::<L>());
        let own = len.saturating_mul(6).saturating_add(table).saturating_add(64);
        let least = always_enough(len);
        let steps =
            if wanted <= least.saturating_add(own) { least } else { self.budget(len, wanted) };
        steps.saturating_add(own).min(self.limits.scratch)
    }

    /// What an operation that would take `usual` has to give up, and what it then takes.
    #[inline(never)]
    fn diet(
        &self,
        len: usize,
        usual: usize,
        need: &dyn Fn(&Ops<'_, L, K>) -> Need,
    ) -> (Option<Diet>, usize) {
        match self.budget(len, usual) {
            budget if usual <= budget => (None, usual),
            budget => Diet::choose(self, [usual, budget], need),
        }
    }

    /// The multiplier's plan, if it has one that answers.
    #[inline]
    pub(crate) fn plan(&self, request: Request) -> Option<Plan> {
        let extras = self.by.extras().filter(|_| request.shape().short > 0)?;
        extras.plan(request).filter(|plan| plan.answers(request))
    }

    /// What runs a [`plan`](Self::plan).
    #[inline]
    pub(crate) fn planner(&self) -> &dyn Extras<L> {
        self.by.extras().expect("the multiplier has made a plan, and now offers none")
    }

    /// The scratch of a product, and room for that product before it.
    #[inline]
    pub(crate) fn temporary_need(&self, a_len: usize, b_len: usize) -> Need {
        Ok(self.product_need(a_len, b_len)?.saturating_add(a_len + b_len))
    }

    #[inline]
    pub(crate) fn product_need(&self, a_len: usize, b_len: usize) -> Need {
        if self.limits.is_short(a_len, b_len) {
            Ok(0)
        } else {
            self.by.try_scratch_len(a_len, b_len)
        }
    }

    /// `a * b` at the start of `scratch`.
    #[inline]
    pub(crate) fn temporary<'s>(&self, a: &[L], b: &[L], scratch: &'s mut [L]) -> &'s mut [L] {
        let (product, scratch) = scratch.split_at_mut(a.len() + b.len());
        self.product(product, a, b, scratch);
        product
    }

    /// [`product`](Self::product) for operands that have lost leading zeros, if the multiplier has a leaner method that
    /// fits `scratch`. Returns whether it has.
    #[cold]
    pub(crate) fn squeezed_product(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> bool {
        let extras = self.by.extras().filter(|_| self.product_need(a.len(), b.len()).is_ok());
        extras.is_some_and(|extras| extras.mul_within(out, a, b, scratch))
    }

    /// The same at the start of `scratch`, where the operands had `padded_len` limbs in all.
    #[cold]
    pub(crate) fn squeezed<'s>(
        &self,
        [a, b]: [&[L]; 2],
        padded_len: usize,
        scratch: &'s mut [L],
    ) -> Option<&'s [L]> {
        let (product, scratch) = scratch.split_at_mut_checked(a.len() + b.len())?;
        (product.len() < padded_len && self.squeezed_product(product, a, b, scratch))
            .then_some(product)
    }

    /// `out = a * b`, where `out` may be longer.
    #[inline(always)]
    pub(crate) fn padded_product(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let (product, above) = out.split_at_mut(a.len() + b.len());
        self.product(product, a, b, scratch);
        clear(above);
    }

    #[inline(always)]
    pub(crate) fn basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        let operands =
            if core::ptr::eq(a, b) { Operands::square(a) } else { Operands::product(a, b) };
        basecase(self.kernels, out, operands);
    }

    #[inline(always)]
    pub(crate) fn product(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        if self.limits.is_short(a.len(), b.len()) {
            self.basecase(out, a, b);
        } else if !core::ptr::eq(a, b) || self.by.try_sqr(out, a, scratch).is_err() {
            self.by.mul(out, a, b, scratch);
        }
    }
}

/// Refuses lengths at which sums of a few of them could overflow. No memory holds their scratch.
#[inline(always)]
pub(crate) fn within_reach<const N: usize>(lens: [usize; N]) -> Result<(), Error> {
    let most = (usize::MAX as u64 / 16).min(1 << 48);
    if lens.into_iter().all(|len| len as u64 <= most) { Ok(()) } else { Err(Error::TooLarge) }
}

#[inline(always)]
pub(crate) fn check_scratch<L>(scratch: &[L], need: usize) -> Result<(), Error> {
    let needed = addressable::<L>(need)?;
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
        Err(error) => crate::error::refuse(error),
    }
}
