//! Division, plain and prepared, of a product and a remainder.

#![no_main]

use toom_fuzz::operations::{check_division, extreme_remainders, trimmed};
use toom_fuzz::{Operand, Operations, Scale, Width, with_limb};
use toom_std::Limb;

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, u8, [Operand; 3])| {
    let (scale, (width, operations, kind, operands)) = (Scale::of(&input), input);
    with_limb!(width, run(operations, scale, kind, &operands));
});

fn run<L: Limb>(
    operations: Operations,
    scale: Scale,
    kind: u8,
    [quotient, divisor, remainder]: &[Operand; 3],
) {
    let divisor = divisor.limbs::<L>(scale.choose(30, 400));
    let Some(shorter) = trimmed(&divisor).len().checked_sub(1) else { return };
    let extreme = extreme_remainders(&divisor).into_iter().nth(usize::from(kind % 3));
    let remainder = extreme.unwrap_or_else(|| remainder.limbs(shorter));
    let quotient = [quotient.limbs(scale.choose(36, 600)), vec![L::ZERO]].concat();
    operations.with(scale, |subject| check_division(subject, &quotient, &divisor, &remainder));
}
