//! The checks of a multiplier's [`Extras`].

use std::mem::discriminant;

use super::failure::{Failure, attempt, compare};
use super::fenced::Fenced;
use super::multiplier::allocatable;
use super::reference::wrapped;
use super::small_products::with_small_products;
use super::{Pattern, check_product, reference_product};
use crate::extras::{Extras, Form, Plan, Request};
use crate::{Limb, Multiplier};

/// How far the search for the start of each kind of plan goes.
const MAX_START: usize = 8192;

/// Checks one product by each plan that a multiplier offers for it: whole and wrapped, prepared and not.
///
/// ```
/// use toom_std::{Ntt, conformance};
///
/// conformance::check_planned(&Ntt::new(), &[u64::MAX; 300], &[5; 400])?;
/// # Ok::<(), conformance::Failure>(())
/// ```
///
/// # Errors
///
/// The first breach of the contract.
pub fn check_planned<L: Limb>(
    multiplier: &(impl Multiplier<L> + ?Sized),
    a: &[L],
    b: &[L],
) -> Result<(), Failure> {
    let Some(extras) = multiplier.extras().filter(|_| !a.is_empty() && !b.is_empty()) else {
        return Ok(());
    };
    let (len, fixed) = (a.len().max(b.len()), b.len());
    let whole = [a.len(), 2 * a.len()].map(|other| Request::Whole { fixed, other });
    let wrapped = [true, false].map(|exact| Request::Wrapped { len, exact });
    whole.into_iter().chain(wrapped).try_for_each(|request| {
        plan(extras, request, [a, b])?.map_or(Ok(()), |plan| run(extras, &plan, a, b))
    })
}

/// Everything that the multiplier offers, for these pairs of lengths, the longer first.
pub(super) fn check_extras<L: Limb>(
    multiplier: &dyn Multiplier<L>,
    shapes: &[[usize; 2]],
    seed: u64,
) -> Result<(), Failure> {
    let Some(extras) = multiplier.extras() else { return Ok(()) };
    check_bound(multiplier, extras, shapes)?;
    let mut forms = Vec::new();
    let mut check_wrapping = |len, seed| {
        for exact in [true, false] {
            let wrapping = plan(extras, Request::Wrapped { len, exact }, [&[], &[]])?;
            if let Some(plan) = wrapping.filter(|plan| !forms.contains(&plan.form())) {
                forms.push(plan.form());
                check_full_length(extras, &plan, seed)?;
            }
        }
        Ok(())
    };
    for (seed, &[long, short]) in (seed << 32..).zip(shapes).filter(|(_, lens)| lens[1] > 0) {
        let pattern = Pattern::ALL[seed as usize % Pattern::ALL.len()];
        let (a, b) = (Pattern::Random.limbs(long, seed), pattern.limbs(short, !seed));
        let (a, b) = if seed % 3 == 0 { (&b, &a) } else { (&a, &b) };
        check_planned(multiplier, a, b)?;
        if let Some(threads) = extras.threads(usize::MAX >> 8).filter(|_| short == long) {
            check_product(threads.sequential(), a, b)
                .map_err(|failure| failure.under("threads"))?;
        }
        check_wrapping(long, seed)?;
    }
    let longest = shapes.iter().map(|lens| lens[0]).max().unwrap_or(0);
    for len in late_starts(extras, longest)? {
        let (random, ones) =
            (Pattern::Random.limbs(len + len / 4, seed), Pattern::Ones.limbs(len, seed));
        for (a, b) in
            [(&ones[..], &ones[..]), (&random[..len], &random[len / 4..]), (&random, &ones)]
        {
            check_product(multiplier, a, b)?;
            check_planned(multiplier, a, b)?;
        }
        check_wrapping(len, seed)?;
    }
    Ok(())
}

/// The lengths above `longest` at which a kind of request first gets a form of plan.
fn late_starts<L: Limb>(extras: &dyn Extras<L>, longest: usize) -> Result<Vec<usize>, Failure> {
    let (mut seen, mut starts) = (Vec::new(), Vec::new());
    for len in 1..=MAX_START {
        let [exact, inexact] = [true, false].map(|exact| Request::Wrapped { len, exact });
        for kind in
            [Request::Whole { fixed: len, other: len }, exact, inexact].into_iter().enumerate()
        {
            let found =
                plan(extras, kind.1, [&[], &[]])?.map(|plan| (kind.0, discriminant(&plan.form())));
            if found.is_some() && !seen.contains(&found) {
                seen.push(found);
                // The shapes may all have missed a plan that only some lengths have.
                starts.extend((len > longest || kind.1 == exact).then_some(len));
            }
        }
    }
    starts.dedup();
    Ok(starts)
}

