//! `cumulative`: tasks that share a capacity. A task counts with its least duration. While that is not positive it is
//! optional: it takes no room from others, and is left out once it has none itself.

use super::support::allowance::{Allowance, resumed, suspend};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Numbers, OnBounds, Var, Vars, View};
use super::support::meaning::{Arguments, Meaning, Parameter, all};
use super::support::needs::{Facts, Needs, Priority, Suspends};
use super::support::side::Side;
use super::support::sort::sorted;
use crate::base::{Code, Int};
use crate::state::{Outcome, Past, Shape, Status, Store};

/// The capacity, then the starts, the durations and the demands.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "cumulative";
    const PARAMETERS: &[Parameter] = &[Parameter::One, Parameter::List, Parameter::List, Parameter::List];
    const MINIZINC: &str = r#"
% A task whose duration is not positive occupies nothing, and a demand may be negative.
include "cumulative.mzn";
predicate post_cumulative(var int: c, array[int] of var int: s, array[int] of var int: d, array[int] of var int: r) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0 /\ (lb(r[i]) < 0 \/ ub(r[i]) > 0)}; } in
  if card(tasks) > 1 /\ forall(i in tasks)(lb(r[i]) >= 0) then
    c >= 0 /\ cumulative(
      [s[i] | i in tasks], [max(1, d[i]) | i in tasks], [r[i] * bool2int(d[i] > 0) | i in tasks], c)
  else is_cumulative(c, s, d, r) endif;
predicate is_cumulative(var int: c, array[int] of var int: s, array[int] of var int: d, array[int] of var int: r) =
  c >= 0 /\ forall(t in s ++ [s[i] + d[i] | i in index_set(s)])(
    sum(i in index_set(s))(r[i] * bool2int(s[i] <= t /\ t < s[i] + d[i])) <= c);
"#;

    fn holds(
        [capacity, starts, durations, demands]: Arguments<'_, Code>,
        value: &impl Fn(Code) -> Option<i64>,
    ) -> Option<bool> {
        fits(starts, durations, Some(demands), value(*capacity.first()?)?, value)
    }
}

/// Whether tasks stay within a capacity; without demands, each takes 1. The load changes only where a task starts or ends.
pub fn fits(
    starts: &[Code],
    durations: &[Code],
    demands: Option<&[Code]>,
    capacity: i64,
    value: &impl Fn(Code) -> Option<i64>,
) -> Option<bool> {
    let tasks = || {
        starts.iter().zip(durations).map(|(&start, &duration)| {
            let start = value(start)?;
            Some(start..start.wrapping_add(value(duration)?))
        })
    };
    let fits_at = |instant: i64| {
        let mut load = 0_i64;
        for (i, task) in tasks().enumerate() {
            if task?.contains(&instant) {
                load = load.wrapping_add(demands.map_or(Some(1), |demands| value(*demands.get(i)?))?);
            }
        }
        Some(load <= capacity)
    };
    Some(capacity >= 0 && all(tasks(), |task| task.and_then(|task| Some(fits_at(task.start)? && fits_at(task.end)?)))?)
}

constraint! {
    /// Time-tabling: adds up the parts that tasks cover wherever they start, and moves each off the peaks that it would top.
    TimeTable {
        capacity: Var<OnBounds>,
        starts: Vars<OnBounds>,
        durations: Vars<OnBounds>,
        /// None is negative.
        demands: Vars<OnBounds>,
        /// For each task, how long it is at least if it takes any time. Empty if none is optional.
        shortest: Numbers,
    }
}

