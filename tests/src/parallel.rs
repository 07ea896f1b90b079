//! Threads: when they start, what runs on them, and what a panic does.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Barrier, Mutex};
use std::thread;

use toom_std::conformance::Pattern;
use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Executor, Native, Ntt, RecursiveToom, Schoolbook,
    ScopedThreads, ToomCook,
};

use crate::operations::{add, trimmed};
use crate::support::{Hooked, assert_product, panic_message, random};

fn eager(threads: usize) -> ScopedThreads {
    ScopedThreads::new(threads).with_grain(1)
}

/// An executor of `threads` threads whose `run` is a closure.
struct Custom<F>(usize, F);

impl<F: Fn(usize, &(dyn Fn() + Sync)) + Sync> Executor for Custom<F> {
    fn threads(&self) -> usize {
        self.0
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        self.1(workers, worker);
    }

    fn grain(&self) -> usize {
        64 << 10
    }
}

fn custom<F: Fn(usize, &(dyn Fn() + Sync)) + Sync>(threads: usize, run: F) -> Custom<F> {
    Custom(threads, run)
}

#[test]
fn real_threads_give_the_same_product() {
    let (a, b, short) = (random::<u64>(30_000, 1), random(29_000, 2), random(300, 3));
    let native = Native::detect();
    for threads in [0, 2, 3, 8, 20, usize::MAX] {
        let executor = ScopedThreads::new(threads).with_grain(16 << 10);
        for b in [&a, &b, &short] {
            assert_product(&Auto::new().with_threads(threads), &a, b);
            assert_product(&Ntt::with_kernels(native).with_executor(executor), &a, b);
            assert_product(&ToomCook::new(7, Auto::new()).unwrap().with_executor(executor), &a, b);
        }
    }
    assert_product(
        &RecursiveToom::with_kernels(native).with_executor(eager(3)),
        &a[..5000],
        &b[..4000],
    );
}

/// Its shifts are shared too, in parts that end inside both the dividend and the remainder.
#[test]
fn real_threads_give_the_same_quotient() {
    let by = Dispatcher::with_kernels(Native::detect()).with_executor(eager(3));
    let subject = Allocating::new(Arithmetic::new(by).with_kernels(Native::detect()));
    for shift in [0, 1, 63] {
        let (a, mut b) = (random::<u64>(52_000, shift), random(33_000, 2));
        b[32_999] = u64::MAX >> shift;
        let (quotient, remainder) = subject.div_rem(&a, &b).unwrap();
        let mut back = toom_std::mul(&quotient, &b);
        add(&mut back, &remainder);
        assert!(trimmed(&back) == a && remainder.iter().rev().lt(b.iter().rev()));
    }
}

#[test]
fn all_products_of_a_split_run_at_once() {
    let (barrier, seen) = (Barrier::new(7), Mutex::new(HashSet::new()));
    let inner = Hooked(|_, _| {
        seen.lock().unwrap().insert(thread::current().id());
        barrier.wait();
    });
    assert_product(
        &ToomCook::new(4, inner).unwrap().with_executor(eager(7)),
        &random(99, 1),
        &random(99, 2),
    );
    assert_eq!(seen.lock().unwrap().len(), 7);
}

#[test]
fn every_step_of_a_split_is_offered_to_the_executor() {
    let offers = Mutex::new(Vec::new());
    let executor = custom(64, |workers, _| offers.lock().unwrap().push(workers));
    let toom = ToomCook::new(4, Auto::new()).unwrap().with_executor(executor);
    assert_product::<u64>(&toom, &random(50_000, 1), &random(50_000, 2));
    // Evaluation, products, separation, and the two interpolations.
    assert_eq!(*offers.lock().unwrap(), [3, 7, 3, 2]);
}

#[test]
fn the_ntt_uses_more_threads_than_it_has_primes() {
    let (depth, widest) = (Mutex::new(vec![1]), AtomicUsize::new(0));
    let executor = custom(16, |workers, worker| {
        let width = workers * depth.lock().unwrap().last().unwrap();
        depth.lock().unwrap().push(width);
        // Only nested runs count, so this is about the transforms and not the reconstruction.
        if width > workers {
            widest.fetch_max(width, Relaxed);
        }
        worker();
        depth.lock().unwrap().pop();
    });
    let ntt = Ntt::with_kernels(Native::detect()).with_executor(executor);
    assert_product::<u64>(&ntt, &random(250_000, 1), &random(250_000, 2));
    assert_eq!(widest.into_inner(), 16);
}

