//! The multiplier that the flags ask for, with its threads and its scratch.

use toom_std::{Arithmetic, Auto, Multiplier, Native, ScopedThreads, ToomCook};

use super::inner::{Boxed, Inner};
use super::scratch::Scratch;
use super::threads::Threads;
use crate::limits::{or_exit, zeroed};

pub type Operations<'a> = Arithmetic<u64, &'a dyn Multiplier<u64>, Native>;

fn operations(by: &dyn Multiplier<u64>) -> Operations<'_> {
    Arithmetic::new(by).with_kernels(Native::detect())
}

/// Computes for any number of threads at once.
pub struct Engine {
    inner: Inner,
    ways: Option<usize>,
    min_split_len: usize,
    /// `inner` on one thread, as most products use it.
    sequential: Boxed,
    pub scratch: Scratch,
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

    /// Lends `work` the multiplier, on the spare threads that products of `limbs` can use.
    fn with_multiplier<T>(&self, limbs: usize, work: impl FnOnce(&dyn Multiplier<u64>) -> T) -> T {
        /// No multiplier takes a thread for fewer limbs of product.
        const LIMBS_PER_THREAD: usize = 1 << 11;
        /// From this many bytes, a sequential multiplier is slow enough to gain from a second thread.
        const SPLIT_GRAIN: usize = 192 << 10;

        let whole = &*self.sequential;
        self.threads.lend(limbs / LIMBS_PER_THREAD, |threads| {
            let (split, min_len) = match self.ways {
                Some(ways) => {
                    (ToomCook::new(ways, whole).expect("the parser checks B"), self.min_split_len)
                }
                // The paper's recipe, where it can gain.
                None if self.inner.is_sequential() && threads > 2 => {
                    (ToomCook::for_threads(threads, whole), 1 << 13)
                }
                None if threads == 1 => return work(whole),
                None => return work(&*self.inner.multiplier(threads)),
            };
            let executor = ScopedThreads::new(threads).with_grain(SPLIT_GRAIN);
            let split = &split.with_kernels(Native::detect()).with_executor(executor);
            work(&SplitFrom { min_len, split, whole })
        })
    }

    /// Lends `work` the library's other operations, likewise.
    pub fn with_operations<T>(&self, limbs: usize, work: impl FnOnce(Operations<'_>) -> T) -> T {
        self.with_multiplier(limbs, |by| work(operations(by)))
    }

    /// The limbs of scratch that [`mul`](Self::mul) takes.
    pub fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.with_multiplier(a_len + b_len, |by| by.scratch_len(a_len, b_len))
    }

    /// `a * b`; the same slice twice is squared.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut out = zeroed(a.len() + b.len());
        self.with_multiplier(out.len(), |by| {
            if std::ptr::eq(a, b) {
                let need = or_exit(by.try_sqr_scratch_len(a.len()));
                self.scratch.lend(need, |scratch| by.sqr(&mut out, a, scratch));
            } else {
                let need = or_exit(by.try_scratch_len(a.len(), b.len()));
                self.scratch.lend(need, |scratch| by.mul(&mut out, a, b, scratch));
            }
        });
        out
    }

    /// `a * factor` and `b * factor`. The factor is transformed once, where that is faster.
    pub fn mul_both(&self, [a, b]: [&[u64]; 2], factor: &[u64]) -> [Vec<u64>; 2] {
        /// Shorter products have no transform, and longer ones would raise the peak of memory.
        const PREPARED: std::ops::Range<usize> = 200..1 << 16;

        let (shorter, longer) = (a.len().min(b.len()), a.len().max(b.len()));
        let is_even = 5 * shorter >= 4 * longer && 2 * factor.len() >= longer;
        if !is_even || ![shorter, factor.len()].iter().all(|len| PREPARED.contains(len)) {
            return [a, b].map(|other| self.mul(other, factor));
        }
        self.with_operations(longer + factor.len(), |ops| {
            let storage_len = ops.prepared_len(factor.len(), longer);
            let need = ops.prepare_scratch_len(factor.len(), longer);
            self.scratch.lend(storage_len, |storage| {
                let prepared = self
                    .scratch
                    .lend(need, |scratch| ops.prepare(storage, factor, longer, scratch));
                [a, b].map(|other| {
                    let mut out = zeroed(other.len() + factor.len());
                    let need = prepared.scratch_len(other.len());
                    self.scratch.lend(need, |scratch| prepared.mul(&mut out, other, scratch));
                    out
                })
            })
        })
    }

    /// The quotient of `a / divisor`, where the divisor has no leading zero and is not the longer.
    pub fn quotient(&self, a: &[u64], divisor: &[u64]) -> Vec<u64> {
        let (mut quotient, mut remainder) =
            (zeroed(a.len() + 1 - divisor.len()), zeroed(divisor.len()));
        self.with_little_memory(a.len(), |ops| {
            let need = ops.div_rem_scratch_len(a.len(), divisor);
            self.scratch.lend(need, |scratch| {
                ops.div_rem(&mut quotient, &mut remainder, a, divisor, scratch)
            });
        });
        quotient
    }

    /// The root of `a`, rounded down. The degree is not zero.
    pub fn root(&self, a: &[u64], degree: u32) -> Vec<u64> {
        let mut root = zeroed(a.len().div_ceil(degree as usize));
        self.with_little_memory(a.len(), |ops| {
            let need = ops.nth_root_scratch_len(a.len(), degree);
            self.scratch.lend(need, |scratch| ops.nth_root(&mut root, a, degree, scratch));
        });
        root
    }

    /// [`with_operations`](Self::with_operations) for a step that is the peak of memory, on an operand of `limbs`.
    fn with_little_memory(&self, limbs: usize, work: impl FnOnce(Operations<'_>)) {
        /// From this length, storing no transform is worth a tenth more time.
        const MIN_LEN: usize = 1 << 20;

        if limbs < MIN_LEN || self.inner != Inner::Auto || self.ways.is_some() {
            return self.with_operations(limbs, work);
        }
        self.threads.lend(usize::MAX, |threads| {
            work(operations(&Auto::new().with_threads(threads).with_scratch_limit(11 * limbs / 2)));
        });
    }
}

/// One multiplier where the shorter operand has `min_len` limbs, and another below.
struct SplitFrom<'a> {
    min_len: usize,
    split: &'a dyn Multiplier<u64>,
    whole: &'a dyn Multiplier<u64>,
}

impl SplitFrom<'_> {
    fn at(&self, len: usize) -> &dyn Multiplier<u64> {
        if len >= self.min_len { self.split } else { self.whole }
    }
}

impl Multiplier<u64> for SplitFrom<'_> {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.at(a_len.min(b_len)).scratch_len(a_len, b_len)
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        self.at(a.len().min(b.len())).mul(out, a, b, scratch);
    }

    fn sqr_scratch_len(&self, len: usize) -> usize {
        self.at(len).sqr_scratch_len(len)
    }

    fn sqr(&self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        self.at(a.len()).sqr(out, a, scratch);
    }

    fn with_team(
        &self,
        len: usize,
        products: usize,
        operation: &mut dyn FnMut(&dyn Multiplier<u64>),
    ) {
        self.at(len / 2)
            .with_team(len, products, &mut |split| operation(&SplitFrom { split, ..*self }));
    }
}
