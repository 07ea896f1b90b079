//! Our results beside those of other libraries.

use dashu_int::UBig;
use malachite_nz::natural::Natural;
use rug::Integer;
use rug::integer::Order;
use toom_peers::command::{output, toom};
use toom_peers::contenders::biguint;
use toom_peers::mpfr;
use toom_std::conformance::Pattern;
use toom_std::{Allocating, Arithmetic, Auto, Dispatcher, Native, mul, mul_with};

fn integer(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

#[test]
fn gcds_match_gmp() {
    let lens = std::iter::successors(Some(1usize), |len| Some(len + 1 + len / 3))
        .take_while(|&len| len < 12_000);
    for (seed, long) in (0..).zip(lens) {
        for (short, &pattern) in [long, long / 2 + 1, long / 40 + 1]
            .into_iter()
            .zip(Pattern::ALL.iter().cycle().skip(seed as usize))
        {
            let (mut a, mut b) =
                (Pattern::Random.limbs::<u64>(long, seed), pattern.limbs(short, !seed));
            if seed % 2 == 0 {
                (a, b) = (b, a);
            }
            let (found, (gcd, x, y)) =
                (toom_std::gcd_ext(&a, &b), integer(&a).extended_gcd(integer(&b), Integer::new()));
            let sign = if found.is_x_negative { -1 } else { 1 };
            assert!(integer(&toom_std::gcd(&a, &b)) == gcd, "{long} and {short}");
            assert!(
                [integer(&found.gcd), integer(&found.x) * sign, integer(&found.y) * -sign]
                    == [gcd, x, y],
                "{long} and {short}"
            );
            b[0] |= 1;
            assert_eq!(i32::from(toom_std::jacobi(&a, &b)), integer(&a).jacobi(&integer(&b)));
            assert!(
                toom_std::inv_mod(&a, &b).map(|it| integer(&it))
                    == integer(&a).invert(&integer(&b)).ok(),
                "{long} and {short}"
            );
        }
    }
}

#[test]
fn products_match_gmp() {
    let lens = std::iter::successors(Some(1usize), |len| Some(len + 1 + len / 4))
        .take_while(|&len| len < 400_000);
    for (seed, long) in (0..).zip(lens) {
        for (short, &pattern) in [long, long / 2 + 1, long / 40]
            .into_iter()
            .zip(Pattern::ALL.iter().cycle().skip(seed as usize))
        {
            let (a, b) = (Pattern::Random.limbs(long, seed), pattern.limbs(short, !seed));
            let expected = integer(&a) * integer(&b);
            assert!(
                integer(&mul_with(&Auto::new().with_threads(3), &a, &b)) == expected,
                "{long} by {short}"
            );
            for kernels in Native::detect().subsets() {
                let product = mul_with(&Dispatcher::with_kernels(kernels), &a, &b);
                assert!(integer(&product) == expected, "{long} by {short} on {kernels:?}");
            }
        }
    }
}

/// Every length of bits up to where digits take over, then those around each multiple of a digit or a limb.
#[test]
fn powers_match_gmp() {
    let is_edge = |bits: &usize| *bits < 600 || (bits + 3) % 52 < 4 || (bits + 1) % 64 < 3;
    let lengths = (1..7000).filter(is_edge).chain([7168, 10_240, 16_001, 65_536, 300_000]);
    for ((seed, bits), pattern) in (0..).zip(lengths).zip(Pattern::ALL.iter().cycle()) {
        let mut modulus = integer(&pattern.limbs(bits.div_ceil(64), seed)).keep_bits(bits as u32);
        modulus.set_bit(0, seed % 7 > 0).set_bit(bits as u32 - 1, true);
        let base = Pattern::Random.limbs([bits / 64 + 1, 1, bits / 20][seed as usize % 3], seed);
        let exponent = Pattern::Random.limbs(1 + usize::from(bits < 2000), !seed);
        let job = [&base[..], &exponent, &modulus.to_digits(Order::Lsf)];
        let expected = integer(&base).pow_mod(&integer(&exponent), &modulus).unwrap();
        for kernels in Native::detect().subsets() {
            let by = Allocating::new(
                Arithmetic::new(Dispatcher::with_kernels(kernels)).with_kernels(kernels),
            );
            assert!(
                integer(&by.pow_mod(job[0], job[1], job[2]).unwrap()) == expected,
                "{bits} bits on {kernels:?}"
            );
        }
        if bits < 4200 && seed % 4 == 0 {
            assert!(
                toom_std::pow_mod_many(&[job; 8]).iter().all(|power| integer(power) == expected),
                "{bits} bits"
            );
        }
    }
}

#[test]
fn products_match_the_rust_libraries() {
    for len in [0, 1, 9, 300, 5000] {
        let (a, b) = (Pattern::Runs.limbs(len, 1), Pattern::Random.limbs(len + 3, 2));
        assert_eq!(biguint(&mul(&a, &b)), biguint(&a) * biguint(&b));

        let (x, y) = (UBig::from_words(&a), UBig::from_words(&b));
        assert_eq!(UBig::from_words(&mul(x.as_words(), y.as_words())), &x * &y);

        let (x, y) = (Natural::from_limbs_asc(&a), Natural::from_limbs_asc(&b));
        assert_eq!(Natural::from_owned_limbs_asc(mul(x.as_limbs_asc(), y.as_limbs_asc())), &x * &y);
    }
}

#[test]
fn partial_products_division_and_digits_match_gmp() {
    let lens = std::iter::successors(Some(1usize), |len| Some(len + 1 + len / 3))
        .take_while(|&len| len < 150_000);
    for ((seed, len), &pattern) in (0..).zip(lens).zip(Pattern::ALL.iter().cycle()) {
        let (a, b) = (
            pattern.limbs(len, seed),
            Pattern::Random.limbs(len * (1 + seed as usize % 4) / 5 + 1, !seed),
        );
        let (x, y, bits) = (integer(&a), integer(&b), 64 * len as u32);
        let product = x.clone() * &y;
        assert!(
            integer(&toom_std::mul_low(&a, &b, len)) == product.clone().keep_bits(bits),
            "low of {len}"
        );
        assert!(
            integer(&toom_std::mul_high(&a, &b, b.len())) == product.clone() >> bits,
            "high of {len}"
        );
        let wrap = toom_std::wrapped_len::<u64>(len);
        let modulus = (Integer::from(1) << (64 * wrap as u32)) - 1;
        assert!(
            integer(&toom_std::mul_wrapped(&a, &b, wrap)) == product % modulus,
            "wrapped at {wrap}"
        );

        let (quotient, remainder) = toom_std::div_rem(&a, &b);
        assert!(
            (integer(&quotient), integer(&remainder)) == x.clone().div_rem(y),
            "{len} by {}",
            b.len()
        );
        for radix in [10, 2 + seed as u32 % 35] {
            let digits = toom_std::to_radix(&a, radix);
            let text: String =
                digits.iter().filter_map(|&digit| char::from_digit(digit.into(), radix)).collect();
            assert!(text == x.to_string_radix(radix as i32), "{len} limbs in radix {radix}");
            assert!(integer(&toom_std::from_radix(&digits, radix).unwrap()) == x);
        }
    }
}

fn assert_constants_match(digits: usize) {
    for name in mpfr::NAMES {
        let ours = output(&mut toom(&format!("const {name} --digits {digits}")));
        assert!(ours == mpfr::constant(name, digits), "{name} to {digits} digits");
    }
}

/// Six nines follow decimal 761 of π, and again decimal 193,033.
#[test]
fn constants_match_mpfr() {
    (0..70)
        .chain(758..770)
        .chain([1000, 9999, 65_536, 193_033, 193_036])
        .for_each(assert_constants_match);
}

#[test]
fn decimal_products_match_gmp() {
    let folder = tempfile::tempdir().unwrap();
    for (seed, len) in (0..).zip([1, 31, 32, 33, 700, 4321, 52_000, 200_000]) {
        let [a, b] =
            [Pattern::Random, Pattern::Runs].map(|pattern| integer(&pattern.limbs(len, seed)));
        std::fs::write(folder.path().join("a"), format!("-{a}")).unwrap();
        std::fs::write(folder.path().join("b"), b.to_string()).unwrap();
        assert!(
            output(toom("mul a b").current_dir(&folder)) == format!("{}\n", -a * b),
            "{len} limbs"
        );
    }
}
