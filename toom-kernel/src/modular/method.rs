//! The method of a modular power: its choice, its scratch and its run.

use super::digits;
use super::factored::{FactoredPlan, Sizes};
use super::trivial::{Job, Trivial};
use super::windows::{Exponent, MAX_TINY_EXPONENT_BITS, is_two};
use super::word;
use crate::arithmetic::{Ops, at_least, check_scratch};
use crate::limbs::arith::{bit_field, bit_len, set_bit, significant};
use crate::limbs::words::{read_word, write_word};
use crate::{Error, Kernels, Limb};

/// How a power is made. The first row that applies is taken.
///
/// | Method | For |
/// | --- | --- |
/// | `Trivial` | A power that is plainly below the modulus, or 0: base 0 or 1, exponent 0 or 1, or a small base. Nothing is reduced |
/// | `Registers` | A modulus of up to 128 bits, and a base of up to 512 |
/// | `Binary` | Up to 20 words, and at most two products, or three for base 2; or any length, and exponent 1: square-and-multiply with plain division, and nothing prepared |
/// | `Factored` | Everything else: the odd part of the modulus and its power of two, each on its own |
#[derive(Clone, Copy)]
enum Method {
    Trivial(Trivial),
    Registers,
    Binary,
    /// With a whole reciprocal or not, if the odd part divides.
    Factored {
        is_repeated: bool,
    },
}

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        job @ Job { base, exponent, modulus }: Job<'_, L>,
    ) -> Self {
        /// Beyond this, set-up is a small part of a few products, and vectors are faster.
        const MAX_BINARY_BYTES: usize = 160;

        if let Some(trivial) = Trivial::new(job) {
            return Self::Trivial(trivial);
        }
        let bits = bit_len(modulus);
        let (head, steps) =
            if bits > 2 && is_two(base) { exponent.head(bits - 2) } else { (0, exponent.bits) };
        let is_short = (size_of_val(modulus) <= MAX_BINARY_BYTES || exponent.bits == 1)
            && base.len() <= modulus.len();
        let has_few_products = || match head {
            0 => (1..=4).contains(&exponent.field(0, 8)) && exponent.bits <= 3,
            _ => steps <= 3,
        };
        if bits <= 128 && size_of_val(base) <= 64 {
            Self::Registers
        } else if is_short && has_few_products() {
            Self::Binary
        } else {
            let is_in_digits = bit_field(modulus, 0, 1) == 1 && digits::serves(ops.kernels, bits);
            Self::Factored { is_repeated: steps > MAX_TINY_EXPONENT_BITS && !is_in_digits }
        }
    }

    #[inline(always)]
    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        out: &mut [L],
        job @ Job { base, exponent, modulus }: Job<'_, L>,
        scratch: &mut [L],
    ) -> Result<(), Error> {
        match self {
            Self::Trivial(trivial) => trivial.run(ops, out, base, scratch)?,
            Self::Registers => write_word(out, word::any_power(base, exponent, read_word(modulus))),
            Self::Binary => {
                check_scratch(scratch, Sizes::new(ops, modulus.len())?.base_need().least)?;
                square_and_multiply(ops, out, job, scratch);
            }
            Self::Factored { is_repeated } => {
                let sizes = Sizes::new(ops, modulus.len())?;
                let least = sizes.base_need().least;
                check_scratch(scratch, least)?;
                let budget = scratch.len().min(ops.scratch_limit().max(least));
                let plan = FactoredPlan::new(ops, modulus, &sizes, budget, is_repeated);
                let (storage, scratch) = scratch[..budget].split_at_mut(plan.storage_len());
                ops.on_power_team(modulus.len(), exponent, |ops| {
                    let constants = plan.prepare(ops, storage, modulus, scratch);
                    plan.on(ops, &constants, storage).power(out, (base, exponent), None, scratch);
                });
            }
        }
        Ok(())
    }
}

/// Squares and multiplies, bit by bit. The base is no longer than the modulus, and the exponent is not zero.
fn square_and_multiply<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    out: &mut [L],
    Job { base, exponent, modulus }: Job<'_, L>,
    scratch: &mut [L],
) {
    let (len, bits) = (modulus.len(), bit_len(modulus));
    let (product, scratch) = scratch.split_at_mut(2 * len);
    let (quotient, scratch) = scratch.split_at_mut(len + 1);
    let mut reduce = |out: &mut [L], a: &[L]| {
        let a = significant(a);
        ops.divide((&mut quotient[..(a.len() + 1).saturating_sub(len)], out), a, modulus, scratch);
    };
    let left = if bits > 2 && is_two(base) {
        let (head, left) = exponent.head(bits - 2);
        set_bit(out, head);
        left
    } else {
        reduce(out, base);
        exponent.bits - 1
    };
    let x = &mut out[..len];
    for bit in (0..left).rev() {
        let factors = [None, Some(base)];
        for factor in &factors[..=exponent.field(bit, 1) as usize] {
            let (a, b) = (significant(x), factor.unwrap_or(significant(x)));
            let product = &mut product[..a.len() + b.len()];
            ops.basecase(product, a, b);
            reduce(x, product);
        }
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`power`](Self::power) at its fastest, within the budget, for up to these lengths.
    pub(super) fn power_size(&self, exponent_len: usize, len: usize) -> Result<usize, Error> {
        Ok(Sizes::within_budget(self, len, Sizes::new(self, len)?.power_need(self, exponent_len)))
    }

    /// [`on_team`](Self::on_team) for a power modulo `len` limbs. The square and the reduction for each bit count as one
    /// product, since the grain is set for long products, which take more time per limb.
    #[inline(always)]
    pub(super) fn on_power_team<T>(
        &self,
        len: usize,
        exponent: Exponent<'_, L>,
        power: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        self.on_team(2 * len, usize::try_from(exponent.bits).unwrap_or(usize::MAX), power)
    }

    /// It takes whatever scratch it is given, from the least that any modulus of this length needs. So unlike the other
    /// operations it has no use for the driver: trimming can only shorten its table.
    pub(super) fn power(
        &self,
        out: &mut [L],
        operands: [&[L]; 3],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let job = Job::new(operands);
        if job.modulus.is_empty() {
            return Err(Error::ZeroModulus);
        }
        at_least("output", out, job.modulus.len())?;
        Method::new(self, job).run(self, out, job, scratch)
    }
}
