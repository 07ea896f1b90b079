//! Every back end of the NTT, at every kind of transform length.

use toom_std::conformance::Pattern;
use toom_std::{Limb, Multiplier, Native, Ntt};

use crate::lanes::Lanes;
use crate::support::{Pretend, assert_product, native_back_ends, random};

fn back_ends<L: Limb>() -> Vec<Box<dyn Multiplier<L>>> {
    let mut all: Vec<Box<dyn Multiplier<L>>> = Vec::new();
    for &lanes in Lanes::EMULATED {
        all.push(Box::new(Ntt::with_kernels(lanes)));
    }
    for kernels in native_back_ends() {
        all.push(Box::new(Ntt::with_kernels(kernels)));
    }
    all
}

/// Operands of this many `u64` limbs fill a transform exactly, with 8-byte or 11-byte chunks.
fn full_lengths(layers: std::ops::Range<u32>) -> impl Iterator<Item = usize> {
    layers.flat_map(|k| {
        (4..8).flat_map(move |degree| [8, 11].map(|bytes| (degree << k) / 2 * bytes / 8))
    })
}

#[test]
fn both_sides_of_every_transform_length() {
    fn check<L: Limb>() {
        let per_word = 8 / size_of::<L>();
        for ntt in back_ends::<L>() {
            for (seed, full) in (0..).zip(full_lengths(7..11)) {
                let ones = vec![L::max_value(); full * per_word + 1];
                assert_product(&*ntt, &ones[1..], &ones[..ones.len() - 1]);
                assert_product(&*ntt, &ones, &ones);
                let pattern = Pattern::ALL[seed as usize % Pattern::ALL.len()];
                let a = random(full * per_word, seed);
                assert_product(&*ntt, &a, &pattern.limbs(a.len(), seed));
                assert_product(&*ntt, &a, &a);
            }
        }
    }
    check::<u32>();
    check::<u64>();
}

#[test]
fn unbalanced_products_carry_from_segment_to_segment() {
    for ntt in back_ends::<u64>() {
        for (long, short) in
            [(5000, 1), (5000, 9), (9001, 100), (7000, 700), (3000, 1400), (40_000, 3001)]
        {
            for pattern in [Pattern::Ones, Pattern::Random, Pattern::Runs] {
                assert_product(&*ntt, &pattern.limbs(long, 1), &pattern.limbs(short, 2));
            }
        }
    }
}

/// 0x55…56 times 3 is all ones in every segment, until the first one's carry arrives.
#[test]
fn a_carry_runs_through_whole_segments_and_stripes() {
    let mut a = vec![u64::MAX / 3; 40_000];
    a[0] += 1;
    for ntt in back_ends::<u64>() {
        assert_product(&*ntt, &a, &[3]);
    }
    for threads in [2, 3, 64] {
        let ntt = Ntt::with_kernels(Native::detect()).with_executor(Pretend(threads));
        assert_product(&ntt, &a, &[3]);
        assert_product(&ntt, &a, &[&[3][..], &[0; 30_000]].concat());
    }
}

/// (β^n - 1)·k + k: a carry that runs through every part that the threads write.
#[test]
fn a_carry_crosses_every_boundary_between_threads() {
    let (a, b) = (vec![0x5555_5555_5555_5555u64; 9000], [3, 3]);
    let zero_run = [&[u64::MAX; 4000][..], &[0; 2000], &[1]].concat();
    for threads in [2, 3, 7, 64] {
        let ntt = Ntt::with_kernels(Native::detect()).with_executor(Pretend(threads));
        assert_product(&ntt, &a, &b);
        assert_product(&ntt, &zero_run, &vec![u64::MAX; 6001]);
    }
}

/// Deep enough for the third table of roots.
#[test]
fn a_transform_of_a_million_points() {
    let (a, b) = (random::<u64>(520_000, 1), random(520_000, 2));
    for kernels in native_back_ends() {
        assert_product(&Ntt::with_kernels(kernels), &a, &b);
    }
}
