//! The steps of modular powers on IFMA.

use core::arch::x86_64::*;

use toom_kernel::Powers;
use toom_kernel::backend::{Digits, PowerBackEnd, lanes_step, serial_step, tabled_step};

use super::Ifma;
use super::tiles::{self, Sums};
use crate::arch::intrinsics;

impl Digits for Ifma {
    intrinsics! {
        fn add_low(self, acc: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52lo_epu64(acc, a, b)
        }

        fn add_high(self, acc: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52hi_epu64(acc, a, b)
        }

        fn shift_out(self, a: __m512i, after: __m512i) -> __m512i {
            _mm512_alignr_epi64::<1>(after, a)
        }

        fn third(self, a: __m512i) -> u64 {
            _mm_cvtsi128_si64(_mm512_extracti32x4_epi32::<1>(a)) as u64
        }

        fn columns(self, sums: &Sums, before: &Sums) -> __m512i {
            tiles::columns(sums, before)
        }
    }
}

impl Ifma {
    /// The handle may be made, since `self` proves the instructions.
    #[inline]
    pub(in crate::arch) fn powers(self) -> Powers {
        static BACK_END: PowerBackEnd = PowerBackEnd {
            serial: |x, y, modulus, inverse, digits| {
                serial_step(Ifma(()), x, y, modulus, inverse, digits)
            },
            tabled: |x, y, rows, digits, columns| {
                tabled_step(Ifma(()), x, y, rows, digits, columns)
            },
            lanes: |x, y, moduli, inverses, columns| {
                lanes_step(Ifma(()), x, y, moduli, inverses, columns)
            },
        };
        BACK_END.handle()
    }
}
