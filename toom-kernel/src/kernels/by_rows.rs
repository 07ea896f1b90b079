//! The base cases of partial products and of reduction, by rows or unrolled, on any kernels.

use core::array::from_fn;

use crate::limbs::limb::{Column, add_with_carry, sub_with_borrow};
use crate::limbs::words::{
    in_whole_words, is_half_word, load, load_top, per_word, read_word, store, store_top, words_in,
    write_word,
};
use crate::{Kernels, Limb};

#[inline(always)]
pub(super) fn longer_first<'a, L>(a: &'a [L], b: &'a [L]) -> (&'a [L], &'a [L]) {
    if a.len() < b.len() { (b, a) } else { (a, b) }
}

/// See `Kernels::accumulate_basecase`.
#[inline]
pub fn accumulate<L: Limb>(
    kernels: &(impl Kernels<L> + ?Sized),
    acc: &mut [L],
    a: &[L],
    b: &[L],
    subtract: bool,
) -> bool {
    let ((long, short), mut carry) = (longer_first(a, b), false);
    for (index, &factor) in short.iter().enumerate() {
        let (row, top) = acc[index..][..=long.len()].split_at_mut(long.len());
        (top[0], carry) = if subtract {
            sub_with_borrow(top[0], kernels.sub_mul(row, long, factor), carry)
        } else {
            add_with_carry(top[0], kernels.add_mul(row, long, factor), carry)
        };
    }
    carry
}

/// The same for one or two words by one or two, which takes less than a call or a loop. `long` is no shorter.
#[inline(always)]
pub fn accumulate_if_tiny<L: Limb>(
    acc: &mut [L],
    long: &[L],
    short: &[L],
    subtract: bool,
) -> Option<bool> {
    if const { is_half_word::<L>() } && (long.len() | short.len()) & 1 == 0 {
        tiny::<L, u64>(acc, long, short, subtract)
    } else {
        tiny::<L, L>(acc, long, short, subtract)
    }
}

#[inline(always)]
fn tiny<L: Limb, W: Limb>(acc: &mut [L], long: &[L], short: &[L], subtract: bool) -> Option<bool> {
    if long.len() > 2 * per_word::<W, L>() || acc.len() != long.len() + short.len() {
        return None;
    }
    match [long, short].map(|it| it.len() / per_word::<W, L>()) {
        [1, 1] => Some(unrolled::<L, W, 1, 1>(acc, long, short, subtract)),
        [2, 1] => Some(unrolled::<L, W, 2, 1>(acc, long, short, subtract)),
        [2, 2] => Some(unrolled::<L, W, 2, 2>(acc, long, short, subtract)),
        _ => None,
    }
}

/// [`accumulate`] for `N` words by `M`, in registers.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
fn unrolled<L: Limb, W: Limb, const N: usize, const M: usize>(
    acc: &mut [L],
    a: &[L],
    b: &[L],
    subtract: bool,
) -> bool {
    // acc - x = !(!acc + x), with the same carry.
    let (flip, mut sum, mut overflows) =
        (if subtract { W::max_value() } else { W::ZERO }, [W::ZERO; 4], false);
    (0..N + M).for_each(|k| sum[k] = load::<W, L>(acc, k) ^ flip);
    for row in 0..M {
        let mut carry = W::ZERO;
        for k in 0..N {
            (sum[row + k], carry) =
                load::<W, L>(a, k).wide_mul_add(load(b, row), sum[row + k], carry);
        }
        (sum[row + N], overflows) = add_with_carry(sum[row + N], carry, overflows);
    }
    (0..N + M).for_each(|k| store(acc, k, sum[k] ^ flip));
    overflows
}

/// The same as [`accumulate`], by one product of at most `N` limbs on the stack.
#[inline(always)]
pub fn accumulate_product<L: Limb, const N: usize>(
    kernels: &(impl Kernels<L> + ?Sized),
    acc: &mut [L],
    a: &[L],
    b: &[L],
    subtract: bool,
) -> bool {
    let product = &mut [L::ZERO; N][..acc.len()];
    kernels.mul_basecase(product, a, b);
    if subtract { kernels.sub_assign(acc, product) } else { kernels.add_assign(acc, product) }
}

/// The most words in an unrolled triangle: the partial products that make up the low half of a product.
pub(crate) const MAX_TRIANGLE: usize = 10;

/// The low half of a product of `N` words of `W` by as many, unrolled.
#[inline]
pub(crate) fn triangle<L: Limb, W: Limb, const N: usize>(out: &mut [L], a: &[L], b: &[L]) {
    let len = N * per_word::<W, L>();
    let (out, a, b, mut sum) = (&mut out[..len], &a[..len], &b[..len], Column::<W>::ZERO);
    for column in 0..N {
        for i in 0..column + 1 {
            sum.add_product(load(a, i), load(b, column - i));
        }
        store(out, column, sum.next());
    }
}

