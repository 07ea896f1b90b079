//! Asks the CPU what it has, and the operating system which registers it saves.

use core::arch::x86_64::{__cpuid_count, _xgetbv, CpuidResult};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::Extension;

static ANSWER: AtomicU8 = AtomicU8::new(0);

/// Set in every answer, so that none is zero.
const ASKED: u8 = 1 << 7;

const ZEN_3_OR_LATER: u8 = 1 << 6;
const ZEN_1_OR_2: u8 = 1 << 5;
const ZEN_5_OR_LATER: u8 = 1 << 4;

#[inline]
pub(crate) fn supported() -> impl Fn(Extension) -> bool {
    let bits = answer();
    move |extension| bits & extension.bit() != 0
}

#[inline]
pub(crate) fn is_zen_3_or_later() -> bool {
    answer() & ZEN_3_OR_LATER != 0
}

/// It is false until [`supported`] has been called, as it has wherever there are kernels.
#[inline(always)]
pub(crate) fn is_zen_1_or_2() -> bool {
    ANSWER.load(Relaxed) & ZEN_1_OR_2 != 0
}

/// Likewise.
#[inline(always)]
pub(crate) fn is_zen_5_or_later() -> bool {
    ANSWER.load(Relaxed) & ZEN_5_OR_LATER != 0
}

/// Callers that race all store the same answer, so none waits for another, as an interrupt must not.
#[inline]
fn answer() -> u8 {
    let mut bits = ANSWER.load(Relaxed);
    if bits == 0 {
        bits = ask() | ASKED;
        ANSWER.store(bits, Relaxed);
    }
    bits
}

#[cold]
fn ask() -> u8 {
    // An SGX enclave may not run `cpuid`.
    if cfg!(target_env = "sgx") || cpuid(0).eax < 7 {
        return 0;
    }
    let (basic, extended) = (cpuid(1), cpuid(7));
    let all = |register: u32, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 == 1);

    let (fma, osxsave, avx, f16c) = (12, 27, 28, 29);
    let saved = if cfg!(target_feature = "sse2") && all(basic.ecx, &[osxsave]) {
        // SAFETY: OSXSAVE says that the operating system has enabled `xgetbv`.
        unsafe { _xgetbv(0) as u32 }
    } else {
        0
    };
    let (xmm, ymm, masks, zmm_upper, zmm_extra) = (1, 2, 5, 6, 7);
    let (avx2, bmi2, avx512f, adx, avx512ifma, avx512bw, avx512vbmi) = (5, 8, 16, 19, 21, 30, 1);

    let has_avx2 =
        all(saved, &[xmm, ymm]) && all(basic.ecx, &[avx, fma]) && all(extended.ebx, &[avx2]);
    let has_ifma = has_avx2
        && all(saved, &[masks, zmm_upper, zmm_extra])
        && all(basic.ecx, &[f16c])
        && all(extended.ebx, &[avx512f, avx512ifma, avx512bw])
        && all(extended.ecx, &[avx512vbmi]);
    let is_amd = cpuid(0).ebx.to_le_bytes() == *b"Auth";
    let family = (basic.eax >> 8 & 0xf) + (basic.eax >> 20 & 0xff);
    let bit = |extension: Extension, has: bool| if has { extension.bit() } else { 0 };
    bit(Extension::Adx, all(extended.ebx, &[bmi2, adx]))
        | bit(Extension::Avx2, has_avx2)
        | bit(Extension::Ifma, has_ifma)
        | if is_amd && family >= 0x19 { ZEN_3_OR_LATER } else { 0 }
        | if is_amd && family >= 0x1a { ZEN_5_OR_LATER } else { 0 }
        | if is_amd && family == 0x17 { ZEN_1_OR_2 } else { 0 }
}

#[allow(unused_unsafe, reason = "the intrinsic is unsafe in older Rust")]
fn cpuid(leaf: u32) -> CpuidResult {
    // SAFETY: every x86_64 CPU has `cpuid`.
    unsafe { __cpuid_count(leaf, 0) }
}
