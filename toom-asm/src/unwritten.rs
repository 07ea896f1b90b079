//! Memory that was never written, as limbs.
//!
//! Outputs and scratch may arrive holding anything, but to Rust unwritten memory holds no value at all,
//! and a `&mut [L]` of it is undefined behaviour. An `asm!` block that is given the address may have
//! written anything there, so after one, even an empty one, the memory holds some value.

use core::mem::MaybeUninit;
use core::slice;

use bytemuck::Pod;

/// Returns whether the target has `asm!`.
#[inline(always)]
fn may_write<T>(start: *mut T) -> bool {
    #[cfg(all(
        not(miri),
        any(
            target_arch = "x86",
            target_arch = "x86_64",
            target_arch = "arm",
            target_arch = "aarch64",
            target_arch = "riscv32",
            target_arch = "riscv64",
            target_arch = "loongarch64",
            target_arch = "s390x",
        )
    ))]
    {
        // SAFETY: there is no instruction.
        unsafe { core::arch::asm!("/* {} */", in(reg) start, options(nostack, preserves_flags)) };
        return true;
    }
    #[allow(unreachable_code, reason = "it is for the other targets")]
    {
        let _ = start;
        false
    }
}

/// `memory`, for any code to use. It costs a store for each page; without `asm!`, for each item.
#[inline(always)]
pub fn holding_anything<T: Pod>(memory: &mut [MaybeUninit<T>]) -> &mut [T] {
    /// No system has smaller pages.
    const PAGE: usize = 4096;

    // An allocator may have told the system that it can zero a page at any time until the next write.
    let zero = MaybeUninit::new(T::zeroed());
    memory.iter_mut().step_by(PAGE / size_of::<T>()).for_each(|item| *item = zero);
    memory.last_mut().into_iter().for_each(|item| *item = zero);
    if !may_write(memory.as_mut_ptr()) {
        memory.fill(zero);
    }
    // SAFETY: the memory is borrowed, it now has a value that stays, and any bits are a `T`.
    unsafe { slice::from_raw_parts_mut(memory.as_mut_ptr().cast(), memory.len()) }
}

/// Memory from C, perhaps unwritten, at no cost and with its contents unchanged.
///
/// On a target without `asm!`, this relies on the compiler not seeing the C code, so link-time optimisation across
/// the two languages is not supported there.
///
/// # Safety
///
/// Apart from having been written, the memory is as [`slice::from_raw_parts_mut`] needs it. Nothing is
/// decided by an item that has not been written, as holds for every operation that we ship.
#[inline(always)]
pub unsafe fn from_c<'a, T: Pod>(start: *mut T, len: usize) -> &'a mut [T] {
    may_write(start);
    // SAFETY: the caller guarantees that the memory is valid, it now has a value, and any bits are a `T`.
    unsafe { slice::from_raw_parts_mut(start, len) }
}
