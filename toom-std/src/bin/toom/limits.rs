//! How large a job may be, and whether memory suffices for it.

use sysinfo::System;

use crate::Result;

/// The most digits in an operand, not counting leading zeros, and the most decimals of a constant.
pub const MAX_DIGITS: usize = if usize::BITS >= 64 { 1_000_000_000 } else { 100_000_000 };

/// Peak memory of `mul`, for each digit of the two operands: a little over what was measured on 1
/// to 16 threads.
pub fn mul_bytes_per_digit(threads: usize) -> u64 {
    4 + threads.min(5) as u64
}

/// Refuses a job that would run out of memory, before it starts.
///
/// Systems that overcommit grant every allocation and kill the process later, so a failed
/// allocation alone would not be enough.
pub fn check_memory(digits: usize, bytes_per_digit: u64) -> Result<()> {
    const MIB: u64 = 1 << 20;
    let needed = digits as u64 * bytes_per_digit;
    if needed < 16 * MIB {
        return Ok(());
    }
    let shortage = |supply: &str| {
        Err(format!("not enough memory: this needs about {} MiB, {supply}", needed / MIB))
    };
    if let Some(available) = available_memory().filter(|&available| available < needed) {
        return shortage(&format!("and {} MiB is available", available / MIB));
    }
    // Reserving touches no page, and finds a limit on the address space.
    match usize::try_from(needed).map(|bytes| Vec::<u8>::new().try_reserve_exact(bytes)) {
        Ok(Ok(())) => Ok(()),
        _ => shortage("which is more than the process may allocate"),
    }
}

fn available_memory() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    // A container's usage includes page cache that it can reclaim, so only its resident set counts.
    let in_container = system
        .cgroup_limits()
        .map_or(u64::MAX, |limits| limits.total_memory.saturating_sub(limits.rss));
    (system.total_memory() > 0)
        .then(|| system.available_memory().min(in_container) + system.free_swap())
}

/// Has glibc keep freed blocks for reuse, which saves a fifth of the time in page faults.
///
/// It returns blocks above a threshold to the system, and raises that threshold, up to 32 MiB, to
/// the size of any such block that is freed. Other allocators lose nothing by this.
pub fn reuse_freed_memory() {
    let mut block = Vec::<u8>::new();
    let _ = block.try_reserve_exact(31 << 20);
    std::hint::black_box(block);
}

/// The value, or the end of the process with a message. Every large buffer comes through here,
/// which keeps the arithmetic free of `Result`s; no output has been opened at that point.
pub fn or_exit<T>(allocated: std::result::Result<T, toom_std::Error>) -> T {
    allocated.unwrap_or_else(|error| std::process::exit(crate::report(&error.to_string()).into()))
}

/// `len` zeros.
pub fn zeroed<L: toom_std::Limb>(len: usize) -> Vec<L> {
    or_exit(toom_std::try_zeroed(len))
}
