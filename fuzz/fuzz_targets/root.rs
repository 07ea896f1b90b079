//! Roots, exact division and the operations on one limb, against num-bigint's products.

#![no_main]

use toom_fuzz::operations::trimmed;
use toom_fuzz::residues::number;
use toom_fuzz::roots::{check_around_power, check_exact, check_one_limb, check_root};
use toom_fuzz::{Operand, Operations, Scale, Width, with_limb};
use toom_std::Limb;

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, u8, u32, [Operand; 2])| {
    let (scale, (width, operations, kind, scalar, operands)) = (Scale::of(&input), input);
    with_limb!(width, run(operations, scale, kind, scalar, &operands));
});

fn run<L: Limb>(
    operations: Operations,
    scale: Scale,
    kind: u8,
    scalar: u32,
    operands: &[Operand; 2],
) {
    let max_len = scale.choose(400, 6000) / size_of::<L>();
    let [a, b] = operands.each_ref().map(|it| it.limbs::<L>(max_len));
    let degree = [2, 2 + scalar % 7, 1 + scalar % 300, scalar.max(1)][usize::from(kind / 64)];
    operations.with(scale, |subject| match kind % 4 {
        0 => check_root(subject, &a, degree),
        1 => {
            let (root, degree) = (number(&a), degree.min(300));
            check_around_power(
                subject,
                &(&root >> (root.bits() - root.bits() / u64::from(degree))),
                degree,
            );
        }
        2 if !trimmed(&b).is_empty() => check_exact(subject, &a, &b),
        _ => check_one_limb(
            subject,
            &a,
            b.last().copied().unwrap_or(L::from_low_bits(scalar.into())),
        ),
    });
}
