//! The shortest integers to digits, by division by one limb again and again.

use super::base::{Base, on_stack};
use super::chunks::ChunkWriter;
use crate::Limb;
use crate::limbs::arith::significant;
use crate::limbs::words::widen;

/// Fills `digits` from `limbs`, which fit them and which it destroys.
#[inline(always)]
pub(super) fn leaf<L: Limb>(base: Base<L>, digits: &mut [u8], limbs: &mut [L]) {
    match base.in_words(limbs.len()) {
        Some(wide) => on_stack(limbs.len().div_ceil(2), |words| {
            leaf_in_limbs(wide, digits, widen(words, limbs))
        }),
        None => leaf_in_limbs(base, digits, limbs),
    }
}

#[inline(always)]
fn leaf_in_limbs<L: Limb>(base: Base<L>, digits: &mut [u8], limbs: &mut [L]) {
    match base.radix {
        10 => by_division(Base::decimal(), digits, limbs),
        _ => by_division(base, digits, limbs),
    }
}

/// Each remainder by the largest power in a limb is a chunk of digits, from the last on.
#[inline(always)]
fn by_division<L: Limb>(base: Base<L>, mut digits: &mut [u8], limbs: &mut [L]) {
    const AT_ONCE: usize = 3;

    let (writer @ ChunkWriter { divisor, .. }, mut len) = (ChunkWriter::new(base), limbs.len());
    while digits.len() > base.chunk {
        len = significant(&limbs[..len]).len();
        let (chunks, count) = match digits.len() > AT_ONCE * base.chunk {
            true => (divisor.divide_repeatedly::<AT_ONCE>(&mut limbs[..len]), AT_ONCE),
            false => ([divisor.divide_repeatedly::<1>(&mut limbs[..len])[0]; AT_ONCE], 1),
        };
        for &value in &chunks[..count] {
            let chunk;
            (digits, chunk) = digits.split_at_mut(digits.len() - base.chunk);
            writer.write(chunk, value);
        }
    }
    writer.write(digits, limbs.first().copied().unwrap_or(L::ZERO));
}
