//! Products beside other libraries.

use toom_peers::contenders::Input;
use toom_peers::timing::Work;
use toom_std::{Auto, Dispatcher, Extension, Native};

use crate::report::{compare, count, header};

pub const LIBRARIES: [&str; 7] = [
    "toom, IFMA",
    "toom, AVX2 and ADX",
    "toom, portable",
    "FLINT",
    "malachite",
    "dashu",
    "num-bigint",
];

/// Above this, num-bigint has no FFT to fall back on and takes minutes.
const NUM_BIGINT_MAX: usize = 1 << 18;

pub fn libraries(input: &Input) -> Vec<Option<Work<'_>>> {
    let has = |extension| Native::detect().has(extension);
    vec![
        has(Extension::Ifma).then(|| input.toom(Auto::new())),
        (has(Extension::Avx2) && has(Extension::Adx)).then(|| input.toom(without_ifma())),
        Some(input.toom(Dispatcher::new())),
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
    let lens = [1, 4, 8, 16, 32, 64, 128, 256, 1024, 4096, 10_007, 65_536, 1_000_003, 5_190_513];
    for len in up_to(max_limbs, &lens) {
        let input = Input::balanced(len);
        compare(count(len), input.gmp(), libraries(&input));
    }
}

pub fn without_ifma() -> Dispatcher<u64, Native> {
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
    header(
        "Other shapes, as a multiple of GMP's speed",
        &["Limbs", "GMP", "toom", "No IFMA", "FLINT"],
    );
    let row = |label, input: Input| {
        compare(
            label,
            input.gmp(),
            vec![Some(input.toom(Auto::new())), Some(input.toom(without_ifma())), input.flint(1)],
        )
    };
    for len in up_to(max_limbs, &[3, 16, 24, 64, 1024, 65_536]) {
        row(format!("{}²", count(len)), Input::square(len));
    }
    for (long, short) in
        [(20, 2), (50, 30), (1000, 1), (1000, 10), (100_000, 100), (300_000, 20_000)]
    {
        if long <= max_limbs {
            row(format!("{} × {}", count(long), count(short)), Input::product(long, short));
        }
    }
}

pub fn kernels(max_limbs: usize) {
    let columns = ["Limbs", "GMP", "u64 limbs", "u32 limbs", "Allocating", "ADX alone"];
    header("Other ways to run, as a multiple of GMP's speed", &columns);
    let adx_alone = Native::detect().without(Extension::Ifma).without(Extension::Avx2);
    for len in up_to(max_limbs, &[4, 16, 64, 1024, 65_536, 5_190_513]) {
        let (input, halves) = (Input::balanced(len), Input::<u32>::balanced(2 * len));
        let contenders = [
            input.toom(Auto::new()),
            halves.toom(Auto::new()),
            input.toom_allocating(),
            input.toom(Dispatcher::with_kernels(adx_alone)),
        ];
        compare(count(len), input.gmp(), contenders.map(Some).into());
    }
}
