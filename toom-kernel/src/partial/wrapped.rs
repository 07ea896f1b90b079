//! Products modulo β^len - 1.
//!
//! A cyclic plan, such as the NTT's, has that modulus itself. Otherwise an even length is halved, as β^2h - 1 is
//! (β^h - 1)(β^h + 1): the first factor recurses, and the second is that of a negacyclic one, the FFT's.

use crate::arithmetic::{Arithmetic, Need, Ops, or_panic, unpadded, within_reach};
use crate::limbs::arith::{clear, significant};
use crate::limbs::words::{is_half_word, limbs_of, words_in};
use crate::multiply::extras::{Plan, Request};
use crate::multiply::residues;
use crate::{Error, Kernels, Limb, Multiplier};

/// A half has at least this many limbs.
const fn min_half<L: Limb>() -> usize {
    if is_half_word::<L>() { 32 } else { 16 }
}

/// The most words of a modulus whose scratch is too little to be worth saving.
const MAX_SHORT: usize = 256;

enum Method {
    /// The whole product, folded.
    Fold,
    Cyclic(Plan),
    /// With the transform for β^h + 1, if there is one.
    Halve(Option<Plan>),
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The next length from `min` at which [`mul_wrapped`](Self::mul_wrapped) is fast: about twice as
    /// fast as the whole product of two operands of that length, where a transform is used.
    #[must_use]
    pub fn wrapped_len(&self, min: usize) -> usize {
        let transform = |len| self.ops().plan(Request::Wrapped { len, exact: false });
        let cyclic = transform(min).filter(Plan::is_cyclic).map(|whole| whole.wrap());
        let doubled = || transform(min.div_ceil(2)).map(|half| half.wrap().saturating_mul(2));
        let halvable = || {
            let halvings = (min / (2 * min_half::<L>())).checked_ilog2().unwrap_or(0).min(4);
            min.max(1).checked_next_multiple_of(1 << halvings).unwrap_or(min)
        };
        // The shortest transform may be far too long.
        cyclic.or_else(|| doubled().filter(|&len| len / 3 <= min / 2)).unwrap_or_else(halvable)
    }

