//! Divisors that come again and again, as a modulus does. GMP's interface cannot say so, and a cached reciprocal
//! makes each division two or three times as fast.

use std::ops::{Deref, DerefMut, RangeInclusive};

use crossbeam_utils::CachePadded;
use spin::mutex::SpinMutex;
use toom_std::{Dispatcher, Divisor, Extension, Native, arithmetic};

use crate::host::memory::with_limbs;
use crate::{Limb, host};

/// Up to here, the products of IFMA are base cases, whose factors take no more room when prepared.
const MAX_LEN: usize = 180;

const LENS: RangeInclusive<usize> = 24..=MAX_LEN;

/// Preparing costs about what this many divisions then save.
const MIN_USES: u32 = 4;

pub type Prepared = Divisor<Limb, Dispatcher<Limb, Native>, Native, Storage>;

/// At most the divisor, shifted too, and its reciprocal.
pub struct Storage([Limb; 3 * MAX_LEN + 1]);

impl Deref for Storage {
    type Target = [Limb];

    fn deref(&self) -> &[Limb] {
        &self.0
    }
}

impl DerefMut for Storage {
    fn deref_mut(&mut self) -> &mut [Limb] {
        &mut self.0
    }
}

struct Slot {
    /// A hash of the last divisor that was not the prepared one, and how often in a row it came.
    candidate: (u64, u32),
    limbs: [Limb; MAX_LEN],
    prepared: Option<Prepared>,
}

/// Nothing waits for a slot. One that a `longjmp` or a `fork` leaves locked is never used again. This lock opens with
/// a plain store, where that of `std` would wait for all of the division's.
static SLOTS: [CachePadded<SpinMutex<Slot>>; 16] = [const {
    CachePadded::new(SpinMutex::new(Slot {
        candidate: (0, 0),
        limbs: [0; MAX_LEN],
        prepared: None,
    }))
}; 16];

/// Lends `work` the prepared form of `divisor`, if it has come often enough. `divisor` is not looked at during `work`.
#[inline]
pub fn with_prepared<'a, T>(
    divisor: impl Fn() -> &'a [Limb],
    work: impl FnOnce(&Prepared) -> T,
) -> Option<T> {
    let limbs = divisor();
    let len = limbs.len();
    if !LENS.contains(&len) || !Native::detect().has(Extension::Ifma) {
        return None;
    }
    let words = [limbs[0], limbs[1], limbs[len / 2], limbs[len - 1]];
    #[allow(clippy::useless_conversion, reason = "a limb may have 32 bits")]
    let hash =
        words.into_iter().fold(host::thread_hash(), |hash, word| host::mix(hash ^ u64::from(word)));
    let slot = &mut *SLOTS[hash as usize % SLOTS.len()].try_lock()?;
    if slot.prepared.as_ref().is_none_or(|it| slot.limbs[..it.remainder_len()] != *limbs) {
        let uses = if slot.candidate.0 == hash { slot.candidate.1 + 1 } else { 1 };
        slot.candidate = (hash, uses % MIN_USES);
        if uses < MIN_USES {
            return None;
        }
        slot.prepare(limbs);
    } else {
        slot.candidate.1 = 0;
    }
    slot.prepared.as_ref().map(work)
}

impl Slot {
    /// Leaves nothing prepared if there is no room.
    #[cold]
    fn prepare(&mut self, divisor: &[Limb]) {
        let by = arithmetic(Dispatcher::with_kernels(Native::detect()));
        self.limbs[..divisor.len()].copy_from_slice(divisor);
        self.prepared = None;
        let _ = with_limbs(by.prepare_divisor_scratch_len(divisor), |scratch| {
            self.prepared = by.try_prepare_divisor(Storage([0; _]), divisor, scratch).ok();
            Ok(())
        });
    }
}
