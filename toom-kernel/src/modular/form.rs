//! What a power needs of a form of residues.

/// A way to represent residues of an odd modulus, in the width of an [`Odd`](super::odd::Odd). A residue times a plain
/// number is a residue too.
pub(super) trait Form<L> {
    /// The residue of `a << shift`. `room` has space for one more.
    fn enter(&self, out: &mut [L], a: &[L], shift: u64, room: &mut [L], scratch: &mut [L]);

    /// `x *= y`, or `x *= x`.
    fn multiply(&self, x: &mut [L], y: Option<&[L]>, scratch: &mut [L]);

    /// From a residue to its value.
    fn leave(&self, x: &mut [L], scratch: &mut [L]);
}