/// The same for a square, in place, in words of `W`. Each product of different words is taken once, and doubled.
#[inline(always)]
pub(crate) fn square_triangle<L: Limb, W: Limb, const N: usize>(x: &mut [L]) {
    let (x, mut cross, mut low_half) =
        (&mut x[..N * per_word::<W, L>()], [W::ZERO; N], [W::ZERO; N]);
    for i in 0..N.div_ceil(2) {
        let mut carry = W::ZERO;
        low_half[i] = load(x, i);
        for j in i + 1..N - i {
            (cross[i + j], carry) = low_half[i].wide_mul_add(load(x, j), cross[i + j], carry);
        }
    }
    // Twice a pair of words, with a square and a carry of at most 2, carries at most 2.
    let mut carry = W::ZERO;
    for i in 0..N.div_ceil(2) {
        let [first, second] = [cross[2 * i], cross.get(2 * i + 1).copied().unwrap_or(W::ZERO)];
        let (low, high) = low_half[i].wide_mul_add(low_half[i], first << 1, carry);
        let (high, overflows) =
            high.overflowing_add(&(second << 1 | first >> (W::BITS as usize - 1)));
        carry = (second >> (W::BITS as usize - 1)) + W::from_low_bits(overflows.into());
        store(x, 2 * i, low);
        if 2 * i + 1 < N {
            store(x, 2 * i + 1, high);
        }
    }
}

/// [`triangle`] for `N` words, of which the last may be one limb. The operands may be shorter.
#[inline(always)]
pub(crate) fn padded_triangle<L: Limb, const N: usize>(out: &mut [L], a: &[L], b: &[L]) {
    #[inline(always)]
    fn of<L: Limb, W: Limb, const N: usize>(out: &mut [L], a: &[L], b: &[L]) {
        let (words, mut product) =
            (|limbs: &[L]| from_fn::<W, N, _>(|k| load_top(limbs, k)), [W::ZERO; N]);
        triangle::<W, W, N>(&mut product, &words(a), &words(b));
        (0..N - 1).for_each(|k| store(out, k, product[k]));
        store_top(out, N - 1, product[N - 1]);
    }

    if const { is_half_word::<L>() } {
        of::<L, u64, N>(out, a, b)
    } else {
        of::<L, L, N>(out, a, b)
    }
}

/// See `Kernels::low_basecase`. Every low product in the base case comes here, unless the kernels have their own.
///
/// Operands as long as `out` make a triangle of partial products. It is unrolled if short, and otherwise halved.
#[inline]
pub fn low<L: Limb>(kernels: &(impl Kernels<L> + ?Sized), out: &mut [L], a: &[L], b: &[L]) {
    macro_rules! triangles {
        ($($n:literal)*) => {
            match words_in::<L>(out.len()) {
                _ if a.len() != out.len() || b.len() != out.len() => {}
                $($n if const { !is_half_word::<L>() } => return triangle::<L, L, $n>(out, a, b),)*
                $($n if out.len() == 2 * $n => return triangle::<L, u64, $n>(out, a, b),)*
                $($n => return padded_triangle::<L, $n>(out, a, b),)*
                _ => {}
            }
        };
    }
    triangles!(1 2 3 4 5 6 7 8 9 10);
    if a.len().min(b.len()) < out.len() || words_in::<L>(out.len()) <= MAX_TRIANGLE {
        trapezoid(kernels, out, longer_first(a, b));
    } else if core::ptr::eq(a, b) {
        square_in_halves(kernels, out, a);
    } else {
        let [(a_low, a_high), (b_low, b_high)] = halves(a, b);
        kernels.mul_basecase(out, a_low, b_low);
        add_low(kernels, &mut out[a_low.len()..], b_low, a_high, false);
        add_low(kernels, &mut out[b_low.len()..], a_low, b_high, false);
    }
}

/// The limbs of the longest low product that [`add_low`] makes on the stack.
pub(crate) const MAX_CORNER: usize = 4 * MAX_TRIANGLE;

/// Cuts two operands of one length so that the product of their low parts has that length too. Each high part then
/// meets only the other's low part, in a low product of half the length.
#[inline(always)]
fn halves<'a, L: Limb>(a: &'a [L], b: &'a [L]) -> [(&'a [L], &'a [L]); 2] {
    let first = in_whole_words::<L>(a.len() / 2);
    [a.split_at(first), b.split_at(a.len() - first)]
}

