//! Calls to FLINT.

use std::ffi::{c_long, c_void};
use std::sync::Once;

unsafe extern "C" {
    pub fn flint_mpn_mul(
        out: *mut u64,
        a: *const u64,
        a_len: c_long,
        b: *const u64,
        b_len: c_long,
    ) -> u64;
    pub fn flint_mpn_sqr(out: *mut u64, a: *const u64, len: c_long) -> u64;
    /// Part of `fft_small`: without that, FLINT is not the peer that we mean, and linking fails.
    fn get_default_mpn_ctx() -> *mut c_void;
}

pub fn with_threads(threads: i32, work: impl FnOnce()) {
    static POOL: Once = Once::new();
    // SAFETY: these calls take no pointers, and only the benchmark's one thread uses FLINT.
    // The pool is made once; each batch then limits how much of it is used.
    unsafe {
        POOL.call_once(|| {
            assert!(!get_default_mpn_ctx().is_null());
            flint3_sys::flint_set_num_threads(2);
        });
        flint3_sys::flint_reset_num_workers(threads - 1);
    }
    work();
}

/// Computes a constant and its decimals from nothing, on one thread. FLINT keeps constants for each
/// thread, so this takes a new one.
pub fn constant(name: &str, digits: usize) {
    use flint3_sys::*;

    let bits = (digits as f64 * std::f64::consts::LOG2_10) as c_long + 128;
    // SAFETY: the ball is initialised before its use, and it and the string are freed once.
    let compute = || unsafe {
        let mut ball: arb_struct = std::mem::zeroed();
        arb_init(&mut ball);
        match name {
            "sqrt2" => arb_sqrt_ui(&mut ball, 2, bits),
            "e" => arb_const_e(&mut ball, bits),
            "pi" => arb_const_pi(&mut ball, bits),
            "ln2" => arb_const_log2(&mut ball, bits),
            "gamma" => arb_const_euler(&mut ball, bits),
            _ => panic!("no constant is called {name}"),
        }
        flint_free(arb_get_str(&ball, digits as c_long, 0).cast());
        arb_clear(&mut ball);
    };
    std::thread::scope(|scope| drop(scope.spawn(compute)));
}
