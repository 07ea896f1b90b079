//! num-bigint and rayon.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use toom_std::{Dispatcher, Executor, Native, RayonPool, ToomCook};

use crate::support::{Hooked, assert_product, panic_message, random};

macro_rules! bridge_tests {
    ($module:ident, $version:ident) => {
        mod $module {
            use num_integer::Integer;
            use toom_std::{Error, bigint};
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

            #[test]
            fn quotients_and_strings_match_the_librarys_own() {
                let signed: Vec<_> =
                    numbers().into_iter().map(BigInt::from).flat_map(|a| [-&a, a]).collect();
                for a in &signed {
                    for b in &signed[2..] {
                        assert_eq!(bigint::div_rem(a, b), (a / b, a % b));
                    }
                    assert_eq!(bigint::to_string(a.magnitude()), a.magnitude().to_string());
                    for radix in [2, 10, 36] {
                        let text = bigint::to_str_radix(a, radix);
                        assert_eq!(text, a.to_str_radix(radix));
                        assert_eq!(
                            bigint::from_str_radix(&text.to_uppercase(), radix).as_ref(),
                            Ok(a)
                        );
                    }
                }
                assert_eq!(bigint::try_div_rem(&signed[2], &signed[0]), Err(Error::DivisionByZero));
                assert_eq!(
                    bigint::try_to_str_radix(&signed[2], 37),
                    Err(Error::TextRadix { radix: 37 })
                );
            }

            #[test]
            fn gcds_and_inverses_match_the_librarys_own() {
                let small = [0, 1, 2, 3, 4, 6, 7, 15].map(BigUint::from as fn(u8) -> _);
                let unsigned = [&small[..], &numbers()[1..5]].concat();
                let signed: Vec<_> =
                    unsigned.into_iter().map(BigInt::from).flat_map(|a| [-&a, a]).collect();
                for (a, b) in signed.iter().flat_map(|a| signed.iter().map(move |b| (a, b))) {
                    let own = a.extended_gcd(b);
                    assert_eq!(bigint::gcd(a, b), own.gcd);
                    assert_eq!(bigint::gcd(a.magnitude(), b.magnitude()), *own.gcd.magnitude());
                    assert_eq!(bigint::extended_gcd(a, b), (own.gcd, own.x, own.y), "{a} and {b}");
                    if b.bits() == 0 {
                        assert_eq!(bigint::try_div_exact(a, b), Err(Error::DivisionByZero));
                        assert_eq!(bigint::try_modinv(a, b), Err(Error::ZeroModulus));
                        continue;
                    }
                    assert_eq!(bigint::div_exact(&(a * b), b), *a);
                    // Modulo ±1, num-bigint may give the modulus for 0.
                    let inverse = a.modinv(b).map(|inverse| inverse % b);
                    assert_eq!(bigint::modinv(a, b), inverse, "{a} and {b}");
                    let power =
                        inverse.map(|inverse| inverse.modpow(&3.into(), b)).ok_or(Error::NoInverse);
                    assert_eq!(bigint::try_modpow(a, &(-3).into(), b), power);
                }
                for a in &signed {
                    assert_eq!(bigint::nth_root(a, 3), a.nth_root(3));
                    assert_eq!(bigint::nth_root_exact(&a.pow(5), 5), (a.clone(), true));
                    assert_eq!(bigint::try_nth_root(a, 0), Err(Error::ZeroDegree));
                    let root = (*a >= BigInt::ZERO).then(|| a.sqrt()).ok_or(Error::NegativeRoot);
                    assert_eq!(bigint::try_sqrt(a), root);
                    assert_eq!(
                        bigint::try_sqrt_rem(a),
                        root.map(|root| (root.clone(), a - &root * &root))
                    );
                    assert_eq!(a.magnitude() % 1009u64, bigint::rem_limb(a, 1009).into());
                }
                assert_eq!(bigint::try_jacobi(&signed[3], &signed[5]), Err(Error::EvenModulus));
                // Euler's criterion, and Kronecker's rule for a negative n.
                for (a, prime) in
                    signed.iter().flat_map(|a| [3, 13, 8191].map(|prime| (a, BigInt::from(prime))))
                {
                    let symbol = bigint::jacobi(a, &prime);
                    assert_eq!(
                        BigInt::from(symbol).mod_floor(&prime),
                        a.modpow(&(&prime / 2), &prime)
                    );
                    assert_eq!(
                        bigint::jacobi(a, &-prime),
                        if *a < BigInt::ZERO { -symbol } else { symbol }
                    );
                }
            }

            #[test]
            fn powers_match_the_librarys_own() {
                let small = [0, 1, 2, 3, 6].map(BigUint::from as fn(u8) -> _);
                let unsigned = [&small[..], &numbers()[1..4]].concat();
                let signed: Vec<_> =
                    unsigned.iter().cloned().map(BigInt::from).flat_map(|a| [-&a, a]).collect();
                for (base, exponent) in
                    signed.iter().flat_map(|a| unsigned.iter().map(move |e| (a, e)))
                {
                    for modulus in &signed[2..] {
                        let (a, m) = (base.magnitude(), modulus.magnitude());
                        assert_eq!(bigint::modpow(a, exponent, m), a.modpow(exponent, m));
                        let exponent = exponent.clone().into();
                        assert_eq!(
                            bigint::modpow(base, &exponent, modulus),
                            base.modpow(&exponent, modulus)
                        );
                    }
                }
                let refusal = |exponent: i8, modulus: i8| {
                    crate::support::panic_message(|| {
                        drop(bigint::modpow(&2.into(), &BigInt::from(exponent), &modulus.into()))
                    })
                };
                assert_eq!(
                    [refusal(-1, 6), refusal(1, 0)],
                    [
                        "there is no inverse, as the number shares a factor with the modulus",
                        "the modulus is zero"
                    ]
                );
            }

            #[test]
            fn text_is_refused_where_the_library_refuses_it() {
                let texts =
                    ["", "-", "+", "+-1", "-+1", "--1", "_1", "1_", "-0", "+0_7", " 1", "1é"]
                        .map(String::from);
                for text in texts
                    .into_iter()
                    .chain((0..128u8).map(|byte| format!("1_{}", char::from(byte))))
                {
                    for radix in [10, 36] {
                        assert_eq!(
                            bigint::from_str_radix(&text, radix).ok(),
                            BigInt::parse_bytes(text.as_bytes(), radix),
                            "{text:?}"
                        );
                        assert_eq!(
                            bigint::from_str_radix(&text, radix).ok(),
                            BigUint::parse_bytes(text.as_bytes(), radix),
                            "{text:?}"
                        );
                    }
                }
                assert_eq!(
                    bigint::from_str_radix::<BigInt>("-1_é", 10),
                    Err(Error::Text { position: 3, found: Some('é') })
                );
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
