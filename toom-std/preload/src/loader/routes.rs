//! Where one caller's calls go.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};

use crossbeam_utils::atomic::AtomicCell;

use crate::functions::{ALL, Function};
use crate::{Limb, Size};

/// One of GMP's functions, to be given its real type before it is called.
pub type Original = unsafe extern "C-unwind" fn();
pub type MulBasecase = unsafe extern "C-unwind" fn(*mut Limb, *const Limb, Size, *const Limb, Size);
pub type SqrBasecase = unsafe extern "C-unwind" fn(*mut Limb, *const Limb, Size);

/// Operands below this go straight to GMP's base cases, which are never replaced. That saves as much
/// time as the detour through this library costs.
const BASE_CASE: usize = 9;

#[derive(Clone, Copy, Default)]
pub struct Route {
    /// Smaller calls go straight to `original`. It is zero just where there is none.
    pub from: usize,
    pub original: Option<Original>,
}

#[derive(Clone, Copy, Default)]
pub struct Routes {
    pub functions: [Route; ALL.len()],
    pub mul_basecase: Option<MulBasecase>,
    pub sqr_basecase: Option<SqrBasecase>,
}

impl Routes {
    pub fn get(&self, function: Function) -> Route {
        self.functions[function as usize]
    }
}

/// [`Routes`] that one thread may fill while others read.
pub struct SharedRoutes {
    functions: [Below<Original>; ALL.len()],
    pub mul_basecase: Below<MulBasecase>,
    pub sqr_basecase: Below<SqrBasecase>,
}

/// A function for sizes below a limit, which is zero if there is none. Assembly reads it as two words.
#[repr(C)]
pub struct Below<F> {
    limit: AtomicUsize,
    function: AtomicCell<Option<F>>,
}

impl<F: Copy> Below<F> {
    const fn none() -> Self {
        Self { limit: AtomicUsize::new(0), function: AtomicCell::new(None) }
    }

    fn set(&self, limit: usize, function: Option<F>) {
        function.inspect(|_| self.function.store(function));
        self.limit.store(function.map_or(0, |_| limit), Release);
    }

    #[inline(always)]
    fn get(&self, size: usize) -> Option<F> {
        // SAFETY: `set` stores a function before a limit that is not zero, and never takes it away.
        (size < self.limit.load(Acquire))
            .then(|| unsafe { self.function.load().unwrap_unchecked() })
    }
}

const _: () = assert!(AtomicCell::<Option<Original>>::is_lock_free());

impl SharedRoutes {
    pub const fn empty() -> Self {
        Self {
            functions: [const { Below::none() }; ALL.len()],
            mul_basecase: Below::none(),
            sqr_basecase: Below::none(),
        }
    }

    #[cfg(target_arch = "x86_64")]
    pub const fn offset_of(function: Function) -> usize {
        std::mem::offset_of!(Self, functions) + function as usize * size_of::<Below<Original>>()
    }

    pub fn fill(&self, routes: &Routes) {
        for (shared, route) in self.functions.iter().zip(routes.functions) {
            shared.set(route.from, route.original);
        }
        self.mul_basecase.set(BASE_CASE, routes.mul_basecase);
        self.sqr_basecase.set(BASE_CASE, routes.sqr_basecase);
    }
}

/// A way to some [`SharedRoutes`].
pub trait Source: Copy {
    /// `None` also if they are not known.
    fn read<T>(self, read: impl FnOnce(&SharedRoutes) -> Option<T> + Copy) -> Option<T>;

    #[inline(always)]
    fn route(self, function: Function) -> Option<Route> {
        self.read(|routes| {
            let shared = &routes.functions[function as usize];
            let from = shared.limit.load(Acquire);
            Some(Route { from, original: shared.function.load().filter(|_| from > 0) })
        })
    }

    /// GMP's function, if a call of this size is for that.
    #[inline(always)]
    fn original(self, function: Function, limbs: usize) -> Option<Original> {
        self.read(|routes| routes.functions[function as usize].get(limbs))
    }

    /// Whether GMP has the function, and a call of this size is taken from it.
    #[inline(always)]
    fn is_taken(self, function: Function, limbs: usize) -> bool {
        self.route(function).is_some_and(|route| (1..=limbs).contains(&route.from))
    }

    #[inline(always)]
    fn mul_basecase(self, limbs: Size) -> Option<MulBasecase> {
        self.read(|routes| routes.mul_basecase.get(limbs as usize))
    }

    #[inline(always)]
    fn sqr_basecase(self, limbs: Size) -> Option<SqrBasecase> {
        self.read(|routes| routes.sqr_basecase.get(limbs as usize))
    }
}