/// Adds the low half of `a * b` to `acc`, once or `twice`, dropping the carry. All three have one length.
fn add_low<L: Limb>(
    kernels: &(impl Kernels<L> + ?Sized),
    acc: &mut [L],
    a: &[L],
    b: &[L],
    twice: bool,
) {
    if acc.len() <= MAX_CORNER {
        let corner = &mut [L::ZERO; MAX_CORNER][..acc.len()];
        low(kernels, corner, a, b);
        return (0..=u8::from(twice)).for_each(|_| _ = kernels.add_assign(acc, corner));
    }
    let [(a_low, a_high), (b_low, b_high)] = halves(a, b);
    (0..=u8::from(twice)).for_each(|_| _ = kernels.accumulate_basecase(acc, a_low, b_low, false));
    add_low(kernels, &mut acc[a_low.len()..], b_low, a_high, twice);
    add_low(kernels, &mut acc[b_low.len()..], a_low, b_high, twice);
}

/// The low half of a square, in half the products: (x + y·β^h)² is x² + 2xy·β^h + y²·β^2h.
fn square_in_halves<L: Limb>(kernels: &(impl Kernels<L> + ?Sized), out: &mut [L], a: &[L]) {
    let half = (a.len() / 2) & !usize::from(is_half_word::<L>());
    let ((x, y), (square, above)) = (a.split_at(half), out.split_at_mut(2 * half));
    kernels.sqr_basecase(square, x);
    // If y is the longer, x is extended by its low limbs to match. That adds 2y²·β^2h, so the last term is negated.
    let extra = read_word(&y[..above.len()]);
    write_word(above, extra.wrapping_mul(extra).wrapping_neg());
    add_low(kernels, &mut out[half..], &a[..y.len()], y, true);
}

/// [`low`] by rows: the low limbs of `long` give a whole product, and its other limbs a triangle.
#[inline(never)]
pub fn trapezoid<L: Limb>(
    kernels: &(impl Kernels<L> + ?Sized),
    out: &mut [L],
    (long, short): (&[L], &[L]),
) {
    let (whole, rest) = long.split_at(out.len() - short.len());
    if whole.is_empty() || short.is_empty() {
        out.fill(L::ZERO);
    } else {
        kernels.mul_basecase(out, whole, short);
    }
    let out = &mut out[whole.len()..];
    // Rows this short cost more in calls than they save in products.
    if (2..=MAX_TRIANGLE).contains(&words_in::<L>(short.len())) && !rest.is_empty() {
        let product = &mut [L::ZERO; 4 * MAX_TRIANGLE][..rest.len() + short.len()];
        kernels.mul_basecase(product, rest, short);
        let _ = kernels.add_assign(out, &product[..out.len()]);
        return;
    }
    for (index, &factor) in rest.iter().enumerate() {
        let _ = kernels.add_mul(&mut out[index..], &short[..short.len() - index], factor);
    }
}

/// The limbs that an estimate has below the wanted ones. The lower absorbs the error, and the upper shows whether
/// that could carry into the result.
pub(crate) const GUARD: usize = 2;

/// See `Kernels::high_basecase`.
#[inline]
pub fn high<L: Limb>(
    kernels: &(impl Kernels<L> + ?Sized),
    out: &mut [L],
    a: &[L],
    b: &[L],
    scratch: &mut [L],
) -> bool {
    /// Shorter rows cost more in calls than skipping half of the products saves.
    const MIN_LEN: usize = 24;

    let (long, short) = longer_first(a, b);
    if short.len() < MIN_LEN {
        return false;
    }
    let estimate = &mut scratch[..out.len() + GUARD];
    let dropped = long.len() + short.len() - estimate.len();
    estimate.fill(L::ZERO);
    for (index, &factor) in short.iter().enumerate() {
        let (row, at) = (&long[dropped.saturating_sub(index)..], index.saturating_sub(dropped));
        estimate[at + row.len()] = kernels.add_mul(&mut estimate[at..][..row.len()], row, factor);
    }
    out.copy_from_slice(&estimate[GUARD..]);
    // Each row leaves out less than one unit of the upper guard limb, and so does truncating the operands.
    (!estimate[1]).into() > short.len() as u64
}

/// See `Kernels::reduce_basecase`. Each row makes one limb zero, and stores its carry in that limb.
#[inline]
pub fn reduce<L: Limb>(
    kernels: &(impl Kernels<L> + ?Sized),
    out: &mut [L],
    product: &mut [L],
    modulus: &[L],
    inverse: u64,
) {
    let len = modulus.len();
    for index in 0..len {
        let factor = product[index].wrapping_mul(&L::from_low_bits(inverse));
        product[index] = kernels.add_mul(&mut product[index..][..len], modulus, factor);
    }
    let (carries, high) = product.split_at(len);
    if kernels.add(out, carries, high) {
        let _ = kernels.sub_assign(out, modulus);
    }
}
