//! Structured inputs: a few bytes choose lengths, patterns, kernels and thresholds.

#[path = "../../tests/src/gcds.rs"]
pub mod gcds;
#[path = "../../tests/src/late.rs"]
pub mod late;
#[path = "../../tests/src/operations.rs"]
pub mod operations;
#[path = "../../tests/src/residues.rs"]
pub mod residues;
#[path = "../../tests/src/roots.rs"]
pub mod roots;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use arbitrary::Arbitrary;
use operations::Subject;
use toom_std::conformance::{Pattern, check_product};
use toom_std::{
    Arithmetic, Dispatcher, Executor, Fft, Karatsuba, Limb, Multiplier, Native, Ntt, RecursiveToom,
    Schoolbook, Sequential, Thresholds, ToomCook,
};

#[derive(Arbitrary, Debug, Hash)]
pub enum Width {
    U8,
    U16,
    U32,
    U64,
}

/// Calls a function that is generic over the limb, with the type that a [`Width`] names.
#[macro_export]
macro_rules! with_limb {
    ($width:expr, $function:ident($($arg:expr),*)) => {
        match $width {
            $crate::Width::U8 => $function::<u8>($($arg),*),
            $crate::Width::U16 => $function::<u16>($($arg),*),
            $crate::Width::U32 => $function::<u32>($($arg),*),
            $crate::Width::U64 => $function::<u64>($($arg),*),
        }
    };
}

/// Whether an input is one of the few with long operands and high thresholds. That follows from all of it, so
/// the inputs that the fuzzer makes from a slow one are mostly fast again. An input that ends in a slice has
/// no spare bytes, a change to which would leave it slow.
#[derive(Clone, Copy)]
pub struct Scale {
    pub is_large: bool,
    pub has_transforms: bool,
}

impl Scale {
    pub fn of(input: &impl Hash) -> Self {
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(input);
        Self { is_large: hash.is_multiple_of(512), has_transforms: hash.is_multiple_of(32) }
    }

    pub fn choose<T>(self, usual: T, large: T) -> T {
        if self.is_large { large } else { usual }
    }
}

#[derive(Arbitrary, Debug, Hash)]
pub struct Operand {
    len: u16,
    /// Halvings of that, so that lopsided shapes are common.
    halvings: Option<u8>,
    /// Leading zeros, in 64ths of the longest length.
    padding: Option<u8>,
    pattern: u8,
    seed: u16,
    /// Limbs that the fuzzer sets itself, by position.
    edits: [Option<(u16, u64)>; 2],
}

impl Operand {
    pub fn limbs<L: Limb>(&self, max_len: usize) -> Vec<L> {
        let pattern = Pattern::ALL[usize::from(self.pattern) % Pattern::ALL.len()];
        let len = (usize::from(self.len) % (max_len + 1)) >> (self.halvings.unwrap_or(0) % 6);
        let mut limbs = pattern.limbs(len, self.seed.into());
        for &(at, value) in self.edits.iter().flatten() {
            if let Some(at) = usize::from(at).checked_rem(limbs.len()) {
                limbs[at] = L::from_low_bits(value);
            }
        }
        let zeros = usize::from(self.padding.unwrap_or(0) % 64) * max_len / 64;
        limbs.resize(max_len.min(len + zeros), L::ZERO);
        limbs
    }
}

/// Some subset of the kernels that this CPU has.
#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
pub struct Cpu(u8);

impl Cpu {
    pub fn kernels(self) -> Native {
        Native::detect()
            .subsets()
            .cycle()
            .nth(usize::from(self.0 % 16))
            .expect("a cycle has no end")
    }
}

#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
pub struct Ways(u8);

impl Ways {
    pub fn over<L: Limb, M: Multiplier<L>>(self, inner: M, cpu: Cpu) -> ToomCook<L, M, Native> {
        let ways = 2 + usize::from(self.0) % (L::MAX_WAYS - 1);
        ToomCook::new(ways, inner).expect("B is in range").with_kernels(cpu.kernels())
    }
}

