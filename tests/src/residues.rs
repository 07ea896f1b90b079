//! Checks of one case of modular arithmetic, for the tests and the fuzz targets.
//!
//! The reference is a plain square-and-multiply on num-bigint's products and remainders. Buffers are exactly
//! sized and dirty.

use std::array::from_fn;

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

/// Every step of a prepared modulus once.
pub fn check_steps<L: Limb, K: Kernels<L> + Clone>(
    subject: Over<'_, L, K>,
    operands: [&[L]; 2],
    exponent: &[L],
    modulus: &[L],
) {
    check_sequence(
        subject,
        operands,
        exponent,
        modulus,
        &from_fn::<_, STEPS, _>(|step| step as u8),
        false,
    );
}

const STEPS: usize = 14;

/// The `steps` on two residues, each from the operands, or if `is_chained` from the last two results. Each result must be the
/// very residue of its value, which plain division gives. The steps run on a clone.
pub fn check_sequence<L: Limb, K: Kernels<L> + Clone>(
    subject: Over<'_, L, K>,
    [a, b]: [&[L]; 2],
    exponent: &[L],
    modulus: &[L],
    steps: &[u8],
    is_chained: bool,
) {
    let (storage, need) =
        (dirty(subject.modulus_len(modulus)), subject.prepare_modulus_scratch_len(modulus));
    let original = subject.prepare_modulus(storage, modulus, &mut dirty(need));
    let (prepared, m) = (original.clone(), number(modulus));
    let scratch = &mut dirty(prepared.scratch_len());
    let residue = |limbs: &[L]| {
        let mut out = dirty(original.residue_len());
        original.to_residue(&mut out, limbs, &mut dirty(original.scratch_len()));
        out
    };
    let mut state = [a, b].map(|limbs| (residue(limbs), number(limbs) % &m));
    for &step in steps {
        let ([(first, x), (second, y)], factor) =
            (&state, b.first().copied().unwrap_or(L::max_value()));
        let (mut acc, step) = (first.clone(), usize::from(step) % STEPS);
        if step < 4 {
            acc = dirty(acc.len());
        }
        let mut gcd = dirty::<L>(prepared.remainder_len());
        match step {
            0 => prepared.add(&mut acc, first, second),
            1 => prepared.sub(&mut acc, first, second),
            2 => prepared.mul(&mut acc, first, second, scratch),
            3 => prepared.sqr(&mut acc, first, scratch),
            4 => prepared.add_assign(&mut acc, second),
            5 => prepared.sub_assign(&mut acc, second),
            6 => prepared.mul_assign(&mut acc, second, scratch),
            7 => prepared.sqr_assign(&mut acc, scratch),
            8 => prepared.mul_limb_assign(&mut acc, factor, scratch),
            9 => prepared.neg_assign(&mut acc),
            10 if prepared.is_odd() => prepared.halve_assign(&mut acc),
            10 => {}
            11 => prepared.pow_assign(
                &mut acc,
                exponent,
                &mut dirty(prepared.pow_scratch_len(exponent.len())),
            ),
            12 => prepared.double_assign(&mut acc),
            _ => {
                let exists =
                    prepared.inv(&mut acc, &mut gcd, first, &mut dirty(prepared.inv_scratch_len()));
                assert_eq!(exists, trimmed(&gcd) == [L::ONE]);
            }
        }
        let mut value = dirty(prepared.remainder_len());
        prepared.from_residue(&mut value, &acc, scratch);
        let expected = match step {
            0 | 4 => x + y,
            1 | 5 => x + &m - y,
            2 | 6 => x * y,
            3 | 7 => x * x,
            8 => x * factor.into(),
            9 => &m - x,
            10 if m.bit(0) => (x + &m * u8::from(x.bit(0))) >> 1,
            10 => x.clone(),
            11 => number(&reference_power([&limbs_of::<L>(x), exponent, modulus])),
            12 => x + x,
            _ if trimmed(&gcd) == [L::ONE] => {
                assert!(
                    number(&value) * x % &m == BigUint::from(1u8) % &m,
                    "the inverse of {x:#x} by {modulus:x?}"
                );
                number(&value)
            }
            _ => {
                assert!(
                    trimmed(&gcd) == toom_std::gcd(&limbs_of::<L>(x), modulus),
                    "the gcd of {x:#x} and {modulus:x?}"
                );
                BigUint::ZERO
            }
        } % &m;
        assert!(
            number(&value) == expected && acc == residue(&value),
            "step {step} on {x:#x}, {y:#x} by {modulus:x?}"
        );
        if is_chained {
            state = [(acc, expected), state[0].clone()];
        }
    }
}

/// k·2^n + c, or k·2^n - c, where that is positive.
pub fn near_a_power_of_two<L: Limb>(k: L, n: u64, c: L, is_plus: bool) -> Vec<L> {
    let (power, c) = (BigUint::from(k.into()) << n, BigUint::from(c.into()));
    limbs_of(&if is_plus || power <= c { power + c } else { power - c })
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
