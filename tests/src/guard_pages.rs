//! Every kernel with an inaccessible page at each end of each buffer, since sanitizers do not see
//! inside assembly. An access out of bounds ends the test process.

#![cfg(unix)]

use std::{ptr, slice};

use toom_std::conformance::reference_product;
use toom_std::{Arithmetic, Fft, Kernels, Limb, Multiplier, Native, Ntt, Portable, Schoolbook};

use crate::residues::reference_power;
use crate::support::random;

/// A multiple of every page size, with room for the largest buffer here.
const SPAN: usize = 1 << 18;

/// One accessible span between two that are not.
struct Guarded(*mut libc::c_void);

impl Guarded {
    fn new() -> Self {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: a new mapping disturbs nothing, and the protection changes only inside it.
        unsafe {
            let map = libc::mmap(ptr::null_mut(), 3 * SPAN, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(map, libc::MAP_FAILED);
            assert_eq!(
                libc::mprotect(map.byte_add(SPAN), SPAN, libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            Self(map)
        }
    }

    /// A copy of `limbs` that touches the upper guard or the lower one.
    fn place<L: Limb>(&mut self, limbs: &[L], at_end: bool) -> &mut [L] {
        // SAFETY: the middle span is accessible, aligned, initialised, and borrowed with `self`.
        let span = unsafe {
            slice::from_raw_parts_mut(self.0.byte_add(SPAN).cast(), SPAN / size_of::<L>())
        };
        let start = if at_end { span.len() - limbs.len() } else { 0 };
        let copy = &mut span[start..][..limbs.len()];
        copy.copy_from_slice(limbs);
        copy
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: this is the mapping from `new`, and nothing borrows it any more.
        unsafe { libc::munmap(self.0, 3 * SPAN) };
    }
}

/// Runs every linear pass in turn, and returns their carries.
fn linear_passes<L: Limb>(
    k: &impl Kernels<L>,
    acc: &mut [L],
    a: &[L],
    b: &[L],
) -> ([bool; 4], [L; 2]) {
    let odd = L::max_value();
    let carries = [k.add(acc, a, b), k.sub(acc, a, b), k.add_assign(acc, a), k.sub_assign(acc, b)];
    let limbs = [k.add_mul(acc, a, odd), k.sub_mul(acc, b, odd)];
    let _ = k.mul_limb(acc, odd);
    k.shl(acc, 3);
    k.shr(acc, 2);
    k.sub_shr(acc, a, 5);
    k.div_exact(acc, odd);
    (carries, limbs)
}

fn check<L: Limb>(kernels: Native, at_end: bool) {
    let [mut first, mut second, mut third, mut fourth, mut fifth] =
        [(); 5].map(|()| Guarded::new());
    let lens = || (0..=60).chain([103, 104, 105, 181, 182, 183, 207, 208, 209, 415, 416, 417]);
    for len in lens() {
        let (a, b) =
            (first.place(&random::<L>(len, 1), at_end), second.place(&random(len, 2), at_end));
        let (acc, mut expected) = (third.place(a, at_end), a.to_vec());
        assert_eq!(
            linear_passes(&kernels, acc, a, b),
            linear_passes(&Portable, &mut expected, a, b)
        );
        assert_eq!(acc, expected);

        for subtract in [false, true].into_iter().filter(|_| size_of_val(a).is_multiple_of(8)) {
            let (other, mut copy, matrix) =
                (fourth.place(b, at_end), b.to_vec(), [[u64::MAX >> 1, 3], [5, 1 << 62]]);
            assert_eq!(
                kernels.apply_matrix(acc, other, matrix, subtract),
                Portable.apply_matrix(&mut expected, &mut copy, matrix, subtract)
            );
            assert!(*acc == expected && *other == copy);
        }

        if len > 0 {
            // With a modulus of all ones, the inverse is 1 in as many bits.
            let (modulus, mut product) =
                (second.place(&vec![L::max_value(); len], at_end), random(2 * len, 4));
            kernels.reduce_basecase(acc, fourth.place(&product, at_end), modulus, 1);
            Portable.reduce_basecase(&mut expected, &mut product, modulus, 1);
            assert_eq!(acc, expected);
        }

        let out = third.place(&random(2 * len, 3), at_end);
        kernels.sqr_basecase(out, a);
        assert_eq!(out, reference_product(a, a));

        for short in lens().filter(|&short| short <= len.min(26) || short == len) {
            let (b, out) = (
                second.place(&random(short, 2), at_end),
                third.place(&random(len + short, 3), at_end),
            );
            kernels.mul_basecase(out, a, b);
            let product = reference_product(a, b);
            assert_eq!(out, product);

            let partial = Arithmetic::new(Schoolbook::new()).with_kernels(kernels);
            let scratch = fourth.place(&random(4 * (len + short), 4), at_end);
            assert!(!partial.sub_mul(out, a, b, scratch) && out.iter().all(L::is_zero));
            assert!(!partial.add_mul(out, a, b, scratch) && out == product);
            let half = third.place(&random(len, 3), at_end);
            partial.mul_low(half, a, b, scratch);
            assert!(product.starts_with(half));
            partial.mul_high(half, a, b, scratch);
            assert!(product.ends_with(half));

            if len >= 4 {
                // The reciprocal of all ones is 0.
                let divisor = vec![L::max_value(); len];
                let dividend = fourth.place(&reference_product(b, &divisor), at_end);
                let (quotient, divisor) =
                    (third.place(&random(short, 3), at_end), fifth.place(&divisor, at_end));
                let left = kernels.divide_basecase(quotient, dividend, divisor, 0);
                assert_eq!(quotient[left..], b[left..]);
            }
        }
    }
    for len in (1..=60).chain([100, 130]) {
        let (a, b) =
            (first.place(&random::<L>(len, 1), at_end), second.place(&random(len, 2), at_end));
        b[0] = b[0] | L::ONE;
        let (subject, job) =
            (Arithmetic::new(Schoolbook::new()).with_kernels(kernels), [&*a, &a[..1], b]);
        let (jobs, expected) = ([job; 8], reference_power(job));
        let scratch = fourth.place(&random(subject.pow_mod_scratch_len(1, b), 4), at_end);
        let out = third.place(a, at_end);
        subject.pow_mod(out, a, job[1], b, scratch);
        assert_eq!(out, expected);
        let scratch = fourth.place(&random(subject.pow_mod_many_scratch_len(&jobs), 4), at_end);
        let mut outs: Vec<_> = third.place(&random(8 * len, 3), at_end).chunks_mut(len).collect();
        subject.pow_mod_many(&mut outs, &jobs, scratch);
        assert!(outs.iter().all(|out| **out == expected));
    }
    let transforms: [&dyn Multiplier<L>; 2] =
        [&Ntt::with_kernels(kernels), &Fft::with_kernels(kernels)];
    for (a_len, b_len) in
        (1..24).chain(250..275).chain(340..364).map(|len| (len, len)).chain([(3001, 50)])
    {
        let (a, b) =
            (first.place(&random::<L>(a_len, 1), at_end), second.place(&random(b_len, 2), at_end));
        let out = third.place(&random(a_len + b_len, 3), at_end);
        let expected = reference_product(a, b);
        for by in transforms {
            by.mul(out, a, b, fourth.place(&random(by.scratch_len(a_len, b_len), 4), at_end));
            assert_eq!(out, expected);
        }
    }
}

#[test]
fn no_kernel_leaves_its_buffers() {
    for kernels in Native::detect().subsets() {
        for at_end in [false, true] {
            check::<u32>(kernels, at_end);
            check::<u64>(kernels, at_end);
        }
    }
}
