//! What the upper layers and the groups share: their task, their roots and their butterflies.

use core::mem;

use super::lanes::{Lanes, Layer};
use super::roots::Direction;

/// What to do with a block of the first operand.
pub(super) enum Task<'a, T> {
    /// Transform it and stop.
    Prepare,
    Square,
    /// Multiply it by this block, which is transformed along with it.
    Times(&'a mut [T]),
    /// Multiply it by this block, which `Prepare` has transformed.
    TimesPrepared(&'a [T]),
}

impl<T> Task<'_, T> {
    /// The task of the next child, which is `len` long.
    pub(super) fn split_off(&mut self, len: usize) -> Self {
        match self {
            Self::Prepare => Self::Prepare,
            Self::Square => Self::Square,
            Self::Times(rest) => {
                let child;
                (child, *rest) = mem::take(rest).split_at_mut(len);
                Self::Times(child)
            }
            Self::TimesPrepared(rest) => {
                let child;
                (child, *rest) = rest.split_at(len);
                Self::TimesPrepared(child)
            }
        }
    }
}

/// The transforms modulo one prime, down to leaves of one degree.
#[derive(Clone, Copy)]
pub(super) struct Transform<V> {
    pub(super) lanes: V,
    pub(super) prime: usize,
    pub(super) degree: usize,
}

impl<V: Lanes> Transform<V> {
    /// The root of `node` in every lane.
    #[inline(always)]
    pub(super) fn twiddle(self, f: V::Field, direction: Direction, node: usize) -> V::Twiddle {
        let root = V::tables().root(self.prime, direction, node);
        self.lanes.twiddle(f, self.lanes.encode(self.lanes.splat(root)))
    }

    /// The roots that reduce `node` to `radix` children, as a heap: `[1]` is its own.
    #[inline(always)]
    pub(super) fn twiddles(
        self,
        f: V::Field,
        direction: Direction,
        node: usize,
        radix: usize,
    ) -> [V::Twiddle; 8] {
        let mut twiddles = [self.twiddle(f, direction, node); 8];
        if radix >= 4 {
            twiddles[2] = self.twiddle(f, direction, 2 * node);
            twiddles[3] = self.twiddle(f, direction, 2 * node + 1);
        }
        if radix == 8 {
            twiddles[4] = self.twiddle(f, direction, 4 * node);
            twiddles[5] = self.twiddle(f, direction, 4 * node + 1);
            twiddles[6] = self.twiddle(f, direction, 4 * node + 2);
            twiddles[7] = self.twiddle(f, direction, 4 * node + 3);
        }
        twiddles
    }
}

/// All layers among the first `radix` vectors of `x`, in registers.
#[inline(always)]
pub(super) fn butterflies<V: Lanes, const FORWARD: bool>(
    lanes: V,
    f: V::Field,
    x: &mut [V::Vector; 8],
    twiddles: &[V::Twiddle; 8],
    radix: usize,
) {
    // Written out, so that every index is a constant whatever the compiler chooses to unroll.
    layer::<V, FORWARD, 0>(lanes, f, x, twiddles, radix);
    layer::<V, FORWARD, 1>(lanes, f, x, twiddles, radix);
    layer::<V, FORWARD, 2>(lanes, f, x, twiddles, radix);
}

#[inline(always)]
fn layer<V: Lanes, const FORWARD: bool, const STEP: u32>(
    lanes: V,
    f: V::Field,
    x: &mut [V::Vector; 8],
    twiddles: &[V::Twiddle; 8],
    radix: usize,
) {
    let steps = radix.ilog2();
    if STEP >= steps {
        return;
    }
    let place = Layer { first: STEP == 0, last: STEP + 1 == steps };
    let nodes = 1 << if FORWARD { STEP } else { steps - 1 - STEP };
    let span = radix / (2 * nodes);
    for pair in 0..radix / 2 {
        let (node, i) = (pair / span, pair + pair / span * span);
        let (xy, w) = ([x[i], x[i + span]], twiddles[nodes + node]);
        [x[i], x[i + span]] =
            if FORWARD { lanes.forward(f, xy, w, place) } else { lanes.inverse(f, xy, w, place) };
    }
}
