//! Interleaved timing.

use std::time::Instant;

/// Does its work the given number of times.
pub type Work<'a> = Box<dyn FnMut(u64) + 'a>;

pub fn work<'a>(mut once: impl FnMut() + 'a) -> Work<'a> {
    Box::new(move |count| (0..count).for_each(|_| once()))
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The seconds that each work takes once.
///
/// They take turns, in batches of at least 0.5 ms, so that a change in the machine's speed affects
/// all alike. Slow works get fewer turns, from 21 down to 3, and one that takes over 5 s gets one.
/// The first time is a median, and the others follow from their median ratio to it within a round.
pub fn race(works: Vec<Work<'_>>) -> Vec<f64> {
    in_turns(works, 5e-4, 21)
}

/// The same in a thirtieth of the time, for a first look.
pub fn race_briefly(works: Vec<Work<'_>>) -> Vec<f64> {
    in_turns(works, 1e-4, 3)
}

fn in_turns(mut works: Vec<Work<'_>>, batch: f64, turns: usize) -> Vec<f64> {
    const ONCE: f64 = 5.0;
    // Finding the batch size is also the warm-up.
    let batches: Vec<(u64, f64)> = (works.iter_mut())
        .map(|work| {
            let mut search = || {
                let mut sizes = (0..).map(|k| 1 << k).map(|count| (count, seconds(|| work(count))));
                sizes.find(|&(_, elapsed)| elapsed > batch).expect("time passes")
            };
            // A first call may fault pages in, or be compiled as it runs, and so pass for a whole batch.
            Some(search())
                .filter(|&(count, elapsed)| count > 1 || elapsed > 0.1)
                .unwrap_or_else(search)
        })
        .collect();
    let round: f64 = batches.iter().map(|&(_, elapsed)| elapsed).filter(|&time| time <= ONCE).sum();
    let mut samples = vec![Vec::new(); works.len()];
    for _ in 0..((0.5 / round) as usize).clamp(3, turns) | 1 {
        for ((work, &(count, first)), samples) in works.iter_mut().zip(&batches).zip(&mut samples) {
            samples.push(if first > ONCE { first } else { seconds(|| work(count)) / count as f64 });
        }
    }
    let first = median(samples[0].clone());
    let ratios = |times: &Vec<f64>| {
        times.iter().zip(&samples[0]).map(|(time, first)| time / first).collect()
    };
    samples.iter().map(|times| first * median(ratios(times))).collect()
}

/// How many times as fast `second` is as `first`, over turns of 10 ms or more. It compares the totals, since a median would hide a
/// thread's rare but long waits for a core.
pub fn gain(mut first: Work<'_>, mut second: Work<'_>) -> f64 {
    first(1);
    second(1);
    let count = (0.01 / seconds(|| first(1))) as u64 + 1;
    let (mut totals, mut turns) = ([0.0; 2], 0);
    while turns < 3 || totals[0] < 0.25 {
        totals[0] += seconds(|| first(count));
        totals[1] += seconds(|| second(count));
        turns += 1;
    }
    totals[0] / totals[1]
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
