//! Accumulating, low, high, wrapped and prepared products.

#![no_main]

use toom_fuzz::operations::check_partial;
use toom_fuzz::{Operand, Operations, Width, with_limb};
use toom_std::Limb;

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, u16, bool, [Operand; 3])| {
    let (width, operations, len, square, operands) = input;
    with_limb!(width, run(operations, usize::from(len) % 700, square, &operands));
});

fn run<L: Limb>(operations: Operations, len: usize, square: bool, operands: &[Operand; 3]) {
    let [a, b, acc] = operands.each_ref().map(|operand| operand.limbs::<L>(500));
    operations.with(|subject| check_partial(subject, &a, if square { &a } else { &b }, &acc, len));
}
