//! One product by each library. Those with a limb interface write to buffers made beforehand;
//! the others allocate their result, as they always do.

use std::hint::black_box;

use gmp_mpfr_sys::gmp;
use toom_std::conformance::Pattern;
use toom_std::{Limb, Multiplier, try_zeroed};

#[cfg(feature = "flint")]
use crate::flint;
use crate::timing::{Work, work};

/// Two operands, the longer first; or one, to be squared.
pub struct Input<L = u64> {
    pub a: Vec<L>,
    pub b: Option<Vec<L>>,
}

impl<L: Limb> Input<L> {
    pub fn product(long: usize, short: usize) -> Self {
        assert!(long >= short && short > 0);
        Self { b: Some(Pattern::Random.limbs(short, 2)), ..Self::square(long) }
    }

    pub fn balanced(len: usize) -> Self {
        Self::product(len, len)
    }

    pub fn square(len: usize) -> Self {
        Self { a: Pattern::Random.limbs(len, 1), b: None }
    }

    pub fn operands(&self) -> (&[L], &[L]) {
        (&self.a, self.b.as_ref().unwrap_or(&self.a))
    }

    fn output(&self) -> Vec<L> {
        vec![L::ZERO; self.a.len() + self.operands().1.len()]
    }

    /// With scratch that is allocated once.
    pub fn toom<'a>(&'a self, multiplier: impl Multiplier<L> + 'a) -> Work<'a> {
        let ((a, b), mut out) = (self.operands(), self.output());
        if self.b.is_none() {
            let mut scratch = try_zeroed(multiplier.sqr_scratch_len(a.len())).unwrap();
            return work(move || multiplier.sqr(black_box(&mut out), black_box(a), &mut scratch));
        }
        let mut scratch = try_zeroed(multiplier.scratch_len(a.len(), b.len())).unwrap();
        work(move || multiplier.mul(black_box(&mut out), black_box(a), black_box(b), &mut scratch))
    }

    pub fn toom_allocating(&self) -> Work<'_> {
        let (a, b) = self.operands();
        work(move || drop(black_box(toom_std::mul(black_box(a), black_box(b)))))
    }
}

/// A call in the style of `mpn_mul` or `mpn_sqr`.
macro_rules! mpn {
    ($input:expr, $mul:path, $sqr:path) => {{
        let ((a, b), mut out) = ($input.operands(), $input.output());
        assert!(a.len() >= b.len() && !b.is_empty());
        if $input.b.is_none() {
            return work(move || {
                let (out, a) = (black_box(&mut out).as_mut_ptr(), black_box(a));
                // SAFETY: `a` is not empty, and `out` is twice as long.
                unsafe { $sqr(out, a.as_ptr(), a.len() as _) };
            });
        }
        work(move || {
            let (out, a, b) = (black_box(&mut out).as_mut_ptr(), black_box(a), black_box(b));
            // SAFETY: the longer operand is first, neither is empty, and `out` is as long as both.
            unsafe { $mul(out, a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _) };
        })
    }};
}

impl Input {
    pub fn gmp(&self) -> Work<'_> {
        mpn!(self, gmp::mpn_mul, gmp::mpn_sqr)
    }

    /// FLINT on this many threads, if it was built.
    pub fn flint(&self, threads: i32) -> Option<Work<'_>> {
        #[cfg(feature = "flint")]
        {
            let mut products = self.flint_products();
            // The first call makes the pool, which is not to be timed.
            flint::with_threads(threads, || ());
            Some(Box::new(move |count| flint::with_threads(threads, || products(count))))
        }
        #[cfg(not(feature = "flint"))]
        {
            let _ = threads;
            None
        }
    }

    #[cfg(feature = "flint")]
    fn flint_products(&self) -> Work<'_> {
        mpn!(self, flint::flint_mpn_mul, flint::flint_mpn_sqr)
    }

    pub fn malachite(&self) -> Work<'_> {
        self.allocating(malachite_nz::natural::Natural::from_limbs_asc, |a, b| a * b)
    }

    pub fn dashu(&self) -> Work<'_> {
        self.allocating(dashu_int::UBig::from_words, |a, b| a * b)
    }

    pub fn num_bigint(&self) -> Work<'_> {
        self.allocating(biguint, |a, b| a * b)
    }

    fn allocating<'a, T: 'a>(
        &self,
        convert: fn(&[u64]) -> T,
        mul: impl Fn(&T, &T) -> T + 'a,
    ) -> Work<'a> {
        let (a, b) = (convert(self.operands().0), convert(self.operands().1));
        work(move || drop(black_box(mul(black_box(&a), black_box(&b)))))
    }
}

pub fn biguint(limbs: &[u64]) -> num_bigint::BigUint {
    num_bigint::BigUint::new(
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect(),
    )
}
