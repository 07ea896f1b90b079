//! Step 4: recover W's coefficients by the even-odd method, W(x) = W_e(x²) + x·W_o(x²).
//!
//! The paper interpolates W_e(z) and z·W_o(z) over the nodes 0, 1, 4, 16, .... Node 0 only takes
//! off the constant term and divides by z, so [`separate`] does that at once, and the Newton loops
//! run over the powers of 4. Every value stays non-negative, as each is a divided difference, at
//! positive nodes, of a polynomial with non-negative coefficients.

use super::Split;
use super::evaluate::Signs;
use crate::limbs::arith::expect_none;
use crate::parallel::Team;
use crate::{Kernels, Limb};

pub(super) fn coefficients<L: Limb>(
    kernels: &impl Kernels<L>,
    split: &Split,
    slots: &mut [L],
    signs: &Signs,
    team: Team<'_>,
) {
    let len = split.slot_len();
    let [w_0, even, odd] = split.rows(slots);
    let pairs = even.chunks_mut(len).zip(odd.chunks_mut(len)).zip(0..);
    team.at_most(split.ways - 1).for_each(pairs, |((even, odd), j)| {
        separate(kernels, even, odd, w_0, j, signs[j as usize]);
    });
    // With B = 2 each polynomial is a constant.
    if split.ways > 2 {
        team.at_most(2).for_each([even, odd].into_iter(), |values| {
            divided_differences(kernels, values, len);
            newton_to_coefficients(kernels, values, len);
        });
    }
}

/// Turns |W(-x)| and W(x), with x = 2^j, into (W_e(x²) - w_0) / x² and W_o(x²).
fn separate<L: Limb>(
    kernels: &impl Kernels<L>,
    even: &mut [L],
    odd: &mut [L],
    w_0: &[L],
    j: u32,
    negative: bool,
) {
    // Half the difference and half the sum are x·W_o and W_e, in an order that the sign decides.
    kernels.sub_shr(odd, even, 1);
    expect_none(kernels.add_assign(even, odd));
    if negative {
        even.swap_with_slice(odd);
    }
    kernels.sub_shr(even, w_0, 2 * j);
    kernels.shr(odd, j);
}

/// The paper's first loop: `c[m] = (c[m] - c[m-1]) / (z[m] - z[m-k])`, with `z[m] = 4^m`.
///
/// The divisor is 4^(m-k)·(4^k - 1). Its odd part is the same for all m in round k, so the rounds
/// only shift, and each `c[m]` is divided by the odd parts of its m rounds afterwards, as many at
/// a time as fit a limb.
fn divided_differences<L: Limb>(kernels: &impl Kernels<L>, c: &mut [L], len: usize) {
    let count = c.len() / len;
    for k in 1..count {
        for m in (k..count).rev() {
            let (previous, current) = neighbours(c, m - 1, len);
            kernels.sub_shr(current, previous, 2 * (m - k) as u32);
        }
    }
    for (m, value) in c.chunks_mut(len).enumerate().skip(1) {
        let mut divisor = L::ONE;
        for odd_part in (1..=m).map(|k| node::<L>(k) - L::ONE) {
            divisor = divisor.checked_mul(&odd_part).unwrap_or_else(|| {
                kernels.div_exact(value, divisor);
                odd_part
            });
        }
        kernels.div_exact(value, divisor);
    }
}

/// The paper's second loop: `c[k] -= z[m] * c[k+1]`.
fn newton_to_coefficients<L: Limb>(kernels: &impl Kernels<L>, c: &mut [L], len: usize) {
    let degree = c.len() / len - 1;
    for m in (0..degree).rev() {
        for k in m..degree {
            let (current, next) = neighbours(c, k, len);
            expect_none(kernels.sub_mul(current, next, node(m)));
        }
    }
}

fn node<L: Limb>(m: usize) -> L {
    L::ONE << (2 * m)
}

/// `c[index]` and `c[index + 1]`.
fn neighbours<L>(c: &mut [L], index: usize, len: usize) -> (&mut [L], &mut [L]) {
    c[index * len..][..2 * len].split_at_mut(len)
}
