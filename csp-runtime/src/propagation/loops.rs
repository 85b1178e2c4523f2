//! Working out a loop of constraints: which method is tried when, and what is done with its finding.

use super::cycle;
use super::gomory::Gomory;
use super::rest::Rest;
use super::workings::{Finding, LASTING, PLACE, workings};
use crate::base::{Id, Int};
use crate::state::{Activity, Bound, Drift, Revision, Shape, Sizes, Store, traits};

/// How often loops are worked out before propagation is left.
pub const TRIES: u32 = 3;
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

/// Whether a declared variable with these traits is left to branch on.
#[inline(always)]
pub fn is_open<S: Shape>(store: &Store<'_, S>, traits: u8) -> bool {
    store.tables().declared().iter().any(|branch| branch.traits & traits == traits && !store.is_fixed(branch.var))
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
pub fn begin_check<S: Shape>(store: &mut Store<'_, S>, drift: &mut Drift) -> bool {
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

/// What the reasoning that is under way finds. `None` if the budget ends first.
#[cfg_attr(not(debug_assertions), inline(always))]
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

/// Goes on with the reasoning that is under way, and acts on what it finds.
#[inline(never)]
pub fn work_out<S: Shape>(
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
