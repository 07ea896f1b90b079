//! Partial products, division, gcds, roots and radix conversion, by every method and over every kind of multiplier.

mod digits;
mod division;
mod gcd;
mod partial;
mod refusals;
mod roots;

use toom_std::conformance::Pattern;
use toom_std::extras::Form;
use toom_std::{
    Allocating, Arithmetic, Dispatcher, Fft, Kernels, Limb, Multiplier, Native, Ntt, Schoolbook,
    Thresholds, ToomCook,
};

use crate::extras::Wrapping;
use crate::operations::{Subject, add, trimmed};
use crate::support::{Pretend, native_back_ends, random, thresholds};

/// Thresholds at which operands of a few limbs reach recursion, Newton's method and halving.
fn lowered(div_recursive: usize, div_newton: usize, radix: usize) -> Thresholds {
    let mut t = thresholds(4, 40, 60);
    (t.half, t.div_recursive, t.div_newton, t.radix) = (300, div_recursive, div_newton, radix);
    (t.gcd_half, t.gcd_lehmer) =
        (div_recursive, if radix.is_multiple_of(2) { 0 } else { 8 * radix });
    t
}

/// Calls `check` with each kind of multiplier, and a seed.
fn with_every_subject<L: Limb>(check: impl Fn(Subject<'_, L>, u64)) {
    let native = Native::detect();
    let mut seeds = 0..;
    let mut run = |by: &dyn Multiplier<L>, kernels: Native, t: Thresholds| {
        check(Arithmetic::new(by).with_kernels(kernels).with_thresholds(t), seeds.next().unwrap());
    };
    for kernels in native_back_ends() {
        run(&Dispatcher::with_kernels(kernels), kernels, Kernels::<L>::thresholds(&kernels));
    }
    run(&ToomCook::new(3, Schoolbook::new()).unwrap(), native, lowered(4, 9, 1));
    run(&Wrapping::new(Form::Cyclic), native, lowered(4, 6, 3));
    run(&Wrapping::new(Form::Negacyclic), native, lowered(5, 5, 2));
    run(
        &Dispatcher::with_kernels(native).with_scratch_limit(1800 * 8 / size_of::<L>()),
        native,
        lowered(6, 30, 5),
    );
    run(&Schoolbook::new(), native, lowered(4, usize::MAX, 2));
    run(&Fft::with_kernels(native), native, lowered(20, 20, 16));
    run(&Ntt::with_kernels(native).with_executor(Pretend(2)), native, lowered(40, 40, 50));
    run(
        &Dispatcher::with_kernels(native)
            .with_thresholds(lowered(0, 0, 0))
            .with_executor(Pretend(3)),
        native,
        lowered(6, 30, 5),
    );
}

fn pattern<L: Limb>(len: usize, seed: u64) -> Vec<L> {
    Pattern::ALL[(seed.wrapping_mul(0x9e37_79b9) >> 7) as usize % Pattern::ALL.len()]
        .limbs(len, seed)
}

fn lengths() -> impl Iterator<Item = usize> {
    (0..36).chain([47, 52, 64, 65, 77, 100, 104, 131, 160, 182, 209, 300, 512, 777])
}

/// Past the FFT, where the schoolbook references would take minutes.
#[test]
fn large_operations_invert_each_other() {
    let (a, b) = (random::<u64>(90_000, 1), random(40_000, 2));
    let by = Dispatcher::with_kernels(Native::detect()).with_executor(Pretend(4));
    let subject = Allocating::new(Arithmetic::new(by).with_kernels(Native::detect()));
    let (quotient, remainder) = subject.div_rem(&a, &b).unwrap();
    let mut back = toom_std::mul(&quotient, &b);
    add(&mut back, &remainder);
    assert!(trimmed(&back) == a && remainder.iter().rev().lt(b.iter().rev()));

    let digits = subject.to_radix(&a, 10).unwrap();
    let modulus = (1 << 61) - 1;
    let residue = digits.iter().fold(0, |high, &digit| (10 * high + u128::from(digit)) % modulus);
    assert_eq!(
        residue,
        a.iter().rev().fold(0, |high, &limb| (high << 64 | u128::from(limb)) % modulus)
    );
    assert!(toom_std::from_radix::<u64>(&digits, 10).unwrap() == a);
}
