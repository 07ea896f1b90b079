//! Measures the thresholds for this machine, and prints them beside the defaults.
//!
//! `cargo run --release -p toom-std --example tune [u32] [no-ifma] [no-avx2] [no-adx]`
//!
//! Each threshold is the length that loses least time over a range of lengths, where one step of
//! the next algorithm is timed against none. Pass the result to `with_thresholds`.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use toom_std::{Arithmetic, Dispatcher, Extension, Kernels, Limb, Multiplier, Native, Thresholds};

#[derive(Clone, Copy)]
enum Job {
    /// With the longer operand this many times the shorter.
    Product(usize),
    Square,
    LowHalf,
    Division,
    /// By the shortest divisor that recursion takes.
    HalvedDivision,
    ToDecimal,
    Power,
    /// On this many quarters of the threshold.
    Gcd(usize),
}

/// Enough that set-up does not count.
const EXPONENT_LEN: usize = 2;

struct Knob {
    name: &'static str,
    field: fn(&mut Thresholds) -> &mut usize,
    /// The lengths to try, in 64-bit words.
    range: (usize, usize),
    job: Job,
}

macro_rules! knobs {
    ($($field:ident: $range:expr, $job:expr;)*) => {
        &[$(Knob { name: stringify!($field), field: |t| &mut t.$field, range: $range, job: $job }),*]
    };
}

/// In order: each is measured with those before it in place.
const KNOBS: &[Knob] = knobs! {
    karatsuba: (6, 260), Job::Product(1);
    karatsuba_sqr: (6, 260), Job::Square;
    karatsuba_unbalanced: (6, 260), Job::Product(3);
    toom: (100, 8000), Job::Product(1);
    fft: (24, 4000), Job::Product(1);
    fft_sqr: (24, 4000), Job::Square;
    fft_unbalanced: (10, 2000), Job::Product(16);
    ntt: (40, 220_000), Job::Product(1);
    ntt_sqr: (40, 220_000), Job::Square;
    ntt_unbalanced: (16, 50_000), Job::Product(16);
    half: (16, 400), Job::LowHalf;
    div_recursive: (10, 200), Job::HalvedDivision;
    div_newton: (20, 4000), Job::Division;
    radix: (8, 200), Job::ToDecimal;
    div_modular: (16, 600), Job::Power;
    gcd_lehmer: (8, 200), Job::Gcd(5);
    gcd_half: (24, 600), Job::Gcd(9);
};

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
        let threshold = crossover::<L>(kernels, tuned, knob);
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
        let rivals =
            [usize::MAX, len - usize::from(matches!(knob.job, Job::ToDecimal))].map(|threshold| {
                let mut thresholds = tuned;
                *(knob.field)(&mut thresholds) = threshold;
                let by = Dispatcher::<L, _>::with_kernels(kernels).with_thresholds(thresholds);
                Arithmetic::new(by).with_kernels(kernels).with_thresholds(thresholds)
            });
        let job_len = match knob.job {
            Job::HalvedDivision => 2 * len + 1,
            Job::Gcd(quarters) => len * quarters / 4,
            _ => len,
        };
        let [without, with] = best_times(&rivals, job_len, knob.job);
        loss += (without / with).ln();
        len += 1 + len / 20;
        if loss <= 0.0 {
            (best, loss) = (len, 0.0);
        }
    }
    best
}

/// Seconds per job, each the best of several interleaved rounds.
fn best_times<L: Limb>(
    rivals: &[Arithmetic<L, Dispatcher<L, Native>, Native>; 2],
    len: usize,
    job: Job,
) -> [f64; 2] {
    let operand = |len| {
        (1..=len as u64)
            .map(|i| L::from_low_bits(i.wrapping_pow(19) ^ i.wrapping_pow(23) >> 32 | 1))
    };
    let ratio = match job {
        Job::Product(ratio) => ratio,
        Job::Division | Job::HalvedDivision => 2,
        _ => 1,
    };
    let (a, b): (Vec<_>, Vec<_>) = (operand(len).rev().collect(), operand(len * ratio).collect());
    let needs = rivals.iter().flat_map(|rival| {
        [
            rival.multiplier().max_scratch_len(a.len(), b.len()) + 2 * len,
            rival.div_rem_scratch_len(2 * len, &a),
            rival.to_radix_scratch_len(len, 10),
            rival.gcd_scratch_len(len, len),
            if matches!(job, Job::Power) { rival.pow_mod_scratch_len(EXPONENT_LEN, &a) } else { 0 },
        ]
    });
    let (mut out, mut scratch) =
        (vec![L::ZERO; a.len() + b.len()], vec![L::ZERO; needs.fold(0, usize::max)]);
    let batch = if matches!(job, Job::Power | Job::Gcd(_)) { 1 } else { 1 + 2000 / len };
    let (mut digits, mut best) = (vec![0; 20 * len], [f64::INFINITY; 2]);
    for _ in 0..7 {
        for (rival, best) in rivals.iter().zip(&mut best) {
            let (start, mut count) = (Instant::now(), 0);
            while start.elapsed() < Duration::from_millis(1) {
                for a in std::iter::repeat_n(&a, batch).map(black_box) {
                    match job {
                        Job::Product(_) => rival.multiplier().mul(&mut out, a, &b, &mut scratch),
                        Job::Square => rival.multiplier().sqr(&mut out, a, &mut scratch),
                        Job::LowHalf => rival.mul_low(&mut out[..len], a, &b, &mut scratch),
                        Job::Division | Job::HalvedDivision => {
                            let (remainder, quotient) = out.split_at_mut(len);
                            rival.div_rem(quotient, remainder, &b, a, &mut scratch);
                        }
                        Job::ToDecimal => _ = rival.to_radix(&mut digits, a, 10, &mut scratch),
                        Job::Gcd(_) => _ = rival.gcd(&mut out, a, &b, &mut scratch),
                        Job::Power => {
                            rival.pow_mod(&mut out, &b, &b[..EXPONENT_LEN], a, &mut scratch)
                        }
                    }
                }
                count += batch;
            }
            *best = best.min(start.elapsed().as_secs_f64() / count as f64);
        }
    }
    best
}