impl<S: Shape> Propagate<S> for TimeTable<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let TimeTable { capacity, starts, durations, demands, shortest } = self;
        let (n, tasks) = (starts.len(), starts.iter().zip(durations).zip(demands));
        store.set_min(capacity, Int::ZERO)?;
        store.with_scratch(|store, scratch| {
            let Some((copies, scratch)) = scratch.split_at_mut_checked(4 * n) else { return store.malformed() };
            let Some((events, place)) = scratch.split_at_mut_checked(4 * n) else { return store.malformed() };
            let (copies, mut resumed, mut allowance) =
                (copies.as_chunks_mut().0, resumed::<S, 3>(store, place), Allowance::full(store));
            for side in Side::BOTH.into_iter().skip(resumed.map_or(0, |[side, ..]| side as usize)) {
                let (profile, first) = match resumed.take() {
                    Some([_, length, first]) => (events.as_chunks().0.get(..length as usize), first as usize),
                    None => {
                        // The profile and each task's share of it must come from the same moment.
                        for (copy, ((&start, &duration), &demand)) in copies.iter_mut().zip(tasks.clone()) {
                            let duration = store.min(duration);
                            let [earliest, latest] = side.bounds(store, start, side.task_offset(duration));
                            *copy = [earliest, latest, duration, store.min(demand)];
                        }
                        (profile::<S>(copies, events), 0)
                    }
                };
                let Some(profile) = profile else { return store.malformed() };
                store.set_min(capacity, segments(profile).fold(Int::ZERO, |peak, (_, _, load)| load.max(peak)))?;
                let (limit, mut steps) = (store.max(capacity), 1);

                for (task, (&[earliest, latest, duration, demand], ((&start, &duration_var), &demand_var))) in
                    copies.iter().zip(tasks.clone()).enumerate().skip(first)
                {
                    if !allowance.affords::<S>(steps) {
                        return suspend(store, place, [side as u32, profile.len() as u32, task as u32]);
                    }
                    if demand > limit {
                        store.set_max(duration_var, Int::ZERO)?;
                    }
                    // An optional task is tried as if it were there, and left out if it finds no room.
                    let is_optional = duration <= Int::ZERO;
                    let duration = match shortest.get(task) {
                        _ if !is_optional => duration,
                        Some(&length) if side == Side::Forward && store.max(duration_var) > Int::ZERO => length,
                        _ => continue,
                    };
                    let (mut first_fit, mut room) = (earliest, limit);
                    let past = profile.partition_point(|event| event[0] <= earliest).saturating_sub(1);
                    steps = 16;
                    for (from, to, load) in segments(profile.get(past..).unwrap_or(&[])) {
                        steps += 1;
                        if from >= first_fit + duration {
                            break;
                        } else if !is_optional && latest <= from && to <= earliest + duration {
                            room = room.min(limit - load + demand);
                        } else if load + demand > limit && first_fit < to {
                            first_fit = to;
                            if store.is_learning() && !is_optional {
                                // One peak at a time is easier to explain.
                                side.raise(store, start, side.task_offset(duration), first_fit)?;
                            }
                        }
                    }
                    if !is_optional {
                        side.raise(store, start, side.task_offset(duration), first_fit)?;
                        store.set_max(demand_var, room)?;
                    } else if first_fit > latest {
                        store.set_max(duration_var, Int::ZERO)?;
                    }
                }
            }
            Ok(Status::Unsettled)
        })
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let subject = past.subject;
        let tasks = self
            .starts
            .iter()
            .zip(self.durations)
            .zip(self.demands)
            .map(|((&start, &duration), &demand)| [start, duration, demand]);
        // Trying every task is quadratic.
        let suspects = tasks.clone().enumerate().filter(|(_, task)| task.contains(&subject));
        suspects.chain(tasks.clone().enumerate().take(64)).any(|(own, task @ [start, duration, _])| {
            let ([earliest, latest], duration) = (past.bounds(start), past.min(duration));
            let last = earliest + duration - Int::ONE;
            let others = tasks.clone().enumerate().filter(move |&(other, _)| other != own).map(|(_, other)| other);
            let peak = |past: &mut Past<'_, '_, S>, span| cite_peak(past, self.capacity, task, others.clone(), span);
            if duration <= Int::ZERO {
                return false;
            } else if last < latest {
                return peak(past, [last, latest]);
            }
            // The load rises only where a compulsory part begins.
            peak(past, [latest; 2])
                || peak(past, [last; 2])
                || task.contains(&subject)
                    && self.starts.iter().take(256).any(|&other| {
                        let instant = past.max(other);
                        latest < instant && instant < last && peak(past, [instant; 2])
                    })
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let (n, priority, suspends) = (self.starts.len(), Priority::Costly(0), Suspends::WhenLong);
        Needs { magnitude: facts.sum_of_all(), priority, scratch: 8 * n, steps: 4 * (n as u64).pow(2), suspends }
    }
}

/// Cites that a task runs at some instant of a span, all through which the others leave it no room, if they do. Each task is
/// a start, a duration and a demand.
fn cite_peak<S: Shape>(
    past: &mut Past<'_, '_, S>,
    capacity: S::Id,
    task @ [.., demand]: [S::Id; 3],
    others: impl Iterator<Item = [S::Id; 3]> + Clone,
    [from, to]: [S::Int; 2],
) -> bool {
    let load = |past: &Past<'_, '_, S>, [start, duration, demand]: [S::Id; 3]| {
        // Domains only shrink, so most tasks are ruled out by what they are now.
        if past.now.max(start) > from && !past.is_assumed(start) {
            return Int::ZERO;
        }
        let [earliest, latest] = past.bounds(start);
        if latest <= from && to < earliest + past.min(duration) { past.min(demand) } else { Int::ZERO }
    };
    let limit = past.max(capacity);
    let mut slack = others.clone().fold(past.min(demand) - limit - Int::ONE, |sum, other| sum + load(past, other));
    if slack < Int::ZERO {
        return false;
    }
    // That a task starts by one instant, and still runs at another.
    let cite = |past: &mut Past<'_, '_, S>, [start, duration, demand]: [S::Id; 3], [by, until]: [S::Int; 2]| {
        past.cite_bounds(start, [until - past.min(duration) + Int::ONE, by]);
        past.cite_min(duration, past.min(duration));
        past.cite_min(demand, past.min(demand));
    };
    cite(past, task, [to, from]);
    for other in others {
        match load(past, other) {
            load if load <= slack => slack -= load,
            _ => cite(past, other, [from, to]),
        }
    }
    past.cite_max(capacity, limit + slack);
    true
}

/// The stretches of a profile that take any time: from when, to when, and the load.
#[inline(always)]
fn segments<I: Int>(profile: &[[I; 2]]) -> impl Iterator<Item = (I, I, I)> {
    let pairs = profile.iter().zip(profile.iter().skip(1)).filter(|(from, to)| from[0] < to[0]);
    pairs.map(|(&[from, load], &[to, _])| (from, to, load))
}

/// Each instant at which a compulsory part begins or ends, with the load from then on.
#[inline(always)]
fn profile<'a, S: Shape>(tasks: &[[S::Int; 4]], events: &'a mut [S::Int]) -> Option<&'a [[S::Int; 2]]> {
    let compulsory = tasks.iter().filter(|&&[earliest, latest, duration, _]| latest < earliest + duration);
    let changes =
        compulsory.flat_map(|&[earliest, latest, duration, demand]| [[latest, demand], [earliest + duration, -demand]]);
    let (profile, mut load) = (sorted::<S, 2>(events, changes)?, S::Int::ZERO);
    for [_, change] in &mut *profile {
        load += *change;
        *change = load;
    }
    Some(profile)
}
