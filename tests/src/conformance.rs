//! The conformance kit passes our multipliers, and catches wrong ones.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use toom_std::conformance::{
    Failure, Pattern, Suite, check_executor, check_kernels, check_multiplier,
};
use toom_std::{
    Auto, Dispatcher, Error, Executor, Karatsuba, Kernels, Limb, Multiplier, Native, Ntt, Portable,
    RecursiveToom, Schoolbook, ToomCook,
};

use crate::support::{Pretend, assert_product, for_every_limb, sampled, thresholds};

#[test]
fn our_multipliers_conform() {
    fn check<L: Limb>() {
        let (native, lowered) = (Native::detect(), thresholds(4, 20, 70));
        let toom = ToomCook::new(4, Karatsuba::new()).unwrap();
        let multipliers: [&dyn Multiplier<L>; 7] = [
            &Schoolbook::new(),
            &Karatsuba::new().with_thresholds(lowered),
            &toom,
            &toom.with_kernels(native).with_executor(Pretend(3)),
            &RecursiveToom::new().with_thresholds(lowered),
            &Ntt::with_kernels(native),
            &Dispatcher::new().with_thresholds(lowered).with_executor(Pretend(2)),
        ];
        for multiplier in sampled(multipliers, L::BITS.ilog2().into()) {
            Suite::new().with_max_len(90).check_multiplier(multiplier).unwrap();
        }
    }
    for_every_limb!(check);
}

/// All ones make every value carry out of its block, and the other patterns give both signs at -1.
#[test]
fn unbalanced_products_are_right_at_every_ratio() {
    fn check<L: Limb>() {
        let shapes =
            (8..40usize).flat_map(|short| (short..4 * short).map(move |long| (long, short)));
        for (seed, (long, short)) in sampled((0..).zip(shapes), 0) {
            let t = thresholds([2, 8, 20][seed as usize % 3], usize::MAX, usize::MAX);
            let by = Dispatcher::with_kernels(Native::detect()).with_thresholds(t);
            let pattern = |turn: u64| Pattern::ALL[turn as usize % Pattern::ALL.len()];
            for [a, b] in [[Pattern::Ones; 2], [pattern(seed), pattern(seed / 7)]] {
                assert_product::<L>(&by, &a.limbs(long, seed), &b.limbs(short, !seed));
            }
        }
    }
    for_every_limb!(check);
}

#[test]
fn auto_conforms_around_its_real_thresholds() {
    Suite::new().with_max_len(1100).check_multiplier(&Auto::<u64>::new()).unwrap();
    Suite::new().with_max_len(1100).check_multiplier(&Auto::<u32>::new()).unwrap();
}

#[derive(Clone, Copy, PartialEq)]
enum Bug {
    DropsACarryOutOfOnes,
    NeedsZeroedOutput,
    NeedsZeroedScratch,
    NeedsAlignedScratch,
    NeedsTheLongerFirst,
    PanicsOnEmpty,
    ScratchOneShort,
    ScratchWraps,
    WrongFrom97By41,
    WrongOnOneSlice,
    WrongSquare,
    WritesBeforeRefusing,
    AcceptsShortScratch,
}

