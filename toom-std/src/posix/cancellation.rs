//! `pthread_cancel` ends a thread by unwinding it, which aborts the process in Rust's frames.

use std::ffi::c_int;

const DISABLE: c_int = 1;

unsafe extern "C" {
    safe fn pthread_setcancelstate(state: c_int, before: &mut c_int) -> c_int;
}

/// While it lives, no call is a cancellation point. A request stays pending for the host's next one.
#[derive(Debug)]
pub struct NoCancellation(c_int);

impl NoCancellation {
    /// On this thread.
    #[must_use]
    pub fn begin() -> Self {
        let mut before = 0;
        pthread_setcancelstate(DISABLE, &mut before);
        Self(before)
    }
}

impl Drop for NoCancellation {
    fn drop(&mut self) {
        pthread_setcancelstate(self.0, &mut 0);
    }
}
