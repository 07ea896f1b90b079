//! The multiplier that the flags ask for, with its threads and its scratch.

use std::cell::RefCell;
use std::sync::Mutex;

use clap::ValueEnum;
use clap::builder::{EnumValueParser, TypedValueParser};
use toom_std::{
    Auto, Executor, Karatsuba, Multiplier, Native, Ntt, RecursiveToom, Schoolbook, ScopedThreads,
    ToomCook,
};

use super::Natural;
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

#[derive(Clone, Copy)]
struct Settings {
    inner: Inner,
    ways: Option<usize>,
    min_split_len: usize,
    threads: usize,
}

/// Multiplies on behalf of one thread, which may start others.
pub struct Engine {
    settings: Settings,
    multiplier: Boxed,
    /// Kept from one product to the next, since fresh pages are slow.
    scratch: RefCell<Vec<u64>>,
}

impl Engine {
    pub fn new(inner: Inner, ways: Option<usize>, min_split_len: usize, threads: usize) -> Self {
        Self::with(Settings { inner, ways, min_split_len, threads })
    }

    pub fn fastest(threads: usize) -> Self {
        Self::new(Inner::Auto, None, 0, threads)
    }

    fn with(settings: Settings) -> Self {
        // Inside a split, the threads go to the split.
        let threads = if settings.ways.is_some() { 1 } else { settings.threads };
        Self {
            settings,
            multiplier: settings.inner.multiplier(threads),
            scratch: RefCell::default(),
        }
    }

    /// `a * b`; the same reference twice is squared.
    pub fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        Natural::from(self.mul_limbs(a.limbs(), b.limbs()))
    }

    pub fn mul_limbs(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let Settings { inner, ways, min_split_len, threads } = self.settings;
        let (whole, short_len) = (&*self.multiplier, a.len().min(b.len()));
        let split = match ways {
            Some(ways) if short_len >= min_split_len => {
                ToomCook::new(ways, whole).expect("the parser checks B")
            }
            // The paper's recipe, where it can gain.
            None if inner.is_sequential() && threads > 2 && short_len >= 1 << 13 => {
                ToomCook::for_threads(threads, whole)
            }
            _ => return self.run(whole, a, b),
        };
        self.run(
            &split.with_kernels(Native::detect()).with_executor(ScopedThreads::new(threads)),
            a,
            b,
        )
    }

    fn run(&self, multiplier: &dyn Multiplier<u64>, a: &[u64], b: &[u64]) -> Vec<u64> {
        let square = std::ptr::eq(a, b);
        let need = or_exit(if square {
            multiplier.try_sqr_scratch_len(a.len())
        } else {
            multiplier.try_scratch_len(a.len(), b.len())
        });
        let scratch = &mut *self.scratch.borrow_mut();
        if scratch.len() < need {
            // Free the old buffer before asking for the new one.
            *scratch = Vec::new();
            *scratch = zeroed(need);
        }
        let mut out = zeroed(a.len() + b.len());
        if square {
            multiplier.sqr(&mut out, a, scratch)
        } else {
            multiplier.mul(&mut out, a, b, scratch)
        }
        out
    }

    /// Runs two tasks, each on half of the threads if their `limbs` are worth starting one.
    pub fn join<T: Send>(
        &self,
        limbs: usize,
        left: impl FnOnce(&Self) -> T + Send,
        right: impl FnOnce(&Self) -> T + Send,
    ) -> (T, T) {
        const MIN_LIMBS: usize = 2000;
        let settings = self.settings;
        if settings.threads == 1 || limbs < MIN_LIMBS {
            return (left(self), right(self));
        }
        // The halves bring their own scratch.
        self.scratch.take();
        let half = |threads| Self::with(Settings { threads, ..settings });
        let (mut first, mut second) = (None, None);
        let tasks: Vec<Box<dyn FnOnce() + Send + '_>> = vec![
            Box::new(|| first = Some(left(&half(settings.threads / 2)))),
            Box::new(|| second = Some(right(&half(settings.threads.div_ceil(2))))),
        ];
        let tasks = Mutex::new(tasks);
        let next = || tasks.lock().expect("popping cannot panic").pop();
        ScopedThreads::new(2).run(2, &|| std::iter::from_fn(next).for_each(|task| task()));
        drop(tasks);
        first.zip(second).expect("both tasks have run")
    }
}
