//! The parallel paths, at sizes that would normally stay on one thread.

#![no_main]

use arbitrary::Arbitrary;
use toom_fuzz::late::Late;
use toom_fuzz::operations::{check_division, check_partial, check_radix, trimmed};
use toom_fuzz::{Algorithm, Cpu, Operand, Operations, Scale, Ways, Width, check, with_limb};
use toom_std::{Executor, Limb, Sequential};

/// Plans for up to 64 threads, of which one to three are real. Their workers start after some steps, or never.
#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
struct Threads {
    planned: u8,
    real: u8,
    steps: Option<u8>,
    grain: u8,
}

#[derive(Arbitrary, Clone, Copy, Debug, Hash)]
enum Work {
    Product(Algorithm, Cpu),
    Split(Ways, Algorithm, Cpu),
    Partial(Operations, u16),
    Division(Operations),
    Digits(Operations),
}

libfuzzer_sys::fuzz_target!(|input: (Width, Threads, Work, [Operand; 2])| {
    let scale = Scale { has_transforms: true, ..Scale::of(&input) };
    let (width, threads, work, operands) = input;
    let late = Late {
        planned: usize::from(threads.planned % 65),
        real: usize::from(threads.real % 3 + 1),
        steps: threads.steps.map_or(usize::MAX, |steps| usize::from(steps % 16)),
        grain: 8 * usize::from(threads.grain),
    };
    late.scope(|executor| with_limb!(width, run(executor, scale, work, &operands)));
});

fn run<L: Limb>(executor: &dyn Executor, scale: Scale, work: Work, [a, b]: &[Operand; 2]) {
    match work {
        Work::Product(algorithm, cpu) => {
            check::<L>(&*algorithm.build(cpu, executor), &a.limbs(2000), &b.limbs(700));
        }
        Work::Split(ways, algorithm, cpu) => {
            let inner = algorithm.build::<L>(cpu, &Sequential);
            check(&ways.over(&*inner, cpu).with_executor(executor), &a.limbs(300), &b.limbs(300));
        }
        Work::Partial(operations, len) => operations.on::<L>(executor, scale, |subject| {
            let (a, b) = (a.limbs(500), b.limbs(500));
            check_partial(subject, &a, &b, &a, usize::from(len % 700));
        }),
        Work::Division(operations) => operations.on::<L>(executor, scale, |subject| {
            let (quotient, divisor) = ([a.limbs(600), vec![L::ZERO]].concat(), b.limbs(400));
            if let [_, remainder @ ..] = trimmed(&divisor) {
                check_division(subject, &quotient, &divisor, remainder);
            }
        }),
        Work::Digits(operations) => operations.on::<L>(executor, scale, |subject| {
            let digits: Vec<_> = a.limbs::<u8>(4000).into_iter().map(|byte| byte % 10).collect();
            check_radix(subject, &digits, 10);
        }),
    }
}
