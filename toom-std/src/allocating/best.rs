//! The `Arithmetic` of the allocating functions. Making it takes as long as a short operation, so it is made once.

use toom_kernel::backend::PerLimb;

use crate::cached::Cached;
use crate::{Arithmetic, Dispatcher, Limb, Native, arithmetic};

type Best<L> = Arithmetic<L, Dispatcher<L, Native>, Native>;

struct Caches;

static U32: Cached<Best<u32>> = Cached::new();
static U64: Cached<Best<u64>> = Cached::new();

// Functions, since in Rust 1.89 a constant cannot refer to a static that changes.
impl PerLimb for Caches {
    type Of<L: 'static> = fn() -> &'static Cached<Best<L>>;
    const U32: Self::Of<u32> = || &U32;
    const U64: Self::Of<u64> = || &U64;
}

/// Lends `work` the operations on one thread, on the best kernels for this CPU.
#[inline(always)]
pub(super) fn with_best<L: Limb, T>(work: impl FnOnce(&Best<L>) -> T) -> T {
    let uncached;
    let cache = match Caches::get::<L>() {
        Some(cache) => cache(),
        None => {
            uncached = Cached::new();
            &uncached
        }
    };
    cache.with(|| arithmetic(Dispatcher::with_kernels(Native::detect())), work)
}
