//! Speed as a multiple of the last release's, for each family of kernels.
//!
//! Arguments: `squares`, `each` to print every length, the names of families, and the longest length.

#[path = "../../src/timing.rs"]
mod timing;

use std::hint::black_box;

use timing::{Work, race, work};
use toom_std::conformance::Pattern;

const RANGES: [(usize, usize); 8] = [
    (1, 15),
    (16, 47),
    (48, 127),
    (128, 255),
    (256, 511),
    (512, 4096),
    (4097, 16_384),
    (16_385, 1 << 20),
];

const FAMILIES: [&str; 4] = ["ifma", "avx2", "adx", "portable"];

/// One product by a family of `$toom`, with its buffers made beforehand.
macro_rules! product {
    ($toom:ident, $family:expr, $a:expr, $b:expr) => {{
        use $toom::{Auto, Dispatcher, Extension, Multiplier, Native};

        fn with<'a>(by: impl Multiplier<u64> + 'a, a: &'a [u64], b: &'a [u64]) -> Work<'a> {
            let mut out = vec![0; a.len() + b.len()];
            if std::ptr::eq(a, b) {
                let mut scratch = vec![0; by.sqr_scratch_len(a.len())];
                return work(move || by.sqr(black_box(&mut out), black_box(a), &mut scratch));
            }
            let mut scratch = vec![0; by.scratch_len(a.len(), b.len())];
            work(move || by.mul(black_box(&mut out), black_box(a), black_box(b), &mut scratch))
        }
        let avx2 = Native::detect().without(Extension::Ifma);
        match $family {
            "ifma" => with(Auto::new(), $a, $b),
            "avx2" => with(Dispatcher::with_kernels(avx2), $a, $b),
            "adx" => with(Dispatcher::with_kernels(avx2.without(Extension::Avx2)), $a, $b),
            _ => with(Dispatcher::new(), $a, $b),
        }
    }};
}

#[cfg(target_family = "wasm")]
mod wasm;

fn main() {
    #[cfg(target_family = "wasm")]
    if std::env::args().len() == 1 {
        return wasm::compare();
    }
    let args: Vec<String> = std::env::args().skip(1).collect();
    let has = |word: &str| args.iter().any(|arg| arg == word);
    let longest = args.iter().find_map(|arg| arg.parse().ok()).unwrap_or(usize::MAX);
    println!("Kernels: {:?}", toom_std::Native::detect());
    println!("\n| Family | Limbs | Geometric mean | Worst |\n| --- | ---: | ---: | ---: |");
    for family in
        FAMILIES.into_iter().filter(|&family| has(family) || !FAMILIES.into_iter().any(has))
    {
        for (first, last) in RANGES.into_iter().filter(|&(first, _)| first <= longest) {
            let speeds = spread(first, last).into_iter().map(|len| {
                let [a, b] = [1, 2].map(|seed| Pattern::Random.limbs::<u64>(len, seed));
                let b = if has("squares") { &a } else { &b };
                let times = race(vec![
                    product!(released, family, &a, b),
                    product!(toom_std, family, &a, b),
                ]);
                if has("each") {
                    println!("{len}: {:.0} ns, {:.2}", times[1] * 1e9, times[0] / times[1]);
                }
                (times[0] / times[1], len)
            });
            let speeds: Vec<_> = speeds.collect();
            let mean =
                speeds.iter().map(|(speed, _)| speed.ln()).sum::<f64>() / speeds.len() as f64;
            let (worst, at) =
                speeds.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("a range has lengths");
            println!("| {family} | {first} to {last} | {:.2} | {worst:.2} at {at} |", mean.exp());
        }
    }
}

/// Lengths from `first` to `last` at equal ratios.
fn spread(first: usize, last: usize) -> Vec<usize> {
    let steps = if last > 20_000 { 8 } else { 15 };
    let length =
        |step| first as f64 * (last as f64 / first as f64).powf(f64::from(step) / f64::from(steps));
    let mut lens: Vec<usize> = (0..=steps).map(|step| length(step).round() as usize).collect();
    lens.dedup();
    lens
}
