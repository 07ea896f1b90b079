//! Division that is known to leave no remainder.
//!
//! A quotient of n limbs is then a/d modulo β^n, for an odd d. So it is found from the low end, with no estimate to correct,
//! and from only the low n limbs of both operands.

use super::exact_steps::{MAX_COLUMNS, block_len, by_columns};
use crate::arithmetic::{Need, Ops, at_least, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::{clear, significant};
use crate::limbs::words::{in_whole_words, words_in};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// How a quotient is found, where d is the shorter of that and the divisor. The first row that applies is taken.
///
/// | Method | For |
/// | --- | --- |
/// | Before any plan, by the kernels | A divisor of one limb, apart from its low zeros |
/// | Before any plan, [`by_columns`] | A quotient of up to 16 words |
/// | `BothEnds` | A quotient from 28 words to twice `div_newton`, and d over half of it. Its top half is an estimate from the top limbs, which halves quadratic work |
/// | `Blocks` | d below half of `div_newton`: 8 words by columns, and then their product with the divisor |
/// | `Inverse` | Everything else: two blocks or more, each a low product by the divisor's inverse |
#[derive(Clone, Copy)]
enum Method {
    BothEnds,
    Blocks,
    /// Finds this many limbs at a time.
    Inverse(usize),
}

/// The fewest words of a quotient for which a second start costs less than it saves.
const MIN_FOR_BOTH_ENDS: usize = 28;

/// The lengths of the quotient, and of as much of the divisor as matters.
#[derive(Clone, Copy)]
struct Lens {
    quotient: usize,
    divisor: usize,
}

impl Lens {
    #[inline(always)]
    fn new(quotient: usize, divisor: usize) -> Self {
        Self { quotient, divisor: divisor.min(quotient) }
    }

    /// The part that [`Method::BothEnds`] finds from the low end.
    #[inline(always)]
    fn low_half<L: Limb>(self) -> Self {
        Self::new(in_whole_words::<L>(self.quotient / 2 + 1), self.divisor)
    }
}

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(ops: &Ops<'_, L, K>, Lens { quotient, divisor }: Lens) -> Self {
        if words_in::<L>(quotient) >= MIN_FOR_BOTH_ENDS
            && quotient / 2 < divisor.min(ops.cutoffs.div_newton)
        {
            Self::BothEnds
        } else if divisor < ops.cutoffs.div_newton / 2 {
            Self::Blocks
        } else {
            Self::Inverse(quotient.div_ceil(quotient.div_ceil(divisor).max(2)))
        }
    }

    fn need<L: Limb, K: Kernels<L>>(self, ops: &Ops<'_, L, K>, lens: Lens) -> Result<Need, Error> {
        let steps = match self {
            Self::BothEnds => {
                let top = ops.top_of_quotient_need(lens.quotient / 2 + 1)?;
                return Ok(top.max(Self::Blocks.need(ops, lens.low_half::<L>())?));
            }
            Self::Blocks => ops.accumulate_need(block_len::<L>(), lens.divisor + 1)?,
            Self::Inverse(block) => ops.by_inverse_need(lens.divisor + 1, block)?,
        };
        Ok(steps.plus(Self::buffer_lens::<L>(lens).iter().sum()))
    }

    /// What is left of the dividend, with a block above it; and the odd part of the divisor.
    #[inline(always)]
    fn buffer_lens<L: Limb>(lens: Lens) -> [usize; 2] {
        [lens.quotient + block_len::<L>(), lens.divisor].map(in_whole_words::<L>)
    }

    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        quotient: &mut [L],
        operands @ [a, divisor]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let lens = Lens::new(quotient.len(), divisor.len());
        if let Self::BothEnds = self {
            let low = lens.low_half::<L>().quotient;
            Self::Blocks.run(ops, &mut quotient[..low], operands, scratch);
            return ops.top_of_quotient(quotient, low, operands, scratch);
        }
        let ([rest_len, odd_len], twos) =
            (Self::buffer_lens::<L>(lens), divisor[0].trailing_zeros());
        let (rest, scratch) = scratch.split_at_mut(rest_len);
        let (odd, scratch) = scratch.split_at_mut(odd_len);
        ops.copy_bits(rest, a, twos.into());
        ops.copy_bits(odd, divisor, twos.into());
        match self {
            Self::Inverse(block) => ops.by_inverse(
                quotient,
                &mut rest[..lens.quotient],
                &odd[..lens.divisor],
                block,
                scratch,
            ),
            _ => ops.by_blocks(quotient, rest, odd, scratch),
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
        let zeros = divisor.iter().take_while(|limb| limb.is_zero()).count();
        // The top limb of the quotient may plainly be zero. The kernels take a whole multiple even so.
        let has_top = a.last() >= divisor.last() || divisor.len() == zeros + 1;
        let len = (a.len() + usize::from(has_top)).saturating_sub(divisor.len());
        let (quotient, above) = quotient.split_at_mut(len);
        if len > 0 {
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
        if divisor_len <= 1 || words_in::<L>(a_len) <= MAX_COLUMNS {
            return Ok(Need::NONE);
        }
        let (divisor, newton) = (divisor_len.min(a_len.div_ceil(2)), self.cutoffs.div_newton);
        let halved = Lens::new(2 * divisor.min(newton).min(a_len / 3 + 1), divisor);
        let mut need = Method::Blocks.need(self, Lens::new(a_len, divisor.min(newton / 2)))?;
        need = need.max(Method::BothEnds.need(self, halved)?);
        if divisor >= newton / 2 {
            need = need.max(
                Method::Inverse(divisor.min(a_len / 3 + 1))
                    .need(self, Lens::new(a_len, divisor))?,
            );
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
        } else if words_in::<L>(quotient.len()) <= MAX_COLUMNS {
            by_columns(quotient, a, divisor);
        } else {
            return self.plan_and_divide_exactly(quotient, operands, scratch, sized);
        }
        Ok(())
    }

    #[inline(never)]
    fn plan_and_divide_exactly(
        &self,
        quotient: &mut [L],
        operands @ [_, divisor]: [&[L]; 2],
        scratch: &mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<(), Error> {
        let lens = Lens::new(quotient.len(), divisor.len());
        let method = Method::new(self, lens);
        let scratch = self.checked(
            lens.quotient + lens.divisor - 1,
            || method.need(self, lens),
            scratch,
            sized,
        )?;
        self.on_team_to_divide(lens.quotient, lens.divisor, |ops| {
            method.run(ops, quotient, operands, scratch)
        });
        Ok(())
    }
}
