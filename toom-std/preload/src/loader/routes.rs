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
    functions: [(AtomicUsize, AtomicCell<Option<Original>>); ALL.len()],
    mul_basecase: AtomicCell<Option<MulBasecase>>,
    sqr_basecase: AtomicCell<Option<SqrBasecase>>,
}

const _: () = assert!(AtomicCell::<Option<Original>>::is_lock_free());

impl SharedRoutes {
    pub const fn empty() -> Self {
        Self {
            functions: [const { (AtomicUsize::new(0), AtomicCell::new(None)) }; ALL.len()],
            mul_basecase: AtomicCell::new(None),
            sqr_basecase: AtomicCell::new(None),
        }
    }

    pub fn fill(&self, routes: &Routes) {
        for ((from, original), route) in self.functions.iter().zip(routes.functions) {
            original.store(route.original);
            from.store(route.from, Release);
        }
        self.mul_basecase.store(routes.mul_basecase);
        self.sqr_basecase.store(routes.sqr_basecase);
    }
}

/// A way to some [`SharedRoutes`].
pub trait Source: Copy {
    /// `None` also if they are not known.
    fn read<T>(self, read: impl FnOnce(&SharedRoutes) -> Option<T> + Copy) -> Option<T>;

    #[inline(always)]
    fn route(self, function: Function) -> Option<Route> {
        self.read(|routes| {
            let (from, original) = &routes.functions[function as usize];
            Some(Route { from: from.load(Acquire), original: original.load() })
        })
    }

    /// GMP's function, if a call of this size is for that.
    #[inline(always)]
    fn original(self, function: Function, limbs: usize) -> Option<Original> {
        self.read(|routes| {
            let (from, original) = &routes.functions[function as usize];
            if limbs < from.load(Acquire) { original.load() } else { None }
        })
    }

    /// Whether GMP has the function, and a call of this size is taken from it.
    #[inline(always)]
    fn is_taken(self, function: Function, limbs: usize) -> bool {
        self.route(function).is_some_and(|route| (1..=limbs).contains(&route.from))
    }

    #[inline(always)]
    fn mul_basecase(self, limbs: Size) -> Option<MulBasecase> {
        if (limbs as usize) < BASE_CASE {
            self.read(|routes| routes.mul_basecase.load())
        } else {
            None
        }
    }

    #[inline(always)]
    fn sqr_basecase(self, limbs: Size) -> Option<SqrBasecase> {
        if (limbs as usize) < BASE_CASE {
            self.read(|routes| routes.sqr_basecase.load())
        } else {
            None
        }
    }
}
