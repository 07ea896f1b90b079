//! Scratch for which the worst that a `longjmp` can do is to leak it.

use std::mem::MaybeUninit;
use std::ptr::{null_mut, without_provenance_mut};
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{Acquire, Release};

use crossbeam_utils::CachePadded;
use toom_std::backend::{HeldSignals, advise_huge_pages, from_c};

use crate::Limb;
use crate::outcome::Outcome;

const ON_STACK: usize = 768;

/// Operations that fit this many limbs avoid `malloc` and `free`. Holding signals back around those takes four
/// system calls, which would slow them noticeably.
const BLOCK: usize = (256 << 10) / size_of::<Limb>();

/// Blocks that are mapped at their first use, and never unmapped. One that a `longjmp` leaves stays [`LENT`].
static BLOCKS: [CachePadded<AtomicPtr<Limb>>; 16] =
    [const { CachePadded::new(AtomicPtr::new(null_mut())) }; 16];

const LENT: *mut Limb = without_provenance_mut(1);

/// Lends `work` `len` limbs that hold anything.
#[inline(always)]
pub fn with_limbs<T>(len: usize, work: impl FnOnce(&mut [Limb]) -> Outcome<T>) -> Outcome<T> {
    match len {
        0 => work(&mut []),
        1..=ON_STACK => on_stack(len, work),
        _ => on_heap(len, work),
    }
}

#[inline(never)]
fn on_stack<T>(len: usize, work: impl FnOnce(&mut [Limb]) -> T) -> T {
    let mut memory = [MaybeUninit::<Limb>::uninit(); ON_STACK];
    // SAFETY: the limbs are this frame's, and go to one of our operations.
    work(unsafe { from_c(memory[..len].as_mut_ptr().cast(), len) })
}

#[inline(never)]
fn on_heap<T>(len: usize, work: impl FnOnce(&mut [Limb]) -> Outcome<T>) -> Outcome<T> {
    let block = if len <= BLOCK { Loan::of_block() } else { None };
    let loan = block.or_else(|| Loan::from_malloc(len)).ok_or("out of memory")?;
    // SAFETY: the loan has that many limbs, which go to one of our operations.
    let limbs = unsafe { from_c(loan.start, len) };
    advise_huge_pages(limbs);
    let outcome = work(limbs);
    // A host may wipe what GMP frees, so as to keep no copy of a secret. It never sees this memory.
    // SAFETY: the loan has that many limbs, and `work` is done with them.
    unsafe { libc::explicit_bzero(loan.start.cast(), len * size_of::<Limb>()) };
    outcome
}

struct Loan {
    start: *mut Limb,
    /// Where a block goes back to.
    slot: Option<&'static AtomicPtr<Limb>>,
}

impl Loan {
    fn of_block() -> Option<Self> {
        // Starting from its own slot, a thread mostly gets the block that is in its cache.
        let own = super::thread_hash() as usize;
        let mut slots = (0..4).map(|step| &*BLOCKS[own.wrapping_add(step) % BLOCKS.len()]);
        let (slot, start) = slots.find_map(|slot| {
            Some((slot, slot.swap(LENT, Acquire))).filter(|&(_, start)| start != LENT)
        })?;
        let loan =
            Self { start: if start.is_null() { map_block() } else { start }, slot: Some(slot) };
        (!loan.start.is_null()).then_some(loan)
    }

    /// Not from GMP's hooks, which may not report a shortage.
    fn from_malloc(len: usize) -> Option<Self> {
        let bytes = std::alloc::Layout::array::<Limb>(len).ok()?.size();
        let _held = HeldSignals::all();
        // SAFETY: the call has no precondition.
        let start = unsafe { libc::malloc(bytes) }.cast::<Limb>();
        (!start.is_null()).then(|| Self { start, slot: None })
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Some(slot) = self.slot {
            return slot.store(self.start, Release);
        }
        let _held = HeldSignals::all();
        // SAFETY: the memory came from `malloc`, and is no longer in use.
        unsafe { libc::free(self.start.cast()) };
    }
}

/// Null if there is no memory. Neither a leak checker nor a collector looks at a mapping.
#[cold]
fn map_block() -> *mut Limb {
    use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, PROT_READ, PROT_WRITE};

    let (bytes, access) = (BLOCK * size_of::<Limb>(), PROT_READ | PROT_WRITE);
    // SAFETY: a new anonymous mapping disturbs no other.
    let start =
        unsafe { libc::mmap(null_mut(), bytes, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) };
    if start == MAP_FAILED { null_mut() } else { start.cast() }
}
