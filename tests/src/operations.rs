//! Checks of one case of each operation of `Arithmetic`, for the tests and the fuzz targets.
//!
//! The references are schoolbook products and sums that share no code with the library. Buffers are
//! exactly sized and dirty.

use toom_std::conformance::reference_product;
use toom_std::{Arithmetic, Limb, Multiplier, Native, max_digits, max_limbs};

/// The operations under test, on any multiplier.
pub type Subject<'a, L> = Arithmetic<L, &'a dyn Multiplier<L>, Native>;

/// A buffer that holds no zeros.
pub fn dirty<L: Limb>(len: usize) -> Vec<L> {
    vec![L::from_low_bits(0xdead_beef_cafe_f00d); len]
}

/// Without leading zeros.
pub fn trimmed<L: Limb>(limbs: &[L]) -> &[L] {
    &limbs[..limbs.iter().rposition(|limb| !limb.is_zero()).map_or(0, |top| top + 1)]
}

fn padded<L: Limb>(limbs: &[L], len: usize) -> Vec<L> {
    limbs.iter().copied().chain(std::iter::repeat(L::ZERO)).take(len).collect()
}

/// `acc += a`, returning the carry.
pub fn add<L: Limb>(acc: &mut [L], a: &[L]) -> bool {
    let mut carry = 0;
    for (limb, addend) in acc.iter_mut().zip(a.iter().copied().chain(std::iter::repeat(L::ZERO))) {
        let sum = u128::from((*limb).into()) + u128::from(addend.into()) + carry;
        (*limb, carry) = (L::from_low_bits(sum as u64), sum >> L::BITS);
    }
    carry != 0
}

/// Accumulating, low, high, wrapped and prepared products, with `len` limbs where a length is asked.
pub fn check_partial<L: Limb>(subject: Subject<'_, L>, a: &[L], b: &[L], acc: &[L], len: usize) {
    let (product, case) = (reference_product(a, b), (L::BITS, a.len(), b.len(), len));

    let start = padded(acc, acc.len().max(product.len()));
    let (mut sum, mut expected) = (start.clone(), start.clone());
    let need = subject.add_mul_scratch_len(a.len(), b.len());
    let carry = subject.add_mul(&mut sum, a, b, &mut dirty(need));
    assert!(carry == add(&mut expected, &product) && sum == expected, "add_mul {case:?}");
    assert!(
        carry == subject.sub_mul(&mut sum, a, b, &mut dirty(need)) && sum == start,
        "sub_mul {case:?}"
    );

    let mut out = dirty(len);
    subject.mul_low(&mut out, a, b, &mut dirty(subject.mul_low_scratch_len(len, a.len(), b.len())));
    assert!(out == padded(&product, len), "mul_low {case:?}");

    let mut out = dirty(len.min(product.len()));
    let need = subject.mul_high_scratch_len(out.len(), a.len(), b.len());
    subject.mul_high(&mut out, a, b, &mut dirty(need));
    assert!(product.ends_with(&out), "mul_high {case:?}");

    for len in [len.max(1), subject.wrapped_len(len)] {
        let (mut out, mut expected) = (dirty(len), vec![L::ZERO; len]);
        subject.mul_wrapped(
            &mut out,
            a,
            b,
            &mut dirty(subject.mul_wrapped_scratch_len(len, a.len(), b.len())),
        );
        for part in product.chunks(len) {
            if add(&mut expected, part) {
                add(&mut expected, &[L::ONE]);
            }
        }
        if expected.iter().all(|&limb| limb == L::max_value()) {
            expected.fill(L::ZERO);
        }
        assert!(out == expected, "mul_wrapped at {len} {case:?}");
    }

    for other_len in [a.len(), a.len() + a.len() / 5, len] {
        let (storage, need) = (
            dirty(subject.prepared_len(b.len(), other_len)),
            subject.prepare_scratch_len(b.len(), other_len),
        );
        let (prepared, mut out) =
            (subject.prepare(storage, b, other_len, &mut dirty(need)), dirty(product.len()));
        prepared.mul(&mut out, a, &mut dirty(prepared.scratch_len(a.len())));
        assert!(out == product, "prepared for {other_len} {case:?}");
    }
}

/// Divides `quotient * divisor + remainder`, where the remainder is below the divisor.
pub fn check_division<L: Limb>(
    subject: Subject<'_, L>,
    quotient: &[L],
    divisor: &[L],
    remainder: &[L],
) {
    let mut a = reference_product(quotient, divisor);
    assert!(!add(&mut a, remainder));
    let len = trimmed(divisor).len();
    let (storage, need) =
        (dirty(subject.divisor_len(divisor)), subject.prepare_divisor_scratch_len(divisor));
    let prepared = subject.prepare_divisor(storage, divisor, &mut dirty(need));
    for (a, spare) in [(&a[..], 0), (trimmed(&a), 0), (trimmed(&a), 2)] {
        let case = (L::BITS, a.len(), divisor.len());
        let results = || (dirty((a.len() + 1).saturating_sub(len) + spare), dirty(len + spare));
        let (mut q, mut r) = results();
        subject.div_rem(
            &mut q,
            &mut r,
            a,
            divisor,
            &mut dirty(subject.div_rem_scratch_len(a.len(), divisor)),
        );
        assert!(
            trimmed(&q) == trimmed(quotient) && trimmed(&r) == trimmed(remainder),
            "div_rem {case:?}"
        );
        let mut again = results();
        prepared.div_rem(&mut again.0, &mut again.1, a, &mut dirty(prepared.scratch_len(a.len())));
        assert!(again == (q, r), "prepared divisor {case:?}");
    }
}

