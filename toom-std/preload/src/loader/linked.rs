//! The GMP that follows this library in the loader's search, which without us every caller would reach.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use libc::{RTLD_LAZY, RTLD_NEXT, RTLD_NOLOAD};
use toom_std::backend::Cached;

use super::caller::Caller;
use super::routes::{Routes, SharedRoutes, Source};
use super::{gmp, objects};
use crate::functions::{ALL, Function};

/// The routes, and the start and the length of the object that has their internal functions.
static FOUND: Cached<(Routes, [usize; 2])> = Cached::new();

/// The same from the first call on, so that the report can tell whether there was one.
pub static ROUTES: SharedRoutes = SharedRoutes::empty();
static SPAN: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

#[derive(Clone, Copy)]
pub struct Linked;

impl Linked {
    /// An internal function goes here at once only for that GMP's own calls.
    #[inline(always)]
    pub fn serving(function: Function, caller: Caller) -> Option<Self> {
        let is_own =
            || caller.address().wrapping_sub(SPAN[0].load(Relaxed)) < SPAN[1].load(Relaxed);
        (!function.is_internal() || is_own()).then_some(Self)
    }
}

impl Source for Linked {
    #[inline(always)]
    fn read<T>(self, read: impl FnOnce(&SharedRoutes) -> Option<T> + Copy) -> Option<T> {
        read(&ROUTES)
    }
}

pub(super) fn routes() -> Routes {
    FOUND.get().map(|&(routes, _)| routes).unwrap_or_default()
}

/// Threads may do this side by side: all store the same values.
pub(super) fn publish() {
    if let Some((routes, span)) = FOUND.get() {
        ROUTES.fill(routes);
        SPAN.iter().zip(span).for_each(|(shared, &value)| shared.store(value, Relaxed));
    }
}

/// Asks the loader for each function, as only a constructor safely can.
pub(super) fn link() {
    let (mut routes, mut internals) = (Routes::default(), None);
    for function in ALL {
        // SAFETY: the name is a C string.
        let address = unsafe { libc::dlsym(RTLD_NEXT, function.symbol().as_ptr()) }.addr();
        let owner = |object: objects::Object<'_>| {
            let describe = || (gmp::routes_into(object), object.span(), object.path().as_ptr());
            object.span().contains(&address).then(describe)
        };
        let Some((own, span, path)) = (address != 0).then(|| objects::find(owner)).flatten() else {
            continue;
        };
        // SAFETY: the path is a C string. The handle is never closed, so the addresses stay valid.
        unsafe { libc::dlopen(path, RTLD_LAZY | RTLD_NOLOAD) };
        if !function.is_internal() || *internals.get_or_insert(span.clone()) == span {
            routes.functions[function as usize] = own.get(function);
        }
        routes.mul_basecase = routes.mul_basecase.or(own.mul_basecase);
        routes.sqr_basecase = routes.sqr_basecase.or(own.sqr_basecase);
    }
    // SAFETY: this only clears and frees the message of a failed search, which is not the host's.
    while !unsafe { libc::dlerror() }.is_null() {}
    FOUND.offer((routes, internals.map_or([0; 2], |span| [span.start, span.len()])));
}