    /// The scratch of [`mul_wrapped`](Self::mul_wrapped) for `len` limbs.
    #[must_use]
    #[inline]
    pub fn mul_wrapped_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        let longest = len.max(a_len).max(b_len);
        let need = self.size(longest, move |ops| ops.wrapped_need(len, a_len, b_len));
        // Without leading zeros the whole product may be best, and a short one takes more than its halves.
        let (ops, [a_len, b_len]) = (self.ops(), [a_len.min(len), b_len.min(len)]);
        if len > limbs_of::<L>(MAX_SHORT) || len < ops.min_unfolded() {
            return need;
        }
        let whole =
            ops.temporary_need(a_len, b_len).ok().map(|whole| whole.saturating_add(2 * len));
        whole.filter(|&whole| whole > need && self.allows(longest, whole)).unwrap_or(need)
    }

    /// `out = a * b` modulo β^`out.len()` - 1, and below that modulus. Operands may have any length.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut out) = (Arithmetic::new(Dispatcher::new()), [0]);
    /// let mut scratch = vec![0; arithmetic.mul_wrapped_scratch_len(1, 1, 1)];
    /// arithmetic.mul_wrapped(&mut out, &[200u8], &[200], &mut scratch);
    /// assert_eq!(u32::from(out[0]), 200 * 200 % 255);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_mul_wrapped`](Self::try_mul_wrapped) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_wrapped(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_wrapped(out, a, b, scratch));
    }

    /// [`mul_wrapped`](Self::mul_wrapped), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyModulus`] if `out` is empty.
    #[inline]
    pub fn try_mul_wrapped(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (len, ops) = (out.len(), self.ops());
        match self.short(a, b) {
            Some([a, b]) if a.len() + b.len() <= len && len > 0 => {
                let (product, above) = out.split_at_mut(a.len() + b.len());
                ops.basecase(product, a, b);
                clear(above);
                // (β^n - 1)(β^m - 1) is below the modulus.
                return Ok(());
            }
            Some([a, b])
                if a.len() + b.len() <= scratch.len()
                    && (len > 0 && words_in::<L>(a.len() + b.len()) <= 16
                        || ops.suits_whole(len, a.len(), b.len())) =>
            {
                let product = &mut scratch[..a.len() + b.len()];
                ops.basecase(product, a, b);
                residues::fold(ops.kernels, out, product);
            }
            _ => self.long_wrapped(out, a, b, scratch)?,
        }
        if out.iter().all(|&limb| limb == L::max_value()) {
            out.fill(L::ZERO);
        }
        Ok(())
    }

    #[inline(never)]
    fn long_wrapped(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (len, ops, [x, y]) = (out.len(), self.ops(), [a, b].map(significant));
        if len > 0 && ops.fold_if_best(out, x, y, scratch) {
            return Ok(());
        }
        let is_padded = x.len() + y.len() < a.len() + b.len();
        if is_padded && len > 0 && ops.fold_squeezed(out, x, y, scratch) {
            return Ok(());
        }
        unpadded([a, b], |a, b| {
            self.run(
                len.max(a.len()).max(b.len()),
                scratch,
                |ops| ops.wrapped_need(len, a.len(), b.len()),
                |ops, scratch| ops.wrapped(out, a, b, scratch),
            )
        })
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a product in the base case is best taken whole, with its operands as they are.
    #[inline(always)]
    fn suits_whole(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        // The limb products that take as long as folding the operands first: more where the base case is faster.
        let reach = 2 * self.limits.basecase;
        let (folding, thin) = match is_half_word::<L>() {
            true => ((2 * reach).max(192) + len, 8),
            false => (reach.max(64) + len / 2, 4),
        };
        let most = a_len.min(len).saturating_mul(b_len.min(len)).saturating_add(folding);
        len > 0
            && (self.limits.is_short(a_len, b_len)
                || a_len.min(b_len) < self.limits.basecase.min(thin.max(len / 8)))
            && a_len.saturating_mul(b_len) <= most
            && (len < 2 * min_half::<L>() || !Self::repays_halving(len, a_len, b_len))
    }

    /// Whether the operands are long enough for two products of half of `len` to be faster.
    #[inline(always)]
    fn repays_halving(len: usize, a_len: usize, b_len: usize) -> bool {
        3 * (a_len.min(len) + b_len.min(len)) / 5 > len
    }

    /// Below this length, the product of the folded operands is a base case, and is taken whole.
    #[inline(always)]
    fn min_unfolded(&self) -> usize {
        self.limits.basecase.min(2 * min_half::<L>())
    }

    #[inline(always)]
    fn can_halve(&self, len: usize) -> bool {
        len.is_multiple_of(2) && len / 2 >= min_half::<L>().max(self.limits.basecase / 3)
    }

    /// For operands of at most `len` limbs.
    fn method(&self, len: usize, a_len: usize, b_len: usize) -> Method {
        let transform = |len| self.plan(Request::Wrapped { len, exact: true });
        let hardly_wraps = a_len + b_len <= len + (len / 5).min(64);
        if len < self.min_unfolded() || hardly_wraps || a_len.min(b_len) < len / 8 {
            return Method::Fold;
        }
        let wraps_enough = self.wraps_enough(len, a_len, b_len);
        // The base cases from which a transform is worth asking for.
        let least = if wraps_enough { 2 } else { 64 };
        if len / least >= self.limits.basecase
            && let Some(cyclic) = transform(len).filter(Plan::is_cyclic)
        {
            return Method::Cyclic(cyclic);
        }
        let half = || wraps_enough.then(|| transform(len / 2))?;
        match self.can_halve(len).then(|| half().filter(|half| !half.is_cyclic())) {
            Some(Some(half)) => Method::Halve(Some(half)),
            Some(None)
                if Self::repays_halving(len, a_len, b_len)
                    && !self.transforms_sooner(len, a_len, b_len) =>
            {
                Method::Halve(None)
            }
            _ => Method::Fold,
        }
    }

    /// A guess at [`method`](Self::method) that makes no plan. A wrong one costs only the time of a plan.
    #[inline(always)]
    fn likely_halves(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        self.can_halve(len)
            && Self::repays_halving(len, a_len, b_len)
            && (self.has_short_halves(len)
                || self.wraps_enough(len, a_len, b_len)
                || Self::is_deep(len, a_len, b_len))
    }

    /// Whether halves of `len` are base cases, or nearly.
    #[inline(always)]
    fn has_short_halves(&self, len: usize) -> bool {
        len / 3 < self.limits.basecase
    }

    /// Whether enough limbs wrap to repay halves by transforms, which save as many but add short ones and passes.
    fn wraps_enough(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let fixed = self.limits.basecase.saturating_mul(8).min(limbs_of::<L>(170));
        a_len + b_len >= len + (fixed + len / 5).min(limbs_of::<L>(600))
    }

    /// Whether the operands are about full, and a half can be halved.
    #[inline(always)]
    fn is_deep(len: usize, a_len: usize, b_len: usize) -> bool {
        len.is_multiple_of(4) && a_len + b_len >= 2 * len - len / 16
    }

    /// Whether one product by a transform beats halves that have none of their own. Those gain only where they are
    /// short, or full and halved again and again; by transforms, two of half the length take as long as one.
    fn transforms_sooner(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let [fixed, other] =
            if Self::is_deep(len, a_len, b_len) { [len / 4; 2] } else { [a_len, b_len] };
        let splits_words = is_half_word::<L>() && !len.is_multiple_of(4);
        (!self.has_short_halves(len) || splits_words)
            && self.plan(Request::Whole { fixed, other }).is_some()
    }

    fn wrapped_need(&self, len: usize, a_len: usize, b_len: usize) -> Need {
        within_reach([len, a_len, b_len])?;
        if len == 0 {
            return Err(Error::EmptyModulus);
        }
        if self.suits_whole(len, a_len, b_len) {
            return self.temporary_need(a_len, b_len);
        }
        let short_product = (a_len + b_len).min(64);
        let folded = len * (usize::from(a_len > len) + usize::from(b_len > len));
        let (a_len, b_len, half) = (a_len.min(len), b_len.min(len), len / 2);
        let need = match self.method(len, a_len, b_len) {
            Method::Fold => self.temporary_need(a_len, b_len)?,
            Method::Cyclic(transform) => transform.scratch_len(false),
            Method::Halve(transform) => {
                let plus = self
                    .temporary_need(half, half)?
                    .max(transform.map_or(0, |t| t.scratch_len(false)));
                self.wrapped_need(half, a_len, b_len)?.max(plus.saturating_add(2 * half))
            }
        };
        // Without their leading zeros, short operands may suit the whole product.
        Ok(need.saturating_add(folded).max(short_product))
    }

    #[inline(always)]
    fn folded(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        if a.len() + b.len() <= out.len() {
            self.padded_product(out, a, b, scratch);
        } else {
            residues::fold(self.kernels, out, self.temporary(a, b, scratch));
        }
    }

    /// [`wrapped`](Self::wrapped) if that is one product and fits `scratch`, which spares a second plan for sizing.
    /// Returns whether it did.
    #[inline(always)]
    fn fold_if_best(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        let is_whole =
            self.suits_whole(out.len(), a.len(), b.len()) && a.len() + b.len() <= scratch.len();
        let len = if is_whole { usize::MAX } else { out.len() };
        let [a_len, b_len] = [a, b].map(|it| it.len().min(len));
        let folded = [a, b].map(|it| if it.len() > len { len } else { 0 });
        let fits = |need: usize| need.saturating_add(folded[0] + folded[1]) <= scratch.len();
        let is_fold = || {
            !self.likely_halves(len, a_len, b_len)
                && matches!(self.method(len, a_len, b_len), Method::Fold)
        };
        let is_best = (is_whole || is_fold()) && self.temporary_need(a_len, b_len).is_ok_and(fits);
        if is_best {
            let is_square = core::ptr::eq(a, b);
            let (a, scratch) = residues::shortened(self.kernels, a, len, scratch);
            let (b, scratch) = if is_square {
                (a, scratch)
            } else {
                residues::shortened(self.kernels, b, len, scratch)
            };
            self.folded(out, a, b, scratch);
        }
        is_best
    }

    /// The same for operands that have lost leading zeros, by a leaner method for that product.
    fn fold_squeezed(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        if let Some((product, above)) = out.split_at_mut_checked(a.len() + b.len()) {
            return self.squeezed_product(product, a, b, scratch).then(|| clear(above)).is_some();
        }
        let is_fold = a.len().max(b.len()) <= out.len()
            && matches!(self.method(out.len(), a.len(), b.len()), Method::Fold);
        let product = is_fold.then(|| self.squeezed([a, b], usize::MAX, scratch)).flatten();
        product.map(|product| residues::fold(self.kernels, out, product)).is_some()
    }

    /// Zero may come out as the modulus.
    fn wrapped(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        if self.suits_whole(out.len(), a.len(), b.len()) {
            return self.folded(out, a, b, scratch);
        }
        let is_square = core::ptr::eq(a, b);
        let (a, scratch) = residues::shortened(self.kernels, a, out.len(), scratch);
        let (b, scratch) = if is_square {
            (a, scratch)
        } else {
            residues::shortened(self.kernels, b, out.len(), scratch)
        };
        match self.method(out.len(), a.len(), b.len()) {
            Method::Fold => self.folded(out, a, b, scratch),
            Method::Cyclic(transform) => {
                self.planner().mul_planned(&transform, out, a, b, None, scratch);
            }
            Method::Halve(transform) => {
                let (plus, minus) = out.split_at_mut(out.len() / 2);
                self.wrapped(minus, a, b, scratch);
                let (room, scratch) = scratch.split_at_mut(2 * plus.len());
                let is_minus_one =
                    residues::modulo_plus_one(self.kernels, plus, [a, b], room, |out, x, y| {
                        match transform {
                            Some(transform) => {
                                self.planner().mul_planned(&transform, out, x, y, None, scratch)
                            }
                            None => residues::fold_plus_one(
                                self.kernels,
                                out,
                                self.temporary(x, y, scratch),
                            ),
                        }
                    });
                residues::join_halves(self.kernels, [plus, minus], is_minus_one);
            }
        }
    }
}
