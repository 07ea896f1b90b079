//! The steps of a prepared modulus, in every form of residue.

use super::*;

#[test]
fn moduli_near_a_power_of_two_are_right_and_take_no_reduction() {
    /// Counts Montgomery's reductions.
    #[derive(Clone, Copy)]
    struct Counting<'a>(&'a AtomicUsize);
    impl<L: Limb> Kernels<L> for Counting<'_> {
        fn reduce_basecase(&self, out: &mut [L], product: &mut [L], modulus: &[L], inverse: u64) {
            self.0.fetch_add(1, Relaxed);
            Native::detect().reduce_basecase(out, product, modulus, inverse);
        }
    }

    fn check<L: Limb>() {
        let (top, by, reductions) =
            (L::max_value(), Dispatcher::with_kernels(Native::detect()), AtomicUsize::new(0));
        for (seed, n) in sampled(
            (0..).zip((512..700).chain((1020..1090).step_by(3)).chain([3000, 6400, 20_001])),
            0,
        ) {
            let any = random::<L>(2, seed);
            let limbs = [
                L::ONE,
                L::ONE,
                top,
                top - L::from_low_bits(2),
                L::from_low_bits(3),
                any[0] | L::ONE,
                any[1],
            ];
            for (turn, is_plus) in [(seed, true), (seed / 2 + 3, false)] {
                let [k, c] =
                    [turn, turn / 7].map(|turn| limbs[turn as usize % limbs.len()].max(L::ONE));
                let modulus = limbs_of(
                    &(number(&near_a_power_of_two(k, n, c, is_plus)) << (turn % 5 / 4 * turn)),
                );
                check_all(on(&by, Native::detect()), &modulus, turn);
                // The largest product, and those whose residues are the largest.
                let [largest, other] =
                    [limbs_of(&(number(&modulus) - 1u8)), limbs_of(&(number(&modulus) / k.into()))];
                let counted =
                    Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(Counting(&reductions));
                check_sequence(
                    counted,
                    [&largest, &other],
                    &[L::from_low_bits(77)],
                    &modulus,
                    &[2, 9, 3, 6, 9, 7, 11, 2],
                    true,
                );
                check_power(counted, [&largest, &[L::from_low_bits(77)], &modulus]);
                let is_coprime = toom_std::gcd(&[k], &[c]) == [L::ONE] && c.trailing_zeros() == 0;
                assert!(reductions.swap(0, Relaxed) == 0 || !is_coprime, "{k:#x}·2^{n} ± {c:#x}");
            }
        }
    }
    for_every_limb!(check);
}

#[test]
fn random_sequences_of_steps_are_right_in_every_form() {
    fn check<L: Limb>() {
        let back_ends = [crate::fft::back_ends(), vec![Lanes::Native(Native::detect())]].concat();
        for (seed, bits) in sampled(
            (0..).zip([
                1, 2, 40, 64, 65, 128, 129, 256, 384, 448, 700, 2000, 3000, 7000, 17_344, 19_000,
            ]),
            0,
        ) {
            let by = Dispatcher::with_kernels(back_ends[seed as usize % back_ends.len()]);
            for twos in [0, 0, 1 + seed * 9] {
                let modulus =
                    limbs_of::<L>(&(number(&odd_modulus::<L>(bits, seed + twos)) << twos));
                let (a, b, steps) = (
                    base(&modulus, seed + 4),
                    random(modulus.len(), seed),
                    random::<u8>(24, seed + twos),
                );
                check_sequence(
                    on(&by, Native::detect()),
                    [&a, &b],
                    &[L::from_low_bits(37)],
                    &modulus,
                    &steps,
                    true,
                );
                check_sequence(
                    in_digits(&by),
                    [&a, &b],
                    &[L::from_low_bits(37)],
                    &modulus,
                    &steps,
                    true,
                );
            }
        }
    }
    for_every_limb!(check);
}

#[test]
#[cfg(panic = "unwind")]
fn what_is_no_residue_is_refused() {
    for len in [3, 400] {
        let modulus =
            Allocating::new(Auto::new().arithmetic()).prepare_modulus(&vec![5u64; len]).unwrap();
        for mut foreign in [vec![u64::MAX; len], vec![0; len + 1]] {
            let step = || modulus.sqr_assign(&mut foreign, &mut dirty(modulus.scratch_len()));
            assert_eq!(crate::support::panic_message(step), Error::Residue.to_string());
        }
    }
}
