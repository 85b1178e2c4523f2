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
        let axes = core::mem::take(&mut self.resources);
        let mut overloads = axes.into_iter().filter_map(|axis| self.overload(axis, Self::projection)).collect_vec();
        for propagator in self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none()) {
            if let Constraint::TimeTable(TimeTable { capacity, starts, durations, demands, .. }) =
                &propagator.constraint
            {
                overloads.extend(self.overload((*capacity, [starts, durations, demands].map(Vec::clone)), |_, _| None));
            }
        }
        overloads
    }

    /// The propagator for the energy of a resource, unless there is a `stronger` one. `None` if it would not pay, or overflow.
    fn overload(&self, resource: Resource, stronger: fn(&Self, &Resource) -> Option<Constraint>) -> Option<Constraint> {
        let (capacity, [starts, durations, demands]) = &resource;
        let largest = |vars: &[VarId]| vars.iter().map(|&var| self.bounds(var).magnitude()).max().unwrap_or(0) + 1;
        let time = largest(starts) + largest(durations);
        let load = largest(demands) * demands.len() as i128 + largest(&[*capacity]);
        if starts.len() <= 2 || time.saturating_mul(load) >= MOST {
            return None;
        }
        let tasks = (0..starts.len()).map(|i| [starts[i], durations[i], demands[i]].map(|var| self.bounds(var)));
        let tasks = tasks.filter(|[_, duration, demand]| duration.min > 0 && demand.min > 0);
        let energy: i128 = tasks.clone().map(|[_, duration, demand]| duration.min * demand.min).sum();
        let window =
            tasks.map(|[start, duration, _]| Interval::new(start.min, start.max + duration.min)).reduce(Interval::hull);
        if window.is_some_and(|window| energy > (window.max - window.min) * self.bounds(*capacity).max) {
            return Some(contradiction());
        }
        stronger(self, &resource).or_else(|| {
            let (capacity, [starts, durations, demands]) = resource;
            Some(Overload { pace: PACE, capacity, starts, durations, demands }.into())
        })
    }
}
