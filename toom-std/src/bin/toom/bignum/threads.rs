//! The threads that the command may use, passed to whichever work can use one next.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use toom_std::{Executor, ScopedThreads};

/// Counts the threads that are not at work. Halves of a job rarely take equal time, so a fixed
/// division would leave some idle.
pub struct Threads {
    spare: AtomicUsize,
}

impl Threads {
    /// `total` counts the caller.
    pub fn new(total: usize) -> Self {
        Self { spare: AtomicUsize::new(total - 1) }
    }

    /// Takes up to `wanted` spare threads, and returns how many there were.
    fn take(&self, wanted: usize) -> usize {
        let fewer = |spare: usize| (spare.min(wanted) > 0).then(|| spare.saturating_sub(wanted));
        self.spare.fetch_update(Relaxed, Relaxed, fewer).map_or(0, |spare| spare.min(wanted))
    }

    /// Tells `work` how many threads it has: the caller, and up to `wanted` spare ones.
    pub fn lend<T>(&self, wanted: usize, work: impl FnOnce(usize) -> T) -> T {
        let taken = self.take(wanted);
        let result = work(1 + taken);
        if taken > 0 {
            self.spare.fetch_add(taken, Relaxed);
        }
        result
    }

    /// Runs two tasks, side by side if a thread is spare and their `limbs` are worth starting it.
    pub fn join<T: Send>(
        &self,
        limbs: usize,
        left: impl FnOnce() -> T + Send,
        right: impl FnOnce() -> T + Send,
    ) -> (T, T) {
        const MIN_LIMBS: usize = 2000;
        if limbs < MIN_LIMBS || self.take(1) == 0 {
            return (left(), right());
        }
        let (mut first, mut second) = (None, None);
        let tasks: Vec<Box<dyn FnOnce() + Send + '_>> =
            vec![Box::new(|| first = Some(left())), Box::new(|| second = Some(right()))];
        let (tasks, borrowed) = (Mutex::new(tasks), AtomicUsize::new(1));
        let next = || tasks.lock().expect("popping cannot panic").pop();
        ScopedThreads::new(2).run(2, &|| {
            std::iter::from_fn(next).for_each(|task| task());
            // The first to finish leaves its place to the subtasks of the other.
            self.spare.fetch_add(borrowed.swap(0, Relaxed), Relaxed);
        });
        drop(tasks);
        first.zip(second).expect("both tasks have run")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_more_are_at_work_than_allowed_and_all_come_back() {
        fn tree(threads: &Threads, at_work: &AtomicUsize, depth: u32) -> usize {
            if depth > 0 {
                let half = || tree(threads, at_work, depth - 1);
                let (left, right) = threads.join(usize::MAX, half, half);
                return left.max(right);
            }
            threads.lend(2, |count| {
                let total = at_work.fetch_add(count, Relaxed) + count;
                std::thread::sleep(std::time::Duration::from_micros(200));
                at_work.fetch_sub(count, Relaxed);
                total
            })
        }
        for total in [1, 2, 5] {
            let threads = Threads::new(total);
            assert!(tree(&threads, &AtomicUsize::new(0), 6) <= total);
            assert_eq!(threads.lend(usize::MAX, |count| count), total);
        }
    }
}
