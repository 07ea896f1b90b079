//! What num-bigint and dashu gain, with the copies to and from their types included.

use std::hint::black_box;

use dashu_int::UBig;
use dashu_int::ops::{DivRem, Gcd, SquareRoot};
use num_integer::Integer;
use toom_peers::contenders::biguint;
use toom_peers::timing::{Work, race, work};
use toom_std::bigint;
use toom_std::conformance::Pattern;

use super::limbs_in;
use crate::report::{count, header, row};

fn job<'a, T>(mut once: impl FnMut() -> T + 'a) -> Work<'a> {
    work(move || drop(black_box(once())))
}

fn print(library: &str, digits: usize, pairs: [[Work<'_>; 2]; 6]) {
    // The libraries' own gcds are quadratic, and would take minutes on the longest operands.
    let timed = pairs.into_iter().take(if digits > 10_000 { 5 } else { 6 });
    let gains =
        timed.map(|pair| race(pair.into())).map(|times| format!("{:.1}", times[0] / times[1]));
    row([library.into(), count(digits)].into_iter().chain(gains));
}

pub fn gains(max_limbs: usize) {
    let columns = [
        "Library",
        "Digits",
        "Product",
        "2n by n",
        "To decimal",
        "From decimal",
        "Square root",
        "gcd",
    ];
    header("Through toom, as a multiple of the library's own speed", &columns);
    for digits in
        [1000, 10_000, 1_000_000].into_iter().filter(|&digits| limbs_in(digits) <= max_limbs)
    {
        let limbs = [(1, 1), (1, 2), (2, 3)]
            .map(|(size, seed)| Pattern::Random.limbs(size * limbs_in(digits), seed));
        let [a, b, twice] = &limbs.each_ref().map(|limbs| biguint(limbs));
        let text = &bigint::to_string(a);
        print(
            "num-bigint",
            digits,
            [
                [job(|| a * b), job(|| bigint::mul(a, b))],
                [job(|| twice.div_rem(b)), job(|| bigint::div_rem(twice, b))],
                [job(|| a.to_string()), job(|| bigint::to_string(a))],
                [
                    job(|| text.parse::<num_bigint::BigUint>()),
                    job(|| bigint::from_str_radix::<num_bigint::BigUint>(text, 10)),
                ],
                [job(|| a.sqrt()), job(|| bigint::sqrt(a))],
                [job(|| Integer::gcd(a, b)), job(|| bigint::gcd(a, b))],
            ],
        );

        let [a, b, twice] = &limbs.each_ref().map(|limbs| UBig::from_words(limbs));
        let divide = || {
            <[_; 2]>::from(toom_std::div_rem(twice.as_words(), b.as_words()))
                .map(|limbs| UBig::from_words(&limbs))
        };
        let format = || {
            String::from_utf8(
                toom_std::to_radix(a.as_words(), 10)
                    .into_iter()
                    .map(|digit| b'0' + digit)
                    .collect(),
            )
        };
        let parse = || {
            let digits: Vec<u8> = text.bytes().map(|byte| byte.wrapping_sub(b'0')).collect();
            toom_std::from_radix(&digits, 10).map(|limbs| UBig::from_words(&limbs))
        };
        print(
            "dashu",
            digits,
            [
                [
                    job(|| a * b),
                    job(|| UBig::from_words(&toom_std::mul(a.as_words(), b.as_words()))),
                ],
                [job(|| DivRem::div_rem(twice, b)), job(divide)],
                [job(|| a.to_string()), job(format)],
                [job(|| text.parse::<UBig>()), job(parse)],
                [job(|| a.sqrt()), job(|| UBig::from_words(&toom_std::sqrt(a.as_words())))],
                [
                    job(|| Gcd::gcd(a, b)),
                    job(|| UBig::from_words(&toom_std::gcd(a.as_words(), b.as_words()))),
                ],
            ],
        );
    }
}
