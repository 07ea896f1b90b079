//! The model's stand-ins for `toom-std/src/threads/waiting.rs`. One look has both outcomes that any number of them can have.

pub fn poll_workers(is_done: impl Fn() -> bool) -> bool {
    is_done()
}

pub struct Idler;

impl Idler {
    pub fn new() -> Self {
        Self
    }

    pub fn poll(&mut self, has_news: impl Fn() -> bool, _is_closed: impl Fn() -> bool) -> bool {
        has_news()
    }
}
