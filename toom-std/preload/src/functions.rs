//! The functions that are replaced: from what size, and where GMP's own are.

use std::ffi::{CStr, c_void};
use std::fmt;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

use toom_std::{Extension, Native};

use crate::loader::Gmp;
use crate::settings;

pub struct Function {
    symbol: &'static CStr,
    /// GMP's manual does not describe it, so it is replaced only in the versions that were tested.
    is_internal: bool,
    /// The limbs from which ours is faster: with IFMA, with AVX2, and otherwise.
    crossovers: [usize; 3],
    /// Smaller calls go straight to `original`. Zero until that is known.
    from: AtomicUsize,
    original: AtomicPtr<c_void>,
    calls_taken: AtomicUsize,
}

macro_rules! functions {
    ($($name:ident: $symbol:literal, internal: $is_internal:literal, $crossovers:expr;)*) => {
        $(pub static $name: Function = Function::new($symbol, $is_internal, $crossovers);)*

        static ALL: &[&Function] = &[$(&$name),*];
    };
}

functions! {
    MUL: c"__gmpn_mul", internal: false, [12, 100, 2000];
    MUL_N: c"__gmpn_mul_n", internal: false, [12, 100, 2000];
    SQR: c"__gmpn_sqr", internal: false, [20, 120, 2000];
    TDIV_QR: c"__gmpn_tdiv_qr", internal: false, [48, 240, 4000];
    GET_STR: c"__gmpn_get_str", internal: false, [8, 500, 8000];
    SET_STR: c"__gmpn_set_str", internal: false, [6, 400, 8000];
    MULLO_N: c"__gmpn_mullo_n", internal: true, [16, 160, 4000];
    SQRLO: c"__gmpn_sqrlo", internal: true, [28, 240, 4000];
    MULMOD_BNM1: c"__gmpn_mulmod_bnm1", internal: true, [24, 400, 8000];
    SQRMOD_BNM1: c"__gmpn_sqrmod_bnm1", internal: true, [48, 400, 8000];
    DIV_Q: c"__gmpn_div_q", internal: true, [160, 600, 8000];
    MU_DIVAPPR_Q: c"__gmpn_mu_divappr_q", internal: true, [160, 600, 8000];
}

/// GMP's base cases, which are never replaced. The shortest calls go straight to them, which saves as
/// much time as the detour through this library costs.
pub static MUL_BASECASE: Function = Function::new(c"__gmpn_mul_basecase", true, [9; 3]);
pub static SQR_BASECASE: Function = Function::new(c"__gmpn_sqr_basecase", true, [9; 3]);

static HAS_LOOKED: AtomicBool = AtomicBool::new(false);

impl Function {
    const fn new(symbol: &'static CStr, is_internal: bool, crossovers: [usize; 3]) -> Self {
        let (from, original, calls_taken) =
            (AtomicUsize::new(0), AtomicPtr::new(null_mut()), AtomicUsize::new(0));
        Self { symbol, is_internal, crossovers, from, original, calls_taken }
    }

    /// Whether a call of this size is for GMP, whose function is then known.
    #[inline(always)]
    pub fn is_below(&self, limbs: usize) -> bool {
        limbs < self.from.load(Acquire)
    }

    /// Null if the process has no GMP.
    #[inline(always)]
    pub fn original(&self) -> *mut c_void {
        self.original.load(Relaxed)
    }

    /// Runs `ours` if the size is for it. `None` leaves the call to GMP.
    #[inline(always)]
    pub fn attempt<T>(&self, limbs: usize, ours: impl FnOnce() -> Option<T>) -> Option<T> {
        if !HAS_LOOKED.load(Acquire) {
            look_for_gmp();
        }
        // The results are apart from the operands, so GMP can start again even after a panic.
        let ours = std::panic::AssertUnwindSafe(|| {
            if self.is_below(limbs) || self.is_in_trough(limbs) { None } else { ours() }
        });
        let result = std::panic::catch_unwind(ours).ok().flatten();
        if result.is_some() && settings::get().report {
            self.calls_taken.fetch_add(1, Relaxed);
        } else if result.is_none() && self.original().is_null() {
            settings::say(format_args!(
                "this call of {} needs GMP, and none is loaded",
                self.name()
            ));
            std::process::abort();
        }
        result
    }

    /// Without vectors, the shortest NTTs are slower than GMP.
    #[inline(always)]
    fn is_in_trough(&self, limbs: usize) -> bool {
        (40_000..130_000).contains(&limbs)
            && !Native::detect().has(Extension::Avx2)
            && !self.original().is_null()
            && settings::get().min_limbs.is_none()
    }

    fn name(&self) -> &str {
        &self.symbol.to_str().expect("the names are ASCII")["__g".len()..]
    }
}

/// Threads may do this side by side: all store the same values.
#[cold]
fn look_for_gmp() {
    let (gmp, native) = (Gmp::find(), Native::detect());
    let family =
        [Extension::Ifma, Extension::Avx2].iter().take_while(|&&one| !native.has(one)).count();
    for function in ALL {
        let original = gmp.map_or(null_mut(), |gmp| gmp.symbol(function.symbol));
        let from = match gmp {
            _ if original.is_null() => 0,
            Some(gmp) if !gmp.has_our_limbs() || function.is_internal && !is_tested(gmp) => {
                usize::MAX
            }
            _ => settings::get().min_limbs.unwrap_or(function.crossovers[family]),
        };
        function.original.store(original, Relaxed);
        function.from.store(from, Release);
    }
    if let Some(gmp) = gmp
        .filter(|&gmp| gmp.has_our_limbs() && is_tested(gmp) && settings::get().min_limbs.is_none())
    {
        for function in [&MUL_BASECASE, &SQR_BASECASE] {
            function.original.store(gmp.symbol(function.symbol), Relaxed);
            function.from.store(
                if function.original().is_null() { 0 } else { function.crossovers[family] },
                Release,
            );
        }
    }
    HAS_LOOKED.store(true, Release);
}

fn is_tested(gmp: Gmp) -> bool {
    matches!(gmp.version().to_bytes(), [b'6', b'.', b'2' | b'3', b'.', _])
}

/// The line that `TOOM_REPORT` asks for.
pub struct Report;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !HAS_LOOKED.load(Acquire) {
            return f.write_str("loaded, but no call reached it: took over 0 calls");
        }
        let counts =
            || ALL.iter().map(|function| (function.name(), function.calls_taken.load(Relaxed)));
        let version = Gmp::find().map_or(c"none", Gmp::version).to_string_lossy();
        let (kernels, threads) = (Native::detect(), settings::get().threads);
        let total: usize = counts().map(|(_, count)| count).sum();
        write!(
            f,
            "active (GMP {version}, {kernels:?}, threads {threads}): took over {total} calls"
        )?;
        counts()
            .filter(|&(_, count)| count > 0)
            .try_for_each(|(name, count)| write!(f, ", {name} {count}"))
    }
}
