//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread::available_parallelism;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Args, Parser};
use toom_std::Limb;

use crate::bignum::{Engine, Inner};
use crate::constants::Constant;
use crate::limits::MAX_DIGITS;
use crate::number::{self, Rules};
use crate::operand::Operand;

const MAX_THREADS: usize = 1024;
const MUL_EXAMPLE: &str = "toom mul a.txt 0xff -o product.txt";
const GCD_EXAMPLE: &str = "toom gcd first.txt second.txt";
const ROOT_EXAMPLE: &str = "toom root a.txt 3";
const POW_EXAMPLE: &str = "toom pow 2 65537 modulus.txt";
const CONST_EXAMPLE: &str = "toom const pi --digits 1e6";

/// Multiplies big integers, finds their gcd and roots, raises them to modular powers, and computes constants.
#[derive(Parser)]
#[command(name = "toom", version, after_help = format!("Examples:\n  {MUL_EXAMPLE}\n  {GCD_EXAMPLE}\n  {ROOT_EXAMPLE}\n  {POW_EXAMPLE}\n  {CONST_EXAMPLE}"))]
pub enum Command {
    /// Print the product of two integers
    #[command(after_help = format!("An operand may have up to {MAX_DIGITS} digits.\n\nExample:\n  {MUL_EXAMPLE}"))]
    Mul {
        /// An integer (decimal or 0x hex, optionally signed), a file that holds one, or - for
        /// standard input
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The other operand, likewise
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Operand,
        #[command(flatten)]
        notation: Notation,
        #[command(flatten)]
        common: Common,
    },
    /// Print the greatest common divisor of two integers
    #[command(after_help = format!("An operand may have up to {MAX_DIGITS} digits.\n\nExample:\n  {GCD_EXAMPLE}"))]
    Gcd {
        /// An integer (decimal or 0x hex, optionally signed), a file that holds one, or - for
        /// standard input
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The other operand, likewise
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Operand,
        #[command(flatten)]
        notation: Notation,
        #[command(flatten)]
        common: Common,
    },
    /// Print the square root or another root of an integer, rounded towards zero
    #[command(after_help = format!("The operand may have up to {MAX_DIGITS} digits.\n\nExample:\n  {ROOT_EXAMPLE}"))]
    Root {
        /// An integer (decimal or 0x hex, optionally signed), a file that holds one, or - for
        /// standard input
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The degree of the root, which must be odd if A is negative
        #[arg(default_value = "2", allow_negative_numbers = true, value_parser = between(1, u32::MAX as usize))]
        degree: usize,
        #[command(flatten)]
        notation: Notation,
        #[command(flatten)]
        common: Common,
    },
    /// Not constant-time, so not for private keys: print BASE to the power EXPONENT, modulo MODULUS
    #[command(after_help = format!("The result is from 0 to MODULUS - 1. An operand may have up to {MAX_DIGITS} digits.\n\nExample:\n  {POW_EXAMPLE}"))]
    Pow {
        /// An integer (decimal or 0x hex, optionally signed), a file that holds one, or - for
        /// standard input
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        base: Operand,
        /// Likewise; if it is negative, the inverse of BASE is raised
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        exponent: Operand,
        /// Likewise, but positive
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        modulus: Operand,
        #[command(flatten)]
        notation: Notation,
        #[command(flatten)]
        common: Common,
    },
    /// Print a constant, truncated to a number of decimals
    #[command(after_help = format!("D may be up to {MAX_DIGITS}.\n\nExample:\n  {CONST_EXAMPLE}"))]
    Const {
        /// The constant
        name: Constant,
        /// The number of decimals, such as 1000000, 1,000,000 or 1e6
        #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = between(0, MAX_DIGITS))]
        digits: usize,
        #[command(flatten)]
        common: Common,
    },
}

impl Command {
    /// Ends the process if the arguments are bad or ask for help.
    pub fn from_command_line() -> Self {
        Self::try_parse().unwrap_or_else(|mut error| {
            let value =
                error.get(ContextKind::InvalidValue).map(|value| value.to_string().to_lowercase());
            // Two constants are named after Euler.
            if value.is_some_and(|value| value.starts_with("euler")) {
                error.insert(
                    ContextKind::SuggestedValue,
                    ContextValue::Strings(vec!["e".into(), "gamma".into()]),
                );
            }
            error.exit()
        })
    }
}

#[derive(Args)]
pub struct Notation {
    /// Print in hexadecimal, with 0x
    #[arg(long)]
    hex: bool,
    /// Read all operands as hexadecimal, even without 0x. For one of them, write hex:FILE
    #[arg(long)]
    pub hex_input: bool,
    /// Read the lines or groups of an operand as one number, even if they look like a list
    #[arg(long)]
    pub join: bool,
}

impl Notation {
    /// The radix of the result, and what precedes its digits.
    pub fn output(&self) -> (u32, &'static [u8]) {
        if self.hex { (16, b"0x") } else { (10, b"") }
    }
}

#[derive(Args)]
pub struct Common {
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = between(1, MAX_THREADS))]
    threads: Option<usize>,
    /// Force one top-level B-way Toom-Cook split, from 2 to 32
    #[arg(long, value_name = "B", allow_negative_numbers = true, value_parser = between(2, <u64 as Limb>::MAX_WAYS))]
    ways: Option<usize>,
    /// The multiplier, or with --ways the one inside the split
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = Inner::parser())]
    inner: Inner,
    /// Write to FILE, which changes only once the whole result is written
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Common {
    pub fn threads(&self) -> usize {
        self.threads.unwrap_or_else(|| available_parallelism().map_or(1, NonZeroUsize::get))
    }

    /// The multiplier that the flags ask for, which splits operands from `min_split_len` limbs.
    pub fn engine(&self, min_split_len: usize, threads: usize) -> Engine {
        Engine::new(self.inner, self.ways, min_split_len, threads)
    }
}

fn operand() -> impl TypedValueParser<Value = Operand> {
    OsStringValueParser::new().try_map(Operand::new)
}

fn between(min: usize, max: usize) -> impl Fn(&str) -> Result<usize, String> + Clone {
    move |text| {
        let value = count(text).filter(|value| (min..=max).contains(value));
        value.ok_or(format!("it must be a whole number from {min} to {max}"))
    }
}

/// A decimal that may be grouped as an operand may, or have an exponent: `1,000`, `1e6`, `2.5e6`.
fn count(text: &str) -> Option<usize> {
    let whole = |text: &str| {
        let number = number::read(
            text.as_bytes(),
            Rules { hex: false, join: true, max_digits: 20, max_bytes: 1 << 16 },
        )
        .ok();
        let digits = number.filter(|number| !number.negative && !number.hex)?.digits;
        digits
            .iter()
            .try_fold(0usize, |high, &digit| high.checked_mul(10)?.checked_add(digit.into()))
    };
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return whole(text) };
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = Some(fraction.trim_end_matches('0'))
        .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let zeros = exponent.parse::<u32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    whole(&format!("{integer}{fraction}"))?.checked_mul(10usize.checked_pow(zeros)?)
}
