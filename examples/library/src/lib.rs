//! A small bignum library, with toom behind a feature. Each inner function asks `fast` first.
//!
//! Numbers are `u64` limbs, least significant first, with no leading zeros.

#[cfg(feature = "toom")]
mod fast;

/// `acc += a * b`, which fits. Every product of the library ends here.
fn add_product(acc: &mut [u64], a: &[u64], b: &[u64]) {
    #[cfg(feature = "toom")]
    if fast::add_product(acc, a, b) {
        return;
    }
    for (row, &factor) in b.iter().enumerate() {
        let mut carry = 0;
        for (limb, &other) in acc[row..].iter_mut().zip(a.iter().chain(std::iter::repeat(&0))) {
            carry += u128::from(*limb) + u128::from(other) * u128::from(factor);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
    }
}

fn trimmed(mut limbs: Vec<u64>) -> Vec<u64> {
    while limbs.last() == Some(&0) {
        limbs.pop();
    }
    limbs
}

/// `a * b + addend`.
pub fn mul_add(a: &[u64], b: &[u64], addend: &[u64]) -> Vec<u64> {
    let mut sum = addend.to_vec();
    sum.resize(addend.len().max(a.len() + b.len()) + 1, 0);
    add_product(&mut sum, a, b);
    trimmed(sum)
}

/// The quotient and the remainder, for a divisor that is not zero.
pub fn div_rem(a: &[u64], divisor: &[u64]) -> (Vec<u64>, Vec<u64>) {
    #[cfg(feature = "toom")]
    if let Some((quotient, remainder)) = fast::div_rem(a, divisor) {
        return (trimmed(quotient), trimmed(remainder));
    }
    let (mut quotient, mut rest) = (vec![0; a.len()], Vec::new());
    for bit in (0..64 * a.len()).rev() {
        rest = mul_add(&rest, &[2], &[a[bit / 64] >> (bit % 64) & 1]);
        if rest
            .len()
            .cmp(&divisor.len())
            .then_with(|| rest.iter().rev().cmp(divisor.iter().rev()))
            .is_ge()
        {
            // Adding all ones times the divisor subtracts it, with what is carried out dropped.
            let ones = vec![u64::MAX; rest.len()];
            rest = trimmed(mul_add(&ones, divisor, &rest).into_iter().take(ones.len()).collect());
            quotient[bit / 64] |= 1 << (bit % 64);
        }
    }
    (trimmed(quotient), rest)
}

/// The greatest common divisor.
pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    #[cfg(feature = "toom")]
    if let Some(gcd) = fast::gcd(a, b) {
        return gcd;
    }
    if b.is_empty() {
        a.to_vec()
    } else {
        gcd(b, &div_rem(a, b).1)
    }
}

/// The inverse of `a`, if it has one, for a modulus above 1. Not constant-time.
pub fn inverse(a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    #[cfg(feature = "toom")]
    if let Some(inverse) = fast::inverse(a, modulus) {
        return inverse.map(trimmed);
    }
    match &div_rem(a, modulus).1[..] {
        [] => None,
        [1] => Some(vec![1]),
        // With y the negated inverse of the modulus modulo a, it is (1 + y·modulus) / a.
        a => {
            let y = inverse(modulus, a)?;
            let less_one = trimmed(mul_add(&vec![u64::MAX; a.len()], &[1], a)[..a.len()].to_vec());
            let negated = div_rem(&mul_add(&y, &less_one, &[]), a).1;
            Some(div_rem(&mul_add(&negated, modulus, &[1]), a).0)
        }
    }
}

/// The values of the decimal digits, the most significant first.
pub fn to_decimal(a: &[u64]) -> Vec<u8> {
    #[cfg(feature = "toom")]
    if let Some(digits) = fast::to_decimal(a) {
        return digits;
    }
    let (quotient, remainder) = div_rem(a, &[10]);
    let mut digits = if quotient.is_empty() { Vec::new() } else { to_decimal(&quotient) };
    digits.push(remainder.first().map_or(0, |&digit| digit as u8));
    digits
}

/// The inverse of [`to_decimal`].
pub fn from_decimal(digits: &[u8]) -> Vec<u64> {
    #[cfg(feature = "toom")]
    if let Some(limbs) = fast::from_decimal(digits) {
        return limbs;
    }
    digits.iter().fold(Vec::new(), |high, &digit| mul_add(&high, &[10], &[digit.into()]))
}

/// CI runs this with the feature and without.
#[test]
fn nines_square_divide_and_print() {
    for &len in &[1, 30, 200] {
        let nines = from_decimal(&vec![9; len]);
        let square = mul_add(&nines, &nines, &[7]);
        assert_eq!(
            to_decimal(&square),
            [vec![9; len - 1], vec![8], vec![0; len - 1], vec![8]].concat()
        );
        assert_eq!(div_rem(&square, &nines), (nines, vec![7]));
    }
}

#[test]
fn nines_have_the_gcd_of_their_lengths() {
    let nines = |len| from_decimal(&vec![9; len]);
    assert_eq!(gcd(&nines(90), &nines(60)), nines(30));
    assert_eq!(inverse(&nines(90), &nines(60)), None);
    assert_eq!(inverse(&[10], &nines(60)), Some(from_decimal(&[&[1][..], &[0; 59]].concat())));
}
