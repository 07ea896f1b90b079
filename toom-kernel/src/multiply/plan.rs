//! A multiplier's answer to a [`Request`].

use crate::Limb;
use crate::transform::request::Request;
use crate::transform::{fft, ntt};

/// Which products a [`Plan`] makes. β is the base of a limb.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Whole ones.
    Whole,
    /// Ones modulo β^n - 1, with this n.
    Cyclic(usize),
    /// Ones modulo β^n + 1, with this n.
    Negacyclic(usize),
}

/// How a multiplier makes one kind of product, and in how much memory. Only the multiplier that gave
/// it is asked to run it.
///
/// ```
/// use toom_kernel::extras::{Form, Plan};
///
/// let plan = Plan::new(Form::Cyclic(64), 128).with_prepared(64, 32).with_data([6, 0, 0, 0]);
/// assert_eq!((plan.scratch_len(false), plan.scratch_len(true), plan.data()[0]), (128, 32, 6));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    form: Form,
    /// Without and with a prepared factor.
    scratch_lens: [usize; 2],
    prepared_len: usize,
    pub(super) method: Method,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// The data of a plan that a user made.
    Users([usize; 4]),
    Fft(fft::Plan),
    Ntt(ntt::Plan),
}

impl Plan {
    /// A plan whose products take `scratch_len` limbs of scratch.
    #[must_use]
    pub const fn new(form: Form, scratch_len: usize) -> Self {
        Self {
            form,
            scratch_lens: [scratch_len; 2],
            prepared_len: 0,
            method: Method::Users([0; 4]),
        }
    }

    /// The same, where a factor can be prepared into `len` limbs; 0 means that it cannot. Preparing it, and
    /// each product by it, take `scratch_len`.
    #[must_use]
    pub const fn with_prepared(self, len: usize, scratch_len: usize) -> Self {
        Self { prepared_len: len, scratch_lens: [self.scratch_lens[0], scratch_len], ..self }
    }

    /// The same, carrying four words of your own, such as the length of a transform, to
    /// [`Extras::prepare`](crate::extras::Extras::prepare) and [`mul_planned`](crate::extras::Extras::mul_planned).
    ///
    /// Use it on a plan from [`new`](Self::new). A shipped multiplier refuses to run a plan that has your data.
    #[must_use]
    pub const fn with_data(self, data: [usize; 4]) -> Self {
        Self { method: Method::Users(data), ..self }
    }

    /// What [`with_data`](Self::with_data) was given, or else zeros.
    #[must_use]
    pub const fn data(&self) -> [usize; 4] {
        if let Method::Users(data) = self.method { data } else { [0; 4] }
    }

    /// Which products it makes.
    #[must_use]
    pub const fn form(&self) -> Form {
        self.form
    }

    /// The limbs of a prepared factor, or 0 if there can be none.
    #[must_use]
    pub const fn prepared_len(&self) -> usize {
        self.prepared_len
    }

    /// The scratch of a product, with a prepared factor or without.
    #[must_use]
    pub const fn scratch_len(&self, is_prepared: bool) -> usize {
        self.scratch_lens[is_prepared as usize]
    }

    /// Whether it does what `request` asks for. One that does not is ignored.
    #[must_use]
    #[inline]
    pub fn answers(&self, request: Request) -> bool {
        match (request, self.form) {
            (Request::Whole { .. }, Form::Whole) => self.prepared_len > 0,
            (Request::Wrapped { len, exact }, Form::Cyclic(n) | Form::Negacyclic(n)) => {
                n == len || n > len && !exact
            }
            _ => false,
        }
    }

    /// The n of a wrapped product.
    #[inline]
    pub(crate) fn wrap(&self) -> usize {
        match self.form {
            Form::Whole => 0,
            Form::Cyclic(n) | Form::Negacyclic(n) => n,
        }
    }

    #[inline]
    pub(crate) fn is_cyclic(&self) -> bool {
        matches!(self.form, Form::Cyclic(_))
    }

    #[inline]
    pub(super) fn of_fft<L: Limb>(plan: fft::Plan) -> Self {
        let wrapped = plan.is_wrapped().then(|| Form::Negacyclic(plan.wrap::<L>()));
        Self {
            form: wrapped.unwrap_or(Form::Whole),
            scratch_lens: [plan.scratch_len::<L>(), plan.prepared().scratch_len::<L>()],
            prepared_len: plan.spectrum_len::<L>(),
            method: Method::Fft(plan),
        }
    }

    #[inline]
    pub(super) fn of_ntt<L: Limb>(plan: ntt::Plan) -> Self {
        let wrapped = plan.is_wrapped().then(|| Form::Cyclic(plan.bytes() / size_of::<L>()));
        Self {
            form: wrapped.unwrap_or(Form::Whole),
            scratch_lens: [plan.scratch_len::<L>(), plan.prepared().scratch_len::<L>()],
            prepared_len: plan.spectrum_len::<L>(),
            method: Method::Ntt(plan),
        }
    }

    /// The bytes of the product, which decide how many threads it gets.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self.method {
            Method::Ntt(plan) => plan.bytes(),
            Method::Fft(plan) => plan.bytes(),
            Method::Users(_) => 0,
        }
    }
}
