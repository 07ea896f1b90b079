//! The worst cases, and the distance from what the hardware allows.

use std::hint::black_box;

use toom_peers::contenders::Input;
use toom_peers::timing::{Work, median, race, work};
use toom_std::{Auto, Extension, Native, Ntt, Schoolbook};

use super::products::without_ifma;
use crate::report::{count, header, ratio, row, speeds};

/// The lowest value so far, and its length.
#[derive(Default)]
struct Worst(Option<(f64, usize)>);

impl Worst {
    /// The lowest of many noisy values would be mostly noise, so a new low is measured thrice.
    fn note(&mut self, len: usize, measure: impl Fn() -> Option<f64>) {
        let first = measure();
        let is_lower = |value: &f64| self.0.is_none_or(|(worst, _)| *value < worst);
        if first.filter(is_lower).is_some() {
            let value = median([first, measure(), measure()].into_iter().flatten().collect());
            self.0 = Some(value).filter(is_lower).zip(Some(len)).or(self.0);
        }
    }

    fn cell(&self) -> String {
        self.0.map_or(ratio(None), |(value, len)| format!("{:.2} at {}", value, count(len)))
    }
}

/// The speed of `ours` as a multiple of that of `theirs`.
fn speed<'a>(ours: Work<'a>, theirs: Option<Work<'a>>) -> Option<f64> {
    speeds(theirs?, vec![Some(ours)]).1[0]
}

pub fn sweep(max_limbs: usize) {
    let columns = ["Limbs", "Product", "Square", "Product, no IFMA", "Square, no IFMA"];
    header("The worst of each range, as a multiple of GMP's speed", &columns);
    let ranges = [
        (1, 15),
        (16, 31),
        (32, 63),
        (64, 256),
        (257, 4095),
        (4096, 262_143),
        (262_144, 5_190_513),
    ];
    for (first, last) in ranges.into_iter().filter(|&(first, _)| first <= max_limbs) {
        let (last, mut worst) = (last.min(max_limbs), <[Worst; 4]>::default());
        // Steps of 5%, and of 25% where one product takes long.
        let next = |len: &usize| Some(len + 1 + len / if *len < 4096 { 20 } else { 4 });
        for len in
            std::iter::successors(Some(first), next).take_while(|&len| len < last).chain([last])
        {
            let (input, square, auto) = (Input::balanced(len), Input::square(len), Auto::new());
            let measures: [&dyn Fn() -> Option<f64>; 4] = [
                &|| speed(input.toom(auto), Some(input.gmp())),
                &|| speed(square.toom(auto), Some(square.gmp())),
                &|| speed(input.toom(without_ifma()), Some(input.gmp())),
                &|| speed(square.toom(without_ifma()), Some(square.gmp())),
            ];
            for (worst, measure) in worst.iter_mut().zip(measures) {
                worst.note(len, measure);
            }
        }
        row([format!("{} to {}", count(first), count(last))]
            .into_iter()
            .chain(worst.iter().map(Worst::cell)));
    }
}

const PEAK_INSTRUCTIONS: f64 = 12_000.0;

/// Independent IFMA instructions and nothing else.
#[cfg(target_arch = "x86_64")]
fn peak() -> Work<'static> {
    use std::arch::x86_64::{_mm512_madd52lo_epu64, _mm512_set1_epi64};

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn multiply() {
        let factor = black_box(_mm512_set1_epi64(3));
        let mut sums = black_box([factor; 12]);
        for _ in 0..black_box(PEAK_INSTRUCTIONS as usize / sums.len()) {
            for sum in &mut sums {
                *sum = _mm512_madd52lo_epu64(*sum, *sum, factor);
            }
        }
        black_box(sums);
    }
    assert!(Native::detect().has(Extension::Ifma));
    // SAFETY: the CPU has the instructions, as just checked.
    work(|| unsafe { multiply() })
}

pub fn throughput() {
    #[cfg(target_arch = "x86_64")]
    if Native::detect().has(Extension::Ifma) {
        header(
            "Share of the peak rate of IFMA instructions",
            &["Work", "IFMA instructions", "Share of peak"],
        );
        let report = |label: String, instructions: f64, seconds: f64, peak_seconds: f64| {
            let share = instructions / seconds / (PEAK_INSTRUCTIONS / peak_seconds);
            row([label, count(instructions as usize), format!("{:.0}%", 100.0 * share)]);
        };
        for len in [16, 32, 64, 104, 208] {
            // A low and a high product for each pair of 52-bit digits, eight to an instruction.
            let (input, digits) = (Input::<u64>::balanced(len), (len * 64).div_ceil(52) as f64);
            let times = race(vec![input.toom(Schoolbook::with_kernels(Native::detect())), peak()]);
            report(format!("Base case, {len} limbs"), digits * digits / 4.0, times[0], times[1]);
        }
        // Both lengths take three primes and leaves of four. Per point, the longer differs only by
        // three more layers in each of nine transforms, at three instructions for eight butterflies.
        let (short, long) = (Input::<u64>::balanced(512), Input::<u64>::balanced(4096));
        let ntt = Ntt::with_kernels(Native::detect());
        let times = race(vec![short.toom(ntt), long.toom(ntt), peak()]);
        let instructions = 3.0 * 9.0 * 4096.0 * 3.0 / 8.0;
        report(
            "Three layers of butterflies, 4,096 limbs".into(),
            instructions,
            times[1] - 8.0 * times[0],
            times[2],
        );
        return;
    }
    println!("\nThe throughput table needs AVX-512 IFMA.");
}
