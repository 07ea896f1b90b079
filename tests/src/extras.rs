//! A user's multiplier has everything that ours have.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;
use toom_std::conformance::{Suite, check_multiplier};
use toom_std::extras::{Extras, Form, Plan, Request, Threads};
use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Executor, Kernels, Limb, Multiplier, Native,
    Portable, Schoolbook,
};

use crate::operations::{add, trimmed};
use crate::residues::number;
use crate::support::{Pretend, for_every_limb, random};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    WrapsTooSoon,
    PlanChanges,
    ScratchOneShort,
    PreparesTooLittle,
    DropsTheLastCarry,
    NeverMinusOne,
    /// Is wrong where operands that are not sparse give this value, from -1 up.
    WrongAt(i8),
    ThreadsMultiplyWrongly,
    BoundTooLow,
}

/// Wraps at any multiple of three limbs, and prepares a factor by reversing it.
pub struct Wrapping {
    form: fn(usize) -> Form,
    fault: Option<Fault>,
    /// The shortest request that gets a plan.
    start: usize,
    /// Of products without and with a prepared factor, and of parallel steps.
    calls: [AtomicUsize; 3],
}

impl Wrapping {
    pub fn new(form: fn(usize) -> Form) -> Self {
        Self { form, fault: None, start: 0, calls: Default::default() }
    }

    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }
}

impl<L: Limb> Multiplier<L> for Wrapping {
    fn scratch_len(&self, a_len: usize, _: usize) -> usize {
        usize::from(a_len > 9)
    }

    fn mul(&self, out: &mut [L], a: &[L], b: &[L], _: &mut [L]) {
        Native::detect().mul_basecase(out, a, b);
    }

    fn extras(&self) -> Option<&dyn Extras<L>> {
        Some(self)
    }
}

impl<L: Limb> Extras<L> for Wrapping {
    fn plan(&self, request: Request) -> Option<Plan> {
        let (form, fixed, other) = match request {
            Request::Whole { fixed, other } => (Form::Whole, fixed, other),
            Request::Wrapped { len, exact } if !exact || len % 3 == 0 => {
                let n =
                    len.checked_next_multiple_of(3)? - usize::from(self.has(Fault::WrapsTooSoon));
                ((self.form)(n), n, n)
            }
            _ => return None,
        };
        if fixed < self.start {
            return None;
        }
        let drift =
            if self.has(Fault::PlanChanges) { self.calls[0].fetch_add(1, Relaxed) } else { 0 };
        let product =
            fixed.checked_add(other)? + drift - usize::from(self.has(Fault::ScratchOneShort));
        Some(Plan::new(form, product).with_prepared(fixed, product.checked_add(fixed)?))
    }

    fn prepare(&self, _: &Plan, prepared: &mut [L], b: &[L], _: &mut [L]) {
        let skipped = usize::from(self.has(Fault::PreparesTooLittle));
        prepared.iter_mut().zip(b.iter().rev()).skip(skipped).for_each(|(to, &from)| *to = from);
    }

