//! The checks of one step on residues.

use toom_std::backend::{Threaded, with_scratch_from};
use toom_std::{Limb, Modulus, Native};

use crate::buffers::{Buffers, refuse};
use crate::options::{Options, check};
use crate::status::Status;

pub(crate) type Prepared<L> = Modulus<L, Threaded<L>, Native, Vec<L>>;

/// A result, and two operands. One that is `None` is in the result.
type Operands<'a, L> = (&'a mut [L], [Option<&'a [L]>; 2]);

pub(crate) struct Step<'a, L> {
    pub(crate) modulus: &'a Prepared<L>,
    pub(crate) buffers: Buffers,
    /// The limbs of scratch that it takes.
    pub(crate) need: usize,
}

/// Each unsafe method has the contract of the method of [`Buffers`] that it calls, for the length of a residue.
impl<'a, L: Limb> Step<'a, L> {
    /// # Safety
    ///
    /// `handle` is null, or can be read during `'a`.
    #[inline(always)]
    pub(crate) unsafe fn new(
        handle: *const (impl AsRef<Prepared<L>> + 'a),
        len: usize,
    ) -> Result<Self, Status> {
        // SAFETY: the caller guarantees it.
        let modulus =
            unsafe { handle.as_ref() }.ok_or_else(|| refuse(Status::NullPointer))?.as_ref();
        if len != modulus.residue_len() {
            return Err(refuse(Status::Residue));
        }
        Ok(Self { modulus, buffers: Buffers::default(), need: modulus.scratch_len() })
    }

    #[inline(always)]
    fn check(&self, limbs: &[L]) -> Result<(), Status> {
        if self.modulus.is_residue(limbs) { Ok(()) } else { Err(refuse(Status::Residue)) }
    }

    #[inline(always)]
    pub(crate) unsafe fn residue(&mut self, start: *const L) -> Result<&'a [L], Status> {
        // SAFETY: the contract is the same.
        let limbs = unsafe { self.buffers.operand(start, self.modulus.residue_len()) }?;
        self.check(limbs).map(|()| limbs)
    }

    /// A residue that is also the result.
    #[inline(always)]
    pub(crate) unsafe fn accumulator(&mut self, start: *mut L) -> Result<&'a mut [L], Status> {
        // SAFETY: the contract is the same.
        let limbs = unsafe { self.buffers.result(start, self.modulus.residue_len()) }?;
        self.check(limbs).map(|()| limbs)
    }

    /// A result that is a plain number below the modulus.
    #[inline(always)]
    pub(crate) unsafe fn value(
        &mut self,
        start: *mut L,
        len: usize,
    ) -> Result<&'a mut [L], Status> {
        if len < self.modulus.remainder_len() {
            return Err(refuse(Status::ResultLength));
        }
        // SAFETY: the contract is the same.
        unsafe { self.buffers.result(start, len) }
    }

    #[inline(always)]
    pub(crate) unsafe fn operands(
        &mut self,
        out: *mut L,
        starts: [*const L; 2],
    ) -> Result<Operands<'a, L>, Status> {
        // SAFETY: the contract is the same.
        unsafe {
            let mut apart = |start| {
                if start == out.cast_const() { Ok(None) } else { self.residue(start).map(Some) }
            };
            let operands = [apart(starts[0])?, apart(starts[1])?];
            let out = match operands {
                [Some(_), Some(_)] => self.buffers.result(out, self.modulus.residue_len()),
                _ => self.accumulator(out),
            };
            Ok((out?, operands))
        }
    }

    /// Runs `work` in the scratch of `options`, or else in its own.
    ///
    /// # Safety
    ///
    /// As for [`run`](crate::options::run).
    #[inline(always)]
    pub(crate) unsafe fn with_scratch(
        mut self,
        options: *const Options,
        mut work: impl FnMut(&Prepared<L>, &mut [L]),
    ) -> Result<(), Status> {
        // SAFETY: the contract is the same.
        let (mut given, _) = unsafe { check(options, &mut self.buffers) }?;
        if given.as_ref().is_some_and(|given| given.len() < self.need) {
            return Err(refuse(Status::ScratchLength));
        }
        Ok(with_scratch_from(if given.is_some() { 0 } else { self.need }, |own| {
            work(self.modulus, given.as_deref_mut().unwrap_or(own));
            Ok(())
        })?)
    }
}
