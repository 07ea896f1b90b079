//! The paths of the vector back ends, on any machine.

#[cfg(feature = "lanes")]
use toom_kernel::backend::{BackEnd, Doubles, PortableLanes};
use toom_std::{Kernels, Limb, Native, Transforms};

/// Kernels with a native back end of the transforms, or with the paths of one that has this many lanes.
#[derive(Clone, Copy, Debug)]
pub enum Lanes {
    Native(Native),
    #[cfg(feature = "lanes")]
    Four,
    #[cfg(feature = "lanes")]
    Eight,
}

impl Lanes {
    pub const EMULATED: &[Self] = &[
        #[cfg(feature = "lanes")]
        Self::Four,
        #[cfg(feature = "lanes")]
        Self::Eight,
    ];

    /// Its transforms.
    pub fn handle(self) -> Transforms {
        #[cfg(feature = "lanes")]
        fn emulated<const W: usize>() -> &'static BackEnd {
            &const {
                BackEnd {
                    profile: Some(PortableLanes::<W>::PROFILE),
                    fft: |convolution| convolution.run(PortableLanes::<W>),
                    ntt: |product| product.run(PortableLanes::<W>),
                }
            }
        }
        match self {
            Self::Native(native) => Kernels::<u64>::transforms(&native),
            #[cfg(feature = "lanes")]
            Self::Four => emulated::<4>().handle(),
            #[cfg(feature = "lanes")]
            Self::Eight => emulated::<8>().handle(),
        }
    }
}

impl<L: Limb> Kernels<L> for Lanes {
    fn transforms(&self) -> Transforms {
        self.handle()
    }
}
