//! Three loops on the steps of a `Modulus`:
//!
//! ```sh
//! cargo run --release --example primes -- baillie-psw 170141183460469231731687303715884105727
//! cargo run --release --example primes -- lucas-lehmer 9689
//! cargo run --release --example primes -- ecm 340282366920938463463374607431768211457
//! ```

mod baillie_psw;
mod ecm;
mod lucas_lehmer;

use std::error::Error;

use toom_std::{Allocating, Auto, Native};

type Modulus = toom_std::Modulus<u64, Auto<u64>, Native, Vec<u64>>;

fn prepare(modulus: &[u64]) -> Modulus {
    Allocating::new(Auto::new().arithmetic())
        .prepare_modulus(modulus)
        .expect("the modulus is not zero")
}

fn parse(text: &str) -> Result<Vec<u64>, toom_std::Error> {
    toom_std::from_radix(&text.bytes().map(|byte| byte.wrapping_sub(b'0')).collect::<Vec<_>>(), 10)
}

fn format(limbs: &[u64]) -> String {
    toom_std::to_radix(limbs, 10).into_iter().map(|digit| char::from(b'0' + digit)).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["baillie-psw", n] => {
            println!("probably prime: {}", baillie_psw::is_probable_prime(&parse(n)?))
        }
        ["lucas-lehmer", p] => {
            println!("2^{p} - 1 is prime: {}", lucas_lehmer::is_mersenne_prime(p.parse()?))
        }
        ["ecm", n] => {
            let n = parse(n)?;
            let factor = (6..1000)
                .filter(|_| !n.is_empty())
                .find_map(|sigma| ecm::stage_one(&n, sigma, 11_000));
            println!("{}", factor.map_or("no factor was found".into(), |factor| format(&factor)));
        }
        _ => return Err("usage: primes baillie-psw N | lucas-lehmer P | ecm N".into()),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_prime(n: u64) -> bool {
        n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
    }

    #[test]
    fn baillie_psw_tells_primes_from_pseudoprimes() {
        // These pass the strong test to base 2, or the strong Lucas test. The square is that of a Wieferich prime.
        let pseudoprimes =
            [42_799, 49_141, 1093 * 1093, 3_215_031_751, 22_499, 25_199, 40_309, 58_519];
        for n in (0..30_000).chain(pseudoprimes) {
            assert_eq!(baillie_psw::is_probable_prime(&[n]), is_prime(n), "{n}");
        }
        // 10^100 + 267 is the first prime after 10^100.
        let after = |k: u32| parse(&format!("1{k:0100}")).unwrap();
        assert!((0..=267).filter(|&k| baillie_psw::is_probable_prime(&after(k))).eq([267]));
        // Every Fermat number passes the test to base 2.
        assert!(!baillie_psw::is_probable_prime(&[&[1][..], &[0; 15], &[1]].concat()));
    }

    #[test]
    fn lucas_lehmer_finds_the_known_mersenne_primes() {
        let found = (0..1300).filter(|&p| is_prime(p) && lucas_lehmer::is_mersenne_prime(p));
        assert!(found.eq([2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279]));
        assert!(lucas_lehmer::is_mersenne_prime(9689) && !lucas_lehmer::is_mersenne_prime(9697));
    }

    #[test]
    fn ecm_finds_the_small_factors_of_fermat_numbers() {
        for (words, factors) in [(1, &[274_177u64, 67_280_421_310_721][..]), (8, &[2_424_833])] {
            let fermat = [&[1][..], &vec![0; words - 1], &[1]].concat();
            let found = (6..40).find_map(|sigma| ecm::stage_one(&fermat, sigma, 200)).unwrap();
            assert!(found.len() == 1 && factors.contains(&found[0]), "{found:?}");
        }
    }
}
