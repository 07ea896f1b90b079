//! Montgomery's form over two wrapped products, for long powers: a step costs two squares, not two and a half.
//!
//! The idea is P. B. McLaughlin's, *New frameworks for Montgomery's modular multiplication method*, 2004. Here
//! both moduli are the FFT's own: Q = Y^k + 1 and R = Y^(k+1) + 1, where Y is a power of β, and Q is a limb longer
//! than m. The residue of x is x·R mod m.
//!
//! ```text
//! q = x·y·(-1/m)    modulo R          so that R divides x·y + q·m
//! s = x·y + q·m     modulo Q
//! t = s / R         modulo Q          in linear time, as R ≡ 1 - Y
//! ```
//!
//! With x and y below m, and q below R, t is below 2m and so below Q: it is the whole quotient.

use super::factors::Factors;
use super::odd::Odd;
use crate::arithmetic::Ops;
use crate::kernels::arith::sub_shorter;
use crate::limbs::arith::{add_limb, clear, copy_padded, expect_none, significant};
use crate::multiply::extras::{self, Plan, Request};
use crate::multiply::residues::{fold, fold_plus_one};
use crate::{Kernels, Limb};

/// The k for which the FFT has both moduli: the longer has one more bit in a digit, or one more coefficient in a leaf.
const BLOCKS: [usize; 11] = [19, 18, 17, 16, 15, 14, 13, 7, 6, 5, 4];

/// The plans for R and for Q.
#[derive(Clone, Copy, Debug)]
pub(super) struct McLaughlin([Plan; 2]);

impl McLaughlin {
    /// For a modulus of `len` limbs and so many `steps`, if that is faster than division.
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        steps: u64,
    ) -> Option<Self> {
        // With AVX2, finding the inverse costs about what `len` / 8 steps save; with faster transforms, more.
        if steps < len as u64 / 2 {
            return None;
        }
        let plan = |len, exact| {
            let is_negacyclic = |plan: &Plan| matches!(plan.form(), extras::Form::Negacyclic(_));
            ops.plan(Request::Wrapped { len, exact }).filter(is_negacyclic)
        };
        let lower = plan(len + 1, false)?;
        let upper = (BLOCKS.into_iter().filter(|&blocks| lower.wrap().is_multiple_of(blocks)))
            .filter_map(|blocks| plan(lower.wrap().checked_add(lower.wrap() / blocks)?, true))
            .min_by_key(Plan::prepared_len)?;
        // Time follows the lengths of the transforms. A step by division takes two whole products and the shorter wrapped one.
        let whole = ops.plan(Request::Whole { fixed: len + 1, other: len })?.prepared_len();
        let lens = [upper, lower].map(|plan| plan.prepared_len());
        let is_faster = lens[0].saturating_add(lens[1] / 2) < whole && upper.wrap() / 4 < len;
        (is_faster && !lens.contains(&0)).then_some(Self([upper, lower]))
    }

    /// At least the storage of any plan for up to `len` limbs and `bits`. R has under twice the length of the modulus, and
    /// its transform under twice that of Q.
    pub(super) fn storage_bound<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        bits: u64,
    ) -> usize {
        let len = (len as u64).min(bits.saturating_mul(2).saturating_add(1)) as usize;
        let transform =
            if len < ops.cutoffs.div_modular { 0 } else { ops.transform_bound(len + 1) };
        if transform == 0 { 0 } else { transform.saturating_mul(3).saturating_add(2 * len) }
    }

    /// -1/m and the transforms of that and of m.
    pub(super) fn storage_len(&self) -> usize {
        let [upper, lower] = self.0;
        upper.prepared_len().saturating_add(lower.prepared_len()).saturating_add(upper.wrap())
    }

    fn need(&self) -> usize {
        let most = |plan: &Plan| plan.scratch_len(false).max(plan.scratch_len(true));
        let [upper, lower] = &self.0;
        most(upper).max(most(lower)).saturating_add(2 * upper.wrap())
    }

    /// Returns `false` if `scratch` is too short, or m shares a factor with R, which few do.
    pub(super) fn prepare<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        storage: &mut [L],
        scratch: &mut [L],
    ) -> bool {
        let [upper, lower] = &self.0;
        let (inverse, spectra) = storage.split_at_mut(upper.wrap());
        if scratch.len() < self.need()
            || !negated_inverse(odd.ops, inverse, significant(odd.limbs), scratch)
        {
            return false;
        }
        let (first, second) = spectra.split_at_mut(upper.prepared_len());
        odd.ops.planner().prepare(upper, first, inverse, scratch);
        odd.ops.planner().prepare(lower, second, odd.limbs, scratch);
        true
    }

    /// -1/m modulo R, and m modulo Q.
    fn factors<'a, L>(&'a self, modulus: &'a [L], storage: &'a [L]) -> [Factor<'a, L>; 2] {
        let [upper, lower] = &self.0;
        let (inverse, spectra) = storage.split_at(upper.wrap());
        let (first, second) = spectra.split_at(upper.prepared_len());
        [
            Factor { plan: upper, limbs: inverse, spectrum: first },
            Factor { plan: lower, limbs: modulus, spectrum: second },
        ]
    }
}

