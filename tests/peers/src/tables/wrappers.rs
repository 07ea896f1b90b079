//! A user's wrappers, which forward the documented methods, beside what they wrap.

use toom_peers::operations::{NAMES, new::with};
use toom_peers::timing::race;
use toom_std::conformance::Pattern;
use toom_std::extras::Extras;
use toom_std::{
    Arithmetic, Auto, Dispatcher, Kernels, Multiplier, Native, Powers, ScopedThreads, Thresholds,
    Transforms,
};

use super::products::up_to;
use crate::report::{count, header, ratio, row};

#[derive(Clone, Copy)]
struct Wrapper<T>(T);

macro_rules! forward {
    ($trait:ident: $($name:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {
        impl<T: $trait<u64>> $trait<u64> for Wrapper<T> {$(
            #[inline]
            fn $name(&self, $($arg: $type),*) -> $result {
                self.0.$name($($arg),*)
            }
        )*}
    };
}

forward! {
    Multiplier:
    scratch_len(a_len: usize, b_len: usize) -> usize;
    mul(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) -> ();
    sqr_scratch_len(len: usize) -> usize;
    sqr(out: &mut [u64], a: &[u64], scratch: &mut [u64]) -> ();
    extras() -> Option<&dyn Extras<u64>>;
}

forward! {
    Kernels:
    add(out: &mut [u64], a: &[u64], b: &[u64]) -> bool;
    sub(out: &mut [u64], a: &[u64], b: &[u64]) -> bool;
    add_assign(acc: &mut [u64], a: &[u64]) -> bool;
    sub_assign(acc: &mut [u64], a: &[u64]) -> bool;
    add_mul(acc: &mut [u64], a: &[u64], factor: u64) -> u64;
    sub_mul(acc: &mut [u64], a: &[u64], factor: u64) -> u64;
    mul_limb(acc: &mut [u64], factor: u64) -> u64;
    shl(acc: &mut [u64], bits: u32) -> ();
    shr(acc: &mut [u64], bits: u32) -> ();
    sub_shr(acc: &mut [u64], a: &[u64], bits: u32) -> ();
    div_exact(acc: &mut [u64], divisor: u64) -> ();
    mul_basecase(out: &mut [u64], a: &[u64], b: &[u64]) -> ();
    sqr_basecase(out: &mut [u64], a: &[u64]) -> ();
    accumulate_basecase(acc: &mut [u64], a: &[u64], b: &[u64], subtract: bool) -> bool;
    low_basecase(out: &mut [u64], a: &[u64], b: &[u64]) -> ();
    high_basecase(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) -> bool;
    reduce_basecase(out: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64) -> ();
    divide_basecase(quotient: &mut [u64], dividend: &mut [u64], divisor: &[u64], reciprocal: u64) -> usize;
    apply_matrix(a: &mut [u64], b: &mut [u64], matrix: [[u64; 2]; 2], subtract: bool) -> [u64; 2];
    powers() -> Powers;
    thresholds() -> Thresholds;
    transforms() -> Transforms;
}

pub fn beside_the_wrapped(max_limbs: usize) {
    let columns = ["Limbs", "Around `Auto`", "Its worst", "Around `Native`", "Its worst"];
    header(
        "Wrappers on up to two threads, as a multiple of what they wrap, over all operations",
        &columns,
    );
    let (auto, kernels) = (Auto::new().with_threads(2), Wrapper(Native::detect()));
    let around_auto = Arithmetic::new(Wrapper(auto)).with_kernels(Native::detect());
    let by = Dispatcher::with_kernels(kernels).with_executor(ScopedThreads::new(2));
    let around_native = Arithmetic::new(by).with_kernels(kernels);
    for n in up_to(max_limbs, &[4, 16, 64, 256, 4096, 65_536, 300_000]) {
        let twice = Pattern::Random.limbs(2 * n, 1);
        let names = NAMES.into_iter().filter(|&name| name != "allocating");
        let gains = |name| {
            let times = race(vec![
                with(name, auto.arithmetic(), &twice),
                with(name, around_auto, &twice),
                with(name, around_native, &twice),
            ]);
            [(times[0] / times[1], name), (times[0] / times[2], name)]
        };
        let gains: Vec<_> = names.map(gains).collect();
        let cells = [0, 1].map(|side| {
            let mean = gains.iter().map(|pair| pair[side].0.ln()).sum::<f64>() / gains.len() as f64;
            let worst = gains.iter().map(|pair| pair[side]).min_by(|a, b| a.0.total_cmp(&b.0));
            let (worst, name) = worst.expect("there are operations");
            [ratio(Some(mean.exp())), format!("{worst:.2}, {name}")]
        });
        row([count(n)].into_iter().chain(cells.concat()));
    }
}
