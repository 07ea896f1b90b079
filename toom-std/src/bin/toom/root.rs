//! `toom root`.

use toom_std::Error;

use crate::args::{Common, Notation};
use crate::bignum::Engine;
use crate::operand::Operand;
use crate::output::Output;
use crate::{Result, digits, memory, progress};

pub fn print(operand: &Operand, degree: u32, notation: &Notation, common: &Common) -> Result<()> {
    let (output, (radix, prefix)) = (Output::new(common.output.as_deref())?, notation.output());
    let number = operand.read(notation)?;
    let is_negative = number.negative && !number.digits.is_empty();
    if is_negative && degree.is_multiple_of(2) {
        return Err(Error::NegativeRoot.to_string());
    }
    let len = digits::limbs_of(&number);
    let root_len = len.div_ceil(degree as usize);
    let threads = memory::affordable_threads(common.threads(), |threads| {
        let work = common
            .engine(0, threads)
            .with_operations(len, |ops| ops.nth_root_scratch_len(len, degree));
        digits::job_bytes(&[&number], work, (root_len, radix), threads) + 8 * root_len as u64
    })?;
    progress::start(number.digits.len());

    let a = digits::parse(&Engine::fastest(threads), number);
    progress::stage("taking the root", 1);
    let root = common.engine(0, threads).root(&a, degree);
    drop(a);
    let digits = digits::format_integer(&Engine::fastest(threads), &root, radix);
    output.write(&[if is_negative { b"-" } else { b"" }, prefix, &digits, b"\n"])
}
