//! Accumulating, low, high, wrapped and prepared products.

#![no_main]

use toom_fuzz::operations::{check_partial, just_reaching, trimmed};
use toom_fuzz::{Operand, Operations, Scale, Width, with_limb};
use toom_std::Limb;

#[derive(arbitrary::Arbitrary, Clone, Copy, Debug, Hash)]
enum Second {
    Any,
    Same,
    /// One whose product with the first just carries into its top limbs.
    JustReaching,
}

libfuzzer_sys::fuzz_target!(|input: (Width, Operations, u16, Second, [Operand; 3])| {
    let (scale, (width, operations, len, second, operands)) = (Scale::of(&input), input);
    let len = usize::from(len) % scale.choose(50, 700);
    with_limb!(width, run(operations, scale, len, second, &operands));
});

fn run<L: Limb>(
    operations: Operations,
    scale: Scale,
    len: usize,
    second: Second,
    operands: &[Operand; 3],
) {
    let [a, mut b, acc] =
        operands.each_ref().map(|operand| operand.limbs::<L>(scale.choose(36, 500)));
    if matches!(second, Second::JustReaching) && !trimmed(&a).is_empty() {
        let top = &acc[..acc.len().min(len)];
        b = just_reaching(&a, top, (a.len() + b.len()).saturating_sub(top.len()));
    }
    let b = if matches!(second, Second::Same) { &a } else { &b };
    operations.with(scale, |subject| check_partial(subject, &a, b, &acc, len));
}
