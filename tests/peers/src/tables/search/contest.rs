//! One shape by toom, and by each of its rivals.

use std::hint::black_box;

use toom_peers::timing::{Work, work};
use toom_std::conformance::Pattern;
use toom_std::{
    Allocating, Arithmetic, Dispatcher, Fft, Karatsuba, Kernels, Limb, Multiplier, Native, Ntt,
    RecursiveToom, Schoolbook, max_digits, max_limbs,
};

use super::rivals::{by_gmp, finish, trimmed};
use super::shape::{Operation, Shape};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rival {
    Gmp,
    Own,
}

pub struct Contest {
    pub ours: Work<'static>,
    pub rivals: Vec<(Rival, &'static str, Work<'static>)>,
}

/// The operands in 64-bit words, with their padding. For digits in, the first is their value.
pub fn operands(shape: Shape) -> [Vec<u64>; 2] {
    let Shape { lens: [a, b], padding, seed, .. } = shape;
    let is_division = matches!(shape.operation, Operation::Divide | Operation::Divisor);
    [(if is_division { a + b - 1 } else { a }, padding[0], seed), (b, padding[1], !seed)].map(
        |(len, zeros, seed)| {
            let mut words = Pattern::Random.limbs::<u64>(len, seed);
            words.last_mut().into_iter().for_each(|top| *top = *top >> (seed % 31) | 1 << 32);
            [words, vec![0; zeros]].concat()
        },
    )
}

/// The base, the exponent and the modulus. A third of the bases of one word are 2.
pub fn power_operands(shape: Shape) -> [Vec<u64>; 3] {
    let ([mut base, mut modulus], Shape { twos, result: bits, seed, .. }) =
        (operands(shape), shape);
    if shape.lens[0] == 1 && seed.is_multiple_of(3) {
        base[0] = 2;
    }
    modulus[..twos / 64].fill(0);
    modulus[twos / 64] = (modulus[twos / 64] >> (twos % 64) | 1) << (twos % 64);
    let mut exponent = Pattern::Random.limbs::<u64>(bits.div_ceil(64), seed + 1);
    exponent
        .last_mut()
        .into_iter()
        .for_each(|top| *top = (*top | 1 << 63) >> (bits.wrapping_neg() % 64));
    [base, exponent, modulus]
}

pub fn digits(shape: Shape) -> Vec<u8> {
    let zeros = vec![0; max_digits::<u64>(shape.padding[0], shape.radix) - 1];
    [zeros, toom_std::to_radix(&operands(shape)[0], shape.radix)].concat()
}

impl Contest {
    pub fn new(shape: Shape, kernels: Native) -> Self {
        let (ours, own) = if shape.has_u32_limbs {
            by_toom::<u32>(shape, kernels)
        } else {
            by_toom::<u64>(shape, kernels)
        };
        let own = own.into_iter().map(|(name, work)| (Rival::Own, name, work));
        Self { ours, rivals: own.chain([(Rival::Gmp, "GMP", by_gmp(shape))]).collect() }
    }
}

/// `call`, on these operands, and on an output and scratch of these lengths.
pub fn on<L: Limb, T: Copy + Default + 'static>(
    [a, b]: &[Vec<L>; 2],
    [out, scratch]: [usize; 2],
    mut call: impl FnMut(&mut [T], &[L], &[L], &mut [L]) + 'static,
) -> Work<'static> {
    let (a, b, mut out, mut scratch) =
        (a.clone(), b.clone(), vec![T::default(); out], vec![L::ZERO; scratch]);
    work(move || call(black_box(&mut out), black_box(&a), black_box(&b), &mut scratch))
}

