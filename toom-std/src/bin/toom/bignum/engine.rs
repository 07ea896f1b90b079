//! The multiplier that the flags ask for, with its threads and its scratch.

use clap::ValueEnum;
use clap::builder::{EnumValueParser, TypedValueParser};
use toom_std::{
    Auto, Karatsuba, Multiplier, Native, Ntt, RecursiveToom, Schoolbook, ScopedThreads, ToomCook,
};

use super::Natural;
use super::scratch::Scratch;
use super::threads::Threads;
use crate::limits::{or_exit, zeroed};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Inner {
    /// The best algorithm for each size
    Auto,
    /// The quadratic method
    Schoolbook,
    /// Karatsuba's method
    Karatsuba,
    /// Recursive Toom-Cook
    Toom,
    /// The number-theoretic transform
    Ntt,
    /// GMP, if built with the gmp feature
    Gmp,
}

type Boxed = Box<dyn Multiplier<u64> + Sync>;

impl Inner {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        EnumValueParser::new().try_map(|inner| match inner {
            Self::Gmp if !cfg!(feature = "gmp") => {
                Err("this toom was built without the gmp feature")
            }
            inner => Ok(inner),
        })
    }

    fn multiplier(self, threads: usize) -> Boxed {
        let (kernels, executor) = (Native::detect(), ScopedThreads::new(threads));
        match self {
            Self::Auto => Box::new(Auto::new().with_threads(threads)),
            Self::Schoolbook => Box::new(Schoolbook::with_kernels(kernels)),
            Self::Karatsuba => Box::new(Karatsuba::with_kernels(kernels)),
            Self::Toom => Box::new(RecursiveToom::with_kernels(kernels).with_executor(executor)),
            Self::Ntt => Box::new(Ntt::with_kernels(kernels).with_executor(executor)),
            #[cfg(feature = "gmp")]
            Self::Gmp => Box::new(toom_std::Gmp::new()),
            #[cfg(not(feature = "gmp"))]
            Self::Gmp => unreachable!("the parser refuses it"),
        }
    }

    fn is_sequential(self) -> bool {
        matches!(self, Self::Schoolbook | Self::Karatsuba | Self::Gmp)
    }
}

/// Multiplies for any number of threads at once.
pub struct Engine {
    inner: Inner,
    ways: Option<usize>,
    min_split_len: usize,
    /// `inner` on one thread, as most products use it.
    sequential: Boxed,
    scratch: Scratch,
    pub threads: Threads,
}

impl Engine {
    pub fn new(inner: Inner, ways: Option<usize>, min_split_len: usize, threads: usize) -> Self {
        let (sequential, threads) = (inner.multiplier(1), Threads::new(threads));
        Self { inner, ways, min_split_len, sequential, scratch: Scratch::default(), threads }
    }

    pub fn fastest(threads: usize) -> Self {
        Self::new(Inner::Auto, None, 0, threads)
    }

    /// `a * b`; the same reference twice is squared.
    pub fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        Natural::from(self.mul_limbs(a.limbs(), b.limbs()))
    }

    pub fn mul_limbs(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        /// No multiplier takes a thread for fewer limbs of product.
        const LIMBS_PER_THREAD: usize = 1 << 13;

        let (whole, short_len) = (&*self.sequential, a.len().min(b.len()));
        self.threads.lend((a.len() + b.len()) / LIMBS_PER_THREAD, |threads| {
            let split = match self.ways {
                Some(ways) if short_len >= self.min_split_len => {
                    ToomCook::new(ways, whole).expect("the parser checks B")
                }
                // The paper's recipe, where it can gain.
                None if self.inner.is_sequential() && threads > 2 && short_len >= 1 << 13 => {
                    ToomCook::for_threads(threads, whole)
                }
                _ if threads == 1 => return self.run(whole, a, b),
                _ => return self.run(&*self.inner.multiplier(threads), a, b),
            };
            let executor = ScopedThreads::new(threads);
            self.run(&split.with_kernels(Native::detect()).with_executor(executor), a, b)
        })
    }

    fn run(&self, multiplier: &dyn Multiplier<u64>, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut out = zeroed(a.len() + b.len());
        if std::ptr::eq(a, b) {
            let need = or_exit(multiplier.try_sqr_scratch_len(a.len()));
            self.scratch.lend(need, |scratch| multiplier.sqr(&mut out, a, scratch));
        } else {
            let need = or_exit(multiplier.try_scratch_len(a.len(), b.len()));
            self.scratch.lend(need, |scratch| multiplier.mul(&mut out, a, b, scratch));
        }
        out
    }
}
