//! The lengths that both transforms have.

/// `degree << layers` points, with `degree` from 4 to 7: that many layers of butterflies, over
/// leaves of that degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Length {
    pub(crate) degree: usize,
    pub(crate) layers: u32,
}

impl Length {
    /// The shortest that has `points`, which is at least 8.
    #[inline]
    pub(crate) const fn at_least(points: usize) -> Self {
        let last = points - 1;
        let layers = last.ilog2() - 2;
        Self { degree: last >> layers, layers }.next()
    }

    #[inline]
    pub(crate) const fn next(self) -> Self {
        match self.degree {
            7 => Self { degree: 4, layers: self.layers + 1 },
            degree => Self { degree: degree + 1, ..self },
        }
    }

    #[inline]
    pub(crate) const fn points(self) -> usize {
        self.degree << self.layers
    }
}
