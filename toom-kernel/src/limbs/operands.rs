//! A product or a square: its lengths, and its operands.

use crate::Limb;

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

    /// The bytes of the product, which decide how many threads it gets.
    #[inline]
    pub(crate) const fn bytes<L>(self) -> usize {
        self.product_len().saturating_mul(size_of::<L>())
    }
}

/// The operands of a product. In a square, both are the same slice.
#[derive(Clone, Copy, Debug)]
pub struct Operands<'a, L> {
    /// The longer operand.
    pub long: &'a [L],
    /// The other.
    pub short: &'a [L],
    /// Whether they are one.
    pub square: bool,
}

impl<'a, L: Limb> Operands<'a, L> {
    /// `a * b`.
    #[inline]
    pub fn product(a: &'a [L], b: &'a [L]) -> Self {
        if a.len() < b.len() {
            // This keeps the branch. With conditional moves, every load of a short product would wait for the
            // comparison, which costs 2 ns.
            core::hint::black_box(());
            return Self { long: b, short: a, square: false };
        }
        Self { long: a, short: b, square: false }
    }

    /// `a * a`.
    #[inline]
    pub fn square(a: &'a [L]) -> Self {
        Self { long: a, short: a, square: true }
    }

    #[inline]
    pub(crate) fn shape(self) -> Shape {
        Shape { long: self.long.len(), short: self.short.len(), square: self.square }
    }
}
