//! Shifts in place: the portable loops, compiled for wider vectors.

macro_rules! methods {
    ($limb:ty) => {
        super::shifts::methods!($limb, shl);
        super::shifts::methods!($limb, shr);
    };
    ($limb:ty, $name:ident) => {
        #[inline]
        fn $name(&self, acc: &mut [$limb], bits: u32) {
            #[cfg(all(feature = "avx2", target_feature = "sse2"))]
            if super::avx2::Avx2::new(self.0).is_some() {
                #[target_feature(enable = "avx2")]
                fn on_avx2(acc: &mut [$limb], bits: u32) {
                    toom_kernel::backend::$name(acc, bits);
                }
                // SAFETY: the CPU has AVX2.
                return unsafe { on_avx2(acc, bits) };
            }
            Portable.$name(acc, bits);
        }
    };
}

pub(super) use methods;
