//! A user's multiplier has everything that ours have.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use toom_std::conformance::Suite;
use toom_std::extras::{Extras, Form, Plan, Request, Threads};
use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Executor, Kernels, Limb, Multiplier, Native,
    Portable, Schoolbook,
};

use crate::operations::add;
use crate::support::{Pretend, for_every_limb, random};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    WrapsTooSoon,
    PlanChanges,
    ScratchOneShort,
    PreparesTooLittle,
    DropsTheLastCarry,
    NeverMinusOne,
    ThreadsMultiplyWrongly,
    BoundTooLow,
}

/// Wraps at any multiple of three limbs, and prepares a factor by reversing it.
pub struct Wrapping {
    form: fn(usize) -> Form,
    fault: Option<Fault>,
    /// Of products without and with a prepared factor, and of parallel steps.
    calls: [AtomicUsize; 3],
}

impl Wrapping {
    pub fn new(form: fn(usize) -> Form) -> Self {
        Self { form, fault: None, calls: Default::default() }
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
        carry
            && !self.has(Fault::DropsTheLastCarry)
            && add(out, &[L::ONE])
            && !self.has(Fault::NeverMinusOne)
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
