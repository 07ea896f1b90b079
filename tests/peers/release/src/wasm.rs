//! Under node: beside the last release, num-bigint and JavaScript's BigInt.

use std::hint::black_box;

use num_bigint::BigUint;
use toom_std::conformance::Pattern;

use crate::timing::{race, work};

#[link(wasm_import_module = "bigint")]
unsafe extern "C" {
    safe fn prepare(limbs: usize);
    safe fn multiply(count: u32);
}

pub fn compare() {
    println!("\nsimd128: {}. All allocate; `u32` limbs.", cfg!(target_feature = "simd128"));
    println!("\n| 64-bit words | toom | Over the last release | Over num-bigint | Over BigInt |");
    println!("| ---: | ---: | ---: | ---: | ---: |");
    for words in [8, 32, 64, 256, 1024, 4096, 16_384, 65_536] {
        let [a, b] = [1, 2].map(|seed| Pattern::Random.limbs::<u32>(2 * words, seed));
        let [x, y] = [&a, &b].map(|limbs| BigUint::from_slice(limbs));
        prepare(words);
        let times = race(vec![
            work(|| drop(black_box(toom_std::mul(&a, &b)))),
            work(|| drop(black_box(released::mul(&a, &b)))),
            work(|| drop(black_box(&x * &y))),
            Box::new(|count| multiply(count as u32)),
        ]);
        let [release, num_bigint, bigint] = [1, 2, 3].map(|peer| times[peer] / times[0]);
        println!(
            "| {words} | {:.1} µs | {release:.2} | {num_bigint:.2} | {bigint:.2} |",
            times[0] * 1e6
        );
    }
}
