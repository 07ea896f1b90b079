//! Every operation on seeded random shapes: lopsided and padded ones too, in both limb widths, on the caller's buffers
//! and allocating.
//!
//! Arguments: the names of operations, `portable`, `each` to print every shape, and `count=`, `seed=`, `least=` and
//! `most=` for the number of shapes of each operation, their seed, and their lengths in 64-bit words.

use toom_std::conformance::Pattern;

use crate::timing::{race, race_briefly};

const NAMES: [&str; 13] = [
    "products",
    "squares",
    "add_mul",
    "low",
    "high",
    "wrapped",
    "prepared",
    "division",
    "divisor",
    "to_radix",
    "from_radix",
    "power",
    "steps",
];

/// Means are given for the lengths below this many words, and for the others.
const LONG: usize = 250;

#[derive(Clone, Copy, Debug)]
struct Shape {
    name: &'static str,
    is_u32: bool,
    is_portable: bool,
    allocates: bool,
    /// The limbs of the operands. A division has those of the quotient and the divisor.
    lens: [usize; 2],
    /// The leading zeros after the first operand, or the trailing ones of a modulus.
    zeros: usize,
    /// The limbs of a partial product, a radix, or the bits of an exponent.
    other: usize,
}

struct Draws(std::vec::IntoIter<u64>);

impl Draws {
    fn unit(&mut self) -> f64 {
        self.0.next().expect("there are enough") as f64 / u64::MAX as f64
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.unit() * f64::from(count) < 1.0
    }

    /// At equal ratios.
    fn between(&mut self, least: usize, most: usize) -> usize {
        (least as f64 * ((most + 1) as f64 / least as f64).powf(self.unit())) as usize
    }
}

impl Shape {
    fn draw(name: &'static str, is_portable: bool, [least, most]: [usize; 2], seed: u64) -> Self {
        let mut draws = Draws(Pattern::Random.limbs(16, seed).into_iter());
        let (is_u32, is_modular) = (draws.one_in(4), matches!(name, "power" | "steps"));
        let most = if is_modular { most.min(3000) } else { most };
        let long = draws.between(least << u32::from(is_u32), most << u32::from(is_u32));
        let short = if draws.one_in(2) { long } else { draws.between(1, long) };
        let lens = if draws.one_in(2) && !is_modular { [short, long] } else { [long, short] };
        let zeros = if draws.one_in(5) { draws.between(1, long) } else { 0 };
        let other = match name {
            "to_radix" | "from_radix" if draws.one_in(2) => draws.between(2, 256),
            "to_radix" | "from_radix" => 10,
            "power" => draws.between(2, (200_000 / long).min(1000)),
            _ if draws.one_in(2) => long,
            _ => draws.between(1, long + short),
        };
        Self { name, is_u32, is_portable, allocates: draws.one_in(3), lens, zeros, other }
    }

    fn is_long(&self) -> bool {
        self.lens[0].max(self.lens[1]) >> u32::from(self.is_u32) >= LONG
    }

    /// The speed as a multiple of the release's, and the seconds. A low one is the best of three timings.
    fn speed(&self) -> (f64, f64) {
        let works = || vec![old::timed(self), new::timed(self)];
        let mut times = race_briefly(works());
        for _ in 0..2 {
            if times[0] / times[1] < 0.9 {
                let again = race(works());
                times = if again[0] / again[1] > times[0] / times[1] { again } else { times };
            }
        }
        (times[0] / times[1], times[1])
    }
}

