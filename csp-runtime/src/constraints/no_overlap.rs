//! `no_overlap`: tasks that take turns. A task counts with its least duration, and is optional while that is not positive.

use super::cumulative::fits;
use super::support::allowance::{Allowance, resumed, suspend};
use super::support::constraint::{Propagate, STANDS_ASIDE, constraint};
use super::support::field::{Numbers, OnBounds, Vars, View};
use super::support::meaning::{Arguments, Meaning, Parameter};
use super::support::needs::{Facts, Needs, Priority, Suspends};
use super::support::side::Side;
use super::support::sort::sorted;
use crate::base::{Code, Int};
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// The starts and the durations.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "no_overlap";
    const PARAMETERS: &[Parameter] = &[Parameter::List, Parameter::List];
    const MINIZINC: &str = r#"
% A task whose duration is not positive occupies nothing.
include "disjunctive.mzn";
predicate post_no_overlap(array[int] of var int: s, array[int] of var int: d) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0}; } in
  if card(tasks) > 1 then disjunctive([s[i] | i in tasks], [max(0, d[i]) | i in tasks]) else true endif;
predicate is_no_overlap(array[int] of var int: s, array[int] of var int: d) =
  forall(i, j in index_set(s) where i < j)(d[i] <= 0 \/ d[j] <= 0 \/ s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]);
"#;

    fn holds([starts, durations, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        fits(starts, durations, None, 1, value)
    }
}

constraint! {
    /// A task that cannot end before all of a set of others have, must follow them all. Also checks for overload.
    EdgeFinding {
        starts: Vars<OnBounds>,
        durations: Vars<OnBounds>,
        /// For each task, how long it is at least if it takes any time. Empty if none is optional.
        shortest: Numbers,
    }
}

impl<S: Shape> Propagate<S> for EdgeFinding<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        let EdgeFinding { starts, durations, shortest } = self;
        store.with_scratch(|store, scratch| {
            let Some((scratch, place)) = scratch.split_at_mut_checked(5 * starts.len()) else {
                return store.malformed();
            };
            let (mut resumed, mut allowance) = (resumed::<S, 3>(store, place), Allowance::full(store));
            for side in Side::BOTH.into_iter().skip(resumed.map_or(0, |[side, ..]| side as usize)) {
                // Earliest start, latest end, duration, number, and the earliest end of the set from here on. An
                // optional task has its duration negated, and is in no set.
                let records = starts.iter().zip(durations).zip(0..).filter_map(|((&start, &duration), i)| {
                    let duration = match store.bounds(duration) {
                        [least, _] if least > Int::ZERO => least,
                        [_, most] => -*shortest.get(i as usize).filter(|_| most > Int::ZERO)?,
                    };
                    let [earliest, latest] = side.bounds(store, start, side.task_offset(duration.abs()));
                    Some([earliest, latest + duration.abs(), duration, Int::from_u32(i), earliest])
                });
                let (tasks, mut k) = match resumed.take() {
                    Some([_, count, k]) => (scratch.as_chunks_mut().0.get_mut(..count as usize), k as usize),
                    None => (sorted::<S, 5>(scratch, records), 0),
                };
                let Some(tasks) = tasks else { return store.malformed() };
                let Some(&[first_start, ..]) = tasks.first() else { break };
                while let Some(&[_, deadline, ..]) = tasks.get(k) {
                    if !allowance.affords::<S>(2 * tasks.len()) {
                        return suspend(store, place, [side as u32, tasks.len() as u32, k as u32]);
                    }
                    k += 1;
                    // The set is that of the tasks due by `deadline`.
                    let (mut work, mut end) = (S::Int::ZERO, first_start);
                    for [earliest, latest_end, duration, _, rest_end] in tasks.iter_mut().rev() {
                        if *latest_end <= deadline && *duration > Int::ZERO {
                            work += *duration;
                            end = end.max(*earliest + work);
                        }
                        *rest_end = end;
                    }
                    if end > deadline {
                        return Err(Failure);
                    }
                    let mut front_end = first_start;
                    for &[earliest, latest_end, duration, i, rest_end] in &*tasks {
                        let (is_optional, duration) = (duration < Int::ZERO, duration.abs());
                        if latest_end <= deadline && !is_optional {
                            front_end = front_end.max(earliest + work);
                            work -= duration;
                        } else if front_end.max(earliest + work) + duration > deadline {
                            let after = if front_end + duration > deadline { end } else { rest_end };
                            match starts.get(i.index()).zip(durations.get(i.index())) {
                                Some((_, &own))
                                    if is_optional && (latest_end <= deadline || after + duration > latest_end) =>
                                {
                                    store.set_max(own, Int::ZERO)?;
                                }
                                Some((&start, _)) if !is_optional && after > earliest => {
                                    side.raise(store, start, side.task_offset(duration), after)?;
                                }
                                _ => {}
                            }
                        }
                    }
                }
            }
            Ok(Status::Unsettled)
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let (n, priority, suspends) = (self.starts.len(), Priority::Redundant, Suspends::WhenLong);
        Needs { magnitude: facts.sum_of_all(), priority, scratch: 5 * n, steps: 4 * (n as u64).pow(2), suspends }
    }
}
