//! The multipliers that `--inner` names.

use clap::ValueEnum;
use clap::builder::{EnumValueParser, TypedValueParser};
use toom_std::{
    Auto, Karatsuba, Multiplier, Native, Ntt, RecursiveToom, Schoolbook, ScopedThreads,
};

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

pub type Boxed = Box<dyn Multiplier<u64> + Sync>;

impl Inner {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        EnumValueParser::new().try_map(|inner| match inner {
            Self::Gmp if !cfg!(feature = "gmp") => {
                Err("this toom was built without the gmp feature")
            }
            inner => Ok(inner),
        })
    }

    pub(super) fn multiplier(self, threads: usize) -> Boxed {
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

    pub(super) fn is_sequential(self) -> bool {
        matches!(self, Self::Schoolbook | Self::Karatsuba | Self::Gmp)
    }
}
