//! The methods of a conversion: their choice, their scratch and their run.

use super::base::Base;
use super::leaf::{leaf_of_parts, lower_len};
use super::short_decimal;
use super::tree::{Direction, Tree};
use crate::arithmetic::{Need, Ops, within_reach};
use crate::limbs::arith::significant;
use crate::{Error, Kernels, Limb};

/// How an integer becomes digits. A radix that is a power of two only moves bits, before any plan.
///
/// | Method | For |
/// | --- | --- |
/// | `Precomputed` | Decimal, from 16 to 256 words: division by built-in powers of ten |
/// | `Leaf` | Up to `radix` limbs: repeated division by one word |
/// | `Halves` | Everything else: a tree of divisions by powers of the radix |
#[derive(Clone, Copy)]
pub(super) enum Format<L> {
    Precomputed,
    Leaf,
    Halves(Tree<L>),
}

impl<L: Limb> Format<L> {
    #[inline(always)]
    pub(super) fn new<K: Kernels<L>>(ops: &Ops<'_, L, K>, base: Base<L>, len: usize) -> Self {
        if ops.takes_precomputed(base, len) {
            return Self::Precomputed;
        }
        let tree = (len > ops.cutoffs.radix).then(|| ops.integer_tree(base, len));
        tree.filter(|tree| tree.levels > 0).map_or(Self::Leaf, Self::Halves)
    }

    /// The quick test for tiny operands.
    #[inline(always)]
    pub(super) fn is_leaf<K: Kernels<L>>(ops: &Ops<'_, L, K>, base: Base<L>, len: usize) -> bool {
        len <= ops.cutoffs.radix && !ops.takes_precomputed(base, len)
    }

    #[inline(always)]
    pub(super) fn need<K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        len: usize,
    ) -> Result<Need, Error> {
        match self {
            Self::Precomputed => Ok(Need::exactly(len + short_decimal::need(len))),
            Self::Leaf => Ok(Need::exactly(len)),
            Self::Halves(tree) => ops.halving_need(tree),
        }
    }

    /// Scratch for every integer of up to `len` limbs: the most that any method takes, up to the end of its range.
    #[inline]
    pub(super) fn bound<K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        base: Base<L>,
        len: usize,
    ) -> Result<Need, Error> {
        within_reach([len])?;
        let need = |len: usize| Self::new(ops, base, len).need(ops, len);
        let [below, within] = ops.precomputed_range(base).map(|end| len.min(end));
        Ok(need(len)?.max(need(below)?).max(need(within)?))
    }

    /// Fills `digits`, which `a` fits, with leading zeros.
    #[inline(always)]
    pub(super) fn run<K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        base: Base<L>,
        digits: &mut [u8],
        a: &[L],
        scratch: &mut [L],
    ) {
        match self {
            Self::Precomputed => {
                let (limbs, scratch) = scratch.split_at_mut(a.len());
                limbs.copy_from_slice(a);
                ops.by_precomputed(digits, limbs, scratch);
            }
            Self::Leaf => {
                let (lower, top) = a.split_at(lower_len::<L>(a.len()));
                if !lower.is_empty() {
                    scratch[..lower.len()].copy_from_slice(lower);
                }
                leaf_of_parts(base, digits, &mut scratch[..lower.len()], top);
            }
            Self::Halves(tree) => tree.on_team(ops, Direction::ToDigits, |ops| {
                ops.format_by_halves(tree, digits, a, scratch)
            }),
        }
    }
}

/// How digits become an integer. A radix that is a power of two only moves bits, before any plan.
///
/// | Method | For |
/// | --- | --- |
/// | `Horner` | Up to 5 times `radix` limbs; or 6 times for an odd radix, whose powers have no zeros to leave out |
/// | `Halves` | Everything else: a tree of products by powers of the radix |
#[derive(Clone, Copy)]
pub(super) enum Parse<L> {
    Horner,
    Halves(Tree<L>),
}

impl<L: Limb> Parse<L> {
    #[inline(always)]
    pub(super) fn new<K: Kernels<L>>(ops: &Ops<'_, L, K>, base: Base<L>, digits: usize) -> Self {
        match digits <= (5 + base.radix as usize % 2) * ops.cutoffs.radix * base.chunk {
            true => Self::Horner,
            false => Self::Halves(Tree::new(base, digits, ops.cutoffs.radix)),
        }
    }

    /// It never falls as the digits grow.
    #[inline(always)]
    pub(super) fn need<K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Result<Need, Error> {
        match self {
            Self::Horner => Ok(Need::NONE),
            Self::Halves(tree) => ops.join_need(tree),
        }
    }

    /// Fills `out`, which the value fits, and returns its length without leading zeros.
    #[inline(always)]
    pub(super) fn run<K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        base: Base<L>,
        out: &mut [L],
        digits: &[u8],
        scratch: &mut [L],
    ) -> usize {
        let Self::Halves(tree) = self else { return base.parse(out, digits) };
        tree.on_team(ops, Direction::FromDigits, |ops| {
            let value = significant(ops.join(tree, digits, scratch));
            ops.copy_padded(out, value);
            value.len()
        })
    }
}
