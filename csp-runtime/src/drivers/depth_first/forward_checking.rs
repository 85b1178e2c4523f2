//! Forward checking: only the constraints on a variable that search has decided prune the others.

use super::control::Cause;
use super::scope::{Scope, scope};
use super::state::DepthFirst;
use crate::base::{Id, bits};
use crate::constraints::exclude_from_neighbours;
use crate::propagation::revise_propagator;
use crate::state::{Failure, Revision, Shape};

/// Like [`ac3`](crate::propagation::ac3), but it passes over the revisions that are not forward checking's.
#[inline]
pub fn forward_check<S: Shape>(
    search: &mut DepthFirst<'_, S>,
    cause: Cause,
    budget: &mut u32,
) -> Option<Result<(), Revision>> {
    while *budget > 0 {
        let Some(revision) = search.store.next_revision() else { return Some(Ok(())) };
        *budget -= 1;
        if revise(search, cause, revision).is_err() {
            return Some(Err(revision));
        }
    }
    None
}

#[inline]
fn revise<S: Shape>(search: &mut DepthFirst<'_, S>, cause: Cause, revision: Revision) -> Result<(), Failure> {
    match revision {
        Revision::NotEqual => match search.store.agenda.pop_fixed() {
            Some(var) if is_decided(search, cause, var) => exclude_from_neighbours(&mut search.store, var),
            Some(_) => Ok(()),
            None => search.store.malformed(),
        },
        Revision::Propagator(index) if looks_forward(search, cause, index) => {
            revise_propagator(&mut search.store, index)
        }
        Revision::Propagator(index) => {
            search.store.agenda.dismiss(index);
            Ok(())
        }
    }
}

/// Whether a propagator is on a variable that is decided, or on one variable alone.
#[inline]
fn looks_forward<S: Shape>(search: &DepthFirst<'_, S>, cause: Cause, index: usize) -> bool {
    let is_decided = |&var: &S::Id| is_decided(search, cause, var);
    match scope(search.store.tables(), index) {
        Some(Scope::ArcsFrom(source)) => is_decided(&source),
        Some(Scope::All(vars)) => vars.iter().any(is_decided) || vars.iter().all(|var| Some(var) == vars.first()),
        None => search.store.broken(false),
    }
}

/// Whether a variable is assigned, being bisected, or not the user's to decide.
#[inline]
fn is_decided<S: Shape>(search: &DepthFirst<'_, S>, cause: Cause, var: S::Id) -> bool {
    !bits::contains(search.unassigned, var.index())
        || cause == Cause::Decision && search.top().is_some_and(|(_, branch)| branch.var == var)
}
