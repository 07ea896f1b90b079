//! Short calls of the C library, with null options, beside GMP's.

use std::hint::black_box;
use std::ptr::null;

use gmp_mpfr_sys::gmp;
use toom_c::{Status, limbs64 as c};
use toom_peers::contenders::Input;
use toom_peers::timing::{Work, race};
use toom_std::conformance::Pattern;

use super::arithmetic::{gmp_division, gmp_format, gmp_parse, on_buffers};
use crate::report::{count, header, ratio, row};

/// A call through a pointer, as from another language, with `len` limbs for its results.
macro_rules! call {
    ($len:expr, |$out:ident| $function:ident($($arg:expr),*)) => {{
        let function = black_box(c::$function as unsafe extern "C" fn($(call!(@ $arg),)* _) -> Status);
        on_buffers([$len, 0], move |out, _| {
            let $out = out.as_mut_ptr();
            // SAFETY: every pointer is valid for the length that comes with it.
            assert!(unsafe { function($($arg,)* null()) } == Status::Ok);
        })
    }};
    (@ $arg:expr) => { _ };
}

pub fn short_calls() {
    let columns = [
        "Limbs",
        "`mul`",
        "`sqr`",
        "`add_mul`",
        "`mul_low`",
        "`mul_high`",
        "`div_rem`",
        "`to_radix`",
        "`from_radix`",
        "`sqrt_rem`",
        "`rem_limb`",
    ];
    header(
        "The C library, as a multiple of GMP's speed; a part is set against `mpn_mul`",
        &columns,
    );
    for n in [1, 2, 4, 8, 16, 32, 64, 256] {
        let (product, square) = (Input::balanced(n), Input::square(n));
        let (dividend, digits) =
            (Pattern::Random.limbs(2 * n, 3), toom_std::to_radix(&product.a, 10));
        let (a, b) = (product.a.as_ptr(), product.operands().1.as_ptr());
        let (twice, text, len) = (dividend.as_ptr(), digits.as_ptr(), digits.len());
        let pairs: [[Work<'_>; 2]; 10] = [
            [product.gmp(), call!(2 * n, |out| mul(out, 2 * n, a, n, b, n))],
            [square.gmp(), call!(2 * n, |out| sqr(out, 2 * n, a, n))],
            [
                product.gmp(),
                call!(2 * n + 1, |out| add_mul(out, 2 * n, out.add(2 * n).cast(), a, n, b, n)),
            ],
            [product.gmp(), call!(n, |out| mul_low(out, n, a, n, b, n))],
            [product.gmp(), call!(n, |out| mul_high(out, n, a, n, b, n))],
            [
                gmp_division(&dividend, &product.a),
                call!(2 * n + 1, |out| div_rem(out, n + 1, out.add(n + 1), n, twice, 2 * n, a, n)),
            ],
            [
                gmp_format(&product.a),
                call!(3 * n + 1, |out| to_radix(
                    out.add(1).cast(),
                    24 * n,
                    out.cast(),
                    a,
                    n,
                    10u32
                )),
            ],
            [
                gmp_parse(&digits, n),
                call!(n + 2, |out| from_radix(out.add(1), n + 1, out.cast(), text, len, 10u32)),
            ],
            [
                // SAFETY: the root has n limbs, and the remainder as many as the operand.
                on_buffers([n, 2 * n], move |root, rest| unsafe {
                    gmp::mpn_sqrtrem(
                        root.as_mut_ptr(),
                        rest.as_mut_ptr(),
                        twice,
                        2 * n as gmp::size_t,
                    );
                }),
                call!(2 * n + 1, |out| sqrt_rem(out, n, out.add(n), n + 1, twice, 2 * n)),
            ],
            [
                on_buffers([1, 0], move |out, _| {
                    // SAFETY: `a` has `n` limbs, and the divisor is not zero.
                    out[0] = unsafe { gmp::mpn_mod_1(a, n as gmp::size_t, black_box(1009)) }
                }),
                on_buffers([1, 0], move |out, _| {
                    assert!(
                        // SAFETY: likewise, and `out` has a limb.
                        unsafe { c::rem_limb(out.as_mut_ptr(), a, n, black_box(1009)) }
                            == Status::Ok
                    )
                }),
            ],
        ];
        let gains =
            pairs.map(|pair| race(pair.into())).map(|times| ratio(Some(times[0] / times[1])));
        row([count(n)].into_iter().chain(gains));
    }
}
