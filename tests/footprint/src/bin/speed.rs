//! Prints the nanoseconds of each allocating function: on each line the call, the limbs and the time.

use std::hint::black_box;
use std::time::{Duration, Instant};

use toom_std::{Allocating, Auto, Multiplier};

fn main() {
    for len in [4, 16, 60, 256, 1024, 65_536] {
        let (twice, auto) = (vec![u64::MAX / 7; 2 * len], Auto::new());
        let (twice, a, b) = (&twice[..], &twice[..len], &vec![u64::MAX / 9; len][..]);
        let (mut out, mut scratch) = (vec![0; 2 * len], vec![0; auto.scratch_len(len, len)]);
        let (out, scratch, all) =
            (&mut out[..], &mut scratch[..], Allocating::new(auto.arithmetic()));
        let (digits, factor, divisor) =
            (toom_std::to_radix(a, 10), all.prepare(b, len), all.prepare_divisor(b));
        let (digits, factor, divisor) = (&digits[..], &factor.unwrap(), &divisor.unwrap());
        macro_rules! time {
            ($($function:ident($($arg:expr),*);)*) => {$(
                let time = nanoseconds(|| _ = black_box(toom_std::$function($($arg),*)));
                println!("{} {len} {time}", stringify!($function));
            )*};
        }
        time! {
            mul(a, b);
            sqr(a);
            mul_with(&auto, a, b);
            add_mul(out, a, b);
            sub_mul(out, a, b);
            mul_low(a, b, len);
            mul_high(a, b, len);
            mul_wrapped(a, b, len);
            div_rem(twice, b);
            to_radix(a, 10);
            mul_prepared(a, factor);
            div_rem_prepared(twice, divisor);
        }
        println!(
            "from_radix {len} {}",
            nanoseconds(|| _ = black_box(toom_std::from_radix::<u64>(digits, 10)))
        );
        println!("Allocating {len} {}", nanoseconds(|| _ = black_box(all.div_rem(twice, b))));
        println!("Auto {len} {}", nanoseconds(|| auto.mul(out, a, b, scratch)));
    }
}

/// The best of five batches, each of at least a millisecond.
fn nanoseconds(mut work: impl FnMut()) -> f64 {
    let (mut count, mut times) = (1, Vec::new());
    while times.len() < 5 {
        let (start, mut done) = (Instant::now(), 0);
        while done < count {
            work();
            done += 1;
        }
        match start.elapsed() {
            time if time < Duration::from_millis(1) => count *= 2,
            time => times.push(time.as_secs_f64() * 1e9 / f64::from(count)),
        }
    }
    times.into_iter().fold(f64::MAX, f64::min)
}
