//! Scoped threads that stay from one parallel step to the next.
//!
//! Starting and joining a thread takes about 0.1 ms, which is a tenth of a product of 65,536 limbs.

#![allow(unsafe_code)]

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};
use std::{iter, mem, thread};

use crossbeam_utils::thread::{Scope, scope};

use crate::{Executor, ScopedThreads};

type Worker<'a> = &'a (dyn Fn() + Sync);

/// A thread that answers each order with one report, and ends when this is dropped.
struct Helper {
    orders: Sender<Worker<'static>>,
    reports: Receiver<thread::Result<()>>,
}

/// An executor that starts a thread only when none of its earlier ones is idle.
pub(crate) struct Crew<'a> {
    settings: ScopedThreads,
    scope: &'a Scope<'static>,
    idle: Mutex<Vec<Helper>>,
}

impl Crew<'_> {
    /// Lends a crew to `steps`, then joins its threads.
    pub(crate) fn hire(settings: ScopedThreads, steps: impl FnOnce(&Crew<'_>)) {
        scope(|scope| steps(&Crew { settings, scope, idle: Mutex::default() }))
            .expect("helpers catch their panics");
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Helper>> {
        self.idle.lock().expect("moving helpers cannot panic")
    }

    /// An idle helper or a new one; `None` if the system refuses a thread.
    fn helper(&self) -> Option<Helper> {
        let idle = self.idle().pop();
        idle.or_else(|| {
            let ((orders, inbox), (outbox, reports)) = (channel::<Worker<'static>>(), channel());
            let serve = move |_: &Scope<'_>| {
                iter::from_fn(|| receive(&inbox))
                    .try_for_each(|worker| outbox.send(catch_unwind(AssertUnwindSafe(worker))))
            };
            self.scope.builder().spawn(serve).ok()?;
            Some(Helper { orders, reports })
        })
    }
}

impl Executor for Crew<'_> {
    fn threads(&self) -> usize {
        self.settings.threads()
    }

    fn run(&self, workers: usize, worker: Worker<'_>) {
        // SAFETY: only the lifetime changes. The order goes to helpers in `busy` alone, which are
        // done with it once they report or end. Nothing unwinds before each has been waited for:
        // a panic is caught, and no payload is dropped until then.
        let order = unsafe { mem::transmute::<Worker<'_>, Worker<'static>>(worker) };
        let wanted = workers.clamp(1, self.threads()) - 1;
        let mut busy = Vec::new();
        let own = catch_unwind(AssertUnwindSafe(|| {
            for (index, helper) in iter::from_fn(|| self.helper()).take(wanted).enumerate() {
                busy.push(helper);
                busy[index].orders.send(order).expect("a helper outlives its orders");
            }
            worker();
        }));
        let reports: Vec<_> = busy.iter().filter_map(|helper| receive(&helper.reports)).collect();
        self.idle().append(&mut busy);
        if let Err(panic) = iter::once(own).chain(reports).collect::<Result<(), _>>() {
            resume_unwind(panic);
        }
    }

    fn grain(&self) -> usize {
        self.settings.grain()
    }
}

/// The next message, or `None` once the sender is gone. Most waits are shorter than waking from
/// sleep, so it polls first, yielding in case the sender needs this core.
fn receive<T>(channel: &Receiver<T>) -> Option<T> {
    const PATIENCE: Duration = Duration::from_micros(500);
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        match channel.try_recv() {
            Err(TryRecvError::Empty) => thread::yield_now(),
            outcome => return outcome.ok(),
        }
    }
    channel.recv().ok()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    #[test]
    fn later_and_nested_steps_reuse_the_threads() {
        let (barrier, seen) = (Barrier::new(6), Mutex::new(HashSet::new()));
        let meet = || {
            seen.lock().unwrap().insert(thread::current().id());
            barrier.wait();
        };
        Crew::hire(ScopedThreads::new(6), |crew| {
            crew.run(2, &|| crew.run(3, &meet));
            crew.run(usize::MAX, &meet);
            // Long enough for the helpers to fall asleep.
            thread::sleep(Duration::from_millis(5));
            crew.run(6, &meet);
        });
        assert_eq!(seen.into_inner().unwrap().len(), 6);
    }

    /// Otherwise the helper would be left with a dangling closure.
    #[test]
    fn a_step_that_panics_waits_for_its_helpers() {
        let (caller, finished) = (thread::current().id(), AtomicBool::new(false));
        let worker = || {
            assert!(thread::current().id() != caller);
            thread::sleep(Duration::from_millis(20));
            finished.store(true, Relaxed);
        };
        Crew::hire(ScopedThreads::new(2), |crew| {
            assert!(catch_unwind(AssertUnwindSafe(|| crew.run(2, &worker))).is_err());
            assert!(finished.load(Relaxed));
        });
    }
}
