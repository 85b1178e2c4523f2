//! Energy: the tasks that must lie within a window of time cannot need more than the capacity has in it.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Lasting, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs, Priority};
use super::support::pace::paced;
use super::support::sort::sorted;
use crate::base::Int;
use crate::state::{Failure, Outcome, Past, Shape, Status, Store};

/// At most so many ends of windows are tried, beside the last, which keeps a run linear.
const MOST_ENDS: usize = 32;

constraint! {
    /// Redundant beside a `cumulative`, or beside rectangles, whose heights are then the demands.
    Overload {
        pace: Lasting,
        capacity: Var<OnBounds>,
        starts: Vars<OnBounds>,
        durations: Vars<OnBounds>,
        /// A task whose demand or duration is not positive counts for nothing.
        demands: Vars<OnBounds>,
    }
}

impl<S: Shape> Overload<View<'_, S>> {
    #[inline(always)]
    fn tasks(&self) -> impl Iterator<Item = [S::Id; 3]> + Clone {
        self.starts
            .iter()
            .zip(self.durations)
            .zip(self.demands)
            .map(|((&start, &duration), &demand)| [start, duration, demand])
    }
}

/// The earliest start, the latest end and the energy of a task that has any, from the bounds of its variables.
#[inline(always)]
fn demand<I: Int>([[earliest, latest], [duration, _], [demand, _]]: [[I; 2]; 3]) -> Option<[I; 3]> {
    (duration > I::ZERO && demand > I::ZERO).then(|| [earliest, latest + duration, duration * demand])
}

impl<S: Shape> Propagate<S> for Overload<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        paced(store, self.pace, |store, [scratch, _], work| {
            let records = self.tasks().filter_map(|task| demand(task.map(|var| store.bounds(var))));
            let Some((window, scratch)) = scratch.split_first_chunk_mut::<2>() else { return store.malformed() };
            let Some(tasks) = sorted::<S, 3>(scratch, records) else { return store.malformed() };
            let (capacity, ends) = (store.max(self.capacity), tasks.iter().map(|task| task[1]));
            work.effort = (tasks.len() * (16 + tasks.len().min(MOST_ENDS) * 2)) as u32;
            for end in ends.clone().max().into_iter().chain(ends.step_by(tasks.len().div_ceil(MOST_ENDS).max(1))) {
                let mut energy = S::Int::ZERO;
                for &[start, _, own] in tasks.iter().rev().filter(|task| task[1] <= end) {
                    energy += own;
                    if energy > capacity * (end - start) {
                        *window = [start, end];
                        return Err(Failure);
                    }
                }
            }
            Ok(Status::Fixpoint)
        })
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Some(&[from, to]) = past.scratch.first_chunk() else { return false };
        let energy = |past: &Past<'_, '_, S>, task: [S::Id; 3]| {
            let inside = demand(task.map(|var| past.bounds(var))).filter(|&[start, end, _]| from <= start && end <= to);
            inside.map_or(Int::ZERO, |[.., energy]| energy)
        };
        let capacity = past.max(self.capacity);
        let mut slack = self.tasks().fold(-capacity * (to - from) - Int::ONE, |sum, task| sum + energy(past, task));
        if slack < Int::ZERO {
            return false;
        }
        past.cite_max(self.capacity, capacity);
        // Something must be in the window, or a negative capacity would prove nothing.
        let mut has_cited = false;
        for task @ [start, duration, demand] in self.tasks() {
            match energy(past, task) {
                energy if energy == Int::ZERO || has_cited && energy <= slack => slack -= energy,
                _ => {
                    past.cite_bounds(start, [from, to - past.min(duration)]);
                    [duration, demand].into_iter().for_each(|var| past.cite_min(var, past.min(var)));
                    has_cited = true;
                }
            }
        }
        has_cited
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let sizes = self.tasks().map(|task| task.map(|var| facts.magnitude(var)));
        let horizon = sizes.clone().map(|[start, duration, _]| start + duration).max().unwrap_or(0);
        let energy =
            sizes.fold(0, |sum: i128, [_, duration, demand]| sum.saturating_add(duration.saturating_mul(demand)));
        let magnitude = horizon.saturating_mul(2 * facts.magnitude(self.capacity) + 2).saturating_add(energy);
        let n = self.starts.len();
        Needs { priority: Priority::Paced, scratch: 2 + 3 * n, steps: 128 * n as u64, ..facts.needs(magnitude) }
    }
}
