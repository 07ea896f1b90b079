//! With the shipped multipliers no size of scratch falls as an operand grows, and none denies an operation its best plan.

use std::sync::Mutex;

use toom_std::extras::{Extras, Plan, Request};
use toom_std::{
    Allocating, Arithmetic, Dispatcher, Fft, Karatsuba, Limb, Multiplier, Native, Ntt,
    RecursiveToom, Schoolbook, ScopedThreads, ToomCook,
};

use crate::operations::{check_division, check_partial, check_radix, dirty};
use crate::support::{for_every_limb, native_back_ends, random, sampled, thresholds};

/// Every length to 300, and then lengths that are `1 / part` apart.
fn lengths(last: usize, part: usize) -> impl Iterator<Item = usize> + Clone {
    std::iter::successors(Some(0), move |&n| Some(if n < 300 { n + 1 } else { n + n / part }))
        .take_while(move |&n| n < last)
}

#[track_caller]
fn assert_rises<const N: usize>(
    name: &str,
    lens: impl Iterator<Item = usize>,
    sizes: impl Fn(usize) -> [usize; N],
) {
    let (mut before, mut falls) = ([0; N], Vec::new());
    for len in lens {
        let now = sizes(len);
        falls.extend(
            (0..N)
                .filter(|&index| now[index] < before[index])
                .map(|index| (index, len, before[index], now[index])),
        );
        before = now;
    }
    assert_eq!(falls, [], "{name}: the index, the length, and the size before and after");
}

/// Calls `check` with each shipped multiplier, on the kernels that it has.
fn with_every_multiplier<L: Limb>(check: impl Fn(&str, &dyn Multiplier<L>, Native)) {
    let native = Native::detect();
    let threads = |count| ScopedThreads::new(count);
    for kernels in native_back_ends() {
        let dispatcher = Dispatcher::with_kernels(kernels);
        check(&format!("{kernels:?}"), &dispatcher, kernels);
        check(&format!("{kernels:?} on 2 threads"), &dispatcher.with_executor(threads(2)), kernels);
    }
    let dispatcher = Dispatcher::with_kernels(native);
    let others: [(&str, &dyn Multiplier<L>); 12] = [
        ("16 threads", &dispatcher.with_executor(threads(16))),
        ("a fine grain", &dispatcher.with_executor(threads(64).with_grain(4 << 10))),
        ("an early NTT", &dispatcher.with_thresholds(thresholds(20, 100, 6000))),
        ("no transform", &dispatcher.with_thresholds(thresholds(2, 9, usize::MAX))),
        ("Schoolbook", &Schoolbook::new()),
        ("Karatsuba", &Karatsuba::new()),
        ("RecursiveToom", &RecursiveToom::new()),
        ("RecursiveToom on threads", &RecursiveToom::new().with_executor(threads(8))),
        ("Fft", &Fft::with_kernels(native)),
        ("Ntt", &Ntt::new()),
        ("ToomCook", &ToomCook::new(L::MAX_WAYS, dispatcher).unwrap()),
        (
            "ToomCook on threads",
            &ToomCook::new(3, Karatsuba::new()).unwrap().with_executor(threads(4)),
        ),
    ];
    sampled(others, 0).for_each(|(name, by)| check(name, by, native));
}

#[test]
fn the_scratch_of_a_product_never_falls() {
    fn check<L: Limb>() {
        let last = if cfg!(target_pointer_width = "64") { 400_000_000 } else { 10_000_000 };
        with_every_multiplier::<L>(|name, by, _| {
            let (size, lens) = (|a, b| by.scratch_len(a, b), lengths(last, 50));
            assert_rises(name, lens.clone(), |n| {
                [by.sqr_scratch_len(n), size(n, n), size(n, n / 3), size(n / 20, n)]
            });
            for other in [1, 27, 70, 500, 4000, 30_000, 99_999, 1_000_000] {
                assert_rises(&format!("{name}, beside {other}"), lens.clone(), |n| {
                    [size(n, other)]
                });
            }
        });
    }
    for_every_limb!(check);
}

