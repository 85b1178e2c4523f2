//! Disjunctions of atoms.

use super::support::atom::{Atom, Atoms, Condition, Members, Truth};
use super::support::constraint::{Propagate, constraint};
use super::support::field::View;
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store};

/// A clause up to this long is read to its end, in the hope of finding it entailed.
const SHORT: usize = 4;

constraint! {
    /// One of the atoms holds.
    Clause { atoms: Atoms }
}

impl<S: Shape> Propagate<S> for Clause<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        one_of(store, self.atoms.iter())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_none(past, self.atoms.iter())
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        linearize_unit(store, self.atoms.iter(), to);
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

constraint! {
    /// The same as [`Clause`], for atoms that are all masks.
    MaskClause { atoms: Members }
}

impl<S: Shape> Propagate<S> for MaskClause<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        one_of(store, self.atoms.iter())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_none(past, self.atoms.iter())
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

/// Unit propagation.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn one_of<S: Shape>(store: &mut Store<'_, S>, literals: impl ExactSizeIterator<Item: Condition<S>>) -> Outcome {
    let (is_long, mut open, mut last) = (literals.len() > SHORT, 0_usize, None);
    for literal in literals {
        match literal.truth(store) {
            Truth { must_hold: true, .. } => return Ok(Status::Entailed),
            Truth { can_hold: false, .. } => {}
            _ if open > 0 && is_long => return Ok(Status::Fixpoint),
            _ => (open, last) = (open + 1, Some(literal)),
        }
    }
    if open > 1 { Ok(Status::Fixpoint) } else { last.ok_or(Failure)?.enforce(store, true) }
}

/// Cites that no literal holds, if that is so.
#[inline(always)]
pub fn cite_none<S: Shape>(past: &mut Past<'_, '_, S>, literals: impl Iterator<Item: Condition<S>> + Clone) -> bool {
    let is_ruled_out = literals.clone().all(|literal| literal.was(past, false));
    if is_ruled_out {
        literals.for_each(|literal| literal.cite(past, false));
    }
    is_ruled_out
}

/// States the inequality of the one atom that can still hold, if there are no others.
#[inline(always)]
pub fn linearize_unit<S: Shape>(
    store: &Store<'_, S>,
    atoms: impl Iterator<Item = Atom<S>>,
    to: &mut Inequalities<'_, S>,
) {
    let mut possible = atoms.filter(|atom| atom.can_be(store, true));
    if let (Some(only), None) = (possible.next(), possible.next()) {
        only.linearize(true, to);
    }
}
