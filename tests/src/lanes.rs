//! The paths of the vector back ends, on any machine.

#[cfg(feature = "lanes")]
use toom_kernel::backend::{BackEnd, Doubles, PortableLanes};
use toom_std::{Kernels, Limb, Native, Transforms};

/// Kernels with a native back end of the transforms, or with the paths of AVX-512, which many machines lack.
#[derive(Clone, Copy, Debug)]
pub enum Lanes {
    Native(Native),
    #[cfg(feature = "lanes")]
    Eight,
}

impl Lanes {
    pub const EMULATED: &[Self] = &[
        #[cfg(feature = "lanes")]
        Self::Eight,
    ];

    /// Its transforms.
    pub fn handle(self) -> Transforms {
        match self {
            Self::Native(native) => Kernels::<u64>::transforms(&native),
            #[cfg(feature = "lanes")]
            Self::Eight => {
                static EIGHT: BackEnd = BackEnd {
                    profile: Some(PortableLanes::<8>::PROFILE),
                    fft: |convolution| convolution.run(PortableLanes::<8>),
                    ntt: |product| product.run(PortableLanes::<8>),
                };
                EIGHT.handle()
            }
        }
    }
}

impl<L: Limb> Kernels<L> for Lanes {
    fn transforms(&self) -> Transforms {
        self.handle()
    }
}
