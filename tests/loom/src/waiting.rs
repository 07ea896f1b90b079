//! The model's stand-ins for `toom-std/src/threads/waiting.rs`. One look has both outcomes that any number of them can have.

use std::time::Duration;

pub fn poll_workers(is_done: impl Fn() -> bool) -> bool {
    is_done()
}

pub struct Idler;

impl Idler {
    pub fn new() -> Self {
        Self
    }

    /// It never rests, since the model has no time.
    pub fn poll(&mut self, has_news: impl Fn() -> bool, _rest: impl Fn(Duration)) -> bool {
        has_news()
    }
}
