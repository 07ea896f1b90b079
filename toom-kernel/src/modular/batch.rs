//! Many powers at once: shared among threads, and grouped into the lanes of vectors.

use core::array::from_fn;

use super::digits::WIDTH;
use super::digits::lanes::{CLASSES, Group};
use crate::arithmetic::{Ops, at_least, check_scratch};
use crate::error::or_panic;
use crate::limbs::arith::{bit_len, significant};
use crate::parallel::Team;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

type Job<'a, L> = [&'a [L]; 3];

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`pow_mod_many`](Self::pow_mod_many): that of the largest job or group, for each thread.
    #[must_use]
    pub fn pow_mod_many_scratch_len(&self, jobs: &[[&[L]; 3]]) -> usize {
        Batch::new(&self.ops(), jobs).map_or(usize::MAX, |batch| batch.need)
    }

    /// **Not constant-time: never give it a private key.** [`pow_mod`](Self::pow_mod) for each
    /// `[base, exponent, modulus]`, into the output at its index.
    ///
    /// The multiplier's threads share the jobs. With AVX-512 IFMA, those with odd moduli of like length run eight
    /// at a time, where their exponents are alike too; so it helps to sort them.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let arithmetic = Arithmetic::new(Dispatcher::new());
    /// let jobs: [[&[u32]; 3]; 2] = [[&[2], &[10], &[1000]], [&[3], &[4], &[0, 1]]];
    /// let (mut first, mut second) = ([0], [0; 2]);
    /// let mut scratch = vec![0; arithmetic.pow_mod_many_scratch_len(&jobs)];
    /// arithmetic.pow_mod_many(&mut [&mut first, &mut second], &jobs, &mut scratch);
    /// assert_eq!((first, second), ([24], [81, 0]));
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_pow_mod_many`](Self::try_pow_mod_many) returns an error.
    #[track_caller]
    pub fn pow_mod_many(&self, outs: &mut [&mut [L]], jobs: &[[&[L]; 3]], scratch: &mut [L]) {
        or_panic(self.try_pow_mod_many(outs, jobs, scratch));
    }

    /// [`pow_mod_many`](Self::pow_mod_many), reporting failure. If any job is refused, none is done.
    ///
    /// # Errors
    ///
    /// Those of [`try_pow_mod`](Self::try_pow_mod), and [`Error::ShortBuffer`] for too few outputs.
    pub fn try_pow_mod_many(
        &self,
        outs: &mut [&mut [L]],
        jobs: &[[&[L]; 3]],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let ops = self.ops();
        let batch = Batch::new(&ops, jobs)?;
        at_least("results", outs, jobs.len())?;
        for (out, job) in outs.iter().zip(jobs) {
            at_least("output", out, significant(job[2]).len())?;
        }
        check_scratch(scratch, batch.need)?;
        let Some((team, by)) = batch.side_by_side else {
            ops.in_groups(outs, jobs, scratch);
            return Ok(());
        };
        // Jobs are handed out singly, unless that would break up groups.
        let share = jobs.len() / team.threads();
        let count = if batch.has_groups { share.min(8 * WIDTH) / WIDTH * WIDTH } else { 0 }.max(1);
        let Ops { kernels, cutoffs, .. } = ops;
        team.for_each_in(
            outs.chunks_mut(count).zip(jobs.chunks(count)),
            scratch,
            |(outs, jobs), scratch| {
                Ops { by, kernels, cutoffs }.in_groups(outs, jobs, scratch);
            },
        );
        Ok(())
    }
}

/// The threads of a batch, and their scratch.
struct Batch<'a, L> {
    side_by_side: Option<(Team<'a>, &'a (dyn Multiplier<L> + Sync))>,
    need: usize,
    has_groups: bool,
}

impl<'a, L: Limb> Batch<'a, L> {
    fn new<K: Kernels<L>>(ops: &Ops<'a, L, K>, jobs: &[Job<'_, L>]) -> Result<Self, Error> {
        let (mut bytes, mut total_len, mut longest, mut exponent_bits) = (0u64, 0usize, 0, 0);
        for &[_, exponent, modulus] in jobs {
            let (modulus, bits) = (significant(modulus), bit_len(exponent));
            if modulus.is_empty() {
                return Err(Error::ZeroModulus);
            }
            // The work of a job, as the bytes of a product that would take the NTT as long. Beyond the base case, a
            // step is nearly linear.
            let words = (size_of_val(modulus) / 8 + 1) as u64;
            bytes = bytes.saturating_add(bits.saturating_mul(words * words.min(256)) / 16);
            total_len = total_len.saturating_add(modulus.len());
            (longest, exponent_bits) = (longest.max(modulus.len()), exponent_bits.max(bits));
        }
        let group = Group::largest(ops.kernels, longest as u64 * u64::from(L::BITS));
        let grouped = group.map_or(0, |group| group.need::<L>(Group::window(exponent_bits)));
        let each = |ops: &Ops<'_, L, K>| {
            let exponent_len = exponent_bits.div_ceil(L::BITS.into()) as usize;
            let alone = if jobs.is_empty() { 0 } else { ops.power_size(exponent_len, longest)? };
            Ok(alone.max(grouped.min(ops.power_budget(total_len, grouped))))
        };
        let mut batch = Self { side_by_side: None, need: each(ops)?, has_groups: group.is_some() };
        let bytes = usize::try_from(bytes).unwrap_or(usize::MAX);
        if let Some(lent) =
            ops.by.extras().and_then(|extras| extras.threads(bytes / size_of::<L>()))
        {
            let team = lent.team.for_any_multiplier(bytes).at_most(jobs.len());
            if team.threads() > 1 {
                let each = each(&Ops { by: lent.sequential(), ..*ops })?;
                let wanted = each.saturating_mul(team.threads());
                batch.need = batch.need.max(wanted.min(ops.power_budget(total_len, wanted)));
                let team = team.at_most(batch.need / each);
                batch.side_by_side = (team.threads() > 1).then(|| (team, lent.sequential()));
            }
        }
        Ok(batch)
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Each job waits until its class has a full group, or the list ends. All have been checked.
    fn in_groups(&self, outs: &mut [&mut [L]], jobs: &[Job<'_, L>], scratch: &mut [L]) {
        let mut waiting = [([0; WIDTH], 0); CLASSES];
        for (place, job) in jobs.iter().enumerate() {
            let Some(group) = Group::new(self.kernels, job[2]) else {
                or_panic(self.power(outs[place], *job, scratch));
                continue;
            };
            let (places, count) = &mut waiting[group.class()];
            (places[*count], *count) = (place, (*count + 1) % WIDTH);
            if *count == 0 {
                self.group(outs, places, jobs, scratch);
            }
        }
        for (places, count) in waiting.iter().filter(|(_, count)| *count > 0) {
            self.group(outs, &places[..*count], jobs, scratch);
        }
    }

    /// Does the jobs at `places`, together if that is faster.
    fn group(
        &self,
        outs: &mut [&mut [L]],
        places: &[usize],
        jobs: &[Job<'_, L>],
        scratch: &mut [L],
    ) {
        let chosen: [_; WIDTH] = from_fn(|lane| jobs[places[lane.min(places.len() - 1)]]);
        let chosen = &chosen[..places.len()];
        match Group::new(self.kernels, chosen[0][2]) {
            Some(group) if group.is_faster(chosen, scratch.len()) => {
                group.run(self, outs, places, chosen, scratch);
            }
            _ => places
                .iter()
                .for_each(|&place| or_panic(self.power(outs[place], jobs[place], scratch))),
        }
    }
}
