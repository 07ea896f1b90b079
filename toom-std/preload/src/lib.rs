//! `libtoom_gmp.so`: stands in for the functions of GMP at the sizes where toom is faster.
//!
//! GMP calls its own `mpn` functions through the dynamic linker, so this reaches `mpz`, `mpq`, `mpf`
//! and every library above them. `docs/preload.md` is its manual.
//!
//! | Module | Job |
//! | --- | --- |
//! | `exports` | GMP's symbols, and their contracts |
//! | `call` | decides who does a call |
//! | `operations` | does it |
//! | `loader` | finds the GMP that a caller would have reached without us |
//! | `host` | leaves the process as it was |

#![cfg(target_os = "linux")]

mod call;
mod exports;
mod functions;
mod host;
mod loader;
mod operations;
mod outcome;
mod report;
mod settings;

/// GMP's limb and its type of lengths, on Linux.
type Limb = core::ffi::c_ulong;
type Size = core::ffi::c_long;

// SAFETY: the loader calls these with no arguments that they would need, and neither unwinds.
#[unsafe(link_section = ".init_array")]
#[used]
static ON_LOAD: extern "C" fn() = on_load;

// SAFETY: as above.
#[unsafe(link_section = ".fini_array")]
#[used]
static ON_EXIT: extern "C" fn() = on_exit;

/// No other thread can change the environment yet, and the loader's lock is free or ours.
extern "C" fn on_load() {
    host::shielded(|| {
        host::stderr::remember();
        std::panic::set_hook(Box::new(|panic| host::stderr::say(format_args!("{panic}"))));
        settings::get();
        loader::link();
    });
}

extern "C" fn on_exit() {
    if settings::get().report {
        host::shielded(|| host::stderr::say(format_args!("{}", report::Report)));
    }
}
