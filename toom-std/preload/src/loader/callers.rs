//! The routes of the callers that have been seen, cached with no lock.
//!
//! An entry holds for one *epoch*, and is written again only once that is over. So what is read between
//! two looks at its epoch is whole. `dlclose` ends the epoch, since it may unload a caller or its GMP.

use std::ffi::{c_int, c_void};
use std::mem::transmute;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release, SeqCst};

use super::caller::Caller;
use super::routes::{Routes, SharedRoutes, Source};
use super::search;

/// The [`stub`](super::stub) reads the first one too.
pub struct Entry {
    pub epoch: AtomicUsize,
    pub start: AtomicUsize,
    pub len: AtomicUsize,
    pub routes: SharedRoutes,
}

const UNUSED: usize = 0;
const BEING_WRITTEN: usize = usize::MAX;

pub static ENTRIES: [Entry; 64] = [const {
    let [start, len] = [AtomicUsize::new(0), AtomicUsize::new(0)];
    Entry { epoch: AtomicUsize::new(UNUSED), start, len, routes: SharedRoutes::empty() }
}; 64];

pub static EPOCH: AtomicUsize = AtomicUsize::new(UNUSED + 1);

/// The calls of `dlclose` that are under way. Nothing is cached meanwhile.
static CLOSING: AtomicUsize = AtomicUsize::new(0);

/// A caller's entry, and the epoch that it was found in.
#[derive(Clone, Copy)]
pub struct Seen(&'static Entry, usize);

impl Source for Seen {
    #[inline(always)]
    fn read<T>(self, read: impl FnOnce(&SharedRoutes) -> Option<T> + Copy) -> Option<T> {
        let Self(entry, epoch) = self;
        read(&entry.routes).filter(|_| entry.epoch.load(Acquire) == epoch)
    }
}

impl Caller {
    /// Looks only at the first entry, which is nearly always that of the one GMP.
    #[inline(always)]
    pub fn seen_first(self) -> Option<Seen> {
        self.among(&ENTRIES[..1])
    }

    #[inline(always)]
    pub fn seen(self) -> Option<Seen> {
        self.among(&ENTRIES)
    }

    #[inline(always)]
    fn among(self, entries: &'static [Entry]) -> Option<Seen> {
        let epoch = EPOCH.load(Acquire);
        let entry = entries.iter().find(|entry| {
            entry.epoch.load(Acquire) == epoch
                && self.address().wrapping_sub(entry.start.load(Acquire)) < entry.len.load(Acquire)
        });
        entry.map(|entry| Seen(entry, epoch))
    }
}

/// Searches, and caches the answer if it can.
pub(super) fn learn(caller: Caller) -> Routes {
    let (epoch, is_settled) = (EPOCH.load(SeqCst), CLOSING.load(SeqCst) == 0);
    let (span, routes) = search::routes_from(caller.address());
    let claim = |entry: &&Entry| {
        let if_over = |old| (old < epoch).then_some(BEING_WRITTEN);
        entry.epoch.fetch_update(SeqCst, SeqCst, if_over).is_ok()
    };
    match is_settled.then(|| ENTRIES.iter().find(claim)) {
        Some(Some(entry)) => {
            entry.start.store(span.start, Release);
            entry.len.store(span.len(), Release);
            entry.routes.fill(&routes);
            entry.epoch.store(epoch, Release);
        }
        Some(None) => forget(),
        None => {}
    }
    routes
}

pub(super) fn forget() {
    EPOCH.fetch_add(1, SeqCst);
}

/// Calls the C library's `dlclose`, after ending the epoch. Nothing is cached until it returns.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn dlclose(handle: *mut c_void) -> c_int {
    type Dlclose = unsafe extern "C-unwind" fn(*mut c_void) -> c_int;

    // SAFETY: the name is a C string, and this is the type of the function that has it.
    let next = unsafe {
        transmute::<*mut c_void, Option<Dlclose>>(libc::dlsym(libc::RTLD_NEXT, c"dlclose".as_ptr()))
    };
    CLOSING.fetch_add(1, SeqCst);
    forget();
    // SAFETY: the caller keeps its contract.
    let status = next.map_or(-1, |dlclose| unsafe { dlclose(handle) });
    CLOSING.fetch_sub(1, SeqCst);
    status
}
