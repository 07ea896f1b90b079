//! The operands of a step on residues.

/// Two residues, for a step that writes to a third.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a, L> {
    /// `None` is what the output holds.
    pub(super) first: Option<&'a [L]>,
    /// `None` is the first again.
    pub(super) second: Option<&'a [L]>,
}

impl<'a, L> Factors<'a, L> {
    /// For `out *= other`, or `out *= out`.
    #[inline(always)]
    pub(super) fn in_place(other: Option<&'a [L]>) -> Self {
        Self { first: None, second: other }
    }

    #[inline(always)]
    pub(super) fn or(self, out: &'a [L]) -> [&'a [L]; 2] {
        let first = self.first.unwrap_or(out);
        [first, self.second.unwrap_or(first)]
    }

    /// The parts of both before `at`, and those from there.
    #[inline(always)]
    pub(super) fn split_at(self, at: usize) -> [Self; 2] {
        let Self { first, second } = self;
        [
            Self { first: first.map(|it| &it[..at]), second: second.map(|it| &it[..at]) },
            Self { first: first.map(|it| &it[at..]), second: second.map(|it| &it[at..]) },
        ]
    }
}
