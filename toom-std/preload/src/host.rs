//! Memory, stack and signals in a process that is not ours.

use std::cell::Cell;
use std::hint::black_box;
use std::mem::{MaybeUninit, zeroed};
use std::ptr::{null, null_mut};
use std::slice;

use crate::Limb;

/// Up to this many limbs come from the stack, which needs no system call.
const ON_STACK: usize = 768;

/// Lends `work` `len` limbs that hold anything, for operands of up to `limbs`. `None` if memory or the
/// stack is short.
#[inline(always)]
pub fn with_memory<T>(
    len: usize,
    limbs: usize,
    work: impl FnOnce(&mut [Limb]) -> Option<T>,
) -> Option<T> {
    /// Smaller products keep a few KiB on the stack, as GMP's do.
    const SHALLOW: usize = 32;
    /// No thread starts for smaller operands.
    const THREADED: usize = 1 << 12;

    if len == 0 && limbs < SHALLOW {
        work(&mut [])
    } else if !has_stack() {
        None
    } else if limbs >= THREADED && crate::settings::get().threads > 1 {
        on_heap(len, work)
    } else if len == 0 {
        work(&mut [])
    } else if len <= ON_STACK {
        on_stack(len, work)
    } else {
        on_heap(len, work)
    }
}

#[inline(never)]
fn on_stack<T>(len: usize, work: impl FnOnce(&mut [Limb]) -> T) -> T {
    work(holding_anything(&mut [MaybeUninit::uninit(); ON_STACK][..len]))
}

/// The memory comes from `malloc` and not from GMP's hooks, which may not report a shortage.
#[inline(never)]
fn on_heap<T>(len: usize, work: impl FnOnce(&mut [Limb]) -> Option<T>) -> Option<T> {
    /// From this size the pages are fresh, so zeros are free, and `try_zeroed` asks for huge ones.
    const FRESH: usize = (32 << 20) / size_of::<Limb>();

    let _deferred = DeferredSignals::new(len >= 1 << 18);
    if len >= FRESH {
        return work(&mut toom_std::try_zeroed(len).ok()?);
    }
    let mut memory = Vec::new();
    memory.try_reserve_exact(len).ok()?;
    work(holding_anything(&mut memory.spare_capacity_mut()[..len]))
}

fn holding_anything(memory: &mut [MaybeUninit<Limb>]) -> &mut [Limb] {
    // SAFETY: the memory is borrowed, and any bits are a limb. Once its address has escaped, it is to
    // the compiler what a C caller's output is, and no result depends on what it held.
    unsafe { slice::from_raw_parts_mut(black_box(memory.as_mut_ptr()).cast(), memory.len()) }
}

/// Whether the thread has the stack that any operation needs. That of a coroutine cannot be known.
#[inline]
fn has_stack() -> bool {
    const NEEDED: usize = 48 << 10;

    thread_local! {
        static LOWEST: Cell<usize> = const { Cell::new(usize::MAX) };
    }
    let here = 0u8;
    LOWEST.with(|lowest| {
        if lowest.get() == usize::MAX {
            lowest.set(lowest_stack_address());
        }
        (&raw const here).addr().wrapping_sub(lowest.get()) >= NEEDED
    })
}

#[cold]
fn lowest_stack_address() -> usize {
    let _deferred = DeferredSignals::new(false);
    let (mut lowest, mut size) = (null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only once they have been filled.
    unsafe {
        let mut attributes = zeroed();
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0 {
            libc::pthread_attr_getstack(&attributes, &mut lowest, &mut size);
            libc::pthread_attr_destroy(&mut attributes);
        }
    }
    lowest.addr()
}

/// Has signals wait while it lives. A handler that left by `longjmp` could break `malloc`, would leak the
/// scratch, and would leave our threads at work on a dead stack. Those threads inherit the mask.
struct DeferredSignals(libc::sigset_t);

impl DeferredSignals {
    /// In a long operation, the signals that just end or stop the process still do so at once.
    fn new(is_long: bool) -> Self {
        use libc::{
            SIGBUS, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGQUIT, SIGSEGV, SIGSYS, SIGTERM, SIGTRAP,
            SIGTSTP,
        };

        // SAFETY: all zeros are valid for these structures, and the calls write only to them.
        unsafe {
            let (mut blocked, mut before, mut action) =
                (zeroed(), zeroed(), zeroed::<libc::sigaction>());
            let mut is_default = |&signal: &i32| {
                is_long
                    && libc::sigaction(signal, null(), &mut action) == 0
                    && action.sa_sigaction == libc::SIG_DFL
            };
            let harmless =
                [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP].into_iter().filter(&mut is_default);
            libc::sigfillset(&mut blocked);
            for signal in
                [SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP].into_iter().chain(harmless)
            {
                libc::sigdelset(&mut blocked, signal);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
            Self(before)
        }
    }
}

impl Drop for DeferredSignals {
    fn drop(&mut self) {
        // SAFETY: the mask is one that the system gave.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, null_mut()) };
    }
}
