//! Life inside someone else's process.

use std::thread;

use toom_std::{Auto, Dispatcher, Executor, Fft, Multiplier, Native, Ntt, ScopedThreads};

use crate::float_modes::{MODES, in_mode};
use crate::support::{assert_product, native_back_ends, random};

#[test]
fn products_are_right_in_every_floating_point_mode() {
    let (a, b) = (random::<u64>(5000, 1), random(4000, 2));
    for &mode in MODES {
        let check = |multiplier: &dyn Multiplier<u64>| {
            for (a, b) in [(&a[..400], &b[..400]), (&a, &b), (&a, &a), (&a, &b[..300])] {
                in_mode(mode, || assert_product(multiplier, a, b));
            }
        };
        check(&Auto::new());
        check(&Dispatcher::new());
        for kernels in native_back_ends() {
            check(&Dispatcher::with_kernels(kernels));
            check(&Fft::with_kernels(kernels));
            check(&Ntt::with_kernels(kernels));
        }
    }
}

/// Bit 17 of MXCSR is AMD's, and setting it elsewhere would fault.
#[test]
#[cfg(target_arch = "x86_64")]
fn the_misaligned_mask_is_kept() {
    #[allow(unused_unsafe, reason = "the intrinsic is unsafe in older Rust")]
    // SAFETY: every x86_64 CPU has this leaf.
    let has_mask = unsafe { std::arch::x86_64::__cpuid(0x8000_0001) }.ecx >> 7 & 1 == 1;
    let (a, b) = (random::<u64>(700, 1), random(600, 2));
    for mode in MODES.iter().map(|mode| mode | u64::from(has_mask) << 17) {
        in_mode(mode, || assert_product(&Fft::new(), &a, &b));
        for kernels in native_back_ends() {
            in_mode(mode, || assert_product(&Fft::with_kernels(kernels), &a, &b));
            in_mode(mode, || assert_product(&Ntt::with_kernels(kernels), &a, &b));
        }
    }
}

/// Does all the work on a thread that is in another mode than the caller.
struct Abroad(u64);

impl Executor for Abroad {
    fn threads(&self) -> usize {
        2
    }

    fn run(&self, _: usize, worker: &(dyn Fn() + Sync)) {
        thread::scope(|scope| drop(scope.spawn(|| in_mode(self.0, worker))));
    }

    fn grain(&self) -> usize {
        1 << 10
    }
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn workers_may_be_in_any_mode() {
    let (a, b) = (random::<u64>(20_000, 1), random(9000, 2));
    for (kernels, &mode) in
        Native::detect().subsets().flat_map(|k| MODES.iter().map(move |mode| (k, mode)))
    {
        assert_product(&Ntt::with_kernels(kernels).with_executor(Abroad(mode)), &a, &b);
        let dispatcher = Dispatcher::with_kernels(kernels);
        for b in [&b[..300], &b] {
            assert_product(&dispatcher.with_executor(Abroad(mode)), &a, b);
        }
        // New threads inherit the mode.
        let eager = dispatcher.with_executor(ScopedThreads::new(2).with_grain(1 << 10));
        in_mode(mode, || assert_product(&eager, &a, &b));
    }
}
