//! Up to eight powers at once, each in a lane of its own. All take the same steps, so windows are fixed.

use core::ops::RangeInclusive;

use super::convert::{aligned, digits_for, gather, room_for, spread_to_lane};
use super::lanes_step::BLOCK;
use super::short_lanes::MAX_SHORT;
use super::vectors::{BITS, MAX_DIGITS, WIDTH};
use crate::arithmetic::Ops;
use crate::kernels::powers::PowerBackEnd;
use crate::limbs::arith::{bit_field, bit_len, clear, significant};
use crate::modular::odd::OddPlan;
use crate::modular::twos::Twos;
use crate::{Kernels, Limb};

/// Moduli with as many blocks of digits share a class, and may share a group.
pub(in crate::modular) const CLASSES: usize = 16;

/// Shorter moduli waste too much of a block.
const MODULUS_BITS: RangeInclusive<u64> = 193..=(CLASSES * BLOCK) as u64 * BITS as u64 - 2;

const MAX_WINDOW: u32 = 5;

const _: () = assert!(CLASSES * BLOCK <= MAX_DIGITS);

/// The bits of the longest exponent, which all lanes step through.
fn exponent_bits<L: Limb>(jobs: &[[&[L]; 3]]) -> u64 {
    jobs.iter().map(|job| bit_len(job[1])).max().unwrap_or(0)
}

/// The plan for one class.
#[derive(Clone, Copy)]
pub(in crate::modular) struct Group {
    back_end: &'static PowerBackEnd,
    digits: usize,
}

impl Group {
    /// `None` unless the kernels have vectors for a modulus of this length.
    pub(in crate::modular) fn new<L: Limb>(
        kernels: &impl Kernels<L>,
        modulus: &[L],
    ) -> Option<Self> {
        let (back_end, bits) = (kernels.powers().0?, bit_len(modulus));
        (MODULUS_BITS.contains(&bits) && modulus[0].trailing_zeros() == 0)
            .then(|| Self { back_end, digits: digits_for(bits).next_multiple_of(BLOCK) })
    }

    /// The plan that takes the most scratch among those for moduli of up to `bits`.
    pub(in crate::modular) fn largest<L: Limb>(
        kernels: &impl Kernels<L>,
        bits: u64,
    ) -> Option<Self> {
        let back_end = kernels.powers().0.filter(|_| bits >= *MODULUS_BITS.start())?;
        Some(Self {
            back_end,
            digits: digits_for(bits.min(*MODULUS_BITS.end())).next_multiple_of(BLOCK),
        })
    }

    pub(in crate::modular) fn class(self) -> usize {
        self.digits / BLOCK - 1
    }

    /// The digits that `jobs` run in. Short ones need no whole blocks.
    fn digits_of<L: Limb>(self, jobs: &[[&[L]; 3]]) -> usize {
        let longest = jobs.iter().map(|job| digits_for(bit_len(job[2]))).max();
        longest.filter(|&digits| digits <= MAX_SHORT).unwrap_or(self.digits)
    }

    /// Whether `jobs` are faster together, in this much scratch, than one by one. A group takes as long as a few
    /// single runs of its longest job; more, where a single run uses vectors too.
    pub(in crate::modular) fn is_faster<L: Limb>(
        self,
        jobs: &[[&[L]; 3]],
        scratch_len: usize,
    ) -> bool {
        // For each class, twice the number of single runs that a group takes as long as.
        let half_jobs = *[5, 5, 8, 10, 10, 12, 12, 14, 14, 14, 14].get(self.class()).unwrap_or(&15);
        if 2 * jobs.len() < half_jobs {
            return false;
        }
        let work = |digits: usize, steps: u64| (digits * digits) as u128 * u128::from(steps);
        // Sliding windows skip zeros. Fixed windows do not, and need a table even for a short exponent.
        let alone = |&[_, exponent, modulus]: &[&[L]; 3]| {
            let (bits, ones) =
                (bit_len(exponent), exponent.iter().map(|limb| u64::from(limb.count_ones())));
            work(digits_for(bit_len(modulus)), bits + ones.sum::<u64>().min(bits / 4))
        };
        let bits = exponent_bits(jobs);
        let together = work(self.digits_of(jobs), bits + bits / 4 + 5);
        // That estimate assumes windows of at least three bits, so those must fit.
        2 * jobs.iter().map(alone).sum::<u128>() >= half_jobs as u128 * together
            && self.need::<L>(Self::window(bits).min(3)) <= scratch_len
    }