#[test]
fn a_long_operand_times_a_short_one_is_shared() {
    let offers = AtomicUsize::new(0);
    let executor = custom(3, |_, _| _ = offers.fetch_add(1, Relaxed));
    let dispatcher = Dispatcher::with_kernels(Native::detect()).with_executor(executor);
    for short in [1, 2, 20, 45, 100, 140] {
        // All ones make every seam carry.
        for pattern in [Pattern::Random, Pattern::Ones] {
            assert_product::<u64>(
                &dispatcher,
                &pattern.limbs(short, 2),
                &pattern.limbs(300_001, 1),
            );
            assert!(offers.swap(0, Relaxed) > 0, "{short} limbs");
        }
    }
}

#[test]
fn small_products_never_reach_the_executor() {
    struct Forbidden;

    impl Executor for Forbidden {
        fn threads(&self) -> usize {
            8
        }

        fn run(&self, _: usize, _: &(dyn Fn() + Sync)) {
            panic!("a thread was asked for");
        }
    }
    let executor = Forbidden;
    for len in [1, 100, 1000, 6000] {
        let (a, b) = (random::<u64>(len, 1), random(len, 2));
        assert_product(&Dispatcher::new().with_executor(&executor), &a, &b);
        assert_product(&Ntt::new().with_executor(&executor), &a, &b);
        assert_product(&ToomCook::new(8, Auto::new()).unwrap().with_executor(&executor), &a, &b);
    }
}

#[test]
fn a_panic_on_either_thread_reaches_the_caller() {
    let caller = thread::current().id();
    for on_caller in [false, true] {
        let (barrier, calls) = (Barrier::new(2), AtomicUsize::new(0));
        let inner = Hooked(|_, _| {
            // Both threads are sure to have a product.
            if calls.fetch_add(1, Relaxed) < 2 {
                barrier.wait();
            }
            assert!((thread::current().id() == caller) != on_caller, "the inner multiplier broke");
        });
        let toom = ToomCook::new(8, inner).unwrap().with_executor(eager(2));
        let message = panic_message(|| assert_product(&toom, &random(99, 1), &random(99, 2)));
        assert_eq!(message, "the inner multiplier broke");
    }
}

#[test]
fn an_executor_cannot_hide_a_panic() {
    let first = AtomicBool::new(true);
    let inner = Hooked(|_, _| assert!(!first.swap(false, Relaxed)));
    let executor = custom(2, |_, worker| drop(catch_unwind(AssertUnwindSafe(worker))));
    let toom = ToomCook::new(32, inner).unwrap().with_executor(executor);
    let message = panic_message(|| assert_product(&toom, &random(9000, 1), &random(9000, 2)));
    assert_eq!(message, "a job panicked, and the executor did not pass it on");
}

#[test]
fn the_product_is_right_however_many_workers_an_executor_starts() {
    let (a, b) = (random::<u64>(20_000, 1), random(20_000, 2));
    for calls in [0, 1, 50] {
        let executor = custom(4, |_, worker| (0..calls).for_each(|_| worker()));
        assert_product(
            &Dispatcher::with_kernels(Native::detect()).with_executor(&executor),
            &a,
            &b,
        );
        assert_product(&ToomCook::new(3, Auto::new()).unwrap().with_executor(&executor), &a, &b);
    }
}

#[test]
fn an_executor_that_changes_its_mind_is_asked_once() {
    struct Fickle(AtomicUsize);

    impl Executor for Fickle {
        fn threads(&self) -> usize {
            self.0.fetch_add(5, Relaxed)
        }

        fn run(&self, _: usize, worker: &(dyn Fn() + Sync)) {
            worker();
        }

        fn grain(&self) -> usize {
            0
        }
    }
    let toom = ToomCook::new(9, Schoolbook::new()).unwrap().with_executor(Fickle(2.into()));
    assert_product::<u32>(&toom, &random(300, 1), &random(300, 2));
}
