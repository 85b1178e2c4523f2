//! Propagation that does not creep.
//!
//! On wide domains, a loop of constraints can move the same bounds by a little again and again. So AC-3 gets only so many
//! revisions at a time. When they run out, the loop is worked out as a whole; if that does not help, search branches.

use super::ac3::ac3;
use super::cycle;
use super::gomory::Gomory;
use super::rest::Rest;
use super::workings::{Finding, LASTING, PLACE, workings};
use crate::base::{Id, Int};
use crate::state::{Activity, Bound, Drift, Revision, Shape, Sizes, Store, traits};

/// How often loops are worked out before propagation is left.
const TRIES: u32 = 3;
/// Where it cannot be left, the time between alarms doubles so many times.
const DOUBLINGS: u32 = 6;
/// Solving a loop has paid if it takes one in so many values off a domain.
const FAIR_SHARE: u32 = 64;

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

/// Ends the rests from work that has not paid, for a search that starts over.
#[inline(always)]
pub fn renew<S: Shape>(store: &mut Store<'_, S>) {
    if let (true, Some((_, [checks, alarms, ..]))) =
        (S::TABLEAU, workings::<S>(store.scratch, &store.domains.tables().sizes))
    {
        [checks, alarms].into_iter().for_each(|rest| Rest(rest).reward());
    }
}

/// The room for a tableau, after the rests of checks and of alarms.
#[inline(always)]
fn with_gomory<S: Shape, T>(
    place: &mut [S::Int; PLACE],
    room: &mut [S::Int],
    sizes: &Sizes<S::Id>,
    work: impl FnOnce(&mut Gomory<'_, S>, [Rest<'_, S::Int>; 2]) -> T,
) -> Option<T> {
    let ([checks, alarms, _], room) = room.split_first_chunk_mut::<LASTING>().filter(|_| S::TABLEAU)?;
    let mut gomory = Gomory::load(place, room, sizes.tableau.index())?;
    let result = work(&mut gomory, [Rest(checks), Rest(alarms)]);
    gomory.save(place);
    Some(result)
}

/// Bounds do not see that sums contradict each other until the domains are small, so a fixpoint is checked too. False if this one
/// is not.
#[inline]
fn begin_check<S: Shape>(store: &mut Store<'_, S>, drift: &mut Drift) -> bool {
    let tables = store.tables();
    if tables.sizes.tableau == Id::ZERO || drift.activity == Activity::Checked || !is_open(store, traits::WIDE) {
        return false;
    }
    let wide = tables.declared().iter().filter(|branch| branch.traits & traits::WIDE != 0).map(|branch| branch.var);
    let open = tables.objective.iter().map(|objective| objective.var).chain(wide).find(|&var| !store.is_fixed(var));
    let moved = Bound::last_moved(store.flags).map(|moved| moved.var);
    let (Some(var), Some((place, room))) = (open, workings::<S>(store.scratch, &tables.sizes)) else { return false };
    drift.activity = Activity::Checking;
    with_gomory::<S, _>(place, room, &tables.sizes, |gomory, [mut rest, _]| {
        gomory.begin(Bound { var, is_upper: false }, moved.unwrap_or(var));
        rest.is_over()
    }) == Some(true)
}

/// Goes on with the reasoning that is under way. `None` if the budget ends first.
#[inline(always)]
fn reason<S: Shape>(
    store: &Store<'_, S>,
    scratch: &mut [S::Int],
    drift: &mut Drift,
    remedies: Remedies,
    budget: &mut u32,
) -> Option<Finding<S>> {
    let sizes = &store.tables().sizes;
    let Some((place, room)) = workings::<S>(scratch, sizes) else { return store.broken(Some(Finding::Nothing)) };
    if drift.activity == Activity::Tracing {
        match cycle::trace(store, place, budget)? {
            Finding::Nothing if remedies >= Remedies::Loops => {}
            finding => return Some(finding),
        }
    }
    let finding = with_gomory(place, room, sizes, |gomory, [mut checks, mut alarms]| {
        if let (Activity::Tracing, Some(moved)) = (drift.activity, Bound::last_moved(store.flags)) {
            if remedies == Remedies::All && !alarms.is_over() {
                drift.alarms = drift.alarms.max(TRIES);
                return Some(Finding::Nothing);
            }
            gomory.begin(moved, moved.var);
            drift.activity = Activity::Solving;
        }
        let finding = gomory.run(store, budget)?;
        match finding {
            Finding::Conflict(_) if drift.activity == Activity::Checking => checks.reward(),
            Finding::Conflict(_) => alarms.reward(),
            Finding::Limit(bound, limit) if drift.activity == Activity::Solving && is_leap(store, bound, limit) => {
                alarms.reward()
            }
            _ => {}
        }
        Some(finding)
    });
    finding.unwrap_or(Some(Finding::Nothing))
}

/// Whether a limit takes a fair share off a domain.
#[inline(always)]
fn is_leap<S: Shape>(store: &Store<'_, S>, Bound { var, is_upper }: Bound<S::Id>, limit: S::Int) -> bool {
    let [min, max] = store.bounds(var);
    let share = (max - min).quotient(Int::from_u32(FAIR_SHARE));
    if is_upper { limit < max - share } else { limit > min + share }
}

/// The same, and acts on what it finds.
#[inline(never)]
fn work_out<S: Shape>(
    store: &mut Store<'_, S>,
    drift: &mut Drift,
    remedies: Remedies,
    budget: &mut u32,
) -> Result<(), Revision> {
    let Some(finding) = store.with_scratch(|store, scratch| reason(store, scratch, drift, remedies, budget)) else {
        return Ok(());
    };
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
