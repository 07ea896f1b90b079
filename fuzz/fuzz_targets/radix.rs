//! Conversion to and from every radix.

#![no_main]

use toom_fuzz::operations::check_radix;
use toom_fuzz::{Operand, Operations, Scale, Width, with_limb};
use toom_std::Limb;

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, Option<u8>, Operand, &[u8])| {
    let (scale, (width, operations, top, digits, _)) = (Scale::of(&input), input);
    // Bytes of all ones become the largest digit, so that runs stay runs.
    let top = top.map_or(9, |top| top.max(1));
    let scaled = |byte: u8| ((u32::from(byte) * (u32::from(top) + 1)) >> 8) as u8;
    let digits: Vec<u8> =
        digits.limbs(scale.choose(120, 3000)).into_iter().rev().map(scaled).collect();
    with_limb!(width, run(operations, scale, &digits, u32::from(top) + 1));
});

fn run<L: Limb>(operations: Operations, scale: Scale, digits: &[u8], radix: u32) {
    operations.with::<L>(scale, |subject| check_radix(subject, digits, radix));
}