#[test]
fn the_scratch_of_an_operation_never_falls() {
    fn check<L: Limb>() {
        let ones = [L::max_value()].repeat(1_000_000);
        with_every_multiplier::<L>(|name, by, kernels| {
            let (all, lens) =
                (Arithmetic::new(by).with_kernels(kernels), lengths(ones.len(), 23).skip(1));
            assert_rises(name, lens.clone(), |n| {
                [
                    all.add_mul_scratch_len(n, n),
                    all.mul_low_scratch_len(n, n, n),
                    all.mul_high_scratch_len(n, n, n),
                    all.mul_wrapped_scratch_len(n, n, n),
                    all.prepare_scratch_len(n, n),
                    all.div_rem_scratch_len(2 * n, &ones[..n]),
                    all.prepare_divisor_scratch_len(&ones[..n]),
                    all.div_exact_scratch_len(2 * n, n),
                    all.sqrt_rem_scratch_len(n),
                    all.sqrt_scratch_len(n),
                    all.nth_root_scratch_len(n, 3),
                    all.gcd_scratch_len(n, n),
                    all.gcd_ext_scratch_len(n, n),
                    all.inv_mod_scratch_len(n, n),
                    all.to_radix_scratch_len(n, 10),
                    all.to_radix_scratch_len(n, 7),
                    all.from_radix_scratch_len(7 * n, 10),
                    all.from_radix_scratch_len(7 * n, 192),
                    all.fraction_to_radix_scratch_len(7 * n, 10),
                    all.prepare_modulus_scratch_len(&ones[..n]),
                    all.pow_mod_scratch_len(n, &ones[..n]),
                    all.pow_mod_many_scratch_len(&[[&ones[..n]; 3]; 3]),
                ]
            });
            for other in [3, 40, 900, 70_000] {
                assert_rises(&format!("{name}, beside {other}"), lens.clone(), |n| {
                    [
                        all.add_mul_scratch_len(n, other),
                        all.mul_low_scratch_len(other, n, other),
                        all.mul_low_scratch_len(n, other, other),
                        all.mul_high_scratch_len(other, n, other),
                        all.mul_wrapped_scratch_len(other, n, other),
                        all.mul_wrapped_scratch_len(other, n, n),
                        all.prepare_scratch_len(n, other),
                        all.prepare_scratch_len(other, n),
                        all.div_rem_scratch_len(n, &ones[..other]),
                        all.div_rem_scratch_len(other, &ones[..n]),
                        all.div_exact_scratch_len(n, other),
                        all.div_exact_scratch_len(other, n),
                        all.nth_root_scratch_len(n, other as u32),
                        all.gcd_scratch_len(n, other),
                        all.gcd_ext_scratch_len(n, other),
                        all.gcd_ext_scratch_len(other, n),
                        all.pow_mod_scratch_len(n, &ones[..other]),
                        all.pow_mod_scratch_len(other, &ones[..n]),
                    ]
                });
            }
            for other in [40, 900] {
                let heap = Allocating::new(all);
                let (factor, divisor) = (
                    heap.prepare(&ones[..other], 2 * other).unwrap(),
                    heap.prepare_divisor(&ones[..other]).unwrap(),
                );
                let modulus = heap.prepare_modulus(&ones[..other]).unwrap();
                assert_rises(&format!("{name}, with {other} prepared"), lens.clone(), |n| {
                    [factor.scratch_len(n), divisor.scratch_len(n), modulus.pow_scratch_len(n)]
                });
            }
        });
    }
    for_every_limb!(check);
}

/// Notes the lengths of every product, and whether it is plain, planned or prepared.
struct Spy<'a>(&'a dyn Multiplier<u64>, Mutex<Vec<[usize; 3]>>);

impl Multiplier<u64> for Spy<'_> {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.0.scratch_len(a_len, b_len)
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        self.1.lock().unwrap().push([a.len(), b.len(), 0]);
        self.0.mul(out, a, b, scratch);
    }

    fn extras(&self) -> Option<&dyn Extras<u64>> {
        Some(self)
    }
}

impl Extras<u64> for Spy<'_> {
    fn plan(&self, request: Request) -> Option<Plan> {
        self.0.extras()?.plan(request)
    }

    fn prepare(&self, plan: &Plan, prepared: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        self.0.extras().unwrap().prepare(plan, prepared, b, scratch);
    }

    fn mul_planned(
        &self,
        plan: &Plan,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        prepared: Option<&[u64]>,
        scratch: &mut [u64],
    ) -> bool {
        self.1.lock().unwrap().push([a.len(), b.len(), 1 + usize::from(prepared.is_some())]);
        self.0.extras().unwrap().mul_planned(plan, out, a, b, prepared, scratch)
    }

    fn transform_bound(&self, len: usize) -> usize {
        self.0.extras().unwrap().transform_bound(len)
    }

    fn scratch_bound(&self, len: usize) -> Option<usize> {
        self.0.extras()?.scratch_bound(len)
    }
}

