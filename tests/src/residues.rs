//! Checks of one case of modular arithmetic, for the tests and the fuzz targets.
//!
//! The reference is a plain square-and-multiply on num-bigint's products and remainders. Buffers are exactly
//! sized and dirty.

use num_bigint::BigUint;
use toom_kernel::backend::{PortableLanes, PowerBackEnd, lanes_step, serial_step, tabled_step};
use toom_std::{Arithmetic, Kernels, Limb, Multiplier, Powers};

use crate::operations::{dirty, trimmed};

type Over<'a, L, K> = Arithmetic<L, &'a dyn Multiplier<L>, K>;

/// The portable kernels, with the paths that vectors of digits take.
#[derive(Clone, Copy, Debug)]
pub struct InDigits;

impl<L: Limb> Kernels<L> for InDigits {
    fn powers(&self) -> Powers {
        // Real vectors are read at whole cache lines.
        fn check_aligned(slices: &[&[u64]]) {
            assert!(
                slices.iter().all(|it| (it.as_ptr().addr() | size_of_val(*it)).is_multiple_of(64))
            );
        }

        static EMULATED: PowerBackEnd = PowerBackEnd {
            serial: |x, y, m, inverse, digits| {
                check_aligned(&[x, y.unwrap_or(x), m]);
                serial_step(PortableLanes::<8>, x, y, m, inverse, digits);
            },
            tabled: |x, y, rows, digits, columns| {
                check_aligned(&[x, y.unwrap_or(x), rows, columns]);
                tabled_step(PortableLanes::<8>, x, y, rows, digits, columns);
            },
            lanes: |x, y, m, inverses, columns| {
                check_aligned(&[x, y.unwrap_or(x), m, inverses, columns]);
                lanes_step(PortableLanes::<8>, x, y, m, inverses, columns);
            },
        };
        EMULATED.handle()
    }
}

/// The operations on those.
pub fn in_digits<L: Limb>(by: &dyn Multiplier<L>) -> Over<'_, L, InDigits> {
    Arithmetic::new(by).with_kernels(InDigits)
}

/// The value of `limbs`.
pub fn number<L: Limb>(limbs: &[L]) -> BigUint {
    let bytes = |&limb: &L| limb.into().to_le_bytes().into_iter().take(size_of::<L>());
    BigUint::from_bytes_le(&limbs.iter().flat_map(bytes).collect::<Vec<_>>())
}

/// The limbs of `number`, with no leading zero.
pub fn limbs_of<L: Limb>(number: &BigUint) -> Vec<L> {
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte));
    let limbs: Vec<L> =
        number.to_bytes_le().chunks(size_of::<L>()).map(limb).map(L::from_low_bits).collect();
    trimmed(&limbs).to_vec()
}

/// The power, in as many limbs as the modulus has after its leading zeros.
pub fn reference_power<L: Limb>(job: [&[L]; 3]) -> Vec<L> {
    let [base, exponent, modulus] = job.map(number);
    let (base, mut power) = (base % &modulus, BigUint::from(1u8) % &modulus);
    for bit in (0..exponent.bits()).rev() {
        power = &power * &power % &modulus;
        if exponent.bit(bit) {
            power = power * &base % &modulus;
        }
    }
    let mut limbs = limbs_of(&power);
    limbs.resize(trimmed(job[2]).len(), L::ZERO);
    limbs
}

/// One power, into an output with a limb to spare.
pub fn check_power<L: Limb, K: Kernels<L>>(
    subject: Over<'_, L, K>,
    job @ [base, exponent, modulus]: [&[L]; 3],
) {
    let expected = [reference_power(job), vec![L::ZERO]].concat();
    let (mut out, need) =
        (dirty(expected.len()), subject.pow_mod_scratch_len(exponent.len(), modulus));
    subject.pow_mod(&mut out, base, exponent, modulus, &mut dirty(need));
    assert!(out == expected, "pow_mod of u{} limbs: {job:x?}", L::BITS);
}

/// Every step of a prepared modulus. Each result must be the very residue of its value.
pub fn check_steps<L: Limb, K: Kernels<L>>(
    subject: Over<'_, L, K>,
    [a, b]: [&[L]; 2],
    exponent: &[L],
    modulus: &[L],
) {
    let (storage, need) =
        (dirty(subject.modulus_len(modulus)), subject.prepare_modulus_scratch_len(modulus));
    let prepared = subject.prepare_modulus(storage, modulus, &mut dirty(need));
    let scratch = || dirty(prepared.scratch_len());
    let residue = |limbs: &[L]| {
        let mut out = dirty(prepared.residue_len());
        prepared.to_residue(&mut out, limbs, &mut scratch());
        out
    };
    let ([x, y, m], other) = ([a, b, modulus].map(number), residue(b));
    let check = |name: &str, expected: BigUint, step: &dyn Fn(&mut [L])| {
        let (mut acc, mut value, expected) =
            (residue(a), dirty(prepared.remainder_len()), limbs_of(&(expected % &m)));
        step(&mut acc);
        prepared.from_residue(&mut value, &acc, &mut scratch());
        assert!(
            trimmed(&value) == expected && acc == residue(&expected),
            "{name} of {a:x?}, {b:x?} by {modulus:x?}"
        );
    };
    check("sum", &x + &y, &|acc| prepared.add_assign(acc, &other));
    check("difference", &x + &m - &y % &m, &|acc| prepared.sub_assign(acc, &other));
    check("product", &x * &y, &|acc| prepared.mul_assign(acc, &other, &mut scratch()));
    check("square", &x * &x, &|acc| prepared.sqr_assign(acc, &mut scratch()));
    check("power", number(&reference_power([a, exponent, modulus])), &|acc| {
        prepared.pow_assign(acc, exponent, &mut dirty(prepared.pow_scratch_len(exponent.len())));
    });
}

/// Many powers at once.
pub fn check_batch<L: Limb, K: Kernels<L>>(subject: Over<'_, L, K>, jobs: &[[&[L]; 3]]) {
    let mut results: Vec<_> = jobs.iter().map(|job| dirty(trimmed(job[2]).len())).collect();
    let mut outs: Vec<_> = results.iter_mut().map(Vec::as_mut_slice).collect();
    subject.pow_mod_many(&mut outs, jobs, &mut dirty(subject.pow_mod_many_scratch_len(jobs)));
    for (index, (result, &job)) in results.iter().zip(jobs).enumerate() {
        assert!(*result == reference_power(job), "job {index} of {}: {job:x?}", jobs.len());
    }
}
