//! The low limbs of a product, and the high ones.

use crate::arithmetic::{Arithmetic, Need, Ops, or_panic, unpadded, within_reach};
use crate::kernels::by_rows::{GUARD, MAX_TRIANGLE, is_halved, padded_triangle};
use crate::limbs::arith::{clear, copy_padded, copy_short};
use crate::limbs::words::{is_half_word, read_word, words_in, write_word};
use crate::{Error, Kernels, Limb, Multiplier};

/// Whether a product is so short, or so little of it is below its top `len` limbs, that no estimate of those pays.
#[inline(always)]
fn suits_whole_high<L: Limb>(len: usize, a_len: usize, b_len: usize) -> bool {
    let (sum, product) = if is_half_word::<L>() { (48, 256) } else { (24, 64) };
    let dropped = (a_len + b_len).saturating_sub(len);
    a_len + b_len <= sum && a_len * b_len <= product
        || dropped <= sum / 2 && a_len.min(b_len) <= sum / 3
        || a_len.max(b_len) <= (len + GUARD + 1).min(sum / 2)
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`mul_low`](Self::mul_low) for `len` limbs: at most the product and its scratch.
    #[must_use]
    #[inline]
    pub fn mul_low_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        self.size(len, move |ops| ops.low_need(len, a_len, b_len))
    }

    /// `out = a * b` modulo β^`out.len()`, for any length.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut low) = (Arithmetic::new(Dispatcher::new()), [0; 2]);
    /// let mut scratch = vec![0; arithmetic.mul_low_scratch_len(2, 2, 2)];
    /// arithmetic.mul_low(&mut low, &[1u64, 2], &[3, 4], &mut scratch);
    /// assert_eq!(low, [3, 10]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_mul_low`](Self::try_mul_low) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_low(out, a, b, scratch));
    }

    /// [`mul_low`](Self::mul_low), reporting failure.
    ///
    /// # Errors
    ///
    /// Those that [all operations](Arithmetic) have.
    #[inline]
    pub fn try_mul_low(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let len = out.len();
        let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
        // The shortest take less than a look at their zeros.
        match words_in::<L>(len) {
            1 => padded_triangle::<L, 1>(out, a, b),
            2 => padded_triangle::<L, 2>(out, a, b),
            3 => padded_triangle::<L, 3>(out, a, b),
            4 => padded_triangle::<L, 4>(out, a, b),
            _ => return self.trimmed_low(out, a, b, scratch),
        }
        Ok(())
    }

    #[inline(always)]
    fn trimmed_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let (len, ops) = (out.len(), self.ops());
        match self.short(a, b) {
            Some([a, b]) if a.len() + b.len() > len && ops.suits_low(len, a.len(), b.len()) => {
                ops.kernels.low_basecase(out, a, b);
            }
            Some([a, b]) if a.len() + b.len() > len && size_of_val(a).min(size_of_val(b)) <= 16 => {
                ops.low_by_few(out, a, b);
            }
            Some([a, b]) if a.len() + b.len() <= len.max(scratch.len()) => {
                ops.part_of_basecase(out, 0, a, b, scratch)
            }
            // With their zeros they needed no scratch, so there may be none. An unrolled triangle needs those.
            Some([x, y]) if ops.suits_low(len, a.len(), b.len()) => {
                let [x, y] = if words_in::<L>(len) <= MAX_TRIANGLE { [a, b] } else { [x, y] };
                ops.kernels.low_basecase(out, x, y);
            }
            _ => self.long_low(out, a, b, scratch)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn long_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let (len, ops) = (out.len(), self.ops());
        unpadded([a, b], |x, y| {
            self.run(
                len,
                scratch,
                |ops| ops.low_need(len, x.len(), y.len()),
                |ops, scratch| ops.low(out, x, y, scratch),
            )
            .or_else(|error| {
                // What was sized as a base case has no scratch for anything else, but still gains by losing its zeros.
                if !ops.is_low_basecase(len, a.len(), b.len()) {
                    let product = ops.squeezed([x, y], a.len() + b.len(), scratch).ok_or(error)?;
                    copy_padded(out, &product[..product.len().min(len)]);
                } else if x.len() + y.len() > len {
                    ops.kernels.low_basecase(out, x, y);
                } else {
                    ops.part_of_basecase(out, 0, x, y, scratch);
                }
                Ok(())
            })
        })
    }

    /// The scratch of [`mul_high`](Self::mul_high) for `len` limbs: the product and its scratch.
    #[must_use]
    #[inline]
    pub fn mul_high_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        self.size(len.max(a_len).max(b_len), move |ops| ops.high_need(len, a_len, b_len))
    }

    /// The top `out.len()` of the `a.len() + b.len()` limbs of `a * b`, exactly.
    ///
    /// Where the limbs below them might carry, which random ones almost never do, it takes the time of
    /// the whole product more.
    ///
    /// # Panics
    ///
    /// Where [`try_mul_high`](Self::try_mul_high) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_high(out, a, b, scratch));
    }

    /// [`mul_high`](Self::mul_high), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::OutputLength`] if `out` is longer than the product.
    #[inline]
    pub fn try_mul_high(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        if out.len() > a.len() + b.len() {
            return Err(Error::OutputLength { expected: a.len() + b.len(), actual: out.len() });
        }
        let (whole_len, ops) = (a.len() + b.len(), self.ops());
        match self.short(a, b) {
            Some([a, b]) if a.len() + b.len() <= scratch.len() => {
                if suits_whole_high::<L>(out.len(), a.len(), b.len()) {
                    ops.part_of_basecase(out, whole_len - out.len(), a, b, scratch);
                    return Ok(());
                }
                let (out, zeros) =
                    out.split_at_mut(out.len().saturating_sub(whole_len - a.len() - b.len()));
                if !out.is_empty() {
                    ops.high(out, a, b, scratch);
                }
                clear(zeros);
                Ok(())
            }
            _ => self.long_high(out, a, b, scratch),
        }
    }

    #[inline(never)]
    fn long_high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let whole_len = a.len() + b.len();
        unpadded([a, b], |a, b| {
            let len = out.len().saturating_sub(whole_len - a.len() - b.len());
            let (out, zeros) = out.split_at_mut(len);
            if len > 0 && !self.estimate_high(out, a, b, scratch) {
                self.run(
                    len.max(a.len()).max(b.len()),
                    scratch,
                    |ops| ops.high_need(len, a.len(), b.len()),
                    |ops, scratch| ops.high(out, a, b, scratch),
                )
                .or_else(|error| {
                    let product = self.ops().squeezed([a, b], whole_len, scratch).ok_or(error)?;
                    out.copy_from_slice(top(product, len));
                    Ok(())
                })?;
            }
            clear(zeros);
            Ok(())
        })
    }

    /// Finds a few top limbs from the tops of the operands, without even sizing the whole product. Returns
    /// whether that settles them, and touches `out` only if so.
    fn estimate_high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        let len = out.len() + GUARD;
        let (a_top, b_top) = (top(a, len), top(b, len));
        let is_few = 2 * (a_top.len() + b_top.len()) <= a.len() + b.len()
            && len <= a_top.len() + b_top.len();
        let Some((estimate, scratch)) = scratch.split_at_mut_checked(len).filter(|_| is_few) else {
            return false;
        };
        let need = |ops: &Ops<'_, L, K>| ops.high_need(len, a_top.len(), b_top.len());
        self.run(len, scratch, need, |ops, scratch| ops.high(estimate, a_top, b_top, scratch))
            .is_ok()
            && accept(out, estimate)
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a base case for `len` limbs, which neither operand exceeds, leaves out enough.
    #[inline]
    fn suits_half(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let short = a_len.min(b_len);
        short < self.limits.half
            && 8 * (a_len + b_len).saturating_sub(len) + 8 > 7 * short
            && a_len + b_len >= len
    }

    /// What it does not leave out is a base case, where the whole product may have a faster method.
    #[inline]
    fn suits_low(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let short = a_len.min(b_len);
        // Of the shortest, only whole triangles are unrolled.
        if words_in::<L>(short) <= MAX_TRIANGLE && short != len {
            return false;
        }
        // Halving ends in products of words, and so has no need of fast rows.
        if short == len && is_halved::<L>(len) && len < 2 * self.limits.basecase {
            return true;
        }
        let reach = if 2 * short < 3 * self.limits.basecase { short } else { short / 2 };
        self.suits_half(len, a_len, b_len) && a_len.max(b_len) < short + reach
    }

    /// Whether a low half is sized as a base case, which takes no scratch.
    #[inline]
    fn is_low_basecase(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        self.suits_low(len, a_len, b_len) && self.suits_half(len, a_len, b_len)
    }

    #[inline]
    fn suits_high(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        self.suits_half(len, a_len, b_len) && 2 * a_len.max(b_len) < 3 * a_len.min(b_len)
    }

    #[inline]
    pub(crate) fn low_need(&self, len: usize, a_len: usize, b_len: usize) -> Need {
        let (a_len, b_len) = (a_len.min(len), b_len.min(len));
        within_reach([a_len, b_len])?;
        if a_len + b_len <= len {
            self.product_need(a_len, b_len)
        } else if self.is_low_basecase(len, a_len, b_len) {
            Ok(0)
        } else {
            // Where rows are slow, a triangle with leading zeros takes the whole product of the rest.
            self.temporary_need(a_len, b_len)
        }
    }

    #[inline]
    pub(crate) fn low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
        if a.len() + b.len() > out.len() && self.suits_low(out.len(), a.len(), b.len()) {
            self.kernels.low_basecase(out, a, b);
        } else if a.len() + b.len() <= out.len() {
            self.padded_product(out, a, b, scratch);
        } else {
            out.copy_from_slice(&self.temporary(a, b, scratch)[..out.len()]);
        }
    }

    /// The low limbs of a product by up to 128 bits, which is a little longer than `out`. That spares it a copy.
    #[inline(always)]
    fn low_by_few(&self, out: &mut [L], a: &[L], b: &[L]) {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (whole, rest) = long.split_at(out.len() - short.len());
        self.kernels.mul_basecase(out, whole, short);
        let top = &mut out[whole.len()..];
        write_word(
            top,
            read_word(rest).wrapping_mul(read_word(short)).wrapping_add(read_word(top)),
        );
    }

    /// The limbs from `start` on of a product in the base case. Unless `out` takes all of it, `scratch` can.
    #[inline(always)]
    fn part_of_basecase(&self, out: &mut [L], start: usize, a: &[L], b: &[L], scratch: &mut [L]) {
        let len = a.len() + b.len();
        let is_direct = start == 0 && len <= out.len();
        let product = if is_direct { &mut out[..len] } else { &mut scratch[..len] };
        self.basecase(product, a, b);
        let count = len.saturating_sub(start).min(out.len());
        if !is_direct {
            copy_short(&mut out[..count], &scratch[start.min(len)..][..count]);
        }
        clear(&mut out[count..]);
    }

    #[inline]
    pub(crate) fn high_need(&self, len: usize, a_len: usize, b_len: usize) -> Need {
        within_reach([len, a_len, b_len])?;
        let (a_top, b_top) = (a_len.min(len + GUARD), b_len.min(len + GUARD));
        let is_cut = repays_cutting(a_top + b_top, a_len + b_len);
        let estimate = if is_cut { self.temporary_need(a_top, b_top)? } else { 0 };
        Ok(self.temporary_need(a_len, b_len)?.max(estimate))
    }

    #[inline]
    pub(crate) fn high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let len = out.len() + GUARD;
        let (a_top, b_top) = (top(a, len), top(b, len));
        let top_len = a_top.len() + b_top.len();
        let is_long = !suits_whole_high::<L>(out.len(), a.len(), b.len());
        if is_long
            && self.suits_high(len, a_top.len(), b_top.len())
            && self.kernels.high_basecase(out, a_top, b_top, scratch)
        {
            return;
        }
        if is_long
            && repays_cutting(top_len, a.len() + b.len())
            && accept(out, &self.temporary(a_top, b_top, scratch)[top_len - len..])
        {
            return;
        }
        self.copy(out, &self.temporary(a, b, scratch)[a.len() + b.len() - out.len()..]);
    }
}

/// Whether operands that are cut to `top_len` limbs in all save more than their own plan costs.
#[inline(always)]
fn repays_cutting(top_len: usize, whole_len: usize) -> bool {
    top_len + whole_len / 32 < whole_len
}

#[inline(always)]
fn top<L>(limbs: &[L], len: usize) -> &[L] {
    &limbs[limbs.len().saturating_sub(len)..]
}

/// Copies the top limbs of a product of operands that were cut to the length of `estimate`, unless what was cut
/// could carry into them. It is under two units of the first guard limb.
#[inline(always)]
fn accept<L: Limb>(out: &mut [L], estimate: &[L]) -> bool {
    let is_sure = estimate[1] != L::max_value();
    if is_sure {
        out.copy_from_slice(&estimate[GUARD..]);
    }
    is_sure
}
