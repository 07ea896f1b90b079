//! The multiplier to use when in doubt.

use crate::compiled::compiled;
use crate::extras::Extras;
use crate::{
    Arithmetic, Dispatcher, Error, Limb, Multiplier, Native, Parallel, ScopedThreads, Thresholds,
};

/// The best algorithm for each size, on the best kernels for this CPU.
///
/// It is a [`Dispatcher`] over [`Native`] kernels and [`ScopedThreads`]; build one of those for
/// other kernels or another executor. It owns no memory and no threads, and is cheap to make.
///
/// ```
/// use toom_std::{Auto, Multiplier};
///
/// let auto = Auto::<u64>::new().with_threads(2);
/// let (a, b) = (vec![2; 50_000], vec![3; 60_000]);
/// let mut product = vec![0; a.len() + b.len()];
/// let mut scratch = vec![0; auto.scratch_len(a.len(), b.len())];
/// auto.mul(&mut product, &a, &b, &mut scratch);
/// assert_eq!(product[55_000], 300_000);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Auto<L>(Inner<L>);

type Inner<L> = Parallel<Dispatcher<L, Native>, ScopedThreads>;

impl<L: Limb> Auto<L> {
    /// One thread, and no limit on scratch.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self(new())
    }

    /// Uses up to `threads` threads, counting the caller's; 0 means 1. They start once for each operation that is long enough.
    /// For many shorter ones, see [`ScopedThreads::scope`].
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self(self.0.sequential().with_executor(ScopedThreads::new(threads)))
    }

    /// Trades time for memory; see [`Dispatcher::with_scratch_limit`].
    #[must_use]
    pub fn with_scratch_limit(self, limbs: usize) -> Self {
        Self(self.0.sequential().with_scratch_limit(limbs).with_executor(*self.0.executor()))
    }

    /// Replaces the thresholds, for example by those that the `tune` example prints.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self(self.0.sequential().with_thresholds(thresholds).with_executor(*self.0.executor()))
    }

    /// Partial products, division, gcds, radix conversion and powers over this multiplier, with the same kernels,
    /// thresholds and scratch limit.
    #[must_use]
    #[inline]
    pub fn arithmetic(self) -> Arithmetic<L, Self, Native> {
        own_arithmetic(self)
    }

    /// Scratch that is enough for every product and square up to these lengths; see
    /// [`Dispatcher::max_scratch_len`].
    #[must_use]
    pub fn max_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.0.max_scratch_len(a_len, b_len)
    }
}

/// Partial products, division, gcds, radix conversion and powers over any multiplier, on the best kernels for this CPU.
///
/// Prefer this to [`Arithmetic::new`], whose portable kernels are up to 1.8 times slower.
///
/// ```
/// use toom_std::{Allocating, Schoolbook, ToomCook, arithmetic};
///
/// let over_toom = Allocating::new(arithmetic(ToomCook::new(3, Schoolbook::new())?));
/// assert_eq!(over_toom.div_rem(&[44u64], &[7])?, (vec![6], vec![2]));
/// # Ok::<(), toom_std::Error>(())
/// ```
#[must_use]
#[inline]
pub fn arithmetic<L: Limb, M: Multiplier<L>>(multiplier: M) -> Arithmetic<L, M, Native> {
    Arithmetic::new(multiplier).with_kernels(Native::detect())
}

impl<L: Limb> Default for Auto<L> {
    fn default() -> Self {
        Self::new()
    }
}

compiled! {
    fn new<L>() -> Inner<L> {
        Dispatcher::with_kernels(Native::detect()).with_executor(ScopedThreads::new(1))
    }

    fn own_arithmetic<L>(auto: Auto<L>) -> Arithmetic<L, Auto<L>, Native> {
        let thresholds = auto.0.sequential().thresholds();
        arithmetic(auto).with_thresholds(thresholds)
    }

    fn extras<L>(inner: &Inner<L>) -> Option<&dyn Extras<L>> {
        inner.extras()
    }

    fn with_team<L>(inner: &Inner<L>, len: usize, products: usize, operation: &mut dyn FnMut(&dyn Multiplier<L>)) -> () {
        inner.with_team(len, products, operation);
    }

    fn scratch_len<L>(inner: &Inner<L>, a_len: usize, b_len: usize) -> usize {
        inner.scratch_len(a_len, b_len)
    }

    fn mul<L>(inner: &Inner<L>, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> () {
        inner.mul(out, a, b, scratch);
    }

    fn sqr_scratch_len<L>(inner: &Inner<L>, len: usize) -> usize {
        inner.sqr_scratch_len(len)
    }

    fn sqr<L>(inner: &Inner<L>, out: &mut [L], a: &[L], scratch: &mut [L]) -> () {
        inner.sqr(out, a, scratch);
    }

    fn try_scratch_len<L>(inner: &Inner<L>, a_len: usize, b_len: usize) -> Result<usize, Error> {
        inner.try_scratch_len(a_len, b_len)
    }

    fn try_sqr_scratch_len<L>(inner: &Inner<L>, len: usize) -> Result<usize, Error> {
        inner.try_sqr_scratch_len(len)
    }

    fn try_mul<L>(inner: &Inner<L>, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        inner.try_mul(out, a, b, scratch)
    }

    fn try_sqr<L>(inner: &Inner<L>, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        inner.try_sqr(out, a, scratch)
    }
}

impl<L: Limb> Multiplier<L> for Auto<L> {
    #[inline(always)]
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        scratch_len(&self.0, a_len, b_len)
    }

    #[inline(always)]
    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        mul(&self.0, out, a, b, scratch);
    }

    #[inline(always)]
    fn sqr_scratch_len(&self, len: usize) -> usize {
        sqr_scratch_len(&self.0, len)
    }

    #[inline(always)]
    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        sqr(&self.0, out, a, scratch);
    }

    #[inline(always)]
    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        try_scratch_len(&self.0, a_len, b_len)
    }

    #[inline(always)]
    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        try_sqr_scratch_len(&self.0, len)
    }

    #[inline(always)]
    fn try_mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        try_mul(&self.0, out, a, b, scratch)
    }

    #[inline(always)]
    fn try_sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        try_sqr(&self.0, out, a, scratch)
    }

    #[inline(always)]
    fn extras(&self) -> Option<&dyn Extras<L>> {
        extras(&self.0)
    }

    #[inline(always)]
    fn with_team(
        &self,
        len: usize,
        products: usize,
        operation: &mut dyn FnMut(&dyn Multiplier<L>),
    ) {
        with_team(&self.0, len, products, operation);
    }
}
