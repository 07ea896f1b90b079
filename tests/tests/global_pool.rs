//! A process of its own, as rayon's global pool starts once.

use toom_std::{Dispatcher, Multiplier, Native, Ntt, RayonPool, ScopedThreads, ToomCook};
use toom_tests::support::{assert_product, random};

#[test]
fn the_global_pool_starts_only_when_a_product_needs_it() {
    let on_pool = Dispatcher::with_kernels(Native::detect()).with_executor(RayonPool::current());
    let (a, b) = (random::<u64>(100_000, 1), random(100_000, 2));
    assert_product(&on_pool, &a[..5000], &b[..5000]);
    let host = rayon::ThreadPoolBuilder::new().num_threads(3).build_global();
    host.expect("the host can still configure its pool");

    // A first use inside another pool does not take that one's size for the global pool's.
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    alone.install(|| assert_product(&on_pool, &a, &b));
    assert_product(&on_pool, &a, &b);
    let toom = ToomCook::new(4, Ntt::new()).unwrap();
    let on = |threads| toom.with_executor(ScopedThreads::new(threads).with_grain(1));
    let need = |by: &dyn Multiplier<u64>| by.scratch_len(a.len(), b.len());
    assert_eq!(need(&toom.with_executor(RayonPool::current())), need(&on(3)));
    assert_ne!(need(&on(1)), need(&on(3)));
}
