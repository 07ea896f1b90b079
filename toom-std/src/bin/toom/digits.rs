//! Between limbs and printed digits, by the library's conversions.

use toom_std::{max_digits, max_limbs};

use crate::bignum::{Engine, Float};
use crate::limits::zeroed;
use crate::number::Number;
use crate::progress;

pub fn limbs_of(number: &Number) -> usize {
    max_limbs::<u64>(number.digits.len(), number.radix())
}

/// The most memory of a job that reads `operands`, works in `work` more limbs, and prints `len` limbs in `radix`.
pub fn job_bytes(
    operands: &[&Number],
    work: usize,
    (len, radix): (usize, u32),
    threads: usize,
) -> u64 {
    let held = operands.iter().map(|number| limbs_of(number)).sum();
    let (parse, format) = Engine::fastest(threads).with_operations(held, |ops| {
        let parse =
            |number: &&Number| ops.from_radix_scratch_len(number.digits.len(), number.radix());
        (operands.iter().map(parse).fold(0, usize::max), ops.to_radix_scratch_len(len, radix))
    });
    let printed = max_digits::<u64>(len, radix) / 8;
    8 * (parse.max(work).max(format.saturating_add(printed)).min(usize::MAX / 16) + held) as u64
}

/// The magnitude of `number`, with no leading zero limb.
pub fn parse(engine: &Engine, number: Number) -> Vec<u64> {
    progress::stage("reading digits", 1);
    let (mut limbs, radix) = (zeroed(limbs_of(&number)), number.radix());
    let len = engine.with_operations(limbs.len(), |ops| {
        let need = ops.from_radix_scratch_len(number.digits.len(), radix);
        engine
            .scratch
            .lend(need, |scratch| ops.from_radix(&mut limbs, &number.digits, radix, scratch))
    });
    limbs.truncate(len);
    limbs
}

/// The digits of `limbs` in ASCII, with no leading zeros.
pub fn format_integer(engine: &Engine, limbs: &[u64], radix: u32) -> Vec<u8> {
    progress::stage("writing digits", 1);
    let mut digits = zeroed(max_digits::<u64>(limbs.len(), radix));
    let count = engine.with_operations(limbs.len(), |ops| {
        let need = ops.to_radix_scratch_len(limbs.len(), radix);
        engine.scratch.lend(need, |scratch| ops.to_radix(&mut digits, limbs, radix, scratch))
    });
    digits.truncate(count);
    into_ascii(digits)
}

/// The limbs that resolve `count` decimals, with 64 bits to spare.
pub fn fraction_len(count: usize) -> usize {
    max_limbs::<u64>(count, 10) + 1
}

/// The first decimals of `x` in ASCII, or of a number that is smaller by under 2^-31 of the last
/// decimal and has the same integer part.
pub fn format_fraction(engine: &Engine, x: Float, count: usize) -> Vec<u8> {
    progress::stage("writing digits", 1);
    let fraction = x.padded_range(-(fraction_len(count) as isize), fraction_len(count));
    drop(x);
    let mut digits = zeroed(count);
    engine.with_operations(fraction.len(), |ops| {
        let need = ops.fraction_to_radix_scratch_len(count, 10);
        engine
            .scratch
            .lend(need, |scratch| ops.fraction_to_radix(&mut digits, &fraction, 10, scratch));
    });
    into_ascii(digits)
}

fn into_ascii(mut digits: Vec<u8>) -> Vec<u8> {
    digits.iter_mut().for_each(|digit| *digit += if *digit < 10 { b'0' } else { b'a' - 10 });
    digits
}
