//! Seeded quickcheck properties: every algorithm agrees with a plain schoolbook.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use toom_std::conformance::{Failure, Pattern, check_product};
use toom_std::{
    Dispatcher, Karatsuba, Limb, Multiplier, Native, Ntt, RecursiveToom, Schoolbook, ToomCook,
};

use crate::support::{Pretend, for_every_limb, thresholds};

#[derive(Clone, Debug)]
struct Operand {
    len: usize,
    pattern: Pattern,
    seed: u64,
}

impl Arbitrary for Operand {
    fn arbitrary(g: &mut Gen) -> Self {
        let longest = g.size() >> *g.choose(&[0, 0, 0, 1, 3, 5]).unwrap();
        let pattern = *g.choose(Pattern::ALL).unwrap();
        Self {
            len: usize::from(u16::arbitrary(g)) % (longest + 1),
            pattern,
            seed: u64::arbitrary(g),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let this = self.clone();
        Box::new(self.len.shrink().map(move |len| Self { len, ..this }))
    }
}

/// `a * b`, a balanced product and a square.
fn agrees<L: Limb>(
    multiplier: &dyn Multiplier<L>,
    a: &Operand,
    b: &Operand,
) -> Result<(), Failure> {
    let x = a.pattern.limbs(a.len, a.seed);
    check_product(multiplier, &x, &b.pattern.limbs(b.len, b.seed))?;
    check_product(multiplier, &x, &b.pattern.limbs(a.len, b.seed))?;
    check_product(multiplier, &x, &x)
}

fn holds(max_len: usize, cases: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(max_len, 2016)).tests(cases).quickcheck(property);
}

fn some_kernels(choice: u8) -> Native {
    Native::detect().subsets().cycle().nth(choice.into()).unwrap()
}

#[test]
fn toom_cook_is_right_for_every_b() {
    fn check<L: Limb>() {
        fn property<L: Limb>(a: Operand, b: Operand, kernels: u8) -> Result<(), Failure> {
            let kernels = some_kernels(kernels);
            (2..=L::MAX_WAYS).try_for_each(|ways| {
                let toom = ToomCook::new(ways, Schoolbook::with_kernels(kernels)).unwrap();
                agrees::<L>(&toom.with_kernels(kernels), &a, &b)
            })
        }
        holds(150, 2560 / u64::from(L::BITS), property::<L> as fn(_, _, _) -> _);
    }
    for_every_limb!(check);
}

#[test]
fn toom_cook_nests() {
    fn check<L: Limb>() {
        fn property<L: Limb>(a: Operand, b: Operand, outer: u8, inner: u8) -> Result<(), Failure> {
            let ways = |choice: u8| 2 + usize::from(choice) % (L::MAX_WAYS.min(8) - 1);
            let karatsuba = Karatsuba::new().with_thresholds(thresholds(3, 0, 0));
            let inner = ToomCook::new(ways(inner), karatsuba).unwrap();
            agrees::<L>(&ToomCook::new(ways(outer), inner).unwrap(), &a, &b)
        }
        holds(200, 50, property::<L> as fn(_, _, _, _) -> _);
    }
    for_every_limb!(check);
}

#[test]
fn recursion_is_right_at_any_thresholds() {
    fn check<L: Limb>() {
        fn property<L: Limb>(
            a: Operand,
            b: Operand,
            karatsuba: u8,
            toom: u8,
            threads: u8,
        ) -> Result<(), Failure> {
            let lowered = thresholds(usize::from(karatsuba % 12), usize::from(toom % 40), 0);
            agrees::<L>(&Karatsuba::new().with_thresholds(lowered), &a, &b)?;
            let toom = RecursiveToom::new().with_thresholds(lowered);
            agrees::<L>(&toom.with_executor(Pretend(usize::from(threads % 4))), &a, &b)
        }
        holds(200, 60, property::<L> as fn(_, _, _, _, _) -> _);
    }
    for_every_limb!(check);
}

#[test]
fn the_ntt_is_right_on_any_number_of_threads() {
    fn check<L: Limb>() {
        fn property<L: Limb>(
            a: Operand,
            b: Operand,
            kernels: u8,
            threads: u8,
        ) -> Result<(), Failure> {
            let ntt = Ntt::with_kernels(some_kernels(kernels));
            agrees::<L>(&ntt.with_executor(Pretend(usize::from(threads % 20))), &a, &b)
        }
        holds(1500, 40, property::<L> as fn(_, _, _, _) -> _);
    }
    for_every_limb!(check);
}

#[test]
fn the_dispatcher_is_right_within_six_operand_sizes() {
    fn check<L: Limb>() {
        fn property<L: Limb>(a: Operand, b: Operand, kernels: u8, ntt: u8) -> Result<(), Failure> {
            let dispatcher = Dispatcher::with_kernels(some_kernels(kernels))
                .with_thresholds(thresholds(8, 40, ntt.into()))
                .with_scratch_limit(6 * a.len.max(b.len));
            agrees::<L>(&dispatcher, &a, &b)
        }
        holds(1500, 30, property::<L> as fn(_, _, _, _) -> _);
    }
    for_every_limb!(check);
}
