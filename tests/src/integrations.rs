//! num-bigint, rayon and GMP.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use toom_std::{Dispatcher, Executor, Native, RayonPool, ToomCook};

use crate::support::{Hooked, assert_product, panic_message, random};

macro_rules! bridge_tests {
    ($module:ident, $version:ident) => {
        mod $module {
            use toom_std::bigint;
            use $version::{BigInt, BigUint};

            fn numbers() -> [BigUint; 7] {
                let random = |len| crate::support::random(len, len as u64);
                [0, 1, 2, 3, 40, 1001, 3000].map(|len| BigUint::new(random(len)))
            }

            #[test]
            fn products_match_the_librarys_own() {
                let numbers = numbers();
                for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
                    assert_eq!(bigint::mul(a, b), a * b);
                    let (a, b) = (BigInt::from(a.clone()), BigInt::from(b.clone()));
                    for (a, b) in [(&a, &-&b), (&-&a, &b), (&-&a, &-&b), (&a, &b)] {
                        assert_eq!(bigint::mul(a, b), a * b);
                        assert_eq!(bigint::mul(a, a), a * a);
                    }
                }
            }
        }
    };
}

bridge_tests!(version_05, num_bigint);
bridge_tests!(version_04, num_bigint_04);

#[test]
fn rayon_jobs_run_on_the_given_pool() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
    let (a, b, on_pool) = (random::<u64>(30_000, 1), random(30_000, 2), AtomicUsize::new(0));
    let inner =
        Hooked(|_, _| _ = on_pool.fetch_add(pool.current_thread_index().is_some().into(), Relaxed));
    assert_product(&ToomCook::new(32, inner).unwrap().with_executor(RayonPool::new(&pool)), &a, &b);
    assert_eq!(on_pool.load(Relaxed), 63);

    let (a, b) = (random::<u64>(120_000, 1), random(100_000, 2));
    pool.install(|| {
        assert_eq!(RayonPool::current().threads(), 5);
        assert_product(
            &Dispatcher::with_kernels(Native::detect()).with_executor(RayonPool::current()),
            &a,
            &b,
        );
    });
}

#[test]
fn a_panic_on_the_pool_reaches_the_caller() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let toom = ToomCook::new(4, Hooked(|_, _| panic!("broken")))
        .unwrap()
        .with_executor(RayonPool::new(&pool));
    assert_eq!(
        panic_message(|| assert_product(&toom, &random(30_000, 1), &random(30_000, 2))),
        "broken"
    );
}

#[test]
#[cfg(feature = "gmp")]
fn gmp_conforms_alone_and_inside_toom_cook() {
    use toom_std::{Gmp, Limb, ScopedThreads, conformance};

    fn check<L: Limb>() {
        conformance::check_multiplier::<L>(&Gmp::new()).unwrap();
        let toom = ToomCook::for_threads(8, Gmp::<L>::new()).with_executor(ScopedThreads::new(8));
        assert_product(&toom, &random(100_000, 1), &random(90_000, 2));
    }
    crate::support::for_every_limb!(check);
}
