//! Takes the place of `adx` when its feature is off. No `Adx` can exist, so none of these methods can be called.

use toom_kernel::Limb;

use crate::Native;

#[derive(Clone, Copy)]
pub(super) enum Adx {}

pub(super) trait Word: bytemuck::Pod {}

impl Word for u64 {}
impl Word for [u32; 2] {}

macro_rules! absent {
    ($($name:ident[$($generics:tt)*]($($type:ty),*) -> $result:ty;)*) => {$(
        #[allow(clippy::extra_unused_type_parameters, reason = "callers name them")]
        pub(super) fn $name<$($generics)*>(self, $(_: $type),*) -> $result {
            match self {}
        }
    )*};
}

impl Adx {
    #[inline(always)]
    pub(super) fn new(_: Native) -> Option<Self> {
        None
    }

    absent! {
        add[W](&mut [W], Option<&[W]>, &[W]) -> bool;
        sub[W](&mut [W], Option<&[W]>, &[W]) -> bool;
        row[W, const MODE: u8](&mut [W], &[W], u64) -> u64;
        mul_word[W](&mut [W], u64) -> u64;
        sub_shr[W](&mut [W], &[W], u32) -> bool;
        div_exact[W](&mut [W], u64) -> u64;
        mul[W](&mut [W], &[W], &[W]) -> ();
        sqr[W](&mut [W], &[W]) -> ();
        multiply_if_plain[W](&mut [W], &[W], &[W]) -> bool;
        multiply_at_once[W](&mut [W], &[W], &[W]) -> bool;
        accumulate[W](&mut [W], &[W], &[W], bool) -> bool;
        reduce[W](&mut [W], &mut [W], &[W], u64) -> ();
        divide[L: Limb, W](&mut [L], &mut [L], &[L], u64) -> usize;
        apply_matrix[W, const SUBTRACT: bool](&mut [W], &mut [W], &[[u64; 2]; 2]) -> [u64; 2];
        prefers_product[](usize, usize) -> bool;
        prefers_complement[](usize, usize) -> bool;
        prefers_long_rows[](usize) -> bool;
    }
}
