//! What the shipped multipliers have in common: products and squares, sequential and parallel,
//! all go through one sizing function and one running function.

use crate::multiplier::{addressable, check_lengths};
use crate::team::Team;
use crate::{Error, Limb, Multiplier};

/// The lengths of a product: all that sizing may depend on.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub(crate) long: usize,
    pub(crate) short: usize,
    pub(crate) square: bool,
}

impl Shape {
    #[inline]
    pub(crate) const fn product(a_len: usize, b_len: usize) -> Self {
        let (long, short) = if a_len < b_len { (b_len, a_len) } else { (a_len, b_len) };
        Self { long, short, square: false }
    }

    #[inline]
    pub(crate) const fn square(len: usize) -> Self {
        Self { long: len, short: len, square: true }
    }

    #[inline]
    pub(crate) const fn product_len(self) -> usize {
        self.long.saturating_add(self.short)
    }

    pub(crate) fn scratch_of<L: Limb>(self, multiplier: &impl Multiplier<L>) -> usize {
        if self.square {
            multiplier.sqr_scratch_len(self.long)
        } else {
            multiplier.scratch_len(self.long, self.short)
        }
    }
}

/// The operands of a product. In a square, both are the same slice.
#[derive(Clone, Copy, Debug)]
pub struct Operands<'a, L> {
    pub(crate) long: &'a [L],
    pub(crate) short: &'a [L],
    pub(crate) square: bool,
}

impl<'a, L: Limb> Operands<'a, L> {
    #[inline]
    pub(crate) fn product(a: &'a [L], b: &'a [L]) -> Self {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        Self { long, short, square: false }
    }

    #[inline]
    pub(crate) fn square(a: &'a [L]) -> Self {
        Self { long: a, short: a, square: true }
    }

    #[inline]
    pub(crate) fn shape(self) -> Shape {
        Shape { long: self.long.len(), short: self.short.len(), square: self.square }
    }

    pub(crate) fn multiply_with(self, by: &impl Multiplier<L>, out: &mut [L], scratch: &mut [L]) {
        if self.square {
            by.sqr(out, self.long, scratch);
        } else {
            by.mul(out, self.long, self.short, scratch);
        }
    }

    /// Panics with the error that `try_mul` would return.
    #[inline]
    #[track_caller]
    pub(crate) fn assert_fit(self, out: &[L], scratch: &[L], needed: Result<usize, Error>) {
        let product_len = self.shape().product_len();
        let fit = needed.and_then(|len| check_lengths(out.len(), product_len, scratch.len(), len));
        if let Err(error) = fit {
            refuse(error);
        }
    }
}

#[cold]
#[track_caller]
fn refuse(error: Error) -> ! {
    panic!("{error}")
}

/// A shipped multiplier. The trait is private, which seals [`Parallel`](crate::Parallel).
pub trait Algorithm<L: Limb> {
    /// The scratch that [`run`](Self::run) needs with the same team.
    fn need(&self, shape: Shape, team: Team<'_>) -> usize;

    /// Multiplies, trusting the lengths.
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>);

    /// [`need`](Self::need), or why the product is refused.
    #[inline]
    fn try_need(&self, shape: Shape, team: Team<'_>) -> Result<usize, Error> {
        addressable::<L>(self.need(shape, team))
    }

    /// Checks the lengths, then multiplies.
    #[inline]
    fn checked(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        operands.assert_fit(out, scratch, self.try_need(operands.shape(), team));
        self.run(out, operands, scratch, team);
    }

    /// Multiplies if that needs no plan, and returns whether it did. This much is inlined into
    /// the caller, since a call costs as much as a product of a few limbs.
    #[inline(always)]
    fn try_small(&self, _out: &mut [L], _operands: Operands<'_, L>) -> bool {
        false
    }
}

/// The methods of [`Multiplier`], given how to get from `self` to an [`Algorithm`] and its team.
macro_rules! multiplier_methods {
    () => {
        $crate::algorithm::multiplier_methods!(|this| this, $crate::team::Team::SOLO);
    };
    (|$this:ident| $algorithm:expr, $team:expr) => {
        #[inline]
        fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
            let $this = self;
            $algorithm.need(Shape::product(a_len, b_len), $team)
        }

        #[inline(always)]
        fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
            let $this = self;
            if !$algorithm.try_small(out, Operands::product(a, b)) {
                $algorithm.checked(out, Operands::product(a, b), scratch, $team);
            }
        }

        #[inline]
        fn sqr_scratch_len(&self, len: usize) -> usize {
            let $this = self;
            $algorithm.need(Shape::square(len), $team)
        }

        #[inline(always)]
        fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
            let $this = self;
            if !$algorithm.try_small(out, Operands::square(a)) {
                $algorithm.checked(out, Operands::square(a), scratch, $team);
            }
        }

        #[inline]
        fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, $crate::Error> {
            let $this = self;
            $algorithm.try_need(Shape::product(a_len, b_len), $team)
        }

        #[inline]
        fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, $crate::Error> {
            let $this = self;
            $algorithm.try_need(Shape::square(len), $team)
        }
    };
}

pub(crate) use multiplier_methods;
