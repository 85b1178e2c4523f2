//! Any constraint on two one-word variables, as a matrix of supports: AC-3's `revise`, a word at a time.
//!
//! A matrix has a row for each value of the source, with the values of the target that go with it.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Mask, Masks, Never, OnAny, Var, Vars, View, field};
use super::support::needs::{Facts, Needs, Priority};
use crate::base::{Id, Int, Word};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store, unrolled};

field! {
    /// A matrix for each item of a list. The view has their offsets in the masks.
    Matrices {
        draft: L::Of<L::Of<Mask>>,
        view: &'a [S::Int],
        write: |matrices, to| matrices.iter().for_each(|rows| to.masks(rows)),
        read: |from| Some(from.rest()),
    }
}

constraint! {
    /// All the arcs that leave one variable.
    Arcs { source: Var<OnAny>, targets: Vars<Never>, matrices: Matrices }
}

impl<S: Shape> Propagate<S> for Arcs<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Arcs { source, targets, matrices } = self;
        let (values, masks) = (store.word(source), store.tables().masks);
        for (&target, offset) in targets.iter().zip(matrices) {
            let Some(rows) = masks.get(offset.index()..) else { return store.malformed() };
            revise(store, values, rows, target)?;
        }
        Status::Fixpoint.or_entailed(values.is_single())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (subject, masks) = (past.subject, past.tables().masks);
        self.targets
            .iter()
            .zip(self.matrices)
            .filter(|(target, _)| **target == subject)
            .any(|(_, offset)| cite_unsupported(past, self.source, |bit| masks.get(offset.index() + bit).copied()))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        needs(facts, facts.is_frozen(self.source))
    }
}

/// Keeps the values of `target` that one of `values` supports.
#[inline(always)]
fn revise<S: Shape>(store: &mut Store<'_, S>, values: S::Word, rows: &[S::Word], target: S::Id) -> Result<(), Failure> {
    let mut supported = S::Word::EMPTY;
    for bit in values.members() {
        let Some(&row) = rows.get(bit as usize) else { return store.malformed() };
        supported |= row;
    }
    store.retain(target, supported)
}

/// Cites that `source` has no value that supports one of the subject's, given the row of each, if that is so.
#[cfg_attr(not(debug_assertions), inline(always))]
fn cite_unsupported<S: Shape>(
    past: &mut Past<'_, '_, S>,
    source: S::Id,
    row: impl Fn(usize) -> Option<S::Word>,
) -> bool {
    let (target, values) = (past.subject, past.word(past.subject));
    let Some(&initial) = past.tables().initial_words.get(source.index()) else { return false };
    let supports = initial.members().filter(|&bit| row(bit as usize).is_none_or(|row| !(row & values).is_empty()));
    let supports = supports.fold(S::Word::EMPTY, |set, bit| set | S::Word::ONE.up(bit));
    let is_unsupported = (past.word(source) & supports).is_empty();
    if is_unsupported {
        past.cite_none_of(source, supports);
        past.cite_domain(target);
    }
    is_unsupported
}

fn needs(facts: &Facts<'_>, has_frozen_source: bool) -> Needs {
    let priority = if has_frozen_source { Priority::Once } else { Priority::Cheap };
    Needs { priority, steps: 64 * facts.size(), ..facts.needs(facts.value_plus_number()) }
}

/// How many arcs [`ArcLanes`] revises at once.
pub const ARC_LANES: usize = 8;

constraint! {
    /// The same as [`Arcs`], in a layout for vector instructions.
    ArcLanes {
        source: Var<OnAny>,
        /// A multiple of [`ARC_LANES`].
        targets: Vars<Never>,
        /// For each value of the source, its row of each matrix, side by side.
        rows: Masks,
    }
}

impl<S: Shape> Propagate<S> for ArcLanes<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let ArcLanes { source, targets, rows } = self;
        let (values, runs) = (store.word(source), targets.as_chunks::<ARC_LANES>().0);
        let rows = rows.as_chunks::<ARC_LANES>().0;
        unrolled!(3, for run, targets in runs => {
            let mut supported = [S::Word::EMPTY; ARC_LANES];
            for bit in values.members() {
                let Some(row) = rows.get(bit as usize * runs.len() + run) else { return store.malformed() };
                supported = core::array::from_fn(|lane| supported[lane] | row[lane]);
            }
            // Whether a target loses a value is hard to predict, so those that do are gathered without a branch.
            let mut losses = 0_u8;
            unrolled!(8, for lane, target in targets, supported in supported => {
                losses |= u8::from(!(store.word(target) & !supported).is_empty()) << lane;
            })?;
            for lane in losses.members().map(|lane| lane as usize % ARC_LANES) {
                store.retain(targets[lane], supported[lane])?;
            }
        })?;
        Status::Fixpoint.or_entailed(values.is_single())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (ArcLanes { source, targets, rows }, subject) = (self, past.subject);
        targets
            .iter()
            .enumerate()
            .filter(|(_, target)| **target == subject && subject != source)
            .any(|(lane, _)| cite_unsupported(past, source, |bit| rows.get(bit * targets.len() + lane).copied()))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        needs(facts, facts.is_frozen(self.source))
    }
}

constraint! {
    /// One arc from each given to its target, all with the same matrix, as the clues of a puzzle have.
    ArcPairs { givens: Vars<Never>, targets: Vars<Never>, rows: Masks }
}

impl<S: Shape> Propagate<S> for ArcPairs<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let ArcPairs { givens, targets, rows } = self;
        givens.iter().zip(targets).try_for_each(|(&given, &target)| revise(store, store.word(given), rows, target))?;
        Ok(Status::Fixpoint)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        needs(facts, true)
    }
}
