//! Search among very many variables, where a decision must not pass over them all.
//!
//! The next variable is the winner of a tournament in three rounds, of which only those heats are run again whose domains have
//! changed. A heat watches its variables as a propagator does, so all this lies behind the bits of the agenda, and whatever
//! restores the domains clears it too:
//!
//! | words | hold |
//! |---|---|
//! | one | the decisions since the domains were last restored |
//! | one for 32 heats | a bit for each heat that must be run again |
//! | one for each heat of each round | the position of its winner |

use super::hidden::Hidden;
use super::state::DepthFirst;
use crate::base::{Id, Int, Word};
use crate::state::{Branch, Shape, traits};

/// How many take part in a heat.
pub const HEAT: usize = 32;

/// A heat in which no variable is open.
const NOBODY: u32 = u32::MAX;

/// So many snapshots take about as long as recomputing a node.
const DECISIONS_UNTIL_CALM: u32 = 64;

/// How many heats each round has.
fn heats(variables: usize) -> [usize; 3] {
    let first = variables.div_ceil(HEAT);
    [first, first.div_ceil(HEAT), first.div_ceil(HEAT * HEAT)]
}

/// The words of a tournament among so many variables.
pub fn tournament_length(variables: usize) -> usize {
    let [first, second, third] = heats(variables);
    1 + second + first + second + third
}

#[inline(always)]
pub fn has_tournament<S: Shape>(search: &DepthFirst<'_, S>) -> bool {
    S::TOURNAMENT && search.store.tables().sizes.tournament != Id::ZERO
}

/// Whether search has gone so long without a failure that it takes no snapshots, and would rather recompute after the next.
#[inline(always)]
pub fn is_calm<S: Shape>(search: &DepthFirst<'_, S>) -> bool {
    let tables = search.store.tables();
    let age = search.store.agenda.pending.get(tables.sizes.groups.index()).filter(|_| S::TOURNAMENT);
    let patience = if search.control.stats.failures == 0 { 1 } else { DECISIONS_UNTIL_CALM.min(tables.allowance) };
    age.is_some_and(|&age| age.wrapping_add(1) > patience)
}

/// The position of the best open variable, if there is one.
#[inline(never)]
pub fn winner<S: Shape>(search: &mut DepthFirst<'_, S>) -> Option<usize> {
    let pending = core::mem::take(&mut search.store.agenda.pending);
    let own = pending.get_mut(search.store.tables().sizes.groups.index()..);
    let winner = own.and_then(|own| replay(search, own)).unwrap_or_else(|| search.store.broken(NOBODY));
    search.store.agenda.pending = pending;
    (winner != NOBODY).then_some(winner as usize)
}

fn replay<S: Shape>(search: &DepthFirst<'_, S>, words: &mut [u32]) -> Option<u32> {
    let [firsts, seconds, _] = heats(search.store.tables().declared().len());
    let (age, words) = words.split_first_mut()?;
    let (changed, words) = words.split_at_mut_checked(seconds)?;
    let (first, words) = words.split_at_mut_checked(firsts)?;
    let (second, third) = words.split_at_mut_checked(seconds)?;
    // A restored agenda is all zeros, or all ones.
    if matches!(*age, 0 | u32::MAX) {
        *age = 0;
        changed.fill(u32::MAX);
        second.fill(NOBODY);
    }
    *age += 1;
    for (group, changed) in changed.iter_mut().enumerate().filter(|(_, changed)| **changed != 0) {
        let heats = first.chunks_mut(HEAT).nth(group)?;
        for heat in core::mem::take(changed).members().map(|heat| heat as usize) {
            let start = ((group * HEAT + heat) * HEAT) as u32;
            heats.get_mut(heat).into_iter().for_each(|winner| *winner = best(search, start..start + HEAT as u32));
        }
        *second.get_mut(group)? = best(search, heats.iter().copied());
        *third.get_mut(group / HEAT)? = best(search, second.chunks(HEAT).nth(group / HEAT)?.iter().copied());
    }
    Some(best(search, third.iter().copied()))
}

/// The least size over weight, but hidden and dependent variables wait, an ordering is followed, and of wide domains the widest
/// goes first. `select.rs` applies the last two only once it has a winner; a heat needs one key that says it all.
fn best<S: Shape>(search: &DepthFirst<'_, S>, positions: impl Iterator<Item = u32>) -> u32 {
    let (store, declared, hidden) = (&search.store, search.store.tables().declared(), Hidden::of(search));
    let ranked = positions.filter_map(|position| {
        let &Branch { var, traits, .. } = declared.get(position as usize).filter(|own| !store.is_fixed(own.var))?;
        let score = if traits & traits::WIDE != 0 {
            u64::MAX - u64::from(((store.max(var) - store.min(var)).to_i64() as u64).checked_ilog2()?)
        } else if traits & traits::ORDERED != 0 {
            0
        } else {
            (u64::from(store.size(var)) << 32).checked_div(search.weights.of(var).into())?
        };
        Some((hidden.has::<S>(position as usize), traits & traits::DEPENDENT != 0, score, position))
    });
    ranked.min().map_or(NOBODY, |(.., position)| position)
}