    fn mul_planned(
        &self,
        plan: &Plan,
        out: &mut [L],
        a: &[L],
        b: &[L],
        prepared: Option<&[L]>,
        scratch: &mut [L],
    ) -> bool {
        self.calls[usize::from(prepared.is_some())].fetch_add(1, Relaxed);
        let (product, scratch) = scratch.split_at_mut(a.len() + b.len());
        let b = prepared.map_or(b, |prepared| {
            scratch
                .iter_mut()
                .zip(prepared[..b.len()].iter().rev())
                .for_each(|(to, &from)| *to = from);
            &scratch[..b.len()]
        });
        self.mul(product, a, b, &mut []);
        let (low, high) = product.split_at(product.len().min(out.len()));
        out.fill(L::ZERO);
        out[..low.len()].copy_from_slice(low);
        let carry = if matches!(plan.form(), Form::Negacyclic(_)) {
            let high = [high, &vec![L::ZERO; out.len() - high.len()]].concat();
            Portable.sub_assign(out, &high)
        } else {
            add(out, high)
        };
        let is_minus_one = carry && !self.has(Fault::DropsTheLastCarry) && add(out, &[L::ONE]);
        if let Some(Fault::WrongAt(value)) = self.fault {
            let is_dense =
                |limbs: &[L]| limbs.iter().any(|&limb| limb > L::ONE && limb < L::max_value() >> 1);
            let (found, modulus) = (number(out), BigUint::from(1u8) << (8 * size_of_val(out)));
            let is_cyclic = matches!(plan.form(), Form::Cyclic(_));
            let is_hit = match value {
                -1 => is_minus_one || is_cyclic && found + 2u8 == modulus,
                0 if is_cyclic => {
                    found + 1u8 == modulus && [a, b].iter().all(|it| number(it) + 1u8 != modulus)
                }
                0 => found == BigUint::ZERO && !is_minus_one && !trimmed(product).is_empty(),
                _ => found == BigUint::from(1u8),
            };
            if is_hit
                && plan.form() != Form::Whole
                && out.len() > 8
                && (value == 0 || is_dense(a) && is_dense(b))
            {
                out[1] = out[1] ^ L::ONE;
            }
        }
        is_minus_one && !self.has(Fault::NeverMinusOne)
    }

    fn threads(&self, _: usize) -> Option<Threads<'_, L>> {
        Some(Threads::new(
            self,
            2,
            if self.has(Fault::ThreadsMultiplyWrongly) { &Idle } else { self },
        ))
    }

    fn scratch_bound(&self, _: usize) -> Option<usize> {
        Some(usize::from(!self.has(Fault::BoundTooLow)))
    }
}

impl Executor for Wrapping {
    fn threads(&self) -> usize {
        2
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        self.calls[2].fetch_add(1, Relaxed);
        Pretend(2).run(workers, worker);
    }

    fn grain(&self) -> usize {
        1
    }
}

struct Idle;

impl<L: Limb> Multiplier<L> for Idle {
    fn scratch_len(&self, _: usize, _: usize) -> usize {
        0
    }

    fn mul(&self, _: &mut [L], _: &[L], _: &[L], _: &mut [L]) {}
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn the_kit_passes_a_users_extras_and_catches_each_fault() {
    fn check<L: Limb>() {
        for form in [Form::Cyclic, Form::Negacyclic] {
            Suite::new().with_max_len(30).check_multiplier::<L>(&Wrapping::new(form)).unwrap();
        }
    }
    for_every_limb!(check);
    for (fault, method, cause) in [
        (Fault::WrapsTooSoon, "plan", "does not answer"),
        (Fault::PlanChanges, "plan", "two answers"),
        (Fault::ScratchOneShort, "mul_planned", "panicked"),
        (Fault::PreparesTooLittle, "mul_planned", ", prepared)"),
        (Fault::DropsTheLastCarry, "mul_planned", "not prepared"),
        (Fault::NeverMinusOne, "mul_planned", "it returned false"),
        (Fault::ThreadsMultiplyWrongly, "threads", "failed in `mul`"),
        (Fault::BoundTooLow, "scratch_bound", "a product takes 1"),
    ] {
        let wrong = Wrapping { fault: Some(fault), ..Wrapping::new(Form::Negacyclic) };
        let failure = Suite::new().with_max_len(30).check_multiplier::<u64>(&wrong).unwrap_err();
        assert!(failure.method() == method && failure.cause().contains(cause), "{failure}");
    }
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn the_kit_tries_wrapped_products_that_are_small() {
    for (form, value) in [Form::Cyclic, Form::Negacyclic]
        .into_iter()
        .flat_map(|form| [-1, 0, 1].map(|value| (form, value)))
    {
        let wrong = Wrapping { fault: Some(Fault::WrongAt(value)), ..Wrapping::new(form) };
        let failure = Suite::new().with_max_len(12).check_multiplier::<u64>(&wrong).unwrap_err();
        assert_eq!(failure.method(), "mul_planned", "{:?} at {value}", form(0));
    }

    /// Sums the columns of a cyclic product, and takes their carry around only once.
    struct OnceAround;

    impl Multiplier<u64> for OnceAround {
        fn scratch_len(&self, _: usize, _: usize) -> usize {
            0
        }

        fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], _: &mut [u64]) {
            Portable.mul_basecase(out, a, b);
        }

        fn extras(&self) -> Option<&dyn Extras<u64>> {
            Some(self)
        }
    }

