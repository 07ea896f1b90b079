//! A progress bar on standard error, for long runs on a terminal.

use std::io::{IsTerminal, stderr};
use std::sync::{OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Shorter jobs end before a bar could be read.
const MIN_DIGITS: usize = 1_000_000;

static BAR: OnceLock<ProgressBar> = OnceLock::new();

pub fn start(digits: usize) {
    if digits >= MIN_DIGITS && stderr().is_terminal() {
        let style = ProgressStyle::with_template("{msg:20} {wide_bar} {percent:>3}% {elapsed}");
        BAR.get_or_init(|| ProgressBar::new(1).with_style(style.expect("the template is valid")));
    }
}

/// Begins a stage of `work` units.
pub fn stage(name: &'static str, work: u64) {
    if let Some(bar) = BAR.get() {
        bar.set_position(0);
        bar.set_length(work);
        bar.set_message(name);
        // Draws are limited in rate, and no other may come until the stage ends.
        bar.force_draw();
    }
}

/// Begins a stage that halves `size` items down to `leaf`, and calls [`advance`] with the size of
/// every node above the leaves.
pub fn tree_stage(name: &'static str, size: u64, leaf: u64) {
    stage(name, size * u64::from(size.div_ceil(leaf).next_power_of_two().ilog2()));
}

pub fn is_shown() -> bool {
    BAR.get().is_some()
}

/// Runs `work`, and moves the bar as the `expected` time passes, short of its end.
pub fn timed(expected: Option<Duration>, work: impl FnOnce()) {
    const TICK: Duration = Duration::from_millis(200);

    let Some(bar) = BAR.get() else { return work() };
    let (start, (working, finished)) = (Instant::now(), mpsc::channel::<()>());
    bar.set_length(1000);
    // Without a thread the bar only stands still.
    let ticker = thread::Builder::new().spawn(move || {
        while finished.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
            let share = expected.map_or(0.0, |expected| start.elapsed().div_duration_f64(expected));
            bar.set_position((1000.0 * share.min(0.99)) as u64);
        }
    });
    work();
    drop(working);
    let _ = ticker.map(thread::JoinHandle::join);
}

pub fn advance(work: u64) {
    if let Some(bar) = BAR.get() {
        bar.inc(work);
    }
}

pub fn clear() {
    if let Some(bar) = BAR.get() {
        bar.finish_and_clear();
    }
}
