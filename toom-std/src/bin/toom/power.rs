//! `toom pow`.

use std::time::Instant;

use toom_std::{Kernels, Native};

use crate::args::{Common, Notation};
use crate::bignum::Engine;
use crate::limits::zeroed;
use crate::number::Number;
use crate::operand::{self, Operand};
use crate::output::Output;
use crate::{Result, digits, memory, progress};

pub fn print(operands: [Operand; 3], notation: &Notation, common: &Common) -> Result<()> {
    operand::check_stdin(&operands)?;
    let (output, (radix, prefix)) = (Output::new(common.output.as_deref())?, notation.output());
    let read = |index: usize| operands[index].read(notation);
    let numbers = [read(0)?, read(1)?, read(2)?];
    let [negative_base, negative_exponent, negative_modulus] =
        numbers.each_ref().map(|number| number.negative && !number.digits.is_empty());
    if negative_modulus || numbers[2].digits.is_empty() {
        let fault = if negative_modulus { "negative" } else { "zero" };
        return Err(format!("the modulus is {fault}, and must be 1 or more"));
    }
    let threads = memory::affordable_threads(common.threads(), |threads| {
        bytes(&numbers, radix, common, threads)
    })?;
    progress::start(weight(&numbers));

    let engine = Engine::fastest(threads);
    let [mut base, exponent, mut modulus] = numbers.map(|number| digits::parse(&engine, number));
    drop(engine);
    if negative_exponent {
        base = invert(&common.engine(0, threads), &base, &modulus)?;
    }
    let mut power = raise(&common.engine(0, threads), &base, &exponent, &modulus);
    let is_odd = exponent.first().is_some_and(|low| low % 2 == 1);
    if negative_base && is_odd && power.iter().any(|&limb| limb != 0) {
        let _ = Native::detect().sub_assign(&mut modulus, &power);
        power = modulus;
    }
    let digits = digits::format_integer(&Engine::fastest(threads), &power, radix);
    output.write(&[prefix, &digits, b"\n"])
}

fn invert(engine: &Engine, base: &[u64], modulus: &[u64]) -> Result<Vec<u64>> {
    progress::stage("inverting", 1);
    let mut inverse = zeroed(modulus.len());
    let exists = engine.with_operations(modulus.len(), |ops| {
        let need = ops.inv_mod_scratch_len(base.len(), modulus.len());
        engine.scratch.lend(need, |scratch| ops.inv_mod(&mut inverse, base, modulus, scratch))
    });
    let cause = "the exponent is negative, but the base has no inverse, as it shares a factor with the modulus";
    exists.then_some(inverse).ok_or(cause.into())
}

/// The library reports no progress, so the bar follows the time of a trial with a small part of the exponent.
fn raise(engine: &Engine, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Vec<u64> {
    let mut power = zeroed(modulus.len());
    engine.with_operations(2 * modulus.len(), |ops| {
        engine.scratch.lend(ops.pow_mod_scratch_len(exponent.len(), modulus), |scratch| {
            progress::stage("raising", 1);
            let expected = (progress::is_shown() && exponent.len() >= 8).then(|| {
                // A bit for each limb.
                let mut trial = exponent[exponent.len() - 2 - exponent.len() / 64..]
                    [..=exponent.len() / 64]
                    .to_vec();
                trial
                    .last_mut()
                    .into_iter()
                    .for_each(|top| *top = (*top | 1 << 63) >> (63 - exponent.len() % 64));
                let start = Instant::now();
                ops.pow_mod(&mut power, base, &trial, modulus, scratch);
                start.elapsed() * u64::BITS
            });
            progress::timed(expected, || ops.pow_mod(&mut power, base, exponent, modulus, scratch));
        });
    });
    power
}

/// The digits of a product that would deserve a bar as much.
fn weight(numbers: &[Number; 3]) -> usize {
    let [_, exponent, modulus] = numbers.each_ref().map(digits::limbs_of);
    let steps = exponent.saturating_mul(modulus).saturating_mul(modulus.min(256) + 8) / 8;
    numbers.iter().map(|number| number.digits.len()).fold(steps, usize::saturating_add)
}

/// The most memory that a step takes, from the library's sizing functions.
fn bytes(numbers: &[Number; 3], radix: u32, common: &Common, threads: usize) -> u64 {
    let [base, _, len] = numbers.each_ref().map(digits::limbs_of);
    let work = common.engine(0, threads).with_operations(2 * len, |ops| {
        let inverse = if numbers[1].negative { ops.inv_mod_scratch_len(base, len) } else { 0 };
        ops.max_scratch_len(len).max(inverse)
    });
    digits::job_bytes(&numbers.each_ref(), work, (len, radix), threads) + 16 * len as u64
}
