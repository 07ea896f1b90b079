//! Measures the thresholds for this machine, and prints them beside the defaults.
//!
//! `cargo run --release -p toom-std --example tune [u32] [no-ifma] [no-avx2] [no-adx]`
//!
//! Each threshold is the length that loses least time over a range of lengths, where one step of
//! the next algorithm is timed against none. Pass the result to `with_thresholds`.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use toom_std::{Dispatcher, Extension, Kernels, Limb, Multiplier, Native, Thresholds};

struct Knob {
    name: &'static str,
    field: fn(&mut Thresholds) -> &mut usize,
    /// The lengths to try, in 64-bit words.
    range: (usize, usize),
    /// The longer operand as a multiple of the shorter; 0 for a square.
    ratio: usize,
}

/// In order: each is measured with those before it in place.
const KNOBS: [Knob; 9] = [
    Knob { name: "karatsuba", field: |t| &mut t.karatsuba, range: (6, 260), ratio: 1 },
    Knob { name: "karatsuba_sqr", field: |t| &mut t.karatsuba_sqr, range: (6, 260), ratio: 0 },
    Knob { name: "toom", field: |t| &mut t.toom, range: (100, 8000), ratio: 1 },
    Knob { name: "fft", field: |t| &mut t.fft, range: (24, 4000), ratio: 1 },
    Knob { name: "fft_sqr", field: |t| &mut t.fft_sqr, range: (24, 4000), ratio: 0 },
    Knob { name: "fft_unbalanced", field: |t| &mut t.fft_unbalanced, range: (10, 2000), ratio: 16 },
    Knob { name: "ntt", field: |t| &mut t.ntt, range: (40, 50_000), ratio: 1 },
    Knob { name: "ntt_sqr", field: |t| &mut t.ntt_sqr, range: (40, 50_000), ratio: 0 },
    Knob {
        name: "ntt_unbalanced",
        field: |t| &mut t.ntt_unbalanced,
        range: (16, 30_000),
        ratio: 16,
    },
];

fn main() -> ExitCode {
    let (mut kernels, mut narrow) = (Native::detect(), false);
    for arg in std::env::args().skip(1) {
        match arg.as_str() {
            "u32" => narrow = true,
            "no-ifma" => kernels = kernels.without(Extension::Ifma),
            "no-avx2" => kernels = kernels.without(Extension::Avx2),
            "no-adx" => kernels = kernels.without(Extension::Adx),
            _ => {
                eprintln!("tune: '{arg}' is not one of u32, no-ifma, no-avx2 and no-adx");
                return ExitCode::FAILURE;
            }
        }
    }
    if narrow {
        tune::<u32>(kernels)
    } else {
        tune::<u64>(kernels)
    }
    ExitCode::SUCCESS
}

fn tune<L: Limb>(kernels: Native) {
    println!("// {kernels:?}, u{} limbs", L::BITS);
    println!("let mut thresholds = Thresholds::portable::<u{}>();", L::BITS);
    let mut defaults = Kernels::<L>::thresholds(&kernels);
    let mut tuned = defaults;
    KNOBS.iter().for_each(|knob| *(knob.field)(&mut tuned) = usize::MAX);
    for knob in KNOBS {
        let threshold = crossover::<L>(kernels, tuned, &knob);
        *(knob.field)(&mut tuned) = threshold;
        println!(
            "thresholds.{} = {threshold}; // default {}",
            knob.name,
            (knob.field)(&mut defaults)
        );
    }
}

fn crossover<L: Limb>(kernels: Native, tuned: Thresholds, knob: &Knob) -> usize {
    let [first, last] = [knob.range.0, knob.range.1].map(|words| words * 8 / size_of::<L>());
    // What switching at `len` rather than at `best` would lose, as a sum of log ratios.
    let (mut best, mut loss, mut len) = (first, 0.0, first);
    while len <= last && loss < 3.0 {
        let dispatchers = [usize::MAX, len].map(|threshold| {
            let mut thresholds = tuned;
            *(knob.field)(&mut thresholds) = threshold;
            Dispatcher::<L, _>::with_kernels(kernels).with_thresholds(thresholds)
        });
        let [without, with] = best_times(&dispatchers, len, knob.ratio);
        loss += (without / with).ln();
        len += 1 + len / 20;
        if loss <= 0.0 {
            (best, loss) = (len, 0.0);
        }
    }
    best
}

/// Seconds per product, each the best of several interleaved rounds.
fn best_times<L: Limb>(
    multipliers: &[impl Multiplier<L>; 2],
    len: usize,
    ratio: usize,
) -> [f64; 2] {
    let operand = |len| {
        (1..=len as u64).map(|i| L::from_low_bits(i.wrapping_pow(19) ^ i.wrapping_pow(23) >> 32))
    };
    let (a, b): (Vec<_>, Vec<_>) =
        (operand(len).rev().collect(), operand(len * ratio.max(1)).collect());
    let need =
        multipliers.iter().map(|m| m.scratch_len(a.len(), b.len()).max(m.sqr_scratch_len(len)));
    let (mut out, mut scratch) = (vec![L::ZERO; a.len() + b.len()], vec![L::ZERO; need.sum()]);
    let (batch, mut best) = (1 + 4000 / len, [f64::INFINITY; 2]);
    for _ in 0..7 {
        for (multiplier, best) in multipliers.iter().zip(&mut best) {
            let (start, mut count) = (Instant::now(), 0);
            while start.elapsed() < Duration::from_millis(1) {
                for _ in 0..batch {
                    match ratio {
                        0 => multiplier.sqr(&mut out, black_box(&a), &mut scratch),
                        _ => multiplier.mul(&mut out, black_box(&a), &b, &mut scratch),
                    }
                }
                count += batch;
            }
            *best = best.min(start.elapsed().as_secs_f64() / count as f64);
        }
    }
    best
}
