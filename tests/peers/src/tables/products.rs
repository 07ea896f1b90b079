//! Products beside other libraries.

use toom_peers::contenders::Input;
use toom_peers::timing::Work;
use toom_std::{Auto, Dispatcher, Extension, Native};

use crate::report::{compare, count, header};

pub const LIBRARIES: [&str; 6] =
    ["toom", "toom, allocating", "FLINT", "malachite", "dashu", "num-bigint"];

/// Above this, num-bigint has no FFT to fall back on and takes minutes.
const NUM_BIGINT_MAX: usize = 1 << 18;

pub fn libraries(input: &Input) -> Vec<Option<Work<'_>>> {
    vec![
        Some(input.toom(Auto::new())),
        Some(input.toom_allocating()),
        input.flint(1),
        Some(input.malachite()),
        Some(input.dashu()),
        (input.a.len() <= NUM_BIGINT_MAX).then(|| input.num_bigint()),
    ]
}

pub fn up_to(max_limbs: usize, lens: &[usize]) -> impl Iterator<Item = usize> {
    lens.iter().copied().filter(move |&len| len <= max_limbs)
}

pub fn sizes(max_limbs: usize) {
    header(
        "Balanced products, as a multiple of GMP's speed",
        &[&["Limbs", "GMP"], &LIBRARIES[..]].concat(),
    );
    let lens = [
        1, 4, 8, 12, 16, 32, 64, 128, 256, 257, 600, 1024, 4096, 10_007, 65_536, 262_144,
        1_000_003, 5_190_513,
    ];
    for len in up_to(max_limbs, &lens) {
        let input = Input::balanced(len);
        compare(count(len), input.gmp(), libraries(&input));
    }
}

fn without_ifma() -> Dispatcher<u64, Native> {
    Dispatcher::with_kernels(Native::detect().without(Extension::Ifma))
}

pub fn small() {
    let columns = ["Limbs", "GMP", "toom", "No IFMA", "FLINT"];
    for (title, input) in [("products", Input::balanced as fn(_) -> _), ("squares", Input::square)]
    {
        header(&format!("Small {title}, as a multiple of GMP's speed"), &columns);
        for len in (1..=24).chain([28, 32, 40, 48, 64, 96, 128, 192, 256]) {
            let input = input(len);
            let contenders = vec![
                Some(input.toom(Auto::new())),
                Some(input.toom(without_ifma())),
                input.flint(1),
            ];
            compare(count(len), input.gmp(), contenders);
        }
    }
}

pub fn shapes(max_limbs: usize) {
    header("Other shapes, as a multiple of GMP's speed", &["Limbs", "GMP", "toom", "FLINT"]);
    let row = |label, input: Input| {
        compare(label, input.gmp(), vec![Some(input.toom(Auto::new())), input.flint(1)])
    };
    for len in up_to(max_limbs, &[4, 16, 64, 257, 1024, 4096, 65_536, 262_144, 5_190_513]) {
        row(format!("{}²", count(len)), Input::square(len));
    }
    for (long, short) in [
        (1000, 1),
        (1000, 10),
        (100_000, 100),
        (100_000, 1000),
        (300_000, 20_000),
        (300_000, 140_000),
    ] {
        if long <= max_limbs {
            row(format!("{} × {}", count(long), count(short)), Input::product(long, short));
        }
    }
}

pub fn kernels(max_limbs: usize) {
    let columns =
        ["Limbs", "GMP", "u32 limbs", "No IFMA", "ADX alone", "Portable", "dashu", "num-bigint"];
    header("Other kernels, as a multiple of GMP's speed", &columns);
    let adx_alone = Native::detect().without(Extension::Ifma).without(Extension::Avx2);
    for len in up_to(
        max_limbs,
        &[4, 8, 16, 32, 64, 128, 256, 512, 1000, 4096, 65_536, 1_000_003, 5_190_513],
    ) {
        let (input, halves) = (Input::balanced(len), Input::<u32>::balanced(2 * len));
        let contenders = vec![
            Some(halves.toom(Auto::new())),
            Some(input.toom(without_ifma())),
            Some(input.toom(Dispatcher::with_kernels(adx_alone))),
            Some(input.toom(Dispatcher::new())),
            Some(input.dashu()),
            (len <= NUM_BIGINT_MAX).then(|| input.num_bigint()),
        ];
        compare(count(len), input.gmp(), contenders);
    }
}

pub fn bigint(max_limbs: usize) {
    header(
        "`BigUint` products, as a multiple of num-bigint's speed",
        &["Limbs", "num-bigint", "`bigint::mul`"],
    );
    for len in up_to(max_limbs, &[8, 16, 32, 256, 1024, 65_536]) {
        let input = Input::balanced(len);
        compare(count(len), input.num_bigint(), vec![Some(input.toom_on_num_bigint())]);
    }
}
