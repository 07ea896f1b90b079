//! The paths of the vector back ends, on any machine.

use toom_kernel::backend::{BackEnd, Doubles, PortableLanes};
use toom_std::{Kernels, Limb, Native, Transforms};

/// Kernels with a native back end of the transforms, or with the paths of one that has this many lanes.
#[derive(Clone, Copy, Debug)]
pub enum Lanes {
    Native(Native),
    Four,
    Eight,
}

impl Lanes {
    /// Its transforms.
    pub fn handle(self) -> Transforms {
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
            Self::Four => emulated::<4>().handle(),
            Self::Eight => emulated::<8>().handle(),
        }
    }
}

impl<L: Limb> Kernels<L> for Lanes {
    fn transforms(&self) -> Transforms {
        self.handle()
    }
}
