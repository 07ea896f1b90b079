//! The checks of an [`Executor`].

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::failure::{Failure, attempt};
use crate::Executor;

/// Checks that an executor calls no more workers than it is asked for, passes their panics on, and does not
/// change a late count of its threads; and the same for the team that it lends.
///
/// ```
/// toom_std::conformance::check_executor(&toom_std::ScopedThreads::new(3))?;
/// # Ok::<(), toom_std::conformance::Failure>(())
/// ```
///
/// # Errors
///
/// The first breach of the contract.
pub fn check_executor<E: Executor>(executor: &E) -> Result<(), Failure> {
    let mut outcome = check_steps(executor);
    executor.with_team(3, executor.grain().saturating_mul(4), &mut |team| {
        if outcome.is_ok() {
            outcome = check_steps(team);
        }
    });
    outcome
}

fn check_steps<E: Executor + ?Sized>(executor: &E) -> Result<(), Failure> {
    type Run<E> = fn(&E, usize, &(dyn Fn() + Sync));

    let check =
        |method, check: &dyn Fn() -> Result<(), String>| attempt::<u8>(method, [&[], &[]], check);
    for (method, run) in [("run", E::run as Run<E>), ("run_in_place", E::run_in_place)] {
        check(method, &|| {
            (1..=5)
                .try_for_each(|workers| check_run(|worker| run(executor, workers, worker), workers))
        })?;
    }
    check("late_threads", &|| {
        let Some(ask) = executor.late_threads() else { return Ok(()) };
        let (first, changes) = (ask(), AtomicUsize::new(0));
        let again = || _ = changes.fetch_add((ask() != first).into(), Relaxed);
        executor.run(2, &again);
        again();
        (changes.into_inner() == 0)
            .then_some(())
            .ok_or_else(|| format!("its answer changed from {first}"))
    })
}

fn check_run(run: impl Fn(&(dyn Fn() + Sync)), workers: usize) -> Result<(), String> {
    let calls = AtomicUsize::new(0);
    run(&|| _ = calls.fetch_add(1, Relaxed));
    if calls.swap(0, Relaxed) > workers {
        return Err(format!("it called more than {workers} workers"));
    }
    let failing = || {
        calls.fetch_add(1, Relaxed);
        resume_unwind(Box::new(()));
    };
    let is_hidden =
        catch_unwind(AssertUnwindSafe(|| run(&failing))).is_ok() && calls.into_inner() > 0;
    if is_hidden { Err("it hid a worker's panic".into()) } else { Ok(()) }
}
