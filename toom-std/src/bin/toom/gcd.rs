//! `toom gcd`.

use crate::args::{Common, Notation};
use crate::bignum::Engine;
use crate::limits::zeroed;
use crate::operand::{self, Operand};
use crate::output::Output;
use crate::{Result, digits, memory, progress};

pub fn print(operands: [Operand; 2], notation: &Notation, common: &Common) -> Result<()> {
    operand::check_stdin(&operands)?;
    let (output, (radix, prefix)) = (Output::new(common.output.as_deref())?, notation.output());
    let numbers = [operands[0].read(notation)?, operands[1].read(notation)?];
    let [a_len, b_len] = numbers.each_ref().map(digits::limbs_of);
    let len = a_len.max(b_len);
    let threads = memory::affordable_threads(common.threads(), |threads| {
        let work =
            common.engine(0, threads).with_operations(len, |ops| ops.gcd_scratch_len(a_len, b_len));
        digits::job_bytes(&numbers.each_ref(), work, (len, radix), threads) + 8 * len as u64
    })?;
    progress::start(numbers[0].digits.len() + numbers[1].digits.len());

    let engine = Engine::fastest(threads);
    let [a, b] = numbers.map(|number| digits::parse(&engine, number));
    drop(engine);
    let gcd = gcd(&common.engine(0, threads), &a, &b);
    drop((a, b));
    let digits = digits::format_integer(&Engine::fastest(threads), &gcd, radix);
    output.write(&[prefix, &digits, b"\n"])
}

fn gcd(engine: &Engine, a: &[u64], b: &[u64]) -> Vec<u64> {
    progress::stage("finding the gcd", 1);
    let mut gcd = zeroed(a.len().max(b.len()));
    let len = engine.with_operations(gcd.len(), |ops| {
        engine
            .scratch
            .lend(ops.gcd_scratch_len(a.len(), b.len()), |scratch| ops.gcd(&mut gcd, a, b, scratch))
    });
    gcd.truncate(len);
    gcd
}
