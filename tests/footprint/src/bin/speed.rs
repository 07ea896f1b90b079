//! Prints the nanoseconds of a product: on each line the call, the limbs and the time.

use std::hint::black_box;
use std::time::Instant;

use toom_std::{Auto, Multiplier};

fn main() {
    for len in [4, 16, 64, 256, 1024, 65_536] {
        let (a, b, auto) = (vec![u64::MAX / 7; len], vec![u64::MAX / 9; len], Auto::new());
        let (mut out, mut scratch) = (vec![0; 2 * len], vec![0; auto.scratch_len(len, len)]);
        let (a, b, out, scratch) = (&a[..], &b[..], &mut out[..], &mut scratch[..]);
        println!("mul {len} {}", nanoseconds(len, || drop(black_box(toom_std::mul(a, b)))));
        println!("Auto {len} {}", nanoseconds(len, || auto.mul(out, a, b, scratch)));
    }
}

/// The best of nine batches.
fn nanoseconds(len: usize, mut product: impl FnMut()) -> f64 {
    let count = 1 + 100_000 / len;
    let batch = |_| {
        let (start, mut done) = (Instant::now(), 0);
        while done < count {
            product();
            done += 1;
        }
        start.elapsed().as_secs_f64() * 1e9 / count as f64
    };
    (0..9).map(batch).fold(f64::MAX, f64::min)
}
