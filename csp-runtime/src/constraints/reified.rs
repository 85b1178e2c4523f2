//! An atom that stands for a disjunction of others.

use super::clause::{cite_none, linearize_unit, one_of};
use super::support::atom::{Atoms, Condition, Members, Truth};
use super::support::constraint::{Propagate, constraint};
use super::support::field::View;
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// The first atom holds exactly when one of the others does.
    Reified { atoms: Atoms }
}

impl<S: Shape> Propagate<S> for Reified<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        equivalent(store, self.atoms.iter())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_mismatch(past, self.atoms.iter())
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let mut atoms = self.atoms.iter();
        match atoms.next() {
            Some(flag) if !flag.can_be(store, false) => linearize_unit(store, atoms, to),
            Some(flag) if !flag.can_be(store, true) => atoms.for_each(|atom| atom.linearize(false, to)),
            _ => {}
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

constraint! {
    /// The same as [`Reified`], for atoms that are all masks.
    MaskReified { atoms: Members }
}

impl<S: Shape> Propagate<S> for MaskReified<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        equivalent(store, self.atoms.iter())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_mismatch(past, self.atoms.iter())
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn equivalent<S: Shape>(
    store: &mut Store<'_, S>,
    mut literals: impl ExactSizeIterator<Item: Condition<S>> + Clone,
) -> Outcome {
    let Some(flag) = literals.next() else { return store.malformed() };
    match flag.truth(store) {
        Truth { must_hold: true, .. } => one_of(store, literals),
        Truth { can_hold: false, .. } => literals.try_fold(Status::Entailed, |status, literal| {
            Ok(if literal.enforce(store, false)? == Status::Entailed { status } else { Status::Unsettled })
        }),
        _ => {
            let truths = literals.map(|literal| literal.truth(store));
            let [possible, certain] =
                truths.fold([false; 2], |[can, must], truth| [can | truth.can_hold, must | truth.must_hold]);
            if possible == certain { flag.enforce(store, certain) } else { Ok(Status::Fixpoint) }
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn cite_mismatch<S: Shape>(
    past: &mut Past<'_, '_, S>,
    mut literals: impl Iterator<Item: Condition<S>> + Clone,
) -> bool {
    let Some(flag) = literals.next() else { return false };
    if flag.was(past, true) {
        flag.cite(past, true);
        return cite_none(past, literals);
    }
    let Some(witness) = literals.find(|literal| literal.was(past, true)).filter(|_| flag.was(past, false)) else {
        return false;
    };
    flag.cite(past, false);
    witness.cite(past, true);
    true
}
