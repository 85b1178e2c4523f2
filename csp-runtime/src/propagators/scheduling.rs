//! Tasks that share a resource. A task counts with its least duration, and not at all while that is not positive.

use super::allowance::{Allowance, resumed, suspend};
use super::util::{Side, sorted};
use super::{Outcome, Status, binary, entailed_if, malformed};
use crate::shape::{Int, Shape, Word};
use crate::state::{Failure, Store};

/// One of two tasks goes first.
#[inline(always)]
pub fn disjunction<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (&[order, x, y], &[x_duration, y_duration]) = (vars, numbers) else { return malformed(store) };
    let (y_first, x_first) = (S::Word::ONE, S::Word::ONE.up(1));
    let mut possible = store.word(order);
    if !possible.is_single() {
        let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
        possible = match (x_min + x_duration <= y_max, y_min + y_duration <= x_max) {
            (true, true) => return Ok(Status::Fixpoint),
            (true, false) => x_first,
            (false, _) => y_first,
        };
        store.retain(order, possible)?;
    }
    let (first, second, duration) = if possible == x_first { (x, y, x_duration) } else { (y, x, y_duration) };
    binary::at_most(store, first, second, -duration)
}

/// Once two rectangles must overlap in one direction, they are arc consistent in the other.
#[inline(always)]
pub fn apart<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (&[x1, x2, y1, y2], &[dx1, dx2, dy1, dy2]) = (vars, numbers) else { return malformed(store) };
    // The values that each of two tasks cannot take, wherever the other is; and whether they are apart for sure.
    let axis = |a: S::Id, b: S::Id, a_length: S::Int, b_length: S::Int| {
        let ([a_min, a_max], [b_min, b_max]) = (store.word_bounds(a), store.word_bounds(b));
        let is_possible = (a_min + a_length <= b_max) | (b_min + b_length <= a_max);
        let is_certain = (a_max + a_length <= b_min) | (b_max + b_length <= a_min);
        (is_possible, is_certain, [(a, b_max - a_length, b_min + b_length), (b, a_max - b_length, a_min + a_length)])
    };
    let (x, y) = (axis(x1, x2, dx1, dx2), axis(y1, y2, dy1, dy2));
    if x.1 | y.1 || x.0 & y.0 {
        return entailed_if(x.1 | y.1, Status::Fixpoint);
    }
    for (var, last_before, first_after) in if x.0 { x.2 } else { y.2 } {
        let base = store.base(var);
        store.retain(var, !S::Word::at_least(last_before - base + Int::ONE) | Word::at_least(first_after - base))?;
    }
    Ok(Status::Unsettled)
}

/// In a mirror, the end of a task is its start.
#[inline(always)]
fn origin<I: Int>(side: Side, duration: I) -> I {
    if side == Side::Forward { I::ZERO } else { duration }
}

/// A task that cannot end before all of a set of others have, must follow them all. Also checks for overload.
pub fn edge_finding<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], _: &[S::Int]) -> Outcome {
    let Some((starts, durations)) = vars.split_at_checked(vars.len() / 2) else { return malformed(store) };
    store.with_scratch(|store, scratch| {
        let Some((scratch, place)) = scratch.split_at_mut_checked(5 * starts.len()) else { return malformed(store) };
        let (mut resumed, mut allowance) = (resumed::<S, 3>(store, place), Allowance::full(store));
        for side in Side::BOTH.into_iter().skip(resumed.map_or(0, |[side, ..]| side as usize)) {
            // Earliest start, latest end, duration, number, and the earliest end of the set from here on.
            let records = starts.iter().zip(durations).zip(0..).filter_map(|((&start, &duration), i)| {
                let duration = store.min(duration);
                let [earliest, latest] = side.bounds(store, start, origin(side, duration));
                (duration > Int::ZERO).then(|| [earliest, latest + duration, duration, Int::from_u32(i), earliest])
            });
            let (tasks, mut k) = match resumed.take() {
                Some([_, count, k]) => (scratch.as_chunks_mut().0.get_mut(..count as usize), k as usize),
                None => (sorted::<S, 5>(scratch, records), 0),
            };
            let Some(tasks) = tasks else { return malformed(store) };
            let Some(&[dawn, ..]) = tasks.first() else { break };
            while let Some(&[_, deadline, ..]) = tasks.get(k) {
                if !allowance.affords::<S>(2 * tasks.len()) {
                    return suspend(store, place, [side as u32, tasks.len() as u32, k as u32]);
                }
                k += 1;
                // The set is that of the tasks due by `deadline`.
                let (mut work, mut end) = (S::Int::ZERO, dawn);
                for [earliest, latest_end, duration, _, rest_end] in tasks.iter_mut().rev() {
                    if *latest_end <= deadline {
                        work += *duration;
                        end = end.max(*earliest + work);
                    }
                    *rest_end = end;
                }
                if end > deadline {
                    return Err(Failure);
                }
                let mut front_end = dawn;
                for &[earliest, latest_end, duration, i, rest_end] in &*tasks {
                    if latest_end <= deadline {
                        front_end = front_end.max(earliest + work);
                        work -= duration;
                    } else if front_end.max(earliest + work) + duration > deadline {
                        let after = if front_end + duration > deadline { end } else { rest_end };
                        if let (true, Some(&start)) = (after > earliest, starts.get(i.index())) {
                            side.raise(store, start, origin(side, duration), after)?;
                        }
                    }
                }
            }
        }
        Ok(Status::Unsettled)
    })
}

