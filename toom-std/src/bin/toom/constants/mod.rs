//! The paper's five constants, with every printed digit right.
//!
//! Each formula takes a precision p and is within 2^40·u of the constant, with u as in
//! [`Float`]: series are cut off below u, a truncation adds at most 4u, there are fewer than 2^20
//! of those, and no subtraction cancels more than 8 bits.

mod formulas;
mod gamma;
mod series;

use clap::ValueEnum;

use crate::bignum::{Engine, Float};
use crate::digits::{format_fraction, fraction_len};
use crate::progress;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Constant {
    /// The square root of 2
    Sqrt2,
    /// The base of the natural logarithm
    E,
    /// The ratio of a circle's circumference to its diameter
    Pi,
    /// The natural logarithm of 2
    Ln2,
    /// The Euler-Mascheroni constant
    Gamma,
}

impl Constant {
    /// The integer part, and the first `digits` decimals in ASCII.
    pub fn digits(self, engine: &Engine, digits: usize) -> (u64, Vec<u8>) {
        self.settled_digits(engine, digits, 20)
    }

    /// Peak memory for each digit: about what was measured on 1 to 16 threads.
    ///
    /// Each thread that holds one of the few largest subtrees adds to the peak.
    pub fn bytes_per_digit(self, threads: usize) -> u64 {
        let (first, each_further, large_subtrees) = match self {
            Self::Sqrt2 => (7, 1, 3),
            Self::E => (10, 1, 8),
            Self::Pi => (11, 2, 8),
            Self::Ln2 => (14, 4, 7),
            Self::Gamma => (21, 16, 8),
        };
        first + each_further * (threads.min(large_subtrees) as u64 - 1)
    }

    /// Computes `guard` more decimals than are wanted. Together they are within 2 units of the
    /// truth, which can reach the wanted ones only if all guard digits but the last are zeros, or
    /// all nines. Then it tries again with more.
    fn settled_digits(self, engine: &Engine, digits: usize, guard: usize) -> (u64, Vec<u8>) {
        let value = self.value(engine, fraction_len(digits + guard) + 1);
        let integer = value.padded_range(0, 1)[0];
        let mut decimals = format_fraction(engine, value, digits + guard);
        let is_run_of =
            |digit| decimals[digits..digits + guard - 1].iter().all(|&guard| guard == digit);
        if is_run_of(b'0') || is_run_of(b'9') {
            drop(decimals);
            return self.settled_digits(engine, digits, 2 * guard);
        }
        decimals.truncate(digits);
        (integer, decimals)
    }

    fn value(self, engine: &Engine, precision: usize) -> Float {
        progress::stage("Newton's method", 1);
        match self {
            Self::Sqrt2 => Float::sqrt(2, engine, precision),
            Self::E => formulas::e(engine, precision),
            Self::Pi => formulas::pi(engine, precision),
            Self::Ln2 => formulas::ln2(engine, precision),
            Self::Gamma => gamma::gamma(engine, precision),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With one guard digit that counts, a fifth of all lengths must be tried again; π has six
    /// nines after its 761st decimal.
    #[test]
    fn few_guard_digits_give_the_same_decimals() {
        let engine = Engine::fastest(1);
        for &constant in Constant::value_variants() {
            let (integer, all) = constant.digits(&engine, 1000);
            for digits in (0..130).chain(755..770) {
                assert_eq!(
                    constant.settled_digits(&engine, digits, 2),
                    (integer, all[..digits].to_vec())
                );
            }
        }
        assert_eq!(&Constant::Pi.digits(&engine, 768).1[760..], b"49999998");
    }

    #[test]
    fn every_formula_keeps_its_error_bound() {
        let engine = Engine::fastest(1);
        for &constant in Constant::value_variants() {
            let truth = constant.value(&engine, 400);
            for precision in (3..60).chain([100, 200, 333]) {
                let (error, _) = constant.value(&engine, precision).distance(truth.clone(), 400);
                let bound = Float::new(vec![1 << 40], 1 - precision as isize, 1);
                assert!(error.distance(bound, 400).1, "{constant:?} at {precision} limbs");
            }
        }
    }
}
