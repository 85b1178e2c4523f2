//! `x != y + c` between one-word domains. It is the commonest constraint by far, so it needs no propagator: each
//! variable has a list of those that lose bits when it is fixed.

use crate::base::{Id, SAVES_FLASH, Word};
use crate::state::{Failure, Reach, Rows, Shape, Shift, Store};

/// Removes from its neighbours what a fixed variable rules out.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn exclude_from_neighbours<S: Shape>(store: &mut Store<'_, S>, var: S::Id) -> Result<(), Failure> {
    let word = store.word(var);
    if S::NEIGHBOURS {
        let (Rows { starts, items }, bytes) = (store.tables().neighbours, store.tables().byte_neighbours);
        match (Rows { starts, items: bytes }.row(var.index()), Rows { starts, items }.row(var.index())) {
            (Some(row), _) if items.is_empty() => exclude(store, var, row, |&other| (Id::new(other.into()), word))?,
            (_, Some(row)) if bytes.is_empty() => exclude(store, var, row, |&other| (other, word))?,
            _ => return store.malformed(),
        }
    }
    if S::SHIFTS {
        let Some(row) = store.tables().shifts.row(var.index()) else { return store.malformed() };
        exclude(store, var, row, |&Shift { var, up, down }| (var, ruled_out(word, up, down)))?;
    }
    Ok(())
}

/// Whether a neighbour is hit is a coin toss to the branch predictor, so the hits are gathered without a branch.
#[cfg_attr(not(debug_assertions), inline(always))]
fn exclude<S: Shape, T>(
    store: &mut Store<'_, S>,
    var: S::Id,
    mut row: &[T],
    target: impl Fn(&T) -> (S::Id, S::Word),
) -> Result<(), Failure> {
    if SAVES_FLASH {
        let mut targets = row.iter().map(target);
        return targets
            .try_for_each(|(other, gone)| if store.is_absent(other) { Ok(()) } else { store.retain(other, !gone) });
    }
    // A row ascends, and that of a given may end in other givens.
    if let Some(Reach { words, .. }) = store.reach()
        && var.index() < words
        && row.last().is_some_and(|last| target(last).0.index() >= words)
    {
        row = row.get(..row.iter().take_while(|item| target(item).0.index() < words).count()).unwrap_or(row);
    }
    for chunk in row.chunks(32) {
        let mut hits = 0_u32;
        for item in chunk.iter().rev() {
            let (other, gone) = target(item);
            let Some(word) = store.as_word(other) else { return store.malformed() };
            hits = 2 * hits + u32::from(!(word & gone).is_empty());
        }
        for item in hits.members().filter_map(|hit| chunk.get(hit as usize)) {
            let (other, gone) = target(item);
            let old = store.word(other);
            if !store.is_absent(other) {
                store.replace_word(other, old, old & !gone)?;
            }
        }
    }
    Ok(())
}

/// What a [`Shift`] rules out, given the one bit of its owner.
#[inline(always)]
pub(super) fn ruled_out<W: Word>(word: W, up: W, down: W) -> W {
    up.up(word.first()) | down.down((W::BITS - 1) ^ word.first())
}
