//! Signals that wait, since a handler may leave by `longjmp`.

use std::ffi::c_int;
use std::mem::zeroed;
use std::ptr::{null, null_mut};

use libc::{SIG_BLOCK, SIG_DFL, SIG_IGN, SIG_SETMASK, sigset_t};

/// While it lives, some signals wait. It holds the mask to restore.
#[allow(missing_debug_implementations)]
pub struct HeldSignals(sigset_t);

impl HeldSignals {
    /// All but the faults, which cannot wait: a collector may rely on its handler for them.
    #[must_use]
    pub fn all() -> Self {
        use libc::{SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};

        // SAFETY: all zeros are a valid set, and the calls write only to it.
        Self::of(&unsafe {
            let mut set = zeroed();
            libc::sigfillset(&mut set);
            for fault in [SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP] {
                libc::sigdelset(&mut set, fault);
            }
            set
        })
    }

    /// Those of `signals` that have a handler, or `None` if none has.
    pub(super) fn if_handled(signals: &[c_int]) -> Option<Self> {
        let mut is_handled = false;
        // SAFETY: all zeros are valid for both structures, and the calls write only to them.
        let set = unsafe {
            let (mut set, mut action) = (zeroed(), zeroed::<libc::sigaction>());
            libc::sigemptyset(&mut set);
            for &signal in signals {
                libc::sigaction(signal, null(), &mut action);
                if ![SIG_DFL, SIG_IGN].contains(&action.sa_sigaction) {
                    libc::sigaddset(&mut set, signal);
                    is_handled = true;
                }
            }
            set
        };
        is_handled.then(|| Self::of(&set))
    }

    fn of(set: &sigset_t) -> Self {
        // SAFETY: all zeros are a valid set, and the call writes only to it.
        unsafe {
            let mut before = zeroed();
            libc::pthread_sigmask(SIG_BLOCK, set, &mut before);
            Self(before)
        }
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        // SAFETY: the mask is one that the system gave.
        unsafe { libc::pthread_sigmask(SIG_SETMASK, &self.0, null_mut()) };
    }
}
