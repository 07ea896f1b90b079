//! From two methods to parallel Toom-Cook over them; docs/inner-multipliers.md walks through it.
//!
//! `cargo run --release -p toom-std --features conformance --example inner_multiplier`

use std::time::Instant;

use toom_std::conformance::{self, Pattern};
use toom_std::{Limb, Multiplier, ScopedThreads, ToomCook, mul, mul_with};

/// Sums each column of the product in turn.
struct Columns;

impl Multiplier<u64> for Columns {
    /// Room for `b` reversed, so that a column reads both operands forwards.
    fn scratch_len(&self, _a_len: usize, b_len: usize) -> usize {
        b_len
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let reversed = &mut scratch[..b.len()];
        reversed.copy_from_slice(b);
        reversed.reverse();

        let mut carry = 0u128;
        for (k, limb) in out.iter_mut().enumerate() {
            let xs = &a[(k + 1).saturating_sub(b.len())..];
            let ys = &reversed[b.len().saturating_sub(k + 1)..];
            let (mut lows, mut highs) = (carry, 0);
            for (&x, &y) in xs.iter().zip(ys) {
                let (low, high) = x.wide_mul_add(y, 0, 0);
                (lows, highs) = (lows + u128::from(low), highs + u128::from(high));
            }
            (*limb, carry) = (lows as u64, highs + (lows >> 64));
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    conformance::check_multiplier(&Columns)?;
    println!("Columns keeps the contract");

    let threads = std::thread::available_parallelism()?.get();
    let toom = ToomCook::new(16, Columns)?;
    // Over a slow multiplier, threads gain at smaller sizes than the default grain assumes.
    let executor = ScopedThreads::new(threads).with_grain(64 << 10);
    let parallel = ToomCook::new(16, Columns)?.with_executor(executor);

    let [a, b] = [1, 2].map(|seed| Pattern::Random.limbs(30_000, seed));
    let multipliers: [(&str, &dyn Multiplier<u64>); 3] =
        [("alone", &Columns), ("in 16-way Toom-Cook", &toom), ("on all cores", &parallel)];
    for (name, multiplier) in multipliers {
        let start = Instant::now();
        let product = mul_with(multiplier, &a, &b);
        println!("{name}: {:.0?}", start.elapsed());
        assert!(product == mul(&a, &b));
    }
    Ok(())
}

#[test]
fn the_example_runs() {
    main().unwrap();
}
