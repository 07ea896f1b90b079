//! The `toom` command: multiplies integers and computes constants.
//!
//! It is also a worked example of a bignum layer on the public API alone; see [`bignum`].

#![forbid(unsafe_code)]

mod args;
mod bignum;
mod constants;
mod decimal;
mod hex;
mod limits;
mod number;
mod operand;
mod output;
mod progress;

use std::io::Write;
use std::process::ExitCode;

use args::{Command, Common};
use bignum::Engine;
use clap::Parser;
use constants::Constant;
use operand::Operand;
use output::Output;

/// What went wrong, in words for the user.
type Result<T> = std::result::Result<T, String>;

fn main() -> ExitCode {
    limits::reuse_freed_memory();
    let outcome = match Command::parse() {
        Command::Mul { a, b, hex, common } => multiply(&a, &b, hex, &common),
        Command::Const { name, digits, common } => constant(name, digits, &common),
    };
    outcome.map_or_else(|message| report(&message).into(), |()| ExitCode::SUCCESS)
}

/// Prints an error, and returns the exit status for it.
fn report(message: &str) -> u8 {
    progress::clear();
    // With standard error gone too, only the status can tell.
    let _ = writeln!(std::io::stderr(), "toom: {message}");
    1
}

fn multiply(a: &Operand, b: &Operand, hex: bool, common: &Common) -> Result<()> {
    if matches!((a, b), (Operand::Stdin, Operand::Stdin)) {
        return Err("standard input can be only one of the operands".into());
    }
    let output = Output::new(common.output.as_deref())?;
    let (a, b) = (a.read()?, b.read()?);
    let digits = a.ascii.len() + b.ascii.len();
    limits::check_memory(digits, limits::mul_bytes_per_digit(common.threads()))?;
    progress::start(digits);

    // The flags choose how the product is made; conversions always take the fastest way.
    let engine = Engine::fastest(common.threads());
    let negative = a.negative != b.negative;
    let [a, b] = [a, b].map(|number| {
        if number.hex {
            hex::parse(&engine, &number.ascii)
        } else {
            decimal::parse(&engine, &number.ascii)
        }
    });
    progress::stage("multiplying", 1);
    let product = common.engine(0).mul(&a, &b);
    drop((a, b));

    let sign: &[u8] = if negative && !product.is_zero() { b"-" } else { b"" };
    if hex {
        output.write(&[sign, b"0x", &hex::format(&engine, &product), b"\n"])
    } else {
        output.write(&[sign, &decimal::format_integer(&engine, product), b"\n"])
    }
}

fn constant(name: Constant, digits: usize, common: &Common) -> Result<()> {
    /// Most products of a series are tiny, and splitting those would only waste time.
    const MIN_SPLIT_LEN: usize = 256;

    let output = Output::new(common.output.as_deref())?;
    limits::check_memory(digits, name.bytes_per_digit(common.threads()))?;
    progress::start(digits);
    let (integer, decimals) = name.digits(&common.engine(MIN_SPLIT_LEN), digits);
    output.write(&[format!("{integer}.").as_bytes(), &decimals, b"\n"])
}
