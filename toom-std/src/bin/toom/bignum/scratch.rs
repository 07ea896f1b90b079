//! Scratch that is reused from one product to the next, since fresh pages are slow.

use std::sync::Mutex;

use crate::limits::zeroed;

/// Idle buffers: at most two for each thread.
#[derive(Default)]
pub struct Scratch(Mutex<Vec<Vec<u64>>>);

impl Scratch {
    /// Lends `work` at least `len` limbs.
    pub fn lend<T>(&self, len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
        if len == 0 {
            return work(&mut []);
        }
        let mut buffer = self.take(len).unwrap_or_else(|| zeroed(len));
        let result = work(&mut buffer);
        self.0.lock().expect("no holder panics").push(buffer);
        result
    }

    /// The shortest buffer that is long enough. If none is, all are freed to make room for one.
    fn take(&self, len: usize) -> Option<Vec<u64>> {
        let mut idle = self.0.lock().expect("no holder panics");
        let fitting = (0..idle.len()).filter(|&index| idle[index].len() >= len);
        let Some(best) = fitting.min_by_key(|&index| idle[index].len()) else {
            idle.clear();
            return None;
        };
        Some(idle.swap_remove(best))
    }
}
