//! Stage 1 of Lenstra's elliptic curve method, on Montgomery's curves with Suyama's parameters.

use super::{Modulus, prepare};

/// X and Z, where x = X/Z.
type Point = [Vec<u64>; 2];

struct Curve<'a> {
    modulus: &'a Modulus,
    /// (A + 2)/4.
    a24: Vec<u64>,
    temporaries: [Vec<u64>; 4],
    scratch: Vec<u64>,
}

impl Curve<'_> {
    /// Sets `p` to 2p, and `q` to p + q, given q - p.
    fn double_and_add(&mut self, p: &mut Point, q: &mut Point, difference: &Point) {
        let (m, [sum, rest, t, u], scratch) =
            (self.modulus, &mut self.temporaries, &mut self.scratch);
        let ([px, pz], [qx, qz]) = (p, q);
        m.add(sum, px, pz);
        m.sub(rest, px, pz);
        m.sub(t, qx, qz);
        m.add(u, qx, qz);
        m.mul_assign(t, sum, scratch);
        m.mul_assign(u, rest, scratch);
        m.add(qx, t, u);
        m.sub(qz, t, u);
        m.sqr_assign(qx, scratch);
        m.sqr_assign(qz, scratch);
        m.mul_assign(qx, &difference[1], scratch);
        m.mul_assign(qz, &difference[0], scratch);

        m.sqr_assign(sum, scratch);
        m.sqr_assign(rest, scratch);
        m.mul(px, sum, rest, scratch);
        m.sub(t, sum, rest);
        m.mul(pz, t, &self.a24, scratch);
        m.add_assign(pz, rest);
        m.mul_assign(pz, t, scratch);
    }

    /// Montgomery's ladder: it keeps j·p and (j + 1)·p, from the point at infinity.
    fn multiply(&mut self, p: Point, k: u64) -> Point {
        let (mut low, mut high) = ([p[0].clone(), vec![0; p[1].len()]], p.clone());
        for bit in (0..=k.ilog2()).rev() {
            if k >> bit & 1 == 1 {
                self.double_and_add(&mut high, &mut low, &p);
            } else {
                self.double_and_add(&mut low, &mut high, &p);
            }
        }
        low
    }
}

/// The highest power up to `bound` of each prime.
fn prime_powers(bound: u64) -> impl Iterator<Item = u64> {
    let is_prime = |&n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    (2..=bound).filter(is_prime).map(move |prime| prime.pow(bound.ilog(prime)))
}

/// A proper factor of `n`, which is not zero. It finds a prime if the order of curve `sigma`, from 6, is `bound`-smooth there.
pub fn stage_one(n: &[u64], sigma: u32, bound: u64) -> Option<Vec<u64>> {
    let (m, sigma) = (&prepare(n), u64::from(sigma));
    let mut scratch = vec![0; m.inv_scratch_len()];
    let [u, v, mut x, mut z, mut a24, mut t] =
        [sigma * sigma - 5, 4 * sigma, 0, 0, 0, 0].map(|value| {
            let mut residue = vec![0; m.residue_len()];
            m.to_residue(&mut residue, &[value], &mut scratch);
            residue
        });
    let cube = |out: &mut [u64], a: &[u64], scratch: &mut [u64]| {
        m.sqr(out, a, scratch);
        m.mul_assign(out, a, scratch);
    };

    // The point is (u³ : v³), and (A + 2)/4 is (v - u)³(3u + v) / 16u³v.
    cube(&mut x, &u, &mut scratch);
    cube(&mut z, &v, &mut scratch);
    m.sub(&mut t, &v, &u);
    cube(&mut a24, &t, &mut scratch);
    t.copy_from_slice(&u);
    m.mul_limb_assign(&mut t, 3, &mut scratch);
    m.add_assign(&mut t, &v);
    m.mul_assign(&mut a24, &t, &mut scratch);
    m.mul(&mut t, &x, &v, &mut scratch);
    m.mul_limb_assign(&mut t, 16, &mut scratch);

    let (mut inverse, mut gcd) = (u, vec![0; n.len()]);
    if m.inv(&mut inverse, &mut gcd, &t, &mut scratch) {
        m.mul_assign(&mut a24, &inverse, &mut scratch);
        let mut curve =
            Curve { modulus: m, a24, temporaries: [(); 4].map(|()| v.clone()), scratch };
        let [_, z] = prime_powers(bound).fold([x, z], |point, k| curve.multiply(point, k));
        if m.inv(&mut inverse, &mut gcd, &z, &mut curve.scratch) {
            return None;
        }
    }
    let len = gcd.iter().rposition(|&limb| limb != 0)? + 1;
    (gcd != n).then(|| gcd[..len].to_vec())
}
