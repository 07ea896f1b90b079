//! The machine word and its carry primitives.

use core::fmt::{Debug, LowerHex};

use num_traits::ops::overflowing::{OverflowingAdd, OverflowingSub};
use num_traits::{ConstOne, ConstZero, PrimInt, Unsigned, WrappingAdd, WrappingMul, WrappingSub};

/// One digit of a big number: `u8`, `u16`, `u32` or `u64`.
///
/// Use the machine's word for speed. The narrow types are for tests, where they make rare
/// carries common. The trait is sealed.
///
/// ```
/// use toom_kernel::Limb;
///
/// assert_eq!(<u32 as Limb>::MAX_WAYS, 16);
/// assert_eq!(200u8.wide_mul_add(200, 0, 1), (0x41, 0x9c));
/// ```
pub trait Limb:
    PrimInt
    + Unsigned
    + ConstZero
    + ConstOne
    + WrappingAdd
    + WrappingSub
    + WrappingMul
    + OverflowingAdd
    + OverflowingSub
    + Into<u64>
    + Default
    + Debug
    + LowerHex
    + Send
    + Sync
    + sealed::Sealed
{
    /// The width in bits.
    const BITS: u32;

    /// The largest B of a B-way Toom-Cook split: its top node, 4^(B-2), must fit a limb.
    const MAX_WAYS: usize = Self::BITS as usize / 2;

    /// The low and high limbs of `self * factor + addend + carry`.
    ///
    /// This cannot overflow: (β-1)² + 2(β-1) = β² - 1.
    #[must_use]
    fn wide_mul_add(self, factor: Self, addend: Self, carry: Self) -> (Self, Self);

    /// The low [`BITS`](Self::BITS) bits of `word`.
    #[must_use]
    fn from_low_bits(word: u64) -> Self;
}

/// A value for each of the limb types that programs use, from which generic code takes its own
/// with no cast. That lets it call code which another crate has compiled.
pub trait PerLimb {
    /// The type of the value for `L`.
    type Of<L: 'static>;
    /// The value for `u32`.
    const U32: Self::Of<u32>;
    /// The value for `u64`.
    const U64: Self::Of<u64>;

    /// The value for `L`, unless that is one of the narrow types.
    #[inline(always)]
    #[must_use]
    fn get<L: Limb>() -> Option<Self::Of<L>>
    where
        Self: Sized,
    {
        L::own_value::<Self>()
    }
}

mod sealed {
    pub trait Sealed: bytemuck::Pod {
        fn own_value<P: super::PerLimb>() -> Option<P::Of<Self>>;
    }
}

macro_rules! limb {
    ($($limb:ty => $wide:ty, $own:expr);*) => {$(
        impl sealed::Sealed for $limb {
            #[inline(always)]
            fn own_value<P: PerLimb>() -> Option<P::Of<Self>> {
                $own
            }
        }

        impl Limb for $limb {
            const BITS: u32 = <$limb>::BITS;

            #[inline(always)]
            fn wide_mul_add(self, factor: Self, addend: Self, carry: Self) -> (Self, Self) {
                let wide = self as $wide * factor as $wide + addend as $wide + carry as $wide;
                (wide as Self, (wide >> Self::BITS) as Self)
            }

            #[inline(always)]
            fn from_low_bits(word: u64) -> Self {
                word as Self
            }
        }
    )*};
}

limb!(u8 => u16, None; u16 => u32, None; u32 => u64, Some(P::U32); u64 => u128, Some(P::U64));

/// `a + b + carry`. At most one of the two additions overflows.
#[inline(always)]
pub(crate) fn add_with_carry<L: Limb>(a: L, b: L, carry: bool) -> (L, bool) {
    let (sum, first) = a.overflowing_add(&b);
    let (sum, second) = sum.overflowing_add(&L::from_low_bits(carry.into()));
    (sum, first | second)
}

/// `a - b - borrow`. At most one of the two subtractions overflows.
#[inline(always)]
pub(crate) fn sub_with_borrow<L: Limb>(a: L, b: L, borrow: bool) -> (L, bool) {
    let (difference, first) = a.overflowing_sub(&b);
    let (difference, second) = difference.overflowing_sub(&L::from_low_bits(borrow.into()));
    (difference, first | second)
}

/// What `limb << bits` moves into the limb above. It takes two shifts, since one by the whole width is not defined.
#[inline(always)]
pub(crate) fn pushed_up<L: Limb>(limb: L, bits: u32) -> L {
    (limb >> 1).unsigned_shr(L::BITS - 1 - bits)
}

/// What `limb >> bits` moves into the limb below.
#[inline(always)]
pub(crate) fn pushed_down<L: Limb>(limb: L, bits: u32) -> L {
    (limb << 1).unsigned_shl(L::BITS - 1 - bits)
}

/// A sum of products of limbs, as in one column of a long product. It holds up to β of them.
#[derive(Clone, Copy)]
pub(crate) struct Column<L>(pub(crate) [L; 3]);

impl<L: Limb> Column<L> {
    pub(crate) const ZERO: Self = Self([L::ZERO; 3]);

    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: L, b: L) {
        let (Self(sum), (low, high)) = (self, a.wide_mul_add(b, L::ZERO, L::ZERO));
        let (first, second);
        (sum[0], first) = sum[0].overflowing_add(&low);
        (sum[1], second) = add_with_carry(sum[1], high, first);
        sum[2] = sum[2].wrapping_add(&L::from_low_bits(second.into()));
    }

    /// Takes the lowest limb, and leaves the carry into the next column.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> L {
        let [low, middle, high] = self.0;
        self.0 = [middle, high, L::ZERO];
        low
    }
}

/// The inverse of `odd` modulo the limb base.
pub(crate) fn inverse<L: Limb>(odd: L) -> L {
    // The first guess is right modulo 32. With odd·inverse = 1 - error, each step squares the error, which doubles
    // the right bits. The two products of a step are independent.
    let (mut inverse, mut bits) = (odd.wrapping_mul(&L::from_low_bits(3)) ^ L::from_low_bits(2), 5);
    let mut error = L::ONE.wrapping_sub(&odd.wrapping_mul(&inverse));
    while bits < L::BITS {
        inverse = inverse.wrapping_mul(&error.wrapping_add(&L::ONE));
        (error, bits) = (error.wrapping_mul(&error), 2 * bits);
    }
    inverse
}