/// The operation, and our other ways to its result.
fn by_toom<L: Limb>(
    shape: Shape,
    kernels: Native,
) -> (Work<'static>, Vec<(&'static str, Work<'static>)>) {
    let (per_word, Shape { operation, radix, .. }) = (8 / size_of::<L>(), shape);
    let split = |word: u64| (0..per_word).map(move |i| L::from_low_bits(word >> (32 * i)));
    let both = &operands(shape).map(|words| words.into_iter().flat_map(split).collect::<Vec<L>>());
    let ([n, m], [x, y], len) = (
        both.each_ref().map(Vec::len),
        both.each_ref().map(|it| trimmed(it).len()),
        shape.result * per_word,
    );
    let by = Dispatcher::<L, _>::with_kernels(kernels);
    let all = Arithmetic::new(by).with_kernels(kernels);
    let plain = |len| {
        let call = move |out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]| {
            let (product, above) = out.split_at_mut(x + y);
            by.mul(product, trimmed(a), trimmed(b), scratch);
            above.fill(L::ZERO);
        };
        let call_then_finish = move |out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]| {
            let (product, scratch) = scratch.split_at_mut(x + y);
            by.mul(product, trimmed(a), trimmed(b), scratch);
            finish(operation, out, product, n + m, |acc, part| kernels.add_assign(acc, part));
        };
        let lens = [len, x + y + by.scratch_len(x, y)];
        vec![(
            "the plain product",
            if operation == Operation::Prepared {
                on(both, lens, call)
            } else {
                on(both, lens, call_then_finish)
            },
        )]
    };
    let divide = || {
        on(
            both,
            [(n + 1).max(y), all.div_rem_scratch_len(n, &both[1])],
            move |out, a, b, scratch| {
                let (remainder, quotient) = out.split_at_mut(y);
                all.div_rem(quotient, remainder, a, b, scratch);
            },
        )
    };
    match operation {
        Operation::Mul | Operation::Sqr => products(both, operation == Operation::Sqr, kernels),
        Operation::AddMul => (
            on(both, [n + m, all.add_mul_scratch_len(n, m)], move |out, a, b, s| {
                _ = black_box(all.add_mul(out, a, b, s))
            }),
            plain(n + m),
        ),
        Operation::Low => (
            on(both, [len, all.mul_low_scratch_len(len, n, m)], move |out, a, b, s| {
                all.mul_low(out, a, b, s)
            }),
            plain(len),
        ),
        Operation::High => (
            on(both, [len, all.mul_high_scratch_len(len, n, m)], move |out, a, b, s| {
                all.mul_high(out, a, b, s)
            }),
            plain(len),
        ),
        Operation::Wrapped => (
            on(both, [len, all.mul_wrapped_scratch_len(len, n, m)], move |out, a, b, s| {
                all.mul_wrapped(out, a, b, s)
            }),
            plain(len),
        ),
        Operation::Prepared => {
            // Half are prepared for a longer operand than they get.
            let other_len = if shape.seed.is_multiple_of(2) { n } else { n.max(len) };
            let b = Allocating::new(all).prepare(&both[1], other_len).expect("there is memory");
            (
                on(both, [n + m, b.scratch_len(n)], move |out, a, _, s| b.mul(out, a, s)),
                plain(n + m),
            )
        }
        Operation::Divide => (divide(), vec![]),
        Operation::Divisor => {
            let b = Allocating::new(all).prepare_divisor(&both[1]).expect("there is memory");
            let prepared =
                on(both, [(n + 1).max(y), b.scratch_len(n)], move |out, a, _, scratch| {
                    let (remainder, quotient) = out.split_at_mut(y);
                    b.div_rem(quotient, remainder, a, scratch);
                });
            (prepared, vec![("the plain division", divide())])
        }
        Operation::Power => {
            let [base, exponent, modulus] = power_operands(shape)
                .map(|words| words.into_iter().flat_map(split).collect::<Vec<L>>());
            (
                work(move || {
                    drop(black_box(Allocating::new(all).pow_mod(
                        &base,
                        &exponent,
                        black_box(&modulus),
                    )))
                }),
                vec![],
            )
        }
        Operation::ToRadix => {
            let lens = [max_digits::<L>(n, radix), all.to_radix_scratch_len(n, radix)];
            (
                on(both, lens, move |out, a, _, s| _ = black_box(all.to_radix(out, a, radix, s))),
                vec![],
            )
        }
        Operation::FromRadix => {
            let digits = digits(shape);
            let lens = [
                max_limbs::<L>(digits.len(), radix),
                all.from_radix_scratch_len(digits.len(), radix),
            ];
            (
                on(both, lens, move |out, _, _, s| {
                    _ = black_box(all.from_radix(out, black_box(&digits), radix, s))
                }),
                vec![],
            )
        }
    }
}

/// The dispatcher, and each algorithm that has a chance.
fn products<L: Limb>(
    both: &[Vec<L>; 2],
    is_square: bool,
    kernels: Native,
) -> (Work<'static>, Vec<(&'static str, Work<'static>)>) {
    fn timed<L: Limb>(
        both: &[Vec<L>; 2],
        is_square: bool,
        by: impl Multiplier<L> + 'static,
    ) -> Work<'static> {
        let [n, m] = both.each_ref().map(Vec::len);
        match is_square {
            true => on(both, [2 * n, by.sqr_scratch_len(n)], move |out, a, _, scratch| {
                by.sqr(out, a, scratch)
            }),
            false => on(both, [n + m, by.scratch_len(n, m)], move |out, a, b, scratch| {
                by.mul(out, a, b, scratch)
            }),
        }
    }
    let words = size_of_val(&both[0][..]).min(size_of_val(&both[1][..])) / 8;
    let rivals = [
        (words < 400)
            .then(|| ("Schoolbook", timed(both, is_square, Schoolbook::with_kernels(kernels)))),
        (8..2000)
            .contains(&words)
            .then(|| ("Karatsuba", timed(both, is_square, Karatsuba::with_kernels(kernels)))),
        (200..5000).contains(&words).then(|| {
            ("RecursiveToom", timed(both, is_square, RecursiveToom::with_kernels(kernels)))
        }),
        (words >= 8).then(|| ("Fft", timed(both, is_square, Fft::with_kernels(kernels)))),
        (words >= 60).then(|| ("Ntt", timed(both, is_square, Ntt::with_kernels(kernels)))),
    ];
    (
        timed(both, is_square, Dispatcher::with_kernels(kernels)),
        rivals.into_iter().flatten().collect(),
    )
}
