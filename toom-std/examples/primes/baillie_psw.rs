//! The Baillie-PSW test: a strong test to base 2, and then a strong Lucas test with Selfridge's parameters.

use toom_std::{add_mul, jacobi, nth_root_exact, rem_limb};

use super::{Modulus, prepare};

/// No composite number is known to pass.
pub fn is_probable_prime(n: &[u64]) -> bool {
    let small =
        if n.iter().skip(1).all(|&limb| limb == 0) { n.first().copied().or(Some(0)) } else { None };
    if let Some(divisor) = (2..50).find(|&divisor| rem_limb(n, divisor) == 0) {
        return small == Some(divisor);
    } else if small == Some(1) {
        return false;
    }
    let modulus = prepare(n);
    let scratch = &mut vec![0; modulus.pow_scratch_len(n.len())];
    passes_to_base_two(n, &modulus, scratch) && passes_lucas(n, &modulus, scratch)
}

fn bit(limbs: &[u64], index: usize) -> bool {
    limbs[index / 64] >> (index % 64) & 1 == 1
}

/// The lowest and the highest bit that are set.
fn extent(limbs: &[u64]) -> [usize; 2] {
    let set = || (0..64 * limbs.len()).filter(|&index| bit(limbs, index));
    [set().next(), set().next_back()].map(|index| index.expect("it is not zero"))
}

fn is_zero(residue: &[u64]) -> bool {
    residue.iter().all(|&limb| limb == 0)
}

fn residue(modulus: &Modulus, value: u64, scratch: &mut [u64]) -> Vec<u64> {
    let mut out = vec![0; modulus.residue_len()];
    modulus.to_residue(&mut out, &[value], scratch);
    out
}

/// With n - 1 = d·2^s, a prime has 2^d = 1, or -1 among that and its next s - 1 squares.
fn passes_to_base_two(n: &[u64], modulus: &Modulus, scratch: &mut [u64]) -> bool {
    let mut below = n.to_vec();
    below[0] -= 1;
    let [s, _] = extent(&below);
    let d = &mut below[s / 64..];
    let _ = toom_std::shr(d, s as u32 % 64);

    let [one, mut minus_one, mut x] = [1, 1, 2].map(|value| residue(modulus, value, scratch));
    modulus.neg_assign(&mut minus_one);
    modulus.pow_assign(&mut x, d, scratch);
    x == one
        || (0..s).any(|_| {
            let is_found = x == minus_one;
            modulus.sqr_assign(&mut x, scratch);
            is_found
        })
}

/// With n + 1 = d·2^s, a prime has U(d) = 0, or 0 among V(d), V(2d) and so on to V(d·2^(s-1)).
fn passes_lucas(n: &[u64], modulus: &Modulus, scratch: &mut [u64]) -> bool {
    // D is the first of 5, -7, 9, -11 and so on with (D/n) = -1, which is (n/|D|). A square has none.
    if nth_root_exact(n, 2).1 {
        return false;
    }
    let size = (5..).step_by(2).find(|&size| jacobi(n, &[size]) == -1).expect("n is no square");
    let d = if size % 4 == 1 { size as i64 } else { -(size as i64) };
    let q = (1 - d) / 4;
    let scale = |x: &mut [u64], factor: i64, scratch: &mut [u64]| {
        modulus.mul_limb_assign(x, factor.unsigned_abs(), scratch);
        if factor < 0 {
            modulus.neg_assign(x);
        }
    };
    // V(2k) = V(k)² - 2Q^k.
    let double = |v: &mut [u64], power: &mut [u64], scratch: &mut [u64]| {
        modulus.sqr_assign(v, scratch);
        modulus.sub_assign(v, power);
        modulus.sub_assign(v, power);
        modulus.sqr_assign(power, scratch);
    };

    let mut above = [n, &[0]].concat();
    let _ = add_mul(&mut above, &[1], &[1]);
    let [s, top] = extent(&above);
    let [mut u, mut v, mut power, mut sum] = [1; 4].map(|value| residue(modulus, value, scratch));
    scale(&mut power, q, scratch);
    for index in (s..top).rev() {
        modulus.mul_assign(&mut u, &v, scratch);
        double(&mut v, &mut power, scratch);
        if bit(&above, index) {
            // U(k + 1) = (U + V)/2, and V(k + 1) = (D·U + V)/2.
            modulus.add(&mut sum, &u, &v);
            scale(&mut u, d, scratch);
            modulus.add_assign(&mut v, &u);
            std::mem::swap(&mut u, &mut sum);
            modulus.halve_assign(&mut u);
            modulus.halve_assign(&mut v);
            scale(&mut power, q, scratch);
        }
    }
    is_zero(&u)
        || (0..s).any(|_| {
            let is_found = is_zero(&v);
            double(&mut v, &mut power, scratch);
            is_found
        })
}