    /// The plan for the longest modulus of the class.
    fn widest<L: Limb>(self) -> OddPlan {
        OddPlan::montgomery::<L>((self.digits * BITS as usize).div_ceil(L::BITS as usize))
    }

    /// The limbs of set-up, which has storage, a residue and a division.
    fn set_up_len<L: Limb>(self) -> usize {
        let plan = self.widest::<L>();
        plan.storage_len() + plan.width + plan.dividend_len()
    }

    /// The scratch with windows of `width`: the inverses, the moduli, two residues, a product, and the table.
    pub(in crate::modular) fn need<L: Limb>(self, width: u32) -> usize {
        self.set_up_len::<L>() + room_for::<L>(WIDTH * (1 + self.digits * (5 + (1 << width))))
    }

    /// The best width of window for an exponent of `bits`. One bit more doubles the table, and saves 1/(w(w + 1))
    /// of a product for each bit of the exponent.
    pub(in crate::modular) fn window(bits: u64) -> u32 {
        (1..MAX_WINDOW).find(|&w| bits <= u64::from((w * (w + 1)) << w)).unwrap_or(MAX_WINDOW)
    }

    /// Does up to eight `jobs`, of which one has an exponent. `scratch` is enough for windows of one bit.
    pub(in crate::modular) fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        outs: &mut [&mut [L]],
        places: &[usize],
        jobs: &[[&[L]; 3]],
        scratch: &mut [L],
    ) {
        let bits = exponent_bits(jobs);
        let digits = self.digits_of(jobs);
        let width = (1..=Self::window(bits)).rfind(|&width| self.need::<L>(width) <= scratch.len());
        let (width, len) = (width.expect("there is scratch for one bit"), digits * WIDTH);
        let (set_up, scratch) = scratch.split_at_mut(self.set_up_len::<L>());
        let words = &mut aligned(scratch)[..WIDTH + len * (5 + (1 << width))];
        // Lanes with no job work on zeros.
        words[..WIDTH + 7 * len].fill(0);
        let (inverses, words) = words.split_at_mut(WIDTH);
        let (moduli, words) = words.split_at_mut(len);
        let (x, words) = words.split_at_mut(len);
        let (y, words) = words.split_at_mut(len);
        let (columns, table) = words.split_at_mut(2 * len);

        for (lane, &[base, _, modulus]) in jobs.iter().enumerate() {
            let plan = OddPlan::montgomery::<L>(significant(modulus).len());
            let (storage, rest) = set_up.split_at_mut(plan.storage_len());
            let (residue, rest) = rest.split_at_mut(plan.width);
            let constants = plan.prepare(ops, storage, (modulus, Twos::NONE), rest);
            for (entry, value) in table.chunks_mut(len).zip([&[L::ONE], significant(base)]) {
                let shift = digits as u64 * u64::from(BITS);
                plan.on(ops, &constants, storage).remainder(residue, value, shift, rest);
                spread_to_lane(&mut entry[lane..], residue);
            }
            spread_to_lane(&mut moduli[lane..], modulus);
            inverses[lane] = constants.inverse;
        }

        let mut step = |x: &mut [u64], y: Option<&[u64]>| {
            (self.back_end.lanes)(x, y, moduli, inverses, columns)
        };
        for index in 2..1 << width {
            table.copy_within((index - 1) * len..index * len, index * len);
            let (known, entry) = table.split_at_mut(index * len);
            step(&mut entry[..len], Some(&known[len..][..len]));
        }
        let select = |out: &mut [u64], window: u64| {
            for (lane, job) in jobs.iter().enumerate() {
                let index = bit_field(job[1], window * u64::from(width), width) as usize;
                let entry = table[index * len..][..len].as_chunks::<WIDTH>().0;
                for (out, digit) in out.as_chunks_mut::<WIDTH>().0.iter_mut().zip(entry) {
                    out[lane % WIDTH] = digit[lane % WIDTH];
                }
            }
        };
        let top = (bits - 1) / u64::from(width);
        select(x, top);
        for window in (0..top).rev() {
            // The next factor is selected early, since a vector load would wait for the narrow stores that fill it.
            select(y, window);
            (0..width).for_each(|_| step(x, None));
            step(x, Some(y));
        }
        y.fill(0);
        y[..WIDTH].fill(1);
        step(x, Some(y));

        for (lane, (&place, job)) in places.iter().zip(jobs).enumerate() {
            gather::<L, WIDTH>(outs[place], &x[lane..]);
            if significant(outs[place]) == significant(job[2]) {
                clear(outs[place]);
            }
        }
    }
}
