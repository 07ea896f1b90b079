//! Which of the loaded GMPs is a caller's. Each function is resolved by itself:
//!
//! 1. A public function goes to the linked GMP, as it would without us.
//! 2. Otherwise a function goes to the caller's own object, or else to a library that it was linked with.
//! 3. Otherwise it goes to the linked GMP.
//! 4. Otherwise a public function goes to the one object that has it. Of several, the wrong one could be
//!    unloaded during the call, or use an allocator that is not the caller's.
//! 5. Otherwise we do the call ourselves.

use std::ops::Range;

use super::objects::{self, Object};
use super::routes::{Route, Routes};
use super::{gmp, linked};
use crate::functions::ALL;

/// The range of addresses that have the same routes as `caller`, and those routes.
pub fn routes_from(caller: usize) -> (Range<usize>, Routes) {
    /// Generated code is in no object.
    const PAGE: usize = 4096;

    let page = caller / PAGE * PAGE;
    objects::find(|object| {
        object.span().contains(&caller).then(|| (object.span(), resolve(Some(object))))
    })
    .unwrap_or_else(|| (page..page + PAGE, resolve(None)))
}

/// The objects that have one function.
#[derive(Clone, Copy, Default)]
struct Candidates {
    count: usize,
    last: Route,
    /// The one that is closest to the caller, and how close.
    nearest: Option<(usize, Route)>,
}

fn resolve(caller: Option<Object<'_>>) -> Routes {
    let mut routes = linked::routes();
    let (mut all, mut is_after_us) = ([Candidates::default(); ALL.len()], false);
    objects::find(|object| {
        // An earlier object that has a function is a wrapper, and would send its call back to us.
        if !is_after_us {
            is_after_us = object.span().contains(&(resolve as *const ()).addr());
            return None::<()>;
        }
        let own = gmp::routes_into(object);
        own.functions.iter().find(|route| route.original.is_some())?;
        let distance = caller.and_then(|caller| match caller.span() == object.span() {
            true => Some(0),
            false => caller.needs(object).map(|place| place + 1),
        });
        for (candidates, route) in all.iter_mut().zip(own.functions) {
            if route.original.is_some() {
                (candidates.count, candidates.last) = (candidates.count + 1, route);
                let rivals = candidates.nearest.into_iter().chain(distance.zip(Some(route)));
                candidates.nearest = rivals.min_by_key(|&(distance, _)| distance);
            }
        }
        if distance.is_some() {
            routes.mul_basecase = routes.mul_basecase.or(own.mul_basecase);
            routes.sqr_basecase = routes.sqr_basecase.or(own.sqr_basecase);
        }
        None
    });
    for ((function, route), candidates) in ALL.into_iter().zip(&mut routes.functions).zip(all) {
        let (is_linked, is_public) = (route.original.is_some(), !function.is_internal());
        *route = match candidates.nearest {
            _ if is_linked && is_public => *route,
            Some((_, nearest)) => nearest,
            None if is_public && candidates.count == 1 => candidates.last,
            None => *route,
        };
    }
    routes
}