/// Operands that fill a wrapped product, and those whose product is small.
fn check_full_length<L: Limb>(
    extras: &dyn Extras<L>,
    plan: &Plan,
    seed: u64,
) -> Result<(), Failure> {
    let (Form::Cyclic(n) | Form::Negacyclic(n)) = plan.form() else { return Ok(()) };
    let (ones, random) = (Pattern::Ones.limbs(n, seed), Pattern::Random.limbs(n, seed));
    run(extras, plan, &random, &ones)?;
    run(extras, plan, &random, &random)?;
    with_small_products(n, matches!(plan.form(), Form::Cyclic(_)), seed)
        .iter()
        .try_for_each(|[a, b]| run(extras, plan, a, if a == b { a } else { b }))
}

fn plan<L: Limb>(
    extras: &dyn Extras<L>,
    request: Request,
    operands: [&[L]; 2],
) -> Result<Option<Plan>, Failure> {
    let mut found = None;
    attempt("plan", operands, || {
        let facts = |plan: Plan| {
            (
                plan.form(),
                plan.prepared_len(),
                plan.data(),
                [false, true].map(|it| plan.scratch_len(it)),
            )
        };
        found = extras.plan(request);
        if found.map(facts) != extras.plan(request).map(facts) {
            return Err(format!("it gave two answers to {request:?}"));
        }
        found.filter(|plan| !plan.answers(request)).map_or(Ok(()), |plan| {
            let (form, len) = (plan.form(), plan.prepared_len());
            Err(format!("{form:?}, with {len} prepared limbs, does not answer {request:?}"))
        })
    })?;
    Ok(found)
}

fn run<L: Limb>(extras: &dyn Extras<L>, plan: &Plan, a: &[L], b: &[L]) -> Result<(), Failure> {
    let (form, product, offset) = (plan.form(), reference_product(a, b), a.len() + 3 * b.len());
    // The last limb is the flag.
    let expected = match form {
        Form::Cyclic(n) => wrapped(&product, n, 1),
        Form::Negacyclic(n) => wrapped(&product, n, -1),
        _ => [product, vec![L::ZERO]].concat(),
    };
    let scratch = |is_prepared| {
        allocatable::<L>(plan.scratch_len(is_prepared)).map(|len| Fenced::dirty(len, offset + 1))
    };
    let multiply = |prepared: Option<&[L]>| {
        let (fenced_a, fenced_b) = (Fenced::holding(a, offset), Fenced::holding(b, 3 * offset));
        let (mut out, mut scratch) =
            (Fenced::dirty(expected.len() - 1, 5 * offset), scratch(prepared.is_some())?);
        let second = if std::ptr::eq(a, b) { fenced_a.get() } else { fenced_b.get() };
        let flag = extras.mul_planned(
            plan,
            out.get_mut(),
            fenced_a.get(),
            second,
            prepared,
            scratch.get_mut(),
        );
        out.check_fences("the output")?;
        scratch.check_fences("the scratch")?;
        fenced_a.check_unchanged("an operand", a)?;
        fenced_b.check_unchanged("an operand", b)?;
        if matches!(form, Form::Cyclic(_)) && out.get().iter().all(|&limb| limb == L::max_value()) {
            out.get_mut().fill(L::ZERO);
        }
        compare(out.get(), &expected)?;
        let is_right = flag != expected[expected.len() - 1].is_zero();
        is_right.then_some(()).ok_or_else(|| format!("it returned {flag}"))
    };
    let in_form = |how| move |cause| format!("{cause} ({form:?}, {how})");
    if form != Form::Whole {
        attempt("mul_planned", [a, b], || multiply(None).map_err(in_form("not prepared")))?;
    }
    if plan.prepared_len() == 0 {
        return Ok(());
    }
    let mut prepared = Fenced::dirty(0, 0);
    attempt("prepare", [&[], b], || {
        let mut scratch = scratch(true)?;
        prepared = Fenced::dirty(allocatable::<L>(plan.prepared_len())?, 7 * offset);
        extras.prepare(plan, prepared.get_mut(), b, scratch.get_mut());
        prepared.check_fences("the prepared factor").and(scratch.check_fences("the scratch"))
    })?;
    attempt("mul_planned", [a, b], || multiply(Some(prepared.get())).map_err(in_form("prepared")))
}

fn check_bound<L: Limb>(
    multiplier: &dyn Multiplier<L>,
    extras: &dyn Extras<L>,
    shapes: &[[usize; 2]],
) -> Result<(), Failure> {
    attempt::<L>("scratch_bound", [&[], &[]], || {
        shapes.iter().try_for_each(|&[long, short]| {
            let Some(bound) = extras.scratch_bound(long) else { return Ok(()) };
            if extras.scratch_bound(long + 1) < Some(bound) {
                return Err(format!("it falls after {long} limbs"));
            }
            let products =
                [[long, short], [short, long]].map(|[a, b]| multiplier.try_scratch_len(a, b));
            let needs = products.into_iter().chain([multiplier.try_sqr_scratch_len(long)]);
            needs.flatten().find(|&need| need > bound).map_or(Ok(()), |need| {
                Err(format!("it is {bound} for {long} limbs, where a product takes {need}"))
            })
        })
    })
}
