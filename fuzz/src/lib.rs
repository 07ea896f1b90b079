//! Structured inputs: a few bytes choose lengths, patterns, kernels and thresholds.

#[path = "../../tests/src/operations.rs"]
pub mod operations;

use arbitrary::Arbitrary;
use operations::Subject;
use toom_std::conformance::{Pattern, check_product};
use toom_std::{
    Arithmetic, Dispatcher, Executor, Fft, Karatsuba, Limb, Multiplier, Native, Ntt, RecursiveToom,
    Schoolbook, Sequential, Thresholds, ToomCook,
};

#[derive(Arbitrary, Debug)]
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

#[derive(Arbitrary, Debug)]
pub struct Operand {
    len: u16,
    pattern: u8,
    seed: u16,
    /// Limbs that the fuzzer sets itself, by position.
    edits: [Option<(u16, u64)>; 2],
}

impl Operand {
    pub fn limbs<L: Limb>(&self, max_len: usize) -> Vec<L> {
        let pattern = Pattern::ALL[usize::from(self.pattern) % Pattern::ALL.len()];
        let mut limbs = pattern.limbs(usize::from(self.len) % (max_len + 1), self.seed.into());
        for &(at, value) in self.edits.iter().flatten() {
            if let Some(at) = usize::from(at).checked_rem(limbs.len()) {
                limbs[at] = L::from_low_bits(value);
            }
        }
        limbs
    }
}

/// Some subset of the kernels that this CPU has.
#[derive(Arbitrary, Clone, Copy, Debug)]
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

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Ways(u8);

impl Ways {
    pub fn over<L: Limb, M: Multiplier<L>>(self, inner: M, cpu: Cpu) -> ToomCook<L, M, Native> {
        let ways = 2 + usize::from(self.0) % (L::MAX_WAYS - 1);
        ToomCook::new(ways, inner).expect("B is in range").with_kernels(cpu.kernels())
    }
}

/// Thresholds so low that small operands reach every algorithm.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Lowered([u8; 9], [u8; 4]);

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
        [t.half, t.div_recursive, t.div_newton, t.radix] = self.1.map(usize::from);
        t
    }
}

/// Any shipped multiplier but `ToomCook`, which [`Ways`] adds.
#[derive(Arbitrary, Clone, Copy, Debug)]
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
            Self::Fft => Box::new(Fft::with_kernels(kernels)),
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
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Operations(Algorithm, Cpu, Lowered);

impl Operations {
    pub fn with<L: Limb>(self, check: impl FnOnce(Subject<'_, L>)) {
        let Self(algorithm, cpu, lowered) = self;
        let by: &dyn Multiplier<L> = &*algorithm.build(cpu, &Sequential);
        check(
            Arithmetic::new(by).with_kernels(cpu.kernels()).with_thresholds(lowered.thresholds()),
        );
    }
}

/// Checks one product against the whole contract, and the reference schoolbook.
pub fn check<L: Limb>(multiplier: &dyn Multiplier<L>, a: &[L], b: &[L]) {
    check_product(multiplier, a, b).unwrap_or_else(|failure| panic!("{failure}"));
}
