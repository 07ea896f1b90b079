//! What several tests share.

use std::sync::Mutex;

use toom_std::conformance::Pattern;
use toom_std::{Executor, Extension, Limb, Multiplier, Native, Schoolbook, Thresholds};

/// Calls a function that is generic over the limb with every limb type but `u16`. That shares all its code with
/// `u8`, so the kernels' tests and the fuzz targets alone take it.
#[cfg(test)]
macro_rules! for_every_limb {
    ($function:ident $(, $arg:expr)*) => {{
        #[cfg(feature = "narrow")]
        $function::<u8>($($arg),*);
        $function::<u32>($($arg),*);
        $function::<u64>($($arg),*);
    }};
}

#[cfg(test)]
pub(crate) use for_every_limb;

/// All of `cases`; or if `TOOM_ONE_CASE_IN` was set for the build, that share, which `turn` picks.
pub fn sampled<T>(cases: impl IntoIterator<Item = T>, turn: u64) -> impl Iterator<Item = T> {
    let stride = option_env!("TOOM_ONE_CASE_IN").map_or(1, |n| n.parse().expect("it is a number"));
    cases.into_iter().skip(turn as usize % stride).step_by(stride)
}

/// Seeded random limbs.
pub fn random<L: Limb>(len: usize, seed: u64) -> Vec<L> {
    Pattern::Random.limbs(len, seed)
}

/// Thresholds at which small operands reach Karatsuba, Toom-Cook and the NTT; and, from half of
/// `ntt`, the FFT.
pub fn thresholds(karatsuba: usize, toom: usize, ntt: usize) -> Thresholds {
    let mut t = Thresholds::portable::<u64>();
    (t.karatsuba, t.karatsuba_sqr, t.toom) = (karatsuba, karatsuba, toom);
    (t.fft, t.fft_sqr, t.fft_unbalanced) = (ntt / 2, ntt / 2, ntt / 2);
    (t.ntt, t.ntt_sqr, t.ntt_unbalanced) = (ntt, ntt, ntt);
    t
}

/// Multiplies in exactly sized, dirty buffers. The same slice twice is squared.
pub fn product<L: Limb>(multiplier: &dyn Multiplier<L>, a: &[L], b: &[L]) -> Vec<L> {
    let dirt = L::from_low_bits(0xdead_beef_cafe_f00d);
    let mut out = vec![dirt; a.len() + b.len()];
    if std::ptr::eq(a, b) {
        multiplier.sqr(&mut out, a, &mut vec![dirt; multiplier.sqr_scratch_len(a.len())]);
    } else {
        multiplier.mul(&mut out, a, b, &mut vec![dirt; multiplier.scratch_len(a.len(), b.len())]);
    }
    out
}

/// Checks a product too large for the schoolbook reference, modulo two primes that the NTT does
/// not use. A wrong product passes with a chance of about 2^-124.
#[track_caller]
pub fn assert_product<L: Limb>(multiplier: &dyn Multiplier<L>, a: &[L], b: &[L]) {
    let out = product(multiplier, a, b);
    for modulus in [(1 << 61) - 1, (1 << 63) - 25] {
        let residue = |limbs: &[L]| {
            limbs
                .iter()
                .rev()
                .fold(0u128, |high, &limb| (high << L::BITS | u128::from(limb.into())) % modulus)
        };
        let expected = residue(a) * residue(b) % modulus;
        assert_eq!(residue(&out), expected, "{} by {} u{} limbs", a.len(), b.len(), L::BITS);
    }
}

/// Claims many threads and any grain, and calls the workers one after another. Parallel plans
/// thus run at small sizes, with no cost of real threads.
#[derive(Clone, Copy, Debug)]
pub struct Pretend(pub usize);

impl Executor for Pretend {
    fn threads(&self) -> usize {
        self.0
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        (0..workers).for_each(|_| worker());
    }

    fn grain(&self) -> usize {
        1
    }
}

/// A multiplier that calls `hook` with the lengths of each product, and `None` for a square.
#[derive(Debug)]
pub struct Hooked<F>(pub F);

impl<F: Fn(usize, Option<usize>)> Multiplier<u64> for Hooked<F> {
    fn scratch_len(&self, _: usize, _: usize) -> usize {
        0
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], _: &mut [u64]) {
        self.0(a.len(), Some(b.len()));
        Schoolbook::new().mul(out, a, b, &mut []);
    }

    fn sqr(&self, out: &mut [u64], a: &[u64], _: &mut [u64]) {
        self.0(a.len(), None);
        Schoolbook::new().sqr(out, a, &mut []);
    }
}

/// The inner products of one Toom-Cook split.
pub fn inner_products(ways: usize, a: &[u64], b: &[u64]) -> Vec<(usize, Option<usize>)> {
    let calls = Mutex::new(Vec::new());
    let inner = Hooked(|a_len, b_len| calls.lock().unwrap().push((a_len, b_len)));
    assert_product(&toom_std::ToomCook::new(ways, inner).unwrap(), a, b);
    calls.into_inner().unwrap()
}

/// The message of the panic that `work` ends in.
pub fn panic_message(work: impl FnOnce()) -> String {
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).expect_err("no panic");
    let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
    text.or(panic.downcast_ref::<String>().cloned()).expect("the payload is not text")
}

/// The best back end of the transforms, and each one that it hides.
pub fn native_back_ends() -> Vec<Native> {
    let without_ifma = Native::detect().without(Extension::Ifma);
    let mut back_ends = vec![Native::detect(), without_ifma, without_ifma.without(Extension::Avx2)];
    back_ends.dedup();
    back_ends
}