impl Multiplier<u64> for Bug {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        match self {
            Self::ScratchOneShort => a_len.saturating_add(b_len).saturating_sub(1),
            Self::ScratchWraps => a_len.wrapping_add(b_len),
            _ => a_len.saturating_add(b_len),
        }
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        assert!(*self != Self::NeedsAlignedScratch || scratch.as_ptr().addr().is_multiple_of(16));
        assert!(*self != Self::NeedsTheLongerFirst || a.len() >= b.len());
        assert!(*self != Self::PanicsOnEmpty || !b.is_empty(), "empty operand");
        let sum = &mut scratch[..out.len()];
        if *self != Self::NeedsZeroedScratch {
            sum.fill(0);
        }
        for (row, &limb) in b.iter().enumerate() {
            let carry = Portable.add_mul(&mut sum[row..][..a.len()], a, limb);
            sum[row + a.len()] =
                carry - u64::from(*self == Self::DropsACarryOutOfOnes && carry == u64::MAX);
        }
        for (out, &limb) in out.iter_mut().zip(&*sum) {
            *out = if *self == Self::NeedsZeroedOutput { *out | limb } else { limb };
        }
        let wrong = match self {
            Self::WrongFrom97By41 => a.len() >= 97 && b.len() >= 41,
            Self::WrongOnOneSlice => !a.is_empty() && std::ptr::eq(a, b),
            _ => false,
        };
        if wrong {
            out[0] ^= 1;
        }
    }

    fn sqr(&self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        self.mul(out, a, a, scratch);
        if *self == Self::WrongSquare && a.len() > 4 {
            out[3] ^= 1;
        }
    }

    fn try_mul(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        if *self == Self::WritesBeforeRefusing {
            out.fill(0);
        }
        let needed = self.scratch_len(a.len(), b.len());
        if out.len() != a.len() + b.len() {
            return Err(Error::OutputLength { expected: a.len() + b.len(), actual: out.len() });
        } else if scratch.len() >= needed {
            self.mul(out, a, b, scratch);
        } else if *self != Self::AcceptsShortScratch {
            return Err(Error::ScratchLength { needed, actual: scratch.len() });
        }
        Ok(())
    }
}

#[track_caller]
fn assert_caught(outcome: Result<(), Failure>, method: &str, lens: [usize; 2], cause: &str) {
    let failure = outcome.expect_err("the bug was missed");
    assert_eq!(
        (failure.method(), failure.operands().map(<[u64]>::len)),
        (method, lens),
        "{failure}"
    );
    assert!(failure.cause().contains(cause), "{failure}");
}

#[test]
fn wrong_multipliers_are_caught_at_their_smallest() {
    let caught = |bug, method, lens, cause| {
        assert_caught(check_multiplier::<u64>(&bug as &Bug), method, lens, cause)
    };
    caught(Bug::DropsACarryOutOfOnes, "mul", [2, 2], "limb 3 of the result");
    caught(Bug::NeedsZeroedOutput, "mul", [1, 0], "limb 0 of the result");
    caught(Bug::NeedsZeroedScratch, "mul", [1, 0], "limb 0 of the result");
    caught(Bug::NeedsAlignedScratch, "mul", [0, 0], "panicked");
    caught(Bug::NeedsTheLongerFirst, "try_mul", [0, 1], "panicked");
    caught(Bug::PanicsOnEmpty, "mul", [0, 0], "panicked: empty operand");
    caught(Bug::ScratchOneShort, "mul", [1, 0], "out of range");
    caught(Bug::ScratchWraps, "scratch_len", [0, 0], "wrapped around");
    caught(Bug::WrongFrom97By41, "mul", [97, 41], "limb 0 of the result");
    caught(Bug::WrongOnOneSlice, "mul", [1, 1], "limb 0 of the result");
    caught(Bug::WrongSquare, "sqr", [5, 5], "limb 3 of the result");
    caught(Bug::WritesBeforeRefusing, "try_mul", [0, 0], "wrote before refusing a long output");
    caught(Bug::AcceptsShortScratch, "try_mul", [0, 1], "accepted short scratch");
}

#[test]
fn wrong_kernels_are_caught_at_their_smallest() {
    struct LosesTheRipple;

    impl Kernels<u64> for LosesTheRipple {
        fn add_assign(&self, acc: &mut [u64], a: &[u64]) -> bool {
            acc.iter_mut().zip(a).fold(false, |carry, (acc, &a)| {
                let (sum, overflow) = acc.overflowing_add(a);
                *acc = sum.wrapping_add(carry.into());
                overflow
            })
        }
    }
    let failure = check_kernels(&LosesTheRipple).unwrap_err();
    assert_eq!(failure.method(), "add_assign");
    assert!(failure.operands()[0].len() <= 4, "{failure}");

    struct ShiftsBadlyByZero;

    impl Kernels<u32> for ShiftsBadlyByZero {
        fn shr(&self, acc: &mut [u32], bits: u32) {
            for i in 0..acc.len() {
                acc[i] = acc[i] >> bits
                    | acc.get(i + 1).map_or(0, |above| above.wrapping_shl(32 - bits));
            }
        }
    }
    assert_caught(check_kernels(&ShiftsBadlyByZero), "shr", [2, 0], "limb 0 of the result");
}

