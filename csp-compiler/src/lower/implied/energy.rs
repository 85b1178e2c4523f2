//! Energy in `cumulative`, and area in `no_overlap_2d`.

use alloc::vec::Vec;

use csp_runtime::internal::PACE;
use csp_runtime::internal::data::{Overload, TimeTable};

use super::{MOST, contradiction};
use crate::collections::Collect;
use crate::flat::{Constraint, VarId};
use crate::interval::Interval;
use crate::lower::Lowering;

/// A capacity, and the starts, the durations and the demands of the tasks that share it.
pub type Resource = (VarId, [Vec<VarId>; 3]);

impl Lowering {
    pub(super) fn overloads(&mut self) -> Vec<Constraint> {
        let mut resources = core::mem::take(&mut self.resources);
        let axes = resources.len();
        for propagator in self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none()) {
            if let Constraint::TimeTable(TimeTable { capacity, starts, durations, demands, .. }) =
                &propagator.constraint
            {
                resources.push((*capacity, [starts, durations, demands].map(Vec::clone)));
            }
        }
        let largest = |vars: &[VarId]| vars.iter().map(|&var| self.bounds(var).magnitude()).max().unwrap_or(0) + 1;
        let mut resources = Vec::from_iter(resources.into_iter().enumerate());
        resources.retain(|(_, (capacity, [starts, durations, demands]))| {
            let (time, load) = (
                largest(starts) + largest(durations),
                largest(demands) * demands.len() as i128 + largest(&[*capacity]),
            );
            starts.len() > 2 && time.saturating_mul(load) < MOST
        });
        let overload = |(index, resource): (usize, Resource)| {
            let projection = (index < axes).then(|| self.projection(&resource)).flatten();
            let (capacity, [starts, durations, demands]) = resource;
            let tasks = (0..starts.len()).map(|i| [starts[i], durations[i], demands[i]].map(|var| self.bounds(var)));
            let tasks = tasks.filter(|[_, duration, demand]| duration.min > 0 && demand.min > 0);
            let energy: i128 = tasks.clone().map(|[_, duration, demand]| duration.min * demand.min).sum();
            let window = tasks
                .map(|[start, duration, _]| Interval::new(start.min, start.max + duration.min))
                .reduce(Interval::hull);
            if window.is_some_and(|window| energy > (window.max - window.min) * self.bounds(capacity).max) {
                return contradiction();
            }
            projection.unwrap_or_else(|| Overload { pace: PACE, capacity, starts, durations, demands }.into())
        };
        resources.into_iter().map(overload).collect_vec()
    }
}