/// Sets `out` to -1/`m` modulo β^`out.len()` + 1, if there is one and the scratch suffices. `m` is above 1, so its inverse
/// is too, and the result fits.
fn negated_inverse<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    out: &mut [L],
    m: &[L],
    scratch: &mut [L],
) -> bool {
    let len = out.len() + 1;
    if !ops.inverse_need(m.len(), len).is_ok_and(|need| need.plus(2 * len).least <= scratch.len()) {
        return false;
    }
    let (modulus, scratch) = scratch.split_at_mut(len);
    let (inverse, scratch) = scratch.split_at_mut(len);
    copy_padded(modulus, &[L::ONE]);
    modulus[len - 1] = L::ONE;
    let exists = ops.inverse(inverse, m, modulus, scratch);
    if exists {
        // The top limbs cancel the borrow.
        let _ = ops.kernels.sub(out, &modulus[..len - 1], &inverse[..len - 1]);
    }
    exists
}

/// A prepared factor of products modulo β^n + 1.
struct Factor<'a, L> {
    plan: &'a Plan,
    limbs: &'a [L],
    spectrum: &'a [L],
}

impl<L: Limb> Factor<'_, L> {
    /// Multiplies by `other`, or by -1 if that is `None`. Returns whether the product is -1.
    fn times<K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        other: Option<&[L]>,
        scratch: &mut [L],
    ) -> bool {
        let Some(other) = other else {
            clear(out);
            let borrow = sub_shorter(ops.kernels, out, self.limbs);
            return add_limb(out, L::from_low_bits(borrow.into()));
        };
        ops.planner().mul_planned(self.plan, out, other, self.limbs, Some(self.spectrum), scratch)
    }
}

impl McLaughlin {
    /// The residue of `a << shift`.
    pub(super) fn enter<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        out: &mut [L],
        (a, shift): (&[L], u64),
        [room, scratch]: [&mut [L]; 2],
    ) {
        let (value, bits) = (&mut room[..out.len()], self.0[0].wrap() as u64 * u64::from(L::BITS));
        odd.remainder(value, a, shift, scratch);
        odd.remainder(out, value, bits, scratch);
        let carry = odd.ops.kernels.add_assign(out, value);
        odd.settle(out, carry);
    }

    /// The second factor may be a plain number of one limb.
    #[inline(never)]
    pub(super) fn multiply<L: Limb, K: Kernels<L>>(
        &self,
        odd: &Odd<'_, L, K>,
        storage: &[L],
        x: &mut [L],
        factors: Factors<'_, L>,
        scratch: &mut [L],
    ) {
        let ([inverse, modulus], [a, b], ops) =
            (self.factors(odd.limbs, storage), factors.or(x), odd.ops);
        let (first, scratch) = scratch.split_at_mut(inverse.plan.wrap());
        let (second, scratch) = scratch.split_at_mut(first.len());
        let product = |plan, out: &mut [L], scratch: &mut [L]| {
            ops.planner().mul_planned(plan, out, a, b, None, scratch)
        };
        let is_minus_one = product(inverse.plan, first, scratch);
        let q_is_top = inverse.times(ops, second, (!is_minus_one).then_some(first), scratch);

        let (len, block) = (modulus.plan.wrap(), first.len() - modulus.plan.wrap());
        let (first, q) = (&mut first[..len], second);
        let is_minus_one = fold_plus_one(ops.kernels, first, q);
        // R - 1 leaves zeros, and is -Y: that is Q - Y, or β^len - Y + 1.
        if q_is_top {
            first[0] = L::ONE;
            first[block..].fill(L::max_value());
        }
        let sum = &mut q[..len];
        let carries = [
            modulus.times(ops, sum, (!is_minus_one).then_some(first), scratch),
            product(modulus.plan, first, scratch),
            ops.kernels.add_assign(sum, first),
        ];
        let carry = carries.into_iter().map(u64::from).sum();
        divide_by_r(ops.kernels, sum, L::from_low_bits(carry), &mut first[..block]);
        x.copy_from_slice(&sum[..x.len()]);
        odd.settle(x, !sum[x.len()].is_zero());
    }
}

