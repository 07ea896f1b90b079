//! Runs the board of `toom-std` under loom, which tries the orders of its threads and the stale values that they may read.
//!
//! Loom reports a deadlock, and any two accesses to a cell of which neither happens before the other. So a worker that used a job after
//! `run` had returned would fail these tests, and so would a lost wake-up.

#![cfg(test)]

#[path = "../../../toom-std/src/threads/board.rs"]
mod board;
mod sync;
mod waiting;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, atomic};

use board::Board;
use loom::cell::UnsafeCell;
use loom::thread;

/// Stands for what a job borrows.
#[derive(Default)]
struct Borrowed(UnsafeCell<()>);

// SAFETY: the cell holds nothing. Loom only notes who touches it.
unsafe impl Sync for Borrowed {}

/// Lends `body` a board with `workers`, in every order with up to that many `preemptions`.
fn model(workers: usize, preemptions: usize, body: fn(&Arc<Board>)) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(preemptions);
    model.check(move || {
        let board = Arc::new(Board::default());
        let start = |board: Arc<Board>| thread::spawn(move || board.serve());
        let workers: Vec<_> = (0..workers).map(|_| start(board.clone())).collect();
        body(&board);
        board.close();
        workers.into_iter().for_each(|worker| worker.join().unwrap());
    });
}

/// Runs a job that borrows from this frame, and ends the borrow afterwards.
fn lend(board: &Board, seats: usize, job: impl Fn() + Sync) {
    let (borrowed, calls) = (Borrowed::default(), atomic::AtomicUsize::new(0));
    borrowed.0.with_mut(|_| ());
    board.run(seats, &|| {
        calls.fetch_add(1, Relaxed);
        job();
        Borrowed::read(&borrowed);
    });
    borrowed.0.with_mut(|_| ());
    assert!((1..=seats + 1).contains(&calls.into_inner()));
}

impl Borrowed {
    fn read(&self) {
        self.0.with(|_| ());
    }
}

#[test]
fn a_slot_serves_one_job_after_another() {
    model(1, 3, |board| (0..2).for_each(|_| lend(board, 1, || ())));
}

#[test]
fn two_workers_share_a_job() {
    model(2, 1, |board| lend(board, 2, || ()));
}

#[test]
fn two_workers_compete_for_one_seat() {
    model(2, 2, |board| lend(board, 1, || ()));
}

#[test]
fn jobs_nest() {
    model(1, 2, |board| lend(board, 1, || lend(board, 1, || ())));
}

#[test]
fn two_callers_share_a_worker() {
    model(1, 2, |board| {
        let other = board.clone();
        let second = thread::spawn(move || lend(&other, 1, || ()));
        lend(board, 1, || ());
        second.join().unwrap();
    });
}

#[test]
fn a_caller_needs_no_worker() {
    model(0, 0, |board| lend(board, 3, || ()));
}

/// The first call of the job waits for the second.
#[test]
fn a_job_wakes_a_sleeping_worker() {
    model(1, 3, |board| {
        let (is_second, arrived) = (atomic::AtomicBool::new(false), loom::sync::Mutex::new(false));
        let changed = loom::sync::Condvar::new();
        lend(board, 1, || {
            let mut has_arrived = arrived.lock().unwrap();
            *has_arrived = is_second.swap(true, Relaxed);
            changed.notify_one();
            while !*has_arrived {
                has_arrived = changed.wait(has_arrived).unwrap();
            }
        });
    });
}
