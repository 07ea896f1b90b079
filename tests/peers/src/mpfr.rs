//! The constants by MPFR, in the format of `toom const`.

use rug::Float;
use rug::float::{Constant, FreeCache, Round, free_cache};

pub const NAMES: [&str; 5] = ["sqrt2", "e", "pi", "ln2", "gamma"];

/// Computes from nothing: MPFR's cache of constants is emptied first.
pub fn constant(name: &str, digits: usize) -> String {
    free_cache(FreeCache::All);
    let bits = (digits as f64 * std::f64::consts::LOG2_10) as u32 + 128;
    let value = match name {
        "sqrt2" => Float::with_val(bits, Float::sqrt_u(2)),
        "e" => Float::with_val(bits, 1).exp(),
        "pi" => Float::with_val(bits, Constant::Pi),
        "ln2" => Float::with_val(bits, Constant::Log2),
        "gamma" => Float::with_val(bits, Constant::Euler),
        _ => panic!("no constant is called {name}"),
    };
    let zero = if value < 1 { "0" } else { "" };
    let (_, mut text, _) = value.to_sign_string_exp_round(10, Some(digits + 2), Round::Zero);
    text.insert_str(0, zero);
    text.insert(1, '.');
    text.truncate(digits + 2);
    text + "\n"
}
