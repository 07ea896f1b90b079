//! Speed as a multiple of the last release's, for each family of kernels.
//!
//! Arguments: the names of operations and of families, `each` to print every length, and the longest length
//! or ranges of lengths, such as `20000..120000`. With `shapes`, see that module.

#[path = "../../src/operations.rs"]
mod operations;
mod shapes;
#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "../../src/timing.rs"]
mod timing;

use operations::{NAMES, new};
use timing::race;
use toom_std::conformance::Pattern;

operations::operations!(old, released);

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
    if has("shapes") {
        return shapes::compare(&args);
    }
    let range = |(first, last): (&str, &str)| first.parse().ok().zip(last.parse().ok());
    let mut ranges: Vec<_> = args.iter().filter_map(|arg| range(arg.split_once("..")?)).collect();
    if ranges.is_empty() {
        ranges.extend(RANGES.into_iter().filter(|&(first, _)| first <= longest));
    }
    let columns: String =
        ranges.iter().map(|(first, last)| format!(" {first} to {last} |")).collect();
    println!("\nGeometric means, and the worst length.\n\n| Operation | Family |{columns}");
    println!("| --- | --- |{}", " ---: |".repeat(ranges.len()));
    let chosen = |all: &[&'static str]| -> Vec<&str> {
        all.iter().copied().filter(|one| has(one) || !all.iter().any(|one| has(one))).collect()
    };
    for name in chosen(&NAMES) {
        // The allocating functions choose their own kernels.
        for family in chosen(&FAMILIES).into_iter().take(if name == "allocating" { 1 } else { 4 }) {
            let cell = |&(first, last): &(usize, usize)| {
                let speed = |len| {
                    let twice = Pattern::Random.limbs(2 * len, 1);
                    let times = race(vec![
                        old::timed(name, family, &twice),
                        new::timed(name, family, &twice),
                    ]);
                    if has("each") {
                        println!("{len}: {:.0} ns, {:.2}", times[1] * 1e9, times[0] / times[1]);
                    }
                    (times[0] / times[1], len)
                };
                summary(spread(first, last.min(longest)).into_iter().map(speed).collect())
            };
            println!("| {name} | {family} |{}", ranges.iter().map(cell).collect::<String>());
        }
    }
}

fn summary(speeds: Vec<(f64, usize)>) -> String {
    let mean = speeds.iter().map(|(speed, _)| speed.ln()).sum::<f64>() / speeds.len() as f64;
    let (worst, at) =
        speeds.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("a range has lengths");
    format!(" {:.2} ({worst:.2} at {at}) |", mean.exp())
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
