//! The gcd, its cofactors, the inverse and the Jacobi symbol, against Bézout's identity and a plain Euclid.

#![no_main]

use toom_fuzz::gcds::{check_gcd, with_quotients};
use toom_fuzz::residues::{limbs_of, number};
use toom_fuzz::{Operand, Operations, Scale, Width, with_limb};
use toom_std::Limb;

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, u8, [Operand; 3])| {
    let (scale, (width, operations, kind, operands)) = (Scale::of(&input), input);
    with_limb!(width, run(operations, scale, kind, &operands));
});

fn run<L: Limb>(operations: Operations, scale: Scale, kind: u8, operands: &[Operand; 3]) {
    let [a, b, c] =
        operands.each_ref().map(|it| it.limbs::<L>(scale.choose(200, 3000) / size_of::<L>()));
    let [x, y] = match kind % 4 {
        0 => [a, b],
        1 => [&a, &b].map(|it| limbs_of(&(number(it) * number(&c)))),
        2 => [limbs_of(&(number(&a) * number(&c[..c.len().min(1)]) + number(&b))), a],
        // The pieces of two operands are the quotients, with the third between them.
        _ => {
            let piece = 1 + usize::from(kind / 64);
            let quotients = a.chunks(piece).chain([&c[..]]).chain(b.chunks(piece));
            with_quotients(1u8.into(), quotients.map(|it| number(it) + 1u8)).map(|it| limbs_of(&it))
        }
    };
    let [x, y] = if kind & 4 == 0 { [x, y] } else { [y, x] };
    operations.with(scale, |subject| check_gcd(subject, &x, &y));
}