/// From s, which is `sum` and its `carry` of at most 2, to the t below 2Q/β with t·R ≡ s. Y has the length of `block`.
///
/// s + (Y - 1)·t is c·Q, for a c below Y/4. Q is 2 modulo Y - 1, so s is 2c there, and then t·(1 - Y) is s - c modulo
/// Y^k. To divide by 1 - Y, each block is added to the next.
fn divide_by_r<L: Limb>(kernels: &impl Kernels<L>, sum: &mut [L], carry: L, block: &mut [L]) {
    fold(kernels, block, sum);
    // s is at most c·Q, so the carry is at most c. The fold is thus exactly 2c less the carry, and zero only for s = 0.
    expect_none(add_limb(block, carry));
    kernels.shr(block, 1);
    sub_shorter(kernels, sum, block);
    for start in (block.len()..sum.len()).step_by(block.len()) {
        let (below, rest) = sum.split_at_mut(start);
        let (next, above) = rest.split_at_mut(block.len());
        let carry = kernels.add_assign(next, &below[start - block.len()..]);
        add_limb(above, L::from_low_bits(carry.into()));
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;
    use std::{iter, vec};

    use num_bigint::BigUint;

    use super::*;
    use crate::modular::odd::OddPlan;
    use crate::modular::twos::Twos;
    use crate::{Arithmetic, Fft, Thresholds};

    /// Among these products are ones that are -1 modulo R and modulo Q, and ones whose q is.
    #[test]
    #[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), ignore = "needs the FFT")]
    fn remainders_that_do_not_fit_their_limbs_are_right() {
        const ROOM: usize = 1 << 16;

        let arithmetic = Arithmetic::new(Fft::<u32>::new())
            .with_thresholds(Thresholds { div_modular: 0, ..Thresholds::portable::<u32>() });
        let ops = arithmetic.ops();
        let [r, s] = [136, 128];
        let plan =
            McLaughlin([r, s].map(|len| ops.plan(Request::Wrapped { len, exact: true }).unwrap()));
        let power = |limbs| BigUint::from(1u8) << (32 * limbs);
        let factors =
            [power(s / 2), power(s / 2) + 1u8, power(r / 2), power(3) + 3u8, power(70) - 3u8];
        let moduli = [power(r - s / 2) - 1u8, &factors[3] * &factors[4], power(s - 1) - 1u8];
        for m in moduli {
            let modulus = m.to_u32_digits();
            let limbs = |x: &BigUint| -> Vec<u32> {
                x.iter_u32_digits().chain(iter::repeat(0)).take(modulus.len()).collect()
            };
            let odd = OddPlan::new(&ops, modulus.len(), None, false, [ROOM; 2]);
            let (mut own, mut storage) = (vec![0; odd.storage_len()], vec![0; plan.storage_len()]);
            let mut scratch = vec![0; ROOM];
            let constants = odd.prepare(&ops, &mut own, (&modulus, Twos::NONE), &mut scratch);
            let odd = odd.on(&ops, &constants, &own);
            assert!(plan.prepare(&odd, &mut storage, &mut scratch));
            let residues = [&factors[..], &[BigUint::ZERO, 1u8.into(), &m - 1u8]].concat();
            for (x, y) in residues.iter().flat_map(|x| residues.iter().map(move |y| (x, y))) {
                let mut product = limbs(x);
                plan.multiply(
                    &odd,
                    &storage,
                    &mut product,
                    Factors::in_place(Some(&limbs(y))),
                    &mut scratch,
                );
                let product = BigUint::new(product);
                assert!(product < m && product * (power(r) + 1u8) % &m == x * y % &m);
            }
        }
    }
}
