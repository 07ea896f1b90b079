//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread::available_parallelism;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Args, Parser};
use toom_std::Limb;

use crate::bignum::{Engine, Inner};
use crate::constants::Constant;
use crate::limits::MAX_DIGITS;
use crate::operand::Operand;

const MAX_THREADS: usize = 1024;

/// Multiplies big integers and computes constants.
#[derive(Parser)]
#[command(name = "toom", version)]
pub enum Command {
    /// Print the product of two integers
    #[command(after_help = format!("An operand may have up to {MAX_DIGITS} digits."))]
    Mul {
        /// An integer (decimal or 0x hex, optionally signed), a file that holds one, or - for
        /// standard input
        #[arg(allow_hyphen_values = true, value_parser = OsStringValueParser::new().try_map(Operand::new))]
        a: Operand,
        /// The other operand, likewise
        #[arg(allow_hyphen_values = true, value_parser = OsStringValueParser::new().try_map(Operand::new))]
        b: Operand,
        /// Print in hexadecimal, with 0x
        #[arg(long)]
        hex: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Print a constant, truncated to a number of decimals
    #[command(after_help = format!("D may be up to {MAX_DIGITS}."))]
    Const {
        /// The constant
        name: Constant,
        /// The number of decimals
        #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = between(0, MAX_DIGITS))]
        digits: usize,
        #[command(flatten)]
        common: Common,
    },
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
    pub fn engine(&self, min_split_len: usize) -> Engine {
        Engine::new(self.inner, self.ways, min_split_len, self.threads())
    }
}

fn between(min: usize, max: usize) -> impl Fn(&str) -> Result<usize, String> + Clone {
    move |text| {
        let value = text.parse().ok().filter(|value| (min..=max).contains(value));
        value.ok_or(format!("it must be a whole number from {min} to {max}"))
    }
}
