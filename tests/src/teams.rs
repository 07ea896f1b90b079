//! Threads that wait between steps: how long they live, and what operations do on them.

use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Barrier, Mutex};
use std::thread::{self, ThreadId};

use toom_std::conformance::check_executor;
use toom_std::{
    Allocating, Dispatcher, Executor, Fft, Multiplier, Native, Ntt, RecursiveToom, ScopedThreads,
    Team, arithmetic,
};

use crate::late::Late;
use crate::support::{Pretend, assert_product, panic_message, random};

/// Calls `work` once on each thread of `team`, and returns who they are.
fn on_all(team: &Team, work: impl Fn() + Sync) -> HashSet<ThreadId> {
    let (barrier, seen) = (Barrier::new(team.threads()), Mutex::new(HashSet::new()));
    team.run(usize::MAX, &|| {
        seen.lock().unwrap().insert(thread::current().id());
        barrier.wait();
        work();
    });
    seen.into_inner().unwrap()
}

#[test]
fn a_team_conforms() {
    for threads in [0, 1, 2, 5] {
        ScopedThreads::scope(threads, |team| {
            assert_eq!(team.threads(), threads.max(1));
            check_executor(team).unwrap();
        });
    }
}

#[test]
fn the_same_workers_serve_every_step_and_end_with_the_scope() {
    thread_local!(static HELD: RefCell<Option<Arc<()>>> = const { RefCell::new(None) });

    let alive = Arc::new(());
    let message = panic_message(|| {
        ScopedThreads::scope(4, |team| {
            let first = on_all(team, || HELD.set(Some(alive.clone())));
            assert!(first.len() == 4 && first.contains(&thread::current().id()));
            assert!((0..20).all(|_| on_all(team, || ()) == first));
            panic!("{} are alive", Arc::strong_count(&alive) - 1);
        })
    });
    HELD.take();
    assert_eq!((&*message, Arc::strong_count(&alive)), ("4 are alive", 1));
}

#[test]
#[cfg(target_os = "linux")]
fn idle_workers_sleep_until_the_next_step() {
    use std::fs::{canonicalize, read_to_string};
    use std::time::Duration;

    ScopedThreads::scope(3, |team| {
        let (caller, files) = (thread::current().id(), Mutex::new(Vec::new()));
        on_all(team, || {
            if thread::current().id() != caller {
                files.lock().unwrap().push(canonicalize("/proc/thread-self/status").unwrap());
            }
        });
        // The status has the state of a thread, and counts its context switches.
        let look = |file| -> Vec<String> {
            let status = read_to_string(file).unwrap();
            status
                .lines()
                .filter(|line| line.contains("State") || line.contains("ctxt"))
                .map(Into::into)
                .collect()
        };
        let files = files.into_inner().unwrap();
        let is_asleep = |file| {
            let before = look(file);
            thread::sleep(Duration::from_millis(20));
            before[0].contains("sleeping") && before == look(file)
        };
        assert!(files.iter().all(|file| (0..1000).any(|_| is_asleep(file))));
        assert_eq!(on_all(team, || ()).len(), 3);
    });
}

#[test]
fn a_panic_reaches_the_caller_and_leaves_the_team_whole() {
    ScopedThreads::scope(3, |team| {
        let caller = thread::current().id();
        for on_caller in [false, true] {
            let fail = || assert!((thread::current().id() == caller) != on_caller, "the job broke");
            assert_eq!(panic_message(|| drop(on_all(team, fail))), "the job broke");
        }
        assert_eq!(on_all(team, || ()).len(), 3);
    });
}

#[test]
fn nested_steps_get_the_idle_workers() {
    ScopedThreads::scope(6, |team| {
        let all = Barrier::new(6);
        team.run(2, &|| team.run(3, &|| _ = all.wait()));
    });
    // Beyond the board's room, a caller works alone.
    fn nest(team: &Team, depth: usize, calls: &AtomicUsize) {
        let caller = thread::current().id();
        team.run(2, &|| {
            if thread::current().id() == caller && calls.fetch_add(1, Relaxed) < depth {
                nest(team, depth, calls);
            }
        });
    }
    let calls = AtomicUsize::new(0);
    ScopedThreads::scope(2, |team| nest(team, 40, &calls));
    assert_eq!(calls.into_inner(), 41);
}

