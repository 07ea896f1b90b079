//! What one object has of GMP. A library that links GMP statically may export any part of it.

use std::ffi::{CStr, c_int};
use std::fmt;
use std::mem::transmute;
use std::ptr::with_exposed_provenance;

use super::objects::{self, Object};
use super::routes::{MulBasecase, Original, Route, Routes, SqrBasecase};
use crate::functions::{ALL, Function};
use crate::{Limb, settings};

/// The object's own functions, each with the size from which we take it over.
pub fn routes_into(object: Object<'_>) -> Routes {
    let Some(find) = object.symbols() else { return Routes::default() };
    // SAFETY: an address that is not null will do for a function that is not called as this type.
    let code = |name| unsafe {
        transmute::<*const (), Option<Original>>(with_exposed_provenance(find(name)?))
    };
    // Only some 32-bit systems have a choice.
    let has_our_limbs = constant(object, c"__gmp_bits_per_limb")
        .map_or(Limb::BITS == 64, |bytes| c_int::from_ne_bytes(bytes) == Limb::BITS as c_int);
    let is_tested = has_our_limbs
        && version(object)
            .is_some_and(|it| matches!(it.to_bytes(), [b'6', b'.', b'2' | b'3', b'.', _]));
    let route = |function: Function| {
        let is_replaced = if function.is_internal() { is_tested } else { has_our_limbs };
        let from = if is_replaced { function.crossover() } else { usize::MAX };
        code(function.symbol()).map(|original| Route { from, original: Some(original) })
    };
    let base_case = |name| code(name).filter(|_| is_tested && settings::get().min_limbs.is_none());
    let (mul, sqr) = (base_case(c"__gmpn_mul_basecase"), base_case(c"__gmpn_sqr_basecase"));
    Routes {
        functions: ALL.map(|function| route(function).unwrap_or_default()),
        // SAFETY: this is its type in the versions that were tested.
        mul_basecase: mul.map(|code| unsafe { transmute::<Original, MulBasecase>(code) }),
        // SAFETY: likewise.
        sqr_basecase: sqr.map(|code| unsafe { transmute::<Original, SqrBasecase>(code) }),
    }
}

fn constant<const N: usize>(object: Object<'_>, name: &CStr) -> Option<[u8; N]> {
    object.bytes_from(object.symbols()?(name)?)?.first_chunk().copied()
}

/// `None` also if the pointer to it leads out of the object: it is then a program's copy, or is not
/// relocated yet.
fn version<'a>(object: Object<'a>) -> Option<&'a CStr> {
    let text = object.bytes_from(usize::from_ne_bytes(constant(object, c"__gmp_version")?))?;
    CStr::from_bytes_until_nul(text).ok()
}

/// Those of the GMPs that are loaded.
pub struct Versions;

impl fmt::Display for Versions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        let failure = objects::find(|object| {
            let version = version(object)?.to_str().ok()?;
            write!(f, "{}{version}", std::mem::replace(&mut separator, " and ")).err()
        });
        failure.map_or_else(|| f.write_str(if separator.is_empty() { "none" } else { "" }), Err)
    }
}
