//! Which cases are tried, and the search for the smallest that fails.

use super::extras::check_extras;
use super::multiplier::check_saturation;
use super::pattern::Random;
use super::{Failure, Pattern, check_kernels_on, check_product};
use crate::{Kernels, Limb, Multiplier};

/// Every pair of lengths up to this is tried.
const EXHAUSTIVE_LEN: usize = 12;

/// Every balanced length up to this is tried.
const DENSE_LEN: usize = 70;

/// A deterministic series of cases, from small to large.
///
/// It has every pair of tiny lengths, every small balanced length, and then growing lengths and
/// those around powers of two; each also against ratios near 2:1 and far beyond.
///
/// ```
/// use toom_std::Auto;
/// use toom_std::conformance::Suite;
///
/// Suite::new().with_max_len(400).with_seed(7).check_multiplier(&Auto::<u64>::new())?;
/// # Ok::<(), toom_std::conformance::Failure>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Suite {
    max_len: usize,
    seed: u64,
}

/// Checks two operands, with a seed for anything else.
type Check<'a, L> = dyn Fn(&[L], &[L], u64) -> Result<(), Failure> + 'a;

/// A case from which operands can be made again at other lengths.
#[derive(Clone, Copy)]
struct Recipe {
    lens: [usize; 2],
    /// `None` for the second operand repeats the first.
    patterns: (Pattern, Option<Pattern>),
    seed: u64,
}

impl Suite {
    /// Operands of up to 260 limbs.
    #[must_use]
    pub const fn new() -> Self {
        Self { max_len: 260, seed: 0 }
    }

    /// Sets the longest operand. Go well past your largest threshold; time grows as the square.
    ///
    /// Whatever this is, plans are also checked where they start, up to 8,192 limbs.
    #[must_use]
    pub const fn with_max_len(self, limbs: usize) -> Self {
        Self { max_len: limbs, ..self }
    }

    /// Chooses other operands of the same lengths.
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs [`check_product`] on every case, and checks that sizing saturates, and all that the multiplier's
    /// [`Extras`](crate::extras::Extras) offer.
    ///
    /// # Errors
    ///
    /// The smallest failing case found.
    pub fn check_multiplier<L: Limb>(
        &self,
        multiplier: &(impl Multiplier<L> + ?Sized),
    ) -> Result<(), Failure> {
        self.search(&|a, b, _| check_product(multiplier, a, b))?;
        check_saturation(&multiplier)?;
        check_extras(&multiplier, &self.shapes(), self.seed)
    }

    /// Runs [`check_kernels_on`] on every case.
    ///
    /// # Errors
    ///
    /// The smallest failing case found.
    pub fn check_kernels<L: Limb>(&self, kernels: &impl Kernels<L>) -> Result<(), Failure> {
        self.search(&|a, b, seed| {
            // Half the time, the factor is an extreme.
            let scalar =
                [0, 1, u64::MAX, u64::MAX].get((seed >> 32) as usize % 8).copied().unwrap_or(seed);
            check_kernels_on(kernels, a, b, scalar)
        })
    }

    fn search<L: Limb>(&self, check: &Check<'_, L>) -> Result<(), Failure> {
        let run = |Recipe { lens, patterns, seed }| {
            let a = patterns.0.limbs(lens[0], seed);
            let b = patterns
                .1
                .map_or_else(|| a.clone(), |pattern: Pattern| pattern.limbs(lens[1], !seed));
            check(&a, &b, seed)
        };
        match self.recipes().find_map(|recipe| Some((recipe, run(recipe).err()?))) {
            Some((recipe, failure)) => Err(shrink(recipe, failure, run)),
            None => Ok(()),
        }
    }

    fn recipes(&self) -> impl Iterator<Item = Recipe> {
        let mut random = Random(self.seed);
        self.shapes().into_iter().flat_map(move |lens| {
            let mut patterns = vec![(Pattern::Ones, Some(Pattern::Ones))];
            let mut any = || Pattern::ALL[random.below(Pattern::ALL.len())];
            if lens[0] <= EXHAUSTIVE_LEN {
                patterns.extend(Pattern::ALL.iter().map(|&pattern| (pattern, Some(any()))));
            } else {
                patterns.extend([(Pattern::Random, Some(any())), (any(), Some(any()))]);
            }
            if lens[0] == lens[1] {
                patterns.extend([(Pattern::Random, None), (any(), None)]);
            }
            patterns
                .into_iter()
                .map(|patterns| Recipe { lens, patterns, seed: random.limb() })
                .collect::<Vec<_>>()
        })
    }

    /// Pairs of lengths, the longer first, in order of their sum.
    fn shapes(&self) -> Vec<[usize; 2]> {
        let growing = std::iter::successors(Some(DENSE_LEN), |len| len.checked_add(len / 6));
        let powers = (6..usize::BITS).flat_map(|k| [(1 << k) - 1, 1 << k, (1 << k) + 1]);
        let longs = (0..DENSE_LEN).chain(growing).chain(powers).chain([self.max_len]);
        let mut shapes = Vec::new();
        for long in longs.filter(|&len| len <= self.max_len) {
            let shorts = match long {
                0..=EXHAUSTIVE_LEN => (0..=long).collect(),
                _ => vec![0, 1, long / 9, long / 3, long / 2, long / 2 + 1, long - 1, long],
            };
            shapes.extend(shorts.into_iter().map(|short| [long, short]));
        }
        shapes.sort_by_key(|&[long, short]| (long + short, long));
        shapes.dedup();
        shapes
    }
}

impl Default for Suite {
    fn default() -> Self {
        Self::new()
    }
}

/// Shortens one operand or both, by ever smaller steps, for as long as the case still fails.
fn shrink(
    mut recipe: Recipe,
    mut failure: Failure,
    run: impl Fn(Recipe) -> Result<(), Failure>,
) -> Failure {
    let mut step = recipe.lens[0] / 2;
    while step > 0 {
        let smaller = [[step, step], [step, 0], [0, step]].into_iter().find_map(|cut| {
            let lens = [recipe.lens[0].checked_sub(cut[0])?, recipe.lens[1].checked_sub(cut[1])?];
            let candidate = Recipe { lens, ..recipe };
            Some((candidate, run(candidate).err()?))
        });
        match smaller {
            Some(found) => (recipe, failure) = found,
            None => step /= 2,
        }
    }
    failure
}