/// Calls `check` after each long operation, with its name and its result.
fn every_operation(by: &dyn Multiplier<u64>, mut check: impl FnMut(&str, Vec<u64>)) {
    let (a, b, mut odd) = (random(2600, 1), random(1200, 2), random(1100, 3));
    odd[0] |= 1;
    let (exact, digits) = (toom_std::mul(&a, &b), toom_std::to_radix(&a, 10));
    let on = Allocating::new(arithmetic(by));
    let widened = |digits: Vec<u8>| digits.into_iter().map(u64::from).collect();
    check("mul", toom_std::mul_with(by, &a, &b));
    check("div_rem", <[_; 2]>::from(on.div_rem(&a, &b).unwrap()).concat());
    check("div_exact", on.div_exact(&exact, &b).unwrap());
    check("to_radix", widened(on.to_radix(&a, 10).unwrap()));
    check("fraction_to_radix", widened(on.fraction_to_radix(&a, 10, 40_000).unwrap()));
    check("from_radix", on.from_radix(&digits, 10).unwrap());
    check("pow_mod", on.pow_mod(&b, &[0xb5], &odd).unwrap());
    check("gcd", on.gcd(&b, &odd).unwrap());
    check("gcd_ext", on.gcd_ext(&b, &odd).unwrap().x);
    check("inv_mod", on.inv_mod(&b, &odd).unwrap().unwrap_or_default());
    check("jacobi", vec![on.jacobi(&b, &odd).unwrap() as u64]);
    check("sqrt_rem", <[_; 2]>::from(on.sqrt_rem(&a).unwrap()).concat());
    check("nth_root", on.nth_root(&a, 3).unwrap());
}

fn dispatcher() -> Dispatcher<u64, Native> {
    Dispatcher::with_kernels(Native::detect())
}

/// Calls `after` with the name of each operation.
fn assert_same_as_alone(executor: &dyn Executor, mut after: impl FnMut(&str)) {
    let mut alone = Vec::new();
    every_operation(&dispatcher(), |_, result| alone.push(result));
    let mut alone = alone.into_iter();
    every_operation(&dispatcher().with_executor(executor), |name, result| {
        assert!(Some(result) == alone.next(), "{name}");
        after(name);
    });
}

#[test]
fn results_are_the_same_with_workers_that_start_late_or_never() {
    for (planned, real, steps) in [(2, 2, 0), (3, 3, 40), (16, 4, 5), (4, 4, usize::MAX)] {
        Late { planned, real, steps, grain: 1 << 10 }
            .scope(|team| assert_same_as_alone(team, |_| ()));
    }
}

/// Counts the teams that it is asked for, and lends each this many times.
struct Lender {
    teams: AtomicUsize,
    loans: usize,
    grain: usize,
}

fn lender(loans: usize, grain: usize) -> Lender {
    Lender { teams: AtomicUsize::new(0), loans, grain }
}

impl Executor for Lender {
    fn threads(&self) -> usize {
        4
    }

    fn run(&self, _: usize, _: &(dyn Fn() + Sync)) {
        assert!(self.loans == 0, "a step went past the team");
    }

    fn grain(&self) -> usize {
        self.grain
    }

    fn with_team(&self, threads: usize, _: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        self.teams.fetch_add(1, Relaxed);
        (0..self.loans).for_each(|_| operation(&Pretend(threads)));
    }

    fn team_grain(&self) -> usize {
        1 << 10
    }
}

#[test]
fn an_operation_asks_for_one_team() {
    let lender = lender(1, 2 << 10);
    assert_same_as_alone(&lender, |name| assert_eq!(lender.teams.swap(0, Relaxed), 1, "{name}"));
    assert_same_as_alone(&ScopedThreads::new(3).with_grain(16 << 10), |_| ());
}

/// Plans follow the grain of a team, but a step must be worth the grain of the executor that it gets.
#[test]
fn short_operations_start_no_thread() {
    let (lender, kernels) = (lender(1, 1 << 20), Native::detect());
    let multipliers: [&dyn Multiplier<u64>; 4] = [
        &dispatcher().with_executor(&lender),
        &Fft::with_kernels(kernels).with_executor(&lender),
        &Ntt::with_kernels(kernels).with_executor(&lender),
        &RecursiveToom::with_kernels(kernels).with_executor(&lender),
    ];
    for by in multipliers {
        every_operation(by, |name, _| assert_eq!(lender.teams.load(Relaxed), 0, "{name}"));
    }
}

#[test]
fn a_team_may_be_declined_or_lent_twice() {
    for loans in [0, 2] {
        assert_same_as_alone(&lender(loans, 2 << 10), |_| ());
    }
}

/// The method may change with the threads that start, but the scratch is that for a whole team.
#[test]
fn a_limit_that_was_accepted_holds_without_the_team() {
    let mut accepted = 0;
    for (long, short) in [(52_000, 51_000), (150_000, 9000), (30_000, 100)] {
        let (a, b) = (random::<u64>(long, 1), random(short, 2));
        for (limit, grain) in [1, 5, 8, 12].into_iter().zip([64 << 10, 1 << 20].into_iter().cycle())
        {
            let by = dispatcher().with_scratch_limit(limit * long).with_executor(lender(0, grain));
            if by.try_scratch_len(long, short).is_ok() {
                assert_product(&by, &a, &b);
                accepted += 1;
            }
        }
    }
    assert!(accepted >= 9);
}
