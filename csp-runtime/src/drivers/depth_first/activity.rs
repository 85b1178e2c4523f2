//! Weight for the variables that led to a failure, where those of the constraint that failed say little.

use super::scope::{Scope, scope};
use super::state::DepthFirst;
use crate::base::Id;
use crate::state::{Revision, Shape};

/// How many times more one gains that is also in the constraint.
const IN_SCOPE: usize = 3;

/// Among `!=` alone, a failure shows at the end of a long chain of them. So the variable that began it gains weight too.
#[inline(always)]
pub fn blame_decision<S: Shape>(search: &mut DepthFirst<'_, S>) {
    if S::WEIGHTS
        && search.store.tables().sizes.needed == Id::ZERO
        && let Some((_, branch)) = search.top()
    {
        search.weights.raise(&search.store, &[branch.var]);
    }
}

/// Activity (Michel and Van Hentenryck 2012). Among Booleans, a constraint that fails has many variables that had no part in
/// it. So those gain weight that the failed branch has changed.
#[inline(always)]
pub fn reward_changes<S: Shape>(search: &mut DepthFirst<'_, S>, revision: Revision) {
    // Lanes and lists leave different domains behind when a `!=` fails.
    if S::ACTIVITY
        && let Revision::Propagator(index) = revision
        && search.store.tables().goes_by_activity
        && search.control.kept > 0
    {
        reward(search, index).unwrap_or_else(|| search.store.broken(()));
    }
}

#[inline]
fn reward<S: Shape>(search: &mut DepthFirst<'_, S>, propagator: usize) -> Option<()> {
    let DepthFirst { store, snapshots, weights, control, .. } = search;
    let (before, _) = snapshots.slot(store.tables(), control.slot)?;
    let has_changed = |var: &S::Id| before.as_word(*var).is_some_and(|word| word != store.word(*var));
    // Those that do not exist are in no snapshot.
    let count = store.reach().map_or(before.words.len(), |reach| reach.words);
    (0..count).map(Id::new).filter(has_changed).for_each(|var| weights.raise(store, &[var]));
    if let Scope::All(vars) = scope(store.tables(), propagator)? {
        let changed = vars.iter().filter(|var| var.index() < count && has_changed(var));
        changed.for_each(|&var| weights.raise(store, &[var; IN_SCOPE]));
    }
    Some(())
}