#[test]
fn wrong_partial_base_cases_are_caught() {
    #[derive(Clone, Copy, PartialEq)]
    enum Wrong {
        NeverBorrows,
        LowNeedsZeros,
        HighIsAlwaysSure,
        HighForgetsWhatMayFollow,
    }

    impl Kernels<u8> for Wrong {
        fn accumulate_basecase(&self, acc: &mut [u8], a: &[u8], b: &[u8], subtract: bool) -> bool {
            Portable.accumulate_basecase(acc, a, b, subtract)
                && !(subtract && *self == Self::NeverBorrows)
        }

        fn low_basecase(&self, out: &mut [u8], a: &[u8], b: &[u8]) {
            let stale = out.first().copied().filter(|_| *self == Self::LowNeedsZeros);
            Portable.low_basecase(out, a, b);
            stale.inspect(|stale| out[0] |= stale);
        }

        fn high_basecase(&self, out: &mut [u8], a: &[u8], b: &[u8], scratch: &mut [u8]) -> bool {
            if *self == Self::HighForgetsWhatMayFollow {
                out.copy_from_slice(&toom_std::mul(a, b)[a.len() + b.len() - out.len()..]);
                return true;
            }
            Portable.high_basecase(out, a, b, scratch) || *self == Self::HighIsAlwaysSure
        }
    }
    for (wrong, method, cause) in [
        (Wrong::NeverBorrows, "accumulate_basecase", "it returned 0x0"),
        (Wrong::LowNeedsZeros, "low_basecase", "limb 0"),
        (Wrong::HighIsAlwaysSure, "high_basecase", "limb"),
        (Wrong::HighForgetsWhatMayFollow, "high_basecase", "if more limbs follow"),
    ] {
        let failure = check_kernels(&wrong).unwrap_err();
        assert!(failure.method() == method && failure.cause().starts_with(cause), "{failure}");
    }
}

#[test]
fn executors_are_checked() {
    #[derive(PartialEq)]
    enum Wrong {
        CallsTooMany,
        HidesAPanic,
        CountsUp,
    }

    impl Executor for Wrong {
        fn threads(&self) -> usize {
            2
        }

        fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
            Pretend(2).run(workers + usize::from(*self == Self::CallsTooMany), worker);
        }

        fn run_in_place(&self, _: usize, worker: &(dyn Fn() + Sync)) {
            match self {
                Self::HidesAPanic => drop(catch_unwind(AssertUnwindSafe(worker))),
                _ => worker(),
            }
        }

        fn late_threads(&self) -> Option<fn() -> usize> {
            static COUNT: AtomicUsize = AtomicUsize::new(1);
            Some(|| COUNT.fetch_add(1, Relaxed))
        }
    }
    assert_caught(check_executor(&Wrong::CallsTooMany), "run", [0, 0], "more than 1");
    assert_caught(check_executor(&Wrong::HidesAPanic), "run_in_place", [0, 0], "hid");
    assert_caught(check_executor(&Wrong::CountsUp), "late_threads", [0, 0], "changed");
    check_executor(&toom_std::Sequential)
        .and(check_executor(&toom_std::RayonPool::current()))
        .unwrap();
}

#[test]
fn a_failure_reads_well() {
    let failure =
        toom_std::conformance::check_product(&Bug::DropsACarryOutOfOnes, &[!0, !0], &[!0, !0])
            .unwrap_err();
    let expected = "`mul` failed on 2 by 2 u64 limbs: limb 3 of the result is 0xfffffffffffffffe, not 0xffffffffffffffff
  a = [0xffffffffffffffff, 0xffffffffffffffff]
  b = [0xffffffffffffffff, 0xffffffffffffffff]";
    assert_eq!(failure.to_string(), expected);
}
