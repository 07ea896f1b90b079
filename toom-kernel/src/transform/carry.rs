//! Joins the parts of a product that threads have written side by side.

/// Adds `carry` to the little-endian number in `bytes`, and returns what is left of it.
pub(super) fn absorb(bytes: &mut [u8], mut carry: i128) -> i128 {
    let (words, rest) = bytes.as_chunks_mut();
    for word in words {
        if carry == 0 {
            return 0;
        }
        carry += i128::from(u64::from_le_bytes(*word));
        (*word, carry) = ((carry as u64).to_le_bytes(), carry >> 64);
    }
    for byte in rest {
        carry += i128::from(*byte);
        (*byte, carry) = (carry as u8, carry >> 8);
    }
    carry
}
