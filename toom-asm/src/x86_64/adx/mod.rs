//! Kernels on MULX, which multiplies without touching the flags, and on ADCX and ADOX, which
//! carry through different flags, so that two chains of additions run side by side.

mod accumulate;
mod divide;
mod linear;
mod matrix;
mod narrow;
mod one_chain;
mod product;
mod reduce;
mod row;
mod rows;
mod square;
mod strips;
mod triangle;

use crate::{Extension, Native};

/// Proof that the CPU has BMI2 and ADX.
#[derive(Clone, Copy)]
pub(super) struct Adx(());

impl Adx {
    #[inline(always)]
    pub(super) fn new(native: Native) -> Option<Self> {
        native.has(Extension::Adx).then_some(Self(()))
    }
}

/// Eight bytes that can hold any value. The assembly needs no alignment.
pub(super) trait Word: bytemuck::Pod {}

impl Word for u64 {}
impl Word for [u32; 2] {}

#[inline(always)]
fn common_len<W>(a: &[W], b: &[W]) -> usize {
    assert!(a.len() == b.len(), "the slices differ in length");
    a.len()
}
