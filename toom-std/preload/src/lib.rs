//! `libtoom_gmp.so`: stands in for the functions of GMP at the sizes where toom is faster.
//!
//! GMP calls its own `mpn` functions through the dynamic linker, so this reaches `mpz`, `mpq`, `mpf`
//! and every library above them. `docs/preload.md` is its manual.

#![cfg(target_os = "linux")]

mod exports;
mod functions;
mod host;
mod loader;
mod operations;
mod settings;

/// GMP's limb on Linux.
type Limb = core::ffi::c_ulong;

// SAFETY: the loader calls these with no arguments that they would need, and neither unwinds.
#[unsafe(link_section = ".init_array")]
#[used]
static ON_LOAD: extern "C" fn() = on_load;

// SAFETY: as above.
#[unsafe(link_section = ".fini_array")]
#[used]
static ON_EXIT: extern "C" fn() = on_exit;

/// No other thread can change the environment yet.
extern "C" fn on_load() {
    settings::get();
}

extern "C" fn on_exit() {
    if settings::get().report {
        settings::say(format_args!("{}", functions::Report));
    }
}