/// Time-tabling: adds up the parts that tasks cover wherever they start, and moves each off the peaks it would top.
pub fn time_table<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], _: &[S::Int]) -> Outcome {
    let [capacity, lists @ ..] = vars else { return malformed(store) };
    let n = lists.len() / 3;
    let tasks = lists.iter().zip(lists.iter().skip(n)).zip(lists.iter().skip(2 * n));
    store.set_min(*capacity, Int::ZERO)?;
    store.with_scratch(|store, scratch| {
        let Some((copies, scratch)) = scratch.split_at_mut_checked(4 * n) else { return malformed(store) };
        let Some((events, place)) = scratch.split_at_mut_checked(4 * n) else { return malformed(store) };
        let (copies, mut resumed, mut allowance) =
            (copies.as_chunks_mut().0, resumed::<S, 3>(store, place), Allowance::full(store));
        for side in Side::BOTH.into_iter().skip(resumed.map_or(0, |[side, ..]| side as usize)) {
            let (profile, first) = match resumed.take() {
                Some([_, length, first]) => (events.as_chunks().0.get(..length as usize), first as usize),
                None => {
                    // The profile and each task's share of it must come from the same moment.
                    for (copy, ((&start, &duration), &demand)) in copies.iter_mut().zip(tasks.clone()) {
                        let duration = store.min(duration);
                        let [earliest, latest] = side.bounds(store, start, origin(side, duration));
                        *copy = [earliest, latest, duration, store.min(demand)];
                    }
                    (profile::<S>(copies, events), 0)
                }
            };
            let Some(profile) = profile else { return malformed(store) };
            let segments = profile.iter().zip(profile.iter().skip(1)).filter(|(from, to)| from[0] < to[0]);
            let segments = segments.map(|(&[from, load], &[to, _])| (from, to, load));
            store.set_min(*capacity, segments.clone().fold(Int::ZERO, |peak, (_, _, load)| load.max(peak)))?;
            let limit = store.max(*capacity);

            for (task, (&[earliest, latest, duration, demand], ((&start, &duration_var), &demand_var))) in
                copies.iter().zip(tasks.clone()).enumerate().skip(first)
            {
                if !allowance.affords::<S>(profile.len()) {
                    return suspend(store, place, [side as u32, profile.len() as u32, task as u32]);
                }
                if demand > limit {
                    store.set_max(duration_var, Int::ZERO)?;
                }
                if duration <= Int::ZERO {
                    continue;
                }
                let (mut first_fit, mut room) = (earliest, limit);
                for (from, to, load) in segments.clone() {
                    if latest <= from && to <= earliest + duration {
                        room = room.min(limit - load + demand);
                    } else if load + demand > limit && first_fit < to && from < first_fit + duration {
                        first_fit = to;
                    }
                }
                side.raise(store, start, origin(side, duration), first_fit)?;
                store.set_max(demand_var, room)?;
            }
        }
        Ok(Status::Unsettled)
    })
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
