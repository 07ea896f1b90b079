//! Seeded random shapes.

use std::fmt;

use toom_std::conformance::Pattern;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Operation {
    Mul,
    Sqr,
    AddMul,
    Low,
    High,
    Wrapped,
    Prepared,
    Divide,
    Divisor,
    ToRadix,
    FromRadix,
    Power,
}

/// Longer ones take too long to time.
const MAX_MODULUS_LEN: usize = 1000;

/// Lengths are in 64-bit words.
#[derive(Clone, Copy)]
pub struct Shape {
    pub seed: u64,
    pub operation: Operation,
    /// The significant words of each operand. In a division, those of the quotient and of the divisor; in a
    /// power, those of the base and of the modulus.
    pub lens: [usize; 2],
    /// The leading zeros of each.
    pub padding: [usize; 2],
    /// The words of a partial product, or the bits of an exponent.
    pub result: usize,
    /// The low zero bits of a modulus.
    pub twos: usize,
    pub radix: u32,
    pub has_u32_limbs: bool,
}

impl Shape {
    pub fn draw(seed: u64, max_len: usize) -> Self {
        use Operation::*;

        let mut words = Pattern::Random.limbs::<u64>(20, seed).into_iter();
        let mut uniform = || words.next().expect("there are enough") as f64 / 2f64.powi(64);
        let all = <Operation as clap::ValueEnum>::value_variants();
        let operation = all[(uniform() * all.len() as f64) as usize];
        let on_log_scale = |place: f64, most: usize| (most as f64 + 1.0).powf(place) as usize;
        let [first, second] = [uniform(), uniform()].map(|place| on_log_scale(place, max_len));
        // Lengths that are drawn apart are seldom close.
        let close = (first as f64 * (0.4 + 0.7 * uniform())).ceil() as usize;
        let second = if uniform() < 0.4 { close } else { second };
        let lens = match operation {
            Sqr => [first; 2],
            ToRadix | FromRadix => [first, 0],
            Power => {
                let len = on_log_scale(uniform(), max_len.min(MAX_MODULUS_LEN));
                [[1, len, len, on_log_scale(uniform(), 4 * len)][first % 4], len]
            }
            _ => [first, second],
        };
        // `Multiplier` makes no promise about padding.
        let is_padded = uniform() < 0.25 && !matches!(operation, Mul | Sqr);
        let width = (lens[0].max(lens[1]) as f64 * 30f64.powf(uniform())) as usize;
        let padding =
            lens.map(
                |len| if is_padded && len > 0 { width.min(max_len).saturating_sub(len) } else { 0 },
            );
        let whole = lens[0] + lens[1] + padding[0] + padding[1];
        let (place, is_any) = (uniform(), uniform() < 0.5);
        let result =
            if is_any { on_log_scale(place, whole) } else { (whole as f64 * place) as usize + 1 };
        let radix = if uniform() < 0.5 { 10 } else { 1 + on_log_scale(uniform(), 255) as u32 };
        let has_u32_limbs = uniform() < 0.3;
        let twos = if uniform() < 0.3 {
            on_log_scale(uniform(), (64 * lens[1]).saturating_sub(32))
        } else {
            0
        };
        let exponent_bits = 1 + on_log_scale(place, (20_000 / (lens[1] + 1)).min(2048));
        Self {
            seed,
            twos,
            operation,
            lens,
            padding,
            result: if operation == Power { exponent_bits } else { result.min(whole) },
            radix,
            has_u32_limbs,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, lens: [a, b], padding, result, radix, .. } = *self;
        match self.operation {
            Operation::ToRadix | Operation::FromRadix => write!(f, "{a} in radix {radix}")?,
            Operation::Divide | Operation::Divisor => write!(f, "{} by {b}", a + b - 1)?,
            Operation::Low | Operation::High | Operation::Wrapped => {
                write!(f, "{result} of {a} × {b}")?
            }
            Operation::Power => write!(f, "{a} to {result} bits, by {b} with {} twos", self.twos)?,
            _ => write!(f, "{a} × {b}")?,
        }
        if padding != [0; 2] {
            write!(f, ", padded by {padding:?}")?;
        }
        write!(f, "{} (seed {seed})", if self.has_u32_limbs { ", u32" } else { "" })
    }
}
