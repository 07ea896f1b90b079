//! Each operation by one version of toom, with its buffers made beforehand.

/// The arguments of `timed` and `with`.
pub const NAMES: [&str; 12] = [
    "products",
    "squares",
    "allocating",
    "add_mul",
    "low",
    "high",
    "wrapped",
    "prepared",
    "division",
    "divisor",
    "to_decimal",
    "from_decimal",
];

macro_rules! operations {
    ($version:ident, $toom:ident) => {
        pub mod $version {
            use std::hint::black_box as opaque;

            use $toom::{
                Allocating, Arithmetic, Auto, Dispatcher, Extension, Kernels, Multiplier, Native,
            };

            use crate::timing::{Work, work};

            /// On the halves of `twice`, or on all of it as a dividend.
            pub fn timed<'a>(name: &str, family: &str, twice: &'a [u64]) -> Work<'a> {
                let on = |kernels| {
                    Arithmetic::new(Dispatcher::with_kernels(kernels)).with_kernels(kernels)
                };
                let avx2 = Native::detect().without(Extension::Ifma);
                match family {
                    "ifma" => with(name, Auto::new().arithmetic(), twice),
                    "avx2" => with(name, on(avx2), twice),
                    "adx" => with(name, on(avx2.without(Extension::Avx2)), twice),
                    _ => with(name, Arithmetic::new(Dispatcher::new()), twice),
                }
            }

            pub fn with<'a>(
                name: &str,
                all: Arithmetic<
                    u64,
                    impl Multiplier<u64> + Copy + 'a,
                    impl Kernels<u64> + Copy + 'a,
                >,
                twice: &'a [u64],
            ) -> Work<'a> {
                let (n, by) = (twice.len() / 2, *all.multiplier());
                let (a, b) = twice.split_at(n);
                macro_rules! on {
                    ($len:expr, $need:expr, |$out:ident, $scratch:ident| $call:expr) => {{
                        let (mut out, mut scratch) = (vec![0; $len], vec![0; $need]);
                        work(move || {
                            let ($out, $scratch) = (opaque(&mut out[..]), &mut scratch[..]);
                            opaque($call);
                        })
                    }};
                }
                match name {
                    "products" => on!(2 * n, by.scratch_len(n, n), |out, s| by.mul(
                        out,
                        opaque(a),
                        opaque(b),
                        s
                    )),
                    "squares" => {
                        on!(2 * n, by.sqr_scratch_len(n), |out, s| by.sqr(out, opaque(a), s))
                    }
                    "allocating" => work(move || drop(opaque($toom::mul(opaque(a), opaque(b))))),
                    "add_mul" => on!(2 * n, all.add_mul_scratch_len(n, n), |out, s| all.add_mul(
                        out,
                        opaque(a),
                        opaque(b),
                        s
                    )),
                    "low" => on!(n, all.mul_low_scratch_len(n, n, n), |out, s| all.mul_low(
                        out,
                        opaque(a),
                        opaque(b),
                        s
                    )),
                    "high" => on!(n, all.mul_high_scratch_len(n, n, n), |out, s| all.mul_high(
                        out,
                        opaque(a),
                        opaque(b),
                        s
                    )),
                    "wrapped" => {
                        let len = all.wrapped_len(n);
                        on!(len, all.mul_wrapped_scratch_len(len, n, n), |out, s| all.mul_wrapped(
                            out,
                            opaque(a),
                            opaque(b),
                            s
                        ))
                    }
                    "prepared" => {
                        let b = Allocating::new(all).prepare(b, n).expect("there is memory");
                        on!(2 * n, b.scratch_len(n), |out, s| b.mul(out, opaque(a), s))
                    }
                    "division" => on!(2 * n + 1, all.div_rem_scratch_len(2 * n, a), |out, s| {
                        let (remainder, quotient) = out.split_at_mut(n);
                        all.div_rem(quotient, remainder, opaque(twice), opaque(a), s)
                    }),
                    "divisor" => {
                        let divisor =
                            Allocating::new(all).prepare_divisor(a).expect("there is memory");
                        on!(2 * n + 1, divisor.scratch_len(2 * n), |out, s| {
                            let (remainder, quotient) = out.split_at_mut(n);
                            divisor.div_rem(quotient, remainder, opaque(twice), s)
                        })
                    }
                    "to_decimal" => on!(20 * n, all.to_radix_scratch_len(n, 10), |out, s| all
                        .to_radix(out, opaque(a), opaque(10), s)),
                    _ => {
                        let digits = $toom::to_radix(a, 10);
                        on!(n + 1, all.from_radix_scratch_len(digits.len(), 10), |out, s| all
                            .from_radix(out, opaque(&digits), opaque(10), s))
                    }
                }
            }
        }
    };
}

#[allow(unused_imports, reason = "only the comparison with the release has a second version")]
pub(crate) use operations;

operations!(new, toom_std);
