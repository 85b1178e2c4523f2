//! Propagation that does not creep.
//!
//! On wide domains, a loop of constraints can move the same bounds by a little again and again. So AC-3 gets only so many
//! revisions at a time. When they run out, the loop is worked out as a whole; if that does not help, search branches.

use super::ac3::ac3;
use super::cycle;
use super::gomory::Gomory;
use super::workings::{Finding, workings};
use crate::base::{Id, Int};
use crate::state::{Activity, Bound, Drift, Revision, Shape, Store, traits};

/// How often loops are worked out before propagation is left.
const TRIES: u32 = 3;
/// Where it cannot be left, the time between alarms doubles so many times.
const DOUBLINGS: u32 = 6;
/// The most fixpoints that go unchecked in a row.
const LONGEST_REST: u32 = 63;

/// What may be done beside AC-3. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedies {
    /// Only what AC-3 would find too, so the same decisions always propagate alike.
    Cycles,
    /// Solving a loop that creeps, which may prune more.
    Loops,
    /// Also solving at a fixpoint, and leaving before one.
    All,
}

/// As [`ac3`], with remedies.
#[inline(always)]
pub fn propagate<S: Shape>(
    store: &mut Store<'_, S>,
    remedies: Remedies,
    budget: &mut u32,
    mut on_run: impl FnMut(&Store<'_, S>, usize),
) -> Option<Result<(), Revision>> {
    let sizes = &store.tables().sizes;
    if !Drift::is_kept::<S>(sizes) {
        return ac3(store, budget, on_run);
    }
    let patience = (sizes.patience.index() as u32).saturating_mul(sizes.watched.index() as u32).min(1 << 17);
    let mut drift = Drift::read(store.flags);
    if drift.activity == Activity::Left {
        // The same loop is likely to creep on, so it gets only a round or two.
        drift = Drift { spent: patience - patience / 4, alarms: TRIES - 1, ..Drift::NONE };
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

/// Whether a declared variable with these traits is left to branch on.
#[inline(always)]
fn is_open<S: Shape>(store: &Store<'_, S>, traits: u8) -> bool {
    store.tables().declared().iter().any(|branch| branch.traits & traits == traits && !store.is_fixed(branch.var))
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

/// Bounds do not see that sums contradict each other until the domains are small, so a fixpoint is checked too. Each check that
/// finds no conflict is followed by a longer rest. False during one.
#[inline]
fn begin_check<S: Shape>(store: &mut Store<'_, S>, drift: &mut Drift) -> bool {
    let tables = store.tables();
    if tables.sizes.tableau == Id::ZERO || drift.activity == Activity::Checked || !is_open(store, traits::WIDE) {
        return false;
    }
    let wide = tables.declared().iter().filter(|branch| branch.traits & traits::WIDE != 0).map(|branch| branch.var);
    let open = tables.objective.iter().map(|objective| objective.var).chain(wide).find(|&var| !store.is_fixed(var));
    let (Some(var), Some((place, [rest, room @ ..]))) = (open, workings::<S>(store.scratch, &tables.sizes)) else {
        return false;
    };
    let (length, left) = (rest.to_u32() >> 8, rest.to_u32() & 0xff);
    if left > 0 {
        *rest -= Int::ONE;
        return false;
    }
    let length = (length + 1).min(LONGEST_REST);
    *rest = Int::from_u32(length << 8 | (length / 4));
    let Some(mut gomory) = Gomory::<S>::load(place, room, tables.sizes.tableau.index()) else { return false };
    gomory.begin(Bound { var, is_upper: false }, Bound::last_moved(store.flags).map_or(var, |moved| moved.var));
    gomory.save(place);
    drift.activity = Activity::Checking;
    true
}

/// Goes on with the reasoning that is under way, and acts on what it finds.
#[inline(never)]
fn work_out<S: Shape>(
    store: &mut Store<'_, S>,
    drift: &mut Drift,
    remedies: Remedies,
    budget: &mut u32,
) -> Result<(), Revision> {
    let sizes = &store.tables().sizes;
    let finding = store.with_scratch(|store, scratch| {
        let Some((place, room)) = workings::<S>(scratch, sizes) else { return store.broken(Some(Finding::Nothing)) };
        if drift.activity == Activity::Tracing {
            match cycle::trace(store, place, budget)? {
                Finding::Nothing if S::TABLEAU && sizes.tableau != Id::ZERO && remedies >= Remedies::Loops => {}
                finding => return Some(finding),
            }
        }
        let (true, [rest, room @ ..]) = (S::TABLEAU, room) else { return store.broken(Some(Finding::Nothing)) };
        let Some(mut gomory) = Gomory::load(place, room, sizes.tableau.index()) else {
            return store.broken(Some(Finding::Nothing));
        };
        if let (Activity::Tracing, Some(moved)) = (drift.activity, Bound::last_moved(store.flags)) {
            gomory.begin(moved, moved.var);
            drift.activity = Activity::Solving;
        }
        let finding = gomory.run(store, budget);
        gomory.save(place);
        if let Some(Finding::Conflict(_)) = finding {
            *rest = Int::ZERO;
        }
        finding
    });
    let Some(finding) = finding else { return Ok(()) };
    drift.activity = if drift.activity == Activity::Checking { Activity::Checked } else { Activity::Revising };
    match finding {
        Finding::Nothing => Ok(()),
        Finding::Conflict(index) => Err(Revision::Propagator(index)),
        Finding::Limit(Bound { var, is_upper }, limit) => {
            let [min, max] = store.bounds(var);
            let limit = limit.max(min - Int::ONE).min(max + Int::ONE);
            store.restrict(var, if is_upper { [min, limit] } else { [limit, max] }).map_err(|_| Revision::Propagator(0))
        }
    }
}
