//! The steps on residues, called as C calls them.

use std::ptr::{null, null_mut};

use toom_c::{Options, Status};

macro_rules! agrees_with_the_rust_functions {
    ($module:ident, $limb:ty) => {
        #[test]
        fn $module() {
            use toom_c::$module::*;

            for (n, low) in [(1usize, 15), (5, 15), (40, 30), (300, 15)] {
                // Multiples of 15.
                let part: Vec<$limb> =
                    (1..=n as $limb).map(|i| (i + 9).wrapping_pow(19) >> 5 | 1).collect();
                let m = &toom_std::mul(&part, &[low])[..n];
                let mut modulus = null_mut();
                // SAFETY: every pointer is valid for the length that comes with it, and the modulus is freed last.
                unsafe {
                    assert_eq!(modulus_new(&mut modulus, m.as_ptr(), n, 1), Status::Ok);
                    let (len, mut scratch) = (
                        modulus_residue_len(modulus),
                        vec![7 as $limb; modulus_scratch_len(modulus, 1)],
                    );
                    let given = Options {
                        scratch: scratch.as_mut_ptr().cast(),
                        scratch_len: scratch.len(),
                        threads: 1,
                    };
                    for options in [null(), &raw const given] {
                        let residue = |value: $limb| {
                            let mut out = vec![7; len];
                            assert_eq!(
                                modulus_to_residue(
                                    modulus,
                                    out.as_mut_ptr(),
                                    len,
                                    &value,
                                    1,
                                    options
                                ),
                                Status::Ok
                            );
                            out
                        };
                        let (mut x, b) = (residue(7), residue(3));
                        let (p, q) = (x.as_mut_ptr(), b.as_ptr());
                        let is = |status, value| {
                            assert!(
                                status == Status::Ok
                                    && std::slice::from_raw_parts(p, len) == residue(value)
                            )
                        };
                        is(modulus_add(modulus, p, p, q, len), 10);
                        is(modulus_add(modulus, p, p, p, len), 20);
                        is(modulus_sub(modulus, p, p, q, len), 17);
                        assert_eq!(modulus_sub(modulus, p, q, p, len), Status::Ok);
                        is(modulus_neg(modulus, p, len), 14);
                        is(modulus_mul(modulus, p, q, p, len, options), 42);
                        is(modulus_mul(modulus, p, p, p, len, options), 1764);
                        is(modulus_sub(modulus, p, p, p, len), 0);
                        is(modulus_add(modulus, p, q, q, len), 6);
                        is(modulus_mul(modulus, p, q, q, len, options), 9);
                        is(modulus_mul_limb(modulus, p, len, 4, options), 36);
                        is(modulus_pow(modulus, p, len, &3, 1, options), 46_656);
                        match low % 2 {
                            0 => assert_eq!(modulus_halve(modulus, p, len), Status::NoInverse),
                            _ => is(modulus_halve(modulus, p, len), 23_328),
                        }

                        let (mut value, five) = (vec![7; n], residue(5));
                        assert_eq!(
                            modulus_from_residue(modulus, value.as_mut_ptr(), n, q, len, options),
                            Status::Ok
                        );
                        assert_eq!(value, toom_std::pow_mod(&[3], &[1], m));
                        let mut invert = |a: &[$limb]| {
                            (
                                modulus_inv(
                                    modulus,
                                    p,
                                    value.as_mut_ptr(),
                                    n,
                                    a.as_ptr(),
                                    len,
                                    options,
                                ),
                                value[0],
                            )
                        };
                        assert_eq!(invert(&five), (Status::NoInverse, 5));
                        let prime = residue(65_537);
                        assert_eq!(invert(&prime), (Status::Ok, 1));
                        is(modulus_mul(modulus, p, p, prime.as_ptr(), len, options), 1);
                    }

                    let (mut out, large) = (vec![0; len + 1], vec![<$limb>::MAX; len]);
                    let (p, short) = (out.as_mut_ptr(), Options { scratch_len: 1, ..given });
                    let refusals = [
                        modulus_neg(modulus, p, len + 1),
                        modulus_add(modulus, p, p, large.as_ptr(), len),
                        modulus_neg(null(), p, len),
                        modulus_mul(modulus, p, p, p, len, &short),
                        modulus_to_residue(modulus, p, len, p, 1, null()),
                        modulus_new(&mut null_mut(), p, 1, 1),
                    ];
                    use Status::{DivisionByZero, NullPointer, Overlap, Residue, ScratchLength};
                    assert_eq!(
                        refusals,
                        [Residue, Residue, NullPointer, ScratchLength, Overlap, DivisionByZero]
                    );
                    assert_eq!([modulus_free(modulus), modulus_free(null_mut())], [Status::Ok; 2]);
                }
            }
        }
    };
}

agrees_with_the_rust_functions!(limbs32, u32);
agrees_with_the_rust_functions!(limbs64, u64);
