//! Threads that wait between steps.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;

use super::board::{Board, MAX_WORKERS};
use crate::Executor;

/// A hand-over takes under a microsecond. What costs more is moving the operands to another core's cache.
pub const TEAM_GRAIN: usize = 12 << 10;

/// Calls the first function on new threads and the second on this one, and joins them.
pub type Spawn = fn(usize, &(dyn Fn() + Sync), &mut dyn FnMut());

/// The threads of [`ScopedThreads::scope`](crate::ScopedThreads::scope), as an [`Executor`].
///
/// Between steps its workers spin briefly and then sleep. The caller of a step works too, and waits only for workers that have joined in.
/// Steps may nest, or come from several threads, and then share the workers. A panic in a step reaches its caller, and the team
/// stays usable.
pub struct Team {
    board: Board,
    threads: usize,
}

impl Team {
    /// Lends `body` a team of `threads`, counting this one.
    pub(crate) fn scope<T>(threads: usize, spawn: Spawn, body: impl FnOnce(&Self) -> T) -> T {
        struct Close<'a>(&'a Board);

        impl Drop for Close<'_> {
            fn drop(&mut self) {
                self.0.close();
            }
        }

        let workers = threads.saturating_sub(1).min(MAX_WORKERS);
        let team = Self { board: Board::default(), threads: workers + 1 };
        let (mut body, mut result) = (Some(body), None);
        spawn(workers, &|| team.board.serve(), &mut || {
            let _close = Close(&team.board);
            result = body.take().map(|body| body(&team));
        });
        result.expect("the body has run")
    }
}

impl Executor for Team {
    fn threads(&self) -> usize {
        self.threads
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        let panics = Mutex::new(Vec::new());
        self.board.run(workers.clamp(1, self.threads) - 1, &|| {
            if let Err(panic) = catch_unwind(AssertUnwindSafe(worker)) {
                panics.lock().expect("no holder panics").push(panic);
            }
        });
        if let Some(panic) = panics.into_inner().expect("no holder panics").into_iter().next() {
            resume_unwind(panic);
        }
    }

    fn grain(&self) -> usize {
        TEAM_GRAIN
    }
}

impl fmt::Debug for Team {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Team").field("threads", &self.threads).finish_non_exhaustive()
    }
}