/// Thresholds so low that small operands reach every algorithm.
#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
pub struct Lowered([u8; 9], [u8; 7]);

impl Lowered {
    pub fn thresholds(self) -> Thresholds {
        let mut t = Thresholds::portable::<u64>();
        [
            t.karatsuba,
            t.karatsuba_sqr,
            t.toom,
            t.fft,
            t.fft_sqr,
            t.fft_unbalanced,
            t.ntt,
            t.ntt_sqr,
            t.ntt_unbalanced,
        ] = self.0.map(usize::from);
        [t.half, t.div_recursive, t.div_newton, t.radix, t.div_modular, t.gcd_lehmer, t.gcd_half] =
            self.1.map(usize::from);
        t
    }
}

/// Any shipped multiplier but `ToomCook`, which [`Ways`] adds.
#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
pub enum Algorithm {
    Schoolbook,
    Karatsuba(Lowered),
    RecursiveToom(Lowered),
    Fft,
    Ntt,
    Dispatcher(Lowered),
}

pub type Boxed<'a, L> = Box<dyn Multiplier<L> + Sync + 'a>;

impl Algorithm {
    pub fn build<'a, L: Limb>(self, cpu: Cpu, executor: &'a dyn Executor) -> Boxed<'a, L> {
        let kernels = cpu.kernels();
        match self {
            Self::Schoolbook => Box::new(Schoolbook::with_kernels(kernels)),
            Self::Karatsuba(lowered) => {
                Box::new(Karatsuba::with_kernels(kernels).with_thresholds(lowered.thresholds()))
            }
            Self::RecursiveToom(lowered) => Box::new(
                RecursiveToom::with_kernels(kernels)
                    .with_thresholds(lowered.thresholds())
                    .with_executor(executor),
            ),
            Self::Fft => Box::new(Fft::with_kernels(kernels).with_executor(executor)),
            Self::Ntt => Box::new(Ntt::with_kernels(kernels).with_executor(executor)),
            Self::Dispatcher(lowered) => Box::new(
                Dispatcher::with_kernels(kernels)
                    .with_thresholds(lowered.thresholds())
                    .with_executor(executor),
            ),
        }
    }
}

/// The other operations, over any multiplier.
#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
pub struct Operations(Algorithm, Cpu, Lowered);

impl Operations {
    /// Usually the operations' own thresholds are under 16, and the multiplier has no transform, since the
    /// shortest takes as long as the rest of a case.
    pub fn with<L: Limb>(self, scale: Scale, check: impl FnOnce(Subject<'_, L>)) {
        self.on(&Sequential, scale, check);
    }

    /// The same, on the threads of `executor`.
    pub fn on<L: Limb>(
        self,
        executor: &dyn Executor,
        scale: Scale,
        check: impl FnOnce(Subject<'_, L>),
    ) {
        let Self(algorithm, cpu, lowered) = self;
        let algorithm = match algorithm {
            Algorithm::Fft | Algorithm::Ntt | Algorithm::Dispatcher(_) if !scale.has_transforms => {
                Algorithm::Karatsuba(lowered)
            }
            other => other,
        };
        let lowered =
            scale.choose(Lowered(lowered.0.map(|t| t % 16), lowered.1.map(|t| t % 16)), lowered);
        let by: &dyn Multiplier<L> = &*algorithm.build(cpu, executor);
        check(
            Arithmetic::new(by).with_kernels(cpu.kernels()).with_thresholds(lowered.thresholds()),
        );
    }
}

/// Checks one product against the whole contract, and the reference schoolbook.
pub fn check<L: Limb>(multiplier: &dyn Multiplier<L>, a: &[L], b: &[L]) {
    check_product(multiplier, a, b).unwrap_or_else(|failure| panic!("{failure}"));
}
