//! Propagation that does not creep.
//!
//! On wide domains, a loop of constraints can move the same bounds by a little again and again. So AC-3 gets only so many
//! revisions at a time. When they run out, the loop is worked out as a whole; if that does not help, search branches.

use super::ac3::ac3;
use super::cycle;
use super::loops::{Remedies, TRIES, begin_check, is_open, work_out};
use super::workings::workings;
use crate::base::Id;
use crate::state::{Activity, Bound, Drift, Revision, Shape, Store};

/// Where it cannot be left, the time between alarms doubles so many times.
const DOUBLINGS: u32 = 6;

/// As [`ac3`], with remedies.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn propagate<S: Shape>(
    store: &mut Store<'_, S>,
    remedies: Remedies,
    budget: &mut u32,
    mut on_run: impl FnMut(&Store<'_, S>, usize),
) -> Option<Result<(), Revision>> {
    let sizes = &store.tables().sizes;
    if !S::CREEP || !Drift::is_kept::<S>(sizes) {
        return ac3(store, budget, on_run);
    }
    let patience = sizes.patience.index() as u32;
    let mut drift = Drift::read(store.flags);
    if drift.activity == Activity::Left {
        // The same loop is likely to creep on, so it gets only two rounds.
        drift = Drift {
            spent: patience.saturating_sub(2 * sizes.watched.index() as u32),
            alarms: TRIES - 1,
            ..Drift::NONE
        };
    }
    let result = loop {
        if *budget == 0 {
            break None;
        } else if S::CYCLES && matches!(drift.activity, Activity::Tracing | Activity::Solving | Activity::Checking) {
            match work_out(store, &mut drift, remedies, budget) {
                Ok(()) => continue,
                Err(revision) => break Some(Err(revision)),
            }
        }
        let limit = if S::CYCLES { patience << drift.alarms.saturating_sub(TRIES) } else { patience };
        let turn = limit.saturating_sub(drift.spent).max(1).min(*budget);
        let mut left = turn;
        let result = ac3(store, &mut left, &mut on_run);
        (*budget, drift.spent) = (*budget - (turn - left), limit.min(drift.spent + (turn - left)));
        match result {
            Some(Ok(())) if S::TABLEAU && remedies == Remedies::All && begin_check(store, &mut drift) => {}
            Some(_) => break result,
            None if drift.spent < limit || !store.agenda.is_at_rest() => {}
            None if remedies == Remedies::All && has_tried_all(store, drift) && is_open(store, 0) => {
                drift.activity = Activity::Left;
                break Some(Ok(()));
            }
            None => sound_alarm(store, &mut drift),
        }
    };
    if result.is_none() || drift.activity == Activity::Left { drift } else { Drift::NONE }.write(store.flags);
    result
}

#[inline(always)]
fn has_tried_all<S: Shape>(store: &Store<'_, S>, drift: Drift) -> bool {
    !S::CYCLES || store.tables().sizes.workings == Id::ZERO || drift.alarms >= TRIES
}

#[inline(always)]
fn sound_alarm<S: Shape>(store: &mut Store<'_, S>, drift: &mut Drift) {
    drift.spent = 0;
    let sizes = &store.tables().sizes;
    if S::CYCLES
        && let Some((place, _)) = workings::<S>(store.scratch, sizes)
        && let Some(moved) = Bound::last_moved(store.flags)
    {
        cycle::begin::<S>(place, moved.var);
        (drift.activity, drift.alarms) = (Activity::Tracing, (drift.alarms + 1).min(TRIES + DOUBLINGS));
    }
}
