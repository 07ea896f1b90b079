//! The Lucas-Lehmer test. The modulus sees the shape of a Mersenne number by itself.

use super::prepare;

/// Whether 2^p - 1 is prime.
pub fn is_mersenne_prime(p: u64) -> bool {
    if p < 3 {
        return p == 2;
    }
    let mut mersenne = vec![u64::MAX; p.div_ceil(64) as usize];
    let _ = toom_std::shr(&mut mersenne, (p.wrapping_neg() % 64) as u32);
    let modulus = prepare(&mersenne);
    let scratch = &mut vec![0; modulus.scratch_len()];
    let [mut x, two] = [4, 2].map(|value| {
        let mut residue = vec![0; modulus.residue_len()];
        modulus.to_residue(&mut residue, &[value], scratch);
        residue
    });
    for _ in 2..p {
        modulus.sqr_assign(&mut x, scratch);
        modulus.sub_assign(&mut x, &two);
    }
    x.iter().all(|&limb| limb == 0)
}
