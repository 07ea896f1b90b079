//! A process of its own, as rayon's global pool starts once.

use toom_std::{Dispatcher, Native, RayonPool};
use toom_tests::support::{assert_product, random};

#[test]
fn the_global_pool_starts_only_when_a_product_needs_it() {
    let on_pool = Dispatcher::with_kernels(Native::detect()).with_executor(RayonPool::current());
    let (a, b) = (random::<u64>(100_000, 1), random(100_000, 2));
    assert_product(&on_pool, &a[..5000], &b[..5000]);
    let host = rayon::ThreadPoolBuilder::new().num_threads(3).build_global();
    host.expect("the host can still configure its pool");
    assert_product(&on_pool, &a, &b);
}
