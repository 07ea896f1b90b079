//! An operand's digits on the stack.

use core::arch::x86_64::__m512i;
use core::mem::MaybeUninit;

/// The most vectors in the short operand. A column is below 2·8·32·2^52, far from overflow.
pub(super) const MAX_VECTORS: usize = 32;

/// The last [`MAX_VECTORS`] vectors of digits of an operand, left uninitialised until needed.
pub(super) struct Recent([MaybeUninit<__m512i>; MAX_VECTORS]);

impl Recent {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; MAX_VECTORS])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, digits: __m512i) {
        self.0[index % MAX_VECTORS].write(digits);
    }

    /// # Safety
    ///
    /// `index` has been [`set`](Self::set).
    #[inline(always)]
    pub(super) unsafe fn get(&self, index: usize) -> &__m512i {
        // SAFETY: the caller has initialised it.
        unsafe { self.0[index % MAX_VECTORS].assume_init_ref() }
    }
}
