//! Division that is known to leave no remainder.
//!
//! A quotient of n limbs is then a/d modulo β^n, for an odd d. So it is found from the low end, with no estimate to correct,
//! and from only the low n limbs of both operands.

use super::exact_steps::{MAX_COLUMN, by_columns};
use crate::arithmetic::{Need, Ops, at_least, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::{clear, significant};
use crate::limbs::words::{in_whole_words, limbs_of};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// How a quotient is found, where d is the shorter of that and the divisor. The first row that applies is taken.
///
/// | Method | For |
/// | --- | --- |
/// | Before any plan, by the kernels | A divisor of one limb, apart from its low zeros |
/// | `Columns` | d up to 64 words: a word at a time |
/// | `Blocks` | d below `div_newton`: a block of 32 words by columns, and then its product with the divisor |
/// | `Inverse` | Everything else: two blocks or more, each a low product by the divisor's inverse |
#[derive(Clone, Copy)]
enum Method {
    Columns,
    Blocks,
    /// Finds this many limbs at a time.
    Inverse(usize),
}

/// The words of a block of [`Method::Blocks`].
const BLOCK: usize = 32;

/// The lengths of the quotient, and of as much of the divisor as matters.
#[derive(Clone, Copy)]
struct Lens {
    quotient: usize,
    divisor: usize,
}

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(ops: &Ops<'_, L, K>, Lens { quotient, divisor }: Lens) -> Self {
        if divisor >= ops.cutoffs.div_newton {
            Self::Inverse(quotient.div_ceil(quotient.div_ceil(divisor).max(2)))
        } else if divisor <= limbs_of::<L>(MAX_COLUMN) {
            Self::Columns
        } else {
            Self::Blocks
        }
    }

    #[inline(always)]
    fn need<L: Limb, K: Kernels<L>>(self, ops: &Ops<'_, L, K>, lens: Lens) -> Result<Need, Error> {
        let steps = match self {
            Self::Columns => Need::NONE,
            Self::Blocks => ops.accumulate_need(limbs_of::<L>(BLOCK), lens.divisor + 1)?,
            Self::Inverse(block) => ops.by_inverse_need(lens.divisor + 1, block)?,
        };
        Ok(steps.plus(self.buffer_lens::<L>(lens).iter().sum()))
    }

    /// What is left of the dividend, and the odd part of the divisor.
    #[inline(always)]
    fn buffer_lens<L: Limb>(self, lens: Lens) -> [usize; 2] {
        let overhang = if matches!(self, Self::Blocks) { limbs_of::<L>(BLOCK) } else { 0 };
        [lens.quotient + overhang, lens.divisor].map(in_whole_words::<L>)
    }

    #[inline(always)]
    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        quotient: &mut [L],
        [a, divisor]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let lens = Lens { quotient: quotient.len(), divisor: divisor.len().min(quotient.len()) };
        let ([rest_len, odd_len], twos) =
            (self.buffer_lens::<L>(lens), divisor[0].trailing_zeros());
        let (rest, scratch) = scratch.split_at_mut(rest_len);
        let (odd, scratch) = scratch.split_at_mut(odd_len);
        ops.copy_bits(rest, a, twos.into());
        ops.copy_bits(odd, divisor, twos.into());
        match self {
            Self::Columns => {
                by_columns(rest, odd);
                ops.copy(quotient, &rest[..quotient.len()]);
            }
            Self::Blocks => ops.by_blocks(quotient, rest, odd, limbs_of::<L>(BLOCK), scratch),
            Self::Inverse(block) => ops.by_inverse(
                quotient,
                &mut rest[..lens.quotient],
                &odd[..lens.divisor],
                block,
                scratch,
            ),
        }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`div_exact`](Self::div_exact), for operands of up to these lengths.
    #[must_use]
    pub fn div_exact_scratch_len(&self, a_len: usize, divisor_len: usize) -> usize {
        self.ops().size(a_len, self.ops().exact_bound(a_len, divisor_len))
    }

    /// Divides `a` by a `divisor` that leaves no remainder, in time that follows the length of the quotient. If it does leave
    /// one, the quotient is some other value.
    ///
    /// With n the limbs of the divisor after its leading zeros, `quotient` has at least `a.len() + 1 - n`, and is padded with
    /// zeros.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut quotient) = (Arithmetic::new(Dispatcher::new()), [0u32; 2]);
    /// let mut scratch = vec![0; arithmetic.div_exact_scratch_len(3, 2)];
    /// arithmetic.div_exact(&mut quotient, &[3, 10, 8], &[1, 2], &mut scratch);
    /// assert_eq!(quotient, [3, 4]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_div_exact`](Self::try_div_exact) returns an error.
    #[inline]
    #[track_caller]
    pub fn div_exact(&self, quotient: &mut [L], a: &[L], divisor: &[L], scratch: &mut [L]) {
        or_panic(self.try_div_exact(quotient, a, divisor, scratch));
    }

    /// [`div_exact`](Self::div_exact), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::DivisionByZero`], and [`Error::ShortBuffer`] for the quotient.
    #[inline]
    pub fn try_div_exact(
        &self,
        quotient: &mut [L],
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let sized = || self.div_exact_scratch_len(a.len(), divisor.len());
        let divisor = significant(divisor);
        if divisor.is_empty() {
            return Err(Error::DivisionByZero);
        }
        at_least("quotient", quotient, (a.len() + 1).saturating_sub(divisor.len()))?;
        let a = significant(a);
        let len = (a.len() + usize::from(a.last() >= divisor.last())).saturating_sub(divisor.len());
        let (quotient, above) = quotient.split_at_mut(len);
        if len > 0 {
            let zeros = divisor.iter().take_while(|limb| limb.is_zero()).count();
            self.ops().divide_exactly(
                quotient,
                [&a[zeros..], &divisor[zeros..]],
                scratch,
                &sized,
            )?;
        }
        clear(above);
        Ok(())
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Quotient and divisor have at most `a_len` + 1 limbs together, so the shorter has at most half of those, and a block a
    /// third.
    fn exact_bound(&self, a_len: usize, divisor_len: usize) -> Result<Need, Error> {
        within_reach([a_len])?;
        let lens = Lens { quotient: a_len, divisor: divisor_len.min(a_len.div_ceil(2)) };
        if divisor_len.min(a_len) <= 1 {
            return Ok(Need::NONE);
        }
        let plain = Lens { divisor: lens.divisor.min(self.cutoffs.div_newton - 1), ..lens };
        let mut need = Method::new(self, plain).need(self, plain)?;
        if lens.divisor >= self.cutoffs.div_newton {
            need = need.max(Method::Inverse(lens.divisor.min(a_len / 3 + 1)).need(self, lens)?);
        }
        Ok(need)
    }

    /// Fills `quotient`, which is not empty. The lowest limb of the divisor is not zero.
    #[inline]
    fn divide_exactly(
        &self,
        quotient: &mut [L],
        operands @ [a, divisor]: [&[L]; 2],
        scratch: &mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<(), Error> {
        if let &[limb] = divisor {
            self.copy_bits(quotient, a, limb.trailing_zeros().into());
            self.kernels.div_exact(quotient, limb.unsigned_shr(limb.trailing_zeros()));
            return Ok(());
        }
        let lens = Lens { quotient: quotient.len(), divisor: divisor.len().min(quotient.len()) };
        let method = Method::new(self, lens);
        let scratch = self.checked(scratch, method.need(self, lens), sized)?;
        method.run(self, quotient, operands, scratch);
        Ok(())
    }
}