    impl Extras<u64> for OnceAround {
        fn plan(&self, request: Request) -> Option<Plan> {
            let Request::Wrapped { len: len @ 20.., .. } = request else { return None };
            Some(Plan::new(Form::Cyclic(len), 0))
        }

        fn mul_planned(
            &self,
            _: &Plan,
            out: &mut [u64],
            a: &[u64],
            b: &[u64],
            _: Option<&[u64]>,
            _: &mut [u64],
        ) -> bool {
            let mut sum = vec![0; out.len() + 3];
            for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
                let term = u128::from(a[i]) * u128::from(b[j]);
                add(&mut sum[(i + j) % out.len()..], &[term as u64, (term >> 64) as u64]);
            }
            out.copy_from_slice(&sum[..out.len()]);
            add(out, &sum[out.len()..]);
            false
        }
    }
    let failure = Suite::new().with_max_len(20).check_multiplier(&OnceAround).unwrap_err();
    assert_eq!(failure.method(), "mul_planned");
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn the_kit_finds_where_plans_start() {
    for start in [700, 3000] {
        let late = |fault| Wrapping { fault, start, ..Wrapping::new(Form::Cyclic) };
        let check = |wrapping: Wrapping| check_multiplier::<u64>(&wrapping);
        for fault in [Fault::DropsTheLastCarry, Fault::PreparesTooLittle] {
            let failure = check(late(Some(fault))).unwrap_err();
            assert!(failure.operands()[0].len() >= start - 2, "{}", failure.cause());
        }
        assert!(start > 700 || check(late(None)).is_ok());
    }
}

#[test]
fn division_and_conversion_use_a_users_plans_and_threads() {
    let (a, b, own) = (random::<u64>(1500, 1), random(700, 2), Wrapping::new(Form::Cyclic));
    let subject = Allocating::new(Arithmetic::new(&own));
    assert!(subject.div_rem(&a, &b) == toom_std::try_div_rem(&a, &b));
    assert!(own.calls[..2].iter().all(|calls| calls.load(Relaxed) > 0));
    assert!(subject.to_radix(&a, 10) == toom_std::try_to_radix(&a, 10));
    assert!(own.calls[2].load(Relaxed) > 0);
}

/// Equal plans take equal time, and a benchmark shows that they do.
#[test]
fn a_wrapper_has_the_plans_of_what_it_wraps() {
    struct Wrapper<T>(T);

    impl Multiplier<u64> for Wrapper<Auto<u64>> {
        fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
            self.0.scratch_len(a_len, b_len)
        }

        fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
            self.0.mul(out, a, b, scratch);
        }

        fn extras(&self) -> Option<&dyn Extras<u64>> {
            self.0.extras()
        }
    }

    impl Kernels<u64> for Wrapper<Native> {
        fn thresholds(&self) -> toom_std::Thresholds {
            Kernels::<u64>::thresholds(&self.0)
        }

        fn transforms(&self) -> toom_std::Transforms {
            Kernels::<u64>::transforms(&self.0)
        }
    }

    fn plans(by: &dyn Multiplier<u64>) -> Vec<[usize; 4]> {
        let (all, ones) = (Arithmetic::new(by).with_kernels(Native::detect()), vec![1; 500_000]);
        let sizes = |n: usize| {
            [
                all.wrapped_len(n),
                all.prepared_len(n, n),
                all.divisor_len(&ones[..n]),
                all.from_radix_scratch_len(19 * n, 10),
            ]
        };
        [300, 3000, 30_000, 500_000].map(sizes).into()
    }
    let auto = Auto::new().with_threads(4);
    assert_eq!(plans(&Wrapper(auto)), plans(&auto));
    assert_eq!(plans(&Dispatcher::with_kernels(Wrapper(Native::detect()))), plans(&Auto::new()));
    assert_ne!(plans(&Schoolbook::new()), plans(&auto));
}
