//! Energy in `cumulative`, and area in `no_overlap_2d`.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use csp_runtime::internal::PACE;
use csp_runtime::internal::data::{Overload, TimeTable};

use super::{MOST, contradiction};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, VarId};
use crate::interval::Interval;
use crate::lower::Lowering;
use crate::problem::Expr;

/// A capacity, and the starts, the durations and the demands of the tasks that share it.
pub type Resource = (VarId, [Vec<VarId>; 3]);

impl Lowering {
    /// Rectangles that must be apart are tasks along each axis, which share the room along the other.
    pub(in crate::lower) fn project_rectangles(&mut self) -> Result<()> {
        let required: BTreeSet<Node> = self.problem.constraints.iter().map(|constraint| constraint.node).collect();
        for set in self.problem.rectangles.clone() {
            let lists: Vec<_> = set.lists.iter().map(|&node| Expr::total(node)).collect();
            let [xs, ys, widths, heights] =
                [0, 1, 2, 3].map(|part| &lists[part * lists.len() / 4..][..lists.len() / 4]);
            let is_narrow = lists.iter().all(|item| self.problem.dag[item.value].bounds.magnitude() < 1 << 20);
            if is_narrow && xs.len() > 2 && set.pairs.iter().all(|pair| required.contains(pair)) {
                for (starts, durations, across, demands) in [(xs, widths, ys, heights), (ys, heights, xs, widths)] {
                    let capacity = self.extent(across, demands)?;
                    let tasks =
                        [self.variables_of(starts)?, self.variables_of(durations)?, self.variables_of(demands)?];
                    self.resources.push((capacity, tasks));
                }
            }
        }
        Ok(())
    }

    /// At least the room from the first start to the last end.
    fn extent(&mut self, starts: &[Expr], lengths: &[Expr]) -> Result<VarId> {
        let starts = self.variables_of(starts)?;
        let (lengths, first) = (self.variables_of(lengths)?, starts.iter().map(|&start| self.bounds(start).min).min());
        let last =
            starts.iter().zip(&lengths).map(|(&start, &length)| self.bounds(start).max + self.bounds(length).max).max();
        Ok(self.constant(last.zip(first).map_or(0, |(last, first)| (last - first).max(0))))
    }

    pub(super) fn overloads(&mut self) -> Vec<Constraint> {
        let mut resources = core::mem::take(&mut self.resources);
        for propagator in self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none()) {
            if let Constraint::TimeTable(TimeTable { capacity, starts, durations, demands, .. }) =
                &propagator.constraint
            {
                resources.push((*capacity, [starts, durations, demands].map(Vec::clone)));
            }
        }
        let largest = |vars: &[VarId]| vars.iter().map(|&var| self.bounds(var).magnitude()).max().unwrap_or(0) + 1;
        resources.retain(|(capacity, [starts, durations, demands])| {
            let (time, load) = (
                largest(starts) + largest(durations),
                largest(demands) * demands.len() as i128 + largest(&[*capacity]),
            );
            starts.len() > 2 && time.saturating_mul(load) < MOST
        });
        let overload = |(capacity, [starts, durations, demands]): Resource| {
            let tasks = (0..starts.len()).map(|i| [starts[i], durations[i], demands[i]].map(|var| self.bounds(var)));
            let tasks = tasks.filter(|[_, duration, demand]| duration.min > 0 && demand.min > 0);
            let energy: i128 = tasks.clone().map(|[_, duration, demand]| duration.min * demand.min).sum();
            let window = tasks
                .map(|[start, duration, _]| Interval::new(start.min, start.max + duration.min))
                .reduce(Interval::hull);
            if window.is_some_and(|window| energy > (window.max - window.min) * self.bounds(capacity).max) {
                return contradiction();
            }
            Overload { pace: PACE, capacity, starts, durations, demands }.into()
        };
        resources.into_iter().map(overload).collect()
    }
}
