//! The steps of a `Modulus` as a careful user of GMP writes them, on its `mpn` functions: Montgomery's reduction, or a shift and
//! a sum for a Mersenne number. The modulus is odd.

use gmp_mpfr_sys::gmp::{self, limb_t, size_t};
use rug::Integer;
use rug::integer::Order;

unsafe extern "C" {
    /// GMP exports it, but its header does not declare it.
    fn __gmpn_redc_1(
        out: *mut limb_t,
        a: *mut limb_t,
        m: *const limb_t,
        len: size_t,
        inverse: limb_t,
    ) -> limb_t;
}

pub struct Modulus {
    limbs: Vec<u64>,
    value: Integer,
    /// -1/m modulo 2^64.
    inverse: u64,
    /// The bits in the top limb of a Mersenne number that does not fill it.
    mersenne_bits: Option<u32>,
    /// What a residue is multiplied by, and the inverse of that.
    factors: [Integer; 2],
}

fn integer(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

pub fn prepare(limbs: &[u64]) -> Modulus {
    let value = integer(limbs);
    let bits = value.significant_bits();
    let is_mersenne = value.count_ones() == Some(bits) && !bits.is_multiple_of(64);
    let factor = Integer::from(1) << if is_mersenne { 0 } else { 64 * limbs.len() };
    let newton = |x: u64, _| x.wrapping_mul(limbs[0].wrapping_mul(x).wrapping_add(2));
    Modulus {
        limbs: limbs.to_vec(),
        inverse: (0..6).fold(1, newton),
        mersenne_bits: is_mersenne.then_some(bits % 64),
        factors: [factor.clone(), factor.invert(&value).expect("the modulus is odd")],
        value,
    }
}

/// Defines a step into a third buffer, and the same in place.
macro_rules! binary {
    ($name:ident, $assign:ident, $raw:ident $(, $scratch:ident)?) => {
        pub fn $name(&self, out: &mut [u64], a: &[u64], b: &[u64] $(, $scratch: &mut [u64])?) {
            // SAFETY: each pointer is to a residue.
            unsafe { self.$raw(self.write(out), self.read(a), self.read(b) $(, $scratch)?) }
        }

        pub fn $assign(&self, acc: &mut [u64], b: &[u64] $(, $scratch: &mut [u64])?) {
            let acc = self.write(acc);
            // SAFETY: likewise, and the result may be an operand.
            unsafe { self.$raw(acc, acc, self.read(b) $(, $scratch)?) }
        }
    };
}

impl Modulus {
    pub fn residue_len(&self) -> usize {
        self.limbs.len()
    }

    pub fn scratch_len(&self) -> usize {
        2 * self.limbs.len() + 2
    }

    pub fn pow_scratch_len(&self, _: usize) -> usize {
        self.scratch_len()
    }

    pub fn inv_scratch_len(&self) -> usize {
        self.scratch_len()
    }

    fn raw(&self) -> (*const u64, size_t) {
        (self.limbs.as_ptr(), self.limbs.len() as size_t)
    }

    fn read(&self, residue: &[u64]) -> *const u64 {
        residue[..self.limbs.len()].as_ptr()
    }

    fn write(&self, residue: &mut [u64]) -> *mut u64 {
        residue[..self.limbs.len()].as_mut_ptr()
    }

    fn enter(&self, out: &mut [u64], value: Integer) {
        (value * &self.factors[0] % &self.value).write_digits(out, Order::Lsf);
    }

    fn leave(&self, residue: &[u64]) -> Integer {
        integer(residue) * &self.factors[1] % &self.value
    }

    /// Brings a value from below 2m to below m.
    unsafe fn settle(&self, x: *mut u64, carry: u64) {
        let (m, len) = self.raw();
        // SAFETY: the caller passes a residue.
        unsafe {
            if carry != 0 || gmp::mpn_cmp(x, m, len) >= 0 {
                gmp::mpn_sub_n(x, x, m, len);
            }
        }
    }

    unsafe fn sum(&self, out: *mut u64, a: *const u64, b: *const u64) {
        // SAFETY: the caller passes residues.
        unsafe { self.settle(out, gmp::mpn_add_n(out, a, b, self.raw().1)) }
    }

    unsafe fn difference(&self, out: *mut u64, a: *const u64, b: *const u64) {
        let (m, len) = self.raw();
        // SAFETY: the caller passes residues.
        unsafe {
            if gmp::mpn_sub_n(out, a, b, len) != 0 {
                gmp::mpn_add_n(out, out, m, len);
            }
        }
    }

    unsafe fn product(&self, out: *mut u64, a: *const u64, b: *const u64, scratch: &mut [u64]) {
        let ((m, len), wide) = (self.raw(), scratch[..self.scratch_len()].as_mut_ptr());
        // SAFETY: the caller passes residues, and the scratch holds their product.
        unsafe {
            if a == b {
                gmp::mpn_sqr(wide, a, len)
            } else {
                gmp::mpn_mul_n(wide, a, b, len)
            }
            let carry = if let Some(bits) = self.mersenne_bits {
                let top = wide.add(self.limbs.len() - 1);
                let low_top = *top & ((1 << bits) - 1);
                gmp::mpn_rshift(top, top, len + 1, bits);
                let high_top = *top.add(self.limbs.len() - 1);
                let carry = if len > 1 { gmp::mpn_add_n(out, wide, top, len - 1) } else { 0 };
                *out.add(self.limbs.len() - 1) = low_top + high_top + carry;
                0
            } else {
                __gmpn_redc_1(out, wide, m, len, self.inverse)
            };
            self.settle(out, carry);
        }
    }

    binary!(add, add_assign, sum);
    binary!(sub, sub_assign, difference);
    binary!(mul, mul_assign, product, scratch);

    pub fn sqr(&self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        self.mul(out, a, a, scratch);
    }

    pub fn sqr_assign(&self, acc: &mut [u64], scratch: &mut [u64]) {
        let acc = self.write(acc);
        // SAFETY: it is a residue, and the result may be an operand.
        unsafe { self.product(acc, acc, acc, scratch) }
    }

    pub fn mul_limb_assign(&self, acc: &mut [u64], factor: u64, scratch: &mut [u64]) {
        let ((m, len), acc) = (self.raw(), self.write(acc));
        let (mut quotient, wide) = ([0; 2], scratch[..self.scratch_len()].as_mut_ptr());
        // SAFETY: the dividend is a limb longer than the modulus, so the quotient has two.
        unsafe {
            *wide.add(self.limbs.len()) = gmp::mpn_mul_1(wide, acc, len, factor);
            gmp::mpn_tdiv_qr(quotient.as_mut_ptr(), acc, 0, wide, len + 1, m, len);
        }
    }

    pub fn neg_assign(&self, acc: &mut [u64]) {
        let ((m, len), acc) = (self.raw(), self.write(acc));
        // SAFETY: it is a residue.
        unsafe {
            gmp::mpn_sub_n(acc, m, acc, len);
            self.settle(acc, 0);
        }
    }

    pub fn halve_assign(&self, acc: &mut [u64]) {
        let ((m, len), acc) = (self.raw(), self.write(acc));
        // SAFETY: it is a residue.
        unsafe {
            let carry = if *acc & 1 == 1 { gmp::mpn_add_n(acc, acc, m, len) } else { 0 };
            gmp::mpn_rshift(acc, acc, len, 1);
            *acc.add(self.limbs.len() - 1) |= carry << 63;
        }
    }

    pub fn to_residue(&self, out: &mut [u64], a: &[u64], _: &mut [u64]) {
        self.enter(out, integer(a));
    }

    pub fn pow_assign(&self, acc: &mut [u64], exponent: &[u64], _: &mut [u64]) {
        let power = self.leave(acc).pow_mod(&integer(exponent), &self.value);
        self.enter(acc, power.expect("the exponent is not negative"));
    }

    pub fn inv(&self, out: &mut [u64], gcd: &mut [u64], a: &[u64], _: &mut [u64]) -> bool {
        let (found, cofactor, _) = self.leave(a).extended_gcd(self.value.clone(), Integer::new());
        self.enter(out, cofactor + &self.value);
        found.write_digits(gcd, Order::Lsf);
        found == 1
    }
}
