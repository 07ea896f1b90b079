//! Prints for each job its name, its best time of three in milliseconds, and a hash of its result.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::Instant;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

fn hash(value: impl std::hash::Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

fn random(bits: usize, seed: usize) -> BigInt {
    BigInt::new(Sign::Plus, (0..bits / 32).map(|index| hash((seed, index)) as u32).collect())
}

fn fraction(bits: usize, seed: usize) -> BigRational {
    BigRational::new(random(bits, 2 * seed), random(bits, 2 * seed + 1))
}

fn sum() -> BigRational {
    (0..200).map(|seed| fraction(256, seed)).sum()
}

/// The last pivot of a matrix of integers.
fn elimination() -> BigRational {
    let row = |i: usize| (0..40).map(|j| random(32, 40 * i + j).into()).collect();
    let mut rows: Vec<Vec<BigRational>> = (0..40).map(row).collect();
    while let [others @ .., pivots] = &mut rows[..]
        && !others.is_empty()
    {
        let pivot = pivots.pop().expect("the matrix is square");
        for row in others {
            let factor = row.pop().expect("the matrix is square") / &pivot;
            row.iter_mut().zip(&*pivots).for_each(|(entry, above)| *entry -= &factor * above);
        }
        rows.pop();
    }
    rows.remove(0).remove(0)
}

/// A coefficient of the reciprocal of a power series.
fn series() -> BigRational {
    let given: Vec<_> = (0..50).map(|seed| fraction(32, seed)).collect();
    let mut found = vec![given[0].recip()];
    while found.len() < given.len() {
        let sum: BigRational = found.iter().rev().zip(&given[1..]).map(|(x, y)| x * y).sum();
        found.push(-sum / &given[0]);
    }
    found.pop().expect("there are terms")
}

fn main() {
    let jobs = [
        ("Sum of 200 fractions", sum as fn() -> _),
        ("Elimination, 40 by 40", elimination),
        ("Power series", series),
    ];
    for (name, job) in jobs {
        let runs = [(); 3].map(|()| {
            let (start, result) = (Instant::now(), job());
            (start.elapsed(), hash([result.numer(), result.denom()]))
        });
        let (time, result) = runs.into_iter().min().expect("there are runs");
        println!("{name}|{}|{result}", time.as_secs_f64() * 1e3);
    }
}