/// The remainders that are hardest to tell from the next quotient's: zero, and one below `divisor`.
pub fn extreme_remainders<L: Limb>(divisor: &[L]) -> [Vec<L>; 2] {
    let mut largest = divisor.to_vec();
    add(&mut largest, &vec![L::max_value(); divisor.len()]);
    [Vec::new(), largest]
}

/// The digits that the references take in one pass. Their power is at most 2^32.
fn group_len(radix: u32) -> usize {
    (1u64 << 32).ilog(radix.into()) as usize
}

/// The value of a group of digits, and the radix to their count.
fn value_and_power(group: &[u8], radix: u32) -> (u64, u64) {
    let value = group.iter().fold(0, |high, &digit| high * u64::from(radix) + u64::from(digit));
    (value, u64::from(radix).pow(group.len() as u32))
}

/// Appends a group of digits to the value of `limbs`, and returns what is carried out.
fn shift_in<L: Limb>(limbs: &mut [L], radix: u32, group: &[u8]) -> u64 {
    let (value, power) = value_and_power(group, radix);
    let mut carry = u128::from(value);
    for limb in limbs {
        carry += u128::from((*limb).into()) * u128::from(power);
        (*limb, carry) = (L::from_low_bits(carry as u64), carry >> L::BITS);
    }
    carry as u64
}

/// The fraction that has `digits` and then a little under 2^-31 of the last: the least tail that a conversion
/// may not lose.
fn just_above<L: Limb>(digits: &[u8], radix: u32) -> Vec<L> {
    let mut halves = vec![0; max_limbs::<u32>(digits.len(), radix) + 3];
    halves.last_mut().into_iter().for_each(|top| *top = 2);
    for group in digits.rchunks(group_len(radix)) {
        let (value, power) = value_and_power(group, radix);
        halves.iter_mut().rev().fold(value, |rest, half: &mut u32| {
            let both = rest << 32 | u64::from(*half);
            *half = (both / power) as u32;
            both % power
        });
    }
    let bytes: Vec<u8> = [0; 2].iter().chain(&halves).flat_map(|half| half.to_le_bytes()).collect();
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte));
    bytes.rchunks_exact(size_of::<L>()).rev().map(|bytes| L::from_low_bits(limb(bytes))).collect()
}

/// The least number whose product with `a`, which is not zero, reaches `top` followed by `zeros` zero limbs.
/// Any estimate of that product's high limbs falls just short of a carry.
pub fn just_reaching<L: Limb>(a: &[L], top: &[L], zeros: usize) -> Vec<L> {
    let mut factor = toom_std::div_rem(&[&vec![L::ZERO; zeros], top].concat(), a).0;
    add(&mut factor, &[L::ONE]);
    trimmed(&factor).to_vec()
}

/// Both ways between `digits` and their value; and that value's limbs as a fraction.
pub fn check_radix<L: Limb>(subject: Subject<'_, L>, digits: &[u8], radix: u32) {
    let case = (L::BITS, digits.len(), radix);
    let mut value = vec![L::ZERO; max_limbs::<L>(digits.len(), radix)];
    digits
        .chunks(group_len(radix))
        .for_each(|group| assert!(shift_in(&mut value, radix, group) == 0));
    let significant = &digits[digits.iter().take_while(|&&digit| digit == 0).count()..];

    let mut out = dirty(max_limbs::<L>(significant.len(), radix));
    let len = subject.from_radix(
        &mut out,
        digits,
        radix,
        &mut dirty(subject.from_radix_scratch_len(digits.len(), radix)),
    );
    assert!(out[..len] == *trimmed(&value) && trimmed(&out).len() == len, "from_radix {case:?}");

    for value in [&value[..], trimmed(&value)] {
        let mut text = dirty(max_digits::<L>(value.len(), radix).min(significant.len() + 1));
        let count = subject.to_radix(
            &mut text,
            value,
            radix,
            &mut dirty(subject.to_radix_scratch_len(value.len(), radix)),
        );
        assert!(
            text[..count] == *if significant.is_empty() { &[0] } else { significant },
            "to_radix {case:?}"
        );
    }

    let mut text = dirty(digits.len());
    let need = subject.fraction_to_radix_scratch_len(text.len(), radix);
    subject.fraction_to_radix(&mut text, &just_above(digits, radix), radix, &mut dirty(need));
    assert!(text == digits, "fraction_to_radix, just above its digits {case:?}");
    subject.fraction_to_radix(&mut text, &value, radix, &mut dirty(need));
    let mut exact = vec![0; text.len()];
    for group in exact.chunks_mut(group_len(radix)) {
        let mut out = shift_in(&mut value, radix, group);
        for digit in group.iter_mut().rev() {
            (*digit, out) = ((out % u64::from(radix)) as u8, out / u64::from(radix));
        }
    }
    if text != exact {
        let tail_is_tiny = value
            .iter()
            .rev()
            .take(4usize.div_ceil(size_of::<L>()))
            .all(|&limb| limb.into() >> 32 == 0 && (L::BITS == 64 || limb.is_zero()));
        let last = exact.iter().rposition(|&digit| digit != 0).expect("zero has exact digits");
        exact[last] -= 1;
        exact[last + 1..].fill((radix - 1) as u8);
        assert!(tail_is_tiny && text == exact, "fraction_to_radix {case:?}");
    }
}
