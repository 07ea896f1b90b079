//! Many powers at once: shared among threads, and grouped into the lanes of vectors.

use core::array::from_fn;

use super::digits::WIDTH;
use super::digits::lanes::{CLASSES, Group};
use crate::arithmetic::{Ops, at_least, check_scratch, or_panic};
use crate::limbs::arith::{bit_field, bit_len, significant};
use crate::parallel::Team;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

type Job<'a, L> = [&'a [L]; 3];

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`pow_mod_many`](Self::pow_mod_many): that of the largest job or group, for each thread.
    #[must_use]
    pub fn pow_mod_many_scratch_len(&self, jobs: &[[&[L]; 3]]) -> usize {
        Batch::new(&self.ops(), jobs).map_or(usize::MAX, |batch| batch.need())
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
        check_scratch(scratch, batch.need())?;
        let Some((team, by)) = batch.side_by_side else {
            ops.in_groups(outs, jobs, scratch);
            return Ok(());
        };
        // Jobs are handed out singly, unless that would break up groups.
        let share = jobs.len() / team.threads();
        let count = if batch.has_groups { share.min(8 * WIDTH) / WIDTH * WIDTH } else { 0 }.max(1);
        let Ops { kernels, limits, .. } = ops;
        team.for_each_in(
            outs.chunks_mut(count).zip(jobs.chunks(count)),
            scratch,
            |(outs, jobs), scratch| {
                Ops { by, kernels, limits }.in_groups(outs, jobs, scratch);
            },
        );
        Ok(())
    }
}

/// The threads of a batch, and the scratch of each.
struct Batch<'a, L> {
    side_by_side: Option<(Team<'a>, &'a (dyn Multiplier<L> + Sync))>,
    each: usize,
    has_groups: bool,
}

impl<'a, L: Limb> Batch<'a, L> {
    fn new<K: Kernels<L>>(ops: &Ops<'a, L, K>, jobs: &[Job<'_, L>]) -> Result<Self, Error> {
        // The bytes of product that take the NTT as long. Beyond the base case, a step is nearly linear.
        let work = |&[_, exponent, modulus]: &Job<'_, L>| {
            let words = (size_of_val(significant(modulus)) / 8 + 1) as u64;
            bit_len(exponent).saturating_mul(words * words.min(256)) / 16
        };
        let bytes = usize::try_from(jobs.iter().map(work).fold(0, u64::saturating_add))
            .unwrap_or(usize::MAX);
        let len = jobs.iter().map(|job| significant(job[2]).len()).fold(0, usize::saturating_add);
        let lent = ops.by.extras().and_then(|extras| extras.threads(bytes / size_of::<L>()));
        if let Some(lent) = lent {
            // Jobs may hold a user's multiplier, as those of Toom-Cook do.
            let team = lent.team.for_split(bytes / 3).at_most(jobs.len());
            if team.threads() > 1 {
                let alone = Self::on_one_thread(&Ops { by: lent.sequential(), ..*ops }, jobs, len)?;
                let budget = ops.power_budget(len, alone.each.saturating_mul(team.threads()));
                let team = team.at_most(budget / alone.each.max(1));
                if team.threads() > 1 {
                    return Ok(Self { side_by_side: Some((team, lent.sequential())), ..alone });
                }
            }
        }
        Self::on_one_thread(ops, jobs, len)
    }

    /// For moduli of `len` limbs in all.
    fn on_one_thread<K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        jobs: &[Job<'_, L>],
        len: usize,
    ) -> Result<Self, Error> {
        let (mut alone, mut grouped, mut planned) = (0, 0, None);
        for job in jobs {
            let [exponent, modulus] = [job[1], job[2]].map(significant);
            // Planning takes a tenth of a short power, and is the same for odd moduli of one length.
            let lens = (exponent.len(), bit_len(modulus));
            if bit_field(modulus, 0, 1) == 0 || planned.replace(lens) != Some(lens) {
                alone = alone.max(ops.power_need(exponent.len(), modulus)?);
            }
            let need = |group: Group| group.need::<L>(Group::window(bit_len(exponent)));
            grouped = grouped.max(Group::new(ops.kernels, modulus).map_or(0, need));
        }
        let each = alone.max(grouped.min(ops.power_budget(len, grouped)));
        Ok(Self { side_by_side: None, each, has_groups: grouped > 0 })
    }

    fn need(&self) -> usize {
        self.each.saturating_mul(self.side_by_side.map_or(1, |(team, _)| team.threads()))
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
            Some(group) if group.pays(chosen, scratch.len()) => {
                group.run(self, outs, places, chosen, scratch);
            }
            _ => places
                .iter()
                .for_each(|&place| or_panic(self.power(outs[place], jobs[place], scratch))),
        }
    }
}
