//! Powers, random sequences of steps on residues, and batches; on this CPU's kernels, and on the paths of vectors of digits.

#![no_main]

use toom_fuzz::operations::trimmed;
use toom_fuzz::residues::{
    check_batch, check_power, check_sequence, in_digits, near_a_power_of_two,
};
use toom_fuzz::{Operand, Operations, Scale, Width, with_limb};
use toom_std::{Limb, Schoolbook};

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, u8, [u8; 6], [Operand; 3])| {
    let (scale, (width, operations, kind, steps, operands)) = (Scale::of(&input), input);
    with_limb!(width, run(operations, scale, kind, &steps, &operands));
});

fn run<L: Limb>(
    operations: Operations,
    scale: Scale,
    kind: u8,
    steps: &[u8],
    [base, exponent, modulus]: &[Operand; 3],
) {
    let mut modulus = modulus.limbs::<L>(scale.choose(20, 140));
    if let (6.., &[c, k, n, ..]) = (kind % 8, &modulus[..]) {
        modulus = near_a_power_of_two(k, 490 + n.into() % 700, c, kind & 8 == 0);
    }
    if trimmed(&modulus).is_empty() {
        return;
    }
    modulus[0] = modulus[0] | L::from_low_bits((kind % 2).into());
    let (base, exponent) =
        (base.limbs(scale.choose(45, 300)), exponent.limbs(scale.choose(8, 24) / size_of::<L>()));
    let job = [&base[..], &exponent, &modulus];
    operations.with(scale, |subject| {
        check_power(subject, job);
        check_sequence(subject, [&base, &modulus[1..]], &exponent, &modulus, steps, true);
    });
    if scale.has_transforms {
        let jobs: Vec<_> = (0..7 + kind / 64)
            .map(|skip| [&base[base.len().min(skip.into())..], job[1], job[2]])
            .collect();
        check_power(in_digits(&Schoolbook::new()), job);
        check_sequence(
            in_digits(&Schoolbook::new()),
            [&base, &modulus[1..]],
            &exponent,
            &modulus,
            steps,
            true,
        );
        check_batch(in_digits(&Schoolbook::new()), &jobs);
        if kind % 16 == 1 {
            // Long enough to be tabled.
            let long =
                modulus.repeat((600 + 4 * usize::from(kind)).div_ceil(size_of_val(&modulus[..])));
            let (by, exponent) = (Schoolbook::new(), &exponent[..exponent.len().min(1)]);
            check_power(in_digits(&by), [&base, exponent, &long]);
            check_sequence(in_digits(&by), [&base, &long[1..]], exponent, &long, steps, true);
        }
    }
}
