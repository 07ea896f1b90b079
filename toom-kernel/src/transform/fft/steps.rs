//! The jobs of a [shared](super::shared) convolution, on one back end.

use bytemuck::{cast_slice, cast_slice_mut};

use super::digits::Source;
use super::group::Task;
use super::lanes::Doubles;
use super::pack::pack;
use super::plan::Plan;
use super::roots::TURN;
use super::shared::{Spare, Steps};
use super::transform::{Rows, Transform, first_pass_from_digits, pass};

pub(super) struct OnLanes<'a, V> {
    pub(super) v: V,
    pub(super) plan: &'a Plan,
    /// Whether the transform that a task multiplies by is likely outside the cache.
    pub(super) is_factor_cold: bool,
}

impl<V: Doubles> Steps for OnLanes<'_, V> {
    fn first_pass(&self, mut rows: Rows<'_>, source: &Source<'_>, start: usize, column: usize) {
        let Self { v, plan, .. } = *self;
        let (points, layers) = (plan.length.points(), V::PROFILE.pass_layers(plan.upper_layers()));
        if start == 0 && source.fits(points) {
            return first_pass_from_digits(v, source, &mut rows, layers, points >> layers, column);
        }
        for (index, row) in rows[..1 << layers].iter_mut().enumerate() {
            source.load(v, cast_slice_mut(row), start, index * (points >> layers) + column, points);
        }
        pass(v, &mut rows, layers, TURN / 4, true);
    }

    fn pass(&self, rows: &mut Rows<'_>, layers: u32, angle: u32, is_forward: bool) {
        pass(self.v, rows, layers, angle, is_forward);
    }

    fn block(
        &self,
        block: &mut [u8],
        task: Task<'_, u8>,
        angle: u32,
        left: u32,
        spare: &mut Spare,
    ) {
        let spare = cast_slice_mut(&mut spare.0);
        let task = match task {
            Task::Prepare => Task::Prepare,
            Task::Square => Task::Square,
            Task::Times(other) => Task::Times(cast_slice(other)),
        };
        let Self { v, plan, is_factor_cold } = *self;
        let mut transform = Transform { v, length: plan.length, spare, is_factor_cold };
        transform.block(cast_slice_mut(block), task, angle, left, false);
    }

    fn pack(&self, points: &[u8], part: usize, out: &mut [u8]) -> i64 {
        let mut parts = [&[][..]; 2];
        parts[part] = cast_slice(points);
        pack(self.v, self.plan, parts, out, 0).1
    }
}
