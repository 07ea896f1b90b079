//! The functions that are replaced, and from what size.

use std::ffi::CStr;

use toom_std::backend::is_zen_1_or_2;
use toom_std::{Extension, Native};

use crate::settings;

struct Facts {
    symbol: &'static CStr,
    is_internal: bool,
    /// The limbs from which ours is faster: with IFMA, with AVX2, with that on a Zen 1 or 2, and otherwise.
    crossovers: [usize; 4],
}

macro_rules! functions {
    ($($name:ident: $symbol:literal, internal: $is_internal:literal, $crossovers:expr;)*) => {
        #[derive(Clone, Copy)]
        pub enum Function {
            $($name),*
        }

        pub const ALL: [Function; FACTS.len()] = [$(Function::$name),*];

        const FACTS: &[Facts] =
            &[$(Facts { symbol: $symbol, is_internal: $is_internal, crossovers: $crossovers }),*];
    };
}

functions! {
    Mul: c"__gmpn_mul", internal: false, [12, 100, 250, 2000];
    MulN: c"__gmpn_mul_n", internal: false, [12, 100, 250, 2000];
    Sqr: c"__gmpn_sqr", internal: false, [20, 120, 270, 2000];
    TdivQr: c"__gmpn_tdiv_qr", internal: false, [24, 240, 400, 4000];
    GetStr: c"__gmpn_get_str", internal: false, [8, 500, 500, 8000];
    SetStr: c"__gmpn_set_str", internal: false, [6, 400, 400, 8000];
    Gcd: c"__gmpn_gcd", internal: false, [3, 3, 3, 3];
    Gcdext: c"__gmpn_gcdext", internal: false, [2, 2, 2, 2];
    Sqrtrem: c"__gmpn_sqrtrem", internal: false, [400, 800, 1000, 8000];
    MulloN: c"__gmpn_mullo_n", internal: true, [20, 260, 300, 4000];
    Sqrlo: c"__gmpn_sqrlo", internal: true, [28, 320, 400, 4000];
    MulmodBnm1: c"__gmpn_mulmod_bnm1", internal: true, [24, 1000, 1000, 8000];
    SqrmodBnm1: c"__gmpn_sqrmod_bnm1", internal: true, [48, 1000, 1000, 8000];
    DivQ: c"__gmpn_div_q", internal: true, [160, 600, 700, 8000];
    MuDivapprQ: c"__gmpn_mu_divappr_q", internal: true, [160, 600, 600, 8000];
    Powm: c"__gmpn_powm", internal: true, [9, 104, 200, 700];
    JacobiN: c"__gmpn_jacobi_n", internal: true, [3, 3, 3, 3];
    Rootrem: c"__gmpn_rootrem", internal: true, [500, 1000, 1500, 8000];
    Divexact: c"__gmpn_divexact", internal: true, [80, 160, 200, 2000];
}

impl Function {
    pub fn symbol(self) -> &'static CStr {
        FACTS[self as usize].symbol
    }

    /// As in GMP's source.
    pub fn name(self) -> &'static str {
        &self.symbol().to_str().expect("the names are ASCII")["__g".len()..]
    }

    /// GMP's manual does not describe it, so its contract may differ from version to version.
    #[inline(always)]
    pub fn is_internal(self) -> bool {
        FACTS[self as usize].is_internal
    }

    /// The size from which it is taken over on this CPU: at least 1.
    pub fn crossover(self) -> usize {
        let family = match [Extension::Ifma, Extension::Avx2].map(|one| Native::detect().has(one)) {
            [true, _] => 0,
            [_, true] => 1 + usize::from(is_zen_1_or_2()),
            _ => 3,
        };
        settings::get().min_limbs.unwrap_or(FACTS[self as usize].crossovers[family])
    }
}
