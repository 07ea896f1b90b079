//! Whether memory suffices for a job, and for how many threads.

#[cfg(target_os = "linux")]
mod linux;

use crate::Result;

const MIB: u64 = 1 << 20;

/// The most of `threads` for which memory suffices, where `need` gives the bytes for each number.
///
/// Systems that overcommit grant every allocation and kill the process later, so a failed
/// allocation alone would not be enough.
pub fn affordable_threads(threads: usize, need: impl Fn(usize) -> u64) -> Result<usize> {
    /// The address space of a thread's stack, and of the arena that glibc reserves for it.
    const THREAD_BYTES: u64 = 132 * MIB;

    let available = if need(threads) < 16 * MIB { None } else { available() };
    let fits = |threads: usize| {
        let reserved =
            if is_address_space_limited() { (threads as u64 - 1) * THREAD_BYTES } else { 0 };
        available.is_none_or(|available| need(threads) <= available)
            && can_reserve(need(threads) + reserved)
    };
    let fewer = |&threads: &usize| (threads > 1).then(|| threads - threads.div_ceil(8));
    std::iter::successors(Some(threads), fewer).find(|&threads| fits(threads)).ok_or_else(|| {
        let supply = match available.filter(|&available| available < need(1)) {
            Some(available) => format!("and {} MiB is available", available / MIB),
            None => "which is more than the process may allocate".into(),
        };
        format!("not enough memory: this needs about {} MiB, {supply}", need(1).div_ceil(MIB))
    })
}

/// Reserving touches no page, and finds a limit on the address space. The margin is for small
/// allocations, whose failure would abort.
fn can_reserve(bytes: u64) -> bool {
    let mut block = Vec::<u8>::new();
    let reserved =
        usize::try_from(bytes + 2 * MIB).is_ok_and(|bytes| block.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(block);
    reserved
}

#[cfg(unix)]
fn is_address_space_limited() -> bool {
    use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};

    let is_set = |resource| getrlimit(resource).is_ok_and(|(limit, _)| limit != RLIM_INFINITY);
    usize::BITS < 64 || is_set(Resource::RLIMIT_AS) || is_set(Resource::RLIMIT_DATA)
}

#[cfg(not(unix))]
fn is_address_space_limited() -> bool {
    false
}

#[cfg(target_os = "linux")]
fn available() -> Option<u64> {
    linux::available(std::path::Path::new("/"))
}

#[cfg(not(target_os = "linux"))]
fn available() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    (system.total_memory() > 0).then(|| system.available_memory() + system.free_swap())
}

/// Has glibc keep freed blocks for reuse, which saves a fifth of the time in page faults.
///
/// It returns blocks above a threshold to the system, and raises that threshold, up to 32 MiB, to
/// the size of any such block that is freed. Other allocators lose nothing by this.
pub fn reuse_freed_blocks() {
    can_reserve(29 * MIB);
}
