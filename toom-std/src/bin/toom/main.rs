//! The `toom` command: multiplies integers, finds their gcd and roots, raises them to modular powers, and computes constants.
//!
//! It is also a worked example of a bignum layer on the public API alone; see [`bignum`].

#![forbid(unsafe_code)]

mod args;
mod bignum;
mod constants;
mod digits;
mod gcd;
mod limits;
mod memory;
mod number;
mod operand;
mod output;
mod power;
mod progress;
mod root;

use std::io::Write;
use std::process::ExitCode;

use args::{Command, Common, Notation};
use bignum::Engine;
use constants::Constant;
use number::Number;
use operand::Operand;
use output::Output;

/// What went wrong, in words for the user.
type Result<T> = std::result::Result<T, String>;

fn main() -> ExitCode {
    memory::reuse_freed_blocks();
    let outcome = match Command::from_command_line() {
        Command::Mul { a, b, notation, common } => multiply([a, b], &notation, &common),
        Command::Gcd { a, b, notation, common } => gcd::print([a, b], &notation, &common),
        Command::Root { a, degree, notation, common } => {
            root::print(&a, degree as u32, &notation, &common)
        }
        Command::Pow { base, exponent, modulus, notation, common } => {
            power::print([base, exponent, modulus], &notation, &common)
        }
        Command::Const { name, digits, common } => constant(name, digits, &common),
    };
    outcome.map_or_else(|message| report(&message).into(), |()| ExitCode::SUCCESS)
}

/// Prints an error or a note, and returns the exit status for an error.
fn report(message: &str) -> u8 {
    progress::clear();
    // With standard error gone too, only the status can tell.
    let _ = writeln!(std::io::stderr(), "toom: {message}");
    1
}

fn multiply(operands: [Operand; 2], notation: &Notation, common: &Common) -> Result<()> {
    operand::check_stdin(&operands)?;
    let (output, (radix, prefix)) = (Output::new(common.output.as_deref())?, notation.output());
    let (a, b) = (operands[0].read(notation)?, operands[1].read(notation)?);
    let threads = memory::affordable_threads(common.threads(), |threads| {
        product_bytes([&a, &b], radix, common, threads)
    })?;
    progress::start(a.digits.len() + b.digits.len());

    // The flags choose how the product is made; conversions always take the fastest way.
    let engine = Engine::fastest(threads);
    let sign: &[u8] = if a.negative != b.negative && !a.digits.is_empty() && !b.digits.is_empty() {
        b"-"
    } else {
        b""
    };
    let [a, b] = [a, b].map(|number| digits::parse(&engine, number));
    drop(engine);
    progress::stage("multiplying", 1);
    let product = common.engine(0, threads).mul(&a, &b);
    drop((a, b));

    let digits = digits::format_integer(&Engine::fastest(threads), &product, radix);
    output.write(&[sign, prefix, &digits, b"\n"])
}

/// The most memory that a step of [`multiply`] takes, from the library's sizing functions.
fn product_bytes(operands: [&Number; 2], radix: u32, common: &Common, threads: usize) -> u64 {
    let [a, b] = operands.map(digits::limbs_of);
    let product = common.engine(0, threads).scratch_len(a, b).saturating_add(a + b);
    digits::job_bytes(&operands, product, (a + b, radix), threads)
}

fn constant(name: Constant, count: usize, common: &Common) -> Result<()> {
    /// Most products of a series are tiny, and splitting those would only waste time.
    const MIN_SPLIT_LEN: usize = 256;

    let output = Output::new(common.output.as_deref())?;
    let threads = memory::affordable_threads(common.threads(), |threads| {
        let len = digits::fraction_len(count);
        let [chosen, fastest] = [common.engine(MIN_SPLIT_LEN, threads), Engine::fastest(threads)]
            .map(|engine| engine.scratch_len(len, len));
        count as u64 * name.bytes_per_digit(threads)
            + 8 * chosen.saturating_sub(fastest).min(usize::MAX / 16) as u64
    })?;
    progress::start(count);
    let (integer, decimals) = name.digits(&common.engine(MIN_SPLIT_LEN, threads), count);
    output.write(&[format!("{integer}.").as_bytes(), &decimals, b"\n"])
}
