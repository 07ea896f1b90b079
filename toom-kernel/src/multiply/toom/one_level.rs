//! One split over any inner multiplier.

use core::marker::PhantomData;

use super::Split;
use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::Algorithm;
use crate::multiply::multiplier::addressable;
use crate::parallel::{Team, split_weight};
use crate::{Error, Executor, Kernels, Limb, Multiplier, Parallel, Portable};

/// One B-way Toom-Cook split, whose 2B - 1 products go to an inner [`Multiplier`].
///
/// The method is that of M. J. Kronenburg, *Toom-Cook Multiplication: Some Theoretical and
/// Practical Aspects*. The inner products all have one shape, a little over `(a + b) / 2B` limbs
/// a side, and a square hands them to [`Multiplier::sqr`]. If the shorter operand fits in one
/// block, there are at most 2B - 1 products and nothing to interpolate.
///
/// Scratch is under 4 operand sizes for the products, plus the inner multiplier's scratch and
/// 2/B operand sizes for each thread, plus a few limbs of growth per block. It never falls as an operand grows,
/// unless the inner multiplier's does.
///
/// **It does not pass on the inner multiplier's [`Extras`](crate::extras::Extras)**, since their wrapped and prepared
/// products would bypass the split. An [`Arithmetic`](crate::Arithmetic) over it takes whole products throughout, and
/// does not see an inner scratch limit.
///
/// ```
/// use toom_kernel::{Karatsuba, Multiplier, ToomCook};
///
/// let toom = ToomCook::new(16, ToomCook::new(3, Karatsuba::new())?)?;
/// let (a, b) = (vec![1u32; 5000], vec![3; 4000]);
/// let mut product = vec![0; 9000];
/// toom.mul(&mut product, &a, &b, &mut vec![0; toom.scratch_len(5000, 4000)]);
/// assert_eq!(product[4500], 12_000);
/// # Ok::<(), toom_kernel::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ToomCook<L, M, K = Portable> {
    ways: usize,
    inner: M,
    kernels: K,
    limb: PhantomData<L>,
}

impl<L: Limb, M: Multiplier<L>> ToomCook<L, M> {
    /// Splits `ways` ways, on the portable kernels.
    ///
    /// # Errors
    ///
    /// [`Error::Ways`] unless `ways` is from 2 to [`Limb::MAX_WAYS`].
    pub fn new(ways: usize, inner: M) -> Result<Self, Error> {
        if (2..=L::MAX_WAYS).contains(&ways) {
            Ok(Self { ways, inner, kernels: Portable, limb: PhantomData })
        } else {
            Err(Error::Ways { ways, max: L::MAX_WAYS })
        }
    }

    /// The paper's recipe for making a sequential FFT parallel: the largest B whose 2B - 1
    /// products run at once on `threads` threads. Pass those to
    /// [`with_executor`](Self::with_executor). It gains from three threads up.
    ///
    /// ```
    /// use toom_kernel::{Ntt, ToomCook};
    ///
    /// assert_eq!(ToomCook::for_threads(8, Ntt::<u64>::new()).ways(), 4);
    /// ```
    #[must_use]
    pub fn for_threads(threads: usize, inner: M) -> Self {
        let ways = threads.div_ceil(2).clamp(2, L::MAX_WAYS);
        Self { ways, inner, kernels: Portable, limb: PhantomData }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> ToomCook<L, M, K> {
    /// Evaluates and interpolates on the given kernels.
    #[must_use]
    pub fn with_kernels<N: Kernels<L>>(self, kernels: N) -> ToomCook<L, M, N> {
        ToomCook { ways: self.ways, inner: self.inner, kernels, limb: PhantomData }
    }

    /// Runs the evaluations, the products and the two interpolations on `executor`.
    #[must_use]
    pub fn with_executor<E: Executor>(self, executor: E) -> Parallel<Self, E>
    where
        M: Sync,
    {
        Parallel::new(self, executor)
    }

    /// B, the number of blocks that balanced operands are cut into.
    pub fn ways(&self) -> usize {
        self.ways
    }

    /// The inner multiplier.
    pub fn inner(&self) -> &M {
        &self.inner
    }

    /// The split, and exactly the scratch that it uses.
    fn plan(&self, shape: Shape, team: Team<'_>) -> (Split, usize) {
        let split = Split::new::<L>(self.ways, shape);
        if shape.short == 0 {
            return (split, 0);
        }
        (
            split,
            split.need(split.values.scratch_of(&self.inner), team.for_split(shape.bytes::<L>())),
        )
    }

    /// The scratch to ask for: that of the worst case, unless the inner multiplier wants more for the actual lengths.
    fn size(&self, shape: Shape, team: Team<'_>) -> usize {
        let (split, need) = self.plan(shape, team);
        if shape.short == 0 {
            return need;
        }
        let worst = split.worst_case::<L>(shape);
        // An inner multiplier may refuse lengths that it never gets.
        let inner = addressable::<L>(worst.values.scratch_of(&self.inner)).unwrap_or(0);
        need.max(worst.need(inner, team.for_split(shape.bytes::<L>())))
    }

    /// The same, unless this level or the inner multiplier refuses the product.
    fn try_size(&self, shape: Shape, team: Team<'_>) -> Result<usize, Error> {
        Split::new::<L>(self.ways, shape).values.try_scratch_of(&self.inner)?;
        addressable::<L>(self.size(shape, team))
    }

    fn in_sequence(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]) {
        operands.assert_fit(out, scratch, self.try_size(operands.shape(), Team::SOLO));
        let (split, need) = self.plan(operands.shape(), Team::SOLO);
        let scratch = &mut scratch[..need];
        super::multiply_in_sequence(
            &self.kernels,
            &split,
            out,
            operands,
            scratch,
            Team::SOLO,
            |out, operands, scratch| {
                operands.multiply_with(&self.inner, out, scratch);
            },
        );
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Multiplier<L> for ToomCook<L, M, K> {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.size(Shape::product(a_len, b_len), Team::SOLO)
    }

    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        self.in_sequence(out, Operands::product(a, b), scratch);
    }

    fn sqr_scratch_len(&self, len: usize) -> usize {
        self.size(Shape::square(len), Team::SOLO)
    }

    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        self.in_sequence(out, Operands::square(a), scratch);
    }

    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        self.try_size(Shape::product(a_len, b_len), Team::SOLO)
    }

    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        self.try_size(Shape::square(len), Team::SOLO)
    }
}

impl<L: Limb, M: Multiplier<L> + Sync, K: Kernels<L>> Algorithm<L> for ToomCook<L, M, K> {
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        self.size(shape, team)
    }

    fn try_need(&self, shape: Shape, team: Team<'_>) -> Result<usize, Error> {
        self.try_size(shape, team)
    }

    fn weight(&self, shape: Shape) -> usize {
        split_weight(shape.bytes::<L>())
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        let (split, need) = self.plan(operands.shape(), team);
        let (scratch, team) = (&mut scratch[..need], team.for_split(operands.shape().bytes::<L>()));
        super::multiply(
            &self.kernels,
            &split,
            out,
            operands,
            scratch,
            team,
            |out, operands, scratch| {
                operands.multiply_with(&self.inner, out, scratch);
            },
        );
    }
}