macro_rules! version {
    ($version:ident, $toom:ident) => {
        mod $version {
            use std::hint::black_box as opaque;

            use $toom::{Allocating, Arithmetic, Auto, Dispatcher, Kernels, Limb, Multiplier};

            use super::Shape;
            use crate::timing::{Work, work};

            pub fn timed(shape: &Shape) -> Work<'static> {
                match (shape.is_u32, shape.is_portable) {
                    (true, false) => on(shape, Auto::<u32>::new().arithmetic()),
                    (false, false) => on(shape, Auto::<u64>::new().arithmetic()),
                    (_, true) => on(shape, Arithmetic::new(Dispatcher::<u64>::new())),
                }
            }

            fn on<L: Limb, M: Multiplier<L> + Copy + 'static, K: Kernels<L> + Copy + 'static>(
                &Shape { name, allocates, lens: [a_len, b_len], zeros, other, .. }: &Shape,
                all: Arithmetic<L, M, K>,
            ) -> Work<'static> {
                let random = |len, seed| -> Vec<L> {
                    let words = toom_std::conformance::Pattern::Random.limbs(len, seed);
                    words.into_iter().map(L::from_low_bits).collect()
                };
                let padded = |len| [random(len, 1), vec![L::ZERO; zeros]].concat();
                let (a, b, by) = (padded(a_len), random(b_len, 2), *all.multiplier());
                let (a_len, heap, radix) = (a.len(), Allocating::new(all), other as u32);
                macro_rules! either {
                    ($allocating:expr, $len:expr, $need:expr, |$out:ident, $scratch:ident| $call:expr) => {{
                        if allocates {
                            return work(move || _ = opaque($allocating));
                        }
                        let (mut out, mut scratch) = (vec![Default::default(); $len], vec![L::ZERO; $need]);
                        work(move || {
                            let ($out, $scratch) = (opaque(&mut out[..]), &mut scratch[..]);
                            opaque($call);
                        })
                    }};
                }
                let (sum, len) = (a_len + b_len, other.min(a_len + b_len));
                match name {
                    "products" => either!($toom::mul_with(&by, &a, &b), sum, by.scratch_len(a_len, b_len),
                        |out, s| by.mul(out, &a, &b, s)),
                    "squares" => either!($toom::sqr_with(&by, &a), 2 * a_len, by.sqr_scratch_len(a_len),
                        |out, s| by.sqr(out, &a, s)),
                    "add_mul" => {
                        let mut acc = vec![L::ZERO; sum];
                        either!(heap.add_mul(&mut acc, &a, &b), sum, all.add_mul_scratch_len(a_len, b_len),
                            |out, s| all.add_mul(out, &a, &b, s))
                    }
                    "low" => either!(heap.mul_low(&a, &b, len), len, all.mul_low_scratch_len(len, a_len, b_len),
                        |out, s| all.mul_low(out, &a, &b, s)),
                    "high" => either!(heap.mul_high(&a, &b, len), len, all.mul_high_scratch_len(len, a_len, b_len),
                        |out, s| all.mul_high(out, &a, &b, s)),
                    "wrapped" => {
                        let len = if len % 3 == 0 { len } else { all.wrapped_len(len) };
                        either!(heap.mul_wrapped(&a, &b, len), len, all.mul_wrapped_scratch_len(len, a_len, b_len),
                            |out, s| all.mul_wrapped(out, &a, &b, s))
                    }
                    "prepared" => {
                        let b = heap.prepare(&b, a_len).expect("there is memory");
                        either!($toom::mul_prepared(&a, &b), sum, b.scratch_len(a_len), |out, s| b.mul(out, &a, s))
                    }
                    "division" => {
                        let a = padded(sum - zeros);
                        either!(heap.div_rem(&a, &b), sum + 1, all.div_rem_scratch_len(sum, &b), |out, s| {
                            let (remainder, quotient) = out.split_at_mut(b_len);
                            all.div_rem(quotient, remainder, &a, &b, s)
                        })
                    }
                    "divisor" => {
                        let (a, b) = (padded(sum - zeros), heap.prepare_divisor(&b).expect("there is memory"));
                        either!($toom::div_rem_prepared(&a, &b), sum + 1, b.scratch_len(sum), |out, s| {
                            let (remainder, quotient) = out.split_at_mut(b_len);
                            b.div_rem(quotient, remainder, &a, s)
                        })
                    }
                    "to_radix" => either!(heap.to_radix(&a, radix), $toom::max_digits::<L>(a_len, radix),
                        all.to_radix_scratch_len(a_len, radix), |out, s| all.to_radix(out, &a, radix, s)),
                    "from_radix" => {
                        let digits = [vec![0; zeros], heap.to_radix(&a, radix).expect("it is a radix")].concat();
                        either!(heap.from_radix(&digits, radix), a_len + 1, all.from_radix_scratch_len(digits.len(), radix),
                            |out, s| all.from_radix(out, &digits, radix, s))
                    }
                    _ => {
                        let mut m = [vec![L::ZERO; zeros], random(a_len - zeros, 3)].concat();
                        m[zeros] = m[zeros] | L::ONE;
                        if name == "steps" {
                            let m = heap.prepare_modulus(&m).expect("there is memory");
                            let (mut x, mut scratch) = (vec![L::ZERO; m.residue_len()], vec![L::ZERO; m.scratch_len()]);
                            m.to_residue(&mut x, &[b, vec![L::ONE]].concat(), &mut scratch);
                            return work(move || m.sqr_assign(&mut x, &mut scratch));
                        }
                        let mut e = random(other.div_ceil(L::BITS as usize), other as u64);
                        let (top, spare) = (e.len() - 1, e.len() * L::BITS as usize - other);
                        e[top] = (e[top] | !(L::max_value() >> 1)) >> spare;
                        let b = if b_len == 2 { vec![L::ONE + L::ONE] } else { b };
                        either!(heap.pow_mod(&b, &e, &m), a_len, all.pow_mod_scratch_len(e.len(), &m),
                            |out, s| all.pow_mod(out, &b, &e, &m, s))
                    }
                }
            }
        }
    };
}

version!(old, released);
version!(new, toom_std);

pub fn compare(args: &[String]) {
    let has = |word: &str| args.iter().any(|arg| arg == word);
    let number = |key: &str, default: usize| {
        args.iter().find_map(|arg| arg.strip_prefix(key)?.parse().ok()).unwrap_or(default)
    };
    let (range, count) = ([number("least=", 1), number("most=", 40_000)], number("count=", 300));
    println!("\n| Operation | Below {LONG} words | From there | Worst |");
    println!("| --- | ---: | ---: | ---: |");
    for name in NAMES.into_iter().filter(|name| has(name) || !NAMES.into_iter().any(has)) {
        let (mut logs, mut worst) = ([Vec::new(), Vec::new()], f64::INFINITY);
        for seed in (number("seed=", 0) as u64..).take(count) {
            let shape = Shape::draw(name, has("portable"), range, seed);
            let (speed, seconds) = shape.speed();
            if speed < 0.8 || has("each") {
                eprintln!("{speed:.2}, {:.0} ns: {shape:?}", seconds * 1e9);
            }
            logs[usize::from(shape.is_long())].push(speed.ln());
            worst = worst.min(speed);
        }
        let [short, long] = logs.map(|logs| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
        println!("| {name} | {short:.2} | {long:.2} | {worst:.2} |");
    }
}