/// An operation that lacks scratch is right but slower, so only its products show that a size is too small.
#[test]
#[cfg_attr(not(target_arch = "x86_64"), ignore = "is slow under emulation")]
fn more_scratch_than_was_asked_for_changes_no_plan() {
    type Operation<'a> = (usize, &'a dyn Fn(&mut [u64]));

    for kernels in native_back_ends() {
        let by = Dispatcher::with_kernels(kernels);
        let spy = Spy(&by, Mutex::default());
        let all = Arithmetic::new(&spy as &dyn Multiplier<u64>).with_kernels(kernels);
        for n in lengths(6000, 3).filter(|&n| n > 300 || n % 37 == 30) {
            let (a, digits) = (random(5 * n, 1), vec![7; 19 * n]);
            let divide = |a_len: usize, scratch: &mut [u64]| {
                all.div_rem(&mut dirty(a_len), &mut dirty(n), &a[..a_len], &a[n..2 * n], scratch);
            };
            let (x, y, wrap) = (&a[..n], &a[n..2 * n], all.wrapped_len(n));
            let operations: [Operation<'_>; 16] = [
                (all.div_exact_scratch_len(2 * n, n), &|s| {
                    all.div_exact(&mut dirty(n + 1), &a[..2 * n], y, s)
                }),
                (all.div_exact_scratch_len(5 * n, n), &|s| {
                    all.div_exact(&mut dirty(5 * n), &a, y, s)
                }),
                (all.sqrt_rem_scratch_len(2 * n), &|s| {
                    all.sqrt_rem(&mut dirty(n), &mut dirty(n + 1), &a[..2 * n], s)
                }),
                (all.sqrt_scratch_len(2 * n), &|s| _ = all.sqrt(&mut dirty(n), &a[..2 * n], s)),
                (all.nth_root_scratch_len(5 * n, 3), &|s| {
                    _ = all.nth_root(&mut dirty(2 * n), &a, 3, s)
                }),
                (all.gcd_scratch_len(n, n), &|s| _ = all.gcd(&mut dirty(n), x, y, s)),
                (all.inv_mod_scratch_len(n, n), &|s| _ = all.inv_mod(&mut dirty(n), x, y, s)),
                (all.div_rem_scratch_len(n + n / 3, y), &|s| divide(n + n / 3, s)),
                (all.div_rem_scratch_len(2 * n, y), &|s| divide(2 * n, s)),
                (all.div_rem_scratch_len(5 * n, y), &|s| divide(5 * n, s)),
                (all.mul_wrapped_scratch_len(wrap, n, n), &|s| {
                    all.mul_wrapped(&mut dirty(wrap), x, y, s)
                }),
                (all.to_radix_scratch_len(n, 10), &|s| {
                    _ = all.to_radix(&mut dirty(20 * n), x, 10, s)
                }),
                (all.to_radix_scratch_len(n, 7), &|s| {
                    _ = all.to_radix(&mut dirty(23 * n), x, 7, s)
                }),
                (all.from_radix_scratch_len(19 * n, 10), &|s| {
                    _ = all.from_radix(&mut dirty(n), &digits, 10, s)
                }),
                (all.fraction_to_radix_scratch_len(19 * n, 10), &|s| {
                    all.fraction_to_radix(&mut dirty(19 * n), x, 10, s)
                }),
                (all.pow_mod_scratch_len(1, y), &|s| all.pow_mod(&mut dirty(n), x, &[16], y, s)),
            ];
            for (index, (need, run)) in operations.into_iter().enumerate() {
                let [asked, ample] = [need, 3 * need + 50_000].map(|len| {
                    run(&mut dirty(len));
                    std::mem::take(&mut *spy.1.lock().unwrap())
                });
                assert!(asked == ample, "operation {index} on {n} limbs, {kernels:?}");
            }
        }
    }
}

/// Takes scratch below a length, and none from there, as one whose FFT allocates for itself.
struct Falling(usize);

impl Multiplier<u64> for Falling {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        if a_len.min(b_len) < self.0 { 9 * (a_len + b_len) } else { 0 }
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        scratch[..self.scratch_len(a.len(), b.len())].fill(1);
        Schoolbook::with_kernels(Native::detect()).mul(out, a, b, &mut []);
    }
}

#[test]
fn a_users_multiplier_may_want_more_scratch_for_shorter_operands() {
    const PADDED: usize = 700;

    let padded = |len, seed| [random(len, seed), vec![0; PADDED - len]].concat();
    for (edge, len) in [(300, 250), (300, 500), (650, 600), (650, 40)] {
        let by = Falling(edge);
        let subject = toom_std::arithmetic(&by as &dyn Multiplier<u64>);
        check_partial(subject, &padded(len, 1), &padded(len, 2), &[], PADDED);
        check_division(subject, &padded(len, 1), &random(PADDED, 2), &random(9, 3));
        check_radix(subject, &[vec![0; 19 * (PADDED - len)], vec![7; 19 * len]].concat(), 10);
    }
}
